"""Bessel functions in the forms that neither overflow nor lose their phase."""

import math

import numpy as np
from scipy import special

from .arrays import Array

#: From this Re z on, Hankel's expansion with so many terms is exact in doubles, and quicker than SciPy, ...
_FAR, _FAR_TERMS = 24.0, 17
#: ... which gives up at abs(z) = 2^30.
_HUGE = 1e4
#: From here on the expansions of the modulus and phase of H0 reach double precision.
_LARGE = 22.0


def _hankel_terms(order: int, count: int) -> Array:
    """The a_k of DLMF 10.17.1."""
    k = np.arange(1, count)
    return np.cumprod(np.concatenate(([1.0], (4 * order**2 - (2 * k - 1) ** 2) / (8 * k))))


#: For each order, the coefficients of 1/z^k in the expansions of I and of K.
_TERMS = [
    np.array([1 / math.pi * (-1) ** np.arange(_FAR_TERMS), np.ones(_FAR_TERMS)]) * _hankel_terms(order, _FAR_TERMS)
    for order in (0, 1)
]


def _near_i(order: int, z: Array) -> Array:
    return special.ive(order, z) * np.exp(np.abs(z.real) - z)


def _both(order: int, z: Array, want_i: bool, want_k: bool) -> tuple[Array, Array]:
    """The scaled I and K. One that is not wanted is left unfinished."""
    far = (z.real > _FAR) | (np.abs(z) > _HUGE)
    if not far.any():
        return _near_i(order, z) if want_i else z, special.kve(order, z) if want_k else z
    y, near = 1 / np.where(far, z, 1).ravel(), ~far
    i, k = (_TERMS[order] @ powers(y, _FAR_TERMS) * np.sqrt(y * (math.pi / 2))).reshape(2, *z.shape)
    modest = z[near]
    if want_i:
        i[near] = _near_i(order, modest)
    if want_k:
        k[near] = special.kve(order, modest)
    return i, k


def powers(x: Array, count: int) -> Array:
    """The rows x^0 to x^(count - 1), by doubling."""
    rows = np.empty((count, len(x)), x.dtype)
    rows[0], rows[1], done = 1, x, 2
    while done < count:
        more = min(done - 1, count - done)
        np.multiply(rows[1 : more + 1], rows[done - 1], out=rows[done : done + more])
        done += more
    return rows


def scaled(order: int, z: Array) -> tuple[Array, Array]:
    """exp(-z) I_order(z) and exp(z) K_order(z), for order 0 or 1. A huge z must not be near the imaginary axis."""
    return _both(order, z, True, True)


def scaled_i(order: int, z: Array) -> Array:
    return _both(order, z, True, False)[0]


def scaled_k(order: int, z: Array) -> Array:
    return _both(order, z, False, True)[1]


def _polar_series(count: int) -> Array:
    """Coefficients, in powers of 1/x^2 from the first, of x times `lag` and of `excess` in `polar`."""
    k = np.arange(1, count + 2)
    modulus = np.cumprod(-((2 * k - 1) ** 3) / (8 * k))  # DLMF 10.18.17
    slope = [1.0]
    for n in range(1, count + 2):
        slope.append(-float(modulus[:n] @ np.array(slope[::-1])))
    excess = np.array(slope[1:])
    return np.stack((excess / (1 - 2 * k), excess), axis=1)[:count]


_POLAR = _polar_series(16)


def polar(x: Array) -> tuple[Array, Array]:
    """(lag, excess) of H0(x) = M exp(i phi): phi = x - pi/4 + lag, and dphi/dx = 2/(pi x M^2) = 1 + excess.

    Both are small for large x, where they keep their relative accuracy. A thin gap needs that.
    """
    far = np.maximum(x, _LARGE)
    powers = np.empty((len(_POLAR), len(x)))
    powers[:] = 1 / (far * far)
    lag, excess = _POLAR.T @ np.multiply.accumulate(powers)
    lag *= far
    near = x < _LARGE
    if near.any():
        y = x[near]
        h = special.hankel1e(0, y) * _EIGHTH_TURN
        lag[near] = np.arctan2(h.imag, h.real)
        excess[near] = 2 / math.pi / (y * (h.real**2 + h.imag**2)) - 1
    return lag, excess


_EIGHTH_TURN = complex(math.sqrt(0.5), math.sqrt(0.5))
