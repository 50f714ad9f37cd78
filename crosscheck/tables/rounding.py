"""Correct rounding, which makes a row's text independent of the rule and the arithmetic that computed it."""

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
    """The largest part to `digits`, and the other to the same decimal place."""
    unit = Fraction(10) ** (Decimal(rounded(max(map(abs, parts)), digits)).adjusted() - digits + 1)
    counts = [round(part / unit) for part in parts]
    return [rounded(count * unit, len(str(abs(count)))) for count in counts]


def _decided(estimate: Estimate, digits: int) -> bool:
    """Whether everything within the error rounds alike."""
    outward = [(part, estimate.error if part > 0 else -estimate.error) for part in estimate.parts]
    return _cells([x - step for x, step in outward], digits) == _cells([x + step for x, step in outward], digits)


def correctly_rounded(compute: Callable[[int], list[Estimate]], digits: int) -> list[str]:
    """The cells of `compute(more digits)`, from the first attempt that leaves no doubt about the last digit.

    A value within 1e-10 units of a tie may be rounded either way.
    """
    for spare in SPARE:
        estimates = compute(digits + spare)
        if all(_decided(estimate, digits) for estimate in estimates):
            break
    return [cell for estimate in estimates for cell in _cells(estimate.parts, digits)]
