"""The output of NEC-2 (nec2c, nec2++, 4nec2), NEC-4 and NEC-5.

Only what the program says about its model counts. The comments are the user's, and may say anything.
"""

import math
import re
from collections.abc import Iterator, Mapping

from reference.problem import InputError, shown

from ...engineering.units import METRES
from ..numerals import printed
from ..samples import Reading, Results
from ..text import Text
from .conductor import MOST_SEGMENTS, NUMBER, WIDEST, Conductor, Length, Point, Run, Wire, only_numbers, wire_results

_BANNER = re.compile(r"NUMERICAL ELECTROMAGNETICS CODE *(?:\(([\w.+ -]{1,20})\))?")
_HEADING = re.compile(r"-[- ]{2,}+([A-Z][A-Z ]*[A-Z]) *+-[- ]*+")
_CARD = re.compile(r"[* ]*+(?:DATA CARD N[O0][.:]|INPUT LINE) *[0-9]+ +([A-Z]{2})(.*)")
_WAVE = re.compile(r"(FREQUENCY|WAVELENGTH) *[=:] *(\S+) +(?:MHZ|METERS|MTR)")
#: Cards that leave the model as it is, or whose effect the output states under a heading.
_HARMLESS = re.compile("CE|CM|CP|EK|EN|EX|FR|GD|GN|JN|KH|LD|LE|LH|MP|NE|NH|NX|PL|PQ|PS|PT|RP|VC|WG|XQ")
_REASONS = {
    "TL": "the model has a transmission line",
    "NT": "the model has a network",
    "IS": "the wire is insulated",
    "UM": "the antenna is not in free space",
}
_MOST_SCALINGS = 5
_SECTIONS = ("STRUCTURE SPECIFICATION", "SEGMENTATION DATA", "FREQUENCY", "ANTENNA INPUT PARAMETERS")
_STATES = ("ANTENNA ENVIRONMENT", "STRUCTURE IMPEDANCE LOADING")


def is_nec(text: Text) -> bool:
    return "STRUCTURE SPECIFICATION -" in text.content or "ANTENNA INPUT PARAMETERS -" in text.content


def _length(word: str) -> Length:
    number = printed("a size", word)
    return Length(float(number.value), number.slack)


def _wire(words: list[str], segments: str) -> Wire:
    """From the text of x1 y1 z1 x2 y2 z2 and the radius."""
    *ends, radius = map(_length, words)
    if not segments.isdigit() or not 0 < int(segments) <= MOST_SEGMENTS:
        raise InputError(f"a wire has {shown(segments)} segments, outside the limits of 1 and {MOST_SEGMENTS}")
    point = [end.value for end in ends]
    # A zero in E format is exact, whatever its number of digits.
    slack = max((end.slack for end, word in zip(ends, words, strict=False) if end.value or "E" not in word), default=0)
    return Wire(tuple(point[:3]), tuple(point[3:]), slack, radius, int(segments))


def _segment(words: list[str]) -> Wire:
    """From a row of the segmentation data: the centre, the length, two angles and the radius."""
    *centre, length, alpha, beta, radius = map(_length, words[1:8])
    up, around = math.radians(alpha.value), math.radians(beta.value)
    direction = math.cos(up) * math.cos(around), math.cos(up) * math.sin(around), math.sin(up)
    start, end = (
        tuple(c.value + sign * length.value * d / 2 for c, d in zip(centre, direction, strict=True)) for sign in (-1, 1)
    )
    return Wire(start, end, max(c.slack for c in centre) + length.slack / 2, radius, 1)


class _Model:
    """What the output has said so far about one structure."""

    def __init__(self) -> None:
        self.wires: list[Wire] = []
        self.segments: list[Wire] = []
        self.free_ends = 0
        #: The first line under each of the headings in _STATES, and the frequency and the wavelength.
        self.said: dict[str, str] = {}
        self.joined_to_ground = False
        #: NEC-5 feeds an end of a segment, where the others feed its middle.
        self.feeds_nodes, self.fed_end = False, 2
        self.objection, self._scalings = "", 0
        self._shape: tuple[list[Wire], Conductor] | None = None

    def structure(self, line: str) -> None:
        words = only_numbers(line)
        if len(words) == 12 and "." in words[1]:
            self.wires.append(_wire(words[1:8], words[8]))
        elif line.startswith("GW ") and len(words := only_numbers(line[2:])) == 9:
            self.wires.append(_wire(words[2:], words[1]))
        elif "SCALED BY FACTOR" in line or line.startswith("GS "):
            self._scale(next((word for word in NUMBER.findall(line) if "." in word), "0"))
        elif "INTERPOLATED TO IMAGE" in line:
            self.joined_to_ground = True
        elif re.search(r"PATCHES USED|PATCH ELEMENTS *: *[1-9]", line):
            self.objection = "the model has surface patches, so there is more than one conductor"
        elif "GREEN'S FUNCTION" in line:
            self.objection = "part of the model is in a Green's function file, which the output does not describe"
        elif line.startswith("NUMBER OF NODES"):
            self.feeds_nodes = True
        elif (card := re.match(r"([A-Z]{2}) +[0-9-]", line)) and card[1] != "GE":
            self.objection = f"the geometry has a {card[1]} card; give the wire by GW and GS cards alone"

    def _scale(self, word: str) -> None:
        factor, slack = _length(word)
        self._scalings += 1
        if self._scalings > _MOST_SCALINGS:
            raise InputError(f"the structure is scaled more than the limit of {_MOST_SCALINGS} times")
        if not 0 < factor < 1e10:
            raise InputError(f"the scale factor is printed as {word}, outside the limits of 0 and 1e10")
        # Five decimals leave 0.00100 with three digits, but a change of units is exact.
        blur = 0 if factor in map(float, METRES.values()) else slack / factor
        for index, (start, end, slack, radius, segments) in enumerate(self.wires):
            start, end = (tuple(x * factor for x in point) for point in (start, end))
            radius = Length(radius.value * factor, (radius.slack + blur * radius.value) * factor)
            self.wires[index] = Wire(start, end, slack * factor + blur * max(map(abs, start + end)), radius, segments)

    def segment(self, line: str) -> None:
        if len(words := only_numbers(line)) == 12:
            self.segments.append(_segment(words))
            self.free_ends += (words[8], words[10]).count("0")
            self.joined_to_ground |= words[9] in (words[8], words[10])

    def card(self, name: str, fields: list[str]) -> None:
        if not _HARMLESS.fullmatch(name):
            self.objection = _REASONS.get(name, f"the model has a {name} card, whose effect is not known here")
        elif name == "EX" and len(fields) > 3:
            self.fed_end = 1 if fields[3] == "1" or (fields[3] != "2" and fields[2].startswith("-")) else 2

    def _pieces(self) -> list[Wire]:
        """The wires, which have more digits, unless the segments show that they were moved, copied or tapered."""
        if not self.segments:
            return self.wires
        if sum(wire.segments for wire in self.wires) == len(self.segments):
            cuts = ((wire, n) for wire in self.wires for n in range(wire.segments))
            if all(
                math.dist(wire.at(n + 0.5), segment.at(0.5)) <= 2 * (wire.slack + segment.slack)
                and wire.slack <= 2 * segment.slack
                and _same(wire.radius, segment.radius)
                for (wire, n), segment in zip(cuts, self.segments, strict=True)
            ):
                return self.wires
        radii = [*{wire.radius for wire in self.wires}]
        if len(radii) == 1 and all(_same(radii[0], segment.radius) for segment in self.segments):
            radius = min(radii[0], self.segments[0].radius, key=lambda radius: radius.slack)
            return [segment._replace(radius=radius) for segment in self.segments]
        return self.segments

    def _feed(self, pieces: list[Wire], segment: str) -> tuple[Point, Point]:
        index = int(segment) if segment.isdigit() else 0
        for wire in pieces:
            if 0 < index <= wire.segments:
                ends = wire.at(index - 1), wire.at(index)
                return (ends[self.fed_end - 1],) * 2 if self.feeds_nodes else ends
            index -= wire.segments
        raise InputError(f"the source is on segment {shown(segment)}, which the structure does not have")

    def run(self, number: int, line: str) -> Run:
        """The solution that a row of the input parameters reports."""
        if self.objection:
            raise InputError(self.objection)
        if absent := [key.lower() for key in ("FREQUENCY", "WAVELENGTH", *_STATES) if key not in self.said]:
            raise InputError(f"the output does not state the {absent[0]} before these results; give the whole file")
        ground, loading = (self.said[key] for key in _STATES)
        if "NOT LOADED" not in loading:
            raise InputError(
                "the model has loads or lossy wire (an LD card), and the true values are for a perfect wire"
            )
        if ground not in ("PERFECT GROUND", "FREE SPACE"):
            raise InputError(
                f"the model is over real ground ({shown(ground)}), and the true values are for perfect ground"
            )
        if self._shape is None:
            self._shape = (pieces := self._pieces()), Conductor(pieces)
        (pieces, conductor), grounded = self._shape, ground == "PERFECT GROUND"
        if self.free_ends > 2:
            raise InputError("there is more than one conductor: the wires are not joined")
        words, sound = NUMBER.findall(line), not re.search(r"NAN|INF|\*", line)
        if len(words) < 2 or (sound and len(only_numbers(line)) not in (11, 12)):
            raise InputError("the row of input parameters is cut short or damaged")
        height = conductor.height(grounded, self._feed(pieces, words[1]))
        if grounded != self.joined_to_ground and (grounded or abs(conductor.foot[2]) <= conductor.near):
            raise InputError("the wire's contact with the ground (GE card) does not match the ground (GN card)")
        wavelength, frequency = _length(self.said["WAVELENGTH"]), printed("the frequency", self.said["FREQUENCY"])
        conductance = Reading.of(printed("the conductance", words[-3])) if sound else None
        if sound and not re.fullmatch(r"[+-]?[0-9]?\.[0-9]+E[+-][0-9]+", words[-3]):
            raise InputError("the row of input parameters is cut short or damaged")
        return Run(number, conductor, grounded, height, wavelength, frequency.value, conductance)


def _same(one: Length, other: Length) -> bool:
    return abs(one.value - other.value) <= 1.001 * (one.slack + other.slack)


def _runs(text: Text) -> Iterator[Run]:
    model, section, rows = None, "", 0
    for number, raw in enumerate(text.lines, 1):
        line = raw[:WIDEST].strip().upper()
        try:
            if not line or (not section and line[0].isdigit()):
                continue
            if heading := _HEADING.fullmatch(line):
                if section == _SECTIONS[3] and not rows:
                    raise InputError("the input parameters have no row")
                section, rows = heading[1] if heading[1] in (*_SECTIONS, *_STATES) else "", 0
                if section == _SECTIONS[0]:
                    model = _Model()
                elif model is None and section == _SECTIONS[3]:
                    raise InputError("there is no structure specification before these results; give the whole file")
                elif model and heading[1] == "NETWORK DATA":
                    model.objection = model.objection or _REASONS["NT"]
            elif _BANNER.search(line):
                model, section = None, ""
            elif model is None:
                continue
            elif card := _CARD.fullmatch(line):
                model.card(card[1], NUMBER.findall(card[2]))
                section = ""
            elif section == _SECTIONS[0]:
                model.structure(line)
            elif section == _SECTIONS[1]:
                model.segment(line)
            elif section == _SECTIONS[2] and (wave := _WAVE.fullmatch(line)):
                model.said[wave[1]] = wave[2]
            elif section in _STATES:
                model.said[section], section = " ".join(line.split()), ""
            elif section == _SECTIONS[3] and line[0].isdigit():
                if (rows := rows + 1) > 1:
                    raise InputError("the model has more than one source")
                yield model.run(number, line)
            elif section == _SECTIONS[3] and rows:
                section = ""
            if model and max(len(model.wires), len(model.segments)) > MOST_SEGMENTS:
                raise InputError(f"more than the limit of {MOST_SEGMENTS} segments")
        except InputError as error:
            raise text.error(error, number) from None
    if section == _SECTIONS[3] and not rows:
        raise text.error("the file ends before the row of input parameters", len(text.lines))


def read_nec(text: Text, given: Mapping[str, str]) -> Results:
    banner = _BANNER.search(text.content[:5000])
    return wire_results(text, f"{(banner and banner[1]) or 'NEC'} output", _runs(text), given)
