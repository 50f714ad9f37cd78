"""Pictures of what an antenna's feed sees: Y, Z, S11, the VSWR and the Smith chart.

`draw_port` sweeps the subject's range, or a band around its one frequency, and draws on the axes that `interface` or
`antenna` gives it. Signs are for exp(+j w t).
"""

from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from reference.problem import InputError
from reference.problem.sweeps import Sweep

from ..analysis.sweeps import Span, solve_span
from ..analysis.values import reach
from . import charts
from .style import BLUE, GREY, RED
from .subject import PlottedAntenna

#: The curves of each picture, with their legends, and the label of its axis.
_CURVES = {
    "admittance": ({"$G$": charts.CONDUCTANCE, "$B$, capacitive above 0": charts.SUSCEPTANCE}, "admittance (mS)"),
    "impedance": ({"$R$": charts.RESISTANCE, "$X$, inductive above 0": charts.REACTANCE}, "impedance (ohm)"),
    "s11": ({"S11": charts.S11_DECIBELS}, charts.S11_DECIBELS.label),
    "vswr": ({"VSWR": charts.VSWR}, charts.VSWR.label),
}
#: A VSWR above this gets a logarithmic axis.
_HIGHEST_LINEAR_VSWR = 10


class _Locus(NamedTuple):
    """G + jB in siemens at each of the points `x`."""

    x: Any
    y: Any
    #: What `x` is, and its unit.
    variable: str
    unit: str = ""
    #: The index of the antenna's own frequency among the points, if they were chosen around it.
    own: int | None = None


def _locus_over_span(span: Span, subject: PlottedAntenna) -> _Locus:
    """The admittance at the points of a range that the user gave."""
    if span.variable == "frequency":
        variable, scale = "frequency", charts.frequency_scale(span.range.stop)
    else:
        variable = "length $h$" if span.antenna.grounded else "length from tip to tip"
        scale = charts.size_scale(span.range.stop, span.antenna.in_metres)
    y = charts.as_complex([solved.admittance for solved in solve_span(span, subject.solver)])
    return _Locus(np.array([point / scale.unit for point in span.points], float), y, variable, scale.name)


def _locus_around_frequency(subject: PlottedAntenna) -> _Locus:
    """The admittance at up to 401 points around the subject's one frequency, less those that are not supported.

    They reach half of that frequency to each side, or less on a long antenna: two wavelengths of its `reach`.
    """
    sweep = Sweep(subject.antenna, "frequencies" if subject.hertz else "factors")
    own = subject.hertz or Fraction(1)

    def supported(point: Fraction) -> bool:
        try:
            sweep.at(sweep.point(point))
        except InputError:
            return False
        return True

    width = Fraction(min(0.5, 2 / float(reach(subject.in_wavelengths) or 1)))
    points = list(filter(supported, (own * (1 + width * k / 200) for k in range(-200, 201))))
    y = charts.as_complex(subject.solver.sweep(sweep, points))
    x = np.array(points, float)
    if subject.hertz is None:
        return _Locus(x, y, "frequency, relative to the antenna's own", own=points.index(own))
    scale = charts.frequency_scale(own)
    return _Locus(x / float(scale.unit), y, "frequency", scale.name, points.index(own))


def _draw_curves(axes: Axes, picture: str, locus: _Locus, ohms: float) -> None:
    """Draw one of `_CURVES` against the swept variable. `ohms` is the reference impedance."""
    curves, label = _CURVES[picture]
    values = np.array([figure.of(locus.y, ohms) for figure in curves.values()])
    if len(curves) > 1:
        axes.axhline(0, color=GREY, linewidth=0.6)
    for legend, curve, colour in zip(curves, values, (BLUE, RED), strict=False):
        axes.plot(locus.x, curve, color=colour, label=legend)
        if locus.own is not None:
            axes.scatter(locus.x[locus.own], curve[locus.own], 18, colour, zorder=3)
    if locus.own is not None:
        axes.axvline(locus.x[locus.own], color=GREY, linestyle=":", linewidth=1)
    axes.set(xlabel=f"{locus.variable} ({locus.unit})" if locus.unit else locus.variable, ylabel=label)
    axes.margins(x=0)
    if picture == "impedance":
        charts.fit_ohms(axes, values, locus.y)
    if picture == "vswr":
        if (values > _HIGHEST_LINEAR_VSWR).any():
            axes.set_yscale("log")
            axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
            axes.yaxis.set_minor_formatter(NullFormatter())
        axes.set_ylim(bottom=1)
    if len(curves) > 1:
        charts.legend_on_top(axes)


def _draw_smith(axes: Axes, locus: _Locus, ohms: float) -> None:
    """Draw S11 on a Smith chart whose reference impedance is `ohms`."""
    charts.smith_grid(axes)
    s11 = charts.reflection(locus.y, ohms)
    axes.plot(s11.real, s11.imag, color=BLUE, label="S11", zorder=3)
    # A square marks the first point, a triangle the last, and a dot the antenna's own frequency.
    marks = {0: "s", len(s11) - 1: "^"}
    if locus.own is not None:
        marks[locus.own] = "o"
    dots = [
        axes.scatter(
            s11[row].real, s11[row].imag, 30, RED, marker=marker, zorder=4, label=f"{locus.x[row]:.5g} {locus.unit}"
        )
        for row, marker in sorted(marks.items())
    ]
    axes.legend(handles=dots, loc="upper left", bbox_to_anchor=(1, 1), title=locus.variable.partition(",")[0])


def draw_port(axes: Axes, picture: str, subject: PlottedAntenna) -> None:
    """Solve the subject, and draw one of `PORT_PICTURES` on these axes, with its labels and its title."""
    span = subject.span
    ohms = float(subject.line)
    locus = _locus_over_span(span, subject) if span else _locus_around_frequency(subject)
    with np.errstate(divide="ignore"):  # A perfect match is a break in the curve of decibels.
        if picture == "smith":
            _draw_smith(axes, locus, ohms)
        else:
            _draw_curves(axes, picture, locus, ohms)
    if span and span.range.logarithmic and picture != "smith":
        axes.set_xscale("log")
    if picture in ("admittance", "impedance"):
        what = picture
    elif picture == "vswr":
        what = f"VSWR on {ohms:.4g} ohms"
    else:
        what = f"S11 on {ohms:.4g} ohms"
    axes.set_title(
        f"exact {what}" if subject.solver.method == "exact" else f"{what} by the report's approximation [35]"
    )
