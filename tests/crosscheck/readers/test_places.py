"""Which printed points have a true field or charge. The wire's radius is 0.01 wavelengths, and its arm 0.25."""

from fractions import Fraction

import pytest

from crosscheck.description.building import antenna_from
from crosscheck.readers.places import Space

CABLE = {"radius": "0.01", "ratio": "3"}
ENDLESS = Space(antenna_from(CABLE))
TUBE = Space(antenna_from(CABLE | {"length": "0.25"}))
ROD = Space(antenna_from(CABLE | {"length": "0.25", "end": "rod"}))
DIPOLE = Space(antenna_from({"radius": "0.01", "length": "0.5", "gap": "0.02", "dipole": True, "end": "rod"}))
WALL, FACE = Fraction("0.01"), Fraction("0.25")
FAR = "the point is more than 100 wavelengths from the wire"


@pytest.mark.parametrize(
    ("space", "printed", "meant"),
    [
        (ROD, (0.00991, 0.1), (WALL, 0.1)),
        (ROD, (0.00989, 0.1), (0.00989, 0.1)),
        (ROD, (0.05, -0.0001), (0.05, 0)),
        (ROD, (0.05, -0.00011), (0.05, -0.00011)),
        (DIPOLE, (0.05, -0.00009), (0.05, -0.00009)),
        (ROD, (0.005, 0.24991), (0.005, FACE)),
        (DIPOLE, (0.005, -0.24991), (0.005, -FACE)),
        (TUBE, (0.005, 0.24991), (0.005, 0.24991)),
        (ROD, (0.05, 0.24991), (0.05, 0.24991)),
        (DIPOLE, (0.01005, -0.3), (0.01005, -0.3)),
    ],
)
def test_a_point_within_its_slack_of_a_surface_is_on_it(space, printed, meant):
    assert space.point(*printed, 0.0001) == meant


def test_a_point_with_no_slack_is_off_a_surface_by_the_rounding_of_a_double_at_most():
    assert ROD.point(0.01 - 1e-15, 0.1) == (WALL, 0.1)
    assert ROD.point(0.01 - 1e-13, 0.1) == (0.01 - 1e-13, 0.1)
    assert DIPOLE.point(0.005, -0.25 + 1e-14) == (0.005, -FACE)


@pytest.mark.parametrize(
    ("space", "point", "why"),
    [
        (TUBE, (-0.001, 0.1), "r is negative, and it is the distance from the axis"),
        (TUBE, (0, 0.1), ""),
        (ROD, (0.0099, 0.1), "the point is inside the metal"),
        (ROD, (0.0099, 0.1, 0.0002), ""),
        (TUBE, (100, 100.25), ""),
        (TUBE, (100.1, 3), FAR),
        (DIPOLE, (3, -100.3), FAR),
        (ENDLESS, (3, 10_000), ""),
        (ENDLESS, (3, 10_001), FAR),
        (TUBE, (3, 0), ""),
        (TUBE, (3, -0.001), "the point is below the ground"),
        # An edge is kept clear by four times the slack, and two millionths of the radius.
        (TUBE, (0.01, 0.2539, 0.001), "the field is infinite on the rim of a tip"),
        (TUBE, (0.01, 0.2541, 0.001), ""),
        (TUBE, (0.03, 1.9e-8), "the field is infinite on the aperture's outer edge"),
        (TUBE, (0.03, 2.1e-8), ""),
    ],
)
def test_why_a_point_has_no_field(space, point, why):
    assert space.why_no_field(*point) == why


@pytest.mark.parametrize(
    ("space", "place", "why"),
    [
        (TUBE, (0,), ""),
        (TUBE, (-0.1,), "the place is not on the wire"),
        (DIPOLE, (-0.1,), ""),
        (DIPOLE, (-0.252, 0.001), "the place is not on the wire"),
        (TUBE, (0.2505, 0.001), "the charge is infinite on the rim of a tip"),
        (TUBE, (0.25 + 1e-14,), "the charge is infinite on the rim of a tip"),
    ],
)
def test_why_a_place_has_no_charge(space, place, why):
    assert space.why_no_charge(*place) == why


def test_an_exact_point_near_an_edge_is_clear_of_it():
    assert (TUBE.edge_near(0.01, 0.25), TUBE.edge_near(0.01, 0.2501)) == ("the rim of a tip", "")
