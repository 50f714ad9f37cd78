"""What the terminal and the page say of the stages of the 1968 report.

That is a table of each stage's worst error and digits, and paragraphs on which stage is the first to go wrong. The
terminal adds a wrong value of each stage as an example. The verdicts come from `validation.stages.verdicts`.
"""

from collections.abc import Iterator

from ...tables.benchmarks import GRADES
from ..outcome import Outcome
from ..stages.values import CheckedValue
from ..stages.verdicts import GradedValue, StageVerdict, first_wrong
from ..tolerances import FAIL, UNDECIDED
from .phrases import WORDS, Paragraph, clipped

#: Digits that are shown after the last right one.
_AFTER = 3
#: The fewest digits that are shown of a value that has so many.
_FEWEST = 5
CAPTION = "The worst error of each stage, and how many digits it has right:"


def equations(stage: StageVerdict) -> str:
    """A stage's equations as they are cited, such as "[12], [13]"."""
    return ", ".join(f"[{number}]" for number in stage.equations)


def _digits(row: GradedValue | None) -> str:
    """How many digits of a value are right, or "-" for None. A "+" says that the true value was no finer."""
    if row is None:
        return "-"
    value = row.value
    if value.true and value.error < value.truth_error and value.digits < value.claim.digits:
        return f"{value.digits}+"
    return str(value.digits)


def stage_rows(report: Outcome) -> list[list[str]]:
    """The table of stages as text: the headings, and then a row for each stage, whose last cell is its verdict.

    If all the cases are graded, each grade has a column of digits. Otherwise there is one for them all.
    """
    present = {row.grade for stage in report.stages for row in stage.values}
    grades: list[str] = [grade for grade in GRADES if grade in present] if present <= set(GRADES) else []
    rows = [["stage", "equations", "error", *(grades or ["digits"]), "verdict"]]
    for stage in report.stages:
        digits = [_digits(stage.worst(grade)) for grade in grades] if grades else [_digits(stage.worst())]
        error = "-" if stage.error is None else f"{stage.error:.1e}"
        rows.append([stage.name, equations(stage).replace(", ", ""), error, *digits, WORDS[stage.verdict]])
    return rows


def _from_grade(stage: StageVerdict) -> str:
    """A clause that names the grade at which a stage starts to fail; nothing if that is the easiest."""
    rank = stage.easiest_failure
    return f", from the {GRADES[rank]} cases on" if rank else ""


def stage_lines(report: Outcome) -> Iterator[Paragraph]:
    """Paragraphs on the first wrong stage, on those built from wrong ones, and on any that are wrong by themselves."""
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
    """The solver's value and the true one, to a few digits beyond those that agree; both empty if there is no true one.

    The parts of each are joined by ", ", in the order of `CheckedValue.texts`.
    """
    if not value.true:
        return "", ""
    digits = max(value.digits + _AFTER, _FEWEST)
    yours = value.texts(value.claim.number, min(digits, value.claim.digits))
    return ", ".join(yours), ", ".join(value.texts(value.true.number, min(digits, value.known_digits)))


def wrong_values(report: Outcome, most: int) -> Iterator[tuple[str, str, str, str]]:
    """An example from each of at most `most` stages that fail or are undecided, starting with the first wrong one.

    It is the stage's worst value at the easiest grade that has the stage's verdict. Each is four texts: its label, the
    solver's value, the true one, and the relative error.
    """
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
