"""Reads the columns that say where a value is: a coordinate on the wire or beside it, or an angle.

`curves` and `near_fields` call these functions. Coordinates come out in wavelengths, and angles in degrees.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from reference.problem import Antenna, Gap, shown
from reference.problem.units import SPEED_OF_LIGHT

from ...runtime.digits import DOUBLE_DIGITS
from ..antennas import RowAntenna
from ..numerals import Printed
from ..samples import largest_rounding
from .columns import Column
from .headings import Units
from .naming import columns_advice
from .sheet import Sheet
from .vocabulary import LENGTHS

#: Both have the factor 1, since `degrees_of` converts radians itself.
ANGLES: Units = {**dict.fromkeys(("deg", "degree", "degrees"), 1), **dict.fromkeys(("rad", "radians"), 1)}
#: The unit "h" is the length of one arm.
COORDINATES: Units = {**LENGTHS, "h": None}
#: In wavelengths. Nearer than this to a source of no width, the values depend on the width.
AT_THE_SOURCE = 1e-5
#: A step of fewer units of the last digit than this may be uneven by intent.
_LEAST_STEP = 10


class Position(NamedTuple):
    """One row's coordinate in wavelengths, which is NaN if it is missing or the row has no antenna."""

    value: float
    #: Half a unit of its last digit.
    slack: float = 0
    #: How far the solver's own coordinate is taken to lie from it, at most. It is 0 if that is meant exactly.
    doubt: float = 0


def _looks_rounded(numbers: Sequence[Printed]) -> bool:
    """Whether coordinates have many digits, or are the even steps of a grid but for one unit of their last digit."""
    if largest_rounding(numbers):
        return True
    unit = 10.0 ** min(number.place for number in numbers)
    steps = {round(float(b - a) / unit) for a, b in pairwise(sorted({number.value for number in numbers}))}
    return len(steps) == 2 and max(steps) - min(steps) == 1 and min(steps) >= _LEAST_STEP


def _doubts(numbers: Sequence[Printed | None]) -> list[float]:
    """How far the solver's own coordinates may lie from these, in their unit. It is 0 unless they look rounded.

    A short number such as 0.2 is then as fine as the rest of its column, by its decimals or by its digits. A 0 is on
    the axis, on the ground or in a plane of symmetry, and is exact.
    """
    given = [number for number in numbers if number and number.value]
    digits = max((number.digits for number in given), default=DOUBLE_DIGITS)
    if digits >= DOUBLE_DIGITS or not _looks_rounded(given):
        return [0] * len(numbers)
    place = min(number.place for number in given)
    return [0.5 * 10.0 ** max(place, x.place + x.digits - digits) if x and x.value else 0 for x in numbers]


def _wavelengths_each(sheet: Sheet, column: Column, row: RowAntenna, antenna: Antenna) -> float:
    """The wavelengths in one unit of a column of coordinates."""
    if column.meaning.unit == "h":
        if not antenna.arm:
            raise sheet.error(f"{column} needs a length, and there is none")
        return float(antenna.arm)
    if not column.scale:
        return 1
    if not row.hertz:
        raise sheet.error(f"{column} needs a frequency, and there is none")
    return float(column.scale * row.hertz / SPEED_OF_LIGHT)


def positions_of(sheet: Sheet, name: str, rows: Sequence[RowAntenna], exact: bool) -> list[Position]:
    """Each row's coordinate `name`, such as "z". With `exact` it never counts as rounded."""
    column = sheet.columns[name]
    if column.bare and any(row.hertz for row in rows):
        problem = f"{column} has no unit, but there is a frequency"
        raise sheet.error(f"{problem}; {columns_advice(column.heading, f'{name} (mm)')}, or as '{name} (wavelengths)'")
    numbers = sheet.numbers(name)
    doubts = [0.0] * len(rows) if exact else _doubts(numbers)
    positions = []
    for number, doubt, row in zip(numbers, doubts, rows, strict=True):
        if number and row.antenna:
            scale = _wavelengths_each(sheet, column, row, row.antenna)
            positions.append(Position(float(number.value) * scale, number.slack * scale, doubt * scale))
        else:
            positions.append(Position(math.nan))
    return positions


def is_physical(column: Column, row: RowAntenna) -> bool:
    """Whether a column of coordinates shows that values with no unit are per metre, and not per wavelength."""
    return bool(column.scale or (column.meaning.unit == "h" and row.hertz))


def degrees_of(sheet: Sheet, column: Column) -> list[float]:
    """A column of angles in degrees; NaN where one is missing. Raises `InputError` if they may be in radians."""
    angles = sheet.floats(column.meaning.key)
    if column.meaning.unit.startswith("rad"):
        # Pi, as printed, may be a little over.
        angles = [math.degrees(angle) for angle in angles]
        return [90.0 * round(a / 90) if abs(math.remainder(a, 90)) < 0.01 else a for a in angles]
    if column.bare:
        if 0 < max((abs(angle) for angle in angles if math.isfinite(angle)), default=0) < 6.3:
            name = f"{column.quantity} (deg)"
            raise sheet.error(f"{column} may be in degrees or in radians; {columns_advice(column.heading, name)}")
        sheet.notes.append(f"The column {shown(column.heading)} has no unit, and is read as degrees.")
    return angles


def source_height(antenna: Antenna) -> float:
    """The z of the middle of a gap, or 0 for a cable or a frill."""
    return float(antenna.feed.band(antenna.grounded).middle) if isinstance(antenna.feed, Gap) else 0
