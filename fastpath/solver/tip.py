"""The reflection of the infinite cylinder's wave at the tips: a Wiener-Hopf equation, solved on the contour V.

A source is given by its drive: the spectrum of its current on the infinite cylinder, divided by -4 pi i / zeta. The
unknown is X, the spectrum of E_z beyond the tip. `cable` and `bands` take a drive through three steps of a `Tip`:
`moments` projects it on a small basis, `respond` solves for X in that basis, and `strengths` writes X as a sum of
poles. An `Echo` holds the strengths, and gives the current that they add.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..numerics.arrays import Array
from ..numerics.cauchy import cauchy, pivots_for, symmetric_factor
from ..numerics.contour import Vee, vee
from ..numerics.linear import solve
from .factor import Factor
from .interior import summed_zeros
from .modes import EDGE_DECAY
from .wire import Wall, Wire

#: The modes above a rod's end matter less, at the rate of an edge, from this abs(mu) a on.
_FACE_SCALE = 0.1
#: Up to this ka, those modes differ from one radius to the next in little but their scale.
_SLENDER = 0.3
#: The angle in degrees at which contours rise between V and the modes above a rod's end.
STEEP = 60.0
#: The `Face.fineness` for such a contour. It leaves the sum 30 degrees of the 83 that its usual rule takes.
STEEP_FINENESS = 2.8


class Face(NamedTuple):
    """How much the modes above a rod's end face count in the sum over them. A tube takes the defaults."""

    #: They count fully up to mode number exp(delay).
    delay: int = 0
    #: Beyond that, the rest of the sum falls as the mode number to the power -decay.
    decay: float = EDGE_DECAY
    #: How many times finer than usual the sum's rule is, for a caller that wants X(-lam) nearer to the modes than V is.
    fineness: float = 1.0

    @classmethod
    def of(cls, wire: Wire, source: Fraction, probe: Fraction | None, E: float) -> "Face":
        """What is needed for a source `source` wavelengths from the tip, and for the current at `probe` from it.

        `probe` is 0 for the current on the rim, and None if no current is wanted.
        """
        if wire.end == "tube":
            return cls()
        for_source = wire.a / (math.tau * float(source))
        for_probe = math.sqrt(wire.a * E / (4 * float(probe))) if probe else 1
        scale = max(1, for_source, for_probe)
        return cls(math.ceil(math.log(scale)), EDGE_DECAY / 2 if probe == 0 else EDGE_DECAY)


def _pivots(path: Vee, poles: Array, modes: Array, a: float, face: Face, E: float) -> Array:
    """The indices of the nodes that span the tip's kernel.

    They count the nodes of V first, then the `poles` of w, and then the `modes` above a rod's end.
    """
    lam = np.concatenate((path.lam, poles))
    waves = np.exp(-2 * math.sqrt(2) * E / path.reach * np.maximum(lam.imag, 0))
    fading = np.minimum(1, _FACE_SCALE * math.exp(face.delay) / np.abs(a * modes)) ** face.decay
    return pivots_for(np.concatenate((lam, modes)), np.concatenate((waves, fading)), E)


@lru_cache(maxsize=2048)
def _shared_pivots(path: Vee, a: float, face: Face, E: float) -> Array:
    """`_pivots` for every slender rod of about the radius `a`, or with a = 0 for every slender tube."""
    none = np.empty(0)
    return _pivots(path, none, 1j * summed_zeros(E, 1, *face)[0] / a if a else none, a, face, E)


class Tip:
    """The operator R that takes a drive to X, the spectrum of E_z beyond the tip.

    The other tip, or the image, enters with a parity: 1 for a current that is even in z, and -1 for an odd one.

    Args:
        wire: The conductor.
        length: The height h of the tip, in wavelengths.
        nearest: The least distance from a source to the tip, in wavelengths.
        E: The rules aim at an error of exp(-E).
        face: How far to sum the modes above a rod's end.
    """

    def __init__(self, wire: Wire, length: Fraction, nearest: Fraction, E: float, face: Face) -> None:
        self.wire, self.length, self.nearest, self.E = wire, length, nearest, E
        self.path = path = vee(E, math.tau * float(nearest), math.tau * float(length))
        self.wall = wall = Wall(wire, path)
        self.factor = Factor(wire, E, max([path.reach / 2, *map(abs, wall.lam[len(path.lam) :].tolist())]))
        #: Every node: those of `wall`, and then on a rod the modes above its end.
        self.mu = wall.lam
        echo = wall.weight * wall.wave(2 * length)
        if wire.end == "rod":
            # The end face: a term with poles alone, so its integral is a sum over the modes above it.
            poles, weight = wire.interior.summed_poles(E, *face)
            self.mu = np.concatenate((self.mu, poles))
            echo = np.concatenate((echo, 1j * math.tau * weight / poles))
        #: P+ at every node.
        self.plus = self.factor.on(wall) if wire.end == "tube" else self.factor(self.mu)
        even = echo * self.plus**2 / (1j * math.tau)
        #: g P+^2 dmu / (2 pi i) at every node, for each parity.
        self._echo = {1: even, -1: np.concatenate((-even[: len(wall.lam)], even[len(wall.lam) :]))}
        # The kernel has a far lower rank than its size, so X is sought in the span of a few functions.
        if len(wall.lam) > len(path.lam) or (wire.end == "rod" and wire.a > _SLENDER):
            pivots = _pivots(path, self.mu[len(path.lam) : len(wall.lam)], self.mu[len(wall.lam) :], wire.a, face, E)
        else:
            # Radii are rounded to a quarter of an octave, so that neighbouring rods share their pivots.
            rounded_a = 2 ** (round(4 * math.log2(wire.a)) / 4) if wire.end == "rod" else 0.0
            pivots = _shared_pivots(path, rounded_a, face, E)
        self._basis, self._diagonal = symmetric_factor(self.mu, pivots)

    def moments(self, arriving: Array) -> Array:
        """The integrals of the arriving waves against P+ and each function of the basis: a row for each function.

        `arriving` is the drive times exp(i mu h) dmu, with a row for each node and a column for each source.
        """
        return self._basis[:, : len(arriving)] @ (arriving * self.plus[: len(arriving), None])

    def respond(self, moments: Array, parity: int = 1) -> Array:
        """The coefficients of X in the basis, with a column for each column of `moments`.

        Their dot product with a wave's moments integrates X against that wave.
        """
        system = (self._basis * -self._echo[parity]) @ self._basis.T
        system.flat[:: len(system) + 1] += 1 / self._diagonal
        return solve(system.T, moments * (1j / math.tau))

    def strengths(self, arriving: Array, coefficients: Array, parity: int = 1) -> Array:
        """The s at each node such that X(lam) = Sum s / (mu + lam), where -lam lies below V.

        `arriving` is one source's waves, as in `moments`, and `coefficients` is what `respond` made of them.
        """
        strengths = self._echo[parity] * (coefficients @ self._basis)
        strengths[: len(arriving)] += arriving * self.plus[: len(arriving)] * (1j / math.tau)
        return strengths

    def completed(self, known: Array, parity: int) -> Array:
        """The strengths of what the tips add to X, when a part of it is `known` at every node.

        Both have a row for each node, and a column for each source.
        """
        echo = self._echo[parity][:, None]
        direct = echo * known
        coefficients = self.respond(self._basis @ direct * (math.tau / 1j), parity)
        return direct + (echo * self._basis.T) @ coefficients

    def reaching(self, nearest: Fraction) -> tuple[Wall, Array]:
        """A rule on V for a wave from a tip to a point `nearest` wavelengths from it, and P+ at its nodes."""
        if nearest >= self.nearest:
            return self.wall, self.plus[: len(self.wall.lam)]
        wall = Wall(self.wire, vee(self.E, math.tau * float(nearest), math.tau * float(self.length)))
        return wall, Factor(self.wire, self.E, max(wall.path.reach / 2, self.factor.reach)).on(wall)

    def spectrum(self, strengths: Array, lam: Array) -> Array:
        """X(lam) from its `strengths`, where -lam lies below V."""
        return cauchy(lam, self.mu) @ strengths

    def mirrored(self, strengths: Array, lam: Array, offset: Array) -> Array:
        """The sum of `spectrum` at -lam, for lam = 1 + offset.

        The distance from lam to V is taken between offsets, which keeps its digits when V dips only slightly.
        """
        count = len(self.wall.offset)
        on_path = cauchy(-offset, self.wall.offset) @ strengths[:count]
        return on_path + cauchy(-lam, self.mu[count:]) @ strengths[count:]


@dataclass(frozen=True)
class Echo:
    """What the two tips send back. Currents are in units of 1/zeta, and heights in wavelengths."""

    tip: Tip
    #: The strengths of X at the tip z = h.
    top: Array
    #: Those at z = -h. They are the same array as `top` if the current is even.
    bottom: Array

    @classmethod
    def total(cls, echoes: Sequence["Echo"]) -> "Echo":
        """The sum of some echoes of one tip."""
        top, bottom = np.sum([(echo.top, echo.bottom) for echo in echoes], axis=0)
        return cls(echoes[0].tip, top, bottom)

    def upside_down(self) -> "Echo":
        """The echo of the antenna reflected in the plane z = 0."""
        return Echo(self.tip, self.bottom, self.top)

    def along(self, heights: Sequence[Fraction]) -> Array:
        """What the tips add to the infinite cylinder's current, at heights short of the rims."""
        tip, h = self.tip, self.tip.length
        wall, plus = tip.reaching(h - max(map(abs, heights)))
        top, bottom = 2j * wall.weight * plus * tip.spectrum(np.stack((self.top, self.bottom), axis=1), wall.lam).T
        return wall.wave_sums(top, [h - z for z in heights]) + wall.wave_sums(bottom, [h + z for z in heights])

    def on_rim(self, z: Fraction) -> complex:
        """The whole current on the upper rim if z > 0, and otherwise on the lower.

        A tube has none there. On a rod it is the current that runs on over the end face.
        """
        face = slice(len(self.tip.wall.lam), None)
        strengths = self.top if z > 0 else self.bottom
        return complex(8 * math.pi * (strengths[face] / self.tip.plus[face]).sum())
