"""An antenna as one value: a straight cylinder, its feed and its loads.

Its sizes are all in metres, or all in wavelengths. The limits in wavelengths are checked once it is in wavelengths.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, islice
from typing import ClassVar, Self, TypeAlias

from .errors import InputError
from .exact import Metres, Number, choice, exact, is_below, is_infinite, is_metres, shown, within
from .feeds import Band, Coax, Feed, Frill, Gap, require_same_unit, size_within
from .geometry import (
    ENDS,
    LENGTH,
    RADIUS,
    End,
    Geometry,
    everyday_cylinder,
    length_within,
    refuse_stub,
    refuse_wide_cable,
)
from .loads import Impedance, Load, Metal, Pair, scaled_wire, wire_impedance_of
from .units import is_unit, parse_size, unit_in
from .values import Value

#: The feed's band and the loads' together.
MOST_BANDS = 16
#: The widest wire that may have an impedance.
LOSSY_RADIUS = Fraction("0.05")
_ZERO, _AIR = Fraction(0), Fraction(1)


@dataclass(frozen=True, init=False, repr=False)
class _Cylinder(Value):
    radius: Fraction
    #: A Fraction, or `math.inf`.
    length: Fraction | float
    feed: Feed
    end: End
    loads: tuple[Load, ...]
    wire_impedance: Impedance | Metal | None

    #: Whether it stands on a ground plane.
    grounded: ClassVar[bool]

    def __init__(
        self,
        radius: Number,
        length: Number,
        feed: Feed,
        *,
        end: End = "tube",
        loads: Iterable[Load] = (),
        wire_impedance: Pair | Metal | None = None,
    ) -> None:
        a = size_within("radius", radius, *RADIUS)
        if not isinstance(feed, Feed):
            raise InputError(f"feed = {shown(feed)} is not a Coax, a Frill or a Gap")
        aperture = _ZERO if isinstance(feed, Gap) else a * (feed.ratio - 1)
        self._set(
            radius=a,
            length=_length(length, a, aperture, arms=1 if self.grounded else 2),
            feed=feed,
            end=choice("end", end, ENDS),
            loads=_listed(loads),
            wire_impedance=wire_impedance_of(wire_impedance, a),
        )
        if isinstance(feed, Gap):
            require_same_unit("the gap's width", feed.width, a)
            for load in self.loads:
                require_same_unit("the load's width", load.width, a)
            self._check_wire(feed)
            self._check_bands(feed)
        else:
            self._check_cable(feed, aperture)

    def _check_cable(self, feed: Coax | Frill, aperture: Fraction) -> None:
        if isinstance(feed, Coax) and not self.grounded:
            raise InputError("feed is a Coax, which needs a ground plane: a dipole takes a Gap or a Frill")
        for name, given in (("loads need", self.loads), ("wire_impedance needs", self.wire_impedance)):
            if given:
                raise InputError(f"{name} a gap as the feed, not a {'cable' if isinstance(feed, Coax) else 'frill'}")
        if not self.in_metres:
            refuse_wide_cable(self.radius, feed.ratio, aperture, _permittivity(feed))

    def _check_wire(self, gap: Gap) -> None:
        if not isinstance(self.length, Fraction):
            raise InputError("length = inf is not supported on a gap: it needs a finite antenna")
        if gap.open and self.end != "rod":
            raise InputError("an open gap needs end = 'rod': a tube has no faces to stand apart")
        if self.wire_impedance and self.end != "tube":
            raise InputError("wire_impedance needs end = 'tube': a rod is a perfect conductor")
        if self.wire_impedance and not self.in_metres and self.radius > LOSSY_RADIUS:
            raise InputError(
                f"radius = {shown(self.radius)} is above the limit for a wire_impedance, "
                f"{shown(LOSSY_RADIUS)} wavelengths"
            )

    def _check_bands(self, gap: Gap) -> None:
        h, unit = self.finite_arm(), "m" if self.in_metres else "wavelengths"
        foot = _ZERO if self.grounded else -h
        named = [("the gap", gap.band(self.grounded), gap.width)]
        named += [(f"load {n}", load.band, load.width) for n, load in enumerate(self.loads, 1)]
        for name, band, width in named:
            if is_below(width, self.radius, times=10**6):
                size, limit = shown(band.width), shown(self.radius / 10**6)
                raise InputError(f"{name} has width = {size}, below the limit radius/1e6 = {limit} {unit}")
            if is_below(band.low, foot) or is_below(h, band.high):
                raise InputError(
                    f"{name} runs off the wire: its position and width put it at {band} {unit}, "
                    f"and the wire is at {Band(foot, Fraction(h))}"
                )
            clear = h - max(band.high, -band.low)
            if is_below(clear, width, times=10):
                raise InputError(
                    f"{name} is too near a tip: its position leaves {shown(clear)} {unit}, "
                    f"below the limit of a tenth of its width, {shown(width / 10)}"
                )
        for (name, band, _), (other_name, other, _) in combinations(named, 2):
            if band != other and band.low < other.high and other.low < band.high:
                raise InputError(
                    f"{other_name}, at {other} {unit}, overlaps {name}, at {band}: "
                    "bands may touch or be the same, but not overlap"
                )

    @property
    def in_metres(self) -> bool:
        """Whether its sizes are in metres, rather than in wavelengths."""
        return is_metres(self.radius)

    def _require_wavelengths(self, what: str) -> None:
        if self.in_metres:
            raise InputError(f"{what} is for an antenna in wavelengths, and this one is in metres")

    @property
    def arm(self) -> Fraction | None:
        """h, from the ground or from a dipole's middle to the tip; None if it is infinite."""
        if not isinstance(self.length, Fraction):
            return None
        if self.grounded:
            return self.length
        return Metres(self.length / 2) if self.in_metres else self.length / 2

    def finite_arm(self) -> Fraction:
        """h, for a quantity that an infinite antenna does not have."""
        if (arm := self.arm) is None:
            raise InputError("length = inf is not supported here: this quantity needs a finite antenna")
        return arm

    @property
    def geometry(self) -> Geometry:
        """The report's monopole on the same cable or frill, with the same arm."""
        self._require_wavelengths("geometry")
        if isinstance(feed := self.feed, Gap):
            raise InputError("feed is a Gap, and this quantity needs a cable or a frill")
        return Geometry(self.radius, feed.ratio, self.arm, _permittivity(feed), self.end)

    @property
    def everyday(self) -> bool:
        """Whether the antenna lies in the range where the fast path is held to 1e-12 rather than 1e-10."""
        self._require_wavelengths("everyday")
        if not isinstance(self.feed, Gap):
            return self.geometry.everyday
        wire = self.wire_impedance
        ohms = wire.rough_resistance(self.radius) if isinstance(wire, Metal) else max(wire or [0])
        widths = [self.feed.width, *(load.width for load in self.loads)]
        return everyday_cylinder(self.radius, self.arm) and all(1e-4 <= float(d) <= 0.1 for d in widths) and ohms <= 300

    def with_length(self, length: Number) -> Self:
        """Another length. The feed and the loads stay where they are."""
        return type(self)(
            self.radius, length, self.feed, end=self.end, loads=self.loads, wire_impedance=self.wire_impedance
        )

    def scaled(self, factor: Number) -> Self:
        """The same antenna at `factor` times the frequency, with its circuits and its metal following."""
        self._require_wavelengths("scaled")
        k, feed = exact("factors", factor), self.feed
        try:
            radius = within("radius", self.radius * k, *RADIUS, "wavelengths")
            return type(self)(
                radius,
                self.length if is_infinite(self.length) else self.length * k,
                feed.scaled(k) if isinstance(feed, Gap) else feed,
                end=self.end,
                loads=[load.scaled(k) for load in self.loads],
                wire_impedance=scaled_wire(self.wire_impedance, k),
            )
        except InputError as error:
            raise InputError(f"at factors = {shown(factor)}, {error}") from None


class Monopole(_Cylinder):
    """A vertical cylinder on perfect, infinite ground.

    Either every size has a unit, as in "1mm" or `metres(x)`, or every size is a bare number of wavelengths.

    Args:
        radius: a; 1e-8 to 2 wavelengths.
        length: h, from the ground to the tip; 1e-4 to 1e4 wavelengths, or `math.inf` on a cable or a frill.
        feed: A `Coax`, a `Frill` or a `Gap`.
        end: "tube", open and with a wall of no thickness, or "rod", solid and flat-ended.
        loads: Up to 15 `Load`s. They need a `Gap`. Bands may touch or be the same, but not overlap.
        wire_impedance: A `Metal`, or (R, X) with X > 0 inductive: in ohms per metre if the sizes have units, and else
            per wavelength. Each is 0 to 1e4 ohms per wavelength. It needs a tube on a `Gap`, with a radius up to 0.05
            wavelengths.

    Raises:
        InputError: An argument is of the wrong type or out of its range, or the parts do not fit together.

    >>> Monopole(0.0159, "0.25", Coax(2))
    Monopole(radius=0.0159, length=0.25, feed=Coax(ratio=2))
    """

    grounded = True


class Dipole(_Cylinder):
    """A straight cylinder in free space.

    Either every size has a unit, as in "1mm" or `metres(x)`, or every size is a bare number of wavelengths.

    Args:
        radius: a; 1e-8 to 2 wavelengths.
        length: From tip to tip; 2e-4 to 2e4 wavelengths, or `math.inf` on a frill.
        feed: A `Gap` or a `Frill`.
        end: "tube", open and with a wall of no thickness, or "rod", solid and flat-ended.
        loads: Up to 15 `Load`s. They need a `Gap`. Bands may touch or be the same, but not overlap.
        wire_impedance: A `Metal`, or (R, X) with X > 0 inductive: in ohms per metre if the sizes have units, and else
            per wavelength. Each is 0 to 1e4 ohms per wavelength. It needs a tube on a `Gap`, with a radius up to 0.05
            wavelengths.

    Raises:
        InputError: An argument is of the wrong type or out of its range, or the parts do not fit together.

    >>> Dipole(0.001, 0.5, Gap(0.02, reading="centre"))
    Dipole(radius=0.001, length=0.5, feed=Gap(width=0.02, reading='centre'))
    >>> Dipole("1mm", "0.987m", Gap("10mm"))
    Dipole(radius=metres(0.001), length=metres(0.987), feed=Gap(width=metres(0.01)))
    """

    grounded = False


Antenna: TypeAlias = Monopole | Dipole


def _permittivity(feed: Coax | Frill) -> Fraction:
    return feed.permittivity if isinstance(feed, Coax) else _AIR


def _length(length: Number, radius: Fraction, aperture: Fraction, arms: int) -> Fraction | float:
    """The argument `length`, which spans so many `arms`, in the unit of the radius. `aperture` is b - a, or 0."""
    if is_infinite(length):
        return math.inf
    whole = parse_size("length", length)
    require_same_unit("length", whole, radius)
    if is_metres(radius):
        refuse_stub(size_within("length", whole, *LENGTH), radius, aperture, arms)
    else:
        length_within(whole, radius, aperture, arms)
    return whole


def _listed(loads: Iterable[Load]) -> tuple[Load, ...]:
    if not isinstance(loads, Iterable) or isinstance(loads, str | bytes):
        raise InputError(f"loads = {shown(loads)} is not a sequence of Load")
    listed = tuple(islice(loads, MOST_BANDS))
    if not all(isinstance(load, Load) for load in listed):
        raise InputError(f"loads = {shown(loads)} is not a sequence of Load")
    if len(listed) == MOST_BANDS:
        raise InputError(
            f"loads has more than the limit of {MOST_BANDS - 1}, which with the gap make {MOST_BANDS} bands"
        )
    return listed


def antenna_argument(antenna: Antenna) -> Antenna:
    """The argument `antenna`, from a caller whose types nothing has checked."""
    if not isinstance(antenna, Antenna):
        raise InputError(f"antenna = {shown(antenna)} is not a Monopole or a Dipole")
    return antenna


def _in_wavelengths(radius: Number) -> Number:
    """The first argument of a function that takes the report's sizes, one by one."""
    if isinstance(radius, Metres) or (isinstance(radius, str) and is_unit(unit_in(radius))):
        raise InputError(
            f"radius = {shown(radius)} has a unit, and this function takes wavelengths: for sizes in metres, call "
            "solve(Monopole(radius, length, Coax(ratio)), frequency=...)"
        )
    return radius


def coax_fed(radius: Number, ratio: Number, length: Number, permittivity: Number, end: End) -> Monopole:
    """The report's antenna, from the arguments of the functions that know no other."""
    return Monopole(_in_wavelengths(radius), length, Coax(ratio, permittivity), end=end)


def frill_fed(radius: Number, ratio: Number, length: Number, end: End) -> Monopole:
    """The antenna of eq. [32], from the same arguments."""
    return Monopole(_in_wavelengths(radius), length, Frill(ratio), end=end)
