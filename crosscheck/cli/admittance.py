"""`monopole admittance`: one antenna, with only the digits that are right."""

import argparse
import json
from decimal import Decimal
from typing import Any

from reference.problem import Admittance, Geometry

from ..engineering.admittance_fields import free_space_text, record
from ..engineering.design import Antenna
from ..engineering.port_figures import CONVENTION, plain
from ..runtime.progress import Progress
from ..runtime.workers import run_job
from .geometry_options import add_geometry_options, antenna_from
from .solver_options import add_digits_option, add_method_option, digits_from, method_from, warn_of_te11

#: The label, key, power of ten and unit of each line.
_LINES = (
    ("conductance G", "conductance", 3, "mS"),
    ("susceptance B", "susceptance", 3, "mS"),
    ("resistance R", "resistance", 0, "ohm"),
    ("reactance X", "reactance", 0, "ohm"),
    ("cable impedance", "cable_impedance", 0, "ohm"),
    ("reflection, real", "reflection_real", 0, ""),
    ("reflection, imaginary", "reflection_imaginary", 0, ""),
    ("reflection, magnitude", "reflection_magnitude", 0, ""),
    ("return loss", "return_loss", 0, "dB"),
    ("VSWR", "vswr", 0, ""),
)
_WHY_NONE = {
    "return_loss": "unbounded: the match is perfect within the error",
    "vswr": "undefined: G is not positive",
}


def configure(parser: argparse.ArgumentParser) -> None:
    add_geometry_options(parser)
    add_method_option(parser)
    add_digits_option(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document, in siemens and ohms")


def _figure(text: str, power: int, unit: str) -> str:
    sign, digits, exponent = Decimal(text).as_tuple()
    value = Decimal((sign, digits, int(exponent) + power))  # Unlike arithmetic, this rounds nothing.
    return (f"{value: g} {unit}" if value else f" 0 {unit}".rstrip() + f", within 1e{value.adjusted()}").rstrip()


def _print(antenna: Antenna, geometry: Geometry, document: dict[str, Any]) -> None:
    source = "fast path" if document["digits"] is None else f"reference, {document['digits']} digits"
    method = "exact" if document["method"] == "exact" else "the report's approximation [35]"
    print(antenna.described(geometry))
    print(f"{method}; {source}; free space {document['free_space_impedance']} ohm")
    print(f"{CONVENTION}\n")
    for label, key, power, unit in _LINES:
        print(f"{label:<22}{' ' + _WHY_NONE[key] if document[key] is None else _figure(document[key], power, unit)}")


def run(args: argparse.Namespace) -> int:
    antenna, method, digits = antenna_from(args), method_from(args), digits_from(args)
    geometry = antenna.geometry()

    def solve() -> Admittance:
        return antenna.admittance(geometry, method, digits)

    with Progress("solving", 1):
        y = run_job(solve)
    warn_of_te11(args, geometry, antenna.frequency)
    document = {
        "frequency_hz": None if antenna.frequency is None else plain(antenna.frequency, 80),
        **record(antenna, geometry, method, y),
        "digits": digits,
        "free_space_impedance": free_space_text(antenna.free_space_impedance),
        "convention": CONVENTION,
    }
    if args.json:
        print(json.dumps(document, indent=2))
    else:
        _print(antenna, geometry, document)
    return 0
