"""The waves that return to a tube from a parallel twin, or from the ground below it when it is horizontal.

The current is taken to be uniform around each wire, as a wire code takes it. Each wave exp(i lam z) that the wire sends
out then comes back as the same wave, times a factor q(lam). The integral over lam runs along the real axis, below the
branch point at 1 and above that at -1. Its two halves are the waves that run up, and those that run down.
"""

import cmath
import math
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.bessel import scaled
from ..numerics.contour import DIAGONAL, kappa_of
from ..numerics.linear import Doubles, Vector, combined, times
from ..numerics.polyline import polyline, ray
from ..numerics.precision import radians
from ..solver.incident import Coupling, IncidentWaves, LitWire, tip_strengths
from ..solver.pattern import Directions, Pattern
from ..solver.tip import Tip
from ..solver.wire import wave
from .ground import HalfSpace

#: The contour leaves the origin at this angle, which keeps it clear of G and of V.
_SLOPE_DEGREES = -26.0
#: It levels out this far below the real axis, times 1/h.
_DEPTH = 1.5


def _contour(h: float, a: float, d: float, singular: list[complex], E: float) -> tuple[list[Complex], list[Complex]]:
    """Nodes lam and weights on the right half of the contour, for an arm h, a radius a and a distance d in radians."""

    def growth(lam: Doubles, kappa: Doubles) -> NDArray[np.float64]:
        return 2 * h * np.abs(lam.imag) - (d - 2 * a) * kappa.real

    bend = (_DEPTH + 10 / E) / h / math.sin(math.radians(-_SLOPE_DEGREES))
    outward = [corner for corner in ray(-1, _SLOPE_DEGREES, 1, bend, E) if abs(corner + 1) < 0.7 * bend]
    level = ray(cmath.rect(bend, math.radians(_SLOPE_DEGREES)) - 1, 0, bend, 2 + (E + 12) / (d - 2 * a), E)
    offsets, weights = polyline(outward + level, [sign * z - 1 for z in singular for sign in (1, -1)], growth, E)
    return [1 + offset for offset in offsets], weights


def _sommerfeld(lam: Vector, excess: Complex, d: Real, E: float) -> list[Complex]:
    """What real ground adds to the kappa^2 K0(kappa d) of a perfect image, at each lam in the fourth quadrant.

    It is an integral over the wavenumber y across the wire, along the ray at -45 degrees. `excess` is eps - 1.
    """
    eps = 1 + excess
    dead = (E + 3) / float(d)  # The real part of u at which exp(-u d) has died.
    step = mp.mpf(math.tau * DIAGONAL / (E + 1))
    shapes: list[tuple[Real, Real]] = []  # sinh^2 and cosh at each node, as far as they have been needed.
    values = []
    for z in lam:
        square = z * z
        kappa2 = square - 1
        nearest = min(abs(complex(kappa2 + shift)) for shift in (0, -excess, 1 / (eps + 1)))
        # With half the distance to the nearest singularity, that lies outside the strip which `step` counts on.
        scale = mp.mpf(min(math.sqrt(nearest), math.sqrt(dead * math.hypot(1, dead) / 8)) / 2)
        rate = -1j * scale * scale
        terms: list[Complex] = []
        u = mp.mpc(0)
        while u.real < dead:
            if len(terms) == len(shapes):
                t = step * (len(shapes) + 0.5)
                shapes.append((mp.sinh(t) ** 2, mp.cosh(t)))
            u2 = kappa2 + rate * shapes[len(terms)][0]
            u, v = mp.sqrt(u2), mp.sqrt(u2 - excess)
            terms.append(mp.exp(-d * u) * (1 / (u + v) - square / (eps * u + v)))
        weights = [cosh for _, cosh in shapes[: len(terms)]]
        values.append(2 * step * scale * mp.expjpi(-0.25) * mp.fdot(terms, weights))
    return values


def _diagonal(tip: Tip, offsets: Vector) -> list[Complex]:
    """alpha beta' - alpha' beta for each wave, from a central difference that is taken with half as many bits again."""
    bits = mp.prec // 2 + 4
    with mp.workprec(mp.prec + bits):
        step = mp.ldexp(1, -bits) / max(mp.one, radians(tip.length))
        both = Directions.of(tip, [offset + sign * step for sign in (1, -1) for offset in offsets])
        alpha, beta = tip_strengths(both, tip.length)
        count = len(offsets)
        return [(alpha[n + count] * beta[n] - alpha[n] * beta[n + count]) / (2 * step) for n in range(count)]


class ParallelWire:
    """A twin `distance` wavelengths from the tube of `tip`, or with a `ground` its image, under the tip's rule."""

    def __init__(self, tip: Tip, distance: Fraction, ground: HalfSpace | None) -> None:
        d = radians(distance)
        real_ground = ground if ground and not ground.perfect else None
        singular = [1 + 0j]
        if real_ground:
            eps = 1 + complex(real_ground.excess)
            singular += [cmath.sqrt(eps), cmath.sqrt(eps / (eps + 1))]
        lam, weights = _contour(float(radians(tip.length)), float(tip.wire.a), float(d), singular, tip.E)
        q = [k * k * scaled(0, k * d)[1] * mp.exp(-k * d) for k in (kappa_of(z - 1) for z in lam)]
        if real_ground:
            q = combined([q, _sommerfeld(lam, real_ground.excess, d, tip.E)], [1, 1])
        # The waves are those of the contour's left half, which lies in the upper half-plane.
        offsets = [-z - 1 for z in lam]
        self._waves = IncidentWaves(tip, offsets)
        #: The amplitude that a twin with the same current returns, for each unit of `Hemisphere.from_tip`.
        self._returning = [x / mp.pi for x in times(times(q, weights), wave(lam, 2 * tip.length))]
        self._diagonal = _diagonal(tip, offsets)
        self._is_image = ground is not None

    def returned(self, pattern: Pattern) -> list[LitWire]:
        """The wire under all that returns of a source's far field, once every reflection is counted.

        The first of the result is for a source on this wire. With a twin, a second is for that source on the twin.
        """
        upward = pattern.upper.from_tip(self._waves.directions)
        sent = {1: upward}
        if pattern.lower is not pattern.upper:
            downward = pattern.lower.from_tip(self._waves.directions)
            sent = {parity: combined([upward, downward], [0.5, parity / 2]) for parity in (1, -1)}

        def beside(sign: int) -> LitWire:
            """With the other wire's current `sign` times this one's."""
            returning = [sign * x for x in self._returning]
            parts = [self._waves.looped(returning, sent[p], [Coupling(p, 1, 1)], self._diagonal) for p in sent]
            return LitWire.total(parts, [mp.one] * len(parts))

        if self._is_image:
            return [beside(-1)]
        both = [beside(1), beside(-1)]
        return [LitWire.total(both, [mp.mpf(0.5), mp.mpf(half)]) for half in (0.5, -0.5)]
