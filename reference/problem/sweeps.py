"""`Sweep`: one antenna with its frequency, or its length, as a variable.

`sweep_arguments` works out from the arguments of either package's `sweep` what is to vary. The `Sweep` then reads each
value, checks that all are in range, and gives the antenna in wavelengths at any of them. The packages do the solving.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from .antennas import Antenna, antenna_argument
from .errors import InputError
from .exact import Number, exact, is_infinite
from .feeds import require_same_unit
from .units import parse_frequency, parse_size
from .wavelengths import frequency_for, in_wavelengths, require_metres

#: An antenna in metres has "frequencies", in hertz, where one in wavelengths has "factors" of its own frequency.
Variable: TypeAlias = Literal["factors", "frequencies", "lengths"]


@dataclass(frozen=True)
class Sweep:
    """An antenna, in metres or in wavelengths, and what varies."""

    antenna: Antenna
    variable: Variable
    #: In hertz, where the length of an antenna in metres varies.
    frequency: Fraction | None = None

    def point(self, value: Number) -> Fraction | None:
        """One value of the variable as an exact number, or None for an infinite length.

        It is a factor, a frequency in hertz, or a length in the antenna's own unit. An InputError is raised if it
        cannot be read; `checked` tests its range.
        """
        if self.variable == "factors":
            return exact(self.variable, value)
        if self.variable == "frequencies":
            return parse_frequency(self.variable, value)
        if is_infinite(value):
            return None
        length = parse_size(self.variable, value)
        require_same_unit(self.variable, length, self.antenna.radius)
        return length

    def at(self, point: Fraction | None) -> Antenna:
        """The antenna in wavelengths at one result of `point`. It raises an InputError if that is out of range."""
        if point is None or self.variable == "lengths":
            return in_wavelengths(self.antenna.with_length(math.inf if point is None else point), self.frequency)
        return self.antenna.scaled(point) if self.variable == "factors" else in_wavelengths(self.antenna, point)

    def checked(self, points: Sequence[Fraction | None]) -> Sequence[Fraction | None]:
        """`points` as they are, or an InputError if one is out of range.

        The supported values are an interval, so only the least and the greatest are tried, and infinity if it is there.
        """
        finite = [point for point in points if point is not None]
        if finite:
            self.at(min(finite))
            self.at(max(finite))
        if len(finite) < len(points):
            self.at(None)
        return points


def sweep_arguments(
    antenna: Antenna, factors: Any, lengths: Any, frequencies: Any, frequency: Number | None
) -> tuple[Sweep, Any]:
    """The `Sweep` that the arguments of `sweep` ask for, and the values of its variable as they were given.

    It raises an InputError unless just one of `factors`, `lengths` and `frequencies` is given, and suits the antenna's
    unit. `frequency` goes only with the lengths of an antenna in metres.
    """
    antenna = antenna_argument(antenna)
    if sum(values is not None for values in (factors, lengths, frequencies)) != 1:
        raise InputError("a sweep needs either factors or lengths or frequencies, and only one of them")
    if lengths is not None:
        return Sweep(antenna, "lengths", frequency_for(antenna, frequency)), lengths
    if frequency is not None:
        raise InputError("frequency goes with lengths; a sweep of the frequency takes frequencies alone")
    if frequencies is not None:
        require_metres(antenna, "frequencies")
        return Sweep(antenna, "frequencies"), getattr(frequencies, "f", frequencies)  # scikit-rf's Frequency has f.
    if antenna.in_metres:
        raise InputError("factors are for an antenna in wavelengths; for one in metres, give frequencies")
    return Sweep(antenna, "factors"), factors
