"""The plots of a report. None of them holds any of the user's text."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter, MaxNLocator

from ...engineering.units import HERTZ, unit_for
from ...plots.style import BLUE, GREY, RED, new_figure, rendered, styled
from ..comparison import Case
from ..outcome import Outcome, part_names
from ..series import Series

_COLOURS, _MARKERS = (BLUE, RED), "os"
#: Beyond this many rows the markers shrink, and the picture is a bitmap, whose size does not grow with them.
_CROWD = 300
_MOST_SERIES = 12


def _abscissa(report: Outcome, cases: Sequence[Case]) -> tuple[str, Any, bool]:
    """The label and the values of the one thing that varies from row to row, and whether there is such a thing."""
    geometries, hertz = (
        [case.sample.model.geometry for case in cases],
        [case.sample.hertz or Fraction(0) for case in cases],
    )
    if all(hertz) and len(set(hertz)) == len(cases) > 1 and len({(g.ratio, g.end) for g in geometries}) == 1:
        unit = unit_for(max(hertz), HERTZ)
        return f"frequency ({unit})", np.array(hertz, dtype=float) / float(HERTZ[unit]), True
    labels = {"radius": "a / wavelength", "ratio": "b / a", "length": "h / wavelength", "permittivity": "permittivity"}
    varied = [name for name in (*labels, "end") if len({getattr(g, name) for g in geometries}) > 1]
    if varied == ["radius", "length"] and all(g.length for g in geometries):
        slenderness = [float((g.length or 0) / g.radius) for g in geometries]
        varied = ["length"] if np.ptp(slenderness) < 1e-6 * slenderness[0] else varied
    if len(varied) == 1 and varied[0] in labels and all(values := [getattr(g, varied[0]) for g in geometries]):
        return labels[varied[0]], np.array(values, dtype=float), True
    numbers = {id(case): number for number, case in enumerate(report.cases, 1)}
    return "case", np.array([numbers[id(case)] for case in cases]), False


def _label(axes: Any, label: str, x: Any, smooth: bool) -> None:
    axes.set_xlabel(label)
    if not smooth:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.set_xlim(x.min() - 0.7, x.max() + 0.7)
    elif x.max() > 100 * x.min():
        axes.set_xscale("log")


def _errors(report: Outcome, cases: Sequence[Case]) -> Figure:
    figure, (label, x, smooth) = new_figure(9, 3.4), _abscissa(report, cases)
    axes, size = figure.subplots(), 5 if len(cases) < _CROWD / 5 else 2
    for index, letter, _ in part_names(report):
        parts = [case.parts[index] for case in cases]
        error = np.array([part.error for part in parts])
        doubt = np.array([part.relative(part.slack + part.truth_error) for part in parts])
        style: dict[str, Any] = {
            "color": _COLOURS[index],
            "marker": _MARKERS[index],
            "linestyle": "none",
            "markersize": size,
        }
        clear, height = error > doubt, np.clip(np.maximum(error, doubt), 1e-70, 1e30)
        if clear.any():
            axes.plot(x[clear], height[clear], label=letter, **style)
        if not clear.all():
            axes.plot(x[~clear], height[~clear], label=f"{letter}: at most this", markerfacecolor="none", **style)
    axes.axhline(report.tolerance.rtol, color=GREY, linestyle="--", linewidth=1, label="rtol")
    axes.set(yscale="log", ylabel="relative error")
    low, high = axes.get_ylim()
    axes.set_ylim(low / 2, high * 2)
    _label(axes, label, x, smooth)
    figure.legend(loc="outside upper right", ncols=5)
    return figure


def _values(report: Outcome, cases: Sequence[Case]) -> Figure:
    figure, (label, x, smooth), parts = new_figure(9, 3.2), _abscissa(report, cases), part_names(report)
    order, size = np.argsort(x), 4 if len(cases) < _CROWD / 5 else 1.5
    for (index, letter, _), axes in zip(parts, figure.subplots(1, len(parts), squeeze=False)[0], strict=True):
        true = np.array([1e3 * case.parts[index].truth for case in cases])
        yours = np.array([1e3 * case.parts[index].reading.value for case in cases])
        line = {"linewidth": 1.2} if smooth else {"linestyle": "none", "marker": "_", "markersize": 3 * size}
        axes.plot(x[order], true[order], color=GREY, label="true", **line)
        axes.plot(x, yours, _MARKERS[index], color=_COLOURS[index], markersize=size, label="yours")
        axes.set_ylabel(f"{letter} (mS)")
        axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0)
        _label(axes, label, x, smooth)
    return figure


def _convergence(report: Outcome, series: Sequence[Series]) -> Figure:
    figure, parts = new_figure(9, 3.6), part_names(report)
    for (index, letter, _), axes in zip(parts, figure.subplots(1, len(parts), squeeze=False)[0], strict=True):
        for number, runs in enumerate(series, 1):
            errors = np.clip([case.parts[index].error for case in runs.cases], 1e-70, 1e30)
            axes.loglog(runs.sizes, errors, "o-" if number <= 6 else "s--", markersize=4, label=f"series {number}")
        axes.axhline(report.tolerance.rtol, color=GREY, linestyle="--", linewidth=1, label="rtol")
        axes.set(xlabel="mesh size (finer to the right)", ylabel=f"relative error of {letter}")
        if len(sizes := sorted({size for runs in series for size in runs.sizes})) <= 8:
            axes.set_xticks(sizes, [f"{size:.3g}" for size in sizes])
            axes.set_xticks([], minor=True)
        else:
            axes.xaxis.set_minor_formatter(LogFormatter())
        axes.invert_xaxis()
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper right", ncols=7)
    return figure


def pictures(report: Outcome) -> Iterator[tuple[str, str, bytes]]:
    """Each plot's title, media type and file."""
    cases = [case for case in report.counted if case.parts]
    kind, media = ("svg", "image/svg+xml") if len(cases) <= _CROWD else ("png", "image/png")
    drawings: list[tuple[str, Any, Any]] = [("Error against mesh size", _convergence, report.series[:_MOST_SERIES])]
    drawings += [("Relative error of each case", _errors, cases if len(cases) > 1 or not report.series else [])]
    drawings += [("Your values and the true ones", _values, cases if len(cases) > 1 else [])]
    for title, draw, data in drawings:
        if data:
            with styled():
                picture = rendered(draw(report, data), kind)
            yield title, media, picture
