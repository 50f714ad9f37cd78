"""The survey's regions hold the antennas that their names, and the manual's table, say they do."""

import math
import random
from collections import Counter

import pytest
from scipy import special

from crosscheck.checks.packages import SolutionQuantity
from crosscheck.survey import cables, gaps, near_fields, surroundings
from fastpath.numerics.accuracy import tolerance_for
from reference.problem import Coax, Dipole, Frill, Metal, Monopole

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def cases():
    return [case for module in (cables, gaps, surroundings, near_fields) for case in module.cases(1968)]


def within(cases, *regions):
    return [case.antenna for case in cases if case.region in regions]


def drawn(region, count=60):
    rng = random.Random(1)
    return [(gaps.REGIONS | surroundings.REGIONS)[region].draw(rng) for _ in range(count)]


def off_resonance(antenna):
    """The signed distance of ka from the nearest zero of J0, to three figures."""
    return float(f"{min(math.tau * float(antenna.radius) - special.jn_zeros(0, 5), key=abs):.3g}")


def test_there_are_as_many_cases_as_the_manual_says(cases):
    assert len(cases) == 650
    assert len(within(cases, "reception")) == 12


def test_everyday_cables_have_the_everyday_promise(cases):
    assert {tolerance_for(antenna) for antenna in within(cases, "everyday", "everyday corners")} == {1e-12}
    corners = within(cases, "everyday corners")
    assert {float(x.radius) for x in corners} >= {1e-5, 0.2}
    assert sorted({float(x.length) for x in corners}) == pytest.approx([0.05, 100, math.inf], rel=1e-5)
    assert {float(x.feed.ratio) for x in corners} >= {1.01, 100}
    assert {x.feed.permittivity for x in corners} == {1, 10}


def test_the_widest_and_the_shortest_corners_are_at_their_limits(cases):
    corners = [x for x in within(cases, "corners") if x.length != math.inf]
    apertures = [float(x.radius * (x.feed.ratio - 1)) for x in corners]
    in_the_cable = [width * math.sqrt(x.feed.permittivity) for width, x in zip(apertures, corners, strict=True)]
    assert max(in_the_cable) == pytest.approx(0.35, rel=1e-5)
    assert min(x.length / width for width, x in zip(apertures, corners, strict=True)) == pytest.approx(0.1, rel=1e-4)
    assert float(min(x.length / x.radius for x in corners)) == pytest.approx(0.01, rel=1e-4)


def test_cavities_are_approached_from_both_sides(cases):
    distances = {sign * distance for sign in (1, -1) for distance in (1e-2, 1e-4, 1.01e-6)}
    on_cables = within(cases, "interior resonance")
    assert {off_resonance(x) for x in on_cables if x.end == "tube"} == distances
    assert [abs(off_resonance(x)) < 1e-14 for x in on_cables if x.end == "rod"] == [True] * 4
    on_gaps = drawn("gaps, cavity resonance")
    assert {off_resonance(x) for x in on_gaps} == distances
    assert {(x.end, x.feed.open) for x in on_gaps} == {("tube", False), ("rod", True)}


def test_frills_and_other_quantities_take_their_turns(cases):
    turns = Counter(
        (case.questions[0].quantity, type(case.antenna), type(case.antenna.feed))
        for case in cases
        if case.region == "frills and [35]"
    )
    assert turns == {
        (SolutionQuantity.APPROXIMATION, Monopole, Coax): 12,
        (SolutionQuantity.ADMITTANCE, Monopole, Frill): 6,
        (SolutionQuantity.ADMITTANCE, Dipole, Frill): 6,
    }
    others = [case for case in cases if case.region == "fields and currents"]
    assert list(Counter(case.questions[0].quantity for case in others).values()) == [8] * 6
    on_frills = [case.questions[0].quantity for case in others if isinstance(case.antenna.feed, Frill)]
    assert on_frills == [SolutionQuantity.CURRENT] * 4


def test_everyday_gaps_come_in_every_kind():
    antennas = drawn("gaps, everyday", 200)
    assert {(x.grounded, x.end, x.feed.open) for x in antennas} == {
        (grounded, end, opened)
        for grounded in (True, False)
        for end, opened in (("tube", False), ("rod", False), ("rod", True))
    }
    assert {len(x.loads) for x in antennas} == {0, 1, 2}
    loads = [load for x in antennas for load in x.loads]
    assert {(load.impedance[0] > 0, load.impedance[1] > 0) for load in loads} == {
        (lossy, inductive) for lossy in (True, False) for inductive in (True, False)
    }
    assert {load.position > 0 for load in loads} == {True, False}
    assert all(1e-5 <= x.radius <= 0.2 and 0.05 <= x.arm <= 100 and 1e-4 <= x.feed.width <= 0.1 for x in antennas)


@pytest.mark.parametrize(
    ("region", "holds"),
    [
        ("gaps, thick", lambda x: x.end == "tube" and math.tau * x.radius > special.jn_zeros(0, 1)[0]),
        ("gaps, short", lambda x: x.arm <= 0.03),
        ("narrowest bands", lambda x: float(x.feed.width) == pytest.approx(max(1e-8, float(x.radius) * 1e-6))),
        ("widest bands", lambda x: x.feed.width == 1),
        ("metals", lambda x: isinstance(x.wire_impedance, Metal)),
        ("wire, thick and lossy", lambda x: x.radius >= 0.01 and math.hypot(*x.wire_impedance) > 1e3),
        ("sea water", lambda x: x.surroundings.permittivity == 81 and x.surroundings.loss >= 90),
        ("vertical, everyday", lambda x: 0.01 <= x.surroundings.height - x.arm <= 10),
        ("horizontal, everyday", lambda x: 0.05 <= x.surroundings.height <= 5 and x.arm <= 1),
        ("twins, everyday", lambda x: 0.1 <= x.surroundings.spacing <= 10 and x.arm <= 1),
    ],
)
def test_a_region_holds_what_its_name_says(region, holds):
    assert [antenna for antenna in drawn(region, 20) if not holds(antenna)] == []


def test_a_gap_comes_near_either_tip():
    assert {(x.grounded, x.feed.position > 0) for x in drawn("a band near a tip")} == {
        (True, True),
        (False, True),
        (False, False),
    }
