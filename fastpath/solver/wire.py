"""The infinite cylinder, and the current that a field along its wall drives.

`Wire` describes the conductor. `Wall` is a quadrature rule on the contour V with the wall's response w built into its
weights, so that a current on the infinite cylinder is a sum of waves exp(i lam z) over its nodes. `bands` and `tip`
take their integrals with it. The radius a is multiplied by k, and distances z are exact fractions of a wavelength.
"""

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

#: Poles of 1/P beyond this abs(mu) lie outside the strip in which they would affect the rule on V.
_POLE_REACH = 10.0
#: A wave is dropped once it has died by this many e-folds.
_DEAD = 60.0


def free_wave(z: Fraction) -> complex:
    """exp(ikz), for z in wavelengths. Whole wavelengths are dropped exactly."""
    return cmath.exp(1j * math.tau * (z.numerator % z.denominator / z.denominator))


def wave(offset: Array, z: Fraction) -> Array:
    """exp(i lam k z) at lam = 1 + offset, for z in wavelengths. Whole wavelengths cost it no digits."""
    return free_wave(z) * np.exp(1j * math.tau * float(z) * offset)


class Wire:
    """An antenna's conductor, apart from its length: its radius, its kind of end and its impedance.

    The antenna is in wavelengths, and `zeta` in ohms. An InputError is raised if a tube or an open gap resonates.
    """

    def __init__(self, antenna: Antenna, zeta: Fraction) -> None:
        self.end = antenna.end
        is_open = isinstance(antenna.feed, Gap) and antenna.feed.open
        cavity = None
        if self.end == "tube":
            cavity = "tube"
        elif is_open:
            cavity = "open gap"
        self.interior = Interior(antenna.radius, cavity)
        #: The radius, in radians.
        self.a = self.interior.a
        #: What the wire's impedance adds to P.
        self.shift = 0j
        #: None for a perfect conductor.
        self.surface: SurfaceWaves | None = None
        if antenna.wire_impedance:
            self.shift = shift_of(antenna.wire_impedance, antenna.radius, zeta)
            self.surface = SurfaceWaves(antenna.wire_impedance, antenna.radius, zeta)

    @property
    def resistance(self) -> float:
        """The wire's resistance per radian of length, in units of zeta."""
        return -self.shift.imag / math.tau


class Wall:
    """A rule on V for integrands that hold w, the current on the wall per unit of E_z: 1/P, or on a rod its outer part.

    The integral of w f is `weight @ f(lam)`. All poles of w belong above V. Each is a further node, after those of
    `path`, with the share of its residue that the rule misses. `k0a` is the scaled K0(kappa a) at the nodes of `path`.
    """

    def __init__(self, wire: Wire, path: Vee) -> None:
        self.wire, self.path = wire, path
        z = path.kappa * wire.a
        #: The nodes.
        self.lam = path.lam
        #: lam - 1, which keeps its digits near the branch point, for the nodes of `path` and the surface waves.
        self.offset = path.offset
        if wire.end == "rod":
            self.k0a = scaled_k(0, z)
            self.weight = path.weight * wire.a * scaled_k(1, z) / (path.kappa * self.k0a)
            return
        i0a, self.k0a = scaled(0, z)
        self.weight = path.weight / (path.kappa**2 * i0a * self.k0a + wire.shift)
        if wire.surface:
            self.offset = np.concatenate((path.offset, wire.surface.offset))
            self._add_poles(1 + wire.surface.offset, wire.surface.offset, wire.surface.residue)
        else:
            poles = wire.interior.poles_within(_POLE_REACH)
            if len(poles):
                self._add_poles(poles, poles - 1, 1 / poles)

    def _add_poles(self, mu: Array, offset: Array, residue: Array) -> None:
        """Append a node for each pole of w at mu = 1 + offset."""
        self.lam = np.concatenate((self.lam, mu))
        self.weight = np.concatenate((self.weight, 1j * math.tau * residue * self.path.share_below(offset)))

    def _pole_phases(self, z: Fraction) -> Array:
        """exp(i mu z) at the poles' nodes, for z in wavelengths."""
        if self.wire.surface:
            return self.wire.surface.phase(z)
        return self.wire.interior.phase(self.lam[len(self.path.lam) :], z)

    def wave(self, z: Fraction) -> Array:
        """exp(i lam z) at every node, for z in wavelengths."""
        on_path = wave(self.path.offset, z)
        return on_path if self.lam is self.path.lam else np.concatenate((on_path, self._pole_phases(z)))

    def wave_sums(self, density: Array, distances: Sequence[Fraction]) -> Array:
        """The sum over the nodes of density exp(i lam z), at each distance z in wavelengths."""
        count = len(self.path.lam)
        sums = wave_sums(self.path.offset, density[:count], distances)
        if len(density) > count:
            sums += np.array([self._pole_phases(z) for z in distances]) @ density[count:]
        return sums


def wave_sums(offset: Array, density: Array, distances: Sequence[Fraction]) -> Array:
    """The sum of density exp(i (1 + offset) z) at each distance z in wavelengths. Waves that have died are skipped."""
    sums = np.empty(len(distances), complex)
    rate = 1j * math.tau * offset
    z = np.array([float(distance) for distance in distances])
    for start in range(0, len(z), 500):  # This bounds the memory.
        block = slice(start, start + 500)
        alive = rate.real * z[block].min() > -_DEAD
        exponent = np.outer(z[block], rate[alive])
        sums[block] = np.exp(exponent, where=exponent.real > -_DEAD, out=np.zeros_like(exponent)) @ density[alive]
    return sums * [free_wave(distance) for distance in distances]
