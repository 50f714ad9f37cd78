"""The arguments of the integrals in eq. [32], and the mesh and the result of its piecewise-linear solution."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from .exact import Number, whole, within
from .geometry import LENGTH, RADIUS
from .pickling import WholeInPickles
from .results import Admittance

#: K_a is infinite at 0. The farthest two points are the tip and its image.
DISTANCE = Fraction("1e-60"), 2 * LENGTH[1]
#: The matrix is dense: the reference needs minutes for this many pieces.
MOST_PIECES = 1024


@dataclass(frozen=True)
class PiecewiseCurrent(WholeInPickles):
    """The continuous, piecewise-linear current that satisfies eq. [32] at its nodes, for one volt.

    `heights` and `current` are tuples from `reference`, and arrays with the nodes on their last axis from
    `fastpath`.
    """

    #: I_t(0)/V. Its `error` is that of solving the discrete equations, not its distance from Y_TEM.
    admittance: Admittance
    #: The nodes in wavelengths, from the ground plane to the rim. Those of `reference` are exact Fractions.
    heights: Any
    #: I_t/V at the nodes in siemens, in the convention exp(-i w t). The last is 0.
    current: Any


def ring_arguments(radius: Number, distance: Number) -> tuple[Fraction, Fraction]:
    """The radius of a ring, and an axial distance from it."""
    return within("radius", radius, *RADIUS, "wavelengths"), within("distance", distance, *DISTANCE, "wavelengths")


def mesh(pieces: Number) -> list[int]:
    """Whole numbers in proportion to the nodes' heights: z/h = 3 t^2 - 2 t^3 at equal steps in t.

    Equal pieces converge at order 1 only, because of the square root at the rim. See docs/reference/report.md.

    >>> mesh(4)
    [0, 10, 32, 54, 64]
    """
    n = whole("pieces", pieces, 1, MOST_PIECES)
    return [j * j * (3 * n - 2 * j) for j in range(n + 1)]
