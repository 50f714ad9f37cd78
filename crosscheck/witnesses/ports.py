"""The gap and the loads of an antenna in the finite-element model of `fem`, as the ports of a network."""

from typing import Any

import numpy as np

from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, Band, Gap, Impedance

from .maxwell import Maxwell


def normalised(impedance: Impedance) -> complex:
    """(R - iX)/zeta, which is how `Maxwell` takes an impedance."""
    return complex(impedance.resistance, -impedance.reactance) / float(FREE_SPACE_IMPEDANCE)


class Ports:
    """Each load is a further source, whose voltage is -Z times the current that it reads. Units are `Maxwell`'s."""

    def __init__(self, antenna: Antenna, gap: Gap, model: Maxwell) -> None:
        self._gap, self._model = gap, model
        self._hollow = antenna.end == "tube"
        self._band = gap.band(antenna.grounded)
        self._loads = [(load.band, normalised(load.ohms)) for load in antenna.loads]
        self._sources = [model.fed_on(band) for band, _ in self._loads]
        self._network = np.eye(len(self._loads)) + np.transpose([self._drops(field) for field in self._sources])

    def _read(self, field: Any, band: Band) -> complex:
        """The current that the port on `band` reads."""
        if self._gap.reading == "mean":
            return self._model.mean_current(field, band)
        both_sides = self._hollow or (self._gap.open and band == self._band)
        return self._model.current(field, float(band.middle), both_sides)

    def _drops(self, field: Any) -> np.ndarray:
        """Z times the current, at each load."""
        return np.array([impedance * self._read(field, band) for band, impedance in self._loads])

    def loaded(self, field: Any) -> Any:
        """What a field that was solved with the loads shorted becomes with them in place."""
        volts = np.linalg.solve(self._network, -self._drops(field))
        return self._model.combined([1, *volts], [field, *self._sources])

    def fed(self) -> Any:
        """The field of one volt at the gap, with the loads in place."""
        return self.loaded(self._model.fed_on(self._band))

    def at_gap(self, field: Any) -> complex:
        """The current that the gap reads."""
        return self._read(field, self._band)
