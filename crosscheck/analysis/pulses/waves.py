"""The incident and the reflected wave on a line, as plain data.

An `Excitation` is what `crosscheck.pulse` is asked for, and a `Pulse` is what it returns. `Waves` are what another
solver recorded, as the readers of records in time pass them to the validation.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from reference.problem import Antenna, Ground, Impedance, InputError, Twin

from .rational import Reals


class Excitation(NamedTuple):
    """A Gaussian pulse, exp(-t^2 / (2 tau^2)), on its way to an antenna in metres."""

    antenna: Antenna
    #: The impedance of free space, in ohms.
    zeta: Fraction
    #: The pulse's width, and the times at which the waves are wanted, in seconds.
    tau: Fraction
    times: Sequence[Fraction]
    #: The impedance of the line that the waves travel on, and how far down the cable they are taken, in metres.
    ohms: Fraction
    plane: Fraction = Fraction(0)


@dataclass(frozen=True, eq=False)
class Pulse:
    """The incident and the reflected wave at the reference plane, as `pulse` returns them.

    Every voltage is relative to the incident peak, which is 1.

    Attributes:
        times: The times in seconds, as an array. The incident peak is at 0.
        incident: The incident voltage at each time.
        reflected: The reflected voltage at each time.
        disagreement: The largest difference between two computations of the reflected voltage, from separate samples of
            S11. `reflected` is their mean.
        precursor: The largest reflected voltage that was found before the pulse arrives. It would be 0 if there were no
            error.
    """

    __module__ = "crosscheck"  # Pickles name it there, wherever this file may move.

    times: Reals
    incident: Reals
    reflected: Reals
    disagreement: float
    precursor: float


@dataclass(frozen=True, eq=False, repr=False)
class Waves:
    """A solver's voltages, at equal steps of time."""

    #: In metres; None if the source has no width, so that no wave is the true one.
    antenna: Antenna | None
    #: The impedance of free space, in ohms.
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
    """Raise InputError for an antenna that has no response in time. `name` gives what a message calls a property.

    It must be in metres. A load whose reactance is the same at every frequency is not causal: it would respond before
    the pulse arrived. So would such a termination, a wire with a fixed impedance, and ground with a fixed loss.
    """
    if not antenna.in_metres:
        raise InputError("a pulse needs sizes with units, such as 1mm: a bare number counts wavelengths")
    if isinstance(antenna.wire_impedance, Impedance):
        raise InputError(
            f"a fixed {name('wire_impedance')} has no meaning in time: give the metal's {name('conductivity')}"
        )
    if any(isinstance(load.impedance, Impedance) and load.impedance.reactance for load in antenna.loads):
        raise InputError("a load with a fixed X has no meaning in time: give its L or its C")
    beside = antenna.surroundings
    if isinstance(beside, Ground) and beside.loss:
        raise InputError(f"a fixed {name('ground_loss')} has no meaning in time: give {name('ground_conductivity')}")
    if isinstance(beside, Twin) and beside.termination.reactance:
        raise InputError(f"a {name('twin_termination')} with a fixed X has no meaning in time: give its R alone")
