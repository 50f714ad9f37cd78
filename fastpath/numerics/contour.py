"""The contours G and V in the plane of the axial wavenumber lam, with trapezoid rules that err by about exp(-E).

The solver's integrands have branch points at lam = +1 and -1, in units of k. G (`even_path`) runs from the origin to
infinity below the real axis, and serves even integrands. V (`vee`, `endless_vee`) wraps the cut that runs up from +1,
and serves integrands with exp(i lam z). An integral is the sum of the integrand at the nodes times the weights.

The trapezoid rule errs by exp(-2 pi width / step) when the integrand is analytic within `width` of the real axis of its
parameter, so each step here is 2 pi width / E.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .arrays import Array

#: The half-width of the strip of analyticity around G, where it bends past the branch point.
BEND = 0.5
#: The half-width where poles lie on the diagonals of the plane.
DIAGONAL = 0.72
#: The half-width where poles lie on the imaginary axis only.
OPEN = 1.45
#: The half-width around V. The branch point at -1 takes d/2 from pi/4.
VEE = 0.66
#: G leaves the origin at -45 degrees and levels out this far below the real axis.
_DEPTH = 0.7
#: G has passed the branch point at this abs(lam).
_PAST_BEND = 4.0
#: No pole that affects the rule on V lies beyond this abs(lam).
_PAST_POLES = 50.0
#: Steps change over this many nodes per unit of E; the poles of the ramp then lie outside the strip.
_RAMP = 0.06


@dataclass(frozen=True)
class Path:
    """A quadrature rule on G: the integral of f is `weight @ f(lam)`."""

    #: The nodes, in units of k.
    lam: Array
    #: sqrt(lam^2 - 1) at the nodes, on the branch of `kappa_of`.
    kappa: Array
    #: dlam at the nodes.
    weight: Array


def kappa_of(offset: Array) -> Array:
    """kappa = sqrt(lam^2 - 1) at lam = 1 + offset, with the cut from +1 running up and that from -1 down."""
    return np.sqrt(-1j * (offset + 2)) * np.sqrt(1j * offset)


def ramp(t: Array, E: float) -> tuple[Array, Array]:
    """A smooth max(t, 0), and its slope. It changes a rule's step without spoiling the rule's convergence."""
    scale = _RAMP * E
    beyond = t.real > 0
    small = np.exp(np.where(beyond, -t, t) / scale)
    return np.where(beyond, t, 0) + scale * np.log1p(small), np.where(beyond, 1, small) / (1 + small)


def tail_nodes(E: float, step: float, decay: float) -> float:
    """How many nodes `grading` needs to follow an integrand that falls as exp(-decay u) down to exp(-E)."""
    return E / (2 * decay * step)


def grading(t: Array, E: float, step: float, decay: float) -> tuple[Array, Array]:
    """What to add to u = step t, and to its slope, when the integrand falls as exp(-decay u) for t > 0.

    The step grows as the integrand dies, so that every stretch of the rule errs by the same amount.
    """
    s, slope = ramp(t, E)
    root = np.sqrt(1 - s / tail_nodes(E, step, decay))
    return E / decay * (1 - root) - step * s, step * (1 / root - 1) * slope


def even_path(E: float, fade: float, decay: float, diagonal: float = 0.0, start: float = 0.5) -> Path:
    """The rule on G, the half of the 1968 report's contour C that serves an even integrand.

    Args:
        E: The rule aims at an error of exp(-E).
        fade: The abs(lam) beyond which the rest of the integral falls as lam^-decay.
        decay: The power of that fall.
        diagonal: The abs(lam) up to which the integrand may have poles on the diagonals.
        start: The least distance from the origin to a singularity.
    """
    # Rounding outwards lets neighbouring geometries share a rule.
    octaves = math.ceil(-math.log2(start))
    log_diagonal = math.ceil(2 * math.log(diagonal)) / 2 if diagonal > _PAST_BEND else 0.0
    log_fade = math.ceil(2 * math.log(max(fade, diagonal, _PAST_BEND))) / 2
    return _even_path(E, log_fade, decay, log_diagonal, octaves)


@lru_cache(maxsize=512)
def _even_path(E: float, log_fade: float, decay: float, log_diagonal: float, octaves: int) -> Path:
    """`even_path` for rounded arguments, where `start` is 2^-octaves.

    The nodes lie at half-integer t, and Re lam = scale sinh(u(t)). The slope of u takes one value on each of three
    stretches, as wide a step as that stretch's strip allows, and then grows through the tail.
    """
    scale = 0.5**octaves
    # Each stretch has the half-width of its strip, and the ln(lam) at which it ends.
    stretches = [(BEND, math.log(_PAST_BEND)), (DIAGONAL, log_diagonal), (OPEN, log_fade)]
    steps, ends = [], []  # The step in u along each stretch, and the t at which it ends.
    u_end = t_end = 0.0
    for width, log_lam in stretches:
        steps.append(math.tau * width / E)
        length = max(0.0, log_lam + math.log(2 / scale) - u_end)
        u_end = u_end + length
        t_end = t_end + length / steps[-1]
        ends.append(t_end)
    t = np.arange(0.5, t_end + tail_nodes(E, steps[-1], decay) - 0.5)
    u = steps[0] * t
    du = np.full_like(t, steps[0])
    for sign in (1, -1):  # u(t) is odd, so that the rule on t > 0 is half of one on the whole line.
        for i in (0, 1):
            value, slope = ramp(sign * t - ends[i], E)
            u += sign * (steps[i + 1] - steps[i]) * value
            du += (steps[i + 1] - steps[i]) * slope
        value, slope = grading(sign * t - t_end, E, steps[-1], decay)
        u += sign * value
        du += slope
    x = scale * np.sinh(u)
    bend = 1 / np.sqrt(1 + (x / _DEPTH) ** 2)
    lam = x * (1 - 1j * bend)
    return Path(lam, kappa_of(lam - 1), (1 - 1j * bend**3) * scale * np.cosh(u) * du)


class Vee:
    """A rule on V, the hyperbola that wraps the upper cut. Its asymptotes meet `d` below the branch point.

    It has `count` nodes on each arm and one at the vertex, `step` apart in its parameter. The integral
    of f is `weight @ f(lam)`.
    """

    def __init__(self, step: float, d: float, count: int) -> None:
        self.d, self.step = d, step
        u, slope = self._map(np.arange(-count, count + 1))
        s = u + 0.25j * math.pi
        #: lam - 1, which keeps its digits when d is tiny.
        self.offset = self.d * (np.sinh(s) - 1j)
        self.lam = 1 + self.offset
        self.kappa = kappa_of(self.offset)
        self.weight = self.d * slope * np.cosh(s)
        #: The largest abs(lam - 1).
        self.reach = abs(complex(self.offset[-1]))

    def _map(self, t: Array) -> tuple[Array, Array | float]:
        """The parameter at node t, and its slope."""
        return self.step * t, self.step

    def _node_at(self, u: Array) -> Array:
        """The inverse of `_map`: the node number t, which may be complex, at which the parameter is u."""
        return u / self.step

    def share_below(self, offset: Array) -> Array:
        """How much of a pole at lam = 1 + offset the rule counts as lying below V: 1 far below it, and 0 far above.

        Near V the share is complex. The trapezoid rule's error from the pole is known exactly, and the share holds it.
        """
        s = np.arcsinh(offset / self.d + 1j) - 0.25j * math.pi
        share = (s.imag < 0).astype(complex)
        near = np.abs(s.imag) < VEE
        if near.any():
            share[near] = 1 / (1 - np.exp(-1j * math.tau * self._node_at(s[near])))
        return share


class _EndlessVee(Vee):
    """A rule on V whose steps grow beyond abs(lam) = `fade`, to follow an integral that falls only as 1/lam."""

    def __init__(self, E: float, step: float, fade: float, d: float) -> None:
        self._E = E
        self._onset = math.acosh(fade / d) / step
        super().__init__(step, d, int(self._onset + tail_nodes(E, step, 1.0) - 0.5))

    def _map(self, t: Array) -> tuple[Array, Array]:
        right, right_slope = grading(t - self._onset, self._E, self.step, 1.0)
        left, left_slope = grading(-t - self._onset, self._E, self.step, 1.0)
        return self.step * t + right - left, self.step + right_slope + left_slope

    def _node_at(self, u: Array) -> Array:
        t = u / self.step
        for _ in range(4):  # Newton's method: at the poles, the map is still within a few per cent of the plain one.
            value, slope = self._map(t)
            t = t - (value - u) / slope
        return t


_vee = lru_cache(maxsize=512)(Vee)
_endless_vee = lru_cache(maxsize=256)(_EndlessVee)


def _dip(farthest: float) -> float:
    """How far V dips below the branch point: at most 1/`farthest`, so that no wave grows much on V.

    Rounding to a power of two lets neighbouring antennas share a rule.
    """
    return 0.1 / 2 ** math.ceil(math.log2(max(1, farthest / 10)))


def vee(E: float, nearest: float, farthest: float) -> Vee:
    """The rule on V for integrands with exp(i lam z), where `nearest` <= z <= `farthest`, in radians."""
    d = _dip(farthest)
    step = math.tau * VEE / E
    return _vee(step, d, math.ceil(math.acosh(math.sqrt(2) * (E / nearest / d + 1)) / step))


def endless_vee(E: float, fade: float, farthest: float) -> Vee:
    """The rule on V for 0 <= z <= `farthest`, in radians, where exp(i lam z) may not cut the integrand off.

    The integral beyond abs(lam) = `fade` may fall as slowly as 1/lam.
    """
    rounded_fade = math.exp(math.ceil(2 * math.log(max(fade, _PAST_POLES))) / 2)
    return _endless_vee(E, math.tau * VEE / E, rounded_fade, _dip(farthest))
