"""The three ways to feed an antenna. Sizes are in wavelengths."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from .exact import Number, choice, flag, shown, within
from .geometry import LENGTH, PERMITTIVITY, RATIO
from .values import Value

Reading: TypeAlias = Literal["mean", "centre"]
READINGS: tuple[Reading, ...] = ("mean", "centre")
_NONE = Fraction(0)
WIDTH = Fraction("1e-8"), Fraction(1)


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


def band_width(name: str, value: Number) -> Fraction:
    return within(name, value, *WIDTH, "wavelengths")


def band_position(name: str, value: Number) -> Fraction:
    return within(name, value, -LENGTH[1], LENGTH[1], "wavelengths")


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
        width: Of the band, in wavelengths; 1e-8 to 1.
        position: Of the band's middle, in wavelengths from the ground or from a dipole's middle. By default the band
            stands on the ground, or is centred.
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
        self._set(
            width=band_width("the gap's width", width),
            position=None if position is None else band_position("the gap's position", position),
            reading=choice("reading", reading, READINGS),
            open=flag("open", open),
        )

    def band(self, grounded: bool) -> Band:
        """Where it lies on a monopole, which is `grounded`, or on a dipole."""
        if self.position is not None:
            return Band.around(self.position, self.width)
        return Band(Fraction(0), self.width) if grounded else Band.around(Fraction(0), self.width)


Feed: TypeAlias = Coax | Frill | Gap
