"""The tip's reflection of the infinite monopole's wave: a Wiener-Hopf equation, solved on V."""

from bisect import bisect
from fractions import Fraction
from typing import Any

from .bessel import scaled
from .contour import Vee
from .factor import Factor
from .gap import Gap, Waves
from .interior import Interior
from .linear import Cauchy, Vector, cauchy_sum, doubles, refine, times
from .precision import Complex, Real, mp, radians

#: Poles of 1/P beyond this abs(mu) lie outside the strip in which the rule on V can feel them.
_POLE_REACH = 12.0
#: A wave is dropped this far below exp(-E).
_DEAD = 3.0


def wave(lam: Vector, z: Fraction) -> list[Complex]:
    """exp(i lam z), for z in wavelengths."""
    phase = 1j * radians(z)
    return [mp.exp(phase * mu) if (phase * mu).real > -4 * mp.prec else mp.zero for mu in lam]


def wave_sums(lam: Vector, density: Vector, distances: list[Fraction], E: float) -> list[Complex]:
    """The sum of density exp(i lam z) / (2 pi) at each distance, over the waves that have not died by then."""
    order = sorted(range(len(lam)), key=lambda j: lam[j].imag)
    lam, density = [lam[j] for j in order], [density[j] for j in order]
    decay, rates = [float(mu.imag) for mu in lam], [1j * mu for mu in lam]
    sums = []
    for z in map(radians, distances):
        alive = bisect(decay, (E + _DEAD) / float(z)) if z else len(lam)
        sums.append(mp.fdot(density[:alive], [mp.exp(rate * z) for rate in rates[:alive]]) / (2 * mp.pi))
    return sums


def modes_reaching(gap: Gap, length: Fraction, E: float) -> int:
    """How many modes of the cable have gamma_n h < E."""
    return int(mp.hypot(1, E / radians(length)) * gap.w / mp.pi + 0.25)


class Wall:
    """A rule on V for integrands that hold the current on the wall per unit of E_z: 1/P, or its outer part."""

    def __init__(self, gap: Gap, interior: Interior, end: str, path: Vee) -> None:
        self.waves = [Waves(gap, kappa) for kappa in path.kappa]
        if end == "tube":
            response = [1 / (w.kappa**2 * w.i0a * w.k0a) for w in self.waves]
            # All poles belong above V. Each adds the share of its residue that the rule misses.
            poles = interior.poles_within(_POLE_REACH)
        else:
            response = [gap.a * scaled(1, w.kappa * gap.a)[1] / (w.kappa * w.k0a) for w in self.waves]
            poles = []
        self.lam = path.lam + poles
        self.weight = times(path.weight, response) + [2j * mp.pi / mu * path.share_below(mu - 1) for mu in poles]


class Tip:
    """The operator R that takes the spectrum of an incident current to X, that of E_z beyond the tip.

    X is wanted on the diagonals up to abs(mu) = `reach`, if that is beyond V.
    """

    def __init__(self, gap: Gap, interior: Interior, length: Fraction, end: str, E: float, reach: Real = 0) -> None:
        self.length, self.end, self.E = length, end, E
        h = radians(length)
        self.path = path = Vee(E, h, h)
        self.wall = wall = Wall(gap, interior, end, path)
        self.factor = Factor(interior, E, max(reach, path.reach / 2))
        self.mu, echo = wall.lam, times(wall.weight, wave(wall.lam, 2 * length))
        if end == "rod":
            # The end face: a term with poles alone, so its integral is a sum over the modes above it.
            scale = max(1, gap.a / h, mp.sqrt(gap.a * reach))
            poles, weights = interior.summed_poles(E, int(mp.ceil(mp.log(scale))))
            self.mu = self.mu + poles
            echo += [2j * mp.pi * weight / mu for mu, weight in zip(poles, weights, strict=True)]
        self.plus = self.factor(self.mu)
        #: g P+^2 dmu / (2 pi i) at every node, and exp(i mu h) P+ dmu on V.
        self._echo = [g * plus**2 / (2j * mp.pi) for g, plus in zip(echo, self.plus, strict=True)]
        self.launch = times(times(path.weight, wave(path.lam, length)), self.plus[: len(path.lam)])
        self._cauchy = Cauchy(self.mu, self.mu)

    def strengths(self, X: Vector, source: Vector) -> list[Complex]:
        """s with X(lam) = Sum s / (mu + lam), from X at the nodes and the incident spectrum on V."""
        strengths, factor = times(self._echo, X), 0.5j / mp.pi
        for j, incident in enumerate(times(self.launch, source)):
            strengths[j] += incident * factor
        return strengths

    def apply(self, X: Vector | None, source: Vector | None) -> list[Complex]:
        """The right side of the equation for X. None stands for zero."""
        return self._cauchy(self.strengths(X or [0] * len(self.mu), source or [0] * len(self.launch)))

    def rough(self) -> tuple[Any, Any]:
        """`apply` in doubles: its matrices on X and on the source."""
        cauchy = self._cauchy.rough()
        return cauchy * doubles(self._echo), cauchy[:, : len(self.launch)] * doubles(self.launch) * complex(
            0.5j / mp.pi
        )

    def respond(self, source: Vector) -> list[Complex]:
        """The `strengths` of R[source]."""
        X = refine(lambda X: self.apply(X, None), self.rough()[0], self.apply(None, source), self.E)
        return self.strengths(X, source)

    def spectrum(self, strengths: Vector, lam: Vector) -> list[Complex]:
        """The sum for X(lam), which is X itself where -lam lies below V."""
        return cauchy_sum(lam, self.mu, strengths)
