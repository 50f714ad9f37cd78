"""The public functions for the currents along the 1968 report's monopole.

`current` is the current of eq. [32], which the aperture's TEM field drives; it is a thin layer over `solve`.
`modal_current` is that of eq. [A-7], which one higher mode of the cable drives on an infinite tube. It is integrated
here.
"""

import math
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from reference.problem import FREE_SPACE_IMPEDANCE, End, Monopole, Number, wave_impedance
from reference.problem.antennas import frill_fed
from reference.problem.arguments import for_antenna_call, height_on, mode_number

from .numerics.accuracy import confirmed, tolerance_for
from .numerics.arrays import Broadcast, Ends, Numbers, grouped
from .numerics.contour import even_path, vee
from .numerics.settings import own_settings
from .solution import solve
from .solver.annulus import Annulus, Waves
from .solver.modes import inverse_theta, roots
from .solver.wire import wave

#: Within this fraction of the aperture's width from the ground, a current equals its value there to rounding.
_AT_BASE = 1e-18
#: From this gamma_n on, the pole at i gamma_n is clear of the strip around V.
_CLEAR_POLE = 10.0


@for_antenna_call("solve(antenna{at}).current(z)")
def current(
    radius: Numbers,
    ratio: Numbers,
    length: Numbers,
    height: Numbers,
    *,
    end: Ends = "tube",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
) -> Any:
    """The current along a `Monopole` on a `Frill`, per volt: `I_t(z)/V` of the 1968 report's eq. [32].

    On a tube it counts both faces of the wall. For the true current on a cable, use `solve(antenna).current(z)`.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the frill's outer radius.
        length: The monopole's height h, in wavelengths, or `math.inf`.
        height: The height z above the ground plane, in wavelengths, from 0 to h.
        end: "tube" for an open tube, or "rod" for a solid rod with a flat end.
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".

    Returns:
        A complex current per volt, in siemens and in the convention exp(-i w t), or an array of them.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> round(1e3 * current(0.0159, 2, 0.25, 0).real, 9)
        16.861103158
    """
    zeta = wave_impedance(free_space_impedance)

    def check(radius: Number, ratio: Number, length: Number, height: Number, end: End) -> tuple[Monopole, Fraction]:
        antenna = frill_fed(radius, ratio, length, end)
        return antenna, height_on(antenna, height)

    call = Broadcast(radius=radius, ratio=ratio, length=length, height=height, end=end)
    rows = call.checked(check)
    values = np.zeros(len(rows), complex)
    for group in grouped([antenna for antenna, _ in rows]):
        antenna = rows[group[0]][0]
        heights = [rows[i][1] for i in group]
        values[group] = solve(antenna, free_space_impedance=zeta).current(heights)
    return call.pack(values)


def _modal_current(gap: Annulus, mode: int, height: Fraction, E: float) -> complex:
    """Eq. [A-7] under one rule, at a `height` in wavelengths.

    It is -(i/2) times the integral of (1/theta - tau) exp(i lam z) / (gamma^2 + lam^2) on the report's contour C. At
    the base the integrand is even, and the contour G serves. Above the base, C is folded up into the contour V.
    """
    n = np.array([float(mode)])
    xi, at_a, at_b = roots(gap, n)
    constant = inverse_theta(gap, n, at_a, at_b)[0]
    gamma2 = (xi[0] - 1) * (xi[0] + 1)
    gamma = math.sqrt(gamma2)
    z = math.tau * float(height)
    if z * gamma < _AT_BASE:
        half = even_path(E, 10 / gap.w, 2.0)
        integral = half.weight @ (Waves(gap, half.kappa).tau / (gamma2 + half.lam**2))
        return complex(-1j * (constant * math.pi / (2 * gamma) - integral))
    path = vee(E, z, z)
    spectrum = Waves(gap, path.kappa).drop
    pole = 0.0
    if gamma > _CLEAR_POLE or gamma * z > E:  # The constant is integrated exactly, so that it cannot cancel.
        pole = (constant - 1) * math.pi * math.exp(-gamma * z) / gamma
    else:
        spectrum = spectrum + (constant - 1)
    return complex(-0.5j * (pole + path.weight * wave(path.offset, height) @ (spectrum / (gamma2 + path.lam**2))))


@own_settings
def modal_current(radius: Numbers, ratio: Numbers, mode: Numbers, height: Numbers) -> Any:
    """The current that one TM0n mode of the cable drives on an infinite tube.

    This is `k I_tn(z)/I_on` of the 1968 report's eq. [A-7]. The printed equation has the wrong sign before its second
    integral; see docs/reference/report.md.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        mode: The mode's number n, from 1 to 100,000.
        height: The height z above the ground plane, in wavelengths.

    Returns:
        A complex number without a unit, in the convention exp(-i w t), or an array of them.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> round(1e4 * modal_current(0.0159, 2, 1, 0.5 / math.tau).imag, 8)
        4.39482184
    """

    def check(radius: Number, ratio: Number, mode: Number, height: Number) -> Any:
        antenna = frill_fed(radius, ratio, math.inf, "tube")
        return antenna.geometry, mode_number("mode", mode), height_on(antenna, height)

    call = Broadcast(radius=radius, ratio=ratio, mode=mode, height=height)
    values = []
    for geometry, n, z in call.checked(check):
        compute = partial(_modal_current, Annulus.of(geometry.radius, geometry.ratio), n, z)
        values.append(confirmed(compute, tolerance_for(geometry), "modal_current")[0])
    return call.pack(values)
