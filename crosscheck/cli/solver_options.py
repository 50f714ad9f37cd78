"""The options that say how an antenna is solved and read, and the warning that goes with a solution."""

import argparse
from fractions import Fraction

from reference.problem import Antenna, Coax, InputError, choice, whole, within
from reference.problem.geometry import DIGITS, METHODS

from ..engineering.cable import te11_cutoff
from ..engineering.design import USUAL_LINE, Design
from ..engineering.network import REFERENCE_IMPEDANCE
from ..engineering.port_figures import plain
from ..engineering.solver import Solver
from ..engineering.units import frequency_text, parse_impedance
from ..runtime.terminal import tell
from .geometry_options import Once


def add_method_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--method",
        action=Once,
        metavar="{exact,report}",
        help="report is the 1968 report's approximation, its eq. [35], for a cable (default: exact)",
    )


def add_digits_option(parser: argparse.ArgumentParser, of: str = "G and B") -> None:
    parser.add_argument(
        "--digits",
        action=Once,
        metavar="N",
        help=f"use the reference, for {DIGITS[0]} to {DIGITS[1]} digits of {of} (default: the fast path)",
    )


def add_workers_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--workers", action=Once, metavar="N", help="processes for --digits (default: one a core)")


def add_line_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--reference-impedance",
        action=Once,
        metavar="OHMS",
        help=f"of the reflection and the VSWR (default: the cable's, or {USUAL_LINE} with no cable)",
    )


def digits_from(args: argparse.Namespace) -> int | None:
    """None stands for the fast path."""
    text = vars(args).get("digits")
    return None if text is None else whole("--digits", text, *DIGITS)


def workers_from(args: argparse.Namespace) -> int | None:
    return None if args.workers is None else whole("--workers", args.workers, 1, 1024)


def solver_from(args: argparse.Namespace, design: Design) -> Solver:
    method = "exact" if args.method is None else choice("--method", args.method, METHODS)
    if method == "report" and not isinstance(design.feed, Coax):
        raise InputError("--method report is the approximation [35], which needs a cable as the feed")
    return Solver(design.free_space_impedance, method, digits_from(args))


def line_from(args: argparse.Namespace, design: Design) -> Fraction:
    """The impedance that reflections refer to, in ohms."""
    name, text = "--reference-impedance", args.reference_impedance
    if text == "cable" and not isinstance(design.feed, Coax):
        raise InputError(f"{name} = 'cable', but this antenna has no cable: give the ohms")
    if text in (None, "cable"):
        return design.line_impedance
    return within(name, parse_impedance(name, text), *REFERENCE_IMPEDANCE, "ohms")


def warn(args: argparse.Namespace, message: str) -> None:
    tell(f"monopole {args.command}: warning: {message}")


def warn_of_te11(args: argparse.Namespace, antenna: Antenna, frequency: Fraction | None) -> None:
    """Say so if the antenna, which is given at `frequency`, has a cable that could carry its TE11 mode there."""
    if not isinstance(antenna.feed, Coax) or (cutoff := Fraction(te11_cutoff(antenna.geometry))) > 1:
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
