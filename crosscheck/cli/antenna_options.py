"""The options that describe an antenna, for every subcommand that takes one.

`add_antenna_options(parser)` adds one for each of `description.properties`, and `antenna_of(args)` is the antenna that
they give. Each is stored under the name of its property, and is None if it was not given.
"""

import argparse
from fractions import Fraction
from typing import Any

from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, InputError, shown
from reference.problem.units import METRES

from ..description.building import NEEDS_FREQUENCY, antenna_from, parse_free_space
from ..description.properties import BODY, GROUPS, OPTION_PROPERTIES, option, parsed
from ..description.ranges import is_range

_FREE_SPACE = "free_space_impedance"


class Once(argparse.Action):
    """Stores an option's value, and refuses a second one rather than dropping the first."""

    def __call__(self, parser: argparse.ArgumentParser, args: Any, value: Any, option: str | None = None) -> None:
        """Store the value. The option's default must be None, which is how a first use is recognised."""
        if getattr(args, self.dest) is not None:
            parser.error(f"{option} is given twice")
        setattr(args, self.dest, value)


class _Joined(argparse.Action):
    """Stores the values of a repeated option as one text, with semicolons between them."""

    def __call__(self, parser: argparse.ArgumentParser, args: Any, value: Any, option: str | None = None) -> None:
        if not value.strip("; "):
            parser.error(f"{option} is empty")
        setattr(args, self.dest, ";".join(filter(None, (getattr(args, self.dest), value))))


def add_antenna_options(parser: argparse.ArgumentParser) -> None:
    """Add an option for each property of an antenna, in four groups of the help, and --free-space-impedance."""
    sizes = f"Every SIZE is a bare number of wavelengths, or every SIZE has a unit: {', '.join(METRES)}."
    groups = {title: parser.add_argument_group(title, sizes if title == BODY else None) for title in GROUPS}
    for entry in OPTION_PROPERTIES:
        group = groups[entry.group]
        names = (option(entry.name), *entry.options)
        if entry.codec.kind == "flag":
            group.add_argument(*names, action="store_const", const="true", help=entry.meaning)
        else:
            action = _Joined if entry.name == "loads" else Once
            group.add_argument(*names, action=action, dest=entry.name, metavar=entry.codec.metavar, help=entry.meaning)
    meaning = f"or 120pi, the report's value (default: {shown(FREE_SPACE_IMPEDANCE)})"
    groups[BODY].add_argument(option(_FREE_SPACE), action=Once, metavar="OHMS", help=meaning)


def given_properties(args: argparse.Namespace) -> dict[str, str]:
    """The text of each property that the user gave, by its name. A flag's is "true"."""
    return {entry.name: vars(args)[entry.name] for entry in OPTION_PROPERTIES if vars(args)[entry.name] is not None}


def given_options(args: argparse.Namespace) -> dict[str, str]:
    """`given_properties`, and the text of --free-space-impedance if it was given, which is no property."""
    text = vars(args)[_FREE_SPACE]
    given = given_properties(args)
    if text is not None:
        given[_FREE_SPACE] = text
    return given


def zeta_of(args: argparse.Namespace) -> Fraction:
    """The impedance of free space, in ohms."""
    text = vars(args)[_FREE_SPACE]
    return FREE_SPACE_IMPEDANCE if text is None else parse_free_space(option(_FREE_SPACE), text)


def antenna_of(args: argparse.Namespace, **replaced: str) -> Antenna:
    """The antenna that the options describe, in metres if its sizes have units, and otherwise in wavelengths.

    A keyword, such as `length="3cm"`, takes the place of that option. InputError is raised if the options give no
    antenna, or if --frequency or --length is a range.
    """
    given = given_properties(args) | replaced
    for variable in ("frequency", "length"):
        if is_range(given.get(variable)):
            raise InputError(f"--{variable} = {shown(given[variable])} is a range, and this takes one value")
    return antenna_from(given, zeta_of(args))


def frequency_of(args: argparse.Namespace, antenna: Antenna) -> Fraction | None:
    """The one --frequency in hertz; None if it was not given, which for an antenna in metres is an InputError."""
    if args.frequency is None and antenna.in_metres:
        raise InputError(NEEDS_FREQUENCY)
    return None if args.frequency is None else parsed("frequency", args.frequency)
