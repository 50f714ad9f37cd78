"""The errors of an admittance, as they pass down a line and into the figures of a port."""

from decimal import Decimal
from fractions import Fraction as F

import pytest

from crosscheck.analysis.cable import down_the_line
from crosscheck.analysis.port_figures import readings
from crosscheck.runtime.wide import wide
from reference import Admittance


def test_the_figures_of_10_plus_20j_ohms_have_the_digits_of_the_reference():
    """On 50 ohms, S11 is (-1 + j)/2. So the return loss is 10 log 2, and the VSWR 3 + sqrt 8."""
    found = readings([Admittance(wide.mpf("0.02"), wide.mpf("-0.04"), 1e-40, 1e-40, 20)], F(50), 20)
    expected = (
        0.02,
        -0.04,
        10,
        20,
        -0.5,
        0.5,
        "0.70710678118654752440",
        "3.0102999566398119521",
        "5.8284271247461900976",
    )
    assert [Decimal(text) for (text,) in found.values()] == [Decimal(str(x)) for x in expected]
    assert {len(Decimal(text).as_tuple().digits) for (text,) in found.values()} == {20}


def test_a_figure_that_cancels_is_bounded_by_the_rounding_of_doubles_even_for_an_exact_admittance():
    found = readings([Admittance(0.012, -0.016, 0.0, 0.0)], F(50))  # S11 is j/2.
    assert found["reflection_real"] == ["0e-15"] and found["conductance"] == ["1.20000000000000e-02"]


@pytest.mark.parametrize(
    ("g", "b", "absent"),
    [
        (0.02 + 0.9e-9, -0.9e-6, ["return_loss"]),
        (0.02 + 1.1e-9, 0, []),
        (0.02, -1.1e-6, []),
        (0.9e-9, 0.01, ["vswr"]),
        (1.1e-9, 0.01, []),
    ],
)
def test_a_figure_is_absent_just_where_the_error_lets_it_be_infinite(g, b, absent):
    found = readings([Admittance(g, b, 1e-6, 1e-9)], F(50))
    assert [name for name, (text,) in found.items() if text is None] == absent


def test_a_return_loss_allows_for_the_point_of_the_error_that_is_nearest_to_a_match():
    """abs(S11) is 25 ohms times abs(B), which lies between 3e-10 and 13e-10: the loss is 150 to 162 dB."""
    (text,) = readings([Admittance(0.02, 8e-10, 5e-10, 5e-10)], F(50))["return_loss"]
    unit = 10 ** Decimal(text).as_tuple().exponent
    assert float(text) - unit <= 150 and float(text) + unit >= 162


def textbook(y, wavelengths, ohms=75):
    """By turning S11, on a line of permittivity 9/4."""
    y = wide.mpc(y) * ohms
    s11 = (1 - y) / (1 + y) * wide.expjpi(wide.mpf(-6) * wavelengths.numerator / wavelengths.denominator)
    return (1 - s11) / (1 + s11) / ohms


@pytest.mark.parametrize("digits", [None, 30])
@pytest.mark.parametrize("wavelengths", [F("0.03"), F("0.29"), F("0.41")])
@pytest.mark.parametrize("y", [0.004 - 0.03j, -0.05 + 0.02j])
def test_the_errors_down_a_line_are_the_most_that_those_at_the_feed_can_cause(y, wavelengths, digits):
    found = down_the_line(Admittance(y.real, y.imag, 1e-9, 1e-15, digits), wavelengths, F(9, 4), F(75))
    true = textbook(y, wavelengths)
    assert abs(wide.mpc(found.conductance, found.susceptance) - true) < (1e-90 if digits else 1e-14)
    moved = textbook(y + 1e-9j, wavelengths) - true
    assert found.error == pytest.approx(abs(moved), rel=1e-3, abs=0) and found.digits == digits
    # The error of G is a bound: twice the relative change of the voltage, whose square scales G.
    turn = abs(wide.sinpi(3 * float(wavelengths))) * 75e-9 * wide.sqrt(true.real / y.real)
    assert abs(moved.real) <= found.conductance_error == pytest.approx(2 * turn * abs(true.real), rel=1e-3, abs=0)


@pytest.mark.parametrize("wavelengths", [F("1e-9"), F("0.29"), F("98765.4321")])
@pytest.mark.parametrize("y", [1e-20 + 1e-4j, 0.004 - 0.03j, 30 + 40j])
def test_the_rounding_of_doubles_down_a_line_is_covered_with_little_to_spare(y, wavelengths):
    found = down_the_line(Admittance(y.real, y.imag, 0.0, 0.0), wavelengths, F(9, 4), F(75))
    true = textbook(y, wavelengths)
    # What a change in the last bit of the phase, or of a radian, does.
    bit = abs(textbook(y, wavelengths + (wavelengths + F(1, 9)) / 2**52) - true) + abs(true) / 2**52
    assert abs(wide.mpc(found.conductance, found.susceptance) - true) <= found.error and bit < found.error < 20 * bit
    assert abs(found.conductance - true.real) <= found.conductance_error < 1e-8 * true.real


def test_a_line_in_doubles_or_wider_scales_a_tiny_conductance_with_its_error():
    """A quarter wave turns Y into 1/(75^2 Y)."""
    found = down_the_line(Admittance(3e-20, 0.04, 1e-14, 9e-26), F(1, 6), F(9, 4), F(75))
    assert (found.conductance, found.conductance_error) == pytest.approx((3e-20 / 9, 1e-26), rel=1e-5, abs=0)
    assert 1e-105 < down_the_line(Admittance(0.03, 0.04, 0, 0, 60), F(1, 6), F(9, 4), F(75)).error < 1e-100
