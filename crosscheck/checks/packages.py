"""Either package behind one face, so that a check is written once and put to both."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from functools import cached_property
from typing import Any, assert_never

import fastpath
import reference
from fastpath.numerics.accuracy import EVERYDAY
from reference.models import Models
from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, Band, Gap

from ..runtime.wide import number, wide


@dataclass(frozen=True)
class Package:
    """The reference at so many `digits`, or the fast path."""

    digits: int | None = None

    def __str__(self) -> str:
        return "fast path" if self.digits is None else f"reference, {self.digits} digits"

    @property
    def module(self) -> Any:
        return fastpath if self.digits is None else reference

    @property
    def options(self) -> dict[str, int]:
        """What the functions of `module` are given."""
        return {} if self.digits is None else {"digits": self.digits}

    @property
    def tolerance(self) -> float:
        """What it promises; for the fast path, on everyday antennas."""
        return EVERYDAY if self.digits is None else 10.0**-self.digits

    def solve(self, antenna: Antenna) -> fastpath.Solution | reference.Solution:
        solution: fastpath.Solution | reference.Solution = self.module.solve(antenna, **self.options)
        return solution

    def admittance(self, antenna: Antenna) -> Any:
        """G - iB, as a `wide` number."""
        return number(self.solve(antenna).admittance)

    def currents(self, antenna: Antenna, heights: Sequence[Fraction]) -> list[Any]:
        """As `wide` numbers, from one solve. Their digits count from the current at the feed."""
        solution = fastpath.solve(antenna)
        if self.digits is None:
            return list(map(number, solution.current(list(heights))))
        floor = abs(solution.admittance.to_complex("physics"))
        return list(map(number, Models(FREE_SPACE_IMPEDANCE)(antenna).confirmed_currents(heights, self.digits, floor)))


FAST = Package()


def bands_of(antenna: Antenna) -> list[Band]:
    """The gap's, and then each load's; none on a cable or a frill."""
    if not isinstance(antenna.feed, Gap):
        return []
    return [antenna.feed.band(antenna.grounded), *(load.band for load in antenna.loads)]


class SolutionQuantity(Enum):
    ADMITTANCE = "Y"
    CURRENT = "current"
    FAR_FIELD = "far field"
    DIRECTIVITY = "directivity"
    GAIN = "gain"
    POWER = "radiated power"
    EFFICIENCY = "efficiency"
    APPROXIMATION = "Y by [35]"
    POTENTIAL = "f(r)"
    MODAL_CURRENT = "modal current"


#: All that a `Solution` has.
OF_SOLUTION = tuple(SolutionQuantity)[:7]


@dataclass(frozen=True)
class SolutionQuestion:
    quantity: SolutionQuantity
    #: Where it is wanted, as a share of the wire, of the range of angles, or of the cable's mouth.
    share: Fraction = Fraction(3, 5)
    mode: int = 2


@dataclass(frozen=True)
class Answers:
    """What one package says of one antenna. The questions share one solution."""

    package: Package
    antenna: Antenna

    @cached_property
    def _solution(self) -> fastpath.Solution | reference.Solution:
        return self.package.solve(self.antenna)

    def _height(self, share: Fraction) -> Fraction:
        return (self.antenna.arm or 1) * (share if self.antenna.grounded else 2 * share - 1)

    def __call__(self, question: SolutionQuestion) -> Any:
        antenna, package, share = self.antenna, self.package, question.share
        angle = share * (90 if antenna.grounded else 180)
        match question.quantity:
            case SolutionQuantity.ADMITTANCE:
                return self._solution.admittance
            case SolutionQuantity.CURRENT:
                return self._solution.current(self._height(share))
            case SolutionQuantity.FAR_FIELD:
                return self._solution.far_field(angle)
            case SolutionQuantity.DIRECTIVITY:
                return self._solution.directivity(angle)
            case SolutionQuantity.GAIN:
                return self._solution.gain(angle)
            case SolutionQuantity.POWER:
                return self._solution.radiated_power
            case SolutionQuantity.EFFICIENCY:
                return self._solution.efficiency
            case SolutionQuantity.APPROXIMATION:
                admittances = package.module.admittances
                return admittances.admittance_of(antenna, FREE_SPACE_IMPEDANCE, method="report", **package.options)
            case SolutionQuantity.POTENTIAL:
                g = antenna.geometry
                return package.module.gap_potential(
                    g.radius, g.ratio, share, permittivity=g.permittivity, **package.options
                )
            case SolutionQuantity.MODAL_CURRENT:
                g, z = antenna.geometry, self._height(share)
                return package.module.modal_current(g.radius, g.ratio, question.mode, z, **package.options)
        assert_never(question.quantity)

    def scale(self, quantity: SolutionQuantity) -> float:
        """What a quantity with zeros is measured against: the largest current at a feed or load, or a mean."""
        match quantity:
            case SolutionQuantity.CURRENT:
                heights = [band.middle for band in bands_of(self.antenna)] or [Fraction(0)]
                return max(float(abs(self._solution.current(z))) for z in heights)
            case SolutionQuantity.FAR_FIELD:
                return float(wide.sqrt(float(FREE_SPACE_IMPEDANCE) * self._solution.radiated_power / wide.pi))
            case SolutionQuantity.GAIN:
                return float(abs(self._solution.efficiency))
        return 1.0 if quantity in (SolutionQuantity.POTENTIAL, SolutionQuantity.DIRECTIVITY) else 0.0
