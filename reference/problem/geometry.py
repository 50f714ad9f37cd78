"""The supported range of antennas, and `Geometry`, the 1968 report's monopole as a flat record of its sizes.

`antennas` checks every antenna against these limits, and the report's own formulas take a `Geometry`. A pair of numbers
here is a least and a greatest value, both allowed. Sizes are in wavelengths.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from .errors import InputError
from .exact import PI, Number, choice, is_below, is_infinite, shown, within

FREE_SPACE_IMPEDANCE = Fraction("376.730313412")
"""The default impedance of free space, 376.730313412 ohms, which is taken as exact."""

#: An open tube with a wall of no thickness, or a solid rod with a flat end.
End: TypeAlias = Literal["tube", "rod"]
ENDS: tuple[End, ...] = ("tube", "rod")
#: "report" is the 1968 report's approximation, eq. [35].
Method: TypeAlias = Literal["exact", "report"]
METHODS: tuple[Method, ...] = ("exact", "report")

#: The radius a.
RADIUS = Fraction("1e-8"), Fraction(2)
#: b/a, for a cable or a frill.
RATIO = 1 + Fraction("1e-9"), Fraction(10_000)
#: The length h of one arm.
LENGTH = Fraction("1e-4"), Fraction(10_000)
#: The same from tip to tip, by the number of arms.
_WHOLE_LENGTH = {arms: (arms * LENGTH[0], arms * LENGTH[1]) for arms in (1, 2)}
#: The relative permittivity of a cable's filling.
PERMITTIVITY = 1, 100
#: The limit on (b - a) sqrt(permittivity). It keeps every TM mode of the cable below its cut-off.
WIDEST_APERTURE = Fraction("0.35")
#: A finite tube, or an open gap, with ka this near to a zero of J0 is refused.
RESONANCE = 1e-6
#: The significant digits that the reference package can be asked for.
DIGITS = 5, 60
#: The highest mode of the cable that can be asked for.
MOST_MODES = 100_000


@dataclass(frozen=True)
class Geometry:
    """A monopole on a cable or a frill, in exact numbers. Build it with `Geometry.of`, which checks the range."""

    #: a, in wavelengths.
    radius: Fraction
    #: b/a.
    ratio: Fraction
    #: h, in wavelengths; None for the infinite monopole.
    length: Fraction | None
    #: The relative permittivity of the cable's filling.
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
        """The monopole with these sizes, in wavelengths. It raises an InputError that names any argument at fault."""
        a = within("radius", radius, *RADIUS, "wavelengths")
        b_over_a = within("ratio", ratio, *RATIO)
        eps = within("permittivity", permittivity, *PERMITTIVITY)
        geometry = cls(a, b_over_a, arm_of(length, a, a * (b_over_a - 1)), eps, choice("end", end, ENDS))
        geometry.check_aperture()
        return geometry

    def check_aperture(self) -> None:
        """Raise an InputError if the cable is so wide that a TM mode is near its cut-off."""
        refuse_wide_cable(self.radius, self.ratio, self.gap, self.permittivity)

    def with_length(self, length: Number) -> "Geometry":
        """The same monopole with another length, in wavelengths, which is checked as `of` checks it."""
        return Geometry.of(self.radius, self.ratio, length, self.permittivity, self.end)

    @property
    def gap(self) -> Fraction:
        """The width of the aperture, b - a, in wavelengths."""
        return self.radius * (self.ratio - 1)

    @property
    def everyday(self) -> bool:
        """Whether the antenna lies in the range where the fast path is held to 1e-12 rather than 1e-10."""
        cable = 1.01 <= float(self.ratio) <= 100 and self.permittivity <= 10
        return cable and everyday_cylinder(self.radius, self.length)

    def finite_length(self) -> Fraction:
        """h in wavelengths, for a quantity that needs a finite monopole. An infinite one raises an InputError."""
        if self.length is None:
            raise InputError("length = inf is not supported here: this quantity needs a finite monopole")
        return self.length


_WIDEST_APERTURE_SQUARED = WIDEST_APERTURE**2


def refuse_wide_cable(radius: Fraction, ratio: Fraction, aperture: Fraction, permittivity: Fraction) -> None:
    """Raise an InputError if a cable is so wide that a TM mode is near its cut-off.

    `aperture` is its b - a, in wavelengths. `radius` and `ratio` serve only the message.
    """
    if aperture * aperture * permittivity > _WIDEST_APERTURE_SQUARED:
        raise InputError(
            f"radius = {shown(radius)}, ratio = {shown(ratio)} and permittivity = {shown(permittivity)} "
            f"give (b - a) sqrt(permittivity) = {float(aperture) * math.sqrt(permittivity):.6g} wavelengths, "
            f"above the limit of {shown(WIDEST_APERTURE)}"
        )


def arm_of(length: Number, radius: Fraction, aperture: Fraction, arms: int = 1) -> Fraction | None:
    """The length h of one arm, from the argument `length`; None if that is infinite.

    Args:
        length: The whole antenna's length, in wavelengths.
        radius: a, in wavelengths.
        aperture: b - a in wavelengths, or 0 on a gap.
        arms: 1 for a monopole, and 2 for a dipole.

    Raises:
        InputError: The length is out of range, or too short for the radius or the aperture.
    """
    if is_infinite(length):
        return None
    whole = length_within(length, radius, aperture, arms)
    return whole if arms == 1 else whole / arms


def length_within(length: Number, radius: Fraction, aperture: Fraction, arms: int) -> Fraction:
    """The finite argument `length`, checked and in wavelengths. The arguments and errors are those of `arm_of`."""
    shortest, longest = _WHOLE_LENGTH[arms]
    whole = within("length", length, shortest, longest, "wavelengths, or inf")
    refuse_short_arm(whole, radius, aperture, arms)
    return whole


def refuse_short_arm(length: Fraction, radius: Fraction, aperture: Fraction, arms: int) -> None:
    """Raise an InputError if an arm is shorter than a tenth of the `aperture`, or a hundredth of the radius.

    `length` spans so many `arms`. The three sizes are in one unit, which may be metres.
    """
    for size, name, parts in ((aperture, "(b - a)", 10 // arms), (radius, "radius", 100 // arms)):
        if is_below(length, size, times=parts):
            limit = type(length)(size / parts)  # As `Metres` if the length is, so that it shows its unit.
            raise InputError(f"length = {shown(length)} is below the limit {name}/{parts} = {shown(limit)}")


def everyday_cylinder(radius: Fraction, arm: Fraction | None) -> bool:
    """Whether a radius and an arm, in wavelengths, are in the everyday range. None is an infinite arm, which is."""
    return 1e-5 <= float(radius) <= 0.2 and (arm is None or 0.05 <= float(arm) <= 100)


def wave_impedance(value: Number) -> Fraction:
    """The argument `free_space_impedance`, checked and in ohms. The string "120pi" is the 1968 report's value."""
    if value is FREE_SPACE_IMPEDANCE:
        return value
    if isinstance(value, str) and value.replace(" ", "").lower() == "120pi":
        return 120 * PI
    return within("free_space_impedance", value, Fraction("1e-6"), 10**6, 'ohms, or "120pi"')


def refuse_resonance(radius: Fraction, cavity: str, distance: float) -> None:
    """Raise an InputError if a `cavity`, "tube" or "open gap", is too near a resonance.

    `distance` is ka less a zero of J0. `radius` is in wavelengths, and serves only the message.
    """
    if abs(distance) < RESONANCE:
        raise InputError(
            f"radius = {shown(radius)} puts ka within the limit of {RESONANCE} of a zero of J0, "
            f"where the inside of the {cavity} resonates"
        )
