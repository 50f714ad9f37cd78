"""S11: its reference impedance, its error, and values that were taken down the line."""

import math
from dataclasses import replace
from fractions import Fraction

import pytest
from made_rows import TRUE, WIRE, results, sample, truth

from crosscheck.readers.options import ReadingOptions
from crosscheck.readers.planes import Plane
from crosscheck.readers.samples import Reading, Sample
from crosscheck.validation.reflection import de_embedded, magnitude_error, reference_ohms, s11_error
from crosscheck.validation.rows import selected_rows
from reference import Coax, InputError, Monopole
from reference.problem import PI, Metres

#: With a free-space impedance of 120 pi, this cable has 60 ln(b/a) / 1.5 = 80 ohms.
CABLE, ZETA = Monopole("0.001", "0.25", Coax(math.exp(2), "2.25")), 120 * PI
ON_CABLE = sample(TRUE, antenna=CABLE)
MAGNITUDE = Sample("line 2", "", CABLE, s11_magnitude=Reading(Fraction("0.25"), 0.005, 2))


@pytest.mark.parametrize(
    ("row", "asked", "ohms"),
    [
        (replace(ON_CABLE, reference=30 - 10j), Fraction(75), 75),
        (replace(ON_CABLE, reference=30 - 10j), "cable", 80),
        (replace(ON_CABLE, reference=30 - 10j), None, 30),
        (ON_CABLE, None, 80),
        (replace(ON_CABLE, widthless=True), None, 50),
        (sample(TRUE), None, 50),
    ],
)
def test_the_reference_impedance_is_the_first_that_exists(row, asked, ohms):
    assert reference_ohms(row, ZETA, asked) == pytest.approx(ohms)


@pytest.mark.parametrize(
    ("true", "miss", "doubt", "expected"),
    [
        (0.5, 0.5, 0.25, (4 / 15, 1 / 3)),  # S11 goes from -1/3 to -3/5. A true Y of 0.25 would make it 0.
        (1, -0.5, 0.25, (4 / 15, 1 / 3)),
        (0.5, 0.5, 0.625, (4 / 15, 10 / 3)),  # And one of -0.125 would make it 3.
        (0.5, 0.5, 0.75, (4 / 15, math.inf)),
        (0.5, -0.75, 0, (math.inf, 0)),
        (0.5, -0.75, 0.1, (math.inf, math.inf)),
    ],
)
def test_the_error_of_s11_and_its_doubt_on_four_ohms(true, miss, doubt, expected):
    assert s11_error(true, miss, doubt, 4) == pytest.approx(expected)


@pytest.mark.parametrize(("reference", "y", "ohms"), [(None, 0.04, 50), (80 + 0j, 0.025, 80)])
def test_a_magnitude_is_set_beside_the_true_one(reference, y, ohms):
    """Y is twice the line's, so that abs(S11) is 1/3. A twentieth less would make it 9/29."""
    row = replace(MAGNITUDE, reference=reference)
    found = magnitude_error(row, row.s11_magnitude, truth(y, (0.03 * y, 0.04 * y)), 0.02)
    assert vars(found) == pytest.approx(
        {"name": "s11_magnitude", "label": "abs(S11)", "error": 1 / 12, "doubt": 0.005 + 1 / 3 - 9 / 29}
        | {"allowed": 0.02, "relative": False, "where": f"0.25 against 0.333333, on {ohms} ohms"}
    )


def test_a_magnitude_that_is_nearly_right_is_shown_with_the_digits_that_differ():
    found = magnitude_error(MAGNITUDE, Reading(Fraction("0.33333334"), 0, 8), truth(0.04), 1e-20)
    assert found.where == "0.33333334 against 0.333333333, on 50 ohms" and 1e-16 < found.doubt < 1e-14


def moved(row, distance, air_line=None):
    return de_embedded(row, Plane(distance, air_line), ZETA)


def value(row):
    return complex(*(part.value for part in row.parts))


@pytest.mark.parametrize(
    ("row", "plane", "size", "ohms"),
    [
        (ON_CABLE, Plane(Fraction(1, 6), Fraction(75)), "0.166667 wavelengths", 80),
        (sample(TRUE), Plane(Fraction(1, 4), Fraction(75)), "0.25 wavelengths", 75),
        (replace(ON_CABLE, hertz=Fraction(299_792_458 * 5)), Plane(Metres(1, 30)), "33.3333 mm", 80),
    ],
)
def test_a_quarter_wave_of_line_inverts_the_admittance(row, plane, size, ohms):
    found = selected_rows(results(row, plane=plane, zeta=ZETA), ReadingOptions())
    assert (value(found.samples[0]), found.samples[0].plane) == pytest.approx((1 / TRUE / ohms**2, math.pi / 2))
    assert found.notes == [f"Your values are de-embedded to the ground plane, from {size} down the cable."]


@pytest.mark.parametrize("distance", ["0.04", "-0.11", "0.21", "0"])
def test_the_slack_at_the_ground_plane_just_covers_every_value_that_rounds_alike(distance):
    found = moved(sample(TRUE, (3e-4, 1e-4), CABLE), Fraction(distance))
    corners = [sample(TRUE + g + b, antenna=CABLE) for g in (3e-4, -3e-4) for b in (1e-4j, -1e-4j)]
    steps = [value(moved(corner, Fraction(distance))) - value(found) for corner in corners]
    for part, most in zip(found.parts, (max(abs(x.real) for x in steps), max(abs(x.imag) for x in steps)), strict=True):
        assert most <= part.slack < 1.1 * most


def test_a_value_that_may_be_an_open_line_may_be_anything_a_quarter_wave_on():
    slacks = [moved(sample(0.003, (slack, 0), CABLE), Fraction(1, 6)).parts[0].slack for slack in (0.002, 0.0031)]
    assert slacks == pytest.approx([(1 / 0.001 - 1 / 0.003) / 80**2, math.inf])


@pytest.mark.parametrize("turns", [0, 1000, -999_999])
@pytest.mark.parametrize("y", [TRUE, 1e-6 + 0j])
def test_the_slack_of_an_exact_value_covers_the_rounding_of_doubles(y, turns):
    found = moved(sample(y), turns + Fraction(1, 4), Fraction(75))
    true = 1 / y / 75**2
    assert all(abs(value(found) - true) < part.slack < 1e-9 * (1 + abs(turns)) * abs(true) for part in found.parts)


def test_rows_that_the_line_does_not_change():
    for row in (replace(MAGNITUDE, reference=80 + 4e-8), Sample("", "", WIRE), replace(MAGNITUDE, fault="NaN")):
        assert moved(row, Fraction(1, 8)) == row


@pytest.mark.parametrize(
    ("row", "distance", "message"),
    [
        (replace(MAGNITUDE, reference=80 - 1.2e-7), 1, "cannot move abs.S11. alone, unless .* own 80 ohms"),
        (MAGNITUDE, 1, "cannot move"),
        (sample(TRUE), 1, "needs a cable as the feed, and line 2 has none"),
        (replace(ON_CABLE, widthless=True, place="", name="rod"), 1, "needs a cable as the feed, and rod has none"),
        (ON_CABLE, Metres(1), "has a unit of length, which needs a frequency"),
        (replace(ON_CABLE, hertz=Fraction(3)), 1, "needs a unit, such as mm"),
        (ON_CABLE, -1_000_001, "beyond the limit of 1e6 wavelengths"),
    ],
)
def test_a_plane_that_does_not_suit_the_row_is_refused(row, distance, message):
    with pytest.raises(InputError, match=message):
        moved(row, distance)


def test_g_alone_cannot_be_moved_along_a_line():
    with pytest.raises(InputError, match="cannot move G alone"):
        moved(replace(sample(TRUE, widthless=True), parts=ON_CABLE.parts[:1]), Fraction(1, 8), Fraction(75))
