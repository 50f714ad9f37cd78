"""`crosscheck.plot`: a picture of an antenna, on the caller's own matplotlib axes and in the caller's own style.

It draws with the same functions as `monopole plot` does. matplotlib is loaded only once the antenna and the ranges
have been checked.
"""

from typing import TYPE_CHECKING, Literal

from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, InputError, Method, Number, choice, shown, wave_impedance
from reference.problem.antennas import antenna_argument
from reference.problem.geometry import METHODS

from ..analysis.values import Solver
from ..description.ranges import RangeArgument
from .subject import FIELD_PICTURES, PORT_PICTURES, subject_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _axes_for(picture: str, ax: "Axes | None") -> "Axes":
    """The caller's axes if they suit the picture, or for None those of a fresh pyplot figure."""
    from matplotlib.axes import Axes

    projection = "polar" if picture == "pattern" else "rectilinear"
    if ax is None:
        from matplotlib import pyplot  # A figure of pyplot's shows itself in a notebook, and with pyplot.show().

        return pyplot.figure(layout="constrained").add_subplot(projection=projection)
    if not isinstance(ax, Axes):
        raise InputError(f"ax = {shown(ax)} is not a matplotlib Axes")
    if ax.name != projection:
        raise InputError(f'the picture {picture} needs other axes: make ax with projection="{projection}"')
    return ax


def plot(
    antenna: Antenna,
    picture: Literal["impedance", "admittance", "s11", "vswr", "smith", "current", "pattern", "field"] = "impedance",
    *,
    frequency: RangeArgument | Number | None = None,
    length: RangeArgument | None = None,
    reference_impedance: Number | None = None,
    method: Method = "exact",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    ax: "Axes | None" = None,
) -> "Axes":
    """Draw one of the pictures of `monopole plot` on matplotlib axes, in the engineering convention `exp(+j w t)`.

    Args:
        antenna: A `Monopole` or a `Dipole`.
        picture: What to draw. `"impedance"`, `"admittance"`, `"s11"`, `"vswr"` and `"smith"` are drawn over a range, or
            else around the one frequency. `"current"`, `"pattern"` and `"field"`, a map of the near field, are drawn at
            one frequency. On a wire over 8 wavelengths long, the current and the map are of the part near the feed.
        frequency: For an antenna in metres: one frequency, in hertz or with a unit, or a range such as
            `("100MHz", "200MHz")` or `"100:200MHz:401"`.
        length: A range of lengths, in the antenna's own unit: `(0.2, 0.3)` in wavelengths, or `"0.9:1.1m"`.
        reference_impedance: What S11 and the VSWR refer to, in ohms; by default the cable's impedance, or 50 if there
            is no cable.
        method: `"exact"`, or `"report"` for the 1968 report's approximation, eq. [35], which needs a cable. That has no
            current and no field.
        free_space_impedance: In ohms, or the string `"120pi"`.
        ax: The axes to draw on, which must be polar for a pattern. By default they are those of a new pyplot figure.

    Returns:
        The axes that were drawn on.

    Raises:
        InputError: An argument is unusable, or the antenna leaves the supported range.
        AccuracyError: A value could not be confirmed.
    """
    name = choice("picture", picture, (*PORT_PICTURES, *FIELD_PICTURES))
    solver = Solver(wave_impedance(free_space_impedance), choice("method", method, METHODS))
    subject = subject_of(name, antenna_argument(antenna), frequency, length, reference_impedance, solver)
    axes = _axes_for(name, ax)
    from .charts import legend_on_top
    from .fields import around_the_feed, current_title, draw_current, solution_of
    from .near_field import draw_field
    from .pattern import draw_pattern
    from .port import draw_port

    if name == "pattern":
        axes.set_title(draw_pattern(axes, solution_of(subject)))
    elif name == "field":
        draw_field(axes, subject, solution_of(subject))
    elif name == "current":
        solution = solution_of(subject)
        draw_current(axes, subject, solution, around_the_feed(solution.antenna))
        axes.set_title(current_title(solution.antenna))
        legend_on_top(axes)
    else:
        draw_port(axes, name, subject)
    return axes
