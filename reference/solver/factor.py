"""The Wiener-Hopf factor P+ of P = kappa^2 I0(kappa a) K0(kappa a) + shift = P+(lam) P+(-lam).

`tip` needs it to reflect a wave, and `pattern` for the far field. For large lam, P tends to kappa / 2a, which is
factorised by inspection. The logarithm of what is left, 2 a P / kappa, is split by a Cauchy integral on G.
"""

from collections.abc import Sequence

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.bessel import scaled
from ..numerics.cauchy import Cauchy, cauchy_sum
from ..numerics.contour import even_path
from ..numerics.linear import Vector, times
from .wire import Wall, Wire


class Factor:
    """P+ of one wire, under the rule E.

    It is valid in the upper half-plane: on the diagonals up to abs(mu) = `reach`, and anywhere on the imaginary axis.
    The zeros of the surface waves would lie beside G, so they are divided out first and put back in closed form.
    """

    def __init__(self, wire: Wire, E: float, reach: Real) -> None:
        self.a, self._shift, self.reach = wire.a, wire.shift, reach
        self._surface = wire.surface
        #: mu - 1 at each surface wave.
        self._zeros = self._surface.offset if self._surface else []
        fade = max([2 / self.a, 4 * self.a * abs(self._shift), *(2 * abs(offset) for offset in self._zeros)])
        self.path = path = even_path(E, fade, 2.0, diagonal=reach, start=wire.interior.clearance)
        self._squares = [lam**2 for lam in path.lam]
        self._weight = [weight / (1j * mp.pi) for weight in path.weight]
        logarithms = [self._logarithm(kappa, *scaled(0, kappa * self.a)) for kappa in path.kappa]
        self._density = times(self._weight, logarithms)

    def _logarithm(self, kappa: Complex, i0: Complex, k0: Complex) -> Complex:
        """ln(2 a P / kappa), less the zeros, from the scaled I0a and K0a.

        In the fourth quadrant each principal branch is the continuous one.
        """
        z = kappa * self.a
        if not self._shift:
            return mp.log(2 * z * i0 * k0)
        zeros = mp.fsum(mp.log(1 - offset * (offset + 2) / kappa**2) for offset in self._zeros)
        return mp.log(2 * (z * i0 * k0 + self.a * self._shift / kappa)) - zeros

    def _from_exponent(self, mu: Complex, exponent: Complex) -> Complex:
        """P+ at mu, from the value there of the Cauchy integral of `_logarithm`."""
        value = mp.sqrt(-0.5j * (mu + 1) / self.a) * mp.exp(exponent)
        for offset in self._zeros:
            value *= 1 + offset / (mu + 1)
        return value

    def __call__(self, mu: Vector) -> list[Complex]:
        """P+ at each mu. For points near G, use `on` or `visible`."""
        sums = cauchy_sum([-(z**2) for z in mu], self._squares, self._density)
        return [self._from_exponent(z, z * total) for z, total in zip(mu, sums, strict=True)]

    def on(self, wall: Wall) -> list[Complex]:
        """P+ at the nodes of `wall`, its poles included.

        A pole that is a surface wave may lie beside G, and the logarithm there is a limit, since P is 0.
        """
        if not self._surface or not self._zeros:
            return self(wall.lam)
        squares = [offset * (offset + 2) for offset in self._zeros]  # kappa^2 at each zero.
        limits = []
        for offset, square, residue in zip(self._zeros, squares, self._surface.residue, strict=True):
            others = mp.fsum(mp.log(1 - other / square) for other in squares if other is not square)
            limits.append(mp.log(self.a * mp.sqrt(square) / ((1 + offset) * residue)) - others)
        return self(wall.path.lam) + self._beside_path([1 + offset for offset in self._zeros], limits)

    def visible(self, lam: Vector, kappa: Vector, bessel: Sequence[tuple[Complex, Complex]]) -> list[Complex]:
        """P+ at 0 <= lam < 1, the directions of the far field, or at any other point that G may be near.

        `kappa` holds kappa at each lam, and `bessel` the scaled I0a and K0a.
        """
        return self._beside_path(lam, [self._logarithm(k, *pair) for k, pair in zip(kappa, bessel, strict=True)])

    def _beside_path(self, lam: Vector, logarithms: Vector) -> list[Complex]:
        """P+ at points near G, given `_logarithm` at each.

        The poles of the Cauchy integral at +-lam pinch G, so the rule's error on them is taken out. It is measured on
        an integral that is known exactly, whose second term, of about the point's own size, ends its tail.
        """
        cauchy = Cauchy([-(z**2) for z in lam], self._squares)
        sizes = [4 ** max(0, mp.mag(z) // 2 - 1) if z else 1 for z in lam]
        distinct = sorted(set(sizes))
        tails = cauchy_sum([mp.mpc(size * size) for size in distinct], self._squares, self._weight)
        known = {size: tail + mp.mpc(0, 0.5) / size for size, tail in zip(distinct, tails, strict=True)}
        rows = zip(lam, sizes, logarithms, cauchy(self._density), cauchy(self._weight), strict=True)
        return [
            self._from_exponent(z, z * total + (0.5 + z * (known[size] - model)) * logarithm)
            for z, size, logarithm, total, model in rows
        ]
