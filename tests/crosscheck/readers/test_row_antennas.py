"""The antenna of each row of a table, or the reason that the row has none."""

from fractions import Fraction

import pytest

from crosscheck.description.building import antenna_from
from crosscheck.readers import Text, geometries, read_sheet
from crosscheck.readers.antennas import ExactSheetAntennas, SheetAntennas
from crosscheck.readers.swept import SweptAntennaBuilder
from reference.problem import FREE_SPACE_IMPEDANCE, InputError
from reference.problem.wavelengths import in_wavelengths

IN_METRES = {"radius": "1mm", "ratio": "3"}


def sheet(lines):
    return read_sheet(Text("list", lines.replace("|", "\n") + "\n"))


def described(lines, given=None, **options):
    return SheetAntennas(sheet(lines), given, **options)


def test_each_row_has_its_own_cells_whether_or_not_they_recur():
    found = geometries(sheet("name,radius,ratio,length|a,0.01,3,inf|b,0.02,3,0.25|c,0.01,3,\u221e|d,0.01,3,inf"))
    endless, short = (antenna_from({"ratio": 3} | x) for x in ({"radius": 0.01}, {"radius": 0.02, "length": 0.25}))
    assert [(row.name, row.antenna) for row in found] == [("a", endless), ("b", short), ("c", endless), ("d", endless)]


def test_a_sheet_gives_the_text_of_each_row():
    assert sheet("radius,ratio|0.01,3|0.020,4").rows == [
        ("line 2", {"radius": "0.01", "ratio": "3"}),
        ("line 3", {"radius": "0.020", "ratio": "4"}),
    ]


def test_rows_that_are_broken_or_out_of_range():
    found = described(
        "name,f (Hz),ratio|a,1e9,3|b,nan,3|c,,3|d,1e9,NaN|e,-5,3|f,0.0005,3|g,1.5e15,3|h,1e9,0.5|Total:,1e9,3",
        {"radius": "1mm"},
    )
    rows = found.rows()
    assert [(row.name, row.reason.partition(" the supported")[0], row.broken) for row in rows] == [
        ("a", "", False),
        ("b", "f (Hz) is 'nan'", True),
        ("c", "f (Hz) is empty", True),
        ("d", "ratio is 'NaN'", True),
        ("e", "frequency = -5 is not above 0", False),
        ("f", "frequency = 0.0005 is outside", False),
        ("g", "frequency = 1500000000000000 is outside", False),
        ("h", "ratio = 0.5 is outside", False),
        ("Total:", "by its name, this row sums up the others", False),
    ]
    assert rows[-1].place == "line 10"
    left_out = [(each.place, each.why) for each in found.sheet.account().left_out if each.results]
    assert left_out == [("line 6 with 4 more, up to line 10", "frequency = -5 is not above 0")]


@pytest.mark.parametrize(
    ("rows", "usable"),
    [("mean,0.01,3", [True]), ("a,0.01,3|mean,0.01,3", [True, False]), ("sum,0.01,3|b,0.01,3", [1, 1])],
)
def test_only_a_last_row_below_others_is_a_summary(rows, usable):
    assert [bool(row.antenna) for row in described(f"name,radius,ratio|{rows}").rows()] == usable


def test_sizes_in_wavelengths_need_no_frequency_but_fail_with_nan():
    rows = described("radius (wavelengths),ratio,f (GHz)|0.01,3,|0.01,3,nan").rows()
    assert [(bool(row.antenna), row.broken) for row in rows] == [(True, False), (False, True)]


@pytest.mark.parametrize(
    ("lines", "given", "message"),
    [
        ("ratio,length|3,0.25", {}, "line 1: there is no column radius .*; add one, or give --radius$"),
        ("radius,length|0.01,0.25", None, "line 1: there is no column ratio or gap"),
        ("radius,ratio|0.01,3|,3", None, "line 3: radius is empty"),
        ("radius (mm),ratio|1,3", None, r"line 1: a size has a unit of length, .* 'f \(GHz\)'$"),
        ("radius (mm),length (mm)|1,30", {"ratio": "3"}, r"line 1: .* 'f \(GHz\)', or give --frequency$"),
        ("radius,ratio|0.01,0.5", None, "line 2: ratio = 0.5 is outside [^;]*$"),
        ("radius,ratio|0.01,0.5|0.01,0.4", None, "line 2: ratio = 0.5 .*; no other row can be used either$"),
        ("f (GHz),wavelength (m)|3,0.2", IN_METRES, "line 2: .* both give the frequency, and contradict each other"),
        ("radius,gap,h,dipole|0.01,0.02,0.25,true", None, "line 1: the column 'h' may be one arm of the dipole"),
        ("radius,ratio,feed|0.01,3,gap", None, "line 2: the column 'feed' says gap, which needs the gap's width"),
        ("radius,gap,feed|0.01,0.02,coax", None, "line 2: the column 'feed' says coax, which contradicts the rest"),
        ("radius,gap,frill,feed|0.01,0.02,true,gap", None, "line 2: .* says gap, which contradicts the rest"),
        ("radius,ratio,lenght|0.01,3,0.25", None, "line 1: .* is not understood, and may be the length"),
        ("radius,ratio,permitivity|0.01,3,2.1", None, "line 1: .* is not understood, and may be the permittivity"),
        (
            "f (GHz),length (mm)|1,100",
            {"radius": "1mm", "gap": "2mm", "loads": "R=5,at=30mm,width=0.01"},
            "line 2: --load has a size with no unit, beside sizes that have one",
        ),
    ],
)
def test_refusals(lines, given, message):
    with pytest.raises(InputError, match=f"^list, {message}"):
        described(lines, given).rows()


def test_a_list_needs_a_feed_unless_its_gap_is_thin():
    with pytest.raises(InputError, match="no column ratio or gap"):
        geometries(sheet("radius,length|0.01,0.25"))


WIRE = {"radius": "0.01", "length": "0.5"}


@pytest.mark.parametrize(
    ("heading", "cells", "properties"),
    [
        ("gap,dipole", "0.02,true", {"gap": "0.02", "dipole": True}),
        ("gap,loads", '0.02,"R=5,at=0.2"', {"gap": "0.02", "loads": "R=5,at=0.2"}),
        ("gap,permitivity", "0.02,2.1", {"gap": "0.02"}),
        ("gap,reading", "0.02,centre", {"gap": "0.02", "reading": "centre"}),
        ("ratio,reading", "3,mean", {"ratio": "3"}),
        ("ratio,feed", "3,frill", {"ratio": "3", "frill": True}),
        ("ratio,lenght", "3,7", {"ratio": "3"}),
    ],
)
def test_columns_give_the_antenna_that_options_would(heading, cells, properties):
    (row,) = described(f"radius,length,{heading}|0.01,0.5,{cells}").rows()
    assert (row.antenna, row.widthless, row.largest_rounding) == (antenna_from(WIRE | properties), False, 0)


@pytest.mark.parametrize(
    ("lines", "notes"),
    [
        ("ratio,permittivity,end|3,2,rod|3,,", ["'permittivity' is empty, it is taken to be 1", "'end' is a tube"]),
        ("ratio,permittivity,end|3,2,rod|3,1,tube", []),
        ("gap,end|0.02,rod|0.02,", ["'end' is a tube"]),
        ("ratio,gap,permittivity|3,,2|,0.02,", []),
        ("ratio,frill,permittivity|3,false,2|3,true,", []),
    ],
)
def test_the_default_of_an_empty_cell_is_noted_where_it_counts(lines, notes):
    found = described(lines, WIRE)
    assert found.sheet.notes == [
        f"Where the column {x.replace('is a', 'is empty, it is taken to be a')}." for x in notes
    ]
    assert found.end_assumed == ("end" not in lines)


def test_a_delta_gap_stands_in_where_a_row_has_no_gap():
    rows = described("gap,feed|0.02,gap|,gap", WIRE, thin_gap=True).rows()
    assert [(bool(row.antenna), row.widthless) for row in rows] == [(True, False), (True, True)]
    cabled = described("radius,ratio,permitivity|0.01,3,2.1", thin_gap=True)
    assert cabled.sheet.account().left_out[0][:2] == ("the column 'ratio'", "--delta-gap has no cable")
    with pytest.raises(InputError, match="--ratio does not apply: a delta-gap feed has no cable"):
        described("radius,length|0.01,0.5", {"ratio": "3"}, thin_gap=True)


def test_the_coarsest_input_that_looks_rounded_gives_the_rounding():
    lines = "f (GHz),radius (mm),length (mm)|2.4,0.64,30|2.4135,0.64321,30|2.4,0.64321,30.125"
    roundings = [row.largest_rounding for row in described(lines, {"ratio": "3"}).rows()]
    assert roundings == pytest.approx([0, 0.5 / 24135, 0.5 / 30125])
    assert [row.largest_rounding for row in ExactSheetAntennas(sheet(lines), {"ratio": "3"}).rows()] == [0] * 3


def test_a_metal_has_its_rows_frequency_though_the_sizes_count_wavelengths():
    sizes = "radius (wavelengths),length (wavelengths),gap (wavelengths)"
    rows = described(f"{sizes},conductivity,f (GHz)|0.01,0.25,0.02,1e6,3|0.01,0.25,0.02,1e6,5").rows()
    assert [row.antenna.wire_impedance.frequency for row in rows] == [3 * 10**9, 5 * 10**9]


def test_sizes_of_both_kinds_are_compared_at_each_frequency():
    found = described("wavelength (m),radius (mm),radius (wavelengths)|1,10.00,0.01000|2,10.00,0.01000", {"ratio": "3"})
    with pytest.raises(InputError, match=r"line 3: .* both give the radius"):
        found.rows()


@pytest.mark.parametrize(
    "more", [{"gap_position": "3mm"}, {"above_ground": "1m"}, {"twin": "50mm"}, {"wire_impedance": "3ohm/m,4ohm/m"}]
)
def test_every_size_scales_with_a_sweep(more):
    given = {"radius": "1mm", "length": "100mm", "gap": "2mm", "dipole": True} | more
    swept = SweptAntennaBuilder(given, FREE_SPACE_IMPEDANCE, str)
    for hertz in (Fraction(n * 10**8) for n in (10, 12, 11, 13)):
        assert swept.antenna(hertz) == in_wavelengths(antenna_from(given), hertz)
