"""The pieces that every chart of a port is made of: units of axes, quantities, the Smith grid and the legend.

`port` uses them, and so do the pictures of the validation's page. Admittances are arrays of G + jB in siemens, so signs
are for exp(+j w t).
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from reference.problem import Admittance
from reference.problem.units import SHOWN_HERTZ, SHOWN_METRES, unit_for

from .style import GREY

#: Ohms that are this many times the smallest abs(Z) of a sweep would flatten its curve there.
_WIDEST_LINEAR_RANGE = 40


class Scale(NamedTuple):
    """The unit of an axis, in hertz, metres or wavelengths, and its name."""

    unit: Fraction
    name: str


def frequency_scale(highest: Fraction) -> Scale:
    """The unit in which to show frequencies up to `highest` hertz."""
    unit = unit_for(highest, SHOWN_HERTZ)
    return Scale(SHOWN_HERTZ[unit], unit)


def size_scale(largest: Fraction, in_metres: bool) -> Scale:
    """The unit in which to show sizes up to `largest`, which counts metres if `in_metres`, or else wavelengths."""
    unit = unit_for(largest, SHOWN_METRES)
    return Scale(SHOWN_METRES[unit], unit) if in_metres else Scale(Fraction(1), "wavelengths")


def as_complex(admittances: Sequence[Admittance]) -> Any:
    """G + jB in siemens, as an array."""
    return np.array([complex(y.conductance, y.susceptance) for y in admittances])


def reflection(y: Any, ohms: Any) -> Any:
    """S11 of the admittances `y` on lines of `ohms`."""
    return (1 - ohms * y) / (1 + ohms * y)


def _vswr(y: Any, ohms: Any) -> Any:
    """The VSWR; NaN where G is not positive. This form loses no digits when nearly all is reflected."""
    return (abs(1 + ohms * y) + abs(1 - ohms * y)) ** 2 / (4 * ohms * np.where(y.real > 0, y.real, np.nan))


class PortFigure(NamedTuple):
    """One real quantity of a port: the label of its axis, and its values from arrays of G + jB and of a line's ohms."""

    label: str
    of: Callable[[Any, Any], Any]


CONDUCTANCE = PortFigure("G (mS)", lambda y, ohms: 1e3 * y.real)
SUSCEPTANCE = PortFigure("B (mS)", lambda y, ohms: 1e3 * y.imag)
RESISTANCE = PortFigure("R (ohm)", lambda y, ohms: (1 / y).real)
REACTANCE = PortFigure("X (ohm)", lambda y, ohms: (1 / y).imag)
S11_DECIBELS = PortFigure("|S11| (dB)", lambda y, ohms: 20 * np.log10(abs(reflection(y, ohms))))
S11_PHASE = PortFigure("phase of S11 (degrees)", lambda y, ohms: np.angle(reflection(y, ohms), deg=True))
VSWR = PortFigure("VSWR", _vswr)


def fit_ohms(axes: Axes, shown: Any, y: Any) -> None:
    """Make an axis of ohms logarithmic far from zero, if those `shown` would flatten the resonance of the sweep `y`.

    It stays linear up to the decade above the smallest abs(Z), which is about R where X passes through zero.
    """
    smallest = 1 / abs(y).max()
    if (np.isfinite(shown) & (abs(shown) > _WIDEST_LINEAR_RANGE * smallest)).any():
        axes.set_yscale("symlog", linthresh=10 ** np.ceil(np.log10(smallest)), linscale=1.5)


def smith_grid(axes: Axes) -> None:
    """Draw the grid of a Smith chart, with scikit-rf. Then plot the real and imaginary parts of S11 on the axes."""
    from skrf.plotting import smith

    smith(ax=axes, draw_labels=True)
    for circle in axes.patches:
        circle.set(edgecolor="#c4c4c4", linewidth=0.8)
    for label in axes.texts:
        label.set(color=GREY, fontsize="small")
    axes.set_aspect("equal")
    axes.set_axis_off()


def legend_on_top(axes: Axes) -> None:
    """A legend in one row, in room made for it above the curves."""
    scale = axes.yaxis.get_transform()
    low, high = scale.transform(np.array(axes.get_ylim()))
    axes.set_ylim(*scale.inverted().transform(np.array([low, high + 0.15 * (high - low)])))
    axes.legend(loc="upper right", ncols=3, columnspacing=1, handlelength=1.4).set_in_layout(False)
