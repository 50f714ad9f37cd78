"""The horizontal axis of the page's plots: the one thing that varies from row to row, or else the rows' names.

`charts` asks `axis_of` for an `Axis` that suits any rows, and `mesh_charts` asks `swept_axis` for that of one sweep.
The module also makes users' names safe to draw, and errors safe for a logarithmic axis.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from fastpath.numerics.arrays import Array
from reference.problem import Coax, Gap
from reference.problem.sweeps import Variable

from ...plots import charts
from ...runtime.terminal import visible
from ..comparisons import Case
from ..outcome import Outcome
from ..sweeps import distance_of, size_of, surroundings_kind, sweeps_among
from .phrases import clipped

#: The most names that fit along an axis.
_MOST_NAMES = 36
#: The most characters that are drawn of a name.
_LONGEST_NAME = 26
#: So many characters fit along an axis; more are set upright.
_ACROSS = 45


class Axis(NamedTuple):
    """Where each row stands along a plot."""

    label: str
    #: The place of each row, in the unit that `label` names.
    x: Array
    #: Whether `x` is a quantity, so that a curve through the rows means something.
    smooth: bool = True
    #: What the rows sweep, if they are one sweep.
    variable: Variable | None = None
    #: What stands at each `x` in place of a number, if anything does.
    names: Sequence[str] = ()

    @property
    def logarithmic(self) -> bool:
        """Whether the rows span decades, and crowd towards the low end."""
        return bool(self.smooth and 0 < 100 * self.x.min() < self.x.max() and np.median(self.x) < self.x.max() / 5)

    def mark(self, axes: Axes, *, labelled: bool = True) -> None:
        """Make this the horizontal axis of `axes`. It need not be `labelled` above another plot that has it."""
        if self.logarithmic:
            axes.set_xscale("log")
        if not self.smooth:
            axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
            axes.set_xlim(self.x.min() - 0.7, self.x.max() + 0.7)
        if self.names:
            upright = len(self.names) * max(map(len, self.names)) > _ACROSS
            axes.set_xticks(self.x, self.names, rotation=90 if upright else 0, fontsize="x-small")
        if labelled:
            axes.set_xlabel(self.label)
        else:
            axes.tick_params(labelbottom=False)


def drawable(name: str) -> str:
    """A user's name as a plot can show it letter for letter; nothing if the font lacks one of its letters."""
    name = clipped(visible(name), _LONGEST_NAME)
    font = font_manager.get_font(font_manager.findfont("DejaVu Sans"))
    if not all(font.get_char_index(ord(letter)) for letter in name):
        return ""
    return name.replace("$", r"\$")  # Matplotlib takes what stands between dollars for a formula.


def shared_pieces(cases: Sequence[Case]) -> list[str]:
    """The pieces, between commas, that all these rows have in their names, such as a benchmark's name or a mesh."""
    names = [case.sample.name.split(", ") for case in cases]
    return [piece for piece in names[0] if all(piece in name for name in names)]


def own_names(cases: Sequence[Case]) -> list[str]:
    """The part of each row's name that tells it from the others, ready to draw.

    The list is empty unless each row has such a part, and all will fit along an axis.
    """
    if len(cases) > _MOST_NAMES:
        return []
    shared = shared_pieces(cases) if len(cases) > 1 else []
    names = []
    for case in cases:
        names.append(drawable(", ".join(piece for piece in case.sample.name.split(", ") if piece not in shared)))
    return names if all(names) and len(set(names)) == len(names) else []


def swept_axis(cases: Sequence[Case], highest: Case) -> Axis:
    """The axis for the rows of one sweep: their frequency if it is known and varies, or else a size in wavelengths.

    `highest` is the row with the highest frequency, which sets the unit.
    """
    if highest.sample.hertz and len({case.sample.hertz for case in cases}) > 1 and all(c.sample.hertz for c in cases):
        unit, name = charts.frequency_scale(highest.sample.hertz)
        return Axis(f"frequency ({name})", np.array([c.sample.hertz for c in cases], float) / float(unit))
    label = "length / wavelength" if highest.sample.model.arm else "radius / wavelength"
    return Axis(label, np.array([size_of(case.sample.model) for case in cases]))


def axis_of(report: Outcome, cases: Sequence[Case]) -> Axis:
    """The axis for some rows of an assessment, each of which must have an antenna.

    It is the first of these that applies: the variable of their sweep; the one property in which they differ; their
    names; their numbers in the page's table of cases.
    """
    antennas = [case.sample.model for case in cases]
    for variable, rows in sweeps_among(antennas, [None] * len(cases), 2):
        if len(rows) == len(cases):
            return swept_axis(cases, cases[rows[-1]])._replace(variable=variable)
    feeds = [antenna.feed for antenna in antennas]
    variables: dict[str, list[object]] = {
        "radius / wavelength": [antenna.radius for antenna in antennas],
        "b / a": [None if isinstance(feed, Gap) else feed.ratio for feed in feeds],
        "permittivity": [feed.permittivity if isinstance(feed, Coax) else None for feed in feeds],
        "gap / wavelength": [feed.width if isinstance(feed, Gap) else None for feed in feeds],
        "gap position / wavelength": [(feed.position or 0) if isinstance(feed, Gap) else None for feed in feeds],
        "height or spacing / wavelength": [distance_of(antenna) or None for antenna in antennas],
        # Whatever else may vary. It has no label, since it cannot be an axis.
        "": [(x.grounded, x.length, x.end, x.loads, x.wire_impedance, surroundings_kind(x)) for x in antennas],
    }
    varied = [label for label, values in variables.items() if len(set(values)) > 1]
    if len(varied) == 1 and varied[0] and None not in variables[varied[0]]:
        return Axis(varied[0], np.array(variables[varied[0]], dtype=float))
    names = own_names(cases)
    if names:
        return Axis("", np.arange(len(cases)), smooth=False, names=names)
    numbers = {id(case): number for number, case in enumerate(report.cases, 1)}
    return Axis("case", np.array([numbers[id(case)] for case in cases]), smooth=False)


def error_heights(errors: Sequence[float] | Array) -> Array:
    """Errors clipped to a range that a logarithmic axis can hold, so that 0 and infinity can be drawn."""
    return np.clip(errors, 1e-70, 1e30)
