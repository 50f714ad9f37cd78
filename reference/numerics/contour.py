"""The two contours that carry every integral, with trapezoid rules that aim at an error of exp(-E).

The trapezoid rule errs by exp(-2 pi width / step) when the integrand is analytic within `width` of the real
axis of its parameter. See docs/method.md. The doubles here only choose a rule: each becomes an mpf before it
is used, so nodes and weights agree with each other to the working precision.
"""

import math
from dataclasses import dataclass

from .precision import Complex, Real, mp

#: Half-widths of the strip of analyticity around G: beside the branch point, ...
BEND = 0.52
#: ... where poles lie on the diagonals, and where they lie on the imaginary axis only.
DIAGONAL, OPEN = 0.72, 1.45
#: The half-width around V. The branch point at -1 takes d/2 from pi/4.
VEE = 0.69
#: G leaves the origin at -45 degrees and levels out this far below the real axis.
_DEPTH = 0.72
#: G has passed the branch point at this abs(lam).
_PAST_BEND = 4.5
#: No pole that V can feel lies beyond this abs(lam).
_PAST_POLES = 60
#: Steps change over this many nodes per unit of E; the poles of the ramp then lie outside the strip.
_RAMP = 0.06


@dataclass(frozen=True)
class Path:
    """Nodes lam, with kappa(lam) and the weights."""

    lam: list[Complex]
    kappa: list[Complex]
    weight: list[Complex]


def kappa_of(offset: Complex) -> Complex:
    """kappa at lam = 1 + offset, with the cut from +1 running up and that from -1 down."""
    return mp.sqrt(-1j * (offset + 2)) * mp.sqrt(1j * offset)


def ramp(t: Real, E: float) -> tuple[Real, Real]:
    """A smooth max(t, 0), and its slope."""
    scale = mp.mpf(_RAMP * E)
    rise = mp.exp(t / scale)
    return scale * mp.log(1 + rise), rise / (1 + rise)


def tail_nodes(E: float, step: Real, decay: float) -> Real:
    """How many nodes `grading` takes to reach exp(-E)."""
    return E / (step * decay * 2)


def grading(t: Real, E: float, step: Real, decay: float) -> tuple[Real, Real]:
    """What to add to u = step t, and to its slope, when the integrand falls as exp(-decay u) for t > 0.

    The step grows as the integrand dies, so that every stretch of the rule errs by the same amount.
    """
    s, slope = ramp(t, E)
    nodes = tail_nodes(E, step, decay)
    root = mp.sqrt(1 - s / nodes)
    return step * (2 * nodes * (1 - root) - s), step * (1 / root - 1) * slope


def even_path(E: float, fade: Real, decay: float, diagonal: Real = 0, start: Real = 0.5) -> Path:
    """G, the half of the report's contour C that serves an even integrand.

    The integral beyond abs(lam) = `fade` must fall as lam^-decay. Up to abs(lam) = `diagonal` the integrand
    may have poles on the diagonals. No singularity may be nearer to the origin than `start`.
    """
    scale = mp.mpf(start)
    steps, ends, u_end, t_end = [], [], mp.zero, mp.zero
    for width, size in ((BEND, _PAST_BEND), (DIAGONAL, diagonal), (OPEN, fade)):
        steps.append(mp.mpf(math.tau * width / E))
        length = max(0, mp.asinh(size / scale) - u_end)
        u_end, t_end = u_end + length, t_end + length / steps[-1]
        ends.append(t_end)
    lam, weight = [], []
    for k in range(int(t_end + tail_nodes(E, steps[-1], decay))):
        t = mp.mpf(k + 0.5)
        u, du = steps[0] * t, steps[0]
        for sign in (1, -1):  # u(t) is odd, so that the rule on t > 0 is half of one on the whole line.
            for i in (0, 1):
                value, slope = ramp(sign * t - ends[i], E)
                u += sign * (steps[i + 1] - steps[i]) * value
                du += (steps[i + 1] - steps[i]) * slope
            value, slope = grading(sign * t - t_end, E, steps[-1], decay)
            u += sign * value
            du += slope
        x = scale * mp.sinh(u)
        bend = 1 / mp.sqrt(1 + (x / _DEPTH) ** 2)
        lam.append(mp.mpc(x, -x * bend))
        weight.append(mp.mpc(1, -(bend**3)) * (scale * mp.cosh(u) * du))
    return Path(lam, [kappa_of(z - 1) for z in lam], weight)


class Vee:
    """V, which wraps the upper cut, for integrands with exp(i lam z) and `nearest` <= z <= `farthest`."""

    def __init__(self, E: float, nearest: Real, farthest: Real) -> None:
        self._size(E, farthest)
        #: Beyond this abs(lam - 1), exp(i lam nearest) is below exp(-E).
        self.reach = mp.sqrt(2) * (E / nearest + self.d)
        self._lay(int(mp.acosh(self.reach / self.d) / self.step) + 1)

    def _size(self, E: float, farthest: Real) -> None:
        self.d, self.step = 1 / max(mp.mpf(10), farthest), mp.mpf(math.tau * VEE / E)

    def _lay(self, count: int) -> None:
        """The left arm mirrors the right one about the cut."""
        right, size = [], self.d / mp.sqrt(2)
        for t in range(count + 1):
            u, slope = self._map(t)
            growth = mp.exp(u)
            sinh, cosh = (growth - 1 / growth) * size / 2, (growth + 1 / growth) * size / 2
            right.append((mp.mpc(sinh, cosh - self.d), mp.mpc(cosh * slope, sinh * slope)))
        nodes = [(-offset.conjugate(), weight.conjugate()) for offset, weight in right[:0:-1]] + right
        self.lam, self.kappa = [1 + offset for offset, _ in nodes], [kappa_of(offset) for offset, _ in nodes]
        self.weight = [weight for _, weight in nodes]

    def _map(self, t: Complex) -> tuple[Complex, Complex]:
        """The parameter at node t, and its slope."""
        return self.step * t, self.step

    def _node_at(self, u: Complex) -> Complex:
        return u / self.step

    def share_below(self, offset: Complex) -> Complex:
        """How much of a pole at lam = 1 + offset the rule sees below V: 1 far below it, and 0 far above."""
        s = mp.asinh(offset / self.d + 1j) - 0.25j * mp.pi
        if abs(s.imag) > VEE:
            return mp.mpf(s.imag < 0)
        return 1 / (1 - mp.expjpi(-2 * self._node_at(s)))


class EndlessVee(Vee):
    """V for 0 <= z <= `farthest`, where the integral beyond abs(lam) = `fade` may fall as slowly as 1/lam."""

    def __init__(self, E: float, fade: Real, farthest: Real) -> None:
        self._size(E, farthest)
        self._E, self._onset = E, mp.acosh(max(fade, _PAST_POLES) / self.d) / self.step
        self._lay(int(self._onset + tail_nodes(E, self.step, 1.0) - 0.5))

    def _map(self, t: Complex) -> tuple[Complex, Complex]:
        (right, right_slope), (left, left_slope) = (grading(x - self._onset, self._E, self.step, 1.0) for x in (t, -t))
        return self.step * t + right - left, self.step + right_slope + left_slope

    def _node_at(self, u: Complex) -> Complex:
        t = u / self.step
        for _ in range(mp.prec.bit_length()):  # Newton's method: at the poles, the map is still nearly the plain one.
            value, slope = self._map(t)
            t -= (value - u) / slope
        return t
