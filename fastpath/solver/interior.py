"""The waveguide modes inside radius a: within a tube, or in the space above a rod's end.

Their axial wavenumbers mu_p = sqrt(1 - (j_p / a)^2) are the zeros of I0(kappa a), where j_p is the p-th zero of J0. On
a tube they are poles, for which `Wall` corrects its rule. On a rod, `Tip` sums over them for the end face. A mode near
its cut-off needs more than a double, so the first few are worked out in decimal arithmetic.
"""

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
_PRECISE = decimal_context(40)
#: A Gauss rule for the mean of J1 between a zero of J0 and a point beside it.
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def zeros(p: Array) -> tuple[Array, Array]:
    """The zeros j_p of J0, continued to any real p >= 1, and dj/dp.

    They solve phi(j) = (p - 1/2) pi, where phi is the phase of the Hankel function H0.
    """
    target = math.pi * (p - 0.25)
    j = target
    for _ in range(5):  # Newton's method, from within 0.05.
        lag, excess = polar(j)
        j = j - (j - target + lag) / (1 + excess)
    return j, math.pi / (1 + excess)


@lru_cache(maxsize=128)
def summed_zeros(E: float, kept: int, delay: int, decay: float, fineness: float) -> tuple[Array, Array]:
    """Nodes j and weights that replace a sum over all the zeros of J0.

    The arguments are those of `index_rule`, whose steps are made shorter by the factor `fineness`.
    """
    p, weight = index_rule(fineness * E, kept, delay, fineness * decay)
    return zeros(p)[0], weight


@cache
def _first_zeros() -> Array:
    """The first 64 zeros of J0."""
    return zeros(np.arange(1.0, 65))[0]


@cache
def _precise_zero(p: int) -> Decimal:
    """j_p to 30 digits: one Newton step from the double, with J0 from its power series."""
    guess = float(_first_zeros()[p - 1])
    with localcontext(_PRECISE):
        term = total = Decimal(1)
        for k in range(1, 70):
            term *= -(Decimal(guess) ** 2) / (4 * k * k)
            total += term
        return Decimal(guess) + total / Decimal(float(special.j1(guess)))


def _as_decimal(x: Fraction) -> Decimal:
    """A fraction to 40 digits."""
    return _PRECISE.divide(Decimal(x.numerator), Decimal(x.denominator))


class Interior:
    """The modes inside a tube, or in the space above a rod's end.

    Args:
        radius: a, in wavelengths. The attribute `a` is in radians.
        cavity: "tube" or "open gap" if there is one that can resonate at a zero of J0, and otherwise None.

    Raises:
        InputError: The cavity is at such a resonance.
    """

    def __init__(self, radius: Fraction, cavity: str | None) -> None:
        self.a = math.tau * float(radius)
        #: mu_p^2 of the modes that propagate, or nearly do.
        self._squares: list[Decimal] = []
        for p, j in enumerate(_first_zeros()[:5].tolist(), 1):
            if j > self.a + _MARGIN:
                break
            with localcontext(_PRECISE):
                ka = _as_decimal(2 * PI * radius)
                if cavity:
                    refuse_resonance(radius, cavity, float(ka - _precise_zero(p)))
                square = 1 - (_precise_zero(p) / ka) ** 2
                self._squares.append(square if abs(square) > Decimal(_LEAST_MU**2) else Decimal(_LEAST_MU**2))
        #: mu_p of those modes.
        self._first = [cmath.sqrt(float(square)) for square in self._squares]
        #: The distance from the origin to the nearest singularity of ln(I0 K0), at most 1/2.
        self.clearance = min([0.5, *(abs(mu) / 1.5 for mu in self._first)])

    def _poles(self, j: Array) -> Array:
        """mu for each of the zeros `j`, which start from the first. The lowest modes get their precise values."""
        mu = np.sqrt(1 - (j / self.a) ** 2 + 0j)
        mu[: len(self._first)] = self._first
        return mu

    def poles_within(self, reach: float) -> Array:
        """The mu_p with abs(mu_p) < `reach`, which must be 1 to 10."""
        j = _first_zeros()
        count = max(len(self._first), bisect(j, self.a * math.hypot(1, reach)))
        return self._poles(j[:count]) if count else j[:0]

    def lowest(self, count: int) -> tuple[Array, Array]:
        """j_p and mu_p of the first `count` modes, which may be 5 to 64."""
        j = _first_zeros()[:count]
        return j, self._poles(j)

    def summed_poles(self, E: float, delay: int, decay: float, fineness: float) -> tuple[Array, Array]:
        """Nodes mu and weights that replace a sum over every mu_p. The arguments after E are those of a `Face`."""
        j, weight = summed_zeros(E, len(self._first) + 1, delay, decay, fineness)
        return self._poles(j), weight

    def phase(self, mu: Array, z: Fraction) -> Array:
        """exp(i mu_p z) for the modes `mu`, which start from the first, and z in wavelengths.

        A mode that propagates has its whole turns dropped in 40 digits.
        """
        phase = np.exp(1j * math.tau * float(z) * mu)
        for p, square in enumerate(self._squares):
            if square > 0:
                with localcontext(_PRECISE):
                    phase[p] = cmath.exp(1j * math.tau * float(square.sqrt() * _as_decimal(z) % 1))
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
