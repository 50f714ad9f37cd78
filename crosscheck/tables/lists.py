"""A user's list of geometries, as the rows of a request."""

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction

from reference.problem import InputError, choice, wave_impedance

from ..readers import Text, read_sheet
from ..readers.antennas import ExactDescription
from ..readers.tables.sheet import ROW_METHODS
from .antenna_rows import cells_of, problem
from .making import without_collection
from .table import one_line


def impedance_notes(comments: list[str], zeta: Fraction) -> list[str]:
    """An old table, used as a list, does not pass its free-space impedance on."""
    for key, _, stated in (comment.partition(":") for comment in comments):
        with suppress(InputError):
            if key == "free_space_impedance" and wave_impedance(stated) != zeta:
                return [f"The file's {key} is not used; to keep it, give --free-space-impedance {stated.strip()}."]
    return []


@without_collection()
def listed_rows(
    text: Text, options: Mapping[str, str], digits: int, zeta: Fraction, columns: str | None = None
) -> tuple[list[dict[str, str]], list[str]]:
    """The cells of each row of the file, all checked, and notes on how it was read.

    `options` give what the file lacks, by quantity; `columns` is the option --columns.
    """
    sheet, given = read_sheet(text, columns), dict(options)
    if "method" in given and "method" in sheet.columns:
        raise sheet.text.error("the column method and --method each set the method: give only one of them")
    default = choice("--method", given.pop("method", "exact"), ROW_METHODS)
    methods = sheet.cells("method") if "method" in sheet.columns else [""] * len(sheet.places)
    rows = []
    for entry, method in zip(ExactDescription(sheet, given or None, zeta).rows(), methods, strict=True):
        if entry.antenna is None:
            raise sheet.text.error(entry.reason, entry.place)
        try:
            row = cells_of(problem(entry.antenna, method.lower() or default), digits)
        except InputError as error:
            raise sheet.text.error(error, entry.place) from None
        if "name" in sheet.columns:
            row["name"] = one_line(entry.name)
        rows.append(row)
    return rows, sheet.notes + impedance_notes(sheet.comments, zeta)
