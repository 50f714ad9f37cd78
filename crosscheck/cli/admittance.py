"""`monopole admittance`: one antenna, with only the digits that are right."""

import argparse
import json
from decimal import Decimal
from functools import partial
from typing import Any

from reference.problem import Gap, InputError, Metres
from reference.problem.wavelengths import in_wavelengths
from reference.problem.words import described

from ..analysis.delta_gap import WIDENED, limiting_conductance
from ..analysis.port_figures import CONVENTION
from ..analysis.records import input_digits, result_fields, solved
from ..analysis.values import Solver
from ..description.building import NEEDS_FREQUENCY, antenna_from
from ..description.properties import CABLE, OFFERED, option, parsed
from ..description.thin_gap import NOMINAL, with_thin_gap
from ..description.writing import fields, free_space_text
from ..runtime.digits import ALL_DIGITS, plain, shifted
from ..runtime.progress import Progress
from ..runtime.terminal import HEADING, Styled, show
from ..runtime.workers import run_job
from .antenna_options import add_antenna_options, antenna_of, frequency_of, given_properties, zeta_of
from .solver_options import (
    add_digits_option,
    add_line_option,
    add_method_option,
    line_from,
    solver_from,
    warn,
    warn_of_te11,
)

EXAMPLES = {
    "A half-wave dipole in wavelengths": "monopole admittance --dipole --radius 0.001 --length 0.5 --gap 0.02",
    "A rod on a 50 ohm PTFE cable": (
        "monopole admittance --diameter 1.28mm --length 30mm --end rod --cable-impedance 50 --permittivity 2.1 "
        "--frequency 2.4GHz"
    ),
    "A copper whip with a loading coil": (
        "monopole admittance --radius 2mm --length 2.5m --gap 5cm --load R=3,L=28uH,at=1.2m --conductivity copper "
        "--frequency 7.1MHz"
    ),
    "The G of a source with no width": "monopole admittance --dipole --radius 0.001 --length 0.5 --delta-gap",
}
#: The label, key, power of ten and unit of each line.
_LINES = (
    ("conductance G", "conductance", 3, "mS"),
    ("susceptance B", "susceptance", 3, "mS"),
    ("resistance R", "resistance", 0, "ohm"),
    ("reactance X", "reactance", 0, "ohm"),
    ("cable impedance", "cable_impedance", 0, "ohm"),
    ("reference impedance", "reference_impedance", 0, "ohm"),
    ("reflection, real", "reflection_real", 0, ""),
    ("reflection, imaginary", "reflection_imaginary", 0, ""),
    ("reflection, magnitude", "reflection_magnitude", 0, ""),
    ("return loss", "return_loss", 0, "dB"),
    ("VSWR", "vswr", 0, ""),
    ("efficiency", "efficiency", 2, "%"),
)
_WHY_NONE = {
    "return_loss": "unbounded: the match is perfect within the error",
    "vswr": "undefined: G is not positive",
}


def configure(parser: argparse.ArgumentParser) -> None:
    add_antenna_options(parser)
    add_method_option(parser)
    add_digits_option(parser)
    add_line_option(parser)
    meaning = "the source has no width: give G alone, as the limit of a vanishing gap, where B grows without bound"
    parser.add_argument("--delta-gap", action="store_true", help=meaning)
    parser.add_argument("--json", action="store_true", help="print one JSON document, in siemens and ohms")


def _figure(text: str, power: int, unit: str) -> str:
    value = shifted(Decimal(text), power)
    return (f"{value: g} {unit}" if value else f" 0 {unit}".rstrip() + f", within 1e{value.adjusted()}").rstrip()


def show_heading(antenna: str, solver: Solver) -> None:
    """What was solved, and how."""
    method = "exact" if solver.method == "exact" else "the report's approximation [35]"
    show(Styled(antenna, HEADING), f"{method}; {solver}; free space {free_space_text(solver.zeta)} ohm")


def _print(words: str, solver: Solver, document: dict[str, Any]) -> None:
    show_heading(words, solver)
    show(CONVENTION, "")
    for label, key, power, unit in _LINES:
        if key in document:  # A number is never wrapped: it is there to be copied.
            figure = " " + _WHY_NONE[key] if document[key] is None else _figure(document[key], power, unit)
            print(f"{label:<22}{figure}")


def _with_width(args: argparse.Namespace) -> tuple[str, Solver, dict[str, Any]]:
    """The antenna in words, how it was solved, and its record."""
    antenna = antenna_of(args)
    hertz, solver, line = frequency_of(args, antenna), solver_from(args, antenna), line_from(args, antenna)
    scaled = in_wavelengths(antenna, hertz)
    with Progress("solving"):
        value = run_job(partial(solved, scaled, solver))
    warn_of_te11(args, scaled, hertz)
    sizes = fields(scaled, input_digits(solver.digits))
    return described(scaled, hertz), solver, sizes | result_fields(antenna, solver, [value], line)[0]


def _without_width(args: argparse.Namespace) -> tuple[str, Solver, dict[str, Any]]:
    """The same for --delta-gap. The record has G alone, and nothing of the feed that stood in."""
    given, of_cables = given_properties(args), [entry.name for entry in OFFERED if entry.group == CABLE]
    for name in (*of_cables, "gap", "open_gap", "method", "reference_impedance"):
        if vars(args)[name] is not None:
            raise InputError(f"{option(name)} does not go with --delta-gap, a source of no width that has only a G")
    if args.frequency is None and any(isinstance(parsed(name, text), Metres) for name, text in given.items()):
        raise InputError(NEEDS_FREQUENCY)
    thin, wider = (antenna_from(with_thin_gap(given, widened), zeta_of(args)) for widened in (1, WIDENED))
    hertz, solver = frequency_of(args, thin), solver_from(args, thin)
    scaled = in_wavelengths(thin, hertz)
    with Progress("solving"):
        conductance = run_job(partial(limiting_conductance, scaled, in_wavelengths(wider, hertz), solver))
    right = len(Decimal(conductance).as_tuple().digits)
    if solver.digits and right < solver.digits:
        warn(args, f"the narrowest feed in the supported range gives only {right} digits of this limit")
    sizes = fields(scaled, input_digits(solver.digits))
    record = {name: text for name, text in sizes.items() if name not in NOMINAL}
    words = f"{described(scaled, hertz, without='feed')}; source of no width"
    if isinstance(scaled.feed, Gap) and scaled.feed.position:
        words += f" at {float(scaled.feed.position):.6g}"
    return words, solver, record | {"delta_gap": True, "conductance": conductance}


def run(args: argparse.Namespace) -> int:
    words, solver, record = _without_width(args) if args.delta_gap else _with_width(args)
    document = {
        "frequency_hz": None if args.frequency is None else plain(parsed("frequency", args.frequency), ALL_DIGITS),
        **record,
        "digits": solver.digits,
        "free_space_impedance": free_space_text(solver.zeta),
        "convention": CONVENTION,
    }
    if args.json:
        print(json.dumps(document, indent=2))
    else:
        _print(words, solver, document)
    return 0
