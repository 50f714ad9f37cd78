"""The options that say how an antenna is solved and read, and the warning that goes with a solution."""

import argparse
from fractions import Fraction

from reference.problem import Antenna, Coax, InputError, choice, whole
from reference.problem.geometry import DIGITS, METHODS
from reference.problem.lines import USUAL_LINE, line_impedance
from reference.problem.units import frequency_text

from ..analysis.cable import te11_cutoff
from ..analysis.values import Solver
from ..runtime.digits import plain
from ..runtime.terminal import tell
from ..runtime.workers import MOST_WORKERS
from .antenna_options import Once, zeta_of

#: The most points of a range with --digits. The reference takes seconds for each.
MOST_REFERENCE_POINTS = 10_000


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


def add_plane_option(parser: argparse.ArgumentParser, what: str) -> None:
    meaning = f"take {what} this far down the cable, or down an air line where there is none (default: 0)"
    parser.add_argument("--reference-plane", action=Once, metavar="SIZE", help=meaning)


def digits_from(args: argparse.Namespace) -> int | None:
    """None stands for the fast path."""
    text = vars(args).get("digits")
    return None if text is None else whole("--digits", text, *DIGITS)


def workers_from(args: argparse.Namespace) -> int | None:
    return None if args.workers is None else whole("--workers", args.workers, 1, MOST_WORKERS)


def solver_from(args: argparse.Namespace, antenna: Antenna) -> Solver:
    text = vars(args).get("method")
    method = "exact" if text is None else choice("--method", text, METHODS)
    if method == "report" and not isinstance(antenna.feed, Coax):
        raise InputError("--method report is the approximation [35], which needs a cable as the feed")
    return Solver(zeta_of(args), method, digits_from(args))


def line_from(args: argparse.Namespace, antenna: Antenna) -> Fraction:
    """The impedance that reflections refer to, in ohms."""
    return line_impedance(antenna, zeta_of(args), args.reference_impedance, "--reference-impedance")


def warn(args: argparse.Namespace, message: str) -> None:
    tell(f"monopole {args.command}: warning: {message}")


def warn_of_te11(args: argparse.Namespace, antenna: Antenna, frequency: Fraction | None) -> None:
    """Say so if the antenna, which is given at `frequency`, has a cable that could carry its TE11 mode there."""
    if not isinstance(antenna.feed, Coax) or (cutoff := Fraction(te11_cutoff(antenna.geometry))) > 1:
        return
    where = frequency_text(cutoff * frequency, 4) if frequency else f"{plain(cutoff, 4)} times this frequency"
    warn(
        args,
        f"the cable can carry its TE11 mode above {where}. The result holds for perfect rotational symmetry; "
        "a bend or an offset would excite that mode",
    )
