"""An antenna as its builder describes it: in wavelengths, or in metres with a frequency."""

import math
from dataclasses import dataclass
from fractions import Fraction

from reference.problem import Geometry, InputError

from .cable import cable_impedance
from .units import SPEED_OF_LIGHT, frequency_text


@dataclass(frozen=True)
class Antenna:
    """`radius` and `length` are in metres if `physical`, and otherwise in wavelengths."""

    radius: Fraction
    ratio: Fraction
    #: None for the infinite monopole.
    length: Fraction | None
    permittivity: Fraction
    end: str
    free_space_impedance: Fraction
    physical: bool
    #: In hertz, if one was given.
    frequency: Fraction | None

    def geometry(self, frequency: Fraction | None = None) -> Geometry:
        """The antenna in wavelengths, at `frequency` hertz or at its own."""
        frequency = self.frequency if frequency is None else frequency
        if self.physical and frequency is None:
            raise InputError("sizes with units need --frequency, such as --frequency 2.4GHz")
        if frequency is not None and not self.physical:
            raise InputError(
                "a frequency needs sizes with units, such as --radius 0.64mm: a bare number counts wavelengths"
            )
        scale = 1 if frequency is None else Fraction(frequency, SPEED_OF_LIGHT)
        length = math.inf if self.length is None else self.length * scale
        try:
            return Geometry.of(self.radius * scale, self.ratio, length, self.permittivity, self.end)
        except InputError as error:
            if frequency is None:
                raise
            raise InputError(f"in wavelengths at {frequency_text(frequency)}, {error}") from None

    @property
    def cable_impedance(self) -> Fraction:
        """In ohms."""
        return cable_impedance(self.ratio, self.permittivity, self.free_space_impedance)
