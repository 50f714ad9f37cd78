"""Values and errors as text, with the digits that it takes to see an error."""

from fractions import Fraction

import pytest
from outcomes import BY_PARTS, WHOLE, bare_row, reading, row

from crosscheck.validation.comparisons import Comparison
from crosscheck.validation.display import phrases, values
from crosscheck.validation.tolerances import Measure, Tolerance

TRUE = "2.34123456789e-3"


@pytest.mark.parametrize(
    ("reactance", "error", "text"),
    [
        ("200/9", 0, "36.67+j22.22"),
        ("-200/9", 1e-4, "36.6667-j22.2222"),  # The error is 0.0043 ohms: under five units of the third decimal.
        ("0", 1e-2, "36.67+j0"),
        ("200/9", 1e-13, "36.6666666666667+j22.2222222222222"),
        ("200/9", 1e-14, "3.66666...666667e+01+j2.22222...222222e+01"),
    ],
)
def test_an_impedance_has_the_digits_that_show_its_error(reactance, error, text):
    r, x = Fraction(110, 3), Fraction(reactance)
    assert values.impedance(r / (r * r + x * x), -x / (r * r + x * x), error) == text


def test_so_has_a_conductance_and_no_admittance_is_an_open_circuit():
    g = Fraction("0.0123456789")
    assert [values.millisiemens(g, 0), values.millisiemens(-g, 1e-5)] == ["G 12.346 mS", "G -12.34568 mS"]
    assert values.impedance(Fraction(0), Fraction(0), 1) == "open"


@pytest.mark.parametrize(
    ("yours", "true", "within", "shown"),
    [
        ("2.35221234e-3", TRUE, 1e-15, "2.3|5|22e-03|2.3412e-03|4.7e-03|2"),
        ("-2.34126789e-3", f"-{TRUE}", 1e-15, "-2.3412|6|79e-03|-2.3412346e-03|1.4e-05|5"),
        ("2.34e-3", TRUE, 1e-15, "2.34e-03|||2.3412e-03|5.3e-04|3"),
        ("2.34126789e-3", "0", 1e-15, "|2|.3413e-03|0|unbounded|0"),
        # Seven digits of the true value are known. An error of under two units of the last is only a bound.
        (TRUE, TRUE, 4e-10, "2.341235e-03|||2.341235e-03|<1.7e-07|7+"),
        ("2.34123606789e-3", TRUE, 4e-10, "2.34123|6|07e-03|2.341235e-03|<8.1e-07|6"),
        ("-2.34123706789e-3", f"-{TRUE}", 4e-10, "-2.34123|7|07e-03|-2.341235e-03|1.1e-06|6"),
        # Two digits are known, and then one, which bounds nothing.
        ("2.33e-3", TRUE, 4e-5, "2.3e-03|||2.3e-03|<2.2e-02|2+"),
        ("2.84e-3", TRUE, 4e-4, "2.84e-03|||2e-03|2.1e-01|1+"),
        # No error at all.
        ("2.5e-3", "2.5e-3", 1e-15, "2.5e-03|||2.5000e-03|<4.0e-13|2"),
        ("2.500000e-3", "2.5e-3", 1e-15, "2.500000e-03|||2.500000e-03|<4.0e-13|7"),
        ("2.500000e-3", "2.5e-3", 4e-10, "2.500000e-03|||2.500000e-03|<1.6e-07|7"),
    ],
)
def test_a_value_is_cut_at_its_first_wrong_digit_beside_the_true_one(yours, true, within, shown):
    part = Comparison.of(reading(yours), Fraction(true), within, 0, BY_PARTS)
    assert "|".join([*values.marked_and_true(part), phrases.error_of(part), phrases.digits_of(part)]) == shown


@pytest.mark.parametrize(
    ("yours", "shown"),
    [("2.34156e-3", ("2.34156e-03", "", "", "2.34123e-03")), ("2.38156e-3", ("2.3", "8", "16e-03", "2.3412e-03"))],
)
def test_a_value_worked_out_from_three_digits_shows_those_that_its_error_rests_on(yours, shown):
    part = Comparison.of(reading(yours)._replace(digits=3), Fraction(TRUE), 1e-15, 0, BY_PARTS)
    assert values.marked_and_true(part) == shown


@pytest.mark.parametrize(
    ("error", "relative", "absolute"),
    [
        (9.4e-6, "9.4e-06", "9.4e-06"),
        (1e-5, "0.0010%", "1.0e-05"),
        (1e-4, "0.010%", "0.00010"),
        (0.0009999, "0.10%", "0.0010"),
        (0.123, "12.3%", "0.12"),
        (1, "100%", "1.0"),
        (10, "1000%", "1.0e+01"),
        (100, "1.0e+02", "1.0e+02"),
        (float("inf"), "unbounded", "unbounded"),
    ],
)
def test_an_error_of_an_everyday_size_has_no_exponent(error, relative, absolute):
    assert [phrases.amount(Measure("", "", error, 0, None, kind)) for kind in (True, False)] == [relative, absolute]


@pytest.mark.parametrize(
    ("case", "cells"),
    [
        # Z = (30 + j40) / 1.25, and S11 moves by 100 * 10 / abs(80 + j40) / abs(74 + j32).
        (row(0.25), "24+j32|30+j40|25.0%|0.14"),
        (row(4e-5), "29.9988+j39.9984|30+j40|0.0040%|2.5e-05"),
        # The true Y is known to 2.5e-5 of itself. An error of under ten times that is a bound, unless it fails.
        (row(2.6e-4, within=(3e-7, 4e-7)), "29.992+j39.99|30+j40|0.026%|0.00016"),
        (row(2.35e-4, within=(3e-7, 4e-7)), "29.99+j39.99|30+j40|<0.026%|<0.00016"),
        (row(1.6e-4, Tolerance(whole=1e-5), within=(3e-7, 4e-7)), "29.995+j39.994|30+j40|0.016%|1.0e-04"),
        (row(1.6e-4, Tolerance(s11=1e-5), within=(3e-7, 4e-7)), "29.995+j39.994|30+j40|0.016%|1.0e-04"),
        # G alone: S11 is 0.4 / 1.6 in truth, and 0.25 / 1.75 at 15 mS.
        (row(4.4e-5, widthless=True, within=(1e-16, 1)), "G 12.0005 mS|G 12 mS|0.0044%|"),
        (row(0.25, WHOLE._replace(s11=0.1), widthless=True), "G 15 mS|G 12 mS|25.0%|0.11"),
        (
            bare_row(Measure("", "Current", 0.03, 0, 1), Measure("", "Charge", 0.2, 0, 1)),
            "||Current 3.0%, Charge 20.0%|",
        ),
    ],
)
def test_the_cells_of_a_row_that_is_judged_as_a_whole(case, cells):
    assert "|".join(phrases.whole_cells(case)) == cells


def test_a_long_text_loses_its_middle():
    assert [phrases.clipped(text, 10) for text in ("abcdefghij", "abcdefghijk")] == ["abcdefghij", "abc...hijk"]
