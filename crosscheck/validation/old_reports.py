"""Opens the assessments that releases 0.1.0 and 0.2.0 pickled, which held those releases' own objects.

`crosscheck.old_names` sends `pickle` here for the classes that have changed or gone. A pickle of 0.2.0 holds what an
`Outcome` does. One of 0.1.0 is rebuilt as an `Outcome`, with every verdict as it was stored.
"""

import math
from dataclasses import replace
from typing import Any

from reference.problem import Coax, Monopole

from ..readers.samples import Results, Sample
from .comparisons import Case, Comparison, Deviation
from .judging import whole_measures
from .reflection import reference_ohms
from .reports import Report
from .series import Run, Series, series_of
from .tolerances import Tolerance, verdict_on
from .trends import Trend
from .truth import Question

#: The keys of a trend in 0.1.0's JSON, which are also the first fields of a `Trend`.
_TREND_KEYS = ("verdict", "order", "self_order", "limit_error")
#: The keys at the top of 0.1.0's JSON.
_KEYS = (
    *("format_version", "source", "kind", "rtol", "atol", "free_space_impedance", "delta_gap", "verdict", "passed"),
    *("counts", "conductance", "susceptance", "causes", "series", "notes", "cases"),
)
#: The keys of the items in each of its lists.
_KEYS_IN = {
    "causes": ("name", "message", "explained", "tried", "remainder"),
    "series": ("cases", "conductance", "susceptance"),
    "cases": (
        *("place", "name", "radius", "ratio", "length", "permittivity", "end", "method", "frequency", "mesh_size"),
        *("verdict", "counted", "fault", "truth", "conductance", "susceptance"),
    ),
}

#: The keys at the top that neither release had.
_LATER_KEYS = ("version", "stages", "first_wrong_stage", "gates", "cautions", "left_out")


class PickledFields:
    """Stands for an object of a class that is gone. It keeps the fields that were pickled, and does nothing."""

    def __new__(cls, *_: Any) -> "PickledFields":
        """Ignore any arguments that the pickle passes for the class that is gone."""
        return super().__new__(cls)


class OldComparison(PickledFields):
    """Stands for a pickled `Comparison` of either release.

    A pickle of 0.2.0 passes the values of the tuple, and gets a real `Comparison`. One of 0.1.0 passes no arguments and
    then sets fields, which `_comparison` converts.
    """

    def __new__(cls, *values: Any) -> Any:
        """A `Comparison` if the pickle passes its values, and otherwise an empty object for it to fill."""
        return Comparison(*values) if values else super().__new__(cls)


def _sample(old: Any, delta_gap: bool) -> Sample:
    """A `Sample` from one of 0.1.0, whose antennas were all monopoles on a cable."""
    shape = old.geometry
    length = math.inf if shape.length is None else shape.length
    return Sample(
        old.place,
        old.name,
        Monopole(shape.radius, length, Coax(shape.ratio, shape.permittivity), end=shape.end),
        old.parts,
        old.fault,
        old.skipped,
        old.method,
        old.hertz,
        old.mesh,
        largest_rounding=old.grain,
        widthless=delta_gap,
    )


def _comparison(old: Any) -> Comparison:
    """A `Comparison` from one of 0.1.0, with its verdict and signed difference worked out from its fields."""
    verdict = verdict_on(old.miss, old.slack + old.truth_error, old.allowed)
    difference = float(old.reading.value - old.truth)
    return Comparison(old.reading, old.truth, old.truth_error, old.slack, old.allowed, difference, verdict)


def _case(old: Any, results: Results, tolerance: Tolerance) -> Case:
    """A `Case` from one of 0.1.0, with the errors of Y and of S11 that it lacked."""
    sample = _sample(old.sample, results.delta_gap)
    parts = tuple(map(_comparison, old.parts))
    case = Case.of(sample, old.truth)
    if parts:
        deviation = Deviation.of(parts, reference_ohms(sample, results.zeta, None))
        measures = whole_measures(deviation, len(parts), tolerance)
        case = Case.of(sample, old.truth, parts, measures, deviation, Question.of(sample))
    return replace(case, coarse=old.coarse)


def _series(old: Any, cases: dict[int, Case], tolerance: Tolerance) -> Series:
    """A `Series` from one of 0.1.0, with its stored trends. `cases` has the rebuilt cases, by their old sample's id."""
    # 0.1.0 stored `Series.cases` and `Trend.misses` as fields. The properties of those names hide them, hence `vars`.
    runs = [Run(case.sample.mesh, (cases[id(case.sample)],)) for case in vars(old)["cases"]]
    parts = tuple(Trend(*(getattr(trend, key) for key in _TREND_KEYS)) for trend in old.trends)
    return replace(
        series_of(runs, None, tolerance), parts=parts, misses=any(vars(trend)["misses"] for trend in old.trends)
    )


def _of_first_release(old: dict[str, Any]) -> dict[str, Any]:
    """The fields of an `Outcome`, from those of a `Report` of 0.1.0."""
    results, tolerance = old["results"], old["tolerance"]
    cases = {id(case.sample): _case(case, results, tolerance) for case in old["cases"]}
    samples = [case.sample for case in cases.values()]
    return {
        **old,
        "results": Results(results.source, results.kind, samples, results.notes, results.zeta, results.delta_gap),
        "cases": list(cases.values()),
        "series": [_series(series, cases, tolerance) for series in old["series"]],
        "resonances": [],
        "findings": [],
    }


def _rename_sample_fields(report: Report) -> None:
    """0.2.0 stored a sample's `perturbed_antennas` under the name `blur`."""
    for sample in [*report.results.samples, *(case.sample for case in report.cases)]:
        fields = vars(sample)
        if "blur" in fields:
            fields["perturbed_antennas"] = fields.pop("blur")


def _only(document: Any, keys: tuple[str, ...]) -> Any:
    """A JSON object with just these keys. A null stays null."""
    if not document:
        return document
    return {key: document[key] for key in keys}


class OldReport(Report):
    """An assessment that either release pickled, with the `to_dict()` that it had there."""

    #: Whether it is from 0.1.0.
    _first_release: bool

    def __setstate__(self, state: dict[str, Any]) -> None:
        first = "findings" not in state
        vars(self).update(_of_first_release(state) if first else state, _first_release=first)
        _rename_sample_fields(self)

    def to_dict(self) -> dict[str, Any]:
        """The JSON document, without the keys that were added after the release that pickled it."""
        document = {key: value for key, value in super().to_dict().items() if key not in _LATER_KEYS}
        if not self._first_release:
            return document
        lists = {name: [_only(item, keys) for item in document[name]] for name, keys in _KEYS_IN.items()}
        for series in lists["series"]:
            series.update({part: _only(series[part], _TREND_KEYS) for part in ("conductance", "susceptance")})
        return _only(document, _KEYS) | lists
