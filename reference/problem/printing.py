"""mpmath numbers that print the digits that were confirmed, whatever the global precision, and pickle whole."""

import math
from typing import Any

import mpmath
from mpmath.libmp import from_man_exp, mpf_neg, to_str


def _bits(raw: Any) -> tuple[int, int]:
    sign, mantissa, exponent, _ = raw
    return (-1) ** sign * int(mantissa), int(exponent)


def _text(raw: Any, digits: int) -> str:
    return str(to_str(raw, digits, strip_zeros=not raw[1], min_fixed=-6)) if digits > 0 else "0.0"


def _decade(raw: Any) -> float:
    mantissa, exponent = _bits(raw)
    return math.floor(math.log10(abs(mantissa)) + exponent * math.log10(2)) if mantissa else -math.inf


class ConfirmedReal(mpmath.mpf):
    """An mpf with every bit kept, which shows `digits` of them. Arithmetic on it gives an ordinary mpf."""

    digits: int

    def __str__(self) -> str:
        return _text(self._mpf_, self.digits)

    def __repr__(self) -> str:
        return f"mpf('{self}')"

    def __format__(self, spec: str) -> str:
        return super().__format__(spec) if spec else str(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return restored, ([_bits(self._mpf_)], self.digits)


class ConfirmedComplex(mpmath.mpc):
    """The same for an mpc. `digits` count from its larger part, so the smaller shows fewer."""

    digits: int

    def _part(self, index: int) -> ConfirmedReal:
        raw = self._mpc_[index]
        shortfall = max(map(_decade, self._mpc_)) - _decade(raw) if raw[1] else 0
        return _real(raw, self.digits - int(shortfall))

    @property
    def real(self) -> ConfirmedReal:
        return self._part(0)

    @property
    def imag(self) -> ConfirmedReal:
        return self._part(1)

    def conjugate(self) -> "ConfirmedComplex":
        """With every bit, where mpmath's own would round to the global precision."""
        real, imag = self._mpc_
        return _complex((real, mpf_neg(imag)), self.digits)

    def __str__(self) -> str:
        imag = str(self.imag)
        return f"({self.real} {'-' if imag.startswith('-') else '+'} {imag.lstrip('-')}j)"

    def __repr__(self) -> str:
        return f"mpc(real='{self.real}', imag='{self.imag}')"

    def __format__(self, spec: str) -> str:
        return super().__format__(spec) if spec else str(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return restored, ([_bits(raw) for raw in self._mpc_], self.digits)


def _real(raw: Any, digits: int) -> ConfirmedReal:
    number = object.__new__(ConfirmedReal)
    number._mpf_, number.digits = raw, digits
    return number


def _complex(raw: Any, digits: int) -> ConfirmedComplex:
    number = object.__new__(ConfirmedComplex)
    number._mpc_, number.digits = raw, digits
    return number


def showing(value: Any, digits: int) -> Any:
    """An mpf or mpc of any context, as one of mpmath's own that prints `digits`."""
    return _complex(value._mpc_, digits) if hasattr(value, "_mpc_") else _real(value._mpf_, digits)


def restored(parts: list[tuple[int, int]], digits: int) -> Any:
    """The number whose parts have these mantissas and exponents. Stored pickles name this function."""
    raw = tuple(from_man_exp(*part) for part in parts)
    return _complex(raw, digits) if len(raw) == 2 else _real(raw[0], digits)
