"""`monopole sweep`: over frequency or length, to CSV or Touchstone."""

import argparse
import json
import math
import sys
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from reference.problem import Admittance, InputError, choice

from ..engineering.admittance_fields import free_space_text
from ..engineering.port_figures import CONVENTION
from ..engineering.sweep import Sweep
from ..engineering.sweep_files import conductance_share, csv_text, rows, touchstone_text
from ..engineering.units import frequency_text
from ..runtime.output import require_writable, write_whole
from .geometry_options import Once, add_geometry_options
from .range_options import HOW, sweep_from
from .solver_options import (
    add_digits_option,
    add_line_option,
    add_method_option,
    add_workers_option,
    digits_from,
    line_from,
    solver_from,
    warn,
    warn_of_te11,
    workers_from,
)

EXAMPLES = {
    "S11 of a dipole, as a Touchstone file": (
        "monopole sweep --dipole --radius 0.5mm --length 15cm --gap 2mm --frequency 0.5GHz:1.5GHz:101 -o dipole.s1p"
    ),
    "A monopole on a cable against its length, in wavelengths": (
        "monopole sweep --radius 0.0159 --ratio 2 --length 0.2:0.3:11"
    ),
}
_FORMATS = {".csv": "csv", ".s1p": "touchstone"}
#: With 1 - abs(S11)^2 below this, a reader that works in doubles gets fewer than six digits of G.
_FAINT = 1e-9


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = HOW
    add_geometry_options(parser)
    add_method_option(parser)
    add_digits_option(parser)
    parser.add_argument("--output", action=Once, metavar="FILE", help="a .csv or .s1p file (default: standard output)")
    parser.add_argument(
        "--format", action=Once, metavar="{csv,touchstone}", help="where the file's name does not say (default: csv)"
    )
    add_line_option(parser)
    add_workers_option(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document")


def _format(args: argparse.Namespace, path: Path | None) -> str:
    asked = None if args.format is None else choice("--format", args.format, _FORMATS.values())
    if path is None:
        if asked and args.json:
            raise InputError("--format and --json each set what is printed: drop one, or add --output")
        return asked or "csv"
    require_writable(path)
    named = _FORMATS.get(path.suffix.lower())
    if asked and named and asked != named:
        raise InputError(f"--format {asked} contradicts the ending of --output {path}")
    if not (kind := asked or named):
        raise InputError(f"--output {path} ends in neither .csv nor .s1p: give --format csv or --format touchstone")
    return kind


def _warn_of_faint(args: argparse.Namespace, sweep: Sweep, values: Sequence[Admittance], ohms: Fraction) -> None:
    share, hertz = min((conductance_share(y, ohms), hertz) for y, hertz in zip(values, sweep.points, strict=True))
    if share < _FAINT:
        left = max(0, math.floor(15 + math.log10(share)))
        warn(
            args,
            f"at {frequency_text(hertz)} the reflection is so nearly total that S11 in double precision holds "
            f"about {left} digits of G; CSV holds them all",
        )


def run(args: argparse.Namespace) -> int:
    workers, path = workers_from(args), None if args.output is None else Path(args.output)
    sweep = sweep_from(args, digits_from(args))
    solver, line = solver_from(args, sweep.design), line_from(args, sweep.design)
    touchstone = _format(args, path) == "touchstone"
    if touchstone and sweep.variable != "frequency":
        raise InputError("a Touchstone file holds a sweep of --frequency, not of --length: write CSV")
    warn_of_te11(args, sweep.antenna(sweep.stop), sweep.frequency(sweep.stop))
    values = sweep.solve(solver, workers, efficiency=args.json or not touchstone)
    admittances = [solved.admittance for solved in values]
    if touchstone:
        _warn_of_faint(args, sweep, admittances, line)
    if path or not args.json:
        text = (
            touchstone_text(sweep, solver, admittances, line) if touchstone else csv_text(sweep, solver, values, line)
        )
        if path:
            write_whole(path, text)
        else:
            sys.stdout.write(text)
    if args.json:
        document = {"digits": solver.digits, "free_space_impedance": free_space_text(solver.zeta)}
        rest = {"convention": CONVENTION, "rows": rows(sweep, solver, values, line)}
        print(json.dumps({**document, **rest}, indent=2))
    return 0
