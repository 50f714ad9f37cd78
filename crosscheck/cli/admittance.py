"""`monopole admittance`: one antenna, with only the digits that are right.

It builds one record of `analysis.records`, and prints it as JSON or as a line for each figure. With --delta-gap the
record has G alone.
"""

import argparse
import json
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

from reference.problem import Gap, InputError, Metres, Twin
from reference.problem.wavelengths import in_wavelengths
from reference.problem.words import described

from ..analysis.delta_gap import WIDENED, limiting_conductance
from ..analysis.mutual import mutual_fields
from ..analysis.port_figures import CONVENTION
from ..analysis.records import input_digits, result_fields, solved
from ..analysis.values import Solver
from ..description.building import NEEDS_FREQUENCY, antenna_from
from ..description.properties import CABLE, OPTION_PROPERTIES, option, parsed
from ..description.thin_gap import STAND_IN_NAMES, with_thin_gap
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
    "The mutual impedance of two dipoles": (
        "monopole admittance --dipole --radius 0.001 --length 0.5 --gap 0.02 --twin 0.5"
    ),
    "The G of a source with no width": "monopole admittance --dipole --radius 0.001 --length 0.5 --delta-gap",
}


class _PrintedFigure(NamedTuple):
    """How one figure of the record is printed."""

    label: str
    #: Its name in the record.
    key: str
    unit: str = ""
    #: The power of ten that takes the record's value to that unit.
    power: int = 0


_LINES = (
    _PrintedFigure("conductance G", "conductance", "mS", power=3),
    _PrintedFigure("susceptance B", "susceptance", "mS", power=3),
    _PrintedFigure("resistance R", "resistance", "ohm"),
    _PrintedFigure("reactance X", "reactance", "ohm"),
    _PrintedFigure("cable impedance", "cable_impedance", "ohm"),
    _PrintedFigure("reference impedance", "reference_impedance", "ohm"),
    _PrintedFigure("reflection, real", "reflection_real"),
    _PrintedFigure("reflection, imaginary", "reflection_imaginary"),
    _PrintedFigure("reflection, magnitude", "reflection_magnitude"),
    _PrintedFigure("return loss", "return_loss", "dB"),
    _PrintedFigure("VSWR", "vswr"),
    _PrintedFigure("efficiency", "efficiency", "%", power=2),
    _PrintedFigure("mutual G21", "mutual_conductance", "mS", power=3),
    _PrintedFigure("mutual B21", "mutual_susceptance", "mS", power=3),
    _PrintedFigure("mutual R21", "mutual_resistance", "ohm"),
    _PrintedFigure("mutual X21", "mutual_reactance", "ohm"),
)
#: What is printed for a figure that the record has as None.
_WHY_NONE = {
    "return_loss": "unbounded: the match is perfect within the error",
    "vswr": "undefined: G is not positive",
}


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the antenna's options, those of the solver and the line, --delta-gap and --json."""
    add_antenna_options(parser)
    add_method_option(parser)
    add_digits_option(parser)
    add_line_option(parser)
    meaning = "the source has no width: give G alone, as the limit of a vanishing gap, where B grows without bound"
    parser.add_argument("--delta-gap", action="store_true", help=meaning)
    parser.add_argument("--json", action="store_true", help="print one JSON document, in siemens and ohms")


def _figure(text: str, power: int, unit: str) -> str:
    """A number of the record times 10**power, with its unit. One with no right digit is "0, within 1e-13"."""
    value = shifted(Decimal(text), power)
    if value:
        return f"{value: g} {unit}".rstrip()
    return f" 0 {unit}".rstrip() + f", within 1e{value.adjusted()}"


def show_heading(antenna: str, solver: Solver) -> None:
    """Print two lines: `antenna`, which is the antenna in words, and how it was solved."""
    method = "exact" if solver.method == "exact" else "the report's approximation [35]"
    show(Styled(antenna, HEADING), f"{method}; {solver}; free space {free_space_text(solver.zeta)} ohm")


def _print(words: str, solver: Solver, document: dict[str, Any]) -> None:
    """Print the record for people, under `words`, which describe the antenna."""
    show_heading(words, solver)
    show(CONVENTION, "")
    for label, key, unit, power in _LINES:
        if key in document:  # A number is never wrapped: it is there to be copied.
            figure = " " + _WHY_NONE[key] if document[key] is None else _figure(document[key], power, unit)
            print(f"{label:<22}{figure}")


def _solve_with_feed(args: argparse.Namespace) -> tuple[str, Solver, dict[str, Any]]:
    """Solve the antenna of the options. Returns the antenna in words, the solver, and the record."""
    antenna = antenna_of(args)
    hertz = frequency_of(args, antenna)
    solver = solver_from(args, antenna)
    line = line_from(args, antenna)
    scaled = in_wavelengths(antenna, hertz)
    with Progress("solving"):
        value = run_job(partial(solved, scaled, solver))
        mutual = run_job(partial(mutual_fields, scaled, solver)) if isinstance(scaled.surroundings, Twin) else {}
    warn_of_te11(args, scaled, hertz)
    sizes = fields(scaled, input_digits(solver.digits))
    return described(scaled, hertz), solver, sizes | result_fields(antenna, solver, [value], line)[0] | mutual


def _solve_delta_gap(args: argparse.Namespace) -> tuple[str, Solver, dict[str, Any]]:
    """`_solve_with_feed` for --delta-gap. The record has G alone, and nothing of the feed that stood in."""
    given = given_properties(args)
    of_cables = [entry.name for entry in OPTION_PROPERTIES if entry.group == CABLE]
    for name in (*of_cables, "gap", "open_gap", "method", "reference_impedance"):
        if vars(args)[name] is not None:
            raise InputError(f"{option(name)} does not go with --delta-gap, a source of no width that has only a G")
    if args.frequency is None and any(isinstance(parsed(name, text), Metres) for name, text in given.items()):
        raise InputError(NEEDS_FREQUENCY)
    thin, wider = (antenna_from(with_thin_gap(given, widened), zeta_of(args)) for widened in (1, WIDENED))
    hertz = frequency_of(args, thin)
    solver = solver_from(args, thin)
    scaled = in_wavelengths(thin, hertz)
    with Progress("solving"):
        conductance = run_job(partial(limiting_conductance, scaled, in_wavelengths(wider, hertz), solver))
    right = len(Decimal(conductance).as_tuple().digits)
    if solver.digits and right < solver.digits:
        warn(args, f"the narrowest feed in the supported range gives only {right} digits of this limit")
    sizes = fields(scaled, input_digits(solver.digits))
    record = {name: text for name, text in sizes.items() if name not in STAND_IN_NAMES}
    words = f"{described(scaled, hertz, without='feed')}; source of no width"
    if isinstance(scaled.feed, Gap) and scaled.feed.position:
        words += f" at {float(scaled.feed.position):.6g}"
    return words, solver, record | {"delta_gap": True, "conductance": conductance}


def run(args: argparse.Namespace) -> int:
    """Solve the antenna and print its figures. Returns the exit status, 0."""
    words, solver, record = _solve_delta_gap(args) if args.delta_gap else _solve_with_feed(args)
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
