"""The Wiener-Hopf factor P+ of P = kappa^2 I0(kappa a) K0(kappa a) = P+(lam) P+(-lam)."""

from .bessel import scaled
from .contour import even_path
from .interior import Interior
from .linear import Cauchy, Vector, cauchy_sum
from .precision import Complex, Real, mp


class Factor:
    """P+ in the upper half-plane: on the diagonals up to abs(mu) = `reach`, and anywhere on the axis."""

    def __init__(self, interior: Interior, E: float, reach: Real) -> None:
        self.a = interior.a
        self.path = path = even_path(E, 2 / self.a, 2.0, diagonal=reach, start=interior.clearance)
        self._squares = [lam**2 for lam in path.lam]
        self._weight = [weight / (1j * mp.pi) for weight in path.weight]
        self._density = [w * self._logarithm(kappa) for w, kappa in zip(self._weight, path.kappa, strict=True)]

    def _logarithm(self, kappa: Complex) -> Complex:
        """ln(2 a kappa I0 K0). In the fourth quadrant the principal branch is the continuous one."""
        z = kappa * self.a
        i0, k0 = scaled(0, z)
        return mp.log(2 * z * i0 * k0)

    def _from_exponent(self, mu: Complex, exponent: Complex) -> Complex:
        return mp.sqrt(-0.5j * (mu + 1) / self.a) * mp.exp(exponent)

    def __call__(self, mu: Vector) -> list[Complex]:
        sums = cauchy_sum([-(z**2) for z in mu], self._squares, self._density)
        return [self._from_exponent(z, z * total) for z, total in zip(mu, sums, strict=True)]

    def visible(self, lam: Vector, kappa: Vector) -> list[Complex]:
        """P+ at 0 <= lam < 1. The poles at +-lam pinch G, so the rule's error on them is taken out."""
        cauchy = Cauchy([-(z**2) for z in lam], self._squares)
        tail = mp.fdot(self._weight, [1 / (square + 1) for square in self._squares])
        return [
            self._from_exponent(z, z * total + (0.5 + z * (0.5j - model + tail)) * self._logarithm(k))
            for z, k, total, model in zip(lam, kappa, cauchy(self._density), cauchy(self._weight), strict=True)
        ]
