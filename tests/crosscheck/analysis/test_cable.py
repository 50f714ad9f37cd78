import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy.linalg import eigh_tridiagonal

from crosscheck.analysis.cable import te11_cutoff
from reference import FREE_SPACE_IMPEDANCE
from reference.problem import Geometry
from reference.problem.lines import cable_impedance, cable_ratio

mp = mpmath.MPContext()
mp.dps = 160


@pytest.mark.parametrize("ohms", ["1e-7", "50", "380"])
def test_the_gap_from_an_impedance_has_over_100_digits(ohms):
    ratio = cable_ratio("z", Fraction(ohms), Fraction("2.1"), FREE_SPACE_IMPEDANCE)
    gap = mp.expm1(2 * mp.pi * mp.mpf(ohms) * mp.sqrt(mp.mpf("2.1")) / mp.mpf("376.730313412"))
    assert abs(mp.mpf((ratio - 1).numerator) / ratio.denominator / gap - 1) < 1e-110
    assert abs(cable_impedance(ratio, Fraction("2.1"), FREE_SPACE_IMPEDANCE) / Fraction(ohms) - 1) < 1e-110


def lowest_eigenvalue(ratio, cells=2000):
    """k_c a of TE11 by finite volumes: -(r u')' + u/r = k^2 r u, with u' = 0 on both walls."""
    faces = np.linspace(1, ratio, cells + 1)
    step, r = faces[1] - faces[0], (faces[1:] + faces[:-1]) / 2
    flux = np.r_[0, faces[1:-1], 0] / step**2
    diagonal, beside = (flux[1:] + flux[:-1]) / r + 1 / r**2, -flux[1:-1] / np.sqrt(r[1:] * r[:-1])
    return math.sqrt(eigh_tridiagonal(diagonal, beside, True, select="i", select_range=(0, 0))[0])


@pytest.mark.parametrize(
    ("ratio", "root"),
    [
        *((ratio, lowest_eigenvalue(ratio)) for ratio in (1.5, 3.3, 20)),
        (1.000000001, 1),  # A ring of one wavelength's circumference.
        (1.0002, 1 / 1.0001),
        (10_000, 1.8411838e-4),  # The hollow guide: the first zero of J1'.
    ],
)
def test_te11_cutoff(ratio, root):
    cutoff = te11_cutoff(Geometry.of(1e-5, ratio, permittivity=4))
    assert cutoff * math.tau * 1e-5 * 2 == pytest.approx(root, rel=1e-6)
