"""The far field of a solved monopole, as Phi(lam) with r E_theta exp(-ikr) = V sin(theta) Phi(cos(theta)).

Phi is an even, entire function. The directions come as x = 1 - lam, which keeps its digits near the axis.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

import numpy as np
from numpy.polynomial import chebyshev
from scipy import special

from .antenna import Feed, Solution
from .arrays import Array
from .cauchy import cauchy
from .contour import kappa_of
from .gap import Gap, Waves
from .tip import Tip, wave

#: What the source adds to Phi by itself, as a function of (lam, waves).
Direct: TypeAlias = Callable[[Array, Waves], Array]

#: An antenna with kh and kb below this radiates so little that its edge waves cancel in real directions.
_SMALL = 0.1
#: Such a Phi is sampled on the imaginary axis instead, where nothing cancels, up to abs(lam) = 2 / size.
#: It is a polynomial there, to 1e-16, of this many terms in lam^2.
_SMALL_TERMS = 9
#: Up to this ka, the tube's inner modes are far enough from V for `slice_pattern` to leave out their poles.
SLENDER = 0.6
#: Directions are taken this many at a time, which bounds the memory.
_BLOCK = 2000


class Pattern:
    """Phi for the current spectrum `source` on V, per volt and divided by -4 pi i / zeta.

    `above` and `below` are the source's own radiation, in the forms for lam above V and below it.
    """

    def __init__(self, gap: Gap, tip: Tip, source: Array, above: Direct, below: Direct) -> None:
        self.gap, self.tip, self._above, self._below = gap, tip, above, below
        self.h = math.tau * float(tip.length)
        self._strengths = tip.strengths(source)

    def __call__(self, x: Array) -> Array:
        if (size := max(self.h, self.gap.b)) < _SMALL:
            return chebyshev.chebval(-2 * ((1 - x) * size / 2) ** 2 - 1, self._small)
        return np.concatenate([self._sum(-x[i : i + _BLOCK]) for i in range(0, len(x), _BLOCK)])

    @cached_property
    def _small(self) -> Array:
        top = 2 / max(self.h, self.gap.b)
        return chebyshev.chebinterpolate(lambda t: self._sum(1j * top * np.sqrt((1 + t) / 2) - 1), _SMALL_TERMS - 1)

    def _sum(self, offset: Array) -> Array:
        forward, backward, direct = self.parts(offset)
        phase = wave(offset, self.tip.length)
        return forward * phase + backward / phase + direct

    def parts(self, offset: Array) -> tuple[Array, Array, Array]:
        """The factors of exp(i lam h), exp(-i lam h) and 1 in Phi. Away from the axis they vary slowly."""
        tip, a = self.tip, self.gap.a
        lam, kappa = 1 + offset, kappa_of(offset)
        lam = np.where(np.isin(lam, tip.mu), lam * (1 + 4e-16), lam)  # Step off an exact 0/0.
        plus = tip.factor(lam) if np.iscomplexobj(offset) else tip.factor.visible(lam, kappa)
        i0a = tip.wall.interior.bessel(lam, kappa)[0] * np.exp(kappa * a)
        backward = i0a * tip.mirrored(self._strengths, lam, offset) / plus

        share = tip.path.share_below(offset)
        forward, direct = np.zeros_like(kappa), np.zeros_like(kappa)
        if (low := share != 0).any():
            waves = Waves(self.gap, kappa[low])
            forward[low] = share[low] * np.exp(kappa[low] * a) / (kappa[low] ** 2 * waves.k0a)
            direct[low] = share[low] * self._below(lam[low], waves)
        if (high := share != 1).any():
            direct[high] += (1 - share[high]) * self._above(lam[high], Waves(self.gap, kappa[high]))
            if tip.end == "rod":
                forward[high] += (1 - share[high]) * _end_face(a, kappa[high])
        return forward * plus * tip.spectrum(self._strengths, lam), backward, direct


def _end_face(a: float, kappa: Array) -> Array:
    return a * special.iv(1, kappa * a) / kappa


def _frill(gap: Gap, kappa: Array) -> Array:
    """(I0b - I0a) / kappa^2, from its power series."""
    k = np.arange(1, 40)
    terms = np.cumprod((gap.b / (2 * k)) ** 2) * -np.expm1(-2 * k * gap.L)
    return np.polynomial.polynomial.polyval(kappa**2, terms)


def aperture_pattern(solution: Solution, tem_only: bool = False) -> Pattern:
    """The pattern of the coupled solution, or of the TEM field alone in the aperture."""
    aperture, gap = solution.aperture, solution.aperture.gap
    amplitudes = solution.amplitudes * (not tem_only)
    weights = amplitudes * aperture.eta * math.sqrt(gap.b / gap.L)

    def modal(lam: Array, factor: Array | float = 1.0) -> Array:
        return cauchy((lam * lam).real, aperture.modes.gamma2) @ (weights * factor)

    def above(lam: Array, waves: Waves) -> Array:
        inner, outer = (special.iv(0, waves.kappa * r) for r in (gap.a, gap.b))
        higher = inner * modal(lam, aperture.modes.inverse_theta) - outer * modal(lam)
        return higher - _frill(gap, waves.kappa) / gap.L

    def below(lam: Array, waves: Waves) -> Array:
        field = modal(lam) + 1 / (gap.L * waves.kappa**2)
        return -field * waves.cross * np.exp(waves.kappa * gap.b) / waves.k0a

    source = solution.sources @ np.concatenate(([1], amplitudes)) / math.sqrt(gap.L)
    return Pattern(gap, solution.tip, source, above, below)


def slice_pattern(feed: Feed, length: Fraction, E: float) -> Pattern:
    """The pattern of a slender antenna driven across a slice at its base: the source reciprocal to I_t(0)."""
    tip, a = feed.tip(length, E), feed.gap.a

    def above(_: Array, waves: Waves) -> Array:
        return -_end_face(a, waves.kappa) * (feed.end == "rod")

    def below(_: Array, waves: Waves) -> Array:
        return -np.exp(waves.kappa * a) / (waves.kappa**2 * waves.k0a)

    return Pattern(feed.gap, tip, tip.wall.weight[: len(tip.path.lam)] / tip.path.weight, above, below)
