"""Lumped loads and the wire's own impedance. Reactances are in the engineer's sign: X > 0 is inductive."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import numpy as np

from .errors import InputError
from .exact import PI, Metres, Number, flag, shown, within
from .feeds import Band, band_sizes
from .geometry import FREE_SPACE_IMPEDANCE
from .units import (
    FARADS,
    HENRIES,
    OHMS,
    OHMS_PER_METRE,
    SIEMENS_PER_METRE,
    SPEED_OF_LIGHT,
    Units,
    parse_frequency,
    parse_value,
)
from .values import Value

#: In siemens per metre, the usual textbook values at room temperature. Copper is the annealed standard.
METALS = {
    "silver": Fraction("6.17e7"),
    "copper": Fraction("5.8e7"),
    "gold": Fraction("4.1e7"),
    "aluminium": Fraction("3.82e7"),
    "brass": Fraction("1.5e7"),
}
#: In ohms. A load of this size is an open circuit to 15 digits or so.
MOST_OHMS = 10**18
#: In ohms per wavelength, for each of R and X.
MOST_WIRE_OHMS = 10_000
_LEAST_PART = Fraction("1e-30")

Pair: TypeAlias = tuple[Number, Number] | Sequence[Number]


class Impedance(NamedTuple):
    """R and X in ohms. For a wire they are per wavelength, or per metre where the antenna is in metres."""

    resistance: Fraction
    reactance: Fraction


class PerWavelength(Impedance):
    """A wire's R and X for each wavelength, at whichever frequency is in use. The command's --wire-impedance is one."""

    __slots__ = ()


def _pair(name: str, value: Pair, least_reactance: int, most: int, unit: str, units: Units = OHMS) -> Impedance:
    listed = isinstance(value, tuple | list) or (isinstance(value, np.ndarray) and value.ndim == 1)
    if not listed or len(value) != 2:
        raise InputError(f"{name} = {shown(value)} is not a pair (R, X) in {unit}, with X > 0 inductive")
    r, x = f"the R of {name}", f"the X of {name}"
    return Impedance(
        within(r, parse_value(r, value[0], units), 0, most, unit),
        within(x, parse_value(x, value[1], units), least_reactance, most, unit),
    )


def metal_named(word: str) -> Fraction | None:
    """The conductivity of one of `METALS`, in any letter case and in either spelling; None for any other word."""
    return METALS.get(word.strip().lower().replace("aluminum", "aluminium"))


def parse_conductivity(name: str, value: Number) -> Fraction:
    """The argument `name` in siemens per metre: a number, or one of `METALS`."""
    if not isinstance(value, str) or not value.strip().isalpha():
        return parse_value(name, value, SIEMENS_PER_METRE, "positive")
    conductivity = metal_named(value)
    if conductivity is None:
        raise InputError(f"{name} = {shown(value)} is not a number of S/m, or one of {', '.join(METALS)}")
    return conductivity


def _own_frequency(frequency: Number | None) -> Fraction | None:
    return None if frequency is None else parse_frequency("frequency", frequency)


def hertz_of(part: "Circuit | Metal") -> Fraction:
    """The frequency of a part, which it has wherever the sizes beside it count wavelengths."""
    if part.frequency is None:
        kind = type(part).__name__
        raise InputError(
            f"a {kind} needs a frequency where sizes count wavelengths, as bare numbers do: give every size a unit, "
            f'as in "1mm", or write {kind}("145MHz", ...)'
        )
    return part.frequency


@dataclass(frozen=True, init=False, repr=False)
class Circuit(Value):
    """A resistor, a coil and a capacitor, as the impedance of a `Load` that follows the frequency in a sweep.

    Args:
        frequency: That at which the antenna's sizes count wavelengths. An antenna in metres needs none, and uses none.
        resistance: In ohms. A part that is None is not there.
        inductance: In henries, or with a unit, as in "50nH".
        capacitance: In farads, or with a unit, as in "3pF".
        parallel: Whether the parts are in parallel, as in a trap, rather than in series.

    Raises:
        InputError: There is no part, or an argument is of the wrong type or out of its range.
    """

    frequency: Fraction | None
    resistance: Fraction | None
    inductance: Fraction | None
    capacitance: Fraction | None
    parallel: bool

    def __init__(
        self,
        frequency: Number | None = None,
        *,
        resistance: Number | None = None,
        inductance: Number | None = None,
        capacitance: Number | None = None,
        parallel: bool = False,
    ) -> None:
        def part(name: str, value: Number | None, may_vanish: bool, units: Units, unit: str) -> Fraction | None:
            if value is None:
                return None
            return within(name, parse_value(name, value, units), 0 if may_vanish else _LEAST_PART, MOST_OHMS, unit)

        if resistance is None and inductance is None and capacitance is None:
            raise InputError("a circuit needs a resistance, an inductance or a capacitance")
        self._set(
            frequency=_own_frequency(frequency),
            parallel=flag("parallel", parallel),
            resistance=part("resistance", resistance, not parallel, OHMS, "ohms"),
            inductance=part("inductance", inductance, not parallel, HENRIES, "henries"),
            capacitance=part("capacitance", capacitance, parallel, FARADS, "farads"),
        )

    @property
    def ohms(self) -> Impedance:
        """Its R and X."""
        omega, zero = 2 * PI * hertz_of(self), Fraction(0)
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
        frequency: That at which the antenna's sizes count wavelengths. An antenna in metres needs none, and uses none.
        conductivity: In siemens per metre, or "copper", "aluminium", "silver", "gold" or "brass". The metal is not
            magnetic.

    Raises:
        InputError: An argument is not a number in its range.
    """

    frequency: Fraction | None
    conductivity: Fraction

    def __init__(self, frequency: Number | None = None, *, conductivity: Number) -> None:
        siemens_per_metre = parse_conductivity("conductivity", conductivity)
        self._set(
            frequency=_own_frequency(frequency),
            conductivity=within("conductivity", siemens_per_metre, Fraction("1e-6"), 10**30, "S/m"),
        )

    @property
    def siemens(self) -> Fraction:
        """The conductivity per wavelength."""
        return self.conductivity * SPEED_OF_LIGHT / hertz_of(self)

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
        width: Of the band, with a unit as in "10mm", or in wavelengths; 1e-8 to 1 wavelengths.
        position: Of the band's middle, from the ground or from a dipole's middle.

    Raises:
        InputError: An argument is of the wrong type, or out of its range.
    """

    impedance: Impedance | Circuit
    width: Fraction
    position: Fraction

    def __init__(self, impedance: Pair | Circuit, width: Number, position: Number) -> None:
        size, middle = band_sizes("the load", width, position)
        if isinstance(impedance, Circuit) and isinstance(size, Metres):
            impedance = replace(impedance, frequency=None)
        else:
            pair = impedance.ohms if isinstance(impedance, Circuit) else impedance
            ohms = _pair("the load's impedance", pair, -MOST_OHMS, MOST_OHMS, "ohms")
            impedance = impedance if isinstance(impedance, Circuit) else ohms
        self._set(impedance=impedance, width=size, position=middle)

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
            impedance = replace(impedance, frequency=hertz_of(impedance) * factor)
        return Load(impedance, self.width * factor, self.position * factor)


def wire_impedance_of(value: Pair | Metal | None, radius: Fraction) -> Impedance | Metal | None:
    """The argument `wire_impedance`, on a wire of this radius; None for a perfect conductor."""
    if value is None:
        return None
    if isinstance(value, Metal):
        if isinstance(radius, Metres):
            return replace(value, frequency=None)
        if (resistance := value.rough_resistance(radius)) > MOST_WIRE_OHMS:
            raise InputError(
                f"conductivity = {shown(value.conductivity)} S/m gives a wire_impedance of {resistance:.3g} ohms per "
                f"wavelength, above the limit of {MOST_WIRE_OHMS}"
            )
        return value
    if isinstance(radius, Metres) and not isinstance(value, PerWavelength):
        ohms = _pair("wire_impedance", value, 0, MOST_OHMS, "ohms per metre", OHMS_PER_METRE)
    else:
        ohms = _pair("wire_impedance", value, 0, MOST_WIRE_OHMS, "ohms per wavelength")
    if not any(ohms):
        return None
    return PerWavelength(*ohms) if isinstance(value, PerWavelength) else ohms


def scaled_wire(impedance: Impedance | Metal | None, factor: Fraction) -> Impedance | Metal | None:
    """The same wire once its sizes are multiplied by `factor`. A pair (R, X) keeps its ohms per metre."""
    if impedance is None or isinstance(impedance, PerWavelength):
        return impedance
    if isinstance(impedance, Metal):
        return replace(impedance, frequency=hertz_of(impedance) * factor)
    return Impedance(impedance.resistance / factor, impedance.reactance / factor)
