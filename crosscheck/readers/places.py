"""Which points beside an antenna have a true near field, and which places on it a true charge.

A solver prints its points rounded, so one that was meant to lie on the metal may seem to lie just inside it. The reader
of tables and the validator both ask a `Space`, which allows for that. All sizes are in wavelengths.
"""

import math
from fractions import Fraction

from reference.problem import Antenna
from reference.problem.geometry import LENGTH
from reference.problem.points import FARTHEST, Outline

#: A coordinate is on a surface if it is within this share of its own size, though it is printed exactly.
_DOUBLE = 1e-12
#: A point must be so many times its rounding from an edge, for its true value to be known at all.
_CLEAR = 4

#: A coordinate. It is a Fraction where it must be on a surface exactly.
Coordinate = float | Fraction


def _snapped(size: float, surface: Fraction, slack: float) -> Coordinate:
    """The `surface`, if the coordinate is there but for its rounding, and otherwise the coordinate."""
    return surface if abs(size - float(surface)) <= slack + _DOUBLE * abs(size) else size


class Space:
    """The space around an antenna in wavelengths."""

    def __init__(self, antenna: Antenna) -> None:
        self._antenna = antenna
        self._outline = Outline(antenna, None)
        self._radius = float(antenna.radius)
        self._arm = float(antenna.arm or math.inf)
        self._highest = min(self._arm + FARTHEST, math.inf if antenna.arm else LENGTH[1])
        self._edges = [(edge.name, float(edge.r), float(edge.z), float(edge.limit)) for edge in self._outline.edges]

    def point(self, r: float, z: float, slack: float = 0) -> tuple[Coordinate, Coordinate]:
        """The point that is meant: one within `slack` of the wall, a rod's face or the ground lies on it."""
        antenna = self._antenna
        if antenna.grounded and -slack <= z < 0:
            z = 0.0
        if abs(z) < self._arm * (1 - _DOUBLE) - slack:
            return _snapped(r, antenna.radius, slack), z
        if antenna.arm and antenna.end == "rod" and r < self._radius:
            return r, _snapped(z, antenna.arm if z > 0 else -antenna.arm, slack)
        return r, z

    def edge_near(self, r: float, z: float, slack: float = 0) -> str:
        """The name of the edge that a point may be on, given its `slack`; empty if it is clear of them all."""
        for name, edge_r, edge_z, limit in self._edges:
            if math.hypot(r - edge_r, z - edge_z) < 2 * limit + _CLEAR * slack:
                return name
        return ""

    def why_no_charge(self, z: float, slack: float = 0) -> str:
        """Why a place on the wire has no true charge; empty if it has one."""
        if abs(z) > self._arm * (1 + _DOUBLE) + slack or (self._antenna.grounded and z < 0):
            return "the place is not on the wire"
        edge = self.edge_near(self._radius, z, slack)
        return f"the charge is infinite on {edge}" if edge else ""

    def why_no_field(self, r: float, z: float, slack: float = 0) -> str:
        """Why a point has no true field; empty if it has one."""
        if r < 0:
            return "r is negative, and it is the distance from the axis"
        if r > FARTHEST or abs(z) > self._highest:
            return f"the point is more than {FARTHEST} wavelengths from the wire"
        if self._antenna.grounded and z < -slack:
            return "the point is below the ground"
        edge = self.edge_near(r, z, slack)
        if edge:
            return f"the field is infinite on {edge}"
        if r < self._radius and self._outline.in_metal(*(Fraction(x) for x in self.point(r, z, slack))):
            return "the point is inside the metal"
        return ""
