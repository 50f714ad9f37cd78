"""Checks on the public functions' arguments that say where a quantity is wanted: a height, an angle or a mode.

Each returns the argument as an exact number, or raises an InputError that names it. The `require_` functions refuse a
quantity to an antenna that does not have it. `for_antenna_call` catches another mistake: passing a whole antenna to a
function that takes its sizes one by one.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import wraps
from typing import Literal, ParamSpec, TypeAlias, TypeVar

from .antennas import Antenna
from .errors import InputError
from .exact import Number, shown, whole, within
from .feeds import Coax, Gap
from .geometry import LENGTH, MOST_MODES
from .surroundings import Ground, Twin, parallel_distance

#: A point must be on an end of its interval, or at least this fraction of the interval away from it. The cost of a
#: point grows with the logarithm of its nearness.
NEAREST = Fraction("1e-60")

#: A part of the far field: along the polar angle, or along the azimuth.
Component: TypeAlias = Literal["theta", "phi"]
COMPONENTS: tuple[Component, ...] = ("theta", "phi")

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def for_antenna_call(call: str) -> Callable[[Callable[_Arguments, _Result]], Callable[_Arguments, _Result]]:
    """Decorate a function that starts with a radius and a ratio, so that it refuses an antenna with useful advice.

    `call` is the code that the InputError suggests instead. In it, `{at}` becomes ", frequency=..." for an antenna in
    metres and is otherwise dropped, and `{over}` becomes "frequencies" or "factors".
    """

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
    """`within`, for a place that must be on an end of its range, or at least `NEAREST` times `high` from both."""
    number = within(name, value, low, high, unit)
    # Doubles settle most cases, and are far quicker than the exact test.
    near = not float(low) + 1e-9 * float(high) < float(number) < (1 - 1e-9) * float(high)
    if near and 0 < min(number - low, high - number) < NEAREST * high:
        raise InputError(
            f"{name} = {shown(value)} is nearer to an end of its range than the limit, "
            f"{shown(NEAREST)} of that range; give the end itself"
        )
    return number


def gap_position(position: Number) -> Fraction:
    """The argument `position`, a place in the aperture: (r - a)/(b - a), from 0 to 1."""
    return clear_of_ends("position", position, 0, 1)


def height_on(antenna: Antenna, height: Number, name: str = "height") -> Fraction:
    """A height z in wavelengths, between the ground plane and the tip, or between a dipole's tips.

    The antenna must be in wavelengths. On an infinite one, z may reach the longest supported arm.
    """
    h = antenna.arm or LENGTH[1]
    return clear_of_ends(name, height, 0 if antenna.grounded else -h, h, "wavelengths")


def widest_angle(antenna: Antenna) -> int:
    """The largest polar angle in degrees: 90 on or over the ground, and otherwise 180."""
    return 90 if antenna.grounded or isinstance(antenna.surroundings, Ground) else 180


def polar_angle(antenna: Antenna, angle: Number, name: str = "angle") -> Fraction:
    """An angle in degrees from the axis, or over ground from the zenith, up to `widest_angle`."""
    return clear_of_ends(name, angle, 0, widest_angle(antenna), "degrees")


def azimuth_angle(azimuth: Number, name: str = "azimuth") -> Fraction:
    """An angle in degrees around the axis or the zenith, from -360 to 360, brought to lie from 0 up to 360."""
    degrees = within(name, azimuth, -360, 360, "degrees") % 360
    if 0 < min(degrees % 90, -degrees % 90) < NEAREST * 90:
        raise InputError(
            f"{name} = {shown(azimuth)} is nearer to a multiple of 90 than the limit, {shown(NEAREST * 90)} degrees; "
            "give that multiple itself"
        )
    return degrees


def require_receiver(antenna: Antenna, what: str = "received_current") -> None:
    """Raise an InputError unless the antenna's current under a plane wave can be given. `what` asks for it."""
    if not isinstance(antenna.feed, Gap):
        raise InputError(
            f"{what} needs a gap as the feed, not a {'cable' if isinstance(antenna.feed, Coax) else 'frill'}"
        )
    if parallel_distance(antenna.surroundings):
        which = "a horizontal dipole" if isinstance(antenna.surroundings, Ground) else "a dipole with a twin"
        raise InputError(f"{what} is not supported for {which}: only in free space, or upright on or over the ground")


def require_twin(antenna: Antenna, what: str) -> None:
    """Raise an InputError unless the antenna has a twin, which the quantity `what` needs."""
    if not isinstance(antenna.surroundings, Twin):
        raise InputError(f"{what} needs a second dipole: give the Dipole surroundings=Twin(spacing)")


def require_alone(antenna: Antenna, what: str = "field") -> None:
    """Raise an InputError if the antenna has surroundings, and so no near field to give. `what` asks for that."""
    if antenna.surroundings:
        which = "over a Ground" if isinstance(antenna.surroundings, Ground) else "with a Twin"
        raise InputError(f"{what} is not supported with surroundings, and this dipole is {which}")


def mode_number(name: str, value: Number) -> int:
    """The argument `name` as the n of a TM0n mode, or as a count of modes: a whole number from 1 to `MOST_MODES`."""
    return whole(name, value, 1, MOST_MODES)
