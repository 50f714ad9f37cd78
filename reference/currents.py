"""The public functions for the currents along the 1968 report's monopole.

`current` is the current of eq. [32], which the aperture's TEM field drives; it is a thin layer over `solve`.
`modal_current` is that of eq. [A-7], which one higher mode of the cable drives on an infinite tube. It is integrated
here.
"""

import math
from fractions import Fraction

from .numerics.arithmetic import Complex, Real, mp
from .numerics.contour import even_path, vee
from .numerics.linear import times
from .numerics.precision import confirmed, digits_asked, radians
from .problem import FREE_SPACE_IMPEDANCE, End, Number
from .problem.antennas import frill_fed
from .problem.arguments import for_antenna_call, height_on, mode_number
from .solution import solve
from .solver.annulus import Annulus, Waves, thin_guard
from .solver.modes import Mode
from .solver.wire import wave

#: From this gamma_n on, the pole at i gamma_n is clear of the strip around V.
_CLEAR_POLE = 12.0


@for_antenna_call("solve(antenna{at}).current(z)")
def current(
    radius: Number,
    ratio: Number,
    length: Number,
    height: Number,
    *,
    end: End = "tube",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    digits: int = 30,
) -> Complex:
    """The current along a `Monopole` on a `Frill`, per volt: `I_t(z)/V` of the 1968 report's eq. [32].

    On a tube it counts both faces of the wall. For the true current on a cable, use `solve(antenna).current(z)`.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the frill's outer radius.
        length: The monopole's height h, in wavelengths, or `math.inf`.
        height: The height z above the ground plane, in wavelengths, from 0 to h.
        end: "tube" for an open tube, or "rod" for a solid rod with a flat end.
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        A complex current per volt, in siemens and in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> print(current(0.0159, 2, 0.25, 0, digits=12))
        (0.0168611031578 + 0.0051545963264j)
    """
    antenna = frill_fed(radius, ratio, length, end)
    z = height_on(antenna, height)
    return solve(antenna, free_space_impedance=free_space_impedance, digits=digits).current(z)


def _modal_current(annulus: Annulus, n: int, height: Fraction, E: float) -> Complex:
    """Eq. [A-7] for mode n under the rule E, at a `height` in wavelengths.

    It is -(i/2) times the integral of (1/theta - tau) exp(i lam z) / (gamma^2 + lam^2) on the report's contour C. At
    the base the integrand is even, and the contour G serves. Above the base, C is folded up into the contour V.
    """
    mode = Mode(annulus, n)
    z = radians(height)
    gamma = mp.sqrt(mode.gamma2)

    def spectrum(constant: Real | int, kappa: Complex) -> Complex:
        return (constant - Waves(annulus, kappa).tau) / (mode.xi**2 + kappa**2)

    if not z:
        half = even_path(E, E / annulus.w, 3.0)
        integral = mp.fdot(half.weight, [spectrum(0, kappa) for kappa in half.kappa])
        return -1j * (mode.inverse_theta * mp.pi / (2 * gamma) + integral)
    path = vee(E, z, z)
    # Where it can be, the constant is integrated exactly, so that it does not cancel.
    constant = 1 if gamma > _CLEAR_POLE or gamma * z > E else mode.inverse_theta
    pole = (mode.inverse_theta - constant) * mp.pi * mp.exp(-gamma * z) / gamma
    density = times(path.weight, [spectrum(constant, kappa) for kappa in path.kappa])
    return -0.5j * (pole + mp.fdot(density, wave(path.lam, height)))


def modal_current(radius: Number, ratio: Number, mode: Number, height: Number, *, digits: int = 30) -> Complex:
    """The current that one TM0n mode of the cable drives on an infinite tube.

    This is `k I_tn(z)/I_on` of the 1968 report's eq. [A-7]. The printed equation has the wrong sign before its second
    integral; see docs/reference/report.md.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        mode: The mode's number n, from 1 to 100,000.
        height: The height z above the ground plane, in wavelengths.
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        A complex number without a unit, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    antenna = frill_fed(radius, ratio, math.inf, "tube")
    geometry = antenna.geometry
    n = mode_number("mode", mode)
    z = height_on(antenna, height)
    (value,), _ = confirmed(
        lambda E: [_modal_current(Annulus.of(geometry.radius, geometry.ratio), n, z, E)],
        digits_asked(digits),
        "modal_current",
        guard=thin_guard(geometry.ratio),
        loss=3,
    )
    return value
