"""A printed number keeps its exact value, the place of its last digit and the count of its digits."""

from fractions import Fraction

import pytest

from crosscheck.readers.numerals import Printed, complex_parts, printed, restore_zeros
from reference.problem import InputError


@pytest.mark.parametrize(
    ("cell", "place", "digits", "padded"),
    [
        ("-1.2500", -4, 5, True),
        ("0.030", -3, 2, True),
        ("0.031", -3, 2, False),
        ("0.000", -3, 1, False),
        ("350", 0, 3, False),
        ("350.", 0, 3, False),
        ("350.0", -1, 4, False),  # Python prints every whole float so.
        ("3.50e7", 5, 3, True),
        ("75e99", 99, 2, False),
        ("0.75e-99", -101, 2, False),
    ],
)
def test_a_number_reads_the_same_with_a_point_or_a_comma(cell, place, digits, padded):
    expected = Printed(Fraction(cell), place, digits, padded)
    assert printed("G", cell) == printed("G", cell.replace(".", ","), ",") == expected


@pytest.mark.parametrize(
    ("cell", "marks", "value", "place"),
    [
        ("\uff0d\uff13\uff0e\uff15", ".", "-3.5", -1),
        ("1.234.567", ",", "1234567", 0),
        ("3.5D0002", ".", "350", 1),
        ("0e-300", ".", "0", -100),
        ("0e300", ".", "0", 100),
    ],
)
def test_other_spellings(cell, marks, value, place):
    assert printed("G", cell, marks)[:2] == (Fraction(value), place)


OUTSIDE = "is outside the limits of 1e-100 and 1e100"
AMBIGUOUS = "is ambiguous: {!r} may be the decimal mark or may group thousands, and its column does not settle it;"


@pytest.mark.parametrize(
    ("cell", "marks", "problem"),
    [
        ("750e99", ".", OUTSIDE),
        ("0.075e-99", ".", OUTSIDE),
        ("12,345", ".", AMBIGUOUS.format(",") + " write 12.3450 or 12345"),
        ("-12.345", "", AMBIGUOUS.format(".") + " write -12.3450 or -12345"),
        ("3,5 V", ",", "is not a decimal number"),
        ("\u2212", ".", "is not a decimal number"),
    ],
)
def test_a_refusal_quotes_the_cell(cell, marks, problem):
    with pytest.raises(InputError) as refusal:
        printed("G", cell, marks)
    assert str(refusal.value) == f"G = {cell!r} {problem}"


def test_a_number_may_have_a_thousand_characters():
    assert printed("G", "0." + "3" * 998).digits == 998
    with pytest.raises(InputError, match="more than 1000 digits"):
        printed("G", "0." + "3" * 999)


@pytest.mark.parametrize(
    ("cell", "marks", "real", "imaginary"),
    [
        ("31.25", ".", "31.25", "0.00"),
        ("-j12.5", ".", "0.0", "-12.5"),
        ("31,125 - 12,5j", "", "31.125", "-12.5"),
        ("31.125 - 12.5j", "", "31.125", "-12.5"),
        ("1 250 + 3 500j", ".", "1250", "3500"),
        ("(31, 12)", ".", "31", "12"),
    ],
)
def test_the_parts_of_a_complex_number(cell, marks, real, imaginary):
    assert complex_parts("Z", cell, marks) == (printed("R", real), printed("X", imaginary))


@pytest.mark.parametrize("cell", ["", "NA", "nan+nanj", "(3,nan)"])
def test_a_complex_number_may_be_missing(cell):
    assert complex_parts("Z", cell) is None


@pytest.mark.parametrize("cell", ["(315", "1,250+3j", "31 12", "(31 12)", "31 12.5j"])
def test_what_is_no_complex_number_is_not_read_as_another(cell):
    with pytest.raises(InputError, match=r"^Z = "):
        complex_parts("Z", cell)


@pytest.mark.parametrize(
    ("column", "restored"),
    [
        ("1.237 1.261 1.25", "1.250"),
        ("1.237 1.261 1.2", "1.2"),  # Two zeros are lost once in 100 numbers, and three numbers excuse 90.
        ("1.237 1.261 1.249 1.2", "1.200"),
        ("1.237 1.260 1.25", "1.25"),
        ("1.237 1.261 12.5", "12.50"),  # It may have four digits, and not three decimals.
        ("1.237 1.261 0.012", "0.012"),  # It may have three decimals, and not four digits.
        ("1.237 1.261 0.00", "0.00"),
    ],
)
def test_dropped_zeros_are_restored_where_chance_explains_them(column, restored):
    *others, last = (printed("G", cell) for cell in column.split())
    *found_others, found = restore_zeros([*others, last])
    assert (found_others, found[:3], found.padded) == (others, printed("G", restored)[:3], False)
