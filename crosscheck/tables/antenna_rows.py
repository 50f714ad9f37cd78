"""An antenna as the cells of a row, and back. A row is computed for exactly the decimals that it shows."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np

from reference.problem import Antenna, Coax, Frill, Gap, Impedance, InputError, Load, Method, choice, exact
from reference.problem.exact import MOST_DIGITS, decimal_context, is_below

from ..analysis.cavity import cavity_of, require_off_resonance
from ..description.building import antenna_at_its_frequency
from ..description.properties import BY_NAME, OF_THE_REPORT, parsed
from ..description.writing import FIELDS, fields
from ..readers.tables.sheet import ROW_METHODS
from .table import Row

#: The inputs of a table of monopoles on a cable or a frill, and those of a table that holds any other antenna.
CABLE_COLUMNS = (*OF_THE_REPORT, "method")
ANTENNA_COLUMNS = (*FIELDS, "method")
#: Sizes with units seldom give a terminating decimal in wavelengths. They keep this many digits more than the table.
_BEYOND = 15
#: No cavity below this radius resonates.
NO_RESONANCE_BELOW = Fraction("0.38")
_context = cache(decimal_context)


class Problem(NamedTuple):
    """An antenna, and whether its exact admittance is wanted or the approximation [35]."""

    antenna: Antenna
    method: Method = "exact"


def problem(antenna: Antenna, method: str) -> Problem:
    """The antenna under one of `ROW_METHODS`. "tem" puts a frill in the place of the cable."""
    feed = antenna.feed
    if choice("method", method, ROW_METHODS) == "exact":
        return Problem(antenna)
    if isinstance(feed, Gap) or (method == "report" and isinstance(feed, Frill)):
        raise InputError(f"method = '{method}' needs a cable as the feed")
    if method == "report":
        return Problem(antenna, "report")
    if isinstance(feed, Coax) and feed.permittivity != 1:
        raise InputError("method = 'tem' has no cable behind the gap, so permittivity must be 1")
    return Problem(replace(antenna, feed=Frill(feed.ratio)))


def problem_of(row: Row) -> Problem:
    """What a row of admittances states, in either set of columns."""
    values = {name: parsed(name, row[name], name) for name in BY_NAME if row.get(name)}
    if hertz := row.get("frequency_hz"):
        values["frequency"] = exact("frequency_hz", hertz)
    return problem(antenna_at_its_frequency(values, name=str), row["method"])


def _terminates(value: Fraction | int) -> bool:
    return pow(10, value.denominator.bit_length(), value.denominator) == 0


def _decimal(value: Fraction, digits: int) -> Fraction:
    if _terminates(value):
        return value
    return Fraction(*_context(digits + _BEYOND).divide(value.numerator, value.denominator).as_integer_ratio())


def _on_cable(antenna: Antenna, feed: Coax | Frill, digits: int) -> Antenna:
    length = antenna.length
    if _terminates(antenna.radius) and _terminates(feed.ratio) and (isinstance(length, float) or _terminates(length)):
        return antenna
    return replace(
        antenna,
        radius=_decimal(antenna.radius, digits),
        length=_decimal(length, digits) if isinstance(length, Fraction) else length,
        feed=feed if _terminates(feed.ratio) else replace(feed, ratio=_decimal(feed.ratio, digits)),
    )


def _on_gap(antenna: Antenna, gap: Gap, digits: int) -> Antenna:
    """All sizes change by one factor. Rounded one by one, bands that touch would part or overlap."""
    length = exact("length", antenna.length)
    sizes = [antenna.radius, length, gap.width, gap.position or 0]
    sizes += [size for load in antenna.loads for size in (load.width, load.position)]
    if not antenna.loads and all(map(_terminates, sizes)):
        return antenna
    common = math.lcm(*(size.denominator for size in sizes))
    factor = common * _decimal(Fraction(1, common), digits + 1)

    def moved(load: Load) -> Load:
        impedance = load.impedance
        if isinstance(impedance, Impedance):
            impedance = Impedance(*(_decimal(ohms, digits) for ohms in impedance))
        return Load(impedance, load.width * factor, load.position * factor)

    return replace(
        antenna,
        radius=antenna.radius * factor,
        length=length * factor,
        feed=gap.scaled(factor),
        loads=tuple(map(moved, antenna.loads)),
    )


def cells_of(stated: Problem, digits: int) -> dict[str, str]:
    """The cells that apply to the problem, for a table of `digits`. One that the reference would refuse is refused."""
    antenna, feed = stated.antenna, stated.antenna.feed
    antenna = _on_gap(antenna, feed, digits) if isinstance(feed, Gap) else _on_cable(antenna, feed, digits)
    if is_below(NO_RESONANCE_BELOW, antenna.radius) and (cavity := cavity_of(antenna)):
        require_off_resonance(np.array([float(antenna.radius)]), cavity)
    cells = fields(antenna, MOST_DIGITS)
    cells["method"] = stated.method
    if max(map(len, cells.values())) > MOST_DIGITS:  # Written out in full, a number may be too long to read back.
        problem_of(cells)
    return cells


def in_columns(rows: Sequence[Mapping[str, str]], quantity: str | None = None) -> tuple[str, list[Row]]:
    """The quantity that holds these results of `cells_of`, and the rows in its columns. Labels stay at their right.

    It is "admittance" if that can hold them, unless the other `quantity` is asked for.
    """
    of_wires = any("gap" in row or "dipole" in row for row in rows)
    if of_wires and quantity == "admittance":
        raise InputError("--quantity admittance holds no gap and no dipole; give antenna_admittance, or leave it out")
    if of_wires or quantity == "antenna_admittance":
        return "antenna_admittance", [dict.fromkeys(ANTENNA_COLUMNS, "") | dict(row) for row in rows]
    return "admittance", [
        {"permittivity": "1", **{name: cell for name, cell in row.items() if name != "frill"}, "method": "tem"}
        if "frill" in row
        else row
        for row in rows
    ]
