"""The public functions for the admittance of the 1968 report's monopole, given by its sizes in wavelengths.

`admittance` feeds it with a cable, and `tem_admittance` with a frill. Each builds the antenna and asks its model.
`crosscheck` calls `admittance_of` with antennas of any kind.
"""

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
    """The admittance in siemens of an antenna in wavelengths, confirmed to `digits`.

    `zeta` is the impedance of free space, in ohms. With the `method` "exact" this is `solve(antenna).admittance`, and
    with "report" it is the approximation of eq. [35]. It raises an InputError if that is asked of an antenna without a
    cable, or if a cavity is at a resonance, and an AccuracyError if the value cannot be confirmed.
    """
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
    """The admittance of a `Monopole` on a `Coax`, at the ground plane.

    For an infinite `length` it is `Y_a_inf` of the 1968 report's eq. [4].

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        length: The monopole's height h, in wavelengths, or `math.inf`.
        permittivity: The relative permittivity of the cable's filling.
        end: "tube" for an open tube, or "rod" for a solid rod with a flat end.
        method: "exact", or "report" for the 1968 report's approximation, eq. [35].
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        An `Admittance`, with G and B in siemens. B > 0 is capacitive.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> print(admittance(0.0159, 2, digits=20).conductance)
        0.0073529827117612626795
    """
    antenna = coax_fed(radius, ratio, length, permittivity, end)
    method = choice("method", method, METHODS)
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
    """The admittance of a `Monopole` on a `Frill`: the current at its base, per volt.

    The aperture then holds the cable's TEM field alone. This is `Y_TEM` of the 1968 report's eq. [32], or for an
    infinite `length` `Y_TEM_inf` of eq. [33].

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the frill's outer radius.
        length: The monopole's height h, in wavelengths, or `math.inf`.
        end: "tube" for an open tube, or "rod" for a solid rod with a flat end.
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        An `Admittance`, with G and B in siemens. B > 0 is capacitive.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> print(tem_admittance(0.0159, 2).susceptance)
        0.00507004401267540830820663478967
    """
    antenna = frill_fed(radius, ratio, length, end)
    return solve(antenna, free_space_impedance=free_space_impedance, digits=digits).admittance
