"""A solver's results as a table: an antenna and its Y, Z or S11 in each row."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from reference.problem import InputError, shown
from reference.problem.lines import USUAL_LINE, line_impedance

from ..antennas import Described, SheetAntennas
from ..numerals import Printed
from ..options import ReadingOptions
from ..ports import (
    SETTLE,
    UNDEFINED_WAVES,
    Conversion,
    Parameter,
    admittance,
    given_reference,
    waves_of,
    without_antenna,
)
from ..samples import Reading, Results, Sample, impedance_of_space, inverse
from .columns import Column
from .grid import Grid, Origin
from .lone_parts import lone_form
from .phasors import DOUBLE, Form, Phasor, form_of, kind_of, magnitudes, missing_in, pairs, phasors_of
from .repeats import Phasors, check_repeat
from .sheet import ROW_METHODS, Sheet
from .vocabulary import ADMITTANCES, PORT

_OF_A_PATTERN = re.compile(r"(?<!\ba)gain|directivity|(?<![a-z])r?e_?theta|far.?field", re.IGNORECASE)
_PARAMETERS: dict[str, Parameter] = {"admittance": "y", "impedance": "z", "reflection": "s", "vswr": "s"}


def _best_form(sheet: Sheet, delta_gap: bool) -> Form:
    """Y before Z, unless only letters name it; both before S11, which needs a reference; and all before one part."""
    forms = [form_of(sheet, quantity.name) for quantity in PORT if quantity.phasor]
    whole = min(filter(None, forms), key=lambda x: (x.columns[0].quantity == "reflection", x.letters), default=None)
    return whole or lone_form(sheet, delta_gap)


def references_of(
    sheet: Sheet, options: ReadingOptions, rows: Sequence[Described], zeta: Fraction
) -> list[complex] | None:
    """The ohms that each row's S11 is referred to; None if nothing says."""
    whole, real = (sheet.columns.get(f"reference_impedance{part}") for part in ("", ".real"))
    column = real or whole
    if (option := options.reference_impedance) is not None:
        if column:
            sheet.notes.append(f"--reference-impedance is used in place of {column}.")
        return [given_reference(option, row, zeta) if row.antenna else 1 for row in rows]
    if form := form_of(sheet, "reference_impedance"):
        return [phasor.value if phasor else 0 for phasor in phasors_of(sheet, form)]
    if column:
        return [complex(ohms) for ohms in sheet.floats(column.meaning.key)]
    for field, meaning in [*sheet.strangers, *((c.field, c.meaning) for c in sheet.understood)]:
        if meaning and meaning.quantity.name == "reference_impedance":
            raise sheet.error(f"{field} does not give the reference impedance whole; give {SETTLE}")
    return None


def _reading(number: Printed, scale: Fraction | None) -> Reading:
    return Reading(number.value, number.slack, number.digits) if scale is None else Reading.of(number, scale)


def _exact(sheet: Sheet, form: Form) -> list[tuple[Reading, ...] | None]:
    """G and B from the real and imaginary parts of Y or Z, with no trip through doubles. G alone if B is missing."""
    column = form.columns[0]
    if form.whole:
        firsts, seconds = pairs(sheet, form)
    else:
        firsts, seconds = sheet.numbers("admittance.real"), [None] * len(sheet.places)
    first_scale, second_scale = (None if c.scale == 1 else c.scale for c in (column, form.columns[-1]))
    found: list[tuple[Reading, ...] | None] = []
    for first, second in zip(firsts, seconds, strict=True):
        if first and second:
            parts = _reading(first, first_scale), _reading(second, second_scale)
            found.append(inverse(*parts) if column.quantity == "impedance" else parts)
        else:
            found.append((_reading(first, first_scale),) if first and column.quantity == "admittance" else None)
    return found


def meshes_of(sheet: Sheet) -> list[tuple[float | None, float | None]]:
    """The size of each row's mesh in any unit, and in metres if that is known.

    A size with no unit is taken to have that of the radius beside it, which only bears on what is said in cells.
    """
    found: list[tuple[float | None, float | None]] = [(None, None)] * len(sheet.places)
    for key, power in (("segments", -1), ("mesh_size", 1)):
        if column := sheet.columns.get(key):
            radius = sheet.columns.get("radius") if key == "mesh_size" and column.bare else None
            own, metres = float(column.scale or 1), float(column.scale or (radius and radius.scale) or 0)
            for row, size in enumerate(sheet.floats(key)):
                if size <= 0:
                    raise sheet.error(f"{column.heading} = {shown(column.cells[row])} is not above 0", row)
                if size > 0:
                    found[row] = (size / own) ** power, size / own * metres or None
    return found


def methods_of(sheet: Sheet) -> list[str]:
    """Which admittance each row claims to be. Somebody else's column of this name may hold "FDTD"."""
    cells = [cell.lower() or "exact" for cell in sheet.cells("method")] if "method" in sheet.columns else []
    if not set(cells) <= set(ROW_METHODS):
        sheet.leave_out(sheet.columns["method"], f"it holds other words than {', '.join(ROW_METHODS)}")
        cells = []
    return cells or ["exact"] * len(sheet.places)


def results_of(
    description: SheetAntennas,
    rows: Sequence[Described],
    form: Form,
    readings: Sequence[tuple[Reading, ...] | None],
    references: Sequence[complex | None],
) -> list[Sample]:
    """A sample of each row. Its `readings` are None where the file has no number, and empty for a short circuit."""
    sheet, samples = description.sheet, []
    columns = zip(rows, readings, references, methods_of(sheet), meshes_of(sheet), strict=True)
    for index, (row, parts, ohms, method, (mesh, cell)) in enumerate(columns):
        if row.antenna is None:
            samples.append(without_antenna(row))
            continue
        if ohms is not None and not ohms.real > 0:
            reason = "the port impedance has no positive real part, so the port carries no power"
            samples.append(Sample.skip(row.place, reason, row.name, row.hertz))
            continue
        whole = parts and (len(parts) == 2 or row.widthless)
        samples.append(
            Sample(
                row.place,
                row.name,
                row.antenna,
                parts=parts if parts and whole else (),
                fault="" if whole else "the impedance is zero" if parts == () else missing_in(form, index),
                method=method,
                hertz=row.hertz,
                mesh=mesh,
                grain=row.grain,
                cell=cell,
                reference=ohms,
                widthless=row.widthless,
            )
        )
    if all(sample.skipped for sample in samples):
        raise sheet.error(samples[-1].fault + "; no other row can be used either" * (len(samples) > 1), len(rows) - 1)
    if description.infinite_assumed:
        sheet.notes.append("No length is given, so the antenna is taken to be infinite.")
    return samples


def _with_magnitude(sample: Sample, size: Phasor | None) -> Sample:
    """A sample that has no G and B, with its abs(S11) in their place."""
    if sample.skipped or sample.antenna is None or size is None:
        return sample
    if sample.widthless:
        reason = "a source with no width has no true susceptance, and so no true abs(S11); give G, or the gap's width"
        return Sample.skip(sample.place, reason, sample.name, sample.hertz)
    if sample.reference and sample.reference.imag:
        reason = "abs(S11) alone is judged only on a real reference impedance; export its phase too"
        return Sample.skip(sample.place, reason, sample.name, sample.hertz)
    return replace(sample, fault="", s11_magnitude=Reading.derived(size.value.real, size.steps[0].real + DOUBLE))


def _possible_lines(
    sheet: Sheet, options: ReadingOptions, rows: Sequence[Described], zeta: Fraction
) -> list[Sequence[complex | None]]:
    """The ohms that S11 may be on, where it stands beside Y or Z: the usual ones, the cable's, and any stated."""
    lines: list[Sequence[complex | None]] = [[complex(USUAL_LINE)] * len(rows)]
    cables = [complex(line_impedance(row.antenna, zeta) if row.antenna else USUAL_LINE) for row in rows]
    stated = None
    with suppress(InputError):
        stated = references_of(sheet, options, rows, zeta)
    for ohms in (cables, stated):
        if ohms and ohms not in lines:
            lines.append(ohms)
    return lines


def _converted(
    sheet: Sheet, values: Phasors, given: Parameter, wanted: Parameter, lines: Sequence[complex | None]
) -> list[Phasor | None]:
    """Values of one of Y, Z and S11 as another. S11 is on the ohms of `lines`."""
    waves = waves_of(sheet.comments)
    conversions = {}
    for ohms in filter(None, set(lines)):
        first, second = (Conversion.to_admittance(x, ohms if x == "s" else 1, waves) for x in (given, wanted))
        conversions[ohms] = first.then_undo(second)
    return [conversions[ohms].of(value) if value and ohms else None for value, ohms in zip(values, lines, strict=True)]


def _other_results(sheet: Sheet, form: Form) -> list[Column]:
    return [column for column in sheet.understood if column.meaning.quantity in PORT and column not in form.columns]


def _check_repeats(
    sheet: Sheet, others: Sequence[Column], form: Form, values: Phasors, lines: Sequence[Sequence[complex | None]]
) -> None:
    """Hold the `others` to the `values` of `form`. S11 may be on any one of the `lines`."""
    given = _PARAMETERS[form.columns[0].quantity]
    candidates: dict[Parameter, list[Phasors]] = {given: [values]}
    for column in others:
        wanted = _PARAMETERS[column.quantity]
        if wanted not in candidates:
            tried = lines if "s" in (given, wanted) else [[1] * len(values)]
            candidates[wanted] = [_converted(sheet, values, given, wanted, ohms) for ohms in tried]
        check_repeat(sheet, column, form, candidates[wanted])


def _where_judged(values: Phasors, samples: Sequence[Sample]) -> Phasors:
    """A row that is skipped, or that fails for want of a number, may hold anything."""
    return [None if sample.fault else value for value, sample in zip(values, samples, strict=True)]


def _references(results: Results, sheet: Sheet, options: ReadingOptions, rows: Sequence[Described]) -> list[complex]:
    """Those of a table whose S11 is judged. What is in doubt about them is entered in `results`."""
    ohms = references_of(sheet, options, rows, results.zeta)
    if ohms is None:
        ohms, results.reference_assumed = [complex(USUAL_LINE)] * len(rows), True
        sheet.notes.append(f"S11 is assumed to be referred to {USUAL_LINE} ohms. If it is not, give {SETTLE}.")
    if not waves_of(sheet.comments) and any(z0.imag for z0 in ohms):
        results.doubt = UNDEFINED_WAVES
        sheet.notes.append(UNDEFINED_WAVES)
    return ohms


def _samples_of_s11(
    description: SheetAntennas, rows: Sequence[Described], form: Form, references: Sequence[complex]
) -> list[Sample]:
    """Those of a table whose S11 is judged, or its magnitude alone."""
    sheet, column = description.sheet, form.columns[0]
    if form.whole:
        values, waves = phasors_of(sheet, form), waves_of(sheet.comments)
        data = zip(values, references, strict=True)
        readings = [admittance("s", s11, z0, waves) if s11 and z0.real > 0 else None for s11, z0 in data]
        samples = results_of(description, rows, form, readings, references)
    else:
        values = magnitudes(sheet, column, kind_of(column), sheet.numbers(column.meaning.key))
        samples = list(
            map(_with_magnitude, results_of(description, rows, form, [None] * len(rows), references), values)
        )
        sheet.notes.append(
            f"{form} gives abs(S11) alone, so the phase is not tested, and no cause, resonance or series of meshes is "
            "looked for. For those, export both parts of S11 or of Z."
        )
    _check_repeats(sheet, _other_results(sheet, form), form, _where_judged(values, samples), [references])
    return samples


def _samples_of_y_or_z(
    description: SheetAntennas, rows: Sequence[Described], form: Form, options: ReadingOptions, zeta: Fraction
) -> list[Sample]:
    """Those of a table whose Y or Z is judged, or its G alone."""
    sheet, parameter = description.sheet, _PARAMETERS[form.columns[0].quantity]
    others = _other_results(sheet, form)
    values = phasors_of(sheet, form) if form.whole and (others or form.first != "real") else []
    readings = _exact(sheet, form) if form.first == "real" else [x and admittance(parameter, x) for x in values]
    samples = results_of(description, rows, form, readings, [None] * len(rows))
    has_s11 = any(_PARAMETERS[column.quantity] == "s" for column in others)
    if options.reference_impedance is not None and not has_s11:
        sheet.notes.append(f"--reference-impedance is not needed to read {form}.")
    if not form.whole or any(len(sample.parts) == 1 for sample in samples):
        form = Form("real", form.columns[:1])
        values = [Phasor(float(x.parts[0].value), (x.parts[0].slack, 0)) if x.parts else None for x in samples]
    if others:
        lines = _possible_lines(sheet, options, rows, zeta) if has_s11 else []
        _check_repeats(sheet, others, form, _where_judged(values, samples), lines)
    return samples


def _leave_out_patterns(sheet: Sheet) -> None:
    """A pattern is judged only in a table of its own."""
    for field, _ in sheet.strangers:
        is_filled_column = field.origin is Origin.COLUMN and any(field.cells)
        if is_filled_column and _OF_A_PATTERN.search(field.named or field.heading):
            sheet.leave_out(field, "a pattern is judged only in a table of its own", results=True)


def read_admittances(grid: Grid, options: ReadingOptions) -> Results:
    """A sample for each row of a table that holds Y, Z or S11."""
    sheet = Sheet(grid, ADMITTANCES)
    form = _best_form(sheet, options.delta_gap)
    zeta = impedance_of_space(grid.text, sheet.comments, options.antenna.get("free_space_impedance"))
    description = SheetAntennas(sheet, options.antenna, zeta, options.delta_gap)
    rows = description.rows()
    if not form.whole and not all(row.widthless for row in rows if row.antenna):
        form = _best_form(sheet, delta_gap=False)  # A gap has a B, so G alone will not do.
    if (
        options.method
        and "method" in sheet.columns
        and set(sheet.cells("method")) & set(ROW_METHODS) - {options.method}
    ):
        raise sheet.error(f"{sheet.columns['method']} and --method {options.method} differ: give only one of them")
    results = Results(grid.text.name, "table", [], sheet.notes, zeta, options.delta_gap, description.end_assumed)
    if _PARAMETERS[form.columns[0].quantity] == "s":
        results.parameter = "s"
        results.samples = _samples_of_s11(description, rows, form, _references(results, sheet, options, rows))
    else:
        results.samples = _samples_of_y_or_z(description, rows, form, options, zeta)
    _leave_out_patterns(sheet)
    results.account = sheet.account()
    return results
