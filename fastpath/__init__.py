"""Admittances, currents and far fields of cylindrical antennas, in double precision.

This is the fast twin of the `reference` package: it solves the same problems, under the same names, and its functions
broadcast over arrays. Describe a `Monopole` or a `Dipole` and pass it to `solve`, or to `sweep` for many frequencies or
lengths. The functions that start with a radius and a ratio, such as `admittance`, are for the monopole of Chang and
Harrison's 1968 report, whose equations are cited as "eq. [35]". The names in `__all__` are the public interface; the
modules are internal.

A call passes through these layers:

1. `reference.problem` checks the arguments, and holds them as exact fractions.
2. `solution`, `sweeps`, `admittances`, `currents`, `radiation` and `potential` hold the public functions.
3. `models` picks the model that suits the antenna's feed.
4. `solver` solves the antenna. `report` holds the 1968 report's own formulas, for those who program them.
5. `numerics` supplies the quadrature rules, and confirms each value with a second rule before it is returned.

It works in NumPy, SciPy and LAPACK, and never falls back on mpmath. Where `reference` adds digits, it uses forms that
do not cancel:

- Across a thin aperture, power series in ln(b/a).
- For a G far below B, the power in the far field, sampled at imaginary cos(theta), and the power that is lost.
- For a feed beside a thin tip, an opposite volt just past the tip (`solver/counterweight.py`).
- On a long antenna, whole wavelengths are dropped exactly, and the poles' phases have extra digits.

The tip's kernel is held in a low-rank factor. Bessel functions come from Hankel's expansion where SciPy returns NaN or
loses the phase. A sweep is a rational fit, accepted when two fits agree and predict fresh samples.
"""

from reference.problem import (
    FREE_SPACE_IMPEDANCE,
    AccuracyError,
    Admittance,
    Circuit,
    Coax,
    Dipole,
    Frill,
    Gap,
    Ground,
    InputError,
    Load,
    Metal,
    Monopole,
    NearField,
    Twin,
    __version__,
    metres,
)
from reference.problem.pieces import PiecewiseCurrent
from reference.problem.steps import Collocation

from .admittances import admittance, tem_admittance
from .currents import current, modal_current
from .potential import gap_potential
from .radiation import directivity, far_field, radiated_power
from .report.collocation import collocation, collocation_matrix
from .report.moments import beta, edge_term, kernel, mu
from .report.piecewise_linear import piecewise_linear
from .report.ring import feed_function, ring_kernel
from .report.splits import split_tem_admittance
from .report.tails import beta_tail, mu_tail, tem_tail
from .solution import Solution, solve
from .solver.modes import modal_roots
from .sweeps import frequency_sweep, length_sweep, sweep

__all__ = [
    "FREE_SPACE_IMPEDANCE",
    "AccuracyError",
    "Admittance",
    "Circuit",
    "Coax",
    "Collocation",
    "Dipole",
    "Frill",
    "Gap",
    "Ground",
    "InputError",
    "Load",
    "Metal",
    "Monopole",
    "NearField",
    "PiecewiseCurrent",
    "Solution",
    "Twin",
    "__version__",
    "admittance",
    "beta",
    "beta_tail",
    "collocation",
    "collocation_matrix",
    "current",
    "directivity",
    "edge_term",
    "far_field",
    "feed_function",
    "frequency_sweep",
    "gap_potential",
    "kernel",
    "length_sweep",
    "metres",
    "modal_current",
    "modal_roots",
    "mu",
    "mu_tail",
    "piecewise_linear",
    "radiated_power",
    "ring_kernel",
    "solve",
    "split_tem_admittance",
    "sweep",
    "tem_admittance",
    "tem_tail",
]
