"""The options that say how an antenna is solved, and the warning that goes with a solution."""

import argparse
import sys
from fractions import Fraction

from reference.problem import Geometry, Method, choice, whole
from reference.problem.geometry import DIGITS, METHODS

from ..engineering.cable import te11_cutoff
from ..engineering.port_figures import plain
from ..engineering.units import frequency_text
from .geometry_options import Once


def add_method_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--method", action=Once, metavar="{exact,report}", help="report is the approximation [35] (default: exact)"
    )


def add_digits_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--digits",
        action=Once,
        metavar="N",
        help=f"use the reference, for {DIGITS[0]} to {DIGITS[1]} digits of G and B (default: the fast path)",
    )


def method_from(args: argparse.Namespace) -> Method:
    return "exact" if args.method is None else choice("--method", args.method, METHODS)


def digits_from(args: argparse.Namespace) -> int | None:
    """None stands for the fast path."""
    return None if args.digits is None else whole("--digits", args.digits, *DIGITS)


def warn(args: argparse.Namespace, message: str) -> None:
    print(f"monopole {args.command}: warning: {message}", file=sys.stderr)


def warn_of_te11(args: argparse.Namespace, geometry: Geometry, frequency: Fraction | None) -> None:
    """Say so if the cable could carry its TE11 mode at `frequency`, where the antenna is `geometry`."""
    cutoff = Fraction(te11_cutoff(geometry))
    if cutoff > 1:
        return
    if frequency is None:
        where = f"{plain(cutoff, 4)} times this frequency"
    else:
        where = frequency_text(Fraction(plain(cutoff * frequency, 4)))
    warn(
        args,
        f"the cable can carry its TE11 mode above {where}. The result holds for perfect rotational symmetry; "
        "a bend or an offset would excite that mode",
    )
