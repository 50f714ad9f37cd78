"""The modes inside radius a: the zeros mu_p = sqrt(1 - (j_p / a)^2) of I0(kappa a)."""

from fractions import Fraction
from itertools import count, takewhile

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.bessel import polar
from ..numerics.precision import radians, working
from ..problem.geometry import refuse_resonance
from .modes import index_rule, newton


def zero(p: Real | int) -> Real:
    """j with phi(j) = (p - 1/2) pi: the zeros of J0 when p is whole."""
    target = mp.pi * (p - 0.25)

    def correction(j: Real) -> Real:
        lag, slope = polar(j)
        return (j - target + lag) / slope

    return newton(correction, target + 1 / (8 * target))


class Interior:
    """The inside of the tube, or the space above the rod's end."""

    def __init__(self, radius: Fraction, cavity: str | None) -> None:
        """`cavity` names what is closed enough to resonate at a zero of J0, if anything is."""
        with working(500):
            a = radians(radius)
            nearest = max(1, int(mp.nint(a / mp.pi + 0.25)))
            j = zero(nearest) if a > 1 else a + 1
            if cavity:
                refuse_resonance(radius, cavity, float(a - j))
            #: The modes up to this one propagate, or may nearly do so.
            self._first = nearest
            mu = mp.sqrt(abs(1 - (j / a) ** 2))
            #: The distance from the origin to the nearest singularity of ln(I0 K0), at most 1/2.
            self.clearance = min(0.5, float(mu) / 1.5)
            #: The cancellation in mu_p^2 near cut-off, and in the resonance that goes with it.
            self.guard = max(0.0, -3 * float(mp.log(mu)))
        self._radius = radius

    @property
    def a(self) -> Real:
        return radians(self._radius)

    def _pole(self, p: Real | int) -> Complex:
        return mp.mpc(mp.sqrt(1 - (zero(p) / self.a) ** 2))

    def poles_within(self, reach: float) -> list[Complex]:
        """The mu_p with abs(mu_p) < `reach`, which must be above 1."""
        return list(takewhile(lambda mu: abs(mu) < reach, map(self._pole, count(1))))

    def summed_poles(self, E: float, delay: int, decay: float) -> tuple[list[Complex], list[Real]]:
        """Nodes and weights that replace a sum over every mu_p."""
        kept = self._first + 1
        nodes, weights = index_rule(E, kept, delay, decay)
        # Near cut-off, mu_p would magnify what little a node differs from its whole number.
        return [self._pole(i + 1 if i < kept else p) for i, p in enumerate(nodes)], weights
