"""Reads the tables that NEC prints for one solution: input parameters, currents, the power budget and patterns.

`job` makes a `NecTables` for each solution, and gives each line to the method for the heading that it is under. Each
method adds to the `WireRun`, and says whether it used the line.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from reference.problem import InputError

from ...fields import Efficiency, Plotted, Spot
from ...numerals import printed
from ...samples import Reading
from ..printout import NO_NUMBER, PrintedPhasor, Rounded, cells, result, starts_with_number
from ..runs import WireRun
from ..sections import BELOW_GROUND, LeftOut, Taken
from .structure import Segment

#: The tag, the star that marks an EX 5 source, the segment, NEC-5's further integer, and the rest.
_SOURCE = re.compile(r"[0-9]+(?: *(\*) *| +)([0-9]+)(?: +[12](?= |-))?(.*)")
_SCIENTIFIC = re.compile(r"[+-]?[0-9]?\.[0-9]+(?:[ED][+-][0-9]+|[+-][0-9]{3})")
_POWER = re.compile(r"(INPUT POWER|RADIATED POWER|[A-Z]+ LOSS|EFFICIENCY) *=(.*)")
_DISAGREES = LeftOut("an impedance or a current that disagrees with the admittance beside it", results=True)


class SourceRow(NamedTuple):
    """A row of the table ANTENNA INPUT PARAMETERS, which has one for each source."""

    #: The number of the source's segment, counted from 1 over the whole structure.
    segment: int
    #: Whether it has Fortran's star for an EX 5 source.
    marked: bool
    #: The two parts of the voltage, the current, the impedance and the admittance; nothing if one is no number.
    words: list[str]

    @classmethod
    def of(cls, line: str) -> "SourceRow":
        """Split a tidied line into its fields. Raises `InputError` if it is cut short or damaged."""
        row = _SOURCE.fullmatch(line)
        words = cells(row[3]) if row else []
        all_numbers = not any(map(NO_NUMBER.fullmatch, words))
        if not row or (all_numbers and (len(words) != 9 or not all(map(_SCIENTIFIC.fullmatch, words)))):
            raise InputError("the row of input parameters is cut short or damaged")
        return cls(int(row[2]), bool(row[1]), words[:8] if all_numbers else [])


class NecTables:
    """Fills a run from the lines of its tables."""

    def __init__(self, run: WireRun, segments: Sequence[Segment]) -> None:
        self.run, self.segments = run, segments
        #: Whether the table of currents has begun, and the numbers of the segments in it.
        self.has_currents = False
        self.listed: set[int] = set()
        #: The rows of patterns since the latest card.
        self.directions = 0
        #: What the rows of the latest pattern hold.
        self.plotted: Plotted = "gain"
        #: The lines of the power budget so far, by their labels.
        self._powers: dict[str, Rounded] = {}

    def read_source(self, row: SourceRow) -> Taken:
        """Take the admittance and the voltage. If the row's other numbers disagree with them, its line is left out."""
        if not row.words:
            return True
        self.run.admittance = tuple(Reading.of(printed("the admittance", word)) for word in row.words[6:])
        parts = [result(word) for word in row.words]
        volts, amperes, ohms, siemens = (PrintedPhasor.of(*parts[n : n + 2]) for n in range(0, 8, 2))
        self.run.volts *= volts.value  # It starts as +1 or -1, by the sense of the source's segment.
        self.run.volts_slack = volts.slack
        return True if volts.is_product(amperes, ohms) and amperes.is_product(volts, siemens) else _DISAGREES

    def read_current(self, line: str) -> Taken:
        """Take a row of currents, at the middle of its segment. Raises `InputError` if it is damaged.

        A row starts with the segment's number, and ends with the real part, the imaginary part, the size and the phase.
        """
        if not line[0].isdigit():
            return False
        words = cells(line)
        if len(words) < 7 or not words[0].isdigit() or not 0 < int(words[0]) <= len(self.segments):
            raise InputError("the row of currents is cut short or damaged")
        if not all(_SCIENTIFIC.fullmatch(word) or NO_NUMBER.fullmatch(word) for word in words[-4:-1]):
            raise InputError("the row of currents is cut short or damaged")
        self.listed.add(int(words[0]))
        segment = self.segments[int(words[0]) - 1]
        self.run.add_current(segment.band.middle, segment.sense, result(words[-4]), result(words[-3]))
        return True

    def read_power(self, line: str) -> Taken:
        """Take a line of the power budget. That of the efficiency, which is in per cent, gives the run its own."""
        match = _POWER.match(line)
        words = cells(match[2]) if match else []
        if not match or not words or match[1] in self._powers:
            return False
        self._powers[match[1]] = number = result(words[0])
        if match[1] == "EFFICIENCY":
            share = Rounded(number.value / 100, number.slack / 100)
            supplied, radiated = (self._powers.get(key, Rounded(0, 0)) for key in ("INPUT POWER", "RADIATED POWER"))
            if supplied.value > 0:  # The powers have more digits, where the efficiency is low.
                value = radiated.value / supplied.value
                ratio = Rounded(value, (radiated.slack + abs(value) * supplied.slack) / supplied.value)
                share = ratio if ratio.slack < share.slack and ratio.agrees_with(share) else share
            self.run.efficiency = Efficiency(*share)
        return True

    def read_direction(self, line: str) -> Taken:
        """Take a line of a pattern. Raises `InputError` if a row is damaged.

        A row starts with theta and phi in degrees, the gains of two polarisations, and the total gain in dB.
        """
        if "DIRECTIVE" in line:
            self.plotted = "directivity"
        if line.startswith("AVERAGE POWER GAIN"):
            return LeftOut("the average gain", results=not self.directions)
        if not starts_with_number(line):
            return False
        words = cells(line)
        if len(words) < 6:
            raise InputError("the row of the pattern is cut short or damaged")
        self.directions += 1
        angle = self.run.angle(result(words[0]).value, result(words[1]).value)
        if angle is None:
            return BELOW_GROUND
        self.run.patterns.setdefault(self.plotted, []).append(Spot.of_decibels(angle, *result(words[4])))
        return True
