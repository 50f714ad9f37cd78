"""Where errors are heading as the mesh is refined: the observed order, and Richardson's extrapolation.

`series` calls `trend_of` once for each quantity. The errors of one mesh are a vector, with an entry for each row of the
sweep, and one order is found for them all. The three finest runs are fitted to L + C size**p. The limit L is the error
that would remain on an infinitely fine mesh, so it is 0 for a correct solver.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from scipy.optimize import brentq

from fastpath.numerics.arrays import Array

Heading: TypeAlias = Literal["converges", "converges elsewhere", "diverges", "unclear"]
CONVERGES: Heading = "converges"
ELSEWHERE: Heading = "converges elsewhere"
DIVERGES: Heading = "diverges"
UNCLEAR: Heading = "unclear"
#: Three runs are the fewest that give an order without the help of the true value.
FEWEST_RUNS = 3
#: Below this order a series is too slow to extrapolate.
_LOWEST_ORDER = 0.2
#: Above this order it has no need of extrapolation.
_HIGHEST_ORDER = 30
#: Extrapolation must remove all but this share of the finest run's error.
_REMAINDER = 0.25
#: A change counts when it is this many times the rounding of the values.
_CLEAR = 4
#: Two changes are in one direction if the cosine of the angle between them is above this.
_ALIGNED = 0.5
#: Roache's factor of safety for a grid convergence index from three runs.
_SAFETY = 1.25
#: Errors diverge only once they have reached this share of the tolerance.
_NOTICED = 0.25
#: They must also have grown by this share of the largest error.
_GROWN = 0.1
#: A slope rises if it is this many times the one before, which that of a first-order solver is not.
_RISING = 1.1
#: Exponents are capped here, since exp overflows a double soon after.
_LARGEST_EXPONENT = 700


class Errors(NamedTuple):
    """The errors of one quantity on each mesh, from coarse to fine. All arrays are in one unit."""

    #: The size of each mesh, in any unit.
    sizes: Sequence[float]
    #: The solver's values less the true ones, with a line for each mesh and a column for each row of the sweep.
    misses: Array
    #: The rounding of the solver's values, in the same shape.
    rounding: Array
    #: The whole uncertainty of the miss. This and the arrays below have an entry for each row of the finest mesh.
    doubt: Array
    #: The largest error that passes.
    allowed: Array
    #: The size of the true value, which makes an error relative.
    scale: Array
    #: The size of the solver's own value, which the grid convergence index is relative to.
    yours: Array


@dataclass(frozen=True)
class Trend:
    """How the error of one quantity behaves as the mesh is refined. A figure is None if the runs do not give it."""

    verdict: Heading
    #: The observed order of convergence, from the true errors of the two finest runs.
    order: float | None
    #: The order from the three finest runs alone, as one who did not know the true value would find it.
    self_order: float | None = None
    #: The worst relative error of the values that they extrapolate to, and its root mean square.
    limit_error: float | None = None
    limit_rms: float | None = None
    #: The finest run's worst relative error.
    error: float | None = None
    #: The worst grid convergence index: what the three finest runs alone say that error may be.
    gci: float | None = None
    #: The shares of the finest run's rows whose true error is surely within their own index, and surely beyond it.
    gci_covers: float | None = None
    gci_fails: float | None = None

    @property
    def misses(self) -> bool:
        """Whether the limit is surely outside the tolerance."""
        return self.verdict == ELSEWHERE


class _Extrapolation(NamedTuple):
    """The fit of L + C size**p to the errors of three runs."""

    #: p.
    order: float
    #: L, for each row of the sweep.
    limit: Array


def _rms(values: Array) -> float:
    return math.hypot(*abs(values).tolist()) / math.sqrt(len(values))


def _worst_and_rms(values: Array) -> tuple[float, float]:
    """The largest modulus and the root mean square, which rounding is not allowed to make the larger."""
    worst = float(abs(values).max())
    return worst, min(_rms(values), worst)


def _extrapolated(sizes: Sequence[float], errors: Array, noise: float) -> _Extrapolation | None:
    """Richardson's extrapolation of three runs; None unless they change in one direction, by well over `noise`."""
    coarse_change = errors[0] - errors[1]
    fine_change = errors[1] - errors[2]
    first, second = _rms(coarse_change), _rms(fine_change)
    if not min(first, second) > _CLEAR * noise:
        return None
    cosine = np.mean((coarse_change / first).conj() * (fine_change / second)).real
    if not cosine > _ALIGNED:
        return None
    coarse = math.log(sizes[0] / sizes[1])
    fine = math.log(sizes[2] / sizes[1])

    def mismatch(p: float) -> float:
        """The ratio of the two changes at order p, less the ratio that is observed."""
        return math.expm1(min(p * coarse, _LARGEST_EXPONENT)) / -math.expm1(p * fine) - first / second

    if not mismatch(_LOWEST_ORDER) < 0 < mismatch(_HIGHEST_ORDER):
        return None
    p = brentq(mismatch, _LOWEST_ORDER, _HIGHEST_ORDER)
    return _Extrapolation(p, errors[2] - fine_change / math.expm1(min(-p * fine, _LARGEST_EXPONENT)))


def _convergence_index(errors: Errors, limit: Array) -> tuple[float, float, float]:
    """A `Trend`'s `gci`, `gci_covers` and `gci_fails`, from the errors of the values that the runs extrapolate to."""
    error = abs(errors.misses[-1])
    bound = _SAFETY * abs(errors.misses[-1] - limit)
    covered = error + errors.doubt <= bound
    beyond = error - errors.doubt > bound
    return float((bound / errors.yours).max()), float(covered.mean()), float(beyond.mean())


def _diverges(errors: Errors) -> bool:
    """Whether the errors of the three finest runs grow beyond doubt, by enough to matter, and do not level off.

    A correct solver's errors grow too once they have crossed zero, but its values then change less and less.
    """
    doubts = errors.rounding + np.maximum(errors.doubt - errors.rounding[-1], 0)
    least = np.maximum(abs(errors.misses) - doubts, 0)
    # The least and the most that each run's error can be.
    low = [_rms(line) for line in least]
    high = [_rms(line) for line in abs(errors.misses) + doubts]
    steadily = low[-1] > high[-2] and low[-2] > high[-3]
    abruptly = low[-1] > 2 * max(high[:-1])
    matters = (least[-1] > _NOTICED * errors.allowed).any() and low[-1] - high[-3] > _GROWN * max(low)
    # Each change, for the step in the mesh's size that made it. With an order of 1 or more, these do not rise.
    earlier, later = (
        _rms(errors.misses[run] - errors.misses[run - 1]) / (errors.sizes[run - 1] - errors.sizes[run])
        for run in (-2, -1)
    )
    return bool((steadily or abruptly) and matters and later > _RISING * earlier)


@np.errstate(all="ignore")
def trend_of(errors: Errors) -> Trend:
    """The trend of two runs or more. It takes three to extrapolate, or to say that errors diverge or stay too large."""
    trend = _trend_of(errors)
    worst, _ = _worst_and_rms(errors.misses[-1] / errors.scale)
    return replace(trend, error=worst)


def _limit_uncertainty(errors: Errors, fit: _Extrapolation, noise: float) -> Array:
    """How far each row's extrapolated limit may be off.

    The limit is no surer than twice its leap from the finest run. If the three runs before the finest give a limit
    too, it may be surer, by how little the two limits differ. The doubt of the values is added to either.
    """
    sizes, misses = errors.sizes, errors.misses
    leap = abs(misses[-1] - fit.limit).max()
    gain = 1 / -math.expm1(fit.order * math.log(sizes[-1] / sizes[-2]))  # How much extrapolation magnifies an error.
    before = _extrapolated(sizes[-4:-1], misses[-4:-1], noise) if len(sizes) > FEWEST_RUNS else None
    spread = 2 * leap
    if before:
        spread = min(spread, 0.05 * leap + 4 * gain * abs(fit.limit - before.limit).max())
    return spread + errors.doubt + 2 * errors.rounding[-3:].max(axis=0) * gain * gain


def _trend_of(errors: Errors) -> Trend:
    """`trend_of`, but for the field `error`."""
    sizes, misses, allowed = errors.sizes, errors.misses, errors.allowed
    norms = [_rms(line) for line in misses]
    noise = 2 * max(map(_rms, errors.rounding[-3:]))  # What rounding alone can make of a change between two runs.
    doubt = _rms(errors.doubt)
    # The order between each run and the next, unless either error is lost in the doubt.
    orders = [
        (math.log(e0) - math.log(e1)) / math.log(s0 / s1) if min(e0, e1) > _CLEAR * doubt else None
        for (s0, s1), (e0, e1) in zip(pairwise(sizes), pairwise(norms), strict=True)
    ]
    falling = all(e1 < e0 for e0, e1 in pairwise(norms[-3:]))
    # Unless the errors fall, one run within the tolerance may be luck, so two must be.
    last_runs = misses[-1:] if falling else misses[-2:]
    within_tolerance = (abs(last_runs) + errors.doubt <= allowed).all()
    if len(sizes) < FEWEST_RUNS:
        return Trend(CONVERGES if within_tolerance else UNCLEAR, orders[-1])

    fit = _extrapolated(sizes[-3:], misses[-3:], noise)
    if fit:
        limit = fit.limit
        if (abs(limit) - _limit_uncertainty(errors, fit, noise) > allowed).any():
            verdict = ELSEWHERE
        elif (abs(limit) <= allowed).all() or (falling and _rms(limit) <= _REMAINDER * norms[-1] + doubt):
            verdict = CONVERGES
        else:
            verdict = DIVERGES if _diverges(errors) else UNCLEAR
        gci, covers, fails = _convergence_index(errors, limit)
        limit_error, limit_rms = _worst_and_rms(limit / errors.scale)
        trend = Trend(verdict, orders[-1], self_order=fit.order, limit_error=limit_error, limit_rms=limit_rms)
        return replace(trend, gci=gci, gci_covers=covers, gci_fails=fails)

    # The runs cannot be extrapolated, so the verdict rests on their true errors alone.
    early_step, late_step = abs(np.diff(misses[-3:], axis=0)).max(axis=1)
    early, late = orders[-2:]
    if _diverges(errors):
        return Trend(DIVERGES, late)
    # Errors that change sign cannot be extrapolated, but may fall at a steady order.
    if within_tolerance or (falling and early and late and late > max(early, 1) / 2):
        return Trend(CONVERGES, late)
    # The values have all but stopped changing, and are still outside the tolerance.
    stuck = (abs(misses[-1]) - errors.doubt - _CLEAR * (early_step + late_step + noise) > allowed).any()
    if stuck and late_step <= early_step / 2 + noise:
        limit_error, limit_rms = _worst_and_rms(misses[-1] / errors.scale)
        return Trend(ELSEWHERE, late, limit_error=limit_error, limit_rms=limit_rms)
    return Trend(UNCLEAR, late)
