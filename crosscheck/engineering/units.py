"""Sizes, frequencies, times and the values of circuit parts with their units, converted exactly."""

import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Literal, NamedTuple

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


def _prefixed(unit: str, prefixes: str) -> dict[str, Fraction]:
    """A unit with each of these SI prefixes, of which a space is none."""
    return {f"{prefix}{unit}".strip(): Fraction(1000) ** ("fpnum kM".index(prefix) - 5) for prefix in prefixes}


OHMS = _prefixed("ohm", " kM")
HENRIES = _prefixed("H", "pnum ")
FARADS = _prefixed("F", "fpnum ")
SECONDS = _prefixed("s", "fpnum ")
SIEMENS_PER_METRE = _prefixed("S/m", " kM")
_ALL_UNITS = METRES | HERTZ | OHMS | HENRIES | FARADS | SECONDS | SIEMENS_PER_METRE

#: Other spellings, after `str.casefold`, which also merges the two code points of micro, and of ohm.
_SPELLINGS = {"\N{GREEK SMALL LETTER MU}": "u", "mils": "mil", "inch": "in", "ohms": "ohm", "ω": "ohm"}
_QUANTITY = re.compile(
    r"([+-]?(?:[0-9.]+(?:e[+-]?[0-9]+)?|inf(?:inity)?|nan))\s*((?:[^\W\d_]+(?:/m)?)?)", re.IGNORECASE
)
#: Which numbers a quantity may be.
Sign = Literal["positive", "not negative", "any"]


class Size(NamedTuple):
    """A length: in metres if it is `physical`, and otherwise in wavelengths."""

    value: Fraction
    physical: bool


def _factor(unit: str, units: Mapping[str, Fraction]) -> Fraction | None:
    """What `unit` stands for among `units`. Letter case is forgiven, except where it turns milli into mega."""
    spelt = unit.casefold()
    for other, usual in _SPELLINGS.items():
        spelt = spelt.replace(other, usual)
    for known, factor in units.items():
        if spelt == known.casefold():
            other_prefix = unit[0] in "mM" and unit == known[0].swapcase() + known[1:] and known not in ("m", "mil")
            milliohms = known == "Mohm" and unit[0] == "m"
            return None if other_prefix or milliohms else factor
    return None


def is_unit(word: str) -> bool:
    """Whether `word` is a unit of any quantity here."""
    return _factor(word, _ALL_UNITS) is not None


def _quantity(name: str, text: str, units: Mapping[str, Fraction], sign: Sign = "positive") -> tuple[Fraction, bool]:
    """The number in `text` times its unit, and whether it had one."""
    if not isinstance(text, str):
        raise InputError(f"{name} = {shown(text)} is not text, but of type {type(text).__name__}")
    if len(text) > MOST_DIGITS:
        raise InputError(f"{name} = {shown(text)} is longer than the limit of {MOST_DIGITS} characters")
    if not (match := _QUANTITY.fullmatch(text.strip())):
        hint = "; write the decimal mark as a point" if "," in text else ""
        raise InputError(f"{name} = {shown(text)} is not a decimal number and a unit ({', '.join(units)}){hint}")
    number, unit = exact(name, match[1]), match[2]
    if number <= 0 and sign == "positive":
        raise InputError(f"{name} = {shown(text)} is not above 0")
    if number < 0 and sign == "not negative":
        raise InputError(f"{name} = {shown(text)} is below 0")
    if not unit:
        return number, False
    if factor := _factor(unit, units):
        return number * factor, True
    raise InputError(f"{name} = {shown(text)} has the unit {shown(unit)}, which is not one of {', '.join(units)}")


def parse_size(name: str, text: str) -> Size:
    """The length that the argument `name` gives. A bare number counts wavelengths.

    >>> parse_size("--radius", "25mil")
    Size(value=Fraction(127, 200000), physical=True)
    """
    return Size(*_quantity(name, text, METRES))


def parse_position(name: str, text: str) -> Size:
    """`parse_size` for a place along the wire, which may be 0 or below."""
    return Size(*_quantity(name, text, METRES, "any"))


def parse_value(name: str, text: str, units: Mapping[str, Fraction], sign: Sign = "positive") -> Fraction:
    """A value in one of `units`, such as `HENRIES`. A bare number is in the unit with no prefix.

    >>> parse_value("C", "3pF", FARADS)
    Fraction(3, 1000000000000)
    """
    return _quantity(name, text, units, sign)[0]


def parse_time(name: str, text: str, sign: Sign = "any") -> Fraction:
    """A time in seconds. Unless it is 0, it must have a unit."""
    seconds, has_unit = _quantity(name, text, SECONDS, sign)
    if seconds and not has_unit:
        raise InputError(f"{name} = {shown(text)} needs a unit: one of {', '.join(SECONDS)}")
    return seconds


def parse_frequency(name: str, text: str) -> Fraction:
    """A frequency in hertz. It must have a unit: a bare 2.4 is seldom meant as 2.4 Hz."""
    hertz, has_unit = _quantity(name, text, HERTZ)
    if not has_unit:
        raise InputError(f"{name} = {shown(text)} needs a unit: one of {', '.join(HERTZ)}")
    return within(name, hertz, *FREQUENCY, "Hz")


def parse_impedance(name: str, text: str) -> Fraction:
    """An impedance in ohms, with or without the unit."""
    return parse_value(name, text, OHMS)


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
