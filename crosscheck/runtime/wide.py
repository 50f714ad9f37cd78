"""Arithmetic in 100 digits: enough to hold a result of either package, and the difference between two of them.

The checks and the validation convert doubles and mpmath numbers to it before they compare them. It is a context of its
own, so mpmath's global precision is neither used nor changed.
"""

from fractions import Fraction
from typing import Any

import mpmath

from reference.problem import Admittance

#: An mpmath context, used as in `wide.sqrt(2)`. Its precision is never changed.
wide = mpmath.MPContext()
wide.dps = 100


def widened(x: Fraction) -> Any:
    """An exact number as a `wide` one."""
    return wide.mpf(x.numerator) / x.denominator


def number(value: Any) -> Any:
    """A result of either package as a complex `wide` number. An `Admittance` becomes G - iB, in siemens."""
    if isinstance(value, Admittance):
        return wide.mpc(value.conductance, -wide.mpf(value.susceptance))
    return wide.mpc(value)


def relative(value: Any, truth: Any, scale: Any = 0) -> float:
    """The relative error abs(value - truth) / max(abs(truth), scale).

    Both values may be anything that `number` takes. The error is infinite for a NaN, and for any difference from a
    truth of 0 that has no `scale`.
    """
    difference = abs(number(value) - number(truth))
    size = max(abs(number(truth)), scale)
    if not difference:
        return 0.0
    return float(difference / size) if size and wide.isfinite(difference) else float("inf")
