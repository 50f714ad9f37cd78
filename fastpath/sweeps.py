"""The admittance of one antenna over many lengths, or many frequencies. It is analytic in both."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from reference.problem import FREE_SPACE_IMPEDANCE, Admittance, Geometry, Number, choice, wave_impedance
from reference.problem.arguments import scaled
from reference.problem.geometry import METHODS

from .accuracy import ANYWHERE
from .antenna import Feed
from .arrays import Broadcast
from .interpolation import interpolate
from .monopole import CONDUCTANCE, package, solve

#: The share of the tolerance that interpolation may take; the samples have the rest.
_SHARE = 0.25


def _sweep(
    geometries: list[Geometry], x: list[float], feed: Callable[[Geometry], Feed], method: str
) -> list[tuple[float, float, float, float]]:
    """What `solve` would give for each geometry, from a fit in the variable `x` wherever one holds."""

    @cache
    def direct(row: int) -> tuple[float, float, float, float]:
        return solve(feed(geometries[row]), geometries[row], method)

    points, rows, place = np.unique(x, return_index=True, return_inverse=True)
    sampled = set()

    def sample(i: int) -> complex:
        sampled.add(row := int(rows[i]))
        return complex(*direct(row)[:2])

    finite = int(np.isfinite(points).sum())
    values, errors = interpolate(points[:finite], sample, _SHARE * ANYWHERE)
    inherited = max((direct(row)[2] / abs(complex(*direct(row)[:2])) for row in sampled), default=0)
    results = []
    for row, i in enumerate(place.tolist()):
        error = errors[i] + inherited * abs(values[i]) if i < finite and errors[i] else np.inf
        if error < min(ANYWHERE * abs(y := values[min(i, finite - 1)] if finite else 0), CONDUCTANCE * abs(y.real)):
            results.append((y.real, y.imag, error, error))
        else:
            results.append(direct(row))
    return results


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
    x, feed = [float(geometry.length or np.inf) for geometry in geometries], Feed(base)
    return package(call, _sweep(geometries, x, lambda _: feed, method), zeta)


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
    return package(call, _sweep(geometries, [float(g.radius) for g in geometries], Feed, method), zeta)
