"""A case of the survey, and the random numbers from which the cases are drawn.

Sizes are drawn as short decimals, so that a case that misses can be printed and typed in again exactly.
"""

import random
from dataclasses import dataclass
from decimal import ROUND_DOWN, Context
from fractions import Fraction
from typing import NamedTuple

from reference.problem import Antenna

from ..checks.packages import SolutionQuantity, SolutionQuestion


@dataclass(frozen=True)
class SurveyCase:
    """One antenna, and the questions that both packages are asked about it."""

    #: The part of the range that it comes from, which names its row in the summary.
    region: str
    antenna: Antenna
    questions: tuple[SolutionQuestion, ...] = (SolutionQuestion(SolutionQuantity.ADMITTANCE),)


def short_decimal(x: float | Fraction, rounding: str = ROUND_DOWN, digits: int = 6) -> Fraction:
    """`x` as an exact decimal of `digits` significant digits. By default it is rounded towards zero."""
    return Fraction(Context(digits, rounding).create_decimal(repr(float(x))))


class Interval(NamedTuple):
    """The least and the greatest value of one positive parameter."""

    low: float
    high: float

    def draw(self, rng: random.Random) -> Fraction:
        """A short decimal from the interval, drawn uniformly in its logarithm."""
        return short_decimal(self.low * (self.high / self.low) ** rng.random())


def random_share(rng: random.Random) -> Fraction:
    """A number from 0 to 1. A third are uniform, and the rest crowd towards one end or the other, down to 1e-8."""
    return short_decimal(rng.choice((rng.random(), 10 ** rng.uniform(-8, 0), 1 - 10 ** rng.uniform(-8, 0))), digits=12)
