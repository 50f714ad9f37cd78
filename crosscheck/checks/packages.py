"""One interface to `reference` and `fastpath`, so that a check is written once and run on both.

A `Package` is one of the two, with its digits. `Answers` asks a package for any quantity of one antenna, which is how
`agreement` and the survey compare them. Neither package ever falls back on the other here. Complex values are in the
convention exp(-i w t), for one volt at the feed.
"""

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
    """The reference package at so many `digits`, or the fast path if `digits` is None."""

    digits: int | None = None

    def __str__(self) -> str:
        return "fast path" if self.digits is None else f"reference, {self.digits} digits"

    @property
    def module(self) -> Any:
        """The imported package, for calling a public function that both have."""
        return fastpath if self.digits is None else reference

    @property
    def options(self) -> dict[str, int]:
        """The keywords to pass to any function of `module`: the digits, or none for the fast path."""
        return {} if self.digits is None else {"digits": self.digits}

    @property
    def tolerance(self) -> float:
        """The relative error that the package promises; for the fast path, that on everyday antennas."""
        return EVERYDAY if self.digits is None else 10.0**-self.digits

    def solve(self, antenna: Antenna) -> fastpath.Solution | reference.Solution:
        """The package's `Solution` for an antenna whose sizes are in wavelengths."""
        solution: fastpath.Solution | reference.Solution = self.module.solve(antenna, **self.options)
        return solution

    def admittance(self, antenna: Antenna) -> Any:
        """G - iB in siemens, as a `wide` number."""
        return number(self.solve(antenna).admittance)

    def currents(self, antenna: Antenna, heights: Sequence[Fraction]) -> list[Any]:
        """The current in amperes at each of `heights`, in wavelengths, as `wide` numbers from one solve.

        The digits count from the current at the feed, so a much smaller current has fewer of its own.
        """
        solution = fastpath.solve(antenna)
        if self.digits is None:
            return list(map(number, solution.current(list(heights))))
        floor = abs(solution.admittance.to_complex("physics"))
        return list(map(number, Models(FREE_SPACE_IMPEDANCE)(antenna).confirmed_currents(heights, self.digits, floor)))


FAST = Package()


def bands_of(antenna: Antenna) -> list[Band]:
    """The bands of the wire that the gap and then each load occupy. An antenna on a cable or a frill has none."""
    if not isinstance(antenna.feed, Gap):
        return []
    return [antenna.feed.band(antenna.grounded), *(load.band for load in antenna.loads)]


class SolutionQuantity(Enum):
    """What can be asked about an antenna. Each value is the name that a check or the survey prints."""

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


#: The quantities that a `Solution` gives. The other three exist only for a monopole on a cable.
OF_SOLUTION = (
    SolutionQuantity.ADMITTANCE,
    SolutionQuantity.CURRENT,
    SolutionQuantity.FAR_FIELD,
    SolutionQuantity.DIRECTIVITY,
    SolutionQuantity.GAIN,
    SolutionQuantity.POWER,
    SolutionQuantity.EFFICIENCY,
)


@dataclass(frozen=True)
class SolutionQuestion:
    """A quantity, and the point at which it is wanted, given in a form that suits any antenna."""

    quantity: SolutionQuantity
    #: From 0 to 1: a share of the wire's length, of the range of angles, or of the way across the aperture.
    share: Fraction = Fraction(3, 5)
    #: n of the mode TM0n. Only the modal current uses it.
    mode: int = 2


@dataclass(frozen=True)
class Answers:
    """One package's answers about one antenna: call it with a `SolutionQuestion`. The questions share one solution."""

    package: Package
    antenna: Antenna

    @cached_property
    def _solution(self) -> fastpath.Solution | reference.Solution:
        return self.package.solve(self.antenna)

    def _height(self, share: Fraction) -> Fraction:
        """The height in wavelengths at `share` of the way up the wire; up one wavelength if the wire is infinite."""
        return (self.antenna.arm or 1) * (share if self.antenna.grounded else 2 * share - 1)

    def __call__(self, question: SolutionQuestion) -> Any:
        """The answer, in the type and the units in which the package's public function gives it."""
        antenna, package = self.antenna, self.package
        share = question.share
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
                g = antenna.geometry
                z = self._height(share)
                return package.module.modal_current(g.radius, g.ratio, question.mode, z, **package.options)
        assert_never(question.quantity)

    def scale(self, quantity: SolutionQuantity) -> float:
        """The size that the error of a quantity is measured against where the quantity itself is smaller.

        A quantity with zeros has no useful relative error near them. The scale of the current is its largest value at
        the feed or a load, and that of a pattern is about its mean. It is 0 for a quantity that is measured against
        itself.
        """
        match quantity:
            case SolutionQuantity.CURRENT:
                heights = [band.middle for band in bands_of(self.antenna)] or [Fraction(0)]
                return max(float(abs(self._solution.current(z))) for z in heights)
            case SolutionQuantity.FAR_FIELD:
                return float(wide.sqrt(float(FREE_SPACE_IMPEDANCE) * self._solution.radiated_power / wide.pi))
            case SolutionQuantity.GAIN:
                efficiency: Any = self._solution.efficiency
                return float(abs(efficiency))
        return 1.0 if quantity in (SolutionQuantity.POTENTIAL, SolutionQuantity.DIRECTIVITY) else 0.0
