"""A case of the survey, and the short decimals in which cases are drawn."""

import random
from dataclasses import dataclass
from decimal import ROUND_DOWN, Context
from fractions import Fraction
from typing import NamedTuple

from reference.problem import Antenna

from ..checks.packages import SolutionQuantity, SolutionQuestion


@dataclass(frozen=True)
class SurveyCase:
    """What both packages are asked of one antenna."""

    region: str
    antenna: Antenna
    questions: tuple[SolutionQuestion, ...] = (SolutionQuestion(SolutionQuantity.ADMITTANCE),)


def short(x: float | Fraction, rounding: str = ROUND_DOWN, digits: int = 6) -> Fraction:
    return Fraction(Context(digits, rounding).create_decimal(repr(float(x))))


class Interval(NamedTuple):
    low: float
    high: float

    def draw(self, rng: random.Random) -> Fraction:
        """Log-uniform."""
        return short(self.low * (self.high / self.low) ** rng.random())


def share(rng: random.Random) -> Fraction:
    """Anywhere from 0 to 1, or down to 1e-8 from either."""
    return short(rng.choice((rng.random(), 10 ** rng.uniform(-8, 0), 1 - 10 ** rng.uniform(-8, 0))), digits=12)
