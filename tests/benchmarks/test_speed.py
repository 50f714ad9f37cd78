"""Speed. No result is cached between rounds; the nodes of the quadrature rules are, unless a name says not."""

import math
from functools import partial

import numpy as np
import pytest
from baselines import FREQUENCY, LENGTH, RADIUS, RATIO, plain_quad, pynec

import fastpath
import reference
from fastpath.numerics import contour
from fastpath.solver import interior, modes

ANTENNAS = {"Y_a_inf": (math.inf, "tube"), "tube": (LENGTH, "tube"), "rod": (LENGTH, "rod")}


def solver(package, name, **options):
    length, end = ANTENNAS[name]
    return partial(package.admittance, RADIUS, RATIO, length, end=end, **options)


def relative_error(y):
    return np.max(y.error / abs(y.to_complex("physics")))


@pytest.mark.parametrize(("name", "target"), [("Y_a_inf", 0.3), ("tube", 0.7), ("rod", 1.0)])
def test_fastpath(compare, name, target):
    y = compare(f"fastpath {name} / PyNEC, 81 segments", solver(fastpath, name), pynec, target, 2000)
    assert relative_error(y) < 1e-12


@pytest.mark.parametrize("name", ANTENNAS)
def test_fastpath_with_no_rule_cached(compare, name):
    def job():
        for cached in contour._even_path, modes.index_rule, interior._summed_zeros:
            cached.cache_clear()
        return solver(fastpath, name)()

    assert relative_error(compare(f"fastpath {name}, rules rebuilt / PyNEC", job, pynec, None, 1000)) < 1e-12


def test_length_sweep(compare):
    lengths = np.linspace(0.05, 1, 1001)
    job = partial(fastpath.length_sweep, RADIUS, RATIO, lengths)
    y = compare("1,001 lengths, tube / PyNEC, 21 segments", job, lambda: [pynec(21, h) for h in lengths], 1.0, 7)
    assert relative_error(y) < 1e-10


def test_frequency_sweep(compare):
    job = partial(
        fastpath.frequency_sweep, RADIUS, RATIO, LENGTH, np.linspace(0.5, 1.5, 1001), end="rod", permittivity=2.1
    )
    baseline = partial(pynec, 21, LENGTH, FREQUENCY / 2, FREQUENCY / 1000, 1001)
    assert relative_error(compare("1,001 frequencies, rod on PTFE / PyNEC, 21 segments", job, baseline, 1.0, 7)) < 1e-10


@pytest.mark.parametrize(("name", "target"), [("Y_a_inf", 2), ("tube", 5), ("rod", 15)])
def test_reference(compare, name, target):
    y = compare(f"reference {name}, 30 digits / mp.quad", solver(reference, name), plain_quad, target, 3)
    assert relative_error(y) < 1e-30


@pytest.mark.parametrize("name", ["Y_a_inf", "tube"])
def test_sixty_digits(compare, name):
    y = compare(f"reference {name}, 60 digits / 30", solver(reference, name, digits=60), solver(reference, name), 25, 2)
    assert relative_error(y) < 1e-60


@pytest.mark.parametrize(("package", "rounds"), [(fastpath, 50), (reference, 2)])
@pytest.mark.parametrize("function", ["admittance", "radiated_power"])
def test_a_long_monopole(compare, package, rounds, function):
    long, short = (partial(getattr(package, function), RADIUS, RATIO, length) for length in (1000, LENGTH))
    assert compare(f"{package.__name__} {function}, 1000 wavelengths / a quarter", long, short, 4, rounds)
