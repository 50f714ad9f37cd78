"""The far field of the report's monopole, from its sizes. `Solution` has the same for any antenna."""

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
    """r E_theta exp(-ikr) / V, a pure number in the convention exp(-i w t), at `angle` degrees from the axis.

    The other arguments and the exceptions are those of `admittance`, with a finite `length`.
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
    """The directivity, as a ratio and not in dB, at `angle` degrees from the axis.

    The other arguments and the exceptions are those of `admittance`, with a finite `length`.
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
    """The power in the far field, in watts, for a peak of one volt across the aperture. It equals G/2.

    The arguments and the exceptions are those of `admittance`, with a finite `length`.
    """
    antenna = coax_fed(radius, ratio, length, permittivity, end)
    return solve(antenna, free_space_impedance=free_space_impedance, digits=digits).radiated_power
