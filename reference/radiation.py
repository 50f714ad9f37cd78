"""The public functions for the far field of the 1968 report's monopole, given by its sizes in wavelengths.

Each builds the antenna and asks its `Solution`, which has the same quantities for an antenna of any kind.
"""

from .numerics.arithmetic import Complex, Real
from .problem import FREE_SPACE_IMPEDANCE, End, Number
from .problem.antennas import coax_fed
from .problem.arguments import for_antenna_call
from .solution import solve


@for_antenna_call("solve(antenna{at}).far_field(angle)")
def far_field(
    radius: Number,
    ratio: Number,
    length: Number,
    angle: Number,
    *,
    permittivity: Number = 1,
    end: End = "tube",
    digits: int = 30,
) -> Complex:
    """The far field of a `Monopole` on a `Coax`, per volt: `r E_theta exp(-ikr) / V`.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        length: The monopole's height h, in wavelengths. It must be finite.
        angle: The angle theta from the axis, in degrees, from 0 to 90.
        permittivity: The relative permittivity of the cable's filling.
        end: "tube" for an open tube, or "rod" for a solid rod with a flat end.
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        A complex number without a unit, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    return solve(coax_fed(radius, ratio, length, permittivity, end), digits=digits).far_field(angle)


@for_antenna_call("solve(antenna{at}).directivity(angle)")
def directivity(
    radius: Number,
    ratio: Number,
    length: Number,
    angle: Number,
    *,
    permittivity: Number = 1,
    end: End = "tube",
    digits: int = 30,
) -> Real:
    """The directivity of a `Monopole` on a `Coax`.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        length: The monopole's height h, in wavelengths. It must be finite.
        angle: The angle theta from the axis, in degrees, from 0 to 90.
        permittivity: The relative permittivity of the cable's filling.
        end: "tube" for an open tube, or "rod" for a solid rod with a flat end.
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        A ratio of powers, not in dB.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    return solve(coax_fed(radius, ratio, length, permittivity, end), digits=digits).directivity(angle)


@for_antenna_call("solve(antenna{at}).radiated_power")
def radiated_power(
    radius: Number,
    ratio: Number,
    length: Number,
    *,
    permittivity: Number = 1,
    end: End = "tube",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    digits: int = 30,
) -> Real:
    """The power in the far field of a `Monopole` on a `Coax`, for a peak of one volt across the aperture.

    Nothing is lost, so it equals G/2.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        length: The monopole's height h, in wavelengths. It must be finite.
        permittivity: The relative permittivity of the cable's filling.
        end: "tube" for an open tube, or "rod" for a solid rod with a flat end.
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        The power in watts.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    antenna = coax_fed(radius, ratio, length, permittivity, end)
    return solve(antenna, free_space_impedance=free_space_impedance, digits=digits).radiated_power
