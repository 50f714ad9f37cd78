"""Results whose pickles keep every bit. mpmath 1.4 rounds its numbers to the global precision on loading."""

from typing import Any, NamedTuple

import mpmath

from .printing import ConfirmedComplex, ConfirmedReal


class _Bits(NamedTuple):
    """The mantissa and exponent of an mpf, or of each part of an mpc."""

    parts: list[tuple[int, int]]


def _packed(value: Any) -> Any:
    if isinstance(value, ConfirmedReal | ConfirmedComplex):
        return value
    if isinstance(value, list | tuple):
        return type(value)(map(_packed, value))
    parts = getattr(value, "_mpc_", None) or ([value._mpf_] if hasattr(value, "_mpf_") else [])
    return _Bits([((-1) ** sign * int(man), int(exp)) for sign, man, exp, _ in parts]) if parts else value


def _unpacked(value: Any) -> Any:
    if isinstance(value, _Bits):
        raw = tuple(mpmath.libmp.from_man_exp(*part) for part in value.parts)
        return mpmath.mp.make_mpc(raw) if len(raw) == 2 else mpmath.mp.make_mpf(raw[0])
    return type(value)(map(_unpacked, value)) if isinstance(value, list | tuple) else value


class WholeInPickles:
    """A base for a frozen dataclass that may hold mpmath's numbers."""

    def __getstate__(self) -> dict[str, Any]:
        return {name: _packed(value) for name, value in vars(self).items()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({name: _unpacked(value) for name, value in state.items()})
