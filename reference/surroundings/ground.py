"""A flat half-space, and how it reflects a plane wave whose direction has the cosine c from the zenith."""

import cmath
from fractions import Fraction

from ..numerics.arithmetic import Complex, mp
from ..numerics.precision import real
from ..problem import Ground


class HalfSpace:
    """The material of a `Ground` in wavelengths. `zeta` is the impedance of free space, in ohms."""

    def __init__(self, ground: Ground, zeta: Fraction) -> None:
        #: Of the dipole's middle, in wavelengths.
        self.height = ground.height
        self.perfect = ground.permittivity is None
        self._parts = (ground.permittivity or 1) - 1, ground.loss_with(zeta)
        #: Whether it cancels a wave along its surface, as all does but a perfect conductor and air.
        self.cancels_grazing = any(self._parts)

    @property
    def excess(self) -> Complex:
        """eps - 1 at the working precision, for exp(-i w t). It is 0 for a perfect conductor."""
        return mp.mpc(*map(real, self._parts))

    def reflection(self, c: Complex) -> tuple[Complex, Complex]:
        """Fresnel's coefficients, at a real c >= 0 or in the first quadrant.

        The first is that of the vertical E, for a wave polarised in the plane of incidence. The second is that of the
        horizontal E, for a wave polarised across it.
        """
        if self.perfect:
            return mp.one, -mp.one
        excess = self.excess
        if not excess:
            return mp.zero, mp.zero
        eps, q = 1 + excess, mp.sqrt(excess + c * c)
        return (eps * c - q) / (eps * c + q), (c - q) / (c + q)

    def singularities(self) -> list[complex]:
        """The c at which the coefficients have a branch point or a pole, in doubles."""
        if not self.cancels_grazing:
            return []
        excess = complex(*self._parts)
        branch = 1j * cmath.sqrt(excess)
        return [branch, -branch, -1 / cmath.sqrt(excess + 2)]
