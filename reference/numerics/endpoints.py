"""A rule for 0 < x < 1 whose integrand is singular at the ends, and again at small distances from them."""

import math
from itertools import count

from .arithmetic import Real, mp

#: The half-width of the strip. A singularity straight above an end lies at pi/2, less what the tails take.
_STRIP = 1.3
#: The tails set in this far, in ln(x), beyond the nearest such singularity.
_CLEAR = 2.5


def graded(E: float, below: Real, above: Real, phase: Real) -> list[tuple[Real, Real, Real]]:
    """(x, 1 - x, weight) at equal steps in u = ln(x/(1 - x)), which grow exponentially in the two tails.

    Other singularities are at least `below` from 0 and `above` from 1; those within exp(-E) count as the end
    itself. The integrand turns through `phase` radians, and grows no faster than a logarithm at the ends.
    """
    step = mp.mpf(math.tau * _STRIP / (E + 0.4 * float(phase)))
    low, high = (mp.mpf(_CLEAR + min(E, max(0.0, float(-mp.log(distance))))) for distance in (below, above))
    nodes = []
    for sign, clear in ((-1, low), (1, high)):
        for k in count():
            t = sign * (k + 0.5) * step
            left, right = mp.exp(-t - low), mp.exp(t - high)
            u = t + right - left
            if abs(u) > E + clear:
                break
            odds = mp.exp(u)
            rest = 1 / (1 + odds)
            nodes.append((odds * rest, rest, step * (1 + left + right) * odds * rest**2))
    return nodes
