"""The rows of a table of one of the 1968 report's quantities, for `monopole table --quantity`.

They come from the options' lists and ranges, or from a file, as the rows of antennas do in `grid` and `lists`. An input
that is left out takes all its usual values, so one request may stand for many rows. Every row is checked before any is
computed, and a bad one is an `InputError` that names it.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import product
from math import prod

from reference.problem import InputError, exact, shown

from ..description.properties import option
from ..description.ranges import POINT_DIGITS, is_range, parse_range, range_parts
from ..quantities.columns import INPUTS, cell_of
from ..quantities.entries import REPORT_QUANTITIES, Cells
from ..readers.claims import ReportRow
from ..readers.tables.report_rows import REPORT, as_inputs, listed_inputs, report_table
from ..readers.tables.sheet import Sheet
from ..readers.tables.tabular import read_grid
from ..readers.text import Text
from ..runtime.digits import decimal_text
from ..runtime.progress import Progress
from .grid import MOST_ROWS
from .table import one_line


def _require_few_enough(count: int) -> None:
    if count > MOST_ROWS:
        raise InputError(f"the request has {count} rows or more, above the limit of {MOST_ROWS}")


def _range_cells(name: str, text: str) -> list[str]:
    """The cells of a range of the input `name`. A range of whole numbers with no count takes them all."""
    span = parse_range(option(name), text, exact, most=MOST_ROWS, rising=False)
    if INPUTS[name].whole and len(range_parts(text)) == 2:
        span = replace(span, count=int(abs(span.stop - span.start)) + 1)
        _require_few_enough(span.count)
    typed = (len(Decimal(decimal_text(end)).as_tuple().digits) for end in (span.start, span.stop))
    try:
        return [cell_of(name, point) for point in span.points(max(POINT_DIGITS, *typed))]
    except InputError as error:
        raise InputError(f"in {option(name)} = {shown(text)}, {error}") from None


def _list_cells(name: str, text: str) -> list[str]:
    """The cells that an option gives the input `name`, as values and ranges with commas between."""
    cells: list[str] = []
    for item in text.split(","):
        cells += _range_cells(name, item.strip()) if is_range(item) else [cell_of(name, item)]
        _require_few_enough(len(cells))
    return cells


def _checked_rows(
    name: str, requests: Sequence[Cells], refusal: Callable[[int, InputError], InputError]
) -> list[list[dict[str, str]]]:
    """The checked rows that each request for the quantity `name` stands for. All are counted before any is made.

    `refusal` takes the index of a bad request and its error, and gives the error to raise, which says where it is.
    """
    quantity = REPORT_QUANTITIES[name]
    count = 0
    index = 0  # The request in hand, for the message if it is refused.
    found = []
    try:
        for index in range(len(requests)):
            count += prod(map(len, quantity.choices(requests[index])))
            _require_few_enough(count)
        with Progress("checking rows", count) as progress:
            for index in range(len(requests)):
                found.append(quantity.completed(requests[index]))
                for row in found[-1]:
                    quantity.checked_results(row)
                    progress.advance()
    except InputError as error:
        raise refusal(index, error) from None
    return found


def grid_of_quantity(name: str, options: Mapping[str, str]) -> list[dict[str, str]]:
    """The rows of the quantity `name` for every combination of `options`, which are lists by their inputs' names.

    The later inputs vary faster.

    >>> [row["mode"] for row in grid_of_quantity("modal_root", {"ratio": "2", "mode": "1:3,400"})]
    ['1', '2', '3', '400']
    """
    quantity = REPORT_QUANTITIES[name]
    options = as_inputs(name, options)
    takes = f"--quantity {name}, which takes {', '.join(map(option, quantity.inputs))}"
    for given in options:
        if given not in quantity.inputs:
            raise InputError(f"{option(given)} does not go with {takes}")
    for needed in quantity.inputs:
        if needed not in (*options, *quantity.usual, *quantity.optional):
            raise InputError(f"{option(needed)} is missing for {takes}")
    axes = {given: _list_cells(given, options[given]) for given in quantity.inputs if given in options}
    _require_few_enough(prod(map(len, axes.values())))
    requests = [dict(zip(axes, values, strict=True)) for values in product(*axes.values())]
    found = _checked_rows(name, requests, lambda n, error: InputError(f"at {ReportRow(name, requests[n])}: {error}"))
    # An input that a function does not take repeats its rows.
    return list({tuple(row.values()): row for rows in found for row in rows}.values())


def listed_quantity(
    text: Text, name: str | None, options: Mapping[str, str], columns: str | None
) -> tuple[str, Sheet] | None:
    """The quantity of the 1968 report that a file lists, and the file as a sheet; None if it lists antennas.

    Args:
        text: The file.
        name: The option --quantity, or None to tell the quantity from the file's columns and `options`.
        options: The text of the options that supply what the file lacks, by name.
        columns: The option --columns, or None to go by the file's own headings.
    """
    if name:
        return name, Sheet(read_grid(text, [REPORT], columns), REPORT)
    found = report_table(text, columns, options, with_results=False)
    if found is None:
        return None
    quantity, grid = found
    return quantity, Sheet(grid, REPORT)


def list_of_quantity(name: str, sheet: Sheet, options: Mapping[str, str]) -> list[dict[str, str]]:
    """The rows of the quantity `name` that a file lists. `options` give one value each for the inputs it lacks."""
    listed = listed_inputs(sheet, name, as_inputs(name, options))
    found = _checked_rows(name, [entry.cells for entry in listed], lambda n, error: sheet.error(error, n))
    labels = ({"name": one_line(entry.name)} if "name" in sheet.columns else {} for entry in listed)
    return [row | label for rows, label in zip(found, labels, strict=True) for row in rows]
