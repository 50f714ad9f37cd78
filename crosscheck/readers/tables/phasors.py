"""Reads a complex quantity from a table: as real and imaginary parts, as a magnitude and a phase, or in one cell.

`form_of` finds the columns that give a quantity, and `phasors_of` reads them as complex numbers, each with the bounds
of its rounding. The values stay in the file's own sign convention. The readers of admittances, currents, patterns and
Touchstone files all use these.
"""

import cmath
import math
import re
import sys
from collections.abc import Sequence
from typing import Literal, NamedTuple

from reference.problem import InputError, shown

from ..numerals import Printed, complex_parts, is_missing, printed, restore_zeros
from .columns import Column
from .naming import columns_advice
from .sheet import Sheet

#: The relative error that arithmetic in doubles adds to the rounding of a file's numbers.
DOUBLE = 4 * sys.float_info.epsilon
#: The kinds of column that give a magnitude.
SIZES = ("magnitude", "db", "loss", "vswr")
#: The limit on decibels, of either sign: a magnitude between 1e-100 and 1e100.
_MOST_DB = 2000
#: An infinity, and its minus sign if it has one.
_INFINITY = re.compile(r"\+?(-?)(?:inf|infinity|\u221e)", re.IGNORECASE)
#: A cell such as "0.5 < 30 deg", with that sign or the sign of an angle: its magnitude, and its phase.
_POLAR = re.compile(r"([^\u2220<]{1,200}?) ?[\u2220<] ?([^\u2220<]{1,200}?) ?(?:\u00b0|deg)?")


class Phasor(NamedTuple):
    """A complex number from a file, with the bounds of its rounding."""

    value: complex
    #: For each of its two printed numbers, the most that rounding may have moved the value, as a displacement in the
    #: complex plane that may have either sign.
    steps: tuple[complex, complex]


class Form(NamedTuple):
    """The columns that give a complex quantity, or the one that gives all that is known of it."""

    #: What the first of each pair of numbers is. The second is the imaginary part, or else the phase.
    first: Literal["real", "magnitude", "db", "loss"]
    columns: tuple[Column, ...]

    def __str__(self) -> str:
        return " and ".join(shown(column.heading) for column in self.columns)

    @property
    def letters(self) -> bool:
        """Whether single letters, such as G and B, are all that name its columns."""
        return all(column.letter for column in self.columns)

    @property
    def whole(self) -> bool:
        """Whether it gives the whole complex number, and not just one part such as G or abs(S11)."""
        return len(self.columns) == 2 or not kind_of(self.columns[0])


def kind_of(column: Column) -> str:
    """The `Part` that a column holds, or "vswr", which is one more way to write a magnitude; "" if it names no part."""
    return "vswr" if column.quantity == "vswr" else column.meaning.part


def _first_cell(column: Column) -> str:
    """The first cell that is not empty, NaN or the like; "" if there is none."""
    return next((cell for cell in column.cells if not is_missing(cell)), "")


def is_complex(column: Column) -> bool:
    """Whether some cell is written as a complex number: with i or j, in brackets, or with an angle."""
    return any(re.search(r"[ijIJ(\u2220<]", cell) and not is_missing(cell) for cell in column.cells)


def complex_form(column: Column) -> Form | None:
    """The form of a column that holds whole complex numbers; None for any other column."""
    if kind_of(column) or not is_complex(column):
        return None
    return Form("magnitude" if _POLAR.fullmatch(_first_cell(column)) else "real", (column,))


def polar_form(sheet: Sheet, quantity: str) -> Form | None:
    """The form made of a quantity's magnitude and its phase; None unless the sheet has a column of each."""
    phase = sheet.columns.get(f"{quantity}.phase")
    for part in ("magnitude", "db", "loss"):
        size = sheet.columns.get(f"{quantity}.{part}")
        if size and phase:
            return Form(part, (size, phase))
    whole = sheet.columns.get(quantity)
    return Form("magnitude", (whole, phase)) if whole and phase and not is_complex(whole) else None


def form_of(sheet: Sheet, quantity: str) -> Form | None:
    """The most exact way in which the sheet gives the quantity; None if it has only one part of it, or none."""
    whole, real, imaginary = (sheet.columns.get(quantity + part) for part in ("", ".real", ".imaginary"))
    if real and imaginary:
        return Form("real", (real, imaginary))
    in_one_column = complex_form(whole) if whole else None
    return in_one_column or polar_form(sheet, quantity)


def _in_cell(sheet: Sheet, form: Form, row: int) -> tuple[Printed, Printed] | None:
    """The two numbers in a cell of a form that has one column; None if the cell is empty, NaN or the like."""
    (column,) = form.columns
    marks = sheet.marks
    cell = column.cells[row]
    try:
        if form.first == "real" or is_missing(cell):
            return complex_parts(column.heading, cell, marks)
        polar = _POLAR.fullmatch(cell)
        if not polar:
            raise InputError(f"{column.heading} = {shown(cell)} has no angle, and the cells before it have")
        return printed(column.heading, polar[1], marks), printed(column.heading, polar[2], marks)
    except InputError as error:
        raise sheet.error(error, row) from None


def pairs(sheet: Sheet, form: Form) -> tuple[list[Printed | None], list[Printed | None]]:
    """The first and the second number of each row, as printed and in the columns' own units; None where missing."""
    if len(form.columns) == 2:
        first, second = (sheet.numbers(column.meaning.key) for column in form.columns)
        return first, second
    sheet.use(form.columns[0])
    found = [_in_cell(sheet, form, row) for row in range(len(sheet.places))]
    firsts, seconds = (iter(restore_zeros([pair[n] for pair in found if pair])) for n in (0, 1))
    return [next(firsts) if pair else None for pair in found], [next(seconds) if pair else None for pair in found]


def _radians(sheet: Sheet, form: Form, angles: Sequence[Printed | None]) -> float:
    """The factor that takes the phase to radians.

    A phase with no unit is in degrees. A column of them that all lie within about 2 pi may be in either, and is
    refused.
    """
    column = form.columns[-1]
    if column.meaning.unit == "radians":
        return 1
    if column.bare and len(form.columns) == 2:
        sizes = [abs(float(angle.value)) for angle in angles if angle]
        if 0 < max(sizes, default=0) < 6.3:
            name = f"phase({column.quantity}) (deg)"
            raise sheet.error(f"{column} may be in degrees or in radians; {columns_advice(column.heading, name)}")
        sheet.notes.append(f"The column {shown(column.heading)} has no unit, and is read as degrees.")
    return math.pi / 180


def _loss_sign(sheet: Sheet, column: Column, sizes: Sequence[Printed | None]) -> int:
    """The factor, -1 or 1, that takes a column of return loss to the decibels of S11.

    A return loss is minus those decibels, but many programs give that name to the decibels themselves.
    """
    if sum(float(size.value) for size in sizes if size) >= 0:
        return -1
    sheet.notes.append(f"The column {shown(column.heading)} is negative, so it is read as S11 in dB.")
    return 1


def _polar(size: Phasor | None, angle: Printed | None, radians: float) -> Phasor | None:
    """The phasor of a magnitude and a phase, with steps along it and across it; None if a needed number is missing.

    `radians` is the factor that takes the angle to radians.
    """
    if size is None:
        return None
    if angle is None:  # Zero needs no phase.
        return None if size.value else Phasor(0j, (size.steps[0], 1j * size.steps[0]))
    modulus = size.value.real
    modulus_slack = size.steps[0].real
    phase = float(angle.value) * radians
    phase_slack = min(angle.slack * radians + DOUBLE * abs(phase), math.pi)
    direction = cmath.rect(1, phase)
    # Turning by t also draws the value back along its direction, by 1 - cos t <= t^2 / 2 of the modulus.
    along = modulus_slack + modulus * (phase_slack * phase_slack / 2 + DOUBLE)
    return Phasor(modulus * direction, (direction * along, 1j * direction * (modulus + modulus_slack) * phase_slack))


def _magnitude(column: Column, kind: str, number: Printed, sign: int) -> Phasor:
    """The magnitude that one number of this `kind` stands for, as a real phasor. `sign` multiplies any decibels."""
    value, scale = float(number.value), float(column.scale or 1)
    if kind == "magnitude":
        if value < 0:
            problem = f"{column.heading} = {shown(number.value)} is negative, so it is no magnitude"
            raise InputError(f"{problem}; it may be in dB, or a real part")
        return Phasor(value * scale, (number.slack * scale, 0))
    if kind == "vswr":
        if value < 1:
            raise InputError(f"{column.heading} = {shown(number.value)} is below 1, so it is no VSWR")
        radial = 2 * number.slack / (value + 1) / (max(value - number.slack, 1) + 1)
        return Phasor((value - 1) / (value + 1), (radial, 0))
    if abs(value) > _MOST_DB:
        raise InputError(f"{shown(number.value)} dB is beyond the limit of {_MOST_DB}")
    size = scale * 10 ** (sign * value / 20)
    slack_in_decibels = min(number.slack + DOUBLE * abs(value), 100)
    return Phasor(size, (size * math.expm1(slack_in_decibels * math.log(10) / 20), 0))


def magnitudes(sheet: Sheet, column: Column, kind: str, numbers: Sequence[Printed | None]) -> list[Phasor | None]:
    """The magnitudes that a column's `numbers` stand for, as real phasors in the SI unit; None where one is missing.

    `kind` is one of `SIZES`. A VSWR gives abs(S11). Raises `InputError` for a number that cannot be of that kind, such
    as a negative magnitude.
    """
    sign = _loss_sign(sheet, column, numbers) if kind == "loss" else 1
    # An infinity is no failure where it is the value of a perfect match, or of a total reflection.
    # This maps the sign of such an infinity, "-" or "", to the magnitude.
    infinities = {}
    if kind in ("db", "loss"):
        infinities = {"-": 0} if sign > 0 else {"": 0}
    elif kind == "vswr":
        infinities = {"": 1}
    found: list[Phasor | None] = []
    for row, number in enumerate(numbers):
        if number is None:
            infinity = _INFINITY.fullmatch(column.cells[row])
            size = infinities.get(infinity[1]) if infinity else None
            found.append(None if size is None else Phasor(size, (0, 0)))
            continue
        try:
            found.append(_magnitude(column, kind, number, sign))
        except InputError as error:
            raise sheet.error(error, row) from None
    return found


def phasors_of(sheet: Sheet, form: Form) -> list[Phasor | None]:
    """Each row's complex value in its SI unit; None where the solver printed NaN or the like.

    The form must be `whole`. Raises `InputError` for a cell that cannot be read, or for a phase whose unit is in doubt.
    """
    firsts, seconds = pairs(sheet, form)
    column = form.columns[0]
    if form.first != "real":
        radians = _radians(sheet, form, seconds)
        sizes = magnitudes(sheet, column, form.first, firsts)
        return [_polar(size, angle, radians) for size, angle in zip(sizes, seconds, strict=True)]
    x_scale, y_scale = float(column.scale or 1), float(form.columns[-1].scale or 1)
    found: list[Phasor | None] = []
    for first, second in zip(firsts, seconds, strict=True):
        if first and second:
            x, y = float(first.value) * x_scale, float(second.value) * y_scale
            steps = first.slack * x_scale + DOUBLE * abs(x), 1j * (second.slack * y_scale + DOUBLE * abs(y))
            found.append(Phasor(complex(x, y), steps))
        else:
            found.append(None)
    return found


def missing_in(form: Form, row: int) -> str:
    """The fault of a row that has no value, in words: which of its cells are empty, or what they hold instead."""
    cells = [(column.heading, column.cells[row]) for column in form.columns]
    faults = [f"{name} is {shown(cell) if cell else 'empty'}" for name, cell in cells if is_missing(cell)]
    if faults:
        return " and ".join(faults)
    name, cell = cells[0]
    return f"{name} is {shown(cell)}"
