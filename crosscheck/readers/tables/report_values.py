"""Reads another implementation's values of one of the 1968 report's quantities from a table.

`formats` calls `read_report_values` once `report_rows` has recognised the table. Each row becomes a `Sample` whose
`of_report` holds the row's inputs, and a `Claim` for each of its results. Admittances are printed as G and B, and are
claimed as G - iB, in exp(-i w t).
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from reference.problem import Coax, InputError

from ...quantities.entries import IN_SIEMENS, REPORT_QUANTITIES, RESULT_COLUMNS, Result
from ..account import Account, joined_accounts
from ..claims import Claim, ReportRow
from ..numerals import Printed
from ..options import ReadingOptions
from ..samples import Reading, Results, Sample, claim_of, impedance_of_space, largest_rounding, usual_digits
from .admittances import read_admittances
from .grid import Field, Grid, Origin
from .phasors import Form, form_of, missing_in, pairs
from .report_rows import REPORT, as_inputs, listed_inputs
from .sheet import Sheet
from .vocabulary import PORT

#: The imaginary part of a result that is real: exactly zero.
_NO_PART = Reading(Fraction(0), slack=0, digits=1)


class _ResultColumn:
    """One result of every row, in the convention exp(-i w t)."""

    def __init__(self, sheet: Sheet, name: str) -> None:
        self._form = _form(sheet, name)
        first, last = self._form.columns[0], self._form.columns[-1]
        if name == "root":
            self._parts = [(_part(x, 1), _NO_PART) if x else None for x in sheet.numbers(name)]
        else:
            sign = -1 if name in IN_SIEMENS else 1
            self._parts = [
                (_part(x, first.scale or 1), _part(y, sign * (last.scale or 1))) if x and y else None
                for x, y in zip(*pairs(sheet, self._form), strict=True)
            ]
        self._usual = usual_digits([part for pair in self._parts if pair for part in pair])

    def claim(self, result: Result, row: int) -> Claim:
        """What the row of this index claims for the result. The claim has a fault if a number is missing."""
        parts = self._parts[row]
        return claim_of(result, *parts, self._usual) if parts else Claim(result, fault=missing_in(self._form, row))


def _part(number: Printed, scale: Fraction | int) -> Reading:
    """A printed number times a factor, which gives it its SI unit and may change its sign."""
    return Reading(number.value * scale, number.slack * abs(float(scale)), number.digits)


def _form(sheet: Sheet, name: str) -> Form:
    """The columns of the result `name`. Raises `InputError` unless it is a root or has real and imaginary parts."""
    form = Form("real", (sheet.columns[name],)) if name == "root" else form_of(sheet, name)
    if form is None or form.first != "real":
        found = next(column for column in sheet.understood if column.quantity == name)
        raise sheet.error(f"{found} is not enough: this result needs the columns {' and '.join(RESULT_COLUMNS[name])}")
    return form


def _result_columns(sheet: Sheet, names: Sequence[str]) -> dict[str, _ResultColumn]:
    """By name, those of the results `names` that the sheet has columns for."""
    present = {column.quantity for column in sheet.understood if column.field.origin is Origin.COLUMN}
    return {name: _ResultColumn(sheet, name) for name in names if name in present}


def _with_claims(sample: Sample, row: ReportRow) -> Sample:
    """The sample with the row's claims attached, and with their faults added to its own."""
    faults = [sample.fault, *(claim.fault for claim in row.claims)]
    return replace(sample, of_report=row, fault=" and ".join(filter(None, faults)))


def _given(options: ReadingOptions, quantity: str) -> dict[str, str]:
    """The options, by the names of the inputs that they stand for. Any others are kept, to be refused later."""
    given = as_inputs(quantity, {name: x for name, x in options.antenna.items() if name != "free_space_impedance"})
    others = ("delta_gap", "band", "reference_plane", "reference_impedance", "method")
    return given | {name: "" for name in others if getattr(options, name)}


def _beside_admittances(grid: Grid, options: ReadingOptions) -> Results:
    """The results of a table in the layout of the 1968 report's Table II: Y, with Y_TEM or the correction beside it.

    Y is read as in any table of antennas, and each row's sample then gains the claims of the other results.
    """
    names = ("tem_admittance", "correction")
    own: list[Field] = []
    others: list[Field] = []
    for field in grid.fields:
        meaning = REPORT.meaning(field.named or field.heading)
        if meaning and meaning.quantity.name in names:
            own.append(field)
        else:
            others.append(field)
    results = read_admittances(replace(grid, fields=others), options)
    sheet = Sheet(replace(grid, fields=own, ledgers={}, settled=Account(), notes=[]), REPORT)
    columns = _result_columns(sheet, names)
    for row, sample in enumerate(results.samples):
        antenna = sample.antenna
        if antenna is None:
            continue
        in_air = isinstance(antenna.feed, Coax) and antenna.feed.permittivity == 1 and not sample.widthless
        if not in_air or antenna.arm is not None or sample.method == "tem":
            raise sheet.error(
                f"{own[0]} belongs to an infinite monopole on an air cable, and this row has another antenna; "
                f'give Y_TEM rows of its own, with the method tem, or leave it out with --columns "{own[0].heading}=-"',
                row,
            )
        cells = {"radius": str(antenna.radius), "ratio": str(antenna.geometry.ratio)}
        apparent, *rest = REPORT_QUANTITIES["feed_correction"].results(cells)
        claims = [columns[result.name].claim(result, row) for result in rest if result.name in columns]
        if len(sample.parts) == 2:
            g, b = sample.parts
            claims.insert(0, claim_of(apparent, g, b._replace(value=-b.value), 1))
        results.samples[row] = _with_claims(sample, ReportRow("feed_correction", cells, tuple(claims)))
    results.account = joined_accounts([results.account, sheet.account()])
    return results


def _input_rounding(sheet: Sheet, row: int, names: Sequence[str]) -> float:
    """The relative rounding of those of a row's inputs that look rounded."""
    columns = [sheet.columns[name] for name in names if name in sheet.columns]
    return largest_rounding(sheet.number(column, row) for column in columns if column.cells[row][-1:].isdigit())


def read_report_values(quantity: str, grid: Grid, options: ReadingOptions) -> Results:
    """The results of a table of `quantity`, a key of `REPORT_QUANTITIES`: a sample for each row, and the account.

    A row that has no true value is skipped, with the reason. Raises `InputError` if an input is missing, if a cell
    cannot be read, or if a column or an option does not belong to the quantity.
    """
    if quantity == "feed_correction" and grid.quantities(REPORT) & {port.name for port in PORT}:
        return _beside_admittances(grid, options)
    sheet = Sheet(grid, REPORT)
    entry = REPORT_QUANTITIES[quantity]
    rows = listed_inputs(sheet, quantity, _given(options, quantity))
    columns = _result_columns(sheet, entry.gives)
    samples = []
    #: By the name of a column, the rows whose function has no use for it.
    unused: dict[str, list[int]] = defaultdict(list)
    for index, (place, name, cells) in enumerate(rows):
        for needed in entry.inputs:
            if needed not in (*cells, *entry.unused(cells), "form"):
                raise sheet.error(f"{needed} is missing", index)
        try:
            results = entry.checked_results(cells)
        except InputError as error:
            samples.append(replace(Sample.skip(place, str(error), name), of_report=ReportRow(quantity, cells)))
            continue
        claims = tuple(columns[result.name].claim(result, index) for result in results if result.name in columns)
        for needless in {*entry.inputs, *columns} - {*cells, *(result.name for result in results)}:
            unused[needless].append(index)
        sample = Sample(place, name, None, largest_rounding=_input_rounding(sheet, index, list(cells)))
        samples.append(_with_claims(sample, ReportRow(quantity, cells, claims)))
    zeta = impedance_of_space(grid.text, sheet.comments, options.antenna.get("free_space_impedance"))
    skipped = [index for index, sample in enumerate(samples) if sample.skipped]
    if skipped:
        sheet.leave_out_rows(skipped, samples[skipped[0]].fault)
    for column in sheet.columns.values():
        if column.in_rows:
            sheet.leave_out_cells(column, unused[column.quantity], "not needed", results=column.quantity in columns)
    return Results(grid.text.name, f"table of {quantity}", samples, sheet.notes, zeta, account=sheet.account())
