"""`crosscheck.resonances`: where an antenna's reactance is zero, over a range of frequency or of length."""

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

from ..description.ranges import RangeArgument, is_range, parts_of
from ..runtime.wide import widened
from ..runtime.workers import MOST_WORKERS
from .reactance_zeros import ReactanceZero, reactance_zeros
from .sweeps import Span, span_of
from .values import Solver


@dataclass(frozen=True)
class Resonance:
    """One place where X = 0. Its numbers are floats, or mpf if `digits` were asked for."""

    __module__ = "crosscheck"  # Pickles name it there, wherever this file may move.

    #: X rises through a "series" resonance, and falls through a "parallel" one.
    kind: Literal["series", "parallel"]
    #: In hertz; None for an antenna in wavelengths.
    frequency: Any
    #: In the antenna's own unit, so that `with_length` takes it. `float` gives the number of metres.
    length: Any
    #: In ohms.
    resistance: Any


def searched_span(antenna: Antenna, frequency: Any, length: Any, name: Callable[[str], str] = str) -> Span:
    """`span_of`, for a range that has no points of its own."""
    for variable, value in (("frequency", frequency), ("length", length)):
        if is_range(value) and len(parts_of(value)) > 2:
            raise InputError(f"{name(variable)} takes START:STOP here, and no COUNT: the search chooses its own points")
    return span_of(antenna, frequency, length, name, usual_count=2)


def zeros_in(span: Span, solver: Solver, workers: int | None) -> list[ReactanceZero]:
    """Every place in the span where X = 0, in rising order."""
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
    """Every resonance in a range of frequency or of length, in rising order.

    Args:
        antenna: A `Monopole` or a `Dipole`.
        frequency: The range to search, such as ("100MHz", "200MHz") or "100:200MHz", for an antenna in metres. With a
            range of `length`, it is the one frequency.
        length: The range to search, in the antenna's own unit. The feed and the loads stay where they are.
        digits: Of each place and its resistance, from the reference; 5 to 60. By default the fast path gives six
            or more.
        method: "exact", or "report" for the approximation [35] on a cable.
        free_space_impedance: In ohms, or the string "120pi".
        workers: Processes for the reference.

    Returns:
        The `kind`, `frequency`, `length` and `resistance` of each.

    Raises:
        InputError: An argument is unusable, or the range is too wide, or it holds a resonance of a cavity.
        AccuracyError: X touches zero so nearly that it is not known to cross, or a place could not be confirmed.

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
        found.append(Resonance(zero.kind, hertz and number(hertz), size, number(zero.resistance)))
    return found
