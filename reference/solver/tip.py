"""The tips' reflection of the infinite cylinder's wave: a Wiener-Hopf equation, solved on V.

`Tip` turns that equation into a linear system for X at the nodes of V. `cable` and `bands` solve it for their sources,
and keep the result as an `Echo`, from which the current and the far field follow.

A source is given by its drive: the spectrum of its current on the infinite cylinder, divided by -4 pi i / zeta.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from ..numerics.arithmetic import Complex, mp
from ..numerics.cauchy import Cauchy, cauchy_sum
from ..numerics.contour import vee
from ..numerics.linear import Doubles, Vector, combined, doubles, refine, refine_from_rough, resolvent, times
from ..numerics.precision import radians
from .factor import Factor
from .modes import EDGE_DECAY
from .wire import Wall, Wire, wave, wave_sums

#: The angle in degrees at which contours rise between V and the modes above a rod's end.
STEEP = 60.0
#: The `Face.fineness` for such a contour. It leaves the sum 30 degrees of the 83 that its usual rule takes.
STEEP_FINENESS = 2.8


class Face(NamedTuple):
    """How far the sum over the modes above a rod's end face must go: the arguments of `Interior.summed_poles`."""

    #: The modes count fully up to number exp(delay).
    delay: int = 0
    #: Beyond that, what is left of the sum after mode n falls as n^-decay.
    decay: float = EDGE_DECAY
    #: How many times finer than usual the sum's rule is, for a caller that wants X(-lam) nearer to the modes than V is.
    fineness: float = 1.0

    @classmethod
    def of(cls, wire: Wire, source: Fraction, probe: Fraction | None, E: float) -> "Face":
        """What `wire` needs under the rule E. A tube has no end face, and gets the defaults.

        `source` is the distance from the tip to the nearest source. `probe` is that to the nearest point where the
        current is wanted, or None if it is not. Both are in wavelengths.
        """
        if wire.end == "tube":
            return cls()
        scale = max(1, wire.a / radians(source), mp.sqrt(wire.a * E / radians(probe)) if probe else 1)
        return cls(math.ceil(mp.log(scale)), EDGE_DECAY / 2 if probe == 0 else EDGE_DECAY)


class Tip:
    """The operator R that takes a drive to X, the spectrum of E_z beyond the tip.

    The other tip, or the image, enters with a parity: 1 for a current that is even in z, and -1 for an odd one. The
    nodes `mu` are those of V, then the poles of w, and on a rod the modes above the end face. A vector `arriving` holds
    drive exp(i mu h) dmu at the first of those nodes, and counts as 0 at the rest.

    Args:
        wire: The cylinder.
        length: h, the length of one arm, in wavelengths.
        nearest: The least distance from a source to a tip, in wavelengths.
        E: The rules aim at an error of exp(-E).
        face: How to sum the modes above a rod's end.
    """

    def __init__(self, wire: Wire, length: Fraction, nearest: Fraction, E: float, face: Face) -> None:
        self.wire, self.length, self.nearest, self.E = wire, length, nearest, E
        self.path = path = vee(E, radians(nearest), radians(length))
        self.wall = wall = Wall(wire, path)
        self.factor = Factor(wire, E, max([path.reach / 2, *map(abs, wall.lam[len(path.lam) :])]))
        self.mu = wall.lam
        # g dmu for an even current, starting with the wave that has crossed 2h from the other tip.
        echo = times(wall.weight, wave(wall.lam, 2 * length))
        if wire.end == "rod":
            # The end face: a term with poles alone, so its integral is a sum over the modes above it.
            poles, weights = wire.interior.summed_poles(E, *face)
            self.mu = self.mu + poles
            echo += [2j * mp.pi * weight / mu for mu, weight in zip(poles, weights, strict=True)]
        #: P+ at every node.
        self.plus = self.factor.on(wall) if wire.end == "tube" else self.factor(self.mu)
        #: -P+ / (2 pi i), by which an arriving wave enters the equation.
        self._entry = [plus * (0.5j / mp.pi) for plus in self.plus]
        even = [-g * plus * entry for g, plus, entry in zip(echo, self.plus, self._entry, strict=True)]
        # The parity changes the sign of the other tip's wave, but not that of this tip's own end face.
        odd = [-g for g in even[: len(wall.lam)]] + even[len(wall.lam) :]
        #: g P+^2 dmu / (2 pi i) at every node, for each parity.
        self._echo = {1: even, -1: odd}
        self._cauchy = Cauchy(self.mu, self.mu)
        self._inverses: dict[int, Doubles] = {}

    def strengths(self, X: Vector, arriving: Vector, parity: int = 1) -> list[Complex]:
        """The strengths s at the nodes, with which X(lam) = Sum s / (mu + lam) wherever -lam lies below V.

        They are the numerator of the Wiener-Hopf equation's integrand, from `X` at the nodes and the `arriving` wave.
        An empty vector stands for zero.
        """
        strengths: list[Complex] = times(self._echo[parity], X) if X else [mp.zero] * len(self.mu)
        for j, (incident, entry) in enumerate(zip(arriving, self._entry, strict=False)):
            strengths[j] += incident * entry
        return strengths

    def apply(self, X: Vector, arriving: Vector, parity: int = 1) -> list[Complex]:
        """The right side of the equation for X, at the nodes. The arguments are as in `strengths`."""
        return self._cauchy(self.strengths(X, arriving, parity))

    def rough(self, parity: int = 1) -> tuple[Doubles, Doubles]:
        """`apply` in doubles, as two matrices: the one that multiplies X, and the one that multiplies what arrives."""
        cauchy = self._cauchy.rough()
        return cauchy * doubles(self._echo[parity]), cauchy * doubles(self._entry)

    def respond(self, arriving: Vector, parity: int = 1) -> list[Complex]:
        """Solve the equation: X at the nodes, for an `arriving` wave of this parity."""
        inverse = self._inverse(parity)
        known = self._entering[:, : len(arriving)] @ doubles(arriving)
        return refine_from_rough(
            lambda X: self.apply(X, (), parity), lambda X: self.apply(X, arriving, parity), inverse, known, self.E
        )

    def completed(self, known: Vector, parity: int) -> list[Complex]:
        """X at the nodes, when it is `known` there but for what the tips make of it."""
        return refine(lambda X: self.apply(X, (), parity), self._inverse(parity), known, self.E)

    def _inverse(self, parity: int) -> Doubles:
        """The `resolvent` of the first matrix of `rough`. It is kept."""
        if parity not in self._inverses:
            self._inverses[parity] = resolvent(self.rough(parity)[0])
        return self._inverses[parity]

    @cached_property
    def _entering(self) -> Doubles:
        """The second matrix of `rough`, which is the same for both parities."""
        return self.rough()[1]

    def rough_echo(self, parity: int) -> Doubles:
        """What `strengths` multiplies X by at each node, in doubles."""
        return doubles(self._echo[parity])

    def reaching(self, nearest: Fraction) -> tuple[Wall, list[Complex]]:
        """A rule on V for a wave from a tip to a point `nearest` wavelengths from it, and P+ at its nodes."""
        if nearest >= self.nearest:
            return self.wall, self.plus[: len(self.wall.lam)]
        # The waves have less room to decay, so V must be longer.
        wall = Wall(self.wire, vee(self.E, radians(nearest), radians(self.length)))
        return wall, Factor(self.wire, self.E, max(wall.path.reach / 2, self.factor.reach)).on(wall)

    def spectrum(self, strengths: Vector, lam: Vector) -> list[Complex]:
        """The sum of strengths / (mu + lam) at each lam, which is X itself where -lam lies below V."""
        if lam is self.wall.lam:  # The matrix for these is made already.
            return self._cauchy(strengths)[: len(lam)]
        return cauchy_sum(lam, self.mu, strengths)


@dataclass(frozen=True)
class Echo:
    """What the two tips send back, as the strengths of X at each. Currents are in units of 1/zeta."""

    tip: Tip
    #: The strengths at the tip z = h; see `Tip.strengths`.
    top: Vector
    #: Those at z = -h, which on a monopole is the image. It is the same object as `top` for an even current.
    bottom: Vector

    @classmethod
    def total(cls, echoes: Sequence["Echo"], weights: Vector) -> "Echo":
        """The sum of some echoes of one tip, each times its weight."""
        top = bottom = combined([echo.top for echo in echoes], weights)
        if any(echo.bottom is not echo.top for echo in echoes):
            bottom = combined([echo.bottom for echo in echoes], weights)
        return cls(echoes[0].tip, top, bottom)

    def upside_down(self) -> "Echo":
        """The echo of the antenna reflected in the plane z = 0."""
        return Echo(self.tip, self.bottom, self.top)

    def along(self, heights: Sequence[Fraction]) -> list[Complex]:
        """What the tips add to the infinite cylinder's current, at heights in wavelengths short of the rims."""
        tip, h = self.tip, self.tip.length
        wall, plus = tip.reaching(h - max(map(abs, heights)))
        launch = times(wall.weight, plus)
        top = times(launch, tip.spectrum(self.top, wall.lam))
        bottom = top if self.bottom is self.top else times(launch, tip.spectrum(self.bottom, wall.lam))
        down = wave_sums(wall.lam, top, [h - z for z in heights], tip.E)
        up = wave_sums(wall.lam, bottom, [h + z for z in heights], tip.E)
        return [2j * (x + y) for x, y in zip(down, up, strict=True)]

    def on_rim(self, z: Fraction) -> Complex:
        """The whole current on the top rim if z > 0, and else on the bottom one.

        A tube has none. On a rod it is the current that runs on over the end face.
        """
        face = slice(len(self.tip.wall.lam), None)
        strengths = (self.top if z > 0 else self.bottom)[face]
        return 8 * mp.pi * mp.fsum(s / plus for s, plus in zip(strengths, self.tip.plus[face], strict=True))
