"""From named properties, which are a command's options or a table's cells, to a `Monopole` or a `Dipole`.

`antenna_from` works in two steps. `Parsed` reads each value by itself; then `_antenna` checks that the values go
together, brings the sizes to one unit, and builds the feed, the loads, the wire and the surroundings. Messages name a
property as the user gave it: by its option, or by its column.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import Any

from reference.problem import (
    FREE_SPACE_IMPEDANCE,
    PI,
    Antenna,
    Circuit,
    Coax,
    Dipole,
    Feed,
    Frill,
    Gap,
    Ground,
    Impedance,
    InputError,
    Load,
    Metal,
    Metres,
    Monopole,
    Surroundings,
    Twin,
    shown,
    wave_impedance,
    within,
)
from reference.problem.exact import is_metres
from reference.problem.geometry import PERMITTIVITY, RATIO
from reference.problem.lines import cable_ratio
from reference.problem.loads import PerWavelength
from reference.problem.units import OHMS, SPEED_OF_LIGHT, parse_value
from reference.problem.wavelengths import in_wavelengths

from .properties import BY_NAME, GAP, PARTS, PROPERTIES, SIZES, STORED_PROPERTIES, SURROUNDINGS, option, parsed

NEEDS_FREQUENCY = "sizes with units need --frequency, such as --frequency 2.4GHz"
#: What a message calls the parts that can be given in several ways.
_PART_WORDS = {
    "radius": "the antenna's radius",
    "ratio": "the cable's size",
    "length": "the length",
    "wire": "the wire's impedance",
}
#: The properties that give a size. `ka` and `kh` count among the sizes that have no unit.
_SIZED = frozenset((*SIZES, "ka", "kh"))
#: The properties that need a `Gap` as the feed.
_OF_A_GAP = tuple(entry.name for entry in PROPERTIES if entry.group in (GAP, SURROUNDINGS))
#: The values that say no more than leaving their property out: no loads, no loss, and a short.
_DEFAULTS = {"loads": (), "ground_loss": 0, "twin_termination": (0, 0)}


def parse_free_space(name: str, text: str) -> Fraction:
    """The impedance of free space in ohms, from a number or the 1968 report's "120pi". Errors call it `name`."""
    return wave_impedance(text if "pi" in text.lower() else parse_value(name, text, OHMS, "positive"))


class Parsed:
    """Properties that have been read, so that they need not be read again. The arguments are as in `antenna_from`."""

    __slots__ = ("in_metres", "sizes", "typed", "values")

    def __init__(self, properties: Mapping[str, Any], name: Callable[[str], str] = option) -> None:
        #: The properties as they were given, for messages.
        self.typed = properties
        #: The exact value of each, less those that are as good as left out.
        self.values: dict[str, Any] = {}
        #: Each size but zero, with the property that gives it.
        self.sizes: list[tuple[str, Fraction]] = []
        for key, typed in properties.items():
            value = None if typed is None else BY_NAME[key].codec.parse(name(key), typed)
            # No value, a flag that is off, no finite length and a default are all as good as left out.
            if value is None or value is False or value is math.inf or (key in _DEFAULTS and value == _DEFAULTS[key]):
                continue
            self.values[key] = value
            if key in _SIZED and value:
                self.sizes.append((key, value))
            elif key == "loads":
                self.sizes += [(key, size) for load in value for size in (load.width, load.position) if size]
        #: The property that gives each of those sizes that has a unit.
        self.in_metres = [key for key, size in self.sizes if is_metres(size)]

    @property
    def all_in_metres(self) -> bool:
        """Whether every size has a unit, so that the antenna needs no frequency."""
        return len(self.in_metres) == len(self.sizes)

    def antenna(self, zeta: Fraction, name: Callable[[str], str]) -> Antenna:
        """Build the antenna, as `antenna_from` does with the same `zeta` and `name`."""
        return _antenna(_Draft(self, name), zeta)


@cache
def _fields_of(kind: type) -> list[tuple[str, str]]:
    """The name of each property that this class holds, and its field there."""
    return [(entry.name, entry.field) for entry in STORED_PROPERTIES if entry.field and issubclass(kind, entry.owner)]


class _Draft:
    """A working copy of the values of an antenna that is being built. The steps below convert them in place.

    `name` gives what a message calls a property.
    """

    def __init__(self, read: Parsed, name: Callable[[str], str]) -> None:
        self.read = read
        self.name = name
        self.typed = read.typed
        self.values = read.values.copy()
        self.hertz: Fraction | None = self.values.get("frequency")

    def quoted(self, key: str) -> str:
        """A property as the user gave it, for a message: its name, an equals sign and its value."""
        return f"{self.name(key)} = {shown(self.typed[key])}"

    def way(self, part: str) -> str | None:
        """Which property gives this part, such as "diameter" for "radius"; None if none does. Two are refused."""
        found = [way for way in PARTS[part] if way in self.values]
        if len(found) > 1:
            raise InputError(
                f"{' and '.join(map(self.name, found))} each set {_PART_WORDS[part]}: give only one of them"
            )
        return found[0] if found else None

    def arguments_of(self, kind: type) -> dict[str, Any]:
        """The values that the class `kind` stores, as keyword arguments for it."""
        values = self.values
        return {field: values[key] for key, field in _fields_of(kind) if key in values}


def _refuse_forgotten_unit(given: _Draft) -> None:
    """Refuse a size typed with no unit, beside a size or a frequency typed with one.

    The bare size would count wavelengths, but it is more likely that its unit was forgotten.
    """
    texts = [(key, size) for key, size in given.read.sizes if isinstance(given.typed[key], str)]
    if not texts:
        return
    bare = [key for key, size in texts if not isinstance(size, Metres) and key not in ("ka", "kh")]
    others = [key for key, size in texts if isinstance(size, Metres)]
    if isinstance(given.typed.get("frequency"), str):
        others.append("frequency")
    if bare and others:
        said = "has a size with no unit" if bare[0] == "loads" else "has no unit"
        raise InputError(
            f"{given.quoted(bare[0])} {said}, but {given.quoted(others[0])} has: "
            "give every size a unit, or give them all in wavelengths and no frequency"
        )


def _convert_to_one_unit(given: _Draft) -> None:
    """Turn `ka` and `kh` into a radius and a length; then, if any size is in metres, put them all in metres.

    A file may have some columns in metres and others in wavelengths. That needs a frequency.
    """
    values, in_metres = given.values, given.read.in_metres
    if in_metres and not given.read.all_in_metres and given.hertz is None:
        raise InputError(f"{given.name(in_metres[0])} has a unit, which needs a frequency beside sizes in wavelengths")
    if "ka" in values:
        values["radius"] = values["ka"] / (2 * PI)
    if "kh" in values:
        values["length"] = values["kh"] / (PI if "dipole" in values else 2 * PI)
    if not in_metres or given.hertz is None:
        return
    wavelength = SPEED_OF_LIGHT / given.hertz

    def converted(size: Fraction | None) -> Fraction | None:
        return size if size is None or isinstance(size, Metres) else Metres(size * wavelength)

    values.update({key: converted(values[key]) for key in SIZES if key in values})
    if "loads" in values:
        values["loads"] = [
            load._replace(width=converted(load.width), position=converted(load.position)) for load in values["loads"]
        ]


def _ratio(given: _Draft, outer: str, inner: str, zeta: Fraction) -> Fraction:
    """b/a, from the property named `outer`. `inner` names the property that gave a, for messages."""
    values, name = given.values, given.name
    if outer == "ratio":
        return within(name(outer), values[outer], *RATIO)
    if outer == "cable_impedance":
        return cable_ratio(name(outer), values[outer], values.get("permittivity", Fraction(1)), zeta)
    if values["radius"] <= 0:
        raise InputError(f"{given.quoted(inner)} is not above 0")
    b = values[outer] / 2 if outer == "outer_diameter" else values[outer]
    return within(f"with {given.quoted(outer)} and {given.quoted(inner)}, b/a", b / values["radius"], *RATIO)


def _gap(given: _Draft, outer: str | None) -> Gap:
    """The `Gap` feed. `outer` names the property that gives a cable's size, if there is one, which is refused."""
    values, name = given.values, given.name
    other = "frill" if "frill" in values else outer
    if other:
        raise InputError(f"{name('gap')} and {name(other)} each set the feed: give only one of them")
    if values.get("permittivity", 1) != 1:
        raise InputError(f"{name('permittivity')} is that of a cable's filling, and {name('gap')} has no cable")
    if "open_gap" in values and values.get("end") != "rod":
        raise InputError(f"{name('open_gap')} needs {name('end')} rod: a tube has no faces to stand apart")
    if "length" not in values:
        raise InputError(f"{name('gap')} needs a finite {name('length')}")
    return Gap(**given.arguments_of(Gap))


def _cable_or_frill(given: _Draft, outer: str | None, inner: str, zeta: Fraction) -> Coax | Frill:
    """The feed of an antenna with no gap. `outer` and `inner` name the properties that give b/a and a."""
    values, name = given.values, given.name
    for key in _OF_A_GAP:
        if key in values:
            if "frill" in values:
                instead = ", not a frill"
            elif outer:
                instead = ", not a cable"
            else:
                instead = ""
            raise InputError(f"{name(key)} needs {name('gap')} as the feed{instead}")
    if "dipole" in values and "frill" not in values:
        raise InputError(f"a dipole has no cable: give {name('gap')}, or {name('frill')} with {name('ratio')}")
    if outer is None:
        *ways, last = map(name, PARTS["ratio"])
        if "frill" in values:
            raise InputError(f"the frill's size is missing: give {', '.join(ways[:-1])} or {ways[-1]}")
        raise InputError(f"the cable's size is missing: give {', '.join(ways)} or {last}; or {name('gap')} for a gap")
    if "frill" in values and values.get("permittivity", 1) != 1:
        raise InputError(f"{name('permittivity')} is that of a cable's filling, and {name('frill')} has no cable")
    values["ratio"] = _ratio(given, outer, inner, zeta)
    kind = Frill if "frill" in values else Coax
    return kind(**given.arguments_of(kind))


def _loads(given: _Draft, gap: Gap) -> list[Load]:
    """The loads on the wire. One that has no width or no position of its own takes the gap's."""
    if "loads" not in given.values:
        return []
    # Arithmetic on `Metres` gives a plain Fraction, so the unit is put back.
    middle = type(gap.width)(gap.band("dipole" not in given.values).middle)
    loads = []
    for number, (impedance, width, position) in enumerate(given.values["loads"], 1):
        try:
            if isinstance(impedance, Circuit) and not isinstance(gap.width, Metres) and not impedance.frequency:
                if given.hertz is None:
                    raise InputError(
                        "L and C need a frequency, and sizes with units; in wavelengths, give the ohms as X"
                    )
                impedance = replace(impedance, frequency=given.hertz)
            loads.append(Load(impedance, width or gap.width, middle if position is None else position))
        except InputError as error:
            raise InputError(f"in load {number}, {error}") from None
    return loads


def _wire(given: _Draft) -> Impedance | Metal | None:
    """The wire's series impedance or its metal; None for a perfect conductor."""
    way = given.way("wire")
    values = given.values
    if way is None:
        return None
    if values.get("end") == "rod":
        raise InputError(f"{given.name(way)} needs {given.name('end')} tube: a rod is a perfect conductor")
    in_metres = isinstance(values["radius"], Metres)
    if way == "wire_impedance":
        if not in_metres and not isinstance(values[way], PerWavelength | Metal):
            raise InputError(f"{given.name(way)} in ohm/m needs sizes with units")
        return values[way]
    if given.hertz is None and not in_metres:
        raise InputError(
            "a conductivity needs a frequency, and sizes with units; in wavelengths, give the wire impedance"
        )
    return Metal(given.hertz, **given.arguments_of(Metal))


def _ground(given: _Draft) -> Ground:
    """The `Ground` below a dipole that has a height above it."""
    values, name = given.values, given.name
    losses = [key for key in ("ground_loss", "ground_conductivity") if key in values]
    if len(losses) > 1:
        raise InputError(f"{' and '.join(map(name, losses))} each set the ground's loss: give only one of them")
    if losses and "ground_permittivity" not in values:
        raise InputError(
            f"{name(losses[0])} needs {name('ground_permittivity')}: without one the ground is a perfect conductor"
        )
    if "ground_conductivity" in values and given.hertz is None and not isinstance(values["radius"], Metres):
        raise InputError(
            f"{name('ground_conductivity')} needs a frequency, and sizes with units; "
            f"in wavelengths, give {name('ground_loss')}"
        )
    values["horizontal"] = "horizontal" if "horizontal" in values else "vertical"
    return Ground(**given.arguments_of(Ground), frequency=given.hertz)


def _surroundings(given: _Draft) -> Surroundings | None:
    """The ground or the twin of an antenna on a gap; None if it has neither."""
    values, name = given.values, given.name
    for kind, place in ((Ground, "above_ground"), (Twin, "twin")):
        for key, _ in _fields_of(kind):
            if key in values and place not in values:
                raise InputError(f"{name(key)} needs {name(place)}")
    places = [key for key in ("above_ground", "twin") if key in values]
    if not places:
        return None
    if len(places) > 1:
        raise InputError(f"{' and '.join(map(name, places))} each set the surroundings: give only one of them")
    if "dipole" not in values:
        raise InputError(f"{name(places[0])} needs {name('dipole')}: a monopole stands alone, on perfect ground")
    for key in ("horizontal", "twin"):
        if key in values and values.get("end") == "rod":
            raise InputError(f"{name(key)} needs {name('end')} tube: the current is taken to be uniform around a wall")
    return Twin(**given.arguments_of(Twin)) if "twin" in values else _ground(given)


def antenna_from(
    properties: Mapping[str, Any], zeta: Fraction = FREE_SPACE_IMPEDANCE, name: Callable[[str], str] = option
) -> Antenna:
    """The antenna that these properties describe: in metres if any size is, and otherwise in wavelengths.

    Args:
        properties: By their names in `PROPERTIES`, as text or as values; None is one that is not given. Values may mix
            metres and wavelengths if there is a frequency, and text may not.
        zeta: The impedance of free space in ohms, which turns a cable's impedance into its b/a.
        name: What a message calls a property; `str` for the columns of a table.

    Raises:
        InputError: A property is unusable or missing, or two of them do not go together.

    >>> antenna_from({"diameter": "2mm", "length": "1m", "gap": "1cm", "dipole": "true"}).radius
    metres(0.001)
    """
    return Parsed(properties, name).antenna(zeta, name)


def _antenna(given: _Draft, zeta: Fraction) -> Antenna:
    """Check that the values go together, and build the antenna. The order here decides which error a user sees."""
    name, values = given.name, given.values
    inner, outer = given.way("radius"), given.way("ratio")
    if inner is None:
        raise InputError(f"the antenna's radius is missing: give {name('radius')} or {name('diameter')}")
    given.way("length")  # Refuses a length that is given in two ways.
    _refuse_forgotten_unit(given)
    _convert_to_one_unit(given)
    if inner == "diameter":
        values["radius"] = type(values[inner])(values[inner] / 2)  # Half of `Metres` is to be `Metres` too.
    if "permittivity" in values:
        within(name("permittivity"), values["permittivity"], *PERMITTIVITY)
    feed: Feed
    surroundings = None
    if "gap" in values:
        feed = _gap(given, outer)
        wire = _wire(given)
        values["loads"] = _loads(given, feed)
        values["wire_impedance"] = wire
        surroundings = _surroundings(given)
    else:
        feed = _cable_or_frill(given, outer, inner, zeta)
    values.setdefault("length", math.inf)
    kind = Dipole if "dipole" in values else Monopole
    return kind(feed=feed, surroundings=surroundings, **given.arguments_of(kind))


def antenna_at_its_frequency(
    properties: Mapping[str, Any], zeta: Fraction = FREE_SPACE_IMPEDANCE, name: Callable[[str], str] = option
) -> Antenna:
    """The antenna of `antenna_from`, always in wavelengths.

    One in metres is converted at the frequency that is among the properties. InputError is raised if there is none, or
    if the antenna is outside the supported range there.
    """
    antenna = antenna_from(properties, zeta, name)
    frequency = properties.get("frequency")
    if not antenna.in_metres:
        return antenna
    if frequency is None:
        raise InputError(NEEDS_FREQUENCY)
    return in_wavelengths(antenna, parsed("frequency", frequency, name("frequency")))
