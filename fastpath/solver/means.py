"""Waves averaged over bands of the wall."""

import math
from fractions import Fraction

import numpy as np

from reference.problem import Band

from ..numerics.arrays import Array

_SERIES = [2 / math.factorial(n + 2) for n in reversed(range(14))]


def mean(lam: Array, width: Fraction) -> Array:
    """The mean of exp(i lam z) over 0 < z < width."""
    if not width:
        return np.ones_like(lam)
    x = 1j * math.tau * float(width) * lam
    return np.expm1(x) / x


def mean_between(lam: Array, one: Band, other: Band) -> Array:
    """The mean of exp(i lam abs(z - z')) over two bands that are near each other, or the same."""
    if (apart := max(one.low - other.high, other.low - one.high)) >= 0:
        return np.exp(1j * math.tau * float(apart) * lam) * mean(lam, one.width) * mean(lam, other.width)
    if one == other:
        x = 1j * math.tau * float(one.width) * lam
        within, small = 2 * (np.expm1(x) - x) / (x * x), np.abs(x) < 0.5
        within[small] = np.vander(x[small], len(_SERIES)) @ _SERIES
        return within
    band, point = (one, other.low) if one.width else (other, one.low)
    below, above = point - band.low, band.high - point
    return float(below / band.width) * mean(lam, below) + float(above / band.width) * mean(lam, above)
