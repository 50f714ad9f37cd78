"""The problem itself: exact inputs, the supported range, results and errors.

This is the only part of `reference` that `fastpath` may import. It holds no numerical method.
"""

from .errors import AccuracyError, InputError
from .exact import PI, Number, choice, exact, shown, whole, within
from .geometry import FREE_SPACE_IMPEDANCE, Geometry, wave_impedance
from .results import Admittance

__all__ = [
    "FREE_SPACE_IMPEDANCE",
    "PI",
    "AccuracyError",
    "Admittance",
    "Geometry",
    "InputError",
    "Number",
    "choice",
    "exact",
    "shown",
    "wave_impedance",
    "whole",
    "within",
]
