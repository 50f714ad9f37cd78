"""The far field of the finite monopole: its pattern, directivity and power."""

import math
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from reference.problem import FREE_SPACE_IMPEDANCE, Geometry, Number, wave_impedance
from reference.problem.arguments import polar_angle

from .accuracy import confirmed, tolerance_for
from .antenna import Feed, Solution
from .arrays import Array, Broadcast, grouped
from .pattern import aperture_pattern
from .power import conductance


def _fields(geometry: Geometry, angles: list[Fraction], E: float) -> Array:
    """The field at each angle, and then its root mean square over the half-space."""
    pattern = aperture_pattern(Solution(Feed(geometry), geometry.finite_length(), E))
    theta = np.radians([float(angle) for angle in angles])
    fields, off_axis = np.zeros(len(angles), complex), theta > 0
    if off_axis.any():
        x = np.minimum(2 * np.sin(theta[off_axis] / 2) ** 2, 1)
        fields[off_axis] = np.sin(theta[off_axis]) * pattern(x)
    return np.append(fields, math.sqrt(conductance(pattern, E) / math.tau))


def _radiate(call: Broadcast, what: str) -> tuple[Array, Array]:
    """The field and its root mean square, for each row of (radius, ratio, length, permittivity, end, angle)."""

    def check(*row: Any) -> tuple[Geometry, Fraction]:
        geometry = Geometry.of(*row[:5])
        geometry.finite_length()
        return geometry, polar_angle(row[5])

    rows = call.checked(check)
    fields, mean = np.empty(len(rows), complex), np.empty(len(rows))
    for group in grouped([geometry for geometry, _ in rows]):
        geometry = rows[group[0]][0]
        values, _ = confirmed(partial(_fields, geometry, [rows[i][1] for i in group]), tolerance_for(geometry), what)
        fields[group], mean[group] = values[:-1], values[-1].real
    return fields, mean


def far_field(
    radius: Number,
    ratio: Number,
    length: Number,
    angle: Number,
    *,
    permittivity: Number = 1,
    end: str = "tube",
) -> Any:
    """r E_theta exp(-ikr) / V, a pure number, at `angle` degrees from the axis."""
    call = Broadcast(radius=radius, ratio=ratio, length=length, permittivity=permittivity, end=end, angle=angle)
    return call.pack(_radiate(call, "far_field")[0])


def directivity(
    radius: Number,
    ratio: Number,
    length: Number,
    angle: Number,
    *,
    permittivity: Number = 1,
    end: str = "tube",
) -> Any:
    """The directivity, as a ratio and not in dB, at `angle` degrees from the axis.

    >>> round(directivity(1e-6, 2, 1e-3, 90), 4)
    3.0
    """
    call = Broadcast(radius=radius, ratio=ratio, length=length, permittivity=permittivity, end=end, angle=angle)
    fields, mean = _radiate(call, "directivity")
    return call.pack(2 * np.abs(fields / mean) ** 2, float)


def radiated_power(
    radius: Number,
    ratio: Number,
    length: Number,
    *,
    permittivity: Number = 1,
    end: str = "tube",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
) -> Any:
    """The power in the far field, in watts, for a peak of one volt across the gap. It equals G/2."""
    zeta = float(wave_impedance(free_space_impedance))
    call = Broadcast(radius=radius, ratio=ratio, length=length, permittivity=permittivity, end=end, angle=0)
    return call.pack(math.pi / zeta * _radiate(call, "radiated_power")[1] ** 2, float)
