"""The picture of an antenna's pattern: one cut through it, or two if it is not the same all round an axis.

`draw_pattern` draws from the fast path's solution, on the polar axes that `interface` or `antenna` gives it.
"""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from reference.problem import Antenna, Ground, Twin
from reference.problem.arguments import widest_angle
from reference.problem.surroundings import parallel_distance

from ..analysis.values import lossy, reach
from .style import BLUE, RED

if TYPE_CHECKING:
    import fastpath

#: The decibels from the rim of the pattern to its centre.
_PATTERN_DECIBELS = 30
_DEGREE = "\N{DEGREE SIGN}"


def _cuts(antenna: Antenna) -> dict[str, tuple[int, int]]:
    """By its legend, the azimuths in degrees of the left and the right half of each cut."""
    if isinstance(antenna.surroundings, Twin):
        return {"through both wires; the twin is on the right": (180, 0), "at right angles to that": (270, 90)}
    if parallel_distance(antenna.surroundings):
        return {"along the wire": (180, 0), "across the wire": (270, 90)}
    return {"": (0, 0)}


def _title(solution: "fastpath.Solution", decibels: float, angle: float, azimuth: int) -> str:
    """What is drawn, and the height and the direction of its peak. A second line has any azimuth and efficiency."""
    antenna = solution.antenna
    name = "gain" if lossy(antenna) else "directivity"
    decimals = 0 if 10 < angle < 170 else 1
    start = "zenith" if isinstance(antenna.surroundings, Ground) else "axis"
    title = f"{name} in dBi: the peak is {decibels:.1f}, at {angle:.{decimals}f}{_DEGREE} from the {start}"
    more = [f"in these cuts, at azimuth {azimuth}{_DEGREE}"] if parallel_distance(antenna.surroundings) else []
    if lossy(antenna):
        more.append(f"efficiency {100 * solution.efficiency:.4g}%")
    return f"{title}\n{'; '.join(more)}".rstrip()


def draw_pattern(axes: Any, solution: "fastpath.Solution") -> str:
    """Draw the directivity on polar axes, or the gain of a lossy antenna. Returns a title, which gives the peak."""
    antenna = solution.antenna
    widest = widest_angle(antenna)
    size = reach(antenna)
    # A quadrant has two lobes for each wavelength. Beyond some hundreds they merge, and only their envelope shows.
    angles = np.linspace(0, widest, widest // 90 * min(900 + 60 * math.ceil(size), 9000) + 1)
    ratio_at = solution.gain if lossy(antenna) else solution.directivity
    cuts = _cuts(antenna)
    azimuths = sorted({azimuth for halves in cuts.values() for azimuth in halves})
    ratios = np.array([ratio_at(angles, azimuth) for azimuth in azimuths])
    # Of equal lobes, the peak is the first.
    half, peak = divmod(int(ratios.round(12 - math.ceil(math.log10(ratios.max()))).argmax()), len(angles))
    highest = 10 * math.log10(ratios[half, peak])
    top = 5 * math.ceil(highest / 5 + 0.1)  # The rim: a multiple of 5 dB, at least half a decibel above the peak.
    centre = top - _PATTERN_DECIBELS
    levels = dict(zip(azimuths, 10 * np.log10(np.maximum(ratios, 10 ** (centre / 10))), strict=True))
    axes.set(theta_offset=np.pi / 2, theta_direction=-1)
    theta = np.radians(np.r_[-angles[::-1], angles])
    for (legend, (left, right)), colour in zip(cuts.items(), (BLUE, RED), strict=False):
        level = np.r_[levels[left][::-1], levels[right]]
        axes.plot(theta, level, color=colour, linewidth=1.6 if size < 10 else 0.6, label=legend)
        axes.fill_between(theta, centre, level, color=colour, alpha=0.12, linewidth=0)
    axes.set(thetamin=-widest, thetamax=widest, rlim=(centre, top), rticks=range(centre + 10, top + 1, 10))
    ticks = range(-90 if widest == 90 else -150, widest + 1, 30)
    axes.set_thetagrids(ticks, [f"{abs(angle)}{_DEGREE}" for angle in ticks])
    axes.set_rlabel_position(15)
    if len(cuts) > 1:
        below = (0.5, 0.2 if widest == 90 else -0.11)  # A half circle fills only the middle of its axes.
        axes.legend(loc="upper center", bbox_to_anchor=below, ncols=2, fontsize="small", columnspacing=1)
    return _title(solution, highest, angles[peak], azimuths[half])
