"""The one syntax for a range: START:STOP, START:STOP:COUNT or START:STOP:COUNT:log.

Every option or argument that takes a range of frequency, size, time or angle is read by `parse_range`. The result is a
`Range`, whose points are exact decimals.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from reference.problem import InputError, Metres, Number, shown, whole
from reference.problem.exact import decimal_context
from reference.problem.units import HERTZ, METRES, SECONDS, is_unit, unit_in

#: As text, or as the same parts in a tuple.
RangeArgument: TypeAlias = str | tuple[Number, ...] | list[Number]

#: The digits to which the points are rounded, unless more are asked for, so that a file can state them exactly.
POINT_DIGITS = 15
#: The number of points where COUNT is left out.
USUAL_COUNT = 201
#: As many rows as `monopole validate` reads.
MOST_POINTS = 100_000
#: The smallest step, relative to the value. Rounding the points changes such a step by a hundredth at most.
_FINEST_STEP = Fraction(1, 10 ** (POINT_DIGITS - 3))
#: For the help of the commands.
SYNTAX = (
    "A range is START:STOP:COUNT, such as 140:150MHz:11, where one unit may serve both ends. "
    f"COUNT is {USUAL_COUNT} if left out; :log after it spaces the points by equal factors."
)


@dataclass(frozen=True)
class Range:
    """Points from `start` to `stop`, which are `Metres` if they are sizes with a unit. One value is a range too."""

    start: Fraction
    stop: Fraction
    count: int = 1
    logarithmic: bool = False

    @property
    def in_metres(self) -> bool:
        """Whether the points are sizes with a unit. One end decides, since a 0 at the other needs no unit."""
        return isinstance(self.start, Metres) or isinstance(self.stop, Metres)

    def points(self, digits: int = POINT_DIGITS) -> list[Fraction]:
        """The two ends as they are, and the points between them as decimals of at most so many digits.

        >>> [float(x) for x in Range(Fraction(1), Fraction(1000), 4, logarithmic=True).points()]
        [1.0, 10.0, 100.0, 1000.0]
        """
        if self.count == 1:
            return [self.start]
        # The points are computed in the `long` precision, and then each is rounded to the `short` one.
        short, long = decimal_context(digits), decimal_context(2 * digits + 30)
        steps = self.count - 1
        first, last = (long.divide(x.numerator, x.denominator) for x in (self.start, self.stop))
        factor = long.power(long.divide(last, first), long.divide(1, steps)) if self.logarithmic else 1
        kind = Metres if self.in_metres else Fraction
        point = first
        inside = []
        for k in range(1, steps):
            if self.logarithmic:
                point = long.multiply(point, factor)
            else:
                point = long.divide(long.fma(first, steps - k, long.multiply(last, k)), steps)
            inside.append(kind(*short.normalize(point).as_integer_ratio()))
        return [self.start, *inside, self.stop]


def is_range(value: object) -> bool:
    """Whether an argument is a range, rather than one value."""
    return isinstance(value, tuple | list) or (isinstance(value, str) and ":" in value)


def range_parts(value: RangeArgument) -> list[Any]:
    """A range split into START, STOP, and whatever follows them. The parts are neither read nor checked."""
    return list(value.split(":", 4) if isinstance(value, str) else value[:5])


def _shared_unit(start: object, stop: object) -> str:
    """The unit that a bare START takes from STOP, as in 140:150MHz; empty if it takes none.

    Only units of length, frequency and time are shared. Bare ohms and S/m have a meaning of their own, and keep it.
    """
    if not isinstance(start, str) or not isinstance(stop, str) or not start.strip() or unit_in(start):
        return ""
    unit = unit_in(stop)
    return unit if start.strip()[-1] in "0123456789." and is_unit(unit, METRES | HERTZ | SECONDS) else ""


def parse_range(
    name: str,
    value: RangeArgument,
    parse_end: Callable[[str, Any], Any],
    *,
    usual_count: int = USUAL_COUNT,
    most: int = MOST_POINTS,
    rising: bool = True,
) -> Range:
    """The range that the argument `name` gives.

    Args:
        name: What a message calls it.
        value: As text or as a tuple. If only STOP has a unit of length, frequency or time, START has the same.
        parse_end: Reads one end, from `name` and its value.
        usual_count: The number of points where COUNT is left out.
        most: The limit on COUNT.
        rising: Whether STOP must be above START, with steps large enough to stay even when the points are rounded.

    Raises:
        InputError: `value` is not a range, or it breaks one of these limits.

    >>> from reference.problem.units import parse_frequency
    >>> parse_range("frequency", "140:150MHz", parse_frequency).start
    Fraction(140000000, 1)
    """
    quoted = f"{name} = {shown(value)}"
    parts = range_parts(value) if is_range(value) else []
    if len(parts) < 2 or parts[3:] not in ([], ["log"]):
        raise InputError(f"{quoted} is not START:STOP, START:STOP:COUNT or START:STOP:COUNT:log")
    unit = _shared_unit(parts[0], parts[1])
    stop = parse_end(name, parts[1])
    start = parse_end(name, parts[0].strip() + unit if unit else parts[0])
    if not isinstance(start, Fraction) or not isinstance(stop, Fraction):
        raise InputError(f"{quoted} has an end that is not finite")
    if start and stop and isinstance(start, Metres) != isinstance(stop, Metres):
        raise InputError(f"{quoted} has a unit at one end only")
    count = whole(f"in {quoted}, COUNT", parts[2], 2, most) if parts[2:] else usual_count
    if parts[3:] and start * stop <= 0:
        raise InputError(f"{quoted} has equal factors for steps, and so cannot reach or cross 0")
    # In 900:1.2GHz, the unit that START takes is not the one that was meant.
    if stop <= start and (rising or (unit and start)):
        raise InputError(
            f"{quoted} does not rise: STOP must be above START" + (f", which is in {unit} too" if unit else "")
        )
    if rising and count > 2 and stop - start < _FINEST_STEP * max(-start, stop) * (count - 1):
        raise InputError(f"{quoted} has steps below the limit, {shown(_FINEST_STEP)} of the value")
    return Range(start, stop, count, logarithmic=bool(parts[3:]))
