"""No value leaves the fast path before a second, different rule has confirmed it."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

from reference.problem import AccuracyError, Geometry

#: Each rule aims at an error of exp(-E). No two share a node, and the later ones are seldom needed.
EXPONENTS = (29.0, 32.5, 36.0, 39.5, 43.0)
EVERYDAY, ANYWHERE = 1e-12, 1e-10


def tolerance_for(geometry: Geometry) -> float:
    return EVERYDAY if geometry.everyday else ANYWHERE


def confirmed(
    compute: Callable[[float], Any], tolerance: float, what: str, scale: float | None = None
) -> tuple[Any, float]:
    """`compute(E)` from the finer of two rules that agree, and the largest difference between them.

    They must agree to a share of `tolerance`, relative to `scale` or to the largest value if that is greater.
    The rest of it is left for the rounding that they have in common.
    """
    miss = np.inf
    for coarse, fine in pairwise(map(compute, EXPONENTS)):
        size = max(_largest(fine), scale or 0)
        change = _largest(fine - coarse)
        if change <= 0.5 * tolerance * size:
            return fine, change
        miss = change / size
    raise AccuracyError(
        f"{what}: two rules differ by {miss:.1e}, above the fast path's {tolerance:.0e}; use the reference"
    )


def _largest(value: Any) -> float:
    return float(abs(value) if isinstance(value, complex | float) else np.abs(value).max())
