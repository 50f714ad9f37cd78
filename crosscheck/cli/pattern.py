"""`monopole pattern`: the directivity, the gain and the far field, as numbers.

It prints a row for each angle from the antenna's axis. `analysis.curves` computes the rows.
"""

import argparse
from fractions import Fraction
from functools import partial

from reference.problem import InputError, Number
from reference.problem.arguments import polar_angle
from reference.problem.units import DEGREES, parse_value
from reference.problem.wavelengths import in_wavelengths

from ..analysis.curves import pattern_rows
from ..description.ranges import SYNTAX
from ..runtime.digits import ALL_DIGITS, plain
from ..runtime.workers import run_job
from .antenna_options import antenna_of, frequency_of
from .curves import add_curve_options, places_of, print_curve
from .solver_options import solver_from, warn_of_te11

EXAMPLES = {
    "A copper dipole, in steps of one degree": (
        "monopole pattern --dipole --radius 1mm --length 0.987m --gap 10mm --conductivity copper --frequency 145MHz "
        "--angle 0:180:181 -o pattern.csv"
    ),
    "The report's monopole along the ground": "monopole pattern --radius 0.0159 --ratio 2 --length 0.25 --angle 90",
}


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the antenna's options, --angle, --digits and --json."""
    parser.epilog = (
        "It writes CSV. The directivity is a ratio, and the far field is r E_theta for one volt, in the convention "
        f"exp(+j w t). {SYNTAX}"
    )
    add_curve_options(parser, "--angle", "DEGREES", "from the axis; one, or a range (default: every 5 degrees)")


def _degrees(name: str, value: Number) -> Fraction:
    return parse_value(name, value, DEGREES)


def run(args: argparse.Namespace) -> int:
    """Compute the pattern at each angle and print the table. Returns the exit status, 0."""
    antenna = antenna_of(args)
    hertz = frequency_of(args, antenna)
    solver = solver_from(args, antenna)
    scaled = in_wavelengths(antenna, hertz)
    usual = "0:90:19" if antenna.grounded else "0:180:37"  # Every 5 degrees.
    if antenna.arm is None:
        raise InputError("an infinite antenna has no pattern: give a finite --length")
    asked = places_of("--angle", usual if args.angle is None else args.angle, _degrees, solver)
    angles = [polar_angle(antenna, angle, "--angle") for angle in asked]
    warn_of_te11(args, scaled, hertz)
    found = run_job(partial(pattern_rows, scaled, solver, angles))
    rows = [{"angle_deg": plain(angle, ALL_DIGITS), **row} for angle, row in zip(angles, found, strict=True)]
    print_curve(args, antenna, hertz, solver, "r E_theta in volts", rows)
    return 0
