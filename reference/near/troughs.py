"""The contours that carry a spectrum from its source to the point of a near field.

The integrand holds exp(i lam rise - kappa away), for a point that is `rise` above the source and `away` from it across
the cylinder. The contour is a trough. It comes down from the upper left, crosses the real axis at the saddle point of
the widest angle, passes just below the branch point at 1, and rises to the right. No wave grows along it, so nothing
cancels. Sources at about the same distance share one. The doubles here only choose it.
"""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..numerics.arithmetic import Complex
from ..numerics.linear import Doubles
from ..numerics.polyline import polyline, ray

#: Up to this many radians from the axis a trough keeps its shape, and up to twice as many all sources share one.
_NEAR = 8.0
#: The most that a trough lies below the real axis. Any deeper, and -lam would be in the strip of V.
_DEEPEST = 0.07


def octave(rise: float) -> int:
    """A number that is the same for sources that share a contour, from the point's `rise` above each, in radians."""
    return math.ceil(math.log2(max(rise / (2 * _NEAR), 1)))


class Trough:
    """One contour from some sources to a point, whose arms rise at `degrees`.

    Args:
        r: The widest radius in any of the integrand's Bessel functions, or the sum of two, in radians.
        away: The point's distance from the sources' radius, in radians.
        rises: Its height above each source, in radians.
        degrees: The angle of the arms from the real axis.
        E: The rule aims at an error of exp(-E).
        poles: The integrand's poles, as values of lam. The contour keeps clear of them.
        latest: The contour crosses the real axis no further to the right than this.
    """

    def __init__(
        self,
        r: float,
        away: float,
        rises: Sequence[float],
        degrees: float,
        E: float,
        poles: Sequence[complex],
        latest: float = 1.0,
    ) -> None:
        lowest, highest, angle = min(rises), max(rises), math.radians(degrees)
        self._slope = math.tan(angle)
        self._depth = depth = (0.8 + 4 / (E + 10)) / max(1 / _DEEPEST, highest)
        # Near the axis no wave grows much wherever the contour crosses, and the nearer to 1 the shorter it is.
        saddle = max(lowest / math.hypot(r, lowest), 2 / math.sqrt(max(r, _NEAR)))
        left = max(1 - min(saddle, latest), 2 * depth)
        length = 4 + (E + 10) / (away * math.cos(angle) + lowest * math.sin(angle))

        def growth(lam: Doubles, kappa: Doubles) -> NDArray[np.float64]:
            return np.maximum(-lowest * lam.imag, -highest * lam.imag) - away * kappa.real

        descent = ray(-left, 180 - degrees, min(left, 0.5), length, E)[::-1]
        ascent = ray(complex(depth / 2, -depth), degrees, 2 * depth, length, E)
        corners = [*descent, complex(depth - left, -depth), *ascent]
        #: The nodes as lam - 1, and their weights.
        self.offsets, self.weights = polyline(corners, [0, -2, *(pole - 1 for pole in poles)], growth, E)

    def passes_above(self, offset: Complex) -> bool:
        """Whether the right arm passes above a pole at lam = 1 + offset, so that its residue must be added."""
        return bool(offset.imag < self._slope * (offset.real - self._depth / 2) - self._depth)
