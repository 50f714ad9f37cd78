"""A rule along the wire, for the power that its resistance takes."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np

from ..numerics.arrays import Array
from ..numerics.endpoints import graded
from ..numerics.panels import panels
from .wire import Wire

#: The radians that the slowest wave turns through on one panel.
_TURN = 12.0


def along_wire(wire: Wire, edges: Sequence[Fraction], E: float) -> tuple[list[Fraction], Array]:
    """Heights in wavelengths and weights in radians, graded towards each of the rising `edges`."""
    slowness = 1 + (np.abs(wire.surface.offset).max(initial=0) if wire.surface else 0)
    longest = Fraction(_TURN / (math.tau * slowness))
    finest = min(wire.a / math.tau, *(float(high - low) for low, high in pairwise(edges)))
    heights, weights = [], []
    for low, high in pairwise(edges):
        ends = [(low, high)]
        if high - low > 2 * longest:
            ends, span = [(low, low + longest), (high - longest, high)], float(high - low - 2 * longest)
            z, weight = panels(np.linspace(0, span, math.ceil(span / longest) + 1), E + _TURN / 2)
            heights += [low + longest + Fraction(value) for value in z.tolist()]
            weights.append(math.tau * weight)
        for start, stop in ends:
            near = finest / float(width := stop - start)
            x, rest, weight = graded(E, near, near, 2 * math.tau * slowness * float(width))
            pairs = zip(x.tolist(), rest.tolist(), strict=True)
            heights += [start + width * Fraction(u) if u < v else stop - width * Fraction(v) for u, v in pairs]
            weights.append(math.tau * float(width) * weight)
    return heights, np.concatenate(weights)
