"""Numbers of every type and unit as exact fractions, and as messages and source show them."""

from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest

from reference.problem import InputError, exact, metres, shown
from reference.problem.exact import as_argument, is_metres
from reference.problem.units import DEGREES, FARADS, HERTZ, parse_size, parse_value, spellings, with_unit

HUGE = "a number of thousands of digits"


@pytest.mark.parametrize(
    ("value", "number"),
    [
        (mpmath.mpf(-0.1), Fraction(-0.1)),
        (mpmath.ldexp(3, -3400), Fraction(3, 2**3400)),
        (np.float32(0.1), Fraction(1, 10)),
        (np.int8(-7), -7),
        (10**1500, 10**1500),
        ("9" * 1000, 10**1000 - 1),
        ("1e-1000", Fraction(1, 10**1000)),
    ],
    ids=range(7),
)
def test_an_mpf_is_its_bits_and_any_other_number_its_decimal(value, number):
    assert exact("x", value) == number


@pytest.mark.parametrize(
    ("value", "message"),
    [
        (True, "x = True is not a number"),
        (metres(0.25), "x = 0.25 m is in metres, and this takes a bare number"),
        (mpmath.nan, "x = nan is not finite"),
        (np.timedelta64(3, "s"), "x = 3 seconds is not a decimal number"),
        (Fraction(10**2200), f"x = {HUGE} has more than 1000 digits"),
        (Fraction(1, 10**2200), f"x = {HUGE} has more than 1000 digits"),
        (mpmath.ldexp(1, -8000), f"x = {HUGE} has more than 1000 digits"),
        ("9" * 1001, "has more than 1000 digits"),
        ("1e-1001", "has more than 1000 digits"),
    ],
    ids=range(9),
)
def test_what_is_no_bare_finite_number_of_a_usable_size_is_refused(value, message):
    with pytest.raises(InputError, match=message):
        exact("x", value)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction(2, 3), "0.66666666666666667"),
        (metres(-0.5), "-0.5 m"),
        (np.float64(0.1), "0.1"),
        (Decimal("1" * 50), "1" * 40),
    ],
)
def test_a_message_shows_a_number_briefly(value, text):
    assert shown(value) == text


def test_a_number_is_written_in_the_shortest_source_that_gives_it_back():
    long = "0." + "7" * 40
    numbers = Fraction(3), Fraction(-5, 2), Fraction(long), Fraction(1, 3)
    assert list(map(as_argument, numbers)) == ["3", "-2.5", f"'{long}'", "Fraction(1, 3)"]


def test_metres_equal_a_bare_number_only_at_zero():
    assert [metres(a) == b for a, b in [(0, 0), (0, 3), (3, 0), (3, 3)]] == [True, False, False, False]
    assert [is_metres(x) for x in (metres(3), Fraction(3), 3.0)] == [True, False, False]


@pytest.mark.parametrize("size", [Fraction(-3), metres(0)])
def test_a_size_that_is_exact_already_still_needs_its_sign(size):
    assert parse_size("x", size) == size
    with pytest.raises(InputError, match="is not above 0"):
        parse_size("x", size, "positive")


def test_units_by_name_and_a_list_of_one_size():
    assert parse_value("x", "30 degrees", DEGREES) == 30 and metres([3]).tolist() == [metres(3)]
    assert spellings(HERTZ) == {"hz": 1, "hertz": 1, "khz": 10**3, "mhz": 10**6, "ghz": 10**9, "thz": 10**12}


def test_a_unit_suits_the_size_whatever_its_sign_and_below_them_all_is_the_smallest():
    assert [with_unit(Fraction(x), FARADS) for x in ("-4.7e-9", "2e-16")] == ["-4.7 nF", "0.2 fF"]
