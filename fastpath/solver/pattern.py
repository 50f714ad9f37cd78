"""The far field of a solved antenna, as Phi(lam) with r E_theta exp(-ikr) = V sin(theta) Phi(cos(theta)).

Phi is an entire function. The directions come as x = 1 - abs(lam), which keeps its digits near the axis.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev
from scipy import special

from ..numerics.arrays import Array
from ..numerics.contour import kappa_of
from .tip import Echo
from .wire import wave

#: An antenna with kh and kb below this radiates so little that its edge waves cancel in real directions.
_SMALL = 0.1
#: Such a Phi is sampled on the imaginary axis instead, where nothing cancels, up to abs(lam) = 2 / size.
#: Its even and odd parts are polynomials there, to 1e-16, of this many terms in lam^2.
_SMALL_TERMS = 9
#: Directions are taken this many at a time, which bounds the memory.
_BLOCK = 2000


class Term(NamedTuple):
    """amplitude exp(-i lam height): what leaves the antenna at one height. Off the axis the amplitude varies slowly."""

    height: Fraction
    amplitude: Array


class Directions(NamedTuple):
    """Values of lam. A term has one form below V, and another above it, where it has crossed a pole."""

    lam: Array
    kappa: Array
    #: How far each counts as below V.
    share: Array
    #: The far field of a unit of E_z along the wall.
    wall: Array


def end_face(a: float, kappa: Array) -> Array:
    return a * special.iv(1, kappa * a) / kappa


@dataclass(frozen=True)
class Hemisphere:
    """Phi for 0 <= lam <= 1. `direct` gives what the source radiates by itself, which spreads over `girth` radians."""

    echo: Echo
    direct: Callable[[Directions], list[Term]]
    girth: float

    @property
    def h(self) -> float:
        return math.tau * float(self.echo.tip.length)

    def __call__(self, offset: Array) -> Array:
        return sum((term.amplitude * wave(offset, -term.height) for term in self.terms(offset)), np.zeros(1))

    def terms(self, offset: Array) -> list[Term]:
        """The parts of Phi at lam = 1 + offset."""
        tip, wire = self.echo.tip, self.echo.tip.wire
        lam, kappa = 1 + offset, kappa_of(offset)
        lam = np.where(np.isin(lam, tip.mu), lam * (1 + 4e-16), lam)  # Step off an exact 0/0.
        plus = tip.factor(lam) if np.iscomplexobj(offset) else tip.factor.visible(lam, kappa)
        i0, k0 = wire.interior.bessel(lam, kappa)
        i0a, share = i0 * np.exp(kappa * wire.a), tip.path.share_below(offset)
        wall = share * i0a / (kappa**2 * i0 * k0 + wire.shift)
        if wire.end == "rod":
            wall += (1 - share) * end_face(wire.a, kappa)
        return [
            Term(tip.length, i0a * tip.mirrored(self.echo.top, lam, offset) / plus),
            Term(-tip.length, wall * plus * tip.spectrum(self.echo.bottom, lam)),
            *self.direct(Directions(lam, kappa, share, wall)),
        ]


@dataclass(frozen=True)
class Pattern:
    """Phi over the whole sphere. `lower` is `upper` if it is symmetric; a `grounded` antenna has no lower half."""

    upper: Hemisphere
    lower: Hemisphere
    grounded: bool

    @property
    def sides(self) -> list[tuple[int, int]]:
        """The sign of lam in each hemisphere that differs, and how many hemispheres it stands for."""
        return [(1, 1 if self.grounded else 2)] if self.lower is self.upper else [(1, 1), (-1, 1)]

    def side(self, sign: int) -> Hemisphere:
        return self.upper if sign > 0 else self.lower

    def __call__(self, x: Array, sign: int = 1) -> Array:
        """Phi at lam = sign (1 - x)."""
        if (size := max(self.upper.h, self.upper.girth)) < _SMALL:
            even, odd = chebyshev.chebval(-2 * ((1 - x) * size / 2) ** 2 - 1, self._small)
            return even + sign * (1 - x) * odd
        return np.concatenate([self.side(sign)(-x[i : i + _BLOCK]) for i in range(0, len(x), _BLOCK)])

    @cached_property
    def _small(self) -> Array:
        t = chebyshev.chebpts1(_SMALL_TERMS)
        lam = 2j / max(self.upper.h, self.upper.girth) * np.sqrt((1 + t) / 2)
        up = self.upper(lam - 1)
        down = up if self.lower is self.upper else self.lower(lam - 1)
        parts = np.stack(((up + down) / 2, (up - down) / (2 * lam)), axis=1)
        return np.linalg.solve(chebyshev.chebvander(t, _SMALL_TERMS - 1), parts)
