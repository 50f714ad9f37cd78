"""The step functions of eq. [15]: how many there may be, where they are matched, and the solution."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from .exact import Number, whole
from .pickling import WholeInPickles
from .results import Admittance

#: The work grows as the square of the steps, and the fast path's rounding in proportion to them.
MOST_STEPS = 512


@dataclass(frozen=True)
class Collocation(WholeInPickles):
    """The solution of eq. [16] with N steps."""

    #: Y_a_inf by eq. [4]. Its `error` is that of solving [16], not the distance from the converged value.
    admittance: Admittance
    #: (r - a)/(b - a) at the middles of the N steps, and then 1. Fractions from `reference`, else an array.
    positions: Any
    #: f at those positions, in volts for an incident current of 1 A, in the convention exp(-i w t).
    #: A tuple of mpc from `reference`; from `fastpath` an array, with the positions along its last axis.
    potential: Any


def step_count(steps: Number) -> int:
    return whole("steps", steps, 1, MOST_STEPS)


def sample_nodes(steps: int) -> list[int]:
    """The j of the points X_j = A + j (B - A) / 2N at which eq. [15] is matched."""
    return [*range(1, 2 * steps, 2), 2 * steps]


def sample_positions(steps: int) -> tuple[Fraction, ...]:
    return tuple(Fraction(j, 2 * steps) for j in sample_nodes(steps))
