"""A quadrature rule along the wire, for the power that its resistance turns into heat.

`GapModel` integrates the square of the current with it. The current is not smooth at the tips and at the edges of the
bands, so the nodes crowd towards those. Long stretches between them get Gauss panels.
"""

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
_PANEL_PHASE = 12.0


def along_wire(wire: Wire, edges: Sequence[Fraction], E: float) -> tuple[list[Fraction], Array]:
    """A rule from the first to the last of `edges`, graded towards each of them.

    Args:
        wire: The conductor, whose slowest wave sets the length of a panel.
        edges: Rising heights in wavelengths, at which the current is not smooth.
        E: The rule aims at an error of exp(-E).

    Returns:
        The nodes as heights in wavelengths, in no order, and their weights in radians.
    """
    slowness = 1 + (np.abs(wire.surface.offset).max(initial=0) if wire.surface else 0)
    longest = Fraction(_PANEL_PHASE / (math.tau * slowness))
    finest = min(wire.a / math.tau, *(float(high - low) for low, high in pairwise(edges)))
    heights, weights = [], []
    for low, high in pairwise(edges):
        ends = [(low, high)]
        if high - low > 2 * longest:
            ends = [(low, low + longest), (high - longest, high)]
            span = float(high - low - 2 * longest)
            z, weight = panels(np.linspace(0, span, math.ceil(span / longest) + 1), E + _PANEL_PHASE / 2)
            heights += [low + longest + Fraction(value) for value in z.tolist()]
            weights.append(math.tau * weight)
        for start, stop in ends:
            width = stop - start
            near = finest / float(width)
            x, rest, weight = graded(E, near, near, 2 * math.tau * slowness * float(width))
            # Each node is measured from the nearer end, where its distance keeps its digits.
            pairs = zip(x.tolist(), rest.tolist(), strict=True)
            heights += [start + width * Fraction(u) if u < v else stop - width * Fraction(v) for u, v in pairs]
            weights.append(math.tau * float(width) * weight)
    return heights, np.concatenate(weights)
