"""A golden table in memory."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from reference.problem import choice

#: Cells, by the names of their columns.
Row: TypeAlias = Mapping[str, str]

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


@dataclass(frozen=True)
class Table:
    """Rows of decimal strings, and where they came from. Iterating over it gives the rows.

    Every cell is text, so that no digit is lost: `float`, `Decimal`, `mpf` and the functions of `reference` and
    `fastpath` all take it as it is.
    """

    #: What the rows hold: "admittance" or "antenna_admittance" for G and B of a list of antennas. It fixes the columns.
    quantity: str
    description: str
    #: Units and signs, in words.
    conventions: str = field(repr=False)
    #: In ohms, or "120pi".
    free_space_impedance: str = field(repr=False)
    #: The packages that computed the rows.
    versions: str = field(repr=False)
    #: The command that makes it again.
    command: str = field(repr=False)
    columns: tuple[str, ...]
    #: Each maps the names of the columns to its cells.
    rows: tuple[dict[str, str], ...] = field(repr=False)

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[dict[str, str]]:
        return iter(self.rows)

    def column(self, name: str) -> list[str]:
        """One cell of every row."""
        choice("name", name, self.columns)
        return [row[name] for row in self.rows]


def one_line(name: str) -> str:
    """A user's name for a row, with no control characters, so that a row is always one line, and composed accents."""
    return " ".join(_CONTROL.sub(" ", unicodedata.normalize("NFC", name)).split())
