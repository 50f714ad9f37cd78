"""The rows that causes are tried on, and the error that is left in them."""

import math
from dataclasses import replace

import numpy as np
import pytest
from solver_files import LIGHT

import fastpath
from crosscheck.readers.samples import Segments
from crosscheck.validation.diagnosis.evidence import median, spread_rows
from reference.problem import Coax, Dipole, Frill, Gap, Ground, Monopole, Twin

Y = np.array([0.004 + 0.003j, 0.012 - 0.005j, 0.003 - 0.004j])
WHIP, DIPOLE = Monopole(0.001, 0.2, Coax(3)), Dipole(0.001, 0.4, Gap(0.01))


def test_a_median_is_of_the_finite_values():
    assert [median(np.array(x)) for x in ([7, math.inf, 3, math.nan, 4], [math.nan])] == [4, 0]


def test_rows_are_spread_at_uneven_steps_with_the_worst_among_them(rows):
    cases = rows([0.02 if n == 69 else 0.01 for n in range(70)], [0.01] * 70, antenna=WHIP)
    *spread, worst = (int(case.label.split()[1]) - 1 for case in spread_rows(cases, 8))
    assert ([row // 10 for row in spread], worst) == (list(range(7)), 69)
    assert len(set(np.diff(spread))) > 3
    assert spread_rows(cases[:8], 8) == cases[:8]


def test_what_is_known_of_each_row(evidence):
    filled = [Monopole(0.002, h, Coax(math.e, 2.25)) for h in (0.1, 0.3, 0.4)]
    found = evidence(Y * [1, 4, 1], Y, antenna=filled, slack=1e-6, hertz=[3, 5, 7], reference=75 + 0j, plane=0.3)
    assert (found.failed.tolist(), found.with_susceptance, found.alone) == ([False, True, False], True, True)
    assert found.rounding == pytest.approx(math.sqrt(2) * 1e-6 / np.array([0.005, 0.052, 0.005]))
    assert np.c_[found.radii, found.lengths, found.hertz].tolist() == [
        [0.002, 0.1, 3],
        [0.002, 0.3, 5],
        [0.002, 0.4, 7],
    ]
    assert [*found.cable, *found.index] == pytest.approx([59.9585 / 1.5] * 3 + [1.5] * 3)
    assert [*found.reference, *found.plane] == [75] * 3 + [0.3] * 3


def test_what_one_row_lacks_is_known_of_none(evidence):
    antennas, segments = [WHIP, WHIP, replace(DIPOLE, surroundings=Twin(0.3))], Segments(5, 5, 5, True)
    found = evidence(Y, antenna=antennas, hertz=[3, 5, None], reference=[75, 75, None], segments=[segments, None, None])
    assert (found.hertz, found.reference, found.cable, found.alone, found.of_wire_code) == (None,) * 3 + (False,) * 2
    found = evidence(Y, 2 * Y, widthless=[False, True, False])
    assert np.array([found.given, found.seen, found.true]) == pytest.approx(np.array([Y, Y.real, 2 * Y.real]))
    assert (found.with_susceptance, found.cable, found.index.tolist()) == (False, None, [1, 1, 1])


@pytest.mark.parametrize(
    ("second", "factor", "numbers"),
    [
        (Monopole(0.00101, 0.21, Coax(3.02)), 1.01 + 0.01j, 2),
        (Monopole(0.0014, 0.2, Coax(3)), 1, 4),
        (Monopole(0.001, 0.24, Coax(3)), 1, 4),
        (Monopole(0.001, 0.2, Coax(3.8)), 1, 4),
        (WHIP, 1.4, 4),
        (WHIP, 0.95 + 0.31j, 4),
    ],
)
def test_rows_that_say_the_same_count_once(evidence, second, factor, numbers):
    assert evidence([Y[0], Y[0] * factor], antenna=[WHIP, second]).numbers == numbers


def test_g_alone_is_one_number_and_no_sweep_holds_over_seven(evidence):
    assert [evidence(y).numbers for y in (Y.real, Y, [*Y, *Y])] == [3, 6, 7]


def test_other_problems_are_solved_row_by_row(evidence):
    found = evidence(Y.real, antenna=WHIP)
    g = fastpath.solve(WHIP).admittance.conductance
    assert found.solved([None, found.questions[0], None]) == pytest.approx([math.nan, g, math.nan], nan_ok=True)


@pytest.mark.parametrize(
    ("fields", "units"),
    [
        ({"hertz": [LIGHT, 3 * LIGHT, 4 * LIGHT]}, {"metres": [1, 3, 4]}),
        ({}, {"wavelengths": [1, 1, 1], "radii": [0.001, 0.002, 0.003]}),
        ({"antenna": WHIP}, {"wavelengths": [1, 1, 1]}),
    ],
)
def test_the_units_in_which_a_length_could_be_constant(evidence, fields, units):
    assert {name: wavelengths.tolist() for name, wavelengths in evidence(Y, **fields).length_units} == units


@pytest.mark.parametrize(
    ("first", "second", "fields", "one"),
    [
        (WHIP, Monopole(0.001, 0.3, Coax(3)), {}, True),
        (WHIP, Monopole(0.003, 0.6011, Coax(3.003)), {}, True),
        (WHIP, Monopole(0.003, 0.6013, Coax(3)), {}, False),
        (WHIP, Monopole(0.001, 0.3, Coax(3.005)), {}, False),
        (WHIP, Monopole(0.003, 0.5, Coax(3)), {"hertz": [2, 6]}, True),
        (WHIP, WHIP, {"hertz": [2, 6]}, False),
        (WHIP, WHIP, {"mesh": [1, 2]}, False),
        (WHIP, replace(WHIP, end="rod"), {}, False),
        (WHIP, replace(WHIP, feed=Frill(3)), {}, False),
        (Monopole(0.001, math.inf, Coax(3)), Monopole(0.003, math.inf, Coax(3)), {}, True),
        (replace(DIPOLE, surroundings=Ground(0.3)), Dipole(0.002, 0.8, Gap(0.02), surroundings=Ground(0.6)), {}, True),
        (replace(DIPOLE, surroundings=Ground(0.3)), replace(DIPOLE, surroundings=Ground(0.4)), {}, False),
    ],
)
def test_whether_the_rows_are_one_antenna(evidence, first, second, fields, one):
    assert evidence(Y[:2], antenna=[first, second], **fields).one_antenna == one


@pytest.mark.parametrize(
    ("errors", "tolerance", "counted", "left"),
    [
        ([0.7, -0.1, math.nan], 0.01, [1, 0], 0.5),
        ([0.7, -0.1, math.nan, math.nan], 0.01, [1, 0], math.inf),
        ([0.1] * 8 + [1], 0.01, range(9), math.sqrt(1.08 / 9)),
        # An outlier is beyond three times the usual error, by the tolerance or by that error again.
        ([0.1] * 8 + [0.305, 0.315], 0.01, range(9), math.sqrt((0.08 + 0.305**2) / 9)),
        ([0.1] * 8 + [0.39, 0.41], 0.5, range(9), math.sqrt((0.08 + 0.39**2) / 9)),
        ([0.1] * 8 + [1, 1], 0.01, range(8), 0.1),
        ([0.1] * 7 + [1, 1, 1], 0.01, range(10), math.sqrt(0.307)),
        ([0.1] * 12 + [1, 1, 1], 0.01, range(12), 0.1),
        # The rounding is 1e-4.
        ([0] * 9 + [2e-4], 0.01, range(10), math.sqrt(1.3) * 1e-4),
    ],
)
def test_the_error_that_is_left_is_that_of_most_rows(evidence, errors, tolerance, counted, left):
    found = evidence([-0.01] * len(errors), antenna=WHIP, tolerance=tolerance, slack=1e-6)
    remainder = found.remainder(3 * np.exp(errors), np.full(len(errors), 3))
    assert remainder.errors == pytest.approx(errors, nan_ok=True)
    assert (remainder.rows.tolist(), remainder.left) == (list(counted), pytest.approx(left))
