"""The report's solution of eq. [9] with step functions, eqs. [15]-[17] and [22].

The matrix is assembled as [22] has it, and a solution in doubles is refined.
"""

import math
from fractions import Fraction
from functools import partial
from itertools import pairwise

import numpy as np

from ..numerics.arithmetic import Complex, mp
from ..numerics.contour import even_path
from ..numerics.linear import doubles, refine
from ..numerics.panels import DEAD
from ..numerics.precision import confirmed, digits_asked, export, log_inverse, real, working
from ..problem import FREE_SPACE_IMPEDANCE, Admittance, Geometry, Number, wave_impedance
from ..problem.steps import Collocation, sample_nodes, sample_positions, step_count
from ..solver.annulus import Annulus, thin_guard
from .radial import Radial


def _moments(gap: Annulus, steps: int, E: float) -> list[list[Complex]]:
    """For each sample point, and each end X_2n of a step: beta, or mu - 1/2, summed over both regions.

    mu - beta = 1/2 where XL = XK, so this is one continuous function, and the cases of eq. [22] are its
    differences. The cable's W and the exterior's add up, because U and P are the same in both.
    """
    last, delta = 2 * steps, gap.w / (2 * steps)
    path = even_path(E, 4 / gap.w, 1.0)
    weights = [1j / mp.pi * weight / kappa**2 for weight, kappa in zip(path.weight, path.kappa, strict=True)]
    waves = [Radial(gap, kappa) for kappa in path.kappa]
    #: How many nodes count between points that are j half-steps apart.
    alive = [sum(kappa.real * j * delta < E + DEAD for kappa in path.kappa) for j in range(last + 1)]

    def both(order: int, j: int, count: int) -> tuple[list[Complex], list[Complex]]:
        """The inner and outer waves at X_j, no longer scaled: an mpf has room for any exponent."""
        x, rest, inner, outer = gap.w if j == last else j * delta, (last - j) * delta, [], []
        for wave in waves[:count]:
            inner.append(wave.inner(order, x) / wave.fall(x))
            outer.append(sum(wave.outer(region, order, x, rest) for region in ("exterior", "coax")) * wave.fall(x))
            wave.forget()
        return inner, outer

    ends = [both(1, k, alive[1]) for k in range(0, last + 1, 2)]
    rows = []
    for j in sample_nodes(steps):
        U, W = ([x * y for x, y in zip(values, weights, strict=False)] for values in both(0, j, alive[1]))
        row = []
        for k, (P, Q) in zip(range(0, last + 1, 2), ends, strict=True):
            count = alive[abs(k - j)]
            if k > j:
                row.append(mp.fdot(U[:count], Q[:count]))
            elif k < j:
                row.append(-mp.fdot(W[:count], P[:count]) - 1)
        rows.append(row)
    # At XL = XK = B nothing decays exponentially, and the cable's beta is -1/2.
    corner = [wave.inner(0, gap.w) * wave.outer("exterior", 1, gap.w, mp.zero) for wave in waves]
    rows[-1].append(mp.fdot(weights, corner) - 0.5)
    return rows


def _matrix(gap: Annulus, steps: int, E: float) -> list[list[Complex]]:
    """alpha of eq. [17]."""
    return [[y - x for x, y in pairwise(row)] + [-row[-1]] for row in _moments(gap, steps, E)]


def _loss(geometry: Geometry, steps: int) -> float:
    """The moments are near 1/2, and their differences across a step of the order of its width. As a logarithm."""
    return max(0, log_inverse(geometry.gap / steps) - math.log(math.tau))


def _solve(geometry: Geometry, steps: int, zeta: Fraction, E: float) -> list[Complex]:
    """G, B and the f_n."""
    gap = Annulus.of(geometry.radius, geometry.ratio)
    alpha = _matrix(gap, steps, E)
    g = [real(zeta) / (2 * mp.pi) * mp.log1p(gap.w * real(x) / gap.a) for x in sample_positions(steps)]
    # The steps' columns are smaller than the last by B - A. Scaled alike, they make a good matrix of doubles.
    sizes = [max(map(abs, column)) for column in zip(*alpha, strict=True)]
    matrix = [[x / size for x, size in zip(row, sizes, strict=True)] for row in alpha]
    rough = np.eye(steps + 1) - np.array([doubles(row) for row in matrix])
    scaled = refine(lambda v: [x - mp.fdot(row, v) for x, row in zip(v, matrix, strict=True)], rough, g, E)
    f = [x / size for x, size in zip(scaled, sizes, strict=True)]
    y = 2 / f[-1] - 2 * mp.pi / (real(zeta) * gap.L)  # Eq. [4], corrected.
    return [y.real, -y.imag, *f]


def collocation(
    radius: Number,
    ratio: Number,
    steps: int,
    *,
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    digits: int = 30,
) -> Collocation:
    """The solution of eq. [16] with N = `steps`, and Y_a_inf from it by eq. [4]. It converges as N^(-4/3).

    Args:
        radius: a, in wavelengths.
        ratio: b/a.
        steps: N, up to 512.
        free_space_impedance: In ohms, or the string "120pi".
        digits: The significant digits to confirm; 5 to 60.

    Returns:
        Y in siemens, and f at the points of matching in volts for an incident 1 A, in exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    >>> import mpmath
    >>> mpmath.nstr(collocation(0.0159, 2, 6, digits=11).admittance.susceptance, 11)
    '0.0047669943586'
    """
    geometry, count = Geometry.of(radius, ratio), step_count(steps)
    zeta, digits = wave_impedance(free_space_impedance), digits_asked(digits)
    compute, solutions = partial(_solve, geometry, count, zeta), []

    def remembered(E: float) -> list[Complex]:
        solutions.append(compute(E))
        return solutions[-1]

    guard, loss = thin_guard(geometry.ratio), _loss(geometry, count)
    (g, b, *f), _ = confirmed(remembered, digits, "collocation", guard=guard, loss=loss)
    with working(53):
        change = mp.hypot(*((x - y).real for x, y in zip(solutions[-1][:2], solutions[-2][:2], strict=True)))
        # As for `admittance`, the error never claims to be below a hundredth of what was asked.
        error = export(max(change, min(abs(mp.mpf(g.real)), abs(mp.mpf(b.real))) / 10 ** (digits + 2)))
    return Collocation(Admittance(g, b, error, error, digits), sample_positions(count), tuple(f))


def collocation_matrix(radius: Number, ratio: Number, steps: int, *, digits: int = 30) -> list[list[Complex]]:
    """The matrix alpha of eqs. [17] and [22] for N = `steps`, summed over both regions.

    Row m belongs to the point of matching R_m, and the last row to B. Column n holds the integral of K R' over step n,
    and the last column holds M(R_m).

    Args:
        radius: a, in wavelengths.
        ratio: b/a.
        steps: N, up to 512.
        digits: The significant digits to confirm in each entry; 5 to 60.

    Returns:
        N + 1 rows of N + 1 pure numbers, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    >>> len(collocation_matrix(0.0159, 2, 2, digits=5))
    3
    """
    geometry, count, digits = Geometry.of(radius, ratio), step_count(steps), digits_asked(digits)

    def compute(E: float) -> list[Complex]:
        return [entry for row in _matrix(Annulus.of(geometry.radius, geometry.ratio), count, E) for entry in row]

    guard, loss = thin_guard(geometry.ratio), _loss(geometry, count)
    entries, _ = confirmed(compute, digits, "collocation_matrix", guard=guard, loss=loss)
    return [entries[start : start + count + 1] for start in range(0, len(entries), count + 1)]
