"""How each kind of value of a property is read and written: sizes, frequencies, words, flags, loads and so on.

A `Codec` holds the conversions for one kind, and each entry of `properties.PROPERTIES` names its codec. `building`
calls its `parse`, and `writing` its `write` and `simple`.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any, Literal, NamedTuple, TypeAlias

from reference.problem import Impedance, InputError, Load, Metal, choice, exact, shown
from reference.problem.exact import flag, is_below, is_infinite
from reference.problem.loads import PerWavelength, parse_conductivity
from reference.problem.units import (
    OHMS,
    OHMS_PER_METRE,
    SIEMENS_PER_METRE,
    parse_frequency,
    parse_size,
    parse_value,
    unit_in,
)

from ..runtime.digits import plain
from .load_text import LoadArguments, load_text, parse_load

#: What a value is. This tells a reader of tables which units its column may have, and `table` if it takes a range.
Kind: TypeAlias = Literal["size", "frequency", "ohms", "conductivity", "number", "word", "flag", "text"]

#: Leading digits of b/a that the thinnest gap spends on 1.000000000.
_THIN_GAP_DIGITS = 9
#: A b/a below this is written with those digits more.
_THIN_RATIO = Fraction(1.1)
#: The texts that a flag may have, and what each means.
_FLAG_WORDS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


class Writer(NamedTuple):
    """How the numbers of one antenna are to be written."""

    #: The most significant digits of a number.
    digits: int
    #: Gives the text of a size.
    size: Callable[[Fraction], str]
    #: Whether a wire's (R, X) is per metre, unless it is a `PerWavelength`.
    per_metre: bool = False


@dataclass(frozen=True)
class Codec:
    """The conversions of one kind of value."""

    kind: Kind
    #: What the help calls the value, such as SIZE. A flag has no value, and so no name for one.
    metavar: str
    #: parse(name, given) turns text or a Python value into the exact value, or raises an InputError that mentions
    #: `name`. A value that has been parsed already passes through unchanged.
    parse: Callable[[str, Any], Any]
    #: Turns a value into text that `parse` reads. Empty text says that there is nothing to write.
    write: Callable[[Any, Writer], str] = lambda value, writer: plain(value, writer.digits)
    #: Turns a value into the floats, lists and words that a live solver is called with.
    simple: Callable[[Any], Any] = float
    #: The texts that a word or a flag may have; empty for other kinds.
    choices: tuple[str, ...] = ()


def _parse_size(name: str, value: Any) -> Fraction:
    return parse_size(name, value, "positive")


def _parse_length(name: str, value: Any) -> Fraction | float:
    return math.inf if is_infinite(value) else parse_size(name, value, "positive")


def _write_size(size: Fraction | float, writer: Writer) -> str:
    return writer.size(size) if isinstance(size, Fraction) else "inf"


def _write_ratio(ratio: Fraction, writer: Writer) -> str:
    """b/a as text. A ratio near 1 gets more digits, so that b/a - 1 keeps its own."""
    return plain(ratio, writer.digits + _THIN_GAP_DIGITS if is_below(ratio, _THIN_RATIO) else writer.digits)


def _parse_flag(name: str, value: Any) -> bool:
    if isinstance(value, str):
        return _FLAG_WORDS[choice(name, value.strip().lower(), _FLAG_WORDS)]
    return flag(name, value)


def words(options: Sequence[str], other_spellings: Mapping[str, str] | None = None) -> Codec:
    """The codec of a value that is one of the words `options`, in any letter case.

    `other_spellings` maps further words to those, as in {"center": "centre"}.
    """
    spellings = other_spellings or {}

    def parse(name: str, value: Any) -> str:
        word = value.strip().lower() if isinstance(value, str) else None
        return choice(name, spellings.get(word, word) if word else value, options)

    return Codec("word", f"{{{','.join(options)}}}", parse, lambda word, _: word, str, (*options, *spellings))


def _loads_in_item(name: str, value: Any) -> list[LoadArguments]:
    """The loads that one item gives: any number from text, and one from a `Load` or from (R, X, width, position)."""
    if isinstance(value, str):
        return [parse_load(name, text) for text in value.split(";") if text.strip()]
    if isinstance(value, tuple | list) and len(value) == 4:
        value = Load(value[:2], *value[2:])
    if not isinstance(value, Load | LoadArguments):
        raise InputError(f"{name} holds {shown(value)}, which is not text, a Load, or (R, X, width, position)")
    return [LoadArguments(value.impedance, value.width, value.position)]


def _parse_loads(name: str, value: Any) -> tuple[LoadArguments, ...]:
    """The loads in a list of items, or in one text with semicolons between them."""
    if not isinstance(value, str | tuple | list):
        raise InputError(f"{name} = {shown(value)} is not text or a list")
    items = [value] if isinstance(value, str) else value
    return tuple(load for item in items for load in _loads_in_item(name, item))


def _write_loads(loads: Sequence[Load], writer: Writer) -> str:
    return ";".join(load_text(load, writer.size, writer.digits) for load in loads)


def _simple_loads(loads: Sequence[Load]) -> list[list[float]]:
    """[R, X, width, position] for each load, in ohms and wavelengths."""
    return [[float(x) for x in (*load.ohms, load.width, load.position)] for load in loads]


def _pair(name: str, value: Any, unit: str) -> Sequence[Any]:
    """R and X, not yet read, from the text "R,X", a pair, or R alone. A message says that they count `unit`."""
    parts = value.split(",") if isinstance(value, str) else value
    if isinstance(value, str) and len(parts) == 1:
        parts = [value, "0"]
    elif not hasattr(value, "__len__"):
        parts = [value, 0]
    if len(parts) != 2:
        raise InputError(f"{name} = {shown(value)} is not R,X in {unit}")
    return list(parts)


def _parse_termination(name: str, value: Any) -> Impedance:
    r, x = _pair(name, value, "ohms")
    return Impedance(
        parse_value(f"the R of {name}", r, OHMS, "not negative"), parse_value(f"the X of {name}", x, OHMS, "any")
    )


def _write_termination(ohms: Impedance, writer: Writer) -> str:
    """The text "R,X". It is empty for a short."""
    return ",".join(plain(part, writer.digits) for part in ohms) if any(ohms) else ""


def _parse_wire(name: str, value: Any) -> Impedance | Metal:
    """A wire's series impedance, from the text "R,X", a pair, or R alone.

    R and X count ohms per wavelength, at whichever frequency, unless their unit is ohm/m.
    """
    if isinstance(value, Impedance | Metal):
        return value
    parts = _pair(name, value, "ohms per wavelength")
    per_metre = any(isinstance(part, str) and unit_in(part).endswith("/m") for part in parts)
    units = OHMS_PER_METRE if per_metre else OHMS
    r, x = (
        parse_value(f"the {letter} of {name}", part, units, "not negative", needs_unit=per_metre)
        for letter, part in zip("RX", parts, strict=True)
    )
    return Impedance(r, x) if per_metre else PerWavelength(r, x)


def _write_wire(wire: Impedance | Metal, writer: Writer) -> str:
    """The text "R,X". It is empty for a `Metal`, which is written as the property `conductivity`."""
    if isinstance(wire, Metal):
        return ""
    unit = "ohm/m" if writer.per_metre and not isinstance(wire, PerWavelength) else ""
    return ",".join(plain(part, writer.digits) + unit for part in wire)


def _simple_wire(wire: Impedance | Metal) -> list[float] | None:
    return None if isinstance(wire, Metal) else [float(wire.resistance), float(wire.reactance)]


# A size is `Metres` if it has a unit, and otherwise a plain Fraction, which counts wavelengths. A SIZE is above 0, a
# LENGTH may also be infinite, and a POSITION may have either sign.
SIZE = Codec("size", "SIZE", _parse_size, _write_size)
LENGTH = Codec("size", "SIZE", _parse_length, _write_size)
POSITION = Codec("size", "SIZE", parse_size, _write_size)
NUMBER = Codec("number", "NUMBER", exact)
RATIO = Codec("number", "NUMBER", exact, _write_ratio)
RESISTANCE = Codec("ohms", "OHMS", partial(parse_value, units=OHMS, sign="positive"))
FREQUENCY = Codec("frequency", "FREQUENCY", partial(parse_frequency, needs_unit=True))
CONDUCTIVITY = Codec("conductivity", "S/m", parse_conductivity)
FLAG = Codec("flag", "", _parse_flag, lambda on, _: "true" if on else "", bool, (*_FLAG_WORDS, "1.0", "0.0"))
LOADS = Codec("text", "PARTS", _parse_loads, _write_loads, _simple_loads)
WIRE = Codec("text", "R,X", _parse_wire, _write_wire, _simple_wire)
# A flag, which a `Ground` stores as its orientation.
HORIZONTAL = replace(
    FLAG, write=lambda way, _: "true" if way == "horizontal" else "", simple=lambda way: way == "horizontal"
)
GROUND_LOSS = replace(NUMBER, write=lambda loss, writer: plain(loss, writer.digits) if loss else "")
GROUND_CONDUCTIVITY = Codec("conductivity", "S/m", partial(parse_value, units=SIEMENS_PER_METRE, sign="not negative"))
TERMINATION = Codec("text", "R,X", _parse_termination, _write_termination, lambda ohms: [float(x) for x in ohms])
