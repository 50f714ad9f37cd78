"""The layout of `monopole table --plain`, in which every cell is a number, and how to read it back.

That layout writes words, empty cells and infinity as numeric codes. The codes are defined here, and
`crosscheck.tables.plain` writes with them. `tabular` passes every delimited text through `in_words`, which decodes a
file in this layout.
"""

import csv
import io
from dataclasses import replace
from itertools import chain

from ...description.writing import FIELDS
from ...quantities.columns import INPUTS
from ...quantities.entries import RESULT_COLUMNS
from ...quantities.stages import INTEGRALS, TAILS
from ...runtime.digits import count_of
from ..text import Text
from .layout import NUMERIC

#: By column, the words that its numbers 1, 2, ... stand for. Programs rely on these, so a list may only grow.
CODES = {
    "end": ("tube", "rod"),
    "method": ("exact", "report", "tem"),
    "reading": ("mean", "centre"),
    "dipole": ("true",),
    "frill": ("true",),
    "open_gap": ("true",),
    "horizontal": ("true",),
    "function": (*INTEGRALS, *TAILS),
    "region": ("exterior", "coax"),
    "form": ("exact", "asymptotic"),
    "grade": ("easy", "moderate", "hard", "cruel"),
}
#: The code of an empty cell.
NOTHING = "0"
#: The code of "inf".
INFINITE = "-1"
#: The columns of numbers in which each of those codes is used. No true value of theirs equals the code.
_MAY_BE_EMPTY = (
    *("frequency_hz", "ratio", "permittivity", "gap", "conductivity"),
    *("above_ground", "ground_permittivity", "ground_loss", "ground_conductivity", "twin"),
)
_MAY_BE_INFINITE = ("length", "steps")
#: The two columns that take the place of `wire_impedance`.
WIRE_COLUMNS = ("wire_resistance", "wire_reactance")
#: And those that take the place of `twin_termination`.
TWIN_COLUMNS = ("twin_resistance", "twin_reactance")
#: A file with any other heading is in somebody else's layout, where a number may mean anything.
_NAMES = {
    *chain(FIELDS, INPUTS, CODES, WIRE_COLUMNS, TWIN_COLUMNS, *RESULT_COLUMNS.values()),
    *("r_wavelengths", "z_wavelengths", "plane_wave_deg"),
    *(f"{name}_{part}" for name in ("e_r", "e_z", "h_phi", "current") for part in ("real", "imaginary")),
    "digits",
    "free_space_impedance",
}


def _is_code(cell: str, code: str | int) -> bool:
    """Whether a cell holds this code. They are compared as numbers, since a program may print 2 as 2.0e+00."""
    try:
        return float(cell) == float(code)
    except ValueError:
        return False


def _word(name: str, cell: str) -> str:
    """What a cell of the column `name` stands for: a word, "" or "inf" if it is a code, and otherwise itself."""
    if name in CODES:
        return next((word for code, word in enumerate(("", *CODES[name])) if _is_code(cell, code)), cell)
    if name in _MAY_BE_EMPTY and _is_code(cell, NOTHING):
        return ""
    return "inf" if name in _MAY_BE_INFINITE and _is_code(cell, INFINITE) else cell


def _loads(count: str, numbers: list[str]) -> str | None:
    """The text of a cell of loads, from R, X, the width and the position of each; None if `count` does not match."""
    if len(numbers) % 4 or not _is_code(count, len(numbers) // 4):
        return None
    fours = (numbers[start : start + 4] for start in range(0, len(numbers), 4))
    return ";".join(f"R={r},X={x},width={width},at={position}" for r, x, width, position in fours)


def _row(text: Text, number: int, names: list[str], cells: list[str]) -> dict[str, str]:
    """The decoded cells of line `number`, by their column. Raises `InputError` if there are too few or too many."""
    named, rest = cells[: len(names)], cells[len(names) :]
    loads = _loads(named[-1], rest) if names[-1] == "loads" else ""
    if len(named) < len(names) or loads is None or (rest and not loads):
        more = ", and then four for each load" if names[-1] == "loads" else ""
        raise text.error(f"{count_of(len(cells), 'number')}, but the header names {len(names)}{more}", number)
    row = {name: _word(name, cell) for name, cell in zip(names, named, strict=True)}
    if names[-1] == "loads":
        row["loads"] = loads
    if row.get("gap") == "" and _is_code(row.get("gap_position", ""), NOTHING):
        row["gap_position"] = ""
    for pair, columns in (("wire_impedance", WIRE_COLUMNS), ("twin_termination", TWIN_COLUMNS)):
        if row.keys() >= set(columns):
            ohms = [row.pop(name) for name in columns]
            row[pair] = "" if all(_is_code(part, NOTHING) for part in ohms) else ",".join(ohms)
    return row


def in_words(text: Text) -> Text:
    """A plain table as CSV with the same line numbers, its codes turned into words. Any other file stays as it is."""
    header, first_row, *_ = [*text.content[:10_000].split("\n", 2), ""]
    names, cells = header.removeprefix("#").split(), first_row.split()
    coded = set(names) & {"end", "function", "steps"}
    if not header.startswith("#") or not coded or len(_NAMES & set(names)) < len(names) or len(cells) < len(names):
        return text
    if not all(NUMERIC.fullmatch(cells[names.index(name)]) for name in coded):
        return text
    file = io.StringIO()
    header_written = False
    writer = csv.writer(file, lineterminator="\n")
    for number, line in enumerate(text.lines[1:], 2):
        if not line.strip() or line.lstrip().startswith("#"):
            file.write(f"{line}\n")
            continue
        row = _row(text, number, names, line.split())
        if not header_written:
            writer.writerow(row.keys())
            header_written = True
        writer.writerow(row.values())
    return replace(text, content=file.getvalue())
