"""Tables whose cells are separated by commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from ..text import MOST_ROWS, Text
from .grid import MOST_VALUES, Block, Field
from .layout import (
    BLANK,
    COMMENT,
    NUMERIC,
    WIDEST,
    Header,
    candidates,
    cells_of,
    find_header,
    fitting,
    has_numbers,
    mostly_numbers,
    with_units,
)
from .naming import Naming
from .settings import settings_in, settings_in_cells

_STARTS_ROW = re.compile(r"[^#%!/0-9]*+[0-9]")
#: The characters of a file's comments that are searched for settings, and the settings that it may have.
_MOST_COMMENT, _MOST_SETTINGS = 3_000_000, 5000
#: And those of the different lines between its rows, each of which may be a header.
_MOST_BETWEEN = 500_000
_DIGITS = re.compile(r"[0-9]+")


class Delimited:
    """One pass over the lines. A header, or a setting that changes, starts a new block of rows."""

    def __init__(self, text: Text, naming: Naming) -> None:
        self.text, self.naming = text, naming
        self.blocks: list[Block] = []
        self.comments: list[str] = []
        self._first = find_header(text, naming)
        self.point = self._first.separator != ";"
        self._use(self._first)
        #: What has come since the last row: settings, and lines that may be a new header.
        self._settings: list[Field] = []
        self._headers: list[Header] = []
        self._prose: set[str] = set()
        self._searched, self._commented, self._values, self._count = 0, 0, 0, 0
        self._read()

    def _use(self, header: Header) -> None:
        self._header = header
        meanings = [self.naming.meaning(heading) for heading in self.naming.listed or header.headings]
        used = [index for index, meaning in enumerate(meanings) if meaning and meaning.key != "name"]
        width = len(header.headings)
        self._labelled = not used or used[0] > 0
        self._least = width if header.separator == " " or not used else min(width, used[-1] + 1)
        #: A column of numbers. A line with anything else there may be a header.
        self._probe = next((i for i, m in enumerate(meanings[:width]) if m and not m.quantity.word), 0)

    def _read(self) -> None:
        text, start = self.text, self._first.number
        if len(text.lines) > MOST_ROWS:  # Counting is far quicker than reading.
            rows = (line for line in islice(text.lines, start, None) if _STARTS_ROW.match(line))
            text.limit_rows(sum(1 for _ in islice(rows, MOST_ROWS + 1)))
        numbered = enumerate(text.lines, 1)
        for number, line in numbered:
            if len(line) > WIDEST:
                if number > start:
                    raise text.error(f"longer than the limit of {WIDEST} characters", number)
            elif number == start or BLANK.fullmatch(line):
                continue
            elif COMMENT.match(line) and (number < start or not self._is_labelled_row(line)):
                self._comment(number, line)
            elif number < start or (not start and not self.blocks and not self._is_row(line)):
                self._title(number, line)
            else:
                self._row(number, line, numbered)
        if not self.blocks:
            self.blocks.append(Block(self._first.place, self._first.headings))
        known = {setting.heading for block in self.blocks for setting in block.settings}
        if last := [setting for setting in self._settings if setting.heading not in known]:
            self._count_settings(len(last) * len(self.blocks), len(last))
            for block in self.blocks:
                block.settings = [*block.settings, *last]

    def _is_row(self, line: str) -> bool:
        cells = cells_of(line, self._header.separator)
        numbers = sum(bool(NUMERIC.fullmatch(cell)) for cell in cells)
        alone = len(cells) == len(self._header.headings) and bool(NUMERIC.fullmatch(cells[self._probe]))
        return (alone and not self._first.number) or (numbers > 1 and mostly_numbers(cells))

    def _is_labelled_row(self, line: str) -> bool:
        """A row may start with # too: a label such as #3, or a spreadsheet's #N/A."""
        if re.match(r'\s*"?(?:[#%!]+|//)\s', line):
            return False
        cells = cells_of(line, self._header.separator)
        if len(cells) != len(self._header.headings) or not has_numbers(cells[1:]):
            return False
        return self._labelled or bool(re.fullmatch(r"#[A-Z/0]+[!?]?", cells[0].upper()))

    def _comment(self, number: int, line: str) -> None:
        self.comments.append(comment := line.strip(' \t,;"').lstrip("#%!/ "))
        self._commented += len(comment) + 10
        if self._commented > _MOST_COMMENT:
            raise self.text.error(f"more than the limit of {_MOST_COMMENT // 10**6} MB of comments", number)
        self._settings += settings_in(comment)
        if self.blocks:
            self._may_be_header(number, line)

    def _title(self, number: int, line: str) -> None:
        header = self._header
        cells = cells_of(line, header.separator)
        if len(cells) == len(header.headings) > 2 and self._is_row(line):
            raise self.text.error(f"a row of numbers above the header, which is on {header.place}", number)
        self.comments.append(title := " ".join(filter(None, cells)))
        if len(self.comments) < _MOST_SETTINGS:
            self._settings += settings_in(title) if header.separator == " " else settings_in_cells(cells)

    def _may_be_header(self, number: int, line: str) -> bool:
        """Whether most of the line's cells name columns, or give the units of those just named."""
        joined = (with_units(header, number, line, self.naming) for header in self._headers)
        if not (found := [header for header in joined if header]):
            if (shape := _DIGITS.sub("0", line)) in self._prose:  # A log repeats its lines, with other numbers.
                return False
            found = [
                header
                for header in candidates(number, line, self.naming)
                if (header.score > 1 and not has_numbers(header.headings))
                and (not COMMENT.match(line) or 3 * header.score >= 2 * len(header.headings))
            ]
            if not found:
                self._prose.add(shape)
        self._searched += len(line) + 30
        if self._searched > _MOST_BETWEEN:
            raise self.text.error(f"more than the limit of {_MOST_BETWEEN} characters of text between the rows", number)
        self._headers = [*self._headers, *found][-6:]
        return bool(found)

    def _row(self, number: int, line: str, numbered: Iterator[tuple[int, str]]) -> None:
        text = self.text
        if self._headers and (header := fitting(self._headers, line, self.naming)):
            self._use(header)
        header, width = self._header, len(self._header.headings)
        try:
            more = _continuation(text, number, numbered) if '"' in line else None
            cells = cells_of(line, header.separator, more)
        except csv.Error:
            raise text.error("a quotation mark opens a cell, and none closes it", number) from None
        if more and any("\n" in cell and cell.count(header.separator) >= width - 1 for cell in cells):
            raise text.error("a quotation mark opens a cell that runs on into the next row", number)
        if len(cells) != width or not cells[self._probe][-1:].isdigit():
            if cells == header.headings or (not has_numbers(cells) and self._may_be_header(number, line)):
                return
            if len(cells) > width and header.separator == ",":
                cells = _pairs_rejoined(cells)
            if len(cells) < self._least or any(cells[width:]):
                split = header.separator == "," and len(cells) > width
                hint = "; decimal commas need semicolons between the cells" if split else ""
                other = f"the header on {header.place}" if header.number else "the first row"
                raise text.error(f"{len(cells)} cell{'s' * (len(cells) != 1)}, but {other} has {width}{hint}", number)
            cells = (cells + [""] * width)[:width]
        if self._settings or self._headers or not self.blocks:
            self._start_block()
        block = self.blocks[-1]
        block.places.append(f"line {number}")
        block.rows.append(cells)
        self._count += 1
        text.limit_rows(self._count)
        if self._count * width > 2 * MOST_VALUES:
            raise text.error(f"more than the limit of {2 * MOST_VALUES} cells", number)

    def _start_block(self) -> None:
        fresh = {setting.heading for setting in self._settings}
        kept = [setting for setting in self.blocks[-1].settings if setting.heading not in fresh] if self.blocks else []
        settings = kept + self._settings
        self._count_settings(len(settings), len(settings))
        self.blocks.append(Block(self._header.place, self._header.headings, settings))
        self._settings, self._headers = [], []

    def _count_settings(self, added: int, in_block: int) -> None:
        self._values += added
        if in_block > _MOST_SETTINGS or self._values > MOST_VALUES:
            raise self.text.error(f"its comments hold more than the limit of {_MOST_SETTINGS} settings")


def _pairs_rejoined(cells: list[str]) -> list[str]:
    """Fortran and C++ print a complex number as (re,im), with no quotation marks."""
    joined: list[str] = []
    for cell in cells:
        if joined and joined[-1].startswith("(") and ")" not in joined[-1] and cell.endswith(")"):
            joined[-1] += "," + cell
        else:
            joined.append(cell)
    return joined


def _continuation(text: Text, start: int, numbered: Iterator[tuple[int, str]]) -> Iterator[str]:
    """The lines that a quoted cell runs on into. A stray quotation mark must not swallow the rows after it."""
    for _, line in islice(numbered, 20):
        yield line
    raise text.error("a quotation mark opens a cell, and none closes it", start)
