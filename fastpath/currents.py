"""Currents along the antenna: that of eq. [32], and the modal currents of eq. [A-7]."""

import math
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from reference.problem import FREE_SPACE_IMPEDANCE, Geometry, Number, wave_impedance
from reference.problem.arguments import height_on, mode_number

from .accuracy import confirmed, tolerance_for
from .antenna import Feed
from .aperture import infinite_tem
from .arrays import Array, Broadcast, grouped
from .contour import Vee, even_path
from .gap import Gap, Waves
from .modes import inverse_theta, roots
from .tip import Wall, wave

#: Within this fraction of the gap's width from the ground, a current equals its value there to rounding.
_AT_BASE = 1e-18
#: The same for the tip, in radii: the current varies as the square root of the distance, or more slowly.
_AT_TIP = 1e-32
#: From this gamma_n on, the pole at i gamma_n is clear of the strip around V.
_CLEAR_POLE = 10.0


def _incident(feed: Feed, heights: list[Fraction], E: float) -> Array:
    """I_inf(z), the current on the infinite monopole."""
    values = np.full(len(heights), infinite_tem(feed.gap, E))
    if above := [i for i, z in enumerate(heights) if z > _AT_BASE * feed.gap.w]:
        span = [math.tau * float(heights[i]) for i in above]
        path = Vee(E, min(span), max(span))
        density = path.weight * feed.tem_spectrum(Waves(feed.gap, path.kappa)) / math.tau
        values[above] = [density @ wave(path.offset, heights[i]) for i in above]
    return values


def _currents(geometry: Geometry, heights: list[Fraction], E: float) -> Array:
    feed, length = Feed(geometry), geometry.length
    values = _incident(feed, heights, E)
    if length is None:
        return values
    h = math.tau * float(length)
    nearest = math.tau * float(length - max(heights))
    path = Vee(E, max(nearest, _AT_TIP * min(feed.gap.a, h)), 2 * h)
    wall = Wall(feed.gap, feed.interior, feed.end, path)
    return values + feed.reflected_current(feed.tip(length, E, path.reach / 2), wall, heights)


def current(
    radius: Number,
    ratio: Number,
    length: Number,
    height: Number,
    *,
    end: str = "tube",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
) -> Any:
    """I_t(z)/V of eq. [32] in siemens, at z = `height` wavelengths. On a tube it counts both faces.

    >>> round(1e3 * current(0.0159, 2, 0.25, 0).real, 9)
    16.861103158
    """
    zeta = float(wave_impedance(free_space_impedance))

    def check(radius: Number, ratio: Number, length: Number, height: Number, end: str) -> Any:
        geometry = Geometry.of(radius, ratio, length, end=end)
        return geometry, height_on(geometry, height)

    call = Broadcast(radius=radius, ratio=ratio, length=length, height=height, end=end)
    rows = call.checked(check)
    values = np.zeros(len(rows), complex)
    for group in grouped([geometry for geometry, _ in rows]):
        geometry = rows[group[0]][0]
        wanted = [i for i in group if rows[i][1] != geometry.length or geometry.end == "rod"]
        # The base goes along: it sets the scale for a current near the tip.
        compute = partial(_currents, geometry, [Fraction(0), *(rows[i][1] for i in wanted)])
        values[wanted] = confirmed(compute, tolerance_for(geometry), "current")[0][1:] / zeta
    return call.pack(values)


def _modal_current(gap: Gap, mode: int, height: Fraction, E: float) -> complex:
    """-(i/2) times the integral on C of (1/theta - tau) exp(i lam z) / (gamma^2 + lam^2)."""
    n = np.array([float(mode)])
    xi, at_a, at_b = roots(gap, n)
    constant, gamma2 = inverse_theta(gap, n, at_a, at_b)[0], (xi[0] - 1) * (xi[0] + 1)
    gamma, z = math.sqrt(gamma2), math.tau * float(height)
    if z * gamma < _AT_BASE:
        half = even_path(E, 10 / gap.w, 2.0)
        integral = half.weight @ (Waves(gap, half.kappa).tau / (gamma2 + half.lam**2))
        return complex(-1j * (constant * math.pi / (2 * gamma) - integral))
    path = Vee(E, z, z)
    spectrum, pole = Waves(gap, path.kappa).drop, 0.0
    if gamma > _CLEAR_POLE or gamma * z > E:  # The constant is integrated exactly, so that it cannot cancel.
        pole = (constant - 1) * math.pi * math.exp(-gamma * z) / gamma
    else:
        spectrum = spectrum + (constant - 1)
    return complex(-0.5j * (pole + path.weight * wave(path.offset, height) @ (spectrum / (gamma2 + path.lam**2))))


def modal_current(radius: Number, ratio: Number, mode: Number, height: Number) -> Any:
    """k I_tn(z)/I_on of eq. [A-7], for TM0n with n = `mode`, at z = `height` wavelengths.

    The printed equation has the wrong sign before its second integral; see docs/errata.md.

    >>> round(1e4 * modal_current(0.0159, 2, 1, 0.5 / math.tau).imag, 8)
    4.39482184
    """

    def check(radius: Number, ratio: Number, mode: Number, height: Number) -> Any:
        geometry = Geometry.of(radius, ratio)
        return geometry, mode_number("mode", mode), height_on(geometry, height)

    call = Broadcast(radius=radius, ratio=ratio, mode=mode, height=height)
    values = []
    for geometry, n, z in call.checked(check):
        compute = partial(_modal_current, Gap.of(geometry.radius, geometry.ratio), n, z)
        values.append(confirmed(compute, tolerance_for(geometry), "modal_current")[0])
    return call.pack(values)
