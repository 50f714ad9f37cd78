"""The wave that an antenna reflects when the Gaussian pulse exp(-t^2 / (2 tau^2)) comes in."""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from reference.problem import AccuracyError, Antenna, Coax, InputError, shown
from reference.problem.lines import line_impedance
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
_FRONT = 7
#: On a cable that is not matched, each unit of this delay, in tau, adds ripples that must be integrated.
_LONGEST_ECHO = 5000


def _supported(antenna: Antenna, hertz: float) -> bool:
    try:
        return FREQUENCY[0] <= hertz <= FREQUENCY[1] and bool(in_wavelengths(antenna, Fraction(hertz)))
    except InputError:
        return False


def _edge(inside: float, outside: float, holds: Callable[[float], bool]) -> float:
    for _ in range(32):
        middle = math.sqrt(inside * outside)
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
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
        in_wavelengths(antenna, Fraction(f"{near:.3g}"))
        inside = near
    lowest, highest = (_edge(inside, end, lambda hertz: _supported(antenna, hertz)) for end in (low / 2, 2 * high))
    return lowest, highest


def _refuse_short(antenna: Antenna, tau: Fraction, highest: float, called: str) -> None:
    shortest = TOP / (math.tau * highest)
    if tau >= shortest:
        return
    step = Fraction(10) ** (math.floor(math.log10(shortest)) - 2)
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
    """S11 is fitted on the antenna's own line, and then seen from the other after a round trip of `echo` tau."""
    antenna, solver, ohms = excitation.antenna, Solver(excitation.zeta), float(excitation.ohms)
    unit = 1 / (math.tau * float(excitation.tau))
    lowest, highest = supported_band(antenna, TOP * unit)
    _refuse_short(antenna, excitation.tau, highest, name("gaussian"))
    line = float(line_impedance(antenna, excitation.zeta)) if isinstance(antenna.feed, Coax) else ohms
    step = (line - ohms) / (line + ohms)

    def solve(x: float) -> complex:
        found = solver.admittance(in_wavelengths(antenna, Fraction(min(max(x * unit, lowest), highest))))
        y = line * complex(float(found.conductance), float(found.susceptance))
        return (1 - y) / (1 + y)

    def seen(x: Reals, s11: Complexes) -> Complexes:
        if not step:
            return s11
        s11 = s11 * np.exp(-1j * echo * x)
        return (step + s11) / (1 + step * s11)

    return Reflector(solve, seen, lowest / unit, highest / unit, finite=antenna.arm is not None)


def round_trip(antenna: Antenna, metres: Fraction) -> float:
    """In seconds, so far down the antenna's line and back."""
    return 2 * float(metres) * math.sqrt(line_permittivity(antenna)) / SPEED_OF_LIGHT


def reflected_pulse(excitation: Excitation, name: Callable[[str], str] = str) -> Pulse:
    """The two waves, to 1e-8 of the incident peak. `name` gives what a message calls an argument of `pulse`.

    Raises:
        InputError: The pulse is too short for the supported range, or its echoes are too many.
        AccuracyError: The second rule, or causality, does not confirm the result.
    """
    antenna, tau, times = excitation.antenna, excitation.tau, np.array(excitation.times, float)
    echo, own_line = round_trip(antenna, excitation.plane) / float(tau), line_impedance(antenna, excitation.zeta)
    matched = not isinstance(antenna.feed, Coax) or float(excitation.ohms) == float(own_line)
    if not matched and echo > _LONGEST_ECHO:
        raise InputError(
            f"{name('reference_plane')} is {echo:.3g} times {name('gaussian')} away, there and back: above the limit "
            f"of {_LONGEST_ECHO} for a cable that is not matched to {name('reference_impedance')}"
        )
    reflector = _reflector(excitation, echo, name)
    metres = antenna.radius + (0 if antenna.arm is None else antenna.length)
    transit = float(metres / tau / SPEED_OF_LIGHT)
    before = -_FRONT - np.r_[np.arange(0, 8, 0.25), np.geomspace(8, 100 * (8 + transit), 32)]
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
    disagreement, precursor = float(abs(first - second).max()), float(abs(reflected[: len(before)]).max())
    if not disagreement <= CONFIRMED:
        raise AccuracyError(f"two rules for the reflected pulse differ by {disagreement:.1e} of the incident peak")
    if not precursor <= CONFIRMED:
        raise AccuracyError(f"the reflected pulse is not causal: {precursor:.1e} of it comes before the incident one")
    incident = np.exp(-(np.minimum(abs(scaled), 99) ** 2) / 2)
    return Pulse(times, incident, reflected[len(before) :], disagreement, precursor)
