"""The reference impedance for S11 and the VSWR: that of the antenna's own cable, or a given number of ohms.

`line_impedance` chooses it for a `Solution`. The conversions between a cable's impedance and its ratio b/a are here
too. They are not rational, so they are made in decimal arithmetic, to more digits than any result needs.
"""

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

#: The reference impedance of an antenna that has no cable, in ohms.
USUAL_LINE = Fraction(50)
#: The least and the greatest reference impedance that may be given, in ohms.
LINE = Fraction("1e-9"), 10**9
#: Digits of a ratio or an impedance that is not rational: 60 to be shown, 9 that the thinnest aperture loses in
#: b/a - 1, and the rest for a susceptance near its zero.
_DIGITS = 130


def _decimal(x: Fraction) -> Decimal:
    """A fraction, rounded in the current decimal context."""
    return Decimal(x.numerator) / x.denominator


@lru_cache(maxsize=16)
def cable_impedance(ratio: Fraction, permittivity: Fraction, zeta: Fraction) -> Fraction:
    """A cable's characteristic impedance, zeta ln(b/a) / (2 pi sqrt(permittivity)), in ohms as `zeta` is."""
    with localcontext(decimal_context(_DIGITS)):
        return Fraction(_decimal(zeta / (2 * PI)) * _decimal(ratio).ln() / _decimal(permittivity).sqrt())


def cable_ratio(name: str, impedance: Fraction, permittivity: Fraction, zeta: Fraction) -> Fraction:
    """The b/a of a cable with this `impedance`, in ohms: the inverse of `cable_impedance`.

    If no supported ratio gives it, the InputError names the argument `name`.
    """
    low, high = (cable_impedance(ratio, permittivity, zeta) for ratio in RATIO)
    if not low < impedance < high:
        raise InputError(
            f"{name} = {shown(impedance)} is outside the supported range, {float(low):.6g} to {float(high):.6g} "
            f"ohms at a permittivity of {shown(permittivity)}"
        )
    with localcontext(decimal_context(_DIGITS)):
        return Fraction((_decimal(2 * PI * impedance / zeta) * _decimal(permittivity).sqrt()).exp())


def parse_ohms(name: str, value: Number) -> Fraction:
    """The argument `name` as a line's impedance in ohms, from a number or from text such as "75ohm"."""
    return within(name, parse_value(name, value, OHMS, "positive"), *LINE, "ohms")


def parse_line(name: str, value: Number) -> Fraction | Literal["cable"]:
    """`parse_ohms`, which also accepts the word "cable" for the antenna's own cable, and returns that word."""
    if isinstance(value, str) and value.strip().lower() == "cable":
        return "cable"
    return parse_ohms(name, value)


def line_impedance(
    antenna: Antenna, zeta: Fraction, asked: Number | None = None, name: str = "reference_impedance"
) -> Fraction:
    """The reference impedance for an antenna, in ohms.

    Args:
        antenna: The antenna, which may have a cable.
        zeta: The impedance of free space, in ohms.
        asked: A number of ohms, or "cable". None means the antenna's cable if it has one, and otherwise 50 ohms.
        name: What an error message calls `asked`.

    Raises:
        InputError: `asked` is unusable, or is "cable" for an antenna without one.
    """
    line = None if asked is None else parse_line(name, asked)
    if isinstance(line, Fraction):
        return line
    if isinstance(antenna.feed, Coax):
        return cable_impedance(antenna.feed.ratio, antenna.feed.permittivity, zeta)
    if line == "cable":
        raise InputError(f"{name} = 'cable', but this antenna has no cable: give the ohms")
    return USUAL_LINE
