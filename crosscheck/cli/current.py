"""`monopole current`: the current or the charge along an antenna, as numbers.

It prints a row for each height, for one volt at the feed or under a plane wave. `analysis.curves` computes the rows.
"""

import argparse
from fractions import Fraction
from functools import partial

from reference.problem import Antenna, InputError
from reference.problem.arguments import polar_angle, require_receiver
from reference.problem.points import Outline
from reference.problem.units import parse_size
from reference.problem.wavelengths import height_in_wavelengths

from ..analysis.curves import charge_rows, current_rows, received_rows
from ..analysis.values import Solver
from ..description.ranges import SYNTAX, Range
from ..runtime.digits import ALL_DIGITS, plain
from ..runtime.workers import run_job
from .antenna_options import Once, antenna_of, frequency_of
from .curves import FED, add_curve_options, degrees, places_of, print_curve, size_key, unit_of
from .solver_options import solver_from, warn_of_te11

EXAMPLES = {
    "Along a dipole, from tip to tip": (
        "monopole current --dipole --radius 1mm --length 0.987m --gap 10mm --frequency 145MHz -o current.csv"
    ),
    "At the base of the report's monopole, to 20 digits": (
        "monopole current --radius 0.0159 --ratio 2 --length 0.25 --z 0 --digits 20"
    ),
    "What a dipole receives in a load of 73 ohms": (
        "monopole current --dipole --radius 0.001 --length 0.5 --gap 0.02 --load R=73 --plane-wave 60 --z 0"
    ),
}
#: The number of heights along the whole wire, where --z is not given.
_USUAL_POINTS = 41


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the antenna's options, --z, --digits and --json, and the options that ask for another quantity."""
    parser.epilog = f"It writes CSV: amperes for one volt, in the convention exp(+j w t). {SYNTAX}"
    meaning = f"from the ground or a dipole's middle; one, or a range (default: {_USUAL_POINTS} along the whole wire)"
    add_curve_options(parser, "SIZE", {"--z": meaning})
    meaning = "short the gap, and receive a wave of one volt a metre, or a wavelength, from this angle to the axis"
    parser.add_argument("--plane-wave", action=Once, metavar="DEGREES", help=meaning)
    parser.add_argument("--charge", action="store_true", help="give the charge per length, in place of the current")


def _heights(args: argparse.Namespace, antenna: Antenna, outline: Outline, solver: Solver) -> list[Fraction]:
    """The heights that --z asks for, or else points along the whole wire, in the unit of the antenna's sizes.

    The charge is infinite at an edge, so for it those points leave the edges out.
    """
    if args.z is not None:
        return places_of("--z", args.z, parse_size, solver)
    top = antenna.arm
    if top is None:
        raise InputError("an infinite antenna has no tip to stop at: give --z")
    bottom = type(top)(0 if antenna.grounded else -top)  # `Metres`, if the top is.
    heights = Range(bottom, top, _USUAL_POINTS).points()
    if args.charge:
        return [z for z in heights if not outline.edge_at(outline.antenna.radius, z / outline.wavelength)]
    return heights


def run(args: argparse.Namespace) -> int:
    """Compute the current or the charge at each height, and print the table. Returns the exit status, 0."""
    antenna = antenna_of(args)
    hertz = frequency_of(args, antenna)
    solver = solver_from(args, antenna)
    outline = Outline(antenna, hertz)
    scaled = outline.antenna
    heights = _heights(args, antenna, outline, solver)
    places = [height_in_wavelengths(antenna, hertz, z, "--z") for z in heights]
    wave = {}
    if args.plane_wave is not None:
        if args.charge:
            raise InputError("--charge does not go with --plane-wave: it is that of one volt at the feed")
        require_receiver(antenna, "--plane-wave")
        angle = polar_angle(antenna, degrees("--plane-wave", args.plane_wave), "--plane-wave")
        wave["plane_wave_deg"] = plain(angle, ALL_DIGITS)
        job = partial(received_rows, scaled, solver, places, angle, outline.wavelength)
        units = f"amperes, with the gap shorted, for a plane wave whose E_theta is one volt a {unit_of(antenna)}"
    elif args.charge:
        for z in places:
            outline.require_smooth(z)
        job = partial(charge_rows, scaled, solver, places, antenna.in_metres)
        unit = "coulombs per metre" if antenna.in_metres else "omega times the charge, in amperes per wavelength"
        units = f"{unit}, {FED}"
    else:
        job = partial(current_rows, scaled, solver, places)
        units = f"amperes, {FED}"
    warn_of_te11(args, scaled, hertz)
    key = size_key("z", antenna)
    rows = [{key: plain(z, ALL_DIGITS), **wave, **row} for z, row in zip(heights, run_job(job), strict=True)]
    print_curve(args, antenna, hertz, solver, units, rows)
    return 0
