"""The antenna, and the range of it that is supported. Lengths are in wavelengths."""

import math
from dataclasses import dataclass
from fractions import Fraction

from .errors import InputError
from .exact import PI, Number, choice, is_infinite, shown, within

#: In ohms, taken as exact.
FREE_SPACE_IMPEDANCE = Fraction("376.730313412")

ENDS = ("tube", "rod")
METHODS = ("exact", "report")

RADIUS = Fraction("1e-8"), Fraction(2)
RATIO = 1 + Fraction("1e-9"), Fraction(10_000)
LENGTH = Fraction("1e-4"), Fraction(10_000)
PERMITTIVITY = 1, 100
#: The limit on (b - a) sqrt(permittivity). It keeps every TM mode of the cable below its cut-off.
WIDEST_GAP = Fraction("0.35")
#: A finite tube with ka this near to a zero of J0 is refused.
RESONANCE = 1e-6
DIGITS = 5, 60
MOST_MODES = 100_000


@dataclass(frozen=True)
class Geometry:
    """A supported antenna, in exact numbers. Build it with `Geometry.of`, which checks the range."""

    radius: Fraction
    ratio: Fraction
    #: None for the infinite monopole.
    length: Fraction | None
    permittivity: Fraction
    end: str

    @classmethod
    def of(
        cls,
        radius: Number,
        ratio: Number,
        length: Number = math.inf,
        permittivity: Number = 1,
        end: str = "tube",
    ) -> "Geometry":
        """The antenna with these arguments, or an `InputError` that names the one at fault."""
        a = within("radius", radius, *RADIUS, "wavelengths")
        b_over_a = within("ratio", ratio, *RATIO)
        eps = within("permittivity", permittivity, *PERMITTIVITY)
        h = None if is_infinite(length) else within("length", length, *LENGTH, "wavelengths, or inf")
        gap = a * (b_over_a - 1)
        if gap * gap * eps > _WIDEST_GAP_SQUARED:
            raise InputError(
                f"radius = {shown(radius)}, ratio = {shown(ratio)} and permittivity = {shown(permittivity)} "
                f"give (b - a) sqrt(permittivity) = {float(gap) * math.sqrt(eps):.6g} wavelengths, "
                f"above the limit of {shown(WIDEST_GAP)}"
            )
        if h is not None:
            for least, formula in ((gap / 10, "(b - a)/10"), (a / 100, "radius/100")):
                if h < least:
                    raise InputError(f"length = {shown(length)} is below the limit {formula} = {shown(least)}")
        return cls(a, b_over_a, h, eps, choice("end", end, ENDS))

    def with_length(self, length: Number) -> "Geometry":
        """The same feed under another length."""
        return Geometry.of(self.radius, self.ratio, length, self.permittivity, self.end)

    @property
    def gap(self) -> Fraction:
        """b - a."""
        return self.radius * (self.ratio - 1)

    @property
    def everyday(self) -> bool:
        """Whether the antenna lies in the range where the fast path is held to 1e-12 rather than 1e-10."""
        return (
            1e-5 <= float(self.radius) <= 0.2
            and 1.01 <= float(self.ratio) <= 100
            and (self.length is None or 0.05 <= float(self.length) <= 100)
            and self.permittivity <= 10
        )

    def finite_length(self) -> Fraction:
        """h, for a quantity that the infinite monopole does not have."""
        if self.length is None:
            raise InputError("length = inf is not supported here: this quantity needs a finite monopole")
        return self.length


_WIDEST_GAP_SQUARED = WIDEST_GAP**2


def wave_impedance(value: Number) -> Fraction:
    """The argument `free_space_impedance`, in ohms. The string "120pi" is the report's value."""
    if value is FREE_SPACE_IMPEDANCE:
        return value
    if isinstance(value, str) and value.replace(" ", "").lower() == "120pi":
        return 120 * PI
    return within("free_space_impedance", value, Fraction("1e-6"), 10**6, 'ohms, or "120pi"')


def refuse_resonance(radius: Fraction, end: str, distance: float) -> None:
    """Refuse a finite tube whose ka is at `distance` from a zero of J0, if that is too near."""
    if end == "tube" and abs(distance) < RESONANCE:
        raise InputError(
            f"radius = {shown(radius)} puts ka within the limit of {RESONANCE} of a zero of J0, "
            "where the inside of the tube resonates"
        )
