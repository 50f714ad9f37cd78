"""Checks the columns that repeat the judged results, as Z does beside Y, so that none is dropped without a word.

If such a column agrees on every row, within the rounding of both, it counts as used. Otherwise the file is refused, or,
if there may be an innocent reason, the column is left out and named beside the verdict. `admittances` and `amplitudes`
call `check_repeat` for each one.
"""

import cmath
import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from reference.problem import InputError, shown

from ..numerals import is_missing
from .columns import Column
from .naming import columns_advice
from .phasors import DOUBLE, SIZES, Form, Phasor, complex_form, form_of, kind_of, magnitudes, phasors_of
from .sheet import Sheet

#: One for each row; None where there is no number.
Phasors: TypeAlias = Sequence[Phasor | None]

#: What a few steps of arithmetic lose, as a share of the modulus, in double and in single precision.
_IN_DOUBLES, _IN_SINGLES = 16 * DOUBLE, 1e-6
_OF_S11 = ("reflection", "vswr")


class _Statement(NamedTuple):
    """One way to read a column."""

    #: "real", "imaginary", "magnitude" or "phase", which is in radians; empty for whole complex numbers.
    part: str
    values: Phasors


class _Difference(NamedTuple):
    """How far a column is from the judged values, and where. These order by `share`."""

    #: The difference beyond the rounding of both numbers, as a share of the modulus (of at least 1, for S11).
    share: float
    #: The index of the row.
    row: int


def _statements(sheet: Sheet, column: Column) -> list[_Statement]:
    """Every way to read a column.

    A phase with no unit has two: degrees and radians. Real numbers under a heading that names no part, such as S11, are
    taken for magnitudes, and for decibels if any is negative.
    """
    whole = complex_form(column)
    kind = kind_of(column)
    if whole:
        return [_Statement("", phasors_of(sheet, whole))]
    numbers = [None if is_missing(cell) else sheet.number(column, row) for row, cell in enumerate(column.cells)]
    if kind in SIZES:
        return [_Statement("magnitude", magnitudes(sheet, column, kind, numbers))]
    if not kind:
        in_decibels = any(number.value < 0 for number in numbers if number)
        return [_Statement("magnitude", magnitudes(sheet, column, "db" if in_decibels else "magnitude", numbers))]
    scales = [float(column.scale or 1)]
    if kind == "phase":
        units = {"degrees": math.pi / 180, "radians": 1.0}
        scales = [scale for unit, scale in units.items() if column.meaning.unit in (unit, "")]
    return [
        _Statement(kind, [Phasor(float(x.value) * scale, (x.slack * scale, 0)) if x else None for x in numbers])
        for scale in scales
    ]


def _reach(number: Phasor, direction: complex) -> float:
    """How far rounding may have moved a number in a direction, which has a modulus of 1."""
    first, second = number.steps
    return abs((first / direction).real) + abs((second / direction).real)


def _excess(part: str, stated: Phasor, judged: Phasor) -> float:
    """How far `stated` is from that part of `judged`, beyond the rounding of both. For a phase it is an arc."""
    size = abs(judged.value)
    rounding = _reach(stated, 1)
    if part == "real":
        return abs(stated.value - judged.value.real) - rounding - _reach(judged, 1)
    if part == "imaginary":
        return abs(stated.value - judged.value.imag) - rounding - _reach(judged, 1j)
    outwards = judged.value / size if size else 1
    along, across = _reach(judged, outwards), _reach(judged, 1j * outwards)
    if part == "magnitude":
        return max(size - along - stated.value.real, stated.value.real - math.hypot(size + along, across)) - rounding
    if part == "phase":
        turn = abs(math.remainder(stated.value.real - cmath.phase(outwards), math.tau))
        return size * (turn - rounding - math.atan2(across, size - along))
    miss = stated.value - judged.value
    return max(abs((miss / x).real) - _reach(stated, x) - _reach(judged, x) for x in (1, 1j, outwards, 1j * outwards))


def _difference(column: Column, statement: _Statement, judged: Phasors) -> _Difference:
    """The difference at the first row that is off by more than single precision, or else at the worst row.

    An empty cell says nothing, but NaN beside a judged value is infinitely far from it.
    """
    worst = _Difference(0, 0)
    for row, (stated, value) in enumerate(zip(statement.values, judged, strict=True)):
        if value is None or not column.cells[row]:
            continue
        size = max(abs(value.value), 1 if column.quantity in _OF_S11 else 1e-300)
        if stated:
            worst = max(worst, _Difference(_excess(statement.part, stated, value) / size, row))
        elif value.value or statement.part != "phase":  # Zero has no phase.
            worst = _Difference(math.inf, row)
        if worst.share > _IN_SINGLES:
            break
    return worst


def _least_difference(sheet: Sheet, column: Column, candidates: Iterable[Phasors]) -> _Difference:
    """The difference for whichever reading of the column, and whichever of the candidates, agree best."""
    statements = _statements(sheet, column)
    return min(_difference(column, statement, judged) for judged in candidates for statement in statements)


def agrees(sheet: Sheet, column: Column, judged: Phasors) -> bool:
    """Whether a column holds its part of these values, on every row."""
    return _least_difference(sheet, column, [judged]).share <= _IN_DOUBLES


def _is_twin(column: Column, used: Form) -> bool:
    """Whether a column holds the same part of the same quantity as one of those that are judged."""
    return any(column.meaning.key == own.meaning.key for own in used.columns)


def _innocent_reason(sheet: Sheet, column: Column, used: Form, share: float) -> str:
    """Why a column may differ from the results though both are right; empty if there is no such reason."""
    quantities = {column.quantity, used.columns[0].quantity}
    form = form_of(sheet, column.quantity)
    rival = _is_twin(column, used) or bool(form and column in form.columns)
    unnamed_part = not kind_of(column) and not complex_form(column)
    if unnamed_part or (column.letter and not (rival and used.letters)):
        return "so it may be something else"
    if share <= _IN_SINGLES and not _is_twin(column, used):
        return "if only as single precision does"
    if len(quantities) > 1 and not quantities.isdisjoint(_OF_S11):
        return "perhaps by its reference impedance"
    return ""


def _can_check(column: Column, used: Form) -> bool:
    """Whether the results that are judged say what another column must hold. One part alone says little."""
    if used.whole:
        return True
    if used.first == "real":
        return _is_twin(column, used)
    quantities = {column.quantity, used.columns[0].quantity}
    return kind_of(column) in SIZES and (len(quantities) == 1 or quantities == set(_OF_S11))


def check_repeat(sheet: Sheet, column: Column, used: Form, candidates: Iterable[Phasors]) -> None:
    """Use a column as a check, or leave it out as results that are not judged, or refuse the file.

    Args:
        sheet: The table. What becomes of the column is recorded in it.
        column: A column of results that is not judged.
        used: The columns that are judged.
        candidates: The judged values as the column's own quantity, for each reference impedance that it may have.

    Raises:
        InputError: The column contradicts the judged ones with no innocent reason, or it is a second column of the same
            part and cannot be read.
    """
    if not _can_check(column, used):
        sheet.leave_out(column, f"{used} alone cannot check it", results=any(column.cells))
        return
    try:
        share, row = _least_difference(sheet, column, candidates)
    except InputError:
        if _is_twin(column, used):
            raise
        sheet.leave_out(column, "some of its cells cannot be read", results=True)
        return
    if share <= _IN_DOUBLES:
        sheet.use(column)
        return
    reason = _innocent_reason(sheet, column, used, share)
    if reason:
        sheet.leave_out(column, f"it differs from {used}, {reason}", results=True)
        return
    cell = shown(column.cells[row])
    if any(column.heading == own.heading for own in used.columns):
        raise sheet.error(
            f"a second column {shown(column.heading)} contradicts the first: it holds {cell}; give each run a file of "
            "its own, or name all the columns in order with --columns, and - for each to leave out",
            row,
        )
    raise sheet.error(f"{column} contradicts {used}: it holds {cell}; {columns_advice(column.heading)}", row)
