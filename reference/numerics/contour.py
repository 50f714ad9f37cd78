"""The contours G and V that carry the spectral integrals, with trapezoid rules that aim at an error of exp(-E).

The variable lam is a wavenumber in units of k. On the real axis the integrands are singular at the branch points
lam = +1 and -1, so both contours leave it:

- G, from `even_path`, serves even integrands. It leaves the origin at -45 degrees, and levels out 0.7 below the real
  axis.
- V, from `vee` or `endless_vee`, serves integrands that hold exp(i lam z). It wraps the cut that runs up from +1, as
  lam = 1 - i d + d sinh(s + i pi/4), with d at most 0.1 and 1/z.

The trapezoid rule errs by exp(-2 pi width / step) when the integrand is analytic within `width` of the real axis of its
parameter. Steps widen as an integrand dies away, so that each stretch errs alike. Of a pole at s, the rule on V sees
the share 1/(1 - exp(-2 pi i s / step)) as lying below, and that share of its residue is added.

The doubles here only choose a rule: each becomes an mpf before it is used, so nodes and weights agree with each other
to the working precision.
"""

import math
from dataclasses import dataclass

from .arithmetic import Complex, Real, mp
from .precision import RealOrComplex, remembered_rule

#: The half-width of the strip of analyticity around G, beside the branch point.
BEND = 0.52
#: The same further out, where poles lie on the diagonals.
DIAGONAL = 0.72
#: The same where poles lie on the imaginary axis only.
OPEN = 1.45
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
    """A rule on G: the integral of f is the sum of weight f(lam) over the nodes."""

    lam: list[Complex]
    #: sqrt(lam^2 - 1) at each node, on the branch of `kappa_of`.
    kappa: list[Complex]
    #: dlam at each node.
    weight: list[Complex]


def kappa_of(offset: Complex) -> Complex:
    """kappa = sqrt(lam^2 - 1) at lam = 1 + offset, with the cut from +1 running up and that from -1 down.

    It takes the offset, and not lam, so that no digits are lost beside the branch point.
    """
    return mp.sqrt(-1j * (offset + 2)) * mp.sqrt(1j * offset)


def ramp(t: RealOrComplex, E: float) -> tuple[RealOrComplex, RealOrComplex]:
    """A smooth max(t, 0), and its slope. With it a rule changes its step and stays analytic; t counts nodes."""
    scale = mp.mpf(_RAMP * E)
    rise = mp.exp(t / scale)
    return scale * mp.log(1 + rise), rise / (1 + rise)


def tail_nodes(E: float, step: Real, decay: float) -> Real:
    """How many nodes `grading` takes to follow an integrand that falls as exp(-decay u) down to exp(-E)."""
    return E / (step * decay * 2)


def grading(t: RealOrComplex, E: float, step: Real, decay: float) -> tuple[RealOrComplex, RealOrComplex]:
    """What to add to a rule's parameter u = step t, and to du/dt, to widen the steps in an integrand's tail.

    The tail starts at node t = 0, and falls as exp(-decay u). The step grows as the integrand dies, so that every
    stretch of the rule errs by the same amount. t must stay below `tail_nodes`.
    """
    s, slope = ramp(t, E)
    nodes = tail_nodes(E, step, decay)
    root = mp.sqrt(1 - s / nodes)
    return step * (2 * nodes * (1 - root) - s), step * (1 / root - 1) * slope


def even_path(E: float, fade: Real, decay: float, diagonal: Real = mp.zero, start: float = 0.5) -> Path:
    """A rule on G, the half of the 1968 report's contour C that serves an even integrand.

    Args:
        E: The rule aims at an error of exp(-E).
        fade: The abs(lam) at which the integrand's tail starts.
        decay: Beyond `fade`, what is left of the integral must fall as lam^-decay.
        diagonal: Up to this abs(lam), the integrand may have poles on the diagonals.
        start: No singularity may be nearer to the origin than this.
    """
    # Rounding outwards lets neighbouring antennas share a rule.
    return _even_path(E, _rounded_up(fade), decay, _rounded_up(diagonal), 1 / _rounded_up(1 / mp.mpf(start)))


def _rounded_up(size: Real) -> Real:
    """`size` rounded up to a power of 2, or to half-way between two: 1, 1.5, 2, 3, 4, 6... Zero stays zero."""
    if not size:
        return mp.zero
    power = mp.mag(size)
    return mp.ldexp(mp.ceil(mp.ldexp(size, 2 - power)), power - 2)


@remembered_rule
def _even_path(E: float, fade: Real, decay: float, diagonal: Real, scale: Real) -> Path:
    """Lay the rule of `even_path`. Node t has Re lam = scale sinh(u(t)), for t = 1/2, 3/2, ..."""
    # G has three stretches, each with the step in u that its strip allows. A stretch may be empty.
    steps = []
    ends = []  # The t at which each stretch ends.
    u_end = t_end = mp.zero
    for width, size in ((BEND, _PAST_BEND), (DIAGONAL, diagonal), (OPEN, fade)):
        steps.append(mp.mpf(math.tau * width / E))
        length = max(mp.zero, mp.asinh(size / scale) - u_end)
        u_end += length
        t_end += length / steps[-1]
        ends.append(t_end)
    # How much the step grows at each t where two stretches meet.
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
    """A rule on V, the hyperbola that wraps the upper cut. `vee` and `endless_vee` choose its sizes.

    Its asymptotes meet `d` below the branch point. It has one node at its vertex, and `count` on each arm. `lam`,
    `kappa` and `weight` are as in `Path`, and run from the top of the left arm to the top of the right one.
    """

    def __init__(self, E: float, d: Real, count: int) -> None:
        self.d = d
        self.step = mp.mpf(math.tau * VEE / E)
        size = self.d / mp.sqrt(2)
        right = []  # (lam - 1, weight) at the vertex and up the right arm.
        for t in range(count + 1):
            u, slope = self._map(mp.mpf(t))
            growth = mp.exp(u)
            sinh, cosh = (growth - 1 / growth) * size / 2, (growth + 1 / growth) * size / 2
            right.append((mp.mpc(sinh, cosh - self.d), mp.mpc(cosh * slope, sinh * slope)))
        # The left arm mirrors the right one about the cut.
        nodes = [(-offset.conjugate(), weight.conjugate()) for offset, weight in right[:0:-1]] + right
        self.lam = [1 + offset for offset, _ in nodes]
        self.kappa = [kappa_of(offset) for offset, _ in nodes]
        self.weight = [weight for _, weight in nodes]
        last_offset, _ = nodes[-1]
        #: The largest abs(lam - 1).
        self.reach = abs(last_offset)

    def _map(self, t: RealOrComplex) -> tuple[RealOrComplex, RealOrComplex]:
        """The hyperbola's parameter at node t, and its derivative with respect to t."""
        return self.step * t, self.step

    def _node_at(self, u: Complex) -> Complex:
        """The inverse of `_map`: the complex node number t at which the parameter is u."""
        return u / self.step

    def share_below(self, offset: Complex) -> Complex:
        """How much of a pole at lam = 1 + offset the rule sees below V: 1 far below it, and 0 far above."""
        s = mp.asinh(offset / self.d + 1j) - 0.25j * mp.pi
        if abs(s.imag) > VEE:
            return mp.mpf(s.imag < 0)
        return 1 / (1 - mp.expjpi(-2 * self._node_at(s)))


class _EndlessVee(Vee):
    """V for an integrand that falls only as a power. Its steps widen beyond abs(lam) = `fade`."""

    def __init__(self, E: float, fade: Real, d: Real) -> None:
        step = mp.mpf(math.tau * VEE / E)
        self._E = E
        #: The node at which the steps start to widen.
        self._onset = mp.acosh(fade / d) / step
        super().__init__(E, d, int(self._onset + tail_nodes(E, step, 1.0) - 0.5))

    def _map(self, t: RealOrComplex) -> tuple[RealOrComplex, RealOrComplex]:
        right, right_slope = grading(t - self._onset, self._E, self.step, 1.0)
        left, left_slope = grading(-t - self._onset, self._E, self.step, 1.0)
        return self.step * t + right - left, self.step + right_slope + left_slope

    def _node_at(self, u: Complex) -> Complex:
        t = u / self.step
        for _ in range(mp.prec.bit_length()):  # Newton's method: at the poles, the map is still nearly the plain one.
            value, slope = self._map(t)
            t -= (value - u) / slope
        return t


_vee = remembered_rule(Vee)
_endless_vee = remembered_rule(_EndlessVee)


def _dip(farthest: Real) -> Real:
    """The d of V. It is at most 0.1 and 1/`farthest`, so that no wave grows much where V is below the real axis."""
    return 1 / (10 * _rounded_up(max(mp.one, farthest / 10)))


def vee(E: float, nearest: Real, farthest: Real) -> Vee:
    """A rule on V for integrands that hold exp(i lam z), with 0 < `nearest` <= z <= `farthest`, all times k.

    The arms end where the wave at `nearest` has fallen to exp(-E).
    """
    d = _dip(farthest)
    return _vee(E, d, int(mp.acosh(mp.sqrt(2) * (E / nearest / d + 1)) * E / (math.tau * VEE)) + 1)


def endless_vee(E: float, fade: Real, farthest: Real) -> Vee:
    """A rule on V for integrands that hold exp(i lam z), with 0 <= z <= `farthest`, times k.

    At z = 0 the wave does not decay, so what is left of the integral beyond abs(lam) = `fade` may fall as slowly as
    1/lam.
    """
    return _endless_vee(E, _rounded_up(max(fade, mp.mpf(_PAST_POLES))), _dip(farthest))
