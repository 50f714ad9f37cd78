"""The base of both packages' `Solution`: what it does besides solving.

The solvers know only wavelengths and the time factor exp(-i w t). This class converts the antenna and its heights to
wavelengths for them, and their results to the caller's sign convention. From the admittance it derives the impedance,
S11 and the VSWR, and the text that a solution prints as.
"""

import math
from abc import ABC, abstractmethod
from fractions import Fraction
from functools import cached_property
from html import escape
from typing import Any

from .antennas import Antenna
from .errors import AccuracyError, InputError
from .exact import PI, Number, choice
from .lines import line_impedance
from .points import Outline
from .printing import showing
from .results import CONVENTIONS, Admittance, Convention
from .units import SPEED_OF_LIGHT
from .wavelengths import frequency_for, height_in_wavelengths, in_wavelengths
from .words import described

#: The digits of R and X that a fast solution prints. It has R to six digits at the worst.
_SHOWN_DIGITS = 5


class SolvedAntenna(ABC):
    """An antenna at one frequency, with the quantities that follow from its admittance. A subclass supplies that.

    Args:
        antenna: The antenna, in metres or in wavelengths.
        zeta: The impedance of free space, in ohms.
        frequency: The argument of `solve`, which an antenna in metres needs and one in wavelengths must not have.
        convention: The argument of `solve`. None means "engineering" for an antenna in metres.
    """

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
        """The input impedance in ohms: R + jX in the engineering convention, and R - iX in that of physics.

        Raises:
            InputError: The antenna is in wavelengths, and `solve` was given no `convention`.
            AccuracyError: The admittance could not be confirmed.
        """
        convention = self._named_convention("impedance")
        return self.admittance.impedance(convention)

    def s11(self, reference_impedance: Number | None = None) -> Any:
        """The voltage reflection coefficient at the feed.

        Args:
            reference_impedance: The impedance of the line in ohms, or "cable" for the antenna's own. By default it is
                that of the antenna's cable if it has one, and otherwise 50 ohms.

        Returns:
            A complex number without a unit, in the `convention` of `solve`.

        Raises:
            InputError: The reference impedance is unusable, or the antenna is in wavelengths and `solve` was given no
                `convention`.
            AccuracyError: The admittance could not be confirmed.
        """
        convention = self._named_convention("s11")
        ohms = line_impedance(self.antenna, self._zeta, reference_impedance)
        return self.admittance.reflection(ohms, convention)

    def vswr(self, reference_impedance: Number | None = None) -> Any:
        """The voltage standing wave ratio on the line that feeds the antenna.

        Args:
            reference_impedance: The impedance of the line in ohms, or "cable" for the antenna's own. By default it is
                that of the antenna's cable if it has one, and otherwise 50 ohms.

        Returns:
            A ratio of 1 or more.

        Raises:
            InputError: The reference impedance is unusable, or the conductance is not positive.
            AccuracyError: The admittance could not be confirmed.
        """
        ohms = line_impedance(self.antenna, self._zeta, reference_impedance)
        return self.admittance.vswr(ohms)

    @cached_property
    def _outline(self) -> Outline:
        """The space around the antenna, which reads the points of a near field."""
        return Outline(self.antenna, self.frequency)

    def _named_convention(self, quantity: str) -> Convention:
        """The convention, for a `quantity` whose sign must not be guessed. If none is set, an InputError asks."""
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
        """The argument `z`, a position on the wire in the antenna's own unit, checked and in wavelengths."""
        return height_in_wavelengths(self.antenna, self.frequency, z)

    def _charge_height(self, z: Number) -> Fraction:
        """`_height`, for a position at which the charge is finite."""
        height = self._height(z)
        self._outline.require_smooth(height)
        return height

    @property
    def _charge_unit(self) -> Fraction:
        """What turns omega times the charge per wavelength, in units of 1/zeta, into this solution's unit."""
        if self.frequency is None:
            return 1 / self._zeta
        return 1 / (self._zeta * 2 * PI * SPEED_OF_LIGHT)  # Omega times the wavelength.

    def _impedance_text(self) -> str:
        """The impedance as text, with no digit that is not right."""
        try:
            y = self.admittance
        except AccuracyError as error:
            return f"Z is not confirmed ({error})"
        z = y.impedance("engineering")
        if y.digits is not None:  # G and B each have those digits, so R has them too where it is far below X.
            r, x = (str(showing(part, y.digits)).rstrip(".") for part in (z.real, z.imag))
        else:
            # The error of Z is that of Y times abs(Z)^2. X is rounded to the decimal places that this leaves.
            places = -math.ceil(math.log10(2 * y.error * abs(z) ** 2))
            r, x = (f"{part:.{_SHOWN_DIGITS}g}" for part in (z.real, round(z.imag, places)))
        size = x.removeprefix("-")
        inductive = not x.startswith("-")
        if self.convention == "physics":
            return f"Z = {r} {'-' if inductive else '+'} i{size} ohm, for exp(-i w t)"
        return f"Z = {r} {'+' if inductive else '-'} j{size} ohm, for exp(+j w t)"

    def __repr__(self) -> str:
        """The antenna in one sentence, and its impedance. It solves the antenna if that has not been done."""
        return f"<Solution of {described(self.antenna, self.frequency)}: {self._impedance_text()}>"

    def _repr_html_(self) -> str:
        """The same for a notebook."""
        return f"<p>{escape(described(self.antenna, self.frequency))}<br><b>{escape(self._impedance_text())}</b></p>"
