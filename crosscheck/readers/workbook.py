"""The sheets of an .xlsx workbook as text, with a line for each row and tabs between the cells.

`text.decode` calls `read_book`, so that the readers of tables treat a sheet as they do any text file. `archive` checks
and trims the zip archive first, and openpyxl then streams its rows.
"""

import io
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

from reference.problem import InputError, shown

from .archive import Archive, unpacked

_MOST_SHEETS = 100
_MOST_COLUMNS = 500
#: The limit on the cells of all sheets: those that are stored, and the empty ones between them.
_MOST_SPANNED = 20_000_000


class Book(NamedTuple):
    """The text of each sheet that has any, by its title."""

    sheets: dict[str, str]
    hidden: dict[str, str]
    #: What a user should know of how it was read.
    notes: tuple[str, ...]


def _cell(value: object) -> str:
    """A cell's value as text. A number has the shortest decimal that gives it back, whatever digits the sheet shows."""
    if value is None:
        return ""
    if isinstance(value, int | float):
        return repr(value)
    text = " ".join(str(value).split())
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def _worksheets(archive: Archive, results: bool) -> list[Any]:
    """openpyxl's sheets. A cell with a formula holds its stored result if `results` is true, or else the formula."""
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(archive.packed), read_only=True, data_only=results, keep_links=False)
    if len(book.worksheets) > _MOST_SHEETS:
        raise ValueError(f"it has more than the limit of {_MOST_SHEETS} sheets")
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # Some writers state too few, and rows would be lost.
    return list(book.worksheets)


def _calculated(place: str, archive: Archive, sheet: Any, formulas: Any) -> Iterator[tuple[Any, ...]]:
    """The rows of a sheet, which is refused at the first formula whose result was never stored.

    `sheet` and `formulas` are the same sheet, as `_worksheets` gives it with results and without.
    """
    pairs = zip(sheet.iter_rows(values_only=True), formulas.iter_rows(values_only=True), strict=True)
    for number, (row, written) in enumerate(pairs, 1):
        for value, formula in zip(row, written, strict=True):
            lacking = value is None and '""' not in str(formula)
            if formula != value and (lacking or (value == 0 and archive.zeros_stand_in)):
                text = shown(getattr(formula, "text", formula))  # That of an array is kept in an object.
                raise InputError(
                    f"{place}, row {number}: a formula has no stored result, since {text} was never calculated; "
                    "open the workbook in a spreadsheet, recalculate it and save it"
                )
        yield row


def _fill_merged(place: str, rows: list[list[str]], merged: list[str]) -> None:
    """Copy a cell that is merged downwards into each row of numbers that it covers. A heading is not repeated.

    `merged` holds ranges such as "A2:A5", and `rows` is changed in place.
    """
    from openpyxl.utils import range_boundaries

    covered = 0
    for cells in merged:
        left, top, _, bottom = range_boundaries(cells)
        if top > len(rows) or left > len(rows[top - 1]) or not rows[top - 1][left - 1]:
            continue
        value = rows[top - 1][left - 1]
        below = rows[top:bottom]
        covered += len(below)
        if covered > _MOST_SPANNED // 10:
            raise InputError(f"{place}: more than the limit of {_MOST_SPANNED // 10} merged cells")
        for row in below:
            if any(cell.lstrip("+-.")[:1].isdigit() for cell in row):
                row += [""] * (left - len(row))
                if row[left - 1] not in ("", value):
                    raise InputError(f"{place}: the merged cells {cells} hide another value; unmerge them")
                row[left - 1] = value


class _Reader:
    """Turns sheets into text, within limits that hold for all of them together."""

    def __init__(self, name: str, most_bytes: int, most_lines: int) -> None:
        self._name = name
        self._most_bytes, self._most_lines = most_bytes, most_lines
        #: The totals so far.
        self._cells = 0
        self._rows = 0
        self._characters = 0

    def text(self, place: str, stored: Iterator[tuple[Any, ...]], merged: list[str]) -> str:
        """One sheet's `stored` rows as lines, padded to one width. `place` names the sheet in messages."""
        rows: list[list[str]] = []
        for row in stored:
            rows.append(list(map(_cell, row[:_MOST_COLUMNS])))
            self._cells += len(row)
            self._rows += 1
            self._characters += sum(map(len, rows[-1]))
            if self._rows > self._most_lines or self._cells > _MOST_SPANNED or self._characters > self._most_bytes:
                limit = f"the limit of {self._most_lines} rows, or as many cells"
                raise InputError(f"{self._name}: its sheets span more than {limit}")
            if row[_MOST_COLUMNS:].count(None) < len(row) - _MOST_COLUMNS:
                raise InputError(f"{place}: more than the limit of {_MOST_COLUMNS} columns")
        _fill_merged(place, rows, merged)
        widths = [len(row) for row in rows if row]
        widest = max(widths, default=0)
        self._cells += widest * len(widths)
        if self._cells > _MOST_SPANNED:
            raise InputError(f"{self._name}: its sheets span more than the limit of {_MOST_SPANNED} cells")
        return "\n".join("\t".join(row + [""] * (widest - len(row))) if row else "" for row in rows)


def _book(name: str, data: bytes, most_bytes: int, most_lines: int) -> Book:
    """`read_book`, without its handling of warnings and of a damaged workbook."""
    archive = unpacked(name, data, most_bytes)
    reader = _Reader(name, most_bytes, most_lines)
    formulas = _worksheets(archive, results=False) if archive.uncalculated else []
    sheets: dict[str, str] = {}
    hidden: dict[str, str] = {}
    notes = ["The notes that are attached to the workbook's cells are not read."] if archive.annotated else []
    for index, sheet in enumerate(_worksheets(archive, results=True)):
        place = f"{name}, sheet {sheet.title!r}"
        part = sheet._worksheet_path
        visible = sheet.sheet_state == "visible"
        rows = sheet.iter_rows(values_only=True)
        if formulas and visible:
            rows = _calculated(place, archive, sheet, formulas[index])
        content = reader.text(place, rows, archive.merged[part])
        if not content.strip():
            continue
        if not visible:
            hidden[sheet.title] = content
            continue
        sheets[sheet.title] = content
        if part in archive.partly_hidden:
            notes.append(f"The hidden rows and columns of the sheet {sheet.title!r} are read like the others.")
    if not sheets:
        problem = f"only its hidden sheet {next(iter(hidden))!r} holds anything" if hidden else "the workbook is empty"
        raise InputError(f"{name}: {problem}")
    return Book(sheets, hidden, tuple(notes))


def read_book(name: str, data: bytes, most_bytes: int, most_lines: int) -> Book:
    """The sheets of a workbook. `name` is for messages.

    Raises:
        InputError: The workbook is damaged or empty, or unpacks to more than `most_bytes` or `most_lines`.
    """
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles and extensions, which are not read.
            return _book(name, data, most_bytes, most_lines)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # What a damaged part raises depends on the part, and on the XML parser.
        problem = f"this is a workbook that cannot be read ({str(error)[:200]!r})"
        raise InputError(f"{name}: {problem}; save it as CSV") from None
