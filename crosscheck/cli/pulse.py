"""`monopole pulse`: the wave that an antenna reflects, in time."""

import argparse
import json
import math
import sys
from fractions import Fraction

import numpy as np

from reference.problem import InputError, __version__, shown, whole, within

from ..engineering.admittance_fields import free_space_text
from ..engineering.description import described
from ..engineering.port_figures import plain
from ..engineering.pulses.waves import time_text
from ..engineering.units import parse_position, parse_time
from .geometry_options import Once, add_geometry_options, design_of
from .solver_options import add_line_option, line_from, warn_of_te11

EXAMPLES = {
    "a rod on a cable": "monopole pulse --radius 1mm --outer-radius 2mm --length 10mm --end rod --gaussian 17.6ps "
    "--time -100ps:900ps:1001",
    "a dipole on a 73 ohm line": "monopole pulse --dipole --radius 1mm --length 1m --gap 20mm --gaussian 0.5ns "
    "--time -3ns:60ns:631 --reference-impedance 73",
}
_COLUMNS = ("time_s", "incident", "reflected")
_USUAL_COUNT, _MOST_TIMES = 1001, 100_000
#: In seconds, for tau and for any time.
_SHORTEST, _LONGEST = Fraction("1e-18"), 10**6
#: Within so many times tau of the peak, a double holds a time well enough for 1e-8.
_FURTHEST = 10**6
#: At this omega tau the spectrum has fallen to a hundredth.
_STRONG = 3


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "It writes CSV: the voltages of the two waves, to 1e-8 of the incident peak."
    add_geometry_options(parser)
    parser.add_argument("--gaussian", action=Once, metavar="TAU", help="the incident wave is exp(-t^2 / (2 TAU^2))")
    parser.add_argument(
        "--time",
        action=Once,
        metavar="START:STOP:COUNT",
        help=f"with units; the incident peak is at 0, and COUNT is {_USUAL_COUNT} if left out",
    )
    add_line_option(parser)
    parser.add_argument(
        "--reference-plane", action=Once, metavar="SIZE", help="take both waves this far down the cable (default: 0)"
    )
    parser.add_argument("--json", action="store_true", help="print one JSON document")


def _times(text: str | None) -> list[Fraction]:
    if text is None:
        raise InputError("--time is missing: give START:STOP:COUNT, such as --time -100ps:900ps:1001")
    name, parts = f"--time = {shown(text)}", text.split(":", 3)
    if len(parts) not in (2, 3):
        raise InputError(f"{name} is not START:STOP or START:STOP:COUNT, such as -100ps:900ps:1001")
    start, stop = (within("--time", parse_time("--time", part), -_LONGEST, _LONGEST, "seconds") for part in parts[:2])
    count = whole(f"in {name}, COUNT", parts[2], 2, _MOST_TIMES) if parts[2:] else _USUAL_COUNT
    if stop <= start:
        raise InputError(f"{name} does not rise: STOP must be above START")
    return [start + (stop - start) * n / (count - 1) for n in range(count)]


def _plane(text: str | None) -> Fraction:
    """In metres."""
    size = parse_position("--reference-plane", text or "0")
    if size.value and not size.physical:
        raise InputError(f"--reference-plane = {shown(text)} needs a unit, such as mm")
    return within("--reference-plane", size.value, 0, 10**6, "metres")


def _volts(value: float) -> str:
    return f"{round(value, 9) + 0:.9f}"


def run(args: argparse.Namespace) -> int:
    if args.frequency is not None:
        raise InputError("a pulse holds every frequency: leave out --frequency")
    if args.gaussian is None:
        raise InputError("--gaussian is missing: give the pulse's tau, such as --gaussian 17.6ps")
    design, times, plane = design_of(args), _times(args.time), _plane(args.reference_plane)
    tau = within("--gaussian", parse_time("--gaussian", args.gaussian, "positive"), _SHORTEST, _LONGEST, "seconds")
    if max(-times[0], times[-1]) > _FURTHEST * tau:
        raise InputError(f"--time = {shown(args.time)} goes beyond the limit of 1e6 times --gaussian from the peak")
    ohms = line_from(args, design)
    from ..engineering.pulses.reflection import reflected_pulse, supported_band  # SciPy is slow to load.

    pulse = reflected_pulse(design, tau, np.array(times, float), ohms, plane)
    strong = _STRONG / (math.tau * float(tau))
    hertz = Fraction(max(strong, 1.01 * supported_band(design, strong)[0]))
    warn_of_te11(args, design.antenna(hertz), hertz)
    notes = {
        "written by": f"monopole-admittance {__version__}",
        "antenna": described(design.antenna(hertz), hertz, metric=True, swept="frequency", digits=15),
        "incident": f"exp(-t^2 / (2 tau^2)) with tau = {time_text(tau)}",
        "free_space_impedance": free_space_text(design.free_space_impedance),
        "reference_impedance": plain(ohms, 15),
        "reference_plane_m": plain(plane, 15),
        "accuracy": f"1e-8 of the incident peak; two rules differ by {pulse.disagreement:.0e}, "
        f"and {pulse.precursor:.0e} comes before the incident wave",
    }
    values = zip(times, pulse.incident.tolist(), pulse.reflected.tolist(), strict=True)
    rows = [(repr(float(time)), _volts(incident), _volts(reflected)) for time, incident, reflected in values]
    if args.json:
        document = {name.replace(" ", "_"): note for name, note in notes.items()}
        print(json.dumps({**document, "rows": [dict(zip(_COLUMNS, row, strict=True)) for row in rows]}, indent=2))
    else:
        lines = [*(f"# {name}: {note}" for name, note in notes.items()), *map(",".join, [_COLUMNS, *rows])]
        sys.stdout.write("\n".join([*lines, ""]))
    return 0
