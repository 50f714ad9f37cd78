"""`Solution.field` and `charge`. The checks hold them to Maxwell's equations; these are their contracts and corners."""

import math
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from scipy import special

import fastpath
import reference
from crosscheck.runtime.wide import number, relative
from fastpath import Coax, Dipole, Frill, Gap, InputError, Load, Monopole, metres
from reference.numerics.precision import working

SOLVERS = pytest.mark.parametrize(
    "solve",
    [fastpath.solve, pytest.param(partial(reference.solve, digits=10), marks=pytest.mark.slow)],
    ids=["fast", "reference"],
)
ZETA = float(fastpath.FREE_SPACE_IMPEDANCE)
TUBE = Dipole(0.01, 0.5, Gap(0.04, 0.05))
ROD = Monopole(0.01, 0.25, Coax(2), end="rod")


def parts(field):
    return np.array([np.asarray(part, complex) for part in (field.e_r, field.e_z, ZETA * field.h_phi)])


def difference(field, truth):
    return np.max(abs(parts(field) - parts(truth)).max(axis=0) / abs(parts(truth)).max(axis=0))


@pytest.mark.parametrize("antenna", [TUBE, Monopole(0.01, 0.25, Coax(2))], ids=["gap", "cable"])
def test_a_grid_has_the_values_of_its_points(antenna):
    """Near and far points then share their contours, which must neither overflow nor lose either's digits."""
    solution = fastpath.solve(antenna)
    r, z = np.array([0, 0.005, 0.01, 0.015, 0.3, 1.2, 40]), np.array([0.001, 0.05, 0.2499, 0.272, 0.6, 2, 90])
    grid = solution.field(r[:, None], z)
    assert grid.e_r.shape == (7, 7)
    for i, j in ((0, 5), (2, 1), (3, 0), (6, 6)):
        assert difference(type(grid)(*(part[i, j] for part in grid)), solution.field(r[i], z[j])) < 1e-12


def test_many_scattered_points_keep_their_order():
    solution, r = fastpath.solve(TUBE), np.linspace(0.5, 0.02, 230)
    assert (
        difference(solution.field(r[-1], 0.3), type(solution.field(1, 1))(*np.array(solution.field(r, 0.3))[:, -1]))
        < 1e-12
    )


@SOLVERS
def test_metres_and_the_engineers_sign(solve):
    metric = solve(Dipole("2cm", "1m", Gap("8cm", "10cm")), frequency=299_792_458 / 2).field("0.3m", metres(-0.2))
    assert np.allclose(2 * parts(metric).conj(), parts(fastpath.solve(TUBE).field(0.15, -0.1)), rtol=1e-8, atol=0)


@SOLVERS
def test_inside_a_tube_the_field_dies_as_its_lowest_mode(solve):
    solution, j = solve(Dipole(0.001, 0.5, Gap(0.02))), special.jn_zeros(0, 1)[0]
    nearer, deeper = (number(solution.field(0, z).e_z) for z in (0.1, 0.11))
    assert abs(nearer) < 1e-90
    assert relative(deeper / nearer, math.exp(-0.01 * math.sqrt((j / 0.001) ** 2 - math.tau**2))) < 1e-9


@SOLVERS
def test_an_open_gap_is_a_radial_line_that_carries_the_rest_of_the_admittance(solve):
    cut, whole = (solve(Dipole(0.1, 0.5, Gap(0.02, open=flag), end="rod")) for flag in (True, False))
    field = cut.field("0.09999999999999999", 0.005)
    assert field.e_r == 0 and relative(field.e_z, -50) < 1e-9
    assert relative(-0.2 * math.pi * number(field.h_phi), number(cut.admittance) - number(whole.admittance)) < 1e-8


@pytest.mark.parametrize(
    ("antenna", "edge", "power"),
    [(TUBE, (0.01, 0.25), -1 / 2), (ROD, (0.01, 0.25), -1 / 3), (ROD, (0.02, 0), -1 / 3)],
    ids=["a tube's rim", "a rod's rim", "the aperture"],
)
def test_the_field_grows_towards_an_edge_as_theory_says(antenna, edge, power):
    near, nearer = abs(fastpath.solve(antenna).field(edge[0], edge[1] + np.array([2e-8, 1.01e-8])).e_z)
    assert math.log(near / nearer) / math.log(2 / 1.01) == pytest.approx(power, abs=1e-3)


def test_far_from_the_shortest_dipole_its_field_is_that_of_a_point():
    solution = fastpath.solve(Dipole(1e-8, 2e-4, Gap(1e-8)))
    broadside = solution.far_field(90)
    for x in (0.1 * math.tau, 100 * math.tau):
        wave = broadside * math.tau * np.exp(1j * x) / x
        assert solution.field(x / math.tau, 0).e_z == pytest.approx(-wave * (1 + 1j / x - 1 / x**2), rel=1e-5)
        assert solution.field(0, x / math.tau).e_z == pytest.approx(2 * wave * (1j / x - 1 / x**2), rel=1e-5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("antenna", "r", "z"),
    [
        (Dipole(1e-8, 0.5, Gap(1e-8)), "1e-8", "1e-9"),  # Each edge of the band alone drives 1e8 times the current.
        (Dipole(1e-8, 20_000, Gap(1)), "1e-8", "10000.00000001135"),  # The band sends almost no wave to the tip.
        (Monopole(0.04, 0.08, Coax(3.2, 2)), "0.04", "0.09"),  # No later mode of the cable reaches the point.
        (Monopole(1.5, 0.27, Gap(0.027), end="rod"), "1.5", "0.3045"),  # The waves grow across the radius.
        (Dipole(0.01, 0.01, Gap(0.002)), "0.9", "0.2"),  # Small but fat, and seen from afar, as one source.
        (Dipole(1e-5, 0.5, Frill(2)), "2e-5", "-0.35"),  # Every source gives 1e4 times the E_r of their sum.
    ],
)
def test_the_packages_agree_where_terms_cancel(antenna, r, z):
    assert difference(fastpath.solve(antenna).field(r, z), reference.solve(antenna, digits=13).field(r, z)) < 1e-12


@SOLVERS
def test_the_charge_on_both_faces_of_a_thick_tube_is_the_slope_of_its_current(solve):
    """Near the rim, the inner face holds a good part of it."""
    antenna, z, step = Monopole(0.1, 0.3, Gap(0.05)), 0.28, 1e-6
    below, above = fastpath.solve(antenna).current([z - step, z + step])
    assert complex(solve(antenna).charge(z)) == pytest.approx(-1j * (above - below) / (2 * step), rel=1e-7)


@pytest.mark.slow
def test_the_contour_keeps_clear_of_the_modes_that_leak_out_of_a_lossy_wall():
    """If it does not, each rule has only 0.6 of the digits that it aims at, and 36 digits are refused."""
    solution = reference.solve(Monopole(0.02, 0.3, Gap(0.002), wire_impedance=(2700, 1400)))
    with working(150):
        coarse, fine = (solution._near.field(Fraction("0.02"), Fraction("0.0035"), E)[0] for E in (40, 46))
        assert abs(coarse / fine - 1) < math.exp(-40)


@pytest.mark.slow
def test_the_reference_prints_only_the_digits_that_a_small_part_has():
    solution = reference.solve(Dipole(0.01, 0.5, Gap(0.04)), digits=10)
    on_wall, beside = solution.field(0.01, 0.1), solution.field("0.010001", 0.1)
    assert on_wall.e_z == 0 and on_wall.h_phi.digits == 10 and 3 < beside.e_z.digits < 8
    assert solution.charge(0) == 0


@pytest.mark.parametrize("solve", [fastpath.solve, reference.solve], ids=["fast", "reference"])
@pytest.mark.parametrize(
    ("antenna", "point", "words"),
    [
        (ROD, (0.005, 0.1), "r = 0.005, z = 0.1 is inside the metal"),
        (ROD, (0.01, 0.25), "on the rim of a tip"),
        (ROD, ("0.020000009", 0), "on the aperture's outer edge"),
        (ROD, (0.015, -0.001), "z = -0.001 is outside"),
        (TUBE, (0.01, 0.07), "on an edge of the gap"),
        (TUBE, (-0.1, 0), "r = -0.1 is outside"),
        (TUBE, (100.01, 0), "r = 100.01 is outside"),
        (TUBE, (0, -100.26), "z = -100.26 is outside"),
        (TUBE, ("1m", 0), "has no unit"),
        (TUBE, (math.nan, 0), "not finite"),
        (Dipole(0.01, 0.5, Gap(0.04), loads=[Load((1, 0), 0.02, 0.1)]), (0.11,), "edge of load 1, where the charge"),
        (TUBE, (-0.25,), "on the rim of a tip, where the charge"),
    ],
)
def test_a_point_that_has_no_value_is_refused_by_name(solve, antenna, point, words):
    solution = solve(antenna)
    with pytest.raises(InputError, match=words):
        solution.field(*point) if len(point) == 2 else solution.charge(*point)


def test_one_bad_point_refuses_a_grid():
    with pytest.raises(InputError, match=r"r = 0, z = 0\.2 is inside the metal"):
        fastpath.solve(ROD).field(np.array([[0.1], [0]]), [0.25, 0.2])
