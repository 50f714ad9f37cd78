"""The wave that an antenna reflects when the Gaussian pulse exp(-t^2 / (2 tau^2)) comes in."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from reference.problem import AccuracyError, Coax, InputError, shown
from reference.problem.loads import FREQUENCY, SPEED_OF_LIGHT

from ...runtime.progress import Progress
from ..design import Design
from ..solver import Solver
from .rational import Complexes, Reals
from .spectrum import AGREEMENT, TOP, Reflector, spectra
from .waves import time_text

#: What the two rules may differ by, and what may arrive before the pulse does, as a share of the incident peak.
CONFIRMED = 2 * AGREEMENT
#: So many times tau before its peak, the incident pulse is 2e-11.
_FRONT = 7
#: On a cable that is not matched, each unit of this delay, in tau, adds ripples that must be integrated.
_LONGEST_ECHO = 5000


class Pulse(NamedTuple):
    """Voltages, as shares of the incident peak."""

    incident: Reals
    reflected: Reals
    #: The largest difference between the two rules, and the largest voltage that came before its cause.
    disagreement: float
    precursor: float


def require_causal(design: Design) -> None:
    """A part that is the same at every frequency, and is no resistor, would answer before it was asked."""
    if not design.physical:
        raise InputError("a pulse needs sizes with units, such as --radius 1mm: a bare number counts wavelengths")
    if design.wire_impedance and any(design.wire_impedance):
        raise InputError("a fixed --wire-impedance has no meaning in time: give the metal's --conductivity")
    if any(load.reactance for load in design.loads):
        raise InputError("a load with a fixed X has no meaning in time: give its L or its C")


def _supported(design: Design, hertz: float) -> bool:
    try:
        return FREQUENCY[0] <= hertz <= FREQUENCY[1] and bool(design.antenna(Fraction(hertz)))
    except InputError:
        return False


def _edge(inside: float, outside: float, holds: Callable[[float], bool]) -> float:
    for _ in range(32):
        middle = math.sqrt(inside * outside)
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
    return inside


def supported_band(design: Design, near: float) -> tuple[float, float]:
    """The lowest and the highest frequency, in hertz, at which the design can be solved.

    Raises:
        InputError: There is none. It names the limit that is broken at `near` hertz.
    """
    low, high = map(float, FREQUENCY)
    near = min(max(near, 2 * low), high)
    tries = sorted(np.geomspace(low, high, 120).tolist(), key=lambda hertz: abs(math.log(hertz / near)))
    inside = next((hertz for hertz in tries if _supported(design, hertz)), None)
    if inside is None:
        design.antenna(Fraction(f"{near:.3g}"))
        inside = near
    lowest, highest = (_edge(inside, end, lambda hertz: _supported(design, hertz)) for end in (low / 2, 2 * high))
    return lowest, highest


def _refuse_short(design: Design, tau: Fraction, highest: float) -> None:
    shortest = TOP / (math.tau * highest)
    if tau >= shortest:
        return
    step = Fraction(10) ** (math.floor(math.log10(shortest)) - 2)
    limit = f"the limit is {shown(FREQUENCY[1])} Hz"
    try:
        design.antenna(Fraction(f"{1.01 * highest:.3g}"))
    except InputError as error:
        limit = str(error)
    raise InputError(
        f"--gaussian = {time_text(tau)} is too short for this antenna: the shortest that will do is "
        f"{time_text(math.ceil(shortest / step) * step)}. Its spectrum leaves the supported range: {limit}"
    )


def _admittance(design: Design, hertz: float) -> complex:
    """G + jB in siemens."""
    solver = Solver(design.free_space_impedance)
    y = solver.admittance(design.antenna(Fraction(hertz)))
    return complex(float(y.conductance), float(y.susceptance))


def _reflector(design: Design, tau: Fraction, ohms: float, echo: float) -> Reflector:
    """S11 is fitted on the antenna's own line, and then seen from `ohms` at the end of a round trip of `echo` tau."""
    unit = 1 / (math.tau * float(tau))
    lowest, highest = supported_band(design, TOP * unit)
    _refuse_short(design, tau, highest)
    line = float(design.line_impedance) if isinstance(design.feed, Coax) else ohms
    step = (line - ohms) / (line + ohms)

    def solve(x: float) -> complex:
        y = line * _admittance(design, min(max(x * unit, lowest), highest))
        return (1 - y) / (1 + y)

    def seen(x: Reals, s11: Complexes) -> Complexes:
        if not step:
            return s11
        s11 = s11 * np.exp(-1j * echo * x)
        return (step + s11) / (1 + step * s11)

    return Reflector(solve, seen, lowest / unit, highest / unit, finite=design.length is not None)


def round_trip(design: Design, metres: Fraction) -> float:
    """In seconds, so far down the cable and back. Where the antenna has no cable, the line is filled with air."""
    index = math.sqrt(design.feed.permittivity) if isinstance(design.feed, Coax) else 1
    return 2 * float(metres) * index / SPEED_OF_LIGHT


def reflected_pulse(
    design: Design, tau: Fraction, times: Reals, ohms: Fraction | None = None, plane: Fraction = Fraction(0)
) -> Pulse:
    """The two waves at `times`, to 1e-8 of the incident peak.

    Args:
        design: An antenna with its sizes in metres.
        tau: In seconds. The incident wave is exp(-t^2 / (2 tau^2)) where the waves are taken.
        times: In seconds.
        ohms: The impedance of the line that the waves travel on; by default the cable's, or else 50 ohms.
        plane: How far down the cable the waves are taken, in metres. A line of other `ohms` joins the cable there.

    Raises:
        InputError: The antenna has no meaning in time, or the pulse is too short for the supported range.
        AccuracyError: The second rule, or causality, does not confirm the result.
    """
    require_causal(design)
    ohms, echo = ohms or design.line_impedance, round_trip(design, plane) / float(tau)
    matched = not isinstance(design.feed, Coax) or float(ohms) == float(design.line_impedance)
    if not matched and echo > _LONGEST_ECHO:
        raise InputError(
            f"--reference-plane is {echo:.3g} times --gaussian away, there and back: above the limit of "
            f"{_LONGEST_ECHO} for a cable that is not matched to --reference-impedance"
        )
    reflector = _reflector(design, tau, float(ohms), echo)
    metres = design.radius.value + (design.length.value if design.length else 0)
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
    return Pulse(np.exp(-(np.minimum(abs(scaled), 99) ** 2) / 2), reflected[len(before) :], disagreement, precursor)
