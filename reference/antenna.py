"""One antenna under one rule: the aperture and the tip, coupled."""

import math
from fractions import Fraction

import numpy as np

from .aperture import Aperture, Sources, infinite_tem
from .gap import Gap, Waves, thin_guard
from .interior import Interior
from .linear import Vector, doubles, refine, times
from .precision import Complex, Real, log_inverse, mp, real
from .problem import Geometry
from .tip import Tip, Wall, modes_reaching, wave_sums

#: A radius is taken to this many places. That bounds the cost of a rod's nearness to a zero of J0.
_PLACES = 110
#: Apertures kept for other lengths: two rules, and two more for a length that needs finer ones.
_SHARED = 4


class Feed:
    """All of an antenna but its length, with the work that every length can share.

    Admittances here are in units of 1/zeta, in the convention exp(-i w t).
    """

    def __init__(self, geometry: Geometry) -> None:
        self.geometry, self.end = geometry, geometry.end
        self._radius = round(geometry.radius, _PLACES)
        self._interior: Interior | None = None
        self._apertures: dict[tuple[float, int, int], Aperture] = {}

    @property
    def gap(self) -> Gap:
        return Gap.of(self._radius, self.geometry.ratio)

    @property
    def interior(self) -> Interior:
        if self._interior is None:
            self._interior = Interior(self._radius, self.end)
        return self._interior

    def guard(self, length: Fraction | None) -> float:
        """The cancellation to expect in the arithmetic, as a natural logarithm."""
        return thin_guard(self.geometry.ratio) + (0 if length is None else self.interior.guard)

    def smallness(self, length: Fraction | None) -> float:
        """ln(1 / (k size)). The far field is smaller than the edge waves by the square of k size."""
        size = self.geometry.radius * self.geometry.ratio
        return 0 if length is None else max(0, log_inverse(max(length, size)) - math.log(math.tau))

    def aperture(self, E: float, kept: int = 0) -> Aperture:
        key = E, kept, mp.prec
        aperture = self._apertures.pop(key, None) or Aperture(self.gap, real(self.geometry.permittivity), E, kept)
        self._apertures = {**dict(list(self._apertures.items())[1 - _SHARED :]), key: aperture}
        return aperture

    def tip(self, length: Fraction, E: float, reach: Real = 0) -> Tip:
        return Tip(self.gap, self.interior, length, self.end, E, reach)

    def tem_spectrum(self, waves: list[Waves]) -> list[Complex]:
        """J, the spectrum of the current on the infinite tube for one volt of TEM excitation."""
        factor = -4j * mp.pi / self.gap.L
        return [factor * (1 - w.tau) / w.kappa**2 for w in waves]

    def reflected_current(self, tip: Tip, wall: Wall, heights: list[Fraction]) -> list[Complex]:
        """What the tip adds to I_inf(z) of eq. [32], by the rule `wall`."""
        plus = tip.plus[: len(wall.lam)] if wall is tip.wall else tip.factor(wall.lam)
        X = tip.spectrum(tip.respond(self.tem_spectrum(tip.wall.waves)), wall.lam)
        density = times(wall.weight, times(plus, X))
        direct, image = (wave_sums(wall.lam, density, [tip.length + s * z for z in heights], tip.E) for s in (-1, 1))
        return [-x - y for x, y in zip(direct, image, strict=True)]

    def _tem_echo(self, length: Fraction | None, E: float) -> Complex:
        if length is None:
            return 0
        tip = self.tip(length, E)
        return self.reflected_current(tip, tip.wall, [Fraction(0)])[0]

    def tem(self, length: Fraction | None, E: float) -> Complex:
        """Y_TEM of eq. [32], or Y_TEM_inf."""
        return infinite_tem(self.gap, E) + self._tem_echo(length, E)

    def report(self, length: Fraction | None, E: float) -> Complex:
        """Y of eq. [35]."""
        aperture = self.aperture(E)
        return aperture.admittance(aperture.amplitudes()) + self._tem_echo(length, E)

    def exact(self, length: Fraction | None, E: float) -> Complex:
        """The fully coupled Y."""
        return self.report(None, E) if length is None else Solution(self, length, E).admittance


class Solution:
    """The fully coupled fields of a finite monopole. The unknowns are the c_n, and then X at the tip's nodes."""

    def __init__(self, feed: Feed, length: Fraction, E: float) -> None:
        self.aperture = aperture = feed.aperture(E, modes_reaching(feed.gap, length, E))
        self.tip = tip = feed.tip(length, E)
        sources = Sources(aperture, tip.path.lam, tip.wall.waves)
        back = [2 / mp.pi * launch for launch in tip.launch]
        modes, on_path = len(aperture.eta), len(back)

        def apply(x: Vector) -> list[Complex]:
            c, X = x[:modes], x[modes:]
            returned = sources.transposed(times(back, X[:on_path]))
            return [m + b for m, b in zip(aperture.apply(c), returned, strict=True)] + tip.apply(X, sources(c))

        T, (echo, drive) = sources.rough(), tip.rough()
        returned = np.pad(T.T * doubles(back), ((0, 0), (0, len(tip.mu) - on_path)))
        rough = np.block([[aperture.rough(), returned], [drive @ T, echo]])
        x = refine(apply, rough, aperture.column + tip.apply(None, sources.tem), E)
        self.amplitudes, X = x[:modes], x[modes:]
        self.admittance = aperture.admittance(self.amplitudes, mp.fdot(times(sources.tem, back), X[:on_path]))
        self.strengths = tip.strengths(X, [t + s for t, s in zip(sources.tem, sources(self.amplitudes), strict=True)])
