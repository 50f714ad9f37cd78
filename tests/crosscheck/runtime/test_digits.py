"""Numbers as text with only their right digits, and the wide arithmetic that compares them."""

import math
from decimal import Decimal
from fractions import Fraction as F

import pytest

from crosscheck.runtime.digits import decimal_text, digits_to_show, plain, rounded, scientific, shifted, trusted
from crosscheck.runtime.wide import number, relative, wide, widened
from reference import Admittance


@pytest.mark.parametrize(
    ("value", "error", "most", "text"),
    [
        (-1234.5678, 0.0049, 15, "-1.23457e+03"),  # The error and the rounding may each take half a unit.
        (-1234.5678, 0.0051, 15, "-1.2346e+03"),
        (-1234.5678, 0.0049, 3, "-1.23e+03"),
        (F(2, 3), 0, 4, "6.667e-01"),
        (F(2, 3), 1e-21, 30, "6.6666666666666666667e-01"),
        (1 - F(3, 10**20), 4e-22, 30, "9.99999999999999999970e-01"),  # As a double it is 1.
        (0.7, 0.04, 15, "7e-01"),
        (-0.7, 0.2, 15, "0e+00"),
        (-0.7, 0.4, 15, "0e+01"),
        (0.03, 40, 15, "0e+02"),
        (0.0, 3e-9, 15, "0e-08"),
        (0.0, 0, 15, "0"),
    ],
)
def test_a_value_is_within_one_unit_of_its_last_digit(value, error, most, text):
    assert trusted(value, error, most) == text


@pytest.mark.parametrize(
    ("value", "miss", "digits"), [(-731.5, 0.051, 5), (-731.5, 0.049, 6), (731.5, 90, 3), (731.5, 0, 3), (0, 5, 3)]
)
def test_a_difference_shows_as_five_units_of_the_last_digit_or_more(value, miss, digits):
    assert digits_to_show(value, miss, 3) == digits


def test_results_keep_their_zeros_and_inputs_lose_them():
    assert (rounded(F("-99.96"), 3), scientific(Decimal("0.07350"))) == ("-1.00e+02", "7.350e-02")
    assert [plain(F(x), 4) for x in ("2400", "0.0250", "123456", "7.00001")] == ["2400", "0.025", "123500", "7"]
    long = "-0." + "7" * 900
    assert (decimal_text(F(long)), shifted(Decimal(long), 3)) == (long, Decimal(long + "e3"))


@pytest.mark.parametrize(
    ("value", "truth", "scale", "error"),
    [
        (-3 + 3j, -3 + 4j, 0, 0.2),
        (-3 + 3j, -3 + 4j, 8, 0.125),
        (Admittance(3.0, 4.0, 0, 0), 3 - 4j, 0, 0),
        (0, 0, 0, 0),
        (1e-30, 0, 0, math.inf),
        (math.nan, 3, 0, math.inf),
    ],
)
def test_a_relative_error(value, truth, scale, error):
    assert relative(value, truth, scale) == error


def test_wide_numbers_hold_a_difference_far_below_doubles():
    assert relative(widened(F(1, 300) + F(1, 10**92)), number(wide.mpf(1) / 300)) == pytest.approx(3e-90, abs=1e-97)
