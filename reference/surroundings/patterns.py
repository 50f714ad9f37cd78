"""The far field of a dipole together with its image or its twin, and the power in it.

Each takes the `Pattern` of the wire alone, which already holds the effect of the surroundings on its current. Phases
are referred to the fed dipole's middle. Over ground, c is the cosine of the angle from the zenith, and the power is
that which goes into the air.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.bessel import scaled
from ..numerics.gauss import gauss
from ..numerics.linear import Vector, combined, times
from ..numerics.panels import Rule, panel
from ..numerics.precision import radians, real
from ..solver.far_field import FarField, around_axis, versine
from ..solver.pattern import Pattern, Term
from ..solver.power import CONE, cone, zone
from ..solver.wire import wave
from .ground import HalfSpace


def sine_and_cosine(degrees: Fraction) -> tuple[Real, Real]:
    """Of an angle in degrees. The cosine is exact wherever it is rational, and so is a null over perfect ground."""
    turns = real(degrees / 180)
    return mp.sinpi(turns), mp.mpf(0.5) if degrees == 60 else mp.cospi(turns)


def _towards_grazing(ground: HalfSpace, E: float) -> list[Real]:
    """Values of c that halve from 1/2, until Fresnel's coefficients are smooth between the last of them and 0."""
    nearest = max(math.exp(-E), min([1.0, *map(abs, ground.singularities())]))
    return [mp.ldexp(1, -n) for n in range(1, math.ceil(math.log2(2 / nearest)) + 1)]


def _oscillating(edges: Sequence[Real], rate: Real, E: float) -> Rule:
    """A rule over the intervals between rising `edges`, for an integrand whose phase turns at up to `rate`."""
    rule: Rule = []
    for low, high in pairwise(edges):
        for start, end in pairwise(mp.linspace(low, high, int((high - low) * rate / E) + 2)):
            rule += panel(start, end, 1.5 * E)
    return rule


def _even_legendre(x: Real, count: int) -> list[Real]:
    """The Legendre polynomials of even order below `count`, at x."""
    values = [mp.one, x]
    for n in range(1, count - 1):
        values.append(((2 * n + 1) * x * values[-1] - n * values[-2]) / (n + 1))
    return values[::2]


class VerticalFarField(FarField):
    """The far field of a vertical dipole over `ground`: its upper hemisphere, plus its lower one reflected."""

    def __init__(self, pattern: Pattern, ground: HalfSpace) -> None:
        super().__init__(pattern)
        self._ground = ground

    def _with_images(self, x: Vector, upper: list[Term], lower: list[Term]) -> list[Term]:
        """The terms of Phi at c = 1 - x, from those of the wire's two hemispheres."""
        reflection = [self._ground.reflection(1 - value)[0] for value in x]
        return upper + [
            Term(term.height - 2 * self._ground.height, times(reflection, term.amplitude)) for term in lower
        ]

    def _whole_terms(self, x: Vector) -> list[Term]:
        """Phi at c = 1 - x, as one term from the dipole and one from its image."""
        return self._with_images(
            x, *([Term(Fraction(0), side(x))] for side in (self.pattern.upper, self.pattern.lower))
        )

    def _split_terms(self, x: Vector) -> list[Term]:
        """The same as the slowly varying terms of each tip and source, for a long dipole away from its axis."""
        return self._with_images(x, self.pattern.upper.terms(x), self.pattern.lower.terms(x))

    def _phi(self, x: Vector) -> list[Complex]:
        """Phi at c = 1 - x."""
        c = [1 - value for value in x]
        return combined([times(term.amplitude, wave(c, -term.height)) for term in self._whole_terms(x)], [1, 1])

    def __call__(self, angle: Fraction, azimuth: Fraction) -> tuple[Complex, Complex]:
        """r E_theta and r E_phi in volts, in one direction. Its two angles are in degrees."""
        if not angle or (angle == 90 and self._ground.cancels_grazing):
            return mp.mpc(0), mp.mpc(0)
        return sine_and_cosine(angle)[0] * self._phi([versine(angle)])[0], mp.mpc(0)

    def conductance(self, E: float) -> Real:
        """Twice the power that goes into the air, by the cone and the zones of `solver.power`."""
        h, size = self.pattern.upper.h, self.pattern.upper.source_size
        top = h + radians(self._ground.height)
        zones = max(1, int(mp.floor(mp.log(top / CONE, 2))))
        edges = [mp.ldexp(1, -n) for n in range(zones, 1, -1)] + [1 - c for c in _towards_grazing(self._ground, E)]
        total = cone(self._phi, top, size, edges[0], E)
        for low, high in pairwise([*edges, mp.one]):
            if low * h < CONE:
                total += zone(self._whole_terms, size + h * (high - low) / 2, low, high, E)
            else:
                total += zone(self._split_terms, size, low, high, E)
        return 2 * mp.pi * total


class HorizontalFarField(FarField):
    """The far field of a horizontal dipole over `ground`. The azimuth counts from the way that its z rises."""

    def __init__(self, pattern: Pattern, ground: HalfSpace) -> None:
        super().__init__(pattern)
        self._ground = ground

    def _with_image(self, c: Real) -> tuple[Complex, Complex]:
        """The factors by which the ground multiplies E_theta and E_phi."""
        in_plane, across = self._ground.reflection(c)
        delay = mp.expjpi(4 * real(self._ground.height) * c)
        return 1 - in_plane * delay, 1 + across * delay

    def __call__(self, angle: Fraction, azimuth: Fraction) -> tuple[Complex, Complex]:
        """r E_theta and r E_phi in volts, in one direction. Its two angles are in degrees."""
        (sine, cosine), (sideways, along) = sine_and_cosine(angle), sine_and_cosine(azimuth)
        lam = sine * along
        x = min(mp.one, (cosine**2 + (sine * sideways) ** 2) / (1 + abs(lam)))  # 1 - abs(lam)
        if not x:
            return mp.mpc(0), mp.mpc(0)
        (phi,) = (self.pattern.upper if lam >= 0 else self.pattern.lower)([x])
        for_theta, for_phi = self._with_image(cosine)
        return -phi * cosine * along * for_theta, phi * sideways * for_phi

    def conductance(self, E: float) -> Real:
        """Twice the power that goes into the air.

        Over the azimuth, a Legendre polynomial P_n(lam) has the mean P_n(0) P_n(c). So abs(Phi)^2 is expanded in those.
        """
        size = self.pattern.upper.h + self.pattern.upper.source_size
        count = 2 * int(1.2 * size + 0.35 * E)
        lam, weight = (part[count // 2 :] for part in gauss(count))
        sides = zip(*(side([1 - x for x in lam]) for side in (self.pattern.upper, self.pattern.lower)), strict=True)
        power = [w * (abs(up) ** 2 + abs(down) ** 2) for w, (up, down) in zip(weight, sides, strict=True)]
        norms = [(2 * n + 0.5) * at_zero for n, at_zero in enumerate(_even_legendre(mp.zero, count))]
        polynomials = [_even_legendre(x, count) for x in lam]
        whole = times(norms, combined(polynomials, power))
        along = times(norms, combined(polynomials, [p * x * x for p, x in zip(power, lam, strict=True)]))
        edges = [mp.zero, *_towards_grazing(self._ground, E)[::-1], mp.one]
        total = mp.zero
        for c, w in _oscillating(edges, 2 * radians(self._ground.height) + 3 * size, E):
            at_c = _even_legendre(c, count)
            mean, by_cosine = mp.fdot(whole, at_c).real, mp.fdot(along, at_c).real / (1 - c * c)
            for_theta, for_phi = self._with_image(c)
            total += w * (abs(for_theta * c) ** 2 * by_cosine + abs(for_phi) ** 2 * (mean - by_cosine))
        return 2 * mp.pi * total


class TwinFarField(FarField):
    """The far field of a dipole and its twin, whose `Pattern` is `other`, `spacing` wavelengths away at azimuth 0."""

    def __init__(self, pattern: Pattern, other: Pattern, spacing: Fraction) -> None:
        super().__init__(pattern)
        self._other, self._d = other, radians(spacing)

    def __call__(self, angle: Fraction, azimuth: Fraction) -> tuple[Complex, Complex]:
        """r E_theta and r E_phi in volts, in one direction. Its two angles are in degrees."""
        nearer = self._d * sine_and_cosine(angle)[0] * sine_and_cosine(azimuth)[1]
        return around_axis(self.pattern, angle) + around_axis(self._other, angle) * mp.expj(-nearer), mp.mpc(0)

    def conductance(self, E: float) -> Real:
        """Twice the radiated power. Over the azimuth, the phase between the wires has the mean J0(d sin(theta))."""
        rate = self._d + 2 * (self.pattern.upper.h + self.pattern.upper.source_size) + 3
        rule = _oscillating([mp.zero, mp.pi / 2], rate, E)
        x = [2 * mp.sin(theta / 2) ** 2 for theta, _ in rule]
        weights = [w * mp.sin(theta) ** 3 for theta, w in rule]
        together = [(scaled(0, z)[0] * mp.exp(z)).real for z in (mp.mpc(0, -self._d * mp.sin(t)) for t, _ in rule)]
        total = mp.zero
        for (side, count), (other_side, _) in zip(self.pattern.sides, self._other.sides, strict=True):
            rows = zip(side(x), other_side(x), together, strict=True)
            power = [abs(p) ** 2 + abs(q) ** 2 + 2 * j0 * (p * q.conjugate()).real for p, q, j0 in rows]
            total += count * mp.fdot(weights, power)
        return 2 * mp.pi * total
