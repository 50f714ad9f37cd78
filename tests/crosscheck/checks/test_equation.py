"""The checks of eq. [32] pass, and go red when the code that they check is broken."""

from dataclasses import replace
from functools import partial

import pytest

import fastpath
from crosscheck.checks import equation
from crosscheck.checks.equation import QUARTER_WAVE
from fastpath.report import piecewise_linear as pieces
from fastpath.report import ring
from fastpath.solver.tip import Echo
from reference.solver.cable import ApertureFields

FAULTS = pytest.mark.parametrize("factor", [-1, 1 + 1e-9], ids=["flipped sign", "1e-9"])
SATISFIES = partial(equation.fastpath_satisfies, QUARTER_WAVE)
INTEGRALS = partial(equation.integrals_agree, "one", [QUARTER_WAVE], 14)
SOLUTIONS = partial(equation.solutions_agree, "one", [QUARTER_WAVE], 2, 14)


def verdicts(job):
    return [check.verdict for check in job()]


def scale(monkeypatch, owner, name, factor):
    original = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *arguments: factor * original(*arguments))


@pytest.mark.parametrize("job", [SATISFIES, INTEGRALS, SOLUTIONS])
def test_sound_code_passes(job):
    assert set(verdicts(job)) == {"pass"}


@FAULTS
def test_a_wrong_echo_from_the_tip_misses_the_equation(monkeypatch, factor):
    scale(monkeypatch, Echo, "along", factor)
    assert verdicts(SATISFIES) == ["FAIL"]


def test_a_current_that_is_not_a_number_misses_the_equation(monkeypatch):
    scale(monkeypatch, fastpath, "current", float("nan"))
    assert verdicts(SATISFIES) == ["FAIL"]


@FAULTS
@pytest.mark.parametrize(("name", "expected"), [("_kernel", ["FAIL", "pass"]), ("_feed", ["pass", "FAIL"])])
def test_a_wrong_integral_is_seen(monkeypatch, name, expected, factor):
    scale(monkeypatch, ring, name, factor)
    assert verdicts(INTEGRALS) == expected


@FAULTS
def test_a_wrong_matrix_is_seen(monkeypatch, factor):
    scale(monkeypatch, pieces, "scaled_k", factor)
    assert verdicts(SOLUTIONS) == ["FAIL"]


@pytest.mark.slow
def test_the_order_is_two_and_falls_with_equal_pieces(monkeypatch):
    converges = partial(equation.converges, QUARTER_WAVE)
    assert verdicts(converges) == ["pass", "pass"]
    monkeypatch.setattr(pieces, "mesh", lambda count: list(range(count + 1)))
    assert verdicts(converges) == ["FAIL", "FAIL"]


@pytest.mark.slow
def test_another_limit_is_seen(monkeypatch):
    y = fastpath.tem_admittance(*equation._sizes(QUARTER_WAVE))
    monkeypatch.setattr(fastpath, "tem_admittance", lambda *_: replace(y, susceptance=y.susceptance * (1 + 1e-5)))
    assert verdicts(partial(equation.converges, QUARTER_WAVE))[1] == "FAIL"


@pytest.mark.slow
@pytest.mark.parametrize(("factor", "expected"), [(1, "pass"), (-1, "FAIL"), (1 + 1e-9, "FAIL")])
def test_the_reference_against_the_equation(monkeypatch, factor, expected):
    incident = ApertureFields.incident
    monkeypatch.setattr(ApertureFields, "incident", lambda *arguments: [factor * x for x in incident(*arguments)])
    assert verdicts(partial(equation.reference_satisfies, QUARTER_WAVE, 11)) == [expected]
