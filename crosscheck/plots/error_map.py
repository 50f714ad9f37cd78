"""A map of the error of the 1968 report's approximation, eq. [35], for `monopole plot error-of-35`.

Its axes are the monopole's length and the width b - a of the cable's aperture. A dashed line bounds the region where
the report's own conditions hold.
"""

from functools import partial

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

import fastpath

from ..checks.claims import LEAST_H_OVER_B, WIDEST_APERTURE
from ..runtime.progress import Progress
from ..runtime.workers import run_job
from .style import new_figure, styled

#: In wavelengths. Every radius keeps kb < 1 within the line drawn, as the report asks.
_RADII = 0.001, 0.01, 0.05
#: The range of h, in wavelengths. It starts at a tenth of the widest aperture, where the supported range ends.
_LENGTHS = 0.0301, 2.0
#: The range of b - a, in wavelengths.
_APERTURES = 0.001, 0.3
_LENGTH_TICKS = 0.05, 0.1, 0.25, 0.5, 1, 2
_APERTURE_TICKS = 0.001, 0.003, 0.01, 0.03, 0.1, 0.3
#: The contours, as log10 of the error.
_DECADES = np.arange(-7.0, 0)
#: Blues where the error is below the four figures that the report prints, and reds above.
_SHADES = "#4a90c4", "#78b0d6", "#a3cbe3", "#c9e0ef", "#eaf2f8", "#fdd9b5", "#f4956a", "#d6452f"


def errors_of_35(radius: float, gap: float, lengths: NDArray[np.float64]) -> NDArray[np.float64]:
    """abs(Y by eq. [35] - exact Y) / abs(exact Y) for the tube on an air line, at each length.

    `gap` is the aperture's width b - a. All sizes are in wavelengths.
    """
    report, exact = (
        fastpath.length_sweep(radius, 1 + gap / radius, lengths, method=method).to_complex("physics")
        for method in ("report", "exact")
    )
    return np.abs(report / exact - 1)


@styled()
def error_figure(lengths: int = 240, gaps: int = 26) -> Figure:
    """A map for each of a few radii, on a grid of so many `lengths`, and so many widths of the aperture, `gaps`."""
    h, w = np.geomspace(*_LENGTHS, lengths), np.geomspace(*_APERTURES, gaps)
    figure = new_figure(10, 4.3)
    panels = figure.subplots(1, len(_RADII), sharey=True)
    with Progress("mapping", len(_RADII) * gaps) as progress:
        for axes, radius in zip(panels, _RADII, strict=True):
            errors = []
            for gap in w:
                errors.append(run_job(partial(errors_of_35, radius, gap, h)))
                progress.advance()
            filled = axes.contourf(h, w, np.log10(errors), _DECADES, colors=_SHADES, extend="both")
            allowed = np.geomspace(w[0], WIDEST_APERTURE, 100)
            border = axes.plot(
                [*LEAST_H_OVER_B * (radius + allowed), h[-1]], [*allowed, WIDEST_APERTURE], "--", color="black"
            )
            axes.set(xscale="log", yscale="log", xlim=_LENGTHS, ylim=_APERTURES)
            axes.set(title=rf"$a/\lambda$ = {radius}", xlabel=r"length $h/\lambda$")
            axes.set_xticks(_LENGTH_TICKS, map(str, _LENGTH_TICKS))
            axes.grid(False)
    panels[0].set_yticks(_APERTURE_TICKS, map(str, _APERTURE_TICKS))
    panels[0].set(ylabel=r"gap $(b - a)/\lambda$")
    bar = figure.colorbar(filled, ax=panels, label=r"$|Y_{[35]} - Y| \,/\, |Y|$", pad=0.02)
    bar.set_ticks(list(_DECADES), labels=[f"$10^{{{n:.0f}}}$" if n < -3 else f"{10 ** (n + 2):g}%" for n in _DECADES])
    conditions = (
        rf"the report's conditions hold below and right of this line: $b - a < \lambda/10$, $h > {LEAST_H_OVER_B}b$"
    )
    figure.legend(border, [conditions], loc="outside lower center")
    figure.suptitle("The error of the report's eq. [35], against the exact admittance of the tube")
    return figure
