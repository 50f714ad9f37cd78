"""Which wires make one straight conductor, a pair of twins or a monopole, as far as their printed digits can tell."""

from fractions import Fraction

import pytest

from crosscheck.readers.wires.conductor import Conductor, Wire, cross, pieces_of
from crosscheck.readers.wires.printout import Rounded
from crosscheck.readers.wires.surroundings import Earth, conductors_of, is_monopole, spacing
from reference.problem import InputError


def wire(start, end, segments=4, slack=0.001, radius=0.05):
    """A number stands for a point on the z axis. With this slack, points within 4 mm are one point."""
    start, end = (point if isinstance(point, tuple) else (0, 0, point) for point in (start, end))
    return Wire(start, end, slack, Rounded(radius, 0.0005), segments)


def answer(function, *arguments):
    """What the function returns, or the words with which it refuses."""
    try:
        return function(*arguments)
    except InputError as error:
        return str(error)


def test_the_vector_product():
    assert cross((2, 3, 5), (7, 11, 13)) == (39 - 55, 35 - 26, 22 - 21)


@pytest.mark.parametrize(
    ("foot", "top", "middle"),
    [
        ((7, 9, 1), (3, 5, 1.5), (5, 7, 1.25)),
        ((7, 5, 1.003), (3, 5.5, 1), (5, 5.25, 1.0015)),
        ((3, 5.003, 1), (3.5, 5, 1), (3.25, 5.0015, 1)),
    ],
)
def test_the_top_is_the_end_that_is_higher_or_further_along_y_or_x(foot, top, middle):
    for conductor in Conductor([wire(foot, top)]), Conductor([wire(top, foot)]):
        assert (conductor.foot, conductor.top, conductor.middle) == (foot, top, pytest.approx(middle))


def test_wires_may_come_in_any_order_and_direction_and_the_coarsest_sets_the_slack():
    conductor = Conductor([wire(3, 5, 2, slack=1e-5), wire(3, 2, 1), wire(8, 5.0039, 3, radius=0.0504)])
    assert (conductor.foot, conductor.top, conductor.slack) == ((0, 0, 2), (0, 0, 8), 0.001)
    assert (conductor.even, conductor.nodes) == (True, [Fraction(n, 6) for n in range(7)])
    assert conductor.segment_radii == pytest.approx([20] * 6)


@pytest.mark.parametrize(
    ("joints", "even", "nodes"),
    [
        ((2.497, 5.003, 7.5), True, ["0.25", "0.5", "0.75"]),
        ((2.495, 5, 7.5), False, ["0.2495", "0.5", "0.75"]),
        ((8.999, 1.003, 5.001), False, ["0.1002", "0.5", "0.8998"]),
        ((1, 5, 8.995), False, ["0.1", "0.5", "0.8995"]),
    ],
)
def test_segments_that_may_be_equal_or_symmetric_are_exactly_so(joints, even, nodes):
    conductor = Conductor([wire(0, 10)], [(0, 0, z) for z in joints])
    assert (conductor.even, conductor.nodes) == (even, [0, *map(Fraction, nodes), 1])


@pytest.mark.parametrize(
    ("wires", "joints", "reason"),
    [
        ([], None, "no wire is listed before these results"),
        ([wire(0, 500, 5000), wire(500, 1000, 5001)], None, "the model has more than the limit of 10000 segments"),
        ([wire(0, 500, 10_000)], [], "the list of segments is cut short or damaged"),
        ([wire(0, 5), wire(5, 5.031)], None, "the segments are too short for the printed digits"),
        ([wire(0, 5), wire(5.0041, 8)], None, "there is more than one conductor: the wires do not join end to end"),
        ([wire(0, 5), wire(4.9959, 8)], None, "there is more than one conductor: the wires overlap"),
        ([wire(0, 5), wire(5, 8, radius=0.0494)], None, "the wires differ in radius"),
        ([wire(0, 5), wire((3, 0, 0), (3, 0, 5))], None, "the wires make 2 pieces whose ends do not meet"),
    ],
)
def test_wires_that_are_no_conductor_are_refused_with_the_reason(wires, joints, reason):
    assert reason in answer(Conductor, wires, joints)


def test_segments_need_only_be_twice_as_long_as_points_are_uncertain():
    assert Conductor([wire(0, 0.033)]).nodes == [0, 0.25, 0.5, 0.75, 1]


@pytest.mark.parametrize(("start", "sizes"), [(5.0039, [2]), (5.0041, [1, 1])])
def test_ends_meet_within_the_coarser_rounding(start, sizes):
    assert list(map(len, pieces_of([wire(0, 5), wire(start, 8, slack=1e-5)]))) == sizes


def test_a_height_has_the_rounding_of_one_end_and_a_length_that_of_both():
    assert Conductor([wire(0.003, 5)]).extent(grounded=True) == (5, 0.001)
    tilted = Conductor([wire((3, 0, 0), (0, 0, 4))])  # Each end moves along it by 0.6 + 0.8 of the slack.
    assert tilted.extent(grounded=False) == pytest.approx((5, 2 * 0.0014))


@pytest.mark.parametrize(
    ("second", "fault"),
    [
        (wire((15, 0, 0), (15.003, 0, 5.003), slack=1e-5, radius=0.0504), ""),
        (wire((15, 0, 0), (15.005, 0, 5)), "are not parallel"),
        (wire(7, (3, 0, 11)), "are not parallel"),
        # Over three lengths, a tilt that is lost in the rounding adds three times the 4 mm.
        (wire((15, 0, 0.015), (15, 0, 5.015)), ""),
        (wire((15, 0, -0.017), (15, 0, 4.983)), "are staggered"),
    ],
)
def test_twins_are_alike_within_their_rounding(second, fault):
    found = answer(lambda: len(conductors_of([wire(0, 5), second])))
    assert found == (
        f"there are two conductors, which {fault}; only equal ones, side by side, are solved" if fault else 2
    )


def test_the_spacing_has_the_rounding_of_both_wires():
    one, other = Conductor([wire(0, 5)]), Conductor([wire((3, -4, 0), (3, -4, 5), slack=0.003)])
    assert spacing(one, other) == pytest.approx((5, 0.004 * (0.6 + 0.8)))
    assert spacing(one, one) == (0, 0)


@pytest.mark.parametrize(
    ("wires", "earth", "expected"),
    [
        ([wire(-0.003, 5)], Earth(), True),
        ([wire(0.005, 5)], Earth(), False),
        ([wire(0, (5, 0, 0.003))], Earth(), "the wire lies on the ground"),
        ([wire(1, (5, 0, 1.005))], Earth(), "the wire slopes, and over ground it must be vertical or horizontal"),
    ],
)
def test_a_monopole_is_one_upright_wire_on_perfect_ground(wires, earth, expected):
    assert answer(is_monopole, conductors_of(wires), earth) == expected
