"""The power in a far-field pattern, at a cost that hardly grows with the number of its lobes."""

from itertools import combinations

from ..numerics.arithmetic import Real, mp
from ..numerics.gauss import filon, gauss
from ..numerics.precision import radians
from .pattern import Hemisphere, Pattern

#: The cone 1 - cos(theta) < _CONE / kh takes a plain Gauss rule. Outside it, every direction lies below V.
_CONE = 40


def _cone(side: Hemisphere, width: Real, E: float) -> Real:
    t, weight = gauss(int(0.7 * side.h * width + 1.2 * side.girth + 0.5 * E))
    x = [width * (1 + node) / 2 for node in t]
    return width / 2 * mp.fdot(weight, [v * (2 - v) * abs(phi) ** 2 for v, phi in zip(x, side(x), strict=True)])


def _zone(side: Hemisphere, low: Real, high: Real, E: float) -> Real:
    """Filon's rule: polynomials stand for the slow factors, and their products with the lobes are exact."""
    count = int(0.68 * E + 2 * side.girth)
    t, weight = gauss(count)
    middle, half = (high + low) / 2, (high - low) / 2
    x = [middle - half * node for node in t]
    weight = [w * v * (2 - v) for w, v in zip(weight, x, strict=True)]
    terms = sorted(side.terms(x), key=lambda term: term.height)
    total = mp.fsum(mp.fdot(weight, [abs(value) ** 2 for value in term.amplitude]) for term in terms)
    for below, above in combinations(terms, 2):
        apart = radians(above.height - below.height)
        lobes = filon(count, apart * half) if apart * half > 1 else [mp.expj(apart * half * node) for node in t]
        products = [
            p * q.conjugate() * lobe for p, q, lobe in zip(below.amplitude, above.amplitude, lobes, strict=True)
        ]
        total += 2 * (mp.fdot(weight, products) * mp.expj(apart * (1 - middle))).real
    return half * total


def conductance(pattern: Pattern, E: float) -> Real:
    """Twice the radiated power for one volt, in units of 1/zeta."""
    zones = max(0, int(mp.floor(mp.log(pattern.upper.h / _CONE, 2))))
    edges, total = [mp.ldexp(1, -i) for i in range(zones + 1)], mp.zero
    for side, count in pattern.sides:
        outside = sum(_zone(side, edges[i + 1], edges[i], E) for i in range(zones))
        total += count * (_cone(side, edges[-1], E) + outside)
    return 2 * mp.pi * total
