"""The points and the values that are read from a table of a near field, and the runs that its rows form."""

import math
import re

import pytest
from pytest import approx

from crosscheck.readers.antennas import SheetAntennas
from crosscheck.readers.options import ReadingOptions
from crosscheck.readers.tables.curves import read_curves
from crosscheck.readers.tables.near_fields import NEAR_FIELDS, is_near_field
from crosscheck.readers.tables.positions import degrees_of, positions_of
from crosscheck.readers.tables.runs import samples_of
from crosscheck.readers.tables.sheet import Sheet
from crosscheck.readers.tables.tabular import read_grid
from crosscheck.readers.text import Text
from reference.problem import InputError

WHIP = {"radius": "0.002", "length": "0.25", "ratio": "2"}
#: The same antenna at a wavelength of 2 m.
METRIC = {"radius": "4mm", "length": "0.5m", "ratio": "2", "frequency": "149896229Hz"}
VOLT = "The field is taken to be for one volt at the feed"


def grid_of(*lines):
    return read_grid(Text("t", "\n".join(lines)), [NEAR_FIELDS])


def read(*lines, antenna=WHIP, **options):
    return read_curves(grid_of(*lines), ReadingOptions(antenna, **options))


def maps(*lines, antenna=WHIP):
    return read(*lines, antenna=antenna).samples[0].fields.maps


def column_of(heading, cells):
    return Sheet(grid_of(f"name,{heading}", *(f"a,{cell}" for cell in cells.split())), NEAR_FIELDS)


def heights(heading, cells, antenna=WHIP, exact=False):
    sheet = column_of(heading, cells)
    return positions_of(sheet, "z", SheetAntennas(sheet, antenna).rows(), exact)


@pytest.mark.parametrize(
    ("heading", "antenna", "each"), [("z", WHIP, 1), ("z/h", WHIP, 0.25), ("z (cm)", METRIC, 1 / 200)]
)
def test_a_coordinate_its_slack_and_its_doubt_are_in_wavelengths(heading, antenna, each):
    z, missing = heights(heading, "-0.12345 nan", antenna)
    assert z == approx((-0.12345 * each, 5e-6 * each, 5e-6 * each))
    assert missing == approx((math.nan, 0, 0), nan_ok=True)
    assert heights(heading, "-0.12345", antenna, exact=True)[0].doubt == 0


@pytest.mark.parametrize(
    ("cells", "doubts"),
    [
        ("0.100 0 0.033 0.067 0.133", [5e-4, 0, 5e-4, 5e-4, 5e-4]),  # Steps of 33 and 34.
        ("0.10 0.20 0.31", [5e-3] * 3),
        ("0.1 0.133 0.167", [5e-4] * 3),  # A spreadsheet has dropped two zeros.
        ("0.10 0.19 0.29", [0] * 3),  # Steps of 9 and 10 may be meant.
        ("0.10 0.20 0.30", [0] * 3),
        ("0.10 0.20 0.32", [0] * 3),
        ("0.10 0.20 0.31 0.43", [0] * 4),
        ("0.1234 0.5", [0, 0]),
        ("0.012345 0.2000 12.345 nan", [5e-7, 5e-6, 5e-4, 0]),  # Five digits each.
        ("0.12345678901234", [5e-15]),
        ("0.123456789012345", [0]),  # A double.
    ],
)
def test_coordinates_are_in_doubt_only_if_they_look_rounded(cells, doubts):
    assert [z.doubt for z in heights("z", cells)] == approx(doubts, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("heading", "cells", "degrees"),
    [
        ("phi (deg)", "3 nan", [3, math.nan]),
        ("phi (rad)", "0 3.1416 -4.7124 0.5 1.571", [0, 180, -270, 90 / math.pi, 1.571 * 180 / math.pi]),
        ("phi", "3 -6.4", [3, -6.4]),
        ("phi", "0 0", [0, 0]),
        ("phi", "nan", [math.nan]),
    ],
)
def test_angles_come_in_degrees_and_a_rounded_right_angle_is_exact(heading, cells, degrees):
    sheet = column_of(heading, cells)
    assert degrees_of(sheet, sheet.columns["phi"]) == approx(degrees, rel=1e-12, nan_ok=True)
    assert sheet.notes == (["The column 'phi' has no unit, and is read as degrees."] if heading == "phi" else [])


@pytest.mark.parametrize(
    ("headings", "expected"),
    [("z,Ez", True), ("x (mm),normH", True), ("R,X,Ez", False), ("length (mm),Ez", False), ("z,Er,Hz", False)],
)
def test_a_near_field_needs_a_plain_coordinate_and_a_plain_part(headings, expected):
    assert is_near_field(grid_of(headings, re.sub("[^,]+", "3", headings))) == expected


@pytest.mark.parametrize(
    ("headings", "row", "r", "turn", "absent"),
    [
        ("x,y,abs(Ex)", "-0.3,0.4", 0.5, math.pi - math.asin(0.8), ""),
        ("r,x,y,abs(Ex)", "0.5,0.3,-0.4", 0.5, -math.asin(0.8), ""),
        ("x,y,abs(Ez)", "-0.3,0.4", 0.5, 0, ""),
        ("r,phi (deg),abs(Ey)", "0.5,30", 0.5, math.pi / 6, ""),
        ("x,abs(Ex)", "-0.3", 0.3, math.pi, "y"),
        ("y,abs(Ex)", "0.4", 0.4, math.pi / 2, "x"),
    ],
)
def test_each_way_to_give_a_point(headings, row, r, turn, absent):
    results = read(f"z,{headings} (V/wavelength)", f"0.1,{row},7")
    (point,) = results.samples[0].fields.maps[0].points
    assert (point.r, point.z, point.turn, point.place_slack) == approx((r, 0.1, turn, 0))
    assert results.notes == [f"{VOLT}.", *([f"There is no {absent}, so it is taken to be 0."] if absent else [])]


@pytest.mark.parametrize(
    ("z", "units", "antenna", "factor", "per"),
    [
        ("z (m)", ("(kV/m)", "(kV/m)"), METRIC, 2000, ""),
        ("z (m)", ("(mV/cm)", "(mV)"), METRIC, 0.2, ""),
        ("z (m)", ("(uV/wavelength)", ""), METRIC, 1e-6, ""),
        ("z (m)", ("(V)", "(V)"), METRIC, 2, "metre"),
        ("z/h", ("", ""), METRIC, 2, "metre"),
        ("z/h", ("", ""), WHIP, 1, "wavelength"),
        ("z (wavelengths)", ("", ""), METRIC, 1, "wavelength"),
    ],
)
def test_a_field_and_its_slack_are_per_wavelength(z, units, antenna, factor, per):
    results = read(f"r/h,{z},re(Ez) {units[0]},im(Ez) {units[1]}", "0.5,0.1,3.5,-4.25", antenna=antenna)
    (point,) = results.samples[0].fields.maps[0].points
    assert point.parts == (None, None, approx((3.5 + 4.25j) * factor))
    assert point.slack == approx((0.05 + 0.005) * factor)
    assumed = [f"A field with no unit is read in volts or amperes per {per}."] if per else []
    assert [note for note in results.notes if "column" not in note] == [f"{VOLT}, in exp(+j w t).", *assumed]


@pytest.mark.parametrize(
    ("headings", "expected"),
    [
        ("Ez", [("E", (None, None, 3), False, False)]),
        ("Ex,Ez", [("E", (3, None, 4), False, False)]),
        ("Hphi,Erho,Ez", [("E", (4, None, 5), False, False), ("H", (None, 3, None), False, False)]),
        ("Ey,Erho,Ez", [("E", (None, 3, 5), False, False), ("E", (4, None, 5), False, False)]),
        ("re(Ez),im(Ez),Erho", [("E", (None, None, 3 - 4j), True, False), ("E", (5, None, None), False, False)]),
        ("normE,abs(H)", [("E", (3, None, None), False, True), ("H", (4, None, None), False, True)]),
        ("re(Etot),im(Etot)", [("E", (5, None, None), False, True)]),
    ],
)
def test_the_parts_are_gathered_into_vectors(headings, expected):
    values = ",".join("345"[: len(headings.split(","))])
    results = read(f"x,y,z,{headings}", f"0.3,0.4,0.1,{values}")
    assert [(x.quantity, x.points[0].parts, x.phased, x.total) for x in results.samples[0].fields.maps] == expected
    assert results.notes[0] == VOLT + (", in exp(+j w t)." if "re(Ez)" in headings else ".")


def test_a_polar_form_that_disagrees_is_a_second_map():
    found = maps("r,z,re(Er),im(Er),re(Ez),im(Ez),abs(Ez),arg(Ez) (deg)", "0.3,0.1,6,7,3.0,4.0,9.0,90")
    assert [x.points[0].parts for x in found] == [(6 - 7j, None, 3 - 4j), (6 - 7j, None, approx(-9j))]


@pytest.mark.parametrize(
    ("points", "antenna", "skipped"),
    [
        # The radius is 0.002, so ten radii are 0.02.
        (["0.001,0.019", "0.001,-0.019", "0.002009,0"], {}, True),
        (["0.001,0.021", "0.001,-0.021", "0.002,0.01", "0.002015,0", "0.003,0"], {}, False),
        (["0.001,0.119", "0.001,0.081", "0.002,0.1"], {"gap_position": "0.1"}, True),
        (["0.001,0", "0.001,-0.1"], {"gap_position": "0.1"}, False),
        (["0.0019999,0.010001"], {}, False),  # That is the wall, but for the rounding of z.
    ],
)
def test_points_at_a_source_of_no_width_are_skipped(points, antenna, skipped):
    dipole = {"radius": "0.002", "length": "0.5", "dipole": "true", **antenna}
    samples = read("r,z,Ez", *(f"{point},7" for point in points), antenna=dipole, delta_gap=True).samples
    why = "the field at a source of no width, or inside the wire beside it, has no true value"
    assert [x.fault for x in samples] == ([why] * len(points) if skipped else [""])


def test_a_dipole_with_a_twin_has_no_near_field():
    antenna = {"radius": "0.002", "length": "0.5", "dipole": "true", "gap": "0.01", "twin": "0.3"}
    (sample,) = read("r,z,Ez", "0.1,0.1,7", antenna=antenna).samples
    assert sample.skipped
    assert sample.fault == "a near field is not supported with surroundings, and this dipole is with a Twin"


def test_rows_form_a_run_for_each_antenna_and_the_others_follow():
    rows = ["a,0.25,4,0.1", "a,0.25,4,nan", "a,0.5,4,0.1", "a,-1,4,0.1", "a,0.25,4,0.2", "a,0.25,4,-0.2"]
    rows += ["a,0.25,5,0.1", "b,0.25,4,0.1", "a,0.25,4,0.3"]
    lines = "name,length,segments,z,r,Ez", *(f"{row},0.3,7" for row in rows)
    samples = read(*lines, antenna={"radius": "0.002", "ratio": "2"}).samples
    assert [(x.place, x.name, x.mesh, [p.z for p in x.fields.maps[0].points]) for x in samples[:4]] == [
        ("line 2 to 10", "a", 1 / 4, [0.1, 0.2, 0.3]),
        ("line 4", "a", 1 / 4, [0.1]),
        ("line 8", "a", 1 / 5, [0.1]),
        ("line 9", "b", 1 / 4, [0.1]),
    ]
    assert [(x.place, x.skipped) for x in samples[4:]] == [("line 3", False), ("line 5", True), ("line 7", True)]
    assert (samples[4].fault, samples[6].fault) == ("a coordinate is no number", "the point is below the ground")


def test_a_run_that_ends_on_another_sheet_says_so():
    sheets = {"low": "r\tz\tEz\n0.3\t0.1\t7", "high": "r\tz\tEz\n0.3\t0.2\t7\n0.3\t0.3\t7"}
    (sample,) = read_curves(read_grid(Text("t", "", sheets=sheets), [NEAR_FIELDS]), ReadingOptions(WHIP)).samples
    assert sample.place == "sheet 'low', row 2 to sheet 'high', row 3"


def test_a_reference_impedance_or_any_other_key_divides_a_run():
    sheet = column_of("z", "0.1 0.2 0.3 0.4")
    rows = SheetAntennas(sheet, WHIP).rows()
    samples = samples_of(sheet, rows, lambda _: "", tuple, lines=[50, 75, 50, 50], keys=[30, 30, 60, 30])
    assert [(x.fields, x.reference) for x in samples] == [((0, 3), 50), ((1,), 75), ((2,), 50)]


@pytest.mark.parametrize(
    ("lines", "antenna", "message"),
    [
        (["r,z/h,Ez", "0.3,0.1,7"], WHIP | {"length": "inf"}, "the column 'z/h' needs a length, and there is none"),
        (["r,z (mm),Ez", "0.3,0.1,7"], WHIP, "the column 'z (mm)' needs a frequency, and there is none"),
        (["r,z,Ez (V/cm)", "0.3,0.1,7"], WHIP, "'Ez (V/cm)' is per cm, which needs a frequency, and there is none"),
        (["r,z,Ez", "0.3,0.1,7"], METRIC, "the column 'z' has no unit, but there is a frequency; say what it is"),
        (["r,z,Ez,f (GHz),ka,ratio", "0.3,0.1,7,1,0.01,2", "0.3,0.1,7,,0.01,2"], {}, "the column 'z' has no unit"),
        (["r,z,Ex,phi", "0.3,0.1,7,0.7"], WHIP, "the column 'phi' may be in degrees or in radians; say what it is"),
        (["r,z,Ex,phi", "0.3,0.1,7,-6.28"], WHIP, "the column 'phi' may be in degrees or in radians; say what it is"),
        (
            ["r,z,re(Ez) (V/m),im(Ez) (V/m),abs(Ez) (V/cm)", "0.3,0.1,3,4,5"],
            WHIP,
            "the column 're(Ez) (V/m)' and the column 'abs(Ez) (V/cm)' are not per the same length; give them one unit",
        ),
    ],
)
def test_refusals(lines, antenna, message):
    with pytest.raises(InputError, match=re.escape(f"t, line 1: {message}")):
        read(*lines, antenna=antenna)
