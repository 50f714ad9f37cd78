"""A complex quantity in a table: as real and imaginary parts, as a size and a phase, or in one cell."""

import cmath
import math
import re
import sys
from collections.abc import Sequence
from typing import Literal, NamedTuple

from reference.problem import InputError, shown

from ..numerals import Printed, complex_parts, is_missing, printed, restore_zeros
from .columns import Column
from .naming import way_out
from .sheet import Sheet

#: What the trip through doubles adds to the rounding of a file.
DOUBLE = 4 * sys.float_info.epsilon
_MOST_DB = 2000
_POLAR = re.compile(r"([^\u2220<]{1,200}?) ?[\u2220<] ?([^\u2220<]{1,200}?) ?(?:\u00b0|deg)?")


class Phasor(NamedTuple):
    value: complex
    #: How far the rounding of each of the two printed numbers may have moved it, with either sign.
    steps: tuple[complex, complex]


class Form(NamedTuple):
    """The columns that give a complex quantity whole."""

    #: What the first of each pair of numbers is. The second is the imaginary part, or else the phase.
    first: Literal["real", "magnitude", "db", "loss"]
    columns: tuple[Column, ...]

    def __str__(self) -> str:
        return " and ".join(shown(column.heading) for column in self.columns)

    @property
    def letters(self) -> bool:
        return all(column.letter for column in self.columns)


def _first_cell(column: Column) -> str:
    return next((cell for cell in column.cells if not is_missing(cell)), "")


def is_complex(column: Column) -> bool:
    """Whether some cell has both parts."""
    return any(re.search(r"[ijIJ(\u2220<]", cell) and not is_missing(cell) for cell in column.cells)


def form_of(sheet: Sheet, quantity: str) -> Form | None:
    """The most exact way in which the sheet gives the quantity; None if it has only one part of it, or none."""
    whole, real, imaginary, phase = (
        sheet.columns.get(quantity + part) for part in ("", ".real", ".imaginary", ".phase")
    )
    if real and imaginary:
        return Form("real", (real, imaginary))
    if whole and is_complex(whole):
        return Form("magnitude" if _POLAR.fullmatch(_first_cell(whole)) else "real", (whole,))
    for part in ("magnitude", "db", "loss"):
        if phase and (size := sheet.columns.get(f"{quantity}.{part}")):
            return Form(part, (size, phase))
    return Form("magnitude", (whole, phase)) if whole and phase else None


def _in_cell(sheet: Sheet, form: Form, row: int) -> tuple[Printed, Printed] | None:
    (column,), marks = form.columns, sheet.marks
    cell = column.cells[row]
    try:
        if form.first == "real" or is_missing(cell):
            return complex_parts(column.heading, cell, marks)
        if not (polar := _POLAR.fullmatch(cell)):
            raise InputError(f"{column.heading} = {shown(cell)} has no angle, and the cells before it have")
        return printed(column.heading, polar[1], marks), printed(column.heading, polar[2], marks)
    except InputError as error:
        raise sheet.error(error, row) from None


def pairs(sheet: Sheet, form: Form) -> tuple[list[Printed | None], list[Printed | None]]:
    """The two numbers of each row as printed, with None for one that is missing."""
    if len(form.columns) == 2:
        first, second = (sheet.numbers(column.meaning.key) for column in form.columns)
        return first, second
    found = [_in_cell(sheet, form, row) for row in range(len(sheet.places))]
    firsts, seconds = (iter(restore_zeros([pair[n] for pair in found if pair])) for n in (0, 1))
    return [next(firsts) if pair else None for pair in found], [next(seconds) if pair else None for pair in found]


def _radians(sheet: Sheet, form: Form, angles: Sequence[Printed | None]) -> float:
    """What takes the phase to radians."""
    column = form.columns[-1]
    if column.meaning.unit == "radians":
        return 1
    if column.bare and len(form.columns) == 2:
        sizes = [abs(float(angle.value)) for angle in angles if angle]
        if 0 < max(sizes, default=0) < 6.3:
            name = f"phase({column.quantity}) (deg)"
            raise sheet.error(f"{column} may be in degrees or in radians; {way_out(column.heading, name)}")
        sheet.notes.append(f"The column {shown(column.heading)} has no unit, and is read as degrees.")
    return math.pi / 180


def _loss_sign(sheet: Sheet, column: Column, sizes: Sequence[Printed | None]) -> int:
    """A return loss is minus the decibels of S11. Many programs give that name to the decibels themselves."""
    if sum(float(size.value) for size in sizes if size) >= 0:
        return -1
    sheet.notes.append(f"The column {shown(column.heading)} is negative, so it is read as S11 in dB.")
    return 1


def _polar(size: float, radial: float, angle: Printed, radians: float) -> Phasor:
    phase = float(angle.value) * radians
    turn, direction = min(angle.slack * radians + DOUBLE * abs(phase), math.pi), cmath.rect(1, phase)
    along = radial + size * (turn * turn / 2 + DOUBLE)
    return Phasor(size * direction, (direction * along, 1j * direction * (size + radial) * turn))


def phasors_of(sheet: Sheet, form: Form) -> list[Phasor | None]:
    """Each row's value in its SI unit; None where the solver printed NaN or the like."""
    (firsts, seconds), column = pairs(sheet, form), form.columns[0]
    scale, other = float(column.scale or 1), float(form.columns[-1].scale or 1)
    radians = 0 if form.first == "real" else _radians(sheet, form, seconds)
    sign = _loss_sign(sheet, column, firsts) if form.first == "loss" else 1
    found: list[Phasor | None] = []
    for row, (first, second) in enumerate(zip(firsts, seconds, strict=True)):
        if not first or not second:
            nothing = form.first == "db" and second and column.cells[row].lower() in ("-inf", "-infinity")
            found.append(Phasor(0j, (0j, 0j)) if nothing else None)
        elif form.first == "real":
            x, y = float(first.value) * scale, float(second.value) * other
            steps = first.slack * scale + DOUBLE * abs(x), 1j * (second.slack * other + DOUBLE * abs(y))
            found.append(Phasor(complex(x, y), steps))
        elif form.first == "magnitude":
            if (size := float(first.value)) < 0:
                problem = f"{column.heading} = {shown(first.value)} is negative, so it is no magnitude"
                raise sheet.error(f"{problem}; it may be in dB", row)
            found.append(_polar(size * scale, first.slack * scale, second, radians))
        elif abs(decibels := float(first.value)) > _MOST_DB:
            raise sheet.error(f"{shown(first.value)} dB is beyond the limit of {_MOST_DB}", row)
        else:
            size = scale * 10 ** (sign * decibels / 20)
            radial = size * math.expm1(min(first.slack + DOUBLE * abs(decibels), 100) * math.log(10) / 20)
            found.append(_polar(size, radial, second, radians))
    return found


def phasors(sheet: Sheet, quantity: str) -> list[Phasor | None]:
    """`phasors_of` the best form of a quantity. An `InputError` says so if the sheet has none."""
    if not (form := form_of(sheet, quantity)):
        raise sheet.error(
            f"the {quantity} needs its real and imaginary parts, or its magnitude and phase, or a complex number in "
            "each cell; --columns names the columns"
        )
    return phasors_of(sheet, form)


def missing_in(form: Form, row: int) -> str:
    """What a row has in place of its value."""
    cells = [(column.heading, column.cells[row]) for column in form.columns]
    faults = [f"{name} is {shown(cell) if cell else 'empty'}" for name, cell in cells if is_missing(cell)]
    return " and ".join(faults) or f"{cells[0][0]} is {shown(cells[0][1])}"
