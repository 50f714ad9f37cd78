"""A quadrature rule for 0 < x < 1 whose integrand is singular at the ends, and again at small distances from them.

It is a trapezoid rule whose nodes crowd towards both ends. It serves the integrals around a ring in `report.ring`, and
that of the wire's loss in `solver.wire_loss`.
"""

import math

import numpy as np
from scipy.special import expit

from .arrays import Array

#: The half-width of the strip of analyticity. A singularity straight above an end lies at pi/2, less what the tails
#: take.
_STRIP = 1.25
#: The tails set in this far, in ln(x), beyond the nearest such singularity.
_CLEAR = 2.0


def graded(E: float, below: float, above: float, phase: float) -> tuple[Array, Array, Array]:
    """A rule with equal steps in ln(x/(1 - x)), which grow exponentially in the two tails.

    Args:
        E: The rule aims at an error of exp(-E).
        below: The least distance from 0 to another singularity.
        above: The least distance from 1 to another singularity.
        phase: How many radians the integrand turns through between 0 and 1.

    Returns:
        The nodes x; 1 - x, which keeps its digits near 1; and the weights.
    """
    step = math.tau * _STRIP / (E + 0.4 * phase)
    low, high = (_CLEAR - math.log(min(1.0, distance)) for distance in (below, above))
    tail = math.log(E)
    t = np.arange(-math.ceil((low + tail) / step), (high + tail) / step) * step
    left, right = np.exp(-t - low), np.exp(t - high)
    x, rest = expit(t + right - left), expit(left - right - t)
    return x, rest, step * (1 + left + right) * x * rest
