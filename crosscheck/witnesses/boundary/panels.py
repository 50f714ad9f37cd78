"""Straight panels in the (r, z) half-plane, and how each side of a region is cut into them.

The field is singular at a corner. A panel that starts there is graded: its distance from the corner is a power of its
parameter, in which the field is nearly smooth. Each panel gets the degree that the digits call for, given how near the
other singular points lie. `models` uses a `Mesher` to lay out each antenna.
"""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple


class ExactPoint(NamedTuple):
    """A point of the half-plane, in wavelengths. It is exact, so that distances from a corner lose no digits."""

    r: Fraction
    z: Fraction


@dataclass(frozen=True)
class Discretisation:
    """The choices that make one numerical model of an antenna. The answer must not depend on any of them."""

    #: What the panels' degrees and the quadrature aim at. A cable reaches about that, and a gap a few digits more.
    digits: int
    #: The share of a side that the panel at each of its corners takes.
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


def _between(start: ExactPoint, end: ExactPoint, share: Fraction) -> ExactPoint:
    return ExactPoint(start.r + share * (end.r - start.r), start.z + share * (end.z - start.z))


class Mesher:
    """Cuts the sides of a region into panels.

    Args:
        corners: The points where the field is singular, each with the power that grades the panels there.
        images: Other singular points, off the borders, such as a corner's image in the ground or beyond the axis.
        discretisation: The digits to aim at, and the share of a side that a corner's panel takes.
    """

    def __init__(
        self, corners: dict[ExactPoint, int], images: Iterable[ExactPoint], discretisation: Discretisation
    ) -> None:
        self._corners = corners
        self._singular = [*corners, *images]
        self._discretisation = discretisation

    def _sized(self, panel: Panel) -> Panel:
        """The panel with as many terms as the singular points other than its own start call for."""
        others = [point for point in self._singular if point != panel.start]
        gain = clearance(t for point in others for t in panel.parameters(*map(float, panel.offset(point))))
        return replace(panel, size=math.ceil(self._discretisation.digits * math.log(10) / gain))

    def side(self, start: ExactPoint, end: ExactPoint) -> list[Panel]:
        """The panels from `start` to `end`: a graded one at each end that is a corner, and last a plain one between."""
        panels, plain_ends = [], []
        for near, far in ((start, end), (end, start)):
            if near in self._corners:
                graded = Panel(near, _between(near, far, self._discretisation.share), self._corners[near])
                panels.append(graded)
                plain_ends.append(graded.end)
            else:
                plain_ends.append(near)
        plain_start, plain_end = plain_ends
        return [self._sized(panel) for panel in (*panels, Panel(plain_start, plain_end))]
