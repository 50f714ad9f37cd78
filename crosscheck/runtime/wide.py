"""Arithmetic wide enough to hold a result of either package, and the difference between two of them."""

from fractions import Fraction
from typing import Any

import mpmath

from reference.problem import Admittance

#: Its precision is never changed.
wide = mpmath.MPContext()
wide.dps = 100


def widened(x: Fraction) -> Any:
    """An exact number as a `wide` one."""
    return wide.mpf(x.numerator) / x.denominator


def number(value: Any) -> Any:
    """A result of either package as a `wide` number; an admittance as G - iB."""
    if isinstance(value, Admittance):
        return wide.mpc(value.conductance, -wide.mpf(value.susceptance))
    return wide.mpc(value)


def relative(value: Any, truth: Any, scale: Any = 0) -> float:
    """abs(value - truth) over abs(truth), or over `scale` if that is larger. NaN counts as infinitely wrong."""
    difference = abs(number(value) - number(truth))
    size = max(abs(number(truth)), scale)
    if not difference:
        return 0.0
    return float(difference / size) if size and wide.isfinite(difference) else float("inf")
