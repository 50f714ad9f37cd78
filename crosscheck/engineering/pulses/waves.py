"""The two waves on a line, as a solver recorded them."""

from fractions import Fraction
from typing import NamedTuple

from reference.problem import shown

from ..units import SECONDS, unit_for
from .rational import Reals


class Waves(NamedTuple):
    """Voltages, at equal steps of time."""

    #: In seconds.
    times: Reals
    incident: Reals
    reflected: Reals


def time_text(seconds: Fraction) -> str:
    """A time for a message.

    >>> time_text(Fraction("17.6e-12"))
    '17.6 ps'
    """
    unit = unit_for(abs(seconds), SECONDS)
    return f"{shown(seconds / SECONDS[unit])} {unit}"
