"""The modes inside radius a: the zeros mu_p = sqrt(1 - (j_p / a)^2) of I0(kappa a), where j_p is a zero of J0.

They are the TM modes of a circular waveguide. On a tube they are poles of 1/P, which `wire.Wall` adds to its rule. On a
rod, `tip` sums over them for the field above the end face.
"""

from fractions import Fraction
from itertools import count, takewhile

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.bessel import polar
from ..numerics.precision import radians, working
from ..problem.geometry import refuse_resonance
from .modes import index_rule, newton


def zero(p: Real | int) -> Real:
    """The p-th zero of J0, continued smoothly to a p that is not whole.

    It is the j at which the phase of H0 (see `bessel.polar`) is (p - 1/2) pi.
    """
    target = mp.pi * (p - 0.25)

    def correction(j: Real) -> Real:
        lag, slope = polar(j)
        return (j - target + lag) / slope

    return newton(correction, target + 1 / (8 * target))


class Interior:
    """The modes of the inside of a tube, or of the space above a rod's end.

    Args:
        radius: a, in wavelengths.
        cavity: The name of what is closed enough to resonate at a zero of J0, or None if nothing is.

    Raises:
        InputError: There is a cavity, and ka is too near a zero of J0.
    """

    def __init__(self, radius: Fraction, cavity: str | None) -> None:
        with working(500):
            a = radians(radius)
            nearest = max(1, int(mp.nint(a / mp.pi + 0.25)))
            j = zero(nearest) if a > 1 else a + 1  # A thin wire is far from any zero, and needs no true one.
            if cavity:
                refuse_resonance(radius, cavity, float(a - j))
            #: The modes up to this one propagate, or may nearly do so.
            self._first = nearest
            mu = mp.sqrt(abs(1 - (j / a) ** 2))
            #: The distance from the origin to the nearest singularity of ln(I0 K0), at most 1/2.
            self.clearance = min(0.5, float(mu) / 1.5)
            #: The cancellation in mu_p^2 near cut-off, and in the resonance that goes with it, as a natural logarithm.
            self.guard = max(0.0, -3 * float(mp.log(mu)))
        self._radius = radius

    @property
    def a(self) -> Real:
        """The radius times k, at the working precision."""
        return radians(self._radius)

    def pole(self, p: Real | int) -> Complex:
        """mu_p, which is real for a mode that propagates, and otherwise on the positive imaginary axis."""
        return mp.mpc(mp.sqrt(1 - (zero(p) / self.a) ** 2))

    def poles_within(self, reach: float) -> list[Complex]:
        """The mu_p with abs(mu_p) < `reach`, which must be above 1."""
        return list(takewhile(lambda mu: abs(mu) < reach, map(self.pole, count(1))))

    def summed_poles(self, E: float, delay: int, decay: float, fineness: float) -> tuple[list[Complex], list[Real]]:
        """Values of mu_p, and weights, that replace a sum over every p.

        The arguments are as in `modes.index_rule`, whose steps are made shorter by the factor `fineness`.
        """
        kept = self._first + 1
        nodes, weights = index_rule(fineness * E, kept, delay, fineness * decay)
        # Near cut-off, mu_p would magnify what little a node differs from its whole number.
        return [self.pole(i + 1 if i < kept else p) for i, p in enumerate(nodes)], weights
