"""Routes that only unusual antennas take. Each is held to the other package, or to a law that it does not use."""

from fractions import Fraction

import numpy as np
import pytest

import fastpath
import reference
from crosscheck.checks import far_field
from crosscheck.checks.packages import FAST
from crosscheck.runtime.wide import number, relative
from fastpath.numerics.interpolation import interpolate
from reference import Dipole, Frill, Gap, Ground, Monopole

REACTIVE = Dipole("0.03", "1.6", Gap("0.1"), wire_impedance=(200, 3000))


@pytest.mark.parametrize("mode", [1, 2])
def test_a_modes_current_at_the_base_is_its_limit_from_above(mode):
    base = reference.modal_current("0.05", 2, mode, 0, digits=12)
    assert relative(fastpath.modal_current("0.05", 2, mode, 0), base) < 1e-11
    assert relative(fastpath.modal_current("0.05", 2, mode, 1e-12), base) < 1e-9


@pytest.mark.slow
@pytest.mark.parametrize("r", ["0.02", "0.04"], ids=["inside", "outside"])
def test_the_field_of_a_surface_wave(r):
    fast, true = fastpath.solve(REACTIVE).field(r, "0.5"), reference.solve(REACTIVE, digits=10).field(r, "0.5")
    scale = max(abs(number(part)) for part in true)
    assert max(relative(ours, part, scale) for ours, part in zip(fast, true, strict=True)) < 1e-9


def test_a_wall_with_an_impedance_has_that_field_on_both_faces():
    solution, a = fastpath.solve(REACTIVE), REACTIVE.radius
    for r in (a * (1 - Fraction(1, 10**9)), a):
        assert relative(solution.field(r, "0.5").e_z, complex(200, -3000) * solution.current("0.5")) < 1e-7


def test_a_long_wire_loses_what_its_current_heats():
    solution = fastpath.solve(Monopole("0.01", "6.3", Gap("0.1"), wire_impedance=(40, 900)))
    z = np.linspace(0, 6.3, 1261)
    heat = 40 * (abs(solution.current((z[1:] + z[:-1]) / 2)) ** 2).mean() * 6.3
    assert 1 - solution.efficiency == pytest.approx(heat / solution.admittance.conductance, rel=1e-3)


def test_a_long_dipole_over_perfect_ground_radiates_what_it_takes():
    solution = fastpath.solve(Dipole("0.01", "150.3", Gap("0.1", "20.1"), surroundings=Ground(80)))
    assert 2 * solution.radiated_power == pytest.approx(solution.admittance.conductance, rel=1e-10)


@pytest.mark.slow
def test_the_rim_of_a_rod_that_is_fed_beside_it():
    antenna = Dipole("1e-4", "0.3", Gap("1e-4", "0.1498"), end="rod")
    fast, true = fastpath.solve(antenna), reference.solve(antenna, digits=10)
    assert relative(fast.current("0.15"), true.current("0.15")) < 1e-9


@pytest.mark.slow
@pytest.mark.parametrize("kind", [Monopole, Dipole])
def test_a_frill_radiates_beside_its_current(kind):
    assert far_field.miss(FAST, kind("0.03", "0.3", Frill(3))) < 1e-12


def test_a_function_that_no_single_fit_follows_is_fitted_in_halves():
    x = np.linspace(1, 2, 1501)
    true, asked = 2 + np.exp(500j * x), set()
    values, errors = interpolate(x, lambda i: asked.add(i) or true[i], 1e-10)
    assert (abs(values - true) <= errors).all() and errors.max() < 4e-10 and len(asked) < 1200


@pytest.mark.parametrize(
    ("function", "arguments", "name"),
    [
        (fastpath.modal_roots, (1000,), "count"),
        (fastpath.collocation, (2, 200), "steps"),
        (fastpath.collocation_matrix, (2, 20), r"\(steps \+ 1\)\^2"),
        (fastpath.piecewise_linear, (2, 0.25, 200), "pieces"),
    ],
)
def test_an_array_of_long_results_is_refused_before_any_work(function, arguments, name):
    with pytest.raises(fastpath.InputError, match=f"^{name} = .* more than the limit of .* values in one call"):
        function(np.full(100_000, 1.5), *arguments)


@pytest.mark.slow
def test_a_wave_from_just_below_broadside_is_the_mirror_of_one_from_just_above():
    antenna = Dipole("0.01", "0.9", Gap("0.05"))
    above = fastpath.solve(antenna).received_current("-0.2", "89.5")
    for solution in (fastpath.solve(antenna), reference.solve(antenna, digits=8)):
        assert relative(solution.received_current("0.2", "90.5"), above) < 1e-7


def test_a_sweep_of_the_reference_may_have_ten_thousand_points_and_no_more():
    with pytest.raises(reference.InputError, match="is not a sequence of 1 to 10000 numbers"):
        reference.length_sweep(0.01, 2, [0.25] * 10_001)
    with pytest.raises(reference.InputError, match="length = -1 is outside"):
        reference.length_sweep(0.01, 2, [-1] * 10_000)
