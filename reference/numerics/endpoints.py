"""A rule for 0 < x < 1 whose integrand is singular at the ends, and again at small distances from them.

It is the trapezoid rule in u = ln(x/(1 - x)), whose nodes crowd towards both ends. The integrals of eq. [32] use it, in
`report.ring` and `report.primitive`, and so do the checks in `crosscheck` that integrate along the wire.
"""

import math
from itertools import count

from .arithmetic import Real, mp

#: The half-width of the strip. A singularity straight above an end lies at pi/2, less what the tails take.
_STRIP = 1.3
#: The tails set in this far, in ln(x), beyond the nearest such singularity.
_CLEAR = 2.5


def graded(E: float, below: Real, above: Real, phase: Real) -> list[tuple[Real, Real, Real]]:
    """The nodes of the rule, at equal steps in u that grow exponentially in the two tails.

    The integrand may grow no faster than a logarithm at the ends. A singularity within exp(-E) of an end counts as the
    end itself.

    Args:
        E: The rule aims at an error of exp(-E).
        below: The least distance from 0 to another singularity.
        above: The least distance from 1 to another singularity.
        phase: The radians through which the integrand turns between 0 and 1.

    Returns:
        (x, 1 - x, weight) for each node, not in order of x. The second keeps its digits where x is near 1.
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
