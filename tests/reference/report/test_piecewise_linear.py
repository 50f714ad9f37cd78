"""The piecewise-linear solution of [32] in many digits."""

import pickle
from fractions import Fraction

import mpmath
import pytest

from reference.report.piecewise_linear import piecewise_linear
from reference.report.ring import feed_function, ring_kernel

mp = mpmath.MPContext()
mp.dps = 33


@pytest.mark.slow
def test_one_piece_by_plain_quadrature():
    """Two equations, at the base and the rim, for I(0) and C."""
    h = mp.mpf("0.1")

    def integral(weight, low, high):
        return mp.quad(lambda x: weight(x) * ring_kernel(0.05, x, digits=32), [low, high])

    base = 2 * integral(lambda x: 1 - x / h, 0, h)
    rim = integral(lambda x: x / h, 0, h) + integral(lambda x: 2 - x / h, h, 2 * h)
    at_base, at_rim = (
        mp.sinpi(2 * mp.mpf(z)) + mp.mpc(feed_function(0.05, 2, z, digits=32)) / mp.log(2) for z in ("0", "0.1")
    )
    truth = 4j * mp.pi / 377 * (at_rim - mp.cospi(2 * h) * at_base) / (rim - mp.cospi(2 * h) * base)
    solution = piecewise_linear(0.05, 2, 0.1, 1, free_space_impedance=377, digits=30)
    assert abs(truth - solution.admittance.to_complex("physics")) < 1e-30 * abs(truth)


def test_the_result():
    solution = piecewise_linear(0.0159, 2, 0.25, 4, digits=8)
    assert solution.heights == tuple(Fraction(n, 128) for n in (0, 5, 16, 27, 32))
    assert solution.current[0].real == solution.admittance.conductance
    assert solution.current[-1] == 0
    assert solution.admittance.digits == 8
    assert pickle.loads(pickle.dumps(solution)) == solution


@pytest.mark.parametrize(
    ("case", "digits"),
    [
        (("1e-8", 2, "1e-4"), 5),  # G is 5e-12 of B.
        pytest.param((0.0159, 2, 0.25), 50, marks=pytest.mark.slow),
        pytest.param((2, "1.000000001", "9999.3"), 30, marks=pytest.mark.slow),
    ],
)
def test_ten_more_digits_change_none(case, digits):
    few, many = (piecewise_linear(*case, 3, digits=n).admittance for n in (digits, digits + 10))
    with mp.workdps(80):
        changes = mp.mpf(few.conductance) - many.conductance, mp.mpf(few.susceptance) - many.susceptance
        assert abs(changes[0]) <= few.conductance_error <= abs(many.conductance) / 10**digits
        assert abs(changes[1]) <= min(few.error, abs(many.susceptance) / 10**digits)
