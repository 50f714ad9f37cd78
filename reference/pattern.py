"""The far field of a solved monopole, as Phi(lam) with r E_theta exp(-ikr) = V sin(theta) Phi(cos(theta)).

Phi is an even, entire function. The directions come as x = 1 - lam, which keeps its digits near the axis.
"""

from .antenna import Solution
from .bessel import scaled
from .gap import Waves
from .linear import Cauchy, Vector, times
from .precision import Complex, mp, radians
from .tip import wave


class Pattern:
    """Phi of the coupled solution."""

    def __init__(self, solution: Solution) -> None:
        self.gap, self.tip, self._modes = solution.aperture.gap, solution.tip, solution.aperture.modes
        self.h = radians(self.tip.length)
        norm = mp.sqrt(self.gap.L)
        self._strengths = [s / norm for s in solution.strengths]
        self._weights = [c * mp.sqrt(self.gap.b) / norm for c in times(solution.amplitudes, solution.aperture.eta)]

    def __call__(self, x: Vector) -> list[Complex]:
        phases = wave([1 - value for value in x], self.tip.length)
        return [f * phase + b / phase + d for (f, b, d), phase in zip(self.parts(x), phases, strict=True)]

    def parts(self, x: Vector) -> list[tuple[Complex, Complex, Complex]]:
        """The factors of exp(i lam h), exp(-i lam h) and 1 in Phi. Away from the axis they vary slowly."""
        gap, tip = self.gap, self.tip
        lam, kappa = [1 - value for value in x], [-1j * mp.sqrt(value * (2 - value)) for value in x]
        modal = Cauchy([z**2 for z in lam], [mode.gamma2 for mode in self._modes])
        rows = zip(
            x,
            kappa,
            tip.factor.visible(lam, kappa),
            tip.spectrum(self._strengths, lam),
            tip.spectrum(self._strengths, [-z for z in lam]),
            modal(self._weights),
            modal(times(self._weights, [mode.inverse_theta for mode in self._modes])),
            strict=True,
        )
        parts = []
        for value, k, plus, X, mirrored, outer, inner in rows:
            waves, share, tem = Waves(gap, k), tip.path.share_below(-value), 1 / (gap.L * k**2)
            grow_a, grow_b = mp.exp(k * gap.a), mp.exp(k * gap.b)
            # Each term has one form for a direction below V and another above it, where it has crossed a pole.
            face = gap.a * scaled(1, k * gap.a)[0] * grow_a / k if tip.end == "rod" else 0
            forward = share * grow_a / (k**2 * waves.k0a) + (1 - share) * face
            below = -(outer + tem) * waves.cross * grow_b / waves.k0a
            above = waves.i0a * grow_a * (inner + tem) - waves.i0b * grow_b * (outer + tem)
            backward = waves.i0a * grow_a * mirrored / plus
            parts.append((forward * plus * X, backward, share * below + (1 - share) * above))
        return parts
