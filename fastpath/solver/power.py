"""The power in a far-field pattern, at a cost that hardly grows with the number of its lobes."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

import numpy as np
from scipy import special

from ..numerics.arrays import Array
from .pattern import Hemisphere, Pattern

#: The cone 1 - cos(theta) < _CONE / kh takes a plain Gauss rule. Outside it, every direction lies below V.
_CONE = 40.0


@lru_cache(maxsize=128)
def _gauss(count: int) -> tuple[Array, Array]:
    return special.roots_legendre(count)


def _cone(side: Hemisphere, width: float, E: float) -> tuple[Array, Array]:
    """Nodes x up to `width`, and weights that include sin(theta)^2."""
    panels = math.ceil(side.h * width / (2 * _CONE))
    step = width / panels
    t, weight = _gauss(math.ceil(0.6 * side.h * step + 1.2 * side.girth + 0.6 * E))
    x = (step * (np.arange(panels)[:, None] + (1 + t) / 2)).ravel()
    return x, np.tile(step / 2 * weight, panels) * x * (2 - x)


def _zone(side: Hemisphere, low: float, high: float, E: float) -> float:
    """Filon's rule: polynomials stand for the slow factors, and their products with the lobes are exact."""
    count = math.ceil(0.75 * E + 2 * side.girth)
    t, weight = _gauss(count)
    middle, half, order = (high + low) / 2, (high - low) / 2, np.arange(count)
    x = middle + half * t
    legendre = np.polynomial.legendre.legvander(t, count - 1)
    terms = sorted(side.terms(-x), key=lambda term: term.height)
    total = sum(abs(term.amplitude) ** 2 for term in terms)
    for below, above in combinations(terms, 2):
        apart = above.height - below.height
        moments = (2 * order + 1) * (-1j) ** order * special.spherical_jn(order, math.tau * float(apart) * half)
        turns = apart - apart * Fraction(middle)
        lobes = np.exp(1j * math.tau * float(turns % 1)) * (legendre @ moments)
        total += 2 * (below.amplitude * above.amplitude.conj() * lobes).real
    return float(half * weight @ (x * (2 - x) * total))


def conductance(pattern: Pattern, E: float) -> float:
    """Twice the radiated power for one volt, in units of 1/zeta."""
    zones = max(0, math.floor(math.log2(pattern.upper.h / _CONE)))
    x, weight = _cone(pattern.upper, 0.5**zones, E)
    total = 0.0
    for sign, count in pattern.sides:
        outside = sum(_zone(pattern.side(sign), 0.5 ** (i + 1), 0.5**i, E) for i in range(zones))
        total += count * (float(weight @ abs(pattern(x, sign)) ** 2) + outside)
    return math.tau * total


def mutual_conductances(rows: Sequence[Pattern], columns: Sequence[Pattern], E: float) -> Array:
    """What radiation adds to the real parts of the admittances between sources, in units of 1/zeta."""
    x, weight = _cone(columns[0].upper, 1.0, E)
    total = np.zeros((len(rows), len(columns)))
    for sign in (1,) if columns[0].grounded else (1, -1):
        left, right = (np.array([pattern(x, sign) for pattern in patterns]) for patterns in (rows, columns))
        total += ((left * weight) @ right.conj().T).real
    return math.tau * total
