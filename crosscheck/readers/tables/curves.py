"""Reads a table that has a place and a value in each row: currents or charges, a pattern, or a near field.

`formats` asks `is_curve` whether a grid is such a table, and then calls `read_curves`. This module tells which kind it
is, and finds its antennas. `currents`, `patterns` with `directions`, and `near_fields` each read one kind.
"""

import re

from ...description.properties import BY_NAME
from ..antennas import SheetAntennas
from ..options import ReadingOptions
from ..samples import Results, impedance_of_space
from .currents import CURRENTS, current_samples, values_on_wire
from .directions import pattern_samples
from .grid import Grid, Origin
from .headings import ColumnQuantity, Meaning, Vocabulary, folded
from .near_fields import NEAR_FIELDS, is_near_field, near_field_samples, parts_of
from .patterns import RESULTS, patterns_of
from .positions import ANGLES
from .sheet import Sheet
from .vocabulary import ADMITTANCES, ANTENNA, PORT, REFERENCE

_DIRECTIONS = (
    ColumnQuantity("theta", ("\u03b8", "angle", "zenith"), ANGLES),
    ColumnQuantity("elevation", ("elev", "el"), ANGLES, fillers=("angle",)),
    ColumnQuantity("phi", ("\u03c6", "azimuth", "az"), ANGLES, fillers=("angle",)),
)
#: The vocabulary of a table of a pattern.
PATTERNS = Vocabulary(*_DIRECTIONS, *RESULTS, REFERENCE, *ANTENNA)
#: The same for a table in which "horizontal" says how the dipole lies, and is no part of the polarisation.
_PATTERNS_WITH_FLAG = Vocabulary(*_DIRECTIONS, ADMITTANCES.quantities["horizontal"], *RESULTS, REFERENCE, *ANTENNA)


def _has_heights(grid: Grid, beside_current: bool) -> bool:
    """Whether a column z holds real numbers, and has a current or a charge beside it, or a unit of length."""
    for column in (column for column in grid.fields if column.origin is Origin.COLUMN):
        meaning = CURRENTS.meaning(column.named or column.heading)
        if meaning and meaning.quantity.name == "z" and not meaning.strange:
            real = not any(re.search(r"[0-9.] ?[ij]|[ij] ?[0-9]|[(<\u2220]", cell) for cell in column.cells[:20])
            return real and (beside_current or meaning.unit not in ("", "in"))
    return False


def _meanings(grid: Grid, vocabulary: Vocabulary) -> list[Meaning]:
    """The meanings of the columns that the vocabulary knows, except x and y, which are taken for coordinates."""
    names = (field.named or field.heading for field in grid.fields if field.origin is Origin.COLUMN)
    meanings = (vocabulary.meaning(name) for name in names if name not in ("x", "y"))
    return [meaning for meaning in meanings if meaning and not meaning.strange]


def _curve_vocabulary(grid: Grid) -> Vocabulary | None:
    """`CURRENTS`, `PATTERNS` or `NEAR_FIELDS`, whichever the table's columns suggest; None for none of them.

    A table with only angles or only gains counts as a pattern, so that its refusal says what a pattern lacks, unless it
    has a column of Y, Z, S11 or the VSWR.
    """
    # A phase alone says nothing, and "phi" can be read as the phase of I.
    on_wire = {meaning.quantity.name for meaning in _meanings(grid, CURRENTS) if meaning.part != "phase"}
    has_angles = not grid.quantities(PATTERNS).isdisjoint(("theta", "elevation"))
    if is_near_field(grid) and "current" not in on_wire and not has_angles:
        return NEAR_FIELDS
    if _has_heights(grid, not on_wire.isdisjoint(("current", "charge"))):
        return CURRENTS
    meanings = _meanings(grid, _PATTERNS_WITH_FLAG if _has_horizontal_flag(grid) else PATTERNS)
    has_values = any(meaning.quantity in RESULTS and not meaning.letter for meaning in meanings)
    if has_angles and has_values:
        return PATTERNS
    if any(meaning.quantity in PORT for meaning in _meanings(grid, ADMITTANCES)):
        return None
    says_theta = any(re.search("theta|\u03b8|elev|zenith", heading.lower()) for heading in grid.headings)
    return PATTERNS if has_values or (has_angles and says_theta) else None


def is_curve(grid: Grid) -> bool:
    """Whether a table holds values at places. If it has two parts of Y, Z or S11 too, those are read instead."""
    vocabulary = _curve_vocabulary(grid)
    parts = [meaning for meaning in _meanings(grid, ADMITTANCES) if meaning.quantity in PORT and meaning.part]
    if vocabulary is NEAR_FIELDS:  # Its r and X are coordinates.
        parts = [meaning for meaning in parts if not meaning.letter]
    return vocabulary is not None and len(parts) < 2


def _has_horizontal_flag(grid: Grid) -> bool:
    """Whether a column or a setting "horizontal" holds nothing but words such as true and false."""
    words = {"", *BY_NAME["horizontal"].codec.choices}
    named = [field for field in grid.fields if folded(field.named or field.heading) == "horizontal"]
    return any({cell.lower() for cell in field.cells} <= words for field in named)


def read_curves(grid: Grid, options: ReadingOptions) -> Results:
    """The results of a table for which `is_curve` holds.

    There is one sample for each antenna and mesh, and then one for each row that is skipped or has a fault. Raises
    `InputError` if the table has nothing that can be judged, or does not describe its antennas.
    """
    vocabulary = _curve_vocabulary(grid) or CURRENTS
    has_flag = vocabulary is PATTERNS and _has_horizontal_flag(grid)
    sheet = Sheet(grid, _PATTERNS_WITH_FLAG if has_flag else vocabulary)
    zeta = impedance_of_space(grid.text, sheet.comments, options.antenna.get("free_space_impedance"))
    # The values are read first, since a fault in them says more than one in the antenna does.
    parts = parts_of(sheet) if vocabulary is NEAR_FIELDS else {}
    values = values_on_wire(sheet) if vocabulary is CURRENTS else []
    if vocabulary is PATTERNS:
        values = patterns_of(sheet, by_parts=has_flag or "horizontal" in options.antenna)
    description = SheetAntennas(sheet, options.antenna, zeta, options.delta_gap)
    rows = description.rows()
    exact = grid.ours or grid.has_our_columns  # We never round a coordinate.
    if vocabulary is NEAR_FIELDS:
        kind, samples = "a near field", near_field_samples(sheet, rows, parts, exact)
    elif vocabulary is CURRENTS:
        kind = "charges" if all(each.quantity == "charge" for each in values) else "currents"
        samples = current_samples(sheet, rows, values, exact)
    else:
        kind, samples = "a pattern", pattern_samples(sheet, rows, values, options, zeta)
    if description.infinite_assumed:
        sheet.notes.append("No length is given, so the antenna is taken to be infinite.")
    notes = list(dict.fromkeys(sheet.notes))
    results = Results(grid.text.name, f"table of {kind}", samples, notes, zeta, end_assumed=description.end_assumed)
    results.account = sheet.account()
    return results
