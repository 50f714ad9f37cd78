"""Decides whether a table's sizes are in wavelengths or in metres.

A size with no unit counts wavelengths. Beside a frequency or a size in metres that is likely to be a mistake, so the
file is refused unless something bears it out. `SheetAntennas` calls `scales_of` once for each sheet.
"""

import math
import re
from itertools import pairwise
from typing import NamedTuple

from reference.problem import Metres, shown

from ...description.properties import SIZES
from .columns import Column
from .naming import columns_advice
from .sheet import Sheet
from .sources import PARTS, Sources

#: Sizes that are the same in any unit.
_NO_UNIT = re.compile(r"[+-]?0*+[.,]?0*+|\+?inf\w*|\u221e", re.IGNORECASE)


class Scales(NamedTuple):
    """Which kinds of unit a table's sizes have, and so what its frequency is needed for."""

    #: Whether a size that is used is in metres, so that every row needs a frequency.
    physical: bool
    #: Whether there are sizes of both kinds, which only a frequency can relate.
    mixed: bool


def _sizes_follow_frequency(sheet: Sheet, frequency: Column | None, sizes: list[Column]) -> bool:
    """Whether the rows show that `sizes`, which have no unit, count wavelengths.

    They do if the radius grows in proportion to a swept frequency, or if the wavelength is 1 and has no unit either.
    """
    if frequency and frequency.quantity == "wavelength":
        return frequency.bare and set(frequency.cells) <= {"1", "1.0"}
    radius = next((column for column in sizes if column.quantity in PARTS["radius"]), None)
    if not frequency or not radius or not frequency.field.varies:
        return False
    pairs = zip(sheet.floats(frequency.meaning.key), sheet.floats(radius.meaning.key), strict=True)
    steps, following = 0, 0
    for (this_frequency, this_radius), (next_frequency, next_radius) in pairwise(pairs):
        if this_frequency != next_frequency and next_frequency > 0 and next_radius > 0:
            steps += 1
            factor = this_frequency / next_frequency
            if abs(this_radius / next_radius - factor) < 0.1 * abs(factor - 1):
                following += 1
    return 2 * following > steps  # At the other steps, the next antenna may start.


def _refuse_bare(sheet: Sheet, name: str, example: str) -> None:
    """Refuse the size `name` for having no unit. `example` shows how to give it one."""
    raise sheet.error(
        f"{name} has no unit, so it counts wavelengths, but there is a frequency or a size in metres beside it; "
        f"each size needs a unit, as in {example}"
    )


def scales_of(sources: Sources) -> Scales:
    """The kinds of unit that a sheet's sizes have, be they from columns, settings or options.

    A frequency that has no unit and is not needed is removed from `sources`, and left out. Raises `InputError` for a
    size that may be in metres and does not say so, and for a frequency that is needed and has no unit.
    """
    sheet = sources.sheet
    used = {part: columns[0] for part, columns in sources.columns.items() if part not in sources.options}
    sizes = {part: column for part, column in used.items() if column.quantity in SIZES}
    options = [stated for stated in sources.options.values() if stated.quantity in SIZES and stated.value != math.inf]
    in_metres = {isinstance(stated.value, Metres) for stated in options}
    physical = any(column.scale for column in sizes.values()) or any(in_metres)
    frequency = used.get("frequency")
    if frequency and frequency.bare and physical:
        named = "wavelength (m)" if frequency.quantity == "wavelength" else "frequency (Hz)"
        raise sheet.error(f"{frequency} needs its unit, as in '{named}'; {columns_advice(frequency.heading, named)}")
    bare = {part: c for part, c in sizes.items() if c.bare and not all(map(_NO_UNIT.fullmatch, c.cells))}
    # A second column of the same size in metres will be compared with it.
    twice = any(c.scale and c.in_rows and not c.letter for part in bare for c in sources.columns[part])
    if bare and (
        physical
        or ("frequency" in sources and not twice and not _sizes_follow_frequency(sheet, frequency, [*bare.values()]))
    ):
        column = next(iter(bare.values()))
        name, other = f"{column.quantity} (mm)", f"{column.quantity} (wavelengths)"
        _refuse_bare(sheet, shown(column.heading), f"'{name}' or '{other}', or --columns \"{column.heading}={name}\"")
    for stated in options:
        if stated.value and not isinstance(stated.value, Metres) and (physical or "frequency" in sources):
            _refuse_bare(sheet, str(stated), "--radius 0.64mm")
    if frequency and frequency.bare:
        for column in sources.columns["frequency"]:
            if column.bare:
                sheet.leave_out(column, "it has no unit")
        sources.columns["frequency"] = [column for column in sources.columns["frequency"] if not column.bare]
    every = [column for columns in sources.columns.values() for column in columns]
    every_size = [column for column in every if column.quantity in (*SIZES, "ka", "kh")]
    # Like `in_metres`, this holds True if some size is in metres, and False if some size is not.
    kinds = {c.scale is not None for c in every_size if c.in_rows or not c.bare or c in used.values()}
    return Scales(physical, len(kinds | in_metres) > 1)
