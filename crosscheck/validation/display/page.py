"""A report as one HTML page that loads nothing and runs nothing."""

from base64 import b64encode
from collections.abc import Iterable, Iterator
from html import escape
from importlib import metadata

from ..comparison import LETTERS, Case
from ..outcome import Outcome, part_names
from . import phrases
from .charts import pictures
from .phrases import WORDS, printable

_MOST_CASES = 500
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_LEGEND = "Sizes are in wavelengths, and B > 0 is capacitive. The marked digit is the first that is off by a unit."
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 62rem; margin: 2rem auto;
  padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.5rem; margin: 0 } h2 { font-size: 1.1rem; margin: 1.8rem 0 .4rem }
p, ul, ol { margin: .4rem 0 } img { width: 100% } small, .quiet, footer { color: #595959 } footer { margin-top: 2rem }
.banner { border-left: .4rem solid; padding: .6rem 1rem; margin-top: 1rem; background: #f5f5f5 }
.banner p { color: #1c1c1c } .banner > b { font-size: 1.25rem }
.pass { color: #00694d } .fail { color: #b3261e } .undecided { color: #8a5a00 } .skipped { color: #595959 }
.wide { overflow-x: auto } table { border-collapse: collapse; width: 100%; font-size: .9rem }
th, td { text-align: left; vertical-align: top; padding: .15rem .6rem; white-space: nowrap }
tbody { border-top: 1px solid #ddd } td.text { white-space: normal; min-width: 14rem }
.number { font-family: ui-monospace, monospace; white-space: pre }
mark { background: #ffd3cd; color: #8c1009; font-weight: bold }
"""


def _tag(name: str, text: str, kind: str = "") -> str:
    """An element around text. Everything on the page that is not markup passes through here."""
    attribute = f' class="{kind}"' if kind else ""
    return f"<{name}{attribute}>{escape(printable(text, 2000))}</{name}>"


def _section(title: str, body: Iterable[str], wrapper: str = "div") -> str:
    return f"{_tag('h2', title)}<{wrapper}>{content}</{wrapper}>" if (content := "".join(body)) else ""


def _case(number: int, case: Case, cable: bool) -> Iterator[str]:
    span, antenna = f'rowspan="{len(case.parts) or 1}"', phrases.antenna(case.sample.model.geometry, cable)
    label = f"{_tag('span', printable(case.label))}<br>{_tag('small', antenna)}"
    start = f'<td {span} class="quiet">{number}</td><td {span} class="text">{label}</td>'
    if not case.parts:
        fault = f'<td colspan="5" class="text">{_tag("span", case.sample.fault)}</td>'
        yield f"<tr>{start}{fault}{_tag('td', WORDS[case.verdict], case.verdict)}</tr>"
    for letter, part in zip(LETTERS, case.parts, strict=False):
        before, wrong, after, truth = phrases.shortened(part)
        before, truth = " " * ((before + wrong)[0] not in "+-") + before, " " * (truth[0] != "-") + truth
        yours = f'<td class="number">{before}{_tag("mark", wrong) if wrong else ""}{after}</td>'
        figures = "".join(
            _tag("td", text, "number") for text in (truth, phrases.error_of(part), phrases.digits_of(part))
        )
        verdict = _tag("td", phrases.part_verdict(case, part), "quiet" if case.coarse else part.verdict)
        yield f"<tr>{start}{_tag('td', letter)}{yours}{figures}{verdict}</tr>"
        start = ""


def _cases(report: Outcome) -> Iterator[str]:
    cases, numbers = report.highlights(_MOST_CASES), {id(case): n for n, case in enumerate(report.cases, 1)}
    some = f" These are the worst {len(cases)}; --json and --csv list them all." * (len(cases) < len(report.cases))
    yield _tag("p", _LEGEND + some, "quiet")
    headings = "".join(_tag("th", x) for x in ("", "Case", "", "Yours (S)", "True (S)", "Error", "Digits", "Verdict"))
    yield f'<div class="wide"><table><thead><tr>{headings}</tr></thead>'
    for case in cases:
        yield f"<tbody>{''.join(_case(numbers[id(case)], case, not report.results.delta_gap))}</tbody>\n"
    yield "</table></div>"


def _banner(report: Outcome) -> str:
    lines = [
        f"<p>{_tag('b', f'{name.capitalize()} {letter}:')} {_tag('b', WORDS[worst[1].verdict], worst[1].verdict)}"
        f"{_tag('span', f'; {phrases.worst_case(*worst)}')}</p>"
        for index, letter, name in part_names(report)
        if (worst := report.worst(index))
    ]
    verdict = _tag("b", f"{WORDS[report.verdict].upper()}: {phrases.tally(report)}")
    return f'<div class="banner {report.verdict}">{verdict}{"".join(lines)}</div>'


def _series(report: Outcome) -> Iterator[str]:
    for series in report.series[:_MOST_CASES]:
        antenna = phrases.antenna(series.cases[0].sample.model.geometry, not report.results.delta_gap)
        trends = (f"{x} {phrases.trend_words(trend)}." for x, trend in zip(LETTERS, series.trends, strict=False))
        lines = "".join(f"<br>{_tag('span', trend)}" for trend in trends)
        yield f"<li>{_tag('span', f'{len(series.cases)} meshes, {antenna}', 'quiet')}{lines}</li>"


def as_html(report: Outcome) -> str:
    title = f"Validation of {printable(report.results.source)}"
    causes = [f"<p>{_tag('span', c.message)} {_tag('span', phrases.support(c), 'quiet')}</p>" for c in report.causes]
    plots = [
        _section(name, [f'<img alt="{name}" src="data:{media};base64,{b64encode(picture).decode()}">'])
        for name, media, picture in pictures(report)
    ]
    return "\n".join(
        [
            '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            f"{_tag('title', title)}<style>{_STYLE}</style></head><body>",
            _tag("h1", title) + _tag("p", phrases.subject(report), "quiet") + _banner(report),
            _section("Likely cause", causes + [_tag("p", phrases.NO_CAUSE)] * phrases.lacks_cause(report)),
            _section("Mesh series", _series(report), "ol"),
            _section("Notes", (_tag("li", note) for note in report.notes), "ul"),
            *plots,
            _section("Cases", _cases(report)),
            _tag("footer", f"monopole-admittance {metadata.version('monopole-admittance')}"),
            "</body></html>\n",
        ]
    )
