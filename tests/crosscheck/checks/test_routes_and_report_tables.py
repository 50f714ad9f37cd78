"""The families `routes` and `printed` pass, and turn red when what they check is spoiled."""

import pickle
from collections import Counter
from functools import partial

import pytest

import fastpath
import reference
from crosscheck import checks
from crosscheck.checks import computing_forms
from crosscheck.checks import report_tables as printed
from crosscheck.tables.report_cases import TABLE_I
from reference.problem import Geometry

FEED = Geometry.of(*TABLE_I)
FAST_FORMS = partial(computing_forms.forms_in_fastpath, [FEED])
REFERENCE_FORMS = partial(computing_forms.forms_in_reference, FEED, False, 11)
CONVERGENCE = partial(computing_forms.convergence, [FEED])
AGREEMENT = partial(computing_forms.agreement, FEED, ["coax"], 1, 13)


def failures(job):
    """The names of the checks that fail. An `AccuracyError` is not caught: the comparison itself must see a fault."""
    return " | ".join(check.name for check in job() if check.verdict == "FAIL")


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    "job", [FAST_FORMS, CONVERGENCE, computing_forms.appendix_b, slow(REFERENCE_FORMS), slow(AGREEMENT)]
)
def test_routes_pass(job):
    assert not failures(job)


@pytest.mark.slow
def test_the_printed_tables_have_a_line_for_each_row():
    found = [check for job in printed.jobs(False) for check in job()]
    verdicts = Counter((check.name.split(", ")[1][:5], check.verdict) for check in found if " = " in check.name)
    assert verdicts == {("Y_TEM", "pass"): 9, ("Y_a_i", "known"): 9}
    assert [check.verdict for check in found if "f at" in check.name] == ["pass"] + 7 * ["known"]
    assert "FAIL" not in {check.verdict for check in found}


@pytest.mark.parametrize("factor", [-1, 1 + 1e-9], ids=["flipped sign", "1e-9"])
@pytest.mark.parametrize(
    ("job", "module", "name", "line"),
    [
        (FAST_FORMS, fastpath.report.moments, "series_moment", "eq. [31]"),
        (FAST_FORMS, fastpath.report.moments, "split_moment", "eq. [27]"),
        (FAST_FORMS, fastpath.report.moments, "on_contour", "mu - beta"),
        (FAST_FORMS, fastpath.report.splits, "moment_tail", "XL = XK: eq. [28]"),
        (FAST_FORMS, fastpath.report.splits, "admittance_tail", "eq. [34]"),
        (CONVERGENCE, fastpath.report.collocation, "infinite_tem", "extrapolates"),
        slow(
            computing_forms.appendix_b, reference.report.tails, "_two_terms", "C3 of [B-4] against quadrature, far out"
        ),
        slow(REFERENCE_FORMS, reference.report.moments, "series_moment", "eq. [30]"),
        slow(AGREEMENT, fastpath.report.tails, "_asymptotic_moment", "the packages agree"),
        slow(printed.tem_column, fastpath.solver.cable, "infinite_tem", "Y_TEM_inf"),
        slow(printed.table_i, fastpath.potential, "_potentials", "true values"),
    ],
)
def test_a_fault_turns_it_red(monkeypatch, job, module, name, line, factor):
    original = getattr(module, name)
    monkeypatch.setattr(module, name, lambda *arguments: factor * original(*arguments))
    assert line in failures(job)


def test_the_printed_sign_of_eq_b4_lowers_the_order(monkeypatch):
    original = reference.report.tails._two_terms
    monkeypatch.setattr(
        reference.report.tails, "_two_terms", lambda distance, second, cut: original(distance, -second, cut)
    )
    assert failures(computing_forms.appendix_b).count("order of its error") == 3


def test_a_collocation_of_another_order_is_seen(monkeypatch):
    original = fastpath.report.collocation._solve
    monkeypatch.setattr(
        fastpath.report.collocation, "_solve", lambda gap, steps, E: original(gap, steps, E) + 1e-2 / steps
    )
    assert "order 4/3" in failures(CONVERGENCE)


@pytest.mark.slow
def test_the_modern_impedance_does_not_reproduce_the_table(monkeypatch):
    monkeypatch.setattr(printed, "IMPEDANCE", reference.FREE_SPACE_IMPEDANCE)
    assert "real parts" in failures(printed.tem_column)


@pytest.mark.parametrize("family", checks.FAMILIES)
@pytest.mark.parametrize("full", [False, True])
def test_jobs_can_go_to_a_worker(family, full):
    jobs = checks.jobs_of(family, full)
    assert len(pickle.loads(pickle.dumps(jobs))) == len(jobs) > 0
