"""Numbers as wire codes print them, with their rounding, and how each line under a heading enters the account."""

import cmath
import math

import pytest

from crosscheck.readers.account import Ledger
from crosscheck.readers.text import Text
from crosscheck.readers.wires.printout import PrintedPhasor, Rounded, only_numbers, result
from crosscheck.readers.wires.sections import LeftOut, Section, preamble


@pytest.mark.parametrize(
    ("word", "value", "slack"),
    [
        ("1.2345E-03", 0.0012345, 5e-8),
        ("-3.5D+02", -350, 5),
        ("1.2345-120", 1.2345e-120, 5e-125),
        ("-.125+105", -1.25e104, 5e101),
        ("-53.130", -53.13, 5e-4),
        ("-999", -999, 0.5),
        ("0.00", 0, 0.005),
        ("0.000E+00", 0, 0),
    ],
)
def test_a_result_is_known_to_half_a_unit_of_its_last_digit(word, value, slack):
    assert result(word) == (value, slack)


@pytest.mark.parametrize("word", ["NAN", "-INF", "*****"])
def test_what_stands_in_place_of_a_result_is_no_number(word):
    assert result(word) == pytest.approx((math.nan, 0), nan_ok=True)


def test_a_line_with_a_word_in_it_is_no_row_of_numbers():
    assert only_numbers("3 1.5-2.5") == ["3", "1.5", "-2.5"]
    assert only_numbers("3 1.5 M -2.5") == []


def test_two_numbers_agree_if_their_roundings_meet():
    assert [Rounded(3, 0.25).agrees_with(Rounded(x, 0.5)) for x in (2.24, 3.75, 3.76)] == [False, True, False]
    assert Rounded(3, 0).agrees_with(Rounded(3, 0))


def test_the_rounding_of_a_phase_counts_as_an_arc():
    phasor = PrintedPhasor.polar(Rounded(-5, 0.3), Rounded(90, math.degrees(0.02)))
    assert phasor == pytest.approx((-5j, 0.3 + 5 * 0.02))
    assert PrintedPhasor.polar(Rounded(5, 0.3), Rounded(math.inf, 0)) == pytest.approx((math.nan, 0), nan_ok=True)


def test_relative_roundings_add_up_in_a_quotient():
    assert PrintedPhasor(6 + 8j, 0.1).over(PrintedPhasor(4j, 0.2)) == pytest.approx((2 - 1.5j, 2.5 * (0.01 + 0.05)))
    assert all(cmath.isnan(PrintedPhasor(6, 0.1).over(PrintedPhasor(x, 0)).value) for x in (0, math.inf))


def test_a_product_may_be_off_by_twice_its_rounding_or_by_single_precision():
    factors = PrintedPhasor(3, 0.01), PrintedPhasor(4j, 0.02)  # The rounding is 0.1 + 4 * 0.01 + 3 * 0.02.
    assert [PrintedPhasor(x, 0.1).is_product(*factors) for x in (12.39j, 12.41j)] == [True, False]
    exact = PrintedPhasor(3000, 0), PrintedPhasor(4000, 0)
    assert [PrintedPhasor(x, 0).is_product(*exact) for x in (12_000_011, 12_000_013)] == [True, False]


def test_only_words_above_the_first_row_are_the_headings_of_columns():
    lines = ["X1 2.*PI", "PAGE 3", "ROW", "MORE WORDS", "ASIDE", "SUM .5"]
    ledger = Ledger(Text("file", "\n".join(lines)))
    section = Section(ledger, "rows", lambda line: LeftOut("an aside") if line == "ASIDE" else line == "ROW")
    assert [section.enter(*numbered) for numbered in enumerate(lines, 1)] == [True, False, True, False, True, False]
    used, left_out = ledger.account()
    assert [use.place for use in used] == ["line 1", "line 3"]
    assert [(omission.place, omission.why, omission.results) for omission in left_out] == [
        ("line 2", "not understood", False),
        ("line 4", "not understood", False),
        ("line 5", "an aside", False),
        ("line 6", "not understood", True),
    ]


@pytest.mark.parametrize(
    ("line", "is_row"),
    [
        ("1 2 3.5 4 5", True),
        ("1 2 3.5 4", False),
        ("1 2 3 4 5", False),
        ("GW 1 2 3.5 4 5", False),
        ("1 MAST OF 2.5 M ON 3 LEGS WITH 4 GUYS AND 5 PEGS", False),
    ],
)
def test_a_row_of_numbers_among_the_comments_may_be_results(line, is_row):
    ledger = Ledger(Text("file", line))
    preamble(ledger).enter(1, line)
    (omission,) = ledger.account().left_out
    assert omission.why == ("numbers before the model" if is_row else "the banner and comments")
    assert omission.results == is_row
