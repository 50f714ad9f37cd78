"""A user's own antenna: G and B, the current and the pattern. Signs are for exp(+j w t)."""

import math
import textwrap
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.figure import Figure

import fastpath
from reference.problem import AccuracyError, Admittance, Antenna, Band, Gap, InputError
from reference.problem.loads import SPEED_OF_LIGHT

from ..engineering.description import METRIC, described
from ..engineering.design import Design
from ..engineering.solver import Solver, lossy
from ..engineering.sweep import Span, Sweep, Variable, fast_admittances
from ..engineering.units import HERTZ, unit_for
from .style import BLUE, COLOURS, GREY, RED, new_figure, styled

#: The wavelengths of current that one panel shows. A wire over twice as long has a panel for the feed and each tip.
_STRETCH = 4
#: The span of the pattern, in decibels.
_DEPTH = 30
_TITLES = {"exact": "exact admittance", "report": "admittance by the report's approximation [35]"}
#: The most loads that a title lists.
_LISTED_LOADS = 3


def _size_axis(design: Design, largest: Fraction) -> tuple[Fraction, str]:
    """The unit in which to show sizes of the antenna up to `largest`, and its name."""
    unit = unit_for(largest, METRIC)
    return (METRIC[unit], unit) if design.physical else (Fraction(1), "wavelengths")


def _frequency_axis(highest: Fraction) -> tuple[Fraction, str]:
    unit = unit_for(highest, HERTZ)
    return HERTZ[unit], f"frequency ({unit})"


def _legend_on_top(axes: Any) -> None:
    """A legend in one row, in room made for it above the curves."""
    low, high = axes.get_ylim()
    axes.set_ylim(low, high + 0.15 * (high - low))
    axes.legend(loc="upper right", ncols=3, columnspacing=1, handlelength=1.4).set_in_layout(False)


def _draw_admittance(axes: Any, x: Any, values: list[Admittance], label: str) -> None:
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.plot(x, [1e3 * float(y.conductance) for y in values], color=BLUE, label="$G$")
    axes.plot(x, [1e3 * float(y.susceptance) for y in values], color=RED, label="$B$, capacitive above 0")
    axes.set(xlabel=label, ylabel="admittance (mS)")
    axes.margins(x=0)
    _legend_on_top(axes)


def _band(span: Span, arm: Fraction | None) -> list[Fraction]:
    """Multiples of the frequency: half of it to each side, or four resonances, as far as they are supported."""

    def supported(factor: Fraction) -> bool:
        try:
            span.antenna(span.start * factor)
        except InputError:
            return False
        return True

    width = Fraction(min(0.5, 2 / float(arm or 1)))
    return list(filter(supported, (1 + width * k / 200 for k in range(-200, 201))))


def _draw_band(panel: Any, design: Design, solver: Solver) -> None:
    axes, hertz = panel.subplots(), design.frequency or Fraction(SPEED_OF_LIGHT)
    span = Span(design.in_metres(hertz), "frequency", hertz, hertz)
    factors = _band(span, design.antenna().arm)
    values = fast_admittances(span, solver, [hertz * factor for factor in factors])
    own, label = 1.0, "frequency, relative to the antenna's own"
    if design.frequency is not None:
        unit, label = _frequency_axis(hertz)
        own = float(hertz / unit)
    axes.axvline(own, color=GREY, linestyle=":", linewidth=1)
    _draw_admittance(axes, own * np.array(factors, float), values, label)
    y = values[factors.index(Fraction(1))]
    axes.scatter([own, own], [1e3 * float(y.conductance), 1e3 * float(y.susceptance)], 18, [BLUE, RED], zorder=3)
    axes.set_title(_TITLES[solver.method])


def _solution(design: Design) -> fastpath.Solution:
    solution = fastpath.solve(design.antenna(), free_space_impedance=design.free_space_impedance)
    try:
        _ = solution.admittance
    except AccuracyError as error:
        raise AccuracyError(f"a picture needs the fast path, which cannot confirm this antenna ({error})") from None
    return solution


def _bands(antenna: Antenna) -> list[Band]:
    """The feed's and the loads'."""
    feed = antenna.feed.band(antenna.grounded) if isinstance(antenna.feed, Gap) else Band(Fraction(0), Fraction(0))
    return [feed, *(load.band for load in antenna.loads)]


def _stretches(antenna: Antenna) -> list[Band]:
    """The parts of the wire to show."""
    top = antenna.arm or Fraction(_STRETCH)
    foot = Fraction(0) if antenna.grounded else -top
    if top - foot <= 2 * _STRETCH:
        return [Band(foot, top)]
    at_feed = min(max(_bands(antenna)[0].middle - _STRETCH // 2, foot), top - _STRETCH)
    lows = sorted({at_feed, top - _STRETCH, *[foot] * (not antenna.grounded)})
    return [Band(low, low + _STRETCH) for low in lows]


def _heights(stretch: Band, bands: list[Band]) -> list[Fraction]:
    """Points that crowd at the ends and at the bands, where the current is not smooth."""
    low, high = stretch
    edges = sorted({low, high, *(z for band in bands for z in band if low < z < high)})
    heights = [low]
    for start, stop in pairwise(edges):
        count = 8 + math.ceil((stop - start) * (40 + 120 / (high - low)))
        shares = (1 - np.cos(np.linspace(0, np.pi, count)[1:])) / 2
        heights += [start + (stop - start) * Fraction(share) for share in shares]
    return heights


def _draw_current(panel: Any, design: Design, solution: fastpath.Solution) -> None:
    antenna = solution.antenna
    stretches, bands = _stretches(antenna), _bands(antenna)
    wavelength = Fraction(1) if design.frequency is None else SPEED_OF_LIGHT / design.frequency
    unit, name = _size_axis(design, stretches[-1].high * wavelength)
    scale = float(wavelength / unit)
    row = panel.subplots(1, len(stretches), sharey=True, squeeze=False)[0]
    for axes, stretch in zip(row, stretches, strict=True):
        heights = _heights(stretch, bands)
        current, z = 1e3 * solution.current(heights).conj(), [float(x * wavelength / unit) for x in heights]
        axes.axhline(0, color=GREY, linewidth=0.6)
        axes.plot(z, np.abs(current), color="black", label="magnitude")
        axes.plot(z, current.real, color=BLUE, linewidth=1.1, label="in phase")
        axes.plot(z, current.imag, color=RED, linewidth=1.1, label="leading by 90\N{DEGREE SIGN}")
        for number, band in enumerate(bands if isinstance(antenna.feed, Gap) else ()):
            axes.axvspan(scale * band.low, scale * band.high, color=COLOURS[3 if number else 2], alpha=0.3, zorder=0)
        axes.set(xlabel=f"{'height ' * antenna.grounded}$z$ ({name})", xlim=(z[0], z[-1]))
        axes.ticklabel_format(axis="x", useOffset=False)
        axes.locator_params(axis="x", nbins=2 if stretches[1:] else 6)
    row[0].set_ylabel("current (mA per volt)")
    _legend_on_top(row[-1])
    title = "current" + (" on both faces" if antenna.end == "tube" else "")
    if stretches[1:]:
        title += f", at the feed and the tip{'s' * (not antenna.grounded)}"
    if isinstance(antenna.feed, Gap):
        title += "; the gap is green" + (", loads are amber" if antenna.loads else "")
    panel.suptitle(title, fontsize="medium", wrap=True)


def _draw_pattern(panel: Any, solution: fastpath.Solution) -> None:
    antenna = solution.antenna
    widest, arm = 90 if antenna.grounded else 180, antenna.finite_arm()
    # There are 2h lobes in a quadrant. Beyond some hundreds they merge on the page, and only their envelope shows.
    angles = np.linspace(0, widest, widest // 90 * min(900 + 60 * math.ceil(arm), 9000) + 1)
    name, ratio = ("gain", solution.gain(angles)) if lossy(antenna) else ("directivity", solution.directivity(angles))
    peak = int(ratio.round(12 - math.ceil(math.log10(ratio.max()))).argmax())  # Of twin lobes, the upper.
    highest = 10 * math.log10(ratio[peak])
    top = 5 * math.ceil(highest / 5 + 0.1)
    level = 10 * np.log10(np.maximum(ratio, 10 ** ((top - _DEPTH) / 10)))
    # Polar axes keep the square of a whole circle: a monopole's empty quarters above and below go outside the panel.
    box = (0.09, -0.3, 0.82, 1.5) if antenna.grounded else (0.08, 0.08, 0.84, 0.68)
    axes = panel.add_axes(box, projection="polar", theta_offset=np.pi / 2, theta_direction=-1)
    theta, level = np.radians(np.r_[-angles[::-1], angles]), np.r_[level[::-1], level]
    axes.plot(theta, level, color=BLUE, linewidth=1.6 if arm < 10 else 0.6)
    axes.fill_between(theta, top - _DEPTH, level, color=BLUE, alpha=0.12, linewidth=0)
    axes.set(thetamin=-widest, thetamax=widest, rlim=(top - _DEPTH, top), rticks=range(top - _DEPTH + 10, top + 1, 10))
    ticks = range(-90 if antenna.grounded else -150, widest + 1, 30)
    axes.set_thetagrids(ticks, [f"{abs(angle)}\N{DEGREE SIGN}" for angle in ticks])
    axes.set_rlabel_position(15)
    where = f"{angles[peak]:.{0 if 10 < angles[peak] < 170 else 1}f}\N{DEGREE SIGN} from the axis"
    efficiency = f"\nefficiency {100 * solution.efficiency:.4g}%" if lossy(antenna) else ""
    panel.suptitle(f"{name} in dBi: the peak is {highest:.1f}, at {where}{efficiency}", fontsize="medium")


def _titled(figure: Figure, design: Design, swept: Variable | None = None) -> Figure:
    """The figure under the antenna's description, less the variable that is `swept`."""
    many = len(design.loads) > _LISTED_LOADS
    antenna = (replace(design, loads=()) if many else design).antenna()
    words = described(antenna, design.frequency, metric=True, swept=swept) + f"; {len(design.loads)} loads" * many
    width = round(10.5 * figure.get_figwidth())  # Characters: ten and a half of this type fit in an inch.
    figure.suptitle(textwrap.fill(words, width), fontsize="medium", fontweight="bold")
    return figure


@styled()
def sweep_figure(sweep: Sweep, solver: Solver) -> Figure:
    """G and B over a range of frequency or length."""
    design, values = sweep.design, [solved.admittance for solved in sweep.solve(solver)]
    figure = new_figure()
    axes = figure.subplots()
    if sweep.variable == "frequency":
        unit, label = _frequency_axis(sweep.stop)
    else:
        unit, name = _size_axis(design, sweep.stop)
        label = f"length {'from tip to tip' if design.dipole else '$h$'} ({name})"
    _draw_admittance(axes, [float(point / unit) for point in sweep.points], values, label)
    axes.set(title=_TITLES[solver.method], xscale="log" if sweep.logarithmic else "linear")
    return _titled(figure, design, sweep.variable)


@styled()
def band_figure(design: Design, solver: Solver) -> Figure:
    """G and B around the antenna's own frequency."""
    figure = new_figure()
    _draw_band(figure, design, solver)
    return _titled(figure, design)


@styled()
def current_figure(design: Design) -> Figure:
    """The current that the antenna's own feed drives."""
    figure = new_figure()
    _draw_current(figure.subfigures(), design, _solution(design))
    return _titled(figure, design)


@styled()
def pattern_figure(design: Design) -> Figure:
    """The directivity in a plane through the axis, or the gain of a lossy antenna."""
    figure = new_figure(height=6 if design.dipole else 4.5)
    _draw_pattern(figure.subfigures(), _solution(design))
    return _titled(figure, design)


@styled()
def overview_figure(design: Design, solver: Solver) -> Figure:
    """G and B, the current and, for a finite antenna, the pattern."""
    figure, solution = new_figure(10, 7), _solution(design)
    upper, lower = figure.subfigures(2, squeeze=False)[:, 0]
    _draw_band(upper, design, solver)
    if design.length is None:
        _draw_current(lower, design, solution)
    else:
        left, right = lower.subfigures(1, 2)
        _draw_current(left, design, solution)
        _draw_pattern(right, solution)
    return _titled(figure, design)
