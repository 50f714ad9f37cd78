"""The 1968 report's approximation, eq. [35], as a model.

It is the finite monopole's admittance on a frill, plus the correction for the cable's higher modes that the infinite
monopole has. `Models` picks it for `method="report"`. Admittances are in units of 1/zeta.
"""

from ..numerics.accuracy import EXPONENTS
from ..solver.cable import FrillModel


class ApproximateModel(FrillModel):
    """A monopole on a cable, with Y = Y_TEM + (Y_a_inf - Y_TEM_inf)."""

    def admittance(self, E: float) -> complex:
        """Eq. [35] under one rule, as Y_a_inf + (Y_TEM - Y_TEM_inf), in the convention exp(-i w t)."""
        return self.cable.aperture(E).solve()[0] + self.echo_at_base(E)

    def radiated_conductance(self, E: float) -> float:
        """The frill's G from its far field, plus the real part of the correction."""
        return super().radiated_conductance(E) + self.cable.aperture(E).correction().real

    def conductance_scale(self) -> float:
        """A hundredth of the correction to G, against which the error is measured where this G passes through 0."""
        return abs(self.cable.aperture(EXPONENTS[0]).correction().real) / 100
