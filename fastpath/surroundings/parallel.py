"""The waves that return to a tube from a parallel twin, or from the ground below it when it is horizontal.

The current is taken to be uniform around each wire, as a wire code takes it. Each wave exp(i lam z) that the wire sends
out then comes back as the same wave, times a factor q(lam). The integral over lam runs along the real axis, below the
branch point at 1 and above that at -1. Its two halves are the waves that run up, and those that run down.
"""

import cmath
import math
from fractions import Fraction

import numpy as np

from ..numerics.arrays import Array
from ..numerics.bessel import scaled_k
from ..numerics.contour import DIAGONAL, kappa_of
from ..numerics.linear import solve
from ..numerics.polyline import polyline, ray
from ..solver.incident import IncidentWaves, tip_strengths
from ..solver.pattern import Directions
from ..solver.tip import Tip
from ..solver.wire import wave
from .ground import HalfSpace

#: The contour leaves the origin at this angle, which keeps it clear of G and of V.
_SLOPE_DEGREES = -26.0
#: The nodes of Cauchy's formula for a derivative, in units of the distance to the nearest singularity.
_CIRCLE = 0.04 * np.exp(1j * math.tau / 11 * np.arange(11))


def _contour(h: float, a: float, d: float, singular: Array, E: float) -> tuple[Array, Array]:
    """Nodes lam and weights on the right half of the contour, for an arm h, a radius a and a distance d in radians.

    It levels out about 1/h below the real axis, where no wave grows much along the wire.
    """

    def growth(lam: Array, kappa: Array) -> Array:
        return 2 * h * np.abs(lam.imag) - (d - 2 * a) * kappa.real

    bend = (1 + E / 200) / h / math.sin(math.radians(-_SLOPE_DEGREES))
    outward = ray(-1, _SLOPE_DEGREES, 1, bend, E)
    outward = np.append(
        outward[np.abs(outward + 1) < 0.7 * bend], bend * cmath.exp(1j * math.radians(_SLOPE_DEGREES)) - 1
    )
    level = ray(outward[-1], 0, bend, 2 + (E + 12) / (d - 2 * a), E)
    offset, weight = polyline(np.append(outward, level[1:]), np.append(singular, -singular) - 1, growth, E)
    return 1 + offset, weight


def _sommerfeld(lam: Array, ground: HalfSpace, d: float, E: float) -> Array:
    """What real ground adds to the kappa^2 K0(kappa d) of a perfect image, with lam in the fourth quadrant.

    It is an integral over the wavenumber y across the wire, along the ray at -45 degrees.
    """
    squares, eps = (lam - 1) * (lam + 1), ground.eps
    nearest = np.sqrt(np.abs([squares, squares - ground.excess, squares + 1 / (eps + 1)]).min(axis=0))
    dead = (E + 5) / d  # The real part of u at which exp(-u d) has died.
    farthest = math.sqrt(2 * dead * math.hypot(1, dead))
    step = math.tau * DIAGONAL / (E + 3)
    scale = np.minimum(nearest, farthest / 4)[:, None]
    t = np.arange(step / 2, math.asinh(farthest / scale.min()) + step, step)
    u_squared = squares[:, None] - 1j * (scale * np.sinh(t)) ** 2
    u, v = np.sqrt(u_squared), np.sqrt(u_squared - ground.excess)
    terms = np.exp(-d * u) * (1 / (u + v) - (lam * lam)[:, None] / (eps * u + v))
    return 2 * step * cmath.exp(-0.25j * math.pi) * scale[:, 0] * (terms @ np.cosh(t))


def _diagonal(waves: IncidentWaves) -> Array:
    """alpha beta' - alpha' beta for each wave, with the derivatives from Cauchy's formula."""
    tip, directions = waves.tip, waves.directions
    clear = np.minimum(1 / (math.tau * float(tip.length)), np.maximum(np.abs(directions.lam), 1) / 4)
    steps = np.outer(clear, _CIRCLE)
    alpha, beta = tip_strengths(Directions.of(tip, (directions.offset[:, None] + steps).ravel()), tip.length)
    alpha_slope, beta_slope = ((values.reshape(steps.shape) / steps).mean(axis=1) for values in (alpha, beta))
    return waves.alpha * beta_slope - alpha_slope * waves.beta


class ParallelWire:
    """A twin `distance` wavelengths from the tube of `tip`, or with a `ground` its image, under the tip's rule."""

    def __init__(self, tip: Tip, distance: Fraction, ground: HalfSpace | None) -> None:
        d = math.tau * float(distance)
        real_ground = ground if ground and not ground.perfect else None
        singular = [1.0 + 0j]
        if real_ground:
            singular += [cmath.sqrt(real_ground.eps), cmath.sqrt(real_ground.eps / (real_ground.eps + 1))]
        lam, weight = _contour(math.tau * float(tip.length), tip.wire.a, d, np.array(singular), tip.E)
        kappa = kappa_of(lam - 1)
        q = kappa**2 * scaled_k(0, kappa * d) * np.exp(-kappa * d)
        if real_ground:
            q += _sommerfeld(lam, real_ground, d, tip.E)
        # The waves are those of the contour's left half, which lies in the upper half-plane.
        self.waves = IncidentWaves(tip, -lam - 1)
        #: The amplitude that a twin with the same current returns, for each unit of `Hemisphere.from_tip`.
        self._returning = (q * weight * wave(-lam - 1, -2 * tip.length) / math.pi)[:, None]
        self._diagonal = _diagonal(self.waves)
        self._is_image = ground is not None

    def returned(self, upward: Array, downward: Array) -> list[tuple[Array, Array]]:
        """The amplitudes of the waves that run up and down, once every reflection is counted.

        `upward` and `downward` hold `Hemisphere.from_tip` of the two hemispheres, with a column for each source. They
        are the same array if every source is symmetric. The first pair of the result is for sources on this wire. With
        a twin there is a second, for the same sources on the twin.
        """
        signs = (-1,) if self._is_image else (1, -1)  # Of the other wire's current, against this one's.
        by_parity = []
        for parity in (1,) if upward is downward else (1, -1):
            scattered = self._returning * self.waves.scattering(parity, self._diagonal)
            sent = self._returning * (upward + parity * downward) / 2
            found = [solve(np.eye(len(sent)) - sign * scattered, sign * sent) for sign in signs]
            by_parity.append(found if self._is_image else [(found[0] + found[1]) / 2, (found[0] - found[1]) / 2])
        if len(by_parity) == 1:
            return [(even, even) for even in by_parity[0]]
        return [(even + odd, even - odd) for even, odd in zip(*by_parity, strict=True)]
