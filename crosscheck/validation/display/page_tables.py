"""The tables on the page of an assessment: of stages, of each series of meshes, of omissions, and of cases.

Each `of_` function gives the cells of one table as plain text, with the names of their styles. `page` hands them to the
template, which escapes them and adds the markup.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...readers.account import Omission
from ..comparisons import LETTERS, Case
from ..outcome import Outcome, highlights
from ..series import Series
from ..stages.values import CheckedValue
from . import phrases, stages
from .phrases import WORDS
from .values import marked_and_true

#: Of more cases than this, the page lists the worst.
_MOST_CASES = 500


class PageCell(NamedTuple):
    """One cell of a table."""

    text: str
    #: Its classes in the template's style.
    style: str = ""
    #: How many columns it spans.
    columns: int = 1
    #: A number's first wrong digit, which follows `text`, and the digits after that.
    marked: str = ""
    after: str = ""
    #: A second line.
    below: str = ""


class PageTable(NamedTuple):
    """A plain table: a row of headings, and rows of cells."""

    headings: Sequence[str]
    rows: list[list[PageCell]]


class SeriesEntry(NamedTuple):
    """One series of meshes: a table of the errors on each mesh, and sentences on where they are heading."""

    title: str
    meshes: PageTable
    trends: list[str]


class CaseEntry(NamedTuple):
    """The rows of one case, which share its number and its label."""

    number: int
    label: str
    antenna: str
    rows: list[list[PageCell]]


class CaseTable(NamedTuple):
    """The table of cases, in which one case may take several rows."""

    caption: str
    headings: Sequence[str]
    #: The worst cases, if there are too many to show.
    entries: list[CaseEntry]
    #: How many cases there are, shown or not.
    total: int


def of_stages(report: Outcome) -> PageTable:
    """The table of the 1968 report's stages, with each verdict styled as such."""
    headings, *texts = stages.stage_rows(report)
    rows = []
    for (*figures, verdict), stage in zip(texts, report.stages, strict=True):
        rows.append([*map(PageCell, figures), PageCell(verdict, stage.verdict)])
    return PageTable(headings, rows)


def of_series(report: Outcome, series: Series) -> SeriesEntry:
    """The entry for one of the assessment's series, with a row for each mesh."""
    headings, *texts = phrases.mesh_rows(series)
    meshes = PageTable(headings, [list(map(PageCell, row)) for row in texts])
    return SeriesEntry(phrases.series_title(series), meshes, list(phrases.trends(report, series)))


def of_omissions(left_out: Sequence[Omission], most: int) -> PageTable:
    """The table of at most `most` things that a file's reader left out. Those that may hold results come first."""
    rows = []
    for omission in sorted(left_out, key=lambda omission: not omission.results)[:most]:
        if omission.results:
            why = PageCell(f"{omission.why}; it may hold results", "text undecided")
        else:
            why = PageCell(omission.why)
        rows.append([PageCell(phrases.clipped(omission.place)), why, PageCell(omission.excerpt, "number")])
    return PageTable(("Place", "Why", "Starts with"), rows)


def _room_for_sign(number: str) -> str:
    """A blank before a number that has no sign, so that the digits of a column line up."""
    return "" if number[0] in "+-" else " "


def _parts(case: Case) -> Iterator[list[PageCell]]:
    """A row for G and one for B."""
    for letter, part in zip(LETTERS, case.parts, strict=False):
        before, wrong, after, truth = marked_and_true(part)
        verdict_style = "quiet" if case.coarse else (part.verdict or "")
        yield [
            PageCell(letter),
            PageCell(_room_for_sign(before + wrong) + before, "number", marked=wrong, after=after),
            PageCell(_room_for_sign(truth) + truth, "number"),
            PageCell(phrases.error_of(part), "number"),
            PageCell(phrases.digits_of(part), "number"),
            PageCell(phrases.case_verdict(case, part.verdict), verdict_style),
        ]


def _in_words(words: str, by_parts: bool) -> PageCell:
    """A cell of words that spans all the columns of numbers in a row."""
    return PageCell(words, "text", columns=5 if by_parts else 4)


def _stage_value(value: CheckedValue, by_parts: bool) -> list[PageCell]:
    """The row for one value of a stage, with a complex number's second part below its first."""
    verdict = PageCell(WORDS[value.verdict], value.verdict)
    if not value.true:
        return [_in_words(value.claim.fault, by_parts), verdict]
    name = {"tem_admittance": "TEM", "correction": "less TEM"}.get(value.claim.result.name, "")
    yours, true = stages.number_texts(value)
    error = f"{value.error:.1e}"
    texts = (name, yours, true, error, str(value.digits)) if by_parts else (f"{name} {yours}".strip(), true, error, "")
    cells = []
    for text in texts:
        real, _, imaginary = text.partition(", ")
        cells.append(PageCell(real, "number", below=imaginary))
    return [*cells, verdict]


def _rows(case: Case, by_parts: bool) -> list[list[PageCell]]:
    """The rows of one case: those of its admittance, and then one for each value of a stage."""
    verdict = PageCell(phrases.case_verdict(case, None), "quiet" if case.coarse else case.verdict)
    if case.parts and by_parts:
        rows = list(_parts(case))
    elif case.values and not case.sample.antenna:
        rows = []
    elif case.measures and not by_parts:
        rows = [[*(PageCell(text, "number") for text in phrases.whole_cells(case)), verdict]]
    else:
        rows = [[_in_words(case.sample.fault or "".join(phrases.whole_cells(case)), by_parts), verdict]]
    values = [value for value in case.values if not (case.parts and value.claim.result.name == "admittance")]
    return rows + [_stage_value(value, by_parts) for value in values]


def of_cases(report: Outcome) -> CaseTable:
    """The table of the solver's values beside the true ones: as G and B if each is judged, or else as impedances."""
    by_parts = report.tolerance.by_parts
    if report.stages and not any(case.sample.antenna for case in report.cases):
        caption = "A value has its real part above its imaginary part, and an admittance G above B."
        figures = ["", "Yours", "True", "Error", "Digits"] if by_parts else ["Yours", "True", "Error", ""]
    elif by_parts:
        caption = "B > 0 is capacitive. The marked digit is the first that is off by a unit."
        figures = ["", "Yours (S)", "True (S)", "Error", "Digits"]
    else:
        caption = ""
        figures = ["Your Z (ohm)", "True Z (ohm)", "Error", "S11"]
    numbers = {id(case): number for number, case in enumerate(report.cases, 1)}
    entries = [
        CaseEntry(numbers[id(case)], phrases.clipped(case.label), phrases.antenna(case.sample), _rows(case, by_parts))
        for case in highlights(report.cases, _MOST_CASES)
    ]
    return CaseTable(caption, ["", "Case", *figures, "Verdict"], entries, len(report.cases))
