"""The conversion of an antenna, and of heights on it, from metres to wavelengths.

The solvers know of no units, so a `Solution` or a `Sweep` converts its antenna here first. This is the one place where
that is done, and it is exact. The converted antenna is built afresh, which checks it against the limits in wavelengths.
"""

import math
from dataclasses import replace
from fractions import Fraction

from .antennas import Antenna
from .arguments import clear_of_ends, height_on
from .errors import InputError
from .exact import Number, shown
from .feeds import Gap, require_same_unit
from .geometry import LENGTH
from .loads import Circuit, Load, Metal, scaled_wire
from .surroundings import Ground
from .units import SPEED_OF_LIGHT, frequency_text, parse_frequency, parse_size


def frequency_for(antenna: Antenna, frequency: Number | None, name: str = "frequency") -> Fraction | None:
    """The argument `name` in hertz, or None for an antenna in wavelengths.

    It raises an InputError if an antenna in metres has no frequency, or if one in wavelengths has one.
    """
    if frequency is None:
        if antenna.in_metres:
            raise InputError(f'an antenna in metres needs a frequency: give {name}, such as "145MHz"')
        return None
    hertz = parse_frequency(name, frequency)
    require_metres(antenna, name)
    return hertz


def require_metres(antenna: Antenna, what: str) -> None:
    """Raise an InputError for an antenna in wavelengths. `what` is the argument or quantity that needs metres."""
    if not antenna.in_metres:
        radius = shown(antenna.radius)
        raise InputError(
            f"{what} needs an antenna in metres, and radius = {radius} counts wavelengths, as every bare size does: "
            f'give each size a unit, as in "{radius}m" or metres({radius})'
        )


def in_wavelengths(antenna: Antenna, hertz: Fraction | None) -> Antenna:
    """The antenna at `hertz`, with its sizes in wavelengths. One that is in wavelengths already is returned as it is.

    Raises:
        InputError: It is outside the supported range at that frequency.

    >>> from reference import Dipole
    >>> in_wavelengths(Dipole("2mm", "1m", Gap("2cm")), Fraction(SPEED_OF_LIGHT, 2))
    Dipole(radius=0.001, length=0.5, feed=Gap(width=0.01))
    """
    if not antenna.in_metres:
        return antenna
    if hertz is None:
        raise InputError("an antenna in metres needs a frequency")
    try:
        return _converted(antenna, hertz)
    except InputError as error:
        raise InputError(f"in wavelengths at {frequency_text(hertz)}, {error}") from None


def height_in_wavelengths(antenna: Antenna, hertz: Fraction | None, z: Number, name: str = "z") -> Fraction:
    """The argument `name`, a height `z` on the wire in the antenna's own unit, as wavelengths.

    `hertz` is None for an antenna in wavelengths. An InputError is raised if `z` is off the wire, or in the other unit.
    """
    size = parse_size(name, z)
    require_same_unit(name, size, antenna.radius)
    if hertz is None:
        return height_on(antenna, size or 0, name)  # Even here a zero may have a unit, which is dropped.
    top = LENGTH[1] * SPEED_OF_LIGHT / hertz if antenna.arm is None else Fraction(antenna.arm)
    return clear_of_ends(name, Fraction(size), 0 if antenna.grounded else -top, top, "m") * hertz / SPEED_OF_LIGHT


def _converted(antenna: Antenna, hertz: Fraction) -> Antenna:
    """An antenna in metres, rebuilt in wavelengths at `hertz`. Each part that needs that frequency is given it."""
    per_metre = hertz / SPEED_OF_LIGHT
    feed = antenna.feed
    wire = antenna.wire_impedance
    if isinstance(feed, Gap):
        feed = feed.scaled(per_metre)
    loads = []
    for number, load in enumerate(antenna.loads, 1):
        impedance = load.impedance
        if isinstance(impedance, Circuit):
            impedance = replace(impedance, frequency=hertz)
        try:
            loads.append(Load(impedance, load.width * per_metre, load.position * per_metre))
        except InputError as error:
            raise InputError(f"in load {number}, {error}") from None
    surroundings = antenna.surroundings
    if isinstance(surroundings, Ground):
        surroundings = replace(surroundings, height=surroundings.height * per_metre, frequency=hertz)
    elif surroundings:
        surroundings = surroundings.scaled(per_metre)
    return type(antenna)(
        antenna.radius * per_metre,
        math.inf if antenna.arm is None else antenna.length * per_metre,
        feed,
        end=antenna.end,
        loads=loads,
        wire_impedance=replace(wire, frequency=hertz) if isinstance(wire, Metal) else scaled_wire(wire, per_metre),
        surroundings=surroundings,
    )
