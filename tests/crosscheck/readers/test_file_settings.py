"""The band, the reference plane and the impedance of free space, from options and from comments."""

import math
from fractions import Fraction

import pytest
import whip

from crosscheck.readers.options import parse_band
from crosscheck.readers.samples import impedance_of_space
from crosscheck.readers.text import Text
from reference.problem import InputError, Metres

TABLE = "f (GHz),R,X\n" + whip.rows("{f},{zre},{zim}")


def test_a_band_holds_its_ends_and_may_start_at_zero_or_be_one_frequency():
    assert [parse_band("3Hz:5Hz").holds(hertz) for hertz in range(2, 7)] == [False, True, True, True, False]
    assert (parse_band("0GHz:5kHz"), parse_band("5kHz:5kHz")) == ((0, 5000), (5000, 5000))


@pytest.mark.parametrize("value", ["3GHz", "1GHz:3GHz:5"])
def test_a_band_has_two_ends(value):
    with pytest.raises(InputError, match=f"^--band = '{value}' is not START:STOP"):
        parse_band(value)


@pytest.mark.parametrize(
    ("head", "option", "plane"),
    [
        ("", Fraction(3, 8), (Fraction(3, 8), None)),
        ("# reference_plane_wavelengths: 0.375\n", None, (Fraction(3, 8), 50)),
        ("# reference_plane_m: 0.03\n# reference_impedance: 75\n", None, (Metres("0.03"), 75)),
        ("# reference_plane_m: 0.03\n", Fraction(0), None),
    ],
)
def test_the_plane_is_the_option_or_else_the_comment(head, option, plane):
    assert whip.read(head + TABLE, reference_plane=option).plane == plane


def test_the_impedance_of_space_is_the_option_or_else_the_one_that_is_declared():
    text, comments = Text("a", ""), ["free_space_impedance: 377", "Free space impedance = 120pi ohms"]
    assert impedance_of_space(text, comments, "376.5") == 376.5
    assert float(impedance_of_space(text, comments[1:], None)) == pytest.approx(120 * math.pi)
    with pytest.raises(InputError, match=r"^a: it declares more than one free_space_impedance: 120pi, 377$"):
        impedance_of_space(text, comments, None)


def test_a_plain_table_claims_nothing_that_it_does_not_say():
    results = whip.read(TABLE)
    assert not (results.delta_gap or results.reference_assumed or results.measured)
    assert not any(row.plane or row.by_image or row.reflecting_ground or row.widthless for row in results.samples)
