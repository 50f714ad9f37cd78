"""The account of a file: what the results rest on, and everything that is left out. `monopole read` prints it.

A reader says what it uses. The rest is found by subtraction, so what a reader overlooks is listed, and is never
dropped. `Ledger` does that for the lines of a text, and `Sheet.account` for the columns and settings of a table.
"""

import re
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from .text import Text

#: So many characters of what is left out are kept, for the user to know it by.
_EXCERPT = 60
_NUMBER = re.compile(r"(?<![\w.])[-+]?\.?[0-9][0-9.,]*+(?:[eEdD][-+]?[0-9]+)?")


class Use(NamedTuple):
    """A column, a setting or some lines that the results rest on."""

    #: As in "lines 2 to 9" or "the column 'G (mS)'".
    place: str
    #: What it is taken for, as in "rows" or "conductance".
    meaning: str
    #: The unit that its numbers are read in, if they have one.
    unit: str = ""
    #: The numbers of its lines; none for a column.
    lines: range = range(0)


class Omission(NamedTuple):
    """Something in a file that has no part in the verdict."""

    #: As in "line 7", "the column 'remark'" or "the sheet 'old'".
    place: str
    #: A few words that follow the place in brackets, as in "a comment".
    why: str
    #: The start of what it holds.
    excerpt: str = ""
    #: Whether it may hold results of the solver. If so, it is named beside the verdict.
    results: bool = False
    #: The numbers of its lines; none for a column or a sheet.
    lines: range = range(0)


class Account(NamedTuple):
    """What was used and what was left out, of one file or of several. Together they cover all that it holds."""

    used: tuple[Use, ...] = ()
    left_out: tuple[Omission, ...] = ()

    def within(self, name: str) -> "Account":
        """A copy with `name`, that of its file or its sheet, before each place: "run.csv, line 7"."""
        return Account(
            tuple(use._replace(place=f"{name}, {use.place}") for use in self.used),
            tuple(omission._replace(place=f"{name}, {omission.place}") for omission in self.left_out),
        )


def joined_accounts(accounts: Iterable[Account]) -> Account:
    """Several accounts as one, in their order."""
    used: list[Use] = []
    left_out: list[Omission] = []
    for account in accounts:
        used += account.used
        left_out += account.left_out
    return Account(tuple(used), tuple(left_out))


def excerpt(text: str) -> str:
    """The start of a line or a cell, on one line."""
    words = " ".join(text[: 10 * _EXCERPT].split())
    return words if len(words) <= _EXCERPT else words[: _EXCERPT - 3] + "..."


def looks_like_results(line: str) -> bool:
    """Whether a line may be a row of results: it has two numbers or more, and they are at least half of its words."""
    words = re.findall(r"[^\s,;|\"#%!()]+", line[:2000])
    numbers = sum(len(_NUMBER.findall(word)) for word in words if _NUMBER.match(word))
    return numbers >= 2 and 2 * numbers >= len(words)


class _Entry(NamedTuple):
    """What a reader has said of a line."""

    #: What the line is taken for if it is used, or else why it is left out.
    words: str
    used: bool
    results: bool = False


class Ledger:
    """A reader's record of which lines of a text it has used, and why it has left out the others.

    Lines are counted from 1. A later entry for a line replaces an earlier one.
    """

    def __init__(self, text: Text, noun: str = "line") -> None:
        """`noun` is what a line is called: a workbook has rows."""
        self._text, self._noun = text, noun
        self._entries: dict[int, _Entry] = {}

    def use(self, lines: int | Iterable[int], meaning: str) -> None:
        """Say that the results rest on these lines, and what they are taken for."""
        self._enter(lines, _Entry(meaning, used=True))

    def leave_out(self, lines: int | Iterable[int], why: str, *, results: bool = False) -> None:
        """Say why these lines are not used, and whether they may hold results of the solver."""
        self._enter(lines, _Entry(why, used=False, results=results))

    def _enter(self, lines: int | Iterable[int], entry: _Entry) -> None:
        if isinstance(lines, int):
            self._entries[lines] = entry
        else:
            self._entries.update(dict.fromkeys(lines, entry))

    def _entry_for(self, number: int) -> _Entry:
        """What the reader has said of a line, or "not understood" if it has said nothing."""
        if number in self._entries:
            return self._entries[number]
        return _Entry("not understood", used=False, results=looks_like_results(self._text.lines[number - 1]))

    def account(self) -> Account:
        """The account of every line that holds anything, with neighbours that have the same entry taken together.

        A line that the reader has said nothing of is left out, as not understood.
        """
        filled = (number for number, line in enumerate(self._text.lines, 1) if line.strip(' \t,;"'))
        used, left_out = [], []
        for entry, group in groupby(filled, self._entry_for):
            numbers = list(group)
            first, last = numbers[0], numbers[-1]
            place = f"{self._noun} {first}" if first == last else f"{self._noun}s {first} to {last}"
            lines = range(first, last + 1)
            if entry.used:
                used.append(Use(place, entry.words, lines=lines))
            else:
                left_out.append(
                    Omission(place, entry.words, excerpt(self._text.lines[first - 1]), entry.results, lines)
                )
        return Account(tuple(used), tuple(left_out))
