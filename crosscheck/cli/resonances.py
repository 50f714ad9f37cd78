"""`monopole resonances`: where X = 0 in a range of frequency or of length, and R there.

The search is that of `crosscheck.resonances`. This module reads the options, and prints a table or JSON.
"""

import argparse
import json
from decimal import Decimal
from fractions import Fraction

from reference.problem import shown
from reference.problem.units import SHOWN_HERTZ, SHOWN_METRES, unit_for

from ..analysis.reactance_zeros import ReactanceZero
from ..analysis.resonances import searched_span, zeros_in
from ..analysis.sweep_files import span_words, variable_key
from ..analysis.sweeps import Span
from ..analysis.values import Solver
from ..description.properties import option
from ..description.writing import free_space_text
from ..runtime.digits import ALL_DIGITS, plain, scientific, shifted
from ..runtime.terminal import TerminalColumn, show, table
from .admittance import show_heading
from .antenna_options import add_antenna_options
from .range_options import antenna_over_range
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
_RANGE_HELP = "Give --frequency or --length as START:STOP, such as 1:3GHz."


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the antenna's options, of which --frequency or --length is the range; those of the solver; and --json."""
    parser.epilog = f"{_RANGE_HELP} X rises through a series resonance, and falls through a parallel one."
    add_antenna_options(parser)
    add_method_option(parser)
    add_digits_option(parser, "each place and its R")
    add_workers_option(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document, in hertz, metres and ohms")


def _print(span: Span, solver: Solver, found: list[ReactanceZero]) -> None:
    """Print the resonances for people, in a unit that suits the range."""
    sizes = SHOWN_METRES if span.antenna.in_metres else {"wavelengths": Fraction(1)}
    units = SHOWN_HERTZ if span.variable == "frequency" else sizes
    unit = unit_for(span.range.stop, units)
    power = -Decimal(plain(units[unit], 1)).adjusted()  # The power of ten that converts to it: -6 for MHz.
    show_heading(span_words(span), solver)
    if not found:
        start, stop = (shown(end / units[unit]) for end in (span.range.start, span.range.stop))
        show("", f"X is nowhere zero for a {span.variable} from {start} to {stop} {unit}.")
        return
    columns = [TerminalColumn("kind"), TerminalColumn(f"{span.variable} ({unit})"), TerminalColumn("R (ohm)")]
    rows = [(x.kind, f"{shifted(x.place, power):g}", f"{x.resistance:g}") for x in found]
    if max(len("  ".join(row)) for row in rows) < 78:
        show("", table(columns, rows))
        return
    for kind, place, ohms in rows:  # Too many digits for one line.
        print(f"\n{kind}\n  {span.variable:<9} {place} {unit}\n  {'R':<9} {ohms} ohm")


def run(args: argparse.Namespace) -> int:
    """Search the range and print what was found. Returns the exit status, which is 0 even if there is no resonance."""
    antenna = antenna_over_range(args, f"there is no range to search. {_RANGE_HELP}")
    span = searched_span(antenna, args.frequency, args.length, option)
    solver = solver_from(args, antenna)
    found = zeros_in(span, solver, workers_from(args))
    warn_of_te11(args, span.at(span.range.stop), span.hertz(span.range.stop))
    if not args.json:
        _print(span, solver, found)
        return 0
    key = variable_key(span)
    document = {
        "antenna": span_words(span),
        "variable": key,
        "start": plain(span.range.start, ALL_DIGITS),
        "stop": plain(span.range.stop, ALL_DIGITS),
        "method": solver.method,
        "digits": solver.digits,
        "free_space_impedance": free_space_text(solver.zeta),
        "resonances": [
            {"kind": x.kind, key: scientific(x.place), "resistance": scientific(x.resistance)} for x in found
        ],
    }
    print(json.dumps(document, indent=2))
    return 0
