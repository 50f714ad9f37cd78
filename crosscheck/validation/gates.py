"""Demands on a run as a whole, for a test suite: --at-least, --order and --baseline.

Without them a run passes if no judged case fails, however few were judged. `interface` checks the arguments with
`demands_of` before any work, and calls `gates_of` on the finished `Outcome`. Each demand gives a `Gate`, and one that
is not met fails the run.
"""

import math
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from reference.problem import Number, whole, within

from ..runtime.digits import count_of
from .baselines import Baseline, baseline_of, regressions
from .comparisons import Y_MEASURE
from .display.document import as_document
from .display.phrases import antenna
from .outcome import Gate, Outcome
from .series import Run, Series
from .tolerances import SKIPPED
from .trends import CONVERGES

#: So many of the cases or series that miss a demand are named.
_NAMED = 3
#: An error counts when it is this many times its doubt.
_CLEAR = 4


class Demands(NamedTuple):
    """What the user demands of the run as a whole. None is no demand."""

    #: The fewest cases that must be judged.
    at_least: int | None = None
    #: The lowest order of convergence that a series of meshes may have.
    order: float | None = None
    #: An earlier run, whose cases must not have got worse.
    baseline: Baseline | None = None


def demands_of(at_least: Number | None, order: Number | None, baseline: Any) -> Demands:
    """The public arguments of these names, checked, with the baseline read. It raises InputError if one is unusable."""
    return Demands(
        None if at_least is None else whole("at_least", at_least, 0, 10**9),
        None if order is None else float(within("order", order, Fraction("0.01"), 100)),
        None if baseline is None else baseline_of(baseline),
    )


def _first_few(reasons: list[str]) -> str:
    """The first few reasons, and how many more there are."""
    more = f"; and {len(reasons) - _NAMED} more" if len(reasons) > _NAMED else ""
    return "; ".join(reasons[:_NAMED]) + more


def _at_least_gate(outcome: Outcome, least: int) -> Gate:
    """Whether at least so many cases were judged. Skipped cases and coarser meshes do not count."""
    judged = sum(case.verdict != SKIPPED for case in outcome.counted)
    return Gate("at_least", judged >= least, f"{count_of(judged, 'case')} judged, and at least {least} asked for")


def _error_and_doubt(run: Run, of_g: bool) -> tuple[float, float]:
    """The root mean squares, over a run, of the relative error and of its doubt: those of G, or else those of Y."""
    if of_g:
        rows = [(g.error, g.relative(g.slack + g.truth_error)) for g in (case.parts[0] for case in run.cases)]
    else:
        rows = [(y.error, y.doubt) for y in (case.measures[Y_MEASURE] for case in run.cases)]
    errors, doubts = zip(*rows, strict=True)
    return math.hypot(*errors) / math.sqrt(len(rows)), math.hypot(*doubts) / math.sqrt(len(rows))


def _least_order(series: Series, of_g: bool) -> float | None:
    """A lower bound on the order of a series whose last errors are lost in rounding; None if they all are.

    It comes from the finest run whose error is clear of its doubt, and the most that the next run's error can be.
    """
    for coarse, fine in reversed(list(pairwise(series.runs))):
        before, doubt_before = _error_and_doubt(coarse, of_g)
        after, doubt_after = _error_and_doubt(fine, of_g)
        if before > _CLEAR * doubt_before:
            gain = (before - doubt_before) / (after + doubt_after or 1e-300)
            return math.log(gain) / math.log(coarse.mesh / fine.mesh)
    return None


def _order_gate(outcome: Outcome, least: float) -> Gate:
    """Whether every series converges at the order `least` or more: that of Y, or of G where that alone is judged.

    If the last error is lost in its doubt, the order is that of the runs alone, or the least that the errors allow.
    """
    if not outcome.series:
        return Gate("order", False, "there is no series of three meshes or more, so no order can be observed")
    orders = []  # Of the series that meet the demand.
    misses = []  # Why each of the others does not.
    for series in outcome.series:
        of_g = outcome.tolerance.by_parts and len(series.parts) == 1
        trend = series.parts[0] if of_g else series.whole
        seen = trend.order if trend.order is not None else trend.self_order
        bound = _least_order(series, of_g) if trend.order is None else None
        order = max((x for x in (seen, bound) if x is not None), default=None)
        name = antenna(series.runs[-1].cases[0].sample, series)
        if order is None:
            misses.append(f"every error is lost in rounding, so coarser meshes are needed ({name})")
        elif round(order, 2) < least and seen is None:
            misses.append(
                f"the digits show no more than that the order is at least {order:.2f}, "
                f"so more digits or coarser meshes are needed ({name})"
            )
        elif round(order, 2) < least:
            label = "G" if of_g else series.runs[-1].cases[0].measures[Y_MEASURE].label
            source = " from the runs alone" if trend.order is None else ""
            misses.append(f"{label} has order {seen:.2f}{source} ({name})")
        elif trend.verdict != CONVERGES:
            misses.append(f"order {order:.2f}, but it does not clearly converge to the true value ({name})")
        else:
            orders.append(order)
    found = _first_few(misses) if misses else f"the lowest is {min(orders):.2f}"
    return Gate("order", not misses, f"order {least:g} or more is asked for: {found}")


def _baseline_gate(outcome: Outcome, baseline: Baseline) -> Gate:
    """Whether every case of the baseline is still judged, and has not got worse."""
    found = regressions(baseline, as_document(outcome), outcome.tolerance.finest)
    cases = f"of the {count_of(len(baseline.cases), 'case')} of {baseline.name}"
    if found:
        return Gate("baseline", False, f"{len(found)} {cases} got worse: {_first_few(found)}")
    return Gate("baseline", True, f"none {cases} got worse")


def gates_of(outcome: Outcome, demands: Demands) -> list[Gate]:
    """A gate for each demand that was made, which says whether the outcome meets it."""
    gates = []
    if demands.at_least is not None:
        gates.append(_at_least_gate(outcome, demands.at_least))
    if demands.order is not None:
        gates.append(_order_gate(outcome, demands.order))
    if demands.baseline is not None:
        gates.append(_baseline_gate(outcome, demands.baseline))
    return gates
