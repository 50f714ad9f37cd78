"""What both packages share of the 1968 report's eq. [32], the integral equation for the current on a finite tube.

That is the check on the arguments of its kernel K_a, the mesh of its piecewise-linear solution, and the result of that
solution. Each package's `report.ring` and `report.piecewise_linear` do the computing.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from .exact import Number, whole, within
from .geometry import LENGTH, RADIUS
from .pickling import WholeInPickles
from .results import Admittance

#: The range of an axial distance, in wavelengths. K_a is infinite at 0, and the farthest two points are the tip and its
#: image.
DISTANCE = Fraction("1e-60"), 2 * LENGTH[1]
#: The matrix is dense: the reference package needs minutes for this many pieces.
MOST_PIECES = 1024


@dataclass(frozen=True)
class PiecewiseCurrent(WholeInPickles):
    """What `piecewise_linear` returns: the current that satisfies the 1968 report's eq. [32] at the nodes of a mesh.

    The current is continuous, is linear between the nodes, and is for one volt. `heights` and `current` are tuples from
    `reference`, and arrays with the nodes on their last axis from `fastpath`.

    Attributes:
        admittance: The current at the base per volt, `I_t(0)/V`. Its `error` is that of solving the discrete equations,
            not its distance from the true `Y_TEM`.
        heights: The nodes in wavelengths, from the ground plane to the rim. Those of `reference` are exact Fractions.
        current: `I_t/V` at the nodes, in siemens and in the convention exp(-i w t). The last is 0.
    """

    admittance: Admittance
    heights: Any
    current: Any


def ring_arguments(radius: Number, distance: Number) -> tuple[Fraction, Fraction]:
    """The arguments of `ring_kernel`, checked: a ring's radius and an axial distance from it, both in wavelengths."""
    return within("radius", radius, *RADIUS, "wavelengths"), within("distance", distance, *DISTANCE, "wavelengths")


def mesh(pieces: Number) -> list[int]:
    """Whole numbers in proportion to the nodes' heights: z/h = 3 t^2 - 2 t^3 at equal steps in t.

    Equal pieces converge at order 1 only, because of the square root at the rim. See docs/reference/report.md.

    >>> mesh(4)
    [0, 10, 32, 54, 64]
    """
    n = whole("pieces", pieces, 1, MOST_PIECES)
    return [j * j * (3 * n - 2 * j) for j in range(n + 1)]
