"""K_a and f(z) against plain mpmath quadrature around the ring."""

import mpmath
import pytest

from reference.problem import InputError
from reference.report.ring import feed_function, ring_kernel

mp = mpmath.MPContext()
mp.dps = 40


def ring_average(function, a, r, cuts):
    def integrand(angle):
        return function(mp.sqrt((r - a) ** 2 + 4 * a * r * mp.sin(angle / 2) ** 2))

    return mp.quad(integrand, cuts, method="gauss-legendre") / mp.pi


def beyond(z, rho):
    """Int_z^T sin(t - z) exp(iR)/R dt in exponential integrals, less terms that do not depend on rho."""
    R = mp.hypot(z, rho)
    return (mp.expj(-z) * mp.e1(-1j * (R + z)) + mp.expj(z) * (mp.e1(-1j * (R - z)) + 2 * mp.log(rho))) / 2j


@pytest.mark.parametrize(
    ("radius", "distance"),
    [("0.0159", "0.001"), ("1e-8", "3e-8"), ("0.0159", "0.7"), ("2", "0.3"), ("2", "4.1"), ("0.5", "19999.37")],
)
def test_the_kernel_is_the_average_around_the_ring(radius, distance):
    a, z = mp.mpf(radius), mp.mpf(distance)

    def wave(rho):
        return mp.expjpi(2 * mp.hypot(z, rho)) / mp.hypot(z, rho)

    truth = ring_average(wave, a, a, [0, 0.05, 0.2, 0.8, 1.6, mp.pi])
    assert abs(truth - ring_kernel(radius, distance)) < 1e-30 * abs(truth)


def test_the_kernel_has_its_logarithm():
    near, nearer = (mp.mpc(ring_kernel(2, z, digits=60)) for z in ("1e-50", "1e-60"))
    assert abs(nearer - near - 10 * mp.log(10) / (2 * mp.pi)) < 1e-36


@pytest.mark.parametrize(
    ("radius", "ratio", "height"),
    [
        ("0.0159", "2", "0.02"),
        ("0.0159", "3", "7.3"),
        pytest.param("0.0159", "2", "0", marks=pytest.mark.slow),
        pytest.param("0.01", "30", "0.1", marks=pytest.mark.slow),
        pytest.param("0.4", "1.000000001", "0.5", marks=pytest.mark.slow),
    ],
)
def test_the_feed_function_in_exponential_integrals(radius, ratio, height):
    a, z = 2 * mp.pi * mp.mpf(radius), 2 * mp.pi * mp.mpf(height)
    inner, outer = (ring_average(lambda rho: beyond(z, rho), a, r, [0, 1, mp.pi]) for r in (a, a * mp.mpf(ratio)))
    assert abs(inner - outer - feed_function(radius, ratio, height, digits=29)) < 1e-29 * abs(inner - outer)


@pytest.mark.parametrize("arguments", [("1e-8", "1.000000001", "1e-30"), (2, 1.175, 0), (0.1, "2.9999999", 1e4)])
def test_few_digits_are_those_of_many(arguments):
    few, many = (mp.mpc(feed_function(*arguments, digits=digits)) for digits in (5, 32))
    assert abs(few - many) < 1e-5 * abs(many)


@pytest.mark.parametrize("distance", [0, -0.1, "1e-61", 20001])
def test_a_distance_out_of_range_is_refused(distance):
    with pytest.raises(InputError, match=r"distance = .* 1e-60 to 20000"):
        ring_kernel(0.01, distance)
