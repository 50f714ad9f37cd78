"""One antenna with its frequency, or its length, as a variable."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias, TypeVar

from .antennas import Antenna
from .errors import InputError
from .exact import Number, exact, is_infinite

Variable: TypeAlias = Literal["factors", "lengths"]
Values = TypeVar("Values")


def variable_of(factors: Values | None, lengths: Values | None) -> tuple[Variable, Values]:
    """Whichever of the two arguments was given."""
    if factors is not None and lengths is None:
        return "factors", factors
    if lengths is not None and factors is None:
        return "lengths", lengths
    raise InputError("a sweep needs either factors or lengths, and not both")


@dataclass(frozen=True)
class Sweep:
    antenna: Antenna
    variable: Variable

    def point(self, value: Number) -> Fraction | None:
        """One value of the variable; None for an infinite length."""
        return None if self.variable == "lengths" and is_infinite(value) else exact(self.variable, value)

    def at(self, point: Fraction | None) -> Antenna:
        if point is not None and self.variable == "factors":
            return self.antenna.scaled(point)
        return self.antenna.with_length(math.inf if point is None else point)

    def checked(self, points: Sequence[Fraction | None]) -> Sequence[Fraction | None]:
        """`points`, if all are in range. The supported values are an interval, so its two ends decide."""
        finite = [point for point in points if point is not None]
        for point in (*((min(finite), max(finite)) if finite else ()), *[None] * (len(finite) < len(points))):
            self.at(point)
        return points
