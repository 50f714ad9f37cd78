"""The Wiener-Hopf factor P+ of P = kappa^2 I0(kappa a) K0(kappa a) + shift = P+(lam) P+(-lam).

P+ has no zero or singularity in the upper half-plane. It is the exponential of a Cauchy integral of ln P on the contour
G. `Tip` needs it on the contour V, and the far field needs it in real directions. `shift` is what the wire's impedance
adds, and is 0 for a perfect conductor.
"""

import math

import numpy as np

from ..numerics.arrays import Array
from ..numerics.cauchy import cauchy, cauchy_sum
from ..numerics.contour import even_path
from .wire import Wall, Wire


class Factor:
    """P+ in the upper half-plane: on the diagonals up to abs(mu) = `reach`, and anywhere on the axis.

    The zeros of the surface waves would lie beside G, so they are divided out of P first, and their factors are put
    back into P+ in closed form.
    """

    def __init__(self, wire: Wire, E: float, reach: float) -> None:
        self.wire, self.reach = wire, reach
        self._zeros: list[complex] = wire.surface.offset.tolist() if wire.surface else []
        fade = max([2 / wire.a, 4 * wire.a * abs(wire.shift), *(2 * abs(offset) for offset in self._zeros)])
        self.path = path = even_path(E, fade, 2.0, diagonal=reach, start=wire.interior.clearance)
        self._squares = path.lam**2
        self._density = path.weight * self._logarithm(path.lam, path.kappa) / (1j * math.pi)

    def _logarithm(self, lam: Array, kappa: Array) -> Array:
        """ln(2 a P / kappa), less the zeros. In the fourth quadrant each principal branch is the continuous one."""
        i0, k0 = self.wire.interior.bessel(lam, kappa)
        total = np.log(2 * self.wire.a * (kappa * i0 * k0 + self.wire.shift / kappa))
        for offset in self._zeros:
            total -= np.log(1 - offset * (offset + 2) / kappa**2)
        return total

    def _from_exponent(self, mu: Array, exponent: Array) -> Array:
        """P+(mu), given the Cauchy integral of `_logarithm` at mu. It restores the factors that were divided out."""
        value = np.sqrt((mu + 1) * (-0.5j / self.wire.a)) * np.exp(exponent)
        for offset in self._zeros:
            value *= 1 + offset / (mu + 1)
        return value

    def __call__(self, mu: Array) -> Array:
        """P+ at points `mu` that are well clear of G."""
        return self._from_exponent(mu, mu * cauchy_sum(-mu * mu, self._squares, self._density))

    def on(self, wall: Wall) -> Array:
        """P+ at the nodes of `wall`. A surface wave may lie beside G, and the logarithm there is a limit."""
        surface = self.wire.surface
        if not surface:
            return self(wall.lam)
        mu = 1 + surface.offset
        squares = surface.offset * (surface.offset + 2)
        others = np.log(1 - squares / squares[:, None] + np.eye(len(mu))).sum(axis=1)
        limit = np.log(self.wire.a * np.sqrt(squares) / (mu * surface.residue)) - others
        return np.concatenate((self(wall.path.lam), self._beside_path(mu, limit)))

    def visible(self, lam: Array, kappa: Array) -> Array:
        """P+ at 0 <= lam < 1, where lam is the cosine of a real direction, or at any other point that G may be near."""
        return self._beside_path(lam, self._logarithm(lam, kappa))

    def _beside_path(self, lam: Array, logarithm: Array) -> Array:
        """P+ at points near G, given `_logarithm` at those points.

        The Cauchy kernel's poles at +-lam pinch G. The rule's error on them is measured on an integral that is known
        exactly, and is taken out. That integral has a second term, of the point's own size, which ends its tail.
        """
        kernel = cauchy(-lam * lam, self._squares)
        size = np.maximum(np.abs(lam), 1)
        tails = cauchy(size * size, self._squares) if size.max(initial=1) > 1 else 1 / (self._squares + 1)
        model = (kernel - tails) @ self.path.weight
        missed = 0.5 + 0.5j * lam / size - lam * model / (1j * math.pi)
        return self._from_exponent(lam, lam * (kernel @ self._density) + missed * logarithm)
