"""The admittance of one antenna over many lengths, or many frequencies.

Every point is solved and confirmed by itself; nothing is interpolated. Lengths on one cable share the work on that
cable. All three public functions go through `swept`.
"""

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import islice

from .models import Models
from .numerics.precision import digits_asked
from .problem import (
    FREE_SPACE_IMPEDANCE,
    Admittance,
    Antenna,
    End,
    InputError,
    Method,
    Number,
    choice,
    shown,
    wave_impedance,
)
from .problem.antennas import coax_fed
from .problem.arguments import for_antenna_call
from .problem.geometry import METHODS
from .problem.sweeps import Sweep, sweep_arguments

#: About half a day of work at 30 digits.
_MOST_POINTS = 10_000


def _listed(name: str, values: Iterable[Number]) -> list[Number]:
    """The argument `name` as a list. It raises an InputError unless that has 1 to `_MOST_POINTS` values."""
    try:
        points = [] if isinstance(values, str | bytes) else list(islice(values, _MOST_POINTS + 1))
    except TypeError:
        points = []
    if not 0 < len(points) <= _MOST_POINTS:
        raise InputError(f"{name} = {shown(values)} is not a sequence of 1 to {_MOST_POINTS} numbers")
    return points


def swept(
    sweep: Sweep, values: Iterable[Number], zeta: Fraction, digits: int, method: Method = "exact"
) -> list[Admittance]:
    """The admittance in siemens at each of `values`, in their order.

    Args:
        sweep: The antenna, and which of its properties varies.
        values: Factors, frequencies or lengths, as `Sweep.point` reads them.
        zeta: The impedance of free space, in ohms.
        digits: How many significant digits to confirm.
        method: "exact", or "report" for the approximation of eq. [35].

    Raises:
        InputError: A value is unusable, or takes the antenna out of the supported range.
        AccuracyError: An admittance could not be confirmed.
    """
    points = sweep.checked([sweep.point(x) for x in _listed(sweep.variable, values)])
    models = Models(zeta, method)
    return [models(sweep.at(point)).estimate(digits) for point in points]


def sweep(
    antenna: Antenna,
    *,
    factors: Iterable[Number] | None = None,
    lengths: Iterable[Number] | None = None,
    frequencies: Iterable[Number] | None = None,
    frequency: Number | None = None,
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    digits: int = 30,
) -> list[Admittance]:
    """The admittance of an antenna over frequency or over length, at up to 10,000 points.

    Give just one of `factors`, `lengths` and `frequencies`. Every point is solved.

    Args:
        antenna: A `Monopole` or a `Dipole`.
        factors: The frequencies of an antenna in wavelengths, as multiples of the one at which its sizes are given.
        lengths: The lengths, in the antenna's own unit. The feed and the loads stay where they are.
        frequencies: The frequencies of an antenna in metres: numbers of hertz, text such as "145MHz", or an
            `skrf.Frequency`. Here and with `factors`, a `Circuit` and a `Metal` follow the frequency, while a pair
            (R, X) keeps its ohms, or its ohms per metre.
        frequency: The fixed frequency of an antenna in metres whose `lengths` are swept, in hertz or as text.
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        An `Admittance` for each point, in the order given, with G and B in siemens. B > 0 is capacitive.

    Raises:
        InputError: An argument is unusable, or the sweep leaves the supported range.
        AccuracyError: A value could not be confirmed.
    """
    asked, values = sweep_arguments(antenna, factors, lengths, frequencies, frequency)
    return swept(asked, values, wave_impedance(free_space_impedance), digits_asked(digits))


@for_antenna_call("sweep(antenna, lengths=...{at})")
def length_sweep(
    radius: Number,
    ratio: Number,
    lengths: Iterable[Number],
    *,
    permittivity: Number = 1,
    end: End = "tube",
    method: Method = "exact",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    digits: int = 30,
) -> list[Admittance]:
    """The admittance of a `Monopole` on a `Coax` over many lengths, found as `sweep` finds it.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        lengths: Up to 10,000 heights h of the monopole, in wavelengths. They may include `math.inf`.
        permittivity: The relative permittivity of the cable's filling.
        end: "tube" for an open tube, or "rod" for a solid rod with a flat end.
        method: "exact", or "report" for the 1968 report's approximation, eq. [35].
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        An `Admittance` for each of `lengths`, with G and B in siemens. B > 0 is capacitive.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    zeta = wave_impedance(free_space_impedance)
    digits = digits_asked(digits)
    method = choice("method", method, METHODS)
    antenna = coax_fed(radius, ratio, math.inf, permittivity, end)
    return swept(Sweep(antenna, "lengths"), lengths, zeta, digits, method)


@for_antenna_call("sweep(antenna, {over}=...)")
def frequency_sweep(
    radius: Number,
    ratio: Number,
    length: Number,
    factors: Iterable[Number],
    *,
    permittivity: Number = 1,
    end: End = "tube",
    method: Method = "exact",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    digits: int = 30,
) -> list[Admittance]:
    """The admittance of a `Monopole` on a `Coax` over many frequencies, found as `sweep` finds it.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        length: The monopole's height h, in wavelengths, or `math.inf`.
        factors: Up to 10,000 frequencies, as multiples of the one at which the sizes are given.
        permittivity: The relative permittivity of the cable's filling.
        end: "tube" for an open tube, or "rod" for a solid rod with a flat end.
        method: "exact", or "report" for the 1968 report's approximation, eq. [35].
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        An `Admittance` for each of `factors`, with G and B in siemens. B > 0 is capacitive.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    zeta = wave_impedance(free_space_impedance)
    digits = digits_asked(digits)
    method = choice("method", method, METHODS)
    antenna = coax_fed(radius, ratio, length, permittivity, end)
    return swept(Sweep(antenna, "factors"), factors, zeta, digits, method)
