"""`monopole current`: the current along an antenna, as numbers.

It prints a row for each height, in amperes for one volt at the feed. `analysis.curves` computes the rows.
"""

import argparse
from fractions import Fraction
from functools import partial

from reference.problem import Antenna, InputError
from reference.problem.units import parse_size
from reference.problem.wavelengths import height_in_wavelengths, in_wavelengths

from ..analysis.curves import current_rows
from ..analysis.values import Solver
from ..description.ranges import SYNTAX, Range
from ..runtime.digits import ALL_DIGITS, plain
from ..runtime.workers import run_job
from .antenna_options import antenna_of, frequency_of
from .curves import add_curve_options, places_of, print_curve
from .solver_options import solver_from, warn_of_te11

EXAMPLES = {
    "Along a dipole, from tip to tip": (
        "monopole current --dipole --radius 1mm --length 0.987m --gap 10mm --frequency 145MHz -o current.csv"
    ),
    "At the base of the report's monopole, to 20 digits": (
        "monopole current --radius 0.0159 --ratio 2 --length 0.25 --z 0 --digits 20"
    ),
}
#: The number of heights along the whole wire, where --z is not given.
_USUAL_POINTS = 41


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the antenna's options, --z, --digits and --json."""
    parser.epilog = f"It writes CSV: amperes for one volt, in the convention exp(+j w t). {SYNTAX}"
    meaning = f"from the ground or a dipole's middle; one, or a range (default: {_USUAL_POINTS} along the whole wire)"
    add_curve_options(parser, "--z", "SIZE", meaning)


def _heights(args: argparse.Namespace, antenna: Antenna, solver: Solver) -> list[Fraction]:
    """The heights that --z asks for, or else points along the whole wire, in the unit of the antenna's sizes."""
    if args.z is not None:
        return places_of("--z", args.z, parse_size, solver)
    top = antenna.arm
    if top is None:
        raise InputError("an infinite antenna has no tip to stop at: give --z")
    bottom = type(top)(0 if antenna.grounded else -top)  # `Metres`, if the top is.
    return Range(bottom, top, _USUAL_POINTS).points()


def run(args: argparse.Namespace) -> int:
    """Compute the current at each height and print the table. Returns the exit status, 0."""
    antenna = antenna_of(args)
    hertz = frequency_of(args, antenna)
    solver = solver_from(args, antenna)
    scaled = in_wavelengths(antenna, hertz)
    heights = _heights(args, antenna, solver)
    places = [height_in_wavelengths(antenna, hertz, z, "--z") for z in heights]
    warn_of_te11(args, scaled, hertz)
    found = run_job(partial(current_rows, scaled, solver, places))
    key = "z_m" if antenna.in_metres else "z_wavelengths"
    rows = [{key: plain(z, ALL_DIGITS), **row} for z, row in zip(heights, found, strict=True)]
    print_curve(args, antenna, hertz, solver, "amperes", rows)
    return 0
