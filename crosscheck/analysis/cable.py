"""The line that feeds an antenna: what is seen some way down it, and the first mode that it carries besides TEM."""

import cmath
import math
import sys
from fractions import Fraction
from typing import Any

from reference.problem import Admittance, Antenna, Coax, Geometry, InputError, Metres, Number, shown, within
from reference.problem.units import parse_size

from ..runtime.wide import wide, widened

#: In metres or in wavelengths.
FURTHEST_PLANE = 10**6


def parse_plane(name: str, value: Number, antenna: Antenna) -> Fraction:
    """How far down the line the argument `name` puts the reference plane, in the unit of the antenna's sizes."""
    distance = parse_size(name, value)
    if distance and isinstance(distance, Metres) != antenna.in_metres:
        need = "needs a unit, such as mm" if antenna.in_metres else "has a unit, and the antenna's sizes have none"
        raise InputError(f"{name} = {shown(value)} {need}")
    return within(name, Fraction(distance), 0, FURTHEST_PLANE, "metres" if antenna.in_metres else "wavelengths")


def line_permittivity(antenna: Antenna) -> Fraction:
    """That of its cable. Where the antenna has no cable, the line is filled with air."""
    return antenna.feed.permittivity if isinstance(antenna.feed, Coax) else Fraction(1)


def down_the_line(y: Admittance, wavelengths: Fraction, permittivity: Fraction, ohms: Fraction) -> Admittance:
    """The admittance that is seen so many free-space `wavelengths` down a lossless line of `ohms`, with its errors."""
    library: Any
    if y.digits is None:
        library, number, rounding = cmath, float, 4 * sys.float_info.epsilon
        line, phase = float(ohms), math.tau * math.sqrt(permittivity) * float(wavelengths)
    else:
        library, number, rounding = wide, wide.mpf, 4 * wide.eps
        line, phase = widened(ohms), 2 * wide.pi * wide.sqrt(widened(permittivity)) * widened(wavelengths)
    g, b, cosine, sine = number(y.conductance), number(y.susceptance), library.cos(phase).real, library.sin(phase).real
    feed = g + 1j * b
    below = cosine + 1j * line * feed * sine
    seen, gain = (feed * cosine + 1j * sine / line) / below, 1 / abs(below) ** 2
    # Rounding acts as a small change of the phase, and of the admittance at the feed.
    slip, error = rounding * (1 + phase), number(y.error) + rounding * abs(feed)
    moved = line * abs(sine) * error + slip * (1 + line * abs(feed))  # The most that `below` can be off.
    # The line takes no power, so G is scaled, and a tiny one is never taken as a difference.
    g_error = gain * (number(y.conductance_error) + 2 * abs(g) * (moved / abs(below) + rounding))
    whole_error = gain * error + slip * (1 + abs(line * seen)) ** 2 / line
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
