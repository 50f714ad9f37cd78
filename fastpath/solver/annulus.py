"""The annulus a < r < b, and the cylindrical waves across it. Lengths are multiplied by k."""

import math
from fractions import Fraction
from functools import cached_property

import numpy as np

from ..numerics.arrays import Array
from ..numerics.bessel import scaled, scaled_i, scaled_k


class Annulus:
    """The radii a and b, with w = b - a and L = ln(b/a) free of cancellation."""

    def __init__(self, a: float, w: float) -> None:
        self.a, self.w, self.b = a, w, a + w
        self.L = math.log1p(w / a)
        #: Whether differences across the gap would lose more than a digit. They then come from power series,
        #: wherever abs(kappa) w < 1.
        self.thin = max(0.5, -math.log(a) / 5) > self.L

    @classmethod
    def of(cls, radius: Fraction, ratio: Fraction) -> "Annulus":
        """From the radius in wavelengths."""
        a = math.tau * float(radius)
        return cls(a, a * ((ratio.numerator - ratio.denominator) / ratio.denominator))


def _radial_series(first: int, orders: int = 11, terms: int = 360) -> Array:
    """T[k - 1, j] of u = y^first (1 + Sum T (z y)^(2k) (y/10)^j), which solves u'' = z^2 exp(2y) u."""
    j = np.arange(terms)
    exponential = np.cumprod(np.concatenate(([1.0], 20 / j[1:])))
    rows = [np.eye(1, terms)[0]]
    for k in range(1, orders):
        power = first + 2 * k + j
        rows.append(np.convolve(rows[-1], exponential)[:terms] / (power * (power - 1)))
    return np.array(rows[1:])


RADIAL_SERIES = np.stack((_radial_series(0), _radial_series(1)))


class Waves:
    """Modified Bessel functions of kappa a and kappa b, scaled by exp(-+ kappa r), and their differences."""

    def __init__(self, gap: Annulus, kappa: Array, k0a: Array | None = None, with_i: bool = False) -> None:
        """`k0a` is given if it is known. `with_i` says that I0 will be wanted, so that it comes in the same pass."""
        self.gap, self.kappa = gap, kappa
        if with_i:
            i0, k0 = scaled(0, np.concatenate((kappa * gap.a, kappa * gap.b)))
            (self.i0a, self.i0b), (self.k0a, self.k0b) = i0.reshape(2, -1), k0.reshape(2, -1)
        else:
            self.k0a, self.k0b = scaled_k(0, kappa * gap.a) if k0a is None else k0a, scaled_k(0, kappa * gap.b)
        self._fall = np.exp(-gap.w * kappa)
        #: K0(kappa b) / K0(kappa a), unscaled.
        self.tau = self.k0b / self.k0a * self._fall

    @cached_property
    def i0a(self) -> Array:
        return scaled_i(0, self.kappa * self.gap.a)

    @cached_property
    def i0b(self) -> Array:
        return scaled_i(0, self.kappa * self.gap.b)

    @cached_property
    def _series(self) -> tuple[Array, Array, Array]:
        """Where the series apply, and there C - 1 and D/L - 1. In ln(r/a), C starts as 1 and D as ln(r/a)."""
        gap = self.gap
        close = np.flatnonzero(np.abs(self.kappa) * gap.w < 1)
        terms = int(20 + 36 * gap.L)  # Order k needs those of exp(2 k L).
        coefficients = RADIAL_SERIES[:, :, :terms] @ (gap.L / 10) ** np.arange(terms)
        powers = np.empty((RADIAL_SERIES.shape[1], len(close)), complex)
        powers[:] = (self.kappa[close] * (gap.a * gap.L)) ** 2
        even, odd = coefficients @ np.multiply.accumulate(powers)
        return close, even, odd

    @cached_property
    def drop(self) -> Array:
        """1 - tau."""
        drop = 1 - self.tau
        if self.gap.thin:
            close, even, odd = self._series
            z = self.kappa[close] * self.gap.a
            drop[close] = z * scaled_k(1, z) / self.k0a[close] * self.gap.L * (1 + odd) - even
        return drop

    @cached_property
    def cross(self) -> Array:
        """D = I0b K0a - K0b I0a, times exp(-kappa w)."""
        cross = self.i0b * self.k0a - self.k0b * self.i0a * self._fall**2
        if self.gap.thin:
            close, _, odd = self._series
            cross[close] = self.gap.L * (1 + odd) * self._fall[close]
        return cross

    @cached_property
    def coupling(self) -> Array:
        """tau D, which is rho / (b kappa^2)."""
        return self.k0b / self.k0a * self.cross

    @cached_property
    def coupling_excess(self) -> Array:
        """tau D / L - 1."""
        excess = self.coupling / self.gap.L - 1
        if self.gap.thin:
            close, _, odd = self._series
            excess[close] = odd - self.drop[close] * (1 + odd)
        return excess

    @cached_property
    def cross_excess(self) -> Array:
        """tau (D / L - 1), which is of the order of (kappa b)^2 for any ratio."""
        excess = self.coupling / self.gap.L - self.tau
        close, _, odd = self._series
        excess[close] = self.tau[close] * odd
        return excess
