"""Straight panels in the (r, z) half-plane, graded towards corners, and how a side is cut into them."""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple


class ExactPoint(NamedTuple):
    """In wavelengths."""

    r: Fraction
    z: Fraction


@dataclass(frozen=True)
class Discretisation:
    """Everything that the answer must not depend on."""

    #: What the panels' degrees and the quadrature aim at. A cable reaches about that, and a gap a few digits more.
    digits: int
    #: The share of a side that the panel at each of its corners takes.
    share: Fraction
    #: At the cable's lip and a gap's edges, the distance from the corner is this power of that panel's parameter.
    power: int
    #: The length of cable that is meshed, in widths of its opening.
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
        """The complex t at which the distance to a point at this offset vanishes, but for their conjugates."""
        first = (complex(along, across) / float(self.span)) ** (1 / self.power)
        return [first * cmath.rect(1, math.tau * turn / self.power) for turn in range(self.power)]


def clearance(singularities: Iterable[complex], low: float = 0, high: float = 1) -> float:
    """ln(rho) of the largest Bernstein ellipse about an interval: what each degree of a polynomial gains there."""
    return min(abs(cmath.acosh((2 * t - low - high) / (high - low)).real) for t in singularities)


def _between(start: ExactPoint, end: ExactPoint, share: Fraction) -> ExactPoint:
    return ExactPoint(start.r + share * (end.r - start.r), start.z + share * (end.z - start.z))


class Mesher:
    """Cuts sides into panels. `corners` has the points where the field is singular, each with its grading."""

    def __init__(
        self, corners: dict[ExactPoint, int], images: Iterable[ExactPoint], discretisation: Discretisation
    ) -> None:
        self._corners, self._singular, self._discretisation = corners, [*corners, *images], discretisation

    def _sized(self, panel: Panel) -> Panel:
        """With the degree that the singular points beyond it call for."""
        others = [point for point in self._singular if point != panel.start]
        gain = clearance(t for point in others for t in panel.parameters(*map(float, panel.offset(point))))
        return replace(panel, size=math.ceil(self._discretisation.digits * math.log(10) / gain))

    def side(self, start: ExactPoint, end: ExactPoint) -> list[Panel]:
        """A graded panel at each end that is a corner, and a plain one for the rest."""
        panels, plain = [], []
        for near, far in ((start, end), (end, start)):
            if near in self._corners:
                panels.append(Panel(near, _between(near, far, self._discretisation.share), self._corners[near]))
            plain.append(panels[-1].end if near in self._corners else near)
        return [self._sized(panel) for panel in (*panels, Panel(plain[0], plain[1]))]
