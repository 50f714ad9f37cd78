"""Bessel functions of complex arrays, in forms that neither overflow nor lose their phase.

`scaled` gives the modified functions I and K with their exponentials taken out, for the integrands on the contours.
`polar` gives the modulus and phase of the Hankel function H0, from which the modes' roots are found. Both use SciPy for
small arguments, and asymptotic expansions for large ones.
"""

import math

import numpy as np
from scipy import special

from .arrays import Array

#: Beyond this Re z, Hankel's expansion is exact in doubles, and quicker than SciPy.
_FAR = 24.0
#: The number of terms that the expansion needs there.
_FAR_TERMS = 17
#: Beyond this abs(z) the expansion is used whatever Re z is, because SciPy gives up at abs(z) = 2^30.
_HUGE = 1e4
#: From here on the expansions of the modulus and phase of H0 reach double precision.
_LARGE = 22.0


def _hankel_terms(order: int, count: int) -> Array:
    """The first `count` coefficients a_k of Hankel's expansion, DLMF 10.17.1."""
    k = np.arange(1, count)
    return np.cumprod(np.concatenate(([1.0], (4 * order**2 - (2 * k - 1) ** 2) / (8 * k))))


#: For each order, the coefficients of 1/z^k in the expansions of I and of K.
_TERMS = [
    np.array([1 / math.pi * (-1) ** np.arange(_FAR_TERMS), np.ones(_FAR_TERMS)]) * _hankel_terms(order, _FAR_TERMS)
    for order in (0, 1)
]


def _scipy_scaled_i(order: int, z: Array) -> Array:
    """exp(-z) I_order(z) from SciPy, which itself scales by exp(-abs(Re z))."""
    return special.ive(order, z) * np.exp(np.abs(z.real) - z)


def _scaled_pair(order: int, z: Array, want_i: bool, want_k: bool) -> tuple[Array, Array]:
    """exp(-z) I_order(z) and exp(z) K_order(z). In place of one that is not wanted comes a meaningless array."""
    far = (z.real > _FAR) | (np.abs(z) > _HUGE)
    if not far.any():
        i = _scipy_scaled_i(order, z) if want_i else z
        k = special.kve(order, z) if want_k else z
        return i, k
    y = 1 / np.where(far, z, 1).ravel()
    near = ~far
    i, k = (_TERMS[order] @ powers(y, _FAR_TERMS) * np.sqrt(y * (math.pi / 2))).reshape(2, *z.shape)
    modest = z[near]
    if want_i:
        i[near] = _scipy_scaled_i(order, modest)
    if want_k:
        k[near] = special.kve(order, modest)
    return i, k


def powers(x: Array, count: int) -> Array:
    """A matrix whose row n is x^n, for n below `count`, which is at least 2. Each pass nearly doubles the rows."""
    rows = np.empty((count, len(x)), x.dtype)
    rows[0] = 1
    rows[1] = x
    done = 2
    while done < count:
        more = min(done - 1, count - done)
        np.multiply(rows[1 : more + 1], rows[done - 1], out=rows[done : done + more])
        done += more
    return rows


def scaled(order: int, z: Array) -> tuple[Array, Array]:
    """exp(-z) I_order(z) and exp(z) K_order(z), for order 0 or 1. A huge z must not be near the imaginary axis."""
    return _scaled_pair(order, z, want_i=True, want_k=True)


def scaled_i(order: int, z: Array) -> Array:
    """exp(-z) I_order(z) alone; see `scaled`."""
    return _scaled_pair(order, z, want_i=True, want_k=False)[0]


def scaled_k(order: int, z: Array) -> Array:
    """exp(z) K_order(z) alone; see `scaled`."""
    return _scaled_pair(order, z, want_i=False, want_k=True)[1]


def _polar_series(count: int) -> Array:
    """The asymptotic series of `polar`: row k holds the coefficients of 1/x^(2k + 2) in lag/x and in excess."""
    k = np.arange(1, count + 2)
    modulus = np.cumprod(-((2 * k - 1) ** 3) / (8 * k))  # DLMF 10.18.17
    slope = [1.0]
    for n in range(1, count + 2):
        slope.append(-float(modulus[:n] @ np.array(slope[::-1])))
    excess = np.array(slope[1:])
    return np.stack((excess / (1 - 2 * k), excess), axis=1)[:count]


_POLAR = _polar_series(16)


def polar(x: Array) -> tuple[Array, Array]:
    """The phase and modulus of the Hankel function H0(x) = M exp(i phi) at real x > 0, as (lag, excess).

    They are defined by phi = x - pi/4 + lag and dphi/dx = 2/(pi x M^2) = 1 + excess. Both are small for large x, where
    they keep their relative accuracy. A thin aperture needs that.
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
