"""Columns, settings and options that describe the antenna: which is trusted, when two agree, and their units."""

import re
from fractions import Fraction

import pytest

from crosscheck.readers.antennas import SheetAntennas
from crosscheck.readers.tables.scales import scales_of
from crosscheck.readers.tables.sources import Sources
from crosscheck.readers.tables.tabular import read_sheet
from crosscheck.readers.text import Text
from reference.problem import InputError

THIN, CABLE = {"radius": "0.001"}, {"ratio": "2"}
WHIP, GAP = THIN | CABLE, THIN | {"length": "0.5", "gap": "0.01"}
#: The wavelength is 2 m.
AT_2_M = CABLE | {"frequency": "149896229Hz"}


def sources_of(content, given):
    return Sources(read_sheet(Text("t", content)), given)


def left_out(content, given):
    sheet = read_sheet(Text("t", content))
    SheetAntennas(sheet, given).rows()
    return [omission[:2] for omission in sheet.account().left_out]


@pytest.mark.parametrize(
    ("start", "given", "near", "far"),
    [
        # The same quantity: a millionth, and the rounding of both, up to 2%.
        ("radius,wire radius\n0.00100000000", CABLE, "0.00100000090", "0.00100000110"),
        ("radius (m),radius (mm)\n0.00100000000", AT_2_M, "1.00000090", "1.00000110"),
        ("ratio,cable ratio\n30.0", THIN, "30.05", "30.06"),
        ("ratio,cable ratio\n2", THIN, "2.04", "2.05"),
        ("gap_position,feed position\n-0.100", GAP | {"dipole": "true"}, "-0.1004", "-0.1007"),
        # After a conversion: a thousandth.
        ("radius,diameter\n0.001000000", CABLE, "0.002001800", "0.002002200"),
        ("radius,diameter\n0.001", CABLE, "0.002", "0.001"),
        ("radius (wavelengths),radius (mm)\n0.001000000", AT_2_M, "2.001800", "2.002200"),
        ("f (MHz),wavelength (m)\n150.0000", CABLE | {"radius": "1mm"}, "2.00000", "2.00100"),
        ("dipole,length,radius,ka\ntrue,0.5,0.010000", {"gap": "0.01"}, "0.062832", "0.063000"),
        ("length,kh\n0.25000", WHIP, "1.5708", "3.1416"),
        ("dipole,length,kh\nfalse,0.25000", WHIP, "1.5708", "0.7854"),
        ("dipole,length,kh\ntrue,0.50000", THIN | {"gap": "0.01"}, "1.5708", "3.1416"),  # h is one arm.
        ("radius,ratio,outer radius\n0.002,20.0000", {}, "0.0400360", "0.0400440"),
        ("radius (mm),f (GHz),ratio,outer diameter (mm)\n2,1,3.000", {}, "12.00", "6.000"),
        # Z = 59.9585 ohms ln(b/a) / sqrt(permittivity), and the thousandth is of Z once b/a is above e.
        ("ratio,cable impedance\n1.648721", THIN, "30.030", "30.050"),  # ln(b/a) is 1/2: 29.979 ohms.
        ("ratio,cable impedance\n20.08554", THIN, "180.030", "180.080"),  # And here 3: 179.875 ohms.
        ("eps_r,ratio,cable impedance\n2.25,20.08554", THIN, "119.917", "179.875"),
        # Words and infinities.
        ("radius,ratio,length,wire length\n0.001,2,inf", {}, "infinite", "0.25"),
        ("length,wire length\n0.25", WHIP, "0.250", "inf"),
        ("dipole,type\n1.0", GAP, "dipole", "monopole"),
    ],
)
def test_two_columns_of_one_part_must_agree(start, given, near, far):
    assert left_out(f"{start},{near}", given) == []
    with pytest.raises(InputError, match=rf"line 2: .* contradict each other \('.*' and '{far}'\)"):
        left_out(f"{start},{far}", given)


def test_a_metal_agrees_with_its_conductivity_and_not_with_an_impedance():
    wire = {"gap": "2cm", "frequency": "150MHz"}
    headings, row = "radius (mm),length (m)", "1,1"
    assert left_out(f"{headings},conductivity,wire conductivity\n{row},5.800001e7,copper", wire) == []
    for content in (
        f"{headings},conductivity,wire conductivity\n{row},1e6,copper",
        f"{headings},conductivity,wire impedance\n{row},30,30",
        f"# conductivity: 30\n{headings},wire impedance\n{row},30",
    ):
        with pytest.raises(InputError, match="both give the wire, and contradict each other"):
            left_out(content, wire)


@pytest.mark.parametrize(
    ("setting", "agrees"),
    [
        ("radius = 0.635", True),  # In millimetres, and then in mils.
        ("radius = 25", True),
        ("radius = 0.635 m", False),
        ("radius = 0.5", False),
        ("ratio = 2000", False),
    ],
)
def test_a_size_among_the_settings_may_be_in_any_unit_that_it_does_not_name(setting, agrees):
    content = f"# {setting}\nradius (mm),ratio,f (GHz)\n0.635,2,1"
    if agrees:
        assert left_out(content, {}) == []
    else:
        with pytest.raises(InputError, match="contradict each other"):
            left_out(content, {})


@pytest.mark.parametrize(
    ("frequency", "agrees"),
    [("2.400000", True), ("2400.000", True), ("2400000", True), ("2.5", False), ("2.4 MHz", False)],
)
def test_so_may_a_frequency_and_one_that_differs_is_left_out(frequency, agrees):
    found = left_out(f"# frequency = {frequency}\nradius (mm),f (MHz)\n1,2400.000", CABLE)
    assert [why for _, why in found if why != "a comment"] == (
        [] if agrees else ["the frequency is taken from the column 'f (MHz)'"]
    )


@pytest.mark.parametrize(
    ("content", "given", "place", "first"),
    [
        ("# length = 0.7\nlength,name\n0.25,a\n0.5,b", WHIP, "the setting 'length'", "the column 'length'"),
        ("h,kh\n0.7,1.5708", WHIP, "the column 'h'", "the column 'kh'"),
        ("# h = 0.7\nR,X\n3,4", WHIP | {"length": "0.25"}, "the setting 'h'", "--length"),
    ],
)
def test_a_source_that_is_plainly_about_something_else_is_left_out(content, given, place, first):
    assert (place, f"the length is taken from {first}") in left_out(content, given)


@pytest.mark.parametrize(
    ("content", "given", "message"),
    [
        ("# length = 0.25\nh,R,X\n0.7,3,4", WHIP, "contradict each other ('0.25' and '0.7')"),
        ("# length = 0.7\nR,X\n3,4", WHIP | {"length": "0.25"}, "contradict each other (the option and '0.7')"),
        ("length,R,X\n,3,4", WHIP, "length is empty; write inf for no end"),
        (
            "R,X\n3,4",
            WHIP | {"diameter": "0.002"},
            "--radius and --diameter each set the radius: give only one of them",
        ),
        (
            "diameter,radius\n0.002,0.001",
            WHIP,
            "the file's column 'radius' and --radius each set the radius: give only one of them, or leave the column "
            'out with --columns "radius=-"',
        ),
        ("radius (mm),f\n1,300", CABLE, "the column 'f' needs its unit, as in 'frequency (Hz)'; say what it is with"),
        ("radius (mm),wavelength\n1,2", CABLE, "the column 'wavelength' needs its unit, as in 'wavelength (m)'; say"),
        ("f (GHz),R,X\n1,3,4", WHIP, "--radius has no unit, so it counts wavelengths, but there is a frequency or a"),
        ("length (mm),R,X\n75,3,4", WHIP, "--radius has no unit"),
        ("radius,R,X\n0.001,3,4", CABLE | {"length": "75mm"}, "'radius' has no unit"),
        ("radius (mm),length,f (GHz)\n1,inf,1\n1,75,1", CABLE, "'length' has no unit"),
        ("radius,wavelength\n0.001,2", CABLE, "'radius' has no unit"),
        ("radius,wavelength (m)\n0.001,1", CABLE, "'radius' has no unit"),
        ("radius,a (mm),f (GHz)\n0.001,0.3,1", CABLE, "'radius' has no unit"),
        ("radius (wavelengths),length,f (GHz)\n0.001,0.1,1\n0.002,0.2,2", CABLE, "'length' has no unit"),
    ],
)
def test_refusals(content, given, message):
    with pytest.raises(InputError, match=re.escape(message)):
        left_out(content, given)


def test_an_outer_radius_in_metres_cannot_check_a_ratio_without_a_frequency():
    assert left_out("radius,ratio,outer radius (mm)\n0.001,2,5", {}) == [
        ("the column 'outer radius (mm)'", "the ratio is taken from the column 'ratio'")
    ]


def test_ten_sources_may_give_one_part():
    assert len(sources_of("name" + ",radius" * 10 + "\na" + ",0.001" * 10, {}).columns["radius"]) == 10
    with pytest.raises(InputError, match="more than the limit of 10 columns and settings give the radius"):
        sources_of("name" + ",radius" * 11 + "\na" + ",0.001" * 11, {})


def test_sources_come_in_order_of_trust():
    sources = sources_of("# radius: 3\n# ka: 5\na,ka,diameter,ratio\n7,8,9,", {})
    said = [(str(stated), stated.value) for stated in sources.stated("radius", 0)]
    assert said == [
        ("the column 'diameter'", 9),
        ("the column 'ka'", 8),
        ("the setting 'radius'", 3),
        ("the setting 'ka'", 5),
        ("the column 'a'", 7),
    ]
    assert "ratio" not in sources


@pytest.mark.parametrize(
    ("heading", "cell", "part", "values"),
    [
        ("conductivity", "PEC", "wire", []),
        ("conductivity (S/m)", "3e7", "wire", [30_000_000]),
        ("loads", "None", "loads", []),
        ("loads", "-", "loads", []),
        ("dipole", "1.0", "dipole", [True]),
        ("feed", "Cable", "feed", ["coax"]),
        ("wavelength (cm)", "50", "frequency", [2 * 299_792_458]),
        ("cable impedance (kohm)", "0.075", "ratio", [75]),
        ("eps_r", "2.1", "permittivity", [Fraction("2.1")]),
    ],
)
def test_what_a_cell_says(heading, cell, part, values):
    assert [stated.value for stated in sources_of(f"R,X,{heading}\n3,4,{cell}", {}).stated(part, 0)] == values


@pytest.mark.parametrize(("part", "cell"), [("end", "none"), ("ratio", "pec"), ("ratio", "copper")])
def test_a_word_that_belongs_to_another_column_is_refused(part, cell):
    with pytest.raises(InputError, match=f"line 2: {part} = '{cell}'"):
        sources_of(f"R,X,{part}\n3,4,{cell}", {}).stated(part, 0)


def test_a_message_calls_a_quantity_what_the_user_did():
    content, quantities = "# wire length: 0.3\nb/a,wire diameter\n2,0.002", ("ratio", "diameter", "radius", "length")
    assert list(map(sources_of(content, {}).name, quantities)) == ["b/a", "wire diameter", "radius", "wire length"]
    with_option = sources_of(content, {"length": "0.3"})
    assert list(map(with_option.name, quantities)) == ["b/a", "wire diameter", "--radius", "--length"]


@pytest.mark.parametrize(
    ("content", "given", "physical", "mixed"),
    [
        ("radius,length,ratio\n0.001,0.25,2", {}, False, False),
        ("radius (mm),length (cm),ratio\n1,25,2", {}, True, False),
        ("radius (mm),length (wavelengths)\n1,0.25", {}, True, True),
        ("radius (mm),kh\n1,1.5", {}, True, True),
        ("# kh: 1.5\nradius (mm),ratio\n1,2", {}, True, True),
        ("radius (wavelengths),ratio\n0.001,2", {"length": "25cm"}, True, True),
        ("radius (mm),ratio\n1,2", {"length": "25cm"}, True, False),
        ("radius (mm),ratio\n1,2", {"length": "inf"}, True, False),
        ("# radius: 1\nradius (mm),ratio\n1,2", {}, True, False),  # The setting may be in millimetres.
        ("# radius (mm): 1\nradius (wavelengths),ratio\n0.001,2", {}, False, True),
        ("radius,radius (mm),f (GHz)\n0.001,0.3,1", {}, False, True),
    ],
)
def test_the_kinds_of_unit_that_the_sizes_have(content, given, physical, mixed):
    assert scales_of(sources_of(content, given)) == (physical, mixed)


@pytest.mark.parametrize(
    ("rows", "follows"),
    [
        ("0.1,0.001 0.2,0.002 0.4,0.004", True),
        ("1,0.001 2,0.002 4,0.004 1,0.003", True),  # Another antenna starts.
        ("1,0.001 2,0.002 1,0.003", False),  # Half of the steps are too few.
        ("1,0.001 1,0.003 1,0.005 2,0.010", True),
        ("1,0.001 2,0.002 0,0.002", True),
        ("1,0.001 2,0.002 3,0", True),
        ("4,0.0054 5,0.01", False),
        ("4,0.0081 5,0.01", True),  # The radius makes 95% of its step, and then 85%.
        ("4,0.0083 5,0.01", False),
    ],
)
def test_a_radius_with_no_unit_counts_wavelengths_if_it_grows_with_the_frequency(rows, follows):
    sources = sources_of("\n".join(["f (GHz),radius", *rows.split()]), {})
    if follows:
        assert scales_of(sources) == (False, False)
    else:
        with pytest.raises(InputError, match="'radius' has no unit"):
            scales_of(sources)


def test_a_frequency_with_no_unit_is_left_out_where_none_is_needed():
    sources = sources_of("# f (GHz): 3\nradius,wavelength\n0.001,1\n0.002,1.0", {})
    assert scales_of(sources) == (False, False)
    assert [column.heading for column in sources.columns["frequency"]] == ["f (GHz)"]
    assert [x[:2] for x in sources.sheet.account().left_out] == [("the column 'wavelength'", "it has no unit")]
