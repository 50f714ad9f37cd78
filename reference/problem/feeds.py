"""The three ways to feed an antenna. A bare size counts wavelengths."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from .errors import InputError
from .exact import Number, choice, flag, is_between, is_metres, shown, within
from .geometry import LENGTH, PERMITTIVITY, RATIO
from .units import parse_size
from .values import Value

Reading: TypeAlias = Literal["mean", "centre"]
READINGS: tuple[Reading, ...] = ("mean", "centre")
_NONE = Fraction(0)
WIDTH = Fraction("1e-8"), Fraction(1)
_POSITION = -LENGTH[1], LENGTH[1]
#: No size in metres beyond these is in range at any frequency.
_METRES = Fraction("1e-100"), 10**18


class Band(NamedTuple):
    """A stretch of the wire's surface, measured from the ground or from a dipole's middle. It may be a point."""

    low: Fraction
    high: Fraction

    @classmethod
    def around(cls, middle: Fraction, width: Fraction) -> "Band":
        half = width / 2
        return cls(middle - half, middle + half)

    @property
    def width(self) -> Fraction:
        return _NONE if self.low is self.high else self.high - self.low

    @property
    def middle(self) -> Fraction:
        return (self.low + self.high) / 2

    @property
    def centre(self) -> "Band":
        """The point in its middle."""
        return Band(self.middle, self.middle)

    @property
    def image(self) -> "Band":
        """Its reflection in the plane z = 0."""
        return Band(-self.high, -self.low)

    def __str__(self) -> str:
        return f"{shown(self.low)} to {shown(self.high)}"


def size_within(name: str, value: Number, low: Fraction, high: Fraction) -> Fraction:
    """A size that lies between so many wavelengths. Of one in metres only the sign can be checked as yet."""
    size = parse_size(name, value)
    if not is_metres(size):
        if not is_between(size, low, high):
            within(name, value, low, high, "wavelengths")  # It raises, with the value as it was typed.
        return size
    if is_between(size, *_METRES):
        return size
    if size <= 0 < low:
        raise InputError(f"{name} = {shown(value)} is not above 0")
    if size and not is_between(-size, *_METRES):
        raise InputError(f"{name} = {shown(value)} is outside the supported range at every frequency")
    return size if size else _NONE


def require_same_unit(name: str, size: Fraction, other: Fraction, other_name: str = "radius") -> None:
    """Refuse a size in metres beside one in wavelengths. Zero is the same in both."""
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
    """The width of "the gap" or of "the load", and the position of its middle."""
    size = size_within(f"{whose}'s width", width, *WIDTH)
    middle = size_within(f"{whose}'s position", position, *_POSITION)
    require_same_unit(f"{whose}'s position", middle, size, f"{whose}'s width")
    return size, middle


@dataclass(frozen=True, init=False, repr=False)
class Coax(Value):
    """The report's cable. Its inner conductor is the monopole, and it ends flush with the ground plane.

    Args:
        ratio: b/a, where b is the inside radius of the outer conductor; 1 + 1e-9 to 1e4.
        permittivity: Relative, of the cable's lossless filling; 1 to 100.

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
    """A magnetic frill: the cable's TEM field alone, as in eq. [32], at a monopole's base or a dipole's middle.

    Args:
        ratio: b/a, where b is the frill's outer radius; 1 + 1e-9 to 1e4.

    Raises:
        InputError: `ratio` is not a number in its range.
    """

    ratio: Fraction

    def __init__(self, ratio: Number) -> None:
        self._set(ratio=within("ratio", ratio, *RATIO))


@dataclass(frozen=True, init=False, repr=False)
class Gap(Value):
    """A uniform field over a band of the wire's surface: the outer face of a rod, or both faces of a tube.

    Args:
        width: Of the band, with a unit as in "10mm", or in wavelengths; 1e-8 to 1 wavelengths.
        position: Of the band's middle, from the ground or from a dipole's middle. By default the band stands on the
            ground, or is centred.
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
        size, middle = band_sizes("the gap", width, _NONE if position is None else position)
        self._set(
            width=size,
            position=None if position is None else middle,
            reading=choice("reading", reading, READINGS),
            open=flag("open", open),
        )

    def band(self, grounded: bool) -> Band:
        """Where it lies on a monopole, which is `grounded`, or on a dipole."""
        if self.position is not None:
            return Band.around(self.position, self.width)
        return Band(_NONE, Fraction(self.width)) if grounded else Band.around(_NONE, self.width)

    def scaled(self, factor: Fraction) -> "Gap":
        """The same gap with its sizes multiplied by `factor`. They then count wavelengths."""
        return replace(self, width=self.width * factor, position=self.position and self.position * factor)


Feed: TypeAlias = Coax | Frill | Gap
