"""The infinite cylinder, and the current that a field along its wall drives. Lengths are multiplied by k."""

import cmath
import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from reference.problem import Antenna, Gap

from ..numerics.arrays import Array
from ..numerics.bessel import scaled, scaled_k
from ..numerics.contour import Vee
from .interior import Interior
from .surface_wave import SurfaceWaves, shift_of

#: Poles of 1/P beyond this abs(mu) lie outside the strip in which the rule on V can feel them.
_POLE_REACH = 10.0
#: A wave is dropped once it has died by this many e-folds.
_DEAD = 60.0


def _turn(z: Fraction) -> complex:
    """exp(i z), for z in wavelengths. Whole wavelengths are dropped exactly."""
    return cmath.exp(1j * math.tau * (z.numerator % z.denominator / z.denominator))


def wave(offset: Array, z: Fraction) -> Array:
    """exp(i (1 + offset) z), for z in wavelengths."""
    return _turn(z) * np.exp(1j * math.tau * float(z) * offset)


class Wire:
    """All of an antenna's conductor but its length."""

    def __init__(self, antenna: Antenna, zeta: Fraction) -> None:
        self.end = antenna.end
        is_open = isinstance(antenna.feed, Gap) and antenna.feed.open
        self.interior = Interior(antenna.radius, "tube" if self.end == "tube" else "open gap" if is_open else None)
        self.a = self.interior.a
        #: What the wire's impedance adds to P.
        self.shift = 0j
        self.surface: SurfaceWaves | None = None
        if antenna.wire_impedance:
            shift = shift_of(antenna.wire_impedance, antenna.radius, zeta)
            self.shift, self.surface = complex(shift), SurfaceWaves(antenna.radius, shift)

    @property
    def resistance(self) -> float:
        """Per radian, in units of zeta."""
        return -self.shift.imag / math.tau


class Wall:
    """A rule on V for integrands that hold w, the current on the wall per unit of E_z: 1/P, or its outer part.

    All poles of w belong above V. Each is a further node, with the share of its residue that the rule misses.
    """

    def __init__(self, wire: Wire, path: Vee) -> None:
        self.wire, self.path = wire, path
        z = path.kappa * wire.a
        #: The nodes, and the first of them again as lam - 1, which keeps its digits near the branch point.
        self.lam, self.offset = path.lam, path.offset
        if wire.end == "rod":
            self.k0a = scaled_k(0, z)
            self.weight = path.weight * wire.a * scaled_k(1, z) / (path.kappa * self.k0a)
            return
        i0a, self.k0a = scaled(0, z)
        self.weight = path.weight / (path.kappa**2 * i0a * self.k0a + wire.shift)
        if wire.surface:
            self.offset = np.concatenate((path.offset, wire.surface.offset))
            self._add_poles(1 + wire.surface.offset, wire.surface.offset, wire.surface.residue)
        elif len(poles := wire.interior.poles_within(_POLE_REACH)):
            self._add_poles(poles, poles - 1, 1 / poles)

    def _add_poles(self, mu: Array, offset: Array, residue: Array) -> None:
        self.lam = np.concatenate((self.lam, mu))
        self.weight = np.concatenate((self.weight, 1j * math.tau * residue * self.path.share_below(offset)))

    def _pole_phases(self, z: Fraction) -> Array:
        if self.wire.surface:
            return self.wire.surface.phase(z)
        return self.wire.interior.phase(self.lam[len(self.path.lam) :], z)

    def wave(self, z: Fraction) -> Array:
        """exp(i lam z) at the nodes."""
        on_path = wave(self.path.offset, z)
        return on_path if self.lam is self.path.lam else np.concatenate((on_path, self._pole_phases(z)))

    def wave_sums(self, density: Array, distances: Sequence[Fraction]) -> Array:
        """The sum over the nodes of density exp(i lam z), at each distance."""
        count = len(self.path.lam)
        sums = wave_sums(self.path.offset, density[:count], distances)
        if len(density) > count:
            sums += np.array([self._pole_phases(z) for z in distances]) @ density[count:]
        return sums


def wave_sums(offset: Array, density: Array, distances: Sequence[Fraction]) -> Array:
    """The sum of density exp(i (1 + offset) z) at each distance, over the waves that have not died by then."""
    sums, rate = np.empty(len(distances), complex), 1j * math.tau * offset
    z = np.array([float(distance) for distance in distances])
    for start in range(0, len(z), 500):  # This bounds the memory.
        block = slice(start, start + 500)
        alive = rate.real * z[block].min() > -_DEAD
        exponent = np.outer(z[block], rate[alive])
        sums[block] = np.exp(exponent, where=exponent.real > -_DEAD, out=np.zeros_like(exponent)) @ density[alive]
    return sums * [_turn(distance) for distance in distances]
