"""What the user says about a file, besides its name."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple

from reference.problem import InputError, shown

from ..engineering.units import Size, frequency_text, parse_frequency, parse_impedance, parse_position

#: A band may start at zero, with or without a unit.
_ZERO = re.compile(r"\s*0(?:\.0*)?\s*(?:[kMG]?Hz)?\s*", re.IGNORECASE)


class FrequencyBand(NamedTuple):
    """In hertz, with both ends included."""

    start: Fraction
    stop: Fraction

    def holds(self, hertz: Fraction) -> bool:
        return self.start <= hertz <= self.stop

    def __str__(self) -> str:
        return f"{frequency_text(self.start)} to {frequency_text(self.stop)}"


@dataclass(frozen=True)
class ReadingOptions:
    """Readers use the first four. The validator applies `band` and `reference_plane` to whatever they return."""

    #: The text of the antenna's options and of free_space_impedance, by quantity: {"radius": "0.64mm"}.
    antenna: Mapping[str, str] = field(default_factory=dict)
    #: Whether a table that gives no feed has one of no width.
    delta_gap: bool = False
    #: The text of --columns.
    columns: str | None = None
    #: What the file's S11 is referred to: so many ohms, or the impedance of the antenna's own cable.
    reference_impedance: Fraction | Literal["cable"] | None = None
    band: FrequencyBand | None = None
    #: How far down the cable the values were taken.
    reference_plane: Size | None = None


def parse_band(text: str) -> FrequencyBand:
    start, colon, stop = text.partition(":")
    if not colon or ":" in stop:
        raise InputError(f"--band = {shown(text)} is not START:STOP, such as 1GHz:3GHz")
    band = FrequencyBand(*(Fraction(0) if _ZERO.fullmatch(x) else parse_frequency("--band", x) for x in (start, stop)))
    if band.start > band.stop:
        raise InputError(f"--band = {shown(text)} stops below its start")
    return band


def parse_plane(text: str) -> Size | None:
    return plane if (plane := parse_position("--reference-plane", text)).value else None


def parse_reference(text: str) -> Fraction | Literal["cable"]:
    if text.strip().lower() == "cable":
        return "cable"
    if not (ohms := parse_impedance("--reference-impedance", text)) * 10**9 >= 1 or ohms > 10**9:
        raise InputError(f"--reference-impedance = {shown(text)} is outside the supported range, 1e-9 to 1e9 ohms")
    return ohms
