"""How the rounding of printed numbers is carried into readings, admittances, claims and patterns."""

import math
from fractions import Fraction

import pytest

from crosscheck.description.building import antenna_from
from crosscheck.readers.claims import ReportRow
from crosscheck.readers.fields import Curve, Spot, is_horizontal
from crosscheck.readers.numerals import printed
from crosscheck.readers.ports import admittance
from crosscheck.readers.samples import (
    Reading,
    Sample,
    admittance_of_impedance,
    claim_of,
    largest_rounding,
    slacks,
    usual_digits,
)
from crosscheck.readers.tables.phasors import Phasor


def reading(cell):
    return Reading.of(printed("x", cell))


@pytest.mark.parametrize(
    ("value", "slack", "digits"),
    [
        (-123.456, 0.005, 5),
        (123.456, 0.015, 5),  # The last digit is the power of ten that is nearest to twice the slack.
        (123.456, 0.017, 4),
        (0.00123, 5, 1),
        (0, 0.005, 1),
        (123.456, math.inf, 1),
        (123.456, 0, 17),
    ],
)
def test_the_digits_worth_showing_follow_from_the_slack(value, slack, digits):
    assert Reading.derived(value, slack) == (value, slack, digits)


def test_a_slack_is_the_worst_case_of_a_reciprocal():
    """1/z moves from 1/5 to 1/4.5 at most. Its imaginary part is allowed all that is not of the first order."""
    assert slacks(-1 / 25, [0.3, -0.2], 5) == pytest.approx((1 / 4.5 - 1 / 5, 1 / 4.5 - 1 / 5 - 0.5 / 25))
    assert slacks(-1 / 25, [3, 2j], 5) == (math.inf, math.inf)


def test_an_impedance_gives_an_exact_admittance():
    """1/(1.5 + 2j) is 0.24 - 0.32j, and its slope is -(0.24 - 0.32j)^2 = 0.0448 + 0.1536j."""
    g, b = admittance_of_impedance(reading("1.50000"), reading("2.000000"))
    assert (g.value, b.value) == (Fraction("0.24"), Fraction("-0.32"))
    assert (g.slack * 1e6, b.slack * 1e6) == pytest.approx((0.224 + 0.0768, 0.768 + 0.0224), rel=1e-4)
    g, _ = admittance_of_impedance(reading("0.0000"), reading("2.5000000"))
    assert g.slack == pytest.approx(5e-5 / 2.5**2, rel=1e-3)
    assert admittance_of_impedance(reading("0.0"), reading("0")) == ()


@pytest.mark.parametrize(
    ("parameter", "value", "ohms", "y", "worst"),
    [("z", 5, (), 1 / 5, 1 / 4.5), ("z", 5, (75,), 1 / 375, 1 / 337.5), ("s", -0.25, (50,), 1 / 30, 7 / 50)],
)
def test_a_port_value_that_is_in_doubt_by_a_half(parameter, value, ohms, y, worst):
    g, b = admittance(parameter, Phasor(value, (0.5, 0)), *ohms)
    assert (g.value, b.value, g.slack) == pytest.approx((y, 0, worst - y))


@pytest.mark.parametrize("z0", [30 - 10j, 7j])
def test_undefined_waves_allow_for_the_distance_between_the_definitions(z0):
    s = 0.3 + 0.4j
    pseudo, power = (1 - s) / (z0 + z0 * s), (1 - s) / (z0.conjugate() + z0 * s)
    assert [part.slack for part in admittance("s", Phasor(s, (0, 0)), z0)] == pytest.approx([abs(power - pseudo)] * 2)
    assert admittance("s", Phasor(s, (0, 0)), z0, "pseudo")[0].slack < 1e-15
    assert admittance("z", Phasor(s, (0, 0)), z0)[0].slack < 1e-15


@pytest.mark.parametrize(
    ("real", "imaginary", "bounds", "digits"),
    [
        ("0.31", "-0.4127", (5e-3, 5e-5), 4),
        ("-0.5", "1", (5e-7, 5e-7), 6),
        ("0.50", "0.3", (5e-3, 5e-2), 2),
        ("0", "0.412", (5e-4, 5e-4), 3),
        ("0.412", "0.00000", (5e-4, 5e-6), 3),
        ("0", "0", (5e-7, 5e-7), 6),
    ],
)
def test_a_round_part_of_a_claim_has_only_lost_its_zeros(real, imaginary, bounds, digits):
    claim = claim_of(None, reading(real), reading(imaginary), 6)
    assert complex(claim.number) == pytest.approx(complex(float(real), float(imaginary)))
    assert (claim.slack, claim.digits, claim.skipped) == (pytest.approx(math.hypot(*bounds)), digits, False)


def test_zeros_say_nothing_of_the_usual_digits():
    assert usual_digits([reading(cell) for cell in ("0", "0", "0", "1.25", "1.2345", "1.23456")]) == 5
    assert usual_digits([reading("0.000")]) == 1


@pytest.mark.parametrize(
    ("cells", "units"),
    [("-0.0070221", 70221), ("1234567 70221 0.007", 70221), ("7.0221e9", 70221), ("0.0070220 0.007022", math.inf)],
)
def test_inputs_of_five_digits_look_rounded(cells, units):
    assert largest_rounding(printed("a", cell) for cell in cells.split()) == pytest.approx(0.5 / units)


def test_a_skipped_row_has_no_model():
    with pytest.raises(ValueError, match="line 7 has no antenna"):
        _ = Sample.skip("line 7", "out of range").model


def test_a_row_of_the_report_is_named_by_its_words_and_then_its_numbers():
    row = ReportRow("kernel", {"ka": "1/3", "function": "J0", "kh": "inf"})
    assert str(row) == "J0, ka = 0.333333333333, kh = inf"


@pytest.mark.parametrize(
    ("decibels", "value", "slack"),
    [(40, 100, 900), (-280, 1e-14, 9e-14), (-300, 0, 0), (300, math.nan, 0), (math.nan, math.nan, 0)],
)
def test_a_gain_in_decibels_becomes_its_root(decibels, value, slack):
    """A slack of 20 dB is a factor of ten."""
    assert Spot.of_decibels(35, decibels, 20) == pytest.approx((35, value, slack, 0, 0), rel=1e-9, abs=0, nan_ok=True)


def test_a_curve_is_sorted_and_drops_only_true_repeats():
    spots = [Spot(5, 3, 0, 90), Spot(30, 3, 0), Spot(10, 3, 0), Spot(10, 4, 0), Spot(30, 3, 0)]
    curve = Curve.of("gain", spots, cross=[Spot(7, math.nan, 0), Spot(7, math.inf, 0)])
    assert curve.spots == (spots[2], spots[3], spots[1], spots[0])
    assert (len(curve.cross), curve.phased) == (1, False)


def test_only_a_dipole_along_the_ground_is_horizontal():
    upright = {"radius": "0.001", "length": "0.5", "gap": "0.01", "dipole": True, "above_ground": "0.75"}
    antennas = [antenna_from(upright | {"horizontal": True}), antenna_from(upright), None]
    assert list(map(is_horizontal, antennas)) == [True, False, False]
