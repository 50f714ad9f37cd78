"""The rule for a verdict, and the record of one judged row."""

import math
from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import pytest
from made_rows import TRUE, case, sample

from crosscheck.readers.numerals import printed
from crosscheck.readers.samples import Reading, Sample
from crosscheck.validation.comparisons import Case, Comparison
from crosscheck.validation.tolerances import Measure, Tolerance, could_decide, verdict_on


@pytest.mark.parametrize(("miss", "verdict"), [(7, "pass"), (7.1, "undecided"), (13, "undecided"), (13.1, "fail")])
def test_a_verdict_holds_for_every_value_within_the_doubt(miss, verdict):
    assert verdict_on(miss, doubt=3, allowed=10) == verdict


@pytest.mark.parametrize(
    ("miss", "slack", "could"),
    [(2, 5, False), (8, 5, True), (8.5, 5, False), (12, 5, False), (12.5, 5, True), (19, 5, False), (1, 10.5, False)],
)
def test_a_better_truth_is_of_use_only_if_it_could_take_the_miss_out_of_the_slack(miss, slack, could):
    """A slack of 5 leaves a miss of 5 to 15 undecided, and a better truth moves the miss by 3 at most."""
    assert could_decide(miss, slack, truth_error=3, allowed=10) == could


def compared(value, true, error=1e-20):
    return Comparison.of(Reading.of(printed("G", value)), Fraction(true), error, 0, Tolerance())


@pytest.mark.parametrize(
    ("value", "verdict"), [(-7014, "pass"), (-7016, "undecided"), (-6966, "undecided"), (-6964, "fail")]
)
def test_a_part_has_the_doubt_of_its_digits_of_its_inputs_and_of_the_truth(value, verdict):
    """0.3% of 7000, and 4 more, allow 25. The doubt is 2 + 5 + 3."""
    reading = Reading(Fraction(value), 2, 4)
    found = Comparison.of(reading, Fraction(-7000), 3, 5, Tolerance(0.003, 4))
    assert found == (reading, -7000, 3, 7, 25, value + 7000, verdict)
    assert (found.miss, found.error) == (abs(value + 7000), abs(value + 7000) / 7000)


def test_a_part_has_no_verdict_beside_a_tolerance_on_the_whole():
    found = Comparison.of(Reading(Fraction(9, 4), 0, 3), Fraction(7, 5), 0, 0, Tolerance(whole=0.5, s11=0.25), size=12)
    assert (found.allowed, found.difference, found.verdict) == (3, 0.85, None)


def test_the_image_monopole_has_twice_of_everything_and_the_same_verdict():
    part = Comparison(Reading(Fraction(30), 3, 4), Fraction(35), 7, 11, 13, -5, "undecided")
    assert part.doubled() == ((60, 6, 4), 70, 14, 22, 26, -10, "undecided")


@pytest.mark.parametrize(
    ("error", "text", "digits"),
    [(4e-9, "7.35298e-03", 6), (1, "7e-03", 1), (1e-99, "7.352980" + "0" * 53 + "e-03", 8)],
)
def test_no_more_digits_are_claimed_than_both_values_have(error, text, digits):
    part = compared("7.3529800e-3", "7.35298e-3", error)
    assert (part.truth_text, part.digits, part.marked()) == (text, digits, ("7.3529800e-03", "", ""))


@pytest.mark.parametrize(
    ("value", "true", "pieces"),
    [
        ("0", "7.3", ("", "0", "")),
        ("0", "-7.3", ("", "0", "")),
        ("0.73", "-0.73", ("", "+", "7.3e-01")),
        ("-0.73", "0.73", ("", "-", "7.3e-01")),
        ("0.75", "0.73", ("7.", "5", "e-01")),
        ("-0.75", "-0.73", ("-7.", "5", "e-01")),
        ("-9.1", "-7.3", ("-", "9", ".1e+00")),
        ("10.0", "5", ("", "1", ".00e+01")),
        ("3.1", "0", ("", "3", ".1e+00")),
        ("7.351234567", "7.36", ("7.35", "1", "23e+00")),
    ],
)
def test_a_value_is_cut_around_its_first_wrong_digit(value, true, pieces):
    assert compared(value, true).marked(most=6) == pieces


def test_any_miss_of_a_true_zero_is_an_infinite_error():
    assert compared("3.1", "0").error == math.inf


def test_the_complex_error_has_the_doubt_of_both_parts():
    row = case(TRUE + 5e-4 - 12e-4j, tolerance=Tolerance(whole=0.2), slack=(3e-5, 4e-5), errors=(9e-6, 12e-6))
    assert (*row.deviation, row.deviation.yours) == pytest.approx((TRUE, 5e-4 - 12e-4j, 6.5e-5, 50, 0.0125 - 0.0062j))
    y, s11 = row.measures
    assert (y.name, y.label, y.error, y.doubt, y.allowed) == pytest.approx(("admittance", "Y", 0.1, 0.005, 0.2))
    assert (y.relative, y.verdict, s11.relative, s11.verdict) == (True, "pass", False, None)
    assert [part.allowed for part in row.parts] == pytest.approx([0.0026, 0.0026])


def test_the_excess_is_the_largest_judged_error_over_what_it_is_allowed():
    off = TRUE + 6e-4 + 4e-4j  # 5% of G, and 8% of B.
    assert case(off, tolerance=Tolerance(0.02)).excess == pytest.approx(4)
    assert case(TRUE * 1.06, tolerance=Tolerance(whole=0.02)).excess == pytest.approx(3)
    assert case(0.012 + 1e-9j, true=0.012).excess > 1e100  # No error is allowed in a B of 0.
    row = Case.of(sample(TRUE), measures=(Measure("pattern", "Pattern", 7, 0, None),))
    assert row.excess == math.inf
    values = SimpleNamespace(error=3, allowed=4, true=True), SimpleNamespace(error=9, allowed=1, true=None)
    assert replace(row, values=values).excess == 0.75


def test_a_row_with_no_value_fails_unless_it_is_skipped():
    nan, skipped = Case.of(Sample("line 3", "", None, fault="NaN")), Case.of(Sample.skip("line 4", "0 Hz", "rod"))
    assert [(x.label, x.verdict, x.coarse) for x in (nan, skipped)] == [
        ("line 3", "fail", False),
        ("line 4, rod", "skipped", False),
    ]
