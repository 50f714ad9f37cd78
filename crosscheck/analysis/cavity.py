"""The radii at which the inside of a tube, or of an open gap, resonates."""

import math
from functools import cache

import numpy as np

from reference.problem import Antenna, Gap, exact
from reference.problem.geometry import RADIUS, refuse_resonance

from ..runtime.wide import wide


def cavity_of(antenna: Antenna) -> str | None:
    """What a message calls the part of the antenna that can resonate inside, if it has one."""
    if isinstance(antenna.feed, Gap) and antenna.feed.open:
        return "open gap"
    return "tube" if antenna.end == "tube" and antenna.arm is not None else None


def require_off_resonance(radii: np.ndarray, cavity: str = "tube") -> None:
    """Refuse now, of cavities with these radii, one that the reference would refuse later."""
    for j in interior_zeros():
        nearest = float(radii[abs(math.tau * radii - j).argmin()])
        refuse_resonance(exact("radius", nearest), cavity, math.tau * nearest - j)


@cache
def interior_zeros() -> list[float]:
    """The zeros of J0 up to the largest ka."""
    return [float(wide.besseljzero(0, p)) for p in range(1, 2 * math.ceil(RADIUS[1]) + 1)]
