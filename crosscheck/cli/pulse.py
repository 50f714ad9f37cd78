"""`monopole pulse`: the wave that an antenna reflects, in time.

The computation is that of `crosscheck.pulse`. This module reads the options, and prints the incident and the reflected
voltage at each time, as CSV or JSON.
"""

import argparse
import math
from fractions import Fraction

from reference.problem import InputError, __version__
from reference.problem.units import SECONDS, with_unit
from reference.problem.wavelengths import in_wavelengths
from reference.problem.words import described

from ..analysis.pulses.interface import USUAL_COUNT, excitation_of
from ..description.properties import option
from ..description.writing import free_space_text
from ..runtime.digits import DOUBLE_DIGITS, plain
from .antenna_options import Once, add_antenna_options, antenna_of, zeta_of
from .printed_tables import add_format_option, print_table
from .solver_options import add_line_option, add_plane_option, warn_of_te11

EXAMPLES = {
    "a rod on a cable": "monopole pulse --radius 1mm --outer-radius 2mm --length 10mm --end rod --gaussian 17.6ps "
    "--time -100ps:900ps:1001",
    "a dipole on a 73 ohm line": "monopole pulse --dipole --radius 1mm --length 1m --gap 20mm --gaussian 0.5ns "
    "--time -3ns:60ns:631 --reference-impedance 73",
}
#: At this omega tau the spectrum has fallen to a hundredth. A cable's TE11 mode is warned of if it starts below that.
_BAND_EDGE = 3


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the antenna's options, --gaussian and --time, those of the line, and --json."""
    parser.epilog = "It writes CSV: the voltages of the two waves, to 1e-8 of the incident peak."
    add_antenna_options(parser)
    parser.add_argument("--gaussian", action=Once, metavar="TAU", help="the incident wave is exp(-t^2 / (2 TAU^2))")
    parser.add_argument(
        "--time",
        action=Once,
        metavar="START:STOP:COUNT",
        help=f"with units; the incident peak is at 0, and COUNT is {USUAL_COUNT} if left out",
    )
    add_line_option(parser)
    add_plane_option(parser, "both waves")
    add_format_option(parser)


def _option(argument: str) -> str:
    """The option for an argument of `crosscheck.pulse`."""
    return "--time" if argument == "times" else option(argument)


def _volts(value: float) -> str:
    """A voltage with nine decimals. Adding 0 turns a rounded -0.0 into 0.0."""
    return f"{round(value, 9) + 0:.9f}"


def run(args: argparse.Namespace) -> int:
    """Compute the two waves and print them. Returns the exit status, 0."""
    if args.frequency is not None:
        raise InputError("a pulse holds every frequency: leave out --frequency")
    if args.gaussian is None:
        raise InputError("--gaussian is missing: give the pulse's tau, such as --gaussian 17.6ps")
    if args.time is None:
        raise InputError("--time is missing: give START:STOP:COUNT, such as --time -100ps:900ps:1001")
    antenna = antenna_of(args)
    plane = 0 if args.reference_plane is None else args.reference_plane
    excitation = excitation_of(
        antenna, zeta_of(args), args.gaussian, args.time, args.reference_impedance, plane, _option
    )
    from ..analysis.pulses.reflection import reflected_pulse, supported_band  # SciPy is slow to load.

    pulse = reflected_pulse(excitation, _option)
    band_edge = _BAND_EDGE / (math.tau * float(excitation.tau))
    lowest, _ = supported_band(antenna, band_edge)
    hertz = Fraction(max(band_edge, 1.01 * lowest))
    warn_of_te11(args, in_wavelengths(antenna, hertz), hertz)
    notes = {
        "written by": f"monopole-admittance {__version__}",
        "antenna": described(antenna, digits=DOUBLE_DIGITS),
        "incident": f"exp(-t^2 / (2 tau^2)) with tau = {with_unit(excitation.tau, SECONDS)}",
        "free_space_impedance": free_space_text(excitation.zeta),
        "reference_impedance": plain(excitation.ohms, DOUBLE_DIGITS),
        "reference_plane_m": plain(excitation.plane, DOUBLE_DIGITS),
        "accuracy": f"1e-8 of the incident peak; two rules differ by {pulse.disagreement:.0e}, "
        f"and {pulse.precursor:.0e} comes before the incident wave",
    }
    values = zip(pulse.times.tolist(), pulse.incident.tolist(), pulse.reflected.tolist(), strict=True)
    rows = [{"time_s": repr(t), "incident": _volts(into), "reflected": _volts(back)} for t, into, back in values]
    print_table(args, notes, rows)
    return 0
