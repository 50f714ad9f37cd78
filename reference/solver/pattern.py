"""The far field of a solved antenna, as Phi(lam) with r E_theta exp(-ikr) = V sin(theta) Phi(cos(theta)).

A model's fields make a `Pattern`. `Solution` evaluates it in one direction, and `power` integrates it.

Phi is an entire function. The directions come as x = 1 - abs(lam), which keeps its digits near the axis.

Phi is a wave from each tip, in X(lam) and X(-lam), plus what the source radiates by itself. On a cable, in the notation
of `reference.solver`, with X = R[Sum c_n T_n] and S = sqrt(b) Sum c_n eta_n / (gamma_n^2 + lam^2),

    Phi = (exp(i lam h) P+(lam) X(lam) + exp(-i lam h) P+(-lam) X(-lam) - kappa^2 D S) / (sqrt(L) kappa^2 K0a)

Near the axis lam crosses V, and the residue that this brings is cancelled against the other terms by hand.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.bessel import scaled
from ..numerics.contour import kappa_of
from ..numerics.linear import Vector, times
from ..numerics.precision import radians
from .tip import Echo, Tip
from .wire import wave


class Term(NamedTuple):
    """The part of Phi that leaves the antenna at one height: amplitude exp(-i lam k height)."""

    #: In wavelengths, from the ground or from a dipole's middle.
    height: Fraction
    #: One value for each direction. Off the axis it varies slowly, since the lobes are in the exponential.
    amplitude: Vector


class Directions(NamedTuple):
    """The directions in which a source's own far field is wanted, with what all its terms need there.

    A term has one form for a lam below V, and another above it, where it has crossed a pole. By reciprocity the same
    factors serve a wave that arrives, and lam may be complex.
    """

    #: cos(theta).
    lam: Vector
    #: -i sin(theta).
    kappa: Vector
    #: How far each counts as below V; see `Vee.share_below`.
    share: Vector
    #: The far field of a unit of E_z along the wall.
    wall: Vector
    #: I0(kappa a), unscaled, and P+.
    i0a: Vector
    plus: Vector

    @classmethod
    def of(cls, tip: Tip, offsets: Vector) -> "Directions":
        """The directions lam = 1 + offset, which may lie anywhere from 0 to 1, or in the upper half-plane."""
        a, shift = tip.wire.a, tip.wire.shift
        lam = [1 + offset for offset in offsets]
        kappa = [kappa_of(offset) for offset in offsets]
        shares = [tip.path.share_below(offset) for offset in offsets]
        bessel = [scaled(0, k * a) for k in kappa]
        i0a, wall = [], []
        for k, share, (i0, k0) in zip(kappa, shares, bessel, strict=True):
            growth = mp.exp(k * a)
            face = a * scaled(1, k * a)[0] / k if tip.wire.end == "rod" else 0
            i0a.append(i0 * growth)
            wall.append((share * i0 / (k * k * i0 * k0 + shift) + (1 - share) * face) * growth)
        return cls(lam, kappa, shares, wall, i0a, tip.factor.visible(lam, kappa, bessel))


@dataclass(frozen=True)
class Hemisphere:
    """Phi on one side of the plane z = 0, for 0 <= lam <= 1."""

    #: What the tips send back. Its `top` is the tip on this side.
    echo: Echo
    #: Gives the terms that the source radiates by itself.
    direct: Callable[[Directions], list[Term]]
    #: The size of the source, times k. It bounds how fast a term's amplitude varies with the direction.
    source_size: Real

    @property
    def h(self) -> Real:
        """The length of one arm, times k."""
        return radians(self.echo.tip.length)

    def __call__(self, x: Vector) -> list[Complex]:
        """Phi at lam = 1 - x, for each x: the sum of `terms`, each with the phase of its height."""
        lam = [1 - value for value in x]
        parts = [times(term.amplitude, wave(lam, -term.height)) for term in self.terms(x)]
        return [mp.fsum(column) for column in zip(*parts, strict=True)]

    def terms(self, x: Vector) -> list[Term]:
        """The parts of Phi at lam = 1 - x: from the top tip, from the bottom one or the image, and from the source."""
        return self._terms(Directions.of(self.echo.tip, [-value for value in x]))

    def _terms(self, directions: Directions) -> list[Term]:
        tip, lam, plus = self.echo.tip, directions.lam, directions.plus
        mirrored = times(directions.i0a, tip.spectrum(self.echo.top, [-z for z in lam]))
        return [
            Term(tip.length, [value / p for value, p in zip(mirrored, plus, strict=True)]),
            Term(-tip.length, times(times(directions.wall, plus), tip.spectrum(self.echo.bottom, lam))),
            *self.direct(directions),
        ]

    def from_tip(self, directions: Directions) -> list[Complex]:
        """Phi exp(i lam h), which has its phase referred to the top tip, and so does not grow as lam turns complex."""
        h = self.echo.tip.length
        parts = [times(term.amplitude, wave(directions.lam, h - term.height)) for term in self._terms(directions)]
        return [mp.fsum(column) for column in zip(*parts, strict=True)]


@dataclass(frozen=True)
class Pattern:
    """Phi over the whole sphere."""

    upper: Hemisphere
    #: The same object as `upper` if the antenna is symmetric.
    lower: Hemisphere
    #: Whether a ground plane leaves the antenna no lower half.
    grounded: bool

    @property
    def sides(self) -> list[tuple[Hemisphere, int]]:
        """Each distinct hemisphere, and how many times its power counts in the total."""
        if self.lower is self.upper:
            return [(self.upper, 1 if self.grounded else 2)]
        return [(self.upper, 1), (self.lower, 1)]
