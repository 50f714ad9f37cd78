"""An antenna's properties as text and as a live solver's keywords, and the stand-in for a source of no width."""

import math
from fractions import Fraction

import pytest

from crosscheck.description.properties import FLAGS
from crosscheck.description.thin_gap import with_thin_gap
from crosscheck.description.writing import (
    FIELDS,
    FIELDS_ALONE,
    absent_surroundings,
    fields,
    free_space_text,
    keywords,
    usual_keywords,
)
from reference.problem import PI, Circuit, Coax, Dipole, Frill, Gap, Ground, Load, Monopole, Twin

WIRE = {"radius": "0.001", "length": "0.5", "end": "tube", "dipole": "true", "gap": "0.02", "reading": "mean"}
ALONE = {
    "above_ground": None,
    "horizontal": False,
    "ground_permittivity": None,
    "ground_loss": 0,
    "twin": None,
    "twin_termination": [0, 0],
}


def dipole(**more):
    return Dipole(0.001, 0.5, Gap(0.02), **more)


@pytest.mark.parametrize(
    ("surroundings", "text", "told"),
    [
        (Ground(3), {"above_ground": "3"}, {"above_ground": 3}),
        (
            Ground(3, "horizontal", permittivity=13, loss=4),
            {"above_ground": "3", "horizontal": "true", "ground_permittivity": "13", "ground_loss": "4"},
            {"above_ground": 3, "horizontal": True, "ground_permittivity": 13, "ground_loss": 4},
        ),
        (Twin(3), {"twin": "3"}, {"twin": 3}),
        (Twin(3, (0, -7)), {"twin": "3", "twin_termination": "0,-7"}, {"twin": 3, "twin_termination": [0, -7]}),
    ],
)
def test_surroundings_add_only_what_they_have_to_the_text_and_all_of_it_to_a_call(surroundings, text, told):
    antenna = dipole(surroundings=surroundings)
    assert fields(antenna) == WIRE | text
    assert keywords(antenna) == keywords(dipole()) | ALONE | told
    assert (absent_surroundings(antenna), absent_surroundings(dipole())) == ({}, ALONE)


def test_a_solver_that_lacks_a_keyword_is_taken_to_mean_the_plainest_antenna():
    assert usual_keywords(Monopole(0.01, 0.3, Coax(3, 4), end="rod")) == {
        "length": math.inf,
        "permittivity": 1,
        "end": "tube",
    }
    assert usual_keywords(Monopole(0.01, "inf", Coax(3), end="rod"))["end"] == "rod"
    assert usual_keywords(Dipole(0.01, 0.5, Gap(0.02, 0.1, reading="centre", open=True), end="rod")) == {
        "length": math.inf,
        "end": "tube",
        "dipole": False,
        "gap_position": 0,
        "reading": "mean",
        "open_gap": False,
        "loads": [],
        "wire_impedance": None,
    }


def test_flags_say_which_parts_an_antenna_has():
    told = keywords(Monopole(0.01, 0.3, Frill(3)))
    assert told == {"radius": 0.01, "length": 0.3, "end": "tube", "dipole": False, "frill": True, "ratio": 3}
    assert set(FLAGS) == {"dipole", "frill", "open_gap", "horizontal"}
    assert set(FIELDS) - set(FIELDS_ALONE) == {*ALONE, "ground_conductivity"}


def test_a_coil_on_a_perfect_wire_brings_its_frequency():
    coil = Load(Circuit("7MHz", inductance="3uH"), 0.01, 0.1)
    assert fields(dipole(loads=[coil]))["frequency_hz"] == "7000000"


@pytest.mark.parametrize(("ratio", "text"), [("1.0987654321987654", "1.09876543220"), ("1.1234567", "1.12")])
def test_a_ratio_near_one_has_nine_digits_more(ratio, text):
    assert Fraction(fields(Monopole(0.01, 0.3, Coax(ratio)), 3)["ratio"]) == Fraction(text)


def test_the_reports_impedance_of_free_space_keeps_its_name():
    assert [free_space_text(ohms, 5) for ohms in (120 * PI, 100 * PI)] == ["120pi", "314.16"]


@pytest.mark.parametrize(
    ("given", "feed"),
    [
        ({"gap_position": None}, {"ratio": Fraction("1.000000001"), "frill": False, "reading": None}),
        ({"gap_position": "0mm"}, {"ratio": Fraction("1.000000001"), "frill": False, "reading": None}),
        ({"gap_position": "-0.1"}, {"gap_position": "-0.1", "gap": Fraction("2e-6")}),
    ],
)
def test_a_source_of_no_width_is_the_thinnest_cable_unless_it_is_off_the_base(given, feed):
    assert with_thin_gap({"radius": "0.01", "ratio": "3"} | given) == {"radius": "0.01"} | feed
