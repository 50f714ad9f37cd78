"""Sizes, frequencies and impedances with their units, converted exactly."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from reference.problem import InputError, exact, shown, within
from reference.problem.exact import MOST_DIGITS
from reference.problem.loads import FREQUENCY

_INCH = Fraction(254, 10_000)
METRES = {
    "um": Fraction(1, 10**6),
    "mm": Fraction(1, 1000),
    "cm": Fraction(1, 100),
    "m": Fraction(1),
    "mil": _INCH / 1000,
    "in": _INCH,
    "ft": 12 * _INCH,
}
HERTZ = {"Hz": Fraction(1), "kHz": Fraction(10**3), "MHz": Fraction(10**6), "GHz": Fraction(10**9)}
_OHMS = {"ohm": Fraction(1)}

#: Other spellings, after `str.casefold`, which also merges the two code points of micro, and of ohm.
_SPELLINGS = {"\N{GREEK SMALL LETTER MU}m": "um", "mils": "mil", "inch": "in", "ohms": "ohm", "ω": "ohm"}
#: Letter case is forgiven, except where it spells another SI unit.
_OTHER_UNITS = ("mHz", "Mm")
_QUANTITY = re.compile(r"([+-]?(?:[0-9.]+(?:e[+-]?[0-9]+)?|inf(?:inity)?|nan))\s*([^\W\d_]*)", re.IGNORECASE)


class Size(NamedTuple):
    """A length: in metres if it is `physical`, and otherwise in wavelengths."""

    value: Fraction
    physical: bool


def _quantity(name: str, text: str, units: Mapping[str, Fraction]) -> tuple[Fraction, bool]:
    """The positive number in `text` times its unit, and whether it had one."""
    if not isinstance(text, str):
        raise InputError(f"{name} = {shown(text)} is not text, but of type {type(text).__name__}")
    if len(text) > MOST_DIGITS:
        raise InputError(f"{name} = {shown(text)} is longer than the limit of {MOST_DIGITS} characters")
    if not (match := _QUANTITY.fullmatch(text.strip())):
        hint = "; write the decimal mark as a point" if "," in text else ""
        raise InputError(f"{name} = {shown(text)} is not a decimal number and a unit ({', '.join(units)}){hint}")
    number, unit = exact(name, match[1]), match[2]
    if number <= 0:
        raise InputError(f"{name} = {shown(text)} is not above 0")
    if not unit:
        return number, False
    for known, factor in units.items():
        if _SPELLINGS.get(unit.casefold(), unit.casefold()) == known.casefold() and unit not in _OTHER_UNITS:
            return number * factor, True
    raise InputError(f"{name} = {shown(text)} has the unit {shown(unit)}, which is not one of {', '.join(units)}")


def parse_size(name: str, text: str) -> Size:
    """The length that the argument `name` gives. A bare number counts wavelengths.

    >>> parse_size("--radius", "25mil")
    Size(value=Fraction(127, 200000), physical=True)
    """
    return Size(*_quantity(name, text, METRES))


def parse_frequency(name: str, text: str) -> Fraction:
    """A frequency in hertz. It must have a unit: a bare 2.4 is seldom meant as 2.4 Hz."""
    hertz, has_unit = _quantity(name, text, HERTZ)
    if not has_unit:
        raise InputError(f"{name} = {shown(text)} needs a unit: one of {', '.join(HERTZ)}")
    return within(name, hertz, *FREQUENCY, "Hz")


def parse_impedance(name: str, text: str) -> Fraction:
    """An impedance in ohms, with or without the unit."""
    return _quantity(name, text, _OHMS)[0]


def unit_for(value: Fraction, units: Mapping[str, Fraction]) -> str:
    """The largest of `units` that does not exceed `value`, or else the smallest."""
    rising = sorted(units, key=units.__getitem__)
    return max((unit for unit in rising if units[unit] <= value), key=rising.index, default=rising[0])


def frequency_text(hertz: Fraction) -> str:
    """A frequency for a message.

    >>> frequency_text(Fraction(2_400_000_000))
    '2.4 GHz'
    """
    unit = unit_for(hertz, HERTZ)
    return f"{shown(hertz / HERTZ[unit])} {unit}"
