"""The admittance of a coax-fed monopole, and every integral behind it, to any number of digits.

The names below are the public interface; the modules are internal.
"""

from .currents import current, modal_current
from .modes import modal_roots
from .moments import beta, edge_term, kernel, mu
from .monopole import admittance, tem_admittance
from .pieces import piecewise_linear
from .potential import gap_potential
from .problem import FREE_SPACE_IMPEDANCE, AccuracyError, Admittance, InputError
from .problem.pieces import PiecewiseCurrent
from .problem.steps import Collocation
from .radiation import directivity, far_field, radiated_power
from .ring import feed_function, ring_kernel
from .splits import split_tem_admittance
from .steps import collocation
from .sweeps import frequency_sweep, length_sweep
from .tails import beta_tail, mu_tail, tem_tail

__all__ = [
    "FREE_SPACE_IMPEDANCE",
    "AccuracyError",
    "Admittance",
    "Collocation",
    "InputError",
    "PiecewiseCurrent",
    "admittance",
    "beta",
    "beta_tail",
    "collocation",
    "current",
    "directivity",
    "edge_term",
    "far_field",
    "feed_function",
    "frequency_sweep",
    "gap_potential",
    "kernel",
    "length_sweep",
    "modal_current",
    "modal_roots",
    "mu",
    "mu_tail",
    "piecewise_linear",
    "radiated_power",
    "ring_kernel",
    "split_tem_admittance",
    "tem_admittance",
    "tem_tail",
]
