"""Which model solves which antenna."""

from fractions import Fraction

from reference.problem import Antenna, Coax, Gap, InputError, Method

from .report.approximation import ApproximateModel
from .solver.cable import Cable, CoaxModel, FrillModel
from .solver.gap import GapModel
from .solver.model import Model


def cable_key(antenna: Antenna) -> object:
    """What antennas that differ only in length have in common."""
    return antenna.radius, antenna.feed, antenna.end


class Models:
    """Makes models. One that follows another on the same cable shares the work on it."""

    def __init__(self, zeta: Fraction, method: Method = "exact") -> None:
        self.zeta, self.method = zeta, method
        self._last: tuple[object, Cable] | None = None

    def __call__(self, antenna: Antenna) -> Model:
        if antenna.in_metres:
            raise TypeError("a model takes an antenna in wavelengths")
        if self.method == "report" and not isinstance(antenna.feed, Coax):
            raise InputError("method = 'report' is the approximation [35], which needs a cable as the feed")
        if isinstance(antenna.feed, Gap):
            return GapModel(antenna, antenna.feed, self.zeta)
        if not self._last or self._last[0] != cable_key(antenna):
            self._last = cable_key(antenna), Cable(antenna)
        coaxial = CoaxModel if self.method == "exact" else ApproximateModel
        return (coaxial if isinstance(antenna.feed, Coax) else FrillModel)(antenna, self._last[1])
