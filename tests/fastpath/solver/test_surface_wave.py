"""Both packages find every zero of P + shift that a rule can feel: the count is that of the argument principle."""

import cmath
import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from scipy import special

import fastpath
import reference
from crosscheck.runtime.wide import relative, wide
from fastpath.solver.surface_wave import SurfaceWaves, _zeros
from fastpath.solver.undamped import remainder
from reference.problem import Gap, Impedance, Monopole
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


@pytest.mark.parametrize(
    ("radius", "resistance", "reactance"),
    [("0.05", 0, 10_000), ("0.001", 0, 10_000), ("0.05", "0.001", 9000), ("1e-8", "0.0001", 300), ("0.02", 0, "1e-6")],
)
def test_an_undamped_wave_keeps_its_phase(radius, resistance, reactance):
    """Over twice the longest arm, the slowest wave turns through two million radians."""
    shift = -wide.mpc(reactance, resistance) / 377
    a, z = 2 * wide.pi * wide.mpf(radius), Fraction("20000.3")
    waves = SurfaceWaves(Impedance(Fraction(resistance), Fraction(reactance)), Fraction(radius), Fraction(377))
    [offset] = waves.offset.tolist()
    start = wide.sqrt(offset * (offset + 2))
    kappa = wide.findroot(
        lambda k: k * k * wide.besseli(0, k * a) * wide.besselk(0, k * a) + shift, (start, start * 1.001)
    )
    assert relative(waves.phase(z)[0], wide.expjpi(2 * wide.sqrt(1 + kappa**2) * z.numerator / z.denominator)) < 5e-15


@pytest.mark.parametrize(("resistance", "reactance"), [(1500, 9000), (100, 2000)])
def test_the_remainder_has_more_digits_than_a_double(resistance, reactance):
    impedance, zeta = Impedance(Fraction(resistance), Fraction(reactance)), Fraction(377)
    offset = SurfaceWaves(impedance, Fraction(1, 1000), zeta).offset[0]
    kappa = wide.sqrt((1 + wide.mpc(offset)) ** 2 - 1)
    z = kappa * wide.pi / 500
    true = kappa**2 * wide.besseli(0, z) * wide.besselk(0, z) - wide.mpc(reactance, resistance) / 377
    assert relative(remainder(offset, Fraction(1, 1000), impedance, zeta), true) < 1e-14


def test_the_longest_reactive_wire_keeps_its_promise():
    antenna = Monopole(0.001, "9999.3", Gap(0.02), wire_impedance=(0, 10000))
    y = fastpath.solve(antenna).admittance
    assert relative(y, reference.solve(antenna, digits=15).admittance) < y.error / abs(y.to_complex("physics")) < 1e-10


def test_no_result_depends_on_the_platforms_long_double():
    """It has 80 bits on some machines, and only 64 on others."""
    sources = Path(fastpath.__file__).parent.rglob("*.py")
    assert [path.name for path in sources if "longdouble" in path.read_text("utf-8")] == []
