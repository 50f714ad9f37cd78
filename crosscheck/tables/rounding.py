"""Correct rounding of a table's results.

A result is computed to a few more digits than the table shows, and again to more if its error leaves the last digit in
doubt. So the text of a row does not depend on the quadrature rule or the arithmetic that computed it, and a table has
the same cells on every machine.
"""

from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ..runtime.digits import rounded

#: Digits beyond those asked, in successive attempts. The first decides all but a few rows in a hundred.
SPARE = (2, 5, 10)


class Estimate(NamedTuple):
    """A real number, or the two parts of a complex one, and an estimate from above of the error of each."""

    parts: tuple[Fraction, ...]
    error: Fraction


def _cells(parts: Sequence[Fraction], digits: int) -> list[str]:
    """The parts as text: the largest to `digits` significant digits, and the other to the same decimal place."""
    unit = Fraction(10) ** (Decimal(rounded(max(map(abs, parts)), digits)).adjusted() - digits + 1)
    counts = [round(part / unit) for part in parts]
    return [rounded(count * unit, len(str(abs(count)))) for count in counts]


def _decided(estimate: Estimate, digits: int) -> bool:
    """Whether the estimate rounds to the same text at both ends of its error."""
    outward = [(part, estimate.error if part > 0 else -estimate.error) for part in estimate.parts]
    return _cells([x - step for x, step in outward], digits) == _cells([x + step for x, step in outward], digits)


def correctly_rounded(compute: Callable[[int], list[Estimate]], digits: int) -> list[str]:
    """The cells of a row's results, to `digits`, from the first attempt that leaves no doubt about the last digit.

    `compute` takes the digits to work to, and gives the estimates. A value within 1e-10 units of a tie may be rounded
    either way.
    """
    for spare in SPARE:
        estimates = compute(digits + spare)
        if all(_decided(estimate, digits) for estimate in estimates):
            break
    return [cell for estimate in estimates for cell in _cells(estimate.parts, digits)]
