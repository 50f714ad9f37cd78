"""Lumped loads and the wire's own impedance. Reactances are in the engineer's sign: X > 0 is inductive."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import numpy as np

from .errors import InputError
from .exact import PI, Number, flag, shown, within
from .feeds import Band, band_position, band_width
from .geometry import FREE_SPACE_IMPEDANCE
from .values import Value

#: In metres a second, by the definition of the metre.
SPEED_OF_LIGHT = 299_792_458
#: In hertz. With the limits in wavelengths, it also keeps every size in metres within the range of a double.
FREQUENCY = Fraction("1e-3"), 10**15
#: In ohms. A load of this size is an open circuit to 15 digits or so.
MOST_OHMS = 10**18
#: In ohms per wavelength, for each of R and X.
MOST_WIRE_OHMS = 10_000
_LEAST_PART = Fraction("1e-30")

Pair: TypeAlias = tuple[Number, Number] | Sequence[Number]


class Impedance(NamedTuple):
    """R and X, in ohms or in ohms per wavelength."""

    resistance: Fraction
    reactance: Fraction


def _pair(name: str, value: Pair, least_reactance: int, most: int, unit: str) -> Impedance:
    listed = isinstance(value, tuple | list) or (isinstance(value, np.ndarray) and value.ndim == 1)
    if not listed or len(value) != 2:
        raise InputError(f"{name} = {shown(value)} is not a pair (R, X) in {unit}, with X > 0 inductive")
    return Impedance(
        within(f"the R of {name}", value[0], 0, most, unit),
        within(f"the X of {name}", value[1], least_reactance, most, unit),
    )


@dataclass(frozen=True, init=False, repr=False)
class Circuit(Value):
    """A resistor, a coil and a capacitor, as the impedance of a `Load` that follows the frequency in a sweep.

    Args:
        frequency: In hertz: that at which the antenna's sizes count wavelengths.
        resistance: In ohms. A part that is None is not there.
        inductance: In henries.
        capacitance: In farads.
        parallel: Whether the parts are in parallel, as in a trap, rather than in series.

    Raises:
        InputError: There is no part, or an argument is of the wrong type or out of its range.
    """

    frequency: Fraction
    resistance: Fraction | None
    inductance: Fraction | None
    capacitance: Fraction | None
    parallel: bool

    def __init__(
        self,
        frequency: Number,
        *,
        resistance: Number | None = None,
        inductance: Number | None = None,
        capacitance: Number | None = None,
        parallel: bool = False,
    ) -> None:
        def part(name: str, value: Number | None, may_vanish: bool, unit: str) -> Fraction | None:
            return None if value is None else within(name, value, 0 if may_vanish else _LEAST_PART, MOST_OHMS, unit)

        if resistance is None and inductance is None and capacitance is None:
            raise InputError("a circuit needs a resistance, an inductance or a capacitance")
        self._set(
            frequency=within("frequency", frequency, *FREQUENCY, "Hz"),
            parallel=flag("parallel", parallel),
            resistance=part("resistance", resistance, not parallel, "ohms"),
            inductance=part("inductance", inductance, not parallel, "henries"),
            capacitance=part("capacitance", capacitance, parallel, "farads"),
        )

    @property
    def ohms(self) -> Impedance:
        """Its R and X."""
        omega, zero = 2 * PI * self.frequency, Fraction(0)
        coil, capacitor = omega * (self.inductance or 0), omega * (self.capacitance or 0)
        if not self.parallel:
            return Impedance(self.resistance or zero, coil - (1 / capacitor if capacitor else 0))
        g, b = 1 / self.resistance if self.resistance else zero, capacitor - (1 / coil if coil else 0)
        if not g and not b:
            raise InputError("capacitance = 0 alone is an open circuit; leave the load out, or give it a resistance")
        return Impedance(g / (g * g + b * b), -b / (g * g + b * b))


@dataclass(frozen=True, init=False, repr=False)
class Metal(Value):
    """A `wire_impedance` that follows the frequency in a sweep: that of a solid round wire, skin effect included.

    Args:
        frequency: In hertz: that at which the antenna's sizes count wavelengths.
        conductivity: In siemens per metre; 5.8e7 for copper. The metal is not magnetic.

    Raises:
        InputError: An argument is not a number in its range.
    """

    frequency: Fraction
    conductivity: Fraction

    def __init__(self, frequency: Number, *, conductivity: Number) -> None:
        self._set(
            frequency=within("frequency", frequency, *FREQUENCY, "Hz"),
            conductivity=within("conductivity", conductivity, Fraction("1e-6"), 10**30, "S/m"),
        )

    @property
    def siemens(self) -> Fraction:
        """The conductivity per wavelength."""
        return self.conductivity * SPEED_OF_LIGHT / self.frequency

    def rough_resistance(self, radius: Fraction) -> float:
        """R per wavelength, to a few per cent. It only places the wire in the range; X is always below it."""
        a, sigma = float(radius), float(self.siemens)
        steady = 1 / (math.pi * a * a * sigma)
        skin = math.sqrt(math.pi * float(FREE_SPACE_IMPEDANCE) / sigma) / (math.tau * a)
        return max(steady, steady / 4 + skin)


@dataclass(frozen=True, init=False, repr=False)
class Load(Value):
    """A lumped load on a band of the wire. It reads its current as the feed does.

    Args:
        impedance: (R, X) in ohms, with R >= 0 and X > 0 inductive; or a `Circuit`.
        width: Of the band, in wavelengths; 1e-8 to 1.
        position: Of the band's middle, in wavelengths from the ground or from a dipole's middle.

    Raises:
        InputError: An argument is of the wrong type, or out of its range.
    """

    impedance: Impedance | Circuit
    width: Fraction
    position: Fraction

    def __init__(self, impedance: Pair | Circuit, width: Number, position: Number) -> None:
        pair = impedance.ohms if isinstance(impedance, Circuit) else impedance
        ohms = _pair("the load's impedance", pair, -MOST_OHMS, MOST_OHMS, "ohms")
        self._set(
            impedance=impedance if isinstance(impedance, Circuit) else ohms,
            width=band_width("the load's width", width),
            position=band_position("the load's position", position),
        )

    @property
    def ohms(self) -> Impedance:
        """Its R and X."""
        return self.impedance.ohms if isinstance(self.impedance, Circuit) else self.impedance

    @property
    def band(self) -> Band:
        return Band.around(self.position, self.width)

    def scaled(self, factor: Fraction) -> "Load":
        """The same load at `factor` times the frequency. A pair (R, X) stays as it is."""
        impedance = self.impedance
        if isinstance(impedance, Circuit):
            impedance = replace(impedance, frequency=impedance.frequency * factor)
        return Load(impedance, self.width * factor, self.position * factor)


def wire_impedance_of(value: Pair | Metal | None, radius: Fraction) -> Impedance | Metal | None:
    """The argument `wire_impedance`; None for a perfect conductor."""
    if isinstance(value, Metal):
        if (resistance := value.rough_resistance(radius)) > MOST_WIRE_OHMS:
            raise InputError(
                f"conductivity = {shown(value.conductivity)} S/m gives a wire_impedance of {resistance:.3g} ohms per "
                f"wavelength, above the limit of {MOST_WIRE_OHMS}"
            )
        return value
    if value is None:
        return None
    ohms = _pair("wire_impedance", value, 0, MOST_WIRE_OHMS, "ohms per wavelength")
    return ohms if any(ohms) else None


def scaled_wire(impedance: Impedance | Metal | None, factor: Fraction) -> Impedance | Metal | None:
    """The same wire at `factor` times the frequency. A pair (R, X) keeps its ohms per metre."""
    if isinstance(impedance, Metal):
        return replace(impedance, frequency=impedance.frequency * factor)
    return impedance and Impedance(impedance.resistance / factor, impedance.reactance / factor)
