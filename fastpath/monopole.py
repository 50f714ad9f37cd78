"""The admittances, each confirmed by a second rule."""

import math
from fractions import Fraction
from functools import partial
from typing import Any

from reference.problem import FREE_SPACE_IMPEDANCE, Admittance, Geometry, Number, choice, wave_impedance
from reference.problem.geometry import METHODS

from .accuracy import EXPONENTS, confirmed, tolerance_for
from .antenna import Feed, Solution
from .arrays import Broadcast, grouped
from .pattern import SLENDER, aperture_pattern, slice_pattern
from .power import conductance, mutual_conductance

#: Rounding that both rules share, and that their difference cannot show: this much of the terms that make
#: up Y, and this share of the tolerance. The survey in docs/accuracy.md measures the margin that they leave.
_TERM_ROUNDING, _SHARED = 1e-14, 0.1
#: G is promised to this much of itself.
CONDUCTANCE = 1e-6


def _radiated(feed: Feed, length: Fraction, method: str, E: float) -> float:
    """G of a short monopole from its far field, where it is not a difference of larger terms."""
    pattern = aperture_pattern(Solution(feed, length, E), tem_only=method != "exact")
    if method == "exact":
        return conductance(pattern, E)
    tem = mutual_conductance(pattern, slice_pattern(feed, length, E), E)
    return tem + (feed.aperture(E).correction().real if method == "report" else 0)


def solve(feed: Feed, geometry: Geometry, method: str) -> tuple[float, float, float, float]:
    """G, B and the errors of Y and of G, in units of 1/zeta. `method` names a method of `Feed`."""
    length, tolerance = geometry.length, tolerance_for(geometry)
    y, change = confirmed(partial(getattr(feed, method), length), tolerance, "admittance")
    error = change + _TERM_ROUNDING * feed.magnitude() + _SHARED * tolerance * abs(y)
    if length is None or error < 0.1 * CONDUCTANCE * abs(y.real) or length > 1 or feed.gap.a > SLENDER:
        return y.real, -y.imag, error, error
    # The G of eq. [35] is a difference, and can pass through 0. There it is held to a hundredth of its terms.
    scale = abs(feed.aperture(EXPONENTS[0]).correction().real) / 100 if method == "report" else 0.0
    g, change = confirmed(partial(_radiated, feed, length, method), CONDUCTANCE, "conductance", scale)
    return g, -y.imag, error, min(error, change + _SHARED * CONDUCTANCE * max(abs(g), scale))


def package(call: Broadcast, results: Any, zeta: float) -> Admittance:
    """The rows that `solve` returned, in siemens and in the shape of the call."""
    g, b, error, g_error = (call.pack(column, float) / zeta for column in zip(*results, strict=True))
    return Admittance(g, b, error, g_error)


def _admittances(call: Broadcast, method: str, free_space_impedance: Number) -> Admittance:
    zeta = float(wave_impedance(free_space_impedance))
    geometries = call.checked(Geometry.of)
    results: list[Any] = [None] * len(geometries)
    for group in grouped([Feed.key(geometry) for geometry in geometries]):
        feed = Feed(geometries[group[0]])
        for row in group:
            results[row] = solve(feed, geometries[row], method)
    return package(call, results, zeta)


def admittance(
    radius: Number,
    ratio: Number,
    length: Number = math.inf,
    *,
    permittivity: Number = 1,
    end: str = "tube",
    method: str = "exact",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
) -> Admittance:
    """The apparent admittance at the plane of the ground; Y_a_inf of eq. [4] when `length` is infinite.

    `radius` and `length` are in wavelengths, and `ratio` is b/a. `end` is "tube" or "rod". `method` is "exact"
    or "report", the approximation [35].

    >>> round(admittance(0.0159, 2, 0.25).conductance, 13)
    0.0168524437173
    """
    call = Broadcast(radius=radius, ratio=ratio, length=length, permittivity=permittivity, end=end)
    return _admittances(call, choice("method", method, METHODS), free_space_impedance)


def tem_admittance(
    radius: Number,
    ratio: Number,
    length: Number = math.inf,
    *,
    end: str = "tube",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
) -> Admittance:
    """Y_TEM of eq. [32], or Y_TEM_inf of eq. [33]: I(0)/V when the aperture holds the TEM field alone.

    >>> round(tem_admittance(0.0159, 2).susceptance, 13)
    0.0050700440127
    """
    call = Broadcast(radius=radius, ratio=ratio, length=length, permittivity=1, end=end)
    return _admittances(call, "tem", free_space_impedance)
