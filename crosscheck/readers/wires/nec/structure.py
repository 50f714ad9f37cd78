"""The wires of a NEC output: its table of wires, which has more digits, checked against its table of segments."""

import math
import re
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from reference.problem import Band, InputError, shown
from reference.problem.units import METRES

from ..conductor import MOST_SEGMENTS, Conductor, Wire
from ..printout import NO_NUMBER, NUMBER, Rounded, only_numbers

_MOST_SCALINGS = 5
#: The numbers of a GM card.
_MOVE_FIELDS = 9
#: A scale factor that is printed more coarsely than this is measured from the segments.
_COARSE = 0.01
_UNITS = [float(metres) for metres in METRES.values()]
_OBSTACLES = {
    re.compile(r"HELIX|SPIRAL|^GH "): "the wire is a helix",
    re.compile(r"ARC RADIUS|^GA "): "the wire is an arc",
    re.compile(r"CATENARY|^CW "): "the wire is a catenary",
    re.compile(r"PATCHES USED|PATCH ELEMENTS *: *[1-9]|^S[PMC] "): "the model has surface patches",
    re.compile(r"GREEN'?S FUNCTION|^GF "): "part of the model is in a Green's function file, which is not described",
}
_ALTERED = re.compile(r"MOVED|REFLECTED|ROTATED|TAPERED")
#: Lines that add nothing to the two tables.
_PASSED_OVER = re.compile(
    r"GE |GROUND PLANE|NUMBER (?:OF|UNKNOWNS)|RADIUS FROM|STRUCTURE HAS|- MULTIPLE WIRE|JUNCTION|NONE"
)
_SYMMETRY = re.compile(r"SEGMENTS USED *[=:] *([0-9]+).*SYMMETRIC CELL *[=:] *([0-9]+)")


class Segment(NamedTuple):
    #: In shares of the conductor's length, from its foot.
    band: Band
    #: 1 if it points towards the conductor's top, and -1 if towards its foot.
    sense: int
    tag: int


class WireGeometry(NamedTuple):
    conductor: Conductor
    #: In the order of their numbers.
    segments: Sequence[Segment]


def _tag(word: str) -> int:
    return int(word) if word.lstrip("-").isdigit() else 0


def _wire(words: list[str], segments: str, tag: str) -> Wire:
    """From the text of x1 y1 z1 x2 y2 z2 and the radius."""
    *ends, radius = map(Rounded.of, words)
    if not segments.isdigit() or not 0 < int(segments) <= MOST_SEGMENTS:
        raise InputError(f"a wire has {shown(segments)} segments, outside the limits of 1 and {MOST_SEGMENTS}")
    point = [end.value for end in ends]
    # A zero in E format is exact, whatever its number of digits.
    slack = max((end.slack for end, word in zip(ends, words, strict=False) if end.value or "E" not in word), default=0)
    return Wire(tuple(point[:3]), tuple(point[3:]), slack, radius, int(segments), _tag(tag))


def _segment(words: list[str]) -> Wire:
    """From a row of the segmentation data: the centre, the length, two angles and the radius."""
    *centre, length, alpha, beta, radius = map(Rounded.of, words[1:8])
    up, around = math.radians(alpha.value), math.radians(beta.value)
    direction = math.cos(up) * math.cos(around), math.cos(up) * math.sin(around), math.sin(up)
    start, end = (
        tuple(c.value + sign * length.value * d / 2 for c, d in zip(centre, direction, strict=True)) for sign in (-1, 1)
    )
    slack = max(c.slack for c in centre) + (length.slack + abs(length.value) * math.radians(alpha.slack)) / 2
    return Wire(start, end, slack, radius, 1, _tag(words[11]))


def _row(line: str, number: int) -> list[str]:
    """The twelve numbers of a row of either table. The row's own number may touch the first coordinate."""
    words = only_numbers(line)
    if len(words) == 11 and "." in words[0] and words[0].startswith(index := str(number)):
        words = [index, words[0].removeprefix(index), *words[1:]]
    return words if len(words) == 12 and "." in words[1] else []


def _scaled(wire: Wire, factor: Rounded) -> Wire:
    # Five decimals leave 0.00100 with three digits, but a change of units is exact.
    k, blur = factor.value, 0 if factor.value in _UNITS else factor.slack / factor.value
    start, end = (tuple(x * k for x in point) for point in (wire.start, wire.end))
    radius = Rounded(wire.radius.value * k, (wire.radius.slack + blur * wire.radius.value) * k)
    return wire._replace(start=start, end=end, slack=wire.slack * k + blur * max(map(abs, start + end)), radius=radius)


class Structure:
    """What the output has said of the geometry."""

    def __init__(self) -> None:
        self.obstacles: list[str] = []
        #: Whether the GE card joins a wire that ends on z = 0 to its image.
        self.joined_to_ground = False
        #: NEC-5 feeds and loads an end of a segment, where the others take the whole of it.
        self.uses_nodes = False
        #: The number of segments whose loads NEC copies to all the others; 0 if there is no symmetry.
        self.symmetric_cell = 0
        self._wires: list[Wire] = []
        self._segments: list[Wire] = []
        self._total = self._free_ends = self._scalings = 0
        self._altered = self._unscaled = self._overflowed = False
        #: Whether the latest line announces a GM card, whose numbers are on the next.
        self._moved = False

    def read_wire(self, line: str) -> bool:
        """Whether a line under STRUCTURE SPECIFICATION is understood."""
        follows_move, self._moved = self._moved, "MOVED" in line
        if words := _row(line, len(self._wires) + 1):
            self._wires.append(_wire(words[1:8], words[8], words[11]))
        elif line.startswith("GW ") and len(words := only_numbers(line[2:])) == 9:
            self._wires.append(_wire(words[2:], words[1], words[0]))
        elif "SCALED BY FACTOR" in line or line.startswith("GS "):
            self._scale(next((word for word in NUMBER.findall(line) if "." in word), ""))
        elif "INTERPOLATED TO IMAGE" in line:
            self.joined_to_ground = True
        elif symmetry := _SYMMETRY.search(line):
            self._total, cell = map(int, symmetry.groups())
            self.symmetric_cell = cell if cell < self._total else 0
        elif line.startswith("NUMBER OF NODES"):
            self.uses_nodes = True
        elif obstacle := next((words for pattern, words in _OBSTACLES.items() if pattern.search(line)), ""):
            self._object(obstacle)
        elif _ALTERED.search(line) or (line[0].isdigit() and NO_NUMBER.search(line)):
            self._altered = True
        elif (card := re.match(r"([A-Z]{2}) +[0-9-]", line)) and card[1] != "GE":
            self._object(f"the geometry has a {card[1]} card; give the wire by GW and GS cards alone")
        else:
            return (follows_move and len(only_numbers(line)) == _MOVE_FIELDS) or bool(_PASSED_OVER.match(line))
        self._limit()
        return True

    def read_segment(self, line: str) -> bool:
        """Whether a line under SEGMENTATION DATA is a row of that table."""
        if words := _row(line, len(self._segments) + 1):
            self._segments.append(_segment(words))
            self._free_ends += (words[8], words[10]).count("0")
            self.joined_to_ground |= words[9] in (words[8], words[10])
        elif line[0].isdigit() and NO_NUMBER.search(line):
            self._overflowed = True
        else:
            return False
        self._limit()
        return True

    def _object(self, obstacle: str) -> None:
        self.obstacles = list(dict.fromkeys((*self.obstacles, obstacle)))[:3]

    def _limit(self) -> None:
        if max(len(self._wires), len(self._segments)) > MOST_SEGMENTS:
            raise InputError(f"more than the limit of {MOST_SEGMENTS} segments")

    def _scale(self, word: str) -> None:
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
        """The wires, by the scale that the first one's segments show."""
        first = self._wires[0]
        if len(segments) < first.segments or not (length := math.dist(first.start, first.end)):
            return []
        span = math.dist(segments[0].start, segments[first.segments - 1].end)
        factor = Rounded(span / length, 4 * (segments[0].slack + first.slack * span / length) / length)
        if not 0 < factor.slack < 10 * _COARSE * factor.value:
            return []
        unit = next((unit for unit in _UNITS if factor.agrees_with(Rounded(unit, 0))), None)
        return [_scaled(wire, Rounded(unit, 0) if unit else factor) for wire in self._wires]

    def _pieces(self) -> list[Wire]:
        """The wires, unless the segments show that they were moved, copied or tapered."""
        segments, wires = [] if self._overflowed else self._segments, self._wires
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
        """None if there are `obstacles`, to which this adds its own. Ask once both tables have been read."""
        if self.obstacles:
            return None
        try:
            conductor = Conductor(pieces := self._pieces())
            if self._free_ends > 2:
                raise InputError("there is more than one conductor: the wires are not joined")
        except InputError as error:
            self._object(str(error))
            return None
        segments = []
        for wire in pieces:
            first, last = conductor.node(wire.start), conductor.node(wire.end)
            sense = 1 if last > first else -1
            lows = range(first, last) if sense > 0 else range(first - 1, last - 1, -1)
            segments += [Segment(Band(*conductor.nodes[low : low + 2]), sense, wire.tag) for low in lows]
        # A GM card can raise the tags, which the table of wires does not show.
        if len(self._segments) == len(segments):
            segments = [segment._replace(tag=row.tag) for segment, row in zip(segments, self._segments, strict=True)]
        return WireGeometry(conductor, segments)
