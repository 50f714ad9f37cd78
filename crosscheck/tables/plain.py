"""Writing a golden table as numbers alone, for C, Fortran and any other language that reads little else.

This is `monopole table --plain`. Words, empty cells and "inf" become the numeric codes of `readers.tables.plain`, which
also reads such a file back. Free text and the checksum are left out.
"""

from collections.abc import Iterator
from fractions import Fraction

from reference.problem import FREE_SPACE_IMPEDANCE, Gap, Impedance, Twin, wave_impedance

from ..readers.tables.plain import CODES, INFINITE, NOTHING, TWIN_COLUMNS, WIRE_COLUMNS
from ..runtime.digits import plain
from .antenna_rows import problem_of
from .table import Row, Table

#: Free text has no code, and is left out.
_TEXTS = ("name", "note")
#: A circuit's ohms and 120 pi have no end as decimals. They get this many digits more than the table.
_EXTRA_DIGITS = 15


def _number(name: str, cell: str) -> str:
    """A cell of the column `name` as a number: itself, or the code of a word, of "inf" or of an empty cell."""
    if not cell:
        return NOTHING
    if name in CODES:
        return str(CODES[name].index(cell) + 1)
    return INFINITE if cell == "inf" else cell


def _wire_cells(row: Row, digits: int) -> dict[str, str]:
    """The cells of a row of any antenna that are text or left to a default, as numbers.

    They are R and X of the wire and of the twin's termination, the gap's position, and the loads: their count, and then
    R, X, width and position of each.
    """
    antenna = problem_of(row).antenna
    wire = antenna.wire_impedance if isinstance(antenna.wire_impedance, Impedance) else (Fraction(0), Fraction(0))
    cells = {name: plain(ohms, digits) for name, ohms in zip(WIRE_COLUMNS, wire, strict=True)}
    twin = antenna.surroundings.termination if isinstance(antenna.surroundings, Twin) else (Fraction(0), Fraction(0))
    cells |= {name: plain(ohms, digits) for name, ohms in zip(TWIN_COLUMNS, twin, strict=True)}
    if isinstance(antenna.feed, Gap):
        cells["gap_position"] = row["gap_position"] or plain(antenna.feed.band(antenna.grounded).middle, digits)
    numbers = [x for load in antenna.loads for x in (*load.ohms, load.width, load.position)]
    return cells | {"loads": " ".join([str(len(antenna.loads)), *(plain(x, digits) for x in numbers)])}


def _names(table: Table, with_impedance: bool) -> Iterator[str]:
    """The columns to write. The loads come last, because their count of numbers varies from row to row."""
    for name in table.columns:
        if name == "wire_impedance":
            yield from WIRE_COLUMNS
        elif name == "twin_termination":
            yield from TWIN_COLUMNS
        elif name not in (*_TEXTS, "loads"):
            yield name
    if with_impedance:
        yield "free_space_impedance"
    if "loads" in table.columns:
        yield "loads"


def to_plain(table: Table) -> str:
    """The text of the file: one line of names after a #, and then the rows, with spaces between their numbers.

    The impedance of free space is a column if it is not the usual one.
    """
    zeta = wave_impedance(table.free_space_impedance)
    names = list(_names(table, zeta != FREE_SPACE_IMPEDANCE))
    lines = [" ".join(["#", *names])]
    for row in table:
        digits = int(row["digits"]) + _EXTRA_DIGITS
        cells = {**row, "free_space_impedance": plain(zeta, digits)}
        if "loads" in row:
            cells |= _wire_cells(row, digits)
        lines.append(" ".join(_number(name, cells[name]) for name in names))
    return "\n".join(lines) + "\n"
