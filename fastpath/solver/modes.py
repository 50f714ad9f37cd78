"""The TM modes of the cable, from the 1968 report's eq. [A-2], and a short rule for sums over all of them.

Mode n has the radial wavenumber xi_n, which `roots` finds. Sums over the modes converge slowly, so `index_rule`
replaces them by weighted sums over a few dozen real n. `Modes` holds those for `Aperture`, in the notation of
`fastpath.solver`. The public `modal_roots` gives the roots themselves.
"""

import math
from functools import lru_cache

import numpy as np

from reference.problem import AccuracyError, within
from reference.problem.arguments import mode_number
from reference.problem.geometry import RATIO

from ..numerics.arrays import Array, Broadcast, Numbers
from ..numerics.bessel import polar
from ..numerics.contour import OPEN, grading, tail_nodes
from ..numerics.settings import own_settings
from .annulus import Annulus

#: A right-angled conducting edge makes a sum over modes, cut off at n, err by n^-EDGE_DECAY.
EDGE_DECAY = 4 / 3
#: The last relative step to a root, times the last change in the slope, is about the error that is left.
_SETTLED = 3e-16


@lru_cache(maxsize=512)
def index_rule(E: float, kept: int, delay: int = 0, decay: float = EDGE_DECAY) -> tuple[Array, Array]:
    """Nodes n and weights that replace a sum over n = 1, 2, ... of a function analytic for Re n > `kept`.

    The nodes are n(t) at whole t, with the weights n'(t). The map is the identity at first, and exponential later.

    Args:
        E: The rule aims at an error of exp(-E).
        kept: The first so many nodes are 1, 2, ..., with a weight of 1, to within exp(-E).
        delay: The terms start to fall off at n = exp(delay).
        decay: From there on, the sum of the terms beyond n is taken to fall as n^-decay.
    """
    step = math.tau * OPEN / E
    onset = math.log(3 * E) / step  # Nodes that the exponential part takes to come in.
    size = kept + onset
    fade = onset + (delay - math.log(size)) / step
    t = np.arange(1.0 - kept, fade + tail_nodes(E, step, decay))
    extra, extra_slope = grading(t - fade, E, step, decay)
    hold = E * np.exp(-step * np.maximum(t, -onset))
    growth = size * np.exp(step * (t - onset) + extra - hold)
    return kept + t + growth, 1 + growth * (step * (1 + hold) + extra_slope)


def roots(annulus: Annulus, n: Array) -> tuple[Array, Array, Array]:
    """The roots xi of eq. [A-2] for any real n >= 1, and the `excess` of `polar` at xi a and at xi b.

    With phi the phase of the Hankel function H0, they solve phi(xi b) - phi(xi a) = n pi. The left side rises with xi,
    so Newton's method can neither skip nor repeat a root. An AccuracyError is raised if it does not converge.
    """
    a, b, w = annulus.a, annulus.b, annulus.w
    target = math.pi * n
    guess = target / w
    # McMahon's two corrections, DLMF 10.21.50, as a fraction that stays small for a thin wire.
    bend = 25 / 48 * (1 / (a * a) + 1 / (a * b) + 1 / (b * b)) - 1 / (8 * a * b)
    xi = guess - guess / (8 * a * b * (guess * guess + bend))
    radii = np.array([[a], [b]])
    last_change = last_excess = None
    for _ in range(12):
        lag, excess = (part.reshape(2, -1) for part in polar((radii * xi).ravel()))
        change = (xi * w - target + (lag[1] - lag[0])) / (w + b * excess[1] - a * excess[0])
        xi = xi - change
        if last_change is not None and np.abs((excess - last_excess) * (change / xi)).max() < _SETTLED:
            # The last step is so small that a secant carries `excess` across it.
            at_a, at_b = excess + (excess - last_excess) * (change / (last_change + 1e-30 * xi))
            return xi, at_a, at_b
        last_change, last_excess = change, excess
    raise AccuracyError(f"the modal roots for ratio = {b / a} did not converge")


class Modes:
    """The cable's higher modes at the nodes of `index_rule`, from n = 1. The rule's weights are part of `eta`.

    The first `kept` are true modes, with whole n. The other arguments are those of `index_rule`.
    """

    def __init__(self, annulus: Annulus, E: float, kept: int, delay: int = 0) -> None:
        n, weight = index_rule(E, max(kept, 1), delay)
        #: The radial wavenumbers, in units of k.
        self.xi, at_a, at_b = roots(annulus, n)
        a, b, w = annulus.a, annulus.b, annulus.w
        eta2 = 2 * weight * (1 + at_b) / (w + b * at_b - a * at_a)
        #: sqrt(b) times the field of the normalised mode at r = b, for n >= 1.
        self.eta = np.sqrt(eta2)
        #: gamma_n^2 = xi_n^2 - 1, where gamma_n is the mode's rate of decay along the axis in air.
        self.gamma2 = (self.xi - 1) * (self.xi + 1)
        #: 1/theta for the `kept` modes that reach the tip, and 0 for the others.
        self.inverse_theta = np.zeros_like(n)
        if kept:
            self.inverse_theta[:kept] = inverse_theta(annulus, n[:kept].round(), at_a[:kept], at_b[:kept])


def inverse_theta(annulus: Annulus, n: Array, at_a: Array, at_b: Array) -> Array:
    """1/theta_n = H0(xi b) / H0(xi a) for whole n. It is real, of sign (-1)^n. `at_a` and `at_b` come from `roots`."""
    return (1 - 2 * (n % 2)) * np.sqrt(annulus.a / annulus.b * (1 + at_a) / (1 + at_b))


@own_settings
def modal_roots(ratio: Numbers, count: int) -> Array:
    """The cut-off wavenumbers of the cable's TM0n modes, times a: the roots `k_n a` of the 1968 report's eq. [A-2].

    Args:
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        count: How many roots are wanted, from 1 to 100,000.

    Returns:
        An array of real numbers without a unit, in the shape of `ratio` with the rising roots along one more axis.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> modal_roots(2, 2).round(10).tolist()
        [3.1230309196, 6.273435714]
    """
    n = np.arange(1.0, mode_number("count", count) + 1)
    call = Broadcast(ratio=ratio)
    call.limit(len(n), "count")
    ratios = call.checked(lambda value: within("ratio", value, *RATIO))
    return np.reshape([roots(Annulus(1.0, float(x - 1)), n)[0] for x in ratios], (*call.shape, len(n)))
