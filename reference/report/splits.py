"""The 1968 report's computing forms for the half space, which split the contour into stretches of the real axis.

They are eqs. [26]-[28] for the moments, which `moments` takes for `form="report"`, and eq. [34] for the public
`split_tem_admittance`, as corrected in docs/reference/report.md. The stretches end at lambda_1, lambda_2 and lambda_3,
and are integrated on Gauss panels. The tails beyond lambda_3 are exact.

The forms leave out terms of the order of lambda_2^2, so lambda_2 shrinks with the error that is asked for. The integral
in the report's second brace is of that order too, and only its logarithm remains.
"""

import math
from collections.abc import Callable

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.panels import log_panels, panel, widening_log_panels
from ..numerics.precision import digits_asked, real
from ..problem import FREE_SPACE_IMPEDANCE, Admittance, Number, wave_impedance
from ..problem.antennas import frill_fed
from ..problem.radii import Radii
from ..solver.annulus import Waves
from ..solver.cable import Cable, FrillModel
from .radial import Product
from .tails import admittance_tail, moment_tail


class _Split:
    """The three integrals that end at lambda_1, lambda_2 and lambda_3, for A = k a and under the rule E."""

    def __init__(self, A: Real, E: float) -> None:
        self.E = E
        #: lambda_1, which is its own sqrt(1 - lambda_1^2).
        self.first = mp.sqrt(0.5)
        #: lambda_2. Times any supported B, it is below exp(-E/2).
        self.second = mp.exp(-E / 2 - 3)
        #: lambda_3, where the tail starts. Times A, it is large.
        self.third = 20 / A
        #: T, the second brace of eq. [27].
        self.brace = mp.log(1 - 0.5j * mp.pi / (mp.log(A * self.second / 2) + mp.euler))

    def integrate(self, F: Callable[[Complex], Complex]) -> Complex:
        """The integral of F(kappa) dlam / kappa^2 from lam = 0 to kappa = lambda_3, less abs(kappa) < lambda_2.

        Beside lam = 1 the variable is abs(kappa), on both sides.
        """
        beside = widening_log_panels(self.second, self.first, self.E)
        terms = [-weight * F(-1j * mp.sqrt(1 - x**2)) / (1 - x**2) for x, weight in panel(mp.zero, self.first, self.E)]
        terms += [-weight * F(-1j * x) / (x * mp.sqrt(1 - x**2)) for x, weight in beside]
        terms += [
            weight * F(x) / (x * mp.hypot(1, x)) for x, weight in beside + log_panels(self.first, self.third, self.E)
        ]
        return mp.fsum(terms)


def split_moment(radii: Radii, E: float) -> Complex:
    """The half space's beta by eq. [27], or its mu by eq. [28], as `radii` names it, under the rule E."""
    split = _Split(real(radii.A), E)
    total = split.integrate(Product("exterior", radii)) + mp.log1p(real(radii.XL / radii.A - 1)) * split.brace
    indentation = 0.5 if radii.kind == "mu" else 0
    return 1j / mp.pi * total + real(radii.XK) / 2 * moment_tail(radii, split.third, E) + indentation


class _SplitModel(FrillModel):
    """The infinite monopole on a frill, with its admittance by the report's computing form."""

    def admittance(self, E: float) -> Complex:
        """Y_TEM_inf by eq. [34], in units of 1/zeta."""
        annulus = self.cable.annulus
        split = _Split(annulus.a, E)
        total = split.integrate(lambda kappa: Waves(annulus, kappa).tau - 1) + admittance_tail(annulus, split.third, E)
        return 4j * (total / annulus.L - split.brace)


def split_tem_admittance(
    radius: Number, ratio: Number, *, free_space_impedance: Number = FREE_SPACE_IMPEDANCE, digits: int = 30
) -> Admittance:
    """The infinite monopole's admittance on a frill, `Y_TEM_inf`, by the 1968 report's eq. [34].

    It is a second route to the number that `tem_admittance` gives.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the frill's outer radius.
        free_space_impedance: The impedance of free space, in ohms, or the string "120pi".
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        An `Admittance`, with G and B in siemens. B > 0 is capacitive.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> import mpmath
        >>> mpmath.nstr(split_tem_admittance(0.0159, 2, digits=15).susceptance, 15)
        '0.00507004401267541'
    """
    antenna = frill_fed(radius, ratio, math.inf, "tube")
    zeta = wave_impedance(free_space_impedance)
    return _SplitModel(antenna, Cable(antenna), zeta).estimate(digits_asked(digits))
