"""The radii at which the inside of a tube, or of an open gap, resonates: where ka is a zero of J0.

The solvers refuse an antenna that is too close to one. Long computations, such as sweeps, tables and searches for
resonances, use this module to find that out before they start.
"""

import math
from functools import cache

import numpy as np

from reference.problem import Antenna, Gap, exact
from reference.problem.geometry import RADIUS, refuse_resonance

from ..runtime.wide import wide


def cavity_of(antenna: Antenna) -> str | None:
    """The part of the antenna that can resonate inside, as a message calls it: "open gap", "tube", or None."""
    if isinstance(antenna.feed, Gap) and antenna.feed.open:
        return "open gap"
    return "tube" if antenna.end == "tube" and antenna.arm is not None else None


def require_off_resonance(radii: np.ndarray, cavity: str = "tube") -> None:
    """Raise InputError if any of these radii, in wavelengths, is one that `reference` would refuse as resonant.

    `cavity` is what the message calls the part that resonates.
    """
    for j in interior_zeros():
        nearest = float(radii[abs(math.tau * radii - j).argmin()])
        refuse_resonance(exact("radius", nearest), cavity, math.tau * nearest - j)


@cache
def interior_zeros() -> list[float]:
    """The first zeros of J0, in rising order: the resonant values of ka, up to the largest supported radius."""
    return [float(wide.besseljzero(0, p)) for p in range(1, 2 * math.ceil(RADIUS[1]) + 1)]
