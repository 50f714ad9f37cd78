"""The admittance of one antenna over many lengths, or many frequencies.

The admittance is analytic in both, so a dense sweep need not be solved at every point. The points are cut into runs
with no wide step, and each run is given to `numerics.interpolation`, which solves some points and fits the rest. A
point whose fit is not good enough is solved directly. All three public functions go through `swept`.
"""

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
from reference.problem.surroundings import echo_distance
from reference.problem.sweeps import Sweep, sweep_arguments

from .models import Models
from .numerics.accuracy import ANYWHERE
from .numerics.arrays import Array, Broadcast, Numbers
from .numerics.interpolation import interpolate
from .numerics.settings import own_settings
from .solver.model import CONDUCTANCE, Estimate, as_admittance

#: The share of the tolerance that interpolation may take; the samples have the rest.
_INTERPOLATION_SHARE = 0.25
#: Points further apart than this, in wavelengths of length or radius, could hide a lobe between them.
_WIDEST_STEP = 0.02
#: From this radius on, in wavelengths, a cavity can resonate so sharply that no fit could be checked.
_RESONANT_RADIUS = 0.35


def _interpolated(x: Array, direct: Callable[[int], Estimate]) -> list[Estimate]:
    """What `direct(i)` would give at each of the rising points x[i], from a fit wherever one holds."""
    sample_error = 0.0  # The largest relative error of any sample, which the fit inherits.

    def sample(i: int) -> complex:
        nonlocal sample_error
        g, b, error, _ = direct(i)
        sample_error = max(sample_error, error / math.hypot(g, b))
        return complex(g, b)

    values, errors = interpolate(x, sample, _INTERPOLATION_SHARE * ANYWHERE)
    total = errors + sample_error * np.abs(values)
    fitted = (errors > 0) & (total < np.minimum(ANYWHERE * np.abs(values), CONDUCTANCE * np.abs(values.real)))
    rows = enumerate(zip(values.tolist(), total.tolist(), fitted.tolist(), strict=True))
    return [Estimate(y.real, y.imag, error, error) if good else direct(i) for i, (y, error, good) in rows]


def _finite_estimates(sweep: Sweep, points: Sequence[Fraction], models: Models) -> list[Estimate]:
    """The admittance at each of `points`, in units of 1/zeta. They may repeat, and come in any order."""
    least = min(points)
    antenna = sweep.at(least)
    by_length = sweep.variable == "lengths"
    # The variable of the fit is the antenna's size with its surroundings, in wavelengths of its slowest wave.
    reach = antenna.radius + (antenna.arm or 0) + echo_distance(antenna.surroundings)
    per_point = float((Fraction(antenna.length) if by_length else reach) / least)
    wire = antenna.wire_impedance  # Its reactance per wavelength is greatest at the lowest frequency.
    slowness = 1 + (float(wire.reactance / models.zeta) if isinstance(wire, Impedance) else 0)
    sizes = per_point * slowness * np.array([float(point - least) for point in points])
    # x holds the distinct sizes, rising. x[i] is that of points[first[i]], and points[j] has the size x[place[j]].
    x, first, place = np.unique(sizes, return_index=True, return_inverse=True)
    breaks = np.diff(x) > _WIDEST_STEP
    is_finite_tube = antenna.end == "tube" and antenna.arm is not None
    has_open_gap = isinstance(antenna.feed, Gap) and antenna.feed.open
    if is_finite_tube or has_open_gap:
        factors = 1.0 if by_length else np.array([float(points[row]) for row in first[1:].tolist()]) / float(least)
        breaks |= float(antenna.radius) * factors >= _RESONANT_RADIUS

    @cache
    def direct(row: int) -> Estimate:
        return models(sweep.at(points[row])).estimate()

    def direct_in_run(rows: Array, i: int) -> Estimate:
        return direct(int(rows[i]))

    results: list[Estimate] = []
    for run in np.split(np.arange(len(x)), np.flatnonzero(breaks) + 1):
        results += _interpolated(x[run], partial(direct_in_run, first[run]))
    return [results[i] for i in place]


@own_settings
def swept(sweep: Sweep, values: Numbers, zeta: Fraction, method: Method = "exact") -> Admittance:
    """The admittance in siemens at each of `values`, in their shape.

    Args:
        sweep: The antenna, and which of its properties varies.
        values: Factors, frequencies or lengths, as `Sweep.point` reads them.
        zeta: The impedance of free space, in ohms.
        method: "exact", or "report" for the approximation of eq. [35].

    Raises:
        InputError: A value is unusable, or takes the antenna out of the supported range.
        AccuracyError: An admittance could not be confirmed.
    """
    call = Broadcast(**{sweep.variable: values})
    models = Models(zeta, method)
    points = sweep.checked(call.checked(sweep.point))
    finite = [point for point in points if point is not None]
    results = iter(_finite_estimates(sweep, finite, models) if finite else ())
    estimates = [models(sweep.at(None)).estimate() if point is None else next(results) for point in points]
    return as_admittance(call, estimates, zeta)


def sweep(
    antenna: Antenna,
    *,
    factors: Numbers | None = None,
    lengths: Numbers | None = None,
    frequencies: Numbers | None = None,
    frequency: Number | None = None,
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
) -> Admittance:
    """The admittance of an antenna over frequency or over length, to a relative error of 1e-10.

    Give just one of `factors`, `lengths` and `frequencies`. A long sweep is interpolated, and the fit is checked.

    Args:
        antenna: A `Monopole` or a `Dipole`.
        factors: The frequencies of an antenna in wavelengths, as multiples of the one at which its sizes are given.
        lengths: The lengths, in the antenna's own unit. The feed and the loads stay where they are.
        frequencies: The frequencies of an antenna in metres: numbers of hertz, text such as "145MHz", or an
            `skrf.Frequency`. Here and with `factors`, a `Circuit` and a `Metal` follow the frequency, while a pair (R,
            X) keeps its ohms, or its ohms per metre.
        frequency: The fixed frequency of an antenna in metres whose `lengths` are swept, in hertz or as text.
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".

    Returns:
        An `Admittance` with G and B in siemens, as arrays in the shape of what is swept. B > 0 is capacitive.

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
    """The admittance of a `Monopole` on a `Coax` over many lengths, found as `sweep` finds it.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        lengths: The monopole's heights h, in wavelengths. They may include `math.inf`.
        permittivity: The relative permittivity of the cable's filling.
        end: "tube" for an open tube, or "rod" for a solid rod with a flat end.
        method: "exact", or "report" for the 1968 report's approximation, eq. [35].
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".

    Returns:
        An `Admittance` with G and B in siemens, in the shape of `lengths`. B > 0 is capacitive.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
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
    """The admittance of a `Monopole` on a `Coax` over many frequencies, found as `sweep` finds it.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        length: The monopole's height h, in wavelengths, or `math.inf`.
        factors: The frequencies, as multiples of the one at which the sizes are given.
        permittivity: The relative permittivity of the cable's filling.
        end: "tube" for an open tube, or "rod" for a solid rod with a flat end.
        method: "exact", or "report" for the 1968 report's approximation, eq. [35].
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".

    Returns:
        An `Admittance` with G and B in siemens, in the shape of `factors`. B > 0 is capacitive.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    zeta, method = wave_impedance(free_space_impedance), choice("method", method, METHODS)
    return swept(Sweep(coax_fed(radius, ratio, length, permittivity, end), "factors"), factors, zeta, method)
