"""The verdict on each stage of the 1968 report, and which stage is the first to go wrong.

`Outcome.of` calls `stage_verdicts`, which gathers the judged values of all rows by their stage. A wrong stage spoils
those that are built from it, so each verdict also names the wrong stages that it follows from. `causes` and the
displays work from these verdicts.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ...quantities.stages import STAGES
from ...tables.benchmarks import GRADES
from ..comparisons import Case
from ..tolerances import FAIL, SKIPPED, UNDECIDED, Verdict, worst_of
from .values import CheckedValue

#: How much a relative change of an input may be magnified in a value.
_MAGNIFIED = 100


class GradedValue(NamedTuple):
    """A judged value with the row that holds it, which gives it its grade."""

    case: Case
    value: CheckedValue

    @property
    def grade(self) -> str:
        """How hard the case is, from "easy" to "cruel"; empty for a user's own row."""
        return self.case.sample.of_report.grade if self.case.sample.of_report else ""

    @property
    def rank(self) -> int:
        """The grade as a number, with 0 for the easiest. A user's own rows all have 0."""
        return next((rank for rank, grade in enumerate(GRADES) if grade == self.grade), 0)


class StageVerdict(NamedTuple):
    """One stage, over all its values."""

    name: str
    values: Sequence[GradedValue]
    #: The wrong stages that the report builds this one from. Empty unless this one is wrong too.
    follows: tuple[str, ...] = ()

    @property
    def equations(self) -> tuple[str, ...]:
        """The numbers of the stage's equations in the 1968 report, without brackets."""
        return STAGES[self.name].equations

    @property
    def verdict(self) -> Verdict:
        """The worst verdict of its values."""
        return worst_of(value.verdict for _, value in self.values)

    @property
    def easiest_failure(self) -> int | None:
        """The rank of the easiest grade at which it fails; None if it does not fail."""
        return min((row.rank for row in self.values if row.value.verdict == FAIL), default=None)

    def worst(self, grade: str | None = None) -> GradedValue | None:
        """The value with the fewest digits right, in one grade or (with None) in all.

        A value that the solver failed to give has no digit right. Skipped values do not count, and if there are no
        others the answer is None.
        """
        rows = [row for row in self.values if row.value.verdict != SKIPPED and grade in (None, row.grade)]
        return max(rows, key=lambda row: (-row.value.digits, row.value.error), default=None)

    @property
    def error(self) -> float | None:
        """The largest relative error of its values; None if none could be compared."""
        return max((value.error for _, value in self.values if value.true), default=None)


def stage_verdicts(cases: Sequence[Case]) -> list[StageVerdict]:
    """A verdict for each stage that has a value among the cases that count, in the report's order."""
    values = defaultdict(list)
    for case in cases:
        if case.coarse:
            continue
        for value in case.values:
            values[value.stage].append(GradedValue(case, value))
    stages = [StageVerdict(name, values[name]) for name in STAGES if name in values]
    wrong = {stage.name: stage.easiest_failure or 0 for stage in stages if stage.verdict == FAIL}

    def followed(name: str) -> tuple[str, ...]:
        """The wrong stages that may be why this one is wrong. One that fails only on harder cases cannot be."""
        if name not in wrong:
            return ()
        return tuple(other for other in wrong if other in STAGES[name].uses and wrong[other] <= wrong[name])

    return [stage._replace(follows=followed(stage.name)) for stage in stages]


def first_wrong(stages: Sequence[StageVerdict]) -> StageVerdict | None:
    """The earliest stage that fails at the easiest grade at which any does; None if none fails.

    A wrong equation shows on easy cases. An earlier stage that only loses digits in a corner must not hide it.
    """
    wrong = [stage for stage in stages if stage.verdict == FAIL]
    return min(wrong, key=lambda stage: stage.easiest_failure or 0, default=None)


def notes_on_stages(stages: Sequence[StageVerdict]) -> list[str]:
    """Notes for the assessment: on values that are undecided, on inputs that look rounded, and on the mesh of [32]."""
    rows = [row for stage in stages for row in stage.values if row.value.true]
    notes = []
    unsure = [value for _, value in rows if value.verdict == UNDECIDED]
    if unsure:
        needed = max(value.error + value.doubt for value in unsure)
        advice = f" Print more digits; as they stand, they pass at --rtol {1.06 * needed:.2g}." if needed < 0.5 else ""
        notes.append(f"Too few digits to decide {len(unsure)} of the stages' values.{advice}")
    failed = [row for row in rows if row.value.verdict == FAIL and not row.case.parts]
    if failed and all(value.error < _MAGNIFIED * case.sample.largest_rounding for case, value in failed):
        notes.append(
            "Inputs count as exact. If they were rounded for printing, that alone could cause errors of this size: "
            "print them in full."
        )
    if any(stage.name == "piecewise_linear" and stage.verdict == FAIL for stage in stages):
        notes.append(
            "The report gives no mesh for [32], and the true piecewise_linear has its nodes at z/h = 3t^2 - 2t^3, "
            "for equal steps in t. On any other mesh, judge the converged value as tem_admittance instead."
        )
    return notes
