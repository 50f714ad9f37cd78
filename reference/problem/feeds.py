"""The three ways to feed an antenna: `Coax`, `Frill` and `Gap`.

A gap lies on a `Band` of the wire, as a load does, so the checks on a band's sizes are here too. A size without a unit
counts wavelengths. `antennas` checks that a feed fits its antenna.
"""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from .errors import InputError
from .exact import Number, choice, flag, is_between, is_metres, shown, within
from .geometry import LENGTH, PERMITTIVITY, RATIO
from .units import parse_size
from .values import Value

#: Which current a band reads: its mean over the band, or its value at the band's centre.
Reading: TypeAlias = Literal["mean", "centre"]
READINGS: tuple[Reading, ...] = ("mean", "centre")
_ZERO = Fraction(0)
#: The least and the greatest width of a band, in wavelengths.
WIDTH = Fraction("1e-8"), Fraction(1)
_POSITION = -LENGTH[1], LENGTH[1]
#: No size in metres beyond these is in range at any frequency.
_METRES_RANGE = Fraction("1e-100"), 10**18


class Band(NamedTuple):
    """A stretch of the wire's surface, which may be a single point.

    Its edges are heights above the ground or a dipole's middle, in the antenna's unit. In the solvers that is
    wavelengths.
    """

    low: Fraction
    high: Fraction

    @classmethod
    def around(cls, middle: Fraction, width: Fraction) -> "Band":
        """The band of this width that is centred on the height `middle`."""
        half = width / 2
        return cls(middle - half, middle + half)

    @property
    def width(self) -> Fraction:
        """The distance between its edges; 0 for a point."""
        return _ZERO if self.low is self.high else self.high - self.low

    @property
    def middle(self) -> Fraction:
        """The height halfway between its edges."""
        return (self.low + self.high) / 2

    @property
    def centre(self) -> "Band":
        """The point in its middle, as a band of no width."""
        return Band(self.middle, self.middle)

    @property
    def image(self) -> "Band":
        """Its reflection in the plane z = 0."""
        return Band(-self.high, -self.low)

    def __str__(self) -> str:
        """The edges as a message shows them, as in "0.1 to 0.2"."""
        return f"{shown(self.low)} to {shown(self.high)}"


def size_within(name: str, value: Number, low: Fraction, high: Fraction) -> Fraction:
    """The argument `name` as a size that must lie between `low` and `high` wavelengths.

    A size with a unit comes back as `Metres`. Without a frequency, it can be checked only for its sign, and for a
    magnitude that some frequency would allow. A zero comes back without a unit.
    """
    size = parse_size(name, value)
    if not is_metres(size):
        if not is_between(size, low, high):
            within(name, value, low, high, "wavelengths")  # It raises, with the value as it was typed.
        return size
    if is_between(size, *_METRES_RANGE):
        return size
    if size <= 0 < low:
        raise InputError(f"{name} = {shown(value)} is not above 0")
    if size and not is_between(-size, *_METRES_RANGE):
        raise InputError(f"{name} = {shown(value)} is outside the supported range at every frequency")
    return size if size else _ZERO


def require_same_unit(name: str, size: Fraction, other: Fraction, other_name: str = "radius") -> None:
    """Raise an InputError if one of two named sizes is in metres and the other is not. A `size` of 0 suits both."""
    if is_metres(size) == is_metres(other) or not size:
        return
    if is_metres(size):
        name, size, other_name, other = other_name, other, name, size
    number = shown(size)
    raise InputError(
        f"{name} = {number} has no unit, so it counts wavelengths, but {other_name} = {other} has one: "
        f'write "{number}m" or metres({number}) if it is in metres, or give every size in wavelengths'
    )


def band_sizes(whose: str, width: Number, position: Number) -> tuple[Fraction, Fraction]:
    """The checked width of a band, and the position of its middle. `whose` is "the gap" or "the load"."""
    size = size_within(f"{whose}'s width", width, *WIDTH)
    middle = size_within(f"{whose}'s position", position, *_POSITION)
    require_same_unit(f"{whose}'s position", middle, size, f"{whose}'s width")
    return size, middle


@dataclass(frozen=True, init=False, repr=False)
class Coax(Value):
    """A coaxial cable that feeds a monopole through the ground plane, as in the 1968 report.

    Its inner conductor is the monopole, and its outer conductor ends flush with the ground plane. The admittance is the
    one that the cable's TEM wave sees there.

    Args:
        ratio: b/a, where b is the inside radius of the outer conductor, from 1 + 1e-9 to 1e4.
        permittivity: The relative permittivity of the cable's lossless filling, from 1 to 100.

    Raises:
        InputError: An argument is not a number in its range.
    """

    ratio: Fraction
    permittivity: Fraction

    def __init__(self, ratio: Number, permittivity: Number = 1) -> None:
        self._set(
            ratio=within("ratio", ratio, *RATIO), permittivity=within("permittivity", permittivity, *PERMITTIVITY)
        )


@dataclass(frozen=True, init=False, repr=False)
class Frill(Value):
    """A magnetic frill at a monopole's base or a dipole's middle, as in the 1968 report's eq. [32].

    It is a cable's aperture with the TEM field alone. The admittance is the current at the frill, per volt.

    Args:
        ratio: b/a, where b is the frill's outer radius, from 1 + 1e-9 to 1e4.

    Raises:
        InputError: `ratio` is not a number in its range.
    """

    ratio: Fraction

    def __init__(self, ratio: Number) -> None:
        self._set(ratio=within("ratio", ratio, *RATIO))


@dataclass(frozen=True, init=False, repr=False)
class Gap(Value):
    """A feed that applies a uniform field over a band of the wire: the outer face of a rod, or both faces of a tube.

    Args:
        width: The band's width, with a unit as in "10mm", or in wavelengths. It may be 1e-8 to 1 wavelengths.
        position: The height of the band's middle above the ground or a dipole's middle, in the same kind of unit. By
            default the band stands on the ground, or is centred on a dipole.
        reading: Which current makes the admittance: the "mean" over the band, as a lumped port or a Galerkin code has
            it, or that at its "centre", as NEC has it.
        open: Whether a rod is really cut, so that the band is the rim of an air gap between flat faces.

    Raises:
        InputError: An argument is of the wrong type, or out of its range.
    """

    width: Fraction
    position: Fraction | None
    reading: Reading
    open: bool

    def __init__(
        self, width: Number, position: Number | None = None, *, reading: Reading = "mean", open: bool = False
    ) -> None:
        size, middle = band_sizes("the gap", width, _ZERO if position is None else position)
        self._set(
            width=size,
            position=None if position is None else middle,
            reading=choice("reading", reading, READINGS),
            open=flag("open", open),
        )

    def band(self, grounded: bool) -> Band:
        """Where the gap lies on the wire.

        Args:
            grounded: Whether the antenna is a monopole, and not a dipole. It decides the default position.

        Returns:
            The heights of the gap's lower and upper edges, in the unit of its width.
        """
        if self.position is not None:
            return Band.around(self.position, self.width)
        return Band(_ZERO, Fraction(self.width)) if grounded else Band.around(_ZERO, self.width)

    def scaled(self, factor: Fraction) -> "Gap":
        """The same gap with its width and position multiplied by a factor.

        Args:
            factor: A ratio of frequencies, or for a gap in metres the number of wavelengths in a metre.

        Returns:
            A gap whose sizes count wavelengths.

        Raises:
            InputError: A size is then out of range.
        """
        width = self.width * factor
        position = None if self.position is None else self.position * factor
        return replace(self, width=width, position=position)


Feed: TypeAlias = Coax | Frill | Gap
