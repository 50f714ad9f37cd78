"""No value leaves the fast path before a second, different rule has confirmed it."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

from reference.problem import AccuracyError, Antenna, Geometry

#: Each rule aims at an error of exp(-E). No two share a node, and the later ones are seldom needed.
EXPONENTS = (29.0, 32.5, 36.0, 39.5, 43.0)
EVERYDAY, ANYWHERE = 1e-12, 1e-10


def tolerance_for(antenna: Antenna | Geometry) -> float:
    return EVERYDAY if antenna.everyday else ANYWHERE


def confirmed(
    compute: Callable[[float], Any], tolerance: float, what: str, scale: float = 0.0, last_resort: float = 0.0
) -> tuple[Any, float]:
    """`compute(E)` from the finer of two rules that agree, and the largest difference between them.

    They must agree to a share of `tolerance`, relative to `scale` or to the largest value if that is greater.
    The rest of it is left for the rounding that they have in common. Where no two rules do, the two finest may
    still agree to `last_resort`.
    """
    fine, change, size = None, np.inf, 0.0
    for coarse, fine in pairwise(map(compute, EXPONENTS)):
        size = max(_largest(fine), scale)
        change = _largest(fine - coarse)
        if change <= 0.5 * tolerance * size:
            return fine, change
    if change <= 0.25 * last_resort * size:
        return fine, change
    limit = max(tolerance, last_resort)
    raise AccuracyError(
        f"{what}: two rules differ by {change / size:.1e}, above the fast path's {limit:.0e}; use the reference"
    )


def _largest(value: Any) -> float:
    return float(abs(value) if isinstance(value, complex | float) else np.abs(value).max())
