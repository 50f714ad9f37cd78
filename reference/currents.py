"""Currents along the antenna: that of eq. [32], and the modal currents of eq. [A-7]."""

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
    """The current of a `Monopole` on a `Frill`: I_t(z)/V of eq. [32], at z = `height` wavelengths.

    It is in siemens, in the convention exp(-i w t), and on a tube it counts both faces. The true current on a cable is
    `solve(antenna).current(z)`. The other arguments and the exceptions are those of `admittance`.

    >>> print(current(0.0159, 2, 0.25, 0, digits=12))
    (0.0168611031578 + 0.0051545963264j)
    """
    antenna = frill_fed(radius, ratio, length, end)
    z = height_on(antenna, height)
    return solve(antenna, free_space_impedance=free_space_impedance, digits=digits).current(z)


def _modal_current(gap: Annulus, n: int, height: Fraction, E: float) -> Complex:
    """-(i/2) times the integral on C of (1/theta - tau) exp(i lam z) / (gamma^2 + lam^2)."""
    mode, z = Mode(gap, n), radians(height)
    gamma = mp.sqrt(mode.gamma2)

    def spectrum(constant: Real | int, kappa: Complex) -> Complex:
        return (constant - Waves(gap, kappa).tau) / (mode.xi**2 + kappa**2)

    if not z:
        half = even_path(E, E / gap.w, 3.0)
        integral = mp.fdot(half.weight, [spectrum(0, kappa) for kappa in half.kappa])
        return -1j * (mode.inverse_theta * mp.pi / (2 * gamma) + integral)
    path = vee(E, z, z)
    # Where it can be, the constant is integrated exactly, so that it does not cancel.
    constant = 1 if gamma > _CLEAR_POLE or gamma * z > E else mode.inverse_theta
    pole = (mode.inverse_theta - constant) * mp.pi * mp.exp(-gamma * z) / gamma
    density = times(path.weight, [spectrum(constant, kappa) for kappa in path.kappa])
    return -0.5j * (pole + mp.fdot(density, wave(path.lam, height)))


def modal_current(radius: Number, ratio: Number, mode: Number, height: Number, *, digits: int = 30) -> Complex:
    """k I_tn(z)/I_on of eq. [A-7], for TM0n with n = `mode`, at z = `height` wavelengths.

    The printed equation has the wrong sign before its second integral; see docs/reference/report.md.

    Args:
        radius: a, in wavelengths.
        ratio: b/a.
        mode: n, from 1.
        height: z, in wavelengths.
        digits: The significant digits to confirm; 5 to 60.

    Returns:
        A pure number, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    antenna = frill_fed(radius, ratio, math.inf, "tube")
    geometry, n, z = antenna.geometry, mode_number("mode", mode), height_on(antenna, height)
    return confirmed(
        lambda E: [_modal_current(Annulus.of(geometry.radius, geometry.ratio), n, z, E)],
        digits_asked(digits),
        "modal_current",
        guard=thin_guard(geometry.ratio),
        loss=3,
    )[0][0]
