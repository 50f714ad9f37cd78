"""Arguments as exact rational numbers. A float means the decimal that it prints as."""

import math
import re
import reprlib
from collections.abc import Collection
from decimal import Context, Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, TypeAlias

from .errors import InputError

#: A string, int, Fraction, Decimal, mpf or float.
Number: TypeAlias = Any

#: Pi to 150 places: more than any working precision needs of a constant that only scales a result.
PI = Fraction(
    "3.14159265358979323846264338327950288419716939937510582097494459230781640628620899862803482534211706"
    "7982148086513282306647093844609550582231725359408128"
)

#: Every float fits within this many digits and this exponent; "1e999999999" would fill the memory.
MOST_DIGITS = 1000
_MOST_BITS = 7 * MOST_DIGITS
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?")
_NOT_FINITE = re.compile(r"[+-]?(?:inf|infinity|s?nan)", re.IGNORECASE)


def shown(value: object) -> str:
    """A value as it should appear in a message: short, whatever its size."""
    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        if _bits(value) > _MOST_BITS:
            return "a number of thousands of digits"
        quotient = Context(prec=17).divide(Decimal(value.numerator), Decimal(value.denominator))
        return f"{quotient:g}"
    if hasattr(value, "_mpf_") and abs(value._mpf_[2]) > _MOST_BITS:
        return "a number of thousands of digits"
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return str(value)[:40]
    try:
        return reprlib.repr(value)
    except ValueError:  # A container that holds an integer too long to print.
        return f"a {type(value).__name__}"


def exact(name: str, value: Number) -> Fraction:
    """The finite number that the argument `name` stands for.

    >>> exact("radius", 0.1)
    Fraction(1, 10)
    """
    if type(value) is float and math.isfinite(value):
        return Fraction(*Decimal(repr(value)).as_integer_ratio())
    if isinstance(value, bool):
        raise InputError(f"{name} = {value} is not a number")
    if isinstance(value, Integral):
        value = Fraction(int(value))
    if isinstance(value, Fraction):
        if _bits(value) > _MOST_BITS:
            raise _too_long(name, value)
        return value
    if hasattr(value, "_mpf_"):
        return _from_binary(name, value)
    if isinstance(value, str | Decimal | Real):
        return _from_text(name, value)
    raise InputError(f"{name} = {shown(value)} is not a real number, but of type {type(value).__name__}")


def is_infinite(value: Number) -> bool:
    """Whether `value` is positive infinity, in any of the accepted types."""
    if isinstance(value, str | Decimal):
        return str(value).strip().lower() in ("inf", "+inf", "infinity", "+infinity")
    return isinstance(value, Real) and bool(value == math.inf)


def within(name: str, value: Number, low: Fraction | int, high: Fraction | int, unit: str = "") -> Fraction:
    """`exact`, for an argument that must lie between `low` and `high`, both included."""
    number = exact(name, value)
    if not low <= number <= high:
        limits = f"{shown(low)} to {shown(high)} {unit}".rstrip()
        raise InputError(f"{name} = {shown(value)} is outside the supported range, {limits}")
    return number


def whole(name: str, value: Number, low: int, high: int) -> int:
    """An argument that counts something."""
    number = within(name, value, low, high)
    if number.denominator != 1:
        raise InputError(f"{name} = {shown(value)} is not a whole number")
    return number.numerator


def choice(name: str, value: object, options: Collection[str]) -> str:
    """An argument that must be one of a few words."""
    if not isinstance(value, str) or value not in options:
        raise InputError(f"{name} = {shown(value)} is not one of {', '.join(map(repr, options))}")
    return str(value)


def _bits(value: int | Fraction) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def _too_long(name: str, value: object) -> InputError:
    return InputError(f"{name} = {shown(value)} has more than {MOST_DIGITS} digits, or an exponent beyond that")


def _from_text(name: str, value: object) -> Fraction:
    text = str(value).strip()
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
    sign, mantissa, exponent, bits = value._mpf_
    if not mantissa and exponent:
        raise InputError(f"{name} = {shown(value)} is not finite")
    if max(abs(exponent), bits) > _MOST_BITS // 2:
        raise _too_long(name, value)
    return (-1) ** sign * int(mantissa) * Fraction(2) ** int(exponent)
