"""The infinite cylinder, and the current that a field along its wall drives. Lengths are multiplied by k."""

from bisect import bisect
from collections.abc import Sequence
from fractions import Fraction

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.bessel import scaled
from ..numerics.contour import Vee
from ..numerics.linear import Vector
from ..numerics.precision import radians
from ..problem import Antenna, Gap
from .interior import Interior
from .surface_wave import SurfaceWaves, rough_zeros, shift_of

#: A radius is taken to this many places. That bounds the cost of a rod's nearness to a zero of J0.
PLACES = 110
#: Poles of 1/P beyond this abs(mu) lie outside the strip in which the rule on V can feel them.
_POLE_REACH = 12.0
#: A wave is dropped this far below exp(-E).
_DEAD = 3.0


def wave(lam: Vector, z: Fraction) -> list[Complex]:
    """exp(i lam z), for z in wavelengths."""
    phase = 1j * radians(z)
    return [mp.exp(x) if (x := phase * mu).real > -4 * mp.prec else mp.zero for mu in lam]


def wave_sums(lam: Vector, density: Vector, distances: Sequence[Fraction], E: float) -> list[Complex]:
    """The sum of density exp(i lam z) at each distance, over the waves that have not died by then."""
    order = sorted(range(len(lam)), key=lambda j: lam[j].imag)
    lam, density = [lam[j] for j in order], [density[j] for j in order]
    decay, rates = [float(mu.imag) for mu in lam], [1j * mu for mu in lam]
    sums = []
    for z in map(radians, distances):
        alive = bisect(decay, (E + _DEAD) / float(z)) if z else len(lam)
        sums.append(mp.fdot(density[:alive], [mp.exp(rate * z) for rate in rates[:alive]]))
    return sums


class Wire:
    """All of an antenna's conductor but its length. Its numbers are made at the precision of the moment."""

    def __init__(self, antenna: Antenna, zeta: Fraction) -> None:
        self.end, self._radius = antenna.end, round(antenna.radius, PLACES)
        is_open = isinstance(antenna.feed, Gap) and antenna.feed.open
        self.interior = Interior(self._radius, "tube" if self.end == "tube" else "open gap" if is_open else None)
        self._impedance, self._zeta = antenna.wire_impedance, zeta
        self._rough = rough_zeros(self._impedance, self._radius, zeta) if self._impedance else []

    @property
    def a(self) -> Real:
        return self.interior.a

    @property
    def shift(self) -> Complex:
        """What the wire's impedance adds to P."""
        return shift_of(self._impedance, self._radius, self._zeta) if self._impedance else mp.zero

    @property
    def surface(self) -> SurfaceWaves | None:
        return SurfaceWaves(self._radius, self.shift, self._rough) if self._impedance else None


class Wall:
    """A rule on V for integrands that hold w, the current on the wall per unit of E_z: 1/P, or its outer part.

    All poles of w belong above V. Each is a further node, with the share of its residue that the rule misses.
    """

    def __init__(self, wire: Wire, path: Vee) -> None:
        self.path, a, shift = path, wire.a, wire.shift
        #: The scaled I0 and K0 of kappa a.
        self.bessel = [scaled(0, kappa * a) for kappa in path.kappa]
        nodes = zip(path.weight, path.kappa, self.bessel, strict=True)
        self.lam = list(path.lam)
        if wire.end == "rod":
            self.weight = [w * a * scaled(1, kappa * a)[1] / (kappa * k0) for w, kappa, (_, k0) in nodes]
            return
        self.weight = [w / (kappa * kappa * i0 * k0 + shift) for w, kappa, (i0, k0) in nodes]
        if surface := wire.surface:
            poles = [(1 + offset, residue) for offset, residue in zip(surface.offset, surface.residue, strict=True)]
        else:
            poles = [(mu, 1 / mu) for mu in wire.interior.poles_within(_POLE_REACH)]
        self.lam += [mu for mu, _ in poles]
        self.weight += [2j * mp.pi * residue * path.share_below(mu - 1) for mu, residue in poles]
