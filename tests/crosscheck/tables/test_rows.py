"""Which rows a request has, and how their values are rounded."""

from decimal import Context, Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crosscheck.tables.grid import grid_rows
from crosscheck.tables.rounding import SPARE, Estimate, correctly_rounded
from reference import InputError


def lengths(text):
    return [row["length"] for row in grid_rows({"radius": "0.001", "ratio": "2", "length": text}, 30)]


@pytest.mark.parametrize(
    ("text", "points"),
    [
        ("0.1:0.5:5", "0.1 0.2 0.3 0.4 0.5"),
        ("1:2:4", "1 1.33333333333333 1.66666666666667 2"),
        ("30:10:3, INF ,1e2", "30 20 10 inf 100"),
        ("1e-3:1e3:7:log", "0.001 0.01 0.1 1 10 100 1000"),
        ("1:2:3:log", "1 1.4142135623731 2"),
        (
            "1.000000000000000001:1.000000000000000003:3",
            "1.000000000000000001 1.000000000000000002 1.000000000000000003",
        ),
    ],
)
def test_the_points_of_a_range(text, points):
    assert lengths(text) == points.split()


def test_a_range_may_have_units_which_the_name_keeps():
    options = {"radius": "1mm", "length": "1m", "dipole": "true", "gap": "1cm", "gap_position": "-2cm:0:3,1in"}
    rows = grid_rows({**options, "frequency": "299.792458MHz:599584916Hz:2"}, 30)
    assert [row["gap_position"] for row in rows] == ["-0.02", "-0.04", "-0.01", "-0.02", "0", "0", "0.0254", "0.0508"]
    assert rows[3]["name"] == "radius=1mm length=1m gap=10mm gap_position=-10mm frequency=599.584916MHz"


@pytest.mark.parametrize(("text", "points"), [("-0.1:0.1:5", "-0.1 -0.05 0 0.05 0.1"), ("0:0.1:3", "0 0.05 0.1")])
def test_a_position_may_start_at_0_or_cross_it(text, points):
    rows = grid_rows({"radius": "0.001", "length": "1", "dipole": "true", "gap": "0.01", "gap_position": text}, 30)
    assert [row["gap_position"] for row in rows] == points.split()


def test_the_last_axis_varies_fastest():
    rows = grid_rows({"radius": "0.01,0.02", "ratio": "2", "end": "rod,tube"}, 30)
    assert [(row["radius"][-1], row["end"]) for row in rows] == [(a, end) for a in "12" for end in ("rod", "tube")]


@given(st.lists(st.sampled_from([":", ",", "1", "0", "3", ".", "e", "-", "log", "inf", " ", "nan", "mm"]), max_size=9))
def test_any_text_is_a_range_or_is_refused(pieces):
    try:
        points = lengths("".join(pieces))
    except InputError as error:
        assert "length" in str(error) or "unit" in str(error)
    else:
        assert all(point == "inf" or 1e-4 <= float(point) <= 1e4 for point in points)


def cells(parts, digits, bias=1, asked=None):
    """The rounding of a value that each attempt misses by nearly all of its stated error."""

    def compute(more):
        (asked if asked is not None else []).append(more)
        error = max(map(abs, parts)) / 10**more
        return [Estimate(tuple(part + bias * error * Fraction(9, 10) for part in parts), error)]

    return correctly_rounded(compute, digits)


@pytest.mark.parametrize("bias", [-1, 1])
@given(
    st.integers(10**4, 10**5 - 1),
    st.sampled_from(["0", "49999", "50001", "4999999", "5000001", "9999"]),
    st.integers(-20, 20),
    st.sampled_from("+-"),
)
def test_the_last_digit_does_not_depend_on_the_error(bias, head, tail, exponent, sign):
    value = Decimal(f"{sign}{head}.{tail}e{exponent}")
    (cell,) = cells([Fraction(value)], 5, bias)
    assert Decimal(cell) == Context(prec=5).plus(value)
    assert len(Decimal(cell).as_tuple().digits) == 5


def test_only_a_doubtful_row_is_computed_again():
    clear, doubtful = [], []
    assert cells([Fraction("1.23451")], 5, asked=clear) == ["1.2345e+00"]
    assert cells([Fraction("1.23454999")], 5, asked=doubtful) == ["1.2345e+00"]
    assert (clear, doubtful) == ([5 + SPARE[0]], [5 + SPARE[0], 5 + SPARE[1]])


@pytest.mark.parametrize(
    ("parts", "text"),
    [
        (("0.99999999", "0.0123456"), ["1.0000e+00", "1.23e-02"]),
        (("1e-40", "-1.0364883"), ["0", "-1.0365e+00"]),
        (("0.5", "0"), ["5.0000e-01", "0"]),
    ],
)
def test_both_parts_of_a_complex_value_end_at_one_decimal_place(parts, text):
    assert cells(list(map(Fraction, parts)), 5) == text
