"""The supported range, and the report's monopole as the flat record that its formulas use. Sizes are in wavelengths."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from .errors import InputError
from .exact import PI, Number, choice, is_below, is_infinite, shown, within

#: In ohms, taken as exact.
FREE_SPACE_IMPEDANCE = Fraction("376.730313412")

End: TypeAlias = Literal["tube", "rod"]
ENDS: tuple[End, ...] = ("tube", "rod")
#: "report" is the approximation [35].
Method: TypeAlias = Literal["exact", "report"]
METHODS: tuple[Method, ...] = ("exact", "report")

RADIUS = Fraction("1e-8"), Fraction(2)
RATIO = 1 + Fraction("1e-9"), Fraction(10_000)
LENGTH = Fraction("1e-4"), Fraction(10_000)
#: The same from tip to tip, by the number of arms.
_WHOLE_LENGTH = {arms: (arms * LENGTH[0], arms * LENGTH[1]) for arms in (1, 2)}
PERMITTIVITY = 1, 100
#: The limit on (b - a) sqrt(permittivity). It keeps every TM mode of the cable below its cut-off.
WIDEST_GAP = Fraction("0.35")
#: A finite tube with ka this near to a zero of J0 is refused.
RESONANCE = 1e-6
DIGITS = 5, 60
MOST_MODES = 100_000


@dataclass(frozen=True)
class Geometry:
    """A monopole on an annulus, in exact numbers. Build it with `Geometry.of`, which checks the range."""

    radius: Fraction
    ratio: Fraction
    #: None for the infinite monopole.
    length: Fraction | None
    permittivity: Fraction
    end: End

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
        geometry = cls(a, b_over_a, arm_of(length, a, a * (b_over_a - 1)), eps, choice("end", end, ENDS))
        geometry.check_aperture()
        return geometry

    def check_aperture(self) -> None:
        """Refuse a cable so wide that a TM mode is near its cut-off."""
        refuse_wide_cable(self.radius, self.ratio, self.gap, self.permittivity)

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
        cable = 1.01 <= float(self.ratio) <= 100 and self.permittivity <= 10
        return cable and everyday_cylinder(self.radius, self.length)

    def finite_length(self) -> Fraction:
        """h, for a quantity that the infinite monopole does not have."""
        if self.length is None:
            raise InputError("length = inf is not supported here: this quantity needs a finite monopole")
        return self.length


_WIDEST_GAP_SQUARED = WIDEST_GAP**2


def refuse_wide_cable(radius: Fraction, ratio: Fraction, aperture: Fraction, permittivity: Fraction) -> None:
    """Refuse a cable so wide that a TM mode is near its cut-off. `aperture` is its b - a."""
    if aperture * aperture * permittivity > _WIDEST_GAP_SQUARED:
        raise InputError(
            f"radius = {shown(radius)}, ratio = {shown(ratio)} and permittivity = {shown(permittivity)} "
            f"give (b - a) sqrt(permittivity) = {float(aperture) * math.sqrt(permittivity):.6g} wavelengths, "
            f"above the limit of {shown(WIDEST_GAP)}"
        )


def arm_of(length: Number, radius: Fraction, aperture: Fraction, arms: int = 1) -> Fraction | None:
    """h, from the argument `length` that spans so many `arms`; None if it is infinite. `aperture` is b - a, or 0."""
    if is_infinite(length):
        return None
    whole = length_within(length, radius, aperture, arms)
    return whole if arms == 1 else whole / arms


def length_within(length: Number, radius: Fraction, aperture: Fraction, arms: int) -> Fraction:
    """The argument `length`, if it is finite, in wavelengths and in range. The others are those of `arm_of`."""
    shortest, longest = _WHOLE_LENGTH[arms]
    whole = within("length", length, shortest, longest, "wavelengths, or inf")
    refuse_stub(whole, radius, aperture, arms)
    return whole


def refuse_stub(length: Fraction, radius: Fraction, aperture: Fraction, arms: int) -> None:
    """Refuse an antenna that is too short for its radius, or for its `aperture`. They are all in one unit."""
    for size, name, parts in ((aperture, "(b - a)", 10 // arms), (radius, "radius", 100 // arms)):
        if is_below(length, size, times=parts):
            limit = type(length)(size / parts)
            raise InputError(f"length = {shown(length)} is below the limit {name}/{parts} = {shown(limit)}")


def everyday_cylinder(radius: Fraction, arm: Fraction | None) -> bool:
    return 1e-5 <= float(radius) <= 0.2 and (arm is None or 0.05 <= float(arm) <= 100)


def wave_impedance(value: Number) -> Fraction:
    """The argument `free_space_impedance`, in ohms. The string "120pi" is the report's value."""
    if value is FREE_SPACE_IMPEDANCE:
        return value
    if isinstance(value, str) and value.replace(" ", "").lower() == "120pi":
        return 120 * PI
    return within("free_space_impedance", value, Fraction("1e-6"), 10**6, 'ohms, or "120pi"')


def refuse_resonance(radius: Fraction, cavity: str, distance: float) -> None:
    """Refuse a `cavity`, "tube" or "open gap", whose ka is at `distance` from a zero of J0, if that is too near."""
    if abs(distance) < RESONANCE:
        raise InputError(
            f"radius = {shown(radius)} puts ka within the limit of {RESONANCE} of a zero of J0, "
            f"where the inside of the {cavity} resonates"
        )
