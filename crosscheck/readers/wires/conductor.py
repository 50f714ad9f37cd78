"""Checks that a wire code's wires make one straight conductor, and finds where its segments lie on it.

The NEC and MININEC readers list the `Wire`s of the output, and `surroundings` makes a `Conductor` of them, on which
`model` places the source and the loads. Coordinates have few digits, so every comparison allows for their rounding.
"""

import math
from bisect import bisect
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from reference.problem import InputError

from .printout import Rounded, short

#: x, y and z in metres.
Point: TypeAlias = tuple[float, ...]

ZENITH = (0.0, 0.0, 1.0)
MOST_SEGMENTS = 10_000
#: A junction is recognised by this many of its wires.
_NEIGHBOURS = 4


class Wire(NamedTuple):
    """A straight wire of equal segments, as the output lists it. Sizes are in metres."""

    start: Point
    end: Point
    #: The most that printing may have moved each coordinate.
    slack: float
    radius: Rounded
    segments: int
    #: The number by which NEC's cards name it.
    tag: int = 0

    def at(self, segments: float) -> Point:
        """The point this many equal segments from the start."""
        return tuple(p + (q - p) * segments / self.segments for p, q in zip(self.start, self.end, strict=True))


def dot(one: Point, other: Point) -> float:
    """The scalar product of two vectors."""
    return sum(p * q for p, q in zip(one, other, strict=True))


def cross(one: Point, other: Point) -> Point:
    """The vector product of two vectors."""
    (x, y, z), (u, v, w) = one, other
    return y * w - z * v, z * u - x * w, x * v - y * u


def difference(one: Point, other: Point) -> Point:
    """The vector from `other` to `one`."""
    return tuple(p - q for p, q in zip(one, other, strict=True))


def unit(vector: Point) -> Point:
    """The vector of length 1 that points the same way."""
    return tuple(x / math.hypot(*vector) for x in vector)


def direction(theta: float, phi: float) -> Point:
    """The unit vector that is `theta` degrees from z, and `phi` degrees around it from x."""
    up, around = math.radians(theta), math.radians(phi)
    return math.sin(up) * math.cos(around), math.sin(up) * math.sin(around), math.cos(up)


def angle_between(one: Point, other: Point) -> float:
    """Degrees between two vectors, less the noise of a float's arithmetic."""
    return round(math.degrees(math.atan2(math.hypot(*cross(one, other)), dot(one, other))), 8)


def _junctions(wires: Sequence[Wire], near: float) -> tuple[list[int], list[int]]:
    """For each wire, the number of the piece that it is part of; and for each end, how many ends meet there.

    Ends that are within `near` metres meet, and each end counts itself.
    """
    ends = np.array([point for wire in wires for point in (wire.start, wire.end)])
    _, others = KDTree(ends).query(ends, _NEIGHBOURS, distance_upper_bound=near)
    these, column = np.nonzero(others < len(ends))
    links = coo_matrix((np.ones(len(these)), (these // 2, others[these, column] // 2)), (len(wires),) * 2)
    return connected_components(links, directed=False)[1].tolist(), np.bincount(these).tolist()


def pieces_of(wires: Sequence[Wire]) -> list[list[Wire]]:
    """The wires, in groups that are joined at their ends."""
    if not wires:
        return []
    near = max(4 * wire.slack + 1e-12 * math.dist(wire.start, wire.end) for wire in wires)
    pieces = defaultdict(list)
    for wire, number in zip(wires, _junctions(wires, near)[0], strict=True):
        pieces[number].append(wire)
    return list(pieces.values())


def _why_not_straight(wires: Sequence[Wire], near: float) -> str:
    """What is wrong with wires that do not lie on one line. Ends that are within `near` metres meet."""
    numbers, meeting = _junctions(wires, near)
    count = len(set(numbers))
    if count > 1:
        return f"there is more than one conductor: the wires make {count} pieces whose ends do not meet"
    if max(meeting) > 2:
        return "the wire branches, as at a top hat or at radials"
    return "the wire is a closed loop" if min(meeting) == 2 else "the wire is bent"


class Conductor:
    """Wires that make one straight conductor of one radius. Its length, radius and points are in metres.

    `joints` are the points between segments, where the wires are not cut into equal ones. Raises `InputError`, with the
    reason, if the wires are bent, branched, apart or of different radii, or are printed too coarsely to tell.
    """

    def __init__(self, wires: Sequence[Wire], joints: Sequence[Point] | None = None) -> None:
        if not wires:
            raise InputError("no wire is listed before these results")
        #: The most that printing may have moved any coordinate.
        self.slack = max(wire.slack for wire in wires)
        self.segments = sum(wire.segments for wire in wires)
        if self.segments > MOST_SEGMENTS:
            raise InputError(f"the model has more than the limit of {MOST_SEGMENTS} segments")
        ends = [point for wire in wires for point in (wire.start, wire.end)]
        # On a line, the point furthest from any other is one tip, and the point furthest from that is the other.
        one = max(ends, key=lambda point: math.dist(point, ends[0]))
        other = max(ends, key=lambda point: math.dist(point, one))
        self.length = math.dist(one, other)
        #: Points nearer than this are one point, for all that the file can tell.
        self.near = 4 * self.slack + 1e-12 * self.length
        if not min(math.dist(wire.start, wire.end) / wire.segments for wire in wires) > 2 * self.near:
            raise InputError("the segments are too short for the printed digits; scale the whole model up")
        rise = next(q - p for p, q in zip(one[::-1], other[::-1], strict=True) if abs(q - p) > self.near)
        #: The top is the higher end, or else the one further along y, or along x.
        self.foot, self.top = (one, other) if rise > 0 else (other, one)
        self.middle = tuple((f + t) / 2 for f, t in zip(self.foot, self.top, strict=True))
        #: The unit vector from the foot to the top.
        self.axis = unit(difference(self.top, self.foot))
        if not all(map(self.is_on_axis, ends)):
            raise InputError(_why_not_straight(wires, self.near))
        if not all(map(self.is_on_axis, joints or ())):
            raise InputError("the wire is curved")
        self._check_joined(wires)
        self.radius = self._radius_of(wires)
        if joints is None:
            joints = [wire.at(n) for wire in wires for n in range(wire.segments + 1)]
        #: Whether the segments are all of one length.
        self.even = False
        #: The ends of the segments from the foot up, as shares of the length.
        self.nodes = self._nodes(sorted(map(self._along, joints)))
        self._float_nodes = [float(node) for node in self.nodes]
        #: The length of each segment from the foot up, in radii.
        self.segment_radii = [float(high - low) * self.length / self.radius.value for low, high in pairwise(self.nodes)]

    def _along(self, point: Point) -> float:
        """How far along the axis a point lies, in metres from the foot."""
        return dot(difference(point, self.foot), self.axis)

    def is_on_axis(self, point: Point) -> bool:
        """Whether a point lies on the line through the foot and the top."""
        distance = self._along(point)
        return math.dist(point, [f + d * distance for f, d in zip(self.foot, self.axis, strict=True)]) <= self.near

    def _check_joined(self, wires: Sequence[Wire]) -> None:
        """Raise `InputError` unless the wires, which lie on one line, follow each other end to end."""
        spans = sorted(sorted((self._along(wire.start), self._along(wire.end))) for wire in wires)
        for (_, end), (next_start, _) in pairwise(spans):
            step = next_start - end
            if abs(step) > self.near:
                fault = "do not join end to end" if step > 0 else "overlap"
                raise InputError(f"there is more than one conductor: the wires {fault}")

    @staticmethod
    def _radius_of(wires: Sequence[Wire]) -> Rounded:
        """The radius that all the wires share. Raises `InputError` if they differ, or if it is printed as 0."""
        radius = wires[0].radius
        if any(abs(wire.radius.value - radius.value) > radius.slack for wire in wires):
            raise InputError("the wires differ in radius")
        if radius.value <= radius.slack:
            raise InputError("the radius is printed as 0; scale the whole model up, and the frequency down")
        return radius

    def _nodes(self, distances: Sequence[float]) -> list[Fraction]:
        """The ends of the segments as shares of the length, from the joints' sorted distances from the foot.

        Segments that are equal or symmetric as far as the file can tell are taken to be exactly so. Equal ones set
        `even`.
        """
        cuts = [0.0]
        for distance in distances:
            if cuts[-1] + self.near < distance < self.length - self.near:
                cuts.append(distance)
        cuts.append(self.length)
        if len(cuts) != self.segments + 1:
            raise InputError("the list of segments is cut short or damaged")
        if all(abs(cut - self.length * n / self.segments) <= self.near for n, cut in enumerate(cuts)):
            self.even = True
            return [Fraction(n, self.segments) for n in range(len(cuts))]
        nodes = [short(cut / self.length) for cut in cuts]
        if all(abs(cut + twin - self.length) <= self.near for cut, twin in zip(cuts, cuts[::-1], strict=True)):
            return [(node + 1 - twin) / 2 for node, twin in zip(nodes, nodes[::-1], strict=True)]
        return nodes

    def node(self, point: Point) -> int:
        """The index of the one of `nodes` that is nearest to a point."""
        share, nodes = self._along(point) / self.length, self._float_nodes
        above = min(max(bisect(nodes, share), 1), self.segments)
        return above if nodes[above] - share < share - nodes[above - 1] else above - 1

    def angle(self, theta: float, phi: float) -> float:
        """Degrees between the wire's axis and a direction, which is in degrees from z and around it from x."""
        return angle_between(direction(theta, phi), ZENITH if self.upright else self.axis)

    @property
    def upright(self) -> bool:
        """Whether the wire is parallel to the z axis."""
        return math.dist(self.foot[:2], self.top[:2]) <= self.near

    @property
    def level(self) -> bool:
        """Whether the wire is parallel to the plane z = 0."""
        return abs(self.top[2] - self.foot[2]) <= self.near

    @property
    def touches_ground(self) -> bool:
        """Whether either end lies in the plane z = 0."""
        return min(abs(self.foot[2]), abs(self.top[2])) <= self.near

    def extent(self, grounded: bool) -> Rounded:
        """A monopole's height, or a dipole's whole length, in metres."""
        if grounded:
            return Rounded(self.top[2], self.slack)
        return Rounded(self.length, 2 * self.slack * sum(map(abs, self.axis)))
