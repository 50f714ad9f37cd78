"""A user's own antenna: G and B, the current and the pattern. Signs are for exp(+j w t)."""

import math
from fractions import Fraction
from typing import Any

import numpy as np
from matplotlib.figure import Figure

import fastpath
from reference.problem import Geometry, InputError, Method
from reference.problem.antennas import coax_fed
from reference.problem.loads import SPEED_OF_LIGHT

from ..engineering.design import Antenna
from ..engineering.sweep import Sweep
from ..engineering.units import HERTZ, METRES, frequency_text, unit_for
from .style import BLUE, GREY, RED, new_figure, styled

#: The wavelengths of current that one panel shows. A monopole over twice as long has a panel for each end.
_STRETCH = 4
#: The span of the pattern, in decibels.
_DEPTH = 30
_METHODS = {"exact": "exact admittance", "report": "admittance by the report's approximation [35]"}
_METRIC = {unit: METRES[unit] for unit in ("mm", "m")}


def _size_axis(antenna: Antenna, largest: Fraction) -> tuple[Fraction, str]:
    """The unit in which to show sizes of the antenna up to `largest`, and its name."""
    unit = unit_for(largest, _METRIC)
    return (_METRIC[unit], unit) if antenna.physical else (Fraction(1), "wavelengths")


def _frequency_axis(highest: Fraction) -> tuple[Fraction, str]:
    unit = unit_for(highest, HERTZ)
    return HERTZ[unit], f"frequency ({unit})"


def _legend_on_top(axes: Any) -> None:
    """A legend in one row, in room made for it above the curves."""
    low, high = axes.get_ylim()
    axes.set_ylim(low, high + 0.15 * (high - low))
    axes.legend(loc="upper right", ncols=3, columnspacing=1, handlelength=1.4).set_in_layout(False)


def _draw_admittance(axes: Any, x: Any, conductance: Any, susceptance: Any, label: str) -> None:
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.plot(x, 1e3 * np.array(conductance), color=BLUE, label="$G$")
    axes.plot(x, 1e3 * np.array(susceptance), color=RED, label="$B$, capacitive above 0")
    axes.set(xlabel=label, ylabel="admittance (mS)")
    axes.margins(x=0)
    _legend_on_top(axes)


def _band(geometry: Geometry) -> list[float]:
    """Multiples of the frequency: half of it to each side, or four resonances, as far as they are supported."""

    def supported(factor: float) -> bool:
        try:
            coax_fed(
                geometry.radius, geometry.ratio, geometry.length or "inf", geometry.permittivity, geometry.end
            ).scaled(factor)
        except InputError:
            return False
        return True

    width = min(0.5, 2 / float(geometry.length or 1))
    return list(filter(supported, (1 + width * np.arange(-200, 201) / 200).tolist()))


def _draw_band(panel: Any, antenna: Antenna, method: Method) -> None:
    geometry, axes = antenna.geometry(), panel.subplots()
    factors = _band(geometry)
    y = fastpath.frequency_sweep(**antenna.arguments(geometry), factors=factors, method=method)
    own, label = 1.0, "frequency, relative to the antenna's own"
    if antenna.frequency is not None:
        unit, label = _frequency_axis(antenna.frequency)
        own = float(antenna.frequency / unit)
    axes.axvline(own, color=GREY, linestyle=":", linewidth=1)
    _draw_admittance(axes, own * np.array(factors), y.conductance, y.susceptance, label)
    middle = factors.index(1)
    axes.scatter([own, own], [1e3 * y.conductance[middle], 1e3 * y.susceptance[middle]], 18, [BLUE, RED], zorder=3)
    axes.set_title(_METHODS[method])


def _draw_current(panel: Any, antenna: Antenna) -> None:
    geometry = antenna.geometry()
    h = geometry.length or Fraction(_STRETCH)
    spans = [(Fraction(0), h)] if h <= 2 * _STRETCH else [(Fraction(0), Fraction(_STRETCH)), (h - _STRETCH, h)]
    wavelength = Fraction(1) if antenna.frequency is None else SPEED_OF_LIGHT / antenna.frequency
    unit, name = _size_axis(antenna, h * wavelength)
    arguments = antenna.arguments(geometry)
    del arguments["permittivity"]
    row = panel.subplots(1, len(spans), sharey=True, squeeze=False)[0]
    for axes, (low, high) in zip(row, spans, strict=True):
        # The points crowd at the ends, where the current is not smooth.
        shares = (1 - np.cos(np.linspace(0, np.pi, 120 + 40 * math.ceil(high - low)))) / 2
        heights = [low + (high - low) * Fraction(share) for share in shares]
        current = 1e3 * fastpath.current(**arguments, height=heights).conj()
        z = [float(height * wavelength / unit) for height in heights]
        axes.axhline(0, color=GREY, linewidth=0.6)
        axes.plot(z, np.abs(current), color="black", label="magnitude")
        axes.plot(z, current.real, color=BLUE, linewidth=1.1, label="in phase")
        axes.plot(z, current.imag, color=RED, linewidth=1.1, label="leading by 90\N{DEGREE SIGN}")
        axes.set(xlabel=f"height $z$ ({name})", xlim=(z[0], z[-1]))
        axes.ticklabel_format(axis="x", useOffset=False)
        axes.locator_params(axis="x", nbins=2 if spans[1:] else 5)
    row[0].set_ylabel("current (mA per volt)")
    _legend_on_top(row[-1])
    title = "current for TEM excitation, eq. [32]" + (", both faces" if geometry.end == "tube" else "")
    panel.suptitle(title + (": base and tip" if spans[1:] else ""), fontsize="medium")


def _draw_pattern(panel: Any, antenna: Antenna) -> None:
    geometry = antenna.geometry()
    arguments = antenna.arguments(geometry)
    del arguments["free_space_impedance"]
    # There are 2h lobes. Beyond some hundreds they merge on the page, and only their envelope shows.
    angles = np.linspace(0, 90, min(901 + 60 * math.ceil(geometry.finite_length()), 9001))
    directivity = fastpath.directivity(**arguments, angle=angles)
    peak = int(directivity.argmax())
    highest = 10 * math.log10(directivity[peak])
    top = 5 * math.ceil(highest / 5 + 0.1)
    level = 10 * np.log10(np.maximum(directivity, 10 ** ((top - _DEPTH) / 10)))
    # Polar axes keep the square of a whole circle: the empty quarters above and below go outside the panel.
    axes = panel.add_axes((0.09, -0.3, 0.82, 1.5), projection="polar", theta_offset=np.pi / 2, theta_direction=-1)
    theta, level = np.radians(np.r_[-angles[::-1], angles]), np.r_[level[::-1], level]
    axes.plot(theta, level, color=BLUE, linewidth=1.6 if geometry.finite_length() < 10 else 0.6)
    axes.fill_between(theta, top - _DEPTH, level, color=BLUE, alpha=0.12, linewidth=0)
    axes.set(thetamin=-90, thetamax=90, rlim=(top - _DEPTH, top), rticks=range(top - _DEPTH + 10, top + 1, 10))
    axes.set_thetagrids(ticks := range(-90, 91, 30), [f"{abs(angle)}\N{DEGREE SIGN}" for angle in ticks])
    where = f"{angles[peak]:.{0 if angles[peak] > 10 else 1}f}\N{DEGREE SIGN} from the axis"
    panel.suptitle(f"directivity in dBi: the peak is {highest:.1f}, at {where}", fontsize="medium")


def _titled(figure: Figure, antenna: Antenna, swept: str | None = None) -> Figure:
    """The figure under the antenna's description, less the variable that is `swept`."""
    words = [antenna.kind]
    for symbol, size in (("a", antenna.radius), ("h", None if swept == "length" else antenna.length)):
        if size is not None:
            unit, name = _size_axis(antenna, size)
            words.append(f"{symbol} = {float(size / unit):.6g} {name if antenna.physical else 'λ'}")
    if antenna.frequency is not None and swept != "frequency":
        words.append(f"at {frequency_text(antenna.frequency)}")
    figure.suptitle(f"{', '.join(words)}; {antenna.feed}", fontsize="medium", fontweight="bold", wrap=True)
    return figure


@styled()
def sweep_figure(sweep: Sweep, method: Method) -> Figure:
    """G and B over a range of frequency or length."""
    antenna, values = sweep.antenna, sweep.solve(method)
    figure = new_figure()
    axes = figure.subplots()
    if sweep.variable == "frequency":
        unit, label = _frequency_axis(sweep.stop)
    else:
        unit, name = _size_axis(antenna, sweep.stop)
        label = f"length $h$ ({name})"
    x = [float(point / unit) for point in sweep.points]
    _draw_admittance(axes, x, [y.conductance for y in values], [y.susceptance for y in values], label)
    axes.set(title=_METHODS[method], xscale="log" if sweep.logarithmic else "linear")
    return _titled(figure, antenna, sweep.variable)


@styled()
def band_figure(antenna: Antenna, method: Method) -> Figure:
    """G and B around the antenna's own frequency."""
    figure = new_figure()
    _draw_band(figure, antenna, method)
    return _titled(figure, antenna)


@styled()
def current_figure(antenna: Antenna) -> Figure:
    """I_t(z) of eq. [32], which takes the field in the gap to be the cable's TEM mode alone."""
    figure = new_figure()
    _draw_current(figure.subfigures(), antenna)
    return _titled(figure, antenna)


@styled()
def pattern_figure(antenna: Antenna) -> Figure:
    """The directivity in a plane through the axis."""
    figure = new_figure()
    _draw_pattern(figure.subfigures(), antenna)
    return _titled(figure, antenna)


@styled()
def overview_figure(antenna: Antenna, method: Method) -> Figure:
    """G and B, the current and, for a finite monopole, the pattern."""
    figure = new_figure(10, 7)
    upper, lower = figure.subfigures(2, squeeze=False)[:, 0]
    _draw_band(upper, antenna, method)
    if antenna.length is None:
        _draw_current(lower, antenna)
    else:
        left, right = lower.subfigures(1, 2)
        _draw_current(left, antenna)
        _draw_pattern(right, antenna)
    return _titled(figure, antenna)
