"""Gauss-Legendre rules along straight pieces in the plane of lam, each with as many nodes as its integrand needs.

The contours G and V have fixed shapes. The waves that a ground returns, and those that make a near field, need contours
that bend with the problem. A rule of n nodes errs by rho^(-2n) times the integrand's size on the Bernstein ellipse of
parameter rho, so a bound on that size, and the places of the singularities, are enough to choose n.

Every point is given as an offset lam - 1. The corners are doubles, which are exact at any precision, so the pieces meet
exactly. The other doubles here only choose the rule.
"""

import cmath
import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..problem import AccuracyError
from .arithmetic import Complex, mp
from .gauss import gauss
from .linear import Doubles

#: Takes lam and kappa, and gives the logarithm of a bound on the integrand there, relative to the integral.
Growth: TypeAlias = Callable[[Doubles, Doubles], NDArray[np.float64]]

#: The rules aim this much further than exp(-E), for the slowly varying factors that a `Growth` leaves out.
_MARGIN = 2.0
#: A piece that needs more nodes than this times E is halved.
_MOST_NODES = 1.2
#: Counts of nodes are rounded up to a multiple of this, so that few of Gauss's rules must be made.
_COUNT_STEP = 4
#: The values of ln(rho) that are tried, as shares of the largest that the singularities allow, or of `_WIDEST`.
_SHARES = np.array([[1.0], [0.85], [0.7], [0.55], [0.42], [0.3], [0.2]])
_WIDEST = 3.0
#: The angles at which an ellipse is sampled.
_AROUND = 1j * math.tau / 24 * np.arange(24)
#: Each piece of a ray is this many times as far out as the last.
_RATIO = 5.0


def ray(start: complex, degrees: float, first: float, length: float, E: float) -> list[complex]:
    """The corners of a ray of this `length` from `start`, at `degrees` from the real axis.

    Its pieces grow from about `first`. The corners move with E, so that two rules share no node.
    """
    distances = [0.0]
    distance = first * (1 + 1 / (1 + E / 40))
    while distance < 0.8 * length:
        distances.append(distance)
        distance *= _RATIO
    return [start + cmath.rect(distance, math.radians(degrees)) for distance in (*distances, length)]


def _count(start: complex, end: complex, singular: Doubles, growth: Growth, E: float) -> float:
    """How many nodes one piece needs; 0 or less where the integrand is negligible."""
    middle, half = (start + end) / 2, (end - start) / 2
    log_rho = max(1e-9, np.arccosh((singular - middle) / half).real.min(initial=_WIDEST)) * _SHARES
    offset = middle + half * np.cosh(log_rho + _AROUND)
    # An ellipse may cross a cut, so kappa takes the sign that continues it from the piece.
    on_piece = cmath.sqrt(-1j * (middle + 2)) * cmath.sqrt(1j * middle)
    kappa = np.sqrt(offset * (offset + 2))
    kappa[(kappa * on_piece.conjugate()).real < 0] *= -1
    return float(((E + _MARGIN + growth(1 + offset, kappa).max(axis=1)) / (2 * log_rho[:, 0])).min())


def polyline(
    corners: Sequence[complex], singular: Sequence[complex], growth: Growth, E: float
) -> tuple[list[Complex], list[Complex]]:
    """A rule through `corners` that errs by about exp(-E): its nodes, in no order, and their weights dlam.

    The integrand must be analytic but at the points `singular`. An AccuracyError is raised if one lies on the contour.
    """
    points = np.array(singular, complex)
    pieces = list(pairwise(corners))
    nodes: list[Complex] = []
    weights: list[Complex] = []
    while pieces:
        start, end = pieces.pop()
        count = _count(start, end, points, growth, E)
        if count > _MOST_NODES * E:
            middle = (start + end) / 2
            if middle in (start, end):
                raise AccuracyError(f"a contour is pinched at lam = {1 + middle:.6g}")
            pieces += [(start, middle), (middle, end)]
        elif count > 0:
            t, weight = gauss(_COUNT_STEP * math.ceil(count / _COUNT_STEP))
            centre, half = (mp.mpc(end) + start) / 2, (mp.mpc(end) - start) / 2
            nodes += [centre + half * x for x in t]
            weights += [half * w for w in weight]
    return nodes, weights
