"""The far field of an antenna in real directions, and the power in it.

`Solution` takes both from a `FarField`. This one is for an antenna by itself; `surroundings.patterns` has those of a
dipole over ground, or beside a twin.
"""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from ..numerics.arrays import Array
from .pattern import Pattern
from .power import conductance


def around_axis(pattern: Pattern, angles: Sequence[Fraction]) -> Array:
    """r E_theta of `pattern` at each angle, in degrees from its axis."""
    theta = np.radians([float(min(angle, 180 - angle)) for angle in angles])
    fields = np.zeros(len(angles), complex)
    signs = np.array([1 if angle <= 90 else -1 for angle in angles])
    for sign in (1, -1):
        wanted = (signs == sign) & (theta > 0)  # On the axis the field is 0.
        if wanted.any():
            x = np.minimum(2 * np.sin(theta[wanted] / 2) ** 2, 1)  # 1 - cos(theta)
            fields[wanted] = np.sin(theta[wanted]) * pattern(x, sign)
    return fields


class FarField:
    """The far field of an antenna by itself, under one rule, for one volt and in the convention exp(-i w t)."""

    def __init__(self, pattern: Pattern) -> None:
        self.pattern = pattern

    def __call__(self, angles: Sequence[Fraction], azimuths: Sequence[Fraction]) -> tuple[Array, Array]:
        """r E_theta and r E_phi in volts, in each direction. Its two angles are in degrees."""
        return around_axis(self.pattern, angles), np.zeros(len(angles))

    def conductance(self, E: float) -> float:
        """Twice the radiated power, in units of 1/zeta, under the rule E."""
        return conductance(self.pattern, E)
