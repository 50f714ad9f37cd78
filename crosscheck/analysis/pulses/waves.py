"""The two waves on a line: as they are asked for, as they are computed, and as a solver recorded them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from reference.problem import Antenna, Impedance, InputError

from .rational import Reals


class Excitation(NamedTuple):
    """A Gaussian pulse, exp(-t^2 / (2 tau^2)), on its way to an antenna in metres."""

    antenna: Antenna
    zeta: Fraction
    #: In seconds.
    tau: Fraction
    times: Sequence[Fraction]
    #: The impedance of the line that the waves travel on, and how far down the cable they are taken, in metres.
    ohms: Fraction
    plane: Fraction = Fraction(0)


@dataclass(frozen=True, eq=False)
class Pulse:
    """What `pulse` returns. Voltages are shares of the incident peak."""

    __module__ = "crosscheck"  # Pickles name it there, wherever this file may move.

    #: In seconds.
    times: Reals
    incident: Reals
    reflected: Reals
    #: The largest difference between the two rules, and the largest voltage that came before its cause.
    disagreement: float
    precursor: float


@dataclass(frozen=True, eq=False, repr=False)
class Waves:
    """A solver's voltages, at equal steps of time."""

    #: In metres; None if the source has no width, so that no wave is the true one.
    antenna: Antenna | None
    zeta: Fraction
    #: The impedance of their line, and how far down the cable they were taken, in metres.
    ohms: float
    plane: Fraction
    #: In seconds.
    times: Reals
    incident: Reals
    reflected: Reals
    #: Whether the record starts too late, or ends too early.
    cut_short: bool


def require_causal(antenna: Antenna, name: Callable[[str], str] = str) -> None:
    """A part that is the same at every frequency, and is no resistor, would answer before it was asked."""
    if not antenna.in_metres:
        raise InputError("a pulse needs sizes with units, such as 1mm: a bare number counts wavelengths")
    if isinstance(antenna.wire_impedance, Impedance):
        raise InputError(
            f"a fixed {name('wire_impedance')} has no meaning in time: give the metal's {name('conductivity')}"
        )
    if any(isinstance(load.impedance, Impedance) and load.impedance.reactance for load in antenna.loads):
        raise InputError("a load with a fixed X has no meaning in time: give its L or its C")
