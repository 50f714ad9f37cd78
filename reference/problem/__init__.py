"""The statement of the problem: antennas, exact inputs and their units, the supported range, results and errors.

Both solvers start from it, and it is the only part of `reference` that `fastpath` may import. It holds no numerical
method. Stored pickles name its modules, so they stay where they are.

In the order that a call uses them:

1. `exact` and `units` read each argument as an exact fraction, and raise the InputError of `errors` if they cannot.
2. `feeds`, `loads`, `surroundings` and `antennas` build an antenna from those, within the range that `geometry` sets.
`values` is their common base, and `sweeps` varies an antenna's frequency or length.
3. `wavelengths` converts an antenna in metres for the solvers, and `ports` lays out its gap and loads as a network.
4. `arguments` and `points` check where a quantity is wanted. `radii`, `steps` and `pieces` check the arguments of the
1968 report's own formulas, and the last two also hold their results.
5. `results` holds an `Admittance`. `solved`, the base of both `Solution` classes, refers it to a line from `lines`, and
prints it with the antenna's description from `words`.
6. `printing` and `pickling` keep the digits of mpmath's numbers when those are printed or stored.
"""

from .antennas import Antenna, Dipole, Monopole
from .errors import AccuracyError, InputError
from .exact import PI, Metres, Number, choice, exact, shown, whole, within
from .feeds import Band, Coax, Feed, Frill, Gap
from .geometry import FREE_SPACE_IMPEDANCE, End, Geometry, Method, wave_impedance
from .loads import Circuit, Impedance, Load, Metal
from .results import Admittance, NearField
from .surroundings import Ground, Surroundings, Twin
from .units import metres

__version__ = "0.3.0"
"""The version of the project, which its three packages share."""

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
    "Ground",
    "Impedance",
    "InputError",
    "Load",
    "Metal",
    "Method",
    "Metres",
    "Monopole",
    "NearField",
    "Number",
    "Surroundings",
    "Twin",
    "__version__",
    "choice",
    "exact",
    "metres",
    "shown",
    "wave_impedance",
    "whole",
    "within",
]
