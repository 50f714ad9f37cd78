"""The admittance of one antenna over many lengths, or many frequencies. It is analytic in both."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, partial

import numpy as np

from reference.problem import (
    FREE_SPACE_IMPEDANCE,
    Admittance,
    Antenna,
    End,
    Gap,
    Impedance,
    Method,
    Number,
    choice,
    wave_impedance,
)
from reference.problem.antennas import antenna_argument, coax_fed
from reference.problem.geometry import METHODS
from reference.problem.sweeps import Sweep, variable_of

from .models import Models
from .numerics.accuracy import ANYWHERE
from .numerics.arrays import Array, Broadcast, Numbers
from .numerics.interpolation import interpolate
from .numerics.settings import own_settings
from .solver.model import CONDUCTANCE, Estimate, package

#: The share of the tolerance that interpolation may take; the samples have the rest.
_SHARE = 0.25
#: Points further apart than this, in wavelengths of length or radius, could hide a lobe between them.
_WIDEST_STEP = 0.02
#: Above this radius a cavity can ring, and so sharply that no fit could be checked.
_RINGING = 0.35


def _interpolated(x: Array, direct: Callable[[int], Estimate]) -> list[Estimate]:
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
    rows = enumerate(zip(values.tolist(), total.tolist(), fitted.tolist(), strict=True))
    return [Estimate(y.real, y.imag, error, error) if good else direct(i) for i, (y, error, good) in rows]


def _finite(sweep: Sweep, points: Sequence[Fraction], models: Models) -> list[Estimate]:
    antenna, least = sweep.antenna, min(points)
    # The variable of the fit is the antenna's size, in wavelengths of its slowest wave.
    per_point = float(antenna.radius + (antenna.arm or 0)) if sweep.variable == "factors" else 1.0
    wires = antenna.wire_impedance, sweep.at(least).wire_impedance
    slowness = 1 + max(float(wire.reactance / models.zeta) if isinstance(wire, Impedance) else 0 for wire in wires)
    sizes = per_point * slowness * np.array([float(point - least) for point in points])
    x, first, place = np.unique(sizes, return_index=True, return_inverse=True)
    breaks = np.diff(x) > _WIDEST_STEP
    finite = antenna.arm is not None or sweep.variable == "lengths"
    if (antenna.end == "tube" and finite) or (isinstance(antenna.feed, Gap) and antenna.feed.open):
        factors = np.array([float(points[row]) for row in first[1:]]) if sweep.variable == "factors" else 1.0
        breaks |= float(antenna.radius) * factors >= _RINGING

    @cache
    def direct(row: int) -> Estimate:
        return models(sweep.at(points[row])).estimate()

    results: list[Estimate] = []
    for run in np.split(np.arange(len(x)), np.flatnonzero(breaks) + 1):
        results += _interpolated(x[run], partial(lambda rows, i: direct(int(rows[i])), first[run]))
    return [results[i] for i in place]


@own_settings
def swept(sweep: Sweep, values: Numbers, zeta: Fraction, method: Method = "exact") -> Admittance:
    """The admittance at each of `values` of the sweep's variable."""
    call, models = Broadcast(**{sweep.variable: values}), Models(zeta, method)
    points = sweep.checked(call.checked(sweep.point))
    finite = [point for point in points if point is not None]
    results = iter(_finite(sweep, finite, models) if finite else ())
    return package(call, [models(sweep.at(None)).estimate() if p is None else next(results) for p in points], zeta)


def sweep(
    antenna: Antenna,
    *,
    factors: Numbers | None = None,
    lengths: Numbers | None = None,
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
) -> Admittance:
    """The admittance over frequency or over length, to 1e-10. A long sweep is interpolated, and the fit is checked.

    Args:
        antenna: A `Monopole` or a `Dipole`.
        factors: Multiples of the frequency at which its sizes count wavelengths. A `Circuit` and a `Metal` follow the
            frequency; an impedance given as (R, X) keeps its ohms, or its ohms per metre.
        lengths: In place of `factors`: lengths in wavelengths. The feed and the loads stay where they are.
        free_space_impedance: In ohms, or the string "120pi".

    Returns:
        G and B in siemens, with B > 0 capacitive, as arrays in the shape of `factors` or `lengths`.

    Raises:
        InputError: An argument is unusable, or the sweep leaves the supported range.
        AccuracyError: A value could not be confirmed.
    """
    variable, values = variable_of(factors, lengths)
    return swept(Sweep(antenna_argument(antenna), variable), values, wave_impedance(free_space_impedance))


def length_sweep(
    radius: Number,
    ratio: Number,
    lengths: Numbers,
    *,
    permittivity: Number = 1,
    end: End = "tube",
    method: Method = "exact",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
) -> Admittance:
    """`sweep` of a monopole on a cable over `lengths`, in wavelengths.

    The other arguments, the units and the exceptions are those of `admittance`.
    """
    zeta, method = wave_impedance(free_space_impedance), choice("method", method, METHODS)
    return swept(Sweep(coax_fed(radius, ratio, math.inf, permittivity, end), "lengths"), lengths, zeta, method)


def frequency_sweep(
    radius: Number,
    ratio: Number,
    length: Number,
    factors: Numbers,
    *,
    permittivity: Number = 1,
    end: End = "tube",
    method: Method = "exact",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
) -> Admittance:
    """`sweep` of a monopole on a cable over `factors` of the frequency.

    The other arguments, the units and the exceptions are those of `admittance`.
    """
    zeta, method = wave_impedance(free_space_impedance), choice("method", method, METHODS)
    return swept(Sweep(coax_fed(radius, ratio, length, permittivity, end), "factors"), factors, zeta, method)
