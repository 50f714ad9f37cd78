"""A row is worked to enough digits for every one that it prints. Values that are known exactly stand in for solves."""

from fractions import Fraction
from types import SimpleNamespace

import pytest

import reference
from crosscheck.quantities import truth
from crosscheck.runtime.wide import wide
from crosscheck.tables import quantities
from crosscheck.tables.quantities import QUANTITIES, compute_row
from crosscheck.tables.rounding import Estimate, correctly_rounded
from reference import AccuracyError, Coax, Monopole

FEED = {"radius": "0.02", "ratio": "3"}
POINT = FEED | {"length": "0.25", "r_wavelengths": "0.3", "z_wavelengths": "0.1"}
ZETA = Fraction(300)


@pytest.fixture
def stages(monkeypatch):
    """Gives each named stage a value, right to just the digits that are asked. Returns the list of those digits."""

    def give(**values):
        asked = []

        def true_value(element, zeta, digits):
            asked.append(digits)
            number = wide.mpc(*values[element.call.stage])
            return truth.TrueValue(number, float(abs(number) / 10**digits))

        monkeypatch.setattr(truth, "true_value", true_value)
        return asked

    return give


@pytest.mark.parametrize(
    ("conductance", "susceptance", "digits"),
    [
        ("3e-3", "4e-3", [7]),  # The error is 5e-10, which is under twice 1e-7 of G.
        ("5e-3", "12e-3", [7, 8]),  # Here it is 2.6 times 1e-7 of G.
        ("-3e-9", "4e-3", [7, 14]),  # 4e-10 is 1.3e6 times 1e-7 of G.
        ("1e-20", "4e-3", [7, 24, 25]),  # At first G is lost in the error, and its size is unknown.
    ],
)
def test_the_digits_rise_until_a_small_conductance_has_its_own(stages, conductance, susceptance, digits):
    asked = stages(collocation=(conductance, f"-{susceptance}"))
    found = QUANTITIES["collocation"].compute(FEED | {"steps": "3"}, ZETA, 7)
    assert asked == digits
    for estimate, true in zip(found, (conductance, susceptance), strict=True):
        assert abs(estimate.parts[0] - Fraction(true)) < estimate.error <= abs(Fraction(true)) * Fraction("2e-7")


def test_a_complex_value_needs_only_the_digits_of_its_larger_part(stages):
    asked = stages(ring_kernel=("3.21e-3", "-45.678912"))
    assert compute_row("ring_kernel", {"radius": "0.02", "distance": "0.3"}, "300", 6) == ["3.2e-03", "-4.56789e+01"]
    assert asked == [8]


def test_a_correction_has_its_own_digits_however_many_cancel(stages):
    stages(admittance=("7.000000000000001234567e-3", "-4.7654322e-3"), tem_admittance=("7e-3", "-5e-3"))
    assert compute_row("feed_correction", FEED, "300", 5) == [
        *("7.0000e-03", "4.7654e-03", "7.0000e-03", "5.0000e-03", "1.2346e-18", "-2.3457e-04")
    ]


def test_the_cancellation_of_table_ii_needs_no_second_solve(stages):
    asked = stages(admittance=("7.353e-3", "-4.785e-3"), tem_admittance=("7.357e-3", "-5.070e-3"))
    QUANTITIES["feed_correction"].compute(FEED, ZETA, 7)
    assert len(set(asked)) == 1


def test_a_result_that_cancels_altogether_gets_no_digits(stages):
    stages(admittance=("7e-3", "-4e-3"), tem_admittance=("7e-3", "-5e-3"))
    with pytest.raises(AccuracyError, match=r"^its results cancel so far that 7 digits would need over 95$"):
        compute_row("feed_correction", FEED, "300", 5)


def solve_with_field(monkeypatch, *field):
    """Each value is its two parts, and the size that its error is relative to. Returns the digits that are asked."""
    asked = []

    def solve(antenna, convention, free_space_impedance, digits):
        asked.append(digits)
        assert (antenna, convention, free_space_impedance) == (Monopole(0.02, 0.25, Coax(3)), "engineering", 300)
        values = [SimpleNamespace(value=wide.mpc(*parts), error=Fraction(size) / 10**digits) for *parts, size in field]
        return SimpleNamespace(field=lambda r, z: values)

    monkeypatch.setattr(reference, "solve", solve)
    monkeypatch.setattr(quantities, "from_reference", lambda value: value)
    return asked


def test_the_parts_of_e_end_at_one_place_and_a_weak_h_has_its_own_digits(monkeypatch):
    field = ("1.234567", "-0.0456", 1), ("-345.6789", "7.891", 300), ("2.345678e-4", "-6.54321e-5", 1)
    asked = solve_with_field(monkeypatch, *field)
    assert compute_row("near_field", POINT, "300", 5) == [
        *("1.23e+00", "-5e-02", "-3.4568e+02", "7.89e+00", "2.3457e-04", "-6.543e-05")
    ]
    assert asked == [7, 11]  # The error of H is relative to 1, which is 4,263 times H.
    electric, magnetic = QUANTITIES["near_field"].compute(POINT, ZETA, 7)
    assert (electric.error, magnetic.error) == (Fraction("300e-11"), Fraction("1e-11"))


def test_a_field_is_pursued_to_sixty_digits_and_no_further(monkeypatch):
    asked = solve_with_field(monkeypatch, (3, 4, 4), (3, 4, 4), ("3e-4", 0, 1))
    QUANTITIES["near_field"].compute(POINT, ZETA, 56)
    assert asked == [56, 60]
    with pytest.raises(AccuracyError, match=r"^one of its results is so small that 57 digits would need over 60$"):
        QUANTITIES["near_field"].compute(POINT, ZETA, 57)


@pytest.mark.parametrize(
    ("results", "cells", "attempts"),
    [
        ([("-3.45672", "0.01232")], ["-3.4567e+00", "1.23e-02"], 1),
        ([("-3.45672", "-0.01235001")], ["-3.4567e+00", "-1.24e-02"], 2),
        ([("3.45672",), ("-7.0000499999999",)], ["3.4567e+00", "-7.0000e+00"], 3),
        ([("9.99994999",)], ["9.9999e+00"], 2),
        ([("9.99995001", "-0.00449")], ["1.0000e+01", "-4e-03"], 2),
        ([("-9.99995001", "0.00449")], ["-1.0000e+01", "4e-03"], 2),
    ],
)
@pytest.mark.parametrize("side", [-1, 1])
def test_doubt_about_any_part_of_any_result_brings_another_attempt(results, cells, attempts, side):
    asked = []

    def compute(digits):
        asked.append(digits)
        error = Fraction(1, 10**digits)
        return [Estimate(tuple(Fraction(x) + side * error / 2 for x in parts), error) for parts in results]

    assert (correctly_rounded(compute, 5), len(asked)) == (cells, attempts)
