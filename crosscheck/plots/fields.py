"""Pictures of an antenna's current and of its pattern.

`solution_of` solves the subject once, and `draw_current` and `draw_pattern` draw from that solution on the axes that
`interface` or `antenna` gives them. Signs are for exp(+j w t).
"""

import math
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes

from reference.problem import AccuracyError, Antenna, Band, Gap
from reference.problem.units import SPEED_OF_LIGHT

from ..analysis.values import lossy
from .charts import size_scale
from .style import BLUE, COLOURS, GREEN, GREY, RED
from .subject import PlottedAntenna

if TYPE_CHECKING:
    import fastpath

#: The wavelengths of current that one panel shows. A wire over twice as long has a panel for the feed and each tip.
_STRETCH = 4
#: The decibels from the rim of the pattern to its centre.
_PATTERN_DECIBELS = 30
#: The colour of a load's band. The feed's is green.
_AMBER = COLOURS[3]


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


def _bands(antenna: Antenna) -> list[Band]:
    """The feed's band, and then each load's. A cable or a frill counts as a point at z = 0."""
    feed = antenna.feed.band(antenna.grounded) if isinstance(antenna.feed, Gap) else Band(Fraction(0), Fraction(0))
    return [feed, *(load.band for load in antenna.loads)]


def around_the_feed(antenna: Antenna) -> Band:
    """The whole wire if one panel can show it, and otherwise the stretch that holds the feed; in wavelengths."""
    top = antenna.arm or Fraction(_STRETCH)
    foot = Fraction(0) if antenna.grounded else -top
    if top - foot <= 2 * _STRETCH:
        return Band(foot, top)
    low = min(max(_bands(antenna)[0].middle - _STRETCH // 2, foot), top - _STRETCH)
    return Band(low, low + _STRETCH)


def stretches(antenna: Antenna) -> list[Band]:
    """The parts of the wire to show, in wavelengths from the bottom up: `around_the_feed`, and a long wire's tips."""
    top = antenna.arm
    at_feed = around_the_feed(antenna)
    if top is None or antenna.length <= 2 * _STRETCH:
        return [at_feed]
    tips = [Band(top - _STRETCH, top)] if antenna.grounded else [Band(top - _STRETCH, top), Band(-top, _STRETCH - top)]
    return sorted({at_feed, *tips})


def _heights(stretch: Band, bands: list[Band]) -> list[Fraction]:
    """Points that crowd at the ends and at the bands, where the current is not smooth."""
    low, high = stretch
    band_edges = [z for band in bands for z in band]
    edges = sorted({low, high, *(z for z in band_edges if low < z < high)})
    heights = [low]
    for start, stop in pairwise(edges):
        count = 8 + math.ceil((stop - start) * (40 + 120 / (high - low)))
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
    bands = _bands(antenna)
    wavelength = SPEED_OF_LIGHT / subject.hertz if subject.hertz else Fraction(1)  # In the antenna's own unit.
    unit, name = size_scale(stretches(antenna)[-1].high * wavelength, subject.antenna.in_metres)
    scale = wavelength / unit
    heights = _heights(stretch, bands)
    current = 1e3 * solution.current(heights).conj()  # In milliamperes, for exp(+j w t).
    z = [float(height * scale) for height in heights]
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.plot(z, np.abs(current), color="black", label="magnitude")
    axes.plot(z, current.real, color=BLUE, linewidth=1.1, label="in phase")
    axes.plot(z, current.imag, color=RED, linewidth=1.1, label="leading by 90\N{DEGREE SIGN}")
    for number, band in enumerate(bands if isinstance(antenna.feed, Gap) else ()):
        low, high = (float(edge * scale) for edge in band)
        axes.axvspan(low, high, color=GREEN if number == 0 else _AMBER, alpha=0.3, zorder=0)
    axes.set(xlabel=f"height $z$ ({name})" if antenna.grounded else f"$z$ ({name})", xlim=(z[0], z[-1]))
    axes.set_ylabel("current (mA per volt)")
    axes.ticklabel_format(axis="x", useOffset=False)


def current_title(antenna: Antenna, where: str = "") -> str:
    """A title for the picture of the current, which says what its colours mean. `where` names the part shown."""
    title = "current" + (" on both faces" if antenna.end == "tube" else "") + where
    if isinstance(antenna.feed, Gap):
        title += "; the gap is green" + (", loads are amber" if antenna.loads else "")
    return title


def draw_pattern(axes: Any, solution: "fastpath.Solution") -> str:
    """Draw the directivity on polar axes, or the gain of a lossy antenna. Returns a title, which gives the peak."""
    antenna = solution.antenna
    widest = 90 if antenna.grounded else 180
    arm = antenna.finite_arm()
    # There are 2h lobes in a quadrant. Beyond some hundreds they merge on the page, and only their envelope shows.
    angles = np.linspace(0, widest, widest // 90 * min(900 + 60 * math.ceil(arm), 9000) + 1)
    name, ratio = ("gain", solution.gain(angles)) if lossy(antenna) else ("directivity", solution.directivity(angles))
    peak = int(ratio.round(12 - math.ceil(math.log10(ratio.max()))).argmax())  # Of twin lobes, the upper.
    highest = 10 * math.log10(ratio[peak])
    top = 5 * math.ceil(highest / 5 + 0.1)  # The rim: a multiple of 5 dB, at least half a decibel above the peak.
    level = 10 * np.log10(np.maximum(ratio, 10 ** ((top - _PATTERN_DECIBELS) / 10)))
    axes.set(theta_offset=np.pi / 2, theta_direction=-1)
    # The pattern is the same all round the axis, so its mirror image completes the cut.
    theta = np.radians(np.r_[-angles[::-1], angles])
    level = np.r_[level[::-1], level]
    axes.plot(theta, level, color=BLUE, linewidth=1.6 if arm < 10 else 0.6)
    axes.fill_between(theta, top - _PATTERN_DECIBELS, level, color=BLUE, alpha=0.12, linewidth=0)
    axes.set(
        thetamin=-widest,
        thetamax=widest,
        rlim=(top - _PATTERN_DECIBELS, top),
        rticks=range(top - _PATTERN_DECIBELS + 10, top + 1, 10),
    )
    ticks = range(-90 if antenna.grounded else -150, widest + 1, 30)
    axes.set_thetagrids(ticks, [f"{abs(angle)}\N{DEGREE SIGN}" for angle in ticks])
    axes.set_rlabel_position(15)
    decimals = 0 if 10 < angles[peak] < 170 else 1
    where = f"{angles[peak]:.{decimals}f}\N{DEGREE SIGN} from the axis"
    efficiency = f"\nefficiency {100 * solution.efficiency:.4g}%" if lossy(antenna) else ""
    return f"{name} in dBi: the peak is {highest:.1f}, at {where}{efficiency}"
