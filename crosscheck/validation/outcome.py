"""Everything that a validation finds, as data.

`Outcome.of` is the whole procedure: it judges the rows, looks for series of meshes, resonances and likely causes, and
collects the notes. `Report` adds the public methods to an `Outcome`, and `display` lays it out as text, JSON or HTML.
"""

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
from .own_parts import own_part_findings
from .resonance_shifts import ResonanceShift, find_resonances
from .series import Series, find_series, with_coarse_marked
from .stages.causes import errata_of_antennas, stage_causes
from .stages.judging import with_forms_settled
from .stages.verdicts import StageVerdict, notes_on_stages, stage_verdicts
from .tolerances import FAIL, PASS, SKIPPED, UNDECIDED, Measure, Tolerance, Verdict, worst_of

#: For sorting verdicts, with the worst first.
_RANKS = {FAIL: 0, UNDECIDED: 1, PASS: 2, SKIPPED: 3}


class Summary(NamedTuple):
    """One measure, such as the error of Y, over all the cases that count."""

    #: The row with the largest error.
    case: Case
    #: That row's measure.
    worst: Measure
    #: The root mean square of the errors.
    rms: float
    #: How many rows have this measure.
    rows: int
    #: The row with the largest error among those with the worst verdict. It may be another, which has more digits.
    deciding: tuple[Case, Measure]
    #: The most that any row's error can be, given its doubt.
    bound: float

    @classmethod
    def of(cls, rows: Sequence[tuple[Case, Measure]]) -> "Summary":
        """From one case or more, each with its measure of the same quantity."""
        measures = [measure for _, measure in rows]
        errors = [measure.error for measure in measures]
        severities = [(-_RANKS[measure.verdict or SKIPPED], measure.error) for measure in measures]
        case, worst = rows[errors.index(max(errors))]
        rms = math.hypot(*errors) / math.sqrt(len(rows))
        deciding = rows[severities.index(max(severities))]
        bound = max(measure.error + measure.doubt for measure in measures)
        return cls(case, worst, min(rms, worst.error), len(rows), deciding, bound)

    @property
    def verdict(self) -> Verdict | None:
        """The worst verdict of any row; None if the measure is not judged."""
        _, measure = self.deciding
        return measure.verdict


class Gate(NamedTuple):
    """The result of a demand on the run as a whole, such as --at-least. One that is not met fails the run."""

    #: Its keyword: "at_least", "order" or "baseline".
    name: str
    met: bool
    #: What was found, and what was asked for.
    message: str


def _diagnosis(
    results: Results, cases: Sequence[Case], series: Sequence[Series], stages: Sequence[StageVerdict]
) -> Diagnosis:
    """The likely causes of errors in the antennas' admittances, followed by any others that the stages show.

    If an erratum of the 1968 report accounts for the admittances, no other cause is sought in them.
    """
    errata = errata_of_antennas(cases, results.zeta)
    of_antennas = Diagnosis(errata) if errata else likely_causes(results, cases, series)
    named = [(cause.name, cause.figures.get("equation")) for cause in of_antennas.causes]
    of_stages = stage_causes(stages, results.zeta)
    others = [cause for cause in of_stages if (cause.name, cause.figures.get("equation")) not in named]
    return of_antennas._replace(causes=[*of_antennas.causes, *others])


@dataclass(frozen=True, repr=False)
class Outcome:
    """The judged rows of one validation, and all that was found from them."""

    #: What the solver said.
    results: Results
    tolerance: Tolerance
    #: One for each row of `results`, those of coarser meshes included.
    cases: Sequence[Case]
    #: The series of meshes among the cases.
    series: Sequence[Series]
    resonances: Sequence[ResonanceShift]
    causes: Sequence[Cause]
    findings: Sequence[Finding]
    notes: Sequence[str]
    #: A verdict on each stage of the 1968 report that the rows hold.
    stages: Sequence[StageVerdict] = ()
    #: The results of --at-least, --order and --baseline.
    gates: Sequence[Gate] = ()
    #: Phrases that qualify the verdict, on its own line.
    cautions: Sequence[str] = ()
    #: For the rows that the causes were tried on: G + jB in siemens, as it would be without those mistakes.
    mended: Sequence[tuple[Case, complex]] = ()

    @classmethod
    def of(cls, results: Results, rules: Rules) -> Self:
        """Judge the rows, and find all that follows from them. It has no `gates`: those are checked on the result.

        Raises:
            InputError: The rules do not suit the rows, or no row can be judged.
        """
        results = with_forms_settled(results)
        cases = judged(results, rules)
        series = find_series(cases, rules.tolerance)
        cases = with_coarse_marked(cases, series)
        resonances = find_resonances([case for case in cases if not case.coarse], results.zeta)
        stages = stage_verdicts(cases)
        causes, rivals, mended = _diagnosis(results, cases, series, stages)
        findings = [*rivals, *hints(results, cases, series, causes), *field_findings(results, cases)]
        findings += own_part_findings(cases)
        notes = [*notes_on(results, cases, rules.tolerance), *notes_on_stages(stages)]
        cautions = cautions_on(results, cases)
        return cls(
            results=results,
            tolerance=rules.tolerance,
            cases=cases,
            series=series,
            resonances=resonances,
            causes=causes,
            findings=findings,
            notes=notes,
            stages=stages,
            cautions=cautions,
            mended=mended,
        )

    @property
    def verdict(self) -> Verdict:
        """The verdict on the whole run: `"pass"`, `"fail"` or `"undecided"`.

        It is `"fail"` if a case fails, a series of meshes converges to a wrong value, or one of the demands `at_least`,
        `order` and `baseline` is not met. Otherwise it is `"undecided"` if a case has too few digits to tell, or if
        every case was skipped. In a series of meshes, only the finest run's cases count.
        """
        if any(series.misses for series in self.series) or not all(gate.met for gate in self.gates):
            return FAIL
        verdict = worst_of(case.verdict for case in self.counted)
        return UNDECIDED if verdict == SKIPPED else verdict

    @property
    def passed(self) -> bool:
        """Whether the verdict is `"pass"`. An undecided run has not passed."""
        return self.verdict == PASS

    @property
    def counted(self) -> list[Case]:
        """The cases that the verdict rests on: all but those for which a finer mesh was run."""
        return [case for case in self.cases if not case.coarse]

    @property
    def counts(self) -> dict[Verdict, int]:
        """How many of the counted cases have each verdict."""
        found = Counter(case.verdict for case in self.counted)
        return {verdict: found[verdict] for verdict in (PASS, FAIL, UNDECIDED, SKIPPED)}

    def summaries(self) -> list[Summary]:
        """A summary of each quantity that the counted cases measure: Y, S11, and any others, in the order first met."""
        columns = defaultdict(list)
        for case in self.counted:
            for measure in case.measures:
                columns[measure.name].append((case, measure))
        return [Summary.of(rows) for rows in columns.values()]

    def worst(self, part: int) -> tuple[Case, Comparison] | None:
        """The row that decides the verdict on G (`part` 0) or on B (1); None if no counted row has that part.

        Among the rows with the worst verdict, it has the largest error for what is allowed.
        """

        def severity(row: tuple[Case, Comparison]) -> tuple[int, float]:
            _, comparison = row
            return -_RANKS[comparison.verdict or PASS], comparison.miss / (comparison.allowed or math.inf)

        rows = ((case, case.parts[part]) for case in self.counted if len(case.parts) > part)
        return max(rows, key=severity, default=None)


def highlights(cases: Sequence[Case], most: int) -> list[Case]:
    """The `most` cases that are most worth listing, in their original order.

    Cases that count are chosen before those of coarser meshes, then the worst verdicts, and then the largest errors.
    """

    def priority(row: int) -> tuple[bool, int, float]:
        case = cases[row]
        return case.coarse, _RANKS[case.verdict], -case.excess

    chosen = sorted(range(len(cases)), key=priority)[:most]
    return [cases[row] for row in sorted(chosen)]
