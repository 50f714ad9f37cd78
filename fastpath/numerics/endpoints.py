"""A rule for 0 < x < 1 whose integrand is singular at the ends, and again at small distances from them."""

import math

import numpy as np
from scipy.special import expit

from .arrays import Array

#: The half-width of the strip. A singularity straight above an end lies at pi/2, less what the tails take.
_STRIP = 1.25
#: The tails set in this far, in ln(x), beyond the nearest such singularity.
_CLEAR = 2.0


def graded(E: float, below: float, above: float, phase: float) -> tuple[Array, Array, Array]:
    """Nodes x, 1 - x and weights: equal steps in ln(x/(1 - x)), which grow exponentially in the two tails.

    Other singularities are at least `below` from 0 and `above` from 1. The integrand turns through `phase` radians.
    """
    step = math.tau * _STRIP / (E + 0.4 * phase)
    low, high = (_CLEAR - math.log(min(1.0, distance)) for distance in (below, above))
    tail = math.log(E)
    t = np.arange(-math.ceil((low + tail) / step), (high + tail) / step) * step
    left, right = np.exp(-t - low), np.exp(t - high)
    x, rest = expit(t + right - left), expit(left - right - t)
    return x, rest, step * (1 + left + right) * x * rest
