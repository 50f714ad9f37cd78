"""Whole figures of a user's own antenna, for `monopole plot`.

Other modules draw on axes. This one lays out their panels, and puts the antenna's description above them.
"""

import textwrap
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from matplotlib.figure import Figure

from reference.problem import Twin
from reference.problem.arguments import widest_angle
from reference.problem.words import described

from .charts import legend_on_top
from .fields import current_title, draw_current, solution_of, stretches
from .near_field import draw_field
from .pattern import draw_pattern
from .port import draw_port
from .style import new_figure, styled
from .subject import PlottedAntenna

if TYPE_CHECKING:
    import fastpath

#: The most loads that a title lists.
_LISTED_LOADS = 3


def _current_panel(panel: Any, subject: PlottedAntenna, solution: "fastpath.Solution") -> None:
    """Draw the current in a subfigure, with the `stretches` of a long wire side by side."""
    antenna = solution.antenna
    shown = stretches(antenna)
    row = panel.subplots(1, len(shown), sharey=True, squeeze=False)[0]
    for axes, stretch in zip(row, shown, strict=True):
        draw_current(axes, subject, solution, stretch)
        axes.locator_params(axis="x", nbins=2 if len(shown) > 1 else 6)
        axes.label_outer()
    legend_on_top(row[-1])
    where = "" if len(shown) == 1 else f", at the feed and the {'tip' if antenna.grounded else 'tips'}"
    panel.suptitle(current_title(antenna, where), fontsize="medium", wrap=True)


def _pattern_panel(panel: Any, solution: "fastpath.Solution") -> None:
    """Draw the pattern in a subfigure."""
    # Polar axes keep the square of a whole circle: a half circle's empty quarters go outside the panel.
    # The box is the left, bottom, width and height, as shares of the panel.
    box = (0.09, -0.3, 0.82, 1.5) if widest_angle(solution.antenna) == 90 else (0.08, 0.08, 0.84, 0.68)
    if isinstance(solution.antenna.surroundings, Twin):  # Its legend needs room below.
        box = (0.08, 0.16, 0.84, 0.6)
    panel.suptitle(draw_pattern(panel.add_axes(box, projection="polar"), solution), fontsize="medium")


def _overview(subject: PlottedAntenna) -> Figure:
    """G and B, the current and, for a finite antenna, the pattern."""
    figure = new_figure(10, 7)
    solution = solution_of(subject)
    upper, lower = figure.subfigures(2, squeeze=False)[:, 0]
    draw_port(upper.subplots(), "admittance", subject)
    if subject.antenna.arm is None:
        _current_panel(lower, subject, solution)
    else:
        left, right = lower.subfigures(1, 2)
        _current_panel(left, subject, solution)
        _pattern_panel(right, solution)
    return figure


def _title(subject: PlottedAntenna) -> str:
    """The antenna in one sentence, less what varies. Many loads are counted, and not listed."""
    antenna = subject.antenna
    by_length = subject.span is not None and subject.span.variable == "length"
    count = len(antenna.loads)
    if count > _LISTED_LOADS:
        antenna = replace(antenna, loads=())
    words = described(antenna, subject.hertz, without="length" if by_length else None)
    return f"{words}; {count} loads" if count > _LISTED_LOADS else words


@styled()
def antenna_figure(picture: str, subject: PlottedAntenna) -> Figure:
    """The figure of one picture, under the antenna's description.

    `picture` is one of `PORT_PICTURES` or `FIELD_PICTURES`, or "antenna" for the admittance, the current and the
    pattern together.
    """
    if picture == "antenna":
        figure = _overview(subject)
    elif picture == "current":
        figure = new_figure()
        _current_panel(figure.subfigures(), subject, solution_of(subject))
    elif picture == "pattern":
        figure = new_figure(height=4.5 if widest_angle(subject.antenna) == 90 else 6)
        _pattern_panel(figure.subfigures(), solution_of(subject))
    elif picture == "field":
        figure = new_figure(height=6.5)
        draw_field(figure.subplots(), subject, solution_of(subject))
    else:
        figure = new_figure(height=6.5 if picture == "smith" else 4.5)
        draw_port(figure.subplots(), picture, subject)
    width = round(10.5 * figure.get_figwidth())  # Characters: ten and a half of this type fit in an inch.
    figure.suptitle(textwrap.fill(_title(subject), width), fontsize="medium", fontweight="bold")
    return figure
