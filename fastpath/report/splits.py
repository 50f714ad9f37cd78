"""The 1968 report's computing forms for the half space, which split the contour into stretches of the real axis.

They are eqs. [26]-[28] for the moments, which `moments` takes for `form="report"`, and eq. [34] for the public
`split_tem_admittance`, as corrected in docs/reference/report.md. The stretches end at lambda_1, lambda_2 and lambda_3,
and are integrated on Gauss panels. The tails beyond lambda_3 are exact.

The forms leave out terms of the order of lambda_2^2, so lambda_2 shrinks with the error that is asked for. The integral
in the report's second brace is of that order too, and only its logarithm remains.
"""

import cmath
import math

import numpy as np

from reference.problem import FREE_SPACE_IMPEDANCE, Admittance, Number, wave_impedance
from reference.problem.antennas import frill_fed
from reference.problem.radii import Radii

from ..numerics.arrays import Broadcast, Numbers
from ..numerics.panels import joined, log_panels, panels, widening_log_panels
from ..numerics.settings import own_settings
from ..solver.annulus import Waves
from ..solver.cable import Cable, FrillModel
from ..solver.model import as_admittance
from .radial import Product
from .tails import admittance_tail, moment_tail


class _Split:
    """One rule for dlam / kappa^2 over the three integrals that end at lambda_1, lambda_2 and lambda_3."""

    def __init__(self, A: float, E: float) -> None:
        first = math.sqrt(0.5)  # lambda_1, which equals its own sqrt(1 - lambda_1^2).
        second = math.exp(-E / 2 - 3)  # lambda_2, so that lambda_2 B is below exp(-E/2) for every B.
        #: lambda_3, so that lambda_3 A is large.
        self.third = 25 / A
        lam, d_lam = panels([0, first], E)
        xi, d_xi = widening_log_panels(second, first, E)
        x, dx = joined((xi, d_xi), log_panels(first, self.third, E))
        self.kappa = np.concatenate((-1j * np.sqrt(1 - lam**2), -1j * xi, x))
        self.weight = np.concatenate(
            (d_lam / (lam**2 - 1), -d_xi / (xi * np.sqrt(1 - xi**2)), dx / (x * np.hypot(1, x)))
        )
        #: T, the second brace of eq. [27].
        self.brace = cmath.log(1 - 0.5j * math.pi / (math.log(A * second / 2) + np.euler_gamma))


def split_moment(radii: Radii, E: float) -> complex:
    """The half space's beta by eq. [27], or its mu by eq. [28], as `radii` names it, under the rule E."""
    split = _Split(float(radii.A), E)
    total = split.weight @ Product("exterior", radii)(split.kappa) + math.log1p(radii.XL / radii.A - 1) * split.brace
    indentation = 0.5 if radii.kind == "mu" else 0
    return complex(1j / math.pi * total + float(radii.XK) / 2 * moment_tail(radii, split.third, E) + indentation)


class _SplitModel(FrillModel):
    """The infinite monopole on a frill, with its admittance by the report's computing form."""

    def admittance(self, E: float) -> complex:
        """Y_TEM_inf by eq. [34], in units of 1/zeta."""
        annulus = self.cable.annulus
        split = _Split(annulus.a, E)
        total = admittance_tail(annulus, split.third, E) - split.weight @ Waves(annulus, split.kappa).drop
        return complex(4j * (total / annulus.L - split.brace))


@own_settings
def split_tem_admittance(
    radius: Numbers, ratio: Numbers, *, free_space_impedance: Number = FREE_SPACE_IMPEDANCE
) -> Admittance:
    """The infinite monopole's admittance on a frill, `Y_TEM_inf`, by the 1968 report's eq. [34].

    It is a second route to the number that `tem_admittance` gives.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the frill's outer radius.
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".

    Returns:
        An `Admittance` with G and B in siemens, in the shape that the arguments broadcast to. B > 0 is capacitive.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> round(split_tem_admittance(0.0159, 2).susceptance, 13)
        0.0050700440127
    """
    call = Broadcast(radius=radius, ratio=ratio)
    zeta = wave_impedance(free_space_impedance)
    antennas = call.checked(lambda a, b_over_a: frill_fed(a, b_over_a, math.inf, "tube"))
    return as_admittance(call, [_SplitModel(antenna, Cable(antenna)).estimate() for antenna in antennas], zeta)
