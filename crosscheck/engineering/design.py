"""An antenna as its builder describes it: in wavelengths, or in metres with a frequency."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import reference
from reference.problem import Admittance, Geometry, InputError, Method
from reference.problem.loads import SPEED_OF_LIGHT

from .cable import cable_impedance
from .units import frequency_text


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

    def arguments(self, geometry: Geometry) -> dict[str, Any]:
        """`geometry` and the free-space impedance, as the keywords of `admittance` in either package."""
        length = math.inf if geometry.length is None else geometry.length
        return {**vars(geometry), "length": length, "free_space_impedance": self.free_space_impedance}

    def admittance(self, geometry: Geometry, method: Method, digits: int | None) -> Admittance:
        """From the reference if `digits` is given, and otherwise from the fast path."""
        if digits is not None:
            return reference.admittance(**self.arguments(geometry), method=method, digits=digits)
        import fastpath  # SciPy takes longer to load than bad input may take to refuse.

        return fastpath.admittance(**self.arguments(geometry), method=method)

    def described(self, geometry: Geometry) -> str:
        """One line that names the antenna in wavelengths, to six digits."""
        words = [self.kind, f"a = {float(geometry.radius):.6g}"]
        if geometry.length is not None:
            words.append(f"h = {float(geometry.length):.6g}")
        at = "" if self.frequency is None else f" at {frequency_text(self.frequency)}"
        return f"{', '.join(words)} wavelengths{at}; {self.feed}"

    @property
    def kind(self) -> str:
        """The monopole in words."""
        return "infinite monopole" if self.length is None else {"tube": "open tube", "rod": "solid rod"}[self.end]

    @property
    def feed(self) -> str:
        """The cable in words."""
        gap = float(self.ratio - 1)
        ratio = f"1 + {gap:.6g}" if gap < 1e-3 else f"{1 + gap:.6g}"
        filling = "air" if self.permittivity == 1 else f"permittivity {float(self.permittivity):.6g}"
        return f"b/a = {ratio}, {filling}"
