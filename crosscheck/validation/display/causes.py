"""What the terminal and the page say of causes and hints."""

from collections.abc import Iterator
from itertools import groupby

from ..diagnosis.causes import Cause
from ..outcome import Outcome
from ..tolerances import FAIL
from ..trends import CONVERGES
from .phrases import Paragraph

#: Causes explain an error if they leave no more than this share of it, and no more than a good mesh would.
_LITTLE_SHARE, _LITTLE = 0.1, 0.02


def _percent(error: float) -> str:
    return f"{100 * error:.2g}%" if 1e-4 <= error < 0.995 else f"{error:.1e}" if error < 1 else f"{100 * error:.0f}%"


def _support(report: Outcome, cause: Cause, subject: str) -> str:
    """How well the rows bear a cause out."""
    if not cause.tried:
        return ""
    some = f"{cause.explained} of the" if cause.explained < cause.tried else "all"
    rows = f"{some} {cause.tried} rows tried" if cause.tried > 1 else "the one row"
    left = _percent(cause.remainder)
    if report.mended and "stage" not in cause.figures:
        before = max(case.measures[0].error for case, _ in report.mended)
        if cause.remainder > max(min(_LITTLE_SHARE * before, _LITTLE), min(report.tolerance.finest, before / 2)):
            return f" {subject} takes the largest error on {rows} from {_percent(before)} to {left}, which is left."
    return f" {subject} explains {rows}, and leaves an error of at most {left}."


def _no_cause(report: Outcome) -> Iterator[Paragraph]:
    valued = (case for case in report.counted if case.parts or any(value.true for value in case.values))
    if all(case.verdict != FAIL for case in valued) or any(x.name == "rival_causes" for x in report.findings):
        return
    if report.series and all(series.whole.verdict == CONVERGES for series in report.series):
        yield Paragraph(
            "", "The errors shrink towards nothing as the mesh is refined, so a finer mesh should do better."
        )
    else:
        yield Paragraph("", "No known cause explains these errors.")


def explanations(report: Outcome) -> Iterator[Paragraph]:
    """The causes with their support, and then the findings."""
    # Mistakes that were made together have one support.
    for _, causes in groupby(report.causes, lambda cause: _support(report, cause, "")):
        *others, last = causes
        yield from (Paragraph("Likely cause", cause.message) for cause in others)
        yield Paragraph("Likely cause", last.message + _support(report, last, "All this" if others else "That"))
    if not report.causes:
        yield from _no_cause(report)
    for finding in report.findings:
        if finding.message:
            yield Paragraph(finding.title, finding.message)
