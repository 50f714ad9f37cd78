"""A way to keep the digits of a band that lies very near the tip of a thin wire.

The tip's echo would cancel nearly all of such a band's wave. The field beyond the tip is therefore written as a known
part, with the spectrum r(-mu) = 1/(1 - i mu s)^2, plus a remaining unknown. The known part, the counterweight, acts as
an opposite volt just past the tip. "The pair" is the band's own volt and this opposite one; their difference is formed
here, where it can keep its digits. `bands` then uses the pair's spectra in place of the band's.

The reference package needs none of this: it adds guard digits.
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
#: The nodes of Cauchy's formula in `_vanishing`, in units of 1/s.
_CIRCLE = 0.3 * np.exp(1j * math.tau / 36 * np.arange(36))


@dataclass(frozen=True)
class Counterweight:
    """The opposite volt that goes with one band. It is held as if at the upper tip, and mirrored by `sign`."""

    #: The band, or its image, whichever is near the upper tip.
    band: Band
    #: The height h of the tip, in wavelengths.
    length: Fraction
    #: 1 if the true band is `band`, and -1 if it is the image of `band`, near the lower tip.
    sign: int
    #: The reach s of the known part, in radians.
    s: float

    @classmethod
    def of(cls, band: Band, length: Fraction, a: float) -> "Counterweight | None":
        """The counterweight of `band`, or None if it needs none. `length` is h in wavelengths; `a` is in radians."""
        upper, sign = (band, 1) if band.high > -band.low else (band.image, -1)
        s = max(math.tau * float(length - upper.low), a)
        return cls(upper, length, sign, s) if s < min(_NEAR, math.tau * float(length) / 4) else None

    def nearest(self, E: float) -> Fraction:
        """The distance from the tip, in wavelengths, for which a rule on V follows r until it is below exp(-E)."""
        return Fraction(self.s * E * math.exp(-E / 2) / math.tau)

    def _known_spectrum(self, lam: Array) -> Array:
        """r(lam) = 1/(1 + i lam s)^2."""
        return 1 / (1 + 1j * self.s * lam) ** 2

    def _to_tip(self, lam: Array, band: Band) -> Array:
        """The mean over `band` of the wave that runs from it to the tip."""
        return mean_between(lam, band, Band(self.length, self.length))

    def _vanishing(self, function: Callable[[Array], Array], lam: Array) -> Array:
        """`function(lam)`, for a difference that is 0 at lam = 0.

        Near there it would cancel, and comes instead from Cauchy's formula on a wide circle.
        """
        values = function(lam + 0j)
        low = np.abs(lam) * self.s < 0.1
        circle = _CIRCLE / self.s
        values[low] = lam[low] * (1 / (circle - lam[low, None]) @ function(circle)) / len(circle)
        return values

    def outwards(self, lam: Array) -> Array:
        """The pair's spectrum, seen from the tip."""
        return self._vanishing(lambda x: self._to_tip(x, self.band) - self._known_spectrum(x), lam)

    def between(self, lam: Array, probe: Band) -> Array:
        """`mean_between` for the pair and a probe at the band's lower edge, or above it."""
        return self._vanishing(
            lambda x: mean_between(x, probe, self.band) - self._to_tip(x, probe) * self._known_spectrum(-x), lam
        )

    def inwards(self, lam: Array) -> Array:
        """The pair's spectrum, seen from the band's lower edge."""
        return self.between(lam, Band(self.band.low, self.band.low))

    def _end_face_weight(self, wall: Wall) -> Array:
        """dmu times the response of the space above a rod's end, which the known part drives too."""
        a, kappa = wall.wire.a, wall.path.kappa
        return wall.path.weight * a * scaled_i(1, kappa * a) / (kappa * scaled_i(0, kappa * a))

    def arriving(self, wall: Wall) -> Array:
        """What reaches the near tip at the nodes of `wall`, in place of w dmu times the band's wave."""
        waves = wall.weight * self.outwards(wall.lam)
        if wall.wire.end == "rod":
            waves -= self._end_face_weight(wall) * (self._known_spectrum(wall.lam) + self._known_spectrum(-wall.lam))
        return waves

    def on_rim(self, wall: Wall) -> complex:
        """The known part's current on a rod's rim, per volt and in units of 1/zeta."""
        return complex(-2j * self._end_face_weight(wall) @ self._known_spectrum(-wall.lam))

    def radiated(self, directions: Directions, towards: int, rod_radius: float) -> Term:
        """The pair's term of Phi, in the hemisphere of this tip if `towards` is 1, and in the other if it is -1.

        `rod_radius` is a rod's a in radians, or 0 for a tube, which has no end face.
        """
        lam = directions.lam
        if towards < 0:  # Seen from the tip, this wave would grow where lam is complex.
            return Term(-self.band.low, -directions.wall * self.inwards(lam) / 2)
        amplitude = directions.wall * self.outwards(lam)
        if rod_radius:
            face = (1 - directions.share) * end_face(rod_radius, directions.kappa)
            amplitude += face * (self._known_spectrum(lam) + self._known_spectrum(-lam))
        return Term(self.length, -amplitude / 2)
