"""Where a quantity may be asked for: heights, angles, points beside the wire, and the report's radii."""

import math
from fractions import Fraction as F

import pytest

from reference.problem import PI, Coax, Dipole, Gap, Geometry, Ground, InputError, Load, Monopole
from reference.problem.arguments import azimuth_angle, gap_position, height_on, require_alone
from reference.problem.points import Outline
from reference.problem.ports import Ports
from reference.problem.radii import Radii
from reference.problem.wavelengths import height_in_wavelengths

#: A wavelength is 4 m.
HERTZ = F(299_792_458, 4)
NEAREST = F("1e-60")
LOADED = Dipole(0.01, 2, Gap(0.2, 0.1), loads=[Load((5, 0), 0.004, -0.8)])


@pytest.mark.parametrize(
    ("read", "end", "limit"),
    [
        (gap_position, 0, NEAREST),
        (gap_position, 1, -NEAREST),
        (lambda z: height_on(Dipole(0.01, 6, Gap(0.1)), z), 3, -3 * NEAREST),
        (lambda z: height_on(Dipole(0.01, 6, Gap(0.1)), z), -3, 3 * NEAREST),
        (azimuth_angle, 180, 90 * NEAREST),
        (azimuth_angle, 270, -90 * NEAREST),
        (lambda r: Radii.of_kernel(3, 5, r, 4).near, 3, 2 * NEAREST),
        (lambda r: Radii.of_kernel(3, 5, r, 4).far, 5, -2 * NEAREST),
        (lambda r: Radii.of_moment("beta", 3, 5, 4, r).far, 4, 2 * NEAREST),
    ],
)
def test_a_place_is_on_an_end_or_1e_60_of_its_range_away(read, end, limit):
    assert (read(end), read(end + limit)) == (end, end + limit)
    with pytest.raises(InputError, match=r"than the limit, (1e-60 of|9e-59 degrees)"):
        read(end + limit * F("0.999"))


def test_an_azimuth_goes_once_round_either_way():
    assert [azimuth_angle(x) for x in (-360, -30, 360)] == [0, 330, 0]
    for beyond in -360.5, 360.5:
        with pytest.raises(InputError, match="-360 to 360 degrees"):
            azimuth_angle(beyond)


def test_a_dipole_over_ground_has_no_near_field():
    with pytest.raises(InputError, match="this dipole is over a Ground"):
        require_alone(Dipole(0.01, 1, Gap(0.1), surroundings=Ground(3)))


@pytest.mark.parametrize(
    ("antenna", "edges"),
    [
        (Monopole(0.01, math.inf, Coax(3)), [("the aperture's outer edge", 0.03, 0, 1e-8)]),
        (
            Monopole(0.01, 3, Coax(1.5)),
            [("the rim of a tip", 0.01, 3, 1e-8), ("the aperture's outer edge", 0.015, 0, 5e-9)],
        ),
        (Monopole(0.01, 3, Gap(0.2)), [("the rim of a tip", 0.01, 3, 1e-8), ("an edge of the gap", 0.01, 0.2, 1e-8)]),
        (
            LOADED,
            [("the rim of a tip", 0.01, z, 1e-8) for z in (1, -1)]
            + [("an edge of the gap", 0.01, z, 1e-8) for z in (0, 0.2)]
            + [("an edge of load 1", 0.01, z, 4e-9) for z in (-0.802, -0.798)],
        ),
    ],
)
def test_each_edge_is_kept_clear_by_a_millionth_of_the_radius_or_of_a_narrower_band(antenna, edges):
    assert [(name, *map(float, sizes)) for name, *sizes in Outline(antenna, None).edges] == edges


def test_the_distance_from_an_edge_is_that_of_pythagoras():
    outline, r, z = Outline(LOADED, None), F("0.01") + F("6e-9"), -1 - F("8e-9")
    assert outline.edge_at(r, z) is None and outline.edge_at(r, z + F("1e-12")).z == -1


def test_the_metal_of_a_rod_leaves_out_its_surface_and_an_open_gap():
    outline = Outline(Dipole(0.01, 2, Gap(0.2, 0.3, open=True), end="rod"), None)
    heights = "-1.5", "-1", "-0.9", "0.19", "0.2", "0.4", "0.41", "1"
    assert [z for z in heights if outline.in_metal(F(0), F(z))] == ["-0.9", "0.19", "0.41"]
    assert not outline.in_metal(F("0.01"), F(0))


def test_the_charged_height_is_in_the_longest_stretch_between_edges_or_their_images():
    """Those of the loaded dipole are at 0, 0.2, 0.798, 0.802 and 1."""
    assert Outline(LOADED, None).charged_height() == F("0.499")
    assert Outline(Monopole(0.01, math.inf, Coax(3)), None).charged_height() == 0.5


def test_points_in_metres_come_back_in_wavelengths_and_are_refused_in_metres():
    outline = Outline(Dipole("4mm", "2m", Gap("4cm")), HERTZ)
    assert (outline.distance("400m"), outline.height("-401m"), Outline(LOADED, HERTZ).distance(3)) == (100, -100.25, 3)
    with pytest.raises(InputError, match=r"-401 to 401 m$"):
        outline.height("402m")
    with pytest.raises(InputError, match="r = 3 has no unit"):
        outline.distance(3)
    with pytest.raises(InputError, match=r"^z = -1 m is on the rim of a tip, .* the limit of 4e-9 m from it$"):
        outline.require_smooth(F("-0.25"))


def test_an_infinite_monopole_in_metres_reaches_from_the_ground_to_the_longest_arm():
    antenna = Monopole("4mm", math.inf, Coax(3))
    assert height_in_wavelengths(antenna, HERTZ, "40km") == 10_000
    with pytest.raises(InputError, match=r"range, 0 to 40000 m$"):
        height_in_wavelengths(antenna, HERTZ, "-1m")


def test_the_clearance_is_that_of_the_band_nearest_to_either_tip():
    ports = Ports.of(LOADED, LOADED.feed)
    assert (ports.clearance, ports.lossless) == (F("0.198"), False)


@pytest.mark.parametrize(
    ("near", "far", "finest", "reach"),
    [("3.1", "3.5", "0.1", "0.5"), ("4.2", "4.5", "0.3", "0.8"), ("3.7", "4.8", "0.2", "1.3"), ("3", "5", "2", "2")],
)
def test_the_distances_among_four_radii(near, far, finest, reach):
    radii = Radii.of_kernel(3, 5, far, near)
    assert (radii.finest, radii.reach) == (F(finest), F(reach))
    assert radii.geometry == Geometry(3 / (2 * PI), F(5, 3), None, 1, "tube")


def test_a_kernel_vanishes_on_the_inner_wall_and_inside_the_cable_on_the_outer_too():
    found = [Radii.of_kernel(3, 5, r, 4).vanishes(region) for r in (3, 4.5, 5) for region in ("exterior", "coax")]
    assert found == [True, True, False, False, False, True]


def test_a_cut_may_be_from_one_over_a_to_400_e_folds():
    radii = Radii.of_moment("beta", 4, 5, 4.25, 4.75)
    assert (radii.cut(0.25, "asymptotic"), radii.cut(800, "exact")) == (0.25, 800)
    with pytest.raises(InputError, match=r"400/abs\(XK - XL\) = 800"):
        radii.cut(801, "exact")


@pytest.mark.parametrize(("a", "ratio"), [(4 * PI, F("1.1")), (F("1e-6"), 10**4)])
def test_the_largest_walls_allow_for_a_rounding_and_no_more(a, ratio):
    rounding, more = 1 + F("4e-16"), 1 + F("1e-14")
    assert Radii.of_gap(a * rounding, a * ratio * rounding**2).near == a * rounding
    with pytest.raises(InputError, match="is outside the supported range"):
        Radii.of_gap(a * more, a * ratio * more**2)
