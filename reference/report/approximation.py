"""The report's approximation [35]: the frill's admittance, plus the infinite monopole's correction for the cable."""

from ..numerics.arithmetic import Complex
from ..solver.cable import FrillModel


class ApproximateModel(FrillModel):
    """Y = Y_TEM + (Y_a_inf - Y_TEM_inf)."""

    def admittance(self, E: float) -> Complex:
        aperture = self.cable.aperture(E)
        return aperture.admittance(aperture.amplitudes()) + self.echo_at_base(E)
