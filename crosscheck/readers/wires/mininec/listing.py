"""A MININEC output, line by line."""

import math
import re
from collections.abc import Callable, Iterator
from fractions import Fraction

from reference.problem import FREE_SPACE_IMPEDANCE, InputError

from ...fields import Spot
from ...numerals import printed
from ...options import ReadingOptions
from ...samples import Results, inverse
from ...text import Text
from ..conductor import Conductor, Wire
from ..model import Wave, WireModel
from ..printout import NO_NUMBER, NUMBER, Rounded, cells, result, tidy
from ..runs import Run, wire_results
from .pulses import LoadList, Pulses, band_around, reading, rounded

_FACTS = {
    "frequency": r"FREQUENCY \(MHZ\) *:",
    "wavelength": r"WAVE LENGTH *=",
    "environment": r"ENVIRONMENT \([^)]*\) *:",
    "media": r"NUMBER OF MEDIA \([^)]*\) *:",
    "wires": r"NO\. OF (?:WIRES|GEO-OBJECTS) *:",
    "sources": r"NO\. OF SOURCES *:",
    "loads": r"NUMBER OF LOADS *:?",
    "pulse": r"PULSE(?= +[0-9]+ +VOLTAGE)",
    "distance": r"RADIAL DISTANCE *=",
    "power": r"POWER LEVEL *=",
}
_FACT = re.compile("|".join(rf"{words} *(?P<{name}>{NUMBER.pattern})" for name, words in _FACTS.items()))
_PAIR = re.compile(r"= *\(([^,]*),([^,]*)J *\)$")
_BLOCK = re.compile(r"WIRE NO\. *([0-9]+) *:")
_PRINTED_ONCE = "MININEC prints its loads once, so a resistance and a reactance are taken to hold at every frequency."


def is_mininec(text: Text) -> bool:
    return "MINI-NUMERICAL ELECTROMAGNETICS" in text.content[:5000] or "** ANTENNA GEOMETRY **" in text.content


def _ignore(line: str) -> None:
    """For the lines under a heading that says nothing of the antenna."""


def _pair(name: str, line: str) -> tuple[str, str]:
    if not (pair := _PAIR.search(line)):
        raise InputError(f"the {name} is cut short or damaged")
    return pair[1].strip(), pair[2].strip()


def _result(word: str) -> Rounded:
    return Rounded(math.nan, 0) if NO_NUMBER.fullmatch(word) else rounded(word)


class _Session:
    """What the output has said so far. Its runs gather in `runs`, and only the last of them can still grow."""

    def __init__(self) -> None:
        self.runs: list[Run] = []
        self._facts: dict[str, str] = {}
        self._pulses, self._loads = Pulses(Fraction(0)), LoadList(Fraction(0))
        self._read: Callable[[str], None] = _ignore
        self._pymininec = False
        self._voltage = ""
        #: The run that currents and patterns belong to, and how many more sources it will list.
        self._run: Run | None = None
        self._sources_due = 0
        #: The first frequency at which the present loads were used.
        self._loaded_at = ""
        #: The wire whose currents are being listed, and whether none of them has been yet.
        self._wire: Wire | None = None
        self._at_start = True
        #: Whether the pattern's rows hold fields, and not gains.
        self._absolute = False
        #: Whether the line has no end, and so may have lost digits.
        self.unfinished = False

    def read(self, number: int, line: str) -> None:
        if line[0] == "*":
            headings = {"ANTENNA GEOMETRY": self._pulses.read_pulse, "CURRENT": self._current, "PATTERN": self._ray}
            self._absolute = False
            self._read = next((read for words, read in headings.items() if words in line), _ignore)
        elif fact := _FACT.match(line):
            self._learn(str(fact.lastgroup), fact[str(fact.lastgroup)], line)
        elif line.startswith("IMPEDANCE") and "=" in line:
            self._source(number, line)
        else:
            self._read(line)

    def _learn(self, name: str, word: str, line: str) -> None:
        self._facts[name] = word
        if name == "wires":
            self._pulses, self._pymininec = Pulses(self._count(name)), "GEO-OBJECTS" in line
            self._read = self._pulses.read_wire
        elif name == "loads":
            self._loads, self._loaded_at = LoadList(self._count(name)), ""
            self._read = self._loads.read
        elif name == "pulse":
            self._voltage = line
        elif name not in ("distance", "power"):
            self._read = _ignore
        if name not in ("pulse", "distance", "power"):
            self._run, self._sources_due = None, 0

    def _count(self, name: str) -> Fraction:
        if name not in self._facts:
            raise InputError(f"the output does not state the {name} before these results; give the whole file")
        return printed(f"the {name}", self._facts[name]).value

    def _source(self, number: int, line: str) -> None:
        if self._sources_due > 0:
            self._sources_due -= 1
            return
        for name in ("environment", "wires", "sources", "loads", "pulse", "frequency", "wavelength"):
            self._count(name)
        conductor, grounded = self._pulses.conductor, self._count("environment") < 0
        self._run = run = Run(number, [*self._pulses.obstacles])
        self.runs.append(run)
        if (sources := self._count("sources")) != 1:
            run.obstacles.insert(0, "the model has more than one source: a second source is listed")
            self._sources_due = int(sources) - 1
        if grounded and self._count("media"):
            run.obstacles.append("the model is over real ground, and only perfect ground is solved")
        if not NO_NUMBER.search(line):
            run.admittance = inverse(*map(reading, _pair("impedance", line)))
        real, imaginary = map(_result, _pair("voltage", self._voltage))
        run.volts, run.volts_slack = complex(real.value, imaginary.value), math.hypot(real.slack, imaginary.slack)
        try:
            run.wave = Wave.of(rounded(self._facts["frequency"]), rounded(self._facts["wavelength"]))
            if conductor and not run.obstacles:
                run.model = self._model(run, conductor, grounded)
        except InputError as error:
            run.obstacles.append(str(error))

    def _model(self, run: Run, conductor: Conductor, grounded: bool) -> WireModel:
        if grounded:
            conductor.check_standing()
        node, loading = self._pulses.node(conductor, self._facts["pulse"]), None
        if self._loads.count:
            run.work = conductor.segments + len(self._loads)
            loading = self._loads.loading(self._pulses, conductor, grounded, self._pymininec)
            self._loaded_at = self._loaded_at or self._facts["frequency"]
            if all(loading.elements.values()) and self._loaded_at != self._facts["frequency"]:
                run.notes.append(_PRINTED_ONCE)
        return WireModel(conductor, grounded, band_around(conductor, node), loading, straddles=node == 0)

    def _current(self, line: str) -> None:
        """A row is a pulse's, or J for a junction at an end of the wire. Each counts along the wire that lists it."""
        if not (run := self._run) or not run.model or not run.admittance:
            return
        if block := _BLOCK.match(line):
            self._wire, self._at_start = self._pulses.wires.get(int(block[1])), True
        elif line[0].isdigit() or line[:2] in ("J ", "E "):
            conductor, words, wire = run.model.conductor, cells(line), self._wire
            if not wire or len(words) != 4 + line[0].isdigit():
                raise InputError("the row of currents is cut short or damaged")
            start, end = conductor.node(wire.start), conductor.node(wire.end)
            node = self._pulses.node(conductor, words[0]) if line[0].isdigit() else start if self._at_start else end
            self._at_start = False
            if line[0] != "E":
                run.add_current(conductor.nodes[node], 1 if end > start else -1, *map(_result, words[-4:-2]))
                if run.model.feed == band_around(conductor, node):
                    _orient(run)

    def _ray(self, line: str) -> None:
        """A row has two angles, and then three gains in dB, or two fields with their phases."""
        self._absolute |= "E(THETA)" in line
        if not (run := self._run) or not run.model or not line.lstrip("-.")[:1].isdigit():
            return
        if len(words := cells(line)) != 5 + self._absolute:
            raise InputError("the row of the pattern is cut short or damaged")
        if (angle := run.angle(result(words[0]).value, result(words[1]).value)) is None:
            return
        if not self._absolute:
            spot = Spot.of_decibels(angle, *_result(words[4]))
            if self.unfinished and words[4] not in words[2:4]:
                upright, level = (Spot.of_decibels(angle, *_result(word)) for word in words[2:4])
                spot = Spot(angle, math.hypot(upright.value.real, level.value.real), upright.slack + level.slack)
        else:
            distance, watts = float(self._count("distance")) or 1, float(self._count("power"))
            k = distance * math.sqrt(math.tau / float(FREE_SPACE_IMPEDANCE) / watts) if watts > 0 else math.nan
            fields, slacks = zip(result(words[2]), result(words[4]), strict=True)
            spot = Spot(angle, k * math.hypot(*fields), k * math.hypot(*slacks))
        run.patterns.setdefault("gain", []).append(spot)


def _orient(run: Run) -> None:
    """The latest current is the source's own, so its sign shows which way the source drives."""
    g, b = (float(part.value) for part in run.admittance)
    if (run.currents[-1].value * (complex(g, b) * run.volts).conjugate()).real < 0:
        run.volts = -run.volts


def _runs(text: Text) -> Iterator[Run]:
    session = _Session()
    for number, raw in enumerate(text.lines, 1):
        if "MINI-NUMERICAL" in (line := tidy(raw)):
            yield from session.runs
            session = _Session()
        elif line:
            session.unfinished = number == len(text.lines)
            try:
                session.read(number, line)
            except InputError as error:
                raise text.error(error, number) from None
            if len(session.runs) > 1:
                yield session.runs.pop(0)
    yield from session.runs


def read_mininec(text: Text, options: ReadingOptions) -> Results:
    """Every run in a MININEC output. An `InputError` names the line at which the file is damaged."""
    return wire_results(text, "MININEC output", _runs(text), options)
