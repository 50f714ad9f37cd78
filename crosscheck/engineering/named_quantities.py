"""From named quantities, which are a command's options or a table's cells, to a `Design`."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from reference.problem import (
    FREE_SPACE_IMPEDANCE,
    PI,
    Coax,
    Frill,
    Impedance,
    InputError,
    choice,
    exact,
    shown,
    wave_impedance,
    within,
)
from reference.problem.exact import flag, is_infinite
from reference.problem.feeds import READINGS
from reference.problem.geometry import ENDS, PERMITTIVITY, RATIO
from reference.problem.loads import SPEED_OF_LIGHT

from .cable import cable_ratio
from .design import Design, Port
from .lumped import parse_loads
from .units import (
    OHMS,
    SIEMENS_PER_METRE,
    Size,
    parse_frequency,
    parse_impedance,
    parse_position,
    parse_size,
    parse_value,
)

#: The ways to give each part of an antenna. `ka` and `kh` are 2 pi times the radius and an arm, in wavelengths.
PARTS = {
    "radius": ("radius", "diameter", "ka"),
    "ratio": ("ratio", "outer_radius", "outer_diameter", "cable_impedance"),
    "length": ("length", "kh"),
    "wire": ("conductivity", "wire_impedance"),
    **{
        name: (name,)
        for name in (
            *("permittivity", "end", "frequency", "dipole", "frill"),
            *("gap", "gap_position", "reading", "open_gap", "loads"),
        )
    },
}
QUANTITIES = tuple(quantity for ways in PARTS.values() for quantity in ways)
#: Those whose value is a `Size`, and those whose value is True or False.
SIZES = ("radius", "diameter", "outer_radius", "outer_diameter", "length", "gap", "gap_position")
FLAGS = ("dipole", "frill", "open_gap")
_GAP_ONLY = ("gap_position", "reading", "open_gap", "loads", "conductivity", "wire_impedance")
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def option(quantity: str) -> str:
    """The option that gives a quantity."""
    return "--load" if quantity == "loads" else "--" + quantity.replace("_", "-")


def parse_free_space(name: str, text: str) -> Fraction:
    """The impedance of free space in ohms, or the report's "120pi"."""
    return wave_impedance(text if "pi" in text.lower() else parse_impedance(name, text))


def _wire_impedance(name: str, text: str) -> Impedance:
    parts = text.split(",")
    if len(parts) > 2:
        raise InputError(f"{name} = {shown(text)} is not R,X in ohms per wavelength")
    r, x = (*parts, "0")[:2]
    return Impedance(
        parse_value(f"the R of {name}", r, OHMS, "not negative"),
        parse_value(f"the X of {name}", x, OHMS, "not negative"),
    )


_PARSERS: dict[str, Callable[[str, str], Any]] = {
    **dict.fromkeys(SIZES, parse_size),
    **dict.fromkeys(FLAGS, lambda name, text: _TRUTH[choice(name, text.strip().lower(), _TRUTH)]),
    "length": lambda name, text: None if is_infinite(text) else parse_size(name, text),
    "gap_position": parse_position,
    "frequency": parse_frequency,
    "cable_impedance": parse_impedance,
    "free_space_impedance": parse_free_space,
    "loads": parse_loads,
    "conductivity": lambda name, text: parse_value(name, text, SIEMENS_PER_METRE),
    "wire_impedance": _wire_impedance,
    "reading": lambda name, text: choice(name, text.strip().lower().replace("center", "centre"), READINGS),
}


def parsed(quantity: str, text: str, name: str | None = None) -> Any:
    """The value of a quantity that is given as text. Errors call it `name`, or else by its option."""
    return _PARSERS[quantity](name or option(quantity), text) if quantity in _PARSERS else text


class _Given:
    """The quantities that are there, as values."""

    def __init__(self, quantities: Mapping[str, Any], name: Callable[[str], str]) -> None:
        self.name = name
        self.texts = {quantity: x for quantity, x in quantities.items() if isinstance(x, str)}
        values = {**quantities, **{q: parsed(q, text, name(q)) for q, text in self.texts.items()}}
        for quantity in FLAGS:
            if values.get(quantity) is not None:
                values[quantity] = flag(name(quantity), values[quantity]) or None
        values["loads"] = tuple(values.get("loads") or ()) or None
        self.values = {quantity: value for quantity, value in values.items() if value is not None}

    def quoted(self, quantity: str) -> str:
        value = self.texts.get(quantity, self.values[quantity])
        return f"{self.name(quantity)} = {shown(value.value if isinstance(value, Size) else value)}"

    def one_of(self, part: str, what: str) -> str | None:
        found = [way for way in PARTS[part] if way in self.values]
        if len(found) > 1:
            raise InputError(f"{' and '.join(map(self.name, found))} each set {what}: give only one of them")
        return found[0] if found else None

    def size(self, way: str) -> Size:
        """A radius or a length, whichever way it is given."""
        if way in ("ka", "kh"):
            arms = 2 if way == "kh" and "dipole" in self.values else 1
            return Size(arms * exact(self.name(way), self.values[way]) / (2 * PI), False)
        value, physical = self.values[way]
        return Size(value / 2 if way.endswith("diameter") else value, physical)

    def refuse_forgotten_unit(self) -> None:
        """Text with no unit counts wavelengths. Beside text that has one, it is more likely a slip."""
        sizes = [(q, self.values[q]) for q in SIZES if q in self.texts and q in self.values]
        if "loads" in self.texts:
            sizes += [("loads", x) for load in self.values.get("loads", ()) for x in (load.width, load.position) if x]
        bare = [quantity for quantity, size in sizes if size.value and not size.physical]
        others = [quantity for quantity, size in sizes if size.physical] + ["frequency"] * ("frequency" in self.texts)
        if bare and others:
            said = "has a size with no unit" if bare[0] == "loads" else "has no unit"
            raise InputError(
                f"{self.quoted(bare[0])} {said}, but {self.quoted(others[0])} has: "
                "give every size a unit, or give them all in wavelengths and no frequency"
            )


def _ratio(given: _Given, outer: str, inner: str, permittivity: Fraction, zeta: Fraction) -> Fraction:
    if outer == "ratio":
        return within(given.name(outer), given.values[outer], *RATIO)
    if outer == "cable_impedance":
        return cable_ratio(given.name(outer), given.values[outer], permittivity, zeta)
    a, b = given.size(inner), given.size(outer)
    if a.value <= 0:
        raise InputError(f"{given.quoted(inner)} is not above 0")
    ratio = b.value / a.value
    if a.physical != b.physical:
        if "frequency" not in given.values:
            raise InputError(f"{given.name(inner if a.physical else outer)} has a unit, which needs a frequency")
        ratio *= Fraction(given.values["frequency"], SPEED_OF_LIGHT) ** (1 if b.physical else -1)
    return within(f"with {given.quoted(outer)} and {given.quoted(inner)}, b/a", ratio, *RATIO)


def _feed(given: _Given, inner: str, zeta: Fraction) -> Coax | Frill | Port:
    values, name = given.values, given.name
    outer = given.one_of("ratio", "the cable's size")
    permittivity = within(name("permittivity"), values.get("permittivity", 1), *PERMITTIVITY)
    if "gap" in values:
        if other := "frill" if "frill" in values else outer:
            raise InputError(f"{name('gap')} and {name(other)} each set the feed: give only one of them")
        if permittivity != 1:
            raise InputError(f"{name('permittivity')} is that of a cable's filling, and {name('gap')} has no cable")
        if "open_gap" in values and values.get("end") != "rod":
            raise InputError(f"{name('open_gap')} needs {name('end')} rod: a tube has no faces to stand apart")
        return Port(values["gap"], values.get("gap_position"), values.get("reading", "mean"), "open_gap" in values)
    for quantity in _GAP_ONLY:
        if quantity in values:
            instead = ", not a frill" if "frill" in values else ", not a cable" if outer else ""
            raise InputError(f"{name(quantity)} needs {name('gap')} as the feed{instead}")
    if "dipole" in values and "frill" not in values:
        raise InputError(f"a dipole has no cable: give {name('gap')}, or {name('frill')} with {name('ratio')}")
    if outer is None:
        *ways, last = map(name, PARTS["ratio"])
        if "frill" in values:
            raise InputError(f"the frill's size is missing: give {', '.join(ways[:-1])} or {ways[-1]}")
        raise InputError(f"the cable's size is missing: give {', '.join(ways)} or {last}; or {name('gap')} for a gap")
    if "frill" in values and permittivity != 1:
        raise InputError(f"{name('permittivity')} is that of a cable's filling, and {name('frill')} has no cable")
    ratio = _ratio(given, outer, inner, permittivity, zeta)
    return Frill(ratio) if "frill" in values else Coax(ratio, permittivity)


def design_from(quantities: Mapping[str, Any], name: Callable[[str], str] = option) -> Design:
    """The design that these quantities give. `Design.antenna` then checks the limits in wavelengths.

    Args:
        quantities: By their names in `QUANTITIES`, and `free_space_impedance`. Each is text as an option has it, or a
            value as `parsed` returns it: a `Size`, a bool, a tuple of `Lumped`, an `Impedance`, or a Fraction of hertz,
            ohms or S/m. None and False stand for one that is not given. Values may mix metres and wavelengths;
            text may not.
        name: What a message calls a quantity; `str` for the columns of a table.

    Raises:
        InputError: A quantity is unusable or missing, or two of them do not go together.
    """
    given = _Given(quantities, name)
    values = given.values
    inner, length = given.one_of("radius", "the antenna's radius"), given.one_of("length", "the length")
    if inner is None:
        raise InputError(f"the antenna's radius is missing: give {name('radius')} or {name('diameter')}")
    given.one_of("wire", "the wire's impedance")
    given.refuse_forgotten_unit()
    if values.get("frequency", 1) <= 0:
        raise InputError(f"{given.quoted('frequency')} is not above 0")
    zeta, end = values.get("free_space_impedance", FREE_SPACE_IMPEDANCE), values.get("end", "tube")
    end, feed = choice(name("end"), end, ENDS), _feed(given, inner, zeta)
    if isinstance(feed, Port) and length is None:
        raise InputError(f"{name('gap')} needs a finite {name('length')}")
    for quantity in PARTS["wire"]:
        if quantity in values and end == "rod":
            raise InputError(f"{name(quantity)} needs {name('end')} tube: a rod is a perfect conductor")
    return Design(
        radius=given.size(inner),
        length=given.size(length) if length else None,
        feed=feed,
        end=end,
        dipole="dipole" in values,
        loads=values.get("loads", ()),
        conductivity=values.get("conductivity"),
        wire_impedance=values.get("wire_impedance"),
        free_space_impedance=zeta,
        frequency=values.get("frequency"),
    )
