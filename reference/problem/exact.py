"""The reading of arguments as exact rational numbers, and the showing of numbers in messages.

Every input becomes a Fraction here, so that both solvers solve exactly the same antenna. A float means the decimal that
it prints as: 0.1 is 1/10. The checks take the argument's `name`, and raise an InputError that gives the name, the value
and the limit. `units` builds on them to read quantities such as "145MHz".
"""

import math
import re
import reprlib
from collections.abc import Collection
from decimal import ROUND_HALF_EVEN, Context, Decimal, DivisionByZero, InvalidOperation, Overflow
from fractions import Fraction
from numbers import Rational, Real
from typing import Any, SupportsFloat, TypeAlias, TypeVar

import numpy as np

from .errors import InputError

#: A string, int, Fraction, Decimal, mpf or float.
Number: TypeAlias = str | SupportsFloat
Word = TypeVar("Word", bound=str)

#: Pi to 150 places: more than any working precision needs of a constant that only scales a result.
PI = Fraction(
    "3.14159265358979323846264338327950288419716939937510582097494459230781640628620899862803482534211706"
    "7982148086513282306647093844609550582231725359408128"
)

#: Every float fits within this many digits and this exponent; "1e999999999" would fill the memory.
MOST_DIGITS = 1000
#: The same limit in bits, with room for both the digits and the exponent.
_MOST_BITS = 7 * MOST_DIGITS
#: A decimal of more digits than this prints as a fraction.
_PLAIN_DIGITS = 40
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?")
_NOT_FINITE = re.compile(r"[+-]?(?:inf|infinity|s?nan)", re.IGNORECASE)


class Metres(Fraction):
    """A size in metres. Any other number that stands for a size counts wavelengths, and so equals this only at 0.

    Arithmetic on it gives a plain Fraction. `exact` refuses it, so metres cannot be taken for wavelengths by mistake.
    """

    __slots__ = ()

    def __eq__(self, other: object) -> bool:
        """Equal to a number without a unit only if both are 0."""
        if isinstance(other, Real) and not isinstance(other, Metres):
            return not self and not other
        return super().__eq__(other)

    __hash__ = Fraction.__hash__

    def __repr__(self) -> str:
        return f"metres({as_argument(Fraction(self))})"

    def __str__(self) -> str:
        """The size with its unit, as in "0.25 m"."""
        return shown(self)

    def __format__(self, spec: str) -> str:
        """With a format, the bare number of metres; without one, the size with its unit."""
        return format(float(self), spec) if spec else str(self)


def is_metres(value: object) -> bool:
    """Whether `value` is a `Metres`. For a plain Fraction, this is several times as quick as `isinstance`."""
    return type(value) is not Fraction and isinstance(value, Metres)


def is_below(value: Fraction | int, limit: Fraction | int, times: int = 1) -> bool:
    """Whether `times * value < limit`. It compares integers, which is far quicker than Fraction's operators."""
    numerator, denominator = value.as_integer_ratio()
    limit_numerator, limit_denominator = limit.as_integer_ratio()
    return times * numerator * limit_denominator < limit_numerator * denominator


def is_between(value: Fraction, low: Fraction | int, high: Fraction | int) -> bool:
    """Whether `low <= value <= high`. Like `is_below`, it compares integers for speed."""
    numerator, denominator = value.as_integer_ratio()
    low_numerator, low_denominator = low.as_integer_ratio()
    high_numerator, high_denominator = high.as_integer_ratio()
    return (
        low_numerator * denominator <= numerator * low_denominator
        and numerator * high_denominator <= high_numerator * denominator
    )


def decimal_context(digits: int, rounding: str = ROUND_HALF_EVEN) -> Context:
    """A decimal context of so many digits. It takes nothing from `DefaultContext`, which a caller may have changed."""
    return Context(
        prec=digits,
        rounding=rounding,
        Emin=-999_999,
        Emax=999_999,
        capitals=1,
        clamp=0,
        flags=[],
        traps=[InvalidOperation, DivisionByZero, Overflow],
    )


def shown(value: object) -> str:
    """A value as it should appear in a message: short, whatever its size."""
    if isinstance(value, Metres):
        return f"{shown(Fraction(value))} m"
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        if _bits(value) > _MOST_BITS:
            return "a number of thousands of digits"
        quotient = decimal_context(17).divide(Decimal(value.numerator), Decimal(value.denominator))
        return f"{quotient:g}"
    if hasattr(value, "_mpf_") and abs(value._mpf_[2]) > _MOST_BITS:
        return "a number of thousands of digits"
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return _as_typed(value)[:40]
    try:
        return reprlib.repr(value)
    except ValueError:  # A container that holds an integer too long to print.
        return f"a {type(value).__name__}"


def as_argument(value: Fraction) -> str:
    """Short Python source that `exact` reads back as this number: 3, 0.25, a long decimal in quotes, or a Fraction."""
    if value.denominator == 1:
        return str(value)
    if Fraction(repr(float(value))) == value:
        return repr(float(value))
    decimal = decimal_context(_PLAIN_DIGITS).divide(Decimal(value.numerator), value.denominator)
    return repr(str(decimal) if Fraction(decimal) == value else value)


def exact(name: str, value: object) -> Fraction:
    """The finite number that `value`, the argument `name`, stands for. Anything else raises an InputError.

    Examples:
        >>> exact("radius", 0.1)
        Fraction(1, 10)
    """
    if type(value) is Fraction:
        numerator, denominator = value.as_integer_ratio()
        if numerator.bit_length() > _MOST_BITS or denominator.bit_length() > _MOST_BITS:
            raise _too_long(name, value)
        return value
    if isinstance(value, float) and math.isfinite(value):
        return Fraction(*Decimal(float.__repr__(value)).as_integer_ratio())
    if isinstance(value, bool):
        raise InputError(f"{name} = {value} is not a number")
    if isinstance(value, Rational) and not isinstance(value, np.timedelta64):
        if isinstance(value, Metres):
            raise InputError(f"{name} = {value} is in metres, and this takes a bare number")
        return exact(name, Fraction(int(value.numerator), int(value.denominator)))
    if hasattr(value, "_mpf_"):
        return _from_binary(name, value)
    if isinstance(value, str | Decimal | Real):
        return _from_text(name, value)
    raise InputError(f"{name} = {shown(value)} is not a real number, but of type {type(value).__name__}")


def is_infinite(value: object) -> bool:
    """Whether `value` is positive infinity, in any of the accepted types."""
    if type(value) in (Fraction, Metres):
        return False
    if isinstance(value, str | Decimal):
        return str(value).strip().lower() in ("inf", "+inf", "infinity", "+infinity")
    return isinstance(value, Real) and bool(value == math.inf)


def within(name: str, value: Number, low: Fraction | int, high: Fraction | int, unit: str = "") -> Fraction:
    """`exact`, for an argument that must lie between `low` and `high`, both included. `unit` is for the message."""
    number = exact(name, value)
    if not is_between(number, low, high):
        limits = f"{shown(low)} to {shown(high)} {unit}".rstrip()
        raise InputError(f"{name} = {shown(value)} is outside the supported range, {limits}")
    return number


def whole(name: str, value: Number, low: int, high: int) -> int:
    """`within`, for an argument that must be a whole number."""
    number = within(name, value, low, high)
    if number.denominator != 1:
        raise InputError(f"{name} = {shown(value)} is not a whole number")
    return number.numerator


def choice(name: str, value: object, options: Collection[Word]) -> Word:
    """The one of `options` that the argument `name` equals. Anything else raises an InputError that lists them."""
    for option in options:
        if isinstance(value, str) and value == option:
            return option
    raise InputError(f"{name} = {shown(value)} is not one of {', '.join(map(repr, options))}")


def flag(name: str, value: object) -> bool:
    """The argument `name`, which must be a boolean of Python or NumPy. Even 0 and 1 raise an InputError."""
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} = {shown(value)} is not True or False")
    return bool(value)


def _as_typed(value: object) -> str:
    """A number as text: for a float, the shortest decimal that gives it back, whatever NumPy's print options."""
    if isinstance(value, float):
        return float.__repr__(value)
    if isinstance(value, np.floating):
        return np.format_float_scientific(value, unique=True, trim="-")
    return str(value)


def _bits(value: int | Fraction) -> int:
    """The bits in the longer of the numerator and the denominator."""
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def _too_long(name: str, value: object) -> InputError:
    """The error for a number that would take too much memory."""
    return InputError(f"{name} = {shown(value)} has more than {MOST_DIGITS} digits, or an exponent beyond that")


def _from_text(name: str, value: object) -> Fraction:
    """`exact` for a string, or for a number that is read as the decimal that it prints as."""
    text = _as_typed(value).strip()
    if len(text) > MOST_DIGITS:
        raise _too_long(name, value)
    match = _DECIMAL.fullmatch(text)
    if not match:
        problem = "is not finite" if _NOT_FINITE.fullmatch(text) else "is not a decimal number"
        raise InputError(f"{name} = {shown(value)} {problem}")
    if abs(int(match[1] or 0)) > MOST_DIGITS:
        raise _too_long(name, value)
    return Fraction(*Decimal(text).as_integer_ratio())


def _from_binary(name: str, value: Any) -> Fraction:
    """`exact` for an mpf or its like, whose binary value is taken bit for bit."""
    if value == 0:  # gmpy2 gives its zero the exponent of no number.
        return Fraction(0)
    sign, mantissa, exponent, bits = value._mpf_
    if not mantissa:
        raise InputError(f"{name} = {shown(value)} is not finite")
    if max(abs(exponent), bits) > _MOST_BITS // 2:
        raise _too_long(name, value)
    return (-1) ** sign * int(mantissa) * Fraction(2) ** int(exponent)
