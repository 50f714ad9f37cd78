"""A solved sweep as the rows of a JSON document, or as the text of a CSV or Touchstone file.

This is the output of `monopole sweep`. Each file starts with comments that say what was solved and how, so that
`monopole validate` can read it back. Signs are for exp(+j w t).
"""

import csv
import io
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from reference.problem import Admittance, __version__, exact
from reference.problem.words import described

from ..description.writing import FIELDS, fields, free_space_text
from ..runtime.digits import ALL_DIGITS, DOUBLE_DIGITS, plain, rounded
from .port_figures import CONVENTION
from .records import Solved, line_fields, result_fields, wavelength_fields
from .sweeps import Span
from .values import Solver

#: The columns of a CSV file, in order. Those that the records lack are left out; `_S11_COLUMNS` always follow.
_COLUMNS = (*FIELDS, "method", "conductance", "susceptance", "resistance", "reactance", "vswr", "efficiency")
_S11_COLUMNS = ("s11_real", "s11_imaginary", "s11_db", "reference_impedance")
#: Digits that carry any double through text and back.
_ROUND_TRIP = 17


class SolvedSpan(NamedTuple):
    """A sweep with its results, and where they were taken."""

    span: Span
    solver: Solver
    values: Sequence[Solved]
    #: The reference impedance of S11, in ohms.
    line: Fraction
    #: How far down the cable the reference plane is, in the unit of the antenna's sizes.
    plane: Fraction = Fraction(0)


def variable_key(span: Span) -> str:
    """The column or JSON key of the swept variable, with its unit.

    It is "frequency_hz", or "length" in wavelengths. In metres it is "height_m", or for a dipole "length_m".
    """
    if span.variable == "frequency":
        return "frequency_hz"
    if not span.antenna.in_metres:
        return "length"
    return "height_m" if span.antenna.grounded else "length_m"


def span_words(span: Span, digits: int = 6) -> str:
    """The antenna in one sentence, less what varies, with at most `digits` digits in each number."""
    by_length = span.variable == "length"
    return described(span.antenna, span.sweep.frequency, without="length" if by_length else None, digits=digits)


def plane_fields(result: SolvedSpan) -> dict[str, str]:
    """The field that tells `monopole validate`, or any reader, where the reference plane is; none at the feed."""
    unit = "m" if result.span.antenna.in_metres else "wavelengths"
    return {f"reference_plane_{unit}": plain(result.plane, ALL_DIGITS)} if result.plane else {}


def _provenance(result: SolvedSpan) -> list[str]:
    """The comments that both kinds of file start with, without their comment marks."""
    span, solver = result.span, result.solver
    ohms = line_fields(span.antenna, solver.zeta, result.line, solver.digits or 12)
    return [
        f"written by: monopole-admittance {__version__}",
        f"antenna: {span_words(span, DOUBLE_DIGITS)}",
        f"solver: {solver}; method {solver.method}",
        f"free_space_impedance: {free_space_text(solver.zeta)}",
        *(f"{name}: {text}" for name, text in (ohms | plane_fields(result)).items()),
        f"convention: {CONVENTION}",
    ]


def rows(result: SolvedSpan) -> list[dict[str, Any]]:
    """The record of each point. With sizes in metres, the swept variable comes first in its own unit."""
    span, antenna = result.span, result.span.antenna
    by_length = span.variable == "length"
    places = [(span.hertz(point), point if by_length else antenna.length) for point in span.points]
    sizes = wavelength_fields(antenna, places, result.solver.digits)
    figures = result_fields(antenna, result.solver, result.values, result.line)
    key = variable_key(span)
    records = []
    for point, of_antenna, of_result in zip(span.points, sizes, figures, strict=True):
        own = {key: plain(point, ALL_DIGITS)} if antenna.in_metres else {}
        records.append(own | of_antenna | of_result)
    return records


def _s11_cells(record: dict[str, Any]) -> list[str | None]:
    """The cells of `_S11_COLUMNS` for one record."""
    loss = record["return_loss"]
    # S11 in decibels is minus the return loss. The sign is changed in the text, and a zero gets none.
    if loss is None:
        decibels = None
    elif loss.startswith(("-", "0")):
        decibels = loss.removeprefix("-")
    else:
        decibels = f"-{loss}"
    ohms = record.get("reference_impedance") or record["cable_impedance"]
    return [record["reflection_real"], record["reflection_imaginary"], decibels, ohms]


def csv_text(result: SolvedSpan) -> str:
    """The whole CSV file: comments, a header, and one row for each point, with only the digits that are right."""
    span = result.span
    records = rows(result)
    own = [variable_key(span)] if span.antenna.in_metres else []
    columns = [name for name in dict.fromkeys((*own, *_COLUMNS)) if name in records[0]]
    notes = _provenance(result)
    if span.sweep.frequency is not None:
        notes.append(f"frequency_hz: {plain(span.sweep.frequency, ALL_DIGITS)}")
    sizes = "radius, length and the sizes of gap and loads" if "gap" in columns else "radius and length"
    if span.antenna.surroundings:
        sizes = "radius, length and the sizes of gap, loads and surroundings"
    notes.append(f"units: {sizes} in wavelengths; G and B in siemens; R and X in ohms")
    text = io.StringIO()
    text.writelines(f"# {note}\n" for note in notes)
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*columns, *_S11_COLUMNS])
    writer.writerows([record[name] for name in columns] + _s11_cells(record) for record in records)
    return text.getvalue()


def conductance_share(y: Admittance, ohms: Fraction) -> float:
    """1 - abs(S11)^2 on a line of `ohms`, in magnitude: the share of the incident power that the antenna takes.

    A G that is recovered from a rounded S11 has a relative error of about that rounding divided by this share.
    """
    g, b = (float(x) * float(ohms) for x in (y.conductance, y.susceptance))
    return abs(4 * g) / ((1 + g) ** 2 + b**2)


def touchstone_text(result: SolvedSpan) -> str:
    """The whole Touchstone file of a sweep of frequency: a version 1 one-port of S11, in real and imaginary parts.

    S11 is formed exactly, and has spare digits, because a reader gets G and B out of it by a difference.
    """
    span = result.span
    digits = result.solver.digits
    admittances = [y for y, _ in result.values]
    written = _ROUND_TRIP if digits is None else digits + _ROUND_TRIP
    line = Fraction(plain(result.line, written))
    worst = max(float(y.error) / abs(complex(y.conductance, y.susceptance)) for y in admittances)
    notes = _provenance(result)
    named = fields(span.antenna, written + _ROUND_TRIP) | {"method": result.solver.method}
    notes += [f"{name}: {text}" for name, text in named.items()]
    notes.append(f"accuracy: Y is within {1.05 * worst:.1e} of its magnitude; further digits only guard the conversion")
    lines = [*(f"! {note}" for note in notes), f"# Hz S RI R {plain(line, written)}"]
    for hertz, y in zip(span.points, admittances, strict=True):
        g, b = (exact("admittance", x) * line for x in (y.conductance, y.susceptance))
        incident = (1 + g) ** 2 + b**2
        real, imaginary = 2 * (1 + g) / incident - 1, -2 * b / incident
        lines.append(f"{plain(hertz, ALL_DIGITS)} {rounded(real, written)} {rounded(imaginary, written)}")
    return "\n".join([*lines, ""])
