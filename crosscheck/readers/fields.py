"""What a solver says of an antenna besides its admittance: currents, a pattern and the efficiency.

The readers of wire codes and of tables put these values in `Sample.fields`, and `validation.fields` judges them.
"""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

#: What a curve shows. A "current" is in amperes and a "far field" is r E in volts, both for one volt at the feed. The
#: others are square roots of a power pattern. A "realised gain" includes the mismatch, and a "shape" has any scale.
Plotted: TypeAlias = Literal["current", "far field", "gain", "realised gain", "directivity", "shape"]
#: A gain of so many dB or less is a null. Programs print about -999 dB for one.
_NULL_DB = -300


class Spot(NamedTuple):
    """One printed point of a curve. A complex value is in the convention exp(-i w t), and NaN stands for no number."""

    #: For a current, z in wavelengths. For a pattern, degrees from the wire's axis.
    where: float
    value: complex
    #: The most that the solver's own value can differ from it.
    slack: float

    @classmethod
    def of_decibels(cls, angle: float, decibels: float, slack: float) -> "Spot":
        """The square root of a gain that is printed in dB, with a `slack` in dB, at `angle` degrees from the axis.

        A null gives exactly 0, and a gain of 300 dB or more gives NaN.
        """
        if decibels <= _NULL_DB:
            return cls(angle, 0, 0)
        if not decibels < -_NULL_DB:
            return cls(angle, math.nan, 0)
        root = 10 ** (decibels / 20)
        return cls(angle, root, root * math.expm1(min(slack, -_NULL_DB) * math.log(10) / 20))


@dataclass(frozen=True)
class Curve:
    """A current along the wire, or a pattern against the angle from its axis."""

    quantity: Plotted
    #: In order of `where`.
    spots: tuple[Spot, ...]
    #: Whether the values have a phase, or are magnitudes.
    phased: bool = False
    #: A pattern's cross-polar part, whose true value is 0, on the same scale.
    cross: tuple[Spot, ...] = ()

    @classmethod
    def of(cls, quantity: Plotted, spots: Iterable[Spot], phased: bool = False, cross: Iterable[Spot] = ()) -> "Curve":
        """The curve through these spots, sorted and without repeats: an upright wire's pattern has no azimuth."""
        return cls(quantity, _distinct(spots), phased, _distinct(cross))


def _distinct(spots: Iterable[Spot]) -> tuple[Spot, ...]:
    """The spots in order, with one of each place and value. All values that are not finite count as the same."""
    distinct = {(spot.where, spot.value if cmath.isfinite(spot.value) else None): spot for spot in spots}
    return tuple(sorted(distinct.values(), key=lambda spot: spot.where))


class Efficiency(NamedTuple):
    """The radiated power as a share of the input power, from 0 to 1, and how far rounding may have moved it."""

    value: float
    slack: float


@dataclass(frozen=True)
class Fields:
    """All that one row gives besides its admittance."""

    curves: tuple[Curve, ...] = ()
    efficiency: Efficiency | None = None
