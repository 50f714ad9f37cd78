"""The survey's antennas on a cable or a frill.

`cases` draws random monopoles from several ranges, and adds every corner of the everyday and the supported range. It
also seeks out the places where digits cancel: the resonances inside a tube, and the zeros of B. Most cases ask only for
the admittance; the rest try the frill, eq. [35], and the fields and currents.
"""

import math
import random
from collections.abc import Iterator
from dataclasses import replace
from decimal import ROUND_UP
from fractions import Fraction
from itertools import cycle, product
from typing import NamedTuple

from scipy import optimize, special

import fastpath
from reference.problem import Antenna, Coax, Dipole, Frill, InputError, Monopole, Number
from reference.problem.geometry import ENDS

from ..checks.packages import SolutionQuantity, SolutionQuestion
from .case import Interval, SurveyCase, random_share, short_decimal


class CableRange(NamedTuple):
    """A range of monopoles on a cable. The radius and the length are in wavelengths."""

    radius: Interval
    #: b/a - 1.
    aperture: Interval
    length: Interval
    permittivity: Interval


EVERYDAY = CableRange(
    radius=Interval(1e-5, 0.2), aperture=Interval(0.01, 99), length=Interval(0.05, 100), permittivity=Interval(1, 10)
)
SUPPORTED = CableRange(
    radius=Interval(1e-8, 2), aperture=Interval(1e-9, 9999), length=Interval(1e-4, 1e4), permittivity=Interval(1, 100)
)
_THICK = CableRange(
    radius=Interval(0.2, 2), aperture=Interval(1e-4, 2), length=Interval(0.002, 1e4), permittivity=Interval(1, 10)
)
_SHORT = CableRange(
    radius=Interval(1e-8, 0.01),
    aperture=Interval(1e-9, 9999),
    length=Interval(1e-4, 0.03),
    permittivity=Interval(1, 100),
)
_SLENDER = CableRange(
    radius=Interval(1e-8, 0.02), aperture=Interval(0.01, 99), length=Interval(1, 1), permittivity=Interval(1, 10)
)
#: Lengths, in wavelengths, between which a slender monopole's B is likely to change sign.
_AROUND_ZEROS = (
    Interval(0.15, 0.28),
    Interval(0.27, 0.5),
    Interval(0.6, 0.76),
    Interval(0.77, 1.0),
    Interval(10.27, 10.5),
)


def _random_monopole(rng: random.Random, spans: CableRange, infinite: float = 0.0) -> Monopole:
    """A supported monopole, log-uniform over `spans`, with air in about half of the cables.

    `infinite` is the chance that it is infinitely long.
    """
    while True:
        radius, aperture, finite, filling = (span.draw(rng) for span in spans)
        length = math.inf if rng.random() < infinite else finite
        permittivity = rng.choice((Fraction(1), filling))
        try:
            return Monopole(radius, length, Coax(1 + aperture, permittivity), end=rng.choice(ENDS))
        except InputError:
            continue


def _corners(spans: CableRange) -> Iterator[Monopole]:
    """The monopoles at each end of each span, pulled in where the limits on the aperture and the length cross it."""
    for eps, wide in product(spans.permittivity, (False, True)):
        widest = 0.35 / math.sqrt(eps)  # The limit on b - a, in wavelengths.
        bend = [float(short_decimal(widest / spans.aperture.high))] if wide else []  # Where the two limits on b/a meet.
        for radius in (*spans.radius, *bend):
            aperture = short_decimal(min(spans.aperture.high, widest / radius) if wide else spans.aperture.low)
            least = max(spans.length.low, radius * float(aperture) / 10, radius / 100)
            shortest = short_decimal(least * (1 + 1e-15), ROUND_UP)
            yield Monopole(radius, math.inf, Coax(1 + aperture, eps))
            for length, end in product((shortest, short_decimal(spans.length.high)), ENDS):
                yield Monopole(radius, length, Coax(1 + aperture, eps), end=end)


def _resonances(rng: random.Random) -> Iterator[Monopole]:
    """Tubes with ka beside a zero of J0, some at a length where the mode inside resonates; and rods on the zero."""
    for j in special.jn_zeros(0, 4).tolist():
        for distance in (1e-2, 1e-4, 1.01e-6, -1.01e-6, -1e-4, -1e-2):
            yield Monopole((j + distance) / math.tau, short_decimal(10 ** rng.uniform(-1.4, 4)), Coax("1.1"))
        for distance in (1e-2, 1.01e-6):
            quarter_guide_wavelength = short_decimal(0.25 / math.sqrt(1 - (j / (j + distance)) ** 2))
            yield Monopole((j + distance) / math.tau, quarter_guide_wavelength, Coax("1.05"))
        yield Monopole(j / math.tau, short_decimal(10 ** rng.uniform(-1, 2)), Coax("1.1", "2.1"), end="rod")


def _zeros_of_b(rng: random.Random, count: int) -> Iterator[Monopole]:
    """Slender monopoles at lengths where B vanishes to ten digits: resonances and antiresonances."""
    while count:
        antenna = _random_monopole(rng, _SLENDER)

        def susceptance(length: Number, antenna: Monopole = antenna) -> float:
            return float(fastpath.solve(antenna.with_length(length)).admittance.susceptance)

        low, high = rng.choice(_AROUND_ZEROS)
        if susceptance(low) * susceptance(high) < 0:
            yield antenna.with_length(short_decimal(optimize.brentq(susceptance, low, high, xtol=1e-14), digits=11))
            count -= 1


def _on_frill(antenna: Monopole, dipole: bool) -> Antenna:
    """The monopole with a frill in place of its cable; with `dipole`, the dipole that it makes with its image."""
    frill = Frill(antenna.geometry.ratio)
    if dipole:
        return Dipole(antenna.radius, 2 * antenna.length, frill, end=antenna.end)
    return replace(antenna, feed=frill)


def _approximations(rng: random.Random, count: int) -> Iterator[SurveyCase]:
    """Cases that take turns between the admittance on a frill and that of eq. [35]."""
    for i in range(count):
        antenna = _random_monopole(rng, (EVERYDAY, SUPPORTED, _SHORT)[i % 3], infinite=0.1)
        if i % 2:
            yield SurveyCase("frills and [35]", antenna, (SolutionQuestion(SolutionQuantity.APPROXIMATION),))
        else:
            yield SurveyCase("frills and [35]", _on_frill(antenna, dipole=i % 4 == 0))


def _fields(rng: random.Random, count: int) -> Iterator[SurveyCase]:
    """Cases that each ask for one quantity other than Y, taking six quantities and four ranges in turn."""
    quantities = (
        SolutionQuantity.POTENTIAL,
        SolutionQuantity.CURRENT,
        SolutionQuantity.MODAL_CURRENT,
        SolutionQuantity.FAR_FIELD,
        SolutionQuantity.DIRECTIVITY,
        SolutionQuantity.POWER,
    )
    for i in range(count):
        on_cable = _random_monopole(rng, (EVERYDAY, SUPPORTED, _THICK, _SHORT)[i // 6 % 4])
        antenna: Antenna = on_cable
        question = SolutionQuestion(quantities[i % 6], random_share(rng), rng.choice((1, 2, 3, 400)))
        if question.quantity is SolutionQuantity.CURRENT and i >= count / 2:
            antenna = _on_frill(on_cable, dipole=i % 12 == 1)
        yield SurveyCase("fields and currents", antenna, (question,))


def antennas(rng: random.Random) -> Iterator[Antenna]:
    """Endless antennas that take turns between the ranges. Every fourth is on a frill, and some are infinite."""
    for i, spans in enumerate(cycle((EVERYDAY, SUPPORTED, EVERYDAY, _THICK, _SHORT))):
        antenna = _random_monopole(rng, spans, infinite=0.15)
        yield _on_frill(antenna, dipole=i % 8 == 3) if i % 4 == 3 else antenna


def cases(seed: int) -> list[SurveyCase]:
    """All the cases on a cable or a frill. The same `seed` always gives the same list."""
    rng = random.Random(seed)
    regions = {
        "everyday": [_random_monopole(rng, EVERYDAY, infinite=0.2) for _ in range(70)],
        "everyday corners": list(_corners(EVERYDAY)),
        "whole range": [_random_monopole(rng, SUPPORTED, infinite=0.2) for _ in range(70)],
        "corners": list(_corners(SUPPORTED)),
        "thick": [_random_monopole(rng, _THICK) for _ in range(24)],
        "short": [_random_monopole(rng, _SHORT) for _ in range(16)],
        "interior resonance": list(_resonances(rng)),
        "zeros of B": list(_zeros_of_b(rng, 16)),
    }
    admittances = [SurveyCase(region, antenna) for region, antennas in regions.items() for antenna in antennas]
    return [*admittances, *_approximations(rng, 24), *_fields(rng, 48)]
