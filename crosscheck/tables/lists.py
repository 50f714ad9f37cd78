"""The rows of a table of antennas that a user lists in a file, for `monopole table FILE`.

The file is read by `readers`, and the options supply what it lacks. Every row is checked before any is computed: most
of a long list at once by `boxes`, and the rest one by one.
"""

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction

from reference.problem import InputError, choice, wave_impedance

from ..readers import Text, read_sheet
from ..readers.antennas import ExactSheetAntennas, RowAntenna
from ..readers.left_out import left_out_notes
from ..readers.tables.sheet import ROW_METHODS, Sheet
from .antenna_rows import cells_of, problem
from .boxes import boxed_rows
from .making import without_collection
from .table import one_line


def _impedance_notes(comments: list[str], zeta: Fraction) -> list[str]:
    """A warning if the list is an earlier table whose header has another impedance of free space than `zeta`."""
    for key, _, stated in (comment.partition(":") for comment in comments):
        with suppress(InputError):
            if key == "free_space_impedance" and wave_impedance(stated) != zeta:
                return [f"The file's {key} is not used; to keep it, give --free-space-impedance {stated.strip()}."]
    return []


def notes_on_list(sheet: Sheet, zeta: Fraction) -> list[str]:
    """Sentences for the user on how a list was read, and on what was left out of it.

    Its comments are not mentioned unless they look like rows. `zeta` is the impedance of free space in use, in ohms.
    """
    left_out = [omission for omission in sheet.account().left_out if omission.results or not omission.lines]
    return [*sheet.notes, *left_out_notes(left_out), *_impedance_notes(sheet.comments, zeta)]


@without_collection()
def listed_rows(
    text: Text, options: Mapping[str, str], digits: int, zeta: Fraction, columns: str | None = None
) -> tuple[list[dict[str, str]], list[str]]:
    """The cells of each row of a list of antennas, all checked, and notes for the user on how it was read.

    Args:
        text: The file.
        options: The text of the options that supply what the file lacks, by the name of their property.
        digits: The digits of the table, which decide how finely a size is rounded.
        zeta: The impedance of free space, in ohms.
        columns: The option --columns, or None to go by the file's own headings.

    Raises:
        InputError: The file cannot be read, or one of its rows is not a supported antenna.
    """
    sheet = read_sheet(text, columns)
    given = dict(options)
    if "method" in given and "method" in sheet.columns:
        raise sheet.text.error("the column method and --method each set the method: give only one of them")
    default = choice("--method", given.pop("method", "exact"), ROW_METHODS)
    methods = sheet.cells("method") if "method" in sheet.columns else [""] * len(sheet.places)
    description = ExactSheetAntennas(sheet, given or None, zeta)

    def cells(row: int, entry: RowAntenna) -> dict[str, str]:
        if entry.antenna is None:
            raise sheet.text.error(entry.reason, entry.place)
        try:
            return cells_of(problem(entry.antenna, methods[row].lower() or default), digits)
        except InputError as error:
            raise sheet.text.error(error, entry.place) from None

    count = len(sheet.places)
    found = boxed_rows(sheet, given, lambda row: cells(row, description.row(row)))
    in_doubt = set(range(count)) - found.keys()
    # One good row goes along with those in doubt, so that a message cannot say that the list has none.
    singly = sorted(in_doubt | {min(found, default=0), count - 1})
    found |= {row: cells(row, entry) for row, entry in zip(singly, description.rows(singly), strict=True)}
    rows = [found[row] for row in range(count)]
    if "name" in sheet.columns:
        for row, name in zip(rows, sheet.cells("name"), strict=False):
            row["name"] = one_line(name)
    return rows, notes_on_list(sheet, zeta)
