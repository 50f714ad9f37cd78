"""The project's one list of units, with the functions that read quantities from text and write them back.

The `parse_` functions turn an argument such as "145MHz" into an exact number in its SI unit, or raise an InputError
that names the argument. A size is special: with a unit it becomes `Metres`, and without one it counts wavelengths.
`with_unit` goes the other way, for messages and headings.
"""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, Literal, TypeAlias, overload

import numpy as np

from .errors import InputError
from .exact import MOST_DIGITS, Metres, Number, exact, shown, within

#: In metres a second, by the definition of the metre.
SPEED_OF_LIGHT = 299_792_458
#: The range of a frequency, in hertz. With the limits in wavelengths, it also keeps every size in metres within the
#: range of a double.
FREQUENCY = Fraction("1e-3"), 10**15
#: As many positions as the fast path takes in one call.
_MOST_SIZES = 1_000_000

#: A table of units: each symbol, and its value in the SI unit of its quantity, such as {"mm": 1/1000}.
Units: TypeAlias = Mapping[str, Fraction]
#: Which numbers a quantity may be.
Sign: TypeAlias = Literal["positive", "not negative", "any"]

_PREFIX_POWERS = {"f": -15, "p": -12, "n": -9, "u": -6, "m": -3, "c": -2, "": 0, "k": 3, "M": 6, "G": 9, "T": 12}
_INCH = Fraction("0.0254")


def _prefixed(unit: str, *prefixes: str) -> dict[str, Fraction]:
    """The table of one unit under each of these SI prefixes. The empty prefix gives the unit itself."""
    return {prefix + unit: Fraction(10) ** _PREFIX_POWERS[prefix] for prefix in prefixes}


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

#: Units that are spelt out, and their symbols.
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
#: A number, and then the letters of its unit if it has one.
_QUANTITY = re.compile(
    r"([+-]?(?:[0-9.]+(?:e[+-]?[0-9]+)?|inf(?:inity)?|nan))\s*((?:[^\W\d_]+(?:/m)?)?)", re.IGNORECASE
)


def spellings(units: Units) -> dict[str, Fraction]:
    """The table `units` with its symbols in lower case, and with their names in full added, such as "inches"."""
    words = {word: units[unit] for word, unit in _WORDS.items() if unit in units}
    return {unit.casefold(): factor for unit, factor in units.items()} | words


def _unit_value(unit: str, units: Units) -> Fraction | None:
    """The value of `unit` in the table `units`, or None if it is not there.

    Letter case is forgiven, except where it may turn milli into mega: "mhz" is megahertz, but "mHz" is refused.
    """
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
    return bool(word) and _unit_value(word, units) is not None


def unit_in(text: str) -> str:
    """The letters after the number in `text`; empty if there are none, or if it is not a number and a unit."""
    match = _QUANTITY.fullmatch(text.strip()) if len(text) <= MOST_DIGITS else None
    return match[2] if match else ""


def _number_and_unit(name: str, value: Number, units: Units) -> tuple[Fraction, str]:
    """The argument `name` as its number and the text of its unit, which may be empty. `units` serve a message."""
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
    """Raise an InputError if `number`, which was read from `value`, does not have the `sign` that is asked for."""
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
    factor = _unit_value(unit, units)
    if factor is None:
        raise InputError(f"{name} = {shown(value)} has the unit {shown(unit)}, which is not one of {', '.join(units)}")
    return number * factor, True


def parse_value(name: str, value: Number, units: Units, sign: Sign = "any", *, needs_unit: bool = False) -> Fraction:
    """A quantity in its SI unit, from a number or from text with a unit.

    Args:
        name: The argument's name, for messages.
        value: What was given. A bare number is in the SI unit.
        units: The units that it may have.
        sign: Which numbers are allowed.
        needs_unit: Whether text without a unit is refused, unless it is 0.

    Raises:
        InputError: It is not a number with one of `units`, or it has the wrong sign.

    Examples:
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
    """The argument `name` in hertz, checked against the range of frequencies.

    The command line sets `needs_unit`, since a bare 2.4 there is seldom meant as 2.4 Hz.
    """
    return within(name, parse_value(name, value, HERTZ, "positive", needs_unit=needs_unit), *FREQUENCY, "Hz")


@overload
def metres(size: Number) -> Metres: ...
@overload
def metres(size: Iterable[Any]) -> np.ndarray: ...
def metres(size: Any) -> Any:
    """Mark a number, or an array of numbers, as a size in metres. A bare number would count wavelengths.

    Do the arithmetic first: a product or a sum of sizes is a bare number again.

    Args:
        size: A number of metres, text with a unit of length, or an array or a list of those. A float means the decimal
            that it prints as.

    Returns:
        A size, or an array of sizes, for any argument that takes a unit, such as a radius or the `z` of a current.

    Raises:
        InputError: `size` is not a finite number, or an array of them.

    Examples:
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
    """A quantity as text, in the one of `units` that suits its size.

    `value` is in the SI unit. It is shown to at most `digits` significant digits, or to at most 17 if that is None.

    Examples:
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
    """A frequency in hertz as text, such as "145 MHz". `digits` is as in `with_unit`."""
    return with_unit(hertz, SHOWN_HERTZ, digits)
