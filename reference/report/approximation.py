"""The 1968 report's approximation, eq. [35], as a model.

It is the finite monopole's admittance on a frill, plus the correction for the cable's higher modes that the infinite
monopole has. `Models` picks it for `method="report"`. Admittances are in units of 1/zeta.
"""

from ..numerics.arithmetic import Complex
from ..solver.cable import FrillModel


class ApproximateModel(FrillModel):
    """A monopole on a cable, with Y = Y_TEM + (Y_a_inf - Y_TEM_inf)."""

    def admittance(self, E: float) -> Complex:
        """Eq. [35] under the rule E, as Y_a_inf + (Y_TEM - Y_TEM_inf), in the convention exp(-i w t)."""
        aperture = self.cable.aperture(E)
        return aperture.admittance(aperture.amplitudes()) + self.echo_at_base(E)
