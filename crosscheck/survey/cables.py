"""The survey's antennas on a cable or a frill: random ones, every corner, and the places where something cancels."""

import math
import random
from collections.abc import Iterator
from dataclasses import replace
from decimal import ROUND_UP
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from scipy import optimize, special

import fastpath
from reference.problem import Antenna, Coax, Dipole, Frill, InputError, Monopole, Number
from reference.problem.geometry import ENDS

from ..checks.packages import SolutionQuantity, SolutionQuestion
from .case import Interval, SurveyCase, share, short


class CableRange(NamedTuple):
    radius: Interval
    #: b/a - 1.
    gap: Interval
    length: Interval
    permittivity: Interval


EVERYDAY = CableRange(Interval(1e-5, 0.2), Interval(0.01, 99), Interval(0.05, 100), Interval(1, 10))
SUPPORTED = CableRange(Interval(1e-8, 2), Interval(1e-9, 9999), Interval(1e-4, 1e4), Interval(1, 100))
_THICK = CableRange(Interval(0.2, 2), Interval(1e-4, 2), Interval(0.002, 1e4), Interval(1, 10))
_SHORT = CableRange(Interval(1e-8, 0.01), Interval(1e-9, 9999), Interval(1e-4, 0.03), Interval(1, 100))
_SLENDER = CableRange(Interval(1e-8, 0.02), Interval(0.01, 99), Interval(1, 1), Interval(1, 10))


def _random(rng: random.Random, spans: CableRange, infinite: float = 0.0) -> Monopole:
    """Log-uniform over the spans, with air in half of the cables."""
    while True:
        radius, gap, finite, filling = (span.draw(rng) for span in spans)
        length, permittivity = math.inf if rng.random() < infinite else finite, rng.choice((Fraction(1), filling))
        try:
            return Monopole(radius, length, Coax(1 + gap, permittivity), end=rng.choice(ENDS))
        except InputError:
            continue


def _corners(spans: CableRange) -> Iterator[Monopole]:
    """Each end of each span, pulled in to where the limits on the gap and the length cross it."""
    for eps, wide in product(spans.permittivity, (False, True)):
        widest = 0.35 / math.sqrt(eps)
        bend = [float(short(widest / spans.gap.high))] if wide else []  # Where the two limits on b/a meet.
        for radius in (*spans.radius, *bend):
            gap = short(min(spans.gap.high, widest / radius) if wide else spans.gap.low)
            shortest = short(max(spans.length.low, radius * float(gap) / 10, radius / 100) * (1 + 1e-15), ROUND_UP)
            yield Monopole(radius, math.inf, Coax(1 + gap, eps))
            for length, end in product((shortest, short(spans.length.high)), ENDS):
                yield Monopole(radius, length, Coax(1 + gap, eps), end=end)


def _resonances(rng: random.Random) -> Iterator[Monopole]:
    """ka beside each zero of J0; at the lengths where the mode inside the tube rings; a rod on the zero."""
    for j in special.jn_zeros(0, 4).tolist():
        for distance in (1e-2, 1e-4, 1.01e-6, -1.01e-6, -1e-4, -1e-2):
            yield Monopole((j + distance) / math.tau, short(10 ** rng.uniform(-1.4, 4)), Coax("1.1"))
        for distance in (1e-2, 1.01e-6):
            ringing = short(0.25 / math.sqrt(1 - (j / (j + distance)) ** 2))
            yield Monopole((j + distance) / math.tau, ringing, Coax("1.05"))
        yield Monopole(j / math.tau, short(10 ** rng.uniform(-1, 2)), Coax("1.1", "2.1"), end="rod")


def _zeros_of_b(rng: random.Random, count: int) -> Iterator[Monopole]:
    """Lengths at which B vanishes to ten digits: resonances and antiresonances."""
    while count:
        antenna = _random(rng, _SLENDER)

        def susceptance(length: Number, antenna: Monopole = antenna) -> float:
            return float(fastpath.solve(antenna.with_length(length)).admittance.susceptance)

        low, high = rng.choice(((0.15, 0.28), (0.27, 0.5), (0.6, 0.76), (0.77, 1.0), (10.27, 10.5)))
        if susceptance(low) * susceptance(high) < 0:
            yield antenna.with_length(short(optimize.brentq(susceptance, low, high, xtol=1e-14), digits=11))
            count -= 1


def _on_frill(antenna: Monopole, dipole: bool) -> Antenna:
    frill = Frill(antenna.geometry.ratio)
    return (
        Dipole(antenna.radius, 2 * antenna.length, frill, end=antenna.end) if dipole else replace(antenna, feed=frill)
    )


def _approximations(rng: random.Random, count: int) -> Iterator[SurveyCase]:
    for i in range(count):
        antenna = _random(rng, (EVERYDAY, SUPPORTED, _SHORT)[i % 3], infinite=0.1)
        if i % 2:
            yield SurveyCase("frills and [35]", antenna, (SolutionQuestion(SolutionQuantity.APPROXIMATION),))
        else:
            yield SurveyCase("frills and [35]", _on_frill(antenna, dipole=i % 4 == 0))


def _fields(rng: random.Random, count: int) -> Iterator[SurveyCase]:
    quantities = (
        *(SolutionQuantity.POTENTIAL, SolutionQuantity.CURRENT, SolutionQuantity.MODAL_CURRENT),
        *(SolutionQuantity.FAR_FIELD, SolutionQuantity.DIRECTIVITY, SolutionQuantity.POWER),
    )
    for i in range(count):
        antenna: Antenna = (on_cable := _random(rng, (EVERYDAY, SUPPORTED, _THICK, _SHORT)[i // 6 % 4]))
        question = SolutionQuestion(quantities[i % 6], share(rng), rng.choice((1, 2, 3, 400)))
        if question.quantity is SolutionQuantity.CURRENT and i >= count / 2:
            antenna = _on_frill(on_cable, dipole=i % 12 == 1)
        yield SurveyCase("fields and currents", antenna, (question,))


def cases(seed: int) -> list[SurveyCase]:
    rng = random.Random(seed)
    regions = {
        "everyday": [_random(rng, EVERYDAY, infinite=0.2) for _ in range(70)],
        "everyday corners": list(_corners(EVERYDAY)),
        "whole range": [_random(rng, SUPPORTED, infinite=0.2) for _ in range(70)],
        "corners": list(_corners(SUPPORTED)),
        "thick": [_random(rng, _THICK) for _ in range(24)],
        "short": [_random(rng, _SHORT) for _ in range(16)],
        "interior resonance": list(_resonances(rng)),
        "zeros of B": list(_zeros_of_b(rng, 16)),
    }
    admittances = [SurveyCase(region, antenna) for region, antennas in regions.items() for antenna in antennas]
    return [*admittances, *_approximations(rng, 24), *_fields(rng, 48)]
