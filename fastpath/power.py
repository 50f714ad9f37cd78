"""The power in a far-field pattern, at a cost that hardly grows with the number of its lobes."""

import math
from functools import lru_cache

import numpy as np
from scipy import special

from .arrays import Array
from .pattern import Pattern

#: The cone 1 - cos(theta) < _CONE / kh takes a plain Gauss rule. Outside it, every direction lies below V.
_CONE = 40.0


@lru_cache(maxsize=128)
def _gauss(count: int) -> tuple[Array, Array]:
    return special.roots_legendre(count)


def _cone(pattern: Pattern, other: Pattern, width: float, E: float) -> float:
    t, weight = _gauss(math.ceil(0.6 * pattern.h * width + 1.2 * pattern.gap.b + 0.6 * E))
    x = width * (1 + t) / 2
    field = pattern(x)
    product = field * (field if other is pattern else other(x)).conj()
    return float(width / 2 * weight @ (x * (2 - x) * product.real))


def _band(pattern: Pattern, low: float, high: float, E: float) -> float:
    """Filon's rule: polynomials stand for the slow factors, and their products with the lobes are exact."""
    count = math.ceil(0.75 * E + 2 * pattern.gap.b)
    t, weight = _gauss(count)
    middle, half, order = (high + low) / 2, (high - low) / 2, np.arange(count)
    x = middle + half * t
    legendre = np.polynomial.legendre.legvander(t, count - 1)

    def wave(times: int) -> Array:
        """What stands for exp(i times lam h) at the nodes."""
        rate = times * pattern.h
        moments = (2 * order + 1) * (-1j) ** order * special.spherical_jn(order, rate * half)
        return np.exp(1j * rate * (1 - middle)) * (legendre @ moments)

    forward, backward, direct = pattern.parts(-x)
    steady = abs(forward) ** 2 + abs(backward) ** 2 + abs(direct) ** 2
    lobes = forward * backward.conj() * wave(2) + (forward * direct.conj() + direct * backward.conj()) * wave(1)
    return float(half * weight @ (x * (2 - x) * (steady + 2 * lobes.real)))


def conductance(pattern: Pattern, E: float) -> float:
    """Twice the radiated power for one volt, in units of 1/zeta."""
    bands = max(0, math.floor(math.log2(pattern.h / _CONE)))
    total = _cone(pattern, pattern, 0.5**bands, E)
    return math.tau * (total + sum(_band(pattern, 0.5 ** (i + 1), 0.5**i, E) for i in range(bands)))


def mutual_conductance(pattern: Pattern, other: Pattern, E: float) -> float:
    """The real part of the reaction between two sources on a short antenna, in units of 1/zeta."""
    return math.tau * _cone(pattern, other, 1.0, E)
