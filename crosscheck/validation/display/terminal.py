"""A report as text."""

import textwrap
from collections.abc import Iterator

from ..comparison import LETTERS, Case
from ..outcome import Outcome, part_names
from . import phrases
from .phrases import WORDS, printable

#: Every case is listed up to this many, which the benchmark problems fit in; beyond it, the worst few.
_ALL, _FEW = 40, 10
_WIDTH = 110


def _rows(case: Case) -> Iterator[tuple[str, ...]]:
    label = printable(case.label, 50)
    if not case.parts:
        yield label, f"{WORDS[case.verdict]}: {printable(case.sample.fault)}"
    for letter, part in zip(LETTERS, case.parts, strict=False):
        before, wrong, after, truth = phrases.shortened(part)
        yours, truth = (
            x if x.startswith(("-", "[")) else f" {x}" for x in (before + f"[{wrong}]" * bool(wrong) + after, truth)
        )
        yield (
            label,
            letter,
            yours,
            truth,
            phrases.error_of(part),
            phrases.digits_of(part),
            phrases.part_verdict(case, part),
        )
        label = ""


def _table(cases: list[Case]) -> Iterator[str]:
    heading = ("case", "", " yours (S)", " true (S)", "error", "digits", "verdict")
    rows = [heading, *(row for case in cases for row in _rows(case))]
    widths = [max(len(row[n]) for row in rows if n == 0 or len(row) > 2) for n in range(len(heading))]
    for row in rows:
        yield "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=False)).rstrip()


def _paragraph(title: str, text: str) -> list[str]:
    return textwrap.wrap(f"{title}: {text}", _WIDTH, subsequent_indent="  ", break_on_hyphens=False)


def as_text(report: Outcome) -> str:
    cases = report.highlights(_ALL if len(report.cases) <= _ALL else _FEW)
    lines = [f"{printable(report.results.source)}: {phrases.subject(report)}", "", *_table(cases)]
    if len(cases) < len(report.cases):
        lines.append(f"These are the worst {len(cases)}; --json and --csv list them all.")
    lines.append("")
    for series in report.series[:_ALL]:
        antenna = phrases.antenna(series.cases[0].sample.model.geometry, not report.results.delta_gap)
        lines.append(f"Series of {len(series.cases)} meshes, {antenna}:")
        lines += [f"  {x} {phrases.trend_words(trend)}" for x, trend in zip(LETTERS, series.trends, strict=False)]
    for note in report.notes:
        lines += _paragraph("Note", printable(note, 2000))
    for cause in report.causes:
        lines += _paragraph("Likely cause", f"{cause.message} {phrases.support(cause)}")
    lines += [phrases.NO_CAUSE] * phrases.lacks_cause(report)
    lines += [""] * bool(lines[-1])
    for index, letter, _ in part_names(report):
        if worst := report.worst(index):
            lines.append(f"{letter}: {WORDS[worst[1].verdict]}; {phrases.worst_case(*worst)}")
    return "\n".join([*lines, f"{WORDS[report.verdict].upper()}: {phrases.tally(report)}"])
