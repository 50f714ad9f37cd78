"""`monopole pattern`: the directivity, the gain and the far field, as numbers.

It prints a row for each direction. `analysis.patterns` computes the rows.
"""

import argparse
from fractions import Fraction
from functools import partial
from itertools import product

from reference.problem import Antenna, InputError, Twin
from reference.problem.arguments import azimuth_angle, polar_angle, widest_angle
from reference.problem.surroundings import parallel_distance
from reference.problem.wavelengths import in_wavelengths

from ..analysis.patterns import pattern_rows
from ..analysis.values import Solver
from ..description.ranges import SYNTAX
from ..runtime.digits import ALL_DIGITS, plain
from ..runtime.workers import run_job
from .antenna_options import antenna_of, frequency_of
from .curves import FED, add_curve_options, degrees, places_of, print_curve, require_few_enough
from .solver_options import solver_from, warn_of_te11

EXAMPLES = {
    "A copper dipole, in steps of one degree": (
        "monopole pattern --dipole --radius 1mm --length 0.987m --gap 10mm --conductivity copper --frequency 145MHz "
        "--angle 0:180:181 -o pattern.csv"
    ),
    "The report's monopole along the ground": "monopole pattern --radius 0.0159 --ratio 2 --length 0.25 --angle 90",
    "A horizontal dipole over real ground, all round at 30 degrees above it": (
        "monopole pattern --dipole --radius 1mm --length 10.3m --gap 10cm --frequency 14MHz --above-ground 10m "
        "--horizontal --ground-permittivity 13 --ground-conductivity 0.005 --angle 60 --azimuth 0:360:37"
    ),
}


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the antenna's options, --angle, --azimuth, --digits and --json."""
    parser.epilog = (
        "It writes CSV. The directivity is a ratio, and the far field is r E_theta for one volt, in the convention "
        f"exp(+j w t). {SYNTAX}"
    )
    places = {
        "--angle": "from the axis, or over ground from the zenith; one, or a range (default: every 5 degrees)",
        "--azimuth": "from a horizontal dipole's wire, or from the line to a twin; one, or a range "
        "(default: 0 and 90, and with a twin 180 too)",
    }
    add_curve_options(parser, "DEGREES", places)


def _azimuths(args: argparse.Namespace, antenna: Antenna, solver: Solver) -> list[Fraction]:
    """The azimuths in degrees that --azimuth asks for, or the usual ones; 0 alone if the pattern is the same at all."""
    if parallel_distance(antenna.surroundings) is None:
        if args.azimuth is not None:
            raise InputError("--azimuth needs --horizontal or --twin: this antenna's pattern is the same all round")
        return [Fraction(0)]
    usual = "0:180:3" if isinstance(antenna.surroundings, Twin) else "0:90:2"
    azimuths = places_of("--azimuth", usual if args.azimuth is None else args.azimuth, degrees, solver)
    for azimuth in azimuths:
        azimuth_angle(azimuth, "--azimuth")
    return azimuths


def run(args: argparse.Namespace) -> int:
    """Compute the pattern in each direction and print the table. Returns the exit status, 0."""
    antenna = antenna_of(args)
    hertz = frequency_of(args, antenna)
    solver = solver_from(args, antenna)
    scaled = in_wavelengths(antenna, hertz)
    usual = "0:90:19" if widest_angle(antenna) == 90 else "0:180:37"  # Every 5 degrees.
    if antenna.arm is None:
        raise InputError("an infinite antenna has no pattern: give a finite --length")
    asked = places_of("--angle", usual if args.angle is None else args.angle, degrees, solver)
    angles = [polar_angle(antenna, angle, "--angle") for angle in asked]
    azimuths = _azimuths(args, antenna, solver)
    require_few_enough("--angle and --azimuth", len(angles) * len(azimuths), solver)
    directions = [(angle, azimuth) for azimuth, angle in product(azimuths, angles)]
    warn_of_te11(args, scaled, hertz)
    found = run_job(partial(pattern_rows, scaled, solver, directions))
    rows = []
    for (angle, azimuth), cells in zip(directions, found, strict=True):
        place = {"angle_deg": plain(angle, ALL_DIGITS)}
        if parallel_distance(antenna.surroundings):
            place["azimuth_deg"] = plain(azimuth, ALL_DIGITS)
        rows.append(place | cells)
    parts = "r E_theta and r E_phi" if "far_field_phi_real" in found[0] else "r E_theta"
    print_curve(args, antenna, hertz, solver, f"{parts} in volts, {FED}", rows)
    return 0
