"""Where an antenna's reactance is zero, and its resistance there, with only the digits that are right.

The range is cut into short stretches, and `sign_changes.crossings` brackets the zeros in each. The secant method then
refines each zero, and a change of sign across a narrow bracket confirms its digits. `resonances` is the caller.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Literal

from reference.problem import AccuracyError, Antenna, Circuit, Gap, InputError
from reference.problem.geometry import RESONANCE

from ..runtime.digits import DOUBLE_DIGITS, right_digits, rounded
from ..runtime.progress import Progress
from ..runtime.workers import run_job, run_jobs
from .cavity import cavity_of, interior_zeros
from .sign_changes import Crossing, ProbedValue, crossings
from .values import STAND_IN_DIGITS, Solver, reach

#: The most wavelengths by which an antenna's `reach` may grow over the whole range. That is some 400 resonances.
WIDEST_RANGE = 100
#: The most wavelengths by which it may grow over one stretch, which is fitted as a whole.
_LONGEST_STRETCH = Fraction(1, 4)
#: With fewer right digits than this from the fast path, `reference` stands in.
_FEWEST_DIGITS = 6
#: Enough to halve a stretch down to any pair of zeros that `crossings` can tell apart, and then to converge.
_MOST_STEPS = 80
#: Digits kept of a trial point: 60 to show, and room for the sharpest resonance.
_POINT_DIGITS = 100


@dataclass(frozen=True)
class ReactanceZero:
    """One resonance, as the search finds it. Each number is within one unit of its last digit."""

    #: The value of the variable at which X = 0.
    place: Decimal
    #: In ohms.
    resistance: Decimal
    #: X rises through a series resonance, and falls through a parallel one.
    kind: Literal["series", "parallel"]


@dataclass(frozen=True)
class _Probe:
    """The `Probe` that `crossings` samples an antenna with. It is a class so that it can be pickled for a worker."""

    antenna_at: Callable[[Fraction], Antenna]
    solver: Solver

    def __call__(self, points: Sequence[Fraction], digits: int | None) -> list[ProbedValue]:
        solver = replace(self.solver, digits=digits, by_modulus=True)
        found = solver.admittances([self.antenna_at(point) for point in points])
        return [ProbedValue(Fraction(y.conductance), Fraction(y.susceptance), Fraction(y.error)) for y in found]


def _stretches(
    antenna_at: Callable[[Fraction], Antenna], low: Fraction, high: Fraction
) -> Iterator[tuple[Fraction, Fraction]]:
    """The range in pieces, each of at most an octave, over which the reach grows by at most `_LONGEST_STRETCH`."""
    if high > 2 * low:
        middle = low * Fraction(math.sqrt(high / low))
    elif _growth(antenna_at(low), antenna_at(high)) > _LONGEST_STRETCH:
        middle = (low + high) / 2
    else:
        yield low, high
        return
    yield from _stretches(antenna_at, low, middle)
    yield from _stretches(antenna_at, middle, high)


def _growth(first: Antenna, last: Antenna) -> Fraction:
    """By how many wavelengths the reach and the radius together differ between two antennas."""
    return abs(reach(last) + last.radius - reach(first) - first.radius)


def _check_range(first: Antenna, last: Antenna) -> None:
    """Refuse a range, given by the antennas at its ends, that is too wide or holds a resonance of a cavity."""
    growth = _growth(first, last)
    if growth > WIDEST_RANGE:
        what = "an arm, with the distance to its surroundings," if first.surroundings else "an arm"
        raise InputError(
            f"{what} grows by {float(growth):.6g} wavelengths over the range, above the limit of {WIDEST_RANGE}"
        )
    if first.radius == last.radius:  # Only the length varies, so ka passes no zero of J0.
        return
    cavity = cavity_of(first)
    if cavity:
        for zero in interior_zeros():
            if math.tau * first.radius - RESONANCE < zero < math.tau * last.radius + RESONANCE:
                raise InputError(
                    f"the inside of the {cavity} resonates within the range, at {zero / math.tau / first.radius:.8g} "
                    "times its start, where ka is a zero of J0: search below and above that apart"
                )


def _is_open_circuit(before: Antenna, after: Antenna) -> bool:
    """Whether a lossless trap on the feed's own band resonates in between. B changes sign there, but X is infinite."""
    return any(
        isinstance(before.feed, Gap)
        and load.band == before.feed.band(before.grounded)
        and isinstance(load.impedance, Circuit)
        and not load.ohms.resistance
        and load.ohms.reactance > 0 > later.ohms.reactance
        for load, later in zip(before.loads, after.loads, strict=True)
    )


def _decimal_between(low: Fraction, high: Fraction, most: int) -> Decimal | None:
    """The middle of an interval, with the digits that hold all over it, up to `most`; None if there are none."""
    middle = (low + high) / 2
    digits = min(most, right_digits(middle, abs(high - low) / 2))
    return Decimal(rounded(middle, digits)) if digits else None


def _confirmed_zero(
    probe: _Probe, crossing: Crossing, ends: Sequence[Fraction], working: int | None, most: int
) -> ReactanceZero | None:
    """The resonance between the two `ends`, with at most `most` digits; None if they do not confirm one.

    The imaginary part must change sign between them by more than its error. `working` is the digits to probe with.
    """
    before, after = (value.inverted_if(crossing.inverted) for value in probe(ends, working))
    if before.sign * after.sign != -1:
        return None
    # The change of the imaginary part stands for any curvature of the real part, which is far smaller.
    margin = max(before.error, after.error) + abs(after.imag - before.imag) / 2
    least, greatest = min(before.real, after.real) - margin, max(before.real, after.real) + margin
    if least * greatest <= 0:
        return None
    ohms = (least, greatest) if crossing.inverted else (1 / greatest, 1 / least)
    place = _decimal_between(ends[0], ends[1], most)
    resistance = _decimal_between(*ohms, most)
    if place is None or resistance is None:
        return None
    # X and B have opposite signs, so X rises where Im Z rises or Im Y falls.
    return ReactanceZero(place, resistance, "series" if crossing.rising == crossing.inverted else "parallel")


def _refined_zero(probe: _Probe, crossing: Crossing, digits: int | None) -> ReactanceZero:
    """The zero within a crossing, to `digits` digits, or for None to as many as the fast path confirms.

    The secant method runs until its next point is as good as the error of a value allows; a step that would leave the
    bracket is replaced by bisection. `_confirmed_zero` then tests a narrow bracket round that point. If that gives too
    few digits, the working precision rises, or `reference` takes over from the fast path.
    """
    low, high = crossing.low, crossing.high
    point = crossing.guess
    slope = Fraction(crossing.slope.imag)
    working = None if digits is None else digits + 3
    last: tuple[Fraction, ProbedValue] | None = None
    for _ in range(_MOST_STEPS):
        value = probe([point], working)[0].inverted_if(crossing.inverted)
        if value.sign:
            if (value.sign > 0) == crossing.rising:
                high = point
            else:
                low = point
        # Over this distance Y changes by as much as itself.
        span = min(point, value.size / Fraction(abs(crossing.slope)))
        slope_error = Fraction(1)  # Relative. The slope is not trusted until a secant has measured it.
        if last:
            last_point, last_value = last
            change = value.imag - last_value.imag
            noise = value.error + last_value.error
            if abs(change) > 100 * noise:
                slope = change / (point - last_point)
                slope_error = min(slope_error, 10 * abs(point - last_point) / span + noise / abs(change))
        last = point, value
        step = -value.imag / slope if slope else high - low
        if value.sign and not low < point + step < high:
            point = (low + high) / 2
            continue
        point = Fraction(rounded(point + step, _POINT_DIGITS))
        # This far from the zero, the imaginary part is twice its error, and so has a sign.
        half_width = 2 * value.error / abs(slope or value.error / span)
        if abs(step) * slope_error > half_width / 2:
            continue
        left, right = max(point - half_width, crossing.low), min(point + half_width, crossing.high)
        found = None
        if left < right:
            found = _confirmed_zero(probe, crossing, (left, right), working, digits or DOUBLE_DIGITS)
        found_digits = min(len(x.as_tuple().digits) for x in (found.place, found.resistance)) if found else 0
        if found and found_digits >= (digits or _FEWEST_DIGITS):
            return found
        if working is None or digits is None:
            return _refined_zero(probe, crossing, STAND_IN_DIGITS)
        point = min(max(point, low), high)
        working += digits - found_digits + 1 if found else 2
    raise AccuracyError(f"resonances: the one near {float(point):.12g} could not be confirmed")


def reactance_zeros(
    antenna_at: Callable[[Fraction], Antenna],
    start: Fraction,
    stop: Fraction,
    solver: Solver,
    workers: int | None = None,
) -> list[ReactanceZero]:
    """Every place from `start` to `stop` where X = 0, in rising order.

    Args:
        antenna_at: Gives the antenna in wavelengths at a value of the variable, which is its frequency or its length
            in any unit. With `solver.digits` and more than one worker it must pickle.
        start: The lowest value of the variable, above 0.
        stop: The highest, above `start`.
        solver: With its `digits`, each place and resistance has that many, and the X of `reference` changes sign
            within one unit of the last. Without, they have what the fast path can confirm in the same way.
        workers: Processes for `reference`; None for one a core.

    Raises:
        InputError: The range is too wide, leaves the supported range, or holds a resonance of a cavity.
        AccuracyError: X touches zero so nearly that it is not known to cross, or a place could not be confirmed.

    >>> from reference import Dipole
    >>> found = reactance_zeros(lambda l: Dipole(0.001, l, Gap(0.01)), Fraction(1, 3), Fraction(1), Solver())
    >>> [(f"{x.place:.4f}", f"{x.resistance:.1f}", x.kind) for x in found]
    [('0.4741', '71.9', 'series'), ('0.8896', '1924.9', 'parallel')]
    """
    _check_range(antenna_at(start), antenna_at(stop))
    probe = _Probe(antenna_at, solver)
    stretches = list(_stretches(antenna_at, start, stop))
    found = []
    with Progress("searching", len(stretches)) as progress:
        for low, high in stretches:
            found += run_job(partial(list[Crossing], crossings(probe, low, high)))
            progress.advance()
    zeros = [x for x in found if not _is_open_circuit(antenna_at(x.low), antenna_at(x.high))]
    jobs = [partial(_refined_zero, probe, x, solver.digits) for x in zeros]
    located = {}
    with Progress("confirming", len(jobs)) as progress:
        for index, resonance in run_jobs(jobs, workers if solver.digits else 1):
            located[index] = resonance
            progress.advance()
    return [located[index] for index in sorted(located)]
