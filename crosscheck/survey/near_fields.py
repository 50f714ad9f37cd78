"""The survey's near fields: points in each kind of place, beside antennas that `cables` and `gaps` draw."""

import math
import random
from collections.abc import Callable
from fractions import Fraction

from reference.problem import Antenna, InputError
from reference.problem.points import FARTHEST, Outline

from ..checks.packages import OF_FIELD, SolutionQuantity, SolutionQuestion
from . import cables, gaps
from .case import Interval, SurveyCase, short_decimal

#: r and z, in wavelengths.
Point = tuple[Fraction, Fraction]

#: How many antennas each region takes. A third are on a cable.
_ANTENNAS = 12
#: The regions of `gaps` that the rest are drawn from.
_ON_GAPS = (
    *("gaps, everyday", "gaps, everyday", "gaps, whole range", "gaps, corners", "gaps, thick"),
    *("wire, everyday", "wire, whole range", "wire, thick and lossy"),
)


def _along(rng: random.Random, antenna: Antenna) -> Fraction:
    """A height anywhere beside the wire; within a wavelength of the feed if that is infinite."""
    return short_decimal(rng.uniform(0 if antenna.grounded else -1, 1)) * (antenna.arm or 1)


def _from_edge(distances: Interval, rng: random.Random, outline: Outline) -> Point:
    """A point in any direction from one of the edges, at one of `distances` times the least that is allowed."""
    edge = rng.choice(outline.edges)
    angle = rng.choice((0, 90, 180, 270, rng.uniform(0, 360), rng.uniform(0, 360)))
    across, up = (short_decimal(round(part(math.radians(angle)), 9)) for part in (math.cos, math.sin))
    distance = edge.limit * distances.draw(rng)
    return edge.r + distance * across, edge.z + distance * up


def _on_metal(rng: random.Random, outline: Outline) -> Point:
    """A point on the wall, on a rod's end face, or on the ground plane."""
    antenna = outline.antenna
    places = [(antenna.radius, _along(rng, antenna))]
    if antenna.arm and antenna.end == "rod":
        places.append((antenna.radius * short_decimal(rng.random()), antenna.arm))
    if antenna.grounded:
        places.append((antenna.radius * Interval(1, 1e4).draw(rng), Fraction(0)))
    return rng.choice(places)


def _inside_and_above(rng: random.Random, outline: Outline) -> Point:
    """A point within the radius: near an edge's height inside a tube, or beyond a tip. A third are on the axis."""
    a = outline.antenna.radius
    r = a * rng.choice((0, short_decimal(rng.random()), short_decimal(rng.random())))
    rise = rng.choice((a * Interval(0.01, 30).draw(rng) * rng.choice((-1, 1)), Interval(1e-3, FARTHEST).draw(rng)))
    return r, rng.choice(outline.edges).z + rise


def _in_the_air(rng: random.Random, outline: Outline) -> Point:
    """A point outside the radius, as far out as the range goes."""
    antenna = outline.antenna
    r = Interval(float(antenna.radius), FARTHEST).draw(rng)
    beyond = ((antenna.arm or 0) + Interval(float(antenna.radius), FARTHEST).draw(rng)) * rng.choice((-1, 1))
    return rng.choice((r, r, Fraction(FARTHEST))), rng.choice((_along(rng, antenna), beyond))


#: How to draw a point of each region, by the name of its row in the summary.
REGIONS: dict[str, Callable[[random.Random, Outline], Point]] = {
    "fields in the air": _in_the_air,
    "fields on the metal": _on_metal,
    "fields inside, and on the axis": _inside_and_above,
    "fields near an edge": lambda rng, outline: _from_edge(Interval(10, 1e7), rng, outline),
    "fields beside an edge": lambda rng, outline: _from_edge(Interval(1.01, 10), rng, outline),
}


def _point(rng: random.Random, region: str, antenna: Antenna) -> Point | None:
    """A point of the region at which the antenna has a field; None if some tries find none."""
    outline = Outline(antenna, None)
    for _ in range(20):
        r, z = REGIONS[region](rng, outline)
        try:
            outline.require_in_air(outline.distance(r), outline.height(z))
        except InputError:
            continue
        return r, z
    return None


def cases(seed: int) -> list[SurveyCase]:
    """All the near fields, with the charge on the antennas of one region. A `seed` always gives the same list."""
    rng = random.Random(seed)
    on_cables = cables.antennas(rng)
    found = []
    for region in REGIONS:
        for n in range(_ANTENNAS):
            point = None
            while point is None:
                antenna = gaps.REGIONS[_ON_GAPS[n]].draw(rng) if n < len(_ON_GAPS) else next(on_cables)
                point = _point(rng, region, antenna)
            questions = [SolutionQuestion(quantity, point=point) for quantity in OF_FIELD]
            if region == "fields on the metal":
                questions.append(SolutionQuestion(SolutionQuantity.CHARGE, short_decimal(rng.uniform(0.01, 0.99))))
            found.append(SurveyCase(region, antenna, tuple(questions)))
    return found
