"""A table of any format, as rows of text under the columns that were understood."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from reference.problem import InputError, shown

from ..numerals import Printed, decimal_marks, printed
from ..text import Text
from .columns import SIZES, WORDS, Column, column, resembled

#: A column that has a default must not be lost to a misspelling.
_DEFAULTED = ("length", "permittivity", "end")


class Row(NamedTuple):
    #: Where it is, for messages: "line 7".
    place: str
    #: The text of each quantity.
    cells: dict[str, str]


@dataclass
class Sheet:
    text: Text
    #: Where the header is.
    place: str
    headings: Sequence[str]
    #: Whether the format itself fixes the decimal mark, as JSON does and commas between the cells do.
    point: bool
    rows: list[Row] = field(default_factory=list)
    #: The lines of provenance, without their #.
    comments: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        #: The meaning of each heading, in order.
        self.meanings = [column(heading) for heading in self.headings]
        self.columns: dict[str, Column] = {}
        self.ignored: list[str] = []
        try:
            self._check_header()
        except InputError as error:
            raise self.text.error(error, self.place) from None

    def _check_header(self) -> None:
        for meaning in filter(None, self.meanings):
            meaning.check()
            first = self.columns.setdefault(meaning.quantity, meaning)
            if first is meaning or meaning.quantity in ("name", "segments"):
                continue
            if meaning.quantity not in SIZES or (first.scale is None) == (meaning.scale is None):
                raise InputError(
                    f"the columns {shown(first.heading)} and {shown(meaning.heading)} both mean {meaning.quantity}; "
                    "rename or remove one"
                )
            if meaning.scale is None:  # A size both in wavelengths and in metres: the first needs no frequency.
                self.columns[meaning.quantity] = meaning
        self.meanings = [m if m and self.columns[m.quantity] is m else None for m in self.meanings]
        self.ignored = [h for h, meaning in zip(self.headings, self.meanings, strict=True) if h and not meaning]
        absent = [name for name in _DEFAULTED if name not in self.columns]
        for heading in self.ignored:
            if (meant := resembled(heading, absent)) and not (meant == "length" and "kh" in self.columns):
                raise InputError(
                    f"the column {shown(heading)} is not understood; name it {meant} if it is that, "
                    "and something unlike it if it is not"
                )

    @cached_property
    def _marks(self) -> str:
        numeric = [quantity for quantity in self.columns if quantity not in WORDS]
        cells = [row.cells[quantity] for row in self.rows for quantity in numeric]
        if not any("," in cell for cell in cells) and self.point:
            return "."
        return "".join(sorted(decimal_marks(cells)))

    def number(self, row: Row, quantity: str) -> Printed:
        """The number in a cell, in its column's own unit. An error names the column, but not the row."""
        heading, cell = self.columns[quantity].heading, row.cells[quantity]
        if not cell:
            raise InputError(f"{heading} is empty" + ("; write inf for no end" if quantity == "length" else ""))
        return printed(heading, cell, self._marks)

    @property
    def notes(self) -> list[str]:
        """What a user should know about how the file was read."""
        notes = [f"Columns not used: {', '.join(map(shown, self.ignored[:20]))}."] if self.ignored else []
        if self.text.legacy and not all(row.cells.get("name", "").isascii() for row in self.rows):
            notes.append("The file is not UTF-8, so its names were read as Windows-1252. No number depends on that.")
        return notes
