"""Tables whose cells are separated by commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from reference.problem import shown

from ..account import Omission, excerpt
from ..text import MOST_ROWS, Text
from .comments import DIGITS, Comments
from .grid import MOST_VALUES, Block, Field
from .layout import (
    BLANK,
    COMMENT,
    WIDEST,
    Header,
    candidates,
    cells_of,
    find_header,
    fitting,
    has_numbers,
    remark_in,
    with_units,
)
from .naming import Naming
from .settings import setting_beside, settings_in, settings_in_cells, without_settings
from .shape import RowShape

_STARTS_ROW = re.compile(r"[^#%!/0-9]*+[0-9]")
#: MATLAB and Octave print the factor that a matrix's numbers have in common on a line above it.
_FACTOR = re.compile(
    r"\s*+(?:[0-9.]++[eE][+-]?[0-9]++ ?\*|Common scale factor is .*|[x*\u00d7] ?1(?:0\^|[eE])\S++)\s*+"
)
_MOST_SETTINGS = 5000
#: The characters of the different lines between a file's rows, each of which may be a header.
_MOST_BETWEEN = 500_000


class Delimited:
    """One pass over the lines. A header, or a setting that changes, starts a new block of rows.

    Each line is entered in the ledger as it is placed. One that is passed over is left out, as not understood.
    """

    def __init__(self, text: Text, naming: Naming, noun: str = "line") -> None:
        """`noun` is what a line is called: a workbook has rows."""
        self.text, self.naming, self._noun = text, naming, noun
        self.blocks: list[Block] = []
        self.comments = Comments(text, naming, noun)
        self.ledger = self.comments.ledger
        #: What a user should know of how it was read.
        self.notes: list[str] = []
        #: The remarks after a row's cells.
        self.remarks: list[Omission] = []
        #: The settings in the margin, which hold for every row.
        self._beside: dict[str, Field] = {}
        self._first = find_header(text, naming)
        self.point = self._first.separator != ";"
        self._use(self._first)
        #: The lines since the last row that may be a new header.
        self._headers: list[Header] = []
        self._prose: set[str] = set()
        self._row_lines: list[int] = []
        self._searched, self._values, self._count = 0, 0, 0
        self._read()

    def _use(self, header: Header) -> None:
        headings, setting = without_settings(header.headings, self.naming)
        if setting:
            self._keep_beside(setting, header.number)
        self._shape = RowShape(header._replace(headings=headings), self.naming)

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
                self.ledger.leave_out(number, "too long to be read", results=self._shape.resembles_row(line))
            elif number in self._first.lines:
                self._list_remark(number, line)
            elif BLANK.fullmatch(line):
                self.ledger.leave_out(number, "a rule")
            elif COMMENT.match(line):
                self._marked(number, line, numbered)
            elif number < start or (not start and not self.blocks and not self._starts_table(line)):
                self._title(number, line)
            else:
                self._row(number, line, numbered)
        self.ledger.use(self._row_lines, "rows")
        if not self.blocks:
            self.blocks.append(Block(self._first.place, self._first.headings))
        known = {setting.heading for block in self.blocks for setting in block.settings}
        last = [setting for setting in self.comments.take_settings() if setting.heading not in known]
        last += self._beside.values()
        if last:
            self._count_settings(len(last) * len(self.blocks), len(last))
            for block in self.blocks:
                block.settings = [*block.settings, *last]

    def _starts_table(self, line: str) -> bool:
        return self._shape.is_row(line) or self._shape.is_damaged_row(line)

    def _marked(self, number: int, line: str, numbered: Iterator[tuple[int, str]]) -> None:
        """A line that starts with # or the like: a comment, unless the mark is part of a row's label."""
        if number > self._first.number and self._shape.is_labelled_row(line):
            if not self.notes:
                self.notes.append(
                    f"{self._noun.capitalize()} {number} starts as a comment does, but it has the table's shape. "
                    "Every such line is read as a row."
                )
            self._row(number, line, numbered)
            return
        comment = line.strip(' \t,;"').lstrip("#%!/ ")
        self.comments.add(number, comment, settings_in(comment), "a comment", like_row=self._shape.resembles_row(line))
        if self.blocks:
            self._may_be_header(number, line)

    def _title(self, number: int, line: str) -> None:
        shape = self._shape
        if len(shape.cells(line)) == shape.width > 2 and shape.is_row(line):
            raise self.text.error(f"a row of numbers above the header, which is on {shape.header.place}", number)
        self._words(number, line, "a title")

    def _words(self, number: int, line: str, why: str) -> None:
        """A title, or a remark on a line of its own."""
        self._refuse_factor(number, line)
        shape = self._shape
        cells = shape.cells(line)
        words = " ".join(filter(None, cells))
        settings = settings_in(words) if shape.header.separator == " " else settings_in_cells(cells)
        like_row = shape.resembles_row(line) or shape.is_damaged_row(line)
        self.comments.add(number, words, settings, why, like_row=like_row)
        self._list_remark(number, line)

    def _refuse_factor(self, number: int, line: str) -> None:
        if _FACTOR.fullmatch(line):
            raise self.text.error(
                f"{shown(line.strip())} is a factor for all the numbers below it, as MATLAB prints one, and it takes "
                "most of their digits; save the table with writematrix, or print it after 'format long g'",
                number,
            )

    def _list_remark(self, number: int, line: str) -> None:
        remark = remark_in(line)
        if remark:
            place = f"the end of {self._noun} {number}"
            self.remarks.append(Omission(place, "a remark", excerpt(remark), self._shape.resembles_row(remark)))

    def _may_be_header(self, number: int, line: str) -> bool:
        """Whether most of the line's cells name columns, or give the units of those just named."""
        joined = (with_units(header, number, line, self.naming) for header in self._headers)
        found = [header for header in joined if header]
        if not found:
            wording = DIGITS.sub("0", line)
            if wording in self._prose:  # A log repeats its lines, with other numbers.
                return False
            found = [
                header
                for header in candidates(number, line, self.naming)
                if (header.score > 1 and not has_numbers(header.headings))
                and (not COMMENT.match(line) or 3 * header.score >= 2 * len(header.headings))
            ]
            if not found:
                self._prose.add(wording)
        self._searched += len(line) + 30
        if self._searched > _MOST_BETWEEN:
            raise self.text.error(f"more than the limit of {_MOST_BETWEEN} characters of text between the rows", number)
        self._headers = [*self._headers, *found][-6:]
        return bool(found)

    def _split(self, number: int, line: str, numbered: Iterator[tuple[int, str]]) -> list[str]:
        """The cells of the row that starts on this line."""
        separator, width = self._shape.header.separator, self._shape.width
        if '"' not in line:
            return cells_of(line, separator)
        try:
            cells = cells_of(line, separator, self._continuation(number, numbered))
        except csv.Error:
            raise self.text.error("a quotation mark opens a cell, and none closes it", number) from None
        if any("\n" in cell and cell.count(separator) >= width - 1 for cell in cells):
            raise self.text.error("a quotation mark opens a cell that runs on into the next row", number)
        return cells

    def _continuation(self, start: int, numbered: Iterator[tuple[int, str]]) -> Iterator[str]:
        """The lines that a quoted cell runs on into. A stray quotation mark must not swallow the rows after it."""
        for number, line in islice(numbered, 20):
            self._row_lines.append(number)
            yield line
        raise self.text.error("a quotation mark opens a cell, and none closes it", start)

    def _row(self, number: int, line: str, numbered: Iterator[tuple[int, str]]) -> None:
        text = self.text
        header = fitting(self._headers, line, self.naming) if self._headers else None
        if header:
            self._use(header)
        shape, cells = self._shape, self._split(number, line, numbered)
        if shape.margin and len(cells) > shape.margin[0]:
            cells = self._without_setting(number, cells)
        if len(cells) != shape.width or not cells[shape.probe][-1:].isdigit():
            if self._is_no_row(number, line, cells):
                return
            cells = self._fitted(number, cells)
        if "#" in line:
            self._list_remark(number, line)
        if self.comments.settings or self._headers or not self.blocks:
            self._start_block()
        block = self.blocks[-1]
        block.places.append(f"line {number}")
        block.rows.append(cells)
        self._row_lines.append(number)
        self._count += 1
        text.limit_rows(self._count)
        if self._count * shape.width > 2 * MOST_VALUES:
            raise text.error(f"more than the limit of {2 * MOST_VALUES} cells", number)

    def _without_setting(self, number: int, cells: list[str]) -> list[str]:
        """A row's cells, less any setting that stands in its margin."""
        margin = [index for index in self._shape.margin if index < len(cells) and cells[index]]
        setting = setting_beside([cells[index] for index in margin], self.naming) if margin else None
        if not setting:
            return cells
        self._keep_beside(setting, number)
        return ["" if index in margin else cell for index, cell in enumerate(cells)]

    def _keep_beside(self, setting: Field, number: int) -> None:
        if self._beside.setdefault(setting.heading, setting).cells != setting.cells:
            raise self.text.error(f"{setting} stands beside the rows twice, with two values; give it a column", number)

    def _is_no_row(self, number: int, line: str, cells: list[str]) -> bool:
        """Whether a line among the rows is something else, which is then entered in the ledger."""
        self._refuse_factor(number, line)
        if not any(cells):
            self.ledger.use(number, "settings")
        elif cells == self._shape.header.headings:
            self.ledger.use(number, "the header")
        elif not has_numbers(cells) and self._may_be_header(number, line):
            self.ledger.leave_out(number, "headings with no rows")
        elif self._shape.is_remark(cells):
            self._words(number, line, "a remark")
        else:
            return False
        return True

    def _fitted(self, number: int, cells: list[str]) -> list[str]:
        """A cell for each column. A row may lack the last ones, if they are not understood."""
        header, width = self._shape.header, self._shape.width
        if len(cells) > width and header.separator == ",":
            cells = _pairs_rejoined(cells)
        if len(cells) < self._shape.least or any(cells[width:]):
            split = header.separator == "," and len(cells) > width
            hint = "; decimal commas need semicolons between the cells" if split else ""
            count = "1 cell" if len(cells) == 1 else f"{len(cells)} cells"
            other = f"the header on {header.place} has" if header.number else "the first whole row has"
            raise self.text.error(f"{count}, but {other} {width}{hint}", number)
        return (cells + [""] * width)[:width]

    def _start_block(self) -> None:
        header, fresh = self._shape.header, self.comments.take_settings()
        replaced = {setting.heading for setting in fresh}
        kept = [x for x in self.blocks[-1].settings if x.heading not in replaced] if self.blocks else []
        settings = kept + fresh
        self._count_settings(len(settings), len(settings))
        self.blocks.append(Block(header.place, header.headings, settings))
        has_units = any(heading.endswith((")", "]")) for heading in header.headings)
        if self.naming.listed and not header.score and not has_units:
            self.ledger.leave_out(header.lines, "a title, or headings that --columns replaces")
        else:
            self.ledger.use(header.lines, "the header")
        self._headers = []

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
