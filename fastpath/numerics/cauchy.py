"""The Cauchy matrix 1/(x_i + y_j), which is the form of every kernel in the solver.

`cauchy` builds the matrix, and `cauchy_sum` multiplies a vector by it more cheaply. For y = x the matrix has a low
numerical rank: `pivots_for` picks the few x that span it, and `symmetric_factor` factors it on them. That keeps the
tip's linear system small.
"""

import math

import numpy as np

from .arrays import Array


def cauchy(x: Array, y: Array) -> Array:
    """The matrix 1/(x_i + y_j), with a row for each x."""
    matrix = np.add.outer(x, y)
    return np.reciprocal(matrix, out=matrix)


def _squared_sums(x: Array, y: Array) -> Array:
    """abs(x_i + y_j)^2, as one small real matrix product."""
    left, right = np.ones((4, len(x))), np.ones((4, len(y)))
    left[0], left[1], left[2] = 2 * x.real, 2 * x.imag, np.abs(x) ** 2
    right[0], right[1], right[3] = y.real, y.imag, np.abs(y) ** 2
    return left.T @ right


def cauchy_sum(x: Array, y: Array, v: Array) -> Array:
    """For each x_i, the sum over j of v_j / (x_i + y_j), without a complex division. No x_i + y_j may cancel much."""
    inverse = _squared_sums(x, y)
    columns = np.empty((len(y), 2), complex)
    columns[:, 0], columns[:, 1] = v, v * y.conj()
    sums = (np.reciprocal(inverse, out=inverse) @ columns.view(float)).view(complex)
    return x.conj() * sums[:, 0] + sums[:, 1]


def pivots_for(x: Array, importance: Array, E: float) -> Array:
    """The indices of the x that make `symmetric_factor` right to exp(-E) / sqrt(importance_i importance_j).

    The choice is greedy. Each pivot p multiplies the error at x by abs((x - p)/(x + p))^2, and the next pivot is the x
    whose error, times its importance, is then the largest.
    """
    shrink = _squared_sums(x, -x)
    shrink /= _squared_sums(x, x)
    np.fill_diagonal(np.abs(shrink, out=shrink), 0)
    pivots = []
    errors = importance.copy()
    tolerance = math.exp(-E)
    worst = errors.argmax()
    while errors[worst] > tolerance:
        pivots.append(worst)
        errors *= shrink[worst]
        worst = errors.argmax()
    return np.array(pivots)


def symmetric_factor(x: Array, pivots: Array) -> tuple[Array, Array]:
    """A matrix F with a row for each pivot, and a vector d, such that F^T diag(d) F is nearly 1/(x_i + x_j).

    `pivots` are indices into `x`. This is Cholesky's method, which here has a closed form. The relative error is b(x_i)
    b(x_j), with b the product of (x - p)/(x + p) over the pivots p.
    """
    p = x[pivots]
    factor = cauchy(p, x)
    b = np.empty_like(factor)
    b[0] = 1
    np.multiply(factor[:-1], -2 * p[:-1, None], out=b[1:])
    b[1:] += 1
    factor *= np.multiply.accumulate(b, out=b)
    return factor, 2 * p
