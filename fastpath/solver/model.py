"""The interface between the solver and the public functions: what an antenna on any feed can be asked.

A `Model` is one antenna. It gives a confirmed `Estimate` of its admittance, and its `Fields` under any one rule, from
which come the currents and the far field. `cable` and `gap` hold the models of the feeds.

Heights are in wavelengths. Admittances and currents are in units of 1/zeta.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple, Protocol

import numpy as np

from reference.problem import Admittance, Antenna

from ..numerics.accuracy import tolerance_for
from ..numerics.arrays import Array, Broadcast
from .far_field import FarField
from .pattern import Pattern
from .tip import Echo

# Two rules share some of their rounding, so their difference cannot show it. An error estimate adds the next two
# allowances for that. The survey in docs/reference/measurements.md measures the margin that they leave.
#: The allowance as a share of the size of the terms that make up Y.
TERM_ROUNDING = 1e-14
#: The allowance as a share of the tolerance.
SHARED_ROUNDING = 0.1
#: The error that is promised for G, relative to G itself.
CONDUCTANCE = 1e-6
#: Within this many radii, or lengths, of a tip the current is that of the rim: it varies as a square root, or faster.
_AT_TIP = Fraction("1e-32")


class Estimate(NamedTuple):
    """A confirmed admittance and its estimated errors, all in units of 1/zeta."""

    conductance: float
    #: B > 0 is capacitive.
    susceptance: float
    #: The absolute error of the complex Y.
    error: float
    #: The absolute error of G alone, which may be far smaller.
    conductance_error: float


def as_admittance(call: Broadcast, estimates: Sequence[Estimate], zeta: Fraction) -> Admittance:
    """The `estimates`, one for each row of `call`, as an `Admittance` in siemens and in the shape of `call`."""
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
        """The current on a rod's rim: the upper one if z > 0, and otherwise the lower."""

    def pattern(self) -> Pattern:
        """The far field."""


class Model(ABC):
    """One antenna, in wavelengths. It keeps what it has solved, so that its quantities share the work."""

    def __init__(self, antenna: Antenna) -> None:
        self.antenna = antenna
        self.tolerance = tolerance_for(antenna)
        #: What is accepted where no two rules agree to `tolerance`.
        self.last_resort = self.tolerance

    @abstractmethod
    def estimate(self) -> Estimate:
        """The admittance, confirmed by a second rule. It raises an AccuracyError if no two rules agree."""

    @abstractmethod
    def fields(self, E: float, probe: Fraction | None = None) -> Fields:
        """The solution under the rule that aims at an error of exp(-E).

        `probe` is the least distance from a tip, in wavelengths, at which a current will be asked for. It is 0 for the
        rim itself, and None if only the admittance or the far field is wanted.
        """

    def far_field(self, E: float) -> FarField:
        """The far field in real directions, under the rule E."""
        return FarField(self.fields(E).pattern())

    def input_conductance(self) -> float | None:
        """Twice the input power for one volt; None if all of that power is radiated."""
        return None

    def landmarks(self) -> list[Fraction]:
        """Heights whose currents set the scale for the error of a small current, as near a tip or a null."""
        return [Fraction(0)]

    def currents(self, heights: Sequence[Fraction], E: float) -> Array:
        """The current at each height under one rule, for one volt and in the convention exp(-i w t)."""
        return self.currents_of(partial(self.fields, E), heights)

    def currents_of(self, solved: Callable[[Fraction], Fields], heights: Sequence[Fraction]) -> Array:
        """The current at each height, whatever drives it. `solved` takes the `probe` of `fields`."""
        h = self.antenna.arm
        if h is None:  # With no tip, any probe but 0 says that currents are wanted.
            return solved(Fraction(1)).incident(heights)
        last = h - _AT_TIP * min(h, self.antenna.radius)
        values = np.zeros(len(heights), complex)  # On a tube's rim the current stays 0.
        on_rim = np.array([abs(z) > last for z in heights])
        along = [z for z, rim in zip(heights, on_rim, strict=True) if not rim]
        if along:
            fields = solved(h - max(map(abs, along)))
            values[~on_rim] = fields.incident(along) + fields.echo.along(along)
        if self.antenna.end == "rod" and on_rim.any():
            fields = solved(Fraction(0))
            values[on_rim] = [fields.on_rim(heights[i]) for i in np.flatnonzero(on_rim).tolist()]
        return values
