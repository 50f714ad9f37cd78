"""The annulus a < r < b between the cable's conductors, and the cylindrical waves across it.

`Waves` holds the combinations of Bessel functions, such as tau and D, from which the integrands of the aperture are
made. Across a thin annulus they are differences of nearly equal numbers, and come from power series instead. Lengths
are multiplied by k, and here w is the width b - a.
"""

import math
from fractions import Fraction
from functools import cached_property

import numpy as np

from ..numerics.arrays import Array
from ..numerics.bessel import scaled, scaled_i, scaled_k


class Annulus:
    """The radii a and b in radians, with the width w = b - a and L = ln(b/a) free of cancellation."""

    def __init__(self, a: float, w: float) -> None:
        self.a, self.w, self.b = a, w, a + w
        self.L = math.log1p(w / a)
        #: Whether differences across the annulus would lose more than a digit. They then come from power series,
        #: wherever abs(kappa) w < 1.
        self.thin = max(0.5, -math.log(a) / 5) > self.L

    @classmethod
    def of(cls, radius: Fraction, ratio: Fraction) -> "Annulus":
        """The annulus with this inner radius, in wavelengths, and this ratio b/a."""
        a = math.tau * float(radius)
        return cls(a, a * ((ratio.numerator - ratio.denominator) / ratio.denominator))


def _radial_series(first: int, orders: int = 11, terms: int = 360) -> Array:
    """The coefficients of a cylindrical wave of order 0, as a power series in y = ln(r/r0), for z = kappa r0.

    The wave solves u'' = z^2 exp(2y) u, and starts as y^first, with `first` 0 or 1. The table holds T[k - 1, j] of
    u = y^first (1 + Sum T (z y)^(2k) (y/10)^j).
    """
    j = np.arange(terms)
    exponential = np.cumprod(np.concatenate(([1.0], 20 / j[1:])))
    rows = [np.eye(1, terms)[0]]
    for k in range(1, orders):
        power = first + 2 * k + j
        rows.append(np.convolve(rows[-1], exponential)[:terms] / (power * (power - 1)))
    return np.array(rows[1:])


#: The tables for the wave that starts as 1, and for the wave that starts as y.
RADIAL_SERIES = np.stack((_radial_series(0), _radial_series(1)))


class Waves:
    """Modified Bessel functions of kappa a and kappa b at many kappa, and the combinations that the integrands need.

    `i0a`, `i0b`, `k0a` and `k0b` are scaled: I0 by exp(-kappa r), and K0 by exp(kappa r).

    Args:
        annulus: The radii.
        kappa: The radial decay rates sqrt(lam^2 - 1), in units of k.
        k0a: The scaled K0(kappa a), if the caller has it already.
        with_i: Whether I0 will be wanted, so that it can be computed in the same pass as K0.
    """

    def __init__(self, annulus: Annulus, kappa: Array, k0a: Array | None = None, with_i: bool = False) -> None:
        self.annulus, self.kappa = annulus, kappa
        if with_i:
            i0, k0 = scaled(0, np.concatenate((kappa * annulus.a, kappa * annulus.b)))
            (self.i0a, self.i0b), (self.k0a, self.k0b) = i0.reshape(2, -1), k0.reshape(2, -1)
        else:
            self.k0a = scaled_k(0, kappa * annulus.a) if k0a is None else k0a
            self.k0b = scaled_k(0, kappa * annulus.b)
        self._fall = np.exp(-annulus.w * kappa)
        #: K0(kappa b) / K0(kappa a), unscaled.
        self.tau = self.k0b / self.k0a * self._fall

    @cached_property
    def i0a(self) -> Array:
        """exp(-kappa a) I0(kappa a)."""
        return scaled_i(0, self.kappa * self.annulus.a)

    @cached_property
    def i0b(self) -> Array:
        """exp(-kappa b) I0(kappa b)."""
        return scaled_i(0, self.kappa * self.annulus.b)

    @cached_property
    def _series(self) -> tuple[Array, Array, Array]:
        """The indices of the kappa at which the power series apply, and there C - 1 and D/L - 1.

        C and D are the waves that leave r = a as 1 and as ln(r/a), taken at r = b.
        """
        annulus = self.annulus
        close = np.flatnonzero(np.abs(self.kappa) * annulus.w < 1)
        terms = int(20 + 36 * annulus.L)  # Order k needs those of exp(2 k L).
        coefficients = RADIAL_SERIES[:, :, :terms] @ (annulus.L / 10) ** np.arange(terms)
        powers = np.empty((RADIAL_SERIES.shape[1], len(close)), complex)
        powers[:] = (self.kappa[close] * (annulus.a * annulus.L)) ** 2
        even, odd = coefficients @ np.multiply.accumulate(powers)
        return close, even, odd

    @cached_property
    def drop(self) -> Array:
        """1 - tau: the share of an outgoing wave K0(kappa r) that is lost between a and b."""
        drop = 1 - self.tau
        if self.annulus.thin:
            close, even, odd = self._series
            z = self.kappa[close] * self.annulus.a
            drop[close] = z * scaled_k(1, z) / self.k0a[close] * self.annulus.L * (1 + odd) - even
        return drop

    @cached_property
    def cross(self) -> Array:
        """D = I0b K0a - K0b I0a, times exp(-kappa w)."""
        cross = self.i0b * self.k0a - self.k0b * self.i0a * self._fall**2
        if self.annulus.thin:
            close, _, odd = self._series
            cross[close] = self.annulus.L * (1 + odd) * self._fall[close]
        return cross

    @cached_property
    def coupling(self) -> Array:
        """tau D, unscaled. Times b kappa^2 it is rho, the weight in the integrals M_nm between the cable's modes."""
        return self.k0b / self.k0a * self.cross

    @cached_property
    def coupling_excess(self) -> Array:
        """tau D / L - 1."""
        excess = self.coupling / self.annulus.L - 1
        if self.annulus.thin:
            close, _, odd = self._series
            excess[close] = odd - self.drop[close] * (1 + odd)
        return excess

    @cached_property
    def cross_excess(self) -> Array:
        """tau (D / L - 1), which is of the order of (kappa b)^2 for any ratio."""
        excess = self.coupling / self.annulus.L - self.tau
        close, _, odd = self._series
        excess[close] = self.tau[close] * odd
        return excess
