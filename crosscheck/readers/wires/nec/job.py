"""One structure of a NEC output and its runs, heading by heading, with whatever its cards ask for in vain.

`output` gives a `Job` each heading and each card. The job chooses what reads the lines under a heading, starts a
`WireRun` at each table of input parameters, and records a `Missing` where the output holds less than a card asked for.
NEC echoes a card when it comes to it, so a card has had all of its output once the next one is echoed.
"""

import re
from collections import deque
from collections.abc import Iterator

from reference.problem import InputError, shown

from ...account import Ledger
from ..model import Wave, WireModel
from ..printout import NO_NUMBER, Rounded, starts_with_number
from ..runs import CUT_LINE, Missing, WireRun
from ..sections import OF_NO_RUN, LeftOut, Section, Taken, unknown, unread
from .cards import Card, Cards, Echo
from .requests import Sweep, directions
from .solution import NecTables, SourceRow
from .structure import Structure, WireGeometry

INPUT = "ANTENNA INPUT PARAMETERS"
_GROUND = "ANTENNA ENVIRONMENT"
_LOADS = "STRUCTURE IMPEDANCE LOADING"
_PATTERNS = "RADIATION PATTERNS"
_CURRENTS = ("CURRENTS AND LOCATION", "WIRE CURRENTS")
#: Tables of results that are only named, by words of their headings.
_NOT_JUDGED = {
    "NEAR ELECTRIC": "near electric fields",
    "NEAR MAGNETIC": "near magnetic fields",
    "CHARGE DENSITIES": "charge densities",
    "NEAR GROUND": "fields near the ground",
    "NORMALIZED GAIN": "normalised gains",
    "IMPEDANCE DATA": "a summary of impedances",
    "ISOLATION": "the coupling between segments",
}
_OVER_CLIFF = LeftOut("a pattern over a cliff or a screen of radial wires", results=True)
#: After one of these cards, NEC has to solve again.
_CHANGES = ("EK", "EX", "GN", "KH", "LD", "NT", "TL")
_WAVE = re.compile(r"(FREQUENCY|WAVELENGTH) *[=:] *(\S+) +(?:MHZ|METERS|MTR)")
#: A row of the table of loads.
_LOAD = re.compile(r"(?:ALL|[0-9]).*(?:SERIES|PARALLEL|FIXED|WIRE)")
_COPIED = "The structure is symmetric, so NEC puts the loads of its first part, and no others, on every part."


class Job:
    """Follows NEC through one structure and its cards, and gathers the runs.

    Give each heading to `begin`, each card to `read_card` and each other line to `section`, with `number` set to that
    of the line. Then call `end`. `finished` yields the runs as they become complete.
    """

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._structure = Structure()
        self._cards = Cards()
        #: What reads the lines under the latest heading.
        self.section = Section(ledger, "the table of wires", self._structure.read_wire)
        #: The number of the line that is being read.
        self.number = 0
        #: The latest card, and whether it is one that makes NEC compute.
        self.echo: Echo | None = None
        self.computing = False
        #: What `finished` has yet to yield.
        self._found: deque[WireRun | Missing] = deque()
        #: The latest heading; empty after a card.
        self._heading = ""
        #: The latest "FREQUENCY" in megahertz, and its "WAVELENGTH" in metres.
        self._wave: dict[str, Rounded] = {}
        #: The first line under the heading of the ground, and under that of the loads.
        self._first_lines: dict[str, str] = {}
        self._load_rows: list[str] = []
        #: Whether a heading has named a network since the latest run began.
        self._networked = False
        #: Whether the next pattern is over a cliff or a screen of radial wires.
        self._cliff = False
        #: The sweep of the latest FR card, until it has been run.
        self._sweep: Sweep | None = None
        #: The solution that currents and patterns belong to, and whether it began under the latest card.
        self._solution: NecTables | None = None
        self._solved_under_card = False
        #: Whether a frequency has begun since the latest run, so that another run is due.
        self._run_due = False
        #: Whether a card has changed the model since the latest run.
        self._changed = False

    def finished(self) -> Iterator[WireRun | Missing]:
        """Yield the runs that can grow no more, and what is missing, each once and in order."""
        while self._found and not (self._solution and self._found[0] is self._solution.run):
            yield self._found.popleft()

    def begin(self, heading: str) -> None:
        """Go on to the section under this heading."""
        self._require_row()
        if heading in ("FREQUENCY", "EXCITATION", _GROUND, _LOADS, INPUT):
            if self._solved_under_card:
                self._check_tables()
            self._solution = None
            self._cliff = False
            self._first_lines.pop(heading, None)
        if heading == "FREQUENCY":
            self._check_solved()
            self._wave = {}
        elif heading == "EXCITATION":
            self._add(WireRun(self.number, ["the wire is lit by an incident field, and has no input impedance"]), None)
        elif heading == _LOADS:
            self._load_rows = []
        self._networked |= "NETWORK" in heading
        self._cliff |= heading == "FAR FIELD GROUND PARAMETERS"
        self.section = self._section(heading)
        self._heading = heading

    def _section(self, heading: str) -> Section:
        """The section that reads the lines under this heading, or that says why they are left out."""
        ledger, solution = self._ledger, self._solution
        of_model = {
            "SEGMENTATION DATA": ("the table of segments", self._structure.read_segment),
            "FREQUENCY": ("the frequency", self._read_frequency),
            _GROUND: ("the ground", self._read_ground),
            _LOADS: ("loads", self._read_load),
            INPUT: ("input parameters, but for the power", self._read_source),
        }
        if heading in of_model:
            return Section(ledger, *of_model[heading])
        if self._networked or (solution and not (solution.run.model and solution.run.admittance)):
            return unread(ledger, OF_NO_RUN)
        if self._cliff:
            return unread(ledger, _OVER_CLIFF)
        for words, what in _NOT_JUDGED.items():
            if words in heading:
                return unread(ledger, LeftOut(what, results=True))
        if solution and heading in _CURRENTS:
            solution.has_currents = True
            return Section(ledger, "currents, by their real and imaginary parts", solution.read_current)
        if solution and heading == "POWER BUDGET":
            return Section(ledger, "the power budget, for its efficiency", solution.read_power)
        if solution and heading == _PATTERNS:
            solution.plotted = "gain"
            return Section(ledger, "the pattern, by its total gain", solution.read_direction)
        return unknown(ledger)

    def read_card(self, echo: Echo) -> None:
        """Settle what the previous card asked for, and take this one."""
        self._require_row()
        self._check_tables()
        self._check_solved()
        if self._sweep and self._sweep.reached:
            self._check_sweep()
        self._cards.read(echo)
        if echo.name == "FR":
            self._sweep = Sweep(Card.of(echo))
        waits_for_sweep = self._sweep is not None and self._sweep.count > 1
        self.computing = echo.name in ("XQ", "RP") or (echo.name in ("NE", "NH") and not waits_for_sweep)
        self._changed |= echo.name in _CHANGES
        self.echo = echo
        self._heading = ""
        self.section = unknown(self._ledger)
        self._solved_under_card = self._cliff = False
        if self._solution:
            self._solution.directions = 0

    def end(self, cut: bool) -> None:
        """Record what is still missing when there are no more lines. `cut` says whether the last was broken off."""
        found_before = len(self._found)
        solution = self._solution
        if self.computing:
            if solution and solution.run.model and solution.run.admittance and not solution.run.efficiency:
                self._miss("the run stopped before the end of its currents and its power budget")
            else:
                self._check_tables()
            self._run_due |= self._changed and not self._sweep
        elif self._heading == INPUT and not solution:
            raise InputError("the file ends before the row of input parameters")
        self._check_solved()
        if self._sweep and (self.computing or self._sweep.reached):
            self._check_sweep()
        if cut and len(self._found) == found_before:
            self._miss(CUT_LINE)
        self._solution = None

    def _miss(self, why: str) -> None:
        """Record that something is missing, at this line and at the latest frequency."""
        megahertz = self._wave.get("FREQUENCY")
        self._found.append(Missing(self.number, megahertz.value if megahertz else None, why))

    def _require_row(self) -> None:
        """Raise `InputError` if a table of input parameters is being left before it has had a row."""
        if self._heading == INPUT and not self._solution:
            raise InputError("the input parameters have no row")

    def _check_solved(self) -> None:
        """Record a run that was due and has not come."""
        if self._run_due and self._cards.has_source:
            self._miss("the run stopped before the input parameters")
        self._run_due = False

    def _check_sweep(self) -> None:
        """Close the latest sweep, and record each frequency that it did not come to."""
        sweep, self._sweep = self._sweep, None
        if sweep:
            why = f"the run stopped short: it came to {len(sweep.reached)} of the FR card's {sweep.count} frequencies"
            self._found.extend(Missing(self.number, megahertz, why) for megahertz in sweep.unreached())

    def _check_tables(self) -> None:
        """Record it if the latest solution lacks some of the currents or the directions that its cards ask for."""
        solution = self._solution
        if not (solution and solution.run.model and solution.run.admittance):
            return
        if self._solved_under_card and solution.has_currents:
            listed, due = len(solution.listed), self._cards.currents_due(solution.segments)
            if listed < due:
                self._miss(f"the run stopped short: its table of currents has {listed} of {due} segments")
        if self.echo and self.computing:
            due = directions(self.echo, solution.run.model.grounded)
            if solution.directions < due:
                self._miss(f"the run stopped short: its pattern has {solution.directions} of {due} directions")

    def _read_frequency(self, line: str) -> Taken:
        """Take the frequency or the wavelength, from a line under FREQUENCY."""
        match = _WAVE.fullmatch(line)
        if not match or match[1] in self._wave:
            return False
        size = Rounded(0, 0) if NO_NUMBER.fullmatch(match[2]) else Rounded.of(match[2])
        if match[1] == "FREQUENCY":
            size = self._sweep.reach(size) if self._sweep else size
            self._run_due = True
        self._wave[match[1]] = size
        return True

    def _read_ground(self, line: str) -> Taken:
        """Keep the first line under the ground's heading, which names it. Only real ground takes more than a line."""
        first = self._first_lines.setdefault(_GROUND, line)
        return line is first or not (first in ("PERFECT GROUND", "FREE SPACE") or starts_with_number(line))

    def _read_load(self, line: str) -> Taken:
        """Keep a row of the table of loads, to be compared with the LD cards."""
        self._first_lines.setdefault(_LOADS, line)
        if "NOT LOADED" in self._first_lines[_LOADS] or not _LOAD.match(line):
            return "LOADED" in line
        self._load_rows.append(line)
        return True

    def _read_source(self, line: str) -> Taken:
        """Take a line of the input parameters. The first row starts a run, and a second one is an obstacle to it."""
        if not line[0].isdigit():
            if self._solution:
                self.section = unknown(self._ledger)
            return False
        row = SourceRow.of(line)
        if not self._solution:
            return self._add(self._new_run(row), self._structure.shape).read_source(row)
        obstacles = self._solution.run.obstacles
        if not obstacles or "second source" not in obstacles[0]:
            obstacles.insert(0, f"the model has more than one source: a second source is on segment {row.segment}")
            self._solution.run.model = None
        return True

    def _add(self, run: WireRun, shape: WireGeometry | None) -> NecTables:
        """Make a run the latest solution, and return what reads its tables."""
        self._found.append(run)
        self._solution = NecTables(run, shape.segments if shape else ())
        self._solved_under_card = True
        self._run_due = self._changed = self._networked = False
        return self._solution

    def _new_run(self, row: SourceRow) -> WireRun:
        """The run that a first row of input parameters starts, with its model or with its obstacles.

        Raises `InputError` if the output has not stated the frequency, the wavelength, the ground and the loads.
        """
        for key in ("FREQUENCY", "WAVELENGTH", _GROUND, _LOADS):
            if key not in self._wave and key not in self._first_lines:
                raise InputError(
                    f"the output does not state the {key.lower()} before these results; give the whole file"
                )
        structure, ground = self._structure, self._first_lines[_GROUND]
        shape = structure.shape
        run = WireRun(self.number, [*structure.obstacles, *self._cards.obstacles(structure, self._networked)])
        if ground not in ("PERFECT GROUND", "FREE SPACE"):
            run.obstacles.append(f"the model is over real ground ({shown(ground)}), and only perfect ground is solved")
        try:
            run.wave = Wave.of(self._wave["FREQUENCY"], self._wave["WAVELENGTH"])
            if shape and not run.obstacles:
                run.work = len(shape.segments) * len(self._load_rows)
                run.model = self._model(shape, ground == "PERFECT GROUND", row)
                run.volts = shape.segments[row.segment - 1].sense
                if run.model.loading and structure.symmetric_cell:
                    run.notes.append(_COPIED)
        except InputError as error:
            run.obstacles.append(str(error))
        return run

    def _model(self, shape: WireGeometry, grounded: bool, row: SourceRow) -> WireModel:
        """The model of a run. Raises `InputError`, whose words become an obstacle, if it has no true value."""
        structure, conductor = self._structure, shape.conductor
        if grounded:
            conductor.check_standing()
            if not structure.joined_to_ground:
                raise InputError("the wire has no contact with the ground: its GN card needs GE 1, not GE 0 or GE -1")
        elif structure.joined_to_ground and conductor.touches_ground:
            raise InputError("GE 1 joins the wire to a ground plane, but no GN card makes one; add GN 1")
        if not 0 < row.segment <= len(shape.segments):
            raise InputError(f"the source is on segment {shown(row.segment)}, which the structure does not have")
        feed = self._cards.feed(shape.segments[row.segment - 1], structure, row.marked)
        loaded = "NOT LOADED" not in self._first_lines[_LOADS]
        loading = self._cards.loading(self._load_rows, structure, shape) if loaded else None
        reduced = not (self._cards.extended_kernel or structure.uses_nodes)
        return WireModel(conductor, grounded, feed, loading, reduced_kernel=reduced)
