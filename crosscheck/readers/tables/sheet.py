"""The `Sheet`: a `Grid` whose columns and settings have been given a meaning and a unit by a `Vocabulary`.

Every reader of results and of antennas takes its numbers from a sheet. The sheet settles the file's decimal mark, names
the file and the row in errors, and records which columns were read, so that the account can list the rest.
"""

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
from .naming import columns_advice
from .usage import LeftOutReason, Usage
from .vocabulary import ANTENNA, PORT, UNIT_HELP

#: What a row's admittance may claim to be: exact, eq. [35], or Y_TEM of eq. [32] or [33].
ROW_METHODS = (*METHODS, "tem")
#: For these quantities, the values that make a comment a setting, and not prose. No comment gives a name.
_WORDS = {"end": ENDS, "method": ROW_METHODS, "name": ()}
#: NumPy writes every column of a complex array as complex.
_REAL = re.compile(r"\(([+-]?[0-9.]++(?:e[+-][0-9]++)?)[+-]0[0.]*+(?:e\+00)?j\)")
#: These quantities may have a second column, which `sources` or `repeats` compares with the first.
_COMPARED = {quantity.name for quantity in (*ANTENNA, *PORT)}


class _RadiusLetter(NamedTuple):
    """What a lower-case b or r stands for, if it is not the susceptance B or the resistance R."""

    #: The name of the radius.
    radius: str
    #: The key of the other part of Y or Z, which would stand beside a true B or R.
    partner: str


#: Headings are parsed without regard to letter case, so the radii b and r are first taken for these keys.
_RADII = {
    "admittance.imaginary": _RadiusLetter(radius="outer_radius", partner="admittance.real"),
    "impedance.real": _RadiusLetter(radius="radius", partner="impedance.imaginary"),
}


class Row(NamedTuple):
    """One row of a sheet, as text."""

    #: Where it is, for messages: "line 7".
    place: str
    #: The text of each of the sheet's `columns`.
    cells: dict[str, str]


class Sheet:
    """The columns and settings of a grid that a vocabulary understands, and the means to read their numbers.

    A column is looked up in `columns` by its key, such as "radius" or "impedance.real". Rows are given by their index,
    from 0. Making a sheet raises `InputError` for a heading with a unit that it cannot have, and for two columns that
    mean the same and differ, unless a later step compares them.
    """

    def __init__(self, grid: Grid, vocabulary: Vocabulary) -> None:
        self.text = grid.text
        #: Where the header is, and where each row is, for messages: "line 7".
        self.place, self.places = grid.place, grid.places
        self.comments = grid.comments
        self.headings = grid.headings
        self._point = grid.point
        #: What a user should know about how the file was read. Readers add to it.
        self.notes = list(grid.notes)
        #: Every column and setting that was understood, the most trusted first.
        self.understood: list[Column] = []
        #: The fields that were not understood, each with what it would mean but for its unit or its cells, or None.
        self.strangers: list[tuple[Field, Meaning | None]] = []
        stated = StatedUnits(vocabulary, grid.fields, grid.comments)
        fields = [field for field in grid.fields if field not in stated.fields]
        for field, meaning in zip(fields, _meanings(fields, vocabulary), strict=True):
            column = column_of(field, meaning, grid, stated) if meaning else None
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
        # A full name comes before a single letter, and then a column before a setting. After that, a size in
        # wavelengths comes before one in metres, since it needs no frequency.
        self.understood.sort(key=lambda c: (c.letter, not c.in_rows, c.scale is not None and c.quantity != "frequency"))
        #: By key, the most trusted column for each quantity, or for each part of one, as in "impedance.real".
        self.columns: dict[str, Column] = {}
        for column in self.understood:
            first = self.columns.setdefault(column.meaning.key, column)
            same = first.cells == column.cells and first.scale == column.scale
            if not same and column.quantity not in _COMPARED and column.letter == first.letter:
                raise self.error(f"{first} and {column} both mean {column.quantity}; {columns_advice(column.heading)}")
        for column in self.understood:
            if column.quantity == "free_space_impedance":  # `impedance_of_space` looks for it among the comments.
                self.use(column)
                self.comments = [*self.comments, *(f"free_space_impedance: {cell}" for cell in set(column.cells))]
        if self.text.legacy and "name" in self.columns and not "".join(self.cells("name")).isascii():
            self.notes.append(
                "The file is not UTF-8, so its names were read as Windows-1252. No number depends on that."
            )

    def _with_partner_unit(self, column: Column) -> Column:
        """The column, with the unit of its other Cartesian part if it has none: "G,B (mS)" gives one unit for both."""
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
        """Whether a column's unit and its cells bear out its name. If they do not, it counts as not understood.

        A unit that the quantity cannot have raises `InputError`, unless the field may well be about something else.
        """
        quantity = column.meaning.quantity
        field = column.field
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
        only_in_rows = quantity.in_rows or quantity in PORT or quantity.name == "name"
        if field.origin is not Origin.COLUMN and field.named is None and only_in_rows:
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
        """Record that the results rest on a column or a setting. The methods that read its cells do so themselves."""
        self._usage.used.add(column.field)

    def leave_out(self, column: Column | Field, why: str, *, results: bool = False) -> None:
        """Record why a column is not used, even if its cells were read, and whether it may hold `results`."""
        self._usage.reasons[column.field if isinstance(column, Column) else column] = LeftOutReason(why, results)

    def leave_out_rows(self, rows: Sequence[int], why: str) -> None:
        """Record why the rows of these indices are not judged. The account flags them as results that are left out."""
        self._usage.leave_out_rows(rows, why, None, results=True)

    def leave_out_cells(self, column: Column, rows: Sequence[int], why: str, *, results: bool = False) -> None:
        """Record why a column that is used in other rows is not used in those of these indices."""
        self._usage.leave_out_rows([row for row in rows if column.cells[row]], why, column, results)

    def account(self) -> Account:
        """The account of the file's lines, columns and settings. A field that no reader has used is left out."""
        return self._usage.account()

    def cells(self, key: str) -> list[str]:
        """The text of the column with this key, one cell for each row."""
        self.use(self.columns[key])
        return list(self.columns[key].cells)

    @cached_property
    def rows(self) -> list[Row]:
        """The text of all the `columns`, row by row."""
        columns = {key: self.cells(key) for key in self.columns}
        return [Row(place, {key: x[row] for key, x in columns.items()}) for row, place in enumerate(self.places)]

    @cached_property
    def _numeric(self) -> list[Column]:
        """The columns of numbers, without the settings. They show which decimal mark the file uses."""
        return [c for c in self.understood if not c.meaning.quantity.word and c.field.origin is Origin.COLUMN]

    @cached_property
    def marks(self) -> str:
        """The decimal marks that the file is known to use: ".", ",", both, or "" if nothing settles it."""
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
        """The exact number in a cell, in its column's own unit. Raises `InputError` if the cell holds none."""
        self.use(column)
        try:
            cell = column.cells[row]
            if not cell:
                hint = "; write inf for no end" if column.quantity == "length" else ""
                raise InputError(f"{column.heading} is empty{hint}")
            if cell[-1] == ")":
                real = _REAL.fullmatch(cell)
                if real:
                    cell = real[1]
            if column in self._grouping:
                cell = cell.replace(self._grouping[column], "")
            marks = self.marks
            if not marks and column.field.origin is not Origin.COLUMN:
                marks = "."
            return printed(column.heading, cell, marks)
        except InputError as error:
            raise self.error(error, row) from None

    def numbers(self, key: str) -> list[Printed | None]:
        """The exact numbers of the column with this key, in its own unit, with dropped trailing zeros restored.

        An entry is None where the solver printed nothing, or NaN or the like. Any other cell that is no number raises
        `InputError`.
        """
        column = self.columns[key]
        self.use(column)
        numbers = [None if is_missing(cell) else self.number(column, row) for row, cell in enumerate(column.cells)]
        restored = iter(restore_zeros([number for number in numbers if number]))
        return [next(restored) if number else None for number in numbers]

    def floats(self, key: str) -> list[float]:
        """The column with this key as floats, times its `scale` if it has one: so in metres, hertz, ohms and so on.

        An entry is NaN where the solver printed nothing, or NaN or the like. Any other cell that is no number raises
        `InputError`.
        """
        column = self.columns[key]
        self.use(column)
        scale = float(column.scale or 1)
        has_decimal_points = self.marks == "."

        def value(row: int, cell: str) -> float:
            # `float` is much faster than the exact parser, and is used for the cells on which the two agree.
            try:
                if has_decimal_points and cell.isascii() and "_" not in cell:
                    number = float(cell)
                    if 1e-100 < abs(number) < 1e100:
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
    """The message for a heading whose unit its quantity cannot have. It lists the units that it can have."""
    units = meaning.quantity.units
    known = next((text for unit, text in UNIT_HELP.items() if unit in units), ", ".join(units))
    names = meaning.quantity.part_names
    name = next((name for name in names if names[name] == meaning.part), meaning.quantity.name)
    hint = f"its units are {known}" if known else "it has no unit"
    return f"the column {shown(field.heading)} is {name}, but {hint}; {columns_advice(field.heading)}"


def _meanings(fields: list[Field], vocabulary: Vocabulary) -> list[Meaning | None]:
    """What each field's heading means, given the other headings; None for one that is not understood.

    Two kinds of heading depend on the others. A lower-case b or r may be a radius, and not B or R. A phase that names
    no quantity belongs to the magnitude just before it, or else to the only magnitude that lacks a phase.
    """
    names = [field.named or field.heading for field in fields]
    meanings = [vocabulary.meaning(name) for name in names]
    columns = [(name, m) for name, m in zip(names, meanings, strict=True) if m and not m.strange]
    keys = [meaning.key for _, meaning in columns]
    magnitudes = {m.quantity for _, m in columns if m.part in ("magnitude", "db", "loss", "") and m.quantity.phasor}
    for index, (field, name, meaning) in enumerate(zip(fields, names, meanings, strict=True)):
        if meaning and meaning.letter and meaning.key in _RADII and _RADII[meaning.key].radius in vocabulary.quantities:
            radius, partner = _RADII[meaning.key]
            partners = [other for other, m in columns if m.key == partner]
            given_elsewhere = any(other != name and m.key == meaning.key for other, m in columns)
            lone = not partners or field.origin is not Origin.COLUMN
            beside_a = name == "b" and "a" in names and "ratio" not in keys and "G" in partners
            if name.islower() and (given_elsewhere or lone or beside_a) and not meaning.strange:
                meanings[index] = Meaning(vocabulary.quantities[radius], letter=True)
        elif not meaning and field.origin is Origin.COLUMN:
            part = lone_part(name)
            if not part or part.part != "phase":
                continue
            owners = [quantity for quantity in magnitudes if f"{quantity.name}.phase" not in keys]
            before = meanings[index - 1] if index else None
            if before and before.quantity in owners:
                meanings[index] = replace(part, quantity=before.quantity)
            elif len(owners) == 1:
                unclaimed_parts = [n for n, m in zip(names, meanings, strict=True) if not m and lone_part(n)]
                if len(unclaimed_parts) == 1:
                    meanings[index] = replace(part, quantity=owners[0])
    return meanings
