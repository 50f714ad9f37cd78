"""The TM modes of the cable, eq. [A-2], and a short rule for sums over all of them.

The short sum and the whole one differ from the integral over n by the same aliasing error. That error comes from
singularities near the imaginary axis, where the rule's map is the identity.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

from ..numerics.arithmetic import Real, mp
from ..numerics.bessel import polar
from ..numerics.contour import OPEN, grading, tail_nodes
from ..numerics.precision import RealOrComplex, confirmed, digits_asked, real, remembered_rule
from ..problem import AccuracyError, Number, within
from ..problem.arguments import mode_number
from ..problem.geometry import RATIO
from .annulus import Annulus, thin_guard

#: A right-angled conducting edge makes a sum over modes, cut off at n, err by n^-EDGE_DECAY.
EDGE_DECAY = 4 / 3


@remembered_rule
def index_rule(E: float, kept: int, delay: int = 0, decay: float = EDGE_DECAY) -> tuple[list[Real], list[Real]]:
    """Nodes n and weights that replace a sum over n = 1, 2, ... of a function analytic for Re n > `kept`.

    The nodes are n(t) at whole t, with the weights n'(t). The map is the identity, to exp(-E), up to `kept`,
    and exponential later. The terms are taken to leave a tail of n^-decay from n = exp(delay) on.
    """
    step = mp.mpf(math.tau * OPEN / E)
    onset = math.log(3 * E) / step  # Nodes that the exponential part takes to come in.
    size = kept + onset
    fade = onset + (delay - mp.log(size)) / step
    nodes, weights = [], []
    for t in range(1 - kept, int(fade + tail_nodes(E, step, decay)) + 1):
        extra, extra_slope = grading(t - fade, E, step, decay)
        hold = E * mp.exp(-step * max(mp.mpf(t), -onset))
        growth = size * mp.exp(step * (t - onset) + extra - hold)
        nodes.append(kept + t + growth)
        weights.append(1 + growth * (step * (1 + hold) + extra_slope))
    return nodes, weights


def newton(correction: Callable[[RealOrComplex], RealOrComplex], x: RealOrComplex) -> RealOrComplex:
    """The zero of a function, given its Newton correction and a good start."""
    for _ in range(40):
        change = correction(x)
        x -= change
        if abs(change) <= mp.ldexp(abs(x), -mp.prec // 2 - 4):
            return x
    raise AccuracyError(f"Newton's method did not converge near {mp.nstr(x, 8)}")


def root(gap: Annulus, n: Real | int) -> Real:
    """xi with phi(xi b) - phi(xi a) = n pi, for any real n >= 1.

    The left side rises with xi, so Newton's method can neither skip nor repeat a root.
    """
    target = mp.pi * n

    def correction(xi: Real) -> Real:
        (lag_a, slope_a), (lag_b, slope_b) = polar(xi * gap.a), polar(xi * gap.b)
        return (xi * gap.w - target + lag_b - lag_a) / (gap.b * slope_b - gap.a * slope_a)

    guess = target / gap.w
    return newton(correction, guess - 1 / (8 * gap.a * gap.b * guess + 1.5 * gap.b))


class Mode:
    """Mode n of the cable. A node of `index_rule` acts as one, with its weight as part of eta."""

    def __init__(self, gap: Annulus, n: Real | int, weight: Real = mp.one, whole: bool = True) -> None:
        self.xi = root(gap, n)
        inner, outer = gap.a * polar(self.xi * gap.a)[1], gap.b * polar(self.xi * gap.b)[1]
        #: sqrt(b) times the field of the normalised mode at r = b.
        self.eta = mp.sqrt(2 * weight * outer / (gap.b * (outer - inner)))
        self.gamma2 = self.xi**2 - 1
        #: 1/theta = H0(xi b) / H0(xi a) for a `whole` mode, and 0 for one that does not reach the tip.
        self.inverse_theta = (-1) ** int(mp.nint(n)) * mp.sqrt(inner / outer) if whole else mp.zero


def summed_modes(gap: Annulus, E: float, kept: int, delay: int = 0) -> list[Mode]:
    """What stands for all the higher modes. The first `kept` of them are whole."""
    rule = zip(*index_rule(E, max(kept, 1), delay), strict=True)
    return [Mode(gap, n, weight, i < kept) for i, (n, weight) in enumerate(rule)]


def confirmed_roots(ratio: Fraction, modes: Sequence[int], digits: int) -> list[Real]:
    """The roots k_n a of these modes alone, for b/a = `ratio`."""

    def compute(_: float) -> list[Real]:
        gap = Annulus(mp.one, real(ratio - 1))
        return [root(gap, n) for n in modes]

    return confirmed(compute, digits, "modal_roots", guard=thin_guard(ratio))[0]


def modal_roots(ratio: Number, count: int, *, digits: int = 30) -> list[Real]:
    """The first `count` roots k_n a of eq. [A-2].

    Args:
        ratio: b/a.
        count: Up to 100,000.
        digits: The significant digits to confirm; 5 to 60.

    Returns:
        Real numbers, rising.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    >>> import mpmath
    >>> mpmath.nstr(modal_roots(2, 1)[0], 30)
    '3.12303091959569220507846574822'
    """
    b_over_a, count = within("ratio", ratio, *RATIO), mode_number("count", count)
    return confirmed_roots(b_over_a, range(1, count + 1), digits_asked(digits))
