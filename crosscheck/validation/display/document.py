"""An assessment as data for programs: as JSON and as CSV.

`as_document` makes the dictionary that `Report.to_dict` returns and `monopole validate --json` prints, and `as_csv`
makes a row of each case. Most private functions here make the JSON object for the thing that they are named after. The
keys stay fixed from release to release; docs/reference/validation.md lists them.
"""

import csv
import io
import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from reference.problem import Coax, Gap, Monopole, __version__, shown

from ...description.properties import BY_NAME, CABLE_MONOPOLE_NAMES, FLAGS, STORED_PROPERTIES, SURROUNDING_NAMES
from ...description.thin_gap import STAND_IN_NAMES
from ...description.writing import fields, free_space_text
from ...quantities.entries import RESULT_COLUMNS
from ...readers.account import Omission
from ...readers.samples import Sample
from ...runtime.output import as_text, without_controls
from ..comparisons import PARTS, Case, Comparison
from ..fields.points import PointMeasure
from ..outcome import Outcome, Summary
from ..resonance_shifts import ResonanceShift
from ..series import Run, Series
from ..stages.values import CheckedValue
from ..stages.verdicts import StageVerdict, first_wrong
from ..tolerances import FAIL, PASS, Measure
from ..trends import Trend

FORMAT_VERSION = 1
#: The keys of G and of B that become columns of the CSV.
_PART_COLUMNS = ("value", "true", "error", "digits", "verdict")
#: What describes an antenna besides the properties of the 1968 report's monopole.
_OTHER_KEYS = tuple(entry.name for entry in STORED_PROPERTIES if entry.name not in CABLE_MONOPOLE_NAMES)
#: The significant digits that carry any double through text and back.
_DIGITS = 17
#: The measures that have a key even where they were not measured.
_WHOLE = ("admittance", "s11")


def _finite(x: Any) -> Any:
    """`x` with each float in it made a plain one, or None if it is not finite: JSON has no infinity or NaN."""
    if isinstance(x, Mapping):
        return {key: _finite(value) for key, value in x.items()}
    if isinstance(x, list | tuple):
        return [_finite(value) for value in x]
    if isinstance(x, float):
        return float(x) if math.isfinite(x) else None
    return x


def _as_listed(report: Outcome) -> list[Case]:
    """The cases as programs get them. Under `rtol`, a wire code's plain dipole is listed as its image monopole."""
    return [_image(case) if case.sample.by_image and report.tolerance.by_parts else case for case in report.cases]


def _image(case: Case) -> Case:
    """A dipole's case as that of its monopole, with half the length, half the gap and twice the conductance."""
    dipole = case.sample.model
    if dipole.surroundings:  # No monopole is equivalent to it.
        return case
    feed = dipole.feed
    if isinstance(feed, Gap):
        feed = replace(feed, width=feed.width / (1 if case.sample.widthless else 2), position=None)
    sample = replace(case.sample, antenna=Monopole(dipole.radius, dipole.finite_arm(), feed, end=dipole.end))
    return replace(case, sample=sample, parts=tuple(part.doubled() for part in case.parts))


def _sizes(sample: Sample) -> dict[str, str | None]:
    """The properties that the 1968 report's monopole has too, as text. Small and large numbers have an exponent.

    A property is None if the row lacks it, or if it is only nominal because the source has no width.
    """
    cells: dict[str, str | None] = {}
    for name in CABLE_MONOPOLE_NAMES:
        nominal = sample.widthless and name in STAND_IN_NAMES
        value = None if sample.antenna is None or nominal else BY_NAME[name].value_in(sample.antenna)
        cells[name] = value if value is None or isinstance(value, str) else shown(value)
    return cells


def _others(sample: Sample) -> dict[str, str | bool | None]:
    """The antenna's other properties: each flag as True or False, and the rest as text or None.

    Only an antenna that has surroundings has their keys.
    """
    antenna = sample.antenna
    cells = fields(antenna, _DIGITS) if antenna and not isinstance(antenna.feed, Coax) else {}
    if sample.widthless:
        cells = {name: text for name, text in cells.items() if name not in STAND_IN_NAMES}
    keys = [key for key in _OTHER_KEYS if key not in SURROUNDING_NAMES or (antenna and antenna.surroundings)]
    return {key: (key in cells) if key in FLAGS else cells.get(key) for key in keys}


def _part(part: Comparison) -> dict[str, Any]:
    """G or B of one row, in siemens, as text. "marked" has its first wrong digit in brackets."""
    before, wrong, after = part.marked()
    return {
        "value": before + wrong.strip("+") + after,
        "marked": f"{before}[{wrong}]{after}" if wrong else before,
        "true": part.truth_text,
        "error": _finite(part.error),
        "uncertainty": _finite(part.relative(part.slack + part.truth_error)),
        "digits": part.digits,
        "verdict": part.verdict,
    }


def _by_part(values: list[Any]) -> dict[str, Any]:
    """The values for G and B under their keys, with None for any that is missing."""
    return dict.fromkeys(PARTS) | dict(zip(PARTS, values, strict=False))


def _measure(measure: Measure) -> dict[str, Any]:
    entry = {"error": _finite(measure.error), "uncertainty": _finite(measure.doubt), "verdict": measure.verdict}
    return entry | {"where": measure.where} if isinstance(measure, PointMeasure) else entry


def _row(case: Case) -> dict[str, Any]:
    """The keys of a case that the JSON and the CSV both start with."""
    sample = case.sample
    return {
        "place": sample.place,
        "name": sample.name,
        **_sizes(sample),
        "method": sample.method,
        "frequency": None if sample.hertz is None else float(sample.hertz),
        "mesh_size": sample.mesh,
        "verdict": case.verdict,
        "counted": not case.coarse,
        "fault": sample.fault or None,
        "truth": case.truth.source if case.truth else next((x.source for x in case.values if x.source), None),
    }


def _value(value: CheckedValue) -> dict[str, Any]:
    """One value of a stage. Its numbers are None if it could not be compared with a true one."""
    claim, true = value.claim, value.true
    return {
        "stage": value.stage,
        "name": claim.result.name,
        "value": value.texts(claim.number, claim.digits) if true else None,
        "true": value.texts(true.number, value.known_digits) if true else None,
        "error": value.error if true else None,
        "uncertainty": value.doubt if true else None,
        "digits": value.digits if true else None,
        "verdict": value.verdict,
    }


def _of_report(case: Case) -> dict[str, Any]:
    """The keys that only a row of one of the report's quantities has."""
    row = case.sample.of_report
    if row is None:
        return {}
    values = [_value(value) for value in case.values]
    return {"quantity": row.quantity, "inputs": dict(row.cells), "grade": row.grade or None, "values": values}


def _case(case: Case) -> dict[str, Any]:
    return {
        **_row(case),
        **_by_part([_part(part) for part in case.parts]),
        **_others(case.sample),
        "reference_impedance": case.deviation.ohms if case.deviation else None,
        **dict.fromkeys(_WHOLE),
        **{measure.name: _measure(measure) for measure in case.measures},
        **_of_report(case),
    }


def _stage(stage: StageVerdict) -> dict[str, Any]:
    worst = stage.worst()
    return {
        "name": stage.name,
        "equations": list(stage.equations),
        "verdict": stage.verdict,
        "error": stage.error,
        "digits": worst.value.digits if worst else None,
        "follows": list(stage.follows),
    }


def _trend(trend: Trend) -> dict[str, Any]:
    return {name: _finite(value) for name, value in vars(trend).items()}


def _run(run: Run) -> dict[str, Any]:
    """One mesh of a series. Its errors are None if it has no values."""
    error = rms_error = s11_error = None
    if run.valued.cases:
        error = _finite(run.errors().max())
        rms_error = _finite(run.rms)
        s11_error = _finite(run.errors(1).max())
    return {
        "mesh_size": run.mesh,
        "rows": len(run.cases),
        "error": error,
        "rms_error": rms_error,
        "s11_error": s11_error,
    }


def _series(series: Series, index: Mapping[int, int]) -> dict[str, Any]:
    """One series of meshes. Here and below, `index` gives a row's place in "cases" from the id of its sample."""
    return {
        "cases": [index[id(case.sample)] for case in series.cases],
        **_by_part([_trend(trend) for trend in series.parts]),
        "admittance": _trend(series.whole),
        "s11": _trend(series.reflection),
        "meshes": [_run(run) for run in sorted(series.runs + series.lost, key=lambda run: -run.mesh)],
    }


def _resonance(found: ResonanceShift, index: Mapping[int, int]) -> dict[str, Any]:
    return {
        "kind": "series" if found.series else "parallel",
        "variable": "frequency" if found.hertz else "length",
        **_finite({"true": found.true, "value": found.yours, "shift": found.shift, "uncertainty": found.uncertainty}),
        "after_case": index[id(found.case.sample)],
    }


def _summary(summary: Summary, index: Mapping[int, int]) -> dict[str, Any]:
    return {
        "verdict": summary.verdict,
        "worst_case": index[id(summary.case.sample)],
        "error": _finite(summary.worst.error),
        "rms_error": _finite(summary.rms),
    }


def _worst_part(worst: tuple[Case, Comparison] | None, index: Mapping[int, int]) -> dict[str, Any] | None:
    """The row that decides the verdict on G or on B, as `Outcome.worst` gives it; None if there is none."""
    if worst is None:
        return None
    case, part = worst
    return {
        "verdict": part.verdict,
        "worst_case": index[id(case.sample)],
        "error": _finite(part.error),
        "digits": part.digits,
    }


def omission_entry(omission: Omission) -> dict[str, Any]:
    """An item of the JSON's list "left_out": one part of a file that was not read, and why."""
    return {"place": omission.place, "why": omission.why, "excerpt": omission.excerpt, "results": omission.results}


def as_document(report: Outcome) -> dict[str, Any]:
    """The whole assessment as a dictionary of plain data, ready for `json.dumps`."""
    results = report.results
    index = {id(case.sample): row for row, case in enumerate(report.cases)}
    first = first_wrong(report.stages)
    parts = [_worst_part(report.worst(part), index) for part in range(len(PARTS))]
    return {
        "format_version": FORMAT_VERSION,
        "version": __version__,
        "source": results.source,
        "kind": results.kind,
        "rtol": report.tolerance.rtol,
        "atol": report.tolerance.atol,
        "tolerance": report.tolerance.whole,
        "s11_tolerance": report.tolerance.s11,
        "free_space_impedance": free_space_text(results.zeta, _DIGITS),
        "delta_gap": results.delta_gap,
        "verdict": report.verdict,
        "passed": report.passed,
        "counts": report.counts,
        "cautions": list(report.cautions),
        **_by_part(parts),
        **dict.fromkeys(_WHOLE),
        **{summary.worst.name: _summary(summary, index) for summary in report.summaries()},
        "stages": [_stage(stage) for stage in report.stages],
        "first_wrong_stage": first.name if first else None,
        "gates": [{"name": x.name, "verdict": PASS if x.met else FAIL, "message": x.message} for x in report.gates],
        "resonances": [_resonance(found, index) for found in report.resonances],
        "causes": [_finite(cause._asdict()) for cause in report.causes],
        "findings": [{"name": x.name, "message": x.message, "figures": _finite(x.figures)} for x in report.findings],
        "series": [_series(series, index) for series in report.series],
        "notes": list(report.notes),
        "left_out": [omission_entry(omission) for omission in results.account.left_out],
        "cases": [_case(case) for case in _as_listed(report)],
    }


def _report_cells(case: Case) -> dict[str, Any]:
    """The inputs of a row of one of the report's quantities, and for each result its columns and its error."""
    row = case.sample.of_report
    cells: dict[str, Any] = {} if row is None or case.sample.antenna else {"quantity": row.quantity, **row.cells}
    for value in case.values:
        name = value.claim.result.name
        entry = _value(value)
        if name == "admittance" and case.parts:
            continue
        columns = RESULT_COLUMNS[name]
        cells |= dict(zip(columns, entry["value"] or (), strict=False))
        cells |= {f"{column}_true": text for column, text in zip(columns, entry["true"] or (), strict=False)}
        cells |= {f"{name}_{key}": entry[key] for key in ("stage", "error", "digits", "verdict")}
    return cells


def as_csv(report: Outcome) -> str:
    """The text of a CSV file with one row for each case, whose columns are named after the keys of the JSON.

    The first columns are always there. From `dipole` on, a column that no row fills is left out.
    """
    rows = []  # For each case, the cells that every file has,
    others = []  # and those that only some have.
    for case in _as_listed(report):
        row = _row(case)
        row |= {key: as_text(without_controls(row[key] or "")) for key in ("place", "name", "fault")}
        for name, part in _by_part([_part(part) for part in case.parts]).items():
            for key in _PART_COLUMNS:
                column = name if key == "value" else f"{name}_{key}"
                row[column] = part[key] if part else None
        rows.append(row | dict.fromkeys(f"{name}_error" for name in _WHOLE))
        errors = {f"{measure.name}_error": _finite(measure.error) for measure in case.measures}
        others.append({key: x for key, x in _others(case.sample).items() if x} | errors | _report_cells(case))
    file = io.StringIO()
    writer = csv.DictWriter(file, list(dict.fromkeys([*rows[0], *(key for other in others for key in other)])))
    writer.writeheader()
    writer.writerows(row | other for row, other in zip(rows, others, strict=True))
    return file.getvalue()
