"""`Value`, the base of the antennas and their parts.

Such an object is checked once, when it is built, and never changes. It prints as the call that would build it again,
without the arguments that have their default values.
"""

from fractions import Fraction
from inspect import signature

from .exact import Metres, as_argument


def _as_source(value: object) -> str:
    """The Python source that gives this value back as an argument."""
    if isinstance(value, tuple):
        items = ", ".join(map(_as_source, value))
        return f"({items},)" if len(value) == 1 else f"({items})"
    if isinstance(value, Fraction) and not isinstance(value, Metres):
        return as_argument(value)
    return repr(value)


class Value:
    """A base for a frozen dataclass whose `__init__` turns its arguments into exact fields of the same names."""

    def _set(self, **fields: object) -> None:
        """Set fields from `__init__`, past the frozen dataclass's refusal of assignment."""
        vars(self).update(fields)

    def __repr__(self) -> str:
        """The call that builds this value, without the arguments that have their defaults."""
        arguments = []
        for name, parameter in signature(type(self)).parameters.items():
            value = getattr(self, name)
            if value != parameter.default:
                arguments.append(f"{name}={_as_source(value)}")
        return f"{type(self).__name__}({', '.join(arguments)})"
