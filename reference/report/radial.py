"""The two radial waves whose products are the integrands of the 1968 report's eqs. [10]-[13] and [18]-[21].

    U(X) = I0(kappa X) K0(kappa A) - K0(kappa X) I0(kappa A)        is 0 at A;
    W(X) is 1 at A, and is 0 at infinity (exterior) or at B (coax).

Order 0 means U or W, and order 1 means P = X U' or Q = -X W'. The Wronskian is U Q + W P = 1. Radii are multiplied by
k. Next to a wall the terms of a wave cancel, which guard digits make up for.

Both routes to a moment share this code, so the tests hold it to SymPy and to quadrature of the printed integrands.
"""

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.bessel import scaled
from ..numerics.precision import log_inverse, real
from ..problem.radii import Radii
from ..solver.annulus import Annulus

#: The scaled I and K of one order, from `scaled`.
Bessel = tuple[Complex, Complex]


class Radial:
    """The waves U, W, P and Q at one kappa, scaled so that none grows exponentially.

    A point is given by its distances `inside`, from A, and `outside`, from B, which never cancel.
    """

    def __init__(self, annulus: Annulus, kappa: Complex) -> None:
        self.annulus, self.kappa = annulus, kappa
        self._bessels: dict[tuple[int, Real], Bessel] = {}
        self._falls: dict[Real, Complex] = {}

    def _bessel(self, order: int, inside: Real) -> Bessel:
        """I and K of this order at X = A + `inside`, scaled, and kept for reuse."""
        if (order, inside) not in self._bessels:
            self._bessels[order, inside] = scaled(order, self.kappa * (self.annulus.a + inside))
        return self._bessels[order, inside]

    def forget(self) -> None:
        """Drop what was kept for points between the walls, so that a pass over many points takes little memory."""
        walls = (0, self.annulus.w)
        self._bessels = {(order, inside): pair for (order, inside), pair in self._bessels.items() if inside in walls}
        self._falls = {key: value for key, value in self._falls.items() if key == self.annulus.w}

    def fall(self, distance: Real) -> Complex:
        """exp(-kappa distance), for a distance times k. It is kept for reuse."""
        if distance not in self._falls:
            self._falls[distance] = mp.exp(-self.kappa * distance)
        return self._falls[distance]

    def inner(self, order: int, inside: Real) -> Complex:
        """U or P at X = A + `inside`, times exp(-kappa inside)."""
        i0a, k0a = self._bessel(0, mp.zero)
        i, k = self._bessel(order, inside)
        direct, image = i * k0a, k * i0a * self.fall(inside) ** 2
        return self.kappa * (self.annulus.a + inside) * (direct + image) if order else direct - image

    def returning(self, order: int, inside: Real, outside: Real) -> Complex:
        """The cable's W or Q, times U(B) exp(-kappa outside), at X = A + `inside` = B - `outside`."""
        i0b, k0b = self._bessel(0, self.annulus.w)
        i, k = self._bessel(order, inside)
        direct, image = i0b * k, k0b * i * self.fall(outside) ** 2
        return self.kappa * (self.annulus.a + inside) * (direct + image) if order else direct - image

    def outer(self, region: str, order: int, inside: Real, outside: Real) -> Complex:
        """W or Q of `region`, at X = A + `inside` = B - `outside`, times exp(kappa inside)."""
        if region == "coax":
            return self.returning(order, inside, outside) / self.inner(0, self.annulus.w)
        _, k = self._bessel(order, inside)
        _, k0a = self._bessel(0, mp.zero)
        wave = k / k0a
        return self.kappa * (self.annulus.a + inside) * wave if order else wave


class Product:
    """What the kernel, beta and mu integrate: U W, U Q or -P W, with U or P at the nearer radius."""

    def __init__(self, region: str, radii: Radii) -> None:
        self.region, self.orders = region, radii.orders
        self.annulus = Annulus(real(radii.A), real(radii.B - radii.A))
        #: The distances of the two radii from A.
        self.near, self.far = real(radii.near - radii.A), real(radii.far - radii.A)
        #: The distance between them.
        self.apart = real(radii.far - radii.near)
        #: The distance from the farther one to B.
        self.outside = real(radii.B - radii.far)

    def __call__(self, kappa: Complex) -> Complex:
        """The product at one kappa, unscaled."""
        waves = Radial(self.annulus, kappa)
        inner, outer = self.orders
        value = waves.inner(inner, self.near) * waves.outer(self.region, outer, self.far, self.outside)
        return (-value if inner else value) * waves.fall(self.apart)


def cancellation(radii: Radii) -> float:
    """What the waves lose to cancellation between the closest of `radii`, as a natural logarithm, with a margin."""
    return log_inverse(radii.finest / radii.B / 1000)
