"""The antenna that a wire code says it solves: its source and its loads are bands of the wire's surface.

The NEC and MININEC readers build a `WireModel` and a `Wave` for each run. From these, `runs` gets the `Antenna` in
wavelengths whose true values are wanted. The programs print their sizes with few digits, so it also gets antennas with
one input moved by its rounding, and the verdict allows for the difference.
"""

import math
from bisect import bisect, bisect_left
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from reference.problem import Antenna, Band, Circuit, Dipole, End, Gap, Ground, InputError, Load, Metal, Monopole, Twin
from reference.problem.antennas import MOST_BANDS
from reference.problem.feeds import WIDTH
from reference.problem.units import SPEED_OF_LIGHT

from ..samples import Segments
from .conductor import ZENITH, Conductor, Point, angle_between, cross, difference, direction, dot, unit
from .loading import Conductivity, Loading, Loads
from .printout import Rounded, short
from .surroundings import Earth, SecondWire, spacing

#: The speed of light as NEC and MININEC take it, in metres a second.
_NEC_SPEED = 299_800_000


class _UpperHalf(Band):
    """The half above the ground of a band that is centred on the ground."""

    @property
    def centre(self) -> Band:
        """The point on the ground, which is the middle of the whole band."""
        return Band(self.low, self.low)


class GroundGap(Gap):
    """MININEC's source on the ground: half of a dipole's gap, so that its current is read at z = 0."""

    def band(self, grounded: bool) -> Band:
        """The same band as a `Gap` has, but with its `centre` at its lower edge."""
        return _UpperHalf(*super().band(grounded))


class Wave(NamedTuple):
    """The frequency of a run, and the wavelength that the program takes it to have."""

    hertz: Fraction
    #: The wavelength.
    metres: Fraction
    #: The relative rounding of the wavelength.
    rounding: float

    @classmethod
    def of(cls, megahertz: Rounded, metres: Rounded) -> "Wave":
        """The wave of a printed frequency and a printed wavelength. Raises `InputError` unless both are above 0.

        The wavelength is computed from the frequency if a known speed of light makes the two agree, so that the runs of
        a sweep are exactly one antenna.
        """
        if not (0 < megahertz.value < math.inf and metres.slack < metres.value < math.inf):
            raise InputError("the frequency or the wavelength is not above 0")
        hertz = short(megahertz.value) * 10**6
        rounding = megahertz.slack / megahertz.value
        for speed in (_NEC_SPEED, SPEED_OF_LIGHT):
            wavelength = float(speed / hertz)
            if metres.agrees_with(Rounded(wavelength, rounding * wavelength)):
                seen = (abs(wavelength - metres.value) + metres.slack) / wavelength
                return cls(hertz, speed / hertz, min(rounding + _NEC_SPEED / SPEED_OF_LIGHT - 1, seen))
        return cls(hertz, short(metres.value), metres.slack / metres.value)


class _Nudge(NamedTuple):
    """Relative changes of the model's inputs, by which their rounding is allowed for."""

    radius: float = 0
    length: float = 0
    loads: float = 0
    gap: float = 0
    #: Of the height above the ground, or of the twin's spacing.
    distance: float = 0
    #: These two count times their own rounding.
    permittivity: float = 0
    conductivity: float = 0

    def load_frequency(self, wave: Wave) -> Fraction:
        """The hertz at which to take the loads: a coil and a capacitor both move, and the same way, with these."""
        return wave.hertz * short(1 + 2 * self.loads)


_AS_PRINTED = _Nudge()


@dataclass(frozen=True)
class WireModel:
    """One straight wire with its source and its loads, as a wire code has them, at any frequency.

    Bands are measured from the conductor's foot, in shares of its length. Raises `InputError` for a source at a tip.
    """

    conductor: Conductor
    #: Whether it is a monopole.
    grounded: bool
    #: The band that the source drives. It is a point for a source that has no width.
    feed: Band
    loading: Loading | None = None
    #: Whether the source is centred on the ground, with half of it in the image.
    straddles: bool = False
    #: Whether the code takes the current and the field a radius apart, even on one segment.
    reduced_kernel: bool = False
    #: The ground below a dipole, or its twin.
    beside: Earth | SecondWire | None = None

    def __post_init__(self) -> None:
        if self._at_tip(self.feed):
            raise InputError("the source is at a tip of the wire; move it in by one segment or more")

    def _at_tip(self, band: Band) -> bool:
        """Whether a band reaches a free end of the wire."""
        return band.high == 1 or (band.low == 0 and not self.grounded)

    @property
    def origin(self) -> Point:
        """The point from which the antenna's own z is measured: a monopole's base, or a dipole's middle."""
        return (*self.conductor.foot[:2], 0) if self.grounded else self.conductor.middle

    @property
    def over_ground(self) -> bool:
        """Whether the wire is on the ground or above it."""
        return self.grounded or isinstance(self.beside, Earth)

    @property
    def over_real_ground(self) -> bool:
        """Whether there is ground that absorbs power."""
        return isinstance(self.beside, Earth) and self.beside.soil is not None

    @property
    def azimuth_zero(self) -> Point | None:
        """The direction of a horizontal wire, or that towards the twin; None if the pattern has no azimuth."""
        if isinstance(self.beside, SecondWire):
            return unit(difference(self.beside.conductor.middle, self.conductor.middle))
        return self.conductor.axis if self.beside and not self.conductor.upright else None

    def angles(self, theta: float, phi: float) -> tuple[float, float] | None:
        """The `angle` and `azimuth` of `Solution.gain` for the program's spherical angles; None below the ground.

        All four are in degrees.
        """
        towards, zero = direction(theta, phi), self.azimuth_zero
        pole = ZENITH if self.over_ground or self.conductor.upright else self.conductor.axis
        angle = angle_between(towards, pole)
        if self.over_ground and angle > 90:
            return None
        if not zero or angle in (0, 180):
            return angle, 0
        return angle, round(math.degrees(math.atan2(dot(towards, cross(pole, zero)), dot(towards, zero))), 8) % 360

    def _distance(self) -> Rounded:
        """In metres, the twin's spacing, or else the height of the wire's middle."""
        if isinstance(self.beside, SecondWire):
            return spacing(self.conductor, self.beside.conductor)
        return Rounded(self.conductor.middle[2], self.conductor.slack)

    def narrowed(self) -> "WireModel":
        """The same model with a source of no width, as --delta-gap asks: at the band's middle, or on the ground."""
        place = self.feed.middle if self.feed.low else self.feed.low
        return replace(self, feed=Band(place, place), straddles=False)

    def span_beside_source(self) -> tuple[float, float]:
        """From where to where, in shares, the segments beside a source of no width reach; (0, 0) if it has a width.

        The currents strictly inside depend on the width that the source lacks, so they are not judged. For a source on
        the ground the span starts at -1, so that it takes in the current at 0.
        """
        if self.feed.width:
            return 0, 0
        nodes, place = self.conductor.nodes, self.feed.low
        low = float(nodes[bisect_left(nodes, place) - 1]) if place else -1
        high = float(nodes[bisect(nodes, place)])
        return low, high

    def segments(self) -> Segments:
        """How the wire is divided, at the source and at its finest."""
        lengths = self.conductor.segment_radii
        index = bisect(self.conductor.nodes, self.feed.middle) - 1
        source, around = lengths[index], lengths[max(index - 1, 0) : index + 2]
        neighbour = max(around, key=lambda length: max(length / source, source / length))
        return Segments(min(lengths), source, neighbour, self.reduced_kernel)

    def z(self, share: Fraction) -> Fraction:
        """A share from the foot as one from the ground, or from a dipole's middle: still in units of the length."""
        return share if self.grounded else share - Fraction(1, 2)

    def antennas(self, wave: Wave, end: End) -> tuple[Antenna, tuple[Antenna, ...]]:
        """The antenna in wavelengths, and those in which one printed input has moved by its rounding.

        `end` says whether it is a tube or a rod. Raises `InputError` if it is outside the supported range.
        """
        conductor = self.conductor
        extent = conductor.extent(self.grounded)
        loads = self._loads(wave.hertz)
        antenna = self._antenna(wave, end, loads, _AS_PRINTED)
        nudges = [
            _Nudge(radius=conductor.radius.slack / conductor.radius.value + wave.rounding),
            _Nudge(length=extent.slack / extent.value + wave.rounding),
        ]
        twin = antenna.surroundings
        if self.loading and (loads.wire or loads.lumped or (isinstance(twin, Twin) and any(twin.termination))):
            nudges.append(_Nudge(loads=self.loading.rounding + wave.rounding))
        if self.beside:
            distance = self._distance()
            nudges.append(_Nudge(distance=distance.slack / distance.value + wave.rounding))
        if self.over_real_ground:
            nudges += [_Nudge(permittivity=1), _Nudge(conductivity=1)]
        if self.feed.width and not conductor.even and self.feed not in loads.lumped:
            nudges.append(_Nudge(gap=-2 * conductor.slack / conductor.length / float(self.feed.width)))
        moved = []
        for nudge in nudges:
            loaded = self._loads(nudge.load_frequency(wave)) if nudge.loads else loads
            try:
                moved.append(self._antenna(wave, end, loaded, nudge))
            except InputError:  # At the edge of the supported range.
                moved.append(self._antenna(wave, end, loads, _Nudge(*(-change for change in nudge))))
        return antenna, tuple(moved)

    def _loads(self, hertz: Fraction) -> Loads:
        """The loads at this frequency. Raises `InputError` for those that have no true values here."""
        loads = self.loading.at(hertz, self.conductor) if self.loading else Loads(0, {})
        if not isinstance(loads.wire, Conductivity) and loads.wire.imag < 0:
            raise InputError("the load along the whole wire is capacitive, and the true values need X >= 0 there")
        if any(map(self._at_tip, loads.lumped)):
            raise InputError("a segment at a tip is loaded, and only a load that is the same on every segment may be")
        if len(loads.lumped) >= MOST_BANDS:
            raise InputError(
                f"{len(loads.lumped)} segments have a load of their own, above the limit of {MOST_BANDS - 1}; "
                "one that is the same on every segment does not count"
            )
        return loads

    def _antenna(self, wave: Wave, end: End, loads: Loads, nudge: _Nudge) -> Antenna:
        """The antenna in wavelengths, with its inputs changed by `nudge`."""
        radius = short(self.conductor.radius.value) / wave.metres * short(1 + nudge.radius)
        length = short(self.conductor.extent(self.grounded).value) / wave.metres * short(1 + nudge.length)
        load_factor = 1 + nudge.loads

        def placed(band: Band) -> Band:
            return Band(self.z(band.low) * length, self.z(band.high) * length)

        feed = placed(self.feed)
        width = feed.width * short(1 + nudge.gap)
        if not width:  # A sliver stands for a source of no width.
            width = max(WIDTH[0], radius / 10**6)
        # A gap with no position stands on the ground, or is centred on a dipole.
        is_offset = self.z(self.feed.low if self.grounded else self.feed.middle) != 0
        position = feed.middle if is_offset else None
        gap_kind = GroundGap if self.straddles else Gap
        gap = gap_kind(width, position, reading="centre")
        lumped = []
        for share, impedance in loads.lumped.items():
            band = placed(share) if self.feed.width else _beside(placed(share), gap.band(self.grounded))
            if isinstance(impedance, Circuit) and nudge.loads:
                impedance = complex(*impedance.ohms)
            given = impedance if isinstance(impedance, Circuit) else _pair(impedance * load_factor)
            lumped.append(Load(given, band.width, band.middle))
        wire = (
            Metal(wave.hertz, conductivity=loads.wire.siemens_per_metre / short(load_factor))
            if isinstance(loads.wire, Conductivity)
            else _pair(loads.wire * float(wave.metres) * load_factor)
        )
        kind = Monopole if self.grounded else Dipole
        surroundings = self._surroundings(wave, nudge)
        return kind(radius, length, gap, end=end, loads=lumped, wire_impedance=wire, surroundings=surroundings)

    def _surroundings(self, wave: Wave, nudge: _Nudge) -> Ground | Twin | None:
        """The ground or the twin in wavelengths, with its inputs changed by `nudge`."""
        if not self.beside:
            return None
        distance = short(self._distance().value) / wave.metres * short(1 + nudge.distance)
        if isinstance(self.beside, Earth):
            moves = nudge.permittivity, nudge.conductivity
            return self.beside.ground(distance, self.conductor.upright, wave.hertz, moves)
        hertz = nudge.load_frequency(wave)
        ohms = self.beside.termination(hertz, self._loads(hertz), self.feed)
        return Twin(distance, _pair(ohms * (1 + nudge.loads)))

    def described(self, antenna: Antenna, receiving: bool) -> str:
        """A sentence for the assessment, so that the user can see what was understood of the model.

        A wire that is `receiving` has no source.
        """
        size, radius = self.conductor.extent(self.grounded).value, self.conductor.radius.value
        what = f"a monopole {size:.6g} m high" if self.grounded else f"a dipole {size:.6g} m long"
        if self.grounded and not self.feed.low:
            where = "at its base"
        elif self.z(self.feed.middle):
            where = f"{float(self.feed.middle):.1%} of the way along"
        else:
            where = "at its centre"
        source = "across one segment" if self.feed.width else "by a source of no width"
        if self.straddles:
            source = "across half a segment"
        count = len(antenna.loads)
        extras = []
        if count:
            extras.append(f"{count} lumped loads" if count > 1 else "1 lumped load")
        wire = antenna.wire_impedance
        if isinstance(wire, Metal):
            extras.append(f"a conductivity of {float(wire.conductivity):.6g} S/m")
        elif wire:
            extras.append("an impedance along the whole wire")
        more = f", with {' and '.join(extras)}" if extras else ""
        driven = "lit by a plane wave of 1 V/m" if receiving else f"fed {where} {source}"
        return f"The model is {what} and {radius:.6g} m in radius, {driven}{more}.{self._beside_described()}"

    def _beside_described(self) -> str:
        """A further sentence, after a space, on the ground or the twin; empty if there is neither."""
        if not self.beside:
            return ""
        metres = f"{self._distance().value:.6g} m"
        if isinstance(self.beside, SecondWire):
            return f" Its twin is {metres} away."
        lie = "vertical" if self.conductor.upright else "horizontal"
        return f" It is {lie}, with its middle {metres} above {'real' if self.beside.soil else 'perfect'} ground."


def _pair(ohms: complex) -> tuple[Fraction, Fraction]:
    """R and X as exact numbers, as an antenna takes an impedance."""
    return short(ohms.real), short(ohms.imag)


def _beside(load: Band, gap: Band) -> Band:
    """A load's band, less the sliver that stands for a source of no width at its edge."""
    if load.low < gap.low and gap.high < load.high:
        raise InputError("a load shares the source's segment, so the source cannot be taken to have no width")
    if load.high <= gap.low or gap.high <= load.low:
        return load
    return Band(gap.high, load.high) if gap.high < load.high else Band(load.low, gap.low)
