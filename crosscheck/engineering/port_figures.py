"""What an engineer reads off an admittance, each figure with only the digits that are right.

The errors of G and B go through every formula as intervals. All signs are for exp(+j w t).
"""

import math
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from mpmath.ctx_iv import MPIntervalContext

from reference.problem import Admittance, exact

from ..runtime.digits import right_digits, rounded

CONVENTION = "exp(+j w t): Y = G + jB and Z = R + jX, so B > 0 is capacitive"
#: The most digits shown of a value from the fast path.
DOUBLE_DIGITS = 15

#: 150 digits: 60 to show, and room for a G that is 1e-30 of B.
_iv = MPIntervalContext()
_iv.prec = 500


@dataclass(frozen=True)
class Readings:
    """Each is within one unit of its last digit. One with no right digit is a zero such as 0E-13, which bounds it."""

    #: In siemens.
    conductance: Decimal
    susceptance: Decimal
    #: In ohms.
    resistance: Decimal
    reactance: Decimal
    reflection_real: Decimal
    reflection_imaginary: Decimal
    reflection_magnitude: Decimal
    #: In decibels; None for a match that is perfect within the error.
    return_loss: Decimal | None
    #: None unless G is positive, which eq. [35] does not ensure.
    vswr: Decimal | None


def _interval(value: Any, error: Any = 0) -> Any:
    centre, radius = (_iv.mpf(x.numerator) / x.denominator for x in (exact("value", value), exact("error", error)))
    return centre + radius * _iv.mpf([-1, 1])


def _ends(interval: Any) -> list[Fraction]:
    return [(-1) ** sign * int(mantissa) * Fraction(2) ** int(power) for sign, mantissa, power, _ in interval._mpi_]


def _trusted(interval: Any, most: int) -> Decimal:
    low, high = _ends(interval)
    centre = (low + high) / 2
    if digits := min(most, right_digits(centre, (high - low) / 2)):
        return Decimal(rounded(centre, digits))
    return Decimal(f"0e{math.ceil(math.log10(max(-low, high)))}")


def readings(y: Admittance, line_impedance: Fraction) -> Readings:
    """The readings of one admittance, on a line of `line_impedance` ohms."""
    most = y.digits or DOUBLE_DIGITS
    G, B = _interval(y.conductance, y.conductance_error), _interval(y.susceptance, y.error)
    g, b = (x * _interval(line_impedance) for x in (G, B))
    # abs(Gamma)^2 = reflected/incident, and incident - reflected = 4g: a tiny G is never taken as a difference.
    incident, reflected, square = (1 + g) ** 2 + b**2, (1 - g) ** 2 + b**2, G**2 + B**2
    values = (
        G,
        B,
        G / square,
        -B / square,
        2 * (1 + g) / incident - 1,
        -2 * b / incident,
        _iv.sqrt(reflected / incident),
        10 * _iv.log(1 + 4 * g / reflected) / _iv.log(10) if reflected.a > 0 else None,
        (_iv.sqrt(incident) + _iv.sqrt(reflected)) ** 2 / (4 * g) if g.a > 0 else None,
    )
    cells: list[Any] = [None if value is None else _trusted(value, most) for value in values]
    return Readings(*cells)


def scientific(value: Decimal) -> str:
    """A reading with all its digits and no more, as any language reads it: 7.350e-03."""
    mantissa, exponent = f"{value:e}".split("e")
    return f"{mantissa}e{int(exponent):+03d}"


def shifted(value: Decimal, power: int) -> Decimal:
    """`value` times 10**power. Unlike arithmetic, this rounds nothing."""
    sign, digits, exponent = value.as_tuple()
    return Decimal((sign, digits, int(exponent) + power))


def plain(value: Fraction, digits: int) -> str:
    """An input as a decimal of at most `digits` significant digits, with no padding zeros.

    >>> plain(Fraction(2400), 12), plain(Fraction(1, 3), 5)
    ('2400', '0.33333')
    """
    text = f"{Decimal(rounded(value, digits)):f}"
    return text.rstrip("0").rstrip(".") if "." in text else text
