"""The options that say how an antenna is solved and read, and the warning that goes with a solution.

A subcommand adds those that it needs with the `add_..._option` functions. The `..._from` functions read them back from
the parsed arguments, and raise InputError for a value that is unusable.
"""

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

#: The most points of a range with --digits. `reference` takes seconds for each.
MOST_REFERENCE_POINTS = 10_000


def add_method_option(parser: argparse.ArgumentParser) -> None:
    """Add --method, which chooses between the exact admittance and eq. [35]. `solver_from` reads it."""
    parser.add_argument(
        "--method",
        action=Once,
        metavar="{exact,report}",
        help="report is the 1968 report's approximation, its eq. [35], for a cable (default: exact)",
    )


def add_digits_option(parser: argparse.ArgumentParser, of: str = "G and B") -> None:
    """Add --digits, which chooses `reference` over the fast path. `of` tells the help what has those digits."""
    parser.add_argument(
        "--digits",
        action=Once,
        metavar="N",
        help=f"use the reference, for {DIGITS[0]} to {DIGITS[1]} digits of {of} (default: the fast path)",
    )


def add_workers_option(parser: argparse.ArgumentParser) -> None:
    """Add --workers, the number of processes that --digits may use."""
    parser.add_argument("--workers", action=Once, metavar="N", help="processes for --digits (default: one a core)")


def add_line_option(parser: argparse.ArgumentParser) -> None:
    """Add --reference-impedance, which `line_from` reads."""
    parser.add_argument(
        "--reference-impedance",
        action=Once,
        metavar="OHMS",
        help=f"of the reflection and the VSWR (default: the cable's, or {USUAL_LINE} with no cable)",
    )


def add_plane_option(parser: argparse.ArgumentParser, what: str) -> None:
    """Add --reference-plane. `what` tells the help what is taken there, such as "both waves"."""
    meaning = f"take {what} this far down the cable, or down an air line where there is none (default: 0)"
    parser.add_argument("--reference-plane", action=Once, metavar="SIZE", help=meaning)


def digits_from(args: argparse.Namespace) -> int | None:
    """The number that --digits asks for; None without it, which stands for the fast path."""
    text = vars(args).get("digits")
    return None if text is None else whole("--digits", text, *DIGITS)


def workers_from(args: argparse.Namespace) -> int | None:
    """The number of processes that --workers asks for; None without it, which stands for one a core."""
    return None if args.workers is None else whole("--workers", args.workers, 1, MOST_WORKERS)


def solver_from(args: argparse.Namespace, antenna: Antenna) -> Solver:
    """The `Solver` for --free-space-impedance, --method and --digits. Eq. [35] is refused unless there is a cable."""
    text = vars(args).get("method")
    method = "exact" if text is None else choice("--method", text, METHODS)
    if method == "report" and not isinstance(antenna.feed, Coax):
        raise InputError("--method report is the approximation [35], which needs a cable as the feed")
    return Solver(zeta_of(args), method, digits_from(args))


def line_from(args: argparse.Namespace, antenna: Antenna) -> Fraction:
    """The reference impedance in ohms: --reference-impedance, or else the cable's impedance, or else 50."""
    return line_impedance(antenna, zeta_of(args), args.reference_impedance, "--reference-impedance")


def warn(args: argparse.Namespace, message: str) -> None:
    """Print a warning on standard error, under the subcommand's name."""
    tell(f"monopole {args.command}: warning: {message}")


def warn_of_te11(args: argparse.Namespace, antenna: Antenna, frequency: Fraction | None) -> None:
    """Warn if the antenna has a cable that is wide enough to carry its TE11 mode.

    The antenna is in wavelengths. `frequency` is the hertz at which it has those sizes, or None if that is not known.
    """
    if not isinstance(antenna.feed, Coax):
        return
    cutoff = Fraction(te11_cutoff(antenna.geometry))
    if cutoff > 1:
        return
    where = frequency_text(cutoff * frequency, 4) if frequency else f"{plain(cutoff, 4)} times this frequency"
    warn(
        args,
        f"the cable can carry its TE11 mode above {where}. The result holds for perfect rotational symmetry; "
        "a bend or an offset would excite that mode",
    )
