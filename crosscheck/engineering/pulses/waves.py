"""The two waves on a line, as a solver recorded them."""

from dataclasses import dataclass
from fractions import Fraction

from reference.problem import shown

from ..design import Design
from ..units import SECONDS, unit_for
from .rational import Reals


@dataclass(frozen=True, eq=False, repr=False)
class Waves:
    """Voltages, at equal steps of time."""

    design: Design
    #: The impedance of their line, and how far down the cable they were taken, in metres.
    ohms: float
    plane: Fraction
    #: In seconds.
    times: Reals
    incident: Reals
    reflected: Reals
    #: Whether the record starts too late, or ends too early.
    cut_short: bool


def time_text(seconds: Fraction) -> str:
    """A time for a message.

    >>> time_text(Fraction("17.6e-12"))
    '17.6 ps'
    """
    unit = unit_for(abs(seconds), SECONDS)
    return f"{shown(seconds / SECONDS[unit])} {unit}"
