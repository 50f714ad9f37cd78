"""The plots on the page of an assessment: the solver's values beside the true ones, and its errors.

`pictures` chooses the plots that suit the rows, without drawing them. `plots` draws each and renders it as a file,
which `page` embeds. Where a cause was found, the values are also shown as they would be without it.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fastpath.numerics.arrays import Array
from reference.problem import AccuracyError, InputError
from reference.problem.sweeps import Sweep

from ...analysis.values import Solver
from ...plots import charts
from ...plots.style import BLUE, GREEN, GREY, LIMIT, RED, new_figure, rendered, styled
from ..comparisons import LETTERS, Case
from ..findings import Picture
from ..outcome import Outcome
from ..sweeps import size_of
from ..truth import Question
from .chart_axes import Axis, axis_of, error_heights
from .mesh_charts import convergence

#: Beyond this many rows the markers shrink, and the picture is a bitmap, whose size does not grow with them.
_CROWD = 300
#: The plot of errors against the mesh shows at most so many series.
_MOST_SERIES = 12
#: A sweep of few rows has its true curve drawn between them too, if it spans no more wavelengths than this.
_SHORT = 3
#: A negative R lies outside the Smith chart, which makes room for an abs(S11) of up to this.
_WIDEST_SMITH = 2.5
#: The style of the solver's values with the likely cause removed.
_MENDED: dict[str, Any] = {"color": GREEN, "marker": "D", "markersize": 7, "fillstyle": "none", "linestyle": "none"}


class Plot(NamedTuple):
    """A finished picture."""

    title: str
    #: Its media type, and the bytes of its file.
    media: str
    content: bytes


class _Trace(NamedTuple):
    """G + jB in siemens at the places `x`, the ohms of the line there, and how to draw them."""

    x: Array
    y: Array
    ohms: Array
    style: dict[str, Any]


def _marker_size(axis: Axis) -> float:
    """In points: the more rows there are, the smaller."""
    if len(axis.x) < _CROWD / 5:
        return 4
    if len(axis.x) < _CROWD:
        return 3
    return 1.5


def _true_curve(cases: Sequence[Case], axis: Axis, true: Array, zeta: Fraction) -> tuple[Array, Array]:
    """The places along the axis and the true G + jB there, in siemens, from the `true` values of the rows.

    A short sweep of few rows is solved between them too, provided that one antenna reproduces them all.
    """
    order = np.argsort(axis.x)
    sizes = np.array([size_of(case.sample.model) for case in cases])
    if axis.variable and len(cases) < _CROWD / 2 and np.ptp(sizes) < _SHORT:
        between = np.linspace(sizes.min(), sizes.max(), _CROWD)
        if axis.logarithmic:
            between = np.union1d(between, np.geomspace(sizes.min(), sizes.max(), _CROWD // 4))
        points = np.append(sizes, between)
        antenna, method = Question.of(cases[0].sample)
        with suppress(InputError, AccuracyError):
            scale = sizes[0] if axis.variable == "factors" else 1
            found = Solver(zeta, method, stand_in=None).sweep(Sweep(antenna, axis.variable), points / scale)
            y = charts.as_complex(found) if true.imag.any() else charts.as_complex(found).real + 0j
            if np.allclose(y[: len(cases)], true, rtol=1e-3, atol=0):
                return between * axis.x[0] / sizes[0], y[len(cases) :]
    return axis.x[order], true[order]


def _mended(report: Outcome, cases: Sequence[Case]) -> tuple[list[int], Array]:
    """Which of `cases` have a value without the likely mistakes, and those values."""
    values = {id(case.sample): y for case, y in report.mended}
    rows = [row for row, case in enumerate(cases) if id(case.sample) in values]
    return rows, np.array([values[id(cases[row].sample)] for row in rows], complex)


def _traces(report: Outcome, cases: Sequence[Case], axis: Axis) -> list[_Trace]:
    """The true values, then the solver's, and then the solver's without its likely mistakes if there are any."""
    deviations = [case.deviation for case in cases if case.deviation]
    true, yours = np.array([y.true for y in deviations]), np.array([y.yours for y in deviations])
    ohms = np.array([y.ohms for y in deviations])
    order = np.argsort(axis.x)
    x, curve = _true_curve(cases, axis, true, report.results.zeta)
    curve_ohms = ohms[order] if len(x) == len(cases) else np.interp(x, axis.x[order], ohms[order])
    size = _marker_size(axis)
    line = {"linewidth": 1.2} if axis.smooth else {"linestyle": "none", "marker": "+", "markersize": 2.5 * size}
    dots = {"linestyle": "none", "marker": "o", "markersize": size}
    traces = [
        _Trace(x, curve, curve_ohms, {"label": "true", "color": GREY, **line}),
        _Trace(axis.x, yours, ohms, {"label": "yours", "color": BLUE, **dots}),
    ]
    rows, mended = _mended(report, cases)
    if rows:
        traces.append(_Trace(axis.x[rows], mended, ohms[rows], {"label": "yours, with the cause removed", **_MENDED}))
    return traces


def _draw_panel(axes: Axes, panel: charts.PortFigure, traces: Sequence[_Trace]) -> None:
    """Draw one figure of the port, such as R or abs(S11), for each trace. The first trace is the true one."""
    values = [panel.of(trace.y, trace.ohms) for trace in traces]
    for trace, heights in zip(traces, values, strict=True):
        axes.plot(trace.x, heights, **trace.style)
    axes.set_ylabel(panel.label)
    if panel in (charts.RESISTANCE, charts.REACTANCE):
        charts.fit_ohms(axes, np.concatenate(values), traces[0].y)
    if panel == charts.REACTANCE and values[0].min() < 0 < values[0].max():
        axes.axhline(0, color=GREY, linewidth=0.6)


def _draw_smith(axes: Axes, traces: Sequence[_Trace]) -> None:
    """Draw the traces on a Smith chart, leaving out the points that lie far outside it."""
    charts.smith_grid(axes)
    widest = 1.0
    for trace in traces:
        s11 = charts.reflection(trace.y, trace.ohms)
        s11[~(abs(s11) <= _WIDEST_SMITH)] = np.nan
        widest = np.nanmax(abs(s11), initial=widest)
        axes.plot(s11.real, s11.imag, zorder=3, **trace.style)
    reach = max(1.15, 1.05 * widest)  # The labels stand outside the circle.
    axes.set(xlim=(-reach, reach), ylim=(-reach, reach))
    ohms = traces[0].ohms
    line = f"{ohms[0]:.4g} ohms" if np.allclose(ohms, ohms[0], rtol=1e-4) else "each row's own line"
    axes.set_title(f"Smith chart, on {line}")


def _conductance(report: Outcome, cases: Sequence[Case], axis: Axis) -> Figure:
    """The plot of G alone, for a source that has no width."""
    figure = new_figure(9, 4.2 if axis.names else 3)
    axes = figure.subplots()
    _draw_panel(axes, charts.CONDUCTANCE, _traces(report, cases, axis))
    axis.mark(axes)
    figure.legend(loc="outside upper right", ncols=3)
    return figure


def _one_value(report: Outcome, cases: Sequence[Case], axis: Axis) -> Figure:
    """The Smith chart alone, since one row makes no curve."""
    figure = new_figure(9, 4)
    _draw_smith(figure.subplots(), _traces(report, cases, axis))
    figure.legend(loc="outside right upper")
    return figure


def _values(report: Outcome, cases: Sequence[Case], axis: Axis) -> Figure:
    """The plots of S11's size and phase, of R and of X, and the Smith chart."""
    figure = new_figure(9, 7.2 if axis.names else 6)
    traces = _traces(report, cases, axis)
    grid = figure.add_gridspec(3, 2)
    places = {
        charts.S11_DECIBELS: grid[0, 0],
        charts.RESISTANCE: grid[1, 0],
        charts.REACTANCE: grid[2, 0],
        charts.S11_PHASE: grid[2, 1],
    }
    for panel, place in places.items():
        axes = figure.add_subplot(place)
        _draw_panel(axes, panel, traces)
        axis.mark(axes, labelled=place.is_last_row())
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper right", ncols=3)
    _draw_smith(figure.add_subplot(grid[:2, 1]), traces)
    return figure


class _Errors(NamedTuple):
    """The error of one quantity on each row, and how far rounding may have moved it."""

    label: str
    errors: list[float]
    doubts: list[float]


def _judged_errors(cases: Sequence[Case], index: int, by_parts: bool) -> _Errors:
    """With `by_parts`, the errors of G (`index` 0) or B (1); otherwise those of Y (0) or S11 (1)."""
    if by_parts:
        parts = [case.parts[index] for case in cases]
        doubts = [part.relative(part.slack + part.truth_error) for part in parts]
        return _Errors(LETTERS[index], [part.error for part in parts], doubts)
    measures = [case.measures[index] for case in cases]
    return _Errors(measures[0].label, [x.error for x in measures], [x.doubt for x in measures])


def _draw_mended_errors(axes: Axes, report: Outcome, cases: Sequence[Case], axis: Axis) -> None:
    """Draw the error that is left without the likely mistakes: of Y, or of the worse of G and B if each is judged."""
    rows, mended = _mended(report, cases)
    if not rows:
        return
    true = np.array([case.deviation.true for case in cases if case.deviation])[rows]
    of_g = abs(mended.real / true.real - 1)
    if any(len(case.parts) == 1 for case in cases):
        name, errors = "G", of_g
    elif report.tolerance.by_parts:
        name, errors = "G or B", np.maximum(of_g, abs(mended.imag / true.imag - 1))
    else:
        name, errors = "Y", abs(mended / true - 1)
    heights = error_heights(np.maximum(errors, np.finfo(float).eps))
    axes.plot(axis.x[rows], heights, label=f"{name}, with the cause removed", **_MENDED)


def _errors(report: Outcome, cases: Sequence[Case], axis: Axis) -> Figure:
    """The plot of each row's judged errors. One below its uncertainty is drawn hollow, at that uncertainty."""
    tolerance = report.tolerance
    figure = new_figure(9, 4.2 if axis.names else 3)
    axes = figure.subplots()
    count = min(len(case.parts) for case in cases)
    size = _marker_size(axis)
    # The first is the larger, so that it shows from under the second where they are equal.
    markers = [
        {"color": BLUE, "marker": "o", "markersize": 1.3 * size},
        {"color": RED, "marker": "s", "markersize": 0.7 * size},
    ]
    for index, marker in enumerate(markers[:count]):
        label, errors, doubts = _judged_errors(cases, index, tolerance.by_parts)
        style: dict[str, Any] = {"linestyle": "none", **marker}
        clear = np.greater(errors, doubts)
        height = error_heights(np.maximum(errors, doubts))
        if clear.any():
            axes.plot(axis.x[clear], height[clear], label=label, **style)
        if not clear.all():
            axes.plot(axis.x[~clear], height[~clear], label=f"{label}: at most this", markerfacecolor="none", **style)
    _draw_mended_errors(axes, report, cases, axis)
    limits = [
        ("rtol", tolerance.rtol if tolerance.by_parts else None, GREY),
        ("tolerance", tolerance.whole, BLUE),
        ("S11 tolerance", tolerance.s11, RED),
    ]
    for label, limit, colour in limits:
        if limit:
            axes.axhline(limit, label=label, color=colour, **LIMIT)
    axes.set(yscale="log", ylabel="relative error" if tolerance.by_parts else "error")
    low, high = axes.get_ylim()
    axes.set_ylim(low / 2, high * 2)
    axis.mark(axes)
    figure.legend(loc="outside upper right", ncols=4)
    return figure


def pictures(report: Outcome) -> list[Picture]:
    """The plots of the page in its order, not yet drawn: values, series of meshes, errors, and those of findings."""
    cases = [case for case in report.counted if case.parts]
    series = report.series[:_MOST_SERIES]
    found = []
    if cases:
        axis = axis_of(report, cases)
        if any(case.sample.widthless for case in cases):
            found.append(Picture("Conductance", partial(_conductance, report, cases, axis)))
        elif len(cases) == 1:
            found.append(Picture("S11", partial(_one_value, report, cases, axis)))
        else:
            found.append(Picture("S11 and impedance", partial(_values, report, cases, axis)))
    if series:
        title = "Error against mesh size"
        if len(series) < len(report.series):
            title += f", for the first {len(series)} of {len(report.series)} series"
        found.append(Picture(title, partial(convergence, series, report.tolerance.whole)))
    if len(cases) > 1 or (cases and not series):
        found.append(Picture("Error of each case", partial(_errors, report, cases, axis)))
    return found + [picture for finding in report.findings for picture in finding.pictures]


def plots(report: Outcome) -> Iterator[Plot]:
    """Draw each of the `pictures` and render it as SVG, or as PNG if there are very many rows."""
    crowded = sum(bool(case.parts) for case in report.counted) > _CROWD
    kind, media = ("png", "image/png") if crowded else ("svg", "image/svg+xml")
    for title, draw in pictures(report):
        with styled(), np.errstate(all="ignore"):  # An open or a short circuit is a break in a curve.
            content = rendered(draw(), kind)
        yield Plot(title, media, content)
