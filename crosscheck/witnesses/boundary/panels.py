"""Straight panels in the (r, z) half-plane, and how each side of a region is cut into them.

The field is singular at a corner. A panel that starts there is graded: its distance from the corner is a power of its
parameter, in which the field is nearly smooth. On a thin wire the next singular point is only a diameter away, beyond
the axis. So that panel is short, and those after it grow in a geometric series. Each panel gets the degree that the
digits call for, given how near the singular points lie. `models` uses a `Mesher` to lay out each antenna.
"""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

#: A panel with no grading is cut in two until its `clearance` is this.
_LEAST_CLEARANCE = 0.9


class ExactPoint(NamedTuple):
    """A point of the half-plane, in wavelengths. It is exact, so that distances from a corner lose no digits."""

    r: Fraction
    z: Fraction


@dataclass(frozen=True)
class Discretisation:
    """The choices that make one numerical model of an antenna. The answer must not depend on any of them."""

    #: What the panels' degrees and the quadrature aim at. A cable reaches about that, and a gap a few digits more.
    digits: int
    #: The share of a side, or of the way to the next singular point, that a corner's panel takes. Others are cut there.
    share: Fraction
    #: At the cable's lip and a gap's edges, the distance from the corner is this power of that panel's parameter.
    power: int
    #: The length of cable that is meshed, in widths of its aperture.
    depth: Fraction


@dataclass(frozen=True)
class Panel:
    """The points start + (end - start) t^power for 0 < t < 1. A field on it is a polynomial in t of `size` terms."""

    start: ExactPoint
    end: ExactPoint
    power: int = 1
    size: int = 0

    @property
    def upright(self) -> bool:
        """Whether it runs along z. Otherwise it runs along r."""
        return self.start.r == self.end.r

    @property
    def span(self) -> Fraction:
        """Its length, negative if it runs downwards or inwards."""
        return self.end.z - self.start.z + self.end.r - self.start.r

    def at(self, share: Fraction) -> ExactPoint:
        """The point at this `share` of the way from its start to its end."""
        start, end = self.start, self.end
        return ExactPoint(start.r + share * (end.r - start.r), start.z + share * (end.z - start.z))

    def nearest(self, point: ExactPoint) -> ExactPoint:
        """The panel's point that is nearest to `point`."""
        along, _ = self.offset(point)
        return self.at(min(max(along / self.span, Fraction(0)), Fraction(1)))

    def mirrored(self) -> "Panel":
        """Its image in the ground plane z = 0."""
        return replace(self, start=ExactPoint(self.start.r, -self.start.z), end=ExactPoint(self.end.r, -self.end.z))

    def offset(self, point: ExactPoint) -> tuple[Fraction, Fraction]:
        """How far `point` lies from the start: along the panel's axis, and across it."""
        r, z = point.r - self.start.r, point.z - self.start.z
        return (z, r) if self.upright else (r, z)

    def parameters(self, along: float, across: float) -> list[complex]:
        """The complex t at which the distance to a point at this `offset` vanishes, leaving out their conjugates.

        These are the singularities, in t, of a field whose source is at that point.
        """
        first = (complex(along, across) / float(self.span)) ** (1 / self.power)
        return [first * cmath.rect(1, math.tau * turn / self.power) for turn in range(self.power)]


def clearance(singularities: Iterable[complex], low: float = 0, high: float = 1) -> float:
    """How far the nearest of the `singularities` is from the interval of t from `low` to `high`.

    The measure is ln(rho) of the largest Bernstein ellipse about the interval that holds none of them. Each further
    degree of a polynomial divides its error there by rho.
    """
    return min(abs(cmath.acosh((2 * t - low - high) / (high - low)).real) for t in singularities)


def terms_needed(digits: int, gain: float, phase: float) -> int:
    """How many terms a polynomial needs to give a wave to `digits`, on a panel whose `clearance` is `gain`.

    `phase` is the panel's length in radians. The wave grows away from the panel, so a smaller ellipse may serve better.
    """
    ellipses = [gain * eighths / 8 for eighths in range(1, 9)]
    return math.ceil(min((digits * math.log(10) + phase / 2 * math.sinh(size)) / size for size in ellipses))


class Mesher:
    """Cuts the sides of a region into panels.

    Args:
        corners: The points where the field is singular, each with the power that grades the panels there.
        images: Other singular points, off the borders, such as a corner's image in the ground or beyond the axis.
        discretisation: The digits to aim at, and the share at which a side is cut.
    """

    def __init__(
        self, corners: dict[ExactPoint, int], images: Iterable[ExactPoint], discretisation: Discretisation
    ) -> None:
        self._corners = corners
        self._singular = [*corners, *images]
        self._discretisation = discretisation

    def _offsets(self, panel: Panel) -> list[tuple[Fraction, Fraction]]:
        """The `Panel.offset` of each singular point, other than the panel's own start."""
        return [panel.offset(point) for point in self._singular if point != panel.start]

    def _clearance(self, panel: Panel) -> float:
        places = (panel.parameters(float(along), float(across)) for along, across in self._offsets(panel))
        return clearance(t for parameters in places for t in parameters)

    def _sized(self, panel: Panel) -> Panel:
        """The panel with as many terms as the singular points call for."""
        phase = math.tau * float(abs(panel.span))
        return replace(panel, size=terms_needed(self._discretisation.digits, self._clearance(panel), phase))

    def _at_corner(self, side: Panel) -> Panel:
        """The graded panel at the corner where `side` starts."""
        room = min(abs(side.span), *(max(abs(along), abs(across)) for along, across in self._offsets(side)))
        end = side.at(self._discretisation.share * room / abs(side.span))
        return Panel(side.start, end, self._corners[side.start])

    def _cut(self, panel: Panel) -> list[Panel]:
        """A plain panel in pieces, which get shorter towards the singular points."""
        if self._clearance(panel) >= _LEAST_CLEARANCE:
            return [panel]
        share = self._discretisation.share
        cuts = [(Panel(panel.start, point), Panel(point, panel.end)) for point in map(panel.at, (share, 1 - share))]
        first, second = max(cuts, key=lambda pieces: min(map(self._clearance, pieces)))
        return self._cut(first) + self._cut(second)

    def side(self, start: ExactPoint, end: ExactPoint) -> list[Panel]:
        """The panels from `start` to `end`: a graded one at each end that is a corner, and last the plain ones."""
        graded = [self._at_corner(Panel(a, b)) for a, b in ((start, end), (end, start)) if a in self._corners]
        inner = {panel.start: panel.end for panel in graded}
        plain = self._cut(Panel(inner.get(start, start), inner.get(end, end)))
        return [self._sized(panel) for panel in graded + plain]

    def whole_side(self, start: ExactPoint, end: ExactPoint) -> Panel:
        """One plain panel from `start` to `end`, neither of which is a corner."""
        return self._sized(Panel(start, end))
