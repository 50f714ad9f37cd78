"""An assessment as one HTML page that loads nothing and runs nothing.

`as_html` gathers the shared sentences, the tables of `page_tables` and the plots of `charts`, and `Report.to_html`
returns the result. All of the markup is in the template page.html, which escapes whatever it is given.
"""

from base64 import b64encode
from functools import cache

import jinja2
from markupsafe import Markup

from reference.problem import __version__

from ...runtime.terminal import visible
from ..outcome import Outcome
from . import causes, page_tables, phrases, stages
from .charts import plots
from .phrases import Paragraph

#: The most resonances that the page lists.
_MOST_RESONANCES = 6
#: The most reasons that it lists for a row to have no value, and likewise to be skipped.
_MOST_REASONS = 12
#: The most parts of a file that it lists as left out.
_MOST_LEFT_OUT = 12
#: The most series of meshes that it lists.
_MOST_SERIES = 500
#: Any one text is clipped to so many characters.
_LONGEST_TEXT = 2000


def _printable(value: object) -> object:
    """Clip a text and make its control characters visible. Whatever the template prints passes through here first."""
    if isinstance(value, str) and not isinstance(value, Markup):
        return visible(phrases.clipped(value, _LONGEST_TEXT))
    return value


def _base64(content: bytes) -> Markup:
    """A picture's bytes for a data URL, marked as safe so that they are neither clipped nor escaped."""
    return Markup(b64encode(content).decode())


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__name__, "."),
        autoescape=True,
        finalize=_printable,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["base64"] = _base64
    return environment.get_template("page.html")


def as_html(report: Outcome) -> str:
    """The text of the whole page, with its plots embedded."""
    left_out = report.results.account.left_out
    page = _template().render(
        words=phrases.WORDS,
        source=phrases.clipped(report.results.source),
        subject=phrases.subject(report),
        verdict=report.verdict,
        tally=phrases.tally(report),
        summary=[
            *phrases.lead(report, _MOST_RESONANCES),
            *phrases.part_verdicts(report),
            *stages.stage_lines(report),
            *phrases.gates(report),
        ],
        causes=causes.explanations(report),
        stages=page_tables.of_stages(report) if report.stages else None,
        stages_caption=stages.CAPTION,
        plots=plots(report),
        series=[page_tables.of_series(report, series) for series in report.series[:_MOST_SERIES]],
        more_series=len(report.series[_MOST_SERIES:]),
        left_out=page_tables.of_omissions(left_out, _MOST_LEFT_OUT),
        more_left_out=len(left_out[_MOST_LEFT_OUT:]),
        notes=[*phrases.without_values(report, _MOST_REASONS), *(Paragraph("", note) for note in report.notes)],
        cases=page_tables.of_cases(report),
        version=__version__,
    )
    return page.lstrip()


def as_fragment(page: str) -> str:
    """The style and the body of a page from `as_html`, to stand inside another page, as a notebook's output does."""
    style = page[page.index("<style>") : page.index("</head>")]
    return style + page[page.index("<body>") + len("<body>") : page.rindex("</body>")]
