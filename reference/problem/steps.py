"""What both packages share of the 1968 report's solution with step functions, eqs. [15] and [16].

That is how many steps there may be, the points at which the equation is matched, and the result. Each package's
`report.collocation` does the computing.
"""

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
    """What `collocation` returns: the solution of the 1968 report's eq. [16] with N steps across the aperture.

    Attributes:
        admittance: The infinite monopole's admittance `Y_a_inf`, by eq. [4]. Its `error` is that of solving eq. [16],
            not its distance from the converged value.
        positions: (r - a)/(b - a) at the middles of the N steps, and then 1. They are Fractions from `reference`, and
            an array from `fastpath`.
        potential: f at those positions, in volts for an incident current of 1 A, in the convention exp(-i w t). It is a
            tuple of mpc from `reference`, and from `fastpath` an array with the positions along its last axis.
    """

    admittance: Admittance
    positions: Any
    potential: Any


def step_count(steps: Number) -> int:
    """The argument `steps`, which must be a whole number from 1 to `MOST_STEPS`."""
    return whole("steps", steps, 1, MOST_STEPS)


def sample_nodes(steps: int) -> list[int]:
    """The j of the points X_j = A + j (B - A) / 2N at which eq. [15] is matched: each step's middle, and then B."""
    return [*range(1, 2 * steps, 2), 2 * steps]


def sample_positions(steps: int) -> tuple[Fraction, ...]:
    """(r - a)/(b - a) at the points of `sample_nodes`."""
    return tuple(Fraction(j, 2 * steps) for j in sample_nodes(steps))
