"""`crosscheck.pulse`, and the checks on its arguments, which `monopole pulse` shares.

The computation is in `reflection`. That loads SciPy, which is slow, so it is imported only once the checks have passed.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import islice
from typing import Any

from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, InputError, Number, shown, wave_impedance, within
from reference.problem.antennas import antenna_argument
from reference.problem.lines import line_impedance
from reference.problem.units import SECONDS, Sign, parse_value

from ...description.ranges import MOST_POINTS, parse_range
from ...runtime.digits import ALL_DIGITS
from ..cable import parse_plane
from .waves import Excitation, Pulse, require_causal

#: The number of times in a range whose COUNT is left out.
USUAL_COUNT = 1001
#: The shortest tau, in seconds.
_SHORTEST = Fraction("1e-18")
#: The limit on tau, and on any time before or after the peak, in seconds.
_LONGEST = 10**6
#: Within so many times tau of the peak, a double holds a time well enough for 1e-8.
_FURTHEST = 10**6


def _seconds(name: str, value: Number, sign: Sign = "any") -> Fraction:
    """A time in seconds, from a number of seconds or from text with a unit."""
    seconds = parse_value(name, value, SECONDS, sign, needs_unit=True)
    return within(name, seconds, _SHORTEST if sign == "positive" else -_LONGEST, _LONGEST, "seconds")


def _times(name: str, times: Any) -> list[Fraction]:
    """The times in seconds, from the text of a range or from any iterable of times."""
    if isinstance(times, str):
        return parse_range(name, times, _seconds, usual_count=USUAL_COUNT).points(ALL_DIGITS)
    try:
        listed = [] if isinstance(times, bytes) else list(islice(times, MOST_POINTS + 1))
    except TypeError:
        listed = []
    if not 0 < len(listed) <= MOST_POINTS:
        raise InputError(f"{name} = {shown(times)} is not a sequence of 1 to {MOST_POINTS} times")
    return [_seconds(name, time) for time in listed]


def excitation_of(
    antenna: Antenna,
    zeta: Fraction,
    gaussian: Number,
    times: Any,
    line: Number | None,
    plane: Number,
    name: Callable[[str], str],
) -> Excitation:
    """Check the arguments of `pulse`, and return them as exact numbers. An unusable one raises InputError.

    Args:
        antenna: In metres.
        zeta: The impedance of free space, in ohms.
        gaussian: tau, in seconds or with a unit.
        times: As for `pulse`.
        line: The reference impedance in ohms; None for the cable's, or else 50.
        plane: How far down the cable the reference plane is: a size with a unit, or 0.
        name: Gives what a message calls an argument of `pulse`.
    """
    require_causal(antenna, name)
    tau = _seconds(name("gaussian"), gaussian, "positive")
    seconds = _times(name("times"), times)
    if max(map(abs, seconds)) > _FURTHEST * tau:
        raise InputError(
            f"{name('times')} = {shown(times)} goes beyond the limit of 1e6 times {name('gaussian')} from the peak"
        )
    ohms = line_impedance(antenna, zeta, line, name("reference_impedance"))
    return Excitation(antenna, zeta, tau, seconds, ohms, parse_plane(name("reference_plane"), plane, antenna))


def pulse(
    antenna: Antenna,
    *,
    gaussian: Number,
    times: Iterable[Number] | str,
    reference_impedance: Number | None = None,
    reference_plane: Number = 0,
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
) -> Pulse:
    """Compute the wave that an antenna reflects when a Gaussian pulse comes in, to 1e-8 of the incident peak.

    Args:
        antenna: A `Monopole` or a `Dipole` in metres. Its loads and its wire must make sense in time: a load is a
            resistor or a `Circuit`, and a lossy wire is a `Metal`. Likewise a lossy `Ground` has a `conductivity`, and
            the termination of a `Twin` has no reactance.
        gaussian: The pulse's width `tau`, in seconds or as text such as `"1ns"`. The incident wave is
            `exp(-t^2 / (2 tau^2))`, so its peak passes the reference plane at `t = 0`.
        times: When the waves are wanted: a sequence of times, each in seconds or with a unit, or a range such as
            `"-5:40ns:451"`.
        reference_impedance: The impedance of the line that the waves travel on, in ohms; by default the cable's, or 50
            if there is no cable.
        reference_plane: How far down the cable the waves are taken, as a size with a unit, such as `"4mm"`. A line of
            another impedance joins the cable there. An antenna with no cable hangs on a line that is filled with air.
        free_space_impedance: In ohms, or the string `"120pi"`.

    Returns:
        A `Pulse`, with the `times` in seconds, and the `incident` and the `reflected` voltage, as arrays.

    Raises:
        InputError: An argument is unusable, or the pulse is so short that its spectrum leaves the supported range.
        AccuracyError: Two computations of the wave, from separate samples of S11, do not agree; or it is not causal.
    """
    antenna, zeta = antenna_argument(antenna), wave_impedance(free_space_impedance)
    excitation = excitation_of(antenna, zeta, gaussian, times, reference_impedance, reference_plane, str)
    from .reflection import reflected_pulse

    return reflected_pulse(excitation)
