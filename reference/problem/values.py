"""What the antennas and their parts have in common: they are checked once, never change, and print as typed."""

from fractions import Fraction
from inspect import signature

from .exact import Metres, as_argument


def _typed(value: object) -> str:
    """The text that gives this value back as an argument."""
    if isinstance(value, tuple):
        return f"({', '.join(map(_typed, value))}{',' * (len(value) == 1)})"
    if isinstance(value, Fraction) and not isinstance(value, Metres):
        return as_argument(value)
    return repr(value)


class Value:
    """A base for a frozen dataclass whose `__init__` turns its arguments into exact fields of the same names."""

    def _set(self, **fields: object) -> None:
        vars(self).update(fields)

    def __repr__(self) -> str:
        given = ((name, vars(self)[name], p.default) for name, p in signature(type(self)).parameters.items())
        arguments = (f"{name}={_typed(value)}" for name, value, default in given if value != default)
        return f"{type(self).__name__}({', '.join(arguments)})"
