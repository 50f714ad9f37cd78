"""One interface to `reference` and `fastpath`, so that a check is written once and run on both.

A `Package` is one of the two, with its digits. `Answers` asks a package for any quantity of one antenna, which is how
`agreement` and the survey compare them. Neither package ever falls back on the other here. Complex values are in the
convention exp(-i w t), for one volt at the feed.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from functools import cache, cached_property
from typing import Any, assert_never

import fastpath
import reference
from fastpath.near.field import UNDERFLOW
from fastpath.numerics.accuracy import EVERYDAY
from fastpath.surroundings.reception import GRAZING
from reference.models import Models
from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, Band, Gap, NearField, Twin
from reference.problem.arguments import widest_angle
from reference.problem.points import Outline
from reference.problem.surroundings import parallel_distance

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
    CHARGE = "charge"
    RECEIVED_CURRENT = "received current"
    FAR_FIELD_PHI = "far field's E_phi"
    MUTUAL_ADMITTANCE = "Y21"
    E_R = "E_r"
    E_Z = "E_z"
    H_PHI = "H_phi"
    APPROXIMATION = "Y by [35]"
    POTENTIAL = "f(r)"
    MODAL_CURRENT = "modal current"


#: The quantities that the `Solution` of any finite antenna gives, apart from its charge and its near field.
OF_SOLUTION = (
    SolutionQuantity.ADMITTANCE,
    SolutionQuantity.CURRENT,
    SolutionQuantity.FAR_FIELD,
    SolutionQuantity.DIRECTIVITY,
    SolutionQuantity.GAIN,
    SolutionQuantity.POWER,
    SolutionQuantity.EFFICIENCY,
)
#: The parts of a `NearField`, in its order.
OF_FIELD = SolutionQuantity.E_R, SolutionQuantity.E_Z, SolutionQuantity.H_PHI


def quantities_of(antenna: Antenna) -> tuple[SolutionQuantity, ...]:
    """`OF_SOLUTION` and the charge, with the one quantity more that an antenna on a gap has in its surroundings."""
    more = SolutionQuantity.RECEIVED_CURRENT
    if parallel_distance(antenna.surroundings):
        twin = isinstance(antenna.surroundings, Twin)
        more = SolutionQuantity.MUTUAL_ADMITTANCE if twin else SolutionQuantity.FAR_FIELD_PHI
    return *OF_SOLUTION, SolutionQuantity.CHARGE, more


@dataclass(frozen=True)
class SolutionQuestion:
    """A quantity, and the point at which it is wanted, given in a form that suits any antenna."""

    quantity: SolutionQuantity
    #: From 0 to 1: a share of the wire's length, of the range of angles, or of the way across the aperture.
    share: Fraction = Fraction(3, 5)
    #: n of the mode TM0n. Only the modal current uses it.
    mode: int = 2
    #: From 0 to 1: a share of 180 degrees of azimuth, or for a received current one of the wire's length.
    other_share: Fraction = Fraction(1, 5)
    #: r and z of a near field, in wavelengths.
    point: tuple[Fraction, Fraction] = Fraction(1), Fraction(1)


@dataclass(frozen=True)
class Answers:
    """One package's answers about one antenna: call it with a `SolutionQuestion`. The questions share one solution."""

    package: Package
    antenna: Antenna

    @cached_property
    def _solution(self) -> fastpath.Solution | reference.Solution:
        return self.package.solve(self.antenna)

    @cached_property
    def _field(self) -> Callable[[Fraction, Fraction], NearField]:
        return cache(self._solution.field)

    def _height(self, share: Fraction) -> Fraction:
        """The height in wavelengths at `share` of the way up the wire; up one wavelength if the wire is infinite."""
        return (self.antenna.arm or 1) * (share if self.antenna.grounded else 2 * share - 1)

    def __call__(self, question: SolutionQuestion) -> Any:
        """The answer, in the type and the units in which the package's public function gives it."""
        antenna, package = self.antenna, self.package
        share = question.share
        angle, azimuth = share * widest_angle(antenna), 180 * question.other_share
        match question.quantity:
            case SolutionQuantity.ADMITTANCE:
                return self._solution.admittance
            case SolutionQuantity.CURRENT:
                return self._solution.current(self._height(share))
            case SolutionQuantity.FAR_FIELD:
                return self._solution.far_field(angle, azimuth)
            case SolutionQuantity.DIRECTIVITY:
                return self._solution.directivity(angle, azimuth)
            case SolutionQuantity.GAIN:
                return self._solution.gain(angle, azimuth)
            case SolutionQuantity.POWER:
                return self._solution.radiated_power
            case SolutionQuantity.EFFICIENCY:
                return self._solution.efficiency
            case SolutionQuantity.CHARGE:
                return self._solution.charge(self._height(share))
            case SolutionQuantity.RECEIVED_CURRENT:
                return self._solution.received_current(self._height(question.other_share), angle)
            case SolutionQuantity.FAR_FIELD_PHI:
                return self._solution.far_field(angle, azimuth, "phi")
            case SolutionQuantity.MUTUAL_ADMITTANCE:
                return self._solution.mutual_admittance
            case SolutionQuantity.E_R | SolutionQuantity.E_Z | SolutionQuantity.H_PHI:
                return self._field(*question.point)[OF_FIELD.index(question.quantity)]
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

    def scale(self, question: SolutionQuestion) -> float:
        """The size that the error of a quantity is measured against where the quantity itself is smaller.

        A quantity with zeros has no useful relative error near them. The scale of the current is its largest value at
        the feed or a load, and that of a pattern is about its mean. Those of the other quantities are as in
        docs/reference/antennas.md. It is 0 for a quantity that is measured against itself.
        """
        antenna, quantity = self.antenna, question.quantity
        heights = [band.middle for band in bands_of(antenna)] or [Fraction(0)]
        match quantity:
            case SolutionQuantity.CURRENT:
                return max(float(abs(self._solution.current(z))) for z in heights)
            case SolutionQuantity.RECEIVED_CURRENT:
                angle = question.share * widest_angle(antenna)
                angles = {angle, min(angle, GRAZING)} if antenna.surroundings else {angle}
                half = antenna.finite_arm() / 2
                heights += [half, Fraction(0) if antenna.grounded else -half]
                return max(float(abs(self._solution.received_current(z, x))) for z in heights for x in angles)
            case SolutionQuantity.CHARGE:
                return float(abs(self._solution.charge(Outline(antenna, None).charged_height())))
            case SolutionQuantity.E_R | SolutionQuantity.E_Z | SolutionQuantity.H_PHI:
                e_r, e_z, h_phi = (float(abs(part)) for part in self._field(*question.point))
                zeta = float(FREE_SPACE_IMPEDANCE)
                return max(e_r, e_z, zeta * h_phi, math.tau * UNDERFLOW) / (
                    zeta if quantity is SolutionQuantity.H_PHI else 1
                )
            case SolutionQuantity.FAR_FIELD | SolutionQuantity.FAR_FIELD_PHI:
                return float(wide.sqrt(float(FREE_SPACE_IMPEDANCE) * self._solution.radiated_power / wide.pi))
            case SolutionQuantity.GAIN:
                efficiency: Any = self._solution.efficiency
                return float(abs(efficiency))
        return 1.0 if quantity in (SolutionQuantity.POTENTIAL, SolutionQuantity.DIRECTIVITY) else 0.0
