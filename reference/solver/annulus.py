"""The annulus a < r < b, and the cylindrical waves across it. Lengths are multiplied by k."""

from fractions import Fraction
from functools import cached_property

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.bessel import scaled
from ..numerics.precision import log_inverse, radians, real


class Annulus:
    """The radii a and b, with w = b - a and L = ln(b/a)."""

    def __init__(self, a: Real, w: Real) -> None:
        self.a, self.w, self.b = a, w, a + w
        self.L = mp.log1p(w / a)

    @classmethod
    def of(cls, radius: Fraction, ratio: Fraction) -> "Annulus":
        """From the radius in wavelengths."""
        a = radians(radius)
        return cls(a, a * real(ratio - 1))


def thin_guard(ratio: Fraction) -> float:
    """The cancellation, as a natural logarithm, in a second difference across the gap."""
    return 2 * log_inverse(ratio - 1)


class Waves:
    """Modified Bessel functions of kappa a and kappa b, scaled by exp(-+ kappa r), at one kappa."""

    def __init__(self, gap: Annulus, kappa: Complex, at_a: tuple[Complex, Complex] | None = None) -> None:
        """`at_a` is I0a and K0a, if they are known."""
        self.gap, self.kappa = gap, kappa
        self.i0a, self.k0a = at_a or scaled(0, kappa * gap.a)
        self.i0b, self.k0b = scaled(0, kappa * gap.b)
        self._fall = mp.exp(-gap.w * kappa) if gap.w * kappa.real < 2 * mp.prec else mp.zero
        #: K0(kappa b) / K0(kappa a), unscaled.
        self.tau = self.k0b / self.k0a * self._fall

    @cached_property
    def cross(self) -> Complex:
        """D = I0b K0a - K0b I0a, times exp(-kappa w)."""
        return self.i0b * self.k0a - self.k0b * self.i0a * self._fall**2

    @property
    def coupling(self) -> Complex:
        """tau D, which is rho / (b kappa^2)."""
        return self.k0b / self.k0a * self.cross
