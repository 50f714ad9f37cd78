"""The survey's numbers: how they are drawn, judged and summed up."""

import random
from decimal import ROUND_UP
from fractions import Fraction
from statistics import median

import pytest

from crosscheck.survey import summary
from crosscheck.survey.case import Interval, SurveyCase, random_share, short_decimal
from crosscheck.survey.measure import Measurement
from reference.problem import Coax, Monopole

CASE = SurveyCase("test", Monopole("0.05", "inf", Coax(2)))


def test_a_size_is_cut_to_six_digits():
    assert short_decimal(2 / 3) == Fraction("0.666666")
    assert short_decimal(-2e-7 / 3) == Fraction("-6.66666e-8")
    assert short_decimal(Fraction(1, 3), ROUND_UP, digits=2) == Fraction("0.34")


def test_sizes_are_uniform_in_their_logarithm():
    rng = random.Random(1)
    sizes = sorted(Interval(1e-3, 10).draw(rng) for _ in range(2000))
    assert [float(x) for x in (sizes[0], sizes[500], median(sizes), sizes[-1])] == pytest.approx(
        [1e-3, 1e-2, 0.1, 10], rel=0.25
    )


def test_shares_crowd_towards_both_ends():
    rng = random.Random(1)
    shares = [random_share(rng) for _ in range(3000)]
    assert 1e-8 <= min(shares) < 2e-8
    assert 1e-8 <= 1 - max(shares) < 2e-8
    # A third of them go towards each end, and half of those to within 1e-4 of it.
    near = [sum(x < 1e-4 for x in shares), sum(x > 1 - 1e-4 for x in shares)]
    assert near == pytest.approx([500, 500], rel=0.12)


@pytest.mark.parametrize(
    ("error", "over_estimate", "of_conductance", "passed"),
    [(1e-12, 1, 1e-6, True), (1.1e-12, 0, 0, False), (0, 1.1, 0, False), (0, 0, 1.1e-6, False)],
)
def test_each_promise_alone_can_fail_a_case(error, over_estimate, of_conductance, passed):
    assert Measurement(CASE, error, 1e-12, "", over_estimate, of_conductance).passed is passed


def test_the_table_gives_medians_peaks_and_misses():
    wires = [
        Measurement(CASE, 3e-15, 1e-12, "", 0.25, 7e-13),
        Measurement(CASE, 5e-12, 1e-12, "", 0.04, 2e-14),
        Measurement(CASE, 4e-14, 1e-12, "", 0.11, 3e-15),
    ]
    assert summary.table({"wires": wires, "fields": [Measurement(CASE, 6e-13, 1e-10)]}).splitlines()[2:] == [
        "| wires | 3 | 4.0e-14 | 5.0e-12 | 7.0e-13 | 0.25 | 1 |",
        "| fields | 1 | 6.0e-13 | 6.0e-13 | - | - | 0 |",
    ]
