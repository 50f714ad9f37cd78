"""The public functions for the far field of the 1968 report's monopole, given by arrays of its sizes.

Each builds the antennas, and asks their `Solution`, which has the same quantities for an antenna of any kind.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from reference.problem import FREE_SPACE_IMPEDANCE, End, Monopole, Number
from reference.problem.antennas import coax_fed
from reference.problem.arguments import for_antenna_call, polar_angle

from .numerics.arrays import Broadcast, Ends, Numbers, grouped
from .solution import Solution, solve


def _antenna_and_angle(
    radius: Number, ratio: Number, length: Number, eps: Number, end: End, angle: Number
) -> tuple[Monopole, Fraction]:
    """One row of arguments, checked: a finite monopole on a cable, and an angle in degrees."""
    antenna = coax_fed(radius, ratio, length, eps, end)
    antenna.finite_arm()
    return antenna, polar_angle(antenna, angle)


def _measure_rows(
    call: Broadcast, measure: Callable[[Solution, list[Fraction]], Any], dtype: type, zeta: Number
) -> Any:
    """`measure(solution, angles)` for every row of `call`. The rows of one antenna share its solution."""
    rows = call.checked(_antenna_and_angle)
    values: Any = np.empty(len(rows), dtype)
    for group in grouped([antenna for antenna, _ in rows]):
        antenna = rows[group[0]][0]
        angles = [rows[i][1] for i in group]
        values[group] = measure(solve(antenna, free_space_impedance=zeta), angles)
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
    """The far field of a `Monopole` on a `Coax`, per volt: `r E_theta exp(-ikr) / V`.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        length: The monopole's height h, in wavelengths. It must be finite.
        angle: The angle theta from the axis, in degrees, from 0 to 90.
        permittivity: The relative permittivity of the cable's filling.
        end: "tube" for an open tube, or "rod" for a solid rod with a flat end.

    Returns:
        A complex number without a unit, in the convention exp(-i w t), or an array of them.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    call = Broadcast(radius=radius, ratio=ratio, length=length, permittivity=permittivity, end=end, angle=angle)
    return _measure_rows(call, Solution.far_field, complex, FREE_SPACE_IMPEDANCE)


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
    """The directivity of a `Monopole` on a `Coax`.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        length: The monopole's height h, in wavelengths. It must be finite.
        angle: The angle theta from the axis, in degrees, from 0 to 90.
        permittivity: The relative permittivity of the cable's filling.
        end: "tube" for an open tube, or "rod" for a solid rod with a flat end.

    Returns:
        A ratio of powers, not in dB, or an array of them.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> round(directivity(1e-6, 2, 1e-3, 90), 4)
        3.0
    """
    call = Broadcast(radius=radius, ratio=ratio, length=length, permittivity=permittivity, end=end, angle=angle)
    return _measure_rows(call, Solution.directivity, float, FREE_SPACE_IMPEDANCE)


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
    """The power in the far field of a `Monopole` on a `Coax`, for a peak of one volt across the aperture.

    Nothing is lost, so it equals G/2.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        length: The monopole's height h, in wavelengths. It must be finite.
        permittivity: The relative permittivity of the cable's filling.
        end: "tube" for an open tube, or "rod" for a solid rod with a flat end.
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".

    Returns:
        The power in watts, or an array of powers.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    call = Broadcast(radius=radius, ratio=ratio, length=length, permittivity=permittivity, end=end, angle=0)
    return _measure_rows(call, lambda solution, _: solution.radiated_power, float, free_space_impedance)
