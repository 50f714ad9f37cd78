"""What the user says about a file, besides its name: the antenna, the columns, the port and the band.

The command line and the Python interface both gather these in a `ReadingOptions`, which every reader takes.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from reference.problem import InputError, Number, shown
from reference.problem.units import frequency_text

from ..description.codecs import FREQUENCY
from ..description.ranges import RangeArgument, is_range, parse_range, range_parts

#: A band may start at zero, with or without a unit.
_ZERO = re.compile(r"\s*0(?:\.0*)?\s*(?:[kMGT]?Hz)?\s*", re.IGNORECASE)


class FrequencyBand(NamedTuple):
    """The frequencies that --band asks to have judged: in hertz, with both ends included."""

    start: Fraction
    stop: Fraction

    def holds(self, hertz: Fraction) -> bool:
        """Whether a frequency is in the band, or at one of its ends."""
        return self.start <= hertz <= self.stop

    def __str__(self) -> str:
        return f"{frequency_text(self.start)} to {frequency_text(self.stop)}"


@dataclass(frozen=True)
class ReadingOptions:
    """The options that bear on how a file is read.

    The validator applies `band`, `method` and the plane of `reference_plane` to whatever the readers return.
    """

    #: The antenna's properties and free_space_impedance, as text or as values: {"radius": "0.64mm"}.
    antenna: Mapping[str, Any] = field(default_factory=dict)
    #: Whether a table that gives no feed has one of no width.
    delta_gap: bool = False
    #: The text of --columns.
    columns: str | None = None
    #: What the file's S11 is referred to: so many ohms, or the impedance of the antenna's own cable.
    reference_impedance: Fraction | Literal["cable"] | None = None
    band: FrequencyBand | None = None
    #: How far down the cable the values were taken, as `Metres` or in wavelengths.
    reference_plane: Fraction | None = None
    #: Which admittance the rows claim to be, if the file does not say: "exact", "report" or "tem".
    method: str | None = None


def _band_end(name: str, value: Number) -> Fraction:
    """One end of --band in hertz. Unlike any other frequency, it may be 0."""
    return Fraction(0) if _ZERO.fullmatch(str(value)) else FREQUENCY.parse(name, value)


def parse_band(value: RangeArgument) -> FrequencyBand:
    """The band of the option --band, as in "1GHz:3GHz". Its ends may be the same. Raises `InputError` if it is none."""
    if not is_range(value) or len(range_parts(value)) != 2:
        raise InputError(f"--band = {shown(value)} is not START:STOP, such as 1GHz:3GHz")
    band = parse_range("--band", value, _band_end, rising=False)
    if band.start > band.stop:
        raise InputError(f"--band = {shown(value)} stops below its start")
    return FrequencyBand(band.start, band.stop)
