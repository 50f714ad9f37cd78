"""Numbers as decimal text, with only the digits that are right.

A result is written in scientific notation, by `trusted` if its error is to decide the number of digits and by `rounded`
otherwise. An input, such as a radius, is written without an exponent, by `plain`. The commands, the golden tables and
the assessment all use these.
"""

import math
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any

from reference.problem import exact
from reference.problem.exact import MOST_DIGITS, decimal_context

#: The most digits shown of a value from the fast path.
DOUBLE_DIGITS = 15
#: More digits than anyone types, so that an input written with this many is written in full.
ALL_DIGITS = 80
#: A difference is shown as at least so many units of the last digit, so that rounding does not distort it.
_FEWEST_LAST_DIGIT_UNITS = 5
_context = cache(decimal_context)


def rounded(value: Any, digits: int) -> str:
    """A float, mpf or Fraction to `digits` significant digits, as any language reads it: 7.35e-03."""
    x = exact("value", value)
    if not x:
        return "0"
    mantissa, exponent = f"{_context(digits).divide(x.numerator, x.denominator):.{digits - 1}e}".split("e")
    return f"{mantissa}e{int(exponent):+03d}"


def right_digits(value: Any, error: Any) -> int:
    """How many significant digits of `value` can be written, if it is to be within one unit of the last.

    `error` is absolute, in the unit of `value`, and must be above 0. A value of 0 has no significant digits.
    """
    if not value:
        return 0
    leading = math.floor(math.log10(abs(float(value))))
    digits = max(0, leading + 1 - math.ceil(math.log10(2 * float(error))))
    # A wider number can lie just below the power of ten that it becomes as a double. Its digits then start later.
    if digits and not isinstance(value, float) and abs(Fraction(rounded(value, digits))) < Fraction(10) ** leading:
        return digits - 1
    return digits


def digits_to_show(value: Any, miss: float, fewest: int) -> int:
    """The significant digits that `value` needs, to be seen to differ from another number that is `miss` away.

    `miss` is absolute, in the unit of `value`. The answer is never below `fewest`.

    >>> digits_to_show(2213.75, 0.83, 4), digits_to_show(0.0181, 0.83, 4)
    (5, 4)
    """
    if not 0 < miss < abs(value):
        return fewest
    return max(fewest, math.floor(math.log10(abs(value))) - math.floor(math.log10(miss / _FEWEST_LAST_DIGIT_UNITS)) + 1)


def trusted(value: Any, error: Any, most: int) -> str:
    """A float or an mpf as text that is within one unit of its last digit, with at most `most` digits.

    `error` is absolute; 0 says that the value is exact. A value with no right digit is written as a zero whose exponent
    bounds it: 0e-13 means a magnitude of at most 1e-13.

    >>> trusted(0.00735298, 2e-7, 15), trusted(3e-15, 2e-14, 15)
    ('7.353e-03', '0e-13')
    """
    if not error:
        return rounded(value, most)
    digits = min(most, right_digits(value, error))
    if not digits:
        return f"0e{math.ceil(math.log10(abs(value) + error)):+03d}"
    if isinstance(value, float):
        return f"{value:.{digits - 1}e}"
    return rounded(value, digits)


def count_of(count: int, noun: str, plural: str = "") -> str:
    """A count with its noun, in the plural if need be: "1 case", "3 cases". Give `plural` unless it adds an s."""
    return f"{count} {noun}" if count == 1 else f"{count} {plural or noun + 's'}"


def scientific(value: Decimal) -> str:
    """A number with all its digits and no more, as any language reads it: 7.350e-03."""
    mantissa, exponent = f"{value:e}".split("e")
    return f"{mantissa}e{int(exponent):+03d}"


def shifted(value: Decimal, power: int) -> Decimal:
    """`value` times 10**power. Unlike arithmetic, this rounds nothing."""
    sign, digits, exponent = value.as_tuple()
    return Decimal((sign, digits, int(exponent) + power))


def plain(value: Fraction, digits: int) -> str:
    """An input as a decimal of at most `digits` significant digits, with no padding zeros.

    >>> plain(Fraction(2400), 12), plain(Fraction(1, 3), 5)
    ('2400', '0.33333')
    """
    return plain_quotient(value.numerator, value.denominator, digits)


def plain_quotient(numerator: int, denominator: int, digits: int) -> str:
    """`plain` of a quotient, for a long sweep, where making each a Fraction would take most of the time."""
    text = f"{_context(digits).divide(numerator, denominator):f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def decimal_text(value: Fraction) -> str:
    """An input that is a terminating decimal, in full. Equal numbers give equal text.

    >>> decimal_text(Fraction("2.50e-7")), decimal_text(Fraction("1e4"))
    ('0.00000025', '10000')
    """
    return plain(value, 3 * MOST_DIGITS)
