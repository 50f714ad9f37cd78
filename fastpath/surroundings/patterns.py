"""The far field of a dipole together with its image or its twin, and the power in it.

Each takes the `Pattern` of the wire alone, which already holds the effect of the surroundings on its current. Phases
are referred to the fed dipole's middle. Over ground, c is the cosine of the angle from the zenith, and the power is
that which goes into the air.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np
from numpy.polynomial import legendre
from scipy import special

from ..numerics.arrays import Array
from ..numerics.panels import Rule, gauss, panels
from ..solver.far_field import FarField, around_axis
from ..solver.pattern import Pattern, Term
from ..solver.power import CONE, cone, zone
from ..solver.wire import wave
from .ground import HalfSpace


def _sines_and_cosines(angles: Sequence[Fraction]) -> tuple[Array, Array]:
    """Of angles in degrees, with exact zeros at the multiples of 90."""
    degrees = np.array([float(angle) for angle in angles])
    return special.sindg(degrees), special.cosdg(degrees)


def _towards_grazing(ground: HalfSpace, E: float) -> list[float]:
    """Values of c that halve from 1/2, until Fresnel's coefficients are smooth between the last of them and 0."""
    nearest = max(math.exp(-E), np.abs(ground.singularities()).min(initial=1))
    return [0.5**n for n in range(1, math.ceil(math.log2(2 / nearest)) + 1)]


def _oscillating(edges: Sequence[float], rate: float, E: float) -> Rule:
    """A rule over the intervals between rising `edges`, for an integrand whose phase turns at up to `rate`."""
    pieces = [np.linspace(low, high, math.ceil((high - low) * rate / E) + 1)[:-1] for low, high in pairwise(edges)]
    return panels(np.append(np.concatenate(pieces), edges[-1]), 1.7 * E)


class VerticalFarField(FarField):
    """The far field of a vertical dipole over `ground`: its upper hemisphere, plus its lower one reflected."""

    def __init__(self, pattern: Pattern, ground: HalfSpace) -> None:
        super().__init__(pattern)
        self._ground = ground

    def _whole_terms(self, offset: Array) -> list[Term]:
        """Phi at c = 1 + offset, as one term from the dipole and one from its image."""
        reflection, _ = self._ground.reflection(1 + offset)
        image = Term(-2 * self._ground.height, reflection * self.pattern(-offset, -1))
        return [Term(Fraction(0), self.pattern(-offset, 1)), image]

    def _split_terms(self, offset: Array) -> list[Term]:
        """The same as the slowly varying terms of each tip and source, for a long dipole away from its axis."""
        reflection, _ = self._ground.reflection(1 + offset)
        depth = 2 * self._ground.height
        images = [Term(term.height - depth, reflection * term.amplitude) for term in self.pattern.lower.terms(offset)]
        return self.pattern.upper.terms(offset) + images

    def _phi(self, x: Array) -> Array:
        """Phi at c = 1 - x."""
        return np.sum([term.amplitude * wave(-x, -term.height) for term in self._whole_terms(-x)], axis=0)

    def __call__(self, angles: Sequence[Fraction], azimuths: Sequence[Fraction]) -> tuple[Array, Array]:
        """r E_theta and r E_phi in volts, in each direction. Its two angles are in degrees."""
        sine, cosine = _sines_and_cosines(angles)
        fields = np.zeros(len(angles), complex)
        lit = (sine > 0) & ((cosine > 0) | (not self._ground.cancels_grazing))
        if lit.any():
            fields[lit] = sine[lit] * self._phi((sine * sine / (1 + cosine))[lit])
        return fields, np.zeros(len(angles))

    def conductance(self, E: float) -> float:
        """Twice the power that goes into the air, by the cone and the zones of `solver.power`."""
        h, size = self.pattern.upper.h, self.pattern.upper.source_size
        top = h + math.tau * float(self._ground.height)
        zones = max(1, math.floor(math.log2(top / CONE)))
        edges = [0.5**n for n in range(zones, 1, -1)] + [1 - c for c in _towards_grazing(self._ground, E)] + [1.0]
        x, weight = cone(top, size, edges[0], E)
        total = float(weight @ np.abs(self._phi(x)) ** 2)
        for low, high in pairwise(edges):
            if low * h < CONE:
                total += zone(self._whole_terms, size + h * (high - low) / 2, low, high, E)
            else:
                total += zone(self._split_terms, size, low, high, E)
        return math.tau * total


class HorizontalFarField(FarField):
    """The far field of a horizontal dipole over `ground`. The azimuth counts from the way that its z rises."""

    def __init__(self, pattern: Pattern, ground: HalfSpace) -> None:
        super().__init__(pattern)
        self._ground = ground

    def _with_image(self, c: Array) -> tuple[Array, Array]:
        """The factors by which the ground multiplies E_theta and E_phi."""
        in_plane, across = self._ground.reflection(c)
        delay = np.expm1(2j * math.tau * float(self._ground.height) * c)
        return (1 - in_plane) - in_plane * delay, (1 + across) + across * delay

    def __call__(self, angles: Sequence[Fraction], azimuths: Sequence[Fraction]) -> tuple[Array, Array]:
        """r E_theta and r E_phi in volts, in each direction. Its two angles are in degrees."""
        (sine, cosine), (sideways, along) = _sines_and_cosines(angles), _sines_and_cosines(azimuths)
        lam = sine * along
        x = np.minimum((cosine**2 + (sine * sideways) ** 2) / (1 + np.abs(lam)), 1)  # 1 - abs(lam)
        phi = np.zeros(len(angles), complex)
        for sign, wanted in ((1, (lam >= 0) & (x > 0)), (-1, (lam < 0) & (x > 0))):
            if wanted.any():
                phi[wanted] = self.pattern(x[wanted], sign)
        if self._ground.cancels_grazing:
            phi[cosine == 0] = 0
        for_theta, for_phi = self._with_image(cosine)
        return -phi * cosine * along * for_theta, phi * sideways * for_phi

    def conductance(self, E: float) -> float:
        """Twice the power that goes into the air.

        Over the azimuth, a Legendre polynomial P_n(lam) has the mean P_n(0) P_n(c). So abs(Phi)^2 is expanded in those.
        """
        size = self.pattern.upper.h + self.pattern.upper.source_size
        count = 2 * math.ceil(1.2 * size + 0.4 * E)
        lam, weight = (part[count // 2 :] for part in gauss(count))
        power = np.abs(self.pattern(1 - lam, 1)) ** 2 + np.abs(self.pattern(1 - lam, -1)) ** 2
        order = np.arange(count)
        at_zero = legendre.legvander(0.0, count - 1)[0]
        projection = (legendre.legvander(lam, count - 1) * (order + 0.5) * at_zero).T * weight
        edges = [0.0, *_towards_grazing(self._ground, E)[::-1], 1.0]
        c, weight = _oscillating(edges, 2 * math.tau * float(self._ground.height) + 3 * size, E)
        whole = legendre.legval(c, projection @ power)
        along = legendre.legval(c, projection @ (power * lam * lam)) / ((1 - c) * (1 + c))  # Weighted by cos^2.
        for_theta, for_phi = np.abs(self._with_image(c)) ** 2
        return math.tau * float(weight @ (for_theta * c * c * along + for_phi * (whole - along)))


class TwinFarField(FarField):
    """The far field of a dipole and its twin, whose `Pattern` is `other`, `spacing` wavelengths away at azimuth 0."""

    def __init__(self, pattern: Pattern, other: Pattern, spacing: Fraction) -> None:
        super().__init__(pattern)
        self._other, self._d = other, math.tau * float(spacing)

    def __call__(self, angles: Sequence[Fraction], azimuths: Sequence[Fraction]) -> tuple[Array, Array]:
        """r E_theta and r E_phi in volts, in each direction. Its two angles are in degrees."""
        nearer = self._d * _sines_and_cosines(angles)[0] * _sines_and_cosines(azimuths)[1]
        fields = around_axis(self.pattern, angles) + around_axis(self._other, angles) * np.exp(-1j * nearer)
        return fields, np.zeros(len(angles))

    def conductance(self, E: float) -> float:
        """Twice the radiated power. Over the azimuth, the phase between the wires has the mean J0(d sin(theta))."""
        rate = self._d + 2 * (self.pattern.upper.h + self.pattern.upper.source_size) + 3
        theta, weight = _oscillating([0, math.pi / 2], rate, E)
        x, together = 2 * np.sin(theta / 2) ** 2, special.j0(self._d * np.sin(theta))
        total = 0.0
        for sign in (1, -1):
            own, other = self.pattern(x, sign), self._other(x, sign)
            power = np.abs(own + other) ** 2 * (1 + together) + np.abs(own - other) ** 2 * (1 - together)
            total += float(weight @ (np.sin(theta) ** 3 * power))
        return math.pi * total
