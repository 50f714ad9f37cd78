"""Speed. No result is cached between rounds; the nodes of the quadrature rules are, unless a name says not."""

import math
from functools import partial

import numpy as np
import pytest
from baselines import FREQUENCY, LENGTH, RADIUS, RATIO, WIRE, plain_quad, pynec

import fastpath
import reference
from fastpath.numerics import contour
from fastpath.solver import interior, modes, tip
from reference.numerics import precision

ANTENNAS = {"Y_a_inf": (math.inf, "tube"), "tube": (LENGTH, "tube"), "rod": (LENGTH, "rod")}


def solver(package, name, **options):
    length, end = ANTENNAS[name]
    return partial(package.admittance, RADIUS, RATIO, length, end=end, **options)


def relative_error(y):
    return np.max(y.error / abs(y.to_complex("physics")))


@pytest.mark.parametrize(("name", "target"), [("Y_a_inf", 0.3), ("tube", 0.45), ("rod", 0.6)])
def test_fastpath(compare, name, target):
    y = compare(f"fastpath {name} / PyNEC, 81 segments", solver(fastpath, name), pynec, target, 2000)
    assert relative_error(y) < 1e-12


@pytest.mark.parametrize("name", ANTENNAS)
def test_fastpath_with_no_rule_cached(compare, name):
    def job():
        for cached in contour._even_path, contour._vee, modes.index_rule, interior.summed_zeros, tip._shared_pivots:
            cached.cache_clear()
        return solver(fastpath, name)()

    assert relative_error(compare(f"fastpath {name}, rules rebuilt / PyNEC", job, pynec, None, 1000)) < 1e-12


def on_a_gap(package, position=None, end="tube"):
    return package.solve(package.Dipole(WIRE, 2 * LENGTH, package.Gap(0.02, position), end=end))


@pytest.mark.parametrize(
    ("name", "options", "target"), [("centre-fed tube", (), 0.5), ("offset rod", (0.1, "rod"), 1.2)]
)
def test_fastpath_on_a_gap(compare, name, options, target):
    y = compare(f"fastpath, {name} / PyNEC", lambda: on_a_gap(fastpath, *options).admittance, pynec, target, 1000)
    assert relative_error(y) < 1e-12


def test_admittance_and_current(compare):
    heights = LENGTH * np.linspace(-1, 1, 163)[1::2]

    def job():
        solution = on_a_gap(fastpath)
        return solution.admittance, solution.current(heights)

    assert len(compare("fastpath, admittance and 81 currents / PyNEC", job, pynec, 3, 300)[1]) == 81


def test_a_loaded_copper_monopole(compare):
    def job():
        coil = fastpath.Load(fastpath.Circuit(FREQUENCY * 1e6, resistance=2, inductance=5e-8), 0.012, LENGTH / 2)
        copper = fastpath.Metal(FREQUENCY * 1e6, conductivity=5.8e7)
        antenna = fastpath.Monopole(WIRE, LENGTH, fastpath.Gap(0.012), loads=[coil], wire_impedance=copper)
        return fastpath.sweep(antenna, factors=np.linspace(0.5, 1.5, 1001))

    baseline = partial(pynec, 21, LENGTH, FREQUENCY / 2, FREQUENCY / 1000, 1001)
    assert (
        relative_error(compare("1,001 frequencies, loaded copper / PyNEC, 21 segments", job, baseline, 0.5, 7)) < 1e-10
    )


def test_two_cores(compare):
    rng = np.random.default_rng(0)
    sizes = 10 ** rng.uniform(-3, -1.5, 10_000), rng.uniform(1.5, 5, 10_000), rng.uniform(0.1, 2, 10_000)
    two, one = (partial(fastpath.admittance, *sizes, workers=count) for count in (2, 1))
    assert relative_error(compare("10,000 geometries, two workers with their start / one", two, one, 0.6, 1)) < 1e-12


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


@pytest.mark.parametrize(("name", "target"), [("Y_a_inf", 2), ("tube", 0.5), ("rod", 15)])
def test_reference(compare, name, target):
    y = compare(f"reference {name}, 30 digits / mp.quad", solver(reference, name), plain_quad, target, 3)
    assert relative_error(y) < 1e-30


def test_reference_with_no_rule_cached(compare):
    def job():
        precision._cached_rule.cache_clear()
        return solver(reference, "tube")()

    assert relative_error(compare("reference tube, rules rebuilt / mp.quad", job, plain_quad, None, 3)) < 1e-30


def test_reference_on_a_gap(compare):
    y = compare("reference, centre-fed tube / mp.quad", lambda: on_a_gap(reference).admittance, plain_quad, 1, 3)
    assert relative_error(y) < 1e-30


def test_the_current_on_a_rods_rim(compare):
    rod = reference.Monopole(RADIUS, LENGTH, reference.Coax(RATIO), end="rod")
    job, baseline = lambda: reference.solve(rod).current(LENGTH), lambda: reference.solve(rod).admittance
    assert compare("reference, the current on a rod's rim / its admittance", job, baseline, 4, 3)


def test_sixty_digits(compare):
    job = solver(reference, "tube", digits=60)
    y = compare("reference tube, 60 digits / 30", job, solver(reference, "tube"), 5.5, 3)
    assert relative_error(y) < 1e-60


@pytest.mark.parametrize(("package", "rounds"), [(fastpath, 50), (reference, 2)])
@pytest.mark.parametrize("function", ["admittance", "radiated_power"])
def test_a_long_monopole(compare, package, rounds, function):
    long, short = (partial(getattr(package, function), RADIUS, RATIO, length) for length in (1000, LENGTH))
    assert compare(f"{package.__name__} {function}, 1000 wavelengths / a quarter", long, short, 4, rounds)
