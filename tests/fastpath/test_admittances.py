import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from expected import FINITE_ELEMENTS, MANY_DIGITS, MID_GAP
from scipy import optimize, special

import fastpath
import reference
from fastpath.numerics import contour
from fastpath.solver.cable import CoaxModel


def complex_of(y):
    return y.to_complex("engineering")


def test_finite_element_values():
    radius, ratio, length, end, g, b = zip(*FINITE_ELEMENTS, strict=True)
    y = fastpath.admittance(radius, ratio, length, end=end)
    np.testing.assert_allclose(y.conductance, g, rtol=1e-10)
    np.testing.assert_allclose(y.susceptance, b, rtol=1e-10)


@pytest.mark.parametrize(("function", "length", "end", "g", "b"), MANY_DIGITS)
def test_many_digit_values(function, length, end, g, b):
    y = getattr(fastpath, function)(0.0159, 2, length, end=end)
    assert abs(complex_of(y) - complex(float(g), float(b))) < y.error < 1e-12 * abs(complex_of(y))


def test_potential():
    values = fastpath.gap_potential(0.0159, 2, [0, 0.5, 1])
    np.testing.assert_allclose(values, [0, complex(*map(float, MID_GAP)), 1], atol=1e-14, rtol=0)


def test_eq_35_is_the_sum_of_its_parts():
    tem, tem_inf = (complex_of(fastpath.tem_admittance(0.05, 2, h)) for h in (0.25, math.inf))
    expected = tem + complex_of(fastpath.admittance(0.05, 2)) - tem_inf
    assert complex_of(fastpath.admittance(0.05, 2, 0.25, method="report")) == pytest.approx(expected, rel=1e-13, abs=0)


def test_broadcasting_gives_what_single_calls_give():
    radius, length = np.array([[0.01], [0.02]]), [0.25, "inf", 0.5]
    y = fastpath.admittance(radius, 2, length, end=["rod", "tube", "tube"])
    assert y.conductance.shape == y.error.shape == (2, 3)
    single = fastpath.admittance(0.02, 2, 0.25, end="rod")
    assert type(single.conductance) is float
    assert complex_of(y)[1, 0] == complex_of(single)
    assert fastpath.modal_roots([[2], [3]], 5).shape == (2, 1, 5)


def test_a_float_of_any_width_means_the_decimal_that_it_prints_as():
    exact = fastpath.admittance("0.0159", "1.001", "9999.37")
    assert fastpath.admittance(0.0159, 1.001, 9999.37) == exact
    assert fastpath.admittance(np.float32(0.0159), np.array(1.001, np.float32), np.float64(9999.37)) == exact


def test_a_tiny_monopole_radiates_as_a_hertzian_dipole():
    """The moment is the integral of the current, and G = zeta (k moment)^2 / (3 pi)."""
    t, weight = special.roots_legendre(60)
    length, s = 1e-4, (1 + t) / 2
    moment = weight * s @ fastpath.current(1e-8, 2, length, length * (1 - s * s)) * length
    expected = float(fastpath.FREE_SPACE_IMPEDANCE) * abs(math.tau * moment) ** 2 / (3 * math.pi)
    for y in fastpath.admittance(1e-8, 2, length), fastpath.tem_admittance(1e-8, 2, length):
        assert y.conductance == pytest.approx(expected, rel=2e-6, abs=0)
    assert fastpath.directivity(1e-8, 2, length, [0, 30, 90]) == pytest.approx([0, 0.75, 3], rel=1e-6)


def test_far_field_is_the_transform_of_the_current():
    """With a thin gap the aperture holds the TEM field, whose own radiation is that of a magnetic ring."""
    radius, length, theta = 0.05, 0.7, np.radians([5, 40, 90])
    t, weight = special.roots_legendre(400)
    z, dz = length * np.sin(math.pi / 4 * (1 + t)) ** 2, length * math.pi / 4 * np.sin(math.pi / 2 * (1 + t)) * weight
    transform = np.cos(math.tau * np.outer(np.cos(theta), z)) @ (fastpath.current(radius, 1 + 1e-8, length, z) * dz)
    ka, zeta = math.tau * radius, float(fastpath.FREE_SPACE_IMPEDANCE)
    expected = -1j * zeta * np.sin(theta) * special.j0(ka * np.sin(theta)) * transform - ka * special.j1(
        ka * np.sin(theta)
    )
    np.testing.assert_allclose(fastpath.far_field(radius, 1 + 1e-8, length, np.degrees(theta)), expected, rtol=1e-7)


def test_a_rod_is_smooth_through_the_resonance_that_a_tube_refuses():
    radius = special.jn_zeros(0, 1)[0] / math.tau
    before, on, after = complex_of(fastpath.admittance(radius + np.array([-1e-7, 0, 1e-7]), 1.2, 1, end="rod"))
    assert on == pytest.approx((before + after) / 2, rel=1e-11)
    with pytest.raises(ValueError, match="zero of J0"):
        fastpath.admittance(radius, 1.2, 1)


def test_a_miss_raises(monkeypatch):
    monkeypatch.setattr(contour, "VEE", 2.0)
    with pytest.raises(ArithmeticError, match="two rules differ"):
        fastpath.admittance(0.0159, 2, 0.25)


def test_threads_agree():
    lengths = np.linspace(0.1, 1, 12).tolist()
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda h: fastpath.admittance(0.01, 3, h, end="rod"), lengths))
    assert found == [fastpath.admittance(0.01, 3, h, end="rod") for h in lengths]


@pytest.fixture
def solves(monkeypatch):
    calls, solve = [], CoaxModel.estimate
    monkeypatch.setattr(CoaxModel, "estimate", lambda *arguments: calls.append(1) or solve(*arguments))
    return calls


def assert_matches(swept, rows, direct):
    miss = np.abs(complex_of(swept)[rows] - complex_of(direct))
    assert (miss <= swept.error[rows]).all()
    assert (swept.error <= 1e-10 * np.abs(complex_of(swept))).all()


@pytest.mark.parametrize("radius", [0.0159, 1e-6])
def test_a_length_sweep_is_interpolated_within_its_error(solves, radius):
    lengths, rows = np.linspace(1, 0.05, 1001), slice(3, None, 13)
    assert_matches(fastpath.length_sweep(radius, 2, lengths), rows, fastpath.admittance(radius, 2, lengths[rows]))
    assert len(solves) < 200


def test_a_frequency_sweep_is_interpolated_within_its_error(solves):
    k, rows, rod = np.arange(500, 1501), slice(3, None, 17), {"end": "rod", "permittivity": 2.1}
    swept = fastpath.frequency_sweep(0.016, 2, 0.25, k / 1000, **rod)
    assert_matches(swept, rows, fastpath.admittance(k[rows] * 16 / 10**6, 2, k[rows] / 4000, **rod))
    assert len(solves) < 100


def test_a_sweep_is_not_fooled_by_steps_of_half_a_wavelength():
    lengths = [*np.arange(100, 140, 0.5).tolist(), 120.2, "inf", 100.0]
    swept = fastpath.length_sweep(0.0159, 2, lengths)
    assert_matches(swept, slice(-3, None), fastpath.admittance(0.0159, 2, lengths[-3:]))


@pytest.mark.parametrize("end", ["tube", "rod"])
def test_the_pattern_is_smooth_through_the_direction_of_an_interior_mode(end):
    for radius in (0.5, 0.61, 0.77, 1.0):
        angle = math.degrees(math.asin(special.jn_zeros(0, 1)[0] / (math.tau * radius)))
        on = angle + np.spacing(angle) * np.arange(-4, 5)
        fields = fastpath.far_field(radius, 1.1, 1.3, [angle - 1e-5, angle + 1e-5, *on], end=end)
        np.testing.assert_allclose(fields[2:], fields[:2].mean(), rtol=1e-10)


def test_g_of_a_short_monopole_in_a_wide_aperture_keeps_six_digits():
    antenna = {"radius": 3.38e-6, "ratio": 6290, "length": 0.0026, "end": "rod"}
    y, truth = fastpath.tem_admittance(**antenna), reference.tem_admittance(**antenna, digits=8)
    assert abs(y.conductance - float(truth.conductance)) < y.conductance_error < 1e-6 * y.conductance


@pytest.mark.slow
def test_eq_35_is_not_refused_where_its_g_changes_sign():
    length = optimize.brentq(
        lambda h: fastpath.admittance(1e-5, 3, h, method="report").conductance, 1e-4, 0.01, xtol=1e-18
    )
    y, truth = (
        p.admittance(1e-5, 3, round(length, 12), method="report", **o)
        for p, o in ((fastpath, {}), (reference, {"digits": 5}))
    )
    assert abs(y.conductance - float(truth.conductance)) < y.conductance_error
