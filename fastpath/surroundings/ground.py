"""A flat half-space, and how it reflects a plane wave whose direction has the cosine c from the zenith."""

import cmath
from fractions import Fraction

import numpy as np

from reference.problem import Ground

from ..numerics.arrays import Array


class HalfSpace:
    """The material of a `Ground` in wavelengths. `zeta` is the impedance of free space, in ohms."""

    def __init__(self, ground: Ground, zeta: Fraction) -> None:
        #: Of the dipole's middle, in wavelengths.
        self.height = ground.height
        self.perfect = ground.permittivity is None
        #: eps - 1, where eps is the relative permittivity for exp(-i w t). It keeps its digits in ground that is nearly
        #: air, and is 0 for a perfect conductor.
        self.excess = complex((ground.permittivity or 1) - 1, ground.loss_with(zeta))
        self.eps = 1 + self.excess
        #: Whether it cancels a wave along its surface, as all does but a perfect conductor and air.
        self.cancels_grazing = bool(self.excess)

    def reflection(self, c: Array) -> tuple[Array, Array]:
        """Fresnel's coefficients, at real c >= 0 or in the first quadrant.

        The first is that of the vertical E, for a wave polarised in the plane of incidence. The second is that of the
        horizontal E, for a wave polarised across it.
        """
        if self.perfect:
            return np.ones_like(c), -np.ones_like(c)
        if not self.excess:
            return np.zeros_like(c), np.zeros_like(c)
        q = np.sqrt(self.excess + c * c)
        across = -self.excess / (c + q) ** 2  # (c - q) / (c + q)
        return self.excess * (c - 1 / (c + q)) / (self.eps * c + q), across

    def singularities(self) -> Array:
        """The c at which the coefficients have a branch point or a pole."""
        if not self.excess:
            return np.empty(0, complex)
        branch = 1j * cmath.sqrt(self.excess)
        return np.array([branch, -branch, -1 / cmath.sqrt(self.eps + 1)])
