"""The options that describe an antenna, for every subcommand that takes one.

`add_geometry_options(parser)` adds them, and `antenna_from(args).geometry()` is the `Geometry` that they give.
An option that was not given is None.
"""

import argparse
import re
from fractions import Fraction
from typing import Any

from reference.problem import FREE_SPACE_IMPEDANCE, InputError, choice, shown, wave_impedance, within
from reference.problem.exact import is_infinite
from reference.problem.geometry import ENDS, PERMITTIVITY, RATIO

from ..engineering.cable import cable_ratio
from ..engineering.design import Antenna
from ..engineering.units import HERTZ, METRES, Size, parse_frequency, parse_impedance, parse_size

_OPTIONS = {
    "--radius": ("SIZE", "a, of the monopole and of the cable's inner conductor"),
    "--diameter": ("SIZE", "2a, in place of --radius"),
    "--ratio": ("NUMBER", "b/a, where b is the inside radius of the cable's outer conductor"),
    "--outer-radius": ("SIZE", "b, in place of --ratio"),
    "--outer-diameter": ("SIZE", "2b, in place of --ratio"),
    "--cable-impedance": ("OHMS", "the cable's impedance, in place of --ratio"),
    "--length": ("SIZE", "h, above the ground plane (default: inf)"),
    "--permittivity": ("NUMBER", "relative, of the cable's filling (default: 1)"),
    "--end": ("{tube,rod}", "an open tube or a solid rod (default: tube)"),
    "--frequency": ("FREQUENCY", f"with its unit: {', '.join(HERTZ)}"),
    "--free-space-impedance": ("OHMS", f"or 120pi, the report's value (default: {shown(FREE_SPACE_IMPEDANCE)})"),
}
_INNER = ("--radius", "--diameter")
_OUTER = ("--ratio", "--outer-radius", "--outer-diameter", "--cable-impedance")
_SIZES = tuple(option for option, (kind, _) in _OPTIONS.items() if kind == "SIZE")


class Once(argparse.Action):
    """Stores an option's value, and refuses a second one rather than dropping the first."""

    def __call__(self, parser: argparse.ArgumentParser, args: Any, value: Any, option: str | None = None) -> None:
        if getattr(args, self.dest) is not None:
            parser.error(f"{option} is given twice")
        setattr(args, self.dest, value)


def add_geometry_options(parser: argparse.ArgumentParser) -> None:
    """Add the options, as one group of the help."""
    group = parser.add_argument_group(
        "antenna", f"Every SIZE is a bare number of wavelengths, or every SIZE has a unit: {', '.join(METRES)}."
    )
    for option, (kind, meaning) in _OPTIONS.items():
        group.add_argument(option, action=Once, metavar=kind, help=meaning)
    # Otherwise argparse takes -1mm for an option, and reports a missing value rather than a negative one.
    parser._negative_number_matcher = re.compile(r"-(?:\.?[0-9]|inf|nan)", re.IGNORECASE)


def given_options(args: argparse.Namespace) -> dict[str, str]:
    """The text of each of these options that the user gave, by its name, such as "--radius"."""
    values = {option: getattr(args, option[2:].replace("-", "_"), None) for option in _OPTIONS}
    return {option: value for option, value in values.items() if value is not None}


def _one_of(given: dict[str, str], options: tuple[str, ...], what: str) -> str:
    found = [option for option in options if option in given]
    if not found:
        raise InputError(f"{what} is missing: give {', '.join(options[:-1])} or {options[-1]}")
    if len(found) > 1:
        raise InputError(f"{' and '.join(found)} each set {what}: give only one of them")
    return found[0]


def _sizes(given: dict[str, str]) -> dict[str, Size]:
    """The finite sizes, which must all be of one kind."""
    finite = [
        option for option in _SIZES if option in given and (option != "--length" or not is_infinite(given[option]))
    ]
    sizes = {option: parse_size(option, given[option]) for option in finite}
    bare = [option for option, size in sizes.items() if not size.physical]
    for other in (*sizes, "--frequency"):
        if bare and other in given and other not in bare:
            raise InputError(
                f"{bare[0]} = {shown(given[bare[0]])} has no unit, but {other} = {shown(given[other])} has: "
                "give every size a unit, or give them all in wavelengths and no frequency"
            )
    return sizes


def _free_space(text: str | None) -> Fraction:
    if text is None:
        return FREE_SPACE_IMPEDANCE
    return wave_impedance(text if "pi" in text.lower() else parse_impedance("--free-space-impedance", text))


def antenna_from(args: argparse.Namespace, **replaced: str | None) -> Antenna:
    """The antenna that the options describe. A keyword, such as `length="3cm"`, takes the place of that option.

    The limits that depend on the frequency are checked by `Antenna.geometry`.
    """
    given = given_options(argparse.Namespace(**{**vars(args), **replaced}))
    inner, outer = _one_of(given, _INNER, "the monopole's radius"), _one_of(given, _OUTER, "the cable's size")
    sizes = _sizes(given)
    permittivity = within("--permittivity", given.get("--permittivity", 1), *PERMITTIVITY)
    zeta = _free_space(given.get("--free-space-impedance"))

    def radius(option: str) -> Fraction:
        return sizes[option].value / (2 if option.endswith("diameter") else 1)

    if outer == "--ratio":
        ratio = within(outer, given[outer], *RATIO)
    elif outer == "--cable-impedance":
        ratio = cable_ratio(outer, parse_impedance(outer, given[outer]), permittivity, zeta)
    else:
        source = f"with {outer} = {shown(given[outer])} and {inner} = {shown(given[inner])}, b/a"
        ratio = within(source, radius(outer) / radius(inner), *RATIO)
    return Antenna(
        radius=radius(inner),
        ratio=ratio,
        length=sizes["--length"].value if "--length" in sizes else None,
        permittivity=permittivity,
        end=choice("--end", given.get("--end", "tube"), ENDS),
        free_space_impedance=zeta,
        physical=sizes[inner].physical,
        frequency=parse_frequency("--frequency", given["--frequency"]) if "--frequency" in given else None,
    )
