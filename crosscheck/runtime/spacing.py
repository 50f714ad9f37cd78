"""The points inside a range, as decimals that a file can state exactly."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from reference.problem.exact import decimal_context

#: The digits to which the points are rounded, unless more are asked for.
POINT_DIGITS = 15


def between(
    start: Fraction, stop: Fraction, count: int, geometric: bool, digits: int = POINT_DIGITS
) -> Iterator[Decimal]:
    """All but the two ends of `count` points, in equal steps or by equal factors.

    >>> [str(x) for x in between(Fraction(1), Fraction(1000), 4, geometric=True)]
    ['1E+1', '1E+2']
    >>> [str(x) for x in between(Fraction(-1), Fraction(1), 5, geometric=False)]
    ['-0.5', '0', '0.5']
    """
    short, long, steps = decimal_context(digits), decimal_context(2 * digits + 30), count - 1
    first, last = (long.divide(x.numerator, x.denominator) for x in (start, stop))
    factor, point = long.power(long.divide(last, first), long.divide(1, steps)) if geometric else 1, first
    for k in range(1, steps):
        if geometric:
            point = long.multiply(point, factor)
        else:
            point = long.divide(long.fma(first, steps - k, long.multiply(last, k)), steps)
        yield short.normalize(point)
