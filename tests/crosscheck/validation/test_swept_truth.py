"""The true values of a long sweep are interpolated, and are those of each row's own antenna."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from solver_files import LIGHT, ROD, ROD_METRES, write_sweep

import fastpath
from crosscheck import validate_file
from crosscheck.validation.diagnosis.causes import Diagnosis
from crosscheck.validation.swept_truth import interpolated
from crosscheck.validation.truth import Question, fastpath_answers
from reference import Circuit, Coax, Dipole, Gap, Load, Monopole
from reference.problem import FREE_SPACE_IMPEDANCE as ZETA

FACTORS = [Fraction(n, 400) for n in range(300, 601)]
COIL = Load(Circuit(3e8, resistance=5, inductance="5e-8"), 0.01, 0.1)


def six(x):
    return f"{float(x):.6g}"


SWEEPS = {
    "lengths": lambda k: Monopole(0.001, k / 4, Coax(3)),
    "rounded": lambda k: Monopole(six(k / 777), six(k / 3), Coax(3)),
    "rounded gap": lambda k: Dipole(six(k / 777), six(k * 4 / 7), Gap(six(k / 53), six(k / 11))),
    "loaded": Dipole(0.001, 0.5, Gap(0.01), loads=[COIL]).scaled,
}


@pytest.mark.parametrize(
    "name", ["lengths", "rounded", *(pytest.param(x, marks=pytest.mark.slow) for x in list(SWEEPS)[2:])]
)
def test_each_row_is_within_its_stated_error(name):
    questions = [Question(SWEEPS[name](k)) for k in FACTORS]
    found = interpolated(questions, ZETA)
    assert len(found) == len(questions)
    for row in range(7, len(questions), 29):
        assert found[row].agrees_with(fastpath_answers([questions[row]], ZETA)[0])
        assert max(found[row].errors) < 1e-7 * abs(complex(found[row]))


def test_a_row_with_another_load_is_not_taken_for_part_of_the_sweep():
    antennas = [SWEEPS["loaded"](k) for k in FACTORS]
    antennas[100] = replace(antennas[100], loads=[replace(antennas[100].loads[0], impedance=(50, 0))])
    assert 100 not in interpolated([Question(antenna) for antenna in antennas], ZETA)


def test_one_wrong_row_of_a_long_sweep_fails_though_few_are_solved(tmp_path, monkeypatch):
    hertz, solved, estimates = np.linspace(3e9, 9e9, 601), [], fastpath.admittances.estimates
    y = fastpath.sweep(ROD_METRES, factors=hertz / LIGHT)
    values = (y.conductance + 1j * y.susceptance) * np.where(np.arange(601) == 123, 1 + 1.1e-6, 1)
    monkeypatch.setattr(
        fastpath.admittances, "estimates", lambda antennas, *rest: solved.extend(antennas) or estimates(antennas, *rest)
    )
    monkeypatch.setattr("crosscheck.validation.outcome.likely_causes", lambda *_: Diagnosis())
    report = validate_file(write_sweep(tmp_path / "run.csv", hertz, values), **ROD, tolerance=1e-6).to_dict()
    assert (report["counts"]["pass"], report["admittance"]["worst_case"], report["verdict"]) == (600, 123, "fail")
    assert len(solved) < 60
