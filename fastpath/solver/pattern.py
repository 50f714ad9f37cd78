"""The far field of a solved antenna, as the function Phi in r E_theta exp(-ikr) = sin(theta) Phi(cos(theta)) per volt.

Phi(lam) is the sum of a wave from each tip and of what the sources radiate directly. A `Hemisphere` adds those terms up
on one side of the plane z = 0, and a `Pattern` joins two of them. `Solution` reads the field from it, and `power`
integrates it.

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
from .tip import Echo, Tip
from .wire import wave

#: An antenna with kh and kb below this radiates so little that its edge waves cancel in real directions.
SMALL = 0.1
#: Such a Phi is sampled on the imaginary axis instead, where nothing cancels, up to abs(lam) = 2 / size.
#: Its even and odd parts are polynomials there, to 1e-16, of this many terms in lam^2.
SMALL_TERMS = 9
#: Directions are taken this many at a time, which bounds the memory.
_BLOCK = 2000


class Term(NamedTuple):
    """The part of Phi that leaves the antenna at one height: amplitude exp(-i lam height)."""

    #: In wavelengths.
    height: Fraction
    #: A value for each direction. Off the axis it varies slowly.
    amplitude: Array


class Directions(NamedTuple):
    """The directions in which Phi is wanted, with the factors that every source's term needs.

    Near the axis lam crosses the contour V. A term has one form below V, and another above it, where it has crossed
    a pole. By reciprocity the same factors serve a wave that arrives, and lam may be complex.
    """

    #: cos(theta), and that less 1.
    lam: Array
    offset: Array
    #: sqrt(lam^2 - 1), which is -i sin(theta).
    kappa: Array
    #: How far each direction counts as below V, from `Vee.share_below`.
    share: Array
    #: The far field of a unit of E_z along the wall.
    wall: Array
    #: I0(kappa a), unscaled, and P+.
    i0a: Array
    plus: Array

    @classmethod
    def of(cls, tip: Tip, offset: Array) -> "Directions":
        """The directions lam = 1 + offset, which may lie anywhere from 0 to 1, or in the upper half-plane."""
        wire = tip.wire
        lam, kappa = 1 + offset, kappa_of(offset)
        lam = np.where(np.isin(lam, tip.mu), lam * (1 + 4e-16), lam)  # Step off an exact 0/0.
        clear_of_g = lam.imag.all() and not lam.real.any()  # On the imaginary axis.
        plus = tip.factor(lam) if clear_of_g else tip.factor.visible(lam, kappa)
        i0, k0 = wire.interior.bessel(lam, kappa)
        i0a = i0 * np.exp(kappa * wire.a)
        share = tip.path.share_below(offset)
        wall = share * i0a / (kappa**2 * i0 * k0 + wire.shift)
        if wire.end == "rod":
            wall += (1 - share) * end_face(wire.a, kappa)
        return cls(lam, offset, kappa, share, wall, i0a, plus)


def end_face(a: float, kappa: Array) -> Array:
    """a I1(kappa a) / kappa, which a rod's end face adds to `Directions.wall` above V. `a` is in radians."""
    return a * special.iv(1, kappa * a) / kappa


@dataclass(frozen=True)
class Hemisphere:
    """Phi for 0 <= lam <= 1: the far field on the side of the tip that `echo` calls the top."""

    echo: Echo
    #: Gives the terms that the sources radiate directly.
    direct: Callable[[Directions], list[Term]]
    #: The size of the widest source, in radians. It bounds how fast a term's amplitude varies with lam.
    source_size: float

    @property
    def h(self) -> float:
        """The height of the tip, in radians."""
        return math.tau * float(self.echo.tip.length)

    def __call__(self, offset: Array) -> Array:
        """Phi at lam = 1 + offset."""
        return sum((term.amplitude * wave(offset, -term.height) for term in self.terms(offset)), np.zeros(1))

    def terms(self, offset: Array) -> list[Term]:
        """The parts of Phi at lam = 1 + offset: from the top tip, from the bottom tip, and then from the sources."""
        return self._terms(Directions.of(self.echo.tip, offset))

    def _terms(self, directions: Directions) -> list[Term]:
        tip, lam, plus = self.echo.tip, directions.lam, directions.plus
        return [
            Term(tip.length, directions.i0a * tip.mirrored(self.echo.top, lam, directions.offset) / plus),
            Term(-tip.length, directions.wall * plus * tip.spectrum(self.echo.bottom, lam)),
            *self.direct(directions),
        ]

    def from_tip(self, directions: Directions) -> Array:
        """Phi exp(i lam h), which has its phase referred to the top tip, and so does not grow as lam turns complex."""
        h = self.echo.tip.length
        parts = [term.amplitude * wave(directions.offset, h - term.height) for term in self._terms(directions)]
        return np.sum(parts, axis=0)


@dataclass(frozen=True)
class Pattern:
    """Phi over the whole sphere. `lower` is `upper` if it is symmetric; a `grounded` antenna has no lower half."""

    upper: Hemisphere
    lower: Hemisphere
    grounded: bool

    @property
    def sides(self) -> list[tuple[int, int]]:
        """For each distinct hemisphere, the sign of its lam, and how many hemispheres it stands for."""
        if self.lower is self.upper:
            return [(1, 1 if self.grounded else 2)]
        return [(1, 1), (-1, 1)]

    def side(self, sign: int) -> Hemisphere:
        """The hemisphere in which lam has this sign."""
        return self.upper if sign > 0 else self.lower

    @property
    def size(self) -> float:
        """The larger of the tip's height and the size of the source, in radians."""
        return max(self.upper.h, self.upper.source_size)

    def __call__(self, x: Array, sign: int = 1) -> Array:
        """Phi at lam = sign (1 - x)."""
        size = self.size
        if size < SMALL:
            even, odd = chebyshev.chebval(-2 * ((1 - x) * size / 2) ** 2 - 1, self._small_antenna_series)
            return even + sign * (1 - x) * odd
        return np.concatenate([self.side(sign)(-x[i : i + _BLOCK]) for i in range(0, len(x), _BLOCK)])

    @cached_property
    def _small_antenna_series(self) -> Array:
        """Chebyshev series in lam^2, fitted at imaginary lam, of Phi's even part and of its odd part over lam."""
        t = chebyshev.chebpts1(SMALL_TERMS)
        lam = 2j / self.size * np.sqrt((1 + t) / 2)
        up = self.upper(lam - 1)
        down = up if self.lower is self.upper else self.lower(lam - 1)
        parts = np.stack(((up + down) / 2, (up - down) / (2 * lam)), axis=1)
        return np.linalg.solve(chebyshev.chebvander(t, SMALL_TERMS - 1), parts)
