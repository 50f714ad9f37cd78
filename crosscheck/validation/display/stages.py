"""What the terminal and the page say of the report's stages."""

from collections.abc import Iterator

from ...tables.benchmarks import GRADES
from ..outcome import Outcome
from ..stages.values import CheckedValue
from ..stages.verdicts import Graded, StageVerdict, first_wrong
from ..tolerances import FAIL, UNDECIDED
from .phrases import WORDS, Paragraph, clipped

#: Digits shown after the last right one, and in all.
_AFTER, _FEWEST = 3, 5
CAPTION = "The worst error of each stage, and how many digits it has right:"


def equations(stage: StageVerdict) -> str:
    return ", ".join(f"[{number}]" for number in stage.equations)


def _digits(row: Graded | None) -> str:
    """A plus says that the true value was no finer."""
    if row is None:
        return "-"
    value = row.value
    return (
        f"{value.digits}+"
        if value.true and value.error < value.truth_error and value.digits < value.claim.digits
        else str(value.digits)
    )


def stage_rows(report: Outcome) -> list[list[str]]:
    """A heading, and a row for each stage, whose last cell is its verdict. Graded cases have digits for each grade."""
    present = {row.grade for stage in report.stages for row in stage.values}
    grades: list[str] = [grade for grade in GRADES if grade in present] if present <= set(GRADES) else []
    rows = [["stage", "equations", "error", *(grades or ["digits"]), "verdict"]]
    for stage in report.stages:
        digits = [_digits(stage.worst(grade)) for grade in grades] or [_digits(stage.worst())]
        error = "-" if stage.error is None else f"{stage.error:.1e}"
        rows.append([stage.name, equations(stage).replace(", ", ""), error, *digits, WORDS[stage.verdict]])
    return rows


def _from_grade(stage: StageVerdict) -> str:
    rank = stage.easiest_failure
    return f", from the {GRADES[rank]} cases on" if rank else ""


def stage_lines(report: Outcome) -> Iterator[Paragraph]:
    """The first wrong stage, the stages that it spoils, and any that are wrong on their own account."""
    first = first_wrong(report.stages)
    if first is None:
        return
    noun = "equations" if len(first.equations) > 1 else "equation"
    later = f" It is built from {', '.join(first.follows)}, which is wrong too." if first.follows else ""
    yield Paragraph("First wrong stage", f"{first.name}, {noun} {equations(first)}{_from_grade(first)}.{later}")
    others = [stage for stage in report.stages if stage.verdict == FAIL and stage is not first]
    built = [f"{stage.name} (from {', '.join(stage.follows)})" for stage in others if stage.follows]
    if built:
        yield Paragraph("Built from wrong stages", f"{'; '.join(built)}. Mend those first.")
    apart = [f"{stage.name}{_from_grade(stage)}" for stage in others if not stage.follows]
    if apart:
        yield Paragraph("Also wrong", f"{'; '.join(apart)}.")


def number_texts(value: CheckedValue) -> tuple[str, str]:
    """Yours and the true value, to a few digits beyond those that agree."""
    if not value.true:
        return "", ""
    digits = max(value.digits + _AFTER, _FEWEST)
    yours = value.texts(value.claim.number, min(digits, value.claim.digits))
    return ", ".join(yours), ", ".join(value.texts(value.true.number, min(digits, value.known_digits)))


def wrong_values(report: Outcome, most: int) -> Iterator[tuple[str, str, str, str]]:
    """Of stages that do not pass, the worst value at the easiest grade: its label, yours, the true one, the error."""
    first = first_wrong(report.stages)
    stages = [stage for stage in report.stages if stage.verdict in (FAIL, UNDECIDED)]
    for stage in sorted(stages, key=lambda stage: stage is not first)[:most]:
        rows = [row for row in stage.values if row.value.verdict == stage.verdict and row.value.true]
        if rows:
            case, value = min(rows, key=lambda row: (row.rank, -row.value.error))
            row = case.sample.of_report
            label = case.label if str(row) in case.label else f"{case.label} ({row})"
            what = f"{value.claim.result.name} at " if len(case.values) > 1 else ""
            yield clipped(f"{what}{label}"), *number_texts(value), f"{value.error:.1e}"
