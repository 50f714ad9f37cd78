"""The plot of a solver's current, pattern, charge or near field beside the true one, for the HTML page.

`remarks` attaches it to a finding, and it is drawn only if a page is asked for. Matplotlib is not imported until then.
"""

import math
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

import numpy as np

from reference.problem import Antenna, Ground
from reference.problem.surroundings import parallel_distance

from ...analysis.values import Solver
from ...readers.fields import Curve, is_horizontal
from .points import Compared
from .true_curves import Values, even_places, true_peak, true_spots, true_values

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
#: The label of the axis, for each measure of points.
_SIZES = {
    "electric_field": "E (V a wavelength, for 1 V)",
    "magnetic_field": "H (A a wavelength, for 1 V)",
    "charge": "omega times charge (A a wavelength)",
}


def _worst_cut(curve: Curve, truth: Values) -> tuple[Curve, Values]:
    """The part of a curve, with its true values, at the azimuth where its error is largest."""
    misses = np.abs(np.array([spot.value for spot in curve.spots]) - truth)
    azimuth = curve.spots[int(misses.argmax())].azimuth
    spots, cross = (tuple(spot for spot in all_ if spot.azimuth == azimuth) for all_ in (curve.spots, curve.cross))
    return replace(curve, spots=spots, cross=cross), truth[[spot.azimuth == azimuth for spot in curve.spots]]


def _place_label(curve: Curve, antenna: Antenna) -> str:
    if curve.on_wire:
        return "z (wavelengths)"
    label = f"degrees from the {'zenith' if isinstance(antenna.surroundings, Ground) else 'axis'}"
    return f"{label}, at azimuth {curve.spots[0].azimuth:.4g}" if parallel_distance(antenna.surroundings) else label


def curve_figure(
    curve: Curve, truth: Values, antenna: Antenna, zeta: Fraction, ohms: complex | None = None
) -> "Figure":
    """Two panels: the solver's values on the true curve, and their errors as a percentage of its peak.

    A current is drawn in exp(+j w t), and a pattern at its worst azimuth.
    Assessments that release 0.2.0 pickled call this with the first four arguments.

    Args:
        curve: The solver's current or pattern.
        truth: The true values at the curve's spots, on the curve's own scale and in exp(-i w t).
        antenna: The antenna, in wavelengths.
        zeta: The impedance of free space, in ohms.
        ohms: The reference impedance of a realised gain; None for 50.
    """
    from ...plots.style import BLUE, GREY, RED, new_figure

    solution = Solver(zeta).fast_solution(antenna)
    whole = true_spots(curve, solution, ohms)
    scale = np.abs(truth).max() / (np.abs(whole[: len(truth)]).max() or 1) if curve.quantity == "shape" else 1
    peak = scale * true_peak(curve, solution, ohms, whole) or 1
    curve, truth = _worst_cut(curve, truth)
    azimuth = curve.spots[0].azimuth
    every = math.ceil(len(truth) / _MOST_MARKERS)
    places = np.array([spot.where for spot in curve.spots])[::every]
    values = np.array([spot.value for spot in curve.spots])[::every]
    truth = truth[::every]
    fine = even_places(curve, antenna, _DENSITY)
    line = scale * true_values(curve, solution, fine, ohms, azimuth)
    figure = new_figure(9, 3.2)
    left, right = figure.subplots(1, 2, sharex=True)
    if curve.on_wire:
        # Negating the imaginary part turns exp(-i w t) into the engineer's exp(+j w t).
        parts = [("real", np.real, BLUE), ("imaginary", lambda i: -np.imag(i), RED)]
        for name, part, colour in parts if curve.phased else [("magnitude", np.abs, BLUE)]:
            left.plot(fine, 1000 * part(line), color=colour, label=f"true, {name}")
            left.plot(places, 1000 * part(values), "o", color=colour, markersize=3.5, label=f"yours, {name}")
        left.set_ylabel(f"current (mA, for 1 V{'' if curve.wave_angle is None else ' a wavelength'})")
    else:
        floor = peak * 10 ** (-_DEPTH / 20)
        left.plot(fine, 20 * np.log10(np.maximum(np.abs(line), floor)), color=GREY, label="true")
        shown = 20 * np.log10(np.maximum(np.abs(values), floor))
        left.plot(places, shown, "o", color=BLUE, markersize=3.5, label="yours")
        left.set_ylabel(_PATTERNS[curve.quantity])
    if curve.cross:
        angles = [spot.where for spot in curve.cross[::every]]
        yours = np.array([spot.value for spot in curve.cross[::every]])
        true = scale * true_spots(curve, solution, ohms)[len(curve.spots) :: every]
        name = "along phi" if is_horizontal(antenna) else "cross-polar"
        left.plot(angles, 20 * np.log10(np.maximum(np.abs(yours), floor)), "x", color=RED, label=f"yours, {name}")
        right.plot(angles, 100 * np.abs(yours - true) / peak, "x", color=RED)
    left.legend(fontsize="small")
    right.plot(places, 100 * np.abs(values - truth) / peak, "o", color=BLUE, markersize=3.5)
    right.set_ylabel("error (% of the peak)")
    right.set_ylim(bottom=0)
    for axes in (left, right):
        axes.set_xlabel(_place_label(curve, antenna))
    return figure


def points_figure(name: str, compared: Compared) -> "Figure":
    """Two panels for the measure of this `name`: the sizes of the solver's values and of the true ones, and the errors.

    Points that fill an area have their errors drawn as a map. Of a large grid, the sizes are those on one line, through
    the worst point.
    """
    from ...plots.style import BLUE, GREY, new_figure

    r, z = compared.r, compared.z
    distinct_r, distinct_z = len(set(r)), len(set(z))
    places, label = (z, "z (wavelengths)") if distinct_z >= distinct_r else (r, "r (wavelengths)")
    errors = 100 * compared.misses
    others = r if places is z else z
    shown = np.flatnonzero(others == others[errors.argmax()])
    if len(shown) == 1 or len(z) <= _MOST_MARKERS:
        shown = np.arange(len(z))
    shown = shown[:: math.ceil(len(shown) / _MOST_MARKERS)]
    figure = new_figure(9, 3.2)
    left, right = figure.subplots(1, 2)
    for values, marker, colour, words in ((compared.truth, "_", GREY, "true"), (compared.yours, ".", BLUE, "yours")):
        sizes = np.maximum(np.linalg.norm(values, axis=1), compared.scale * 10 ** (-_DEPTH / 20))
        left.semilogy(places[shown], sizes[shown], marker, color=colour, label=words)
    left.set(xlabel=label, ylabel=_SIZES[name])
    left.legend(fontsize="small")
    if min(distinct_r, distinct_z) > 1:
        order = errors.argsort()  # The worst points are drawn last, so that none is hidden.
        dots = right.scatter(r[order], z[order], c=errors[order], s=12, vmin=0, rasterized=True)
        figure.colorbar(dots, ax=right, label="error (%)")
        right.set(xlabel="r (wavelengths)", ylabel="z (wavelengths)")
    else:
        right.plot(places, errors, "o", color=BLUE, markersize=3.5, rasterized=True)
        right.set(xlabel=label, ylabel="error (%)", ylim=(0, None))
    return figure
