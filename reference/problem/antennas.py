"""`Monopole` and `Dipole`: an antenna as one immutable value, made of a straight cylinder, its feed and its loads.

An antenna is checked when it is built, so the solvers can take it as it is. Its sizes are all in metres, or all in
wavelengths. The limits that are set in wavelengths apply to an antenna in metres only once `wavelengths` has converted
it at some frequency.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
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
    refuse_short_arm,
    refuse_wide_cable,
)
from .loads import Impedance, Load, Metal, Pair, scaled_wire, wire_impedance_of
from .surroundings import Surroundings, check_beside, everyday_beside
from .units import is_unit, parse_size, unit_in
from .values import Value

#: The most bands on one antenna, counting the gap and the loads.
MOST_BANDS = 16
#: In wavelengths, the largest radius of a wire that may have an impedance.
LOSSY_RADIUS = Fraction("0.05")
_ZERO = Fraction(0)
#: The relative permittivity of air.
_AIR = Fraction(1)


@dataclass(frozen=True, init=False, repr=False)
class _Cylinder(Value):
    """The fields, checks and methods that `Monopole` and `Dipole` share. They differ only in `grounded`."""

    #: In wavelengths, or as `Metres`. Every other size is in the same unit.
    radius: Fraction
    #: A monopole's height, or a dipole's length from tip to tip: a Fraction, or `math.inf`.
    length: Fraction | float
    feed: Feed
    end: End
    loads: tuple[Load, ...]
    #: None for a perfect conductor.
    wire_impedance: Impedance | Metal | None
    #: None in free space. The default serves the pickles of releases that had no such field.
    surroundings: Surroundings | None = None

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
        surroundings: Surroundings | None = None,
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
            loads=_checked_loads(loads),
            wire_impedance=wire_impedance_of(wire_impedance, a),
            surroundings=surroundings,
        )
        if surroundings is not None:
            self._check_surroundings(surroundings)
        if isinstance(feed, Gap):
            require_same_unit("the gap's width", feed.width, a)
            for load in self.loads:
                require_same_unit("the load's width", load.width, a)
            self._check_wire(feed)
            self._check_bands(feed)
        else:
            self._check_cable(feed, aperture)

    def _check_surroundings(self, surroundings: Surroundings) -> None:
        """Refuse surroundings to all but a finite dipole on a gap, and those that are too near it or too far."""
        if not isinstance(surroundings, Surroundings):
            raise InputError(f"surroundings = {shown(surroundings)} is not a Ground or a Twin")
        if not isinstance(self.feed, Gap):
            feed = "cable" if isinstance(self.feed, Coax) else "frill"
            raise InputError(f"surroundings need a dipole with a gap as its feed, not a {feed}")
        if self.grounded:
            raise InputError("surroundings need a dipole: a monopole stands on perfect ground, and has nothing else")
        if isinstance(self.length, Fraction):  # An infinite one is refused with its gap.
            check_beside(surroundings, self.radius, self.length, self.end)

    def _check_cable(self, feed: Coax | Frill, aperture: Fraction) -> None:
        """Refuse what a cable or a frill cannot feed, and an `aperture` b - a that is too wide."""
        if isinstance(feed, Coax) and not self.grounded:
            raise InputError("feed is a Coax, which needs a ground plane: a dipole takes a Gap or a Frill")
        for name, given in (("loads need", self.loads), ("wire_impedance needs", self.wire_impedance)):
            if given:
                raise InputError(f"{name} a gap as the feed, not a {'cable' if isinstance(feed, Coax) else 'frill'}")
        if not self.in_metres:
            refuse_wide_cable(self.radius, feed.ratio, aperture, _permittivity(feed))

    def _check_wire(self, gap: Gap) -> None:
        """Refuse a length, an end or a wire impedance that does not go with this gap."""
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
        """Refuse a gap or a load that is too narrow, runs off the wire, is too near a tip, or overlaps another."""
        h = self.finite_arm()
        unit = "m" if self.in_metres else "wavelengths"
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
        """Refuse the member `what` to an antenna in metres."""
        if self.in_metres:
            raise InputError(f"{what} is for an antenna in wavelengths, and this one is in metres")

    @property
    def arm(self) -> Fraction | None:
        """The height h of the tip above the ground or a dipole's middle, in the antenna's unit; None if infinite."""
        if not isinstance(self.length, Fraction):
            return None
        if self.grounded:
            return self.length
        return Metres(self.length / 2) if self.in_metres else self.length / 2

    def finite_arm(self) -> Fraction:
        """`arm`, for a quantity that needs a finite antenna. It raises an InputError for an infinite one."""
        arm = self.arm
        if arm is None:
            raise InputError("length = inf is not supported here: this quantity needs a finite antenna")
        return arm

    @property
    def geometry(self) -> Geometry:
        """The 1968 report's monopole on the same cable or frill, with the same arm.

        Raises:
            InputError: The antenna is in metres, or its feed is a `Gap`.
        """
        self._require_wavelengths("geometry")
        feed = self.feed
        if isinstance(feed, Gap):
            raise InputError("feed is a Gap, and this quantity needs a cable or a frill")
        return Geometry(self.radius, feed.ratio, self.arm, _permittivity(feed), self.end)

    @property
    def everyday(self) -> bool:
        """Whether the antenna lies in the range where the fast path is held to 1e-12 rather than 1e-10.

        Raises:
            InputError: The antenna is in metres.
        """
        self._require_wavelengths("everyday")
        if not isinstance(self.feed, Gap):
            return self.geometry.everyday
        wire = self.wire_impedance
        if isinstance(wire, Metal):
            ohms: Fraction | float = wire.rough_resistance(self.radius)
        else:
            ohms = max(wire) if wire else 0  # The larger of R and X, per wavelength.
        if self.surroundings and not everyday_beside(self.surroundings, Fraction(self.length)):
            return False
        widths = [self.feed.width, *(load.width for load in self.loads)]
        return everyday_cylinder(self.radius, self.arm) and all(1e-4 <= float(d) <= 0.1 for d in widths) and ohms <= 300

    def with_length(self, length: Number) -> Self:
        """The same antenna with another length. The feed, the loads and the middle's height stay where they are.

        Args:
            length: The length, in the same kind of unit as the antenna's other sizes.

        Returns:
            An antenna of the same class.

        Raises:
            InputError: The length is out of range, or the feed and the loads do not fit on it.
        """
        return replace(self, length=length)  # type: ignore[arg-type]  # `__init__` takes any Number.

    def scaled(self, factor: Number) -> Self:
        """The same antenna at another frequency, so that each of its sizes in wavelengths is multiplied by `factor`.

        A `Circuit`, a `Metal` and the conductivity of a `Ground` follow the frequency. A pair (R, X) keeps its ohms, or
        its ohms per metre.

        Args:
            factor: The other frequency, as a multiple of the one at which the sizes are given.

        Returns:
            An antenna of the same class.

        Raises:
            InputError: The antenna is in metres, or the result is outside the supported range.
        """
        self._require_wavelengths("scaled")
        k = exact("factors", factor)
        feed = self.feed
        try:
            radius = within("radius", self.radius * k, *RADIUS, "wavelengths")
            return type(self)(
                radius,
                self.length if is_infinite(self.length) else self.length * k,
                feed.scaled(k) if isinstance(feed, Gap) else feed,
                end=self.end,
                loads=[load.scaled(k) for load in self.loads],
                wire_impedance=scaled_wire(self.wire_impedance, k),
                surroundings=self.surroundings and self.surroundings.scaled(k),
            )
        except InputError as error:
            raise InputError(f"at factors = {shown(factor)}, {error}") from None


class Monopole(_Cylinder):
    """A vertical cylinder on perfect, infinite ground.

    Either every size has a unit, as in "1mm" or `metres(x)`, or every size is a bare number of wavelengths. Each
    argument is kept as an attribute of the same name, with its numbers as exact fractions.

    Args:
        radius: The radius a, from 1e-8 to 2 wavelengths.
        length: The height h from the ground to the tip, from 1e-4 to 1e4 wavelengths. On a cable or a frill it may be
            `math.inf`.
        feed: A `Coax`, a `Frill` or a `Gap`.
        end: "tube" for an open tube with a wall of no thickness, or "rod" for a solid rod with a flat end.
        loads: Up to 15 of `Load`. They need a `Gap` as the feed. Bands may touch or be the same, but not overlap.
        wire_impedance: A `Metal`, a pair (R, X) with X > 0 inductive, or None for a perfect conductor. The pair is in
            ohms per metre if the sizes have units, and otherwise in ohms per wavelength. R and X may each be 0 to 1e4
            ohms per wavelength. It needs a tube on a `Gap`, with a radius up to 0.05 wavelengths.
        surroundings: None. Only a `Dipole` has any.

    Raises:
        InputError: An argument is of the wrong type or out of its range, or the parts do not fit together.

    Examples:
        >>> Monopole(0.0159, "0.25", Coax(2))
        Monopole(radius=0.0159, length=0.25, feed=Coax(ratio=2))
    """

    grounded = True


class Dipole(_Cylinder):
    """A straight cylinder in free space, over ground, or beside a twin.

    Either every size has a unit, as in "1mm" or `metres(x)`, or every size is a bare number of wavelengths. Each
    argument is kept as an attribute of the same name, with its numbers as exact fractions.

    Args:
        radius: The radius a, from 1e-8 to 2 wavelengths.
        length: The length from tip to tip, from 2e-4 to 2e4 wavelengths. On a frill it may be `math.inf`.
        feed: A `Gap` or a `Frill`.
        end: "tube" for an open tube with a wall of no thickness, or "rod" for a solid rod with flat ends.
        loads: Up to 15 of `Load`. They need a `Gap` as the feed. Bands may touch or be the same, but not overlap.
        wire_impedance: A `Metal`, a pair (R, X) with X > 0 inductive, or None for a perfect conductor. The pair is in
            ohms per metre if the sizes have units, and otherwise in ohms per wavelength. R and X may each be 0 to 1e4
            ohms per wavelength. It needs a tube on a `Gap`, with a radius up to 0.05 wavelengths.
        surroundings: A `Ground` below it, a `Twin` beside it, or None for free space. They need a `Gap` as the feed.

    Raises:
        InputError: An argument is of the wrong type or out of its range, or the parts do not fit together.

    Examples:
        >>> Dipole(0.001, 0.5, Gap(0.02, reading="centre"))
        Dipole(radius=0.001, length=0.5, feed=Gap(width=0.02, reading='centre'))
        >>> Dipole("1mm", "0.987m", Gap("10mm"))
        Dipole(radius=metres(0.001), length=metres(0.987), feed=Gap(width=metres(0.01)))
    """

    grounded = False


Antenna: TypeAlias = Monopole | Dipole


def _permittivity(feed: Coax | Frill) -> Fraction:
    """The relative permittivity of a cable's filling. A frill counts as air."""
    return feed.permittivity if isinstance(feed, Coax) else _AIR


def _length(length: Number, radius: Fraction, aperture: Fraction, arms: int) -> Fraction | float:
    """The argument `length`, checked, in the unit of the radius.

    `arms` is 1 for a monopole and 2 for a dipole. `aperture` is b - a, or 0 on a gap.
    """
    if is_infinite(length):
        return math.inf
    whole = parse_size("length", length)
    require_same_unit("length", whole, radius)
    if is_metres(radius):
        refuse_short_arm(size_within("length", whole, *LENGTH), radius, aperture, arms)
    else:
        length_within(whole, radius, aperture, arms)
    return whole


def _checked_loads(loads: Iterable[Load]) -> tuple[Load, ...]:
    """The argument `loads` as a tuple. No more are read than it takes to refuse them, so it may be endless."""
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
    """The argument `antenna` of a public function. It raises an InputError unless that is a Monopole or a Dipole."""
    if not isinstance(antenna, Antenna):
        raise InputError(f"antenna = {shown(antenna)} is not a Monopole or a Dipole")
    return antenna


def _radius_without_unit(radius: Number) -> Number:
    """`radius` as it is, for a function that takes only wavelengths. One with a unit is refused, with advice."""
    if isinstance(radius, Metres) or (isinstance(radius, str) and is_unit(unit_in(radius))):
        raise InputError(
            f"radius = {shown(radius)} has a unit, and this function takes wavelengths: for sizes in metres, call "
            "solve(Monopole(radius, length, Coax(ratio)), frequency=...)"
        )
    return radius


def coax_fed(radius: Number, ratio: Number, length: Number, permittivity: Number, end: End) -> Monopole:
    """The 1968 report's monopole on a cable, from the arguments of a function such as `admittance`.

    `radius` and `length` are in wavelengths, and `ratio` is b/a. It raises an InputError if one is unusable.
    """
    return Monopole(_radius_without_unit(radius), length, Coax(ratio, permittivity), end=end)


def frill_fed(radius: Number, ratio: Number, length: Number, end: End) -> Monopole:
    """The monopole on a frill of eq. [32]. The arguments are those of `coax_fed`, without a permittivity."""
    return Monopole(_radius_without_unit(radius), length, Frill(ratio), end=end)
