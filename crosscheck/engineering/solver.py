"""The choice between the two packages. The fast path is loaded late: SciPy takes longer than a refusal may."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import reference
from reference.admittances import admittance_of
from reference.problem import FREE_SPACE_IMPEDANCE, AccuracyError, Admittance, Antenna, Metal, Method

from ..runtime.digits import rounded

#: What the reference confirms where it stands in for the fast path: at a resonance too sharp for doubles.
STAND_IN_DIGITS = 12
#: Of the fast path's efficiency, which has the error of G: 1e-6 at worst.
EFFICIENCY_DIGITS = 5


class Solved(NamedTuple):
    admittance: Admittance
    #: The share of the power that is radiated, with the digits that are right; None where nothing is lossy.
    efficiency: Decimal | None


def lossy(antenna: Antenna) -> bool:
    """Whether a load or the wire turns power into heat."""
    wire = antenna.wire_impedance
    resistive = isinstance(wire, Metal) or bool(wire and wire.resistance)
    return resistive or any(load.ohms.resistance for load in antenna.loads)


@dataclass(frozen=True)
class Solver:
    """The reference if `digits` is given. Otherwise the fast path, and the reference for what that cannot confirm."""

    zeta: Fraction = FREE_SPACE_IMPEDANCE
    method: Method = "exact"
    digits: int | None = None

    def __str__(self) -> str:
        return "fast path" if self.digits is None else f"reference, {self.digits} digits"

    def admittance(self, antenna: Antenna) -> Admittance:
        if self.digits is None:
            import fastpath.admittances

            try:
                return fastpath.admittances.admittance_of(antenna, self.zeta, self.method)
            except AccuracyError:
                pass
        return admittance_of(antenna, self.zeta, self.digits or STAND_IN_DIGITS, self.method)

    def solution(self, antenna: Antenna) -> "reference.Solution":
        return reference.solve(antenna, free_space_impedance=self.zeta, digits=self.digits or STAND_IN_DIGITS)

    def efficiency(self, antenna: Antenna) -> float:
        """To `EFFICIENCY_DIGITS` or better."""
        import fastpath

        try:
            return fastpath.solve(antenna, free_space_impedance=self.zeta).efficiency
        except AccuracyError:
            return float(self.solution(antenna).efficiency)

    def solved(self, antenna: Antenna) -> Solved:
        if not lossy(antenna):
            return Solved(self.admittance(antenna), None)
        if self.digits is None:
            return Solved(self.admittance(antenna), Decimal(rounded(self.efficiency(antenna), EFFICIENCY_DIGITS)))
        solution = self.solution(antenna)
        return Solved(solution.admittance, Decimal(rounded(solution.efficiency, self.digits)))
