"""`monopole admittance`: one antenna, with only the digits that are right."""

import argparse
import json
from decimal import Decimal
from functools import partial
from typing import Any

from ..engineering.admittance_fields import free_space_text, record
from ..engineering.description import ALL_DIGITS, described
from ..engineering.design import Design
from ..engineering.port_figures import CONVENTION, plain, shifted
from ..engineering.solver import Solver
from ..runtime.progress import Progress
from ..runtime.terminal import HEADING, Styled, show
from ..runtime.workers import run_job
from .geometry_options import add_geometry_options, design_of
from .solver_options import add_digits_option, add_line_option, add_method_option, line_from, solver_from, warn_of_te11

EXAMPLES = {
    "A half-wave dipole in wavelengths": "monopole admittance --dipole --radius 0.001 --length 0.5 --gap 0.02",
    "A rod on a 50 ohm PTFE cable": (
        "monopole admittance --diameter 1.28mm --length 30mm --end rod --cable-impedance 50 --permittivity 2.1 "
        "--frequency 2.4GHz"
    ),
    "A copper whip with a loading coil": (
        "monopole admittance --radius 2mm --length 2.5m --gap 5cm --load R=3,L=28uH,at=1.2m --conductivity 5.8e7 "
        "--frequency 7.1MHz"
    ),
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
    add_geometry_options(parser)
    add_method_option(parser)
    add_digits_option(parser)
    add_line_option(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document, in siemens and ohms")


def _figure(text: str, power: int, unit: str) -> str:
    value = shifted(Decimal(text), power)
    return (f"{value: g} {unit}" if value else f" 0 {unit}".rstrip() + f", within 1e{value.adjusted()}").rstrip()


def show_heading(antenna: str, solver: Solver) -> None:
    """What was solved, and how."""
    method = "exact" if solver.method == "exact" else "the report's approximation [35]"
    show(Styled(antenna, HEADING), f"{method}; {solver}; free space {free_space_text(solver.zeta)} ohm")


def _print(design: Design, solver: Solver, document: dict[str, Any]) -> None:
    show_heading(described(design.antenna(), design.frequency), solver)
    show(CONVENTION, "")
    for label, key, power, unit in _LINES:
        if key in document:  # A number is never wrapped: it is there to be copied.
            figure = " " + _WHY_NONE[key] if document[key] is None else _figure(document[key], power, unit)
            print(f"{label:<22}{figure}")


def run(args: argparse.Namespace) -> int:
    design = design_of(args)
    solver, line, antenna = solver_from(args, design), line_from(args, design), design.antenna()
    with Progress("solving"):
        solved = run_job(partial(solver.solved, antenna))
    warn_of_te11(args, antenna, design.frequency)
    document = {
        "frequency_hz": None if design.frequency is None else plain(design.frequency, ALL_DIGITS),
        **record(antenna, solver, solved, line),
        "digits": solver.digits,
        "free_space_impedance": free_space_text(solver.zeta),
        "convention": CONVENTION,
    }
    if args.json:
        print(json.dumps(document, indent=2))
    else:
        _print(design, solver, document)
    return 0
