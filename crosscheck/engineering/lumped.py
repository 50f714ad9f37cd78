"""A lumped load as its builder gives it: "R=50,L=1.2uH,C=3pF,at=0.1m,width=5mm"."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from reference.problem import Circuit, Impedance, InputError, shown

from .units import FARADS, HENRIES, OHMS, Size, parse_position, parse_size, parse_value

_KEYS = ("R", "X", "L", "C", "at", "width")
_EXAMPLE = "R=50,L=1.2uH,C=3pF,at=0.1m,width=5mm"


@dataclass(frozen=True)
class Lumped:
    """Parts in ohms, henries and farads; one that is None is not there. A size that is None is the gap's."""

    resistance: Fraction | None = None
    #: The same at every frequency, and inductive above 0.
    reactance: Fraction | None = None
    inductance: Fraction | None = None
    capacitance: Fraction | None = None
    parallel: bool = False
    position: Size | None = None
    width: Size | None = None

    @property
    def follows_frequency(self) -> bool:
        return self.inductance is not None or self.capacitance is not None

    def impedance(self, frequency: Fraction | None) -> Impedance | Circuit:
        """What a `Load` takes, at `frequency` hertz."""
        if self.follows_frequency:
            if frequency is None:
                raise InputError("L and C need a frequency, and sizes with units; in wavelengths, give the ohms as X")
            return Circuit(
                frequency,
                resistance=self.resistance,
                inductance=self.inductance,
                capacitance=self.capacitance,
                parallel=self.parallel,
            )
        r, x = self.resistance or Fraction(0), self.reactance or Fraction(0)
        if self.parallel and self.resistance is not None and self.reactance is not None and (r or x):
            return Impedance(r * x * x / (r * r + x * x), x * r * r / (r * r + x * x))
        return Impedance(r, x)


def _items(name: str, text: str) -> tuple[dict[str, str], bool]:
    """The text after each key, and whether the word `parallel` is there."""
    items: dict[str, str] = {}
    words = [word for word in map(str.strip, text.split(",")) if word]
    joins = {word.lower() for word in words} & {"parallel", "series"}
    if len(joins) > 1:
        raise InputError(f"{name} = {shown(text)} is both series and parallel")
    for word in words:
        if word.lower() in joins:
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
    return items, "parallel" in joins


def _load(name: str, text: str) -> Lumped:
    items, parallel = _items(name, text)
    if not items.keys() & set("RXLC"):
        raise InputError(f"{name} = {shown(text)} has none of R, X, L and C, as in {_EXAMPLE}")
    if "X" in items and items.keys() & set("LC"):
        raise InputError(f"in {name}, X does not go with L or C: give two loads at the same place, which add")

    def part(key: str, units: dict[str, Fraction]) -> Fraction | None:
        if key not in items:
            return None
        if key == "C" and not parallel and not parse_value(f"in {name}, C", items[key], units, "not negative"):
            raise InputError(f"in {name}, C = 0 in series is an open circuit; for no capacitor, leave C out")
        return parse_value(f"in {name}, {key}", items[key], units, "any" if key == "X" else "not negative")

    def size(key: str, parse: Callable[[str, str], Size]) -> Size | None:
        return parse(f"in {name}, {key}", items[key]) if key in items else None

    return Lumped(
        resistance=part("R", OHMS),
        reactance=part("X", OHMS),
        inductance=part("L", HENRIES),
        capacitance=part("C", FARADS),
        parallel=parallel,
        position=size("at", parse_position),
        width=size("width", parse_size),
    )


def parse_loads(name: str, text: str) -> tuple[Lumped, ...]:
    """The loads that the argument `name` gives, with semicolons between them.

    >>> [load.resistance for load in parse_loads("--load", "R=1kohm,at=-0.1; L=2nH")]
    [Fraction(1000, 1), None]
    """
    return tuple(_load(name, part) for part in text.split(";") if part.strip())
