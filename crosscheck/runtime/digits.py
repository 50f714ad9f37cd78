"""Numbers as decimal text, with only the digits that are right."""

import math
from decimal import Decimal
from typing import Any

from reference.problem import exact
from reference.problem.exact import decimal_context


def rounded(value: Any, digits: int) -> str:
    """A float, mpf or Fraction to `digits` significant digits, as any language reads it: 7.35e-03."""
    x = exact("value", value)
    if not x:
        return "0"
    mantissa, exponent = f"{decimal_context(digits).divide(Decimal(x.numerator), x.denominator):.{digits - 1}e}".split(
        "e"
    )
    return f"{mantissa}e{int(exponent):+03d}"


def right_digits(value: Any, error: Any) -> int:
    """How many significant digits of `value` leave it within one unit of the last, given its `error`."""
    if not value:
        return 0
    leading = math.floor(math.log10(abs(float(value))))
    return max(0, leading + 1 - math.ceil(math.log10(2 * float(error))))
