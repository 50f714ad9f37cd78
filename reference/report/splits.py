"""The report's splits of the contour along the real axis: eqs. [26]-[28] and [34], as corrected in docs/reference/report.md.

They leave out terms of the order of lambda_2^2, so lambda_2 shrinks with the error that is asked for. The integral
in the report's second brace is of that order too, and only its logarithm remains. The tails are exact.

The integrals are taken on Gauss panels.
"""

import math
from collections.abc import Callable

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.panels import climb, descend, panel
from ..numerics.precision import digits_asked, real
from ..problem import FREE_SPACE_IMPEDANCE, Admittance, Number, wave_impedance
from ..problem.antennas import frill_fed
from ..problem.radii import Radii
from ..solver.annulus import Waves
from ..solver.cable import Cable, FrillModel
from .radial import Product
from .tails import admittance_tail, moment_tail


class _Split:
    """The three integrals that end at lambda_1, lambda_2 and lambda_3."""

    def __init__(self, A: Real, E: float) -> None:
        self.E = E
        # lambda_1 is its own sqrt(1 - lambda_1^2); lambda_2 B is below exp(-E/2) for every B; lambda_3 A is large.
        self.first, self.second, self.third = mp.sqrt(0.5), mp.exp(-E / 2 - 3), 20 / A
        #: T, the second brace of eq. [27].
        self.brace = mp.log(1 - 0.5j * mp.pi / (mp.log(A * self.second / 2) + mp.euler))

    def integrate(self, F: Callable[[Complex], Complex]) -> Complex:
        """F(kappa) dlam / kappa^2. Beside lam = 1 the variable is abs(kappa), on both sides."""
        beside = descend(self.second, self.first, self.E)
        terms = [-weight * F(-1j * mp.sqrt(1 - x**2)) / (1 - x**2) for x, weight in panel(mp.zero, self.first, self.E)]
        terms += [-weight * F(-1j * x) / (x * mp.sqrt(1 - x**2)) for x, weight in beside]
        terms += [weight * F(x) / (x * mp.hypot(1, x)) for x, weight in beside + climb(self.first, self.third, self.E)]
        return mp.fsum(terms)


def split_moment(radii: Radii, E: float) -> Complex:
    """The exterior's beta by eq. [27], or its mu by eq. [28]."""
    split = _Split(real(radii.A), E)
    total = split.integrate(Product("exterior", radii)) + mp.log1p(real(radii.XL / radii.A - 1)) * split.brace
    indentation = 0.5 if radii.kind == "mu" else 0
    return 1j / mp.pi * total + real(radii.XK) / 2 * moment_tail(radii, split.third, E) + indentation


class _SplitModel(FrillModel):
    def admittance(self, E: float) -> Complex:
        """Eq. [34]."""
        gap = self.cable.annulus
        split = _Split(gap.a, E)
        total = split.integrate(lambda kappa: Waves(gap, kappa).tau - 1) + admittance_tail(gap, split.third, E)
        return 4j * (total / gap.L - split.brace)


def split_tem_admittance(
    radius: Number, ratio: Number, *, free_space_impedance: Number = FREE_SPACE_IMPEDANCE, digits: int = 30
) -> Admittance:
    """Y_TEM_inf by eq. [34]: a second route to `tem_admittance` of the infinite monopole.

    Args:
        radius: a, in wavelengths.
        ratio: b/a.
        free_space_impedance: In ohms, or the string "120pi".
        digits: The significant digits to confirm; 5 to 60.

    Returns:
        G and B in siemens, with B > 0 capacitive.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    >>> import mpmath
    >>> mpmath.nstr(split_tem_admittance(0.0159, 2, digits=15).susceptance, 15)
    '0.00507004401267541'
    """
    antenna, zeta = frill_fed(radius, ratio, math.inf, "tube"), wave_impedance(free_space_impedance)
    return _SplitModel(antenna, Cable(antenna), zeta).estimate(digits_asked(digits))
