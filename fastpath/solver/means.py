"""The waves exp(i lam z), averaged in closed form over bands of the wall.

A uniform field over a band has such a mean as its spectrum, and a current that is read as a band's mean brings another.
`bands` and `counterweight` build their integrands from them. Widths and heights are in wavelengths, and lam is in units
of k.
"""

import math
from fractions import Fraction

import numpy as np

from reference.problem import Band

from ..numerics.arrays import Array
from ..numerics.bessel import powers

#: The power series of 2 (exp(x) - 1 - x) / x^2, which would cancel at small x.
_SERIES = np.array([2 / math.factorial(n + 2) for n in range(14)])


def _expm1(x: Array) -> Array:
    """exp(x) - 1. Where exp(x) is negligible it is not computed, since its huge phase would be slow to reduce."""
    return np.expm1(x, where=x.real > -40, out=np.full_like(x, -1))


def mean(lam: Array, width: Fraction, offset: Array | None = None) -> Array:
    """The mean of exp(i lam z) over 0 < z < width, for each lam. It is 1 for a width of 0.

    `offset` may hold lam - 1 for the first of `lam`. A band of nearly a wavelength has a null near lam = 1, and the
    mean then keeps its digits there.
    """
    if not width:
        return np.ones_like(lam)
    x = 1j * math.tau * float(width) * lam
    change = _expm1(x)
    if offset is not None and 2 * width > 1:
        near = np.flatnonzero(np.abs(offset) < 0.5)
        change[near] = np.expm1(1j * math.tau * (float(width) * offset[near] + float(width - 1)))
    return np.divide(change, x, where=x != 0, out=np.ones_like(x))


def mean_between(lam: Array, one: Band, other: Band) -> Array:
    """The mean of exp(i lam abs(z - z')), with z in one band and z' in the other.

    The bands must be near each other, since whole wavelengths are not dropped. They may be apart, or the same, or one
    may be a point inside the other.
    """
    apart = max(one.low - other.high, other.low - one.high)
    if apart >= 0:
        return np.exp(1j * math.tau * float(apart) * lam) * mean(lam, one.width) * mean(lam, other.width)
    if one == other:
        x = 1j * math.tau * float(one.width) * lam
        within = 2 * (_expm1(x) - x) / (x * x)
        small = np.abs(x) < 0.5
        within[small] = _SERIES @ powers(x[small], len(_SERIES))
        return within
    # One is a point, which cuts the other into two bands that touch it.
    band, point = (one, other.low) if one.width else (other, one.low)
    below, above = point - band.low, band.high - point
    return float(below / band.width) * mean(lam, below) + float(above / band.width) * mean(lam, above)
