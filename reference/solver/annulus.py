"""The annulus a < r < b of a cable or a frill, and the cylindrical waves across it.

`Annulus` holds the radii, times k. `Waves` holds the Bessel functions of kappa a and kappa b, from which the aperture's
spectra are built in `aperture` and `aperture_pattern`. They are scaled, so that none grows exponentially with kappa.
"""

from fractions import Fraction
from functools import cached_property

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.bessel import scaled
from ..numerics.precision import log_inverse, radians, real


class Annulus:
    """The radii a and b, times k, with the width w = b - a and L = ln(b/a).

    It is made from a and w, so that a thin aperture keeps every digit of its width.
    """

    def __init__(self, a: Real, w: Real) -> None:
        self.a, self.w = a, w
        self.b = a + w
        self.L = mp.log1p(w / a)

    @classmethod
    def of(cls, radius: Fraction, ratio: Fraction) -> "Annulus":
        """The annulus for a `radius` in wavelengths and b/a = `ratio`, at the working precision."""
        a = radians(radius)
        return cls(a, a * real(ratio - 1))


def thin_guard(ratio: Fraction) -> float:
    """The cancellation, as a natural logarithm, in a second difference across an aperture with b/a = `ratio`.

    It is the `guard` to give `precision.confirmed`, and is 0 from b/a = 2 on.
    """
    return 2 * log_inverse(ratio - 1)


class Waves:
    """The modified Bessel functions of kappa a and kappa b, at one kappa.

    `i0a` and `i0b` are I0(kappa r) exp(-kappa r) at the two radii. `k0a` and `k0b` are K0(kappa r) exp(kappa r).
    """

    def __init__(self, annulus: Annulus, kappa: Complex, at_a: tuple[Complex, Complex] | None = None) -> None:
        """`at_a` is the pair of scaled I0a and K0a, if the caller has them already."""
        self.annulus, self.kappa = annulus, kappa
        self.i0a, self.k0a = at_a or scaled(0, kappa * annulus.a)
        self.i0b, self.k0b = scaled(0, kappa * annulus.b)
        #: exp(-kappa w), or 0 where that is far below the precision.
        self._fall = mp.exp(-annulus.w * kappa) if annulus.w * kappa.real < 2 * mp.prec else mp.zero
        #: K0(kappa b) / K0(kappa a), unscaled.
        self.tau = self.k0b / self.k0a * self._fall

    @cached_property
    def cross(self) -> Complex:
        """The cross product D = I0b K0a - K0b I0a, times exp(-kappa w)."""
        return self.i0b * self.k0a - self.k0b * self.i0a * self._fall**2

    @property
    def coupling(self) -> Complex:
        """tau D, unscaled: the factor in M through which the space above the ground couples the cable's modes."""
        return self.k0b / self.k0a * self.cross
