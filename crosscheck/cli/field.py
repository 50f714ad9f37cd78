"""`monopole field`: the electric and the magnetic field beside an antenna, as numbers.

It prints a row for each point of a grid in r and z, for one volt at the feed. `analysis.near_fields` computes the rows.
"""

import argparse
from fractions import Fraction
from functools import partial
from itertools import product

from reference.problem import Antenna, Gap, Metres
from reference.problem.arguments import require_alone
from reference.problem.points import Outline
from reference.problem.units import parse_size

from ..analysis.near_fields import field_rows
from ..analysis.values import Solver
from ..description.ranges import SYNTAX, Range
from ..runtime.digits import ALL_DIGITS, plain
from ..runtime.workers import run_job
from .antenna_options import antenna_of, frequency_of
from .curves import FED, add_curve_options, places_of, print_curve, require_few_enough, size_key, unit_of
from .solver_options import solver_from, warn_of_te11

EXAMPLES = {
    "On a grid beside a dipole": (
        "monopole field --dipole --radius 1mm --length 0.987m --gap 10mm --frequency 145MHz --r 1:50cm:50 "
        "--z -0.6:0.6m:25 -o field.csv"
    ),
    "In the aperture of the report's monopole, to 20 digits": (
        "monopole field --radius 0.0159 --ratio 2 --length 0.25 --r 0.024 --z 0 --digits 20"
    ),
}
#: The numbers of distances and of heights, where --r and --z are not given.
_USUAL_DISTANCES, _USUAL_HEIGHTS = 11, 21


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the antenna's options, --r, --z, --digits and --json."""
    parser.epilog = (
        "It writes CSV: E_r, E_z and H_phi for one volt, per metre or per wavelength, in the convention exp(+j w t). "
        f"There is a row for each --r with each --z. {SYNTAX}"
    )
    places = {
        "--r": f"from the axis; one, or a range (default: {_USUAL_DISTANCES} beside the antenna)",
        "--z": f"from the ground or a dipole's middle; one, or a range (default: {_USUAL_HEIGHTS}, to beyond the tips)",
    }
    add_curve_options(parser, "SIZE", places)


def _usual_sizes(antenna: Antenna, outline: Outline, start: Fraction, stop: Fraction, count: int) -> list[Fraction]:
    """Round sizes in the antenna's own unit, from about `start` to about `stop` wavelengths."""
    kind = Metres if antenna.in_metres else Fraction
    first, last = (kind(plain(end * outline.wavelength, 3)) for end in (start, stop))
    return Range(first, last, count).points()


def _grid(
    args: argparse.Namespace, antenna: Antenna, outline: Outline, solver: Solver
) -> tuple[list[Fraction], list[Fraction]]:
    """The distances and the heights that were asked for, or the usual ones, in the unit of the antenna's sizes.

    The usual distances start at twice the radius of the wire or of its aperture. The usual heights leave out any at
    which one of the distances would be in the metal or on an edge.
    """
    scaled = outline.antenna
    arm = scaled.arm or Fraction(1)
    margin = min(arm, Fraction(1))
    if args.r is None:
        nearest = 2 * scaled.radius * (1 if isinstance(scaled.feed, Gap) else scaled.feed.ratio)
        distances = _usual_sizes(antenna, outline, nearest, nearest + max(margin, nearest), _USUAL_DISTANCES)
    else:
        distances = places_of("--r", args.r, parse_size, solver)
    if args.z is not None:
        return distances, places_of("--z", args.z, parse_size, solver)
    top = arm + margin / 2
    heights = _usual_sizes(antenna, outline, Fraction(0) if scaled.grounded else -top, top, _USUAL_HEIGHTS)
    require_few_enough("--r and --z", len(distances) * len(heights), solver)

    def in_air(r: Fraction, z: Fraction) -> bool:
        point = r / outline.wavelength, z / outline.wavelength
        return not outline.in_metal(*point) and not outline.edge_at(*point)

    # If none is left, they all go on, to be refused by name.
    return distances, [z for z in heights if all(in_air(r, z) for r in distances)] or heights


def run(args: argparse.Namespace) -> int:
    """Compute the field at each point and print the table. Returns the exit status, 0."""
    antenna = antenna_of(args)
    require_alone(antenna, "the near field")
    hertz = frequency_of(args, antenna)
    solver = solver_from(args, antenna)
    outline = Outline(antenna, hertz)
    distances, heights = _grid(args, antenna, outline, solver)
    require_few_enough("--r and --z", len(distances) * len(heights), solver)
    points = list(product([outline.distance(r, "--r") for r in distances], [outline.height(z, "--z") for z in heights]))
    clear = max((edge.r + edge.limit for edge in outline.edges), default=0)  # Beyond this r there is only air.
    for r, z in points:
        if r <= clear:
            outline.require_in_air(r, z)
    warn_of_te11(args, outline.antenna, hertz)
    found = run_job(partial(field_rows, outline.antenna, solver, points, outline.wavelength))
    r_key, z_key = size_key("r", antenna), size_key("z", antenna)
    rows = [
        {r_key: plain(r, ALL_DIGITS), z_key: plain(z, ALL_DIGITS), **row}
        for (r, z), row in zip(product(distances, heights), found, strict=True)
    ]
    print_curve(args, antenna, hertz, solver, f"volts and amperes per {unit_of(antenna)}, {FED}", rows)
    return 0
