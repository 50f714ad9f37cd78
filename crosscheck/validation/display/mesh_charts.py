"""The plot of errors against the mesh, with the slope of each series.

`charts` puts `convergence` on the page of an assessment that has a series of meshes. The mesh is shown in its own unit:
a count of segments, the size of a cell, or else the number that the user gave.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter

from reference.problem.units import SHOWN_METRES, SPEED_OF_LIGHT, unit_for

from ...plots.style import COLOURS, GREY, LIMIT, RED, new_figure
from ..series import Run, Series
from .chart_axes import drawable, error_heights, own_names, shared_pieces, swept_axis

#: Up to so many meshes each have a tick of their own.
_MOST_TICKS = 8


class _MeshUnit(NamedTuple):
    """How the meshes of a plot are measured."""

    label: str
    #: Gives a run's mesh in this unit.
    size: Callable[[Run], float]
    #: A mesh's name in a legend, with a place for its size.
    pattern: str
    #: Whether a finer mesh has the larger number.
    is_count: bool = False


def _segments(run: Run) -> int:
    """How many segments of a wire code's run make up the whole antenna."""
    sample = run.cases[0].sample
    metres = float(sample.model.length) * SPEED_OF_LIGHT / float(sample.hertz or 1)
    return round(metres / (sample.cell or 1))


def _unit_of(runs: Sequence[Run]) -> _MeshUnit:
    """The first unit that all these runs have: segments, the size of a cell, or the user's own number."""
    samples = [run.cases[0].sample for run in runs]
    if all(sample.segments and sample.cell and sample.hertz for sample in samples):
        return _MeshUnit("segments", _segments, "{:g} segments", is_count=True)
    cells = [sample.cell for sample in samples if sample.cell]
    if len(cells) < len(samples):
        return _MeshUnit("mesh size (your own unit, or 1/segments)", lambda run: run.mesh, "mesh {:.3g}")
    name = unit_for(max(cells), SHOWN_METRES)
    metres = float(SHOWN_METRES[name])
    return _MeshUnit(f"cell size ({name})", lambda run: (run.cases[0].sample.cell or 0) / metres, "{:.3g} " + name)


def _one_series(axes: Axes, series: Series, unit: _MeshUnit) -> None:
    """Draw a series' errors, and a straight line through the last two, whose slope is the observed order."""
    sizes = [unit.size(run) for run in series.runs]
    rms = error_heights([run.rms for run in series.runs])
    if series.variable:
        worst = error_heights([run.errors().max() for run in series.runs])
        axes.loglog(sizes, worst, "s:", color="black", markersize=4, label="worst")
    axes.loglog(sizes, rms, "o-", color="black", markersize=4, label="rms" if series.variable else "error")
    order = series.whole.order
    if order is not None:
        meshes = np.array([run.mesh for run in series.runs])
        line = error_heights(rms[-1] * (meshes / meshes[-1]) ** order)
        axes.set_ylim(axes.get_ylim())  # A steep line may leave the plot, but must not flatten the errors.
        axes.loglog(sizes, line, color=RED, linewidth=4, alpha=0.4, zorder=1, label=f"slope {order:.2f}")


def _name_of(series: Series) -> str:
    """A series' name for the legend, if any: that of its benchmark, or of the first if several make one sweep."""
    shared = shared_pieces(series.cases)
    names = own_names(series.runs[-1].cases)
    if series.variable and names and not shared:
        return f"{names[0]} and {len(names) - 1} more"
    return drawable(", ".join(shared))


def _many_series(axes: Axes, series: Sequence[Series], unit: _MeshUnit) -> None:
    """Draw the rms errors of each series, labelled by its number in the page's list, its name and its slope."""
    for number, one in enumerate(series, 1):
        name = _name_of(one)
        order = one.whole.order
        label = f"{number}. {name}" if name else f"series {number}"
        if order is not None:
            label += f", slope {order:.2f}"
        sizes = [unit.size(run) for run in one.runs]
        rms = error_heights([run.rms for run in one.runs])
        axes.loglog(sizes, rms, "o-" if number <= len(COLOURS) else "s--", markersize=4, label=label)


def _mark_meshes(axes: Axes, runs: Sequence[Run], unit: _MeshUnit) -> None:
    """Set the ticks and the label of the axis of meshes, with the finer meshes to the right."""
    sizes = sorted({unit.size(run) for run in runs})
    if len(sizes) <= _MOST_TICKS:
        axes.set_xticks(sizes, [f"{size:g}" if unit.is_count else f"{size:.3g}" for size in sizes])
        axes.set_xticks([], minor=True)
    else:
        axes.xaxis.set_major_formatter(LogFormatter())
        axes.xaxis.set_minor_formatter(LogFormatter())
    if not unit.is_count:
        axes.invert_xaxis()
    axes.set_xlabel(unit.label)


def _along_sweep(axes: Axes, series: Series, unit: _MeshUnit) -> None:
    """Draw the error along a series' sweep, with a curve for each mesh."""
    for run in series.runs:
        axis = swept_axis(run.cases, series.runs[-1].cases[-1])
        axes.semilogy(axis.x, error_heights(run.errors()), label=unit.pattern.format(unit.size(run)))
    axis.mark(axes)


def convergence(series: Sequence[Series], tolerance: float | None) -> Figure:
    """The plot of the relative error of Y against the mesh, for one series or more.

    A lone series of sweeps has a second plot beside that, of the error along the sweep on each mesh. `tolerance` is the
    relative error that is allowed in Y, which is drawn as a line unless it is None.
    """
    runs = [run for one in series for run in one.runs]
    figure = new_figure(9, 3.6)
    unit = _unit_of(runs)
    if len(series) == 1 and series[0].variable:
        axes, beside = figure.subplots(1, 2)
        _along_sweep(beside, series[0], unit)
        beside.legend(fontsize="small")
    else:
        axes = figure.subplots()
    if tolerance:
        axes.axhline(tolerance, label="tolerance", color=GREY, **LIMIT)
    if len(series) == 1:
        _one_series(axes, series[0], unit)
        axes.legend(fontsize="small")
    else:
        _many_series(axes, series, unit)
        figure.legend(loc="outside right upper", fontsize="small")
    _mark_meshes(axes, runs, unit)
    axes.set_ylabel(f"relative error of {runs[-1].cases[0].measures[0].label}")
    return figure
