"""An antenna as the cells of a table's row, and back.

`cells_of` writes an antenna in wavelengths as decimals, and `problem_of` reads them again. A row is always computed
from its cells, so its result is right for exactly the decimals that it shows. A size whose decimal has no end is first
rounded, to far more digits than the table has.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np

from reference.problem import Antenna, Coax, Frill, Gap, Impedance, InputError, Load, Method, Twin, choice, exact
from reference.problem.exact import MOST_DIGITS, decimal_context, is_below

from ..analysis.cavity import cavity_of, require_off_resonance
from ..description.building import antenna_at_its_frequency
from ..description.properties import BY_NAME, CABLE_MONOPOLE_NAMES, parsed
from ..description.writing import FIELDS, FIELDS_ALONE, fields
from ..readers.tables.sheet import ROW_METHODS
from .table import Row

#: The inputs of a table of monopoles on a cable or a frill; of one that holds any antenna without surroundings; and of
#: one that holds any antenna at all.
CABLE_COLUMNS = (*CABLE_MONOPOLE_NAMES, "method")
ANTENNA_COLUMNS = (*FIELDS_ALONE, "method")
SURROUNDINGS_COLUMNS = (*FIELDS, "method")
#: Sizes with units seldom give a terminating decimal in wavelengths. They keep this many digits more than the table.
_EXTRA_DIGITS = 15
#: No tube or open gap resonates below this radius, in wavelengths. The first resonance is at 0.38274.
NO_RESONANCE_BELOW = Fraction("0.38")
_context = cache(decimal_context)


class Problem(NamedTuple):
    """An antenna, and whether its exact admittance is wanted or the approximation of eq. [35]."""

    antenna: Antenna
    method: Method = "exact"


def problem(antenna: Antenna, method: str) -> Problem:
    """What a row's `method` asks of the antenna: "exact", "report" for eq. [35], or "tem" for a frill as its feed.

    Raises `InputError` if the method is none of these, or does not suit the antenna's feed.
    """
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
    """The antenna and method that a row states, in any set of columns; or an `InputError`."""
    values = {name: parsed(name, row[name], name) for name in BY_NAME if row.get(name)}
    hertz = row.get("frequency_hz")
    if hertz:
        values["frequency"] = exact("frequency_hz", hertz)
    return problem(antenna_at_its_frequency(values, name=str), row.get("method", "exact"))


def _terminates(value: Fraction | int) -> bool:
    """Whether the number's decimal has an end, which is when its denominator divides a power of ten."""
    return pow(10, value.denominator.bit_length(), value.denominator) == 0


def _decimal(value: Fraction, digits: int) -> Fraction:
    """`value` itself if its decimal has an end, and otherwise rounded finely enough for a table of `digits`."""
    if _terminates(value):
        return value
    return Fraction(*_context(digits + _EXTRA_DIGITS).divide(value.numerator, value.denominator).as_integer_ratio())


def _rounded_on_cable(antenna: Antenna, feed: Coax | Frill, digits: int) -> Antenna:
    """The antenna on a cable or a frill, with its radius, length and b/a each made a decimal with an end."""
    length = antenna.length
    if _terminates(antenna.radius) and _terminates(feed.ratio) and (isinstance(length, float) or _terminates(length)):
        return antenna
    return replace(
        antenna,
        radius=_decimal(antenna.radius, digits),
        length=_decimal(length, digits) if isinstance(length, Fraction) else length,
        feed=feed if _terminates(feed.ratio) else replace(feed, ratio=_decimal(feed.ratio, digits)),
    )


def _rounded_on_gap(antenna: Antenna, gap: Gap, digits: int) -> Antenna:
    """The antenna on a gap, with its sizes and its loads' ohms made decimals with an end.

    All sizes change by one factor, very near 1. Rounded one by one, bands that touch would part or overlap.
    """
    length = exact("length", antenna.length)
    sizes = [antenna.radius, length, gap.width, gap.position or 0]
    sizes += [size for load in antenna.loads for size in (load.width, load.position)]
    beside = antenna.surroundings
    if beside:
        sizes.append(beside.spacing if isinstance(beside, Twin) else beside.height)
    if not antenna.loads and all(map(_terminates, sizes)):
        return antenna
    common = math.lcm(*(size.denominator for size in sizes))
    factor = common * _decimal(Fraction(1, common), digits + 1)

    def moved(load: Load) -> Load:
        impedance = load.impedance
        if isinstance(impedance, Impedance):
            impedance = Impedance(*(_decimal(ohms, digits) for ohms in impedance))
        return Load(impedance, load.width * factor, load.position * factor)

    if isinstance(beside, Twin):
        beside = replace(beside, spacing=beside.spacing * factor)
    elif beside:
        beside = replace(beside, height=beside.height * factor)  # Its frequency stays, as that of a load does.
    return replace(
        antenna,
        radius=antenna.radius * factor,
        length=length * factor,
        feed=gap.scaled(factor),
        loads=tuple(map(moved, antenna.loads)),
        surroundings=beside,
    )


def cells_of(stated: Problem, digits: int) -> dict[str, str]:
    """The cells that state a problem in a table of `digits`, in wavelengths. Those that do not apply are left out.

    Raises `InputError` for an antenna that `reference` would refuse, so that no request fails after work has begun.
    """
    antenna = stated.antenna
    feed = antenna.feed
    antenna = (
        _rounded_on_gap(antenna, feed, digits) if isinstance(feed, Gap) else _rounded_on_cable(antenna, feed, digits)
    )
    if is_below(NO_RESONANCE_BELOW, antenna.radius):
        cavity = cavity_of(antenna)
        if cavity:
            require_off_resonance(np.array([float(antenna.radius)]), cavity)
    cells = fields(antenna, MOST_DIGITS)
    cells["method"] = stated.method
    if max(map(len, cells.values())) > MOST_DIGITS:  # Written out in full, a number may be too long to read back.
        problem_of(cells)
    return cells


def _frill_as_method(row: Row) -> Row:
    """A frill's row in `CABLE_COLUMNS`, which state a frill as an air-filled cable with the method "tem"."""
    return {"permittivity": "1", **{name: cell for name, cell in row.items() if name != "frill"}, "method": "tem"}


def in_columns(rows: Sequence[Mapping[str, str]], quantity: str | None = None) -> tuple[str, list[Row]]:
    """The name of the quantity whose table can hold these results of `cells_of`, and the rows in its columns.

    It is the first that can of "admittance", "antenna_admittance" and "surroundings_admittance", unless `quantity` asks
    for a later one. Labels such as `name` stay at the right of each row. Raises `InputError` if `quantity` is one that
    cannot hold some row.
    """
    surrounded = any("above_ground" in row or "twin" in row for row in rows)
    if surrounded and quantity in ("admittance", "antenna_admittance"):
        raise InputError(
            f"--quantity {quantity} holds no ground and no twin; give surroundings_admittance, or leave it out"
        )
    if surrounded or quantity == "surroundings_admittance":
        return "surroundings_admittance", [dict.fromkeys(SURROUNDINGS_COLUMNS, "") | dict(row) for row in rows]
    of_wires = any("gap" in row or "dipole" in row for row in rows)
    if of_wires and quantity == "admittance":
        raise InputError("--quantity admittance holds no gap and no dipole; give antenna_admittance, or leave it out")
    if of_wires or quantity == "antenna_admittance":
        return "antenna_admittance", [dict.fromkeys(ANTENNA_COLUMNS, "") | dict(row) for row in rows]
    return "admittance", [_frill_as_method(row) if "frill" in row else row for row in rows]
