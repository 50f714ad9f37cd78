"""What a column's heading says: which quantity, and in which unit."""

import re
import unicodedata
from dataclasses import dataclass
from difflib import get_close_matches
from fractions import Fraction

from reference.problem import InputError, shown

from ...engineering.units import HERTZ, METRES

#: Each quantity, with the other names that it goes by. Case, spaces and underscores do not count.
NAMES = {
    "name": ("label", "case", "id"),
    "radius": ("a", "innerradius", "wireradius"),
    "diameter": ("innerdiameter", "wirediameter"),
    "ratio": ("b/a", "bovera"),
    "outer_radius": (),
    "outer_diameter": (),
    "cable_impedance": (),
    "length": ("h", "height"),
    "ka": ("k0a",),
    "kh": ("k0h",),
    "frequency": ("f", "freq"),
    "permittivity": ("eps", "epsr", "epsilon", "epsilonr", "er", "\u03b5", "\u03b5r", "relativepermittivity"),
    "end": (),
    "method": (),
    "conductance": ("g", "rey", "re(y)", "real(y)", "yre", "yreal"),
    "susceptance": ("b", "imy", "im(y)", "imag(y)", "yim", "yimag"),
    "resistance": ("r", "rez", "re(z)", "real(z)", "zre", "zreal"),
    "reactance": ("x", "imz", "im(z)", "imag(z)", "zim", "zimag"),
    "mesh_size": ("cellsize", "elementsize"),
    "segments": ("cells", "elements", "unknowns"),
}
SIZES = ("radius", "diameter", "outer_radius", "outer_diameter", "length")
WORDS = ("name", "end", "method")

_MILLI = Fraction(1, 1000)
_WAVELENGTHS = ("wavelength", "wavelengths", "lambda", "lambda0", "\u03bb", "\u03bb0", "wl")
_OHMS = {prefix + unit: 1000 ** len(prefix) for prefix in ("", "k") for unit in ("ohm", "ohms", "\u03c9")}
_SIEMENS = {
    prefix + unit: _MILLI**power
    for prefix, power in (("", 0), ("m", 1), ("milli", 1), ("u", 2), ("micro", 2))
    for unit in ("s", "siemens", "mho", "mhos")
}
#: The units of each quantity, as multiples of the SI unit. None leaves the numbers as they are.
_UNITS: dict[str, dict[str, Fraction | int | None]] = {
    **{size: {**METRES, **dict.fromkeys(_WAVELENGTHS)} for size in (*SIZES, "mesh_size")},
    **{part: {**_SIEMENS} for part in ("conductance", "susceptance")},
    **{part: {**_OHMS} for part in ("resistance", "reactance", "cable_impedance")},
    "frequency": {unit.lower(): factor for unit, factor in HERTZ.items()},
}
_UNIT_HELP = {
    **dict.fromkeys((*SIZES, "mesh_size"), "wavelengths, " + ", ".join(METRES)),
    **dict.fromkeys(("conductance", "susceptance"), "S, mS, uS"),
    **dict.fromkeys(("resistance", "reactance", "cable_impedance"), "ohm, kohm"),
    "frequency": ", ".join(HERTZ),
}
_ANY_UNIT = {unit for units in _UNITS.values() for unit in units}
_NO_UNIT = ("", "-", "1")
_QUANTITY = {alias: name for name, others in NAMES.items() for alias in (name.replace("_", ""), *others)}
_BRACKETED = re.compile(r"(.*?)[ _,]*[(\[{]\s*(?:in )?([^()\[\]{}]*?)\s*[)\]}]")
_SUFFIXED = re.compile(r"(.+?)(?:[ _](?:in|over|per)[ _]|\s*/\s*|,? +|_)([^ _/]+)")
_LONGEST = 80


@dataclass(frozen=True)
class Column:
    """A heading that was understood."""

    heading: str
    quantity: str
    #: What takes its numbers to metres, hertz, siemens or ohms; None if the heading names no such unit.
    scale: Fraction | None = None
    #: A unit that the heading names, but that this quantity cannot have.
    strange_unit: str = ""
    #: Whether the heading leaves the unit unsaid.
    bare: bool = False

    def check(self) -> None:
        if self.strange_unit:
            known = _UNIT_HELP.get(self.quantity)
            hint = f"its units are {known}" if known else "it has no unit"
            raise InputError(f"the column {shown(self.heading)} is {self.quantity}, but {hint}")


def _folded(heading: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", heading).lower().replace("\u03bc", "u").split())


def _quantity(words: str) -> str | None:
    return _QUANTITY.get(re.sub(r"[ _-]", "", words))


def is_unit(cell: str) -> bool:
    """Whether `cell` could stand in a row of units under the header."""
    return _folded(cell[:_LONGEST]).strip("()[] ") in (*_ANY_UNIT, *_NO_UNIT)


def column(heading: str) -> Column | None:
    """The meaning of a heading such as "G (mS)", "radius_mm" or "h/lambda"; None if it has none here."""
    if len(heading) > _LONGEST:
        return None
    words = _folded(heading)
    if quantity := _quantity(words):
        return Column(heading, quantity, bare=True)
    bracketed = _BRACKETED.fullmatch(words)
    if bracketed and bracketed[2] in _NO_UNIT and "/" in bracketed[1]:  # "a/lambda (-)"
        words, bracketed = bracketed[1], None
        if quantity := _quantity(words):
            return Column(heading, quantity)
    match = bracketed or _SUFFIXED.fullmatch(words)
    if not match or not (quantity := _quantity(match[1])):
        return None
    unit = match[2].replace("_", "")
    if unit in _NO_UNIT and bracketed:
        return Column(heading, quantity)
    if unit in _UNITS["radius"]:  # The report's b and r are lengths, and only their unit tells them from B and R.
        quantity = {"b": "outer_radius", "r": "radius"}.get(match[1], quantity)
    if unit in _UNITS.get(quantity, ()):
        scale = _UNITS[quantity][unit]
        return Column(heading, quantity, None if scale is None else Fraction(scale))
    if _quantity(unit) == quantity or (bracketed and quantity in WORDS):  # "radius a", "ratio (b/a)"
        return Column(heading, quantity, bare=True)
    return Column(heading, quantity, strange_unit=unit) if bracketed or unit in _ANY_UNIT else None


def resembled(heading: str, absent: list[str]) -> str | None:
    """The absent quantity that a heading which was not understood was probably meant to be."""
    words = re.findall(r"[a-z]+", _folded(heading[:_LONGEST]))
    if {"mesh", "segment", "cell", "element", "wave"} & set(words):
        return None
    targets = {quantity: quantity for quantity in absent} | ({"height": "length"} if "length" in absent else {})
    close = [match for word in words if word != "wavelength" for match in get_close_matches(word, targets, 1, 0.8)]
    return targets[close[0]] if close else None
