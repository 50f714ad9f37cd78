"""An antenna and its admittance as a record: named decimal strings, for a JSON document or a row of CSV.

`solved` computes what a record needs. `wavelength_fields` writes the antenna's half of it along a sweep, and
`result_fields` the results' half. `monopole admittance` prints one record, and `sweep_files` one for each point.
"""

import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from reference.problem import Admittance, Antenna, Coax, Gap
from reference.problem.lines import line_impedance
from reference.problem.loads import scaled_wire
from reference.problem.units import SPEED_OF_LIGHT
from reference.problem.wavelengths import in_wavelengths

from ..description.codecs import WIRE, Writer
from ..description.properties import STORED_PROPERTIES
from ..description.writing import fields
from ..runtime.digits import ALL_DIGITS, DOUBLE_DIGITS, plain, plain_quotient, rounded, scientific
from .port_figures import readings
from .values import STAND_IN_DIGITS, Solver, lossy

#: An input that has no finite decimal is written with this many digits more than the result. Rounding it
#: then moves no digit of the result, even on the longest monopole.
_SPARE_DIGITS = 10
#: The digits written of the fast path's efficiency, which has the relative error of G: 1e-6 at worst.
EFFICIENCY_DIGITS = 5


class Solved(NamedTuple):
    """All that a record needs of one antenna."""

    admittance: Admittance
    #: The share of the power that is radiated, with the digits that are right; None where nothing is lossy.
    efficiency: Decimal | None


def efficiency_of(antenna: Antenna, solver: Solver) -> float:
    """The share of its input power that an antenna in wavelengths radiates, to `EFFICIENCY_DIGITS` or better."""
    return solver.from_solution(antenna, lambda fast: fast.efficiency, lambda slow: float(slow.efficiency))


def solved(antenna: Antenna, solver: Solver) -> Solved:
    """The admittance of an antenna in wavelengths, and its efficiency if it is lossy."""
    if not lossy(antenna):
        return Solved(solver.admittance(antenna), None)
    return solver.from_solution(
        antenna,
        lambda fast: Solved(fast.admittance, Decimal(rounded(fast.efficiency, EFFICIENCY_DIGITS))),
        lambda slow: Solved(slow.admittance, Decimal(rounded(slow.efficiency, solver.digits or STAND_IN_DIGITS))),
    )


def line_fields(antenna: Antenna, zeta: Fraction, line: Fraction, digits: int) -> dict[str, str]:
    """The fields `cable_impedance` and `reference_impedance`, in ohms, with at most `digits` digits.

    The first is there if the antenna has a cable. The second is `line`, the reference impedance, and is there unless it
    equals the first. `zeta` is the impedance of free space, in ohms.
    """
    cable = line_impedance(antenna, zeta) if isinstance(antenna.feed, Coax) else None
    ohms = {"cable_impedance": cable, "reference_impedance": None if line == cable else line}
    return {name: plain(value, digits) for name, value in ohms.items() if value is not None}


def input_digits(digits: int | None) -> int:
    """How many digits to write of an antenna's sizes, beside a result of `digits` digits; None is the fast path."""
    return (digits or DOUBLE_DIGITS) + _SPARE_DIGITS


def _size_writer(antenna: Antenna, hertz: Fraction | None, digits: int) -> Callable[[Fraction], str]:
    """A function that writes a size of this antenna in wavelengths. `hertz` is None unless its sizes are in metres."""
    if hertz is None:
        return lambda size: plain(size, digits)
    # Wavelengths per metre, as two integers: Fractions would be slow in a long sweep.
    numerator, denominator = hertz.numerator, hertz.denominator * SPEED_OF_LIGHT
    if antenna.loads or antenna.surroundings or (isinstance(antenna.feed, Gap) and antenna.feed.position):
        # Rounded one by one, bands that touch each other or the ground would overlap, and surroundings
        # that are on a limit would cross it. So their factor is rounded.
        numerator, denominator = Decimal(plain_quotient(numerator, denominator, digits)).as_integer_ratio()
        digits += ALL_DIGITS
    return lambda size: plain_quotient(size.numerator * numerator, size.denominator * denominator, digits)


def wavelength_fields(
    antenna: Antenna, points: Sequence[tuple[Fraction | None, Fraction | float]], digits: int | None
) -> list[dict[str, str]]:
    """The antenna's `fields`, with sizes in wavelengths, at each point of a sweep.

    Only what changes between the points is written again, which a long sweep needs.

    Args:
        antenna: In metres or in wavelengths.
        points: Pairs of a frequency in hertz, which is None for an antenna in wavelengths, and a length in the
            antenna's own unit. They must be known to be in the supported range.
        digits: Those of the results, from `reference`; None for the fast path.
    """
    first_hertz, _ = points[0]
    last_hertz, last_length = points[-1]
    last = in_wavelengths(antenna.with_length(last_length), last_hertz)
    written = input_digits(digits)
    # The fast path's sizes have a double's digits. The phase along a long arm spends one of them for each decade.
    size_digits = written if digits else DOUBLE_DIGITS + max(0, math.floor(math.log10(last.arm or 1)))
    constant = fields(last, written)
    if first_hertz != last_hertz:  # The caller writes a frequency that varies.
        constant.pop("frequency_hz", None)
    varying = [x for x in STORED_PROPERTIES if x.name in constant and (x.codec.kind == "size" or x.name == "loads")]
    values = {entry.name: entry.value_in(antenna) for entry in varying}
    wire = antenna.wire_impedance
    rows = []
    for hertz, length in points:
        writer = Writer(written, _size_writer(antenna, hertz, size_digits if hertz else written))
        values["length"] = length
        row = constant | {entry.name: entry.codec.write(values[entry.name], writer) for entry in varying}
        if hertz and "wire_impedance" in row:
            row["wire_impedance"] = WIRE.write(scaled_wire(wire, hertz / SPEED_OF_LIGHT), writer)
        rows.append(row)
    return rows


def result_fields(antenna: Antenna, solver: Solver, values: Sequence[Solved], line: Fraction) -> list[dict[str, Any]]:
    """The results' half of a record, for each of `values`.

    It has the method, the `line_fields`, the `readings` on a line of `line` ohms, the efficiency if that was computed,
    and the error of Y in siemens.
    """
    common = {"method": solver.method, **line_fields(antenna, solver.zeta, line, solver.digits or DOUBLE_DIGITS)}
    columns = readings([value.admittance for value in values], line, solver.digits)
    shares = [share for _, share in values if share is not None]
    if shares:
        columns["efficiency"] = [scientific(share) for share in shares]
    # The factor keeps rounding from lowering the error.
    columns["error"] = [f"{1.05 * float(y.error):.1e}" for y, _ in values]
    return [common | dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
