"""The plots of a report. None of them holds any of the user's text."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter, MaxNLocator

from fastpath.numerics.arrays import Array
from reference.problem import AccuracyError, Coax, Gap, InputError
from reference.problem.sweeps import Sweep, Variable

from ...analysis.values import Solver
from ...plots import charts
from ...plots.style import BLUE, COLOURS, GREY, RED, new_figure, rendered, styled
from ..comparisons import LETTERS, Case
from ..findings import Picture
from ..outcome import Outcome
from ..series import Series
from ..sweeps import size_of, sweeps_among
from ..truth import Question

_COLOURS, _MARKERS = (BLUE, RED), "os"
#: Beyond this many rows the markers shrink, and the picture is a bitmap, whose size does not grow with them.
_CROWD = 300
_MOST_SERIES = 12
#: A sweep of few rows has its true curve drawn between them too, if it spans no more wavelengths than this.
_SHORT = 3
_LIMIT: dict[str, Any] = {"linestyle": "--", "linewidth": 1}


class _Axis(NamedTuple):
    """The one thing that varies from row to row, or else the rows' numbers."""

    label: str
    x: Array
    smooth: bool = True
    #: What the rows sweep, if they are one sweep.
    variable: Variable | None = None

    def name(self, axes: Axes) -> None:
        axes.set_xlabel(self.label)
        if not self.smooth:
            axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
            axes.set_xlim(self.x.min() - 0.7, self.x.max() + 0.7)
        elif 0 < 100 * self.x.min() < self.x.max() and np.median(self.x) < self.x.max() / 5:
            axes.set_xscale("log")

    @property
    def marker_size(self) -> float:
        return 4 if len(self.x) < _CROWD / 5 else 3 if len(self.x) < _CROWD else 1.5


def _swept_axis(cases: Sequence[Case], highest: Case) -> _Axis:
    """For the rows of one sweep. `highest` sets the unit."""
    if highest.sample.hertz and len({case.sample.hertz for case in cases}) > 1 and all(c.sample.hertz for c in cases):
        unit, name = charts.frequency_scale(highest.sample.hertz)
        return _Axis(f"frequency ({name})", np.array([c.sample.hertz for c in cases], float) / float(unit))
    label = "length / wavelength" if highest.sample.model.arm else "radius / wavelength"
    return _Axis(label, np.array([size_of(case.sample.model) for case in cases]))


def _axis(report: Outcome, cases: Sequence[Case]) -> _Axis:
    antennas = [case.sample.model for case in cases]
    for variable, rows in sweeps_among(antennas, [None] * len(cases), 2):
        if len(rows) == len(cases):
            return _swept_axis(cases, cases[rows[-1]])._replace(variable=variable)
    feeds = [antenna.feed for antenna in antennas]
    variables: dict[str, list[object]] = {
        "radius / wavelength": [antenna.radius for antenna in antennas],
        "b / a": [None if isinstance(feed, Gap) else feed.ratio for feed in feeds],
        "permittivity": [feed.permittivity if isinstance(feed, Coax) else None for feed in feeds],
        "gap / wavelength": [feed.width if isinstance(feed, Gap) else None for feed in feeds],
        "gap position / wavelength": [feed.position or 0 if isinstance(feed, Gap) else None for feed in feeds],
        "": [(x.grounded, x.length, x.end, x.loads, x.wire_impedance) for x in antennas],
    }
    varied = [label for label, values in variables.items() if len(set(values)) > 1]
    if len(varied) == 1 and varied[0] and None not in variables[varied[0]]:
        return _Axis(varied[0], np.array(variables[varied[0]], dtype=float))
    numbers = {id(case): number for number, case in enumerate(report.cases, 1)}
    return _Axis("case", np.array([numbers[id(case)] for case in cases]), smooth=False)


def _true_curve(cases: Sequence[Case], axis: _Axis, true: Array, zeta: Fraction) -> tuple[Array, Array]:
    """The true Y along the axis: between the rows too, if one antenna gives them all."""
    order, sizes = np.argsort(axis.x), np.array([size_of(case.sample.model) for case in cases])
    if axis.variable and len(cases) < _CROWD / 2 and np.ptp(sizes) < _SHORT:
        points = np.append(sizes, np.linspace(sizes.min(), sizes.max(), _CROWD))
        antenna, method = Question.of(cases[0].sample)
        with suppress(InputError, AccuracyError):
            scale = sizes[0] if axis.variable == "factors" else 1
            found = Solver(zeta, method, stand_in=None).sweep(Sweep(antenna, axis.variable), points / scale)
            y = charts.as_complex(found) if true.imag.any() else charts.as_complex(found).real + 0j
            if np.allclose(y[: len(cases)], true, rtol=1e-3, atol=0):
                return points[len(cases) :] * axis.x[0] / sizes[0], y[len(cases) :]
    return axis.x[order], true[order]


def _values(cases: Sequence[Case], axis: _Axis, zeta: Fraction) -> Figure:
    """S11 and the impedance; or G alone, if a source has no width."""
    true, yours, ohms = np.array([(y.true, y.yours, y.ohms) for case in cases if (y := case.deviation)]).T
    x, curve = _true_curve(cases, axis, true, zeta)
    line_ohms = (
        ohms[np.argsort(axis.x)] if len(x) == len(cases) else np.interp(x, np.sort(axis.x), ohms[np.argsort(axis.x)])
    )
    panels = [charts.S11_DECIBELS, charts.S11_PHASE, charts.RESISTANCE, charts.REACTANCE]
    if any(case.sample.widthless for case in cases):
        panels = [charts.CONDUCTANCE]
    figure, side = new_figure(9, 4.8 if len(panels) > 1 else 3), 2 if len(panels) > 1 else 1
    size = axis.marker_size
    style: dict[str, Any] = {} if axis.smooth else {"linestyle": "none", "marker": "_", "markersize": 3 * size}
    for axes, panel in zip(figure.subplots(side, side, squeeze=False).flat, panels, strict=True):
        line = panel.of(curve, line_ohms)
        axes.plot(x, line, color=GREY, linewidth=1.2, label="true", **style)
        axes.plot(axis.x, panel.of(yours, ohms), "o", color=BLUE, markersize=size, label="yours")
        axes.set_ylabel(panel.label)
        axis.name(axes)
        if panel in (charts.RESISTANCE, charts.REACTANCE):
            charts.fit_ohms(axes, line, true)
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper right", ncols=2)
    return figure


def _heights(errors: Sequence[float] | Array) -> Array:
    return np.clip(errors, 1e-70, 1e30)


def _errors(report: Outcome, cases: Sequence[Case], axis: _Axis) -> Figure:
    """Of what is judged. An error that is smaller than its uncertainty is drawn hollow, at that uncertainty."""
    figure, tolerance = new_figure(9, 3), report.tolerance
    axes, curves = figure.subplots(), []
    for index in range(2 if all(len(case.parts) == 2 for case in cases) else 1):
        if tolerance.by_parts:
            parts = [case.parts[index] for case in cases]
            curves.append((LETTERS[index], [(x.error, x.relative(x.slack + x.truth_error)) for x in parts]))
        else:
            measures = [case.measures[index] for case in cases]
            curves.append((measures[0].label, [(x.error, x.doubt) for x in measures]))
    for (label, points), colour, marker in zip(curves, _COLOURS, _MARKERS, strict=False):
        error, doubt = np.array(points).T
        style: dict[str, Any] = {"color": colour, "marker": marker, "linestyle": "none", "markersize": axis.marker_size}
        clear, height = error > doubt, _heights(np.maximum(error, doubt))
        if clear.any():
            axes.plot(axis.x[clear], height[clear], label=label, **style)
        if not clear.all():
            axes.plot(axis.x[~clear], height[~clear], label=f"{label}: at most this", markerfacecolor="none", **style)
    limits = [("rtol", tolerance.rtol * tolerance.by_parts, GREY), ("tolerance", tolerance.whole, BLUE)]
    for label, limit, colour in (*limits, ("S11 tolerance", tolerance.s11, RED)):
        if limit:
            axes.axhline(limit, label=label, color=colour, **_LIMIT)
    axes.set(yscale="log", ylabel="relative error" if tolerance.by_parts else "error")
    low, high = axes.get_ylim()
    axes.set_ylim(low / 2, high * 2)
    axis.name(axes)
    figure.legend(loc="outside upper right", ncols=6)
    return figure


def _against_mesh(axes: Axes, report: Outcome, series: Sequence[Series]) -> None:
    for number, found in enumerate(series, 1):
        sizes, name = [run.mesh for run in found.runs], f"series {number}" if len(series) > 1 else "worst"
        colour = "black" if len(series) == 1 else None
        worst = _heights([run.errors().max() for run in found.runs])
        axes.loglog(sizes, worst, "o-" if number <= 6 else "s--", color=colour, markersize=4, label=name)
        if len(series) == 1 and found.variable:
            axes.loglog(sizes, _heights([run.rms for run in found.runs]), "s:", color=colour, markersize=4, label="rms")
    if report.tolerance.whole:
        axes.axhline(report.tolerance.whole, label="tolerance", color=GREY, **_LIMIT)
    label = series[0].runs[-1].cases[0].measures[0].label
    axes.set(xlabel="mesh size (finer to the right)", ylabel=f"relative error of {label}")
    if len(sizes := sorted({run.mesh for found in series for run in found.runs})) <= 8:
        axes.set_xticks(sizes, [f"{size:.3g}" for size in sizes])
        axes.set_xticks([], minor=True)
    else:
        axes.xaxis.set_minor_formatter(LogFormatter())
    axes.invert_xaxis()


def _convergence(report: Outcome, series: Sequence[Series]) -> Figure:
    """Against the mesh size; and beside that, for one sweep, along it on each mesh."""
    figure, one_sweep = new_figure(9, 3.4), len(series) == 1 and bool(series[0].variable)
    first, *second = figure.subplots(1, 1 + one_sweep, squeeze=False)[0]
    _against_mesh(first, report, series)
    for axes in second:
        for number, run in enumerate(series[0].runs):
            axis, colour = _swept_axis(run.cases, series[0].runs[-1].cases[-1]), COLOURS[number % len(COLOURS)]
            axes.semilogy(axis.x, _heights(run.errors()), color=colour, label=f"mesh {run.mesh:.3g}")
        axes.set_xlabel(axis.label)
    if len(series) > 1 or one_sweep:
        figure.legend(loc="outside upper right", ncols=7)
    return figure


def pictures(report: Outcome) -> Iterator[tuple[str, str, bytes]]:
    """Each plot's title, media type and file."""
    cases, drawings = [case for case in report.counted if case.parts], []
    if cases:
        axis = _axis(report, cases)
        what = "Conductance" if any(case.sample.widthless for case in cases) else "S11 and impedance"
        drawings.append(Picture(what, partial(_values, cases, axis, report.results.zeta)))
    if series := report.series[:_MOST_SERIES]:
        some = f", for the first {len(series)} of {len(report.series)} series" * (len(series) < len(report.series))
        drawings.append(Picture(f"Error against mesh size{some}", partial(_convergence, report, series)))
    if len(cases) > 1 or (cases and not series):
        drawings.append(Picture("Error of each case", partial(_errors, report, cases, axis)))
    kind, media = ("svg", "image/svg+xml") if len(cases) <= _CROWD else ("png", "image/png")
    for title, draw in (*drawings, *(picture for finding in report.findings for picture in finding.pictures)):
        with styled(), np.errstate(all="ignore"):  # An open or a short circuit is a gap in a curve.
            picture = rendered(draw(), kind)
        yield title, media, picture
