"""The power in a far-field pattern, at a cost that hardly grows with the number of its lobes.

The power is the integral of sin(theta)^2 abs(Phi)^2 over x = 1 - cos(theta). A cone around the axis takes Gauss's rule.
On a long antenna the rest is cut into zones, each twice as wide as the last, which take Filon's rule. The result gives
the directivity, the efficiency, and a G that is too small to be read from Y.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

import numpy as np
from scipy import special

from ..numerics.arrays import Array
from .pattern import Pattern, Term

#: The cone 1 - cos(theta) < CONE / kh takes a plain Gauss rule. Outside it, every direction lies below V.
CONE = 40.0


@lru_cache(maxsize=128)
def _gauss(count: int) -> tuple[Array, Array]:
    """The nodes and weights of the Gauss-Legendre rule on -1 to 1."""
    return special.roots_legendre(count)


def cone(h: float, source_size: float, width: float, E: float) -> tuple[Array, Array]:
    """A Gauss rule for 0 < x < `width`: its nodes, and weights that include sin(theta)^2.

    The sources lie within `h` radians of one height, and `source_size` is that of a `Hemisphere`.
    """
    panels = math.ceil(h * width / (2 * CONE))
    step = width / panels
    t, weight = _gauss(math.ceil(0.6 * h * step + 1.2 * source_size + 0.6 * E))
    x = (step * (np.arange(panels)[:, None] + (1 + t) / 2)).ravel()
    return x, np.tile(step / 2 * weight, panels) * x * (2 - x)


def zone(terms_at: Callable[[Array], list[Term]], source_size: float, low: float, high: float, E: float) -> float:
    """The integral of sin(theta)^2 abs(Phi)^2 over `low` < x < `high`, by Filon's rule.

    Polynomials stand for the slowly varying amplitudes, and their products with the lobes are integrated exactly.
    `terms_at` and `source_size` are as the `terms` and the `source_size` of a `Hemisphere`.
    """
    count = math.ceil(0.75 * E + 2 * source_size)
    t, weight = _gauss(count)
    middle = (high + low) / 2
    half = (high - low) / 2
    order = np.arange(count)
    x = middle + half * t
    legendre = np.polynomial.legendre.legvander(t, count - 1)
    terms = sorted(terms_at(-x), key=lambda term: term.height)
    total = sum(abs(term.amplitude) ** 2 for term in terms)
    for below, above in combinations(terms, 2):
        apart = above.height - below.height
        moments = (2 * order + 1) * (-1j) ** order * special.spherical_jn(order, math.tau * float(apart) * half)
        turns = apart - apart * Fraction(middle)
        lobes = np.exp(1j * math.tau * float(turns % 1)) * (legendre @ moments)
        total += 2 * (below.amplitude * above.amplitude.conj() * lobes).real
    return float(half * weight @ (x * (2 - x) * total))


def conductance(pattern: Pattern, E: float) -> float:
    """The radiation conductance under the rule E: twice the radiated power for one volt, in units of 1/zeta."""
    zones = max(0, math.floor(math.log2(pattern.upper.h / CONE)))
    x, weight = cone(pattern.upper.h, pattern.upper.source_size, 0.5**zones, E)
    total = 0.0
    for sign, count in pattern.sides:
        side = pattern.side(sign)
        outside = sum(zone(side.terms, side.source_size, 0.5 ** (i + 1), 0.5**i, E) for i in range(zones))
        total += count * (float(weight @ abs(pattern(x, sign)) ** 2) + outside)
    return math.tau * total


def mutual_conductances(rows: Sequence[Pattern], columns: Sequence[Pattern], E: float) -> Array:
    """The real part that radiation gives to the admittance between two sources, in units of 1/zeta.

    The matrix has an entry for each pattern of `rows` with each pattern of `columns`.
    """
    x, weight = cone(columns[0].upper.h, columns[0].upper.source_size, 1.0, E)
    total = np.zeros((len(rows), len(columns)))
    for sign in (1,) if columns[0].grounded else (1, -1):
        left, right = (np.array([pattern(x, sign) for pattern in patterns]) for patterns in (rows, columns))
        total += ((left * weight) @ right.conj().T).real
    return math.tau * total
