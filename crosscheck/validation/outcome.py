"""Everything that a validation finds, before it is put into words."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from ..readers.samples import Results
from .cautions import cautions_on
from .comparisons import Case, Comparison
from .diagnosis.causes import Cause, Diagnosis, likely_causes
from .diagnosis.hints import hints
from .fields.remarks import field_findings
from .findings import Finding
from .judging import Rules, judged
from .notes import notes_on
from .resonance_shifts import ResonanceShift, find_resonances
from .series import Series, find_series, marked
from .stages.causes import errata_of_antennas, stage_causes
from .stages.judging import with_forms_settled
from .stages.verdicts import StageVerdict, notes_on_stages, stage_verdicts
from .tolerances import FAIL, PASS, SKIPPED, UNDECIDED, Measure, Tolerance, Verdict, worst_of

_RANKS = {FAIL: 0, UNDECIDED: 1, PASS: 2, SKIPPED: 3}


class Summary(NamedTuple):
    """One measure over the cases that count."""

    #: The row with the largest error.
    case: Case
    worst: Measure
    rms: float
    rows: int
    #: The row with the largest error among those with the worst verdict. It may be another, which has more digits.
    deciding: tuple[Case, Measure]
    #: The most that any row's error can be, given its doubt.
    bound: float

    @classmethod
    def of(cls, rows: Sequence[tuple[Case, Measure]]) -> "Summary":
        measures = [measure for _, measure in rows]
        case, worst = max(rows, key=lambda row: row[1].error)
        rms = math.hypot(*(measure.error for measure in measures)) / math.sqrt(len(rows))
        deciding = max(rows, key=lambda row: (-_RANKS[row[1].verdict or SKIPPED], row[1].error))
        bound = max(measure.error + measure.doubt for measure in measures)
        return cls(case, worst, min(rms, worst.error), len(rows), deciding, bound)

    @property
    def verdict(self) -> Verdict | None:
        """None if the measure is not judged."""
        return self.deciding[1].verdict


class Gate(NamedTuple):
    """A demand on the run as a whole."""

    #: Its keyword: "at_least", "order" or "baseline".
    name: str
    met: bool
    message: str


def _diagnosis(
    results: Results, cases: Sequence[Case], series: Sequence[Series], stages: Sequence[StageVerdict]
) -> Diagnosis:
    """The causes in the antennas' admittances, where an erratum comes before any other; then those in the stages."""
    errata = errata_of_antennas(cases, results.zeta)
    of_antennas = Diagnosis(errata) if errata else likely_causes(results, cases, series)
    named = [(cause.name, cause.figures.get("equation")) for cause in of_antennas.causes]
    of_stages = stage_causes(stages, results.zeta)
    others = [cause for cause in of_stages if (cause.name, cause.figures.get("equation")) not in named]
    return of_antennas._replace(causes=[*of_antennas.causes, *others])


@dataclass(frozen=True, repr=False)
class Outcome:
    results: Results
    tolerance: Tolerance
    cases: Sequence[Case]
    series: Sequence[Series]
    resonances: Sequence[ResonanceShift]
    causes: Sequence[Cause]
    findings: Sequence[Finding]
    notes: Sequence[str]
    stages: Sequence[StageVerdict] = ()
    gates: Sequence[Gate] = ()
    #: What the verdict's own line must say besides.
    cautions: Sequence[str] = ()
    #: For the rows that the causes were tried on: G + jB in siemens, as it would be without those mistakes.
    mended: Sequence[tuple[Case, complex]] = ()

    @classmethod
    def of(cls, results: Results, rules: Rules) -> Self:
        results = with_forms_settled(results)
        cases = judged(results, rules)
        series = find_series(cases, rules.tolerance)
        cases = marked(cases, series)
        resonances = find_resonances([case for case in cases if not case.coarse], results.zeta)
        stages = stage_verdicts(cases)
        causes, rivals, mended = _diagnosis(results, cases, series, stages)
        findings = [*rivals, *hints(results, cases, series, causes), *field_findings(results, cases)]
        notes = [*notes_on(results, cases, rules.tolerance), *notes_on_stages(stages)]
        cautions = cautions_on(results, cases)
        return cls(
            results, rules.tolerance, cases, series, resonances, causes, findings, notes, stages, (), cautions, mended
        )

    @property
    def verdict(self) -> Verdict:
        """ "pass", "fail", or "undecided" when there are too few digits or nothing was judged."""
        if any(series.misses for series in self.series) or not all(gate.met for gate in self.gates):
            return FAIL
        verdict = worst_of(case.verdict for case in self.counted)
        return UNDECIDED if verdict == SKIPPED else verdict

    @property
    def passed(self) -> bool:
        """Whether the verdict is "pass"."""
        return self.verdict == PASS

    @property
    def counted(self) -> list[Case]:
        """The cases that the verdict rests on."""
        return [case for case in self.cases if not case.coarse]

    @property
    def counts(self) -> dict[Verdict, int]:
        found = Counter(case.verdict for case in self.counted)
        return {verdict: found[verdict] for verdict in (PASS, FAIL, UNDECIDED, SKIPPED)}

    def summaries(self) -> list[Summary]:
        """Of Y, of S11, and of whatever else was measured."""
        columns = defaultdict(list)
        for case in self.counted:
            for measure in case.measures:
                columns[measure.name].append((case, measure))
        return [Summary.of(rows) for rows in columns.values()]

    def worst(self, part: int) -> tuple[Case, Comparison] | None:
        """The row that decides the verdict on G or B: the largest error among those with the worst verdict."""
        rows = ((case, case.parts[part]) for case in self.counted if len(case.parts) > part)
        return max(
            rows,
            key=lambda row: (-_RANKS[row[1].verdict or PASS], row[1].miss / (row[1].allowed or math.inf)),
            default=None,
        )


def highlights(cases: Sequence[Case], most: int) -> list[Case]:
    """At most so many of `cases`, in their order: those that failed first, and then the largest errors."""
    order = sorted(enumerate(cases), key=lambda row: (row[1].coarse, _RANKS[row[1].verdict], -row[1].excess))
    return [case for _, case in sorted(order[:most], key=lambda row: row[0])]
