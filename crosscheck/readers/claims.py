"""What another implementation of the 1968 report says that one of its quantities is."""

from fractions import Fraction
from typing import Any, NamedTuple

from ..quantities.entries import Cells, Result


class Claim(NamedTuple):
    """One result of a row."""

    result: Result
    #: A `wide` complex number, in the convention exp(-i w t); None if there is a `fault`.
    number: Any = None
    #: How far rounding may have moved it, and how many digits it was given with.
    slack: float = 0
    digits: int = 0
    #: Why there is no number, and whether the solver declined to give one, which is no failure.
    fault: str = ""
    skipped: bool = False


class ReportRow(NamedTuple):
    """A row of one of the report's quantities, with what was said of it."""

    quantity: str
    cells: Cells
    claims: tuple[Claim, ...] = ()
    #: Of a graded case.
    grade: str = ""

    def __str__(self) -> str:
        words = [cell for name, cell in self.cells.items() if name in ("function", "region")]
        numbers = [f"{name} = {_brief(cell)}" for name, cell in self.cells.items() if cell not in words]
        return ", ".join(words + numbers)


def _brief(cell: str) -> str:
    """An input for a reader's eye, with enough digits for the thinnest gap."""
    try:
        return f"{float(Fraction(cell)):.12g}"
    except (ValueError, OverflowError):
        return cell
