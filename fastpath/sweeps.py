"""The admittance of one antenna over many lengths, or many frequencies. It is analytic in both."""

import math
from collections.abc import Callable
from functools import cache, partial
from typing import Any, TypeAlias

import numpy as np

from reference.problem import FREE_SPACE_IMPEDANCE, Admittance, Geometry, Number, choice, wave_impedance
from reference.problem.arguments import scaled
from reference.problem.geometry import METHODS

from .accuracy import ANYWHERE
from .antenna import Feed
from .arrays import Array, Broadcast
from .interpolation import interpolate
from .monopole import CONDUCTANCE, package, solve

#: The share of the tolerance that interpolation may take; the samples have the rest.
_SHARE = 0.25
#: Points further apart than this, in wavelengths of length or radius, could hide a lobe between them.
_WIDEST_STEP = 0.02
#: Above this radius the inside of a tube can ring, and so sharply that no fit could be checked.
_RINGING = 0.35

Result: TypeAlias = tuple[float, float, float, float]


def _interpolated(x: Array, direct: Callable[[int], Result]) -> list[Result]:
    """What `direct(i)` would give at each of the rising points x[i], from a fit wherever one holds."""
    inherited = 0.0

    def sample(i: int) -> complex:
        nonlocal inherited
        g, b, error, _ = direct(i)
        inherited = max(inherited, error / math.hypot(g, b))
        return complex(g, b)

    values, errors = interpolate(x, sample, _SHARE * ANYWHERE)
    total = errors + inherited * np.abs(values)
    fitted = (errors > 0) & (total < np.minimum(ANYWHERE * np.abs(values), CONDUCTANCE * np.abs(values.real)))
    rows = enumerate(zip(values.tolist(), total.tolist(), fitted, strict=True))
    return [(y.real, y.imag, error, error) if good else direct(i) for i, (y, error, good) in rows]


def _sweep(geometries: list[Geometry], feed: Callable[[Geometry], Feed], method: str) -> list[Result]:
    """The result for each geometry. Along the sweep, radius plus length is the variable of the fit."""
    sizes = [geometry.radius + (geometry.length or 0) for geometry in geometries]
    least = min(sizes)
    x, first, place = np.unique([float(size - least) for size in sizes], return_index=True, return_inverse=True)

    @cache
    def direct(row: int) -> Result:
        return solve(feed(geometries[row]), geometries[row], method)

    def smooth(row: int) -> bool:
        geometry = geometries[row]
        return geometry.end == "rod" or geometry.length is None or float(geometry.radius) < _RINGING

    results: list[Result] = []
    breaks = (np.diff(x) > _WIDEST_STEP) | ~np.array([smooth(row) for row in first[1:]], bool)
    for run in np.split(np.arange(len(x)), np.flatnonzero(breaks) + 1):
        results += _interpolated(x[run], partial(lambda rows, i: direct(int(rows[i])), first[run]))
    return [results[i] for i in place]


def length_sweep(
    radius: Number,
    ratio: Number,
    lengths: Any,
    *,
    permittivity: Number = 1,
    end: str = "tube",
    method: str = "exact",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
) -> Admittance:
    """`admittance` at each of `lengths`, to 1e-10. A long sweep is interpolated, and the fit is checked."""
    zeta, method = float(wave_impedance(free_space_impedance)), choice("method", method, METHODS)
    base = Geometry.of(radius, ratio, permittivity=permittivity, end=end)
    call = Broadcast(lengths=lengths)
    geometries = call.checked(base.with_length)
    feed = Feed(base)
    finite = [geometry for geometry in geometries if geometry.length]
    swept = iter(_sweep(finite, lambda _: feed, method) if finite else ())
    return package(call, [next(swept) if g.length else solve(feed, g, method) for g in geometries], zeta)


def frequency_sweep(
    radius: Number,
    ratio: Number,
    length: Number,
    factors: Any,
    *,
    permittivity: Number = 1,
    end: str = "tube",
    method: str = "exact",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
) -> Admittance:
    """`admittance` at each of `factors` times the frequency at which `radius` and `length` are given, to 1e-10.

    A long sweep is interpolated, and the fit is checked.
    """
    zeta, method = float(wave_impedance(free_space_impedance)), choice("method", method, METHODS)
    base = Geometry.of(radius, ratio, length, permittivity, end)
    call = Broadcast(factors=factors)
    geometries = call.checked(lambda factor: scaled(base, factor))
    return package(call, _sweep(geometries, Feed, method), zeta)
