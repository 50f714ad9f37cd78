"""The admittance of one antenna over many lengths, or many frequencies."""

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
    """The admittance at each of `values` of the sweep's variable."""
    points, models = sweep.checked([sweep.point(x) for x in _listed(sweep.variable, values)]), Models(zeta, method)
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
    """The admittance over frequency or over length, at up to 10,000 points.

    Args:
        antenna: A `Monopole` or a `Dipole`.
        frequencies: For an antenna in metres: numbers of hertz, text such as "145MHz", or an `skrf.Frequency`. A
            `Circuit` and a `Metal` follow the frequency; a pair (R, X) keeps its ohms, or its ohms per metre.
        factors: The same for an antenna in wavelengths: multiples of the frequency at which its sizes count them.
        lengths: In place of those: lengths, in the antenna's own unit. The feed and the loads stay where they are.
        frequency: With `lengths`, that of an antenna in metres.
        free_space_impedance: In ohms, or the string "120pi".
        digits: The significant digits to confirm; 5 to 60.

    Returns:
        G and B in siemens at each point, with B > 0 capacitive.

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
    """`sweep` of a monopole on a cable over `lengths`, in wavelengths.

    The other arguments, the units and the exceptions are those of `admittance`.
    """
    settings = wave_impedance(free_space_impedance), digits_asked(digits), choice("method", method, METHODS)
    return swept(Sweep(coax_fed(radius, ratio, math.inf, permittivity, end), "lengths"), lengths, *settings)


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
    """`sweep` of a monopole on a cable over `factors` of the frequency.

    The other arguments, the units and the exceptions are those of `admittance`.
    """
    settings = wave_impedance(free_space_impedance), digits_asked(digits), choice("method", method, METHODS)
    return swept(Sweep(coax_fed(radius, ratio, length, permittivity, end), "factors"), factors, *settings)
