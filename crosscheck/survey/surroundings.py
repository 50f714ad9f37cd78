"""The survey's dipoles over ground and beside a twin, and its antennas under a plane wave.

Each region draws a dipole as `gaps` does, and then puts it at a height or a spacing, from everyday ones to the limits.
"""

import random
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any, TypeAlias

from reference.problem import Antenna, Ground, InputError, Twin
from reference.problem.surroundings import LEAST_RADII, LENGTHS_PER_DISTANCE

from ..checks.packages import SolutionQuantity, SolutionQuestion, quantities_of
from . import gaps
from .case import Interval, SurveyCase, random_share, short_decimal
from .gaps import EVERYDAY, SUPPORTED, GapRange, GapRegion

#: Draws the keywords of a `Ground` that describe its material.
Material: TypeAlias = Callable[[random.Random], dict[str, Any]]

_EVERYDAY_PARALLEL = GapRange(Interval(1e-5, 0.1), Interval(0.05, 1), EVERYDAY.width)
_PARALLEL = SUPPORTED._replace(arm=Interval(1e-4, 5))


def _usual_ground(rng: random.Random) -> dict[str, Any]:
    """Perfect ground one time in four, and otherwise any in the everyday range."""
    loss = rng.choice((0, Interval(1e-2, 1e4).draw(rng), Interval(1e-2, 1e4).draw(rng)))
    return {} if rng.random() < 0.25 else {"permittivity": Interval(1, 81).draw(rng), "loss": loss}


def _any_ground(rng: random.Random) -> dict[str, Any]:
    """Perfect ground one time in four, and otherwise any that is supported."""
    loss = rng.choice((0, 10**8, Interval(1e-6, 1e8).draw(rng), Interval(1e-6, 1e8).draw(rng)))
    return {} if rng.random() < 0.25 else {"permittivity": rng.choice((1000, Interval(1, 1e3).draw(rng))), "loss": loss}


def _sea_water(rng: random.Random) -> dict[str, Any]:
    """5 S/m, from 1 kHz to 1 GHz."""
    return {"permittivity": 81, "loss": Interval(90, 9e7).draw(rng)}


def _nearly_air(rng: random.Random) -> dict[str, Any]:
    """Within 1e-2 of air, in its permittivity or its loss or both."""
    excess, loss = (Interval(1e-12, 1e-2).draw(rng) for _ in range(2))
    excess, loss = rng.choice(((excess, loss), (excess, Fraction(0)), (Fraction(0), loss)))
    return {"permittivity": 1 + excess, "loss": loss}


def _dipole(rng: random.Random, spans: GapRange, tube: bool) -> Antenna:
    """A dipole with up to one load. One tube in four is of lossy wire."""
    if rng.random() < 0.25:
        antenna = gaps.with_wire(rng, spans, Interval(0.1, 200 if spans.radius.low > 1e-8 else 1e4))
    else:
        antenna = gaps.loaded(rng, spans, rng.choice((0, 0, 1)), "tube" if tube else None)
    if antenna.grounded:
        raise InputError("a monopole has no surroundings")
    return antenna


def _vertical(spans: GapRange, clearance: Interval | None, material: Material, rng: random.Random) -> Antenna:
    """A vertical dipole whose lower tip is `clearance` above the ground, or for None just one radius."""
    antenna = _dipole(rng, spans, tube=False)
    height = antenna.finite_arm() + (clearance.draw(rng) if clearance else antenna.radius)
    return replace(antenna, surroundings=Ground(height, **material(rng)))


def _parallel(spans: GapRange, distances: Interval | None, material: Material | None, rng: random.Random) -> Antenna:
    """A dipole at one of `distances` from its image, or with no `material` from a twin. None is the least distance."""
    antenna = _dipole(rng, spans, tube=True)
    least = max(LEAST_RADII * antenna.radius, Fraction(antenna.length) / LENGTHS_PER_DISTANCE)
    distance = distances.draw(rng) if distances else least
    if material:
        return replace(antenna, surroundings=Ground(distance / 2, "horizontal", **material(rng)))
    ohms = Interval(1, 1e4)
    termination = rng.choice(((0, 0), (ohms.draw(rng), 0), (0, ohms.draw(rng) * rng.choice((-1, 1)))))
    return replace(antenna, surroundings=Twin(distance, termination))


def _either_way(material: Material, rng: random.Random) -> Antenna:
    """A vertical or a horizontal dipole at an everyday height."""
    if rng.random() < 0.5:
        return _vertical(EVERYDAY, Interval(0.01, 10), material, rng)
    return _parallel(_EVERYDAY_PARALLEL, Interval(0.1, 10), material, rng)


#: The regions, by the name of their row in the summary.
REGIONS = {
    "vertical, everyday": GapRegion(6, partial(_vertical, EVERYDAY, Interval(0.01, 10), _usual_ground)),
    "vertical, whole range": GapRegion(6, partial(_vertical, SUPPORTED, Interval(1e-8, 1e3), _any_ground)),
    "vertical, lowest": GapRegion(6, partial(_vertical, SUPPORTED, None, _any_ground)),
    "horizontal, everyday": GapRegion(6, partial(_parallel, _EVERYDAY_PARALLEL, Interval(0.1, 10), _usual_ground)),
    "horizontal, whole range": GapRegion(6, partial(_parallel, _PARALLEL, Interval(1e-5, 200), _any_ground)),
    "horizontal, lowest": GapRegion(6, partial(_parallel, _PARALLEL, None, _any_ground)),
    "sea water": GapRegion(4, partial(_either_way, _sea_water)),
    "ground that is nearly air": GapRegion(4, partial(_either_way, _nearly_air)),
    "twins, everyday": GapRegion(4, partial(_parallel, _EVERYDAY_PARALLEL, Interval(0.1, 10), None)),
    "twins, whole range": GapRegion(4, partial(_parallel, _PARALLEL, Interval(1e-5, 200), None)),
    "twins, closest": GapRegion(4, partial(_parallel, _PARALLEL, None, None)),
}
#: Where G is a tiny remainder of what returns. The reference is slow there, so it is asked for the admittance alone.
_SHORT = GapRange(Interval(1e-6, 1e-4), Interval(1e-4, 1e-2), Interval(1e-6, 1e-3))
_SHORT_AND_CLOSE = (
    GapRegion(2, partial(_vertical, _SHORT, None, lambda _: {})),
    GapRegion(2, partial(_parallel, _SHORT, None, lambda _: {})),
    GapRegion(2, partial(_parallel, _SHORT, None, None)),
)
#: The regions of `gaps` from which antennas are put under plane waves.
_RECEIVERS = (
    *("gaps, everyday", "gaps, whole range", "gaps, corners", "gaps, thick"),
    *("a band near a tip", "wire, whole range"),
)


def _question(rng: random.Random, quantity: SolutionQuantity) -> SolutionQuestion:
    """A question whose angles crowd towards the axis and the ground. The charge keeps clear of the tips."""
    share = short_decimal(rng.uniform(0.01, 0.99)) if quantity is SolutionQuantity.CHARGE else random_share(rng)
    return SolutionQuestion(quantity, share, other_share=random_share(rng))


def cases(seed: int) -> list[SurveyCase]:
    """All the cases with surroundings, and those of reception without. A `seed` always gives the same list."""
    rng = random.Random(seed)
    found = []
    for name, region in REGIONS.items():
        for _ in range(region.antennas):
            antenna = region.draw(rng)
            found.append(SurveyCase(name, antenna, tuple(_question(rng, x) for x in quantities_of(antenna))))
    for name in 2 * _RECEIVERS:
        questions = tuple(_question(rng, SolutionQuantity.RECEIVED_CURRENT) for _ in range(2))
        found.append(SurveyCase("reception", gaps.REGIONS[name].draw(rng), questions))
    admittance = (SolutionQuestion(SolutionQuantity.ADMITTANCE),)
    for region in _SHORT_AND_CLOSE:
        found += [SurveyCase("short and close", region.draw(rng), admittance) for _ in range(region.antennas)]
    return found
