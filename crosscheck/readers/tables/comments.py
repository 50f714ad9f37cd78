"""Collects the comments and titles around a table, and the settings in them.

The readers of delimited text, JSON and workbooks each keep a `Comments`. It owns the ledger of the text's lines. A
comment is entered there as left out, and `usage` changes that if a reader uses one of its settings.
"""

import re
from dataclasses import replace

from ..account import Ledger
from ..text import Text
from .grid import Field, Line
from .layout import NUMERIC
from .naming import Naming

#: The limit on the characters of all the comments of one text.
_MOST_CHARACTERS = 10_000_000
#: The limit on their number.
_MOST_LINES = 300_000
#: Once this many settings are waiting to be taken, as in a log, only those with known names are kept.
_MANY_SETTINGS = 1000
DIGITS = re.compile(r"[0-9]+")


class Comments:
    """The comments of one text. `noun` is what the account calls a line: "line", or "row" in a workbook."""

    def __init__(self, text: Text, naming: Naming, noun: str = "line") -> None:
        self._text, self._naming = text, naming
        self.ledger = Ledger(text, noun)
        #: The comments in order, without their marks.
        self.texts: list[str] = []
        #: By its text, the last line that has each comment.
        self.lines: dict[str, Line] = {}
        #: The settings that have been added since `take_settings` was last called.
        self.settings: list[Field] = []
        self._characters = 0

    def add(self, number: int, comment: str, settings: list[Field], why: str, *, like_row: bool) -> None:
        """Keep one comment. Raises `InputError` if the comments are then beyond the limits.

        Args:
            number: Its line, counted from 1.
            comment: Its text, without the mark.
            settings: The settings that it holds.
            why: What the account calls it, such as "a title".
            like_row: Whether it resembles a row, so that it may hold results.
        """
        self._characters += len(comment)
        if self._characters > _MOST_CHARACTERS or len(self.texts) >= _MOST_LINES:
            limits = f"{_MOST_CHARACTERS // 10**6} MB or {_MOST_LINES} lines"
            raise self._text.error(f"more than the limit of {limits} of comments", number)
        line = Line(self.ledger, number)
        self.texts.append(comment)
        self.lines[comment] = line
        # "a: 1, b: 2, h: 3" has the numbers of a row, but each has a name.
        named = len(settings) > 1 and all(NUMERIC.fullmatch(setting.cells[0]) for setting in settings)
        if like_row and not named:
            self.ledger.leave_out(number, f"{why} that looks like a row", results=True)
        else:
            self.ledger.leave_out(number, why)
        if len(self.settings) >= _MANY_SETTINGS:
            settings = [setting for setting in settings if self._naming.meaning(DIGITS.sub("0", setting.heading))]
        self.settings += (replace(setting, lines=(line,)) for setting in settings)

    def take_settings(self) -> list[Field]:
        """Hand over the settings that have been added since the last call, and forget them."""
        settings, self.settings = self.settings, []
        return settings
