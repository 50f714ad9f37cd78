"""Reads the values of a current, a charge, a pattern or a near field from the columns of one quantity.

The columns may hold complex values, magnitudes, powers or decibels. Each row becomes a `Spot`, and complex values are
conjugated from the file's exp(+j w t) to exp(-i w t). `currents`, `patterns` and `near_fields` call these functions.
Each spot is given its place later.
"""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from reference.problem import shown

from ..fields import Plotted, Polarisation, Spot
from ..numerals import Printed
from .columns import Column
from .naming import columns_advice
from .phasors import Form, form_of, kind_of, phasors_of, polar_form
from .repeats import Phasors, agrees, check_repeat
from .sheet import Sheet

#: The gain of a half-wave dipole in dBi, as the unit dBd takes it.
_DIPOLE_DBI = 2.15


class Values(NamedTuple):
    """What one or two columns say of a curve."""

    quantity: Plotted
    #: One for each row of the sheet. Their `where` is still 0.
    spots: Sequence[Spot]
    #: Whether the values have a phase, or are magnitudes.
    phased: bool = False
    #: The same for a pattern's cross-polar part, if the table has it.
    cross: Sequence[Spot] = ()
    #: As a `Curve` has it.
    part: Polarisation | None = None


def in_decibels(column: Column) -> bool:
    """Whether a column is in dB, dBi or dBd."""
    return column.meaning.part == "db" or column.meaning.unit in ("dbi", "dbd")


def per_metre(column: Column) -> bool:
    """Whether a field is in V/m, and so depends on the distance."""
    return bool(re.search(r"/ ?m\b", column.field.named or column.heading))


def columns_of(sheet: Sheet, quantity: str) -> list[Column]:
    """The most trusted column for each part of the quantity that the table has."""
    return [column for column in sheet.columns.values() if column.quantity == quantity]


def _slack(number: Printed, cell: str) -> float:
    """A number's slack, but none for 0, 0.0 or 0.000e+00, which is a null or a tip and not a coarsely rounded value."""
    return number.slack if number.value or (number.place < -1 and "e" not in cell.lower()) else 0


def _sizes(sheet: Sheet, column: Column, power: bool) -> list[Spot]:
    """Magnitudes of a field, from a column of decibels, of magnitudes, or (with `power`) of their squares."""
    scale = float(column.scale or 1)
    decibels = in_decibels(column)
    spots = []
    offset = _DIPOLE_DBI if column.meaning.unit == "dbd" else 0
    for row, number in enumerate(sheet.numbers(column.meaning.key)):
        if number is None:
            is_null = decibels and column.cells[row].lower().startswith("-inf")
            spots.append(Spot(0, 0 if is_null else math.nan, 0))
        elif decibels:
            spot = Spot.of_decibels(0, float(number.value) + offset, number.slack)
            spots.append(Spot(0, scale * spot.value, scale * spot.slack))
        elif number.value < 0:
            problem = f"{column.heading} = {shown(number.value)} is negative, so it is no magnitude"
            raise sheet.error(f"{problem}; {columns_advice(column.heading, f'{column.quantity} (dB)')}", row)
        else:
            size = float(number.value)
            exponent = 0.5 if power else 1
            slack = _slack(number, column.cells[row])
            low, value, high = (max(size + sign * slack, 0) ** exponent for sign in (-1, 0, 1))
            spots.append(Spot(0, scale * value, scale * max(value - low, high - value)))
    return spots


def _spots(phasors: Phasors, form: Form) -> list[Spot]:
    """The phasors of `form` as spots in exp(-i w t), with NaN for a missing one.

    A value of exactly zero has no slack. A real or an imaginary part of zero has no more than the other part.
    """
    spots = []
    for phasor in phasors:
        if phasor:
            first, second = map(abs, phasor.steps)
            if form.first == "real" and not phasor.value.real:
                first = min(first, second)
            if form.first == "real" and not phasor.value.imag:
                second = min(first, second)
            spots.append(Spot(0, phasor.value.conjugate(), first + second if phasor.value else 0))
        else:
            spots.append(Spot(0, math.nan, 0))
    return spots


def complex_spots(sheet: Sheet, form: Form) -> list[list[Spot]]:
    """The spots of the columns of `form`, and a second list if a magnitude and a phase beside them disagree.

    Both lists are then judged. The quantity's remaining columns are checked as repeats.
    """
    name = form.columns[0].quantity
    phasors = phasors_of(sheet, form)
    found = [_spots(phasors, form)]
    judged = form.columns
    polar = polar_form(sheet, name)
    if polar and polar != form and not all(agrees(sheet, column, phasors) for column in polar.columns):
        found.append(_spots(phasors_of(sheet, polar), polar))
        judged += polar.columns
    for column in columns_of(sheet, name):
        if column not in judged:
            check_repeat(sheet, column, form, [phasors])
    return found


def magnitudes_of(sheet: Sheet, name: str, power: bool = False) -> list[list[Spot]]:
    """The magnitudes of the quantity `name`: a list of spots for each time that the table states them, if it does.

    With `power`, its columns hold the square of a field, and the spots the field. Columns that cannot be used, such as
    a phase, are left out.
    """
    form, columns = form_of(sheet, name), columns_of(sheet, name)
    if form and not power and (form.first == "real" or len(form.columns) == 1):
        return [[spot._replace(value=abs(spot.value)) for spot in spots] for spots in complex_spots(sheet, form)]
    sizes = [column for column in columns if kind_of(column) in ("", "magnitude", "db")]
    for column in columns:
        if column.meaning.part == "phase" and sizes:
            sheet.leave_out(column, "only the magnitude beside it has a true value")
        elif column not in sizes:
            sheet.leave_out(column, "one part alone", results=True)
    return [_sizes(sheet, column, power) for column in sizes]


def amplitudes_of(sheet: Sheet, name: str, quantity: Plotted) -> list[Values]:
    """The curves of a current in amperes, of a charge in its column's unit, or of a far field r E in volts.

    `name` is the quantity in the vocabulary, and `quantity` is what its curves show. A field in V/m gives only a
    shape. The list is empty if the table has neither a magnitude nor both parts. What is assumed is added to the
    sheet's notes.
    """
    form, columns = form_of(sheet, name), columns_of(sheet, name)
    if quantity == "far field" and any(map(per_metre, columns)):
        sheet.notes.append("A field in V/m depends on the distance, so only its shape is judged.")
        return [Values("shape", spots) for spots in magnitudes_of(sheet, name)]
    if name != "charge" and any(column.bare and column.meaning.part not in ("db", "phase") for column in columns):
        sheet.notes.append(f"The {quantity} has no unit, and is read in {'amperes' if name == 'current' else 'volts'}.")
    source = "with the gap shorted" if quantity == "received current" else "for one volt at the feed"
    if not form:
        sheet.notes.append(f"The {quantity} is taken to be {source}.")
        return [Values(quantity, spots) for spots in magnitudes_of(sheet, name)]
    sheet.notes.append(f"The {quantity} is taken to be {source}, in exp(+j w t).")
    return [Values(quantity, spots, phased=True) for spots in complex_spots(sheet, form)]
