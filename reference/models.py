"""The choice of a model for an antenna, by its feed.

A `Gap` gets a `GapModel`, or with surroundings a `SurroundedModel`. A `Frill` gets a `FrillModel`, and a `Coax` a
`CoaxModel`, or an `ApproximateModel` for the 1968 report's eq. [35]. `Solution`, the sweeps and `crosscheck` all get
their models here.
"""

from fractions import Fraction
from typing import NamedTuple

from .problem import Antenna, Coax, Gap, InputError, Method
from .report.approximation import ApproximateModel
from .solver.cable import Cable, CoaxModel, FrillModel
from .solver.gap import GapModel
from .solver.model import Model
from .surroundings.model import SurroundedModel


def cable_key(antenna: Antenna) -> object:
    """A key that is equal for antennas that can share one `Cable`: those that differ only in length."""
    return antenna.radius, antenna.feed, antenna.end


class _KeyedCable(NamedTuple):
    """A cable, with the `cable_key` of the antennas that can use it."""

    key: object
    cable: Cable


class Models:
    """A factory of models. Successive antennas on the same cable share the work on that cable.

    `zeta` is the impedance of free space in ohms, and `method` is "exact", or "report" for eq. [35].
    """

    def __init__(self, zeta: Fraction, method: Method = "exact") -> None:
        self.zeta, self.method = zeta, method
        self._last: _KeyedCable | None = None

    def __call__(self, antenna: Antenna) -> Model:
        """The model of an antenna in wavelengths.

        It raises an InputError if eq. [35] is asked for without a cable, or if a cavity is at a resonance.
        """
        if antenna.in_metres:
            raise TypeError("a model takes an antenna in wavelengths")
        if self.method == "report" and not isinstance(antenna.feed, Coax):
            raise InputError("method = 'report' is the approximation [35], which needs a cable as the feed")
        if isinstance(antenna.feed, Gap):
            kind = SurroundedModel if antenna.surroundings else GapModel
            return kind(antenna, antenna.feed, self.zeta)
        if self._last is None or self._last.key != cable_key(antenna):
            self._last = _KeyedCable(cable_key(antenna), Cable(antenna))
        if not isinstance(antenna.feed, Coax):
            return FrillModel(antenna, self._last.cable, self.zeta)
        if self.method == "exact":
            return CoaxModel(antenna, self._last.cable, self.zeta)
        return ApproximateModel(antenna, self._last.cable, self.zeta)
