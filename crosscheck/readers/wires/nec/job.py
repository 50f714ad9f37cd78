"""One structure of a NEC output and its runs, heading by heading, with whatever its cards ask for in vain.

`output` gives a `Job` each heading and each card. The job chooses what reads the lines under a heading, starts a
`WireRun` at each table of input parameters or plane wave, and records a `Missing` where the output holds less than a
card asked for. NEC echoes a card when it comes to it, so a card has had all of its output once the next one is echoed.
"""

import math
import re
from collections import deque
from collections.abc import Iterator
from typing import Literal

from reference.problem import InputError

from ....runtime.digits import count_of
from ...account import Ledger
from ..model import Wave
from ..printout import NO_NUMBER, Rounded, starts_with_number
from ..runs import CUT_LINE, Missing, WireRun
from ..sections import OF_NO_RUN, LeftOut, Section, Taken, unknown, unread
from .cards import Card, Cards, Echo
from .environment import Environment
from .models import Setup
from .plane_waves import ABOVE_ROWS, incidence, named_direction, receiving_row
from .requests import Sweep, directions
from .solution import NecTables, SourceRow
from .structure import Structure

INPUT = "ANTENNA INPUT PARAMETERS"
_GROUND = "ANTENNA ENVIRONMENT"
_LOADS = "STRUCTURE IMPEDANCE LOADING"
_PATTERNS = "RADIATION PATTERNS"
_CURRENTS = ("CURRENTS AND LOCATION", "WIRE CURRENTS")
_CHARGES = ("CHARGE DENSITIES", "WIRE CHARGE DENSITIES")
_NEAR: dict[str, Literal["E", "H"]] = {"NEAR ELECTRIC FIELDS": "E", "NEAR MAGNETIC FIELDS": "H"}
_EXCITATION = "EXCITATION"
_RECEIVING = "RECEIVING PATTERN PARAMETERS"
_NORMALISED = "NORMALIZED RECEIVING PATTERN"
#: Tables of results that are only named, by words of their headings.
_NOT_JUDGED = {
    _NORMALISED: "a normalised receiving pattern",
    "NEAR GROUND": "fields near the ground",
    "NORMALIZED GAIN": "normalised gains",
    "IMPEDANCE DATA": "a summary of impedances",
    "ISOLATION": "the coupling between segments",
}
_OVER_CLIFF = LeftOut("a pattern over a cliff or a screen of radial wires", results=True)
_SCATTERED = LeftOut("charges and scattered fields under a plane wave", results=True)
#: After one of these cards, NEC has to solve again.
_CHANGES = ("EK", "EX", "GN", "KH", "LD", "NT", "TL")
_WAVE = re.compile(r"(FREQUENCY|WAVELENGTH) *[=:] *(\S+) +(?:MHZ|METERS|MTR)")
#: The types of EX card that are plane waves.
_WAVE_KINDS = (1, 2, 3)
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
        self._environment = Environment()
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
        #: The first line under the heading of the loads, and their rows.
        self._loads_line = ""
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
        #: The latest NE or NH card, until its fields have been printed.
        self._near: Card | None = None
        #: The plane waves since the latest card or frequency, and the theta and phi of the last.
        self._plane_waves = 0
        self._direction: tuple[Rounded, Rounded] | None = None

    def finished(self) -> Iterator[WireRun | Missing]:
        """Yield the runs that can grow no more, and what is missing, each once and in order."""
        while self._found and not (self._solution and self._found[0] is self._solution.run):
            yield self._found.popleft()

    def begin(self, heading: str) -> None:
        """Go on to the section under this heading."""
        self._require_row()
        if heading in ("FREQUENCY", _EXCITATION, _RECEIVING, _GROUND, _LOADS, INPUT):
            self._leave_solution()
        if heading == "FREQUENCY":
            self._check_plane_waves()
            self._check_solved()
            self._wave = {}
        elif heading == _GROUND:
            self._environment.begin()
        elif heading == _LOADS:
            self._loads_line = ""
            self._load_rows = []
        elif heading == _NORMALISED and not self._plane_waves:
            self._add(WireRun(self.number, ["the PT card prints no current, but only a normalised receiving pattern"]))
        self._networked |= "NETWORK" in heading
        self._cliff |= heading == "FAR FIELD GROUND PARAMETERS"
        self.section = self._section(heading)
        self._heading = heading

    def _leave_solution(self) -> None:
        """Check the latest solution's tables, and add no more to it."""
        if self._solved_under_card:
            self._check_tables()
        self._solution = None
        self._cliff = False

    def _section(self, heading: str) -> Section:
        """The section that reads the lines under this heading, or that says why they are left out."""
        ledger, solution = self._ledger, self._solution
        of_model = {
            "SEGMENTATION DATA": ("the table of segments", self._structure.read_segment),
            "FREQUENCY": ("the frequency", self._read_frequency),
            _GROUND: ("the ground", self._environment.read),
            _LOADS: ("loads", self._read_load),
            INPUT: ("input parameters, but for the power", self._read_source),
            _EXCITATION: ("the plane wave", self._read_excitation),
            _RECEIVING: ("a receiving pattern", self._read_receiving),
        }
        if heading in of_model:
            return Section(ledger, *of_model[heading])
        if self._networked or (solution and not solution.run.has_results):
            return unread(ledger, OF_NO_RUN)
        if self._cliff:
            return unread(ledger, _OVER_CLIFF)
        for words, what in _NOT_JUDGED.items():
            if words in heading:
                return unread(ledger, LeftOut(what, results=True))
        if solution and heading in _CURRENTS:
            solution.listed.setdefault("PT", set())
            return Section(ledger, "currents, by their real and imaginary parts", solution.read_current)
        if solution and solution.run.incidence and heading in (*_CHARGES, *_NEAR, _PATTERNS):
            return unread(ledger, _SCATTERED)
        if solution and heading in _CHARGES:
            solution.listed.setdefault("PQ", set())
            return Section(ledger, "charge densities", lambda line: solution.read_charge(line, self.number))
        if solution and heading in _NEAR:
            quantity, card = _NEAR[heading], self._near
            return Section(ledger, "near fields", lambda line: solution.read_point(line, self.number, quantity, card))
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
        self._check_plane_waves()
        self._check_solved()
        if self._sweep and self._sweep.reached:
            self._check_sweep()
        self._cards.read(echo)
        if self.computing:
            self._near = None
        if echo.name == "FR":
            self._sweep = Sweep(Card.of(echo))
        elif echo.name in ("GN", "GD"):
            self._environment.read_card(echo)
        elif echo.name in ("NE", "NH"):
            self._near = Card.of(echo)
        waits_for_sweep = self._sweep is not None and self._sweep.count > 1
        self.computing = echo.name in ("XQ", "RP") or (echo.name in ("NE", "NH") and not waits_for_sweep)
        self._changed |= echo.name in _CHANGES
        self.echo = echo
        self._heading = ""
        self.section = unknown(self._ledger)
        self._solved_under_card = self._cliff = False
        if self._solution:
            self._solution.directions = self._solution.points = 0

    def end(self, cut: bool) -> None:
        """Record what is still missing when there are no more lines. `cut` says whether the last was broken off."""
        found_before = len(self._found)
        solution = self._solution
        if self.computing:
            if solution and solution.run.model and solution.run.admittance and not solution.has_budget:
                self._miss("the run stopped before the end of its currents and its power budget")
            else:
                self._check_tables()
            self._check_plane_waves()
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
        if self._run_due and self._cards.source:
            is_wave = self._cards.source.integers[0] in _WAVE_KINDS
            self._miss(f"the run stopped before {'its plane wave' if is_wave else 'the input parameters'}")
        self._run_due = False

    def _check_sweep(self) -> None:
        """Close the latest sweep, and record each frequency that it did not come to."""
        sweep, self._sweep = self._sweep, None
        if sweep:
            due = count_of(sweep.count, "frequency", "frequencies")
            why = f"the run stopped short: it came to {len(sweep.reached)} of the FR card's {due}"
            self._found.extend(Missing(self.number, megahertz, why) for megahertz in sweep.unreached())

    def _check_plane_waves(self) -> None:
        """Record it if the plane waves since the latest card or frequency are fewer than the EX card asks for."""
        card, found = self._cards.source, self._plane_waves
        due = max(card.integers[1], 1) * max(card.integers[2], 1) if card and card.integers[0] in _WAVE_KINDS else 0
        if 0 < found < due:
            self._miss(f"the run stopped short: it came to {found} of the EX card's {due} directions")
        self._plane_waves = 0
        self._direction = None

    def _check_tables(self) -> None:
        """Record it if the latest solution lacks some of the rows that its cards ask for."""
        solution = self._solution
        if not (solution and solution.run.model and solution.run.has_results):
            return
        for card, table in (("PT", "currents"), ("PQ", "charges")):
            if self._solved_under_card and card in solution.listed:
                listed, due = len(solution.listed[card]), self._cards.rows_due(card, solution.segments)
                if listed < due:
                    self._miss(f"the run stopped short: its table of {table} has {listed} of {due} segments")
        if not (self.echo and self.computing and solution.run.admittance):
            return
        due = directions(self.echo, solution.run.model.over_ground)
        if solution.directions < due:
            self._miss(f"the run stopped short: its pattern has {solution.directions} of {due} directions")
        # It is not known when NEC-4 and NEC-5 put off a table of near fields, so only one that has begun is counted.
        if self._near and (solution.points or not self.echo.later):
            due = math.prod(max(count, 0) for count in self._near.integers[1:])
            if solution.points < due:
                self._miss(f"the run stopped short: its near field has {solution.points} of {due} points")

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

    def _read_load(self, line: str) -> Taken:
        """Keep a row of the table of loads, to be compared with the LD cards."""
        self._loads_line = self._loads_line or line
        if "NOT LOADED" in self._loads_line or not _LOAD.match(line):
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
            return self._add(self._new_run(row)).read_source(row)
        obstacles = self._solution.run.obstacles
        if not obstacles or "second source" not in obstacles[0]:
            obstacles.insert(0, f"the model has more than one source: a second source is on segment {row.segment}")
            self._solution.run.model = None
        return True

    def _read_excitation(self, line: str) -> Taken:
        """Take a line under EXCITATION. The first starts a run, which is skipped unless it is of a plane wave."""
        if self._solution:
            return False if self._solution.run.model else OF_NO_RUN
        direction = named_direction(line)
        if direction:
            self._add_plane_wave(direction)
            return True
        self._plane_waves += 1
        self._add(WireRun(self.number, ["the wire is lit by an incident field that is no plane wave"]))
        return OF_NO_RUN

    def _read_receiving(self, line: str) -> Taken:
        """Take a line of a receiving pattern. A row starts a run, unless its direction is that of the row before."""
        if not starts_with_number(line):
            return line.startswith(ABOVE_ROWS) and not self._solution
        direction, segment, amperes = receiving_row(line)
        solution = self._solution
        if not solution or direction != self._direction or int(segment) in solution.listed["PT"]:
            self._leave_solution()
            solution = self._add_plane_wave(direction)
        if solution.run.model:
            return solution.add_current(segment, amperes)
        solution.listed["PT"].add(int(segment))
        return OF_NO_RUN

    def _add_plane_wave(self, direction: tuple[Rounded, Rounded]) -> NecTables:
        """Start the run of a plane wave from this theta and phi, and return what reads its tables."""
        run = self._new_run(None)
        try:
            run.incidence = incidence(self._cards.source, *direction)
        except InputError as error:
            run.obstacles.append(str(error))
            run.model = None
        self._plane_waves += 1
        self._direction = direction
        solution = self._add(run)
        solution.listed["PT"] = set()  # Its currents are all that it has, so they are due even if they never begin.
        return solution

    def _add(self, run: WireRun) -> NecTables:
        """Make a run the latest solution, and return what reads its tables."""
        shape = self._structure.shape
        self._found.append(run)
        self._solution = NecTables(run, shape.segments if shape else ())
        self._solved_under_card = True
        self._run_due = self._changed = self._networked = False
        return self._solution

    def _new_run(self, row: SourceRow | None) -> WireRun:
        """The run that a first row of input parameters starts, or a plane wave, with its model or with its obstacles.

        Raises `InputError` if the output has not stated the frequency, the wavelength, the ground and the loads.
        """
        stated = {key: key in self._wave for key in ("FREQUENCY", "WAVELENGTH")}
        for key, is_stated in {**stated, _GROUND: self._environment.stated, _LOADS: bool(self._loads_line)}.items():
            if not is_stated:
                raise InputError(
                    f"the output does not state the {key.lower()} before these results; give the whole file"
                )
        structure = self._structure
        shape = structure.shape
        run = WireRun(self.number, [*structure.obstacles, *self._cards.obstacles(structure, self._networked)])
        try:
            run.wave = Wave.of(self._wave["FREQUENCY"], self._wave["WAVELENGTH"])
            earth = self._environment.earth(run.wave)
            if shape and not run.obstacles:
                run.work = len(shape.segments) * len(self._load_rows)
                load_rows = None if "NOT LOADED" in self._loads_line else self._load_rows
                run.model = Setup(structure, shape, self._cards, load_rows, earth).model(row)
                run.volts = shape.segments[row.segment - 1].sense if row else 1
                if run.model.loading and structure.symmetric_cell:
                    run.notes.append(_COPIED)
        except InputError as error:
            run.obstacles.append(str(error))
        return run
