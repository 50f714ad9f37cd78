"""The report's approximation [35]: the frill's admittance, plus the infinite monopole's correction for the cable."""

from ..numerics.accuracy import EXPONENTS
from ..solver.cable import FrillModel


class ApproximateModel(FrillModel):
    """Y = Y_TEM + (Y_a_inf - Y_TEM_inf)."""

    def admittance(self, E: float) -> complex:
        return self.cable.aperture(E).solve()[0] + self.echo_at_base(E)

    def radiated_conductance(self, E: float) -> float:
        return super().radiated_conductance(E) + self.cable.aperture(E).correction().real

    def conductance_scale(self) -> float:
        """This G is a difference, and can pass through 0. There it is held to a hundredth of its terms."""
        return abs(self.cable.aperture(EXPONENTS[0]).correction().real) / 100
