"""The fast path's tolerances, and the test that every value must pass before it is returned.

A computation is written as a function of E, which sizes all its quadrature rules to err by about exp(-E). `confirmed`
runs it at rising values of E until two successive results agree.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

from reference.problem import AccuracyError, Antenna, Geometry

#: Each rule aims at an error of exp(-E). No two share a node, and the later ones are seldom needed.
EXPONENTS = (29.0, 32.5, 36.0, 39.5, 43.0)
#: The relative error that is promised in the everyday range of antennas, which docs/reference/antennas.md defines.
EVERYDAY = 1e-12
#: The relative error that is promised in the whole supported range.
ANYWHERE = 1e-10


def tolerance_for(antenna: Antenna | Geometry) -> float:
    """The relative error that is promised for this antenna, whose sizes must be in wavelengths."""
    return EVERYDAY if antenna.everyday else ANYWHERE


def confirmed(
    compute: Callable[[float], Any], tolerance: float, what: str, scale: float = 0.0, last_resort: float = 0.0
) -> tuple[Any, float]:
    """Compute a value under ever finer rules, until two successive ones agree.

    Args:
        compute: Gives a number or an array for each E of `EXPONENTS`.
        tolerance: The relative error allowed. The rules must agree to half of it; the other half is left for the
            rounding that they have in common.
        what: The quantity's name, for the error message.
        scale: The difference is relative to this, or to the largest magnitude in the value if that is greater.
        last_resort: A looser tolerance. If no two rules meet `tolerance`, the two finest may still agree to a quarter
            of this.

    Returns:
        The value from the finer rule, and the largest absolute difference between the two.

    Raises:
        AccuracyError: No two rules agree.
    """
    fine = None
    change = np.inf
    size = 0.0
    for coarse, fine in pairwise(map(compute, EXPONENTS)):
        size = max(_largest(fine), scale)
        change = _largest(fine - coarse)
        if change <= 0.5 * tolerance * size:
            return fine, change
    if change <= 0.25 * last_resort * size:
        return fine, change
    limit = max(tolerance, last_resort)
    raise AccuracyError(
        f"{what}: two rules differ by {change / size:.1e}, too much for the fast path's {limit:.0e}; use the reference"
    )


def _largest(value: Any) -> float:
    """The largest magnitude in an array, or that of a number."""
    return float(abs(value) if isinstance(value, complex | float) else np.abs(value).max())
