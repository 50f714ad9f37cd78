"""A base class for results whose pickles must keep every bit of their mpmath numbers.

mpmath 1.4 rounds a number to the global precision when it is loaded. `Admittance`, `Collocation` and `PiecewiseCurrent`
therefore store theirs as plain mantissas and exponents.
"""

from typing import Any, NamedTuple

import mpmath

from .printing import ConfirmedComplex, ConfirmedReal


class _Bits(NamedTuple):
    """The mantissa and exponent of an mpf, or of each part of an mpc."""

    parts: list[tuple[int, int]]


def _packed(value: Any) -> Any:
    """`value` with each plain mpf or mpc in it replaced by its `_Bits`. Confirmed numbers pickle whole already."""
    if isinstance(value, ConfirmedReal | ConfirmedComplex):
        return value
    if isinstance(value, list | tuple):
        return type(value)(map(_packed, value))
    parts = getattr(value, "_mpc_", None)
    if not parts and hasattr(value, "_mpf_"):
        parts = [value._mpf_]
    if not parts:
        return value
    return _Bits([((-1) ** sign * int(man), int(exp)) for sign, man, exp, _ in parts])


def _unpacked(value: Any) -> Any:
    """The inverse of `_packed`, which rounds nothing."""
    if isinstance(value, _Bits):
        raw = tuple(mpmath.libmp.from_man_exp(*part) for part in value.parts)
        return mpmath.mp.make_mpc(raw) if len(raw) == 2 else mpmath.mp.make_mpf(raw[0])
    return type(value)(map(_unpacked, value)) if isinstance(value, list | tuple) else value


class WholeInPickles:
    """A base for a frozen dataclass that may hold mpmath's numbers, so that pickling keeps all their bits."""

    def __getstate__(self) -> dict[str, Any]:
        return {name: _packed(value) for name, value in vars(self).items()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({name: _unpacked(value) for name, value in state.items()})
