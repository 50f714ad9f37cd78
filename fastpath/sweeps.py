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
from reference.problem.antennas import coax_fed
from reference.problem.arguments import for_antenna_call
from reference.problem.geometry import METHODS
from reference.problem.sweeps import Sweep, sweep_arguments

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
    least = min(points)
    antenna, by_length = sweep.at(least), sweep.variable == "lengths"
    # The variable of the fit is the antenna's size, in wavelengths of its slowest wave.
    per_point = float((Fraction(antenna.length) if by_length else antenna.radius + (antenna.arm or 0)) / least)
    wire = antenna.wire_impedance  # Its reactance per wavelength is greatest at the lowest frequency.
    slowness = 1 + (float(wire.reactance / models.zeta) if isinstance(wire, Impedance) else 0)
    sizes = per_point * slowness * np.array([float(point - least) for point in points])
    x, first, place = np.unique(sizes, return_index=True, return_inverse=True)
    breaks = np.diff(x) > _WIDEST_STEP
    if (antenna.end == "tube" and antenna.arm is not None) or (isinstance(antenna.feed, Gap) and antenna.feed.open):
        factors = 1.0 if by_length else np.array([float(points[row]) for row in first[1:]]) / float(least)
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
    frequencies: Numbers | None = None,
    frequency: Number | None = None,
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
) -> Admittance:
    """The admittance over frequency or over length, to 1e-10. A long sweep is interpolated, and the fit is checked.

    Args:
        antenna: A `Monopole` or a `Dipole`.
        frequencies: For an antenna in metres: numbers of hertz, text such as "145MHz", or an `skrf.Frequency`. A
            `Circuit` and a `Metal` follow the frequency; a pair (R, X) keeps its ohms, or its ohms per metre.
        factors: The same for an antenna in wavelengths: multiples of the frequency at which its sizes count them.
        lengths: In place of those: lengths, in the antenna's own unit. The feed and the loads stay where they are.
        frequency: With `lengths`, that of an antenna in metres.
        free_space_impedance: In ohms, or the string "120pi".

    Returns:
        G and B in siemens, with B > 0 capacitive, as arrays in the shape of what is swept.

    Raises:
        InputError: An argument is unusable, or the sweep leaves the supported range.
        AccuracyError: A value could not be confirmed.
    """
    asked, values = sweep_arguments(antenna, factors, lengths, frequencies, frequency)
    return swept(asked, values, wave_impedance(free_space_impedance))


@for_antenna_call("sweep(antenna, lengths=...{at})")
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


@for_antenna_call("sweep(antenna, {over}=...)")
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
