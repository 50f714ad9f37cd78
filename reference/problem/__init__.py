"""The problem itself: antennas, exact inputs and their units, the supported range, results and errors.

This is the only part of `reference` that `fastpath` may import. It holds no numerical method. Stored pickles name
its modules, so they stay where they are.
"""

from .antennas import Antenna, Dipole, Monopole
from .errors import AccuracyError, InputError
from .exact import PI, Metres, Number, choice, exact, shown, whole, within
from .feeds import Band, Coax, Feed, Frill, Gap
from .geometry import FREE_SPACE_IMPEDANCE, End, Geometry, Method, wave_impedance
from .loads import Circuit, Impedance, Load, Metal
from .results import Admittance
from .units import metres

__version__ = "0.3.0"

__all__ = [
    "FREE_SPACE_IMPEDANCE",
    "PI",
    "AccuracyError",
    "Admittance",
    "Antenna",
    "Band",
    "Circuit",
    "Coax",
    "Dipole",
    "End",
    "Feed",
    "Frill",
    "Gap",
    "Geometry",
    "Impedance",
    "InputError",
    "Load",
    "Metal",
    "Method",
    "Metres",
    "Monopole",
    "Number",
    "__version__",
    "choice",
    "exact",
    "metres",
    "shown",
    "wave_impedance",
    "whole",
    "within",
]
