"""The points at which an antenna's near field, or its charge, may be asked for.

A point is a distance r from the axis and a height z. An `Outline` knows where the antenna's metal is, and its edges, at
which the field is infinite. It reads each coordinate in the antenna's own unit, and gives it in wavelengths.
"""

from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from .antennas import Antenna
from .errors import InputError
from .exact import Metres, Number, shown, within
from .feeds import Gap, require_same_unit
from .geometry import LENGTH
from .units import SPEED_OF_LIGHT, parse_size
from .wavelengths import in_wavelengths

#: In wavelengths, the farthest that a point may be from the axis, and beyond a tip.
FARTHEST = 100
#: The same in the everyday range. Further out, the rounding of a wave's phase in doubles can reach 1e-12.
EVERYDAY_REACH = 10
#: A point is refused within this share of the radius from an edge, or of the feed's width if that is less.
NEAREST_TO_EDGE = Fraction("1e-6")


class Edge(NamedTuple):
    """A circle on which the field is infinite. Its sizes are in wavelengths."""

    name: str
    r: Fraction
    z: Fraction
    #: The least distance at which the field is given.
    limit: Fraction


def _edges(antenna: Antenna) -> list[Edge]:
    """The edges of an antenna in wavelengths that lie in the air, or on the ground."""
    a, h, feed = antenna.radius, antenna.arm, antenna.feed
    tips = [] if h is None else [h] if antenna.grounded else [h, -h]
    edges = [Edge("the rim of a tip", a, z, NEAREST_TO_EDGE * a) for z in tips]
    if not isinstance(feed, Gap):
        limit = NEAREST_TO_EDGE * min(a, a * (feed.ratio - 1))
        return [*edges, Edge("the aperture's outer edge", a * feed.ratio, Fraction(0), limit)]
    bands = [("the gap", feed.band(antenna.grounded))]
    bands += [(f"load {number}", load.band) for number, load in enumerate(antenna.loads, 1)]
    for name, band in bands:
        # A band that stands on the ground runs on into its image, and has no edge there.
        heights = [z for z in band if z or not antenna.grounded]
        edges += [Edge(f"an edge of {name}", a, z, NEAREST_TO_EDGE * min(a, band.width)) for z in heights]
    return edges


class Outline:
    """The space around one antenna. `hertz` is its frequency if it is in metres, and otherwise None."""

    def __init__(self, antenna: Antenna, hertz: Fraction | None) -> None:
        self._given = antenna
        #: The antenna in wavelengths.
        self.antenna = in_wavelengths(antenna, hertz)
        #: The wavelength, in the antenna's own unit.
        self.wavelength = SPEED_OF_LIGHT / hertz if antenna.in_metres and hertz else Fraction(1)
        self.edges = _edges(self.antenna)

    def _coordinate(self, name: str, value: Number, low: Fraction | int, high: Fraction | int) -> Fraction:
        """The argument `name` in wavelengths, once it is known to lie between `low` and `high` wavelengths."""
        size = parse_size(name, value)
        require_same_unit(name, size, self._given.radius)
        unit = "m" if self._given.in_metres else "wavelengths"
        return within(name, Fraction(size), low * self.wavelength, high * self.wavelength, unit) / self.wavelength

    def distance(self, r: Number, name: str = "r") -> Fraction:
        """A distance from the axis, given in the antenna's own unit, checked and in wavelengths."""
        return self._coordinate(name, r, 0, FARTHEST)

    def height(self, z: Number, name: str = "z") -> Fraction:
        """A height above the ground or a dipole's middle, in the antenna's own unit, checked and in wavelengths."""
        top = LENGTH[1] if self.antenna.arm is None else self.antenna.arm + FARTHEST
        return self._coordinate(name, z, 0 if self.antenna.grounded else -top, top)

    def in_metal(self, r: Fraction, z: Fraction) -> bool:
        """Whether a point, in wavelengths, is inside a rod. Its surface is not, nor is the air in an open gap."""
        antenna = self.antenna
        if antenna.end != "rod" or r >= antenna.radius or (antenna.arm is not None and abs(z) >= antenna.arm):
            return False
        if isinstance(antenna.feed, Gap) and antenna.feed.open:
            band = antenna.feed.band(antenna.grounded)
            return not band.low <= z <= band.high
        return True

    def edge_at(self, r: Fraction, z: Fraction) -> Edge | None:
        """The edge that a point, in wavelengths, is too near to; None if it is clear of them all."""
        return next((e for e in self.edges if (r - e.r) ** 2 + (z - e.z) ** 2 < e.limit**2), None)

    def charged_height(self) -> Fraction:
        """A height on the wire, in wavelengths, whose charge is of the usual size: midway between two edges."""
        top = self.antenna.arm or Fraction(1)
        heights = sorted({Fraction(0), top, *(abs(edge.z) for edge in self.edges)})
        low, high = max(pairwise(heights), key=lambda pair: pair[1] - pair[0])
        return (low + high) / 2

    def require_in_air(self, r: Fraction, z: Fraction) -> None:
        """Raise an InputError if the field at a point, in wavelengths, is that of the metal's inside or of an edge."""
        point = f"r = {self._shown(r)}, z = {self._shown(z)}"
        if self.in_metal(r, z):
            raise InputError(f"the point {point} is inside the metal of the rod, where there is no field")
        self._require_clear(f"the point {point}", self.edge_at(r, z), "field")

    def require_smooth(self, z: Fraction) -> None:
        """Raise an InputError if the charge at a height on the wire, in wavelengths, is that of an edge."""
        self._require_clear(f"z = {self._shown(z)}", self.edge_at(self.antenna.radius, z), "charge")

    def _require_clear(self, place: str, edge: Edge | None, quantity: str) -> None:
        """Refuse a `place` that is too near an `edge`, if there is one."""
        if edge:
            raise InputError(
                f"{place} is on {edge.name}, where the {quantity} is infinite, or within the limit of "
                f"{self._shown(edge.limit)} from it"
            )

    def _shown(self, size: Fraction) -> str:
        """A size in wavelengths as a message shows it, in the antenna's own unit."""
        return shown(Metres(size * self.wavelength) if self._given.in_metres else size)
