"""The admittance of a coax-fed monopole, and every integral behind it, to any number of digits."""

from .problem import FREE_SPACE_IMPEDANCE, AccuracyError, Admittance, InputError

__all__ = ["FREE_SPACE_IMPEDANCE", "AccuracyError", "Admittance", "InputError"]
