"""`monopole sweep`: over frequency or length, to CSV or Touchstone."""

import argparse
import json
import math
import sys
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from reference.problem import Admittance, InputError, choice, whole, within

from ..engineering.admittance_fields import free_space_text
from ..engineering.network import REFERENCE_IMPEDANCE
from ..engineering.port_figures import CONVENTION
from ..engineering.sweep import Sweep
from ..engineering.sweep_files import conductance_share, csv_text, rows, touchstone_text
from ..engineering.units import frequency_text, parse_impedance
from ..runtime.output import require_writable, write_whole
from .geometry_options import Once, add_geometry_options
from .range_options import HOW, sweep_from
from .solver_options import add_digits_option, add_method_option, digits_from, method_from, warn, warn_of_te11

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
    parser.add_argument(
        "--reference-impedance", action=Once, metavar="OHMS", help="of a Touchstone file's S11 (default: the cable's)"
    )
    parser.add_argument("--workers", action=Once, metavar="N", help="processes for --digits (default: one a core)")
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


def _touchstone_line(args: argparse.Namespace, sweep: Sweep, kind: str) -> Fraction | None:
    """The reference impedance of the Touchstone file, if that is what is written."""
    name = "--reference-impedance"
    if kind != "touchstone":
        if args.reference_impedance is not None:
            raise InputError(f"{name} is for Touchstone files; the VSWR in CSV and JSON is on the cable")
        return None
    if sweep.variable != "frequency":
        raise InputError("a Touchstone file holds a sweep of --frequency, not of --length: write CSV")
    if args.reference_impedance is None:
        return sweep.antenna.cable_impedance
    return within(name, parse_impedance(name, args.reference_impedance), *REFERENCE_IMPEDANCE, "ohms")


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
    method, digits = method_from(args), digits_from(args)
    workers = None if args.workers is None else whole("--workers", args.workers, 1, 1024)
    sweep, path = sweep_from(args, digits), None if args.output is None else Path(args.output)
    ohms = _touchstone_line(args, sweep, _format(args, path))
    warn_of_te11(args, sweep.geometry(sweep.stop), sweep.highest_frequency)
    values = sweep.solve(method, digits, workers)
    if ohms:
        _warn_of_faint(args, sweep, values, ohms)
    if path or not args.json:
        text = touchstone_text(sweep, method, values, ohms) if ohms else csv_text(sweep, method, values)
        if path:
            write_whole(path, text)
        else:
            sys.stdout.write(text)
    if args.json:
        zeta = free_space_text(sweep.antenna.free_space_impedance)
        document = {"digits": digits, "free_space_impedance": zeta, "convention": CONVENTION}
        print(json.dumps({**document, "rows": rows(sweep, method, values)}, indent=2))
    return 0
