"""What `monopole current` and `pattern` share: their options, and a table that `monopole validate` reads back.

Each gives values of one antenna at several places, which are heights on the wire or angles from its axis.
`analysis.curves` computes the rows.
"""

import argparse
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from reference.problem import Antenna, __version__
from reference.problem.words import described

from ..analysis.values import Solver
from ..description.ranges import MOST_POINTS, is_range, parse_range
from ..description.writing import fields, free_space_text
from ..runtime.digits import ALL_DIGITS, DOUBLE_DIGITS, plain
from .antenna_options import Once, add_antenna_options
from .printed_tables import add_format_option, print_table
from .solver_options import MOST_REFERENCE_POINTS, add_digits_option


def add_curve_options(parser: argparse.ArgumentParser, place: str, metavar: str, meaning: str) -> None:
    """Add the antenna's options, --digits, --json, and an option that says where the values are wanted.

    `place` is that option, such as "--z", and `metavar` and `meaning` are its help.
    """
    add_antenna_options(parser)
    parser.add_argument(place, action=Once, metavar=metavar, help=meaning)
    add_digits_option(parser, "each value")
    add_format_option(parser)


def places_of(name: str, text: str, parse: Callable[[str, Any], Fraction], solver: Solver) -> list[Fraction]:
    """The one value in `text`, or the points of its range.

    `name` is the option that gave it, and `parse(name, text)` reads one value. A solver that has `digits` is slow, and
    is allowed fewer points.
    """
    if not is_range(text):
        return [parse(name, text)]
    return parse_range(name, text, parse, most=MOST_REFERENCE_POINTS if solver.digits else MOST_POINTS).points()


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
        units: What their complex values are, such as "amperes".
        rows: The cells of each place, by their columns.
    """
    notes = {
        "written by": f"monopole-admittance {__version__}",
        "antenna": described(antenna, hertz, digits=DOUBLE_DIGITS),
        "solver": str(solver),
        "free_space_impedance": free_space_text(solver.zeta),
        **({} if hertz is None else {"frequency_hz": plain(hertz, ALL_DIGITS)}),
        **fields(antenna),
        "convention": f"exp(+j w t); {units}, for a peak of one volt at the feed",
    }
    print_table(args, notes, rows)
