"""The far field of an antenna in real directions, and the power in it.

`Solution` takes both from a `FarField`. This one is for an antenna by itself; `surroundings.patterns` has those of a
dipole over ground, or beside a twin.
"""

from fractions import Fraction

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.precision import real
from .pattern import Pattern
from .power import conductance


def versine(degrees: Fraction) -> Real:
    """1 - cos of an angle from 0 to 90 degrees, with no cancellation."""
    return mp.one if degrees == 90 else 2 * mp.sinpi(real(degrees / 360)) ** 2


def around_axis(pattern: Pattern, angle: Fraction) -> Complex:
    """r E_theta of `pattern` at an angle in degrees from its axis."""
    theta = min(angle, 180 - angle)  # From the nearer end of the axis.
    if not theta:  # Nothing is radiated along the axis.
        return mp.mpc(0)
    side = pattern.upper if angle <= 90 else pattern.lower
    return mp.sinpi(real(theta / 180)) * side([versine(theta)])[0]


class FarField:
    """The far field of an antenna by itself, under one rule, for one volt and in the convention exp(-i w t)."""

    def __init__(self, pattern: Pattern) -> None:
        self.pattern = pattern

    def __call__(self, angle: Fraction, azimuth: Fraction) -> tuple[Complex, Complex]:
        """r E_theta and r E_phi in volts, in one direction. Its two angles are in degrees."""
        return around_axis(self.pattern, angle), mp.mpc(0)

    def conductance(self, E: float) -> Real:
        """Twice the radiated power, in units of 1/zeta, under the rule E."""
        return conductance(self.pattern, E)
