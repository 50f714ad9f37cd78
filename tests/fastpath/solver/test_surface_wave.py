"""Both packages find every zero of P + shift that a rule can feel: the count is that of the argument principle."""

import cmath
import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import special

from crosscheck.runtime.wide import relative, wide
from fastpath.solver.surface_wave import SurfaceWaves, _zeros, shift_of
from reference.problem import Impedance
from reference.solver.surface_wave import rough_zeros

#: The rules feel nothing nearer than this to the imaginary axis, in radians.
EDGE = math.pi / 2 - 0.09
RADIUS = Fraction(1, 20)


def winding(target):
    r, turn = np.geomspace(1e-12, 40, 6000), np.exp(1j * np.linspace(-0.3, EDGE, 300))
    z = np.concatenate((r * turn[0], 40 * turn, r[::-1] * turn[-1]))
    phase = np.unwrap(np.angle(z * z * special.iv(0, z) * special.kv(0, z) - target))
    return round((phase[-1] - phase[0]) / math.tau)


def targets(count):
    rng = np.random.default_rng(1968)
    corners = [2.62, 2.62j, 2.62 + 2.62j, 1e-14, 1e-14 + 1e-14j, 0.099j, 0.101j]
    return corners + [complex(*pair) for pair in 2.62 * rng.random((count, 2)) ** 2]


def felt(zeros):
    return sum(cmath.phase(complex(z)) < EDGE for z in zeros)


def test_the_fast_path_misses_none():
    counts = [(felt(_zeros(target)), winding(target)) for target in targets(40)]
    assert all(found == true for found, true in counts)
    assert {true for _, true in counts} >= {1, 2}


@pytest.mark.slow
def test_the_reference_misses_none():
    for target in targets(12):
        ohms = complex(target) / (math.tau * RADIUS) ** 2
        assert felt(rough_zeros(Impedance(Fraction(ohms.imag), Fraction(ohms.real)), RADIUS, Fraction(1))) == winding(
            target
        )


@pytest.mark.skipif(np.finfo(np.longdouble).eps > 1e-18, reason="this platform has no extended precision")
def test_an_undamped_wave_keeps_its_phase():
    """Over twice the longest arm, the slowest wave turns through two million radians."""
    shift = -wide.mpf(10_000) / 377
    a, z = wide.pi / 10, Fraction("20000.3")
    kappa = wide.findroot(lambda k: k * k * wide.besseli(0, k * a) * wide.besselk(0, k * a) + shift, 16)
    waves = SurfaceWaves(RADIUS, shift_of(Impedance(Fraction(0), Fraction(10_000)), RADIUS, Fraction(377)))
    assert relative(waves.phase(z)[0], wide.expjpi(2 * wide.hypot(1, kappa) * z.numerator / z.denominator)) < 3e-12
