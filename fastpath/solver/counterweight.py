"""A band so near the tip of a thin wire that the tip's echo would cancel nearly all of its wave.

The field beyond the tip is then written as a known part, with the spectrum r(-mu) = 1/(1 - i mu s)^2, plus a new
unknown. The known part acts as an opposite volt just past the tip, and its difference from the band's own volt is
formed here, where it can keep its digits. The reference needs none of this: it adds guard digits.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from reference.problem import Band

from ..numerics.arrays import Array
from ..numerics.bessel import scaled_i
from .means import mean_between
from .pattern import Directions, Term, end_face
from .wire import Wall

#: Beyond this many radians from the tip, a band loses under two digits. The pole of r is then still clear of V.
_NEAR = 0.01
_CIRCLE = 0.3 * np.exp(1j * math.tau / 36 * np.arange(36))


@dataclass(frozen=True)
class Counterweight:
    """For `band`, near the tip at +`length`. `sign` is -1 if the true band is the image of this one."""

    band: Band
    length: Fraction
    sign: int
    #: The reach s of the known part, in radians.
    s: float

    @classmethod
    def of(cls, band: Band, length: Fraction, a: float) -> "Counterweight | None":
        """That of a band, if it needs one."""
        upper, sign = (band, 1) if band.high > -band.low else (band.image, -1)
        s = max(math.tau * float(length - upper.low), a)
        return cls(upper, length, sign, s) if s < min(_NEAR, math.tau * float(length) / 4) else None

    def nearest(self, E: float) -> Fraction:
        """A distance from the tip whose rule on V follows r until it is below exp(-E)."""
        return Fraction(self.s * E * math.exp(-E / 2) / math.tau)

    def _known(self, lam: Array) -> Array:
        return 1 / (1 + 1j * self.s * lam) ** 2

    def _to_tip(self, lam: Array, band: Band) -> Array:
        return mean_between(lam, band, Band(self.length, self.length))

    def _vanishing(self, function: Callable[[Array], Array], lam: Array) -> Array:
        """A difference that is 0 at lam = 0. Near there it comes from Cauchy's formula on a wide circle."""
        values, low, circle = function(lam + 0j), np.abs(lam) * self.s < 0.1, _CIRCLE / self.s
        values[low] = lam[low] * (1 / (circle - lam[low, None]) @ function(circle)) / len(circle)
        return values

    def outwards(self, lam: Array) -> Array:
        """The pair's spectrum, seen from the tip."""
        return self._vanishing(lambda x: self._to_tip(x, self.band) - self._known(x), lam)

    def between(self, lam: Array, probe: Band) -> Array:
        """`mean_between` for the pair and a probe at the band's lower edge, or above it."""
        return self._vanishing(
            lambda x: mean_between(x, probe, self.band) - self._to_tip(x, probe) * self._known(-x), lam
        )

    def inwards(self, lam: Array) -> Array:
        """The pair's spectrum, seen from the band's lower edge."""
        return self.between(lam, Band(self.band.low, self.band.low))

    def _face(self, wall: Wall) -> Array:
        """dmu times the response of the space above a rod's end, which the known part drives too."""
        a, kappa = wall.wire.a, wall.path.kappa
        return wall.path.weight * a * scaled_i(1, kappa * a) / (kappa * scaled_i(0, kappa * a))

    def arriving(self, wall: Wall) -> Array:
        """What reaches the near tip, in place of w dmu times the band's wave."""
        waves = wall.weight * self.outwards(wall.lam)
        if wall.wire.end == "rod":
            waves -= self._face(wall) * (self._known(wall.lam) + self._known(-wall.lam))
        return waves

    def on_rim(self, wall: Wall) -> complex:
        """The known part's current on a rod's rim."""
        return complex(-2j * self._face(wall) @ self._known(-wall.lam))

    def radiated(self, directions: Directions, towards: int, rod_radius: float) -> Term:
        """The pair's term of Phi, in the hemisphere of this tip if `towards` is 1, or else in the other."""
        lam = directions.lam
        amplitude = directions.wall * self.outwards(towards * lam)
        if towards > 0 and rod_radius:
            face = (1 - directions.share) * end_face(rod_radius, directions.kappa)
            amplitude += face * (self._known(lam) + self._known(-lam))
        return Term(towards * self.length, -amplitude / 2)
