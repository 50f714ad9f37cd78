"""Runs of one antenna on finer and finer meshes: the observed order, and where they are heading."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from scipy.optimize import brentq

from .comparison import Case, Comparison

CONVERGES, ELSEWHERE, DIVERGES, UNCLEAR = "converges", "converges elsewhere", "diverges", "unclear"
#: Three runs are the fewest that give an order without the help of the true value.
FEWEST_RUNS = 3
#: Below the first, a series is too slow to extrapolate; above the second, it has no need of it.
_ORDERS = 0.2, 30
#: Extrapolation must remove all but this share of the finest run's error.
_REMAINDER = 0.25
#: A change counts when it is this many times the rounding of the values.
_CLEAR = 4


@dataclass(frozen=True)
class Trend:
    """How G or B of one series behaves."""

    verdict: str
    #: From the errors of the two finest runs.
    order: float | None
    #: From the three finest runs alone, as one who did not know the true value would find it.
    self_order: float | None
    #: The relative error of the value that they extrapolate to.
    limit_error: float | None
    #: Whether that value is surely outside the tolerance.
    misses: bool = False


@dataclass(frozen=True)
class Series:
    #: From the coarsest mesh to the finest.
    cases: tuple[Case, ...]
    trends: tuple[Trend, ...]

    @property
    def sizes(self) -> list[float]:
        return [case.sample.mesh or 0 for case in self.cases]


def _extrapolated(sizes: Sequence[float], errors: Sequence[float], noise: float) -> tuple[float, float] | None:
    """p and L of L + C size**p through three runs, if they move steadily enough to give them."""
    first, second = errors[0] - errors[1], errors[1] - errors[2]
    if min(abs(first), abs(second)) <= _CLEAR * noise or (first < 0) != (second < 0):
        return None
    coarse, fine = (math.log(size / sizes[1]) for size in (sizes[0], sizes[2]))

    def mismatch(p: float) -> float:
        return math.expm1(min(p * coarse, 700)) / -math.expm1(p * fine) - first / second

    if not mismatch(_ORDERS[0]) < 0 < mismatch(_ORDERS[1]):
        return None
    p = brentq(mismatch, *_ORDERS)
    return p, errors[2] - second / math.expm1(min(-p * fine, 700))


def _trend(sizes: Sequence[float], parts: Sequence[Comparison]) -> Trend:
    errors, last = [float(part.reading.value - part.truth) for part in parts], parts[-1]
    noise = 2 * max(part.reading.slack for part in parts[-3:])
    doubt = last.slack + last.truth_error
    orders = [
        math.log(abs(e0 / e1)) / math.log(s0 / s1) if min(abs(e0), abs(e1)) > _CLEAR * doubt else None
        for (s0, s1), (e0, e1) in zip(pairwise(sizes), pairwise(errors), strict=True)
    ]
    falling = all(abs(e1) < abs(e0) for e0, e1 in pairwise(errors[-3:]))
    growing = all(abs(e1) > abs(e0) + _CLEAR * noise for e0, e1 in pairwise(errors[-3:]))
    if fit := _extrapolated(sizes[-3:], errors[-3:], noise):
        order, limit = fit
        leap, gain = abs(errors[-1] - limit), 1 / -math.expm1(order * math.log(sizes[-1] / sizes[-2]))
        # The limit is as sure as its last change, if there was one, and otherwise no surer than its own leap.
        before = _extrapolated(sizes[-4:-1], errors[-4:-1], noise) if len(sizes) > FEWEST_RUNS else None
        spread = min(2 * leap, 0.05 * leap + 4 * gain * abs(limit - before[1])) if before else 2 * leap
        spread += doubt + noise * gain * gain
        misses = abs(limit) - spread > last.allowed
        arrives = abs(limit) <= last.allowed or (falling and abs(limit) <= _REMAINDER * abs(errors[-1]) + doubt)
        verdict = ELSEWHERE if misses else CONVERGES if arrives else DIVERGES if growing else UNCLEAR
        return Trend(verdict, orders[-1], order, last.relative(abs(limit)), misses)
    steps = [abs(e1 - e0) for e0, e1 in pairwise(errors[-3:])]
    early, late = orders[-2:]
    arrived = all(part.miss + doubt <= part.allowed for part in parts[-1 if falling else -2 :])
    keeps_falling = falling and early and late and late > max(early, 1) / 2  # As errors of changing sign may.
    if arrived or keeps_falling:
        verdict = CONVERGES
    elif last.miss - doubt - _CLEAR * (sum(steps) + noise) > last.allowed and steps[1] <= steps[0] / 2 + noise:
        return Trend(ELSEWHERE, late, None, last.error, misses=True)
    else:
        verdict = DIVERGES if growing else UNCLEAR
    return Trend(verdict, late, None, None)


def find_series(cases: Sequence[Case]) -> list[Series]:
    """Every antenna that was solved on enough different meshes, and only once on each."""
    groups = defaultdict(list)
    for case in cases:
        if case.sample.mesh and case.parts:
            groups[case.sample.antenna, case.sample.method].append(case)
    found = []
    for group in groups.values():
        group.sort(key=lambda case: -(case.sample.mesh or 0))
        sizes = [case.sample.mesh or 0 for case in group]
        if len(group) >= FEWEST_RUNS and all(coarse > 1.0001 * fine for coarse, fine in pairwise(sizes)):
            columns = zip(*(case.parts for case in group), strict=True)
            found.append(Series(tuple(group), tuple(_trend(sizes, parts) for parts in columns)))
    return found
