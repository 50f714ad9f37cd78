"""The options that describe an antenna, for every subcommand that takes one.

`add_geometry_options(parser)` adds them, and `design_of(args).antenna()` is the antenna that they give. Each is stored
under the name of its quantity in `engineering.named_quantities`, and is None if it was not given.
"""

import argparse
from typing import Any

from reference.problem import FREE_SPACE_IMPEDANCE, InputError, shown

from ..engineering.design import Design
from ..engineering.named_quantities import FLAGS, design_from, option
from ..engineering.units import HERTZ, METRES

#: By group of the help: the kind of each quantity's value, and its meaning.
_GROUPS = {
    "antenna": {
        "radius": ("SIZE", "a, of the wire, and of a cable's inner conductor"),
        "diameter": ("SIZE", "2a, in place of --radius"),
        "length": ("SIZE", "h above the ground, or a dipole's from tip to tip (default: inf)"),
        "dipole": ("", "a dipole in free space, not a monopole on the ground"),
        "end": ("{tube,rod}", "an open tube or a solid rod (default: tube)"),
        "frequency": ("FREQUENCY", f"with its unit: {', '.join(HERTZ)}"),
        "free_space_impedance": ("OHMS", f"or 120pi, the report's value (default: {shown(FREE_SPACE_IMPEDANCE)})"),
    },
    "feed by a cable or a frill": {
        "ratio": ("NUMBER", "b/a, where b is the inside radius of the outer conductor"),
        "outer_radius": ("SIZE", "b, in place of --ratio"),
        "outer_diameter": ("SIZE", "2b, in place of --ratio"),
        "cable_impedance": ("OHMS", "the cable's impedance, in place of --ratio"),
        "permittivity": ("NUMBER", "relative, of the cable's filling (default: 1)"),
        "frill": ("", "a magnetic frill of that b/a: the TEM field alone"),
    },
    "feed by a gap": {
        "gap": ("SIZE", "the width of the band that the voltage is across"),
        "gap_position": ("SIZE", "its middle, from the ground or a dipole's middle (default: on the ground, or 0)"),
        "reading": ("{mean,centre}", "the current that is read: its mean over the band, or at its centre as in NEC"),
        "open_gap": ("", "the rod is really cut, with air between flat faces"),
        "loads": (
            "PARTS",
            "such as R=50,L=1.2uH,C=3pF,at=0.1m,width=5mm, in series unless the word parallel is among them; "
            "X= is a fixed reactance; at and width default to the gap's; may be repeated",
        ),
        "conductivity": ("S/m", "of the wire, such as 5.8e7 for copper"),
        "wire_impedance": ("R,X", "ohms per wavelength, in place of --conductivity"),
    },
}
_OTHER_NAMES = {"length": ["--height"]}


class Once(argparse.Action):
    """Stores an option's value, and refuses a second one rather than dropping the first."""

    def __call__(self, parser: argparse.ArgumentParser, args: Any, value: Any, option: str | None = None) -> None:
        if getattr(args, self.dest) is not None:
            parser.error(f"{option} is given twice")
        setattr(args, self.dest, value)


class _Joined(argparse.Action):
    """Stores the values of a repeated option as one text, with semicolons between them."""

    def __call__(self, parser: argparse.ArgumentParser, args: Any, value: Any, option: str | None = None) -> None:
        if not value.strip("; "):
            parser.error(f"{option} is empty")
        setattr(args, self.dest, ";".join(filter(None, (getattr(args, self.dest), value))))


def add_geometry_options(parser: argparse.ArgumentParser) -> None:
    """Add the options, as three groups of the help."""
    sizes = f"Every SIZE is a bare number of wavelengths, or every SIZE has a unit: {', '.join(METRES)}."
    for title, quantities in _GROUPS.items():
        group = parser.add_argument_group(title, sizes if title == "antenna" else None)
        for quantity, (kind, meaning) in quantities.items():
            names = option(quantity), *_OTHER_NAMES.get(quantity, ())
            if quantity in FLAGS:
                group.add_argument(*names, action="store_const", const="true", help=meaning)
            else:
                action = _Joined if quantity == "loads" else Once
                group.add_argument(*names, action=action, dest=quantity, metavar=kind, help=meaning)


def given_quantities(args: argparse.Namespace) -> dict[str, str]:
    """The text of each of these options that the user gave, by its quantity, such as "loads". A flag's is "true"."""
    values = {quantity: vars(args).get(quantity) for group in _GROUPS.values() for quantity in group}
    return {quantity: value for quantity, value in values.items() if value is not None}


def given_options(args: argparse.Namespace) -> dict[str, str]:
    """The same, by the option's name, such as "--load"."""
    return {option(quantity): value for quantity, value in given_quantities(args).items()}


def design_of(args: argparse.Namespace, **replaced: str) -> Design:
    """The design that the options describe. A keyword, such as `length="3cm"`, takes the place of that option."""
    given = given_quantities(args) | replaced
    for variable in ("frequency", "length"):
        if ":" in given.get(variable, ""):
            raise InputError(f"--{variable} = {shown(given[variable])} is a range, and this takes one value")
    return design_from(given)
