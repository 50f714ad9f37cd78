"""Enters the lines of a wire code's output in the file's ledger, a section at a time.

Such an output is a row of sections, each under a heading. At each heading, the NEC or MININEC reader makes a `Section`
with the function that reads the lines under it. What that function returns, a `Taken`, decides how a line is entered.
"""

import re
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from ..account import Ledger, looks_like_results
from .printout import cells, starts_with_number

#: A digit that is part of a number. Those of X1 and of 2.*PI, which stand in the headings of columns, are not.
_NUMERAL = re.compile(r"(?<![A-Z])[0-9](?!\.\*PI)")
#: The sign that a line which is not understood may hold results.
_DECIMAL = re.compile(r"\.[0-9]|\bNAN\b")
#: No table of results has fewer columns.
_COLUMNS = 5


class LeftOut(NamedTuple):
    """Why a line is not used, and whether it may hold results that are then not judged."""

    why: str
    results: bool = False


#: What a section's reader says of a line: True if it is used, a `LeftOut` if it is left out, False if it is not known.
Taken: TypeAlias = bool | LeftOut

BANNER = LeftOut("the banner and comments")
BELOW_GROUND = LeftOut("directions below the ground", results=True)
#: The verdict counts such a run, so it needs no further word.
OF_NO_RUN = LeftOut("the tables of a run that is skipped, or has no admittance")
OF_TWIN = LeftOut("the currents or charges of the wire that is not fed", results=True)
BROKEN_OFF = "a line that is broken off"


class Section:
    """The lines under one heading."""

    def __init__(self, ledger: Ledger, meaning: str, read: Callable[[str], Taken]) -> None:
        """`read` reads one line, and `meaning` is what the lines are taken for. With no meaning, none is used."""
        self._ledger = ledger
        self._meaning = meaning
        self._read = read
        self._has_rows = False

    def enter_heading(self, number: int, line: str) -> None:
        """Enter the heading's own line: as used if the section has a meaning, and otherwise like its other lines."""
        if self._meaning:
            self._ledger.use(number, self._meaning)
        else:
            self.enter(number, line)

    def enter(self, number: int, line: str) -> bool:
        """Read a line, and say whether it was understood. Words before the first row are the columns' headings."""
        taken = self._read(line)
        if isinstance(taken, LeftOut):
            self._ledger.leave_out(number, taken.why, results=taken.results)
        elif taken or (self._meaning and not self._has_rows and not _NUMERAL.search(line)):
            self._ledger.use(number, self._meaning)
            self._has_rows |= taken
        else:
            if _DECIMAL.search(line):
                self._ledger.leave_out(number, "not understood", results=True)
            return False
        return True


def unread(ledger: Ledger, reason: LeftOut) -> Section:
    """A section that is left out as a whole."""
    return Section(ledger, "", lambda line: reason)


def unknown(ledger: Ledger) -> Section:
    """The lines under no heading, or under one that is not known here."""
    return Section(ledger, "", lambda line: False)


def preamble(ledger: Ledger) -> Section:
    """The section before the model. Comments may say anything, but a row of numbers is marked as possible results."""

    def read(line: str) -> Taken:
        is_row = starts_with_number(line) and "." in line and len(cells(line)) >= _COLUMNS
        return LeftOut("numbers before the model", results=True) if is_row and looks_like_results(line) else BANNER

    return Section(ledger, "", read)
