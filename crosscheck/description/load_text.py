"""A lumped load as text: "R=50,L=1.2uH,C=3pF,at=0.1m,width=5mm".

This is the syntax of the option --load, and of a table's column of loads. `codecs` reads it with `parse_load`, and
writes it with `load_text`.
"""

import re
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from reference.problem import Circuit, Impedance, InputError, Load, shown
from reference.problem.units import FARADS, HENRIES, OHMS, Sign, Units, parse_size, parse_value

from ..runtime.digits import plain

_KEYS = ("R", "X", "L", "C", "at", "width")
_EXAMPLE = "R=50,L=1.2uH,C=3pF,at=0.1m,width=5mm"


class LoadArguments(NamedTuple):
    """What `Load` takes. Text may leave out the width or the position, which are then the gap's."""

    impedance: Impedance | Circuit
    #: Each is `Metres` if it had a unit, and otherwise counts wavelengths; None if it was left out.
    width: Fraction | None
    position: Fraction | None


def _split_items(name: str, text: str) -> tuple[dict[str, str], bool]:
    """The text after each key, and whether the word `parallel` is there."""
    items: dict[str, str] = {}
    words = [word for word in map(str.strip, text.split(",")) if word]
    connections = {word.lower() for word in words} & {"parallel", "series"}
    if len(connections) > 1:
        raise InputError(f"{name} = {shown(text)} is both series and parallel")
    for word in words:
        if word.lower() in connections:
            continue
        written, equals, value = (part.strip() for part in word.partition("="))
        key = next((key for key in _KEYS if key.lower() == written.lower()), None)
        if key is None or not equals:
            hint = "; write the decimal mark as a point" if items and re.match("[0-9]", word) else ""
            raise InputError(
                f"in {name}, {shown(word)} is not one of {'=, '.join(_KEYS)}= or parallel, as in {_EXAMPLE}{hint}"
            )
        if key in items:
            raise InputError(f"in {name}, {key} is given twice; a semicolon starts another load")
        items[key] = value
    return items, "parallel" in connections


def _impedance(name: str, items: dict[str, str], parallel: bool) -> Impedance | Circuit:
    """A `Circuit` if the items have an L or a C, and otherwise a fixed `Impedance` in ohms."""

    def part(key: str, units: Units, sign: Sign = "not negative") -> Fraction | None:
        return parse_value(f"in {name}, {key}", items[key], units, sign) if key in items else None

    r = part("R", OHMS)
    x = part("X", OHMS, "any")
    coil = part("L", HENRIES)
    capacitor = part("C", FARADS)
    if coil is None and capacitor is None:
        if parallel and r is not None and x is not None and (r or x):
            # R in parallel with jX, as the series impedance that it equals.
            return Impedance(r * x * x / (r * r + x * x), x * r * r / (r * r + x * x))
        return Impedance(r or Fraction(0), x or Fraction(0))
    if x is not None:
        raise InputError(f"in {name}, X does not go with L or C: give two loads at the same place, which add")
    if capacitor == 0 and not parallel:
        raise InputError(f"in {name}, C = 0 in series is an open circuit; for no capacitor, leave C out")
    try:
        return Circuit(resistance=r, inductance=coil, capacitance=capacitor, parallel=parallel)
    except InputError as error:
        raise InputError(f"in {name}, {error}") from None


def parse_load(name: str, text: str) -> LoadArguments:
    """Read the text of one load. If it is unusable, the InputError calls the argument `name`.

    >>> parse_load("--load", "R=1kohm,at=-10cm").position
    metres(-0.1)
    """
    items, parallel = _split_items(name, text)
    if not items.keys() & set("RXLC"):
        raise InputError(f"{name} = {shown(text)} has none of R, X, L and C, as in {_EXAMPLE}")
    return LoadArguments(
        _impedance(name, items, parallel),
        parse_size(f"in {name}, width", items["width"], "positive") if "width" in items else None,
        parse_size(f"in {name}, at", items["at"]) if "at" in items else None,
    )


def load_text(load: Load, size_text: Callable[[Fraction], str], digits: int) -> str:
    """The text that `parse_load` reads. R, X, L and C have at most `digits` digits; `size_text` writes the sizes."""
    impedance = load.impedance
    if isinstance(impedance, Circuit):
        parts = {"R": impedance.resistance, "L": impedance.inductance, "C": impedance.capacitance}
    else:
        parts = {"R": impedance.resistance, "X": impedance.reactance or None}
    words = [f"{key}={plain(value, digits)}" for key, value in parts.items() if value is not None]
    words += [f"at={size_text(load.position)}", f"width={size_text(load.width)}"]
    if isinstance(impedance, Circuit) and impedance.parallel:
        words.append("parallel")
    return ",".join(words)
