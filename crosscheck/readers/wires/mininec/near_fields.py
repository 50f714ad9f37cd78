"""Reads MININEC's near fields, which take a heading and several lines for each point.

`listing` gives a run's `NearTables` the lines under NEAR FIELDS, which announce the points and may set a power, and
those under each point's own heading.
"""

import math
import re
from typing import Literal

from reference.problem import InputError

from ..near_fields import NearRow
from ..printout import NO_NUMBER, NUMBER, PrintedPhasor, Rounded, cells
from ..runs import WireRun
from .pulses import rounded

#: The line that gives a coordinate's first value, its step and, captured here, its number of values.
_COORDINATE = re.compile(r"([XYZ])-COORDINATE \(M\).*:.*,.*, *([0-9]{1,9})")
_POWER = re.compile(rf"NEW POWER LEVEL \(WATTS\) *= *({NUMBER.pattern})")
_POINT = re.compile(" ".join(["FIELD POINT:", *(rf"{name} *= *({NUMBER.pattern})" for name in "XYZ")]))


def _part(word: str) -> Rounded:
    """The real or the imaginary part of a field. Small ones have an exponent, so a plain 0 is exact."""
    if NO_NUMBER.fullmatch(word):
        return Rounded(math.nan, 0)
    return Rounded(0, 0) if word == "0" else rounded(word)


class NearTables:
    """Adds the near fields to a run, scaled back to its source's own voltage."""

    def __init__(self, run: WireRun) -> None:
        self._run = run
        #: How many points have been announced.
        self.due = 0
        self._counts: dict[str, int] = {}
        #: How many times stronger the printed fields are than those of the source.
        self._strength = PrintedPhasor(1, 0)
        #: The latest point: the number of its first line, its coordinates, and its parts so far.
        self._first_line = 0
        self._place: tuple[Rounded, ...] = ()
        self._parts: list[PrintedPhasor] = []
        self._quantity: Literal["E", "H"] = "E"

    def begin_request(self) -> None:
        """Start on the lines under NEAR FIELDS. The power is the source's again, until one of them sets another."""
        self._strength = PrintedPhasor(1, 0)

    def read_request(self, line: str) -> bool:
        """Take a line under NEAR FIELDS, and say whether it is understood."""
        coordinate, power = _COORDINATE.fullmatch(line), _POWER.fullmatch(line)
        if coordinate:
            self._counts[coordinate[1]] = int(coordinate[2])
            if len(self._counts) == 3:
                self.due += math.prod(self._counts.pop(name) for name in "XYZ")
        elif power:
            self._set_power(rounded(power[1]))
        return bool(coordinate or power) or line.startswith("FILENAME")

    def _set_power(self, watts: Rounded) -> None:
        """Take the fields to be those for this power. MININEC ignores one that is not above 0."""
        run = self._run
        conductance = run.admittance[0]
        supplied = abs(run.volts) * abs(run.volts) * float(conductance.value) / 2
        self.begin_request()
        if watts.value > 0 and supplied > 0:
            share = (watts.slack / watts.value + conductance.slack / float(conductance.value)) / 2
            strength = math.sqrt(watts.value / supplied)
            self._strength = PrintedPhasor(strength, strength * (share + run.volts_slack / abs(run.volts)))

    def begin_point(self, number: int, heading: str) -> None:
        """Start on a point, whose heading is on the line of this number."""
        self._first_line, self._place, self._parts = number, (), []
        self._quantity = "E" if "ELECTRIC" in heading else "H"

    def read_point(self, number: int, line: str) -> bool:
        """Take a line of a point, and say whether it is understood. Raises `InputError` if a row is damaged.

        A row has the letter of an axis, the real part, the imaginary part, the size and the phase.
        """
        point = _POINT.fullmatch(line)
        if point and not self._place:
            self._place = tuple(map(rounded, point.groups()))
            return True
        if line[:2] not in ("X ", "Y ", "Z "):
            return line.startswith(("VECTOR", "COMPONENT", "MAXIMUM OR PEAK"))
        words = cells(line)
        if not self._place or len(words) != 4 or "XYZ".index(line[0]) != len(self._parts):
            raise InputError("the near field's row is cut short or damaged")
        self._parts.append(PrintedPhasor.of(*map(_part, words[:2])).over(self._strength))
        if len(self._parts) == 3:
            lines = range(self._first_line, number + 2)  # The line of the peak field follows.
            self._run.near_rows.append(NearRow(lines, self._quantity, self._place, tuple(self._parts)))
        return True
