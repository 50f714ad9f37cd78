"""An antenna as its named properties: the reverse of `building`.

`fields` gives them as text, for the columns, comments and JSON keys of a file. `keywords` gives them as floats and
words, for the call of a live solver: a user's function or program that the validation runs.
"""

from fractions import Fraction
from functools import cache
from typing import Any

from reference.problem import PI, Antenna, Circuit, Coax, Gap, Ground, Metal

from ..runtime.digits import ALL_DIGITS, plain
from .codecs import Writer
from .properties import (
    BODY,
    BY_NAME,
    CABLE,
    CABLE_MONOPOLE_NAMES,
    GAP,
    STORED_PROPERTIES,
    SURROUNDING_NAMES,
    Property,
    parts_of,
)

#: Every name that `fields` can give, in its order.
FIELDS = ("frequency_hz", *(entry.name for entry in STORED_PROPERTIES))
#: Those that it can give of an antenna without surroundings.
FIELDS_ALONE = tuple(name for name in FIELDS if name not in SURROUNDING_NAMES)
#: Every keyword that a live solver can be given. It has no frequency, so it is told of a conductivity as the wire's
#: impedance, or as the ground's loss.
KEYWORDS = tuple(entry.name for entry in STORED_PROPERTIES if entry.codec.kind != "conductivity")
_OF_SURROUNDINGS = [BY_NAME[name] for name in SURROUNDING_NAMES if name in KEYWORDS]


def free_space_text(zeta: Fraction, digits: int = ALL_DIGITS) -> str:
    """The impedance of free space, `zeta` ohms, as its option would give it: a decimal, or "120pi"."""
    return "120pi" if zeta == 120 * PI else plain(zeta, digits)


def own_frequency(antenna: Antenna) -> Fraction | None:
    """The frequency in hertz that an antenna in wavelengths carries in its `Circuit` loads, `Metal` or `Ground`.

    Such parts need one to have an impedance or a loss. It is None if the antenna has no such part.
    """
    if isinstance(antenna.surroundings, Ground) and antenna.surroundings.frequency:
        return antenna.surroundings.frequency
    if antenna.wire_impedance is None and not antenna.loads:
        return None
    parts = antenna.wire_impedance, *(load.impedance for load in antenna.loads)
    return next((part.frequency for part in parts if isinstance(part, Circuit | Metal)), None)


@cache
def _held_by(*kinds: type) -> list[tuple[Property, int]]:
    """The properties that parts of these classes hold, each with the index of the class that holds it."""
    return [
        (entry, index)
        for entry in STORED_PROPERTIES
        for index, kind in enumerate(kinds)
        if issubclass(kind, entry.owner)
    ]


def fields(antenna: Antenna, digits: int = ALL_DIGITS) -> dict[str, str]:
    """The properties that give this antenna back, as text with at most `digits` digits.

    A monopole on a cable has radius, ratio, length, permittivity and end. Another antenna has those of `FIELDS` that
    apply to it: a flag only if it is "true", and `frequency_hz` only if it has an `own_frequency`. Sizes are in the
    antenna's own unit, and end in "m" if that is metres.
    """
    in_metres = antenna.in_metres
    unit = "m" if in_metres else ""
    writer = Writer(digits, lambda size: plain(size, digits) + unit, in_metres)
    hertz = own_frequency(antenna)
    found = {} if hertz is None else {"frequency_hz": plain(hertz, ALL_DIGITS)}
    parts = parts_of(antenna)
    for entry, index in _held_by(*map(type, parts)):
        value = getattr(parts[index], entry.field) if entry.field else True
        text = "" if value is None else entry.codec.write(value, writer)
        if text:
            found[entry.name] = text
    return found


def _keyword_properties(antenna: Antenna) -> list[Property]:
    """The properties that a live solver is told of, in the order that a program reads them."""
    if isinstance(antenna.feed, Coax):
        return [BY_NAME[name] for name in CABLE_MONOPOLE_NAMES]
    body = [entry for entry in STORED_PROPERTIES if entry.group == BODY]
    if isinstance(antenna.feed, Gap):
        of_gap = [entry for entry in STORED_PROPERTIES if entry.group == GAP and entry.name in KEYWORDS]
        return body + of_gap + (_OF_SURROUNDINGS if antenna.surroundings else [])
    return body + [entry for entry in reversed(STORED_PROPERTIES) if entry.group == CABLE and entry.holder(antenna)]


def _simple_value(entry: Property, value: Any) -> Any:
    """A property's value as the floats, lists or words that a live solver takes. None stays None."""
    return None if value is None else entry.codec.simple(value)


def _usual_values(antenna: Antenna, entries: list[Property]) -> dict[str, Any]:
    return {entry.name: _simple_value(entry, entry.usual(antenna)) for entry in entries if entry.usual}


def usual_keywords(antenna: Antenna) -> dict[str, Any]:
    """By keyword, the value that a live solver is taken to assume of this antenna if it lacks that keyword."""
    return _usual_values(antenna, _keyword_properties(antenna))


def absent_surroundings(antenna: Antenna) -> dict[str, Any]:
    """The keywords that tell a live solver that this antenna has no surroundings; empty if it has some."""
    return {} if antenna.surroundings else _usual_values(antenna, _OF_SURROUNDINGS)


def keywords(antenna: Antenna) -> dict[str, Any]:
    """The keyword arguments that describe an antenna in wavelengths to a live solver, with defaults filled in.

    Numbers are floats: sizes in wavelengths, loads in ohms, and the wire's impedance in ohms per wavelength.
    """
    usual = usual_keywords(antenna)
    values = {entry.name: _simple_value(entry, entry.value_in(antenna)) for entry in _keyword_properties(antenna)}
    return {name: usual.get(name) if value is None else value for name, value in values.items()}
