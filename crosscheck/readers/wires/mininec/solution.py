"""Reads the tables that MININEC prints for one solution: currents and patterns.

`listing` makes a `MininecTables` for each run that can be judged, and gives each line to the method for the heading
that it is under. Each method adds to the `WireRun`, and says whether it used the line.
"""

import math
import re
from collections.abc import Callable
from fractions import Fraction

from reference.problem import FREE_SPACE_IMPEDANCE, InputError

from ...fields import Spot
from ..conductor import Conductor, Wire
from ..model import WireModel
from ..printout import NO_NUMBER, PrintedPhasor, Rounded, cells, result, starts_with_number
from ..runs import WireRun
from ..sections import BELOW_GROUND, OF_TWIN, LeftOut, Taken
from .near_fields import NearTables
from .pulses import Pulses, band_around, rounded

#: The line above each wire's currents.
_BLOCK = re.compile(r"WIRE NO\. *([0-9]+) *:")
#: The line that gives a pattern's first angle, its step and, captured here, the number of angles.
_ANGLES = re.compile(r"(ZENITH|AZIMUTH) ANGLE *:.*:.*,.*, *([0-9]{1,9})")


def value_of(word: str) -> Rounded:
    """A result, which is NaN if it is no number."""
    return Rounded(math.nan, 0) if NO_NUMBER.fullmatch(word) else rounded(word)


class MininecTables:
    """Fills a run from the lines of its tables."""

    def __init__(self, run: WireRun, model: WireModel, pulses: Pulses, stated: Callable[[str], Fraction]) -> None:
        """`stated` gives the latest "distance" or "power" of the output."""
        self.run = run
        self._model = model
        self._pulses = pulses
        self._stated = stated
        #: The headings of its tables so far.
        self.tables: list[str] = []
        self.near = NearTables(run)
        #: The nodes whose currents are listed, each with its conductor.
        self._nodes: set[tuple[Conductor, int]] = set()
        #: The wire whose currents are being listed, and whether none of them has been yet.
        self._wire: Wire | None = None
        self._at_start = True
        #: How many of each angle the latest pattern is to have.
        self._angles: dict[str, int] = {}
        #: The rows of all patterns: those that were announced, and those that were found.
        self._directions_due = self._directions = 0
        #: Whether the pattern's rows hold fields, and not gains.
        self._holds_fields = False

    def shortfall(self) -> str:
        """Words that say which of the tables is cut short; empty if none is."""
        if "CURRENT DATA" in self.tables and len(self._nodes) < len(self._pulses):
            return f"its table of currents has {len(self._nodes)} of {len(self._pulses)} pulses"
        if self._directions < self._directions_due:
            return f"its pattern has {self._directions} of {self._directions_due} directions"
        if len(self.run.near_rows) < self.near.due:
            return f"its near fields have {len(self.run.near_rows)} of {self.near.due} points"
        if self.tables[-1:] == ["NEAR FIELDS"]:
            return "its near fields are missing"
        return "its pattern is missing" if self.tables[-1:] == ["FAR FIELD"] else ""

    def read_current(self, line: str) -> Taken:
        """Take a line of the table of currents. Raises `InputError` if a row is damaged.

        A row starts with a pulse's number, with J for a junction at an end of the wire, or with E for a free end. Each
        current is counted along the wire that lists it.
        """
        block = _BLOCK.match(line)
        if block:
            self._wire, self._at_start = self._pulses.wires.get(int(block[1])), True
            return True
        is_pulse = line[0].isdigit()
        if not is_pulse and line[:2] not in ("J ", "E "):
            return line.startswith(("PULSE REAL", "NO. (AMPS)"))
        wire = self._wire
        words = cells(line)
        if not wire or len(words) != (5 if is_pulse else 4):
            raise InputError("the row of currents is cut short or damaged")
        conductor = self._pulses.conductor_at(wire.start)
        start, end = conductor.node(wire.start), conductor.node(wire.end)
        if is_pulse:
            conductor, node = self._pulses.place(words[0])
        elif self._at_start:
            node = start
        else:
            node = end
        self._at_start = False
        real, imaginary = map(value_of, words[-4:-2])
        if line[0] == "E":
            return LeftOut("a current at a free end", results=True) if real.value or imaginary.value else True
        self._nodes.add((conductor, node))
        if conductor is not self._model.conductor:
            return OF_TWIN
        self.run.add_current(conductor.nodes[node], 1 if end > start else -1, PrintedPhasor.of(real, imaginary))
        if self._model.feed == band_around(conductor, node):
            self._orient_source()
        return True

    def _orient_source(self) -> None:
        """Reverse the voltage if the source drives downwards. The latest current is its own, and should be Y V."""
        run = self.run
        g, b = (float(part.value) for part in run.admittance)
        if (run.currents[-1].value * (complex(g, b) * run.volts).conjugate()).real < 0:
            run.volts = -run.volts

    def read_angles(self, line: str) -> Taken:
        """Take a line under FAR FIELD, which says how many directions the next pattern is to hold."""
        match = _ANGLES.fullmatch(line)
        if not match:
            return line.startswith(("NEW POWER LEVEL", "FILENAME"))
        self._angles[match[1]] = int(match[2])
        if len(self._angles) == 2:
            self._directions_due += self._angles.pop("ZENITH") * self._angles.pop("AZIMUTH")
        return True

    def read_direction(self, line: str) -> Taken:
        """Take a line of a pattern, as the square root of the gain. Raises `InputError` if a row is damaged.

        A row has two angles, and then three gains in dB, or two fields with their phases.
        """
        if not starts_with_number(line):
            if line.startswith("ZENITH"):
                self._holds_fields = "E(THETA)" in line
            return False
        words = cells(line)
        if len(words) != (6 if self._holds_fields else 5):
            raise InputError("the row of the pattern is cut short or damaged")
        self._directions += 1
        angles = self.run.angles(result(words[0]).value, result(words[1]).value)
        if angles is None:
            return BELOW_GROUND
        angle, azimuth = angles
        if self._holds_fields:
            distance, watts = float(self._stated("distance")) or 1, float(self._stated("power"))
            # The gain is 2 pi (r E)**2 / (zeta P), for a peak field E at the distance r.
            k = distance * math.sqrt(math.tau / float(FREE_SPACE_IMPEDANCE) / watts) if watts > 0 else math.nan
            fields, slacks = zip(result(words[2]), result(words[4]), strict=True)
            spot = Spot(angle, k * math.hypot(*fields), k * math.hypot(*slacks), azimuth)
        else:
            spot = Spot.of_decibels(angle, *value_of(words[4]), azimuth)
        self.run.patterns.setdefault("gain", []).append(spot)
        return True


def has_lost_digits(line: str) -> bool:
    """Whether a line is a row of gains whose total is not the sum of its two parts, as when its end is cut off."""
    words = cells(line)
    if len(words) != 5 or not starts_with_number(line) or words[4] in words[2:4]:
        return False
    vertical, horizontal, total = (Spot.of_decibels(0, *value_of(word)) for word in words[2:])
    doubt = 2 * (vertical.slack + horizontal.slack + total.slack)
    return not abs(math.hypot(vertical.value.real, horizontal.value.real) - total.value) <= doubt
