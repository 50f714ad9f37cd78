"""The values that another implementation of the 1968 report gives for that report's quantities.

They come from a table (`tables.report_values`) or from the user's own functions. `validation.stages` judges them.
"""

from fractions import Fraction
from typing import Any, NamedTuple

from ..quantities.entries import Cells, Result


class Claim(NamedTuple):
    """The value that is claimed for one result of a row, or the reason that there is none."""

    result: Result
    #: A `wide` complex number, in the convention exp(-i w t); None if there is a `fault`.
    number: Any = None
    #: How far rounding may have moved the number, as a distance in the complex plane.
    slack: float = 0
    #: How many significant digits it was given with.
    digits: int = 0
    #: Why there is no number.
    fault: str = ""
    #: Whether the solver declined to give one, which is no failure.
    skipped: bool = False


class ReportRow(NamedTuple):
    """One set of inputs to a quantity of the 1968 report, with the results that are claimed for it."""

    #: The quantity's name, as `table --quantity` takes it.
    quantity: str
    #: The text of each input, by the name of its column.
    cells: Cells
    claims: tuple[Claim, ...] = ()
    #: The grade of difficulty, if the row is one of the graded cases.
    grade: str = ""

    def __str__(self) -> str:
        words = [cell for name, cell in self.cells.items() if name in ("function", "region")]
        numbers = [f"{name} = {_brief(cell)}" for name, cell in self.cells.items() if cell not in words]
        return ", ".join(words + numbers)


def _brief(cell: str) -> str:
    """An input as it is shown to the user: to 12 digits, which are enough for the thinnest aperture."""
    try:
        return f"{float(Fraction(cell)):.12g}"
    except (ValueError, OverflowError):
        return cell
