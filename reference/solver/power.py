"""The power in a far-field pattern, at a cost that hardly grows with the number of its lobes.

`Solution` takes the radiated power, the directivity and the efficiency from it. The integral is over
x = 1 - cos(theta), in which sin^2(theta) = x (2 - x). A cone around the axis holds few lobes, and takes Gauss's rule.
The rest is cut into zones that double in x, and each takes Filon's rule, which need not resolve the lobes.
"""

from collections.abc import Callable
from itertools import combinations

from ..numerics.arithmetic import Real, mp
from ..numerics.gauss import filon, gauss
from ..numerics.linear import Vector
from ..numerics.precision import radians
from .pattern import Pattern, Term

#: The cone 1 - cos(theta) < CONE / kh takes a plain Gauss rule. Outside it, every direction lies below V.
CONE = 40


def cone(phi_at: Callable[[Vector], Vector], h: Real, source_size: Real, width: Real, E: float) -> Real:
    """The integral of sin^2(theta) abs(Phi)^2 over 0 < x < `width`, by Gauss's rule.

    The first three arguments are as a `Hemisphere`, its `h` and its `source_size`.
    """
    t, weight = gauss(int(0.7 * h * width + 1.2 * source_size + 0.5 * E))
    x = [width * (1 + node) / 2 for node in t]
    return width / 2 * mp.fdot(weight, [v * (2 - v) * abs(phi) ** 2 for v, phi in zip(x, phi_at(x), strict=True)])


def zone(terms_at: Callable[[Vector], list[Term]], source_size: Real, low: Real, high: Real, E: float) -> Real:
    """The integral of sin^2(theta) abs(Phi)^2 over `low` < x < `high`, by Filon's rule.

    The lobes come from the interference of each pair of terms. Polynomials stand for the terms' slow amplitudes, and
    their products with the lobes are integrated exactly. `terms_at` and `source_size` are as in a `Hemisphere`.
    """
    count = int(0.68 * E + 2 * source_size)
    t, weight = gauss(count)
    middle, half = (high + low) / 2, (high - low) / 2
    x = [middle - half * node for node in t]
    weight = [w * v * (2 - v) for w, v in zip(weight, x, strict=True)]
    terms = sorted(terms_at(x), key=lambda term: term.height)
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
    """Twice the power that `pattern` radiates for a peak of one volt, in units of 1/zeta, to about exp(-E)."""
    zones = max(0, int(mp.floor(mp.log(pattern.upper.h / CONE, 2))))
    edges = [mp.ldexp(1, -i) for i in range(zones + 1)]  # x = 1, 1/2, 1/4, ...
    total = mp.zero
    for side, count in pattern.sides:
        outside = sum(zone(side.terms, side.source_size, edges[i + 1], edges[i], E) for i in range(zones))
        total += count * (cone(side, side.h, side.source_size, edges[-1], E) + outside)
    return 2 * mp.pi * total
