"""Whether a table's other columns of results say the same as those that are used."""

import cmath
import math
from collections.abc import Collection, Sequence

from reference.problem import InputError, shown

from ..numerals import complex_parts, is_missing
from ..samples import Sample
from .columns import Column
from .grid import listing
from .naming import way_out
from .phasors import Form, form_of, is_complex
from .sheet import Sheet
from .vocabulary import PORT

#: Of the modulus. Columns that differ by less than this and their rounding are the same, computed with less care.
_CLOSE = 0.01
_MOST_ROWS = 300


def _differs(sheet: Sheet, column: Column, row: int, true: complex, blur: float) -> bool:
    """Whether a cell is not its part of `true`, which is known to the relative `blur`."""
    part, scale, size = column.meaning.part, float(column.scale or 1), abs(true)
    if not part:
        if not (parts := complex_parts(column.heading, column.cells[row], sheet.marks)):
            return False
        value = complex(parts[0].value, parts[1].value) * scale
        return abs(value - true) > blur * size + (parts[0].slack + parts[1].slack) * scale
    number = sheet.number(column, row)
    x, slack = float(number.value), number.slack
    if part == "phase":
        units = [k for name, k in (("degrees", math.pi / 180), ("radians", 1.0)) if column.meaning.unit in (name, "")]
        return all(abs(math.remainder(x * k - cmath.phase(true), math.tau)) > blur + slack * k for k in units)
    if part in ("db", "loss"):
        decibels = 20 * math.log10(size / scale)
        return abs(abs(x) - abs(decibels) if part == "loss" else x - decibels) > 9 * blur + slack
    expected = {"real": true.real, "imaginary": true.imag, "magnitude": size}[part]
    return abs(x * scale - expected) > blur * size + slack * scale


def _contradiction(sheet: Sheet, column: Column, samples: Sequence[Sample], line: complex) -> int | None:
    """The first row, of some that are spread over the table, in which the column has another value."""
    for row in range(0, len(samples), 1 + len(samples) // _MOST_ROWS):
        sample = samples[row]
        if len(sample.parts) < 2 or is_missing(column.cells[row]):
            continue
        g, b = sample.parts
        if not (y := complex(g.value, b.value)):
            continue
        blur, load = _CLOSE + 2 * (g.slack + b.slack) / abs(y), (sample.reference or line) * y
        true = {"admittance": y, "impedance": 1 / y, "reflection": (1 - load) / (1 + load or 1)}[column.quantity]
        try:
            if true and _differs(sheet, column, row, true, blur / abs(true) ** (column.quantity == "reflection")):
                return row
        except InputError:  # It is not used, so it may hold anything.
            return None
    return None


def compare_results(sheet: Sheet, used: Form, samples: Sequence[Sample], lines: Collection[complex]) -> None:
    """Refuse a second Y or Z that contradicts the first. A lone letter, or S11 on none of the `lines`, is named."""
    others = []
    for column in sheet.understood:
        if column.meaning.quantity not in PORT or column in used.columns:
            continue
        if not column.meaning.part and not is_complex(column):
            others.append(column.heading)
            continue
        tried = lines if column.quantity == "reflection" else [0]
        rows = [row for line in tried if (row := _contradiction(sheet, column, samples, line)) is not None]
        if len(rows) < len(tried):
            continue
        form = form_of(sheet, column.quantity)
        twin = any(column.meaning.key == own.meaning.key for own in used.columns)
        rival = twin or bool(form and column in form.columns)
        other_kind = (column.quantity == "reflection") != (used.columns[0].quantity == "reflection")
        if not other_kind and (not column.letter or (rival and used.letters)):
            cell = shown(column.cells[rows[0]])
            raise sheet.error(f"{column} contradicts {used}: it holds {cell}; {way_out(column.heading)}", rows[0])
        others.append(column.heading)
    if others:
        sheet.notes.append(f"The results are taken from {used}. Not the same, and not used: {listing(others)}.")
