"""A solved sweep as the text of a CSV or Touchstone file."""

import csv
import io
from collections.abc import Sequence
from fractions import Fraction

from reference.problem import Admittance, __version__, exact

from ..runtime.digits import rounded
from .admittance_fields import free_space_text, line_fields, record
from .description import ALL_DIGITS, FIELDS, described, fields
from .port_figures import CONVENTION, DOUBLE_DIGITS, plain
from .solver import Solved, Solver
from .sweep import Span, Sweep

_COLUMNS = (*FIELDS, "method", "conductance", "susceptance", "resistance", "reactance", "vswr", "efficiency")
#: Digits that carry any double through text and back.
_ROUND_TRIP = 17


def _provenance(sweep: Sweep, solver: Solver, line: Fraction) -> list[str]:
    antenna = sweep.antenna(sweep.start)
    words = described(antenna, sweep.frequency(sweep.start), metric=True, swept=sweep.variable, digits=DOUBLE_DIGITS)
    return [
        f"written by: monopole-admittance {__version__}",
        f"antenna: {words}",
        f"solver: {solver}; method {solver.method}",
        f"free_space_impedance: {free_space_text(solver.zeta)}",
        *(f"{name}: {ohms}" for name, ohms in line_fields(antenna, solver.zeta, line, solver.digits or 12).items()),
        f"convention: {CONVENTION}",
    ]


def variable_key(span: Span) -> str:
    """The name of the variable in its own unit. A dipole has no height."""
    if span.variable == "frequency":
        return "frequency_hz"
    return "length" if not span.design.physical else "length_m" if span.design.dipole else "height_m"


def rows(sweep: Sweep, solver: Solver, values: Sequence[Solved], line: Fraction) -> list[dict[str, str | None]]:
    """The record of each point. With physical sizes, the swept variable comes first in its own unit."""
    records = []
    for point, solved in zip(sweep.points, values, strict=True):
        own = {variable_key(sweep): plain(point, ALL_DIGITS)} if sweep.design.physical else {}
        records.append({**own, **record(sweep.antenna(point), solver, solved, line)})
    return records


def csv_text(sweep: Sweep, solver: Solver, values: Sequence[Solved], line: Fraction) -> str:
    """One row for each point, with only the digits that are right."""
    records = rows(sweep, solver, values, line)
    own = [variable_key(sweep)] if sweep.design.physical else []
    columns = [name for name in dict.fromkeys((*own, *_COLUMNS)) if name in records[0]]
    notes = _provenance(sweep, solver, line)
    if sweep.variable == "length" and sweep.design.frequency is not None:
        notes.append(f"frequency_hz: {plain(sweep.design.frequency, ALL_DIGITS)}")
    sizes = "radius, length and the sizes of gap and loads" if "gap" in columns else "radius and length"
    notes.append(f"units: {sizes} in wavelengths; G and B in siemens; R and X in ohms")
    text = io.StringIO()
    text.writelines(f"# {note}\n" for note in notes)
    csv.writer(text, lineterminator="\n").writerows([columns, *([row[name] for name in columns] for row in records)])
    return text.getvalue()


def conductance_share(y: Admittance, ohms: Fraction) -> float:
    """1 - abs(S11)^2 on a line of `ohms`. Rounding S11 changes G by that rounding over this."""
    g, b = (float(x) * float(ohms) for x in (y.conductance, y.susceptance))
    return abs(4 * g) / ((1 + g) ** 2 + b**2)


def touchstone_text(sweep: Sweep, solver: Solver, values: Sequence[Admittance], ohms: Fraction) -> str:
    """A version 1 one-port of S11 on a line of `ohms`, in real and imaginary parts.

    S11 is formed exactly, and has spare digits: G and B come out of it by a difference.
    """
    digits = solver.digits
    written = _ROUND_TRIP if digits is None else digits + _ROUND_TRIP
    line = Fraction(plain(ohms, written))
    worst = max(float(y.error) / abs(complex(y.conductance, y.susceptance)) for y in values)
    notes = _provenance(sweep, solver, ohms)
    named = fields(sweep.antenna(sweep.start), written + _ROUND_TRIP, metres_at=sweep.start) | {"method": solver.method}
    notes += [f"{name}: {text}" for name, text in named.items()]
    notes.append(f"accuracy: Y is within {1.05 * worst:.1e} of its magnitude; further digits only guard the conversion")
    lines = [*(f"! {note}" for note in notes), f"# Hz S RI R {plain(line, written)}"]
    for hertz, y in zip(sweep.points, values, strict=True):
        g, b = (exact("admittance", x) * line for x in (y.conductance, y.susceptance))
        incident = (1 + g) ** 2 + b**2
        real, imaginary = 2 * (1 + g) / incident - 1, -2 * b / incident
        lines.append(f"{plain(hertz, ALL_DIGITS)} {rounded(real, written)} {rounded(imaginary, written)}")
    return "\n".join([*lines, ""])
