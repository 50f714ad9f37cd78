"""What the antennas and their parts have in common: they are checked once, never change, and print as typed."""

from decimal import Decimal
from fractions import Fraction
from inspect import signature

from .exact import decimal_context

#: A decimal of more digits than this prints as a fraction.
_PLAIN = decimal_context(40)


def _typed(value: object) -> str:
    """The text that gives this value back as an argument."""
    if isinstance(value, tuple):
        return f"({', '.join(map(_typed, value))}{',' * (len(value) == 1)})"
    if not isinstance(value, Fraction):
        return repr(value)
    if value.denominator == 1:
        return str(value)
    if Fraction(repr(float(value))) == value:
        return repr(float(value))
    decimal = _PLAIN.divide(Decimal(value.numerator), value.denominator)
    return repr(str(decimal) if Fraction(decimal) == value else value)


class Value:
    """A base for a frozen dataclass whose `__init__` turns its arguments into exact fields of the same names."""

    def _set(self, **fields: object) -> None:
        vars(self).update(fields)

    def __repr__(self) -> str:
        given = ((name, vars(self)[name], p.default) for name, p in signature(type(self)).parameters.items())
        arguments = (f"{name}={_typed(value)}" for name, value, default in given if value != default)
        return f"{type(self).__name__}({', '.join(arguments)})"
