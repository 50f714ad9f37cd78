"""The admittance of the report's monopole, from its sizes."""

import math
from fractions import Fraction

from .models import Models
from .numerics.precision import digits_asked
from .problem import FREE_SPACE_IMPEDANCE, Admittance, Antenna, End, Method, Number, choice, wave_impedance
from .problem.antennas import coax_fed, frill_fed
from .problem.arguments import for_antenna_call
from .problem.geometry import METHODS
from .solution import solve


def admittance_of(antenna: Antenna, zeta: Fraction, digits: int, method: Method = "exact") -> Admittance:
    """`solve(antenna).admittance`, or its approximation [35]."""
    return Models(zeta, method)(antenna).estimate(digits)


@for_antenna_call("solve(antenna{at}).admittance")
def admittance(
    radius: Number,
    ratio: Number,
    length: Number = math.inf,
    *,
    permittivity: Number = 1,
    end: End = "tube",
    method: Method = "exact",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    digits: int = 30,
) -> Admittance:
    """The admittance of a `Monopole` on a `Coax`, at the ground plane; Y_a_inf of eq. [4] when `length` is infinite.

    Args:
        radius: a, in wavelengths.
        ratio: b/a.
        length: h, in wavelengths.
        permittivity: Relative, of the cable's filling.
        end: "tube" or "rod".
        method: "exact", or "report" for the approximation [35].
        free_space_impedance: In ohms, or the string "120pi".
        digits: The significant digits to confirm; 5 to 60.

    Returns:
        G and B in siemens, with B > 0 capacitive.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: The value could not be confirmed.

    >>> print(admittance(0.0159, 2, digits=20).conductance)
    0.0073529827117612626795
    """
    antenna, method = coax_fed(radius, ratio, length, permittivity, end), choice("method", method, METHODS)
    return admittance_of(antenna, wave_impedance(free_space_impedance), digits_asked(digits), method)


@for_antenna_call("solve(antenna{at}).admittance, with a Frill as its feed")
def tem_admittance(
    radius: Number,
    ratio: Number,
    length: Number = math.inf,
    *,
    end: End = "tube",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    digits: int = 30,
) -> Admittance:
    """The admittance of a `Monopole` on a `Frill`: Y_TEM of eq. [32], or Y_TEM_inf of eq. [33].

    The arguments, the result and the exceptions are those of `admittance`.

    >>> print(tem_admittance(0.0159, 2).susceptance)
    0.00507004401267540830820663478967
    """
    antenna = frill_fed(radius, ratio, length, end)
    return solve(antenna, free_space_impedance=free_space_impedance, digits=digits).admittance
