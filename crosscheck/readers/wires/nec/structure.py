"""The geometry of a NEC output: its table of wires, checked against its table of segments.

The table of wires has more digits, but shows the wires before they were moved, copied or tapered. So it is used where
the segments agree with it, and the segments are used otherwise. `job` passes the lines of both tables to a `Structure`,
and asks for its `shape` at the first solution.
"""

import math
import re
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from reference.problem import Band, InputError, shown
from reference.problem.units import METRES

from ..conductor import MOST_SEGMENTS, Conductor, Wire
from ..printout import NO_NUMBER, NUMBER, Rounded, only_numbers
from ..surroundings import conductors_of

_MOST_SCALINGS = 5
#: A GM card has so many numbers.
_MOVE_FIELDS = 9
#: A scale factor that is printed more coarsely than this is measured from the segments.
_COARSE = 0.01
#: The metres in each unit of length. A scale factor that equals one of these is taken to be exact.
_UNITS = [float(metres) for metres in METRES.values()]
#: Lines that show a geometry with no true value here, each with its reason.
_OBSTACLES = {
    re.compile(r"HELIX|SPIRAL|^GH "): "the wire is a helix",
    re.compile(r"ARC RADIUS|^GA "): "the wire is an arc",
    re.compile(r"CATENARY|^CW "): "the wire is a catenary",
    re.compile(r"PATCHES USED|PATCH ELEMENTS *: *[1-9]|^S[PMC] "): "the model has surface patches",
    re.compile(r"GREEN'?S FUNCTION|^GF "): "part of the model is in a Green's function file, which is not described",
}
#: Lines that say that the wires are no longer as their table lists them.
_ALTERED = re.compile(r"MOVED|REFLECTED|ROTATED|TAPERED")
#: Lines that add nothing to the two tables.
_PASSED_OVER = re.compile(
    r"GE |GROUND PLANE|NUMBER (?:OF|UNKNOWNS)|RADIUS FROM|STRUCTURE HAS|- MULTIPLE WIRE|JUNCTION|NONE"
)
_SYMMETRY = re.compile(r"SEGMENTS USED *[=:] *([0-9]+).*SYMMETRIC CELL *[=:] *([0-9]+)")


class Segment(NamedTuple):
    """Where one of NEC's segments lies on its conductor."""

    conductor: Conductor
    #: In shares of the conductor's length, from its foot.
    band: Band
    #: 1 if it points towards the conductor's top, and -1 if towards its foot.
    sense: int
    #: The number by which cards name its wire.
    tag: int


class WireGeometry(NamedTuple):
    """The straight conductor of a structure, or its two twins, and NEC's segments on them."""

    conductors: tuple[Conductor, ...]
    #: In the order of their numbers.
    segments: Sequence[Segment]


def _tag(word: str) -> int:
    """A wire's tag; 0 if the word is no integer."""
    return int(word) if word.lstrip("-").isdigit() else 0


def _wire(words: list[str], segments: str, tag: str) -> Wire:
    """A wire from the text of x1 y1 z1 x2 y2 z2 and the radius, of its number of segments, and of its tag."""
    *ends, radius = map(Rounded.of, words)
    if not segments.isdigit() or not 0 < int(segments) <= MOST_SEGMENTS:
        raise InputError(f"a wire has {shown(segments)} segments, outside the limits of 1 and {MOST_SEGMENTS}")
    point = [end.value for end in ends]
    # A zero in E format is exact, whatever its number of digits.
    slack = max((end.slack for end, word in zip(ends, words, strict=False) if end.value or "E" not in word), default=0)
    return Wire(tuple(point[:3]), tuple(point[3:]), slack, radius, int(segments), _tag(tag))


def _segment(words: list[str]) -> Wire:
    """A wire of one segment, from a row of the segmentation data.

    The row has its number, the centre's x, y and z, the length, the elevation and the azimuth in degrees, the radius,
    the numbers of the segment before, of itself and of the one after, and the tag.
    """
    *centre, length, alpha, beta, radius = map(Rounded.of, words[1:8])
    up, around = math.radians(alpha.value), math.radians(beta.value)
    direction = math.cos(up) * math.cos(around), math.cos(up) * math.sin(around), math.sin(up)
    start, end = (
        tuple(c.value + sign * length.value * d / 2 for c, d in zip(centre, direction, strict=True)) for sign in (-1, 1)
    )
    slack = max(c.slack for c in centre) + (length.slack + abs(length.value) * math.radians(alpha.slack)) / 2
    return Wire(start, end, slack, radius, 1, _tag(words[11]))


def _row(line: str, number: int) -> list[str]:
    """The twelve numbers of a row of either table; empty for any other line.

    The row's own `number` may touch the first coordinate.
    """
    words = only_numbers(line)
    if len(words) == 11 and "." in words[0]:
        index = str(number)
        if words[0].startswith(index):
            words = [index, words[0].removeprefix(index), *words[1:]]
    return words if len(words) == 12 and "." in words[1] else []


def _listed_wire(line: str, number: int) -> Wire | None:
    """The wire in the row of this number of the table of wires, or on an echoed GW card; None for any other line."""
    words = _row(line, number)
    if words:
        return _wire(words[1:8], segments=words[8], tag=words[11])
    if line.startswith("GW "):
        words = only_numbers(line[2:])
        if len(words) == 9:
            return _wire(words[2:], segments=words[1], tag=words[0])
    return None


def _scaled(wire: Wire, factor: Rounded) -> Wire:
    """The wire after a GS card, with the factor's own rounding added to its slacks."""
    # Five decimals leave 0.00100 with three digits, but a change of units is exact.
    k = factor.value
    relative_error = 0 if factor.value in _UNITS else factor.slack / factor.value
    start, end = (tuple(x * k for x in point) for point in (wire.start, wire.end))
    radius = Rounded(wire.radius.value * k, (wire.radius.slack + relative_error * wire.radius.value) * k)
    slack = wire.slack * k + relative_error * max(map(abs, start + end))
    return wire._replace(start=start, end=end, slack=slack, radius=radius)


class Structure:
    """Gathers what the output says of one job's geometry, line by line."""

    def __init__(self) -> None:
        #: Why the geometry has no true value: at most three reasons.
        self.obstacles: list[str] = []
        #: Whether the GE card joins a wire that ends on z = 0 to its image.
        self.joined_to_ground = False
        #: NEC-5 feeds and loads an end of a segment, where the others take the whole of it.
        self.uses_nodes = False
        #: The number of segments whose loads NEC copies to all the others; 0 if there is no symmetry.
        self.symmetric_cell = 0
        self._wires: list[Wire] = []
        self._segments: list[Wire] = []
        #: The number of segments that the output states; 0 if it states none.
        self._total = 0
        #: How many ends of segments are joined to nothing. One conductor has two at most.
        self._free_ends = 0
        self._scalings = 0
        #: Whether the table of wires cannot be used without that of the segments.
        self._altered = False
        #: Whether a scale factor was printed too coarsely to be applied.
        self._unscaled = False
        #: Whether the table of segments has a row with stars or NaN for a number.
        self._overflowed = False
        #: Whether the latest line announces a GM card, whose numbers are on the next.
        self._moved = False

    def read_wire(self, line: str) -> bool:
        """Take a line under STRUCTURE SPECIFICATION, and say whether it is understood."""
        follows_move = self._moved
        self._moved = "MOVED" in line
        wire = _listed_wire(line, len(self._wires) + 1)
        if wire:
            self._wires.append(wire)
        elif not self._read_statement(line):
            return (follows_move and len(only_numbers(line)) == _MOVE_FIELDS) or bool(_PASSED_OVER.match(line))
        self._check_limit()
        return True

    def _read_statement(self, line: str) -> bool:
        """Act on a line that is no wire but bears on the geometry, and say whether it is one."""
        symmetry = _SYMMETRY.search(line)
        obstacle = next((words for pattern, words in _OBSTACLES.items() if pattern.search(line)), "")
        card = re.match(r"([A-Z]{2}) +[0-9-]", line)
        if "SCALED BY FACTOR" in line or line.startswith("GS "):
            self._scale(next((word for word in NUMBER.findall(line) if "." in word), ""))
        elif "INTERPOLATED TO IMAGE" in line:
            self.joined_to_ground = True
        elif symmetry:
            self._total, cell = map(int, symmetry.groups())
            self.symmetric_cell = cell if cell < self._total else 0
        elif line.startswith("NUMBER OF NODES"):
            self.uses_nodes = True
        elif obstacle:
            self._add_obstacle(obstacle)
        elif _ALTERED.search(line) or (line[0].isdigit() and NO_NUMBER.search(line)):
            self._altered = True
        elif card and card[1] != "GE":
            self._add_obstacle(f"the geometry has a {card[1]} card; give the wire by GW and GS cards alone")
        else:
            return False
        return True

    def read_segment(self, line: str) -> bool:
        """Take a line under SEGMENTATION DATA, and say whether it is a row of that table."""
        words = _row(line, len(self._segments) + 1)
        if words:
            self._segments.append(_segment(words))
            # NEC lists 0 as the neighbour at a free end, and the segment itself at an end on the ground.
            before, itself, after = words[8:11]
            self._free_ends += (before, after).count("0")
            self.joined_to_ground |= itself in (before, after)
        elif line[0].isdigit() and NO_NUMBER.search(line):
            self._overflowed = True
        else:
            return False
        self._check_limit()
        return True

    def _add_obstacle(self, obstacle: str) -> None:
        """Add a reason to `obstacles`, unless it is there already or there are three."""
        self.obstacles = list(dict.fromkeys((*self.obstacles, obstacle)))[:3]

    def _check_limit(self) -> None:
        """Raise `InputError` if either table has more rows than a model may have segments."""
        if max(len(self._wires), len(self._segments)) > MOST_SEGMENTS:
            raise InputError(f"more than the limit of {MOST_SEGMENTS} segments")

    def _scale(self, word: str) -> None:
        """Apply the factor of a GS card to the wires so far, unless it is printed too coarsely for that."""
        self._scalings += 1
        if self._scalings > _MOST_SCALINGS:
            raise InputError(f"the structure is scaled more than the limit of {_MOST_SCALINGS} times")
        factor = Rounded.of(word or "0")
        if not 0 <= factor.value < 1e10:
            raise InputError(f"the scale factor is printed as {word}, outside the limits of 0 and 1e10")
        if factor.value in _UNITS or factor.slack < _COARSE * factor.value:
            self._wires = [_scaled(wire, factor) for wire in self._wires]
        else:
            self._unscaled = self._altered = True

    def _rescaled(self, segments: list[Wire]) -> list[Wire]:
        """The wires, scaled by the factor that the first one's segments show; empty if they do not show it well."""
        first = self._wires[0]
        if len(segments) < first.segments:
            return []
        length = math.dist(first.start, first.end)
        if not length:
            return []
        span = math.dist(segments[0].start, segments[first.segments - 1].end)
        factor = Rounded(span / length, 4 * (segments[0].slack + first.slack * span / length) / length)
        if not 0 < factor.slack < 10 * _COARSE * factor.value:
            return []
        unit = next((unit for unit in _UNITS if factor.agrees_with(Rounded(unit, 0))), None)
        return [_scaled(wire, Rounded(unit, 0) if unit else factor) for wire in self._wires]

    def _pieces(self) -> list[Wire]:
        """The wires to build the conductor of: those of their table, or the segments if those disagree with it.

        They disagree where the wires were moved, copied or tapered.
        """
        segments = [] if self._overflowed else self._segments
        wires = self._wires
        if not segments and self._altered:
            raise InputError("the wires were moved, scaled or tapered, and no table of segments shows how")
        if self._total and self._total != (len(segments) or sum(wire.segments for wire in wires)):
            raise InputError("the table of segments is cut short or damaged")
        if not segments:
            return wires
        if self._unscaled and wires:
            wires = self._rescaled(segments)
        if sum(wire.segments for wire in wires) == len(segments):
            cuts = ((wire, n) for wire in wires for n in range(wire.segments))
            if all(
                math.dist(wire.at(n + 0.5), segment.at(0.5)) <= 2 * (wire.slack + segment.slack)
                and wire.slack <= 2 * segment.slack
                and wire.radius.agrees_with(segment.radius)
                for (wire, n), segment in zip(cuts, segments, strict=True)
            ):
                return wires
        radii = [*{wire.radius for wire in wires}]
        if len(radii) == 1 and all(radii[0].agrees_with(segment.radius) for segment in segments):
            radius = min(radii[0], segments[0].radius, key=lambda radius: radius.slack)
            return [segment._replace(radius=radius) for segment in segments]
        return segments

    @cached_property
    def shape(self) -> WireGeometry | None:
        """The conductors and their segments; None if there are `obstacles`, to which this adds its own.

        It is worked out only once, so ask after both tables have been read.
        """
        if self.obstacles:
            return None
        try:
            pieces = self._pieces()
            conductors = conductors_of(pieces)
            if self._free_ends > 2 * len(conductors):
                raise InputError("there is more than one conductor: the wires are not joined")
        except InputError as error:
            self._add_obstacle(str(error))
            return None
        segments = []
        for wire in pieces:
            conductor = conductors[0] if conductors[0].is_on_axis(wire.start) else conductors[-1]
            first, last = conductor.node(wire.start), conductor.node(wire.end)
            sense = 1 if last > first else -1
            lows = range(first, last) if sense > 0 else range(first - 1, last - 1, -1)
            segments += [Segment(conductor, Band(*conductor.nodes[low : low + 2]), sense, wire.tag) for low in lows]
        # A GM card can raise the tags, which the table of wires does not show.
        if len(self._segments) == len(segments):
            segments = [segment._replace(tag=row.tag) for segment, row in zip(segments, self._segments, strict=True)]
        return WireGeometry(conductors, segments)
