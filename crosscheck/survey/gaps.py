"""The survey's antennas on a gap: monopoles and dipoles, with loads and with lossy wire.

`REGIONS` names each part of the range, from everyday antennas to its corners, and has a function that draws one antenna
there. A draw that falls outside the supported range is refused by the antenna's own class, and is made again. Every
antenna is asked for all the quantities of a `Solution`.
"""

import math
import random
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from decimal import ROUND_UP
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from scipy import special

from reference.problem import Antenna, Band, Dipole, End, Gap, InputError, Load, Metal, Monopole
from reference.problem.antennas import LOSSY_RADIUS, MOST_BANDS
from reference.problem.feeds import READINGS, WIDTH
from reference.problem.geometry import ENDS

from ..checks.packages import OF_SOLUTION, SolutionQuestion
from .case import Interval, SurveyCase, random_share, short_decimal


class GapRange(NamedTuple):
    """A range of antennas on a gap, in wavelengths. `width` is that of the gap and of each load."""

    radius: Interval
    arm: Interval
    width: Interval


EVERYDAY = GapRange(radius=Interval(1e-5, 0.2), arm=Interval(0.05, 100), width=Interval(1e-4, 0.1))
SUPPORTED = GapRange(radius=Interval(1e-8, 2), arm=Interval(1e-4, 1e4), width=Interval(1e-8, 1))
#: The radii at which a wire may have an impedance.
_THIN = SUPPORTED._replace(radius=Interval(1e-8, float(LOSSY_RADIUS)))
_LOAD_OHMS = Interval(0.1, 1e5)

#: Draws one antenna. It may raise an InputError, and is then tried again.
Maker: TypeAlias = Callable[[random.Random], Antenna]


class GapRegion(NamedTuple):
    """A part of the range: how many antennas the survey takes from it, and how to draw one."""

    antennas: int
    make: Maker

    def draw(self, rng: random.Random) -> Antenna:
        """One antenna of the region. It draws until that is a supported one."""
        while True:
            with suppress(InputError):
                return self.make(rng)


def _position(rng: random.Random, arm: Fraction, grounded: bool) -> Fraction:
    """A height anywhere on the wire, in wavelengths."""
    return short_decimal(arm * Fraction(rng.uniform(0 if grounded else -1, 1)))


def _bare(rng: random.Random, spans: GapRange, end: End | None = None) -> Antenna:
    """A monopole or a dipole with no load. Half are drawn with an offset gap, and a third of the rods an open one."""
    radius, arm, width = (span.draw(rng) for span in spans)
    grounded = rng.random() < 0.5
    end = end or rng.choice(ENDS)
    position = rng.choice((None, _position(rng, arm, grounded)))
    gap = Gap(width, position, reading=rng.choice(READINGS), open=end == "rod" and rng.random() < 1 / 3)
    return Monopole(radius, arm, gap, end=end) if grounded else Dipole(radius, 2 * arm, gap, end=end)


def _gap(antenna: Antenna) -> Gap:
    assert isinstance(antenna.feed, Gap)
    return antenna.feed


def _load(rng: random.Random, band: Band) -> Load:
    """A load on `band`, with a reactance of either sign. A third have no resistance."""
    resistance = _LOAD_OHMS.draw(rng)
    if rng.random() >= 2 / 3:
        resistance = Fraction(0)
    reactance = _LOAD_OHMS.draw(rng) * rng.choice((-1, 1))
    return Load((resistance, reactance), band.width, band.middle)


def loaded(rng: random.Random, spans: GapRange, count: int, end: End | None = None) -> Antenna:
    """An antenna with `count` loads at random heights."""
    antenna = _bare(rng, spans, end)
    middles = [_position(rng, antenna.finite_arm(), antenna.grounded) for _ in range(count)]
    return replace(antenna, loads=tuple(_load(rng, Band.around(z, spans.width.draw(rng))) for z in middles))


def _at_the_limits(rng: random.Random) -> Antenna:
    """An antenna with its radius, arm and gap's width each at one end of its range, as far as the others allow."""
    radius = short_decimal(rng.choice(SUPPORTED.radius))
    arm = rng.choice((max(short_decimal(SUPPORTED.arm.low), radius / 100), short_decimal(SUPPORTED.arm.high)))
    width = rng.choice((max(WIDTH[0], radius / 10**6), min(WIDTH[1], short_decimal(arm / Fraction("1.1")))))
    return _bare(rng, GapRange(*(Interval(float(x), float(x)) for x in (radius, arm, width))))


def _narrowest(rng: random.Random) -> Antenna:
    """An antenna with the narrowest gap that its radius allows."""
    antenna = _bare(rng, SUPPORTED)
    return replace(antenna, feed=replace(_gap(antenna), width=max(WIDTH[0], antenna.radius / 10**6)))


def _near_a_tip(rng: random.Random) -> Antenna:
    """An antenna whose gap ends a tenth of its own width from a tip."""
    antenna = _bare(rng, rng.choice((EVERYDAY, SUPPORTED)))
    height = antenna.finite_arm() - _gap(antenna).width * Fraction(3, 5)
    side = 1 if antenna.grounded else rng.choice((-1, 1))
    return replace(antenna, feed=replace(_gap(antenna), position=side * height))


def _touching(rng: random.Random, count: int) -> Antenna:
    """An antenna with `count` loads edge to edge above the gap. Now and then one more lies on the gap itself."""
    spans = rng.choice((EVERYDAY, SUPPORTED))
    antenna = _bare(rng, spans)
    bands = [_gap(antenna).band(antenna.grounded)]
    for _ in range(count):
        bands.append(Band(bands[-1].high, bands[-1].high + spans.width.draw(rng)))
    chosen = bands[1:] if count == MOST_BANDS - 1 or rng.random() < 0.7 else bands
    return replace(antenna, loads=tuple(_load(rng, band) for band in chosen))


def _beside_a_cavity_resonance(rng: random.Random) -> Antenna:
    """A tube, or a rod with an open gap, whose ka is just beside one of the first four zeros of J0."""
    ka = rng.choice(special.jn_zeros(0, 4).tolist()) + rng.choice((-1, 1)) * rng.choice((1e-2, 1e-4, 1.01e-6))
    antenna = _bare(rng, SUPPORTED._replace(width=Interval(1e-5, 1)))
    return replace(antenna, radius=Fraction(ka / math.tau), feed=replace(_gap(antenna), open=antenna.end == "rod"))


def with_wire(rng: random.Random, spans: GapRange, ohms: Interval) -> Antenna:
    """A tube with an impedance along it, whose size is drawn from `ohms`, per wavelength.

    The angle of the impedance takes the surface wave from the real axis, across the contour, to beyond it.
    """
    size = float(ohms.draw(rng))
    angle = rng.choice((0, 45, 90, rng.uniform(0, 90), rng.uniform(30, 60)))  # In degrees.
    R, X = (short_decimal(min(1e4, size * math.sqrt(2) * math.sin(math.radians(x)))) for x in (90 - angle, angle))
    return replace(loaded(rng, spans, rng.choice((0, 0, 1)), "tube"), wire_impedance=(R, X))  # type: ignore[arg-type]


def _metal(rng: random.Random) -> Antenna:
    """A tube of metal, from 100 kHz to 1 THz and from 1e2 to 1e9 S/m."""
    metal = Metal(Interval(1e5, 1e12).draw(rng), conductivity=short_decimal(Interval(1e2, 1e9).draw(rng), ROUND_UP))
    return replace(_bare(rng, _THIN, "tube"), wire_impedance=metal)


#: The regions, by the name of their row in the summary.
REGIONS = {
    "gaps, everyday": GapRegion(12, lambda rng: loaded(rng, EVERYDAY, rng.choice((0, 0, 1, 2)))),
    "gaps, whole range": GapRegion(12, lambda rng: loaded(rng, SUPPORTED, rng.choice((0, 0, 1, 2)))),
    "gaps, corners": GapRegion(12, _at_the_limits),
    "gaps, thick": GapRegion(
        6, lambda rng: loaded(rng, SUPPORTED._replace(radius=Interval(0.39, 2)), rng.choice((0, 1)), "tube")
    ),
    "gaps, short": GapRegion(6, lambda rng: loaded(rng, _THIN._replace(arm=Interval(1e-4, 0.03)), rng.choice((0, 1)))),
    "gaps, cavity resonance": GapRegion(6, _beside_a_cavity_resonance),
    "narrowest bands": GapRegion(6, _narrowest),
    "widest bands": GapRegion(6, lambda rng: loaded(rng, SUPPORTED._replace(width=Interval(1, 1)), rng.choice((0, 1)))),
    "a band near a tip": GapRegion(8, _near_a_tip),
    "bands that touch": GapRegion(6, lambda rng: _touching(rng, rng.choice((1, 2)))),
    "16 bands": GapRegion(2, lambda rng: _touching(rng, MOST_BANDS - 1)),
    "wire, everyday": GapRegion(8, lambda rng: with_wire(rng, EVERYDAY, Interval(0.1, 200))),
    "wire, whole range": GapRegion(8, lambda rng: with_wire(rng, _THIN, Interval(1e-6, 1e4))),
    "wire, thick and lossy": GapRegion(
        8, lambda rng: with_wire(rng, _THIN._replace(radius=Interval(0.01, 0.05)), Interval(1e3, 2e4))
    ),
    "metals": GapRegion(6, _metal),
}


def draw(rng: random.Random, region: str) -> SurveyCase:
    """One case from the region of this name in `REGIONS`."""
    antenna = REGIONS[region].draw(rng)
    return SurveyCase(region, antenna, tuple(SolutionQuestion(quantity, random_share(rng)) for quantity in OF_SOLUTION))


def cases(seed: int) -> list[SurveyCase]:
    """All the cases on a gap. The same `seed` always gives the same list."""
    rng = random.Random(seed)
    return [draw(rng, name) for name, region in REGIONS.items() for _ in range(region.antennas)]
