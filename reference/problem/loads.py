"""Lumped loads, and the wire's own impedance.

A `Load` sits on a band of the wire, and has a fixed pair (R, X) or a `Circuit`. The wire's impedance is a pair per unit
length or a `Metal`. A `Circuit` and a `Metal` depend on the frequency, so beside sizes in wavelengths they carry one of
their own. Reactances are in the engineer's sign: X > 0 is inductive.
"""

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
#: The limit on a load's R and abs(X), in ohms. A load of this size is an open circuit to 15 digits or so.
MOST_OHMS = 10**18
#: The limit on each of a wire's R and X, in ohms per wavelength.
MOST_WIRE_OHMS = 10_000
#: The least value, in its SI unit, of a circuit's part that may not be 0.
_LEAST_PART = Fraction("1e-30")

#: (R, X), as a caller gives it.
Pair: TypeAlias = tuple[Number, Number] | Sequence[Number]


class Impedance(NamedTuple):
    """R and X in ohms. For a wire they are per wavelength, or per metre where the antenna is in metres."""

    resistance: Fraction
    reactance: Fraction


class PerWavelength(Impedance):
    """A wire's R and X per wavelength at whichever frequency is in use, even on an antenna in metres.

    The command line's --wire-impedance gives one.
    """

    __slots__ = ()


def checked_pair(name: str, value: Pair, least_reactance: int, most: int, unit: str, units: Units = OHMS) -> Impedance:
    """The argument `name` as a pair with R from 0 to `most`, and X from `least_reactance` to `most`.

    `units` are those that a part given as text may have, and `unit` is the word for messages.
    """
    listed = isinstance(value, tuple | list) or (isinstance(value, np.ndarray) and value.ndim == 1)
    if not listed or len(value) != 2:
        raise InputError(f"{name} = {shown(value)} is not a pair (R, X) in {unit}, with X > 0 inductive")
    r, x = f"the R of {name}", f"the X of {name}"
    return Impedance(
        within(r, parse_value(r, value[0], units), 0, most, unit),
        within(x, parse_value(x, value[1], units), least_reactance, most, unit),
    )


def metal_named(word: str) -> Fraction | None:
    """The conductivity in S/m of one of `METALS`, in any letter case and either spelling; None for another word."""
    return METALS.get(word.strip().lower().replace("aluminum", "aluminium"))


def parse_conductivity(name: str, value: Number) -> Fraction:
    """The argument `name` in siemens per metre, from a positive number or the name of one of `METALS`."""
    if not isinstance(value, str) or not value.strip().isalpha():
        return parse_value(name, value, SIEMENS_PER_METRE, "positive")
    conductivity = metal_named(value)
    if conductivity is None:
        raise InputError(f"{name} = {shown(value)} is not a number of S/m, or one of {', '.join(METALS)}")
    return conductivity


def optional_frequency(frequency: Number | None) -> Fraction | None:
    """The argument `frequency` of a `Circuit`, a `Metal` or a `Ground`, in hertz, or None if none was given."""
    return None if frequency is None else parse_frequency("frequency", frequency)


def hertz_of(part: "Circuit | Metal") -> Fraction:
    """The frequency of a part in hertz. Beside sizes in wavelengths it needs one, or an InputError says so."""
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

    Give at least one of the three parts. A part that is None is not there.

    Args:
        frequency: The frequency at which the antenna's sizes count wavelengths, in hertz or as text such as "145MHz".
            An antenna in metres needs none, and uses none.
        resistance: The resistor, in ohms.
        inductance: The coil, in henries, or with a unit as in "50nH".
        capacitance: The capacitor, in farads, or with a unit as in "3pF".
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
            frequency=optional_frequency(frequency),
            parallel=flag("parallel", parallel),
            resistance=part("resistance", resistance, not parallel, OHMS, "ohms"),
            inductance=part("inductance", inductance, not parallel, HENRIES, "henries"),
            capacitance=part("capacitance", capacitance, parallel, FARADS, "farads"),
        )

    @property
    def ohms(self) -> Impedance:
        """The pair (R, X) at the circuit's own frequency, in ohms, with X > 0 inductive.

        Raises:
            InputError: The circuit has no frequency, or is an open circuit.
        """
        omega = 2 * PI * hertz_of(self)
        zero = Fraction(0)
        coil = omega * (self.inductance or 0)  # Its reactance, in ohms.
        capacitor = omega * (self.capacitance or 0)  # Its susceptance, in siemens.
        if not self.parallel:
            return Impedance(self.resistance or zero, coil - (1 / capacitor if capacitor else 0))
        g = 1 / self.resistance if self.resistance else zero
        b = capacitor - (1 / coil if coil else 0)
        if not g and not b:
            raise InputError("capacitance = 0 alone is an open circuit; leave the load out, or give it a resistance")
        return Impedance(g / (g * g + b * b), -b / (g * g + b * b))


@dataclass(frozen=True, init=False, repr=False)
class Metal(Value):
    """A `wire_impedance` that follows the frequency in a sweep: that of a solid round wire, skin effect included.

    Args:
        frequency: The frequency at which the antenna's sizes count wavelengths, in hertz or as text such as "145MHz".
            An antenna in metres needs none, and uses none.
        conductivity: The conductivity in siemens per metre, or "copper", "aluminium", "silver", "gold" or "brass". The
            metal is not magnetic.

    Raises:
        InputError: An argument is not a number in its range.
    """

    frequency: Fraction | None
    conductivity: Fraction

    def __init__(self, frequency: Number | None = None, *, conductivity: Number) -> None:
        siemens_per_metre = parse_conductivity("conductivity", conductivity)
        self._set(
            frequency=optional_frequency(frequency),
            conductivity=within("conductivity", siemens_per_metre, Fraction("1e-6"), 10**30, "S/m"),
        )

    @property
    def siemens(self) -> Fraction:
        """The conductivity in siemens per wavelength, at the metal's own frequency.

        Raises:
            InputError: The metal has no frequency.
        """
        return self.conductivity * SPEED_OF_LIGHT / hertz_of(self)

    def rough_resistance(self, radius: Fraction) -> float:
        """The wire's resistance to about a tenth, which serves only to place it in the supported range.

        The wire's reactance is always below its resistance.

        Args:
            radius: The wire's radius, in wavelengths.

        Returns:
            R in ohms per wavelength.

        Raises:
            InputError: The metal has no frequency.
        """
        a = float(radius)
        sigma = float(self.siemens)
        steady = 1 / (math.pi * a * a * sigma)
        skin = math.sqrt(math.pi * float(FREE_SPACE_IMPEDANCE) / sigma) / (math.tau * a)
        return max(steady, steady / 4 + skin)


@dataclass(frozen=True, init=False, repr=False)
class Load(Value):
    """A lumped load on a band of the wire. It reads its current as the feed does: as the mean, or at its centre.

    Args:
        impedance: A pair (R, X) in ohms, with `R >= 0` and X > 0 inductive, or a `Circuit`.
        width: The band's width, with a unit as in "10mm", or in wavelengths. It may be 1e-8 to 1 wavelengths.
        position: The height of the band's middle above the ground or a dipole's middle, in the same kind of unit.

    Raises:
        InputError: An argument is of the wrong type, or out of its range.
    """

    impedance: Impedance | Circuit
    width: Fraction
    position: Fraction

    def __init__(self, impedance: Pair | Circuit, width: Number, position: Number) -> None:
        size, middle = band_sizes("the load", width, position)
        if isinstance(impedance, Circuit) and isinstance(size, Metres):
            impedance = replace(impedance, frequency=None)  # It gets one when the antenna is converted to wavelengths.
        elif isinstance(impedance, Circuit):  # The circuit is kept, once its ohms are known to be in range.
            checked_pair("the load's impedance", impedance.ohms, -MOST_OHMS, MOST_OHMS, "ohms")
        else:
            impedance = checked_pair("the load's impedance", impedance, -MOST_OHMS, MOST_OHMS, "ohms")
        self._set(impedance=impedance, width=size, position=middle)

    @property
    def ohms(self) -> Impedance:
        """The pair (R, X) in ohms, with X > 0 inductive.

        Raises:
            InputError: The impedance is a `Circuit` without a frequency, as it is in a load in metres.
        """
        return self.impedance.ohms if isinstance(self.impedance, Circuit) else self.impedance

    @property
    def band(self) -> Band:
        """The heights of the load's lower and upper edges, in the unit of its width."""
        return Band.around(self.position, self.width)

    def scaled(self, factor: Fraction) -> "Load":
        """The same load at another frequency. A `Circuit` follows the frequency, and a pair (R, X) stays as it is.

        Args:
            factor: The other frequency, as a multiple of the one at which the sizes count wavelengths.

        Returns:
            A load whose width and position are multiplied by `factor`.

        Raises:
            InputError: The result is out of range, or a `Circuit` has no frequency.
        """
        impedance = self.impedance
        if isinstance(impedance, Circuit):
            impedance = replace(impedance, frequency=hertz_of(impedance) * factor)
        return Load(impedance, self.width * factor, self.position * factor)


def wire_impedance_of(value: Pair | Metal | None, radius: Fraction) -> Impedance | Metal | None:
    """The argument `wire_impedance`, checked for a wire of this radius; None for a perfect conductor.

    If the radius is in metres, a pair is in ohms per metre unless it is a `PerWavelength`, and a `Metal` loses its own
    frequency. An InputError is raised for a value that is unusable or out of range.
    """
    if value is None:
        return None
    if isinstance(value, Metal):
        if isinstance(radius, Metres):
            return replace(value, frequency=None)
        resistance = value.rough_resistance(radius)
        if resistance > MOST_WIRE_OHMS:
            raise InputError(
                f"conductivity = {shown(value.conductivity)} S/m gives a wire_impedance of {resistance:.3g} ohms per "
                f"wavelength, above the limit of {MOST_WIRE_OHMS}"
            )
        return value
    if isinstance(radius, Metres) and not isinstance(value, PerWavelength):
        ohms = checked_pair("wire_impedance", value, 0, MOST_OHMS, "ohms per metre", OHMS_PER_METRE)
    else:
        ohms = checked_pair("wire_impedance", value, 0, MOST_WIRE_OHMS, "ohms per wavelength")
    if not any(ohms):
        return None
    return PerWavelength(*ohms) if isinstance(value, PerWavelength) else ohms


def scaled_wire(impedance: Impedance | Metal | None, factor: Fraction) -> Impedance | Metal | None:
    """A wire's impedance once the antenna's sizes are multiplied by `factor`.

    A `Metal` follows the frequency, and a `PerWavelength` stays as it is. Any other pair keeps its ohms per metre.
    """
    if impedance is None or isinstance(impedance, PerWavelength):
        return impedance
    if isinstance(impedance, Metal):
        return replace(impedance, frequency=hertz_of(impedance) * factor)
    return Impedance(impedance.resistance / factor, impedance.reactance / factor)
