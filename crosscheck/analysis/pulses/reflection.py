"""The wave that an antenna reflects when the Gaussian pulse exp(-t^2 / (2 tau^2)) comes in.

It is the Fourier transform of S11 times the pulse's spectrum, for `crosscheck.pulse` and `monopole pulse`. Times are in
units of tau here, and frequencies are x = omega tau. The result is confirmed in two ways: two "rules", each with its
own fit of S11 and its own panels, must agree; and nothing may come back before the pulse has arrived.
"""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from reference.problem import AccuracyError, Antenna, Coax, InputError, shown
from reference.problem.lines import line_impedance
from reference.problem.surroundings import echo_distance
from reference.problem.units import FREQUENCY, SECONDS, SPEED_OF_LIGHT, with_unit
from reference.problem.wavelengths import in_wavelengths

from ...runtime.progress import Progress
from ..cable import line_permittivity
from ..values import Solver
from .rational import Complexes, Reals
from .spectrum import AGREEMENT, TOP, Reflector, spectra
from .waves import Excitation, Pulse

#: What the two rules may differ by, and what may arrive before the pulse does, as a share of the incident peak.
CONFIRMED = 2 * AGREEMENT
#: So many times tau before its peak, the incident pulse is 2e-11.
_QUIET_BEFORE = 7
#: On a cable that is not matched, each unit of this delay, in tau, adds ripples that must be integrated.
_LONGEST_ECHO = 5000


def _supported(antenna: Antenna, hertz: float) -> bool:
    """Whether the antenna, which is in metres, is in the supported range at this frequency."""
    try:
        return FREQUENCY[0] <= hertz <= FREQUENCY[1] and bool(in_wavelengths(antenna, Fraction(hertz)))
    except InputError:
        return False


def _last_supported(inside: float, outside: float, holds: Callable[[float], bool]) -> float:
    """The last frequency at which `holds` is true, on the way from `inside` to `outside`, found by bisection."""
    for _ in range(32):
        middle = math.sqrt(inside * outside)
        if holds(middle):
            inside = middle
        else:
            outside = middle
    return inside


def supported_band(antenna: Antenna, near: float) -> tuple[float, float]:
    """The lowest and the highest frequency, in hertz, at which the antenna can be solved.

    Raises:
        InputError: There is none. It names the limit that is broken at `near` hertz.
    """
    low, high = map(float, FREQUENCY)
    near = min(max(near, 2 * low), high)
    tries = sorted(np.geomspace(low, high, 120).tolist(), key=lambda hertz: abs(math.log(hertz / near)))
    inside = next((hertz for hertz in tries if _supported(antenna, hertz)), None)
    if inside is None:
        in_wavelengths(antenna, Fraction(f"{near:.3g}"))  # Raises, unless the band lies between two of the tries.
        inside = near
    lowest, highest = (
        _last_supported(inside, end, lambda hertz: _supported(antenna, hertz)) for end in (low / 2, 2 * high)
    )
    return lowest, highest


def _refuse_short_pulse(antenna: Antenna, tau: Fraction, highest: float, called: str) -> None:
    """Refuse a tau, in seconds, whose spectrum reaches above `highest` hertz. The message names it as `called`."""
    shortest = TOP / (math.tau * highest)
    if tau >= shortest:
        return
    step = Fraction(10) ** (math.floor(math.log10(shortest)) - 2)  # To round up to three digits.
    limit = f"the limit is {shown(FREQUENCY[1])} Hz"
    try:
        in_wavelengths(antenna, Fraction(f"{1.01 * highest:.3g}"))
    except InputError as error:
        limit = str(error)
    raise InputError(
        f"{called} = {with_unit(tau, SECONDS)} is too short for this antenna: the shortest that will do is "
        f"{with_unit(math.ceil(shortest / step) * step, SECONDS)}. Its spectrum leaves the supported range: {limit}"
    )


def _reflector(excitation: Excitation, echo: float, name: Callable[[str], str]) -> Reflector:
    """The antenna as `spectra` needs it. A pulse that is too short for it is refused here.

    S11 is fitted on the antenna's own line. It is then seen from the line of the reference impedance, which joins that
    one at the reference plane, a round trip of `echo` times tau away.
    """
    antenna = excitation.antenna
    solver = Solver(excitation.zeta)
    ohms = float(excitation.ohms)
    unit = 1 / (math.tau * float(excitation.tau))  # The hertz at which x is 1.
    lowest, highest = supported_band(antenna, TOP * unit)
    _refuse_short_pulse(antenna, excitation.tau, highest, name("gaussian"))
    line = float(line_impedance(antenna, excitation.zeta)) if isinstance(antenna.feed, Coax) else ohms
    mismatch = (line - ohms) / (line + ohms)  # The reflection where the two lines join.

    def solve(x: float) -> complex:
        found = solver.admittance(in_wavelengths(antenna, Fraction(min(max(x * unit, lowest), highest))))
        y = line * complex(float(found.conductance), float(found.susceptance))
        return (1 - y) / (1 + y)

    def seen(x: Reals, s11: Complexes) -> Complexes:
        if not mismatch:  # The caller applies the delay, as a shift in time.
            return s11
        s11 = s11 * np.exp(-1j * echo * x)
        return (mismatch + s11) / (1 + mismatch * s11)

    return Reflector(solve, seen, lowest / unit, highest / unit, finite=antenna.arm is not None)


def round_trip(antenna: Antenna, metres: Fraction) -> float:
    """The seconds that a wave takes to go so many `metres` down the antenna's line, and back."""
    return 2 * float(metres) * math.sqrt(line_permittivity(antenna)) / SPEED_OF_LIGHT


def reflected_pulse(excitation: Excitation, name: Callable[[str], str] = str) -> Pulse:
    """The two waves, to 1e-8 of the incident peak. `name` gives what a message calls an argument of `pulse`.

    Raises:
        InputError: The pulse is too short for the supported range, or its echoes are too many.
        AccuracyError: The second rule, or causality, does not confirm the result.
    """
    antenna, tau = excitation.antenna, excitation.tau
    times = np.array(excitation.times, float)
    echo = round_trip(antenna, excitation.plane) / float(tau)
    own_line = line_impedance(antenna, excitation.zeta)
    matched = not isinstance(antenna.feed, Coax) or float(excitation.ohms) == float(own_line)
    if not matched and echo > _LONGEST_ECHO:
        raise InputError(
            f"{name('reference_plane')} is {echo:.3g} times {name('gaussian')} away, there and back: above the limit "
            f"of {_LONGEST_ECHO} for a cable that is not matched to {name('reference_impedance')}"
        )
    reflector = _reflector(excitation, echo, name)
    metres = antenna.radius + (0 if antenna.arm is None else antenna.length) + 2 * echo_distance(antenna.surroundings)
    transit = float(metres / tau / SPEED_OF_LIGHT)  # In tau: light passes the antenna, and any echo returns.
    # Times before the pulse arrives, at which causality is tested.
    before = -_QUIET_BEFORE - np.r_[np.arange(0, 8, 0.25), np.geomspace(8, 100 * (8 + transit), 32)]
    scaled = times / float(tau)
    wanted = np.r_[before, scaled - (echo if matched else 0)]
    count, stretches = spectra(reflector, transit * TOP / math.tau)
    first, second = np.zeros((2, len(wanted)))
    with Progress("stretches of the spectrum", count) as progress:
        for found in stretches:
            first += found.first.transform(wanted).real
            second += found.second.transform(wanted).real
            progress.advance()
    reflected = (first + second) / 2
    disagreement = float(abs(first - second).max())
    precursor = float(abs(reflected[: len(before)]).max())
    if not disagreement <= CONFIRMED:
        raise AccuracyError(f"two rules for the reflected pulse differ by {disagreement:.1e} of the incident peak")
    if not precursor <= CONFIRMED:
        raise AccuracyError(f"the reflected pulse is not causal: {precursor:.1e} of it comes before the incident one")
    incident = np.exp(-(np.minimum(abs(scaled), 99) ** 2) / 2)
    return Pulse(times, incident, reflected[len(before) :], disagreement, precursor)
