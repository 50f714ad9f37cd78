"""The far field of a solved antenna, as Phi(lam) with r E_theta exp(-ikr) = V sin(theta) Phi(cos(theta)).

Phi is an entire function. The directions come as x = 1 - abs(lam), which keeps its digits near the axis.

Phi is a wave from each tip, in X(lam) and X(-lam), plus what the source radiates by itself. On a cable, in the notation
of docs/reference/method.md, with X = R[Sum c_n T_n] and S = sqrt(b) Sum c_n eta_n / (gamma_n^2 + lam^2),

    Phi = (exp(i lam h) P+(lam) X(lam) + exp(-i lam h) P+(-lam) X(-lam) - kappa^2 D S) / (sqrt(L) kappa^2 K0a)

Near the axis lam crosses V, and the residue that this brings is cancelled against the other terms by hand.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.bessel import scaled
from ..numerics.linear import Vector, times
from ..numerics.precision import radians
from .tip import Echo
from .wire import wave


class Term(NamedTuple):
    """amplitude exp(-i lam height): what leaves the antenna at one height. Off the axis the amplitude varies slowly."""

    height: Fraction
    amplitude: Vector


class Directions(NamedTuple):
    """Values of lam. A term has one form below V, and another above it, where it has crossed a pole."""

    lam: Vector
    kappa: Vector
    #: How far each counts as below V.
    share: Vector
    #: The far field of a unit of E_z along the wall.
    wall: Vector


@dataclass(frozen=True)
class Hemisphere:
    """Phi for 0 <= lam <= 1. `direct` gives what the source radiates by itself, which spreads over `girth` radians."""

    echo: Echo
    direct: Callable[[Directions], list[Term]]
    girth: Real

    @property
    def h(self) -> Real:
        return radians(self.echo.tip.length)

    def __call__(self, x: Vector) -> list[Complex]:
        lam = [1 - value for value in x]
        parts = [times(term.amplitude, wave(lam, -term.height)) for term in self.terms(x)]
        return [mp.fsum(column) for column in zip(*parts, strict=True)]

    def terms(self, x: Vector) -> list[Term]:
        """The parts of Phi at lam = 1 - x."""
        tip, a, shift = self.echo.tip, self.echo.tip.wire.a, self.echo.tip.wire.shift
        lam, kappa = [1 - value for value in x], [-1j * mp.sqrt(value * (2 - value)) for value in x]
        shares, plus = [tip.path.share_below(-value) for value in x], tip.factor.visible(lam, kappa)
        inside, wall = [], []
        for k, share in zip(kappa, shares, strict=True):
            (i0, k0), growth = scaled(0, k * a), mp.exp(k * a)
            face = a * scaled(1, k * a)[0] / k if tip.wire.end == "rod" else 0
            inside.append(i0 * growth)
            wall.append((share * i0 / (k * k * i0 * k0 + shift) + (1 - share) * face) * growth)
        mirrored = times(inside, tip.spectrum(self.echo.top, [-z for z in lam]))
        return [
            Term(tip.length, [value / p for value, p in zip(mirrored, plus, strict=True)]),
            Term(-tip.length, times(times(wall, plus), tip.spectrum(self.echo.bottom, lam))),
            *self.direct(Directions(lam, kappa, shares, wall)),
        ]


@dataclass(frozen=True)
class Pattern:
    """Phi over the whole sphere. `lower` is `upper` if it is symmetric; a `grounded` antenna has no lower half."""

    upper: Hemisphere
    lower: Hemisphere
    grounded: bool

    @property
    def sides(self) -> list[tuple[Hemisphere, int]]:
        """Each hemisphere that differs, and how many it stands for."""
        if self.lower is self.upper:
            return [(self.upper, 1 if self.grounded else 2)]
        return [(self.upper, 1), (self.lower, 1)]
