"""Waves averaged over bands of the wall."""

import math
from fractions import Fraction

import numpy as np

from reference.problem import Band

from ..numerics.arrays import Array
from ..numerics.bessel import powers

_SERIES = np.array([2 / math.factorial(n + 2) for n in range(14)])


def _expm1(x: Array) -> Array:
    """exp(x) - 1, without the time that the phase of a dead wave would take."""
    return np.expm1(x, where=x.real > -40, out=np.full_like(x, -1))


def mean(lam: Array, width: Fraction) -> Array:
    """The mean of exp(i lam z) over 0 < z < width."""
    if not width:
        return np.ones_like(lam)
    x = 1j * math.tau * float(width) * lam
    return _expm1(x) / x


def mean_between(lam: Array, one: Band, other: Band) -> Array:
    """The mean of exp(i lam abs(z - z')) over two bands that are near each other, or the same."""
    if (apart := max(one.low - other.high, other.low - one.high)) >= 0:
        return np.exp(1j * math.tau * float(apart) * lam) * mean(lam, one.width) * mean(lam, other.width)
    if one == other:
        x = 1j * math.tau * float(one.width) * lam
        within, small = 2 * (_expm1(x) - x) / (x * x), np.abs(x) < 0.5
        within[small] = _SERIES @ powers(x[small], len(_SERIES))
        return within
    band, point = (one, other.low) if one.width else (other, one.low)
    below, above = point - band.low, band.high - point
    return float(below / band.width) * mean(lam, below) + float(above / band.width) * mean(lam, above)
