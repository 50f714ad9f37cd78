"""A report as text: blocks for `runtime.terminal`, which wraps them, colours them and escapes users' text."""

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

#: Every case is listed up to this many, which a table of benchmark problems fits in; beyond it, the worst few,
#: and fewer still if all is well.
_ALL, _FEW, _FEWER = 24, 5, 3
#: Of resonances, of series, and of reasons for a row to have no value.
_MOST = 6
#: The longest value that fits beside the true one in 80 columns, and the longest that fits above it.
_BESIDE, _ABOVE = 22, 44
_STYLES = {PASS: GOOD, FAIL: BAD, UNDECIDED: DOUBTFUL, SKIPPED: FAINT}


class Hanging:
    """A paragraph whose later lines are set in."""

    def __init__(self, words: Words, indent: int = 0) -> None:
        self._text, self._indent = cast(Text, paragraph(words)), indent

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        for number, line in enumerate(self._text.wrap(console, max(1, options.max_width - self._indent - 2))):
            line.rstrip()
            yield Text(" " * (self._indent + 2 * bool(number))) + line


class _Rows:
    """A table whose first cells are users' labels. If they do not fit beside the rest, each has a line of its own."""

    def __init__(self, headings: Sequence[str], rows: Sequence[Sequence[str | Styled]], indent: int = 0) -> None:
        lines = [[Styled(heading, HEADING) for heading in headings], *rows]
        self._cells, self._indent = [[cast(Text, paragraph(cell)) for cell in line] for line in lines], indent

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        widths = [max(cell.cell_len for cell in column) + 2 for column in zip(*self._cells, strict=True)]
        beside = self._indent + sum(widths) - 2 <= options.max_width
        for label, *cells in self._cells:
            if not beside and label:
                yield Hanging(Styled(label.plain, ""), self._indent)
            line = Text(" " * self._indent)
            for cell, width in zip(
                [label if beside else Text(), *cells], [widths[0] if beside else 2, *widths[1:]], strict=True
            ):
                line += cell + " " * (width - cell.cell_len)
            line.rstrip()
            yield line


def _line(line: Paragraph) -> RenderableType:
    words: list[str | Styled] = [Styled(f"{line.title}:", HEADING), " "] if line.title else []
    if line.verdict:
        words += [Styled(WORDS[line.verdict], _STYLES[line.verdict]), "; "]
    return Hanging([*words, line.text])


def _verdict(case: Case, verdict: Verdict | None = None) -> Styled:
    return Styled(phrases.case_verdict(case, verdict), FAINT if case.coarse else _STYLES[verdict or case.verdict])


def _values(part: Comparison) -> tuple[str, str]:
    """Yours, with its first wrong digit in brackets, and the true value."""
    before, wrong, after, truth = marked_and_true(part)
    yours, truth = (
        x if x.startswith(("-", "[")) else f" {x}" for x in (before + f"[{wrong}]" * bool(wrong) + after, truth)
    )
    return phrases.clipped(yours, _ABOVE), phrases.clipped(truth, _ABOVE)


def _by_parts(cases: Sequence[Case], names: Labels) -> RenderableType:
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
            lines += (
                [[letter, yours, truth, *figures]] if beside else [[letter, yours, *figures], ["", truth, *[""] * 3]]
            )
        rows += [[phrases.clipped(name) * (not n), *line] for n, line in enumerate(lines)]
    headings = [
        "",
        *([" yours (S)", " true (S)"] if beside else [" yours over true (S)"]),
        "error",
        "digits",
        "verdict",
    ]
    return _Rows([phrases.clipped(names.common) or "case", *headings], rows)


def _whole(cases: Sequence[Case], names: Labels) -> RenderableType:
    ohms = " Z (ohm)" * any(case.deviation and not case.sample.widthless for case in cases)
    cells = [phrases.whole_cells(case) for case in cases]
    beside = all(len(text) <= _BESIDE for row in cells for text in row[:2])
    rows: list[list[str | Styled]] = []
    for case, name, (yours, true, *errors) in zip(cases, names.own, cells, strict=True):
        if beside:
            rows.append([phrases.clipped(name), yours, true, *errors, _verdict(case)])
        else:
            rows += [[phrases.clipped(name), yours, *errors, _verdict(case)], ["", true, "", "", ""]]
    values = [f"your{ohms or 's'}", f"true{ohms}"] if beside else [f"yours over true{ohms}"]
    headings = (*values, "error", "S11", "verdict")
    return _Rows([phrases.clipped(names.common) or "case", *headings], rows)


def _listing(report: Outcome) -> Iterator[RenderableType]:
    swept = any(series.variable for series in report.series)
    cases = [case for case in report.cases if case.parts and not (swept and case.coarse)]
    listed = highlights(cases, _ALL if len(cases) <= _ALL else _FEWER if report.passed else _FEW)
    if not listed:
        return
    names = labels([case.sample for case in listed])
    if len(names.common) > max(map(len, names.own)):
        yield paragraph(Styled(phrases.clipped(names.common), HEADING))
        names = Labels("", names.own)
    yield _by_parts(listed, names) if report.tolerance.by_parts else _whole(listed, names)
    if len(listed) < sum(bool(case.parts) for case in report.cases):
        some = f"the worst {len(listed)} of {len(cases)}" if len(listed) < len(cases) else "the rows"
        words = f"These are {some}{' on the finest mesh' * swept}; --json and --csv list all."
        yield paragraph(Styled(words, FAINT))


def _series(report: Outcome) -> Iterator[RenderableType]:
    listed = sorted(report.series, key=lambda series: (not series.misses, -series.runs[-1].rms))[:_MOST]
    for series in (series for series in report.series if any(series is other for other in listed)):
        yield Hanging(phrases.series_title(series))
        if series.variable or len(listed) == 1:
            headings, *rows = phrases.mesh_rows(series)
            yield _Rows(headings, rows, indent=2)
        yield from (Hanging(words, indent=2) for words in phrases.trends(report, series))
    if len(listed) < len(report.series):
        yield paragraph(f"These are the worst {len(listed)} of {len(report.series)} series; --json lists them all.")


def _stages(report: Outcome) -> list[list[RenderableType]]:
    """Sections: the digits of each stage, which is the first to go wrong, and a value of each that does."""
    if not report.stages:
        return []
    headings, *rows = stages.stage_rows(report)
    styled: list[list[str | Styled]] = [
        [*row[:-1], Styled(row[-1], _STYLES[x.verdict])] for row, x in zip(rows, report.stages, strict=True)
    ]
    caption = Styled(stages.CAPTION, FAINT)
    examples: list[RenderableType] = []
    for what, yours, true, error in stages.wrong_values(report, _FEWER):
        examples += [Hanging(what), Hanging(f"yours {yours}", 2), Hanging(f"true  {true}; error {error}", 2)]
    return [[paragraph(caption), _Rows(headings, styled)], [*map(_line, stages.stage_lines(report))], examples]


def blocks(report: Outcome) -> list[RenderableType]:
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
    return [block for section in sections if section for block in ["", *section]][1:]
