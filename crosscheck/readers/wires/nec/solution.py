"""Reads the tables that NEC prints for one solution: input parameters, currents, charges, power and fields.

`job` makes a `NecTables` for each solution, and gives each line to the method for the heading that it is under. Each
method adds to the `WireRun`, and says whether it used the line.
"""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from reference.problem import InputError

from ...fields import Efficiency, Plotted, Spot
from ...numerals import printed
from ...samples import Reading
from ..near_fields import ChargeRow, NearRow
from ..printout import NO_NUMBER, PrintedPhasor, Rounded, cells, is_scientific, result, starts_with_number
from ..runs import WireRun
from ..sections import BELOW_GROUND, OF_TWIN, LeftOut, Taken
from .cards import Card
from .structure import Segment

#: The tag, the star that marks an EX 5 source, the segment, NEC-5's further integer, and the rest.
_SOURCE = re.compile(r"[0-9]+(?: *(\*) *| +)([0-9]+)(?: +[12](?= |-))?(.*)")
_POWER = re.compile(r"(INPUT POWER|RADIATED POWER|[A-Z]+ LOSS|EFFICIENCY) *=(.*)")
_DISAGREES = LeftOut("an impedance or a current that disagrees with the admittance beside it", results=True)
#: NEC-4 also lists the charge at each end of a wire, in a row such as "7E".
_AT_END = re.compile(r"[0-9]+E ")
_END_CHARGE = LeftOut("charges at the ends of wires, where the true charge is infinite", results=True)
_NOT_OUR_EFFICIENCY = LeftOut("NEC's efficiency, which counts what real ground absorbs as radiated", results=True)
_NOT_OUR_DIRECTIVITY = LeftOut(
    "directive gains, which count what real ground absorbs as radiated; ask for power gains", results=True
)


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
        if not row or (all_numbers and (len(words) != 9 or not all(map(is_scientific, words)))):
            raise InputError("the row of input parameters is cut short or damaged")
        return cls(int(row[2]), bool(row[1]), words[:8] if all_numbers else [])


class NecTables:
    """Fills a run from the lines of its tables."""

    def __init__(self, run: WireRun, segments: Sequence[Segment]) -> None:
        self.run, self.segments = run, segments
        self._over_real_ground = bool(run.model and run.model.over_real_ground)
        #: The numbers of the segments in the table of currents, under "PT", and in that of charges, under "PQ", once
        #: it has begun.
        self.listed: dict[str, set[int]] = {}
        #: The rows of patterns, and those of near fields, since the latest card.
        self.directions = 0
        self.points = 0
        #: What the rows of the latest pattern hold.
        self.plotted: Plotted = "gain"
        #: Whether the table of charges has columns for the real and the imaginary part.
        self._has_parts = False
        #: The lines of the power budget so far, by their labels.
        self._powers: dict[str, Rounded] = {}

    @property
    def has_budget(self) -> bool:
        """Whether the power budget has been read to its end."""
        return "EFFICIENCY" in self._powers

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
        if len(words) < 7 or not all(map(is_scientific, words[-4:-1])):
            raise InputError("the row of currents is cut short or damaged")
        return self.add_current(words[0], PrintedPhasor.of(result(words[-4]), result(words[-3])))

    def add_current(self, number: str, amperes: PrintedPhasor) -> Taken:
        """Add the current of the segment that has this number."""
        segment = self._listed_segment("PT", number, "currents")
        if segment:
            self.run.add_current(segment.band.middle, segment.sense, amperes)
        return True if segment else OF_TWIN

    def _listed_segment(self, card: str, number: str, table: str) -> Segment | None:
        """The segment of a row, which is counted under its `card`; None if it is the twin's. `table` is for errors."""
        if not number.isdigit() or not 0 < int(number) <= len(self.segments):
            raise InputError(f"the row of {table} is cut short or damaged")
        self.listed.setdefault(card, set()).add(int(number))
        segment = self.segments[int(number) - 1]
        return segment if self.run.model and segment.conductor is self.run.model.conductor else None

    def read_charge(self, line: str, number: int) -> Taken:
        """Take the line of this number, of a table of charges. Raises `InputError` if a row is damaged.

        A row is like one of currents, but NEC-5 prints only the size and the phase.
        """
        self._has_parts |= "REAL" in line
        if not line[0].isdigit():
            return False
        if _AT_END.match(line):
            return _END_CHARGE
        words = cells(line)
        values = words[-4:] if self._has_parts else words[-2:]
        if len(words) < 7 or not all(map(is_scientific, values[:-1])) or _has_exponent(values[-1]):
            raise InputError("the row of charges is cut short or damaged")
        segment = self._listed_segment("PQ", words[0], "charges")
        if not segment:
            return OF_TWIN
        phasor = PrintedPhasor.of if self._has_parts else PrintedPhasor.polar
        self.run.charge_rows.append(ChargeRow(number, segment.band, phasor(result(values[0]), result(values[1]))))
        return True

    def read_point(self, line: str, number: int, quantity: Literal["E", "H"], card: Card | None) -> Taken:
        """Take the line of this number, of a table of near fields. Raises `InputError` if a row is damaged.

        A row has x, y and z, and the size and the phase along each. Some versions add the peak field. The `card` that
        asks for a rectangular grid gives the coordinates with more digits.
        """
        if not (starts_with_number(line) or line.startswith("***")):
            return False
        words = cells(line)
        if (
            len(words) not in (9, 10)
            or not all(map(is_scientific, words[3::2]))
            or any(map(_has_exponent, words[4::2]))
        ):
            raise InputError("the row of near fields is cut short or damaged")
        self.points += 1
        numbers = [result(word) for word in words]
        place = numbers[:3]
        if card and card.integers[0] == 0:
            place = [card.step_at(shown, index) or shown for index, shown in enumerate(place)]
        parts = tuple(PrintedPhasor.polar(*numbers[index : index + 2]) for index in (3, 5, 7))
        self.run.near_rows.append(NearRow(range(number, number + 1), quantity, tuple(place), parts))
        return True

    def read_power(self, line: str) -> Taken:
        """Take a line of the power budget. That of the efficiency, which is in per cent, gives the run its own."""
        match = _POWER.match(line)
        words = cells(match[2]) if match else []
        if not match or not words or match[1] in self._powers:
            return False
        self._powers[match[1]] = number = result(words[0])
        if match[1] == "EFFICIENCY":
            if self._over_real_ground:
                return _NOT_OUR_EFFICIENCY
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
        angles = self.run.angles(result(words[0]).value, result(words[1]).value)
        if angles is None:
            return BELOW_GROUND
        if self.plotted == "directivity" and self._over_real_ground:
            return _NOT_OUR_DIRECTIVITY
        angle, azimuth = angles
        self.run.patterns.setdefault(self.plotted, []).append(Spot.of_decibels(angle, *result(words[4]), azimuth))
        return True


def _has_exponent(word: str) -> bool:
    """Whether a number is in E format, as a phase never is."""
    return is_scientific(word) and not NO_NUMBER.fullmatch(word)
