"""The antenna that a wire code's model stands for: its sizes, their rounding, its directions and its description."""

import math
from fractions import Fraction
from itertools import pairwise

import pytest

from crosscheck.readers.wires.conductor import Conductor, Wire
from crosscheck.readers.wires.loading import Conductivity, Fixed, Loading, Rlc
from crosscheck.readers.wires.model import Wave, WireModel
from crosscheck.readers.wires.printout import Rounded
from crosscheck.readers.wires.surroundings import Earth, SecondWire, Soil
from reference.problem import Band, InputError

#: Its wavelength is 10 m, to a part in 10,000.
WAVE = Wave(Fraction(29_980_000), Fraction(10), 1e-4)
SOIL = Earth(Soil(Rounded(13, 0.5), Rounded(0.005, 0.0001)))


def conductor(start=(0, 0, 0), end=(0, 0, 5), joints=None, radius=0.01):
    """It has 25 segments, unless it has `joints` on the z axis."""
    wire = Wire(start, end, 0.001, Rounded(radius, 3e-5), len(joints) + 1 if joints else 25)
    return Conductor([wire], joints and [(0, 0, z) for z in joints])


UPRIGHT, RAISED, LEVEL = conductor(), conductor((0, 0, 1.5), (0, 0, 6.5)), conductor((0, 0, 4), (0, 5, 4))
BESIDE = conductor((0, 4, 0), (0, 4, 5))
#: Its segments are 50, 100, 150, 40, 60 and 100 radii long.
UNEVEN = conductor(joints=(0.5, 1.5, 3, 3.4, 4))


def loading(loads, everywhere=(), wire=UPRIGHT):
    """`loads` has an element for some indices of segments. The values are known to 0.19%."""
    bands = enumerate(Band(*ends) for ends in pairwise(wire.nodes))
    return Loading({band: [*everywhere, *([loads[n]] if n in loads else [])] for n, band in bands}, 0.0019)


def model(wire=UPRIGHT, segment=12, grounded=False, **more):
    return WireModel(wire, grounded, Band(*wire.nodes[segment : segment + 2]), **more)


def at_node(node, grounded=False, **more):
    return WireModel(UPRIGHT, grounded, Band(Fraction(node, 25), Fraction(node, 25)), **more)


def antennas(model):
    return model.antennas(WAVE, "tube")


def moved(model):
    """The antennas that allow for rounding, less the two for the radius and the length."""
    return antennas(model)[1][2:]


@pytest.mark.parametrize(
    ("megahertz", "metres", "wavelength", "rounding"),
    [
        # NEC's light is 25.15 parts in a million too fast, and the frequency has 2 more.
        ((25, 5e-5), (11.992, 5e-4), "11.992", 27.15e-6),
        # The printed wavelength shows that the error is less than that.
        ((25, 0.005), (11.9921, 5e-5), "11.992", 0.00015 / 11.992),
        ((25, 5e-7), (11.9917, 5e-6), "11.99169832", (1.68e-6 + 5e-6) / 11.9917),
        ((25, 0.005), (12, 5e-4), "12", 5e-4 / 12),
    ],
)
def test_the_wavelength_is_that_of_a_known_speed_of_light_if_one_fits(megahertz, metres, wavelength, rounding):
    wave = Wave.of(Rounded(*megahertz), Rounded(*metres))
    assert wave == (25_000_000, Fraction(wavelength), pytest.approx(rounding, rel=1e-3))


@pytest.mark.parametrize(("megahertz", "metres"), [(0, 12), (math.inf, 12), (25, 0.005), (25, math.inf)])
def test_a_wave_needs_a_frequency_and_a_wavelength(megahertz, metres):
    with pytest.raises(InputError, match=r"^the frequency or the wavelength is not above 0$"):
        Wave.of(Rounded(megahertz, 0.005), Rounded(metres, 0.005))


def test_each_size_grows_by_its_own_rounding_and_that_of_the_wavelength():
    _, (thicker, longer) = antennas(model(loading=loading({})))
    assert (thicker.radius, thicker.length) == (Fraction("0.001") * Fraction("1.0031"), Fraction("0.5"))
    assert (longer.radius, longer.length) == (Fraction("0.001"), Fraction("0.5") * Fraction("1.0005"))


def test_a_size_at_the_limit_of_the_range_shrinks_instead():
    _, (_, shorter, _) = antennas(model(conductor(end=(0, 0, 100_000), joints=[1]), 0, grounded=True))
    assert shorter.length == 10_000 * (1 - Fraction("1e-4") - Fraction("1e-8"))


def test_each_constant_of_the_ground_moves_alone():
    grounds = [antenna.surroundings for antenna in moved(model(RAISED, beside=SOIL))]
    assert [(ground.height, ground.permittivity, ground.conductivity) for ground in grounds] == [
        pytest.approx(numbers) for numbers in [(0.4 * 1.00035, 13, 0.005), (0.4, 13.5, 0.005), (0.4, 13, 0.0051)]
    ]


def test_a_gap_between_unequal_segments_narrows_by_the_rounding_of_both_edges():
    (narrower,) = moved(model(UNEVEN, 3))
    assert float(narrower.feed.width) == pytest.approx(0.0398)
    (only,) = moved(model(UNEVEN, 3, loading=loading({3: Fixed(7)}, wire=UNEVEN)))
    assert only.feed.width == only.loads[0].width == Fraction("0.04")


def test_loads_grow_by_their_rounding_and_that_of_the_wavelength():
    (lumped,) = moved(model(loading=loading({4: Fixed(30 - 40j)})))
    assert complex(*lumped.loads[0].ohms) == pytest.approx((30 - 40j) * 1.002)
    (spread,) = moved(model(loading=loading({}, [Fixed(3 + 4j)])))  # A wavelength has 50 segments.
    assert complex(*spread.wire_impedance) == pytest.approx((150 + 200j) * 1.002)
    (metal,) = moved(model(loading=loading({}, [Conductivity(Fraction(1002))])))
    assert metal.wire_impedance.conductivity == 1000


def test_the_roundings_of_a_coil_and_a_capacitor_do_not_cancel_at_resonance():
    omega = Fraction(math.tau * 29.98e6)
    tuned = model(loading=loading({4: Rlc(7, 500 / omega, 1 / (500 * omega), False, False)}))
    assert complex(*antennas(tuned)[0].loads[0].ohms) == pytest.approx(7)
    # Each reactance of 500 ohms moves by twice the 0.2%.
    assert complex(*moved(tuned)[0].loads[0].ohms) == pytest.approx(7.014 + 4j, abs=0.002)


def test_a_twins_termination_and_spacing_move():
    loaded, further = moved(model(loading=loading({}), beside=SecondWire(BESIDE, loading({12: Fixed(50)}))))
    assert (loaded.surroundings.spacing, *loaded.surroundings.termination) == pytest.approx((0.4, 50.1, 0))
    assert (further.surroundings.spacing, *further.surroundings.termination) == pytest.approx((0.4 * 1.0006, 50, 0))
    assert len(moved(model(loading=loading({}), beside=SecondWire(BESIDE, loading({}))))) == 1


@pytest.mark.parametrize(
    ("more", "reason"),
    [
        ({"segment": 24, "grounded": True}, "the source is at a tip"),
        ({"loading": loading({}, [Fixed(3 - 0.004j)])}, "the load along the whole wire is capacitive"),
        (
            {"loading": loading(dict.fromkeys(range(1, 17), Fixed(7)))},
            "16 segments have a load of their own, above the limit of 15; one that is the same on every segment does",
        ),
    ],
)
def test_sources_and_loads_with_no_true_value_are_refused(more, reason):
    with pytest.raises(InputError, match=f"^{reason}"):
        antennas(model(**more))


def test_loads_make_room_for_the_sliver_that_stands_for_a_source_of_no_width():
    wire = conductor(radius=0.4)
    feed, loads = Band(wire.nodes[10], wire.nodes[10]), dict.fromkeys((4, 9, 10, 15), Fixed(7))
    antenna, _ = antennas(WireModel(wire, True, feed, loading(loads)))
    edges = [("0.08", "0.1"), ("0.18", "0.19999998"), ("0.20000002", "0.22"), ("0.3", "0.32")]
    assert antenna.feed.width == antenna.radius / 10**6 == Fraction("4e-8")
    assert [load.band for load in antenna.loads] == [tuple(map(Fraction, pair)) for pair in edges]


def test_a_source_inside_a_load_cannot_lose_its_width():
    with pytest.raises(InputError, match=r"^a load shares the source's segment"):
        antennas(model(loading=loading({12: Fixed(7)})).narrowed())
    antenna, _ = antennas(model(segment=0, grounded=True, loading=loading({0: Fixed(7)})).narrowed())
    assert antenna.loads[0].band == (Fraction("1e-8"), Fraction("0.02"))


def test_the_segments_beside_a_source_of_no_width():
    assert model(segment=4).span_beside_source() == (0, 0)
    assert model(segment=4).narrowed().span_beside_source() == (0.16, 0.2)
    assert at_node(4).span_beside_source() == (0.12, 0.2)
    low, high = at_node(0, grounded=True).span_beside_source()
    assert low < 0 and high == 0.04


@pytest.mark.parametrize(("segment", "source", "neighbour"), [(0, 50, 100), (1, 100, 50), (3, 40, 150), (4, 60, 100)])
def test_the_neighbour_of_the_source_is_the_one_least_like_it(segment, source, neighbour):
    assert model(UNEVEN, segment, grounded=True).segments() == pytest.approx((40, source, neighbour, False))


@pytest.mark.parametrize(
    ("model", "spherical", "ours"),
    [
        (model(conductor(end=(0.003, 0, 5))), (130, 70), (130, 0)),
        (model(LEVEL), (90, 60), (30, 0)),
        (model(RAISED, beside=Earth()), (90, 70), (90, 0)),
        (model(RAISED, beside=Earth()), (90.5, 70), None),
        # The wire lies along y, and the twin is along y from its wire.
        (model(LEVEL, beside=Earth()), (30, 70), (30, 340)),
        (model(LEVEL, beside=Earth()), (0, 70), (0, 0)),
        (model(beside=SecondWire(BESIDE, None)), (130, 200), (130, 110)),
        (model(beside=SecondWire(BESIDE, None)), (180, 200), (180, 0)),
    ],
)
def test_directions_are_turned_into_the_antennas_own(model, spherical, ours):
    assert model.angles(*spherical) == ours


DIPOLE, MONOPOLE = "a dipole 5 m long and 0.01 m in radius", "a monopole 5 m high and 0.01 m in radius"
CENTRE = f"{DIPOLE}, fed at its centre across one segment"


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (at_node(4, grounded=True), f"{MONOPOLE}, fed 16.0% of the way along by a source of no width."),
        (model(segment=0, grounded=True, straddles=True), f"{MONOPOLE}, fed at its base across half a segment."),
        (
            model(loading=loading({4: Fixed(7)}, [Conductivity(Fraction(3500))])),
            f"{CENTRE}, with 1 lumped load and a conductivity of 3500 S/m.",
        ),
        (
            model(loading=loading({4: Fixed(7), 6: Fixed(9)}, [Fixed(3)])),
            f"{CENTRE}, with 2 lumped loads and an impedance along the whole wire.",
        ),
        (model(RAISED, beside=SOIL), f"{CENTRE}. It is vertical, with its middle 4 m above real ground."),
        (model(LEVEL, beside=Earth()), f"{CENTRE}. It is horizontal, with its middle 4 m above perfect ground."),
        (model(beside=SecondWire(BESIDE, None)), f"{CENTRE}. Its twin is 4 m away."),
    ],
)
def test_the_user_is_told_what_was_understood(model, words):
    assert model.described(antennas(model)[0], receiving=False) == f"The model is {words}"
