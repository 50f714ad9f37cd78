"""The one list of units, and quantities that are read from text and written back with them. Conversion is exact."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, Literal, TypeAlias, overload

import numpy as np

from .errors import InputError
from .exact import MOST_DIGITS, Metres, Number, exact, shown, within

#: In metres a second, by the definition of the metre.
SPEED_OF_LIGHT = 299_792_458
#: In hertz. With the limits in wavelengths, it also keeps every size in metres within the range of a double.
FREQUENCY = Fraction("1e-3"), 10**15
#: As many positions as the fast path takes in one call.
_MOST_SIZES = 1_000_000

#: What each unit is, in the SI unit of its quantity.
Units: TypeAlias = Mapping[str, Fraction]
#: Which numbers a quantity may be.
Sign: TypeAlias = Literal["positive", "not negative", "any"]

_POWERS = {"f": -15, "p": -12, "n": -9, "u": -6, "m": -3, "c": -2, "": 0, "k": 3, "M": 6, "G": 9, "T": 12}
_INCH = Fraction("0.0254")


def _prefixed(unit: str, *prefixes: str) -> dict[str, Fraction]:
    return {prefix + unit: Fraction(10) ** _POWERS[prefix] for prefix in prefixes}


METRES = _prefixed("m", "n", "u", "m", "c", "", "k") | {"mil": _INCH / 1000, "in": _INCH, "ft": 12 * _INCH}
HERTZ = _prefixed("Hz", "", "k", "M", "G", "T")
SECONDS = _prefixed("s", "f", "p", "n", "u", "m", "")
OHMS = _prefixed("ohm", "", "k", "M")
OHMS_PER_METRE = _prefixed("ohm/m", "", "k")
HENRIES = _prefixed("H", "p", "n", "u", "m", "")
FARADS = _prefixed("F", "f", "p", "n", "u", "m", "")
SIEMENS_PER_METRE = _prefixed("S/m", "", "k", "M")
DEGREES = {"deg": Fraction(1)}
_ALL_UNITS = DEGREES | METRES | HERTZ | SECONDS | OHMS | OHMS_PER_METRE | HENRIES | FARADS | SIEMENS_PER_METRE

#: The units that sizes and frequencies are written in.
SHOWN_METRES = _prefixed("m", "m", "")
SHOWN_HERTZ = _prefixed("Hz", "", "k", "M", "G")

#: Units that are spelt out.
_WORDS = {
    **{
        prefix + metre: unit
        for prefix, unit in (("nano", "nm"), ("micro", "um"), ("milli", "mm"), ("centi", "cm"), ("", "m"))
        for metre in ("metre", "metres", "meter", "meters")
    },
    "mils": "mil",
    "inch": "in",
    "inches": "in",
    "feet": "ft",
    "hertz": "Hz",
    "degrees": "deg",
}
#: Parts of a unit that have another spelling, after `str.casefold`, which merges the code points of micro and of ohm.
_SYMBOLS = {"\N{GREEK SMALL LETTER MU}": "u", "\N{GREEK SMALL LETTER OMEGA}": "ohm", "ohms": "ohm"}
_QUANTITY = re.compile(
    r"([+-]?(?:[0-9.]+(?:e[+-]?[0-9]+)?|inf(?:inity)?|nan))\s*((?:[^\W\d_]+(?:/m)?)?)", re.IGNORECASE
)


def spellings(units: Units) -> dict[str, Fraction]:
    """`units` in lower case, and their names in full, such as "inches"."""
    words = {word: units[unit] for word, unit in _WORDS.items() if unit in units}
    return {unit.casefold(): factor for unit, factor in units.items()} | words


def _factor(unit: str, units: Units) -> Fraction | None:
    """What `unit` stands for among `units`. Letter case is forgiven, except where it turns milli into mega."""
    spelt = unit.casefold()
    for other, usual in _SYMBOLS.items():
        spelt = spelt.replace(other, usual)
    spelt = _WORDS.get(spelt, spelt).casefold()
    for known, factor in units.items():
        if spelt == known.casefold():
            other_prefix = unit[0] in "mM" and unit == known[0].swapcase() + known[1:] and known not in ("m", "mil")
            milliohms = known == "Mohm" and unit[0] == "m"
            return None if other_prefix or milliohms else factor
    return None


def is_unit(word: str, units: Units = _ALL_UNITS) -> bool:
    """Whether `word` is one of `units`, or by default a unit of any quantity here."""
    return bool(word) and _factor(word, units) is not None


def unit_in(text: str) -> str:
    """The letters after the number in `text`; empty if there are none, or if it is not a number and a unit."""
    match = _QUANTITY.fullmatch(text.strip()) if len(text) <= MOST_DIGITS else None
    return match[2] if match else ""


def _number_and_unit(name: str, value: Number, units: Units) -> tuple[Fraction, str]:
    if not isinstance(value, str):
        return exact(name, value), ""
    if len(value) > MOST_DIGITS:
        raise InputError(f"{name} = {shown(value)} is longer than the limit of {MOST_DIGITS} characters")
    match = _QUANTITY.fullmatch(value.strip())
    if not match:
        hint = "; write the decimal mark as a point" if "," in value else ""
        raise InputError(f"{name} = {shown(value)} is not a decimal number and a unit ({', '.join(units)}){hint}")
    return exact(name, match[1]), match[2]


def _require_sign(name: str, value: Number, number: Fraction, sign: Sign) -> None:
    if sign == "positive" and number.numerator <= 0:
        raise InputError(f"{name} = {shown(value)} is not above 0")
    if sign == "not negative" and number.numerator < 0:
        raise InputError(f"{name} = {shown(value)} is below 0")


def _quantity(name: str, value: Number, units: Units, sign: Sign) -> tuple[Fraction, bool]:
    """The number times its unit, and whether it had one."""
    number, unit = _number_and_unit(name, value, units)
    _require_sign(name, value, number, sign)
    if not unit:
        return number, False
    factor = _factor(unit, units)
    if factor is None:
        raise InputError(f"{name} = {shown(value)} has the unit {shown(unit)}, which is not one of {', '.join(units)}")
    return number * factor, True


def parse_value(name: str, value: Number, units: Units, sign: Sign = "any", *, needs_unit: bool = False) -> Fraction:
    """The argument `name` in the SI unit of `units`. A bare number is in that unit, unless text `needs_unit`.

    >>> parse_value("C", "3pF", FARADS)
    Fraction(3, 1000000000000)
    """
    number, has_unit = _quantity(name, value, units, sign)
    if needs_unit and isinstance(value, str) and number and not has_unit:
        raise InputError(f"{name} = {shown(value)} needs a unit: one of {', '.join(units)}")
    return number


def parse_size(name: str, value: Number, sign: Sign = "any") -> Fraction:
    """The argument `name` as `Metres` if it has a unit, and otherwise as a plain Fraction, which counts wavelengths.

    >>> parse_size("radius", "25mil"), parse_size("radius", 0.25)
    (metres(0.000635), Fraction(1, 4))
    """
    if type(value) is Fraction:
        size = exact(name, value)
    elif isinstance(value, Metres):
        size = value
    else:
        number, has_unit = _quantity(name, value, METRES, sign)
        return Metres(number) if has_unit else number
    if sign != "any":
        _require_sign(name, value, size, sign)
    return size


def parse_frequency(name: str, value: Number, *, needs_unit: bool = False) -> Fraction:
    """The argument `name` in hertz. On a command line it `needs_unit`: a bare 2.4 is seldom meant as 2.4 Hz."""
    return within(name, parse_value(name, value, HERTZ, "positive", needs_unit=needs_unit), *FREQUENCY, "Hz")


@overload
def metres(size: Number) -> Metres: ...
@overload
def metres(size: Iterable[Any]) -> np.ndarray: ...
def metres(size: Any) -> Any:
    """A size, or an array of sizes, from a program's numbers of metres.

    Do the arithmetic first: a product or a sum of sizes is a bare number again.

    Args:
        size: A number of metres, or an array or a list of them. A float means the decimal that it prints as.

    Returns:
        What any argument that takes a size with a unit accepts, such as a radius or the `z` of a current.

    Raises:
        InputError: `size` is not a finite number, or an array of them.

    >>> metres(0.987), metres("987mm")
    (metres(0.987), metres(0.987))
    """
    if not isinstance(size, list | tuple | range) and not getattr(size, "ndim", 0):
        number = size[()] if isinstance(size, np.ndarray) else size
        return Metres(parse_size("size", number))
    if getattr(size, "size", 0) > _MOST_SIZES or not 0 < len(size[: _MOST_SIZES + 1]) <= _MOST_SIZES:
        raise InputError(f"size = {shown(size)} does not hold 1 to {_MOST_SIZES} numbers")
    rows = [metres(row) for row in size]
    if len({np.shape(row) for row in rows}) > 1:
        raise InputError("size is a ragged array")
    return np.array(rows, dtype=object)


def unit_for(value: Fraction | float, units: Units) -> str:
    """The largest of `units` that does not exceed the size of `value`, or else the smallest."""
    rising = sorted(units, key=units.__getitem__)
    size = max(value, -value)
    fitting = [unit for unit in rising if units[unit] <= size]
    return fitting[-1] if fitting else rising[0]


def with_unit(value: Fraction | float, units: Units, digits: int | None = None) -> str:
    """A quantity for people, in the one of `units` that suits it, and with at most so many significant digits.

    >>> with_unit(Fraction(2_400_000_000), SHOWN_HERTZ), with_unit(0.99996, SHOWN_METRES, 3)
    ('2.4 GHz', '1 m')
    """
    if digits is None:
        unit = unit_for(value, units)
        return f"{shown(Fraction(value) / units[unit])} {unit}"
    rounded = Fraction(f"{float(value):.{digits}g}")
    unit = unit_for(rounded, units)
    return f"{float(rounded / units[unit]):.15g} {unit}"


def frequency_text(hertz: Fraction | float, digits: int | None = None) -> str:
    """`with_unit` for a frequency in hertz."""
    return with_unit(hertz, SHOWN_HERTZ, digits)
