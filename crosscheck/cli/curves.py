"""What `monopole current`, `pattern` and `field` share: their options, and a table that `validate` reads back.

Each gives values of one antenna at several places, which are heights on the wire, directions or points beside it.
"""

import argparse
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from reference.problem import Antenna, InputError, Number, __version__
from reference.problem.units import DEGREES, parse_value
from reference.problem.words import described

from ..analysis.values import Solver
from ..description.ranges import MOST_POINTS, is_range, parse_range
from ..description.writing import fields, free_space_text
from ..runtime.digits import ALL_DIGITS, DOUBLE_DIGITS, plain
from .antenna_options import Once, add_antenna_options
from .printed_tables import add_format_option, print_table
from .solver_options import MOST_REFERENCE_POINTS, add_digits_option

#: What the values are for, unless a plane wave drives the antenna.
FED = "for a peak of one volt at the feed"


def add_curve_options(parser: argparse.ArgumentParser, metavar: str, places: Mapping[str, str]) -> None:
    """Add the antenna's options, --digits, --json, and the options that say where the values are wanted.

    `places` has the help of each of those, such as "--z", and `metavar` is what the help calls their values.
    """
    add_antenna_options(parser)
    for place, meaning in places.items():
        parser.add_argument(place, action=Once, metavar=metavar, help=meaning)
    add_digits_option(parser, "each value")
    add_format_option(parser)


def degrees(name: str, value: Number) -> Fraction:
    """One value of the option `name`, which is an angle in degrees."""
    return parse_value(name, value, DEGREES)


def unit_of(antenna: Antenna) -> str:
    """The unit of the antenna's sizes: "metre" or "wavelength"."""
    return "metre" if antenna.in_metres else "wavelength"


def size_key(name: str, antenna: Antenna) -> str:
    """The column of a coordinate in the unit of the antenna's sizes, such as "z_m"."""
    return f"{name}_m" if antenna.in_metres else f"{name}_wavelengths"


def _most_points(solver: Solver) -> int:
    return MOST_REFERENCE_POINTS if solver.digits else MOST_POINTS


def require_few_enough(options: str, count: int, solver: Solver) -> None:
    """Refuse a grid of too many points. `options` names the two that give it."""
    if count > _most_points(solver):
        raise InputError(f"{options} give {count} points, above the limit of {_most_points(solver)}")


def places_of(name: str, text: str, parse: Callable[[str, Any], Fraction], solver: Solver) -> list[Fraction]:
    """The one value in `text`, or the points of its range.

    `name` is the option that gave it, and `parse(name, text)` reads one value. A solver that has `digits` is slow, and
    is allowed fewer points.
    """
    if not is_range(text):
        return [parse(name, text)]
    return parse_range(name, text, parse, most=_most_points(solver)).points()


def print_curve(
    args: argparse.Namespace,
    antenna: Antenna,
    hertz: Fraction | None,
    solver: Solver,
    units: str,
    rows: Sequence[Mapping[str, str | None]],
) -> None:
    """Print the rows, under notes that describe the antenna and how it was solved.

    Args:
        args: The parsed options, for --json.
        antenna: As the user gave it, in metres or in wavelengths.
        hertz: Its frequency; None if it has none.
        solver: What computed the rows.
        units: What their complex values are, such as "amperes", and what drives them.
        rows: The cells of each place, by their columns.
    """
    notes = {
        "written by": f"monopole-admittance {__version__}",
        "antenna": described(antenna, hertz, digits=DOUBLE_DIGITS),
        "solver": str(solver),
        "free_space_impedance": free_space_text(solver.zeta),
        **({} if hertz is None else {"frequency_hz": plain(hertz, ALL_DIGITS)}),
        **fields(antenna),
        "convention": f"exp(+j w t); {units}",
    }
    print_table(args, notes, rows)
