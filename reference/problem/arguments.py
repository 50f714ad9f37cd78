"""The range of the arguments that say where on the antenna, or in which direction, a quantity is wanted."""

from fractions import Fraction

from .antennas import Antenna
from .errors import InputError
from .exact import Number, shown, whole, within
from .geometry import LENGTH, MOST_MODES

#: A point is either on an end of its interval or this fraction of it away: the cost grows with the logarithm.
NEAREST = Fraction("1e-60")


def _clear_of_ends(name: str, value: Number, low: Fraction | int, high: Fraction | int, unit: str = "") -> Fraction:
    number = within(name, value, low, high, unit)
    near = not float(low) + 1e-9 * float(high) < float(number) < (1 - 1e-9) * float(high)
    if near and 0 < min(number - low, high - number) < NEAREST * high:
        raise InputError(
            f"{name} = {shown(value)} is nearer to an end of its range than the limit, "
            f"{shown(NEAREST)} of that range; give the end itself"
        )
    return number


def gap_position(position: Number) -> Fraction:
    """(r - a)/(b - a)."""
    return _clear_of_ends("position", position, 0, 1)


def height_on(antenna: Antenna, height: Number, name: str = "height") -> Fraction:
    """z, between the ground plane and the tip, or between a dipole's tips."""
    h = antenna.arm or LENGTH[1]
    return _clear_of_ends(name, height, 0 if antenna.grounded else -h, h, "wavelengths")


def polar_angle(antenna: Antenna, angle: Number) -> Fraction:
    """Degrees from the axis, down to the ground plane or to a dipole's other end."""
    return _clear_of_ends("angle", angle, 0, 90 if antenna.grounded else 180, "degrees")


def mode_number(name: str, value: Number) -> int:
    """The n of a TM0n mode, or a count of them."""
    return whole(name, value, 1, MOST_MODES)
