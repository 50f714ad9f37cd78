"""The geometries that several families of checks share, and how they measure a difference."""

from typing import Any

import mpmath

from reference.problem import Admittance

#: (a/lambda, b/a) of the report's Table II.
TABLE_II = (
    ("0.00926", "1.71"),
    ("0.00926", "2.28"),
    ("0.00926", "3.43"),
    ("0.0159", "1.33"),
    ("0.0159", "2"),
    ("0.0159", "4.72"),
    ("0.05", "1.2"),
    ("0.05", "2"),
    ("0.05", "3"),
)
#: The geometry of Table I.
TABLE_I = TABLE_II[4]

#: The checks' own arithmetic. Its precision is never changed.
wide = mpmath.MPContext()
wide.dps = 100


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
