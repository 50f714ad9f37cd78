"""`monopole sweep`: the admittance over a range of frequency or length, as CSV, Touchstone or JSON.

Every option is checked before anything is solved. `analysis.sweeps` then solves the range, and `analysis.sweep_files`
makes the text.
"""

import argparse
import json
import math
import sys
from pathlib import Path

from reference.problem import InputError, choice
from reference.problem.units import frequency_text

from ..analysis.cable import parse_plane
from ..analysis.port_figures import CONVENTION
from ..analysis.sweep_files import SolvedSpan, conductance_share, csv_text, plane_fields, rows, touchstone_text
from ..analysis.sweeps import at_plane, solve_span, span_of
from ..description.properties import option
from ..description.ranges import MOST_POINTS
from ..description.writing import free_space_text
from ..runtime.output import require_writable, write_whole
from .antenna_options import Once, add_antenna_options
from .range_options import RANGE_HELP, antenna_over_range
from .solver_options import (
    MOST_REFERENCE_POINTS,
    add_digits_option,
    add_line_option,
    add_method_option,
    add_plane_option,
    add_workers_option,
    line_from,
    solver_from,
    warn,
    warn_of_te11,
    workers_from,
)

EXAMPLES = {
    "S11 of a dipole, as a Touchstone file": (
        "monopole sweep --dipole --radius 0.5mm --length 15cm --gap 2mm --frequency 0.5:1.5GHz:101 -o dipole.s1p"
    ),
    "A monopole on a cable against its length, in wavelengths": (
        "monopole sweep --radius 0.0159 --ratio 2 --length 0.2:0.3:11"
    ),
}
_FORMATS = {".csv": "csv", ".s1p": "touchstone"}
#: With 1 - abs(S11)^2 below this, a reader that works in doubles gets fewer than six digits of G.
_LEAST_ABSORBED = 1e-9


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the antenna's options, those of the solver and the line, and those that say what is written where."""
    parser.epilog = RANGE_HELP
    add_antenna_options(parser)
    add_method_option(parser)
    add_digits_option(parser)
    parser.add_argument("--output", action=Once, metavar="FILE", help="a .csv or .s1p file (default: standard output)")
    parser.add_argument(
        "--format", action=Once, metavar="{csv,touchstone}", help="where the file's name does not say (default: csv)"
    )
    add_line_option(parser)
    add_plane_option(parser, "the values")
    add_workers_option(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document")


def _format(args: argparse.Namespace, path: Path | None) -> str:
    """The format to write, "csv" or "touchstone", from --format or the ending of `path`, which must be writable."""
    asked = None if args.format is None else choice("--format", args.format, _FORMATS.values())
    if path is None:
        if asked and args.json:
            raise InputError("--format and --json each set what is printed: drop one, or add --output")
        return asked or "csv"
    require_writable(path)
    named = _FORMATS.get(path.suffix.lower())
    if asked and named and asked != named:
        raise InputError(f"--format {asked} contradicts the ending of --output {path}")
    kind = asked or named
    if not kind:
        raise InputError(f"--output {path} ends in neither .csv nor .s1p: give --format csv or --format touchstone")
    return kind


def _warn_of_lost_conductance(args: argparse.Namespace, result: SolvedSpan) -> None:
    """Warn if S11 is anywhere so near the unit circle that a reader of the Touchstone file will lose digits of G."""
    shares = (conductance_share(y, result.line) for y, _ in result.values)
    share, hertz = min(zip(shares, result.span.points, strict=True))
    if share < _LEAST_ABSORBED:
        left = max(0, math.floor(15 + math.log10(share)))
        warn(
            args,
            f"at {frequency_text(hertz)} the reflection is so nearly total that S11 in double precision holds "
            f"about {left} digits of G; CSV holds them all",
        )


def run(args: argparse.Namespace) -> int:
    """Solve the sweep, and write it to --output or print it. Returns the exit status, 0."""
    workers = workers_from(args)
    path = None if args.output is None else Path(args.output)
    antenna = antenna_over_range(args, f"there is nothing to sweep. {RANGE_HELP}")
    solver = solver_from(args, antenna)
    line = line_from(args, antenna)
    most = MOST_REFERENCE_POINTS if solver.digits else MOST_POINTS
    span = span_of(antenna, args.frequency, args.length, option, most=most)
    plane = parse_plane("--reference-plane", 0 if args.reference_plane is None else args.reference_plane, antenna)
    touchstone = _format(args, path) == "touchstone"
    if touchstone and span.variable != "frequency":
        raise InputError("a Touchstone file holds a sweep of --frequency, not of --length: write CSV")
    warn_of_te11(args, span.at(span.range.stop), span.hertz(span.range.stop))
    values = solve_span(span, solver, workers, efficiency=args.json or not touchstone)
    if plane:
        values = at_plane(span, values, plane, solver.zeta, line)
    result = SolvedSpan(span, solver, values, line, plane)
    if touchstone:
        _warn_of_lost_conductance(args, result)
    if path or not args.json:
        text = touchstone_text(result) if touchstone else csv_text(result)
        if path:
            write_whole(path, text)
        else:
            sys.stdout.write(text)
    if args.json:
        document = {"digits": solver.digits, "free_space_impedance": free_space_text(solver.zeta)}
        rest = {**plane_fields(result), "convention": CONVENTION, "rows": rows(result)}
        print(json.dumps({**document, **rest}, indent=2))
    return 0
