"""A solved sweep as the text of a CSV or Touchstone file."""

from collections.abc import Sequence
from fractions import Fraction
from importlib import metadata

from reference.problem import Admittance, exact

from ..runtime.digits import rounded
from .admittance_fields import free_space_text, record
from .port_figures import CONVENTION, plain
from .sweep import Sweep

_COLUMNS = (
    *("radius", "ratio", "length", "permittivity", "end", "method"),
    *("conductance", "susceptance", "resistance", "reactance", "vswr"),
)
#: Digits that carry any double through text and back.
_ROUND_TRIP = 17
#: More digits than anyone types.
_ALL = 80


def _provenance(sweep: Sweep, method: str, digits: int | None) -> list[str]:
    antenna = sweep.antenna
    unit = "m" if antenna.physical else "wavelengths"
    sizes = [f"a = {plain(antenna.radius, _ALL)} {unit}"]
    if sweep.variable == "frequency" and antenna.length is not None:
        sizes.append(f"h = {plain(antenna.length, _ALL)} {unit}")
    return [
        f"written by: monopole-admittance {metadata.version('monopole-admittance')}",
        f"antenna: {antenna.kind}, {', '.join(sizes)}; {antenna.feed}",
        f"solver: {'fast path' if digits is None else f'reference, {digits} digits'}; method {method}",
        f"free_space_impedance: {free_space_text(antenna.free_space_impedance)}",
        f"cable_impedance: {plain(antenna.cable_impedance, digits or 12)}",
        f"convention: {CONVENTION}",
    ]


def rows(sweep: Sweep, method: str, values: Sequence[Admittance]) -> list[dict[str, str | None]]:
    """The record of each point. With physical sizes, the swept variable comes first in its own unit."""
    records = []
    for point, y in zip(sweep.points, values, strict=True):
        own = {"frequency_hz" if sweep.variable == "frequency" else "height_m": plain(point, _ALL)}
        records.append(
            {**(own if sweep.antenna.physical else {}), **record(sweep.antenna, sweep.geometry(point), method, y)}
        )
    return records


def csv_text(sweep: Sweep, method: str, values: Sequence[Admittance]) -> str:
    """One row for each point, with only the digits that are right."""
    records = rows(sweep, method, values)
    columns = [*(name for name in ("frequency_hz", "height_m") if name in records[0]), *_COLUMNS]
    notes = _provenance(sweep, method, values[0].digits)
    if sweep.variable == "length" and sweep.antenna.frequency is not None:
        notes.append(f"frequency_hz: {plain(sweep.antenna.frequency, _ALL)}")
    notes.append("units: radius and length in wavelengths; G and B in siemens; R and X in ohms")
    lines = [",".join(row[name] or "" for name in columns) for row in records]
    return "\n".join([*(f"# {note}" for note in notes), ",".join(columns), *lines, ""])


def conductance_share(y: Admittance, ohms: Fraction) -> float:
    """1 - abs(S11)^2 on a line of `ohms`. Rounding S11 changes G by that rounding over this."""
    g, b = (float(x) * float(ohms) for x in (y.conductance, y.susceptance))
    return abs(4 * g) / ((1 + g) ** 2 + b**2)


def touchstone_text(sweep: Sweep, method: str, values: Sequence[Admittance], ohms: Fraction) -> str:
    """A version 1 one-port of S11 on a line of `ohms`, in real and imaginary parts.

    S11 is formed exactly, and has spare digits: G and B come out of it by a difference.
    """
    digits = values[0].digits
    written = _ROUND_TRIP if digits is None else digits + _ROUND_TRIP
    line = Fraction(plain(ohms, written))
    worst = max(float(y.error) / abs(complex(y.conductance, y.susceptance)) for y in values)
    notes = _provenance(sweep, method, digits)
    notes.append(f"accuracy: Y is within {1.05 * worst:.1e} of its magnitude; further digits only guard the conversion")
    lines = [*(f"! {note}" for note in notes), f"# Hz S RI R {plain(line, written)}"]
    for hertz, y in zip(sweep.points, values, strict=True):
        g, b = (exact("admittance", x) * line for x in (y.conductance, y.susceptance))
        incident = (1 + g) ** 2 + b**2
        real, imaginary = 2 * (1 + g) / incident - 1, -2 * b / incident
        lines.append(f"{plain(hertz, _ALL)} {rounded(real, written)} {rounded(imaginary, written)}")
    return "\n".join([*lines, ""])
