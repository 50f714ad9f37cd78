"""Gauss-Legendre rules along straight pieces in the plane of lam, each with as many nodes as its integrand needs.

The contours G and V have fixed shapes. The waves that a ground returns, and those that make a near field, need contours
that bend with the problem. A rule of n nodes errs by rho^(-2n) times the integrand's size on the Bernstein ellipse of
parameter rho, so a bound on that size, and the places of the singularities, are enough to choose n.

Every point is given as an offset lam - 1, which keeps its digits beside the branch point.
"""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from .arrays import Array
from .contour import kappa_of
from .panels import Rule, gauss

#: Takes lam and kappa, and gives the logarithm of a bound on the integrand there, relative to the integral.
Growth: TypeAlias = Callable[[Array, Array], Array]

#: The rules aim this much further than exp(-E), for the slowly varying factors that a `Growth` leaves out.
_MARGIN = 4.0
#: A piece that needs more nodes than this times E is halved.
_MOST_NODES = 1.5
#: The values of ln(rho) that are tried, as shares of the largest that the singularities allow, or of `_WIDEST`.
_SHARES = np.array([1.0, 0.75, 0.55, 0.4, 0.28, 0.18])
_WIDEST = 2.5
#: The angles at which an ellipse is sampled.
_AROUND = 1j * math.tau / 16 * np.arange(16)
#: Each piece of a ray is this many times as far out as the last.
_RATIO = 4.0


def ray(start: complex, degrees: float, first: float, length: float, E: float) -> Array:
    """The corners of a ray of this `length` from `start`, at `degrees` from the real axis.

    Its pieces grow from about `first`. The corners move with E, so that two rules share no node.
    """
    first = first * 30 / E
    distances = first * _RATIO ** np.arange(math.log(0.8 * length / first, _RATIO))
    return start + np.concatenate(([0], distances, [length])) * np.exp(1j * math.radians(degrees))


def _counts(middle: Array, half: Array, singular: Array, growth: Growth, E: float) -> Array:
    """How many nodes each piece needs; 0 or less where the integrand is negligible."""
    widest = np.full(len(middle), _WIDEST)
    if len(singular):
        widest = np.minimum(widest, np.arccosh((singular[:, None] - middle) / half).real.min(axis=0))
    log_rho = np.maximum(widest, 1e-9)[:, None] * _SHARES
    offset = middle[:, None, None] + half[:, None, None] * np.cosh(log_rho[..., None] + _AROUND)
    # An ellipse may cross a cut, so kappa takes the sign that continues it from the piece.
    kappa = np.sqrt(offset * (offset + 2))
    kappa[(kappa * kappa_of(middle).conj()[:, None, None]).real < 0] *= -1
    needed = (E + _MARGIN + growth(1 + offset, kappa).max(axis=2)) / (2 * log_rho)
    return np.ceil(needed.min(axis=1))


def polyline(corners: Array, singular: Array, growth: Growth, E: float) -> Rule:
    """A rule through `corners` that errs by about exp(-E): its nodes, in no order, and their weights dlam.

    The integrand must be analytic but at the points `singular`, none of which may lie on the contour.
    """
    middle, half = (corners[1:] + corners[:-1]) / 2, np.diff(corners) / 2
    nodes, weights = [middle[:0]], [middle[:0]]
    while len(middle):
        counts = _counts(middle, half, singular, growth, E)
        too_long = counts > _MOST_NODES * E
        for piece in np.flatnonzero(~too_long & (counts > 0)).tolist():
            t, weight = gauss(int(counts[piece]) + 1)
            nodes.append(middle[piece] + half[piece] * t)
            weights.append(half[piece] * weight)
        quarter = half[too_long] / 2
        middle, half = np.concatenate((middle[too_long] - quarter, middle[too_long] + quarter)), np.tile(quarter, 2)
    return np.concatenate(nodes), np.concatenate(weights)
