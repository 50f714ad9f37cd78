"""The plot of a solver's current or pattern beside the true one, for the HTML page.

`remarks` attaches it to a finding, and it is drawn only if a page is asked for. Matplotlib is not imported until then.
"""

import math
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from reference.problem import Antenna

from ...analysis.values import Solver
from ...readers.fields import Curve
from .measures import Values, even_places, true_values

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: A pattern is drawn down to so many dB below its peak.
_DEPTH = 40
#: The true curve is drawn through so many times as many points as its peak is sought at.
_DENSITY = 6
#: A curve with more spots than this is thinned evenly.
_MOST_MARKERS = 400
#: The label of the axis, for each kind of pattern.
_PATTERNS = {
    "gain": "gain (dBi)",
    "realised gain": "realised gain (dBi)",
    "directivity": "directivity (dBi)",
    "far field": "r E (dBV, for 1 V)",
    "shape": "pattern (dB)",
}


def curve_figure(
    curve: Curve, truth: Values, antenna: Antenna, zeta: Fraction, ohms: complex | None = None
) -> "Figure":
    """Two panels: the solver's values on the true curve, and their errors as a percentage of its peak.

    A current is drawn in exp(+j w t). Assessments that release 0.2.0 pickled call this with the first four arguments.

    Args:
        curve: The solver's current or pattern.
        truth: The true values at the curve's spots, on the curve's own scale and in exp(-i w t).
        antenna: The antenna, in wavelengths.
        zeta: The impedance of free space, in ohms.
        ohms: The reference impedance of a realised gain; None for 50.
    """
    from ...plots.style import BLUE, GREY, RED, new_figure

    solution = Solver(zeta).fast_solution(antenna)
    every = math.ceil(len(truth) / _MOST_MARKERS)
    places = np.array([spot.where for spot in curve.spots])[::every]
    values = np.array([spot.value for spot in curve.spots])[::every]
    truth = truth[::every]
    fine = even_places(curve, antenna, _DENSITY)
    line = true_values(curve, solution, fine, ohms)
    if curve.quantity == "shape":
        line *= np.abs(truth).max() / (np.abs(true_values(curve, solution, places)).max() or 1)
    figure = new_figure(9, 3.2)
    peak = np.abs(line).max() or 1
    left, right = figure.subplots(1, 2, sharex=True)
    if curve.quantity == "current":
        # Negating the imaginary part turns exp(-i w t) into the engineer's exp(+j w t).
        parts = [("real", np.real, BLUE), ("imaginary", lambda i: -np.imag(i), RED)]
        for name, part, colour in parts if curve.phased else [("magnitude", np.abs, BLUE)]:
            left.plot(fine, 1000 * part(line), color=colour, label=f"true, {name}")
            left.plot(places, 1000 * part(values), "o", color=colour, markersize=3.5, label=f"yours, {name}")
        left.set_ylabel("current (mA, for 1 V)")
    else:
        floor = peak * 10 ** (-_DEPTH / 20)
        left.plot(fine, 20 * np.log10(np.maximum(np.abs(line), floor)), color=GREY, label="true")
        shown = 20 * np.log10(np.maximum(np.abs(values), floor))
        left.plot(places, shown, "o", color=BLUE, markersize=3.5, label="yours")
        left.set_ylabel(_PATTERNS[curve.quantity])
    if curve.cross:
        angles, sizes = np.array([(spot.where, abs(spot.value)) for spot in curve.cross[::every]]).T
        left.plot(angles, 20 * np.log10(np.maximum(sizes, floor)), "x", color=RED, label="yours, cross-polar")
        right.plot(angles, 100 * sizes / peak, "x", color=RED)
    left.legend(fontsize="small")
    right.plot(places, 100 * np.abs(values - truth) / peak, "o", color=BLUE, markersize=3.5)
    right.set_ylabel("error (% of the peak)")
    right.set_ylim(bottom=0)
    for axes in (left, right):
        axes.set_xlabel("z (wavelengths)" if curve.quantity == "current" else "degrees from the axis")
    return figure
