"""The two contours that carry every integral, with trapezoid rules that aim at an error of exp(-E).

The trapezoid rule errs by exp(-2 pi width / step) when the integrand is analytic within `width` of the real
axis of its parameter. See docs/reference/method.md. The doubles here only choose a rule: each becomes an mpf before it
is used, so nodes and weights agree with each other to the working precision.

G leaves the origin at -45 degrees, and levels out 0.7 below the real axis. V is mu = 1 - i d + d sinh(s + i pi/4), with
d at most 0.1 and 1/z. Steps widen as an integrand dies away, so that each stretch errs alike. Of a pole at s, the rule
on V sees the share 1/(1 - exp(-2 pi i s / step)) as lying below, and that share of its residue is added.
"""

import math
from dataclasses import dataclass

from .arithmetic import Complex, Real, mp
from .precision import RealOrComplex, remembered_rule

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


def ramp(t: RealOrComplex, E: float) -> tuple[RealOrComplex, RealOrComplex]:
    """A smooth max(t, 0), and its slope."""
    scale = mp.mpf(_RAMP * E)
    rise = mp.exp(t / scale)
    return scale * mp.log(1 + rise), rise / (1 + rise)


def tail_nodes(E: float, step: Real, decay: float) -> Real:
    """How many nodes `grading` takes to reach exp(-E)."""
    return E / (step * decay * 2)


def grading(t: RealOrComplex, E: float, step: Real, decay: float) -> tuple[RealOrComplex, RealOrComplex]:
    """What to add to u = step t, and to its slope, when the integrand falls as exp(-decay u) for t > 0.

    The step grows as the integrand dies, so that every stretch of the rule errs by the same amount.
    """
    s, slope = ramp(t, E)
    nodes = tail_nodes(E, step, decay)
    root = mp.sqrt(1 - s / nodes)
    return step * (2 * nodes * (1 - root) - s), step * (1 / root - 1) * slope


def even_path(E: float, fade: Real, decay: float, diagonal: Real = mp.zero, start: float = 0.5) -> Path:
    """G, the half of the report's contour C that serves an even integrand.

    The integral beyond abs(lam) = `fade` must fall as lam^-decay. Up to abs(lam) = `diagonal` the integrand
    may have poles on the diagonals. No singularity may be nearer to the origin than `start`.
    """
    # Rounding outwards lets neighbouring antennas share a rule.
    return _even_path(E, _rounded_up(fade), decay, _rounded_up(diagonal), 1 / _rounded_up(1 / mp.mpf(start)))


def _rounded_up(size: Real) -> Real:
    """To a power of 2, or half-way between two."""
    return mp.ldexp(mp.ceil(mp.ldexp(size, 2 - (power := mp.mag(size)))), power - 2) if size else mp.zero


@remembered_rule
def _even_path(E: float, fade: Real, decay: float, diagonal: Real, scale: Real) -> Path:
    steps, ends, u_end, t_end = [], [], mp.zero, mp.zero
    for width, size in ((BEND, _PAST_BEND), (DIAGONAL, diagonal), (OPEN, fade)):
        steps.append(mp.mpf(math.tau * width / E))
        length = max(mp.zero, mp.asinh(size / scale) - u_end)
        u_end, t_end = u_end + length, t_end + length / steps[-1]
        ends.append(t_end)
    rises = {ends[0]: steps[1] - steps[0]}
    rises[ends[1]] = rises.get(ends[1], 0) + steps[2] - steps[1]
    lam, weight = [], []
    for k in range(int(t_end + tail_nodes(E, steps[-1], decay))):
        t = mp.mpf(k + 0.5)
        u, du = steps[0] * t, steps[0]
        for sign in (1, -1):  # u(t) is odd, so that the rule on t > 0 is half of one on the whole line.
            for end, rise in rises.items():
                value, slope = ramp(sign * t - end, E)
                u += sign * rise * value
                du += rise * slope
            value, slope = grading(sign * t - t_end, E, steps[-1], decay)
            u += sign * value
            du += slope
        x = scale * mp.sinh(u)
        bend = 1 / mp.sqrt(1 + (x / _DEPTH) ** 2)
        lam.append(mp.mpc(x, -x * bend))
        weight.append(mp.mpc(1, -(bend**3)) * (scale * mp.cosh(u) * du))
    return Path(lam, [kappa_of(z - 1) for z in lam], weight)


class Vee:
    """V, which wraps the upper cut and dips `d` below the branch point, with `count` nodes on each arm."""

    def __init__(self, E: float, d: Real, count: int) -> None:
        self.d, self.step = d, mp.mpf(math.tau * VEE / E)
        right, size = [], self.d / mp.sqrt(2)
        for t in range(count + 1):
            u, slope = self._map(mp.mpf(t))
            growth = mp.exp(u)
            sinh, cosh = (growth - 1 / growth) * size / 2, (growth + 1 / growth) * size / 2
            right.append((mp.mpc(sinh, cosh - self.d), mp.mpc(cosh * slope, sinh * slope)))
        # The left arm mirrors the right one about the cut.
        nodes = [(-offset.conjugate(), weight.conjugate()) for offset, weight in right[:0:-1]] + right
        self.lam, self.kappa = [1 + offset for offset, _ in nodes], [kappa_of(offset) for offset, _ in nodes]
        self.weight = [weight for _, weight in nodes]
        #: The largest abs(lam - 1).
        self.reach = abs(nodes[-1][0])

    def _map(self, t: RealOrComplex) -> tuple[RealOrComplex, RealOrComplex]:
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


class _EndlessVee(Vee):
    def __init__(self, E: float, fade: Real, d: Real) -> None:
        step = mp.mpf(math.tau * VEE / E)
        self._E, self._onset = E, mp.acosh(fade / d) / step
        super().__init__(E, d, int(self._onset + tail_nodes(E, step, 1.0) - 0.5))

    def _map(self, t: RealOrComplex) -> tuple[RealOrComplex, RealOrComplex]:
        (right, right_slope), (left, left_slope) = (grading(x - self._onset, self._E, self.step, 1.0) for x in (t, -t))
        return self.step * t + right - left, self.step + right_slope + left_slope

    def _node_at(self, u: Complex) -> Complex:
        t = u / self.step
        for _ in range(mp.prec.bit_length()):  # Newton's method: at the poles, the map is still nearly the plain one.
            value, slope = self._map(t)
            t -= (value - u) / slope
        return t


_vee, _endless_vee = remembered_rule(Vee), remembered_rule(_EndlessVee)


def _dip(farthest: Real) -> Real:
    """At most 1/`farthest`, so that no wave grows much on V."""
    return 1 / (10 * _rounded_up(max(mp.one, farthest / 10)))


def vee(E: float, nearest: Real, farthest: Real) -> Vee:
    """V for integrands with exp(i lam z) and `nearest` <= z <= `farthest`."""
    d = _dip(farthest)
    return _vee(E, d, int(mp.acosh(mp.sqrt(2) * (E / nearest / d + 1)) * E / (math.tau * VEE)) + 1)


def endless_vee(E: float, fade: Real, farthest: Real) -> Vee:
    """V for 0 <= z <= `farthest`, where the integral beyond abs(lam) = `fade` may fall as slowly as 1/lam."""
    return _endless_vee(E, _rounded_up(max(fade, mp.mpf(_PAST_POLES))), _dip(farthest))
