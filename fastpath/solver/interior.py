"""The modes inside radius a: the zeros mu_p = sqrt(1 - (j_p / a)^2) of I0(kappa a)."""

import cmath
import math
from bisect import bisect
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cache, lru_cache

import numpy as np
from scipy import special

from reference.problem import PI
from reference.problem.exact import decimal_context
from reference.problem.geometry import refuse_resonance

from ..numerics.arrays import Array
from ..numerics.bessel import polar, scaled
from .modes import index_rule

#: A rod's fields are smooth through a zero, so mu_p may be moved this far from 0: ka changes by 1e-18.
_LEAST_MU = 1e-9
#: Modes with j_p below ka plus this are worked out in 40 digits: near cut-off mu_p cancels, and above it
#: the phase mu_p h can be 1e5 radians.
_MARGIN = 0.5
_WIDE = decimal_context(40)
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def zeros(p: Array) -> tuple[Array, Array]:
    """j with phi(j) = (p - 1/2) pi, the zeros of J0 when p is whole, and dj/dp."""
    target = math.pi * (p - 0.25)
    j = target
    for _ in range(5):  # Newton's method, from within 0.05.
        lag, excess = polar(j)
        j = j - (j - target + lag) / (1 + excess)
    return j, math.pi / (1 + excess)


@lru_cache(maxsize=128)
def summed_zeros(E: float, kept: int, delay: int, decay: float) -> tuple[Array, Array]:
    p, weight = index_rule(E, kept, delay, decay)
    return zeros(p)[0], weight


@cache
def _first_zeros() -> Array:
    return zeros(np.arange(1.0, 65))[0]


@cache
def _wide_zero(p: int) -> Decimal:
    """j_p to 30 digits: one Newton step from the double, with J0 from its power series."""
    guess = float(_first_zeros()[p - 1])
    with localcontext(_WIDE):
        term = total = Decimal(1)
        for k in range(1, 70):
            term *= -(Decimal(guess) ** 2) / (4 * k * k)
            total += term
        return Decimal(guess) + total / Decimal(float(special.j1(guess)))


def _wide(x: Fraction) -> Decimal:
    return _WIDE.divide(Decimal(x.numerator), Decimal(x.denominator))


class Interior:
    """The inside of the tube, or the space above the rod's end."""

    def __init__(self, radius: Fraction, cavity: str | None) -> None:
        """`cavity` names what is closed enough to resonate at a zero of J0, if anything is."""
        self.a = math.tau * float(radius)
        #: mu_p^2 of the modes that propagate, or nearly do.
        self._squares: list[Decimal] = []
        for p, j in enumerate(_first_zeros()[:5].tolist(), 1):
            if j > self.a + _MARGIN:
                break
            with localcontext(_WIDE):
                ka = _wide(2 * PI * radius)
                if cavity:
                    refuse_resonance(radius, cavity, float(ka - _wide_zero(p)))
                square = 1 - (_wide_zero(p) / ka) ** 2
                self._squares.append(square if abs(square) > Decimal(_LEAST_MU**2) else Decimal(_LEAST_MU**2))
        self._first = [cmath.sqrt(float(square)) for square in self._squares]
        #: The distance from the origin to the nearest singularity of ln(I0 K0), at most 1/2.
        self.clearance = min([0.5, *(abs(mu) / 1.5 for mu in self._first)])

    def _poles(self, j: Array) -> Array:
        mu = np.sqrt(1 - (j / self.a) ** 2 + 0j)
        mu[: len(self._first)] = self._first
        return mu

    def poles_within(self, reach: float) -> Array:
        """The mu_p with abs(mu_p) < `reach`, which must be 1 to 10."""
        j = _first_zeros()
        count = max(len(self._first), bisect(j, self.a * math.hypot(1, reach)))
        return self._poles(j[:count]) if count else j[:0]

    def summed_poles(self, E: float, delay: int, decay: float) -> tuple[Array, Array]:
        """Nodes and weights that replace a sum over every mu_p."""
        j, weight = summed_zeros(E, len(self._first) + 1, delay, decay)
        return self._poles(j), weight

    def phase(self, mu: Array, z: Fraction) -> Array:
        """exp(i mu_p z), for z in wavelengths."""
        phase = np.exp(1j * math.tau * float(z) * mu)
        for p, square in enumerate(self._squares):
            if square > 0:
                with localcontext(_WIDE):
                    phase[p] = cmath.exp(1j * math.tau * float(square.sqrt() * _wide(z) % 1))
        return phase

    def j0(self) -> float:
        """J0(a), with its relative accuracy kept beside its zeros."""
        return float((self.bessel(np.zeros(1), np.array([-1j]))[0][0] * cmath.exp(-1j * self.a)).real)

    def bessel(self, lam: Array, kappa: Array) -> tuple[Array, Array]:
        """The scaled I0 and K0 of kappa a, with the relative accuracy of I0 kept beside its zeros lam = mu_p."""
        value, k0 = scaled(0, kappa * self.a)
        for mu, j in zip(self._first, _first_zeros(), strict=False):
            x = 1j * kappa * self.a
            near = np.abs(x - j) < _MARGIN
            beyond = self.a**2 * (mu - lam[near]) * (mu + lam[near]) / (x[near] + j)  # x - j
            slope = special.jv(1, j + np.outer(beyond, 1 + _NODES) / 2) @ _WEIGHTS / 2
            value[near] = -beyond * slope * np.exp(1j * x[near])
        return value, k0
