"""The checks on the converged quantities pass, and each family turns red when its subject is spoiled."""

from functools import partial

import numpy as np
import pytest

import fastpath.currents
import fastpath.potential
import fastpath.solver.aperture
import fastpath.solver.pattern
import fastpath.solver.tip
import reference.potential
import reference.solver.aperture
import reference.solver.pattern
from crosscheck import checks
from crosscheck.checks import agreement, claims, edge, finite, thin_gap
from crosscheck.checks.verdict import at_least, at_most, known
from crosscheck.runtime.wide import relative
from crosscheck.tables.report_cases import TABLE_I
from fastpath.solver import cable
from reference.problem import Coax, Geometry, Monopole

QUARTER = [Geometry.of(*TABLE_I, "0.25")]


def spoil(monkeypatch, owner, name, change):
    original = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *arguments, **options: change(original(*arguments, **options)))


def scaled(factor):
    return lambda value: [x * factor for x in value] if isinstance(value, list) else value * factor


def failures(job):
    return [
        check.name for _, found in checks.run([("test", job)], workers=1) for check in found if check.verdict == "FAIL"
    ]


def compare(label):
    return partial(agreement.compare, label, "test", QUARTER, 12)


QUICK = {
    "agreement, Y_TEM_inf": (compare("Y_TEM_inf"), reference.solver.aperture, "_integrate_slow"),
    "agreement, modal current": (compare("modal current"), fastpath.currents, "_modal_current"),
    "power balance": (partial(finite._power_in_fastpath, "tube"), fastpath.solver.pattern.Pattern, "__call__"),
    "thin gap, fast path": (partial(thin_gap._in_fastpath, "0.05"), cable.FrillModel, "admittance"),
    "closing gap": (finite._narrowing_aperture, cable, "tip_reflection"),
    "continuity": (edge._continuity, fastpath.potential, "_potentials"),
}
SLOW = {
    "agreement, tube": (compare("Y of the tube"), cable, "tip_reflection"),
    "agreement, f(r)": (compare("f(r)"), fastpath.solver.aperture.Aperture, "impedance"),
    "thin gap, reference": (partial(thin_gap._in_reference, "0.05"), reference.solver.aperture.Aperture, "impedance"),
    "edge exponent": (partial(edge._exponent, QUARTER[0]), reference.solver.aperture.Aperture, "impedance"),
    "power, reference": (
        partial(finite._power_in_reference, Monopole("0.0159", "0.25", Coax(2), end="rod"), 12),
        reference.solver.pattern.Hemisphere,
        "__call__",
    ),
}
FAULTS = [
    pytest.param(*row, id=name, marks=[pytest.mark.slow] * (name in SLOW)) for name, row in (QUICK | SLOW).items()
]


@pytest.mark.parametrize(("job", "owner", "name"), FAULTS)
def test_a_perturbation_of_1e_9_turns_it_red(monkeypatch, job, owner, name):
    spoil(monkeypatch, owner, name, scaled(1 + 1e-9))
    assert failures(job)


@pytest.mark.parametrize(
    ("job", "owner", "name"),
    [
        *(pytest.param(*QUICK[name], id=name) for name in QUICK if name != "power balance"),
        pytest.param(
            partial(finite._power_in_fastpath, "rod"), fastpath.solver.pattern, "end_face", id="power balance"
        ),
    ],
)
def test_a_flipped_sign_turns_it_red(monkeypatch, job, owner, name):
    assert not failures(job)
    spoil(monkeypatch, owner, name, scaled(-1))
    assert failures(job)


def test_a_kink_in_f_is_seen(monkeypatch):
    assert not failures(edge._smoothness)
    original = fastpath.potential._potentials
    monkeypatch.setattr(
        fastpath.potential, "_potentials", lambda g, x, E: original(g, x, E) + [1e-9 * abs(float(v) - 0.5) for v in x]
    )
    assert failures(edge._smoothness) == ["... to the last digit"]


@pytest.mark.slow
def test_a_current_that_misses_the_rim_is_seen(monkeypatch):
    spoil(monkeypatch, reference.solver.cable.ApertureFields, "incident", scaled(1 + 1e-9))
    assert failures(finite._rim)


def test_an_echo_that_does_not_average_out_is_seen(monkeypatch):
    spoil(monkeypatch, cable, "tip_reflection", lambda B: B + 1e-5 * np.diag(np.eye(len(B))[0]))
    assert failures(partial(finite._long, "tube")) == ["Y circles Y_a_inf, tube"]


@pytest.mark.slow
def test_the_claims_turn_red_if_the_report_were_right(monkeypatch):
    assert not [name for job in claims.jobs(False) for name in failures(job)]
    monkeypatch.setattr(fastpath.models, "ApproximateModel", cable.CoaxModel)
    assert failures(claims._error_of_35)
    spoil(monkeypatch, fastpath.currents, "inverse_theta", scaled(-1))
    assert failures(claims._second_mode)


@pytest.mark.parametrize(
    ("measured", "verdict"), [(2.000009, "known"), (2.0001, "FAIL"), (1.9999, "FAIL"), (0.5, "FAIL")]
)
def test_a_known_discrepancy_must_keep_its_size(measured, verdict):
    assert known("x", measured, 1, "", size=2).verdict == verdict


@pytest.mark.slow
@pytest.mark.parametrize("factor", [-1000, 1 + 1e-6])
def test_a_spoiled_approximation_is_no_longer_the_known_one(monkeypatch, factor):
    spoil(monkeypatch, fastpath.models.ApproximateModel, "admittance", scaled(factor))
    assert {check.verdict for check in claims._error_of_35()} == {"FAIL"}


def test_nan_fails():
    nan = float("nan")
    assert {at_most("x", nan, 1).verdict, at_least("x", nan, 1).verdict, known("x", nan, 1, "", size=2).verdict} == {
        "FAIL"
    }
    assert relative(nan, 1) == float("inf")
