"""Checks on the arguments of the public functions: where a quantity is wanted, and of what."""

from collections.abc import Callable
from fractions import Fraction
from functools import wraps
from typing import ParamSpec, TypeVar

from .antennas import Antenna
from .errors import InputError
from .exact import Number, shown, whole, within
from .geometry import LENGTH, MOST_MODES

#: A point is either on an end of its interval or this fraction of it away: the cost grows with the logarithm.
NEAREST = Fraction("1e-60")

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def for_antenna_call(call: str) -> Callable[[Callable[_Arguments, _Result]], Callable[_Arguments, _Result]]:
    """Decorate a function of the report's sizes, so that it answers a `Monopole` or a `Dipole` with what to `call`."""

    def decorate(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
        @wraps(function)
        def checked(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
            first = arguments[0] if arguments else keywords.get("antenna")
            if isinstance(first, Antenna):
                at = ", frequency=..." if first.in_metres else ""
                over = "frequencies" if first.in_metres else "factors"
                raise InputError(
                    f"{function.__name__} takes the radius and the ratio of the report's monopole, in wavelengths; "
                    f"for a {type(first).__name__}, call {call.format(at=at, over=over)}"
                )
            return function(*arguments, **keywords)

        return checked

    return decorate


def clear_of_ends(name: str, value: Number, low: Fraction | int, high: Fraction | int, unit: str = "") -> Fraction:
    """`within`, for a place that is either on an end of its range or not too near to it."""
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
    return clear_of_ends("position", position, 0, 1)


def height_on(antenna: Antenna, height: Number, name: str = "height") -> Fraction:
    """z, between the ground plane and the tip, or between a dipole's tips."""
    h = antenna.arm or LENGTH[1]
    return clear_of_ends(name, height, 0 if antenna.grounded else -h, h, "wavelengths")


def polar_angle(antenna: Antenna, angle: Number, name: str = "angle") -> Fraction:
    """Degrees from the axis, down to the ground plane or to a dipole's other end."""
    return clear_of_ends(name, angle, 0, 90 if antenna.grounded else 180, "degrees")


def mode_number(name: str, value: Number) -> int:
    """The n of a TM0n mode, or a count of them."""
    return whole(name, value, 1, MOST_MODES)
