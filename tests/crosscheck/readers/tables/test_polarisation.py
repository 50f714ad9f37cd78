"""Which columns of a pattern are judged, as which part of its polarisation, and which are left out."""

import re

import pytest

from crosscheck.readers.tables.curves import PATTERNS
from crosscheck.readers.tables.patterns import patterns_of
from crosscheck.readers.tables.sheet import Sheet
from crosscheck.readers.tables.tabular import read_grid
from crosscheck.readers.text import Text
from reference.problem import InputError

LONE_PHI = "a cross-polar part, with no total or theta part in its unit"


def sheet_of(headings, *rows):
    lines = [f"theta (deg),{headings}", *(f"30,{row}" for row in rows)]
    return Sheet(read_grid(Text("t", "\n".join(lines)), [PATTERNS]), PATTERNS)


def first(spots):
    return pytest.approx(spots[0].value) if spots else None


def left_out(sheet):
    return [(x.place.split("'")[1], x.why) for x in sheet.account().left_out if x.results]


# A power of 20 dB, or of 100, is read as its square root: 10.
@pytest.mark.parametrize(
    ("headings", "row", "curves", "unjudged"),
    [
        ("gain (dBi),phi gain (ratio)", "20,9", [("gain", 10, 3)], []),
        ("gain (dBd),gain_phi (dBi)", "17.85,", [("gain", 10, None)], []),
        ("rETheta (mV),rEPhi (V)", "3000,4", [("far field", 3, 4)], []),
        ("abs(Etheta) (V/m),abs(Ephi) (V/m),arg(Ephi) (deg)", "3,4,30", [("shape", 3, 4)], []),
        ("Abs(Dir.) [dBi],Abs(Theta) [dBi],Abs(Phi) [dBi]", "40,20,0", [("directivity", x, 1) for x in (100, 10)], []),
        ("gain (ratio),Abs(Cross),Abs(Phi)", "100,4,9", [("gain", 10, 3)], [("Abs(Cross)", "a Ludwig part")]),
        ("gain (dBi),Abs(Co) [dBi]", "20,0", [("gain", 10, None)], [("Abs(Co) [dBi]", "a Ludwig part")]),
        ("gain (dBi),gain_x (dBi)", "20,0", [("gain", 10, None)], [("gain_x (dBi)", "a Cartesian part")]),
        ("gain (dBi),dir_phi (dBi)", "20,0", [("gain", 10, None)], [("dir_phi (dBi)", LONE_PHI)]),
        ("Etheta (V),Ephi (V/m)", "3,4", [("far field", 3, None)], [("Ephi (V/m)", LONE_PHI)]),
        (
            "Etotal (V/m),Etheta (V),Ephi (V)",
            "5,3,4",
            [("shape", 5, None), ("far field", 3, None)],
            [("Ephi (V)", LONE_PHI)],
        ),
        (
            "gain (dBi),E,arg(E) (deg)",
            "20,3,40",
            [("gain", 10, None)],
            [("E", "one letter may be anything"), ("arg(E) (deg)", "one letter may be anything")],
        ),
        # A part that names no measure needs the table's only total, and its unit.
        (
            "gain (dBi),Abs(Phi) [V],Phase(Phi) [deg]",
            "20,4,30",
            [("gain", 10, None)],
            [("Abs(Phi) [V]", "not needed"), ("Phase(Phi) [deg]", "not needed")],
        ),
        (
            "gain (dBi),dir (dBi),Abs(Phi) [dBi]",
            "20,40,0",
            [("gain", 10, None), ("directivity", 100, None)],
            [("Abs(Phi) [dBi]", "not needed")],
        ),
    ],
)
def test_the_total_and_the_theta_part_each_carry_the_phi_part(headings, row, curves, unjudged):
    sheet = sheet_of(headings, row)
    assert [(x.quantity, first(x.spots), first(x.cross)) for x in patterns_of(sheet, by_parts=False)] == curves
    assert left_out(sheet) == unjudged


def test_a_phi_part_with_empty_cells_is_still_judged():
    (values,) = patterns_of(sheet_of("Etheta (V),abs(Ephi) (V),arg(Ephi) (deg)", "3,4,", "3,,"), by_parts=False)
    assert first(values.cross) == 4


@pytest.mark.parametrize(
    ("headings", "row", "curves"),
    [
        ("gain_theta (dBi),gain_phi (dBi)", "20,0", [("gain", "theta", 10, None), ("gain", "phi", 1, None)]),
        ("Etotal (V),Ephi (V)", "5,3+4j", [("far field", "total", 5, None), ("far field", "phi", 3 - 4j, None)]),
        ("re(E) (V),im(E) (V)", "3,4", [("far field", "theta", 3 - 4j, None)]),
        ("Etotal (V/m),Etheta (V/m)", "5,3", [("shape", "total", 5, None), ("shape", "theta", 3, None)]),
        ("Ephi (V/m)", "4", [("shape", "phi", 4, None)]),
        ("Etotal (V),Etheta (V/m),Ephi (V/m)", "5,3,4", [("shape", "theta", 3, 4), ("far field", "total", 5, None)]),
    ],
)
def test_each_part_of_a_horizontal_dipole_is_a_curve_but_those_of_a_shape_stay_together(headings, row, curves):
    found = patterns_of(sheet_of(headings, row), by_parts=True)
    assert [(x.quantity, x.part, first(x.spots), first(x.cross)) for x in found] == curves


@pytest.mark.parametrize(
    ("headings", "row", "noted"),
    [("gain", "100", True), ("gain (ratio),arg(gain)", "100,30", False), ("gain (dB)", "20", False)],
)
def test_a_gain_with_no_unit_is_a_ratio(headings, row, noted):
    sheet = sheet_of(headings, row)
    assert first(patterns_of(sheet, by_parts=False)[0].spots) == 10
    assert sheet.notes == (["The column 'gain' has no unit, and is read as a ratio, not in dB."] if noted else [])


@pytest.mark.parametrize(
    ("headings", "message"),
    [
        ("pattern", "the column 'pattern' may be a field or a power; name it 'gain (ratio)', 'E_theta (V/m)' or"),
        ("gain_lhcp", "the column 'gain_lhcp' is a circular part of a pattern, which is not judged; export the total"),
        ("gain_phi", "the column 'gain_phi' is the cross-polar part of a pattern, whose true value is 0 at every"),
        ("Abs(Theta),Abs(Phi)", "the column 'Abs(Theta)' may be part of a pattern's gain, its directivity or its"),
    ],
)
def test_refusals(headings, message):
    with pytest.raises(InputError, match=re.escape(f"t, line 1: {message}")):
        patterns_of(sheet_of(headings, re.sub("[^,]+", "3", headings)), by_parts=False)
