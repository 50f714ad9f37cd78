"""The Wiener-Hopf factor P+ of P = kappa^2 I0(kappa a) K0(kappa a) = P+(lam) P+(-lam)."""

import math

import numpy as np

from .arrays import Array
from .cauchy import cauchy, cauchy_sum
from .contour import even_path
from .interior import Interior


class Factor:
    """P+ in the upper half-plane: on the diagonals up to abs(mu) = `reach`, and anywhere on the axis."""

    def __init__(self, interior: Interior, E: float, reach: float) -> None:
        self.interior = interior
        self.path = path = even_path(E, 2 / interior.a, 2.0, diagonal=reach, start=interior.clearance)
        self._squares = path.lam**2
        self._density = path.weight * self._logarithm(path.lam, path.kappa) / (1j * math.pi)

    def _logarithm(self, lam: Array, kappa: Array) -> Array:
        """ln(2 a kappa I0 K0). In the fourth quadrant the principal branch is the continuous one."""
        i0, k0 = self.interior.bessel(lam, kappa)
        return np.log(2 * self.interior.a * kappa * i0 * k0)

    def _from_exponent(self, mu: Array, exponent: Array) -> Array:
        return np.sqrt((mu + 1) * (-0.5j / self.interior.a)) * np.exp(exponent)

    def __call__(self, mu: Array) -> Array:
        return self._from_exponent(mu, mu * cauchy_sum(-mu * mu, self._squares, self._density))

    def visible(self, lam: Array, kappa: Array) -> Array:
        """P+ at 0 <= lam < 1. The poles at +-lam pinch G, so the rule's error on them is taken out."""
        kernel = cauchy(-lam * lam, self._squares)
        model = (kernel - 1 / (self._squares + 1)) @ self.path.weight
        missed = 0.5 + 0.5j * lam - lam * model / (1j * math.pi)
        return self._from_exponent(lam, lam * (kernel @ self._density) + missed * self._logarithm(lam, kappa))
