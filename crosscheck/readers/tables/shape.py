"""Tells the rows of a text table from the titles, comments and remarks around them.

`Delimited` makes a `RowShape` for each header and asks it about every doubtful line. The tests lean towards calling a
line a row. A damaged row that passed for a remark would drop a wrong result from the verdict without a word.
"""

import re

from ..numerals import NOT_FINITE, is_missing
from .layout import NUMERIC, Header, cells_of, has_numbers, mostly_numbers
from .naming import Naming
from .vocabulary import PORT

#: The mark of a comment, with a space after it.
_SPACED_MARK = re.compile(r'\s*"?(?:[#%!]+|//)\s')
#: A number at the start of a line, or the asterisks that Fortran prints for one that overflows and then a number.
_STARTS_WITH_NUMBER = re.compile(
    r"\s*+(?:[-+]?\.?[0-9][0-9.,]*+(?:[eEdD][-+]?[0-9]+)?(?![^\s,;|*])|\*[*\s,;]*+[-+]?[0-9]*+\.[0-9])"
)
_BETWEEN_WORDS = re.compile(r'[\s,;|"=]+')
#: Two numbers with decimal points, side by side.
_TWO_DECIMALS = re.compile(r"\.[0-9]++(?:[eEdD][-+]?[0-9]++)?[\s,;|]++[-+]?[0-9]*+\.[0-9]")
#: A word of two letters or more.
_LETTERS = re.compile(r"[^\W\d_]{2,}")
#: Words that tell of a failure. A line with one of them stands in the place of a result, and is no remark.
_TROUBLE = re.compile(
    r"\b(?:err|abort|fail|fatal|diverg|(?:un|non|not |no )converg|singular|overflow|stop|kill|crash|interrupt|exception"
    r"|traceback|segmentation|timed out|timeout|out of memory|nan\b|inf\b|null\b|none\b|na\b)",
    re.IGNORECASE,
)
#: A line that starts with only these words, and then numbers, describes the run, as in "grid size: 40 40 80".
_OF_THE_RUN = re.compile(
    r"(?:(?:mesh|grid|cells?|domain|box|size|steps?|n?[xyz]|d[xyzt]|pml|version|date|time|range|sweep|band|origin)"
    r"[\s:=,;]++)++(?![^\W\d_])",
    re.IGNORECASE,
)
#: So many numbers make a line look like a row, however many the table's own rows have.
_ENOUGH_NUMBERS = 3
#: A label of so many words, on a line that holds nothing else, is a remark.
_SENTENCE = 4


class RowShape:
    """What the rows under one header look like: how many cells they have, and which of those hold numbers."""

    def __init__(self, header: Header, naming: Naming) -> None:
        self.header, self.width = header, len(header.headings)
        meanings = [naming.meaning(heading) for heading in naming.listed or header.headings][: self.width]
        known = {index: meaning for index, meaning in enumerate(meanings) if meaning}
        # The indices of the columns that name a row, of the other known columns, and of those of them with numbers.
        self._labels = [index for index, meaning in known.items() if meaning.key == "name"]
        self._used = [index for index in known if index not in self._labels]
        self._numeric = [index for index in self._used if not known[index].quantity.word]
        #: Whether some column of numbers is an input, such as the frequency, and not a result.
        self._has_inputs = any(known[index].quantity not in PORT and not known[index].part for index in self._numeric)
        #: The fewest cells that a row may have.
        self.least = self.width if header.separator == " " or not self._used else self._used[-1] + 1
        #: The index of the first column of numbers. A line that has no number there may be a header or a remark.
        self.probe = self._numeric[0] if self._numeric else 0
        #: The columns at the right that have no heading, where people keep their settings.
        self.margin: list[int] = []
        if self._used and not naming.listed:
            self.margin = [n for n in range(self._used[0], self.width) if not header.headings[n]]

    def cells(self, line: str) -> list[str]:
        """The cells of one line, split at the header's separator."""
        return cells_of(line, self.header.separator)

    def is_row(self, line: str) -> bool:
        """Whether a line is plainly a row: most cells are numbers, or the table has no header and the line fits it."""
        cells = self.cells(line)
        numbers = sum(bool(NUMERIC.fullmatch(cell)) for cell in cells)
        fits = len(cells) == self.width and bool(NUMERIC.fullmatch(cells[self.probe]))
        return (fits and not self.header.number) or (numbers > 1 and mostly_numbers(cells))

    def is_damaged_row(self, line: str) -> bool:
        """Whether a line is what is left of a row whose numbers overflowed, ran together or were never computed."""
        cells = self.cells(line)
        if len(cells) == self.width and all(is_missing(cells[index]) for index in self._numeric or range(self.width)):
            return any(cells[index] for index in self._numeric)
        if len(cells) < self.width and all(cell.isdecimal() for cell in cells):  # The size of the table.
            return False
        rest = " ".join(cells[self.probe :])
        if self.probe and len(rest.split()) < 2 and "*" not in rest:  # A setting has a word and a number too.
            return False
        return bool(_STARTS_WITH_NUMBER.match(rest)) and (not _LETTERS.search(rest) or bool(_TROUBLE.search(rest)))

    def is_labelled_row(self, line: str) -> bool:
        """Whether a line that starts as a comment does is a row, with a label such as "# 2" or a spreadsheet's #N/A."""
        cells = self.cells(line)
        if len(cells) != self.width or not has_numbers(cells[1:]):
            return False
        if 0 in self._used:
            return bool(re.fullmatch(r"#[A-Z/0]+[!?]?", cells[0].upper()))
        if not _SPACED_MARK.match(line):
            return True
        numbers = [cells[index] for index in self._numeric]
        return has_numbers(numbers) and all(NUMERIC.fullmatch(cell) or is_missing(cell) for cell in numbers)

    def resembles_row(self, line: str) -> bool:
        """Whether a title, a comment or a remark has the numbers of a row, so that it may hold a result."""
        line = line[:2000].lstrip('#%!/ \t"')
        words = [word for word in _BETWEEN_WORDS.split(line) if word]
        found = [word for word in words if NUMERIC.fullmatch(word.strip("*"))]
        count = len(found) + sum(word[-1] in "ij" for word in found)  # A complex number is two.
        if not found or (count < 2 and words[0] != found[0]) or _OF_THE_RUN.match(line):
            return False
        count += sum(bool(NOT_FINITE.fullmatch(word)) for word in words)
        if count < min(len(words), _ENOUGH_NUMBERS) and all(word.isdecimal() for word in found):  # "Run 3, 2020".
            return False
        enough = 2 if _TWO_DECIMALS.search(line) else max(2, min(len(self._numeric), _ENOUGH_NUMBERS))
        if count >= enough and 2 * count >= len(words):
            return True
        cells = self.cells(line)
        numbers = [cells[index] for index in self._numeric] if len(cells) == self.width else []
        return sum(bool(NUMERIC.fullmatch(cell)) for cell in numbers) >= max(2, len(numbers) - 1)

    def is_remark(self, cells: list[str]) -> bool:
        """Whether the cells of a line among the rows are only a remark: a note in an unused column, or a sentence."""
        text = " ".join(filter(None, cells))
        if _TROUBLE.search(text) or self.resembles_row(text):
            return False
        if self.header.separator == " ":
            # A line as wide as the table may be the header of another, and one with its numbers may be a row.
            width = sum(not cell.startswith(("(", "[")) for cell in cells)
            numbers = [index for index, cell in enumerate(cells) if NUMERIC.fullmatch(cell)]
            like_row = len(numbers) > 1 or 0 in numbers or self.probe in numbers
            return width != self.width and not like_row and len(_LETTERS.findall(text)) > 1
        filled = [index for index, cell in enumerate(cells) if cell]
        if self._has_inputs and not set(filled) & {*self._used, *self._labels}:
            return not has_numbers(cells) or set(filled) <= set(self.margin)
        if len(cells) < self.least:
            return not has_numbers(cells) and len(_LETTERS.findall(text)) > 1
        words = len(_LETTERS.findall(text))
        return len(filled) == 1 and (words > 1 if filled[0] in self._numeric else words >= _SENTENCE)
