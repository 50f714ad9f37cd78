"""`monopole resonances`: where X = 0 in a range of frequency or of length, and R there."""

import argparse
import json
from decimal import Decimal
from fractions import Fraction

from reference.problem import InputError, shown

from ..engineering.admittance_fields import free_space_text
from ..engineering.description import ALL_DIGITS, METRIC, described
from ..engineering.port_figures import plain, scientific, shifted
from ..engineering.resonances import Resonance, resonances
from ..engineering.solver import Solver
from ..engineering.sweep import Span
from ..engineering.sweep_files import variable_key
from ..engineering.units import HERTZ, unit_for
from ..runtime.terminal import Column, show, table
from .admittance import show_heading
from .geometry_options import add_geometry_options
from .range_options import span_from
from .solver_options import (
    add_digits_option,
    add_method_option,
    add_workers_option,
    solver_from,
    warn_of_te11,
    workers_from,
)

EXAMPLES = {
    "The resonant length of a dipole, in wavelengths": (
        "monopole resonances --dipole --radius 0.001 --gap 0.01 --length 0.4:0.5"
    ),
    "The resonances of a 30 mm rod on a 50 ohm cable, to 20 digits": (
        "monopole resonances --diameter 1.28mm --length 30mm --end rod --cable-impedance 50 --frequency 1GHz:5GHz "
        "--digits 20"
    ),
}
_HOW = "Give --frequency or --length as START:STOP, such as 1GHz:3GHz."


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = f"{_HOW} X rises through a series resonance, and falls through a parallel one."
    add_geometry_options(parser)
    add_method_option(parser)
    add_digits_option(parser, "each place and its R")
    add_workers_option(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document, in hertz, metres and ohms")


def _antenna_words(span: Span) -> str:
    return described(span.antenna(span.start), span.frequency(span.start), metric=True, swept=span.variable)


def _print(span: Span, solver: Solver, found: list[Resonance]) -> None:
    units = HERTZ if span.variable == "frequency" else METRIC if span.design.physical else {"wavelengths": Fraction(1)}
    unit = unit_for(span.stop, units)
    power = -Decimal(plain(units[unit], 1)).adjusted()
    show_heading(_antenna_words(span), solver)
    if not found:
        start, stop = (shown(end / units[unit]) for end in (span.start, span.stop))
        show("", f"X is nowhere zero for a {span.variable} from {start} to {stop} {unit}.")
        return
    columns = [Column("kind"), Column(f"{span.variable} ({unit})"), Column("R (ohm)")]
    rows = [(x.kind, f"{shifted(x.place, power):g}", f"{x.resistance:g}") for x in found]
    if max(len("  ".join(row)) for row in rows) < 78:
        show("", table(columns, rows))
        return
    for kind, place, ohms in rows:  # Too many digits for one line.
        print(f"\n{kind}\n  {span.variable:<9} {place} {unit}\n  {'R':<9} {ohms} ohm")


def run(args: argparse.Namespace) -> int:
    span, rest = span_from(args, f"there is no range to search. {_HOW}")
    if rest:
        raise InputError(f"--{span.variable} takes START:STOP here, and no COUNT: the search chooses its own points")
    solver, workers = solver_from(args, span.design), workers_from(args)
    found = resonances(span.antenna, span.start, span.stop, solver, workers)
    warn_of_te11(args, span.antenna(span.stop), span.frequency(span.stop))
    if not args.json:
        _print(span, solver, found)
        return 0
    key = variable_key(span)
    document = {
        "antenna": _antenna_words(span),
        "variable": key,
        "start": plain(span.start, ALL_DIGITS),
        "stop": plain(span.stop, ALL_DIGITS),
        "method": solver.method,
        "digits": solver.digits,
        "free_space_impedance": free_space_text(solver.zeta),
        "resonances": [
            {"kind": x.kind, key: scientific(x.place), "resistance": scientific(x.resistance)} for x in found
        ],
    }
    print(json.dumps(document, indent=2))
    return 0
