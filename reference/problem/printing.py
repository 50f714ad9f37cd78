"""mpmath numbers that print just their confirmed digits, whatever mpmath's global precision is.

The reference package returns its results as these, through `showing`. They keep every bit for arithmetic and in
pickles. Here `raw` is mpmath's own form of a real number: the tuple (sign, mantissa, exponent, bit count).
"""

import math
from typing import Any

import mpmath
from mpmath.libmp import from_man_exp, mpf_neg, to_str


def _bits(raw: Any) -> tuple[int, int]:
    """The signed mantissa and the binary exponent, as plain integers."""
    sign, mantissa, exponent, _ = raw
    return (-1) ** sign * int(mantissa), int(exponent)


def _text(raw: Any, digits: int) -> str:
    """The number to so many significant digits, with its trailing zeros; "0.0" if it is 0, or has no digits."""
    if digits <= 0:
        return "0.0"
    _, mantissa, _, _ = raw
    return str(to_str(raw, digits, strip_zeros=not mantissa, min_fixed=-6))


def _decade(raw: Any) -> float:
    """The power of ten of the leading digit; minus infinity for 0."""
    mantissa, exponent = _bits(raw)
    return math.floor(math.log10(abs(mantissa)) + exponent * math.log10(2)) if mantissa else -math.inf


class ConfirmedReal(mpmath.mpf):
    """An mpf that keeps every bit, but prints only `digits` digits. Arithmetic on it gives an ordinary mpf."""

    digits: int

    def __str__(self) -> str:
        """The confirmed digits."""
        return _text(self._mpf_, self.digits)

    def __repr__(self) -> str:
        return f"mpf('{self}')"

    def __format__(self, spec: str) -> str:
        """The confirmed digits, unless a format asks for something else."""
        return super().__format__(spec) if spec else str(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return restored, ([_bits(self._mpf_)], self.digits)


class ConfirmedComplex(mpmath.mpc):
    """An mpc that keeps every bit, but prints only `digits` digits of its larger part, and fewer of the smaller."""

    digits: int

    def _part(self, index: int) -> ConfirmedReal:
        """The real (0) or imaginary (1) part, with one digit fewer for each decade that it lies below the other."""
        raw = self._mpc_[index]
        _, mantissa, _, _ = raw
        shortfall = max(map(_decade, self._mpc_)) - _decade(raw) if mantissa else 0
        return _real(raw, self.digits - int(shortfall))

    @property
    def real(self) -> ConfirmedReal:
        """The real part, which prints only the digits that are confirmed in it."""
        return self._part(0)

    @property
    def imag(self) -> ConfirmedReal:
        """The imaginary part, which prints only the digits that are confirmed in it."""
        return self._part(1)

    def conjugate(self) -> "ConfirmedComplex":
        """The complex conjugate with every bit kept. mpmath's own method would round it to the global precision."""
        real, imag = self._mpc_
        return _complex((real, mpf_neg(imag)), self.digits)

    def __str__(self) -> str:
        """The confirmed digits of both parts, as in "(1.234 - 0.056j)"."""
        imag = str(self.imag)
        return f"({self.real} {'-' if imag.startswith('-') else '+'} {imag.lstrip('-')}j)"

    def __repr__(self) -> str:
        return f"mpc(real='{self.real}', imag='{self.imag}')"

    def __format__(self, spec: str) -> str:
        """The confirmed digits, unless a format asks for something else."""
        return super().__format__(spec) if spec else str(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return restored, ([_bits(raw) for raw in self._mpc_], self.digits)


def _real(raw: Any, digits: int) -> ConfirmedReal:
    """A `ConfirmedReal`, built without mpmath's constructor, which would round it."""
    number = object.__new__(ConfirmedReal)
    number._mpf_, number.digits = raw, digits
    return number


def _complex(raw: Any, digits: int) -> ConfirmedComplex:
    """A `ConfirmedComplex` from a pair of raw parts, built in the same way."""
    number = object.__new__(ConfirmedComplex)
    number._mpc_, number.digits = raw, digits
    return number


def showing(value: Any, digits: int) -> Any:
    """An mpf or mpc of any context, as a `ConfirmedReal` or `ConfirmedComplex` that prints so many digits."""
    return _complex(value._mpc_, digits) if hasattr(value, "_mpc_") else _real(value._mpf_, digits)


def restored(parts: list[tuple[int, int]], digits: int) -> Any:
    """The number whose parts have these mantissas and exponents. Stored pickles name this function."""
    raw = tuple(from_man_exp(*part) for part in parts)
    return _complex(raw, digits) if len(raw) == 2 else _real(raw[0], digits)
