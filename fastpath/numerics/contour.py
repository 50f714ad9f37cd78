"""The two contours that carry every integral, with trapezoid rules that aim at an error of exp(-E).

The trapezoid rule errs by exp(-2 pi width / step) when the integrand is analytic within `width` of the real
axis of its parameter. See docs/reference/method.md.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .arrays import Array

#: Half-widths of the strip of analyticity around G: beside the branch point, ...
BEND = 0.5
#: ... where poles lie on the diagonals, and where they lie on the imaginary axis only.
DIAGONAL, OPEN = 0.72, 1.45
#: The half-width around V. The branch point at -1 takes d/2 from pi/4.
VEE = 0.66
#: G leaves the origin at -45 degrees and levels out this far below the real axis.
_DEPTH = 0.7
#: G has passed the branch point at this abs(lam).
_PAST_BEND = 4.0
#: No pole that V can feel lies beyond this abs(lam).
_PAST_POLES = 50.0
#: Steps change over this many nodes per unit of E; the poles of the ramp then lie outside the strip.
_RAMP = 0.06


@dataclass(frozen=True)
class Path:
    """Nodes lam, with kappa(lam) and the weights."""

    lam: Array
    kappa: Array
    weight: Array


def kappa_of(offset: Array) -> Array:
    """kappa at lam = 1 + offset, with the cut from +1 running up and that from -1 down."""
    return np.sqrt(-1j * (offset + 2)) * np.sqrt(1j * offset)


def ramp(t: Array, E: float) -> tuple[Array, Array]:
    """A smooth max(t, 0), and its slope."""
    scale = _RAMP * E
    beyond = t.real > 0
    small = np.exp(np.where(beyond, -t, t) / scale)
    return np.where(beyond, t, 0) + scale * np.log1p(small), np.where(beyond, 1, small) / (1 + small)


def tail_nodes(E: float, step: float, decay: float) -> float:
    """How many nodes `grading` takes to reach exp(-E)."""
    return E / (2 * decay * step)


def grading(t: Array, E: float, step: float, decay: float) -> tuple[Array, Array]:
    """What to add to u = step t, and to its slope, when the integrand falls as exp(-decay u) for t > 0.

    The step grows as the integrand dies, so that every stretch of the rule errs by the same amount.
    """
    s, slope = ramp(t, E)
    root = np.sqrt(1 - s / tail_nodes(E, step, decay))
    return E / decay * (1 - root) - step * s, step * (1 / root - 1) * slope


def even_path(E: float, fade: float, decay: float, diagonal: float = 0.0, start: float = 0.5) -> Path:
    """G, the half of the report's contour C that serves an even integrand.

    The integral beyond abs(lam) = `fade` must fall as lam^-decay. Up to abs(lam) = `diagonal` the integrand
    may have poles on the diagonals. No singularity may be nearer to the origin than `start`.
    """
    # Rounding outwards lets neighbouring geometries share a rule.
    octaves = math.ceil(-math.log2(start))
    reach = math.ceil(2 * math.log(diagonal)) / 2 if diagonal > _PAST_BEND else 0.0
    return _even_path(E, math.ceil(2 * math.log(max(fade, diagonal, _PAST_BEND))) / 2, decay, reach, octaves)


@lru_cache(maxsize=512)
def _even_path(E: float, log_fade: float, decay: float, log_diagonal: float, octaves: int) -> Path:
    scale = 0.5**octaves
    stretches = [(BEND, math.log(_PAST_BEND)), (DIAGONAL, log_diagonal), (OPEN, log_fade)]
    steps, ends, u_end, t_end = [], [], 0.0, 0.0
    for width, log_lam in stretches:
        steps.append(math.tau * width / E)
        length = max(0.0, log_lam + math.log(2 / scale) - u_end)
        u_end, t_end = u_end + length, t_end + length / steps[-1]
        ends.append(t_end)
    t = np.arange(0.5, t_end + tail_nodes(E, steps[-1], decay) - 0.5)
    u, du = steps[0] * t, np.full_like(t, steps[0])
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
    """V, which wraps the upper cut and dips `d` below the branch point, with `count` nodes on each arm."""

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
        return u / self.step

    def share_below(self, offset: Array) -> Array:
        """How much of a pole at lam = 1 + offset the rule sees below V: 1 far below it, and 0 far above."""
        s = np.arcsinh(offset / self.d + 1j) - 0.25j * math.pi
        share = (s.imag < 0).astype(complex)
        if (near := np.abs(s.imag) < VEE).any():
            share[near] = 1 / (1 - np.exp(-1j * math.tau * self._node_at(s[near])))
        return share


class _EndlessVee(Vee):
    def __init__(self, E: float, step: float, fade: float, d: float) -> None:
        self._E, self._onset = E, math.acosh(fade / d) / step
        super().__init__(step, d, int(self._onset + tail_nodes(E, step, 1.0) - 0.5))

    def _map(self, t: Array) -> tuple[Array, Array]:
        (right, right_slope), (left, left_slope) = (grading(x - self._onset, self._E, self.step, 1.0) for x in (t, -t))
        return self.step * t + right - left, self.step + right_slope + left_slope

    def _node_at(self, u: Array) -> Array:
        t = u / self.step
        for _ in range(4):  # Newton's method: at the poles, the map is still within a few per cent of the plain one.
            value, slope = self._map(t)
            t = t - (value - u) / slope
        return t


_vee, _endless_vee = lru_cache(maxsize=512)(Vee), lru_cache(maxsize=256)(_EndlessVee)


def _dip(farthest: float) -> float:
    """At most 1/`farthest`, so that no wave grows much on V. Rounding lets neighbouring antennas share a rule."""
    return 0.1 / 2 ** math.ceil(math.log2(max(1, farthest / 10)))


def vee(E: float, nearest: float, farthest: float) -> Vee:
    """V for integrands with exp(i lam z) and `nearest` <= z <= `farthest`."""
    d, step = _dip(farthest), math.tau * VEE / E
    return _vee(step, d, math.ceil(math.acosh(math.sqrt(2) * (E / nearest / d + 1)) / step))


def endless_vee(E: float, fade: float, farthest: float) -> Vee:
    """V for 0 <= z <= `farthest`, where the integral beyond abs(lam) = `fade` may fall as slowly as 1/lam."""
    return _endless_vee(
        E, math.tau * VEE / E, math.exp(math.ceil(2 * math.log(max(fade, _PAST_POLES))) / 2), _dip(farthest)
    )
