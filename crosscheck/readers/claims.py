"""What another implementation of the 1968 report says that one of its quantities is."""

import math
from collections.abc import Sequence
from fractions import Fraction
from statistics import median_low
from typing import Any, NamedTuple

from ..quantities.entries import Cells, Result
from ..runtime.wide import wide, widened

#: Some quantities are exactly these, which a program that drops trailing zeros prints with one digit.
_ROUND_VALUES = (Fraction(1, 2), Fraction(1))


class Part(NamedTuple):
    """A real or an imaginary part as it was printed: its value, how far rounding may have moved it, and its digits."""

    value: Fraction
    slack: float
    digits: int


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


def usual_digits(parts: Sequence[Part]) -> int:
    """The digits that a source gives most of its numbers."""
    return median_low([part.digits for part in parts if part.value] or [1])


def claim_of(result: Result, real: Part, imaginary: Part, usual: int) -> Claim:
    """The claim that two printed parts make, in a source whose numbers have `usual` digits.

    A part that is printed as 0, 0.5 or 1 has lost its trailing zeros, and is not taken to be as coarse as it looks.
    """
    parts = [
        Part(part.value, min(part.slack, 0.5 * 10.0**-usual), usual)
        if part.digits == 1 and abs(part.value) in _ROUND_VALUES
        else part
        for part in (real, imaginary)
    ]
    sized = [part for part in parts if part.value]
    of_zero = sized[0].slack if sized else 0.5 * 10.0**-usual
    slack = math.hypot(*(part.slack if part.value else min(part.slack, of_zero) for part in parts))
    digits = max((part.digits for part in sized), default=usual)
    return Claim(result, wide.mpc(widened(real.value), widened(imaginary.value)), slack, digits)
