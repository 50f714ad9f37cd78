"""The antenna that each row of a table describes."""

import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from reference.problem import FREE_SPACE_IMPEDANCE, PI, Antenna, Geometry, InputError, shown, within
from reference.problem.antennas import coax_fed
from reference.problem.exact import is_infinite
from reference.problem.geometry import PERMITTIVITY, RATIO
from reference.problem.loads import SPEED_OF_LIGHT

from ..engineering.cable import cable_ratio
from ..engineering.units import Size, frequency_text, parse_frequency, parse_impedance, parse_size
from .tables.columns import SIZES
from .tables.sheet import Row, Sheet

#: b/a that stands for the limit of a vanishing gap: G approaches it as the square of the gap.
THIN_GAP = RATIO[0]

#: The ways to give each part of an antenna. Of two columns for one part, the earlier in this list is used.
_PARTS = {
    "radius": ("radius", "diameter", "ka"),
    "ratio": ("ratio", "outer_radius", "outer_diameter", "cable_impedance"),
    "length": ("length", "kh"),
    "permittivity": ("permittivity",),
    "end": ("end",),
    "frequency": ("frequency",),
}
QUANTITIES = tuple(quantity for ways in _PARTS.values() for quantity in ways)


class Entry(NamedTuple):
    """One row of a list of geometries."""

    #: Where it is, for messages: "line 7".
    place: str
    #: From the column `name` or `label`; empty without one.
    name: str
    antenna: Antenna

    @property
    def geometry(self) -> Geometry:
        return self.antenna.geometry


def option(quantity: str) -> str:
    return "--" + quantity.replace("_", "-")


def parsed(quantity: str, text: str) -> Any:
    """The value of a quantity that was given as an option."""
    if quantity in SIZES:
        return None if quantity == "length" and is_infinite(text) else parse_size(option(quantity), text)
    if quantity == "frequency":
        return parse_frequency(option(quantity), text)
    return parse_impedance(option(quantity), text) if quantity == "cable_impedance" else text


def assembled(values: Mapping[str, Any], zeta: Fraction) -> Antenna:
    """The antenna with these quantities, one for each part: sizes as `Size`, and the frequency in hertz."""
    frequency, physical = values.get("frequency"), False

    def wavelengths(*ways: str) -> Any:
        nonlocal physical
        for way in ways:
            if (size := values.get(way)) is None:
                continue
            if way in ("ka", "kh"):
                return size / (2 * PI)
            if size.physical and frequency is None:
                raise InputError(f"the {way} has a unit of length, which needs a frequency")
            physical |= size.physical
            value = size.value * frequency / SPEED_OF_LIGHT if size.physical else size.value
            return value / 2 if way.endswith("diameter") else value
        return math.inf

    if frequency is not None and frequency <= 0:
        raise InputError(f"frequency = {shown(frequency)} is not above 0")
    radius, length, eps = wavelengths(*_PARTS["radius"]), wavelengths(*_PARTS["length"]), values.get("permittivity", 1)
    if "ratio" in values:
        ratio = values["ratio"]
    elif "cable_impedance" in values:
        ratio = cable_ratio(
            "cable_impedance", values["cable_impedance"], within("permittivity", eps, *PERMITTIVITY), zeta
        )
    else:
        ratio = wavelengths("outer_radius", "outer_diameter") / (radius or 1)
    try:
        return coax_fed(radius, ratio, length, eps, values.get("end", "tube"))
    except InputError as error:
        if not physical or frequency is None:
            raise
        raise InputError(f"in wavelengths at {frequency_text(frequency)}, {error}") from None


def sources(columns: Mapping[str, str], given: Mapping[str, str], thin_gap: bool) -> tuple[list[str], dict[str, Any]]:
    """Which quantities to take from the file's `columns` (their headings), and the values of the others."""
    taken, fixed = [], {}
    for part, ways in _PARTS.items():
        in_file, in_options = ([way for way in ways if way in source] for source in (columns, given))
        if thin_gap and part in ("ratio", "permittivity"):
            if in_options:
                raise InputError(f"{option(in_options[0])} does not apply: a delta-gap feed has no cable")
            fixed[part] = THIN_GAP if part == "ratio" else 1
        elif len(in_options) + bool(in_file) > 1:
            both = [*(f"the file's {columns[way]}" for way in in_file[:1]), *map(option, in_options)]
            raise InputError(f"{' and '.join(both)} each set the {part}: give only one of them")
        elif in_file:
            taken.append(in_file[0])
        elif in_options:
            fixed[in_options[0]] = parsed(in_options[0], given[in_options[0]])
    return taken, fixed


def missing(present: list[str]) -> str | None:
    """The part of an antenna that has no default, and that none of these quantities gives."""
    return next((part for part in ("radius", "ratio") if not set(_PARTS[part]) & set(present)), None)


def _value(sheet: Sheet, row: Row, quantity: str) -> Any:
    cell, scale = row.cells[quantity], sheet.columns[quantity].scale
    if quantity == "end":
        return cell.lower() or "tube"
    if quantity == "permittivity" and not cell:
        return 1
    if quantity == "length" and (is_infinite(cell) or cell.lower() in ("infinite", "\N{INFINITY}")):
        return None
    value = sheet.number(row, quantity).value
    if scale is not None:
        value *= scale
    return Size(value, scale is not None) if quantity in SIZES else value


def _check_frequency(sheet: Sheet, taken: list[str], fixed: Mapping[str, Any]) -> None:
    """Refuse a frequency that has no unit, or that stands beside sizes which may be in metres but do not say so."""
    columns = [sheet.columns[quantity] for quantity in taken if quantity in SIZES]
    bare = [shown(column.heading) for column in columns if column.bare]
    bare += [option(quantity) for quantity, size in fixed.items() if isinstance(size, Size) and not size.physical]
    physical = any(c.scale for c in columns) or any(isinstance(s, Size) and s.physical for s in fixed.values())
    if "frequency" in taken and sheet.columns["frequency"].scale is None:
        if physical:
            heading = sheet.columns["frequency"].heading
            raise InputError(f"the column {shown(heading)} needs its unit, as in '{heading} (MHz)'")
        taken.remove("frequency")
    swept = "frequency" in sheet.columns and len({row.cells["frequency"] for row in sheet.rows}) > 1
    inner = next((quantity for quantity in _PARTS["radius"] if quantity in taken), None)
    steady = inner is None or len({row.cells[inner] for row in sheet.rows}) == 1
    if bare and (physical or "frequency" in fixed or (swept and steady)):
        raise InputError(
            f"{bare[0]} has no unit, so it counts wavelengths, but there is a frequency or a size in metres beside it; "
            "give the unit, as in 'radius (mm)', 'radius (wavelengths)' or --radius 0.64mm"
        )


def geometries(
    sheet: Sheet, given: Mapping[str, str] | None = None, zeta: Fraction = FREE_SPACE_IMPEDANCE, thin_gap: bool = False
) -> list[Entry]:
    """Every row's antenna, or an error that names the first row at fault.

    `given` holds the text of options, by quantity, for what the table lacks. With `thin_gap` no cable is needed.
    """
    try:
        headings = {quantity: f"column {shown(column.heading)}" for quantity, column in sheet.columns.items()}
        taken, fixed = sources(headings, given or {}, thin_gap)
        if part := missing([*taken, *fixed]):
            hint = "" if given is None else f"; add one, or give {option(part)}"
            hint += ", or --delta-gap for a solver that has no cable" if given is not None and part == "ratio" else ""
            raise InputError(f"there is no column {part}{hint}")
        _check_frequency(sheet, taken, fixed)
    except InputError as error:
        raise sheet.text.error(error, sheet.place) from None
    entries, known = [], {}
    for row in sheet.rows:
        key = tuple(row.cells[quantity] for quantity in taken)
        if key not in known:
            try:
                known[key] = assembled(fixed | {quantity: _value(sheet, row, quantity) for quantity in taken}, zeta)
            except InputError as error:
                raise sheet.text.error(error, row.place) from None
        entries.append(Entry(row.place, row.cells.get("name", ""), known[key]))
    return entries
