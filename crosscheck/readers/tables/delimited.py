"""Reads a table whose cells are separated by commas, semicolons, tabs, bars or spaces.

`Delimited` sorts every line into header, row, comment, title or remark, and collects the rows in blocks. `tabular`
makes one for a text file, and one for each sheet of a workbook that holds a table. `grid.grid_of` then joins the
blocks.
"""

import csv
import re
from collections.abc import Iterator
from itertools import islice

from reference.problem import shown

from ...runtime.digits import count_of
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

#: A rough test for a row: it has a digit before any mark of a comment.
_STARTS_ROW = re.compile(r"[^#%!/0-9]*+[0-9]")
#: MATLAB and Octave print the factor that a matrix's numbers have in common on a line above it.
_FACTOR = re.compile(
    r"\s*+(?:[0-9.]++[eE][+-]?[0-9]++ ?\*|Common scale factor is .*|[x*\u00d7] ?1(?:0\^|[eE])\S++)\s*+"
)
#: The limit on the settings of one block.
_MOST_SETTINGS = 5000
#: The limit on the characters between a file's rows that are tried as headers. Prose that repeats counts once.
_MOST_BETWEEN = 500_000


class Delimited:
    """The rows, comments and settings of a delimited text, read in one pass when the object is made.

    A further header, or a setting between the rows, starts another block of rows. Each line is entered in the ledger as
    it is sorted. A line that is never entered appears in the account as not understood.

    Args:
        text: The file, or one sheet of a workbook.
        naming: What its headings may mean.
        noun: What the account calls a line: "line", or "row" in a workbook.

    Raises:
        InputError: There is no header, a row does not fit it, or the text is beyond the limits.
    """

    def __init__(self, text: Text, naming: Naming, noun: str = "line") -> None:
        self.text = text
        self.naming = naming
        self._noun = noun
        self.blocks: list[Block] = []
        self.comments = Comments(text, naming, noun)
        self.ledger = self.comments.ledger
        #: What a user should know of how it was read.
        self.notes: list[str] = []
        #: The remarks after a row's cells.
        self.remarks: list[Omission] = []
        #: By heading, the settings that stand in columns with no heading (the margin). They hold for every row.
        self._margin_settings: dict[str, Field] = {}
        self._first_header = find_header(text, naming)
        #: Whether the decimal mark is expected to be a point. Files with semicolons often have decimal commas.
        self.point = self._first_header.separator != ";"
        self._adopt_header(self._first_header)
        #: The lines since the last row that may be the header of another block.
        self._pending_headers: list[Header] = []
        #: The lines that proved to be no header, with 0 for each run of digits.
        self._prose: set[str] = set()
        self._row_lines: list[int] = []
        # Running totals, each of which has a limit.
        self._searched_characters = 0
        self._setting_count = 0
        self._row_count = 0
        self._read()

    def _adopt_header(self, header: Header) -> None:
        """Read the rows from here on under this header, and keep any setting that stands on its line."""
        headings, setting = without_settings(header.headings, self.naming)
        if setting:
            self._keep_margin_setting(setting, header.number)
        self._shape = RowShape(header._replace(headings=headings), self.naming)

    def _read(self) -> None:
        """Sort every line, and build the blocks.

        At the end, every block gains the settings from the margin, and any from below the last row that no block has.
        """
        text, start = self.text, self._first_header.number
        if len(text.lines) > MOST_ROWS:  # Counting is far quicker than reading.
            rows = (line for line in islice(text.lines, start, None) if _STARTS_ROW.match(line))
            text.limit_rows(sum(1 for _ in islice(rows, MOST_ROWS + 1)))
        numbered = enumerate(text.lines, 1)
        for number, line in numbered:
            if len(line) > WIDEST:
                if number > start:
                    raise text.error(f"longer than the limit of {WIDEST} characters", number)
                self.ledger.leave_out(number, "too long to be read", results=self._shape.resembles_row(line))
            elif number in self._first_header.lines:
                self._list_remark(number, line)
            elif BLANK.fullmatch(line):
                self.ledger.leave_out(number, "a rule")
            elif COMMENT.match(line):
                self._read_marked_line(number, line, numbered)
            elif number < start or (not start and not self.blocks and not self._starts_table(line)):
                self._read_title(number, line)
            else:
                self._read_row(number, line, numbered)
        self.ledger.use(self._row_lines, "rows")
        if not self.blocks:
            self.blocks.append(Block(self._first_header.place, self._first_header.headings))
        known = {setting.heading for block in self.blocks for setting in block.settings}
        last = [setting for setting in self.comments.take_settings() if setting.heading not in known]
        last += self._margin_settings.values()
        if last:
            self._count_settings(len(last) * len(self.blocks), len(last))
            for block in self.blocks:
                block.settings = [*block.settings, *last]

    def _starts_table(self, line: str) -> bool:
        """Whether a line is the first row of a table that has no header."""
        return self._shape.is_row(line) or self._shape.is_damaged_row(line)

    def _read_marked_line(self, number: int, line: str, numbered: Iterator[tuple[int, str]]) -> None:
        """Read a line that starts with # or the like: a comment, unless the mark is part of a row's label."""
        if number > self._first_header.number and self._shape.is_labelled_row(line):
            if not self.notes:
                self.notes.append(
                    f"{self._noun.capitalize()} {number} starts as a comment does, but it has the table's shape. "
                    "Every such line is read as a row."
                )
            self._read_row(number, line, numbered)
            return
        comment = line.strip(' \t,;"').lstrip("#%!/ ")
        self.comments.add(number, comment, settings_in(comment), "a comment", like_row=self._shape.resembles_row(line))
        if self.blocks:
            self._may_be_header(number, line)

    def _read_title(self, number: int, line: str) -> None:
        """Read a line above the table. A whole row of numbers there refuses the file."""
        shape = self._shape
        if len(shape.cells(line)) == shape.width > 2 and shape.is_row(line):
            raise self.text.error(f"a row of numbers above the header, which is on {shape.header.place}", number)
        self._read_prose(number, line, "a title")

    def _read_prose(self, number: int, line: str, why: str) -> None:
        """Keep a title, or a remark on a line of its own, as a comment. `why` is what the account calls it."""
        self._refuse_factor(number, line)
        shape = self._shape
        cells = shape.cells(line)
        words = " ".join(filter(None, cells))
        settings = settings_in(words) if shape.header.separator == " " else settings_in_cells(cells)
        like_row = shape.resembles_row(line) or shape.is_damaged_row(line)
        self.comments.add(number, words, settings, why, like_row=like_row)
        self._list_remark(number, line)

    def _refuse_factor(self, number: int, line: str) -> None:
        """Refuse a line such as "1.0e+03 *", which scales every number below it."""
        if _FACTOR.fullmatch(line):
            raise self.text.error(
                f"{shown(line.strip())} is a factor for all the numbers below it, as MATLAB prints one, and it takes "
                "most of their digits; save the table with writematrix, or print it after 'format long g'",
                number,
            )

    def _list_remark(self, number: int, line: str) -> None:
        """Add the remark at the end of a line to `remarks`, if it has one."""
        remark = remark_in(line)
        if remark:
            place = f"the end of {self._noun} {number}"
            self.remarks.append(Omission(place, "a remark", excerpt(remark), self._shape.resembles_row(remark)))

    def _may_be_header(self, number: int, line: str) -> bool:
        """Whether a line among the rows names columns, or gives the units of those just named.

        If so, it is kept as a pending header, and the next row decides whether it is one. In a comment, two thirds of
        the cells must be known names.
        """
        joined = (with_units(header, number, line, self.naming) for header in self._pending_headers)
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
        self._searched_characters += len(line) + 30
        if self._searched_characters > _MOST_BETWEEN:
            raise self.text.error(f"more than the limit of {_MOST_BETWEEN} characters of text between the rows", number)
        self._pending_headers = [*self._pending_headers, *found][-6:]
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

    def _read_row(self, number: int, line: str, numbered: Iterator[tuple[int, str]]) -> None:
        """Add a line to the current block, or start a block with it, unless it turns out to be no row."""
        text = self.text
        header = fitting(self._pending_headers, line, self.naming) if self._pending_headers else None
        if header:
            self._adopt_header(header)
        shape, cells = self._shape, self._split(number, line, numbered)
        if shape.margin and len(cells) > shape.margin[0]:
            cells = self._without_setting(number, cells)
        if len(cells) != shape.width or not cells[shape.probe][-1:].isdigit():
            if self._is_no_row(number, line, cells):
                return
            cells = self._fitted(number, cells)
        if "#" in line:
            self._list_remark(number, line)
        if self.comments.settings or self._pending_headers or not self.blocks:
            self._start_block()
        block = self.blocks[-1]
        block.places.append(f"line {number}")
        block.rows.append(cells)
        self._row_lines.append(number)
        self._row_count += 1
        text.limit_rows(self._row_count)
        if self._row_count * shape.width > 2 * MOST_VALUES:
            raise text.error(f"more than the limit of {2 * MOST_VALUES} cells", number)

    def _without_setting(self, number: int, cells: list[str]) -> list[str]:
        """A row's cells, less any setting that stands in its margin."""
        margin = [index for index in self._shape.margin if index < len(cells) and cells[index]]
        setting = setting_beside([cells[index] for index in margin], self.naming) if margin else None
        if not setting:
            return cells
        self._keep_margin_setting(setting, number)
        return ["" if index in margin else cell for index, cell in enumerate(cells)]

    def _keep_margin_setting(self, setting: Field, number: int) -> None:
        """Keep a setting from the margin. The same one with another value refuses the file."""
        if self._margin_settings.setdefault(setting.heading, setting).cells != setting.cells:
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
            self._read_prose(number, line, "a remark")
        else:
            return False
        return True

    def _fitted(self, number: int, cells: list[str]) -> list[str]:
        """A row's cells, padded or cut to one for each column.

        A row may have empty cells to spare. Unless spaces separate the cells, it may also lack its last ones if their
        columns are not understood or only label it. Any other difference in width refuses the file.
        """
        header, width = self._shape.header, self._shape.width
        if len(cells) > width and header.separator == ",":
            cells = _pairs_rejoined(cells)
        if len(cells) < self._shape.least or any(cells[width:]):
            too_many_commas = header.separator == "," and len(cells) > width
            hint = "; decimal commas need semicolons between the cells" if too_many_commas else ""
            count = count_of(len(cells), "cell")
            other = f"the header on {header.place} has" if header.number else "the first whole row has"
            raise self.text.error(f"{count}, but {other} {width}{hint}", number)
        return (cells + [""] * width)[:width]

    def _start_block(self) -> None:
        """Start a block of rows. It inherits the settings of the block before, except those that were stated again."""
        header = self._shape.header
        fresh = self.comments.take_settings()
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
        self._pending_headers = []

    def _count_settings(self, added: int, in_block: int) -> None:
        """Add to the total of settings, and refuse the file if that or the number `in_block` is beyond its limit."""
        self._setting_count += added
        if in_block > _MOST_SETTINGS or self._setting_count > MOST_VALUES:
            raise self.text.error(f"its comments hold more than the limit of {_MOST_SETTINGS} settings")


def _pairs_rejoined(cells: list[str]) -> list[str]:
    """The cells, with each complex number (re,im) that was split at its comma put together again.

    Fortran and C++ print them so, with no quotation marks.
    """
    joined: list[str] = []
    for cell in cells:
        if joined and joined[-1].startswith("(") and ")" not in joined[-1] and cell.endswith(")"):
            joined[-1] += "," + cell
        else:
            joined.append(cell)
    return joined
