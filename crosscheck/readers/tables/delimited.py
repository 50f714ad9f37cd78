"""Tables whose cells are separated by commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from ..numerals import NOT_FINITE
from ..text import MOST_ROWS, Text
from .columns import column, is_unit
from .sheet import Row, Sheet

_SEPARATORS = "\t;,| "
#: The header is looked for among this many lines with something on them, and this many characters.
_PREAMBLE, _SEARCHED = 200, 60_000
_WIDEST = 20_000
_MOST_COLUMNS = 500
_NUMERIC = re.compile(r"'?[+\u2212-]?[.,]?[0-9][0-9.,]*+(?:[eEdDqQ]?[+\u2212-]?[0-9]+)?|inf", re.IGNORECASE)
#: In a table laid out with spaces, a bracketed unit belongs to the heading before it.
_WORD = re.compile(r'"([^"]*)"|(\S+(?:\s+[(\[][^()\[\]]{0,20}[)\]])?)')
_BLANK = re.compile(r'[\s,;|"]*+|[\s|:=+-]*+|```\w*')
_STARTS_ROW = re.compile(r"[^#%!/0-9]*+[0-9]")
_COMMENT = re.compile(r'\s*+(?:#|%|!|//|"# )')


class _Header(NamedTuple):
    score: int
    number: int
    separator: str
    headings: list[str]


def _cells(line: str, separator: str, more: Iterator[str] | None = None) -> list[str]:
    """The cells of the row that starts with `line`. A quoted cell may go on into the lines of `more`."""
    if separator == " ":
        return [quoted or bare for quoted, bare in _WORD.findall(line)]
    if '"' not in line:
        return [cell.strip() for cell in line.split(separator)]
    lines = (f"{part}\n" for part in chain([line], more or ()))
    cells = next(csv.reader(lines, delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _has_numbers(cells: list[str]) -> bool:
    return any(_NUMERIC.fullmatch(cell) for cell in cells)


def _candidate(number: int, line: str) -> _Header | None:
    """The line as a header, split in the way that gives the most known columns."""
    found = []
    for separator in _SEPARATORS:
        headings = _cells(line.lstrip("#%!/ ") if re.match(r"\s*(?:#(?![,;\t])|%|!|//)", line) else line, separator)
        if 1 < len(headings) <= _MOST_COLUMNS and (separator != " " or not _has_numbers(headings)):
            score = len({meaning.quantity for heading in headings if (meaning := column(heading))})
            found.append(_Header(score, number, separator, headings))
    best = max(found, key=lambda header: header.score, default=None)
    return best if best and best.score > 1 else None


def _is_row(line: str, header: _Header) -> bool:
    """Whether the line has the header's cells, and numbers in half of them."""
    cells = _cells(line, header.separator)
    return len(cells) == len(header.headings) and 2 * sum(map(bool, map(_NUMERIC.fullmatch, cells))) >= len(cells)


def _with_units(header: _Header, number: int, line: str) -> _Header | None:
    """The header joined with this line, if that is a row of units."""
    cells = _cells(line, header.separator)
    if len(cells) != len(header.headings) or _has_numbers(cells) or not all(map(is_unit, cells)):
        return None
    units = (cell.strip("()[] ") for cell in cells)
    headings = [
        f"{heading} ({unit})" if unit and not re.search(rf"[\W_]{re.escape(unit)}\W?$", heading) else heading
        for heading, unit in zip(header.headings, units, strict=True)
    ]
    return header._replace(number=number, headings=headings)


def _header(text: Text) -> _Header:
    """The line that names the most columns before the first row. NumPy's savetxt puts it in a comment."""
    filled = ((number, line) for number, line in enumerate(text.lines, 1) if not _BLANK.fullmatch(line))
    commented: list[_Header] = []
    best, budget = None, _SEARCHED
    for number, line in islice(filled, _PREAMBLE):
        if len(line) > _WIDEST or (budget := budget - len(line)) < 0:
            continue
        if _COMMENT.match(line) and not re.match(r"#[,;\t]", line):
            commented += filter(None, [_candidate(number, line)])
            continue
        if best and _is_row(line, best):
            return best
        if best and (joined := _with_units(best, number, line)):
            return joined
        for header in sorted(commented, reverse=True):
            for spelled in (header, header._replace(separator=" ")):
                if (not best or header.score > best.score) and _is_row(line, spelled):
                    return spelled
        commented, found = [], _candidate(number, line)
        best = found if found and (not best or found.score > best.score) else best
    if best:
        return best
    raise text.error(
        "no header was found; one line must name the columns, such as radius,ratio,length,conductance,susceptance"
    )


def _is_comment(line: str, header: _Header, labelled: bool) -> bool:
    """A row may start with # too: a label such as #3, or a spreadsheet's #N/A."""
    if not _COMMENT.match(line):
        return False
    cells = _cells(line, header.separator)
    if len(cells) != len(header.headings) or re.match(r'\s*"?(?:[#%!]+|//)\s', line) or not _has_numbers(cells[1:]):
        return True
    return not (labelled or NOT_FINITE.fullmatch(cells[0]))


def read_delimited(text: Text) -> Sheet:
    header = _header(text)
    sheet = Sheet(text, f"line {header.number}", header.headings, point=header.separator != ";")
    known = [(index, meaning.quantity) for index, meaning in enumerate(sheet.meanings) if meaning]
    labelled = known[0][0] > 0 or known[0][1] == "name"
    width = len(header.headings)
    least = width if header.separator == " " else max(index for index, quantity in known if quantity != "name") + 1
    if len(text.lines) > MOST_ROWS:  # Counting is far quicker than reading.
        rows = (line for line in islice(text.lines, header.number, None) if _STARTS_ROW.match(line))
        text.limit_rows(sum(1 for _ in islice(rows, MOST_ROWS + 1)))
    numbered = enumerate(text.lines, 1)
    for number, line in numbered:
        if len(line) > _WIDEST and number > header.number:
            raise text.error(f"longer than the limit of {_WIDEST} characters", number)
        if _BLANK.fullmatch(line) or number == header.number or len(line) > _WIDEST:
            continue
        if number < header.number or _is_comment(line, header, labelled):
            if _COMMENT.match(line):
                sheet.comments.append(line.strip(' \t,;"').lstrip("#%!/ "))
            elif width > 2 and _is_row(line, header):
                raise text.error(f"a row of numbers above the header, which is on {sheet.place}", number)
            continue
        try:
            cells = _cells(line, header.separator, _continuation(text, number, numbered))
        except csv.Error:
            raise text.error("a quotation mark opens a cell, and none closes it", number) from None
        if any("\n" in cell and cell.count(header.separator) >= width - 1 for cell in cells):
            raise text.error("a quotation mark opens a cell that runs on into the next row", number)
        if cells == header.headings:  # Files that were joined.
            continue
        if len(cells) < least or any(cells[width:]):
            split = header.separator == "," and len(cells) > width
            hint = "; decimal commas need semicolons between the cells" if split else ""
            raise text.error(f"{len(cells)} cells, but the header on {sheet.place} has {width}{hint}", number)
        cells += [""] * (width - len(cells))
        sheet.rows.append(Row(f"line {number}", {quantity: cells[index] for index, quantity in known}))
        text.limit_rows(len(sheet.rows))
    return sheet


def _continuation(text: Text, start: int, numbered: Iterator[tuple[int, str]]) -> Iterator[str]:
    """The lines that a quoted cell runs on into. A stray quotation mark must not swallow the rows after it."""
    for _, line in islice(numbered, 20):
        yield line
    raise text.error("a quotation mark opens a cell, and none closes it", start)
