"""The TM modes of the cable, eq. [A-2], and a short rule for sums over all of them.

`aperture` expands its field in these modes. Sums over them converge only as n^(-4/3), so `index_rule` replaces each by
a short weighted sum over values of n that grow exponentially and need not be whole. `root` and `Mode` are defined for
any real n >= 1 to suit it.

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

    The nodes are n(t) at whole t, with the weights n'(t).

    Args:
        E: The rule aims at an error of exp(-E).
        kept: The map n(t) is the identity, to exp(-E), up to this n, and exponential later.
        delay: The terms are taken to fall as a power from n = exp(delay) on.
        decay: From there, the sum of the terms beyond n is taken to be of the order of n^-decay.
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
    """The zero of a function f by Newton's method, from a good start `x`. `correction` gives f/f'.

    It stops at a step below half the working digits, since the error left is then about its square. It raises an
    AccuracyError if that takes more than 40 steps.
    """
    for _ in range(40):
        change = correction(x)
        x -= change
        if abs(change) <= mp.ldexp(abs(x), -mp.prec // 2 - 4):
            return x
    raise AccuracyError(f"Newton's method did not converge near {mp.nstr(x, 8)}")


def root(annulus: Annulus, n: Real | int) -> Real:
    """xi_n, the radial wavenumber of the cable's mode n, in units of k, for any real n >= 1.

    It solves phi(xi b) - phi(xi a) = n pi, where phi is the phase of H0. The left side rises with xi, so Newton's
    method can neither skip nor repeat a root.
    """
    target = mp.pi * n

    def correction(xi: Real) -> Real:
        lag_a, slope_a = polar(xi * annulus.a)
        lag_b, slope_b = polar(xi * annulus.b)
        return (xi * annulus.w - target + lag_b - lag_a) / (annulus.b * slope_b - annulus.a * slope_a)

    guess = target / annulus.w
    return newton(correction, guess - 1 / (8 * annulus.a * annulus.b * guess + 1.5 * annulus.b))


class Mode:
    """Mode n of the cable: its xi_n, gamma_n^2, eta_n and 1/theta_n.

    A node of `index_rule` acts as a mode, with its `weight` as part of eta. A mode is `whole` if it keeps the term
    1/theta_n of T_n, which needs a whole n.
    """

    def __init__(self, annulus: Annulus, n: Real | int, weight: Real = mp.one, whole: bool = True) -> None:
        self.xi = root(annulus, n)
        _, slope_a = polar(self.xi * annulus.a)
        _, slope_b = polar(self.xi * annulus.b)
        inner, outer = annulus.a * slope_a, annulus.b * slope_b
        #: sqrt(b) times the field of the normalised mode at r = b.
        self.eta = mp.sqrt(2 * weight * outer / (annulus.b * (outer - inner)))
        self.gamma2 = self.xi**2 - 1
        #: 1/theta = H0(xi b) / H0(xi a) for a `whole` mode, and 0 for one that does not reach the tip.
        self.inverse_theta = (-1) ** int(mp.nint(n)) * mp.sqrt(inner / outer) if whole else mp.zero


def summed_modes(annulus: Annulus, E: float, kept: int, delay: int = 0) -> list[Mode]:
    """The modes that stand for all the higher modes of the cable in a sum: one for each node of `index_rule`.

    The first `kept` of them are whole, and keep their term 1/theta_n. `E` and `delay` are as in `index_rule`.
    """
    rule = zip(*index_rule(E, max(kept, 1), delay), strict=True)
    return [Mode(annulus, n, weight, i < kept) for i, (n, weight) in enumerate(rule)]


def confirmed_roots(ratio: Fraction, modes: Sequence[int], digits: int) -> list[Real]:
    """The roots k_n a of eq. [A-2] for each n in `modes`, confirmed to `digits`, on a cable with b/a = `ratio`."""

    def compute(_: float) -> list[Real]:
        annulus = Annulus(mp.one, real(ratio - 1))
        return [root(annulus, n) for n in modes]

    roots, _ = confirmed(compute, digits, "modal_roots", guard=thin_guard(ratio))
    return roots


def modal_roots(ratio: Number, count: int, *, digits: int = 30) -> list[Real]:
    """The cut-off wavenumbers of the cable's TM0n modes, times a: the roots `k_n a` of the 1968 report's eq. [A-2].

    Args:
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        count: How many roots are wanted, from 1 to 100,000.
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        The first `count` roots in rising order, as real numbers without a unit.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> import mpmath
        >>> mpmath.nstr(modal_roots(2, 1)[0], 30)
        '3.12303091959569220507846574822'
    """
    b_over_a = within("ratio", ratio, *RATIO)
    count = mode_number("count", count)
    return confirmed_roots(b_over_a, range(1, count + 1), digits_asked(digits))
