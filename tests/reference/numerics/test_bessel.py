import mpmath
import pytest

from reference.numerics import bessel, gauss
from reference.numerics.precision import mp, working

BITS = 130


@pytest.mark.parametrize("order", [0, 1])
@pytest.mark.parametrize("z", [1e-19 - 1e-19j, 0.3 + 2j, -9 - 12j, 30 - 5j, 53 + 1j, -55j, 1 + 60j, 54, 1e25 - 1j])
def test_against_mpmath(order, z):
    with working(BITS):
        i, k = bessel.scaled(order, mp.mpc(z))
    with mpmath.workprec(2 * BITS):
        assert abs(mpmath.besseli(order, z) * mpmath.exp(-z) / mpmath.mpc(i) - 1) < 2.0 ** (8 - BITS)
        assert abs(mpmath.besselk(order, z) * mpmath.exp(z) / mpmath.mpc(k) - 1) < 2.0 ** (8 - BITS)


def test_gauss_and_filon_integrate_polynomials_exactly():
    with working(BITS):
        t, weight = gauss.gauss(41)
        assert abs(mp.fdot(weight, [x**80 for x in t]) * 81 / 2 - 1) < 1e-36
        rate = mp.mpf(1000)
        moment = mp.fdot(weight, [x * wave for x, wave in zip(t, gauss.filon(41, rate), strict=True)])
        assert abs(moment - 2j * (mp.sin(rate) / rate - mp.cos(rate)) / rate) < 1e-36


@pytest.mark.parametrize("rate", ["1.5", "20", "1000"])
def test_filon_is_exact_up_to_its_highest_degree(rate):
    with working(BITS):
        t, weight = gauss.gauss(9)
        rate = mp.mpf(rate)
        moment = mp.fdot(weight, [(1 + x) ** 8 * wave for x, wave in zip(t, gauss.filon(9, rate), strict=True)])
        # Kummer's function is this integral: DLMF 13.4.1.
        assert abs(moment / (2**9 * mp.expj(-rate) * mp.hyp1f1(9, 10, 2j * rate) / 9) - 1) < 1e-33
