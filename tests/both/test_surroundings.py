"""A dipole over ground, beside a twin and under a plane wave. The checks hold the values; these are the contracts."""

import math
import pickle
from functools import partial

import numpy as np
import pytest

import fastpath
import reference
from crosscheck.runtime.wide import number, relative
from fastpath import Coax, Dipole, Gap, Ground, InputError, Load, Monopole, Twin, metres

SOLVERS = pytest.mark.parametrize(
    "solve",
    [fastpath.solve, pytest.param(partial(reference.solve, digits=10), marks=pytest.mark.slow)],
    ids=["fast", "reference"],
)
BOTH = pytest.mark.parametrize("solve", [fastpath.solve, reference.solve], ids=["fast", "reference"])
ZETA = float(fastpath.FREE_SPACE_IMPEDANCE)


def thin(surroundings=None, **options):
    return Dipole(0.002, 0.5, Gap(0.02, 0.04), surroundings=surroundings, **options)


@SOLVERS
def test_values_that_finite_elements_confirm(solve):
    """In millisiemens, as G - iB, from another program of the method, which hp finite elements confirmed."""
    rod = Dipole(0.01, 0.5, Gap(0.04, 0.05), end="rod", surroundings=Ground(0.3, permittivity=10, loss=3))
    assert relative(solve(rod).admittance, 7.378194767e-3 + 1.833796597e-3j) < 2e-10
    lying = thin(Ground(0.15, "horizontal", permittivity=13, loss=3))
    assert relative(solve(lying).admittance, 6.538732401e-3 + 6.015067752e-3j) < 2e-10
    pair = solve(thin(Twin(0.5)))
    assert relative(number(pair.admittance) + number(pair.mutual_admittance), 12.946087440e-3 + 3.207626019e-3j) < 2e-10


def test_short_twins_couple_as_two_point_dipoles():
    """Z21 / R11 = (3/2) exp(-jx) (j/x + 1/x^2 - j/x^3) at x = k times the spacing."""
    for spacing in (0.3, 7.1):
        pair = fastpath.solve(Dipole(1e-6, 0.002, Gap(1e-5), surroundings=Twin(spacing)), convention="engineering")
        x = math.tau * spacing
        expected = 1.5 * np.exp(-1j * x) * (1j / x + 1 / x**2 - 1j / x**3)
        assert pair.mutual_impedance / pair.impedance.real == pytest.approx(expected, rel=1e-4)


def test_a_shorted_twin_close_behind_is_a_reflector():
    solution = fastpath.solve(Dipole(0.001, 0.5, Gap(0.02), surroundings=Twin(0.15)))
    towards, away = solution.gain(90, [0, 180])
    assert away > 3 > 1 > towards
    assert solution.gain(90, -70) == pytest.approx(solution.gain(90, 70), rel=1e-13)


@pytest.mark.parametrize(
    ("antenna", "grazing"),
    [(thin(Ground(0.3, permittivity=4)), True), (thin(Ground(0.3, "horizontal")), True), (thin(Ground(0.3)), False)],
)
def test_all_but_a_vertical_dipole_over_perfect_ground_is_dark_along_it(antenna, grazing):
    assert (fastpath.solve(antenna).gain(90, 40) == 0) == grazing


@pytest.mark.slow
def test_the_reference_has_exact_nulls():
    high = reference.solve(thin(Ground(1, "horizontal")), digits=6)
    assert high.gain(60, 10) == high.gain(0) == high.gain(90) == high.far_field(30, 90) == 0 < high.gain(59, 10)
    upright = reference.solve(thin(Ground(0.3, permittivity=4)), digits=6)
    assert upright.far_field(90) == upright.received_current(0, 90) == upright.received_current(0, 0) == 0


@SOLVERS
def test_metres_and_the_engineers_sign(solve):
    """At this frequency the wavelength is 2 m, and the conductivity gives a loss of 3."""
    ground = Ground("0.6m", permittivity=10, conductivity=3 * math.pi / ZETA)
    metric = solve(Dipole("4mm", "1m", Gap("4cm", "8cm"), surroundings=ground), frequency=299_792_458 / 2)
    plain = fastpath.solve(thin(Ground(0.3, permittivity=10, loss=3)))
    assert relative(metric.admittance, plain.admittance) < 1e-9
    assert relative(metric.received_current("0.2m", 50), 2 * plain.received_current(0.1, 50).conjugate()) < 1e-9
    omega = math.pi * 299_792_458
    assert relative(metric.charge("0.2m"), plain.charge(0.1).conjugate() / (2 * omega)) < 1e-9


def test_a_sweep_has_the_ground_of_each_frequency():
    ground = Ground("30m", permittivity=13, conductivity=0.005)
    antenna, hertz = Dipole("1mm", "10m", Gap("0.2m"), surroundings=ground), np.linspace(10e6, 20e6, 301)
    swept = fastpath.sweep(antenna, frequencies=hertz).to_complex("physics")
    for n in (17, 151, 283):
        assert relative(swept[n], fastpath.solve(antenna, frequency=hertz[n]).admittance) < 1e-10


def test_a_load_on_the_gap_terminates_it_as_thevenin_says():
    gap = Gap(0.02, reading="centre")
    bare = fastpath.solve(Dipole(0.001, 0.5, gap), convention="engineering")
    loaded = fastpath.solve(Dipole(0.001, 0.5, gap, loads=[Load((50, 20), 0.02, 0)]), convention="engineering")
    angles = [30, 90, 140]  # At broadside the wave is uniform along the wire.
    expected = bare.received_current(0, angles) * bare.impedance / (bare.impedance + 50 + 20j)
    assert loaded.received_current(0, angles) == pytest.approx(expected, rel=1e-12)
    assert bare.received_current([[0.1], [-0.1]], angles).shape == (2, 3)


def test_the_shortest_dipole_receives_with_half_its_length():
    solution = fastpath.solve(Dipole(1e-8, 2e-4, Gap(1e-8)), convention="engineering")
    currents = solution.received_current(0, [90, 30])
    assert abs(currents[0] * solution.impedance) == pytest.approx(1e-4, rel=0.05)
    assert currents[1] / currents[0] == pytest.approx(0.5, rel=1e-6)


@SOLVERS
def test_a_wide_gap_one_radius_above_the_sea(solve):
    """Its waves reach far into the complex plane, where they grow across the gap and the radius."""
    antenna = Dipole(0.01, 0.5, Gap(0.4), surroundings=Ground(0.26))
    solution = solve(antenna)
    assert relative(2 * solution.radiated_power, solution.admittance.conductance) < 1e-9


@pytest.mark.parametrize(
    ("antenna", "conductance"),
    [
        (Dipole(1e-6, 0.02, Gap(1e-3), surroundings=Ground(0.001, "horizontal")), 1.26113428e-14),
        (
            Dipole(1e-5, 0.001, Gap(1e-4, 2e-4, reading="centre"), surroundings=Ground(0.001, "horizontal")),
            3.50432284e-19,
        ),
        # The wave of a band beside the upper tip would overflow on its way to a ground so near.
        (Dipole(1e-5, 0.5, Gap(4e-4, 0.2495), surroundings=Ground(0.25001, permittivity=13, loss=5)), 1.80504519e-7),
    ],
)
def test_a_tiny_conductance_survives_a_strong_echo(antenna, conductance):
    """The values are from the reference."""
    assert fastpath.solve(antenna).admittance.conductance == pytest.approx(conductance, rel=1e-8, abs=0)


def test_a_conductance_that_rounding_would_spoil_is_refused():
    antenna = Dipole(4e-6, 2e-4, Gap(1e-6), surroundings=Ground(1.6e-4, "horizontal", permittivity=73))
    with pytest.raises(fastpath.AccuracyError, match=r"^conductance: .*use the reference"):
        _ = fastpath.solve(antenna).admittance


@BOTH
@pytest.mark.parametrize(
    ("antenna", "ask", "words"),
    [
        (thin(Twin(1)), lambda s: s.received_current(0, 90), "not supported for a dipole with a twin"),
        (thin(Ground(1, "horizontal")), lambda s: s.received_current(0, 9), "not supported for a horizontal dipole"),
        (Monopole(0.01, 0.25, Coax(2)), lambda s: s.received_current(0, 90), "needs a gap as the feed, not a cable"),
        (thin(Ground(1)), lambda s: s.received_current(0, 91), "angle = 91 is outside"),
        (thin(Ground(1)), lambda s: s.gain(91), "angle = 91 is outside"),
        (thin(Twin(1)), lambda s: s.gain(90, 361), "azimuth = 361 is outside"),
        (thin(Twin(1)), lambda s: s.gain(90, "1e-70"), "give that multiple itself"),
        (thin(Twin(1)), lambda s: s.far_field(90, 0, "rho"), "component = 'rho'"),
        (thin(Twin(1)), lambda s: s.mutual_impedance, "needs a sign convention"),
        (thin(Ground(1)), lambda s: s.mutual_admittance, "needs a second dipole"),
        (thin(), lambda s: s.mutual_impedance, "needs a second dipole"),
        (thin(Ground(1)), lambda s: s.field(1, 1), "not supported with surroundings"),
        (thin(), lambda s: s.received_current(metres(0.1), 90), "has no unit"),
    ],
)
def test_a_quantity_that_an_antenna_lacks_is_refused(solve, antenna, ask, words):
    with pytest.raises(InputError, match=words):
        ask(solve(antenna))


def test_a_solution_with_surroundings_pickles():
    solution = fastpath.solve(thin(Twin(0.3, (50, 0))), convention="physics")
    assert pickle.loads(pickle.dumps(solution)).mutual_impedance == solution.mutual_impedance
