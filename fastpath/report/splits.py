"""The report's splits of the contour along the real axis: eqs. [26]-[28] and [34], as corrected in docs/reference/report.md.

They leave out terms of the order of lambda_2^2, so lambda_2 shrinks with the error that is asked for. The integral
in the report's second brace is of that order too, and only its logarithm remains. The tails are exact.

The integrals are taken on Gauss panels.
"""

import cmath
import math

import numpy as np

from reference.problem import FREE_SPACE_IMPEDANCE, Admittance, Number, wave_impedance
from reference.problem.antennas import frill_fed
from reference.problem.radii import Radii

from ..numerics.arrays import Broadcast, Numbers
from ..numerics.panels import climb, descend, joined, panels
from ..numerics.settings import own_settings
from ..solver.annulus import Waves
from ..solver.cable import Cable, FrillModel
from ..solver.model import package
from .radial import Product
from .tails import admittance_tail, moment_tail


class _Split:
    """One rule for dlam / kappa^2 over the three integrals that end at lambda_1, lambda_2 and lambda_3."""

    def __init__(self, A: float, E: float) -> None:
        # lambda_1 is its own sqrt(1 - lambda_1^2); lambda_2 B is below exp(-E/2) for every B; lambda_3 A is large.
        first, second, self.third = math.sqrt(0.5), math.exp(-E / 2 - 3), 25 / A
        lam, d_lam = panels([0, first], E)
        xi, d_xi = descend(second, first, E)
        x, dx = joined((xi, d_xi), climb(first, self.third, E))
        self.kappa = np.concatenate((-1j * np.sqrt(1 - lam**2), -1j * xi, x))
        self.weight = np.concatenate(
            (d_lam / (lam**2 - 1), -d_xi / (xi * np.sqrt(1 - xi**2)), dx / (x * np.hypot(1, x)))
        )
        #: T, the second brace of eq. [27].
        self.brace = cmath.log(1 - 0.5j * math.pi / (math.log(A * second / 2) + np.euler_gamma))


def split_moment(radii: Radii, E: float) -> complex:
    """The exterior's beta by eq. [27], or its mu by eq. [28]."""
    split = _Split(float(radii.A), E)
    total = split.weight @ Product("exterior", radii)(split.kappa) + math.log1p(radii.XL / radii.A - 1) * split.brace
    indentation = 0.5 if radii.kind == "mu" else 0
    return complex(1j / math.pi * total + float(radii.XK) / 2 * moment_tail(radii, split.third, E) + indentation)


class _SplitModel(FrillModel):
    def admittance(self, E: float) -> complex:
        """Eq. [34]."""
        gap = self.cable.annulus
        split = _Split(gap.a, E)
        total = admittance_tail(gap, split.third, E) - split.weight @ Waves(gap, split.kappa).drop
        return complex(4j * (total / gap.L - split.brace))


@own_settings
def split_tem_admittance(
    radius: Numbers, ratio: Numbers, *, free_space_impedance: Number = FREE_SPACE_IMPEDANCE
) -> Admittance:
    """Y_TEM_inf by eq. [34]: a second route to `tem_admittance` of the infinite monopole.

    Args:
        radius: a, in wavelengths.
        ratio: b/a.
        free_space_impedance: In ohms, or the string "120pi".

    Returns:
        G and B in siemens, with B > 0 capacitive.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    >>> round(split_tem_admittance(0.0159, 2).susceptance, 13)
    0.0050700440127
    """
    call, zeta = Broadcast(radius=radius, ratio=ratio), wave_impedance(free_space_impedance)
    antennas = call.checked(lambda a, b_over_a: frill_fed(a, b_over_a, math.inf, "tube"))
    return package(call, [_SplitModel(antenna, Cable(antenna)).estimate() for antenna in antennas], zeta)
