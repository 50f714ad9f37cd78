"""Figures 3 to 8 of the 1968 report, computed afresh by the fast path.

`monopole plot figure3` and its like draw them. The antennas that each figure shows are listed in `tables.figures`.
"""

import math
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

import fastpath

from ..tables import figures
from .style import COLOURS, GREY, new_figure, styled

#: Points along a curve.
_POINTS = 476
#: The report's text quotes one value from its figures. This is the figure that has it, and its k0 z and current.
_QUOTED_FIGURE = 8
_QUOTED_POINT = 0.8, 0.002
#: The line from a note to its point.
_POINTER = {"arrowstyle": "-", "color": GREY, "shrinkB": 5}


@styled()
def admittance_figure(number: int) -> Figure:
    """Figure 3, 4 or 5: G and B of the tube by eq. [35], against its length."""
    radius, ratios = figures.ADMITTANCE_FIGURES[number]
    lengths = np.linspace(float(figures.LENGTHS[0]), float(figures.LENGTHS[-1]), _POINTS)
    figure = new_figure(8, 5.5)
    upper, lower = figure.subplots(2, sharex=True)
    for ratio, dashes in zip(ratios, ("-", "--", ":"), strict=True):
        y = fastpath.length_sweep(radius, ratio, lengths, method="report")
        upper.plot(lengths, 1e3 * y.conductance, dashes, label=f"$b/a$ = {ratio}")
        lower.plot(lengths, 1e3 * y.susceptance, dashes)
    lower.axhline(0, color=GREY, linewidth=0.6)
    upper.set(ylabel="$G$ (mS)", ylim=(0, None))
    lower.set(ylabel="$B$ (mS), capacitive above 0", xlabel=r"length $h/\lambda$", xlim=(0, lengths[-1]))
    upper.legend(loc="upper right")
    figure.align_ylabels()
    figure.suptitle(rf"Figure {number}: admittance of the tube by eq. [35], $a/\lambda$ = {radius}")
    return figure


def _modal_curve(ka: str, ratio: str, mode: int) -> tuple[Any, Any]:
    """k0 z and the current's magnitude. The points crowd at the base, and in the narrow dip of an even mode."""

    def magnitude(distances: Any) -> Any:
        return np.abs(fastpath.modal_current(figures.wavelengths(ka), ratio, mode, distances / math.tau))

    distances = float(figures.DISTANCES[-1]) * np.linspace(0, 1, 61) ** 3
    current = magnitude(distances)
    for _ in range(3):
        rising = np.flatnonzero(np.diff(current) > 0)
        if len(rising):
            dip = rising[0]
            more = np.linspace(distances[dip - 1], distances[dip + 1], 10)[1:-1]
            distances, order = np.unique(np.r_[distances, more], return_index=True)
            current = np.r_[current, magnitude(more)][order]
    return distances, current


@styled()
def current_figure(number: int) -> Figure:
    """Figure 6, 7 or 8: the currents of eq. [A-7], in both of the senses that the report gives to I_on."""
    ka = figures.CURRENT_FIGURES[number]
    figure = new_figure(9, 4.5)
    defined, relative = figure.subplots(1, 2, sharex=True)
    colours = dict(zip(figures.MODES, COLOURS, strict=False))
    dashes: dict[str, Any] = dict(zip(figures.CURRENT_RATIOS, ("-", "--"), strict=True))
    for ratio, dash in dashes.items():
        for mode, colour in colours.items():
            distances, current = _modal_curve(ka, ratio, mode)
            defined.semilogy(distances, current, dash, color=colour)
            relative.semilogy(distances, current / current[0], dash, color=colour)
    if number == _QUOTED_FIGURE:
        relative.plot(*_QUOTED_POINT, "x", color="black")
        note = "the report's 0.002 for\nTM$_{02}$ at $b/a$ = 1.25"
        relative.annotate(note, _QUOTED_POINT, (-12, 36), textcoords="offset points", ha="center", arrowprops=_POINTER)
    defined.set(title="as eq. [A-7] defines it", ylabel="$|k_0 I_{tn}(z) \\,/\\, I_{on}|$")
    relative.set(title="relative to the current at the base", ylabel="$|I_{tn}(z) \\,/\\, I_{tn}(0)|$")
    for axes in (defined, relative):
        axes.set(xlabel="distance $k_0 z$", xlim=(0, distances[-1]))
    keys = [Line2D([], [], color=colour, label=f"TM$_{{0{mode}}}$") for mode, colour in colours.items()]
    keys += [Line2D([], [], color=GREY, linestyle=dash, label=f"$b/a$ = {ratio}") for ratio, dash in dashes.items()]
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys))
    figure.suptitle(f"Figure {number}: modal currents on the infinite monopole, $k_0 a$ = {ka}")
    return figure
