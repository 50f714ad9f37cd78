"""Demands on a run as a whole, for a test suite: enough cases, an order of convergence, and no step backwards."""

import math
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from reference.problem import Number, whole, within

from .baselines import Baseline, baseline_of, regressions
from .display.document import as_document
from .display.phrases import antenna, count_of
from .outcome import Gate, Outcome
from .series import Run, Series
from .tolerances import SKIPPED
from .trends import CONVERGES

#: So many of the cases or series that miss a demand are named.
_NAMED = 3
#: An error counts when it is this many times its doubt.
_CLEAR = 4


class Demands(NamedTuple):
    """None is no demand."""

    at_least: int | None = None
    order: float | None = None
    baseline: Baseline | None = None


def demands_of(at_least: Number | None, order: Number | None, baseline: Any) -> Demands:
    """The arguments of these names, checked before any work is done."""
    return Demands(
        None if at_least is None else whole("at_least", at_least, 0, 10**9),
        None if order is None else float(within("order", order, Fraction("0.01"), 100)),
        None if baseline is None else baseline_of(baseline),
    )


def _some(reasons: list[str]) -> str:
    more = f"; and {len(reasons) - _NAMED} more" if len(reasons) > _NAMED else ""
    return "; ".join(reasons[:_NAMED]) + more


def _enough(outcome: Outcome, least: int) -> Gate:
    judged = sum(case.verdict != SKIPPED for case in outcome.counted)
    return Gate("at_least", judged >= least, f"{count_of(judged, 'case')} judged, and at least {least} asked for")


def _error_and_doubt(run: Run, of_g: bool) -> tuple[float, float]:
    """Their root mean squares over a run."""
    if of_g:
        rows = [(g.error, g.relative(g.slack + g.truth_error)) for g in (case.parts[0] for case in run.cases)]
    else:
        rows = [(case.measures[0].error, case.measures[0].doubt) for case in run.cases]
    errors, doubts = zip(*rows, strict=True)
    return math.hypot(*errors) / math.sqrt(len(rows)), math.hypot(*doubts) / math.sqrt(len(rows))


def _least_order(series: Series, of_g: bool) -> float | None:
    """For a series whose last errors are lost in rounding: the order that it has at least, as they vanish."""
    for coarse, fine in reversed(list(pairwise(series.runs))):
        (before, doubt_before), (after, doubt_after) = (_error_and_doubt(run, of_g) for run in (coarse, fine))
        if before > _CLEAR * doubt_before:
            gain = (before - doubt_before) / (after + doubt_after or 1e-300)
            return math.log(gain) / math.log(coarse.mesh / fine.mesh)
    return None


def _order(outcome: Outcome, least: float) -> Gate:
    """The observed order of Y, or of G where that alone is judged.

    If the last error is lost in its doubt, the order is that of the runs alone, or the least that the errors allow.
    """
    if not outcome.series:
        return Gate("order", False, "there is no series of three meshes or more, so no order can be observed")
    orders, misses = [], []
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
            label = "G" if of_g else series.runs[-1].cases[0].measures[0].label
            source = " from the runs alone" if trend.order is None else ""
            misses.append(f"{label} has order {seen:.2f}{source} ({name})")
        elif trend.verdict != CONVERGES:
            misses.append(f"order {order:.2f}, but it does not clearly converge to the true value ({name})")
        else:
            orders.append(order)
    asked = f"order {least:g} or more is asked for"
    return Gate("order", not misses, f"{asked}: {_some(misses) or f'the lowest is {min(orders):.2f}'}")


def _no_worse(outcome: Outcome, baseline: Baseline) -> Gate:
    found = regressions(baseline, as_document(outcome), outcome.tolerance.finest)
    cases = f"of the {count_of(len(baseline.cases), 'case')} of {baseline.name}"
    return Gate(
        "baseline", not found, f"{len(found)} {cases} got worse: {_some(found)}" if found else f"none {cases} got worse"
    )


def gates_of(outcome: Outcome, demands: Demands) -> list[Gate]:
    """One for each demand that was made."""
    gates = [] if demands.at_least is None else [_enough(outcome, demands.at_least)]
    gates += [] if demands.order is None else [_order(outcome, demands.order)]
    return gates + ([] if demands.baseline is None else [_no_worse(outcome, demands.baseline)])
