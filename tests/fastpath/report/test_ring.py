"""K_a and f(z) against their definitions by SciPy's quadrature, and against the reference."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad
from strategies import antennas

from fastpath.report.ring import feed_function, ring_kernel
from reference.problem import InputError
from reference.report import ring

ANGLES = (np.arange(400) + 0.5) * math.pi / 400
distances = st.floats(-50, 4).map(lambda power: float(f"{10**power:.6g}")) | st.floats(1e-3, 10)


@pytest.mark.parametrize(("radius", "ratio", "height"), [(0.0159, 2, 0.01), (0.3, 1.5, 0.2), (0.02, 9, 1.3)])
def test_the_feed_function_is_its_defining_integral(radius, ratio, height):
    a, z = math.tau * radius, math.tau * height
    squares = [a**2 + r**2 - 2 * a * r * np.cos(ANGLES) for r in (a, a * ratio)]

    def envelope(t):
        """exp(-it) (K_a - K_b)."""
        inner, outer = (np.exp(1j * s / (np.sqrt(t * t + s) + t)) / np.sqrt(t * t + s) for s in squares)
        return np.mean(inner - outer)

    options = {"complex_func": True, "epsabs": 1e-13, "epsrel": 1e-12}
    slow = quad(envelope, z, np.inf, **options)[0]
    ray = 1 + 1j  # The half of the sine that oscillates is taken off the real axis.
    fast = ray * quad(lambda s: np.exp(2j * ray * s) * envelope(z + ray * s), 0, 20, **options)[0]
    assert feed_function(radius, ratio, height) == pytest.approx(np.exp(1j * z) * (fast - slow) / 2j, rel=1e-10)


@given(antennas(), distances)
def test_the_kernels_agree(antenna, distance):
    truth = complex(ring.ring_kernel(antenna["radius"], distance, digits=15))
    scale = max(abs(truth), 1 / math.hypot(distance, 2 * antenna["radius"]))
    assert abs(ring_kernel(antenna["radius"], distance) - truth) < 1e-13 * scale


@settings(max_examples=15)
@given(antennas(), distances | st.just(0))
def test_the_feed_functions_agree(antenna, height):
    arguments = antenna["radius"], antenna["ratio"], height
    assert abs(feed_function(*arguments) / complex(ring.feed_function(*arguments, digits=14)) - 1) < 1e-13


@pytest.mark.parametrize("function", [ring_kernel, lambda radius, z: feed_function(radius, 1.1, z)])
def test_arrays_give_what_scalars_do(function):
    radii, z = np.array([[1e-6], [0.7]]), np.geomspace(1e4, 1e-40, 300)
    values = function(radii, z)
    assert values.shape == (2, 300)
    for i, j in ((0, 0), (0, 299), (1, 43), (1, 44), (1, 20)):
        single = function(radii[i, 0], z[j])
        assert type(single) is complex
        assert abs(values[i, j] / single - 1) < 1e-13


def test_one_bad_element_is_named():
    with pytest.raises(InputError, match="distance = 0"):
        ring_kernel(0.01, [0.1, 0.0])
    with pytest.raises(InputError, match="height = -1"):
        feed_function(0.01, 2, [0, -1])
