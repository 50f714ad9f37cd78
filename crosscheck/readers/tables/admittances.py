"""A solver's results as a table: a geometry and G and B, or R and X, in each row."""

from collections.abc import Mapping
from fractions import Fraction

from reference.problem import InputError, shown
from reference.problem.geometry import METHODS

from ..antennas import geometries
from ..numerals import NOT_FINITE, Printed, restore_zeros
from ..samples import Reading, Results, Sample, grain, impedance_of_space, inverse
from ..text import Text
from .sheet import Row, Sheet
from .tabular import read_sheet

_ADMITTANCE, _IMPEDANCE = ("conductance", "susceptance"), ("resistance", "reactance")
_METHODS = (*METHODS, "tem")
_INPUTS = ("radius", "diameter", "ka", "length", "kh", "frequency")


def _result_columns(sheet: Sheet, delta_gap: bool) -> tuple[str, ...]:
    for wanted in (_ADMITTANCE[:1] if delta_gap else _ADMITTANCE, _IMPEDANCE):
        if all(quantity in sheet.columns for quantity in wanted):
            return wanted
    found = ", ".join(shown(heading) for heading in sheet.headings[:20] if heading)
    raise sheet.text.error(
        f"the results need the columns conductance and susceptance (G, B), or resistance and reactance (R, X); "
        f"the columns are {found}",
        sheet.place,
    )


def _readings(sheet: Sheet, quantity: str) -> list[Reading | None]:
    """A column of results; None where the solver printed NaN or the like."""
    numbers: list[Printed | None] = []
    for row in sheet.rows:
        try:
            numbers.append(None if NOT_FINITE.fullmatch(row.cells[quantity]) else sheet.number(row, quantity))
        except InputError as error:
            raise sheet.text.error(error, row.place) from None
    restored, scale = iter(restore_zeros(list(filter(None, numbers)))), sheet.columns[quantity].scale or Fraction(1)
    return [Reading.of(next(restored), scale) if number else None for number in numbers]


def _mesh(sheet: Sheet, row: Row) -> float | None:
    for quantity, power in (("mesh_size", 1), ("segments", -1)):
        if row.cells.get(quantity):
            if (value := sheet.number(row, quantity).value) <= 0:
                raise InputError(f"{sheet.columns[quantity].heading} = {shown(value)} is not above 0")
            return float(value) ** power
    return None


def read_admittances(text: Text, given: Mapping[str, str], delta_gap: bool) -> Results:
    sheet = read_sheet(text)
    wanted = _result_columns(sheet, delta_gap)
    zeta = impedance_of_space(text, sheet.comments, given.get("free_space_impedance"))
    columns = [_readings(sheet, quantity) for quantity in wanted]
    entries = geometries(sheet, given, zeta, delta_gap)
    # Somebody else's column of this name may hold "FDTD"; only ours says which admittance a row is.
    methods = {row.cells.get("method", "").lower() for row in sheet.rows} - {""}
    ours, frequency = methods <= set(_METHODS), sheet.columns.get("frequency")
    samples = []
    for row, entry, *parts in zip(sheet.rows, entries, *columns, strict=True):
        try:
            method = (row.cells.get("method", "").lower() if ours else "") or "exact"
            hertz = sheet.number(row, "frequency").value * frequency.scale if frequency and frequency.scale else None
            mesh = _mesh(sheet, row)
        except InputError as error:
            raise text.error(error, row.place) from None
        faults = [f"{q} is {shown(row.cells[q])}" for q, part in zip(wanted, parts, strict=True) if part is None]
        readings = () if faults else inverse(*parts) if wanted == _IMPEDANCE else tuple(parts)
        samples.append(
            Sample(
                entry.place,
                entry.name,
                entry.antenna,
                parts=readings[: 1 if delta_gap else 2],
                fault=" and ".join(faults) or ("" if readings else "the impedance is zero"),
                method=method,
                hertz=hertz,
                mesh=mesh,
                grain=grain(_inputs(sheet, row)),
            )
        )
    notes = sheet.notes
    if not ours:
        notes.append(f"The column of methods is not used: it holds other words than {', '.join(_METHODS)}.")
    if all(entry.antenna.arm is None for entry in entries) and not {"length", "kh"} & {*sheet.columns, *given}:
        notes.append("No length is given, so the monopole is taken to be infinite.")
    assumed = "end" not in sheet.columns and "end" not in given
    return Results(text.name, "table", samples, notes, zeta, delta_gap, assumed)


def _inputs(sheet: Sheet, row: Row) -> list[Printed]:
    numbers = []
    for quantity in _INPUTS:
        if len(row.cells.get(quantity, "")) > 4:
            try:
                numbers.append(sheet.number(row, quantity))
            except InputError:  # An infinite length, or a column that the geometry did not need.
                continue
    return numbers
