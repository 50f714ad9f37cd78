"""A report for programs: as JSON and as CSV."""

import csv
import io
import math
from fractions import Fraction
from typing import Any

from reference.problem import PI, Geometry, shown

from ...runtime.output import as_text
from ..comparison import PARTS, Case, Comparison
from ..outcome import Outcome
from ..series import Series

FORMAT_VERSION = 1
_PART_COLUMNS = ("value", "true", "error", "digits", "verdict")


def _finite(x: float | None) -> float | None:
    """JSON has no infinity."""
    return x if x is not None and math.isfinite(x) else None


def _geometry(g: Geometry, cable: bool) -> dict[str, str | None]:
    numbers: dict[str, Fraction | None] = {
        name: getattr(g, name) for name in ("radius", "ratio", "length", "permittivity")
    }
    cells: dict[str, str | None] = {name: "inf" if x is None else shown(x) for name, x in numbers.items()}
    return cells | {"end": g.end} | ({} if cable else {"ratio": None, "permittivity": None})


def _part(part: Comparison) -> dict[str, Any]:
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
    return dict.fromkeys(PARTS) | dict(zip(PARTS, values, strict=False))


def _case(case: Case, cable: bool) -> dict[str, Any]:
    sample = case.sample
    return {
        "place": sample.place,
        "name": sample.name,
        **_geometry(sample.model.geometry, cable),
        "method": sample.method,
        "frequency": sample.hertz and float(sample.hertz),
        "mesh_size": sample.mesh,
        "verdict": case.verdict,
        "counted": not case.coarse,
        "fault": sample.fault or None,
        "truth": case.truth and case.truth.source,
        **_by_part([_part(part) for part in case.parts]),
    }


def _series(series: Series, index: dict[int, int]) -> dict[str, Any]:
    trends = [
        {"verdict": t.verdict, "order": t.order, "self_order": t.self_order, "limit_error": _finite(t.limit_error)}
        for t in series.trends
    ]
    return {"cases": [index[id(case.sample)] for case in series.cases], **_by_part(trends)}


def as_document(report: Outcome) -> dict[str, Any]:
    results, index = report.results, {id(case.sample): row for row, case in enumerate(report.cases)}
    summaries = [
        worst
        and {
            "verdict": worst[1].verdict,
            "worst_case": index[id(worst[0].sample)],
            "error": _finite(worst[1].error),
            "digits": worst[1].digits,
        }
        for worst in map(report.worst, (0, 1))
    ]
    return {
        "format_version": FORMAT_VERSION,
        "source": results.source,
        "kind": results.kind,
        "rtol": report.tolerance.rtol,
        "atol": report.tolerance.atol,
        "free_space_impedance": "120pi" if results.zeta == 120 * PI else shown(results.zeta),
        "delta_gap": results.delta_gap,
        "verdict": report.verdict,
        "passed": report.passed,
        "counts": report.counts,
        **_by_part(summaries),
        "causes": [cause._asdict() | {"remainder": _finite(cause.remainder)} for cause in report.causes],
        "series": [_series(series, index) for series in report.series],
        "notes": list(report.notes),
        "cases": [_case(case, not results.delta_gap) for case in report.cases],
    }


def as_csv(report: Outcome) -> str:
    """One row for each case, with the keys of the JSON."""
    file, rows = io.StringIO(), []
    for case in report.cases:
        row = _case(case, not report.results.delta_gap)
        row |= {key: as_text(row[key] or "") for key in ("place", "name", "fault")}
        for name in PARTS:
            part = row.pop(name) or {}
            row |= {name if key == "value" else f"{name}_{key}": part.get(key) for key in _PART_COLUMNS}
        rows.append(row)
    writer = csv.DictWriter(file, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    return file.getvalue()
