"""The tip's reflection of the infinite monopole's wave: a Wiener-Hopf equation, solved on V."""

import cmath
import math
from fractions import Fraction

import numpy as np

from .aperture import solve
from .arrays import Array
from .cauchy import cauchy, symmetric_factor
from .contour import Vee
from .factor import Factor
from .gap import Gap, Waves
from .interior import Interior
from .modes import EDGE_DECAY

#: Poles of 1/P beyond this abs(mu) lie outside the strip in which the rule on V can feel them.
_POLE_REACH = 10.0
#: The modes above a rod's end matter less, at the rate of an edge, from this abs(mu) a on.
_FACE_SCALE = 0.1


def wave(offset: Array, z: Fraction) -> Array:
    """exp(i (1 + offset) z), for z in wavelengths. Whole wavelengths are dropped exactly."""
    turn = z.numerator % z.denominator / z.denominator
    return cmath.exp(1j * math.tau * turn) * np.exp(1j * math.tau * float(z) * offset)


def modes_reaching(gap: Gap, length: Fraction, E: float) -> int:
    """How many modes of the cable have gamma_n h < E."""
    return int(math.hypot(1, E / (math.tau * float(length))) * gap.w / math.pi + 0.25)


class Wall:
    """A rule on V for integrands that hold the current on the wall per unit of E_z: 1/P, or its outer part."""

    def __init__(self, gap: Gap, interior: Interior, end: str, path: Vee) -> None:
        self.path, self.interior = path, interior
        self.waves = waves = Waves(gap, path.kappa)
        if end == "tube":
            self.weight = path.weight / (path.kappa**2 * waves.i0a * waves.k0a)
            # All poles belong above V. Each adds the share of its residue that the rule misses.
            self.poles = interior.poles_within(_POLE_REACH)
        else:
            self.weight = path.weight * gap.a * waves.k1a / (path.kappa * waves.k0a)
            self.poles = np.empty(0, complex)
        self.lam = path.lam
        if len(self.poles):
            residues = 1j * math.tau / self.poles * path.share_below(self.poles - 1)
            self.lam = np.concatenate((path.lam, self.poles))
            self.weight = np.concatenate((self.weight, residues))

    def wave(self, z: Fraction) -> Array:
        """exp(i lam z) at the nodes."""
        on_path = wave(self.path.offset, z)
        return np.concatenate((on_path, self.interior.phase(self.poles, z))) if len(self.poles) else on_path


class Tip:
    """The operator R that takes the spectrum of an incident current to X, that of E_z beyond the tip.

    X is wanted on the diagonals up to abs(mu) = `reach`, if that is beyond V.
    """

    def __init__(self, gap: Gap, interior: Interior, length: Fraction, end: str, E: float, reach: float = 0) -> None:
        self.length, self.end = length, end
        h = math.tau * float(length)
        self.path = path = Vee(E, h, h)
        self.wall = wall = Wall(gap, interior, end, path)
        self.factor = Factor(interior, E, max(reach, path.reach / 2))
        self.mu, echo = wall.lam, wall.weight * wall.wave(2 * length)
        importance = np.exp(-2 * h * np.maximum(wall.lam.imag, 0))
        if end == "rod":
            # The end face: a term with poles alone, so its integral is a sum over the modes above it.
            scale = max(1, gap.a / h, math.sqrt(gap.a * reach))
            poles, weight = interior.summed_poles(E, math.ceil(math.log(scale)))
            self.mu = np.concatenate((self.mu, poles))
            echo = np.concatenate((echo, 1j * math.tau * weight / poles))
            fading = np.minimum(1, _FACE_SCALE * scale / np.abs(gap.a * poles)) ** EDGE_DECAY
            importance = np.concatenate((importance, fading))
        self.plus = self.factor(self.mu)
        #: g P+^2 dmu / (2 pi i) at every node, and exp(i mu h) P+ dmu on V.
        self._echo = echo * self.plus**2 / (1j * math.tau)
        self._launch = path.weight * wave(path.offset, length) * self.plus[: len(path.lam)]
        # The kernel has a far lower rank than its size, so X is sought in the span of a few functions.
        self._basis, self._diagonal = symmetric_factor(self.mu, importance, E)

    def _respond(self, incident: Array) -> tuple[Array, Array]:
        """For each column of exp(i mu h) P+ J dmu: its moments in the basis, and the coefficients of X."""
        moments = self._basis[:, : len(incident)] @ incident
        system = (self._basis * -self._echo) @ self._basis.T
        system.flat[:: len(system) + 1] += 1 / self._diagonal
        return moments, solve(system.T, moments * (1j / math.tau))

    def reflection(self, sources: Array) -> Array:
        """B_nm, from the columns T_n on V."""
        moments, X = self._respond(sources * self._launch[:, None])
        return (-2 / math.pi * moments.T) @ X

    def strengths(self, source: Array) -> Array:
        """s with X(lam) = Sum s / (mu + lam), for the spectrum `source` on V."""
        incident = source * self._launch
        strengths = self._echo * (self._respond(incident)[1] @ self._basis)
        strengths[: len(incident)] += incident * (1j / math.tau)
        return strengths

    def spectrum(self, strengths: Array, lam: Array) -> Array:
        """X(lam), where -lam lies below V."""
        return cauchy(lam, self.mu) @ strengths

    def mirrored(self, strengths: Array, lam: Array, offset: Array) -> Array:
        """The sum for X at -lam. Its distance from V is taken between offsets, which keeps it when d is tiny."""
        count = len(self.path.lam)
        on_path = cauchy(-offset, self.path.offset) @ strengths[:count]
        return on_path + cauchy(-lam, self.mu[count:]) @ strengths[count:]
