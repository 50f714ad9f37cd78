"""The piecewise-linear solution of [32]: against a literal assembly, the reference, and its limit."""

import math
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad_vec
from strategies import antennas

import fastpath
from fastpath.report.piecewise_linear import node_currents, piecewise_linear
from fastpath.report.ring import feed_function, ring_kernel
from reference.problem import AccuracyError, Geometry, InputError
from reference.problem.pieces import MOST_PIECES
from reference.report import piecewise_linear as pieces

ZETA = 376.730313412
QUARTER_WAVE = 0.0159, 2, 0.25


def test_the_current_satisfies_the_equation_at_its_nodes():
    solution = piecewise_linear(0.05, 3, 0.4, 3)
    z = solution.heights
    assert z == pytest.approx(0.4 * np.array([0, 7, 20, 27]) / 27)

    def integrand(s, low, high):
        t = low + (high - low) * s**4 * (35 - 84 * s + 70 * s**2 - 20 * s**3)  # Flat at the logarithms.
        kernel = ring_kernel(0.05, np.maximum(np.abs([z - t, z + t]), 1e-60)).sum(axis=0)
        return 140 * (high - low) * (s * (1 - s)) ** 3 * np.interp(t, z, solution.current) * kernel

    left = sum(quad_vec(integrand, 0, 1, epsrel=1e-9, args=piece)[0] for piece in pairwise(z))
    remains = left - 4j * math.pi / ZETA * (np.sin(math.tau * z) + feed_function(0.05, 3, z) / math.log(3))
    assert abs(remains - remains[0] * np.cos(math.tau * z)).max() < 1e-9 * abs(left).max()


def assert_agreement(case, count):
    truth, value = pieces.piecewise_linear(*case, count, digits=14), piecewise_linear(*case, count)
    current, y = np.array(truth.current, complex), value.admittance
    assert abs(value.current - current).max() < (1e-12 if Geometry.of(*case).everyday else 1e-10) * abs(current).max()
    assert abs(y.to_complex("physics") - current[0]) <= y.error
    assert abs(y.conductance - current[0].real) <= y.conductance_error <= 1e-6 * abs(y.conductance)
    assert value.heights == pytest.approx(np.array(truth.heights, float), rel=1e-15)


@settings(max_examples=6)
@given(antennas(finite=True), st.integers(1, 6))
def test_the_packages_agree(antenna, count):
    assert_agreement((antenna["radius"], antenna["ratio"], antenna["length"]), count)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "count"),
    [
        (("1e-8", "1.000000001", "1e-4"), 9),  # G is 5e-12 of B.
        (("1e-8", 2, 10000), 21),  # The base is at a null.
        ((1.876681, 1.1, 3), 24),  # I0 K0 is large beside the cut.
        ((1e-5, 1.01, 0.5), 128),
    ],
)
def test_the_packages_agree_in_the_corners(case, count):
    assert_agreement(case, count)


def test_magnified_rounding_is_refused():
    with pytest.raises(AccuracyError, match="near cut-off"):
        piecewise_linear(0.38273974, 1.1, 1019.7, 9)


@pytest.mark.parametrize(("mark", "order"), [(lambda j, n: j, 1), (lambda j, n: j * j * (3 * n - 2 * j), 2)])
def test_only_a_graded_mesh_reaches_order_two(mark, order):
    geometry, truth = Geometry.of(*QUARTER_WAVE), fastpath.current(*QUARTER_WAVE, 0) * ZETA
    coarse, fine = (node_currents(geometry, [mark(j, n) for j in range(n + 1)], 20.0)[0][0] for n in (32, 64))
    assert math.log2(abs((coarse - truth) / (fine - truth))) == pytest.approx(order, abs=0.05)


def test_arrays_put_the_nodes_last():
    many = piecewise_linear([[0.01], [0.02]], 2, [0.1, 0.2, 0.3], 4, free_space_impedance=100)
    one = piecewise_linear(0.02, 2, 0.1, 4)
    assert many.current.shape == many.heights.shape == (2, 3, 5)
    assert many.current[1, 0] * 100 == pytest.approx(one.current * ZETA, rel=1e-14)
    assert many.admittance.susceptance[1, 0] * 100 == pytest.approx(one.admittance.susceptance * ZETA, rel=1e-14)
    assert (many.heights[..., -1] == [0.1, 0.2, 0.3]).all()
    assert type(one.admittance.conductance) is type(one.admittance.error) is float


@pytest.mark.parametrize("function", [piecewise_linear, pieces.piecewise_linear])
@given(st.integers(max_value=0) | st.integers(min_value=MOST_PIECES + 1) | st.sampled_from([2.5, math.nan, [4], None]))
def test_a_bad_count_is_refused(function, count):
    with pytest.raises(InputError, match="pieces = "):
        function(*QUARTER_WAVE, count)


@pytest.mark.parametrize("function", [piecewise_linear, pieces.piecewise_linear])
def test_an_infinite_tube_is_refused(function):
    with pytest.raises(InputError, match="length = inf"):
        function(0.0159, 2, math.inf, 4)
