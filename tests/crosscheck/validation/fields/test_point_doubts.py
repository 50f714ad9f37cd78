"""The floors and the doubts of near fields and charges, against made-up true fields that are easy to work with."""

import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from crosscheck.readers.fields import Curve, FieldMap, FieldPoint, Spot
from crosscheck.validation.fields.points import PointJudge
from fastpath.numerics.accuracy import EVERYDAY
from reference.problem import Coax, Dipole, Gap, Load, Monopole

DIPOLE = Dipole(0.002, 0.4, Gap(0.02))


def solution(field=lambda r, z: (3, 4j, 2), antenna=DIPOLE):
    """`field` gives E_r, E_z and H_phi. The charge is 3z."""

    def at(r, z):
        return [part + np.zeros(len(r)) for part in field(r.astype(float), z.astype(float))]

    return SimpleNamespace(antenna=antenna, field=at, charge=lambda z: 3 * np.array(z))


def measured(*points, true=None, quantity="E", perturbed=(), allowed=0.01, **more):
    printed = FieldMap(quantity, tuple(FieldPoint(*point) for point in points), **more)
    return PointJudge(printed, true or solution(), 400).measure(perturbed, allowed)


@pytest.mark.parametrize(
    ("antenna", "r", "z", "largest"),
    [
        (DIPOLE, 0.05, 0, 0.4 / 0.2**2),
        (DIPOLE, 0.8, 0, 1 / 0.8**2),
        (DIPOLE, 0.2 * math.sqrt(2), 0, math.sqrt(0.4 / 0.2**2 * 0.6 / 0.4**2)),
        (DIPOLE, 0.32, 0.44, 1.04 / 0.4**2),
        (DIPOLE, 0.32, -0.44, 1.04 / 0.4**2),
        (Monopole(0.002, 0.2, Gap(0.02)), 0.32, 0.44, 0.44 / 0.4**2),
        (Monopole(0.01, 0.02, Coax(3)), 0.05, 0.01, 0.07 / 0.06**2),
        (Monopole(0.01, math.inf, Coax(3)), 0.05, 0.01, 0.24 / 0.25**2),
    ],
)
def test_a_null_is_held_to_a_tenth_of_the_largest_field_on_a_line_as_far_away(antenna, r, z, largest):
    """The line reaches as far beyond the tips as it is from the wire."""
    true = solution(lambda across, along: ((along - z) / across**2, 0, 0), antenna)
    found = measured(*((across, z, (0, 0, 0), 0) for across in (r, 0.05, 5)), true=true)
    assert found.compared.scale[0] == pytest.approx(largest / 10)


@pytest.mark.parametrize(
    ("quantity", "parts", "turn", "more"),
    [
        ("E", (1.8, 2.4, 4j), math.atan2(4, 3), {}),
        ("H", (-1.6, 1.2, 0), math.atan2(4, 3), {}),
        ("E", (None, 0, 4), 0, {"phased": False}),
        ("E", (5, None, None), 0, {"phased": False, "total": True}),
    ],
)
def test_the_truth_takes_the_solvers_axes_and_parts(quantity, parts, turn, more):
    found = measured((0.12345678, 0.98765432, parts, 0, 0, turn), quantity=quantity, **more)
    assert (found.verdict, found.where) == ("pass", "r = 0.1235, z = 0.9877 wavelengths")
    assert found.error < 1e-12


def test_the_doubt_of_a_point_adds_up_all_that_was_rounded():
    sloping, moved = (solution(lambda r, z, x=x: (0, x + 2 * r + 3 * z, 0)) for x in (5, 5.18))
    found = measured((0.5, 1, (0, 0, 9), 0.09, 0.003), (0.5, 1, (0, 0, 9), 0), true=sloping, perturbed=[moved] * 2)
    assert found.doubt == pytest.approx((0.09 + (2 + 3) * 0.003 + 2 * 0.18) / 9)
    # Rounding x and y also turns the part along r, by up to 0.003 / 0.5 radians.
    doubts = [measured((0.5, 1, (3, 0, 4j), 0, 0.003, turn)).doubt for turn in (1e-9, 0)]
    assert doubts == pytest.approx([3 * 0.006 / 5, 0], abs=1e-8)


@pytest.mark.parametrize("r", [0.0019, 0.0021])
def test_rounding_never_takes_a_point_through_the_wall(r):
    thicker = replace(DIPOLE, radius=0.0022)
    true, other = (solution(lambda r, z, a=a: (0, 1 + (r >= float(a.radius)), 0), a) for a in (DIPOLE, thicker))
    assert measured((r, 0.1, (0, 0, 1 + (r > 0.002)), 0, 9e-5), true=true, perturbed=[other]).doubt < 1e-9


@pytest.mark.parametrize(
    ("r", "loads", "promised"), [(9, [], EVERYDAY), (11, [], 1e-10), (9, [Load((5, 0), 0.01, 0.1)], 1e-10)]
)
def test_the_fast_paths_own_error_is_a_share_of_the_larger_of_e_and_zeta_h(r, loads, promised):
    true = solution(antenna=replace(DIPOLE, loads=loads))
    e, h = measured((r, 1, (3, 0, 4j), 0), true=true), measured((r, 1, (0, 2, 0), 0), true=true, quantity="H")
    assert [e.doubt / promised, h.doubt / promised] == pytest.approx([2 * 800 / 5, 2])


@pytest.mark.parametrize(("allowed", "doubt"), [(0.02, 0.025), (0.03, 0.1), (None, 0.1)])
def test_a_doubtful_point_does_not_excuse_one_that_surely_fails(allowed, doubt):
    found = measured((1, 1, (3.25, 0, 4j), 0.5), (2, 1, (3.15, 0, 4j), 0.025), allowed=allowed)
    assert (found.error, found.doubt) == pytest.approx((0.05, doubt))


def test_points_that_show_nothing_and_points_that_are_no_number():
    found = measured((-1, 0, (1, 0, 0), 0))
    assert (found.verdict, found.error, found.doubt) == (None, 0, 0)
    assert found.idle == "none of its points has a true value: r is negative, and it is the distance from the axis"
    found = measured((1, 1, (3, 0, 4j), 0), (2, 1, (math.nan, 0, 0), 0))
    assert (found.verdict, found.where) == ("fail", "r = 2, z = 1 wavelengths, where it is not a number")
    # The part along r is 0.6 of the whole.
    verdicts = [measured((1, 1, (x, None, None), 0), allowed=y).verdict for x, y in ((3, 0.59), (3, 0.61), (7, 0.61))]
    assert verdicts == ["pass", None, "fail"]


@pytest.mark.parametrize(("z", "scale"), [(0.15678, 3 * 0.15678), (-0.04321, 3 * 0.1)])
def test_a_charge_is_held_to_its_own_size_or_to_the_median(z, scale):
    printed = Curve("charge", (Spot(z, 3 * z + 0.06, 0.002, place_slack=0.001),), phased=True)
    found = PointJudge(printed, solution(), 400).measure([solution(antenna=replace(DIPOLE, length=0.404))], None)
    assert (found.error, found.doubt) == pytest.approx((0.06 / scale, (0.002 + 0.003 + 0.03 * abs(z)) / scale))
    assert (found.name, found.where) == ("charge", f"z = {z:.4g} wavelengths")
