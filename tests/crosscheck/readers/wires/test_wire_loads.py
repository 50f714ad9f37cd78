"""Loads that are given segment by segment: the wire's own impedance, lumped loads, and a twin's termination."""

import math
from fractions import Fraction
from itertools import pairwise

import pytest

from crosscheck.readers.wires.conductor import Conductor, Wire
from crosscheck.readers.wires.loading import Conductivity, Fixed, Loading, Loads, Polynomials, Rlc, Stretch
from crosscheck.readers.wires.printout import Rounded
from crosscheck.readers.wires.same_antenna import Layout
from crosscheck.readers.wires.surroundings import SecondWire
from reference.problem import Band, Circuit, Dipole, Gap, InputError, Load, Metal, Twin

HERTZ = Fraction(30_000_000)
COPPER = Conductivity(Fraction(58_000_000))


def conductor(segments, joints=None):
    """Its segments are 4 m long, unless it has `joints`. Points within 4 mm are one point."""
    wire = Wire((0, 0, 0), (0, 0, 4 * segments), 0.001, Rounded(0.01, 0), segments)
    return Conductor([wire], joints and [(0, 0, z) for z in joints])


def loading(wire, each):
    """`each` has a list of elements for each segment, or else its ohms."""
    elements = [listed if isinstance(listed, list) else [Fixed(listed)] for listed in each]
    return Loading(dict(zip((Band(*ends) for ends in pairwise(wire.nodes)), elements, strict=True)), 0)


def loads(each, joints=None):
    """The wire's own load, and the lumped ones by the index of their segment."""
    wire = conductor(len(each), joints)
    found = loading(wire, each).at(HERTZ, wire)
    return found.wire, {wire.nodes.index(band.low): load for band, load in found.lumped.items()}


@pytest.mark.parametrize(
    ("each", "per_metre", "lumped"),
    [
        ([12 + 20j, 12 - 30j, 12 + 20j, 12.5 + 20j, 12 + 20j], 3 + 5j, {1: -50j, 3: 0.5}),
        ([400, 400.039, 400, 400.041, 400], 100, {3: 0.041}),  # A part in 10,000 is rounding.
        ([4e-4, 4.03e-4, 4e-4, 4.05e-4, 4e-4], 1e-4, {3: 5e-6}),  # So are a few units of the sixth decimal.
        ([12, 12, 20, 28], 0, {0: 12, 1: 12, 2: 20, 3: 28}),  # Half is not most.
        ([12, 8, 12], 0, {0: 12, 1: 8, 2: 12}),  # The middle would be left with -4 ohms.
        ([12 - 20j] * 15, 0, dict.fromkeys(range(15), 12 - 20j)),
        ([12 - 20j] * 16, 3 - 5j, {}),
    ],
)
def test_what_most_segments_have_is_the_wires_own(each, per_metre, lumped):
    assert loads(each) == (pytest.approx(per_metre), pytest.approx(lumped))


def test_unequal_segments_are_alike_within_the_rounding_of_their_lengths():
    # At 100 ohms a metre, 4 mm is 0.4 ohms, and a part in 10,000 of 4 m is 0.04 more.
    found = loads([200, 400.43, 400.45, 400, 600], joints=(2, 6, 10, 14))
    assert found == (pytest.approx(100), pytest.approx({2: 0.45}))


@pytest.mark.parametrize(("per_metre", "times"), [(False, 1), (True, 4)])
def test_a_circuit_stays_one_unless_it_shares_its_segment(per_metre, times):
    henries, farads = Fraction("3e-7"), Fraction("5e-11")
    trap, resistor = Rlc(70, henries, farads, True, per_metre), Rlc(7, 0, 0, False, per_metre)
    circuit = Circuit(
        HERTZ, resistance=70 * times, inductance=henries * times, capacitance=farads * times, parallel=True
    )
    assert loads([[], [trap], [resistor, Fixed(3j)]]) == (0, {1: circuit, 2: 7 * times + 3j})


def test_a_metal_is_the_wires_own_only_if_every_segment_has_it():
    assert loads([[COPPER], [COPPER, Fixed(7)], [COPPER]]) == (COPPER, {1: 7})
    wire, lumped = loads([[COPPER], [COPPER], [Conductivity(Fraction(58_000_000, 9))]])
    # A ninth of the conductivity has three times the surface impedance.
    assert lumped == pytest.approx({2: 2 * 4 * wire}, rel=3e-3)


def test_a_very_thick_wire_has_the_surface_impedance_of_its_metal():
    surface = math.sqrt(math.pi * 3e7 * 4e-7 * math.pi / 1e18)
    ohms = Conductivity(Fraction(10**18)).ohms(Stretch(HERTZ, 3, 5))
    assert ohms / surface == pytest.approx((1 + 1j) * 3 / (math.tau * 5))


def test_a_load_at_its_pole_is_refused():
    with pytest.raises(InputError, match=r"^a load is an open circuit$"):
        loads([[], [Polynomials((5,), (0,))], [Fixed(3)]])


FIRST, MIDDLE = Band(0, Fraction(1, 3)), Band(Fraction(1, 3), Fraction(2, 3))


def termination(each, fed, feed=MIDDLE):
    wire = conductor(3)
    return SecondWire(wire, loading(wire, each)).termination(HERTZ, fed, feed)


@pytest.mark.parametrize(
    ("each", "fed", "ohms"),
    [
        ([[], [], []], Loads(0, {}), 0),
        ([[], 30 - 40j, []], Loads(0, {}), 30 - 40j),
        ([[], [], []], Loads(0, {MIDDLE: 40j}), -40j),
        ([100.00009, [Rlc(70, 0, 0, False, False)], []], Loads(0, {FIRST: 100, MIDDLE: 20}), 50),
        ([[COPPER], [COPPER, Fixed(7)], [COPPER]], Loads(COPPER, {}), 7),
    ],
)
def test_the_termination_is_what_the_twin_has_beyond_the_fed_wire(each, fed, ohms):
    assert termination(each, fed) == ohms


@pytest.mark.parametrize(
    ("each", "fed"), [([[]] * 3, Loads(COPPER, {})), ([100.00011, [], []], Loads(0, {FIRST: 100}))]
)
def test_twins_that_are_loaded_differently_are_refused(each, fed):
    with pytest.raises(InputError, match="not loaded alike, and only the segment that faces the source may differ"):
        termination(each, fed)


def layout(segments=25, width="0.02", position=None, **more):
    return Layout(Dipole("0.001", "0.5", Gap(width, position), **more), HERTZ, segments)


def loaded(*loads):
    """Each load is its resistance and its position."""
    return {"loads": [Load((ohms, 0), "0.02", position) for ohms, position in loads]}


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        # Half a segment of each mesh is 0.01 + 0.005, however narrow the source.
        ({}, {"segments": 50, "width": "1e-6", "position": "0.014"}, True),
        ({}, {"segments": 50, "width": "1e-6", "position": "0.016"}, False),
        (loaded((30, "0.1")), loaded((30, "0.121")), False),
        # A hundredth of the mean, and 0.2 ohms.
        (loaded((100, "0.1")), loaded(("101.2", "0.1")), True),
        (loaded((100, "0.1")), loaded(("101.22", "0.1")), False),
        (loaded((30, "0.1"), (70, "-0.1")), loaded((70, "-0.1"), (30, "0.1")), True),
        ({}, {"wire_impedance": ("0.1", "0.1")}, True),
        ({}, {"wire_impedance": (0, 3)}, False),
        ({}, {"wire_impedance": Metal(HERTZ, conductivity=10**6)}, False),
        ({"surroundings": Twin("0.2")}, {"surroundings": Twin("0.2001")}, False),
        ({"surroundings": Twin("0.2")}, {"surroundings": Twin("0.2", (0, 3))}, False),
    ],
)
def test_meshes_of_one_antenna_differ_by_no_more_than_a_segment_and_a_hundredth(one, other, same):
    assert (layout(**one) == layout(**other), layout(**other) == layout(**one)) == (same, same)
