"""The tips' reflection of the infinite cylinder's wave: a Wiener-Hopf equation, solved on V.

A source is given by its drive: the spectrum of its current on the infinite cylinder, divided by -4 pi i / zeta.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from ..numerics.arithmetic import Complex, mp
from ..numerics.cauchy import Cauchy, cauchy_sum
from ..numerics.contour import vee
from ..numerics.linear import Vector, doubles, refine, times
from ..numerics.precision import radians
from .factor import Factor
from .modes import EDGE_DECAY
from .wire import Wall, Wire, wave, wave_sums


class Face(NamedTuple):
    """How the modes above a rod's end count: fully up to number exp(`delay`), and then falling as a power."""

    delay: int = 0
    decay: float = EDGE_DECAY

    @classmethod
    def of(cls, wire: Wire, source: Fraction, probe: Fraction | None, E: float) -> "Face":
        """For a `source` this far from the tip, and the current at a `probe` this far from it, if any."""
        if wire.end == "tube":
            return cls()
        scale = max(1, wire.a / radians(source), mp.sqrt(wire.a * E / radians(probe)) if probe else 1)
        return cls(math.ceil(mp.log(scale)), EDGE_DECAY / 2 if probe == 0 else EDGE_DECAY)


class Tip:
    """The operator R that takes a drive to X, the spectrum of E_z beyond the tip. No source is nearer than `nearest`.

    The other tip, or the image, enters with a parity: 1 for a current that is even in z, and -1 for an odd one.
    A wave arrives as drive exp(i mu h) dmu, at the first nodes.
    """

    def __init__(self, wire: Wire, length: Fraction, nearest: Fraction, E: float, face: Face) -> None:
        self.wire, self.length, self.nearest, self.E = wire, length, nearest, E
        self.path = path = vee(E, radians(nearest), radians(length))
        self.wall = wall = Wall(wire, path)
        self.factor = Factor(wire, E, max([path.reach / 2, *map(abs, wall.lam[len(path.lam) :])]))
        self.mu, echo = wall.lam, times(wall.weight, wave(wall.lam, 2 * length))
        if wire.end == "rod":
            # The end face: a term with poles alone, so its integral is a sum over the modes above it.
            poles, weights = wire.interior.summed_poles(E, *face)
            self.mu = self.mu + poles
            echo += [2j * mp.pi * weight / mu for mu, weight in zip(poles, weights, strict=True)]
        self.plus = self.factor.on(wall) if wire.end == "tube" else self.factor(self.mu)
        self._entry = [plus * (0.5j / mp.pi) for plus in self.plus]
        #: g P+^2 dmu / (2 pi i) at every node, for each parity.
        even = [-g * plus * entry for g, plus, entry in zip(echo, self.plus, self._entry, strict=True)]
        self._echo = {1: even, -1: [-g for g in even[: len(wall.lam)]] + even[len(wall.lam) :]}
        self._cauchy = Cauchy(self.mu, self.mu)

    def strengths(self, X: Vector, arriving: Vector, parity: int = 1) -> list[Complex]:
        """s with X(lam) = Sum s / (mu + lam), from X at the nodes. An empty vector stands for zero."""
        strengths: list[Complex] = times(self._echo[parity], X) if X else [mp.zero] * len(self.mu)
        for j, (incident, entry) in enumerate(zip(arriving, self._entry, strict=False)):
            strengths[j] += incident * entry
        return strengths

    def apply(self, X: Vector, arriving: Vector, parity: int = 1) -> list[Complex]:
        """The right side of the equation for X."""
        return self._cauchy(self.strengths(X, arriving, parity))

    def rough(self, parity: int = 1) -> tuple[Any, Any]:
        """`apply` in doubles: its matrices on X and on what arrives."""
        cauchy = self._cauchy.rough()
        return cauchy * doubles(self._echo[parity]), cauchy * doubles(self._entry)

    def respond(self, arriving: Vector, parity: int = 1) -> list[Complex]:
        """X at the nodes."""
        return refine(lambda X: self.apply(X, (), parity), self.rough(parity)[0], self.apply((), arriving), self.E)

    def spectrum(self, strengths: Vector, lam: Vector) -> list[Complex]:
        """The sum for X(lam), which is X itself where -lam lies below V."""
        if lam is self.wall.lam:
            return self._cauchy(strengths)[: len(lam)]
        return cauchy_sum(lam, self.mu, strengths)


@dataclass(frozen=True)
class Echo:
    """What the two tips send back, as the strengths of X at each. Currents are in units of 1/zeta."""

    tip: Tip
    top: Vector
    bottom: Vector

    def along(self, heights: Sequence[Fraction]) -> list[Complex]:
        """What they add to the infinite cylinder's current, at heights short of the rims."""
        tip, h = self.tip, self.tip.length
        wall, plus = tip.wall, tip.plus[: len(tip.wall.lam)]
        if (nearest := h - max(map(abs, heights))) < tip.nearest:
            wall = Wall(tip.wire, vee(tip.E, radians(nearest), radians(h)))
            plus = Factor(tip.wire, tip.E, max(wall.path.reach / 2, tip.factor.reach)).on(wall)
        launch = times(wall.weight, plus)
        top = times(launch, tip.spectrum(self.top, wall.lam))
        bottom = top if self.bottom is self.top else times(launch, tip.spectrum(self.bottom, wall.lam))
        down = wave_sums(wall.lam, top, [h - z for z in heights], tip.E)
        up = wave_sums(wall.lam, bottom, [h + z for z in heights], tip.E)
        return [2j * (x + y) for x, y in zip(down, up, strict=True)]

    def on_rim(self, z: Fraction) -> Complex:
        """The whole current on a rim: none on a tube, and on a rod that which runs on over the end face."""
        face = slice(len(self.tip.wall.lam), None)
        strengths = (self.top if z > 0 else self.bottom)[face]
        return 8 * mp.pi * mp.fsum(s / plus for s, plus in zip(strengths, self.tip.plus[face], strict=True))
