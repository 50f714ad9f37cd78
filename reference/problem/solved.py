"""What a `Solution` of either package does besides solving: units, the sign convention, S11, and printing."""

import math
from abc import ABC, abstractmethod
from fractions import Fraction
from html import escape
from typing import Any

from .antennas import Antenna
from .errors import AccuracyError, InputError
from .exact import Number, choice
from .lines import line_impedance
from .printing import showing
from .results import CONVENTIONS, Admittance, Convention
from .wavelengths import frequency_for, height_in_wavelengths, in_wavelengths
from .words import described

#: The fast path has R to six digits at the worst.
_SHOWN_DIGITS = 5


class SolvedAntenna(ABC):
    """The base of both packages' `Solution`. The models know only wavelengths and exp(-i w t)."""

    #: As it was given, in metres or in wavelengths.
    antenna: Antenna
    #: In hertz; None for an antenna in wavelengths.
    frequency: Fraction | None
    #: "engineering" or "physics"; None if the antenna is in wavelengths and none was named.
    convention: Convention | None

    def __init__(
        self, antenna: Antenna, zeta: Fraction, frequency: Number | None, convention: Convention | None
    ) -> None:
        self.antenna, self._zeta = antenna, zeta
        self.frequency = frequency_for(antenna, frequency)
        if convention is None:
            self.convention = "engineering" if antenna.in_metres else None
        else:
            self.convention = choice("convention", convention, CONVENTIONS)
        self._in_wavelengths = in_wavelengths(antenna, self.frequency)

    @property
    @abstractmethod
    def admittance(self) -> Admittance:
        """G and B at the feed, in siemens."""

    @property
    def impedance(self) -> Any:
        """The input impedance in ohms: R + jX in the engineering convention, and R - iX in that of physics."""
        convention = self._named_convention("impedance")
        return self.admittance.impedance(convention)

    def s11(self, reference_impedance: Number | None = None) -> Any:
        """The reflection coefficient on a line of so many ohms: by default the antenna's cable, or else 50."""
        convention = self._named_convention("s11")
        ohms = line_impedance(self.antenna, self._zeta, reference_impedance)
        return self.admittance.reflection(ohms, convention)

    def vswr(self, reference_impedance: Number | None = None) -> Any:
        """The voltage standing wave ratio, on the same line as `s11`."""
        ohms = line_impedance(self.antenna, self._zeta, reference_impedance)
        return self.admittance.vswr(ohms)

    def _named_convention(self, quantity: str) -> Convention:
        if self.convention is None:
            raise InputError(
                f'{quantity} needs a sign convention: call solve(antenna, convention="engineering") for exp(+j w t), '
                'or "physics" for exp(-i w t)'
            )
        return self.convention

    def _signed(self, value: Any) -> Any:
        """A model's complex value, which is for exp(-i w t), in this solution's convention."""
        return value.conjugate() if self.convention == "engineering" else value

    def _height(self, z: Number) -> Fraction:
        """The argument `z` in wavelengths."""
        return height_in_wavelengths(self.antenna, self.frequency, z)

    def _result(self) -> str:
        """The impedance as text, with no digit that is not right."""
        try:
            y = self.admittance
        except AccuracyError as error:
            return f"Z is not confirmed ({error})"
        z = y.impedance("engineering")
        if y.digits is not None:  # G and B each have those digits, so R has them too where it is far below X.
            r, x = (str(showing(part, y.digits)).rstrip(".") for part in (z.real, z.imag))
        else:
            places = -math.ceil(math.log10(2 * y.error * abs(z) ** 2))
            r, x = (f"{part:.{_SHOWN_DIGITS}g}" for part in (z.real, round(z.imag, places)))
        size, inductive = x.removeprefix("-"), not x.startswith("-")
        if self.convention == "physics":
            return f"Z = {r} {'-' if inductive else '+'} i{size} ohm, for exp(-i w t)"
        return f"Z = {r} {'+' if inductive else '-'} j{size} ohm, for exp(+j w t)"

    def __repr__(self) -> str:
        return f"<Solution of {described(self.antenna, self.frequency)}: {self._result()}>"

    def _repr_html_(self) -> str:
        return f"<p>{escape(described(self.antenna, self.frequency))}<br><b>{escape(self._result())}</b></p>"
