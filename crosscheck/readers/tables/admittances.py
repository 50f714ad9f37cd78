"""Reads a solver's results from a table that has an antenna and its Y, Z or S11 in each row.

`read_admittances` picks the columns to judge, turns each row into a `Sample` with G and B in siemens, and has `repeats`
check any other columns of results against them. Files are taken to be in exp(+j w t), so Y = G + jB and B > 0 is
capacitive. The reader of Touchstone files shares `results_of`.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from reference.problem import InputError, shown
from reference.problem.lines import USUAL_LINE, line_impedance

from ..antennas import RowAntenna, SheetAntennas
from ..numerals import Printed
from ..options import ReadingOptions
from ..ports import (
    REFERENCE_ADVICE,
    UNDEFINED_WAVES,
    Conversion,
    Parameter,
    admittance,
    given_reference,
    wave_definition_in,
    without_antenna,
)
from ..samples import Reading, Results, Sample, admittance_of_impedance, impedance_of_space
from .columns import Column
from .grid import Grid, Origin
from .lone_parts import lone_form
from .phasors import DOUBLE, Form, Phasor, form_of, kind_of, magnitudes, missing_in, pairs, phasors_of
from .repeats import Phasors, check_repeat
from .sheet import ROW_METHODS, Sheet
from .vocabulary import ADMITTANCES, PORT

#: A heading that suggests a radiation pattern.
_OF_A_PATTERN = re.compile(r"(?<!\ba)gain|directivity|(?<![a-z])r?e_?theta|far.?field", re.IGNORECASE)
#: The network parameter that each quantity of the port states.
_PARAMETERS: dict[str, Parameter] = {"admittance": "y", "impedance": "z", "reflection": "s", "vswr": "s"}


class RowMesh(NamedTuple):
    """What one row says of the mesh that it was solved on."""

    #: The size of a cell in its column's own unit, or else 1 over the number of segments; None if neither is given.
    size: float | None = None
    #: The size of a cell in metres; None if that is not known.
    metres: float | None = None


def _best_form(sheet: Sheet, delta_gap: bool) -> Form:
    """The columns to judge. Raises `InputError` if there are none.

    Y is preferred to Z, unless single letters name Y and more than that names Z. Both are preferred to S11, which needs
    a reference impedance. One part alone is the last resort.
    """
    forms = [form_of(sheet, quantity.name) for quantity in PORT if quantity.phasor]
    whole = min(filter(None, forms), key=lambda x: (x.columns[0].quantity == "reflection", x.letters), default=None)
    return whole or lone_form(sheet, delta_gap)


def references_of(
    sheet: Sheet, options: ReadingOptions, rows: Sequence[RowAntenna], zeta: Fraction
) -> list[complex] | None:
    """The reference impedance of each row in ohms, from --reference-impedance or else the file; None if neither says.

    `zeta` is the impedance of free space in ohms. The entry of a row that has no antenna means nothing, and a missing
    number gives 0 or NaN. Raises `InputError` if the file names a reference impedance and does not give it whole.
    """
    whole, real = (sheet.columns.get(f"reference_impedance{part}") for part in ("", ".real"))
    column = real or whole
    option = options.reference_impedance
    if option is not None:
        if column:
            sheet.notes.append(f"--reference-impedance is used in place of {column}.")
        return [given_reference(option, row, zeta) if row.antenna else 1 for row in rows]
    form = form_of(sheet, "reference_impedance")
    if form:
        return [phasor.value if phasor else 0 for phasor in phasors_of(sheet, form)]
    if column:
        return [complex(ohms) for ohms in sheet.floats(column.meaning.key)]
    for field, meaning in [*sheet.strangers, *((c.field, c.meaning) for c in sheet.understood)]:
        if meaning and meaning.quantity.name == "reference_impedance":
            raise sheet.error(f"{field} does not give the reference impedance whole; give {REFERENCE_ADVICE}")
    return None


def _reading(number: Printed, scale: Fraction | None) -> Reading:
    """A printed number times the factor to its SI unit. None stands for 1, and saves a product of fractions."""
    return Reading(number.value, number.slack, number.digits) if scale is None else Reading.of(number, scale)


def _exact_admittances(sheet: Sheet, form: Form) -> list[tuple[Reading, ...] | None]:
    """Each row's G and B in siemens, from the real and imaginary parts of Y or Z, in exact arithmetic.

    A row of Y that lacks B gives G alone. An impedance of zero gives an empty tuple, and any other missing number None.
    """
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
            found.append(admittance_of_impedance(*parts) if column.quantity == "impedance" else parts)
        elif first and column.quantity == "admittance":
            found.append((_reading(first, first_scale),))
        else:
            found.append(None)
    return found


def meshes_of(sheet: Sheet) -> list[RowMesh]:
    """The mesh of each row, from the column of mesh sizes, or else from that of segments.

    A size with no unit is taken to have that of the radius beside it, which only bears on what is said in cells.
    Raises `InputError` for a size or a count that is not above 0.
    """
    found = [RowMesh()] * len(sheet.places)
    for key in ("segments", "mesh_size"):  # The second overwrites the first.
        column = sheet.columns.get(key)
        if not column:
            continue
        power = -1 if key == "segments" else 1
        radius = sheet.columns.get("radius") if key == "mesh_size" and column.bare else None
        radius_scale = radius.scale if radius else None
        own_scale = float(column.scale or 1)
        metres_per_unit = float(column.scale or radius_scale or 0)  # 0 if it is not known.
        for row, size in enumerate(sheet.floats(key)):
            if size <= 0:
                raise sheet.error(f"{column.heading} = {shown(column.cells[row])} is not above 0", row)
            if size > 0:  # Not NaN.
                as_printed = size / own_scale
                found[row] = RowMesh(as_printed**power, as_printed * metres_per_unit or None)
    return found


def methods_of(sheet: Sheet) -> list[str]:
    """Which admittance each row claims to be: one of `ROW_METHODS`, and "exact" unless the table says otherwise.

    A column `method` that has any other word, such as "FDTD", means something else, and is left out.
    """
    cells = [cell.lower() or "exact" for cell in sheet.cells("method")] if "method" in sheet.columns else []
    if not set(cells) <= set(ROW_METHODS):
        sheet.leave_out(sheet.columns["method"], f"it holds other words than {', '.join(ROW_METHODS)}")
        cells = []
    return cells or ["exact"] * len(sheet.places)


def results_of(
    description: SheetAntennas,
    rows: Sequence[RowAntenna],
    form: Form,
    readings: Sequence[tuple[Reading, ...] | None],
    references: Sequence[complex | None],
) -> list[Sample]:
    """A sample for each row. A row out of range is skipped, and a row that lacks its result has a fault.

    Args:
        description: The antennas of the sheet.
        rows: What each row says of its antenna.
        form: The columns that are judged, for the message about a missing number.
        readings: Each row's G and B in siemens, with B > 0 capacitive. G alone will do for a source of no width. An
            entry is None where the file has no number, and empty for a short circuit.
        references: Each row's reference impedance in ohms; None where the results needed none.

    Raises:
        InputError: Every row is skipped, or the size of a mesh is not above 0.
    """
    sheet = description.sheet
    samples = []
    columns = zip(rows, readings, references, methods_of(sheet), meshes_of(sheet), strict=True)
    for index, (row, parts, ohms, method, mesh) in enumerate(columns):
        if row.antenna is None:
            samples.append(without_antenna(row))
            continue
        if ohms is not None and not ohms.real > 0:
            reason = "the port impedance has no positive real part, so the port carries no power"
            samples.append(Sample.skip(row.place, reason, row.name, row.hertz))
            continue
        if parts and (len(parts) == 2 or row.widthless):
            fault = ""
        else:
            fault = "the impedance is zero" if parts == () else missing_in(form, index)
            parts = ()
        samples.append(
            Sample(
                row.place,
                row.name,
                row.antenna,
                parts=parts,
                fault=fault,
                method=method,
                hertz=row.hertz,
                mesh=mesh.size,
                largest_rounding=row.largest_rounding,
                cell=mesh.metres,
                reference=ohms,
                widthless=row.widthless,
            )
        )
    if all(sample.skipped for sample in samples):
        others = "; no other row can be used either" if len(samples) > 1 else ""
        raise sheet.error(samples[-1].fault + others, len(rows) - 1)
    if description.infinite_assumed:
        sheet.notes.append("No length is given, so the antenna is taken to be infinite.")
    return samples


def _with_magnitude(sample: Sample, size: Phasor | None) -> Sample:
    """The sample with abs(S11), which is `size`, in place of the G and B that it lacks; skipped if that is no use."""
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
    sheet: Sheet, options: ReadingOptions, rows: Sequence[RowAntenna], zeta: Fraction
) -> list[Sequence[complex | None]]:
    """The reference impedances that an S11 beside Y or Z may have: 50 ohms, the cable's, and any that is stated.

    Each possibility is a list of ohms, with an entry for each row.
    """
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
    """Values of one of Y, Z and S11 as another. `lines` holds each row's reference impedance for S11, in ohms."""
    waves = wave_definition_in(sheet.comments)
    conversions = {}
    for ohms in filter(None, set(lines)):
        first, second = (Conversion.to_admittance(x, ohms if x == "s" else 1, waves) for x in (given, wanted))
        conversions[ohms] = first.then_undo(second)
    return [conversions[ohms].of(value) if value and ohms else None for value, ohms in zip(values, lines, strict=True)]


def _other_results(sheet: Sheet, form: Form) -> list[Column]:
    """The columns of Y, Z, S11 or the VSWR besides those of `form`, which are judged."""
    return [column for column in sheet.understood if column.meaning.quantity in PORT and column not in form.columns]


def _check_repeats(
    sheet: Sheet, others: Sequence[Column], form: Form, values: Phasors, lines: Sequence[Sequence[complex | None]]
) -> None:
    """Check the `others` against the `values` of `form`. S11 may be on any of the reference impedances in `lines`."""
    given = _PARAMETERS[form.columns[0].quantity]
    candidates: dict[Parameter, list[Phasors]] = {given: [values]}
    for column in others:
        wanted = _PARAMETERS[column.quantity]
        if wanted not in candidates:
            tried = lines if "s" in (given, wanted) else [[1] * len(values)]
            candidates[wanted] = [_converted(sheet, values, given, wanted, ohms) for ohms in tried]
        check_repeat(sheet, column, form, candidates[wanted])


def _where_judged(values: Phasors, samples: Sequence[Sample]) -> Phasors:
    """The values, with None for each row that is skipped or has a fault, whose other columns may hold anything."""
    return [None if sample.fault else value for value, sample in zip(values, samples, strict=True)]


def _references(results: Results, sheet: Sheet, options: ReadingOptions, rows: Sequence[RowAntenna]) -> list[complex]:
    """Each row's reference impedance in ohms, for a table whose S11 is judged: 50 unless something says otherwise.

    Any doubt about them is entered in `results`, and in the sheet's notes.
    """
    ohms = references_of(sheet, options, rows, results.zeta)
    if ohms is None:
        ohms = [complex(USUAL_LINE)] * len(rows)
        results.reference_assumed = True
        sheet.notes.append(
            f"S11 is assumed to be referred to {USUAL_LINE} ohms. If it is not, give {REFERENCE_ADVICE}."
        )
    if not wave_definition_in(sheet.comments) and any(z0.imag for z0 in ohms):
        results.doubt = UNDEFINED_WAVES
        sheet.notes.append(UNDEFINED_WAVES)
    return ohms


def _samples_of_s11(
    description: SheetAntennas, rows: Sequence[RowAntenna], form: Form, references: Sequence[complex]
) -> list[Sample]:
    """The samples of a table whose S11 is judged, or its magnitude alone. `references` are in ohms."""
    sheet = description.sheet
    column = form.columns[0]
    if form.whole:
        values = phasors_of(sheet, form)
        waves = wave_definition_in(sheet.comments)
        data = zip(values, references, strict=True)
        readings = [admittance("s", s11, z0, waves) if s11 and z0.real > 0 else None for s11, z0 in data]
        samples = results_of(description, rows, form, readings, references)
    else:
        values = magnitudes(sheet, column, kind_of(column), sheet.numbers(column.meaning.key))
        without_results = results_of(description, rows, form, [None] * len(rows), references)
        samples = list(map(_with_magnitude, without_results, values))
        sheet.notes.append(
            f"{form} gives abs(S11) alone, so the phase is not tested, and no cause, resonance or series of meshes is "
            "looked for. For those, export both parts of S11 or of Z."
        )
    _check_repeats(sheet, _other_results(sheet, form), form, _where_judged(values, samples), [references])
    return samples


def _samples_of_y_or_z(
    description: SheetAntennas, rows: Sequence[RowAntenna], form: Form, options: ReadingOptions, zeta: Fraction
) -> list[Sample]:
    """The samples of a table whose Y or Z is judged, or its G alone."""
    sheet = description.sheet
    parameter = _PARAMETERS[form.columns[0].quantity]
    others = _other_results(sheet, form)
    values = phasors_of(sheet, form) if form.whole and (others or form.first != "real") else []
    if form.first == "real":
        readings = _exact_admittances(sheet, form)
    else:
        readings = [admittance(parameter, value) if value else None for value in values]
    samples = results_of(description, rows, form, readings, [None] * len(rows))
    has_s11 = any(_PARAMETERS[column.quantity] == "s" for column in others)
    if options.reference_impedance is not None and not has_s11:
        sheet.notes.append(f"--reference-impedance is not needed to read {form}.")
    if not form.whole or any(len(sample.parts) == 1 for sample in samples):
        # Some row gives G alone, so only G can check the other columns.
        form = Form("real", form.columns[:1])
        values = [Phasor(float(x.parts[0].value), (x.parts[0].slack, 0)) if x.parts else None for x in samples]
    if others:
        lines = _possible_lines(sheet, options, rows, zeta) if has_s11 else []
        _check_repeats(sheet, others, form, _where_judged(values, samples), lines)
    return samples


def _leave_out_patterns(sheet: Sheet) -> None:
    """Flag columns that look like a pattern as results that are left out. One is judged only in a table of its own."""
    for field, _ in sheet.strangers:
        is_filled_column = field.origin is Origin.COLUMN and any(field.cells)
        if is_filled_column and _OF_A_PATTERN.search(field.named or field.heading):
            sheet.leave_out(field, "a pattern is judged only in a table of its own", results=True)


def read_admittances(grid: Grid, options: ReadingOptions) -> Results:
    """The results of a table that holds Y, Z or S11: a sample for each row, in order, and the file's account.

    Raises `InputError` if the table has no results that can be judged, does not describe its antennas, or contradicts
    itself or the options.
    """
    sheet = Sheet(grid, ADMITTANCES)
    form = _best_form(sheet, options.delta_gap)
    zeta = impedance_of_space(grid.text, sheet.comments, options.antenna.get("free_space_impedance"))
    description = SheetAntennas(sheet, options.antenna, zeta, options.delta_gap)
    rows = description.rows()
    if not form.whole and not all(row.widthless for row in rows if row.antenna):
        form = _best_form(sheet, delta_gap=False)  # A gap has a B, so G alone will not do.
    if options.method and "method" in sheet.columns:
        other_methods = set(ROW_METHODS) - {options.method}
        if other_methods & {cell.lower() for cell in sheet.cells("method")}:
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
