"""The points at which a near field is wanted, held by their distinct coordinates.

A grid of 100 by 100 has only 100 values of r and 100 of z. Those stay exact, so that a point's distance from an edge
keeps its digits, and the work that depends on one coordinate alone is done once for each value.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from reference.problem.points import Outline

from ..numerics.arrays import Array

#: The most distinct r, and distinct z, in one block of points. They bound the memory.
_MOST_RADII, _MOST_HEIGHTS = 200, 2000


def _radians_from(sizes: Sequence[Fraction], origin: Fraction) -> Array:
    """Each of `sizes` less `origin`, all in wavelengths, in radians. Integers are far quicker than Fractions."""
    top, bottom = origin.as_integer_ratio()
    ratios = (size.as_integer_ratio() for size in sizes)
    return math.tau * np.array([(n * bottom - top * d) / (d * bottom) for n, d in ratios])


@dataclass(frozen=True)
class Points:
    """Point n lies at the distance `radii[i[n]]` from the axis and at the height `heights[j[n]]`, in wavelengths."""

    radii: Sequence[Fraction]
    heights: Sequence[Fraction]
    i: Array
    j: Array
    #: Whether a point on the cylinder r = a is on a tube's inner face, and not its outer one.
    inner_face: bool = False

    @classmethod
    def along(cls, r: Fraction, heights: Sequence[Fraction]) -> "Points":
        """The points at one distance from the axis, and at each of these heights."""
        return cls([r], heights, np.zeros(len(heights), int), np.arange(len(heights)))

    def __len__(self) -> int:
        return len(self.i)

    def radii_from(self, radius: Fraction) -> Array:
        """Each distinct r less this `radius` in wavelengths. The result is in radians."""
        return _radians_from(self.radii, radius)

    def heights_from(self, height: Fraction) -> Array:
        """Each distinct z less this `height` in wavelengths. The result is in radians."""
        return _radians_from(self.heights, height)

    def inside(self, radius: Fraction) -> Array:
        """Whether each point is inside a cylinder of this `radius` in wavelengths, or on its `inner_face`."""
        return np.array([r < radius or (r == radius and self.inner_face) for r in self.radii])[self.i]

    def outside(self, radius: Fraction) -> Array:
        """How far each point is outside a cylinder of this `radius` in wavelengths. The result is in radians."""
        return self.radii_from(radius)[self.i]

    def above(self, height: Fraction) -> Array:
        """How far each point is above this `height` in wavelengths. The result is in radians."""
        return self.heights_from(height)[self.j]

    def upside_down(self) -> "Points":
        """The same points, reflected in the plane z = 0."""
        return replace(self, heights=[-z for z in self.heights])

    def chosen(self, rows: Array) -> "Points":
        """Some of the points, by their numbers or by a mask, with only the coordinates that they use."""
        (used_r, i), (used_z, j) = (np.unique(index[rows], return_inverse=True) for index in (self.i, self.j))
        return replace(self, radii=[self.radii[n] for n in used_r], heights=[self.heights[n] for n in used_z], i=i, j=j)

    def blocks(self) -> Iterator[Array]:
        """The points' numbers, in blocks that each have a bounded count of distinct coordinates."""
        block = self.i // _MOST_RADII * len(self.heights) + self.j // _MOST_HEIGHTS
        order = np.argsort(block, kind="stable")
        yield from np.split(order, np.flatnonzero(np.diff(block[order])) + 1)

    def distance_from(self, r: Fraction, z: Fraction) -> Array:
        """The distance of each point from a circle, in radians. The circle's radius and height are in wavelengths."""
        return np.hypot(self.outside(r), self.above(z))

    def require_in_air(self, outline: Outline) -> None:
        """Raise the InputError of `outline` for the first point that is inside the metal, or on an edge."""
        metal = np.array([outline.in_metal(Fraction(0), z) for z in self.heights])[self.j]
        doubtful = metal & self.inside(outline.antenna.radius)
        for edge in outline.edges:
            doubtful |= self.distance_from(edge.r, edge.z) < 1.001 * math.tau * float(edge.limit)
        for n in np.flatnonzero(doubtful).tolist():
            outline.require_in_air(self.radii[self.i[n]], self.heights[self.j[n]])
