"""The line that S11 and the VSWR refer to: the antenna's own cable, or one of so many ohms."""

from decimal import Decimal, localcontext
from fractions import Fraction
from functools import lru_cache
from typing import Literal

from .antennas import Antenna
from .errors import InputError
from .exact import PI, Number, decimal_context, shown, within
from .feeds import Coax
from .geometry import RATIO
from .units import OHMS, parse_value

#: In ohms: the line of an antenna that has no cable, and the range of one that is given.
USUAL_LINE = Fraction(50)
LINE = Fraction("1e-9"), 10**9
#: Digits of a ratio or an impedance that is not rational: 60 to be shown, 9 that the thinnest gap loses in
#: b/a - 1, and the rest for a susceptance near its zero.
_DIGITS = 130


def _decimal(x: Fraction) -> Decimal:
    return Decimal(x.numerator) / x.denominator


@lru_cache(maxsize=16)
def cable_impedance(ratio: Fraction, permittivity: Fraction, zeta: Fraction) -> Fraction:
    """zeta ln(b/a) / (2 pi sqrt(permittivity)), in ohms."""
    with localcontext(decimal_context(_DIGITS)):
        return Fraction(_decimal(zeta / (2 * PI)) * _decimal(ratio).ln() / _decimal(permittivity).sqrt())


def cable_ratio(name: str, impedance: Fraction, permittivity: Fraction, zeta: Fraction) -> Fraction:
    """The b/a of a cable with this impedance, which the argument `name` gave."""
    low, high = (cable_impedance(ratio, permittivity, zeta) for ratio in RATIO)
    if not low < impedance < high:
        raise InputError(
            f"{name} = {shown(impedance)} is outside the supported range, {float(low):.6g} to {float(high):.6g} "
            f"ohms at a permittivity of {shown(permittivity)}"
        )
    with localcontext(decimal_context(_DIGITS)):
        return Fraction((_decimal(2 * PI * impedance / zeta) * _decimal(permittivity).sqrt()).exp())


def parse_ohms(name: str, value: Number) -> Fraction:
    """The impedance of a line, with or without its unit."""
    return within(name, parse_value(name, value, OHMS, "positive"), *LINE, "ohms")


def parse_line(name: str, value: Number) -> Fraction | Literal["cable"]:
    """The same, or the word "cable" for the antenna's own."""
    if isinstance(value, str) and value.strip().lower() == "cable":
        return "cable"
    return parse_ohms(name, value)


def line_impedance(
    antenna: Antenna, zeta: Fraction, asked: Number | None = None, name: str = "reference_impedance"
) -> Fraction:
    """In ohms: what the argument `name` asked for, or else the impedance of the antenna's cable, or else 50."""
    line = None if asked is None else parse_line(name, asked)
    if isinstance(line, Fraction):
        return line
    if isinstance(antenna.feed, Coax):
        return cable_impedance(antenna.feed.ratio, antenna.feed.permittivity, zeta)
    if line == "cable":
        raise InputError(f"{name} = 'cable', but this antenna has no cable: give the ohms")
    return USUAL_LINE
