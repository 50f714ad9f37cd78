"""The power in a far-field pattern, at a cost that hardly grows with the number of its lobes."""

from .gauss import filon, gauss
from .pattern import Pattern
from .precision import Real, mp

#: The cone 1 - cos(theta) < _CONE / kh takes a plain Gauss rule. Outside it, every direction lies below V.
_CONE = 40


def _cone(pattern: Pattern, width: Real, E: float) -> Real:
    t, weight = gauss(int(0.7 * pattern.h * width + 1.2 * pattern.gap.b + 0.5 * E))
    x = [width * (1 + node) / 2 for node in t]
    return width / 2 * mp.fdot(weight, [v * (2 - v) * abs(phi) ** 2 for v, phi in zip(x, pattern(x), strict=True)])


def _band(pattern: Pattern, low: Real, high: Real, E: float) -> Real:
    """Filon's rule: polynomials stand for the slow factors, and their products with the lobes are exact."""
    count = int(0.68 * E + 2 * pattern.gap.b)
    t, weight = gauss(count)
    middle, half = (high + low) / 2, (high - low) / 2
    x = [middle - half * node for node in t]
    phase = mp.expj(pattern.h * (1 - middle))
    once, twice = filon(count, pattern.h * half), filon(count, 2 * pattern.h * half)
    values = []
    for v, (forward, backward, direct), first, second in zip(x, pattern.parts(x), once, twice, strict=True):
        steady = abs(forward) ** 2 + abs(backward) ** 2 + abs(direct) ** 2
        lobes = forward * backward.conjugate() * second * phase**2
        lobes += (forward * direct.conjugate() + direct * backward.conjugate()) * first * phase
        values.append(v * (2 - v) * (steady + 2 * lobes.real))
    return half * mp.fdot(weight, values)


def conductance(pattern: Pattern, E: float) -> Real:
    """Twice the radiated power for one volt, in units of 1/zeta."""
    bands = max(0, int(mp.floor(mp.log(pattern.h / _CONE, 2))))
    edges = [mp.ldexp(1, -i) for i in range(bands + 1)]
    total = _cone(pattern, edges[-1], E) + sum(_band(pattern, edges[i + 1], edges[i], E) for i in range(bands))
    return 2 * mp.pi * total
