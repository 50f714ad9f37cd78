"""An antenna as its builder describes it: in wavelengths, or in metres, to be used at any frequency."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from reference.problem import (
    FREE_SPACE_IMPEDANCE,
    Antenna,
    Coax,
    Dipole,
    End,
    Feed,
    Frill,
    Gap,
    Impedance,
    InputError,
    Load,
    Metal,
    Monopole,
)
from reference.problem.feeds import Reading
from reference.problem.loads import SPEED_OF_LIGHT

from .cable import cable_impedance
from .lumped import Lumped
from .units import Size, frequency_text

#: In ohms: the line that S11 and the VSWR refer to where the antenna has no cable.
USUAL_LINE = Fraction(50)


@dataclass(frozen=True)
class Port:
    """A `Gap` whose sizes may be in metres."""

    width: Size
    position: Size | None = None
    reading: Reading = "mean"
    open: bool = False


@dataclass(frozen=True)
class Design:
    """`named_quantities.design_from` makes one. A size in wavelengths counts those of the frequency in use."""

    radius: Size
    #: From tip to tip for a dipole; None for an infinite antenna.
    length: Size | None
    feed: Coax | Frill | Port
    end: End = "tube"
    dipole: bool = False
    loads: tuple[Lumped, ...] = ()
    #: In siemens per metre.
    conductivity: Fraction | None = None
    #: In ohms per wavelength, at whichever frequency is in use.
    wire_impedance: Impedance | None = None
    free_space_impedance: Fraction = FREE_SPACE_IMPEDANCE
    #: In hertz, if one was given.
    frequency: Fraction | None = None

    @property
    def physical(self) -> bool:
        """Whether any size is in metres."""
        sizes = [self.radius, self.length, *(size for load in self.loads for size in (load.width, load.position))]
        if isinstance(self.feed, Port):
            sizes += [self.feed.width, self.feed.position]
        return any(size.physical for size in sizes if size)

    @property
    def line_impedance(self) -> Fraction:
        """In ohms: the cable's, or `USUAL_LINE` where there is none."""
        if isinstance(self.feed, Coax):
            return cable_impedance(self.feed.ratio, self.feed.permittivity, self.free_space_impedance)
        return USUAL_LINE

    def in_metres(self, frequency: Fraction) -> "Design":
        """The same antenna at `frequency` hertz, with every size in metres, so that it can go to another."""

        def metres(size: Size) -> Size:
            return size if size.physical else Size(size.value * SPEED_OF_LIGHT / frequency, True)

        feed = self.feed
        if isinstance(feed, Port):
            feed = replace(feed, width=metres(feed.width), position=feed.position and metres(feed.position))
        loads = tuple(
            replace(load, width=load.width and metres(load.width), position=load.position and metres(load.position))
            for load in self.loads
        )
        length = self.length and metres(self.length)
        return replace(self, radius=metres(self.radius), length=length, feed=feed, loads=loads, frequency=frequency)

    def antenna(self, frequency: Fraction | None = None) -> Antenna:
        """The antenna in wavelengths, at `frequency` hertz or at its own.

        Raises:
            InputError: It needs a frequency and has none, or is outside the supported range there.
        """
        frequency = self.frequency if frequency is None else frequency
        if frequency is None and self.physical:
            raise InputError("sizes with units need --frequency, such as --frequency 2.4GHz")
        try:
            return self._at(frequency)
        except InputError as error:
            if frequency is None or not self.physical:
                raise
            raise InputError(f"in wavelengths at {frequency_text(frequency)}, {error}") from None

    def _at(self, frequency: Fraction | None) -> Antenna:
        def wavelengths(size: Size) -> Fraction:
            return size.value * frequency / SPEED_OF_LIGHT if size.physical and frequency else size.value

        feed: Feed
        loads = []
        if isinstance(port := self.feed, Port):
            position = port.position and wavelengths(port.position)
            feed = Gap(wavelengths(port.width), position, reading=port.reading, open=port.open)
            band = feed.band(not self.dipole)
            for number, load in enumerate(self.loads, 1):
                width = wavelengths(load.width) if load.width else band.width
                middle = wavelengths(load.position) if load.position else band.middle
                try:
                    impedance = load.impedance(frequency)
                    loads.append(Load(impedance, width, middle))
                except InputError as error:
                    raise InputError(f"in load {number}, {error}") from None
        else:
            feed = port
        wire: Impedance | Metal | None = self.wire_impedance
        if self.conductivity is not None:
            if frequency is None:
                raise InputError(
                    "a conductivity needs a frequency, and sizes with units; in wavelengths, give the wire impedance"
                )
            wire = Metal(frequency, conductivity=self.conductivity)
        length = wavelengths(self.length) if self.length else math.inf
        kind = Dipole if self.dipole else Monopole
        return kind(wavelengths(self.radius), length, feed, end=self.end, loads=loads, wire_impedance=wire)
