"""`crosscheck.resonances`: where an antenna's reactance is zero, over a range of frequency or of length.

This module checks the arguments and converts the results; the search itself is in `reactance_zeros`. `monopole
resonances` shares `searched_span` and `zeros_in` with it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal

from reference.problem import (
    FREE_SPACE_IMPEDANCE,
    Antenna,
    InputError,
    Method,
    Metres,
    Number,
    choice,
    wave_impedance,
    whole,
)
from reference.problem.geometry import DIGITS, METHODS
from reference.problem.printing import showing

from ..description.ranges import RangeArgument, is_range, range_parts
from ..runtime.wide import widened
from ..runtime.workers import MOST_WORKERS
from .reactance_zeros import ReactanceZero, reactance_zeros
from .sweeps import Span, span_of
from .values import Solver


@dataclass(frozen=True)
class Resonance:
    """One place where the reactance X is zero, as `resonances` returns it.

    Its numbers are floats, or mpmath's `mpf` if `digits` were asked for. A length in metres is an exact size instead.

    Attributes:
        kind: `"series"` if X rises through zero, and `"parallel"` if it falls.
        frequency: The frequency in hertz; `None` for an antenna in wavelengths.
        length: The antenna's length in its own unit, metres or wavelengths, so that `with_length` takes it.
            `float(length)` gives the bare number.
        resistance: The input resistance there, in ohms.
    """

    __module__ = "crosscheck"  # Pickles name it there, wherever this file may move.

    kind: Literal["series", "parallel"]
    frequency: Any
    length: Any
    resistance: Any


def searched_span(antenna: Antenna, frequency: Any, length: Any, name: Callable[[str], str] = str) -> Span:
    """The span to search: `span_of` with the same arguments, but a range that has a COUNT is refused."""
    for variable, value in (("frequency", frequency), ("length", length)):
        if is_range(value) and len(range_parts(value)) > 2:
            raise InputError(f"{name(variable)} takes START:STOP here, and no COUNT: the search chooses its own points")
    return span_of(antenna, frequency, length, name, usual_count=2)


def zeros_in(span: Span, solver: Solver, workers: int | None) -> list[ReactanceZero]:
    """Every place in the span where X = 0, in rising order. `workers` is as in `reactance_zeros`."""
    return reactance_zeros(span.at, Fraction(span.range.start), Fraction(span.range.stop), solver, workers)


def resonances(
    antenna: Antenna,
    *,
    frequency: RangeArgument | Number | None = None,
    length: RangeArgument | None = None,
    digits: int | None = None,
    method: Method = "exact",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    workers: int = 1,
) -> list[Resonance]:
    """Find every resonance, where the reactance X is zero, in a range of frequency or of length.

    Give exactly one of `frequency` and `length` as a range.

    Args:
        antenna: A `Monopole` or a `Dipole`.
        frequency: The range to search, for an antenna in metres: a pair in hertz or with units, such as
            `("100MHz", "200MHz")`, or text such as `"100:200MHz"`. With a range of `length`, it is the one frequency,
            which an antenna in wavelengths does not take.
        length: The range to search, in the antenna's own unit: `(0.4, 0.5)` in wavelengths, or `"0.9:1.1m"`. The feed
            and the loads stay where they are.
        digits: The significant digits of each place and its resistance, from 5 to 60, which `reference` then computes.
            By default the fast path gives six or more.
        method: `"exact"`, or `"report"` for the 1968 report's approximation, eq. [35], which needs a cable.
        free_space_impedance: In ohms, or the string `"120pi"`.
        workers: The number of processes to use with `digits`.

    Returns:
        A `Resonance` for each, in rising order of the frequency or the length. The list is empty if there is none.

    Raises:
        InputError: An argument is unusable, or the range is too wide, or the inside of a tube or of an open gap
            resonates within it.
        AccuracyError: X touches zero so nearly that it is not known to cross, or a place could not be confirmed.

    Examples:
        >>> from fastpath import Dipole, Gap
        >>> (found,) = resonances(Dipole("1mm", "0.987m", Gap("10mm")), frequency=("100MHz", "200MHz"))
        >>> found.kind, round(found.frequency / 1e6, 2), round(found.resistance, 1)
        ('series', 145.16, 71.9)
    """
    span = searched_span(antenna, frequency, length)
    count = None if digits is None else whole("digits", digits, *DIGITS)
    solver = Solver(wave_impedance(free_space_impedance), choice("method", method, METHODS), count)

    def number(value: Decimal | Fraction) -> Any:
        return float(value) if count is None else showing(widened(Fraction(value)), count)

    found = []
    for zero in zeros_in(span, solver, whole("workers", workers, 1, MOST_WORKERS)):
        hertz = span.hertz(Fraction(zero.place))
        size: Any = span.antenna.length
        if span.variable == "length":
            size = Metres(zero.place) if antenna.in_metres else number(zero.place)
        found.append(Resonance(zero.kind, None if hertz is None else number(hertz), size, number(zero.resistance)))
    return found
