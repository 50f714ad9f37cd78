"""The picture of an antenna's current, and what those of its pattern and its near field share with it.

`solution_of` solves the subject once, and `draw_current` draws from that solution on the axes that `interface` or
`antenna` gives it. Signs are for exp(+j w t).
"""

import math
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes

from reference.problem import AccuracyError, Antenna, Band, Gap
from reference.problem.units import SPEED_OF_LIGHT

from .charts import size_scale
from .style import BLUE, COLOURS, GREEN, GREY, RED
from .subject import PlottedAntenna

if TYPE_CHECKING:
    import fastpath

#: The wavelengths of current that one panel shows. A wire over twice as long has a panel for the feed and each tip.
_STRETCH = 4
#: The colour of a load's band. The feed's is green.
AMBER = COLOURS[3]


def solution_of(subject: PlottedAntenna) -> "fastpath.Solution":
    """The fast path's solution of the subject, in wavelengths and for exp(-i w t).

    Raises:
        AccuracyError: The fast path cannot confirm the admittance. `reference` is too slow to stand in for a picture.
    """
    solution = subject.solver.fast_solution(subject.in_wavelengths)
    try:
        _ = solution.admittance
    except AccuracyError as error:
        raise AccuracyError(f"a picture needs the fast path, which cannot confirm this antenna ({error})") from None
    return solution


def bands_of(antenna: Antenna) -> list[Band]:
    """The feed's band, and then each load's. A cable or a frill counts as a point at z = 0."""
    feed = antenna.feed.band(antenna.grounded) if isinstance(antenna.feed, Gap) else Band(Fraction(0), Fraction(0))
    return [feed, *(load.band for load in antenna.loads)]


def around_the_feed(antenna: Antenna) -> Band:
    """The whole wire if one panel can show it, and otherwise the stretch that holds the feed; in wavelengths."""
    top = antenna.arm or Fraction(_STRETCH)
    foot = Fraction(0) if antenna.grounded else -top
    if top - foot <= 2 * _STRETCH:
        return Band(foot, top)
    low = min(max(bands_of(antenna)[0].middle - _STRETCH // 2, foot), top - _STRETCH)
    return Band(low, low + _STRETCH)


def stretches(antenna: Antenna) -> list[Band]:
    """The parts of the wire to show, in wavelengths from the bottom up: `around_the_feed`, and a long wire's tips."""
    top = antenna.arm
    at_feed = around_the_feed(antenna)
    if top is None or antenna.length <= 2 * _STRETCH:
        return [at_feed]
    tips = [Band(top - _STRETCH, top)] if antenna.grounded else [Band(top - _STRETCH, top), Band(-top, _STRETCH - top)]
    return sorted({at_feed, *tips})


def crowded(stretch: Band, kinks: list[Fraction], per_wavelength: int) -> list[Fraction]:
    """Points that crowd at the ends of a stretch, and at the `kinks` where what is drawn is not smooth.

    There are 120 for the whole stretch, and so many more `per_wavelength`.
    """
    low, high = stretch
    edges = sorted({low, high, *(z for z in kinks if low < z < high)})
    heights = [low]
    for start, stop in pairwise(edges):
        count = 8 + math.ceil((stop - start) * (per_wavelength + 120 / (high - low)))
        shares = (1 - np.cos(np.linspace(0, np.pi, count)[1:])) / 2
        heights += [start + (stop - start) * Fraction(share) for share in shares]
    return heights


def draw_current(axes: Axes, subject: PlottedAntenna, solution: "fastpath.Solution", stretch: Band) -> None:
    """Draw the current on one stretch of the wire, in milliamperes per volt.

    Args:
        axes: Where to draw.
        subject: Gives the unit of the z axis: that of the antenna's own sizes.
        solution: From `solution_of`.
        stretch: The part of the wire to show, in wavelengths.
    """
    antenna = solution.antenna
    bands = bands_of(antenna)
    wavelength = SPEED_OF_LIGHT / subject.hertz if subject.hertz else Fraction(1)  # In the antenna's own unit.
    unit, name = size_scale(stretches(antenna)[-1].high * wavelength, subject.antenna.in_metres)
    scale = wavelength / unit
    heights = crowded(stretch, [z for band in bands for z in band], 40)
    current = 1e3 * solution.current(heights).conj()  # In milliamperes, for exp(+j w t).
    z = [float(height * scale) for height in heights]
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.plot(z, np.abs(current), color="black", label="magnitude")
    axes.plot(z, current.real, color=BLUE, linewidth=1.1, label="in phase")
    axes.plot(z, current.imag, color=RED, linewidth=1.1, label="leading by 90\N{DEGREE SIGN}")
    for number, band in enumerate(bands if isinstance(antenna.feed, Gap) else ()):
        low, high = (float(edge * scale) for edge in band)
        axes.axvspan(low, high, color=GREEN if number == 0 else AMBER, alpha=0.3, zorder=0)
    axes.set(xlabel=f"height $z$ ({name})" if antenna.grounded else f"$z$ ({name})", xlim=(z[0], z[-1]))
    axes.set_ylabel("current (mA per volt)")
    axes.ticklabel_format(axis="x", useOffset=False)


def current_title(antenna: Antenna, where: str = "") -> str:
    """A title for the picture of the current, which says what its colours mean. `where` names the part shown."""
    title = "current" + (" on both faces" if antenna.end == "tube" else "") + where
    if isinstance(antenna.feed, Gap):
        title += "; the gap is green" + (", loads are amber" if antenna.loads else "")
    return title
