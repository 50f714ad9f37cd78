"""Quadrature rules on 0 < t < 1, and polynomials that are given by their values at Gauss's nodes.

`layers` integrates with them, and every unknown of `regions` is such a polynomial. A function that takes `bits` works
at that precision, and caches its result.
"""

from functools import cache
from typing import NamedTuple

from flint import arb, arb_mat, ctx

from ..balls import precision
from .arrays import Array, array, matrix


class Rule(NamedTuple):
    """The nodes and weights of a quadrature rule."""

    nodes: Array
    weights: Array

    def between(self, start: arb, end: arb) -> "Rule":
        """This rule on 0 < t < 1, moved so that 0 lies at `start` and 1 at `end`. The weights keep their sign."""
        return Rule(self.nodes * (end - start) + start, self.weights * abs(end - start))


@cache
def gauss(size: int, bits: int) -> Rule:
    """The Gauss-Legendre rule of `size` nodes, in rising order."""
    with precision(bits):
        pairs = [arb.legendre_p_root(size, k, weight=True) for k in range(size)]
        return Rule(array(((1 - x) / 2).mid() for x, _ in pairs), array((w / 2).mid() for _, w in pairs))


@cache
def logarithmic(terms: int, bits: int) -> Rule:
    """A rule that is exact for t^j and t^j ln(t) with j < `terms`, for the kernel's logarithm at t = 0.

    Its nodes are the cubes of Gauss's, on which its weights come out positive.
    """
    wide = bits + 16 * terms  # The equations for the weights are ill conditioned.
    with precision(wide):
        t = gauss(2 * terms, wide).nodes ** 3
        logs = array(x.log() for x in t)
        values = matrix(row for j in range(terms) for row in (t**j, t**j * logs))
        integrals = matrix([x] for j in range(1, terms + 1) for x in (arb(1) / j, arb(-1) / j**2))
        return Rule(t, array(w.mid() for w in values.solve(integrals, algorithm="approx").entries()))


def chebyshev(t: Array, size: int) -> arb_mat:
    """The first `size` Chebyshev polynomials of 2t - 1, with a row for each t."""
    twice = 4 * t - 2
    rows = [0 * t + 1, twice / 2]
    while len(rows) < size:
        rows.append(twice * rows[-1] - rows[-2])
    return matrix(rows[:size]).transpose()


@cache
def coefficients(size: int, bits: int) -> arb_mat:
    """The matrix that takes a polynomial's values at `size` Gauss nodes to its Chebyshev coefficients."""
    with precision(bits):
        identity = matrix([arb(int(i == j)) for j in range(size)] for i in range(size))
        return chebyshev(gauss(size, bits).nodes, size).solve(identity, algorithm="approx").mid()


def interpolation(size: int, t: Array) -> arb_mat:
    """The matrix that takes a polynomial's values at `size` Gauss nodes to its values at each t."""
    return chebyshev(t, size) * coefficients(size, ctx.prec)
