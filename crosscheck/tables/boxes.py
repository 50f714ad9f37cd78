"""A quick way to check that the rows of a long list of antennas are in the supported range, for `lists`.

To build an antenna, which checks it, takes far longer than to read its row. But each limit of the range is on something
that only grows, or only falls, with each size. So take rows that differ in their sizes alone, and the box that runs
from the least to the greatest of each size. If the antennas at its corners are in range, so are all those rows, and
only the corners need be built. Any row that this leaves in doubt is checked by itself.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import product

from reference.problem import InputError

from ..readers import Sheet
from .antenna_rows import NO_RESONANCE_BELOW, problem_of

#: The sizes that may differ within a box. A table shows each just as the list has it, and no other cell follows them.
_SIZES = ("radius", "ratio", "length", "permittivity", "gap")
#: What else a list may say, and the rows of a box agree in. Any other thing, such as b, may tie one cell to another.
_SHARED = ("end", "dipole", "frill", "reading", "open_gap", "gap_position", "wire_impedance", "method")
_DECIMAL = re.compile(r"[0-9]{1,20}(?:\.[0-9]{0,20})?(?:[eE][+-]?[0-9]{1,2})?")
#: With fewer rows than this, it is quicker to check each than the corners of their box.
_FEWEST = 100

#: For each size by name, its value in every row of the list; None where the cell is not a plain decimal.
_Sizes = Mapping[str, Sequence[Decimal | None]]


def _text(size: Decimal | None) -> str:
    """A size as a table writes it, with no exponent and no zeros at the end of its fraction."""
    text = f"{size:f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def _box_in_range(cells: Mapping[str, str], sizes: _Sizes, rows: Sequence[int]) -> bool:
    """Whether every corner of the box around `rows` is in range. `cells`, of any one row, give all but the sizes."""
    ends = {}
    for name, column in sizes.items():
        values = [size for size in map(column.__getitem__, rows) if size is not None]
        ends[name] = {_text(min(values)), _text(max(values))}
    try:
        for corner in product(*ends.values()):
            antenna, _ = problem_of({**cells, **dict(zip(ends, corner, strict=True))})
            if antenna.radius > NO_RESONANCE_BELOW:  # A resonance may lie between the corners.
                return False
    except InputError:
        return False
    return True


def _rows_in_range(cells: Mapping[str, str], sizes: _Sizes, rows: list[int], turn: int = 0) -> Iterator[int]:
    """Those of `rows` whose box is in range. A box that is not is halved, along each of its sizes in turn."""
    if len(rows) < _FEWEST:
        return
    if _box_in_range(cells, sizes, rows):
        yield from rows
    elif sizes:
        column = list(sizes.values())[turn % len(sizes)]
        rows = sorted(rows, key=lambda row: column[row] or 0)
        for half in (rows[: len(rows) // 2], rows[len(rows) // 2 :]):
            yield from _rows_in_range(cells, sizes, half, turn + 1)


def boxed_rows(
    sheet: Sheet, options: Collection[str], checked: Callable[[int], dict[str, str]]
) -> dict[int, dict[str, str]]:
    """The cells of each row that a box shows to be in range, by the row's index. The caller checks the others.

    The result is empty if the list is short, or has units, decimal commas or columns that a box cannot vouch for.

    Args:
        sheet: A list of antennas.
        options: The names of the options that supply what the list lacks.
        checked: Gives the cells of the row at an index by building its antenna, or raises `InputError`.
    """
    described = [column for column in sheet.understood if column.quantity != "name"]
    quantities = [*options, *(column.quantity for column in described)]
    in_wavelengths = all(column.scale is None for column in described)
    each_once = len(set(quantities)) == len(quantities) and set(quantities) <= {*_SIZES, *_SHARED}
    if len(sheet.places) < _FEWEST or sheet.marks != "." or not in_wavelengths or not each_once:
        return {}
    sizes = {
        column.quantity: [Decimal(cell) if _DECIMAL.fullmatch(cell) else None for cell in column.cells]
        for column in described
        if column.quantity in _SIZES
    }
    # Rows are alike if they differ in nothing but sizes that are plain decimals.
    patterns: list[Sequence[str | None]] = []
    for column in described:
        if column.quantity in sizes:
            pairs = zip(column.cells, sizes[column.quantity], strict=True)
            patterns.append([cell if size is None else None for cell, size in pairs])
        else:
            patterns.append(column.cells)
    alike = defaultdict(list)
    for row, pattern in enumerate(zip(*patterns, strict=True)):
        alike[pattern].append(row)
    found = {}
    for rows in alike.values():
        if len(rows) < _FEWEST:
            continue
        own = {name: column for name, column in sizes.items() if column[rows[0]] is not None}
        try:
            cells = checked(rows[0])
        except InputError:
            continue
        # The first row's cells serve for the others only if they show each size just as the list has it.
        if all(cells.get(name) == _text(column[rows[0]]) for name, column in own.items()):
            for row in _rows_in_range(cells, own, rows):
                found[row] = cells | {name: _text(column[row]) for name, column in own.items()}
    return found
