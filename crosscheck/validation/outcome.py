"""The outcome of a validation, and what is said about it in every form."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from reference.problem import FREE_SPACE_IMPEDANCE, PI, shown

from ..readers.samples import Results
from ..runtime.digits import rounded
from .comparison import LETTERS, PARTS, Case, Comparison, judged
from .diagnosis.causes import Cause, likely_causes
from .series import Series, find_series
from .tolerances import FAIL, PASS, SKIPPED, UNDECIDED, Tolerance, Verdict, worst_of
from .truth import Question, Truth, other_end, quick

#: How much a relative change of an input is magnified in G or B, near a resonance.
_MAGNIFIED = 100
_METHODS = {"tem": "the admittance under TEM excitation", "report": "the report's approximation [35]"}


@dataclass(frozen=True, repr=False)
class Outcome:
    """Everything that a validation found."""

    results: Results
    tolerance: Tolerance
    cases: Sequence[Case]
    series: Sequence[Series]
    causes: Sequence[Cause]
    notes: Sequence[str]

    @property
    def verdict(self) -> Verdict:
        """ "pass", "fail", or "undecided" when there are too few digits or nothing was judged."""
        if any(trend.misses for series in self.series for trend in series.trends):
            return FAIL
        verdict = worst_of(case.verdict for case in self.counted)
        return UNDECIDED if verdict == SKIPPED else verdict

    @property
    def passed(self) -> bool:
        return self.verdict == PASS

    @property
    def counted(self) -> list[Case]:
        """The cases that the verdict rests on."""
        return [case for case in self.cases if not case.coarse]

    @property
    def counts(self) -> dict[Verdict, int]:
        found = Counter(case.verdict for case in self.counted)
        return {verdict: found[verdict] for verdict in (PASS, FAIL, UNDECIDED, SKIPPED)}

    def column(self, part: int) -> list[tuple[Case, Comparison]]:
        return [(case, case.parts[part]) for case in self.counted if len(case.parts) > part]

    def worst(self, part: int) -> tuple[Case, Comparison] | None:
        """The row that decides the verdict on G or B: the largest error among those with the worst verdict."""
        verdict = worst_of(found.verdict for _, found in self.column(part))
        rows = (row for row in self.column(part) if row[1].verdict == verdict)
        return max(rows, key=lambda row: row[1].miss / (row[1].allowed or math.inf), default=None)

    def highlights(self, most: int) -> list[Case]:
        """At most so many cases, in their order: those that failed first, and then the largest errors."""
        rank = {FAIL: 0, UNDECIDED: 1, PASS: 2, SKIPPED: 3}
        order = sorted(enumerate(self.cases), key=lambda row: (row[1].coarse, rank[row[1].verdict], -row[1].excess))
        return [case for _, case in sorted(order[:most], key=lambda row: row[0])]


def _gap_notes(results: Results, cases: Sequence[Case]) -> list[str]:
    notes = []
    if results.delta_gap:
        notes.append(
            "This solver has no coaxial feed, so its susceptance has no true value and is not judged. "
            "Its conductance is judged against the limit of a vanishing gap."
        )
    finite = [case for case in cases if case.truth and case.sample.model.arm is not None]
    doubted = results.end_assumed and any(case.verdict == FAIL for case in finite)
    if finite and (results.delta_gap or doubted):
        ends = " or a ".join(sorted({case.sample.model.end for case in finite}))
        case = max(finite, key=lambda case: case.excess)
        question = Question.of(case.sample)
        rod = other_end(question.antenna)
        other = rod and quick([question._replace(antenna=rod)], results.zeta)[0]
        note = f"The monopole is taken to be a {ends}."
        if results.end_assumed and case.truth and isinstance(other, Truth):
            change = float(abs(other.values[0] / case.truth.values[0] - 1))
            note = f"The end is assumed to be an open tube. A solid rod (--end rod) moves the true G by {change:.1e}"
            note += " at the largest error." if len(finite) > 1 else "."
        notes.append(note)
    return notes


def _digit_notes(cases: Sequence[Case], tolerance: Tolerance) -> list[str]:
    notes = []
    unsure = [part for case in cases for part in case.parts if part.verdict == UNDECIDED]
    if unsure:
        least = max(part.relative(part.miss + part.slack + part.truth_error) for case in cases for part in case.parts)
        sizes = " and of the geometry" if cases[0].sample.blur else ""
        note = f"Too few digits to decide {len(unsure)} of the values, given the rounding of the results{sizes}."
        if least < 0.5 and all(case.verdict != FAIL for case in cases):
            note += f" Print more digits; as it stands, everything passes at --rtol {rounded(least * 1.1, 2)}."
        notes.append(note)
    failed = [case for case in cases if case.verdict == FAIL and case.truth]
    sizes_of = [(case, abs(complex(case.truth or 0))) for case in failed]
    near_zero = [
        case
        for case, size in sizes_of
        if case.parts[0].verdict == PASS
        and case.parts[1].miss <= tolerance.rtol * size
        and abs(case.parts[1].truth) < size / 10
    ]
    if near_zero:
        notes.append(
            f"In {len(near_zero)} of the failures B is near its zero, and is within rtol of abs(Y). "
            "--atol allows an error in siemens there."
        )
    if failed and all(
        max(p.miss for p in case.parts) < _MAGNIFIED * case.sample.grain * size for case, size in sizes_of
    ):
        notes.append(
            "Sizes and frequencies are taken as exact. If they were rounded for printing, that alone could cause "
            "errors of this size: print them in full."
        )
    return notes


def _truth_notes(results: Results, cases: Sequence[Case]) -> list[str]:
    notes = []
    if results.zeta != FREE_SPACE_IMPEDANCE:
        notes.append(
            f"The free-space impedance is {'120 pi' if results.zeta == 120 * PI else shown(results.zeta)} ohms."
        )
    for method, count in Counter(case.sample.method for case in cases).items():
        if method in _METHODS:
            notes.append(f"Rows whose method is {method} ({count}) are judged against {_METHODS[method]}.")
    if count := sum(case.truth is not None and case.truth.source == "reference" for case in cases):
        notes.append(
            f"The true values of {count} of the rows are the reference's, and the rest the fast path's."
            if count < len(cases)
            else "The true values are the reference's."
        )
    if all(case.sample.skipped for case in cases):
        notes.append("The solver skipped every case, so nothing was judged.")
    return notes


def outcome_of(
    results: Results, tolerance: Tolerance, workers: int | None, known: Mapping[Question, Truth] | None = None
) -> Outcome:
    cases = judged(results, tolerance, workers, known)
    series = find_series(cases)
    coarse = {id(case) for runs in series for case in runs.cases[:-1]}
    cases = [replace(case, coarse=True) if id(case) in coarse else case for case in cases]
    counted = [case for case in cases if not case.coarse]
    notes = [*results.notes, *_gap_notes(results, counted), *_truth_notes(results, cases)]
    notes += _digit_notes(counted, tolerance)
    if series:
        notes.append("In a series of meshes, the finest run carries the verdict.")
    return Outcome(results, tolerance, cases, series, likely_causes(results, cases), notes)


def part_names(report: Outcome) -> list[tuple[int, str, str]]:
    """The index, letter and name of each part that is judged."""
    return list(zip(range(1 if report.results.delta_gap else 2), LETTERS, PARTS, strict=False))
