"""What the terminal and the page say of causes and hints.

The diagnosis has already put each cause into words. `explanations` adds how well the rows support it, or says that no
cause was found, and then lists the other findings.
"""

from collections.abc import Iterator
from itertools import groupby

from ..diagnosis.causes import Cause
from ..findings import short_percent
from ..outcome import Outcome
from ..tolerances import FAIL
from ..trends import CONVERGES
from .phrases import Paragraph

#: Causes are said to explain an error if they leave no more than this share of it, and no more than this relative
#: error, which a good mesh would make.
_LITTLE_SHARE, _LITTLE = 0.1, 0.02


def _support(report: Outcome, cause: Cause, subject: str) -> str:
    """A sentence, after a space, on how well the rows bear a cause out; nothing if the cause was not fitted.

    It starts with `subject`, such as "That". If the cause leaves much of the error, it says so.
    """
    if not cause.tried:
        return ""
    some = f"{cause.explained} of the" if cause.explained < cause.tried else "all"
    rows = f"{some} {cause.tried} rows tried" if cause.tried > 1 else "the one row"
    left = short_percent(cause.remainder)
    if report.mended and "stage" not in cause.figures:
        before = max(case.measures[0].error for case, _ in report.mended)
        if cause.remainder > max(min(_LITTLE_SHARE * before, _LITTLE), min(report.tolerance.finest, before / 2)):
            return (
                f" {subject} takes the largest error on {rows} from {short_percent(before)} to {left}, which is left."
            )
    return f" {subject} explains {rows}, and leaves an error of at most {left}."


def _no_cause(report: Outcome) -> Iterator[Paragraph]:
    """What to say of values that fail with no known cause; nothing if none fails, or if rival causes are listed."""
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
    """A paragraph for each cause, with its support; and then one for each finding that has a message."""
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
