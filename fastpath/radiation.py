"""The far field of the report's monopole, from its sizes. `Solution` has the same for any antenna."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from reference.problem import FREE_SPACE_IMPEDANCE, End, Monopole, Number
from reference.problem.antennas import coax_fed
from reference.problem.arguments import for_antenna_call, polar_angle

from .numerics.arrays import Broadcast, Ends, Numbers, grouped
from .solution import Solution, solve


def _row(
    radius: Number, ratio: Number, length: Number, eps: Number, end: End, angle: Number
) -> tuple[Monopole, Fraction]:
    antenna = coax_fed(radius, ratio, length, eps, end)
    antenna.finite_arm()
    return antenna, polar_angle(antenna, angle)


def _each(call: Broadcast, measure: Callable[[Solution, list[Fraction]], Any], dtype: type, zeta: Number) -> Any:
    """`measure` for each row. The rows of one antenna share its solution."""
    rows = call.checked(_row)
    values: Any = np.empty(len(rows), dtype)
    for group in grouped([antenna for antenna, _ in rows]):
        values[group] = measure(solve(rows[group[0]][0], free_space_impedance=zeta), [rows[i][1] for i in group])
    return call.pack(values, dtype)


@for_antenna_call("solve(antenna{at}).far_field(angle)")
def far_field(
    radius: Numbers,
    ratio: Numbers,
    length: Numbers,
    angle: Numbers,
    *,
    permittivity: Numbers = 1,
    end: Ends = "tube",
) -> Any:
    """r E_theta exp(-ikr) / V, a pure number in the convention exp(-i w t), at `angle` degrees from the axis.

    The other arguments and the exceptions are those of `admittance`, with a finite `length`.
    """
    call = Broadcast(radius=radius, ratio=ratio, length=length, permittivity=permittivity, end=end, angle=angle)
    return _each(call, Solution.far_field, complex, FREE_SPACE_IMPEDANCE)


@for_antenna_call("solve(antenna{at}).directivity(angle)")
def directivity(
    radius: Numbers,
    ratio: Numbers,
    length: Numbers,
    angle: Numbers,
    *,
    permittivity: Numbers = 1,
    end: Ends = "tube",
) -> Any:
    """The directivity, as a ratio and not in dB, at `angle` degrees from the axis.

    The other arguments and the exceptions are those of `admittance`, with a finite `length`.

    >>> round(directivity(1e-6, 2, 1e-3, 90), 4)
    3.0
    """
    call = Broadcast(radius=radius, ratio=ratio, length=length, permittivity=permittivity, end=end, angle=angle)
    return _each(call, Solution.directivity, float, FREE_SPACE_IMPEDANCE)


@for_antenna_call("solve(antenna{at}).radiated_power")
def radiated_power(
    radius: Numbers,
    ratio: Numbers,
    length: Numbers,
    *,
    permittivity: Numbers = 1,
    end: Ends = "tube",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
) -> Any:
    """The power in the far field, in watts, for a peak of one volt across the aperture. It equals G/2.

    The arguments and the exceptions are those of `admittance`, with a finite `length`.
    """
    call = Broadcast(radius=radius, ratio=ratio, length=length, permittivity=permittivity, end=end, angle=0)
    return _each(call, lambda solution, _: solution.radiated_power, float, free_space_impedance)
