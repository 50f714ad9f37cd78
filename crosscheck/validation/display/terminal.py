"""An assessment as text, for a terminal and for `str(report)`.

`blocks` arranges the shared sentences and the tables of cases into sections. It returns them as renderables of the
library rich, for `runtime.terminal`, which wraps them, colours them and escapes users' text. Long lists are cut to
their worst entries, since the JSON has them all.
"""

from collections.abc import Iterator, Sequence
from typing import cast

from rich.console import Console, ConsoleOptions, RenderableType, RenderResult
from rich.text import Text

from ...runtime.terminal import BAD, DOUBTFUL, FAINT, GOOD, HEADING, Styled, Words, paragraph
from ..comparisons import LETTERS, Case, Comparison
from ..labels import Labels, labels
from ..outcome import Outcome, highlights
from ..tolerances import FAIL, PASS, SKIPPED, UNDECIDED, Verdict
from . import causes, phrases, stages
from .phrases import WORDS, Paragraph
from .values import marked_and_true

#: Every case is listed if there are no more than this, which a table of benchmark problems fits in.
_ALL = 24
#: Of more cases, so many of the worst are listed.
_FEW = 5
#: If the run passed, only so many are. This is also the most examples of wrong stages.
_FEWER = 3
#: The most resonances, series, and reasons for a row to have no value, that are listed.
_MOST = 6
#: The most characters of a value that fits beside the true one in 80 columns.
_BESIDE = 22
#: The most characters of one that fits above it.
_ABOVE = 44
_STYLES = {PASS: GOOD, FAIL: BAD, UNDECIDED: DOUBTFUL, SKIPPED: FAINT}


class HangingParagraph:
    """A paragraph that is indented by `indent` columns, and by two more after its first line."""

    def __init__(self, words: Words, indent: int = 0) -> None:
        self._text = cast(Text, paragraph(words))
        self._indent = indent

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        for number, line in enumerate(self._text.wrap(console, max(1, options.max_width - self._indent - 2))):
            line.rstrip()
            indent = self._indent + 2 if number else self._indent
            yield Text(" " * indent) + line


class _LabelledTable:
    """A table whose first cells are users' labels. If they do not fit beside the rest, each has a line of its own."""

    def __init__(self, headings: Sequence[str], rows: Sequence[Sequence[str | Styled]], indent: int = 0) -> None:
        lines = [[Styled(heading, HEADING) for heading in headings], *rows]
        self._cells = [[cast(Text, paragraph(cell)) for cell in line] for line in lines]
        self._indent = indent

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        widths = [max(cell.cell_len for cell in column) + 2 for column in zip(*self._cells, strict=True)]
        beside = self._indent + sum(widths) - 2 <= options.max_width
        if not beside:
            widths[0] = 2  # The labels' column is then a mere indent.
        for label, *cells in self._cells:
            if not beside and label:
                yield HangingParagraph(Styled(label.plain, ""), self._indent)
            line = Text(" " * self._indent)
            first = label if beside else Text()
            for cell, width in zip([first, *cells], widths, strict=True):
                line += cell + " " * (width - cell.cell_len)
            line.rstrip()
            yield line


def _line(line: Paragraph) -> RenderableType:
    """A paragraph as "Title: verdict; text", without whichever of the first two it lacks."""
    words: list[str | Styled] = [Styled(f"{line.title}:", HEADING), " "] if line.title else []
    if line.verdict:
        words += [Styled(WORDS[line.verdict], _STYLES[line.verdict]), "; "]
    return HangingParagraph([*words, line.text])


def _verdict(case: Case, verdict: Verdict | None = None) -> Styled:
    """The coloured word for `verdict`, which is that of a G or a B, or with None for the row's."""
    return Styled(phrases.case_verdict(case, verdict), FAINT if case.coarse else _STYLES[verdict or case.verdict])


def _values(part: Comparison) -> tuple[str, str]:
    """The solver's G or B, with its first wrong digit in brackets, and the true value."""
    before, wrong, after, truth = marked_and_true(part)
    yours = f"{before}[{wrong}]{after}" if wrong else before + after
    # A blank in place of a sign lines up the digits of a column.
    yours, truth = (text if text.startswith(("-", "[")) else f" {text}" for text in (yours, truth))
    return phrases.clipped(yours, _ABOVE), phrases.clipped(truth, _ABOVE)


def _by_parts(cases: Sequence[Case], names: Labels) -> RenderableType:
    """The table of cases whose G and B are each judged. If any value is long, all stand above the true ones."""
    values = [[_values(part) for part in case.parts] for case in cases]
    beside = all(len(text) <= _BESIDE for pairs in values for pair in pairs for text in pair)
    rows: list[list[str | Styled]] = []
    for case, name, pairs in zip(cases, names.own, values, strict=True):
        lines: list[list[str | Styled]] = []
        for letter, part, (yours, truth) in zip(LETTERS, case.parts, pairs, strict=False):
            figures: list[str | Styled] = [
                phrases.error_of(part),
                phrases.digits_of(part),
                _verdict(case, part.verdict),
            ]
            if beside:
                lines.append([letter, yours, truth, *figures])
            else:
                lines += [[letter, yours, *figures], ["", truth, "", "", ""]]
        for number, line in enumerate(lines):
            rows.append([phrases.clipped(name) if number == 0 else "", *line])
    value_headings = [" yours (S)", " true (S)"] if beside else [" yours over true (S)"]
    headings = ["", *value_headings, "error", "digits", "verdict"]
    return _LabelledTable([phrases.clipped(names.common) or "case", *headings], rows)


def _whole(cases: Sequence[Case], names: Labels) -> RenderableType:
    """The table of cases that are judged as a whole. If any value is long, all stand above the true ones."""
    has_impedances = any(case.deviation and not case.sample.widthless for case in cases)
    cells = [phrases.whole_cells(case) for case in cases]
    beside = all(len(text) <= _BESIDE for row in cells for text in row[:2])
    rows: list[list[str | Styled]] = []
    for case, name, (yours, true, *errors) in zip(cases, names.own, cells, strict=True):
        if beside:
            rows.append([phrases.clipped(name), yours, true, *errors, _verdict(case)])
        else:
            rows += [[phrases.clipped(name), yours, *errors, _verdict(case)], ["", true, "", "", ""]]
    if has_impedances:
        values = ["your Z (ohm)", "true Z (ohm)"] if beside else ["yours over true Z (ohm)"]
    else:
        values = ["yours", "true"] if beside else ["yours over true"]
    headings = (*values, "error", "S11", "verdict")
    return _LabelledTable([phrases.clipped(names.common) or "case", *headings], rows)


def _listing(report: Outcome) -> Iterator[RenderableType]:
    """The section that lists the admittances: all of them, or the worst few with a line that says so."""
    swept = any(series.variable for series in report.series)
    cases = [case for case in report.cases if case.parts and not (swept and case.coarse)]
    if len(cases) <= _ALL:
        most = _ALL
    elif report.passed:
        most = _FEWER
    else:
        most = _FEW
    listed = highlights(cases, most)
    if not listed:
        return
    names = labels([case.sample for case in listed])
    if len(names.common) > max(map(len, names.own)):
        yield paragraph(Styled(phrases.clipped(names.common), HEADING))
        names = Labels("", names.own)
    yield _by_parts(listed, names) if report.tolerance.by_parts else _whole(listed, names)
    if len(listed) < sum(bool(case.parts) for case in report.cases):
        some = f"the worst {len(listed)} of {len(cases)}" if len(listed) < len(cases) else "the rows"
        where = " on the finest mesh" if swept else ""
        words = f"These are {some}{where}; --json and --csv list all."
        yield paragraph(Styled(words, FAINT))


def _series(report: Outcome) -> Iterator[RenderableType]:
    """The section on series of meshes: the worst few, in the assessment's own order."""
    listed = sorted(report.series, key=lambda series: (not series.misses, -series.runs[-1].rms))[:_MOST]
    for series in report.series:
        if not any(series is other for other in listed):
            continue
        yield HangingParagraph(phrases.series_title(series))
        if series.variable or len(listed) == 1:
            headings, *rows = phrases.mesh_rows(series)
            yield _LabelledTable(headings, rows, indent=2)
        yield from (HangingParagraph(words, indent=2) for words in phrases.trends(report, series))
    if len(listed) < len(report.series):
        yield paragraph(f"These are the worst {len(listed)} of {len(report.series)} series; --json lists them all.")


def _stages(report: Outcome) -> list[list[RenderableType]]:
    """Three sections: the digits of each stage, which is the first to go wrong, and examples of wrong values."""
    if not report.stages:
        return []
    headings, *rows = stages.stage_rows(report)
    styled: list[list[str | Styled]] = [
        [*row[:-1], Styled(row[-1], _STYLES[x.verdict])] for row, x in zip(rows, report.stages, strict=True)
    ]
    caption = Styled(stages.CAPTION, FAINT)
    examples: list[RenderableType] = []
    for what, yours, true, error in stages.wrong_values(report, _FEWER):
        examples += [
            HangingParagraph(what),
            HangingParagraph(f"yours {yours}", 2),
            HangingParagraph(f"true  {true}; error {error}", 2),
        ]
    return [[paragraph(caption), _LabelledTable(headings, styled)], [*map(_line, stages.stage_lines(report))], examples]


def blocks(report: Outcome) -> list[RenderableType]:
    """The whole assessment as blocks to print, from its heading to its verdict, with an empty line between sections."""
    verdict = Styled(WORDS[report.verdict].upper(), _STYLES[report.verdict])
    sections = [
        [paragraph([Styled(phrases.clipped(report.results.source), HEADING), f": {phrases.subject(report)}"])],
        [*map(_line, phrases.lead(report, _MOST))],
        *_stages(report),
        [*_series(report)],
        [*_listing(report)],
        [
            *map(_line, phrases.without_values(report, _MOST)),
            *(_line(Paragraph("Note", phrases.clipped(note, 2000))) for note in report.notes),
            *map(_line, causes.explanations(report)),
        ],
        [
            *map(_line, (*phrases.part_verdicts(report), *phrases.gates(report))),
            paragraph([verdict, f": {phrases.tally(report)}"]),
        ],
    ]
    found: list[RenderableType] = []
    for section in sections:
        if section and found:
            found.append("")
        found += section
    return found
