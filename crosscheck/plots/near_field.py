"""A map of the field around an antenna: the electric field on the right of its axis, and the magnetic on the left.

`draw_field` draws from the fast path's solution, on the axes that `interface` or `antenna` gives it. Each cell has the
field at its middle. The edges, where the field is infinite, lie on the borders between cells.
"""

from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm

from reference.problem import Antenna, Band, Gap
from reference.problem.points import Outline

from .charts import size_scale
from .fields import AMBER, around_the_feed, bands_of, crowded
from .style import GREEN
from .subject import PlottedAntenna

if TYPE_CHECKING:
    import fastpath

#: The colours run between these percentiles of the field outside the wire. Beyond are nulls, and peaks beside edges.
_PERCENTILES = 1, 97
_METAL = "#b0b0b0"


def _window(antenna: Antenna, outer: Fraction) -> tuple[Band, Band]:
    """The distances and the heights to show, in wavelengths. `outer` is the radius of the outermost edge."""
    low, high = around_the_feed(antenna)
    margin = min(max((high - low) / 4, outer), Fraction(2))
    heights = Band(max(low - margin, Fraction(0)) if antenna.grounded else low - margin, high + margin)
    return Band(Fraction(0), max(heights.width * Fraction(3, 5), outer + margin)), heights


def _middles(borders: list[Fraction]) -> Any:
    """The exact middle of each cell between these borders, as an array."""
    return np.array([(low + high) / 2 for low, high in pairwise(borders)])


def _magnitudes(solution: "fastpath.Solution", distances: list[Fraction], heights: list[Fraction]) -> tuple[Any, Any]:
    """abs(E) and abs(H) per wavelength in the cells between these borders, with a row for each height.

    They are NaN in the metal and at an edge.
    """
    outline = Outline(solution.antenna, None)
    r, z = np.meshgrid(_middles(distances), _middles(heights))
    in_air = r > max(edge.r + edge.limit for edge in outline.edges)
    for cell in zip(*np.nonzero(~in_air), strict=True):
        in_air[cell] = not outline.in_metal(r[cell], z[cell]) and not outline.edge_at(r[cell], z[cell])
    field = solution.field(r[in_air], z[in_air])
    electric, magnetic = np.full(r.shape, np.nan), np.full(r.shape, np.nan)
    electric[in_air] = np.hypot(abs(field.e_r), abs(field.e_z))
    magnetic[in_air] = abs(field.h_phi)
    return electric, magnetic


def _draw_antenna(axes: Axes, antenna: Antenna, window: tuple[Band, Band], scale: Fraction) -> None:
    """Draw the wall, the bands on it and any ground plane. `scale` turns wavelengths into the unit of the axes."""
    distances, heights = window

    def line(r: tuple[Fraction, Fraction], z: tuple[Fraction, Fraction], colour: str, width: float) -> None:
        for side in (-1, 1):
            x, y = [float(side * end * scale) for end in r], [float(end * scale) for end in z]
            axes.plot(x, y, color=colour, linewidth=width, solid_capstyle="butt")

    a, feed = antenna.radius, antenna.feed
    top = antenna.arm or heights.high
    line((a, a), (Fraction(0) if antenna.grounded else -top, top), _METAL, 2)
    if isinstance(feed, Gap):
        for number, band in enumerate(bands_of(antenna)):
            line((a, a), band, AMBER if number else GREEN, 3)
    else:
        line((a, a * feed.ratio), (Fraction(0), Fraction(0)), GREEN, 6 if antenna.grounded else 3)
    if antenna.grounded:
        inner = a if isinstance(feed, Gap) else a * feed.ratio
        line((inner, distances.high), (Fraction(0), Fraction(0)), _METAL, 6)


def draw_field(axes: Axes, subject: PlottedAntenna, solution: "fastpath.Solution") -> None:
    """Draw abs(E) and zeta abs(H) for one volt at the feed, with their bar of colours and the antenna.

    Args:
        axes: Where to draw.
        subject: Gives the unit of length, that of the antenna's own sizes, and the impedance of free space.
        solution: From `solution_of`.
    """
    antenna = solution.antenna
    outline = Outline(subject.antenna, subject.hertz)
    window = _window(antenna, max(edge.r for edge in outline.edges))
    distances = crowded(window[0], [antenna.radius, *(edge.r for edge in outline.edges)], 15)
    heights = crowded(window[1], [edge.z for edge in outline.edges], 15)
    electric, magnetic = _magnitudes(solution, distances, heights)
    values = np.hstack([float(subject.solver.zeta) * magnetic[:, ::-1], electric]) / float(outline.wavelength)
    outside = sum(r > antenna.radius for r in distances)  # The columns beyond the wall, on each side.
    least, most = np.nanpercentile([values[:, :outside], values[:, -outside:]], _PERCENTILES)
    unit, name = size_scale(window[1].high * outline.wavelength, subject.antenna.in_metres)
    scale = outline.wavelength / unit
    r, z = (np.array(borders, float) * float(scale) for borders in (distances, heights))
    # A logarithmic scale has no colour for 0, which would then look like metal.
    shown = np.maximum(values, least / 2)
    cells = axes.pcolormesh(np.r_[-r[:0:-1], r], z, shown, norm=LogNorm(least, most), cmap="magma", rasterized=True)
    _draw_antenna(axes, antenna, window, scale)
    axes.set(xlim=(-r[-1], r[-1]), ylim=(z[0], z[-1]), aspect="equal", facecolor=_METAL)
    axes.set(xlabel=f"$r$ ({name})", ylabel=f"$z$ ({name})")
    loads = ", loads are amber" if antenna.loads else ""
    axes.set_title(rf"$\zeta |H|$ on the left, $|E|$ on the right; the feed is green{loads}")
    axes.grid(False)
    per = "metre" if subject.antenna.in_metres else "wavelength"
    bar = axes.inset_axes((1.03, 0, 0.035, 1))
    axes.figure.colorbar(cells, cax=bar, extend="both", label=f"volts per {per}, for one volt")
