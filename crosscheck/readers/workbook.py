"""The sheets of an .xlsx workbook as text, with a line for each row and tabs between the cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from reference.problem import InputError

_MOST_PARTS, _MOST_SHEETS = 10_000, 100
_MOST_COLUMNS = 500
#: Cells that are stored, and those that the gaps between them make. Reading a stored one takes ten microseconds.
_MOST_STORED, _MOST_SPANNED = 1_000_000, 20_000_000
_CELL = re.compile(rb"<(?:\w+:)?(?:c|si|xf)[ >/]")
#: A formula whose result was never stored: the file has not been through a spreadsheet.
_UNCOMPUTED = re.compile(rb"</f>\s*+(?:<v ?/>|<v></v>|</c>)")


def _inspect(name: str, data: bytes, most_bytes: int) -> bool:
    """Refuse what is no workbook, or too large, before any of it is parsed. True if it has formulas with no result."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if not any(part.filename.endswith("workbook.xml") for part in parts):
            raise InputError(f"{name}: this is a zip archive, or a workbook that is not .xlsx; save it as .xlsx or CSV")
        if len(parts) > _MOST_PARTS or sum(part.file_size for part in parts) > most_bytes:
            raise InputError(f"{name}: the workbook unpacks to more than the limit of {most_bytes // 10**6} MB")
        cells, uncomputed = 0, False
        for part in parts:
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile("it is packed in a way that no spreadsheet uses")
            with archive.open(part) as file:
                content = file.read(part.file_size)  # A part may hold more than it declares.
            if b"<!ENTITY" in content.replace(b"\0", b""):
                raise zipfile.BadZipFile("it defines XML entities, which no spreadsheet does")
            cells += _CELL.subn(b"", content)[1]
            uncomputed |= bool(_UNCOMPUTED.search(content))
    if cells > _MOST_STORED:
        raise InputError(f"{name}: the workbook has more than the limit of {_MOST_STORED} cells; save it as CSV")
    return uncomputed


def _cell(value: object) -> str:
    """A number has the shortest decimal that gives it back, whatever digits the sheet shows."""
    if value is None:
        return ""
    if isinstance(value, int | float):
        return repr(value)
    text = " ".join(str(value).split())
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def _rows(data: bytes, results: bool) -> Iterator[tuple[str, Iterator[tuple[Any, ...]]]]:
    """The title and the rows of each sheet that is not hidden, with its formulas or with their `results`."""
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True, data_only=results, keep_links=False)
    if len(book.worksheets) > _MOST_SHEETS:
        raise zipfile.BadZipFile(f"it has more than the limit of {_MOST_SHEETS} sheets")
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()  # Some writers state too few, and rows would be lost.
            yield sheet.title, sheet.iter_rows(values_only=True)


def _sheets(name: str, data: bytes, most_bytes: int, most_lines: int) -> dict[str, str]:
    formulas = dict(_rows(data, results=False)) if _inspect(name, data, most_bytes) else {}
    sheets, spanned, count, size = {}, 0, 0, 0
    for title, rows in _rows(data, results=True):
        lines = []
        for number, row in enumerate(rows, 1):
            written = next(formulas[title]) if formulas else ()
            if not row and (count := count + 1) <= most_lines:
                lines.append("")
                continue
            for value, formula in zip(row, written, strict=False):
                if value is None and formula is not None and '""' not in str(formula):
                    raise InputError(
                        f"{name}, sheet {title!r}, row {number}: a formula has no stored result; "
                        "open the workbook in a spreadsheet and save it"
                    )
            lines.append("\t".join(map(_cell, row[:_MOST_COLUMNS])))
            spanned, count, size = spanned + len(row), count + 1, size + len(lines[-1])
            if count > most_lines or spanned > _MOST_SPANNED or size > most_bytes:
                raise InputError(f"{name}: its sheets span more than the limit of {most_lines} rows, or as many cells")
            if row[_MOST_COLUMNS:].count(None) < len(row) - _MOST_COLUMNS:
                raise InputError(f"{name}, sheet {title!r}: more than the limit of {_MOST_COLUMNS} columns")
        tabs = [line.count("\t") for line in lines if line]
        spanned += (widest := max(tabs, default=0)) * len(tabs)
        if spanned > _MOST_SPANNED:
            raise InputError(f"{name}: its sheets span more than the limit of {_MOST_SPANNED} cells")
        if (content := "\n".join(line and line + "\t" * (widest - line.count("\t")) for line in lines)).strip():
            sheets[title] = content
    return sheets


def sheets_of(name: str, data: bytes, most_bytes: int, most_lines: int) -> dict[str, str]:
    """The text of each sheet that has any, by its title. `name` is for messages.

    Raises:
        InputError: The workbook is damaged, or unpacks to more than `most_bytes` or `most_lines`.
    """
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles and extensions, which are not read.
            return _sheets(name, data, most_bytes, most_lines)
    except InputError:
        raise
    except Exception as error:  # What a damaged part raises depends on the part, and on the XML parser.
        raise InputError(f"{name}: this is a workbook that cannot be read: {str(error)[:200]!r}") from None
