"""One antenna under one rule: the aperture and the tip, coupled."""

import math
from fractions import Fraction

import numpy as np

from reference.problem import Geometry

from .aperture import Aperture, infinite_tem
from .arrays import Array
from .gap import Gap, Waves
from .interior import Interior
from .tip import Tip, Wall, modes_reaching


class Feed:
    """All of an antenna but its length, with the work that every length can share.

    Admittances here are in units of 1/zeta, in the convention exp(-i w t).
    """

    def __init__(self, geometry: Geometry) -> None:
        self.geometry, self.end = geometry, geometry.end
        self.gap = Gap.of(geometry.radius, geometry.ratio)
        self._interior: Interior | None = None
        self._apertures: dict[tuple[float, int], Aperture] = {}

    @staticmethod
    def key(geometry: Geometry) -> tuple[object, ...]:
        """What geometries with the same feed have in common."""
        return geometry.radius, geometry.ratio, geometry.permittivity, geometry.end

    @property
    def interior(self) -> Interior:
        if self._interior is None:
            self._interior = Interior(self.geometry.radius, self.end)
        return self._interior

    def aperture(self, E: float, kept: int = 0) -> Aperture:
        if (E, kept) not in self._apertures:
            self._apertures[E, kept] = Aperture(self.gap, float(self.geometry.permittivity), E, kept)
        return self._apertures[E, kept]

    def magnitude(self) -> float:
        """About abs(Y_a_inf): the size of the terms whose sum is the admittance of any length."""
        size = max(self.gap.a, 1 / abs(math.log(self.gap.a / 20)))
        return 4 * (size + self.gap.a * max(0, -math.log(self.gap.w)))

    def tip(self, length: Fraction, E: float, reach: float = 0) -> Tip:
        return Tip(self.gap, self.interior, length, self.end, E, reach)

    def tem_spectrum(self, waves: Waves) -> Array:
        """J, the spectrum of the current on the infinite tube for one volt of TEM excitation."""
        return -4j * math.pi / self.gap.L * waves.drop / waves.kappa**2

    def reflected_current(self, tip: Tip, wall: Wall, heights: list[Fraction]) -> Array:
        """What the tip adds to I_inf(z) of eq. [32], by the rule `wall`."""
        plus = tip.plus[: len(wall.lam)] if wall is tip.wall else tip.factor(wall.lam)
        X = tip.spectrum(tip.strengths(self.tem_spectrum(tip.wall.waves)), wall.lam)
        density = wall.weight * plus * X / -math.tau
        return np.array([density @ (wall.wave(tip.length + z) + wall.wave(tip.length - z)) for z in heights])

    def _tem_echo(self, length: Fraction, E: float) -> complex:
        tip = self.tip(length, E)
        return complex(self.reflected_current(tip, tip.wall, [Fraction(0)])[0])

    def tem(self, length: Fraction | None, E: float) -> complex:
        """Y_TEM of eq. [32], or Y_TEM_inf."""
        return infinite_tem(self.gap, E) + (0 if length is None else self._tem_echo(length, E))

    def report(self, length: Fraction | None, E: float) -> complex:
        """Y of eq. [35]."""
        return self.aperture(E).solve()[0] + (0 if length is None else self._tem_echo(length, E))

    def exact(self, length: Fraction | None, E: float) -> complex:
        """The fully coupled Y."""
        return self.aperture(E).solve()[0] if length is None else Solution(self, length, E).admittance


class Solution:
    """The fully coupled fields of a finite monopole."""

    def __init__(self, feed: Feed, length: Fraction, E: float) -> None:
        self.aperture = feed.aperture(E, modes_reaching(feed.gap, length, E))
        self.tip = tip = feed.tip(length, E)
        self.sources = self.aperture.sources(tip.path.lam, tip.wall.waves)
        self.admittance, self.amplitudes = self.aperture.solve(tip.reflection(self.sources))
