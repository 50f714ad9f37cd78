"""The output of MININEC 3 and of pymininec."""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction

from reference.problem import InputError, shown

from ..numerals import printed
from ..samples import Reading, Results, inverse
from ..text import Text
from .conductor import MOST_SEGMENTS, NUMBER, WIDEST, Conductor, Length, Point, Run, Wire, only_numbers, wire_results

_FACTS = {
    "frequency": r"FREQUENCY \(MHZ\) *:",
    "wavelength": r"WAVE LENGTH *=",
    "environment": r"ENVIRONMENT \([^)]*\) *:",
    "media": r"NUMBER OF MEDIA \([^)]*\) *:",
    "wires": r"NO\. OF (?:WIRES|GEO-OBJECTS) *:",
    "sources": r"NO\. OF SOURCES *:",
    "loads": r"NUMBER OF LOADS *:?",
    "pulse": r"PULSE(?= +[0-9]+ +VOLTAGE)",
}
_FACT = re.compile("|".join(rf"{words} *(?P<{name}>{NUMBER.pattern})" for name, words in _FACTS.items()))
_IMPEDANCE = re.compile(r"IMPEDANCE *= *\(([^,]*),([^,]*)J *\)")
#: Both print seven digits and drop trailing zeros. pymininec cuts rather than rounds, and stops at six decimals.
_DIGITS, _DECIMALS = 7, 6


def is_mininec(text: Text) -> bool:
    return "MINI-NUMERICAL ELECTROMAGNETICS" in text.content[:5000] or "** ANTENNA GEOMETRY **" in text.content


def _reading(word: str) -> Reading:
    number = printed("a value", word.strip())
    seventh = number.place + number.digits - _DIGITS
    place = seventh if "E" in word else min(number.place, max(seventh, -_DECIMALS))
    return Reading(number.value, 10.0**place, _DIGITS)


def _length(word: str) -> Length:
    value, slack, _ = _reading(word)
    return Length(float(value), slack)


class _Model:
    """What the output has said so far."""

    def __init__(self) -> None:
        self.facts: dict[str, str] = {}
        self.forget_wires()

    def forget_wires(self) -> None:
        self.wires: list[Wire] = []
        self.pulses: dict[str, Point] = {}
        self._start: list[str] = []
        self._conductor: Conductor | None = None

    def wire(self, words: list[str]) -> None:
        """A wire takes two lines: its start and connection, then its end, radius, connection and segments."""
        if len(words) == 4:
            self._start = words[:3]
        elif len(words) == 6 and self._start:
            ends, self._start = [_length(word) for word in (*self._start, *words[:3])], []
            if not words[5].isdigit() or not 0 < int(words[5]) <= MOST_SEGMENTS or len(self.wires) > MOST_SEGMENTS:
                raise InputError(f"the number of segments is outside the limits of 1 and {MOST_SEGMENTS}")
            point, slack = tuple(end.value for end in ends), max(end.slack for end in ends)
            self.wires.append(Wire(point[:3], point[3:], slack, _length(words[3]), int(words[5])))

    def pulse(self, words: list[str]) -> None:
        if len(words) == 7:
            self.pulses[words[6]] = tuple(_length(word).value for word in words[:3])

    def _count(self, name: str) -> Fraction:
        if name not in self.facts:
            raise InputError(f"the output does not state the {name} before these results; give the whole file")
        return printed(f"the {name}", self.facts[name]).value

    def run(self, number: int, line: str) -> Run:
        grounded = self._count("environment") < 0
        if grounded and self._count("media"):
            raise InputError("the model is over real ground, and the true values are for perfect ground")
        if self._count("loads"):
            raise InputError(
                "the model has loads, or lossy or insulated wire, and the true values are for a perfect wire"
            )
        if self._count("sources") != 1:
            raise InputError("the model has more than one source")
        if self._count("wires") != len(self.wires):
            raise InputError("the model has an arc or a helix, or its list of wires is damaged")
        self._conductor = conductor = self._conductor or Conductor(self.wires)
        if (feed := self.pulses.get(pulse := str(self._count("pulse")))) is None:
            raise InputError(f"the source is on pulse {shown(pulse)}, which the geometry does not have")
        height, frequency, _ = conductor.height(grounded, (feed, feed)), *map(self._count, ("frequency", "wavelength"))
        if re.search(r"NAN|INF", line):
            parts: tuple[Reading, ...] = ()
        elif impedance := _IMPEDANCE.fullmatch(line):
            parts = inverse(_reading(impedance[1]), _reading(impedance[2]))
        else:
            raise InputError("the impedance is cut short or damaged")
        wavelength = _length(self.facts["wavelength"])
        return Run(number, conductor, grounded, height, wavelength, frequency, parts[0] if parts else None)


def _runs(text: Text) -> Iterator[Run]:
    model, section = _Model(), ""
    for number, raw in enumerate(text.lines, 1):
        line = raw[:WIDEST].strip().upper()
        try:
            if not line[:1].isalpha() and line[:1] != "*":
                if section:
                    getattr(model, section)(only_numbers(line))
            elif "MINI-NUMERICAL" in line:
                model, section = _Model(), ""
            elif "ANTENNA GEOMETRY" in line:
                section = "pulse"
            elif fact := _FACT.match(line):
                name = str(fact.lastgroup)
                model.facts[name], section = fact[name], "wire" if name == "wires" else ""
                if name == "wires":
                    model.forget_wires()
            elif line.startswith("IMPEDANCE") and "=" in line:
                yield model.run(number, line)
        except InputError as error:
            raise text.error(error, number) from None


def read_mininec(text: Text, given: Mapping[str, str]) -> Results:
    return wire_results(text, "MININEC output", _runs(text), given)
