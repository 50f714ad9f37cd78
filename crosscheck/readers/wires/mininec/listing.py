"""Goes through a MININEC output line by line, and gathers its runs.

`formats` calls `is_mininec` and `read_mininec`. MININEC states its model in labelled lines, here called facts, such as
"NO. OF SOURCES : 1". Each line that gives an impedance starts a `WireRun` from the latest facts, and the tables that
follow are added to it. Where the output stops short, a `Missing` is recorded.
"""

import re
from collections.abc import Iterator
from fractions import Fraction

from reference.problem import InputError

from ...account import Ledger
from ...numerals import printed
from ...options import ReadingOptions
from ...samples import Results, admittance_of_impedance
from ...text import Text
from ..model import Wave, WireModel
from ..printout import NO_NUMBER, NUMBER, PrintedPhasor, Rounded, tidy
from ..runs import CUT_LINE, Missing, WireRun, wire_results
from ..sections import BANNER, BROKEN_OFF, OF_NO_RUN, Section, Taken, preamble, unknown, unread
from ..surroundings import Earth, SecondWire, Soil, is_monopole
from .pulses import LoadList, Pulses, band_around, reading, rounded
from .solution import MininecTables, has_lost_digits, value_of

#: The label before the number of each fact, by the fact's name.
_FACTS = {
    "frequency": r"FREQUENCY \(MHZ\) *:",
    "wavelength": r"WAVE LENGTH *=",
    "environment": r"ENVIRONMENT \([^)]*\) *:",
    "media": r"NUMBER OF MEDIA \([^)]*\) *:",
    "permittivity": r"RELATIVE DIELECTRIC CONSTANT, CONDUCTIVITY *:",
    "radials": r"NUMBER OF RADIAL WIRES IN GROUND SCREEN *:",
    "wires": r"NO\. OF (?:WIRES|GEO-OBJECTS) *:",
    "sources": r"NO\. OF SOURCES *:",
    "loads": r"NUMBER OF LOADS *:?",
    "pulse": r"PULSE(?= +[0-9]+ +VOLTAGE)",
    "distance": r"RADIAL DISTANCE *=",
    "power": r"POWER LEVEL *=",
}
_FACT = re.compile("|".join(rf"{words} *(?P<{name}>{NUMBER.pattern})" for name, words in _FACTS.items()))
#: A complex number, as in "= ( 36.5 , 21.2 J)".
_PAIR = re.compile(r"= *\(([^,]*),([^,]*)J *\)$")
_GROUND = "the ground"
_PATTERN = "the pattern, by its total gain or the sizes of its fields"
_SOURCE = "the source, but for its power"
#: What the account takes the line of each fact for.
_MEANINGS = {
    "frequency": "the frequency",
    "wavelength": "the frequency",
    "environment": _GROUND,
    "media": _GROUND,
    "permittivity": _GROUND,
    "radials": _GROUND,
    "wires": "the table of wires",
    "sources": _SOURCE,
    "loads": "loads",
    "pulse": _SOURCE,
    "distance": _PATTERN,
    "power": _PATTERN,
}
_DISAGREES = "a current that disagrees with the voltage and the impedance"
_PRINTED_ONCE = "MININEC prints its loads once, so a resistance and a reactance are taken to hold at every frequency."
_PERFECT_CURRENTS = (
    "MININEC solves its currents and its impedance over perfect ground, and uses the real ground only in its pattern. "
    "They are judged against the real ground that the model states."
)
#: MININEC's permittivity of free space is 8.85e-12, so the loss in its ground is larger than ours by this share.
_LOSS_DOUBT = 5e-4


def is_mininec(text: Text) -> bool:
    """Whether the file has MININEC's banner near its start, or its heading for the geometry."""
    return "MINI-NUMERICAL ELECTROMAGNETICS" in text.content[:5000] or "** ANTENNA GEOMETRY **" in text.content


def _pair(name: str, line: str) -> tuple[str, str]:
    """The text of the real and the imaginary part on a line. `name` says what they are, for the error."""
    pair = _PAIR.search(line)
    if not pair:
        raise InputError(f"the {name} is cut short or damaged")
    return pair[1].strip(), pair[2].strip()


def _phasor(name: str, line: str) -> PrintedPhasor:
    """The complex number on a line, with its rounding."""
    return PrintedPhasor.of(*map(value_of, _pair(name, line)))


class _Session:
    """Follows the output from one banner to the next, and gathers its runs."""

    def __init__(self, ledger: Ledger) -> None:
        #: The runs that can grow no more, and what they lack.
        self.finished: list[WireRun | Missing] = []
        self._ledger = ledger
        #: What reads the lines under the latest heading or fact.
        self._section = preamble(ledger)
        #: The number of the line that is being read.
        self._number = 0
        #: The latest text of each fact's number.
        self._facts: dict[str, str] = {}
        self._pulses = Pulses(Fraction(0))
        self._loads = LoadList(Fraction(0))
        self._pymininec = False
        #: The line of the latest source's voltage, and that of its current with its number.
        self._voltage = ""
        self._current: tuple[int, str] | None = None
        #: The latest run, its tables if it is to be judged, and how many more sources it will list.
        self._run: WireRun | None = None
        self._solution: MininecTables | None = None
        self._sources_due = 0
        #: Whether the output has begun on something that no impedance has followed.
        self._unsolved = False
        #: The tables of the run before. pymininec prints currents, and the same tables at every frequency.
        self._tables = ["CURRENT DATA"]
        #: The first frequency at which the present loads were used.
        self._loaded_at = ""

    def read(self, number: int, line: str) -> bool:
        """Take a tidied line, and say whether it is understood."""
        self._number = number
        fact = _FACT.match(line)
        if not line.strip("*"):
            self._ledger.leave_out(number, BANNER.why)
        elif line[0] == "*" and not NUMBER.search(line):
            self._section = self._section_under(line.strip("* "))
            self._section.enter_heading(number, line)
        elif fact:
            self._read_fact(str(fact.lastgroup), fact[str(fact.lastgroup)], line)
        elif line.startswith("IMPEDANCE") and "=" in line:
            self._read_impedance(line)
            self._ledger.use(number, _SOURCE)
        else:
            return self._section.enter(number, line)
        return True

    def _section_under(self, heading: str) -> Section:
        """The section that reads the lines under this heading, or that says why they are left out."""
        ledger, solution = self._ledger, self._solution
        if heading == "ANTENNA GEOMETRY":
            return Section(ledger, "the table of pulses", self._pulses.read_pulse)
        if heading == "SOURCE DATA":
            self._close_run()
            self._unsolved = True
            return Section(ledger, _SOURCE, self._read_beside_source)
        if not solution:
            return unread(ledger, OF_NO_RUN) if self._run else unknown(ledger)
        solution.tables.append(heading)
        if heading == "NEAR FIELDS":
            solution.near.begin_request()
            return Section(ledger, "near fields", solution.near.read_request)
        if heading in ("NEAR ELECTRIC FIELDS", "NEAR MAGNETIC FIELDS"):
            solution.near.begin_point(self._number, heading)
            return Section(ledger, "near fields", lambda line: solution.near.read_point(self._number, line))
        if "CURRENT" in heading:
            return Section(ledger, "currents, by their real and imaginary parts", solution.read_current)
        if "PATTERN" in heading:
            return Section(ledger, _PATTERN, solution.read_direction)
        return Section(ledger, _PATTERN, solution.read_angles) if heading == "FAR FIELD" else unknown(ledger)

    def _read_fact(self, name: str, word: str, line: str) -> None:
        """Keep a fact, whose number is `word`, and choose what reads the lines after it.

        A fact that changes the model or the frequency ends the latest run.
        """
        meaning = _MEANINGS[name]
        if name not in ("pulse", "distance", "power"):
            self._close_run()
            self._unsolved = True
        self._facts[name] = word
        self._ledger.use(self._number, meaning)
        if name == "wires":
            self._pulses = Pulses(self._stated(name))
            self._pymininec = "GEO-OBJECTS" in line
            self._section = Section(self._ledger, meaning, self._pulses.read_wire)
        elif name == "loads":
            self._loads = LoadList(self._stated(name))
            self._loaded_at = ""
            self._section = Section(self._ledger, meaning, self._loads.read)
        elif meaning == _SOURCE:
            if name == "pulse":
                self._voltage = line
            self._section = Section(self._ledger, meaning, self._read_beside_source)
        elif meaning == _GROUND:
            self._read_ground(name, line)
        elif meaning != _PATTERN:
            self._section = unknown(self._ledger)

    def _read_ground(self, name: str, line: str) -> None:
        """Act on a fact of the ground. The lines that follow it describe several media, if the model has those."""
        if name == "media":
            for stale in ("permittivity", "conductivity", "radials"):
                self._facts.pop(stale, None)
        elif name == "permittivity":
            self._facts["conductivity"] = line.rpartition(",")[2].strip()
        is_skipped = name == "radials" or (
            name != "environment" and "media" in self._facts and self._stated("media") > 1
        )
        self._section = unread(self._ledger, OF_NO_RUN) if is_skipped else unknown(self._ledger)

    def _earth(self) -> Earth:
        """The ground of a model that has one. Raises `InputError`, with an obstacle, if it has no true value."""
        if not self._stated("media"):
            return Earth()
        if "radials" in self._facts and self._stated("radials"):
            raise InputError("the ground has a screen of radial wires, and only uniform ground is solved")
        if self._stated("media") != 1:
            raise InputError("the ground has a second medium, as at a cliff, and only uniform ground is solved")
        if not NUMBER.fullmatch(self._facts.get("conductivity", "")):
            raise InputError("the constants of the real ground are cut short or damaged")
        conductivity, slack = rounded(self._facts["conductivity"])
        slack += _LOSS_DOUBT * conductivity
        return Earth(Soil(rounded(self._facts["permittivity"]), Rounded(conductivity, slack)))

    def _read_beside_source(self, line: str) -> Taken:
        """Take a source's other lines. Its current is kept, to be checked against the voltage and the impedance."""
        if line.startswith("CURRENT =") and not self._current and (self._unsolved or self._sources_due):
            self._current = self._number, line
            return True
        if line.startswith("POWER ="):
            self._section = unknown(self._ledger)
        return line.startswith(("POWER =", "PULSE NO., VOLTAGE"))

    def _close_run(self) -> None:
        """Move the latest run to `finished`, and record it if one of its tables is short or missing."""
        if self._run:
            self.finished.append(self._run)
        if self._solution:
            shortfall, tables = self._solution.shortfall(), self._solution.tables
            if not shortfall and self._pymininec and len(tables) < len(self._tables):
                shortfall = f"its {self._tables[len(tables)]} section is missing"
            if not shortfall and self._pymininec and tables[-1:] == ["NEAR ELECTRIC FIELDS"]:
                shortfall = "its near magnetic fields, which pymininec prints next, are missing"
            if shortfall:
                self._miss(f"the run stopped short: {shortfall}")
            self._tables = tables
        self._run = None
        self._solution = None
        self._sources_due = 0

    def _miss(self, why: str) -> None:
        """Record that something is missing, at this line and at the latest frequency."""
        megahertz = rounded(self._facts["frequency"]).value if "frequency" in self._facts else None
        self.finished.append(Missing(self._number, megahertz, why))

    def end(self, cut: bool) -> None:
        """Close the session when there are no more lines. `cut` says whether the last was broken off."""
        self._close_run()
        if self._unsolved:
            self._miss("the run stopped before its impedance")
        elif cut and not (self.finished and isinstance(self.finished[-1], Missing)):
            self.finished.append(Missing(self._number, None, CUT_LINE))

    def _stated(self, name: str) -> Fraction:
        """The latest value of a fact. Raises `InputError` if the output has not stated it."""
        if name not in self._facts:
            raise InputError(f"the output does not state the {name} before these results; give the whole file")
        return printed(f"the {name}", self._facts[name]).value

    def _read_impedance(self, line: str) -> None:
        """Start a run from the line of its impedance, unless the line is that of a further source of the latest run."""
        current, self._current = self._current, None
        if self._sources_due > 0:
            self._sources_due -= 1
            return
        for name in ("environment", "wires", "sources", "loads", "pulse", "frequency", "wavelength"):
            self._stated(name)  # Raises if it is missing.
        conductors = self._pulses.conductors
        has_ground = self._stated("environment") < 0
        if has_ground:
            self._stated("media")
        run = WireRun(self._number, [*self._pulses.obstacles])
        volts = _phasor("voltage", self._voltage)
        run.volts, run.volts_slack = volts
        if not NO_NUMBER.search(line):
            run.admittance = admittance_of_impedance(*map(reading, _pair("impedance", line)))
            if current:
                current_number, current_line = current
                if not volts.is_product(_phasor("current", current_line), _phasor("impedance", line)):
                    self._ledger.leave_out(current_number, _DISAGREES, results=True)
        self._close_run()
        self._run = run
        self._unsolved = False
        sources = self._stated("sources")
        if sources != 1:
            run.obstacles.insert(0, "the model has more than one source: a second source is listed")
            self._sources_due = int(sources) - 1
        try:
            run.wave = Wave.of(rounded(self._facts["frequency"]), rounded(self._facts["wavelength"]))
            earth = self._earth() if has_ground else None
            if conductors and not run.obstacles:
                run.model = self._model(run, earth)
        except InputError as error:
            run.obstacles.append(str(error))
        if run.model and run.admittance:
            self._solution = MininecTables(run, run.model, self._pulses, self._stated)

    def _model(self, run: WireRun, earth: Earth | None) -> WireModel:
        """The model of a run. Raises `InputError`, whose words become an obstacle, if it has no true value."""
        pulses = self._pulses
        grounded = is_monopole(pulses.conductors, earth) if earth else False
        conductor, node = pulses.place(self._facts["pulse"])
        beside: Earth | SecondWire | None = None if grounded else earth
        for other in pulses.conductors:
            if other is not conductor:
                beside = SecondWire(other, self._loads.loading(pulses, other, False, self._pymininec))
        if earth and earth.soil:
            run.notes.append(_PERFECT_CURRENTS)
        loading = None
        if self._loads.count:
            run.work = conductor.segments + len(self._loads)
            loading = self._loads.loading(pulses, conductor, grounded, self._pymininec)
            self._loaded_at = self._loaded_at or self._facts["frequency"]
            if all(loading.elements.values()) and self._loaded_at != self._facts["frequency"]:
                run.notes.append(_PRINTED_ONCE)
        return WireModel(conductor, grounded, band_around(conductor, node), loading, straddles=node == 0, beside=beside)


def _read_last(session: _Session, number: int, line: str) -> bool:
    """Read a line that ends the file with no line end, and say whether it is whole."""
    if line[0] == "*" or line.startswith("FREQUENCY") or has_lost_digits(line):
        return False
    try:
        return session.read(number, line)
    except InputError:
        return False


def _runs(text: Text, ledger: Ledger) -> Iterator[WireRun | Missing]:
    """Each run, and each thing that is missing, in order. Raises `InputError`, with the line, for a damaged file."""
    session = _Session(ledger)
    number = 0
    cut = False
    try:
        for number, raw in enumerate(text.lines, 1):
            line = tidy(raw)
            if "MINI-NUMERICAL" in line:
                session.end(cut=False)
                yield from session.finished
                session = _Session(ledger)
            if line and number < len(text.lines):
                session.read(number, line)
            elif line and not _read_last(session, number, line):
                cut = True
                ledger.leave_out(number, BROKEN_OFF)
            yield from session.finished
            session.finished.clear()
        session.end(cut)
        yield from session.finished
    except InputError as error:
        raise text.error(error, number) from None


def read_mininec(text: Text, options: ReadingOptions) -> Results:
    """Every run in a MININEC output. An `InputError` names the line at which the file is damaged."""
    ledger = Ledger(text)
    results = wire_results(text, "MININEC output", _runs(text, ledger), options, ledger)
    results.account = ledger.account()
    return results
