"""The range of the arguments that say where on the antenna, or in which direction, a quantity is wanted."""

import math
from fractions import Fraction

from .errors import InputError
from .exact import Number, exact, shown, whole, within
from .geometry import LENGTH, MOST_MODES, Geometry

#: A point is either on an end of its interval or this fraction of it away: the cost grows with the logarithm.
NEAREST = Fraction("1e-60")


def _clear_of_ends(name: str, value: Number, high: Fraction | int, unit: str = "") -> Fraction:
    number = within(name, value, 0, high, unit)
    if 0 < min(number, high - number) < NEAREST * high:
        raise InputError(
            f"{name} = {shown(value)} is nearer to an end of its range than the limit, "
            f"{shown(NEAREST)} of that range; give the end itself"
        )
    return number


def gap_position(position: Number) -> Fraction:
    """(r - a)/(b - a)."""
    return _clear_of_ends("position", position, 1)


def height_on(geometry: Geometry, height: Number) -> Fraction:
    """z, between the ground plane and the tip."""
    return _clear_of_ends("height", height, geometry.length or LENGTH[1], "wavelengths")


def polar_angle(angle: Number) -> Fraction:
    """Degrees from the axis, down to the ground plane."""
    return _clear_of_ends("angle", angle, 90, "degrees")


def mode_number(name: str, value: Number) -> int:
    """The n of a TM0n mode, or a count of them."""
    return whole(name, value, 1, MOST_MODES)


def scaled(geometry: Geometry, factor: Number) -> Geometry:
    """The same antenna at `factor` times the frequency."""
    k = exact("factors", factor)
    length = math.inf if geometry.length is None else geometry.length * k
    try:
        return Geometry.of(geometry.radius * k, geometry.ratio, length, geometry.permittivity, geometry.end)
    except InputError as error:
        raise InputError(f"at factors = {shown(factor)}, {error}") from None
