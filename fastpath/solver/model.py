"""What every kind of antenna can be asked, under any rule. Admittances and currents are in units of 1/zeta."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, Protocol

import numpy as np

from reference.problem import Admittance, Antenna

from ..numerics.accuracy import tolerance_for
from ..numerics.arrays import Array, Broadcast
from .pattern import Pattern
from .tip import Echo

#: Rounding that both rules share, and that their difference cannot show: this much of the terms that make
#: up Y, and this share of the tolerance. The survey in docs/reference/measurements.md measures the margin that they leave.
TERM_ROUNDING, SHARED = 1e-14, 0.1
#: G is promised to this much of itself.
CONDUCTANCE = 1e-6
#: Within this many radii, or lengths, of a tip the current is that of the rim: it varies as a square root, or faster.
_AT_TIP = Fraction("1e-32")


class Estimate(NamedTuple):
    """G and B, with the errors of Y and of G alone."""

    conductance: float
    susceptance: float
    error: float
    conductance_error: float


def package(call: Broadcast, estimates: Sequence[Estimate], zeta: Fraction) -> Admittance:
    """An estimate for each row of `call`, in siemens and in its shape."""
    g, b, error, g_error = (call.pack(column, float) / float(zeta) for column in zip(*estimates, strict=True))
    return Admittance(g, b, error, g_error)


class Fields(Protocol):
    """An antenna solved under one rule, for one volt, in the convention exp(-i w t)."""

    @property
    def echo(self) -> Echo:
        """What the tips send back."""

    def incident(self, heights: Sequence[Fraction]) -> Array:
        """The current that the sources would drive on the infinite cylinder."""

    def on_rim(self, z: Fraction) -> complex:
        """The current on a rod's rim."""

    def pattern(self) -> Pattern:
        """The far field."""


class Model(ABC):
    """One antenna. It keeps what it has solved, so that its quantities share the work."""

    def __init__(self, antenna: Antenna) -> None:
        self.antenna = antenna
        self.tolerance = tolerance_for(antenna)
        #: What is accepted where no two rules agree to `tolerance`.
        self.last_resort = self.tolerance

    @abstractmethod
    def estimate(self) -> Estimate:
        """The admittance, confirmed by a second rule."""

    @abstractmethod
    def fields(self, E: float, probe: Fraction | None = None) -> Fields:
        """The solution. With a `probe`, it is fit to give currents up to that distance from a tip."""

    def input_conductance(self) -> float | None:
        """Twice the power that goes in; None if all of it is radiated."""
        return None

    def landmarks(self) -> list[Fraction]:
        """Heights whose currents set the scale for that near a tip or a null."""
        return [Fraction(0)]

    def currents(self, heights: Sequence[Fraction], E: float) -> Array:
        """The current at each height."""
        if (h := self.antenna.arm) is None:
            return self.fields(E, Fraction(1)).incident(heights)
        last = h - _AT_TIP * min(h, self.antenna.radius)
        values, on_rim = np.zeros(len(heights), complex), np.array([abs(z) > last for z in heights])
        if along := [z for z, rim in zip(heights, on_rim, strict=True) if not rim]:
            fields = self.fields(E, h - max(map(abs, along)))
            values[~on_rim] = fields.incident(along) + fields.echo.along(along)
        if self.antenna.end == "rod" and on_rim.any():
            fields = self.fields(E, Fraction(0))
            values[on_rim] = [fields.on_rim(heights[i]) for i in np.flatnonzero(on_rim).tolist()]
        return values
