"""The 1968 report's solution of its integral equation, eq. [9], with step functions: eqs. [15]-[17] and [22].

The potential f across the infinite monopole's aperture is taken as constant on each of N equal steps, and the equation
is matched at their middles and at B. The public `collocation` solves that system, and `collocation_matrix` gives its
matrix. U, W, P and Q are the waves of `radial`.

The matrix is assembled as eq. [22] has it, and a solution in doubles is refined.
"""

import math
from fractions import Fraction
from itertools import pairwise

import numpy as np

from ..numerics.arithmetic import Complex, mp
from ..numerics.contour import even_path
from ..numerics.linear import doubles, refine, resolvent
from ..numerics.panels import DEAD
from ..numerics.precision import confirmed, digits_asked, export, log_inverse, real, working
from ..problem import FREE_SPACE_IMPEDANCE, Admittance, Geometry, Number, wave_impedance
from ..problem.steps import Collocation, sample_nodes, sample_positions, step_count
from ..solver.annulus import Annulus, thin_guard
from .radial import Radial


def _moments(annulus: Annulus, steps: int, E: float) -> list[list[Complex]]:
    """beta, or mu - 1/2, summed over both regions: a row for each point of matching, and a column for each step's edge.

    Points are counted in half-steps from A, so the edges are X_0, X_2, ... X_2N. mu - beta = 1/2 where XL = XK, so this
    is one continuous function, and the cases of eq. [22] are its differences. The cable's W and the exterior's add up,
    because U and P are the same in both.
    """
    last = 2 * steps
    delta = annulus.w / (2 * steps)
    path = even_path(E, 4 / annulus.w, 1.0)
    weights = [1j / mp.pi * weight / kappa**2 for weight, kappa in zip(path.weight, path.kappa, strict=True)]
    waves = [Radial(annulus, kappa) for kappa in path.kappa]
    # How many nodes of G count between points that are j half-steps apart. The later ones have decayed.
    alive = [sum(kappa.real * j * delta < E + DEAD for kappa in path.kappa) for j in range(last + 1)]

    def both(order: int, j: int, count: int) -> tuple[list[Complex], list[Complex]]:
        """U and W (order 0), or P and Q (order 1), at X_j and for the first `count` nodes of G.

        They are not scaled, since an mpf has room for any exponent.
        """
        x = annulus.w if j == last else j * delta
        rest = (last - j) * delta
        inner, outer = [], []
        for wave in waves[:count]:
            inner.append(wave.inner(order, x) / wave.fall(x))
            outer.append(sum(wave.outer(region, order, x, rest) for region in ("exterior", "coax")) * wave.fall(x))
            wave.forget()
        return inner, outer

    ends = [both(1, k, alive[1]) for k in range(0, last + 1, 2)]
    rows = []
    for j in sample_nodes(steps):
        inner, outer = both(0, j, alive[1])
        U = [value * weight for value, weight in zip(inner, weights, strict=False)]
        W = [value * weight for value, weight in zip(outer, weights, strict=False)]
        row = []
        for k, (P, Q) in zip(range(0, last + 1, 2), ends, strict=True):
            count = alive[abs(k - j)]
            if k > j:
                row.append(mp.fdot(U[:count], Q[:count]))
            elif k < j:
                row.append(-mp.fdot(W[:count], P[:count]) - 1)
        rows.append(row)
    # At XL = XK = B nothing decays exponentially, and the cable's beta is -1/2.
    corner = [wave.inner(0, annulus.w) * wave.outer("exterior", 1, annulus.w, mp.zero) for wave in waves]
    rows[-1].append(mp.fdot(weights, corner) - 0.5)
    return rows


def _matrix(annulus: Annulus, steps: int, E: float) -> list[list[Complex]]:
    """alpha of eq. [17]: the differences of the moments across each step, and then M = -beta at XK = B."""
    return [[y - x for x, y in pairwise(row)] + [-row[-1]] for row in _moments(annulus, steps, E)]


def _loss(geometry: Geometry, steps: int) -> float:
    """The cancellation in `_matrix`, as a natural logarithm.

    The moments are near 1/2, and their differences across a step are of the order of its width.
    """
    return max(0, log_inverse(geometry.gap / steps) - math.log(math.tau))


def _solve(geometry: Geometry, steps: int, zeta: Fraction, E: float) -> list[Complex]:
    """G and B in siemens under the rule E, followed by f at each point of matching, in volts for an incident 1 A."""
    annulus = Annulus.of(geometry.radius, geometry.ratio)
    alpha = _matrix(annulus, steps, E)
    # The right side of eq. [16].
    g = [real(zeta) / (2 * mp.pi) * mp.log1p(annulus.w * real(x) / annulus.a) for x in sample_positions(steps)]
    # The steps' columns are smaller than the last by B - A. Scaled alike, they make a good matrix of doubles.
    sizes = [max(map(abs, column)) for column in zip(*alpha, strict=True)]
    matrix = [[x / size for x, size in zip(row, sizes, strict=True)] for row in alpha]
    rough = np.eye(steps + 1) - np.array([doubles(row) for row in matrix])
    scaled = refine(lambda v: [x - mp.fdot(row, v) for x, row in zip(v, matrix, strict=True)], resolvent(rough), g, E)
    f = [x / size for x, size in zip(scaled, sizes, strict=True)]
    y = 2 / f[-1] - 2 * mp.pi / (real(zeta) * annulus.L)  # Eq. [4], corrected.
    return [y.real, -y.imag, *f]


def collocation(
    radius: Number,
    ratio: Number,
    steps: int,
    *,
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    digits: int = 30,
) -> Collocation:
    """Solve the 1968 report's eq. [16] with N step functions, for the infinite monopole on an air cable.

    The admittance `Y_a_inf` follows by eq. [4]. Its distance from the true value falls as N^(-4/3); `digits` are those
    of the discrete solution.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        steps: The number of steps N, from 1 to 512.
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        A `Collocation`, with the admittance in siemens and the potential f at the points of matching. f is in volts for
            an incident current of 1 A, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> import mpmath
        >>> mpmath.nstr(collocation(0.0159, 2, 6, digits=11).admittance.susceptance, 11)
        '0.0047669943586'
    """
    geometry = Geometry.of(radius, ratio)
    count = step_count(steps)
    zeta = wave_impedance(free_space_impedance)
    digits = digits_asked(digits)
    # Every rule's solution is kept, because the error of Y is the change in G and B alone, without that in f.
    solutions = []

    def compute(E: float) -> list[Complex]:
        solutions.append(_solve(geometry, count, zeta, E))
        return solutions[-1]

    guard, loss = thin_guard(geometry.ratio), _loss(geometry, count)
    (g, b, *f), _ = confirmed(compute, digits, "collocation", guard=guard, loss=loss)
    coarse_g, coarse_b, *_ = solutions[-2]
    fine_g, fine_b, *_ = solutions[-1]
    with working(53):
        change = mp.hypot((fine_g - coarse_g).real, (fine_b - coarse_b).real)
        # As for `admittance`, the error never claims to be below a hundredth of what was asked.
        error = export(max(change, min(abs(mp.mpf(g.real)), abs(mp.mpf(b.real))) / 10 ** (digits + 2)))
    return Collocation(Admittance(g, b, error, error, digits), sample_positions(count), tuple(f))


def collocation_matrix(radius: Number, ratio: Number, steps: int, *, digits: int = 30) -> list[list[Complex]]:
    """The matrix alpha of the 1968 report's eqs. [17] and [22], summed over the half space and the cable.

    Row m belongs to the point of matching `R_m`, and the last row to B. Column n holds the integral of K R' over step
    n, and the last column holds `M(R_m)`.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        steps: The number of steps N, from 1 to 512.
        digits: How many significant digits to confirm in each entry, from 5 to 60.

    Returns:
        N + 1 rows of N + 1 complex numbers without a unit, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> len(collocation_matrix(0.0159, 2, 2, digits=5))
        3
    """
    geometry = Geometry.of(radius, ratio)
    count = step_count(steps)
    digits = digits_asked(digits)

    def compute(E: float) -> list[Complex]:
        return [entry for row in _matrix(Annulus.of(geometry.radius, geometry.ratio), count, E) for entry in row]

    guard, loss = thin_guard(geometry.ratio), _loss(geometry, count)
    entries, _ = confirmed(compute, digits, "collocation_matrix", guard=guard, loss=loss)
    return [entries[start : start + count + 1] for start in range(0, len(entries), count + 1)]
