"""A table of any format, as the columns and settings that a vocabulary understands."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from reference.problem import InputError, shown
from reference.problem.geometry import ENDS, METHODS
from reference.problem.loads import metal_named

from ..account import Account
from ..numerals import Printed, decimal_marks, is_missing, printed, restore_zeros
from .columns import Column, StatedUnits, column_of
from .grid import Field, Grid, Origin
from .headings import Meaning, Vocabulary, lone_part
from .layout import NUMERIC
from .naming import way_out
from .usage import LeftOutReason, Usage
from .vocabulary import ANTENNA, PORT, UNIT_HELP

#: What a row's admittance may claim to be: exact, eq. [35], or Y_TEM of eq. [32] or [33].
ROW_METHODS = (*METHODS, "tem")
#: What a comment must say for it to be a setting, and not prose.
_WORDS = {"end": ENDS, "method": ROW_METHODS, "name": ()}
#: NumPy writes every column of a complex array as complex.
_REAL = re.compile(r"\(([+-]?[0-9.]++(?:e[+-][0-9]++)?)[+-]0[0.]*+(?:e\+00)?j\)")
#: Second columns of these are compared with the first by whoever reads them.
_COMPARED = {quantity.name for quantity in (*ANTENNA, *PORT)}
#: The report's radii, which are B and R if letter case is ignored: what they are then, and the other part.
_RADII = {
    "admittance.imaginary": ("outer_radius", "admittance.real"),
    "impedance.real": ("radius", "impedance.imaginary"),
}


class Row(NamedTuple):
    #: Where it is, for messages: "line 7".
    place: str
    #: The text of each of the sheet's `columns`.
    cells: dict[str, str]


class Sheet:
    """Raises `InputError` for a heading with a unit that it cannot have, and for two that mean the same."""

    def __init__(self, grid: Grid, vocabulary: Vocabulary) -> None:
        self.text, self.place, self.places, self.comments = grid.text, grid.place, grid.places, grid.comments
        self.headings, self._point = grid.headings, grid.point
        #: What a user should know about how the file was read. Readers add to it.
        self.notes = list(grid.notes)
        #: Every column and setting that was understood, the most trusted first.
        self.understood: list[Column] = []
        #: And those that were not, with what they would mean but for their unit or their cells.
        self.strangers: list[tuple[Field, Meaning | None]] = []
        stated = StatedUnits(vocabulary, grid.fields, grid.comments)
        fields = [field for field in grid.fields if field not in stated.fields]
        for field, meaning in zip(fields, _meanings(fields, vocabulary), strict=True):
            column = meaning and column_of(field, meaning, len(self.places), stated)
            if column and self._fits(column):
                self.understood.append(column)
            else:
                self.strangers.append((field, meaning))
        self.understood = list(map(self._with_partner_unit, self.understood))
        self._usage = Usage(grid, vocabulary)
        self._usage.columns = {column.field: column for column in self.understood}
        self._usage.used.update(stated.fields)
        for comment in grid.comment_lines.keys() & stated.comments:
            line = grid.comment_lines[comment]
            line.ledger.use(line.number, "units")
        # A size in wavelengths comes before one in metres, since it needs no frequency.
        self.understood.sort(key=lambda c: (c.letter, not c.in_rows, c.scale is not None and c.quantity != "frequency"))
        #: The most trusted for each quantity, or for each part, as in "impedance.real".
        self.columns: dict[str, Column] = {}
        for column in self.understood:
            first = self.columns.setdefault(column.meaning.key, column)
            same = first.cells == column.cells and first.scale == column.scale
            if not same and column.quantity not in _COMPARED and column.letter == first.letter:
                raise self.error(f"{first} and {column} both mean {column.quantity}; {way_out(column.heading)}")
        for space in self.understood:
            if space.quantity == "free_space_impedance":
                self.use(space)
                self.comments = [*self.comments, *(f"free_space_impedance: {cell}" for cell in set(space.cells))]
        if self.text.legacy and "name" in self.columns and not "".join(self.cells("name")).isascii():
            self.notes.append(
                "The file is not UTF-8, so its names were read as Windows-1252. No number depends on that."
            )

    def _with_partner_unit(self, column: Column) -> Column:
        """In "G,B (mS)" the unit is written once for both parts."""
        cartesian = {"real", "imaginary"}
        if not column.bare or column.meaning.part not in cartesian:
            return column
        parts = [c for c in self.understood if c.quantity == column.quantity and c.meaning.part in cartesian]
        others = [c for c in parts if c.meaning.part != column.meaning.part]
        if len(parts) != 2 or not others or others[0].scale in (None, 1):
            return column
        self.notes.append(f"The column {shown(column.heading)} has no unit, and is read in that of {others[0]}.")
        return replace(column, meaning=replace(column.meaning, unit=others[0].meaning.unit))

    def _fits(self, column: Column) -> bool:
        """Whether its unit and its cells bear out its name."""
        quantity, field = column.meaning.quantity, column.field
        prose = field.origin is Origin.COMMENT and field.named is None
        if column.meaning.strange:
            if field.named is not None and field.heading != field.named:
                raise self.error(
                    f"--columns calls {field} {shown(field.named)}, and {column.quantity} is not read in such a unit; "
                    "give the name its own unit, or change the file's"
                )
            if quantity.phasor or column.letter or prose or quantity.name in ("segments", "mesh_size"):
                return False
            raise self.error(misfit(field, column.meaning))
        if field.origin is not Origin.COLUMN and field.named is None and (quantity in PORT or quantity.name == "name"):
            return False
        if quantity.choices or (prose and quantity.name in _WORDS):
            words = {cell.lower() for cell in field.cells} - {""}
            return words <= set(quantity.choices or _WORDS[quantity.name])
        if prose and quantity.name == "loads":
            return all("=" in cell for cell in field.cells if cell)
        if prose and quantity.name == "wire_impedance":
            return field.cells[0][:1].isdigit()
        if quantity.name == "conductivity" and all(map(metal_named, field.cells)):
            return True
        return not prose or quantity.word or all(NUMERIC.fullmatch(cell) for cell in set(column.cells) if cell)

    def error(self, problem: object, row: int | None = None) -> InputError:
        """An error that names the file, and a row by its index or else the header."""
        return self.text.error(problem, self.place if row is None else self.places[row])

    def use(self, column: Column) -> None:
        """Say that the results rest on a column or a setting. The methods that read its cells do so themselves."""
        self._usage.used.add(column.field)

    def leave_out(self, column: Column | Field, why: str, *, results: bool = False) -> None:
        """Say why a column is not used, even if its cells were read, and whether it may hold results of the solver."""
        self._usage.reasons[column.field if isinstance(column, Column) else column] = LeftOutReason(why, results)

    def leave_out_rows(self, rows: Sequence[int], why: str) -> None:
        """Say why the rows of these indices are not judged."""
        self._usage.leave_out_rows(rows, why, None, results=True)

    def leave_out_cells(self, column: Column, rows: Sequence[int], why: str, *, results: bool = False) -> None:
        """Say why a column that is used in other rows is not used in those of these indices."""
        self._usage.leave_out_rows([row for row in rows if column.cells[row]], why, column, results)

    def account(self) -> Account:
        """The file's lines, and every column and setting. One that no reader has used is left out."""
        return self._usage.account()

    def cells(self, key: str) -> list[str]:
        """The text of a column."""
        self.use(self.columns[key])
        return list(self.columns[key].cells)

    @cached_property
    def rows(self) -> list[Row]:
        """The text of all the `columns`, row by row."""
        columns = {key: self.cells(key) for key in self.columns}
        return [Row(place, {key: x[row] for key, x in columns.items()}) for row, place in enumerate(self.places)]

    @cached_property
    def _numeric(self) -> list[Column]:
        return [c for c in self.understood if not c.meaning.quantity.word and c.field.origin is Origin.COLUMN]

    @cached_property
    def marks(self) -> str:
        """The decimal marks that the file is known to use."""
        with_commas = [c for c in self._numeric if any("," in cell and cell[0] != "(" for cell in c.cells)]
        if self._point and not with_commas:
            return "."
        has_points = any("." in cell for column in self._numeric for cell in column.cells)
        if self._point and has_points and all(_counts_thousands(column, ",") for column in with_commas):
            return "."
        return "".join(sorted(decimal_marks(cell for column in self._numeric for cell in column.cells)))

    @cached_property
    def _grouping(self) -> dict[Column, str]:
        """The columns of whole numbers such as 1,000, with the mark that groups their thousands."""
        mark = {".": ",", ",": "."}.get(self.marks)
        return {column: mark for column in self._numeric if _counts_thousands(column, mark)} if mark else {}

    def number(self, column: Column, row: int) -> Printed:
        """The number in a cell, in its column's own unit."""
        self.use(column)
        try:
            if not (cell := column.cells[row]):
                raise InputError(
                    f"{column.heading} is empty" + "; write inf for no end" * (column.quantity == "length")
                )
            if cell[-1] == ")" and (real := _REAL.fullmatch(cell)):
                cell = real[1]
            if column in self._grouping:
                cell = cell.replace(self._grouping[column], "")
            return printed(column.heading, cell, self.marks or "." * (column.field.origin is not Origin.COLUMN))
        except InputError as error:
            raise self.error(error, row) from None

    def numbers(self, key: str) -> list[Printed | None]:
        """A column of results in its own unit; None where the solver printed nothing, or NaN or the like."""
        column = self.columns[key]
        self.use(column)
        numbers = [None if is_missing(cell) else self.number(column, row) for row, cell in enumerate(column.cells)]
        restored = iter(restore_zeros([number for number in numbers if number]))
        return [next(restored) if number else None for number in numbers]

    def floats(self, key: str) -> list[float]:
        """A column in its SI unit, if it names a unit; NaN where the solver printed nothing, or NaN or the like."""
        column = self.columns[key]
        self.use(column)
        scale, plain = float(column.scale or 1), self.marks == "."

        def value(row: int, cell: str) -> float:
            try:
                if plain and cell.isascii() and "_" not in cell and 1e-100 < abs(number := float(cell)) < 1e100:
                    return number
            except ValueError:
                pass
            return math.nan if is_missing(cell) else float(self.number(column, row).value)

        return [scale * value(row, cell) for row, cell in enumerate(column.cells)]


def _counts_thousands(column: Column, mark: str) -> bool:
    """Whether a column holds whole numbers, some with `mark` between their thousands, as 900 and 1,000 do."""
    if not any(mark in cell for cell in column.cells):
        return False
    cells = [cell.lstrip("+-") for cell in column.cells if cell]
    plain = [cell for cell in cells if cell.isdecimal()]
    grouped = [cell for cell in cells if re.fullmatch(rf"[1-9][0-9]{{0,2}}(?:[{mark}][0-9]{{3}})+", cell)]
    # With no plain number beside them, only megahertz and less are known to run into the thousands.
    large = column.quantity == "frequency" and column.meaning.unit in ("hz", "khz", "mhz")
    return len(plain) + len(grouped) == len(cells) and (large or any(len(cell) == 3 for cell in plain))


def misfit(field: Field, meaning: Meaning) -> str:
    """Why a heading with a strange unit cannot be used."""
    units = meaning.quantity.units
    known = next((text for unit, text in UNIT_HELP.items() if unit in units), ", ".join(units))
    names = meaning.quantity.part_names
    name = next((name for name in names if names[name] == meaning.part), meaning.quantity.name)
    hint = f"its units are {known}" if known else "it has no unit"
    return f"the column {shown(field.heading)} is {name}, but {hint}; {way_out(field.heading)}"


def _meanings(fields: list[Field], vocabulary: Vocabulary) -> list[Meaning | None]:
    """What each heading means among the others."""
    names = [field.named or field.heading for field in fields]
    meanings = [vocabulary.meaning(name) for name in names]
    columns = [(name, m) for field, name, m in zip(fields, names, meanings, strict=True) if m and not m.strange]
    keys = [meaning.key for _, meaning in columns]
    sized = {m.quantity for _, m in columns if m.part in ("magnitude", "db", "loss", "") and m.quantity.phasor}
    for index, (field, name, meaning) in enumerate(zip(fields, names, meanings, strict=True)):
        if meaning and meaning.letter and meaning.key in _RADII and _RADII[meaning.key][0] in vocabulary.quantities:
            radius, partner = _RADII[meaning.key]
            partners = [other for other, m in columns if m.key == partner]
            capital = any(other != name and m.key == meaning.key for other, m in columns)
            lone = not partners or field.origin is not Origin.COLUMN
            beside_a = name == "b" and "a" in names and "ratio" not in keys and "G" in partners
            if name.islower() and (capital or lone or beside_a) and not meaning.strange:
                meanings[index] = Meaning(vocabulary.quantities[radius], letter=True)
        elif not meaning and field.origin is Origin.COLUMN and (part := lone_part(name)) and part.part == "phase":
            owners = [quantity for quantity in sized if f"{quantity.name}.phase" not in keys]
            before = meanings[index - 1] if index else None
            if before and before.quantity in owners:
                meanings[index] = replace(part, quantity=before.quantity)
            elif (
                len(owners) == 1
                and sum(not m and bool(lone_part(n)) for n, m in zip(names, meanings, strict=True)) == 1
            ):
                meanings[index] = replace(part, quantity=owners[0])
    return meanings
