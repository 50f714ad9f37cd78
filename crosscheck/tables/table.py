"""A golden table in memory.

`making.make` builds a `Table`, `files` writes and reads it, and `load_table` returns it to the user.
"""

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
    """A golden table: rows of true values, and a record of where they came from.

    Iterating over it gives the rows, and `len` counts them. Every cell is text, so that no digit is lost: `float`,
    `Decimal`, `mpf` and the functions of `reference` and `fastpath` all take it as it is.

    Attributes:
        quantity: What the rows hold, which fixes the columns. It is `"admittance"`, `"antenna_admittance"` or
            `"surroundings_admittance"` for G and B of a list of antennas. Otherwise it is another value of an antenna,
            such as `"near_field"`, or one of the 1968 report's quantities, such as `"modal_root"`.
        description: What the table is, in one line.
        conventions: The units and signs of its columns, in words.
        free_space_impedance: The value that the rows were computed with: in ohms, or `"120pi"`.
        versions: The releases of this package and of mpmath that computed the rows.
        command: The command that makes the table again.
        columns: The names of the columns, in order: the inputs, the results, `digits`, and any labels.
        rows: The rows. Each maps the names of the columns to its cells.
    """

    quantity: str
    description: str
    conventions: str = field(repr=False)
    free_space_impedance: str = field(repr=False)
    versions: str = field(repr=False)
    command: str = field(repr=False)
    columns: tuple[str, ...]
    rows: tuple[dict[str, str], ...] = field(repr=False)

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[dict[str, str]]:
        return iter(self.rows)

    def column(self, name: str) -> list[str]:
        """Take one column of the table.

        Args:
            name: One of `columns`.

        Returns:
            That cell of every row, in order, as text.

        Raises:
            InputError: The table has no such column.
        """
        choice("name", name, self.columns)
        return [row[name] for row in self.rows]


def one_line(name: str) -> str:
    """A user's name for a row, tidied to fit one line of a file.

    Control characters and runs of white space become single spaces, and accents are composed (Unicode's NFC).
    """
    return " ".join(_CONTROL.sub(" ", unicodedata.normalize("NFC", name)).split())
