"""The radii at which the inside of a tube resonates."""

import math
from functools import cache

import numpy as np

from reference.problem import exact
from reference.problem.geometry import RADIUS, refuse_resonance

from ..runtime.wide import wide


def require_off_resonance(radii: np.ndarray) -> None:
    """Refuse now, of finite tubes with these radii, one that the reference would refuse later."""
    for j in _interior_zeros():
        nearest = float(radii[abs(math.tau * radii - j).argmin()])
        refuse_resonance(exact("radius", nearest), "tube", math.tau * nearest - j)


@cache
def _interior_zeros() -> list[float]:
    """The zeros of J0 up to the largest ka."""
    return [float(wide.besseljzero(0, p)) for p in range(1, 2 * math.ceil(RADIUS[1]) + 1)]
