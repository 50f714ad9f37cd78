"""The infinite cylinder, and the current that a field along its wall drives.

`Wire` describes the conductor: its radius, its kind of end and its impedance. `Wall` is a rule on V whose weights
include w, the spectrum of that current, and `wave` and `wave_sums` carry a spectrum along z. `tip` and `bands` build
their integrals from these.
"""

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

#: A radius in wavelengths is rounded to this many decimal places, which bounds the cost of a rod near a zero of J0.
PLACES = 110
#: Poles of 1/P beyond this abs(mu) lie outside the strip in which the rule on V can feel them.
_POLE_REACH = 12.0
#: A wave is dropped this far below exp(-E), as a natural logarithm.
_DEAD = 3.0


def wave(lam: Vector, z: Fraction) -> list[Complex]:
    """exp(i lam k z) at each lam, for z in wavelengths. A value far below the precision is given as 0."""
    phase = 1j * radians(z)
    exponents = [phase * mu for mu in lam]
    least = mp.mpf(-4 * mp.prec)
    return [mp.exp(x) if x.real > least else mp.zero for x in exponents]


def wave_sums(lam: Vector, density: Vector, distances: Sequence[Fraction], E: float) -> list[Complex]:
    """The sum over the nodes of density exp(i lam k z), at each distance z >= 0 in wavelengths.

    Waves that have fallen well below exp(-E) by that distance are left out.
    """
    order = sorted(range(len(lam)), key=lambda j: lam[j].imag)
    lam, density = [lam[j] for j in order], [density[j] for j in order]
    decay = [float(mu.imag) for mu in lam]
    rates = [1j * mu for mu in lam]
    sums = []
    for z in map(radians, distances):
        alive = bisect(decay, (E + _DEAD) / float(z)) if z else len(lam)
        sums.append(mp.fdot(density[:alive], [mp.exp(rate * z) for rate in rates[:alive]]))
    return sums


class Wire:
    """All of an antenna's conductor but its length. Its properties are computed afresh at the working precision.

    `antenna` is in wavelengths, and `zeta` in ohms. It raises an InputError if the inside of a tube, or of an open gap,
    is at a resonance.
    """

    def __init__(self, antenna: Antenna, zeta: Fraction) -> None:
        self.end = antenna.end
        self._radius = round(antenna.radius, PLACES)
        if self.end == "tube":
            cavity = "tube"
        elif isinstance(antenna.feed, Gap) and antenna.feed.open:
            cavity = "open gap"
        else:
            cavity = None
        self.interior = Interior(self._radius, cavity)
        self._impedance, self._zeta = antenna.wire_impedance, zeta
        self._rough = rough_zeros(self._impedance, self._radius, zeta) if self._impedance else []

    @property
    def a(self) -> Real:
        """The radius times k."""
        return self.interior.a

    @property
    def shift(self) -> Complex:
        """What the wire's impedance adds to P; 0 for a perfect conductor."""
        return shift_of(self._impedance, self._radius, self._zeta) if self._impedance else mp.zero

    @property
    def surface(self) -> SurfaceWaves | None:
        """The waves that the wire's impedance binds to it; None for a perfect conductor."""
        return SurfaceWaves(self._radius, self.shift, self._rough) if self._impedance else None


class Wall:
    """A rule on V for integrands that hold w, the current on the wall per unit of E_z.

    On a tube w is 1/P, for both faces. On a rod it is the part of that on the outer face. The integral of w f is the
    sum of `weight` f(`lam`). All poles of w belong above V, so each follows the nodes of `path` as a further node, with
    the share of its residue that the rule misses.
    """

    def __init__(self, wire: Wire, path: Vee) -> None:
        self.path = path
        a, shift = wire.a, wire.shift
        #: The scaled I0 and K0 of kappa a, at each node of `path`.
        self.bessel = [scaled(0, kappa * a) for kappa in path.kappa]
        nodes = zip(path.weight, path.kappa, self.bessel, strict=True)
        self.lam = list(path.lam)
        if wire.end == "rod":
            self.weight = [w * a * scaled(1, kappa * a)[1] / (kappa * k0) for w, kappa, (_, k0) in nodes]
            return
        self.weight = [w / (kappa * kappa * i0 * k0 + shift) for w, kappa, (i0, k0) in nodes]
        surface = wire.surface
        if surface:
            poles = [(1 + offset, residue) for offset, residue in zip(surface.offset, surface.residue, strict=True)]
        else:
            poles = [(mu, 1 / mu) for mu in wire.interior.poles_within(_POLE_REACH)]
        self.lam += [mu for mu, _ in poles]
        self.weight += [2j * mp.pi * residue * path.share_below(mu - 1) for mu, residue in poles]

    def wave(self, z: Fraction) -> list[Complex]:
        """`wave` at the nodes, for half the exponentials: V's left arm is at 2 - conj(lam) of its right one."""
        count = len(self.path.lam) // 2
        rest = wave(self.lam[count:], z)
        turn = mp.expj(2 * radians(z))
        return [turn * x.conjugate() for x in rest[count:0:-1]] + rest
