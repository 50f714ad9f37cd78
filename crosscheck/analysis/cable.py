"""The line that feeds an antenna: what is seen some way down it, and the first mode that it carries besides TEM.

Sweeps and pulses use it for the option --reference-plane. The commands use `te11_cutoff` to warn of a cable that is too
wide for its frequency.
"""

import cmath
import math
import sys
from fractions import Fraction
from typing import Any

from reference.problem import Admittance, Antenna, Coax, Geometry, InputError, Metres, Number, shown, within
from reference.problem.units import parse_size

from ..runtime.wide import wide, widened

#: The limit on the distance of a reference plane, in metres or in wavelengths.
FURTHEST_PLANE = 10**6


def parse_plane(name: str, value: Number, antenna: Antenna) -> Fraction:
    """How far down the line the reference plane is, as a plain number in the unit of the antenna's sizes.

    Raises:
        InputError: `value` is out of range, or in the other unit. The message calls it `name`.
    """
    distance = parse_size(name, value)
    if distance and isinstance(distance, Metres) != antenna.in_metres:
        need = "needs a unit, such as mm" if antenna.in_metres else "has a unit, and the antenna's sizes have none"
        raise InputError(f"{name} = {shown(value)} {need}")
    return within(name, Fraction(distance), 0, FURTHEST_PLANE, "metres" if antenna.in_metres else "wavelengths")


def line_permittivity(antenna: Antenna) -> Fraction:
    """The relative permittivity of the antenna's cable. Where it has no cable, the line is filled with air."""
    return antenna.feed.permittivity if isinstance(antenna.feed, Coax) else Fraction(1)


def down_the_line(y: Admittance, wavelengths: Fraction, permittivity: Fraction, ohms: Fraction) -> Admittance:
    """The admittance that is seen some way down a lossless line, with its errors carried along.

    Args:
        y: The admittance at the feed, in siemens. The result is in doubles or in mpf, as this is.
        wavelengths: The length of the line, in wavelengths of free space.
        permittivity: Relative, of the line's filling.
        ohms: The line's characteristic impedance.
    """
    library: Any
    if y.digits is None:
        library, number = cmath, float
        rounding = 4 * sys.float_info.epsilon
        line = float(ohms)
        phase = math.tau * math.sqrt(permittivity) * float(wavelengths)
    else:
        library, number = wide, wide.mpf
        rounding = 4 * wide.eps
        line = widened(ohms)
        phase = 2 * wide.pi * wide.sqrt(widened(permittivity)) * widened(wavelengths)
    g, b = number(y.conductance), number(y.susceptance)
    cosine, sine = library.cos(phase).real, library.sin(phase).real
    feed = g + 1j * b
    # The voltage at the reference plane, for one volt at the feed.
    voltage = cosine + 1j * line * feed * sine
    seen = (feed * cosine + 1j * sine / line) / voltage
    gain = 1 / abs(voltage) ** 2
    # Rounding acts as a small change of the phase, and of the admittance at the feed.
    phase_error = rounding * (1 + phase)
    feed_error = number(y.error) + rounding * abs(feed)
    voltage_error = line * abs(sine) * feed_error + phase_error * (1 + line * abs(feed))
    # The line takes no power, so G is scaled, and a tiny one is never taken as a difference.
    g_error = gain * (number(y.conductance_error) + 2 * abs(g) * (voltage_error / abs(voltage) + rounding))
    whole_error = gain * feed_error + phase_error * (1 + abs(line * seen)) ** 2 / line
    return Admittance(g * gain, seen.imag, whole_error, g_error, y.digits)


def te11_cutoff(geometry: Geometry) -> float:
    """The cut-off frequency of the TE11 mode, as a multiple of the frequency at which `geometry` is given.

    It is the first root of J1'(x a) Y1'(x b) = Y1'(x a) J1'(x b), which lies within 9% of 2/(a + b).
    """
    from scipy.optimize import brentq
    from scipy.special import jvp, yvp

    ratio = float(geometry.ratio)
    root = 2 / (1 + ratio)
    if ratio - 1 > 1e-4:  # Below that the cross product cancels, and the estimate is good to 1e-9.
        root = brentq(
            lambda x: jvp(1, x) * yvp(1, x * ratio) - yvp(1, x) * jvp(1, x * ratio), 0.9 * root, 1.1 * root, xtol=1e-18
        )
    return root / (math.tau * float(geometry.radius) * math.sqrt(geometry.permittivity))
