"""Complex numbers and magnitudes in a table: their values, the bounds of their rounding, and what is refused."""

import cmath
import math

import pytest
from pytest import approx

from crosscheck.readers.tables.phasors import form_of, kind_of, magnitudes, missing_in, phasors_of
from crosscheck.readers.tables.tabular import read_sheet
from crosscheck.readers.text import Text
from reference.problem import InputError

ZEROS = "0" * 24


def sheet_of(headings, *rows):
    """The table, with a column of frequencies added, and the first of its own columns."""
    sheet = read_sheet(Text("t", "\n".join([f"{headings},f (MHz)", *(f"{row},2.5" for row in rows)])))
    return sheet, next(column for column in sheet.understood if column.field.position == 1)


def phasors(headings, *rows):
    sheet, first = sheet_of(headings, *rows)
    return phasors_of(sheet, form_of(sheet, first.quantity)), sheet.notes


def sizes(heading, *cells):
    sheet, column = sheet_of(heading, *cells)
    return magnitudes(sheet, column, kind_of(column), sheet.numbers(column.meaning.key)), sheet.notes


def test_each_cartesian_part_has_its_own_unit_and_its_own_rounding():
    (y, *others), notes = phasors("G (mS),B (uS)", "12.5,-340", "nan,-340", "12.5,")
    assert (y.value, *y.steps) == approx((12.5e-3 - 340e-6j, 0.05e-3, 0.5e-6j))
    assert (others, notes) == ([None, None], [])


@pytest.mark.parametrize(
    ("headings", "row"),
    [
        ("abs(Z) (kohm),phase(Z) (deg)", "2.5,30"),
        ("Z (kohm),phase(Z) (deg)", "2.5,30"),
        ("Z (kohm)", "2.5 < 30 deg"),
        ("Z (kohm)", "2.5\u222030\u00b0"),
    ],
)
def test_the_steps_of_a_polar_number_reach_the_corners_of_its_rounding(headings, row):
    (missing, z), notes = phasors(headings, "nan" + ",30" * row.count(","), row)
    outwards, half_degree = complex(3**0.5 / 2, 0.5), math.radians(0.5)
    assert (missing, z.value, notes) == (None, approx(2500 * outwards), [])
    # The modulus lies between 2450 and 2550, and may be turned by half a degree.
    inwards, sideways = 2500 - 2450 * math.cos(half_degree), 2550 * math.sin(half_degree)
    assert [step / outwards for step in z.steps] == approx([inwards, 1j * sideways], rel=1e-4)


@pytest.mark.parametrize(
    ("headings", "row", "outwards"),
    [
        ("R,X", f"-3.{ZEROS},-4.{ZEROS}", 1),
        ("abs(Z),phase(Z) (rad)", f"3.{ZEROS},-3.{ZEROS}", cmath.exp(-3j)),
        ("dB(Z),phase(Z) (rad)", f"-600.{ZEROS},3.{ZEROS}", cmath.exp(3j)),
    ],
)
def test_no_number_of_digits_makes_a_value_finer_than_a_double(headings, row, outwards):
    (z,), _ = phasors(headings, row)
    for step in z.steps[0] / outwards, z.steps[1] / (1j * outwards):
        assert 2**-52 < step.real / abs(z.value) < 1e-13


def test_only_zero_needs_no_phase():
    (zero, other), _ = phasors("abs(S11),phase(S11) (deg)", "0.00,nan", "0.25,nan")
    assert (zero.value, zero.steps, other) == (0, approx((0.005, 0.005j)), None)


@pytest.mark.parametrize("angles", [(3, -6.4), (0, 0)])
def test_a_phase_with_no_unit_is_in_degrees(angles):
    found, notes = phasors("abs(S11),phase(S11)", *(f"0.5,{angle}" for angle in angles))
    assert [math.degrees(cmath.phase(x.value)) for x in found] == approx(angles)
    assert notes == ["The column 'phase(S11)' has no unit, and is read as degrees."]


def test_a_small_angle_in_the_cell_of_its_magnitude_is_in_degrees_too():
    (s11,), notes = phasors("S11", "0.5<3")
    assert (s11.value, notes) == (approx(cmath.rect(0.5, math.pi / 60)), [])


@pytest.mark.parametrize(
    ("heading", "cell", "size", "farthest"),
    [
        ("abs(Y) (mS)", "12.5", 0.0125, 0.01255),
        ("abs(S11)", "0.0", 0, 0.05),
        ("dB(S11)", "-20", 0.1, 10**-0.975),  # -19.5 dB.
        ("dB(Y) (mS)", "40", 0.1, 10**-0.975),
        ("return loss", "20", 0.1, 10**-0.975),
        ("return loss", "0.4", 10**-0.02, 10**-0.0175),
        ("VSWR", "3", 2 / 4, 1.5 / 3.5),
        ("dB(S11)", "-inf", 0, 0),
        ("return loss", "inf", 0, 0),
        ("VSWR", "Infinity", 1, 1),
    ],
)
def test_each_way_to_write_a_magnitude(heading, cell, size, farthest):
    (found,), notes = sizes(heading, cell)
    assert (found.value, *found.steps) == approx((size, abs(farthest - size), 0))
    assert notes == []


def test_a_vswr_of_one_may_be_one_and_a_half():
    (found,), _ = sizes("VSWR", "1")
    assert found.value == 0
    assert 0.5 / 2.5 <= found.steps[0] <= 0.25


def test_a_negative_return_loss_is_s11_in_decibels():
    (tenth, match, wrong), notes = sizes("return loss", "-20", "-inf", "inf")
    assert (tenth.value, match.value, wrong) == (approx(0.1), 0, None)
    assert notes == ["The column 'return loss' is negative, so it is read as S11 in dB."]


@pytest.mark.parametrize(
    ("headings", "rows", "message"),
    [
        ("S11", ["0.5<30", "0.3+0.4j"], "line 3: S11 = '0.3+0.4j' has no angle, and the cells before it have"),
        ("dB(S11),phase(S11) (deg)", ["-2000,30", "-2001,30"], "line 3: -2001 dB is beyond the limit of 2000"),
        *(
            ("abs(S11),phase(S11)", rows, "line 1: the column 'phase(S11)' may be in degrees or in radians; say what")
            for rows in (["0.5,0", "0.5,-6.28"], ["0.5,0.7"])
        ),
    ],
)
def test_refusals(headings, rows, message):
    with pytest.raises(InputError) as refusal:
        phasors(headings, *rows)
    assert str(refusal.value).startswith(f"t, {message}")


def test_a_row_with_no_value_names_the_cells_at_fault():
    sheet, _ = sheet_of("R,reactance", "nan,", "36.5,***")
    form = form_of(sheet, "impedance")
    assert [missing_in(form, row) for row in (0, 1)] == ["R is 'nan' and reactance is empty", "reactance is '***'"]
    assert not form.letters


def test_a_column_of_whole_complex_numbers_counts_as_used():
    sheet, _ = sheet_of("Z", "31.5-12j", '"(nan,12)"')
    form = form_of(sheet, "impedance")
    z, missing = phasors_of(sheet, form)
    assert (z.value, missing, missing_in(form, 1)) == (31.5 - 12j, None, "Z is '(nan,12)'")
    assert sheet.account().used[-1][:3] == ("the column 'Z'", "impedance", "ohm")
