"""A column's unit comes from its name, the heading that the name replaces, its cells, or a statement in the file."""

import pytest

from crosscheck.readers.tables.headings import lone_part, written_unit
from crosscheck.readers.tables.tabular import read_sheet
from crosscheck.readers.tables.vocabulary import ADMITTANCES
from crosscheck.readers.text import Text
from reference.problem import InputError


def read(content, columns=None):
    return read_sheet(Text("file", content), columns)


@pytest.mark.parametrize(
    ("heading", "cells", "unit", "plain"),
    [
        ("length", ["inf", "", "30 mm", "4.50 cm", "0.0250m"], "mm", ["inf", "", "30", "4.50e1", "0.0250e3"]),
        ("length (cm)", ["35 mm", "7"], "cm", ["35e-1", "7"]),
        # These keep their units, and so are no numbers.
        ("length", ["30 mm", "2 in", "0.3 wl"], "mm", ["30", "2 in", "0.3 wl"]),
        ("length", ["0.3 wl", "30 mm"], "wl", ["0.3", "30 mm"]),
        ("length", ["3 ft", "500 mil"], "ft", ["3", "500 mil"]),
        ("length", ["30 mm", "7"], "", ["30 mm", "7"]),
        ("length", ["30 mm", "-0.75"], "", ["30 mm", "-0.75"]),
        ("length", ["30 kg"], "", ["30 kg"]),
        ("phase(Z)", ["30 ohm"], "", ["30 ohm"]),
    ],
)
def test_units_in_the_cells(heading, cells, unit, plain):
    sheet = read(f"R,X,{heading}" + "".join(f"\n3,4,{cell}" for cell in cells))
    (column,) = (column for column in sheet.understood if column.heading == heading)
    assert (column.meaning.unit, list(column.cells)) == (unit, plain)


@pytest.mark.parametrize(
    ("first", "second", "beside", "converted"),
    [
        ("2.4", "1.500", "3", True),
        ("2,4", "1,500", "3", True),
        ("2", "1.500", "3", True),
        ("2", "1,500", "3,5", True),
        ("2.4", "1,500", "3", False),
        ("2,4", "1.500", "3", False),
        ("2", "1,500", "3", False),
        ("2", "1.500", "3,5", False),
    ],
)
def test_a_mark_that_may_group_thousands_is_not_converted_as_a_decimal_mark(first, second, beside, converted):
    sheet = read(f"f\tratio\n{first} GHz\t{beside}\n{second} MHz\t3")
    if converted:
        assert sheet.floats("frequency")[1] == pytest.approx(1.5e6)
    else:
        with pytest.raises(InputError, match=f"line 3: f = '{second} MHz'"):
            sheet.floats("frequency")


def test_a_converted_cell_is_not_taken_for_one_whose_thousands_are_grouped():
    assert read("length;ratio\n100 mm;3,5\n1234 um;3,5").floats("length") == pytest.approx([0.1, 1234e-6])


@pytest.mark.parametrize(
    ("comment", "units"),
    [
        ("sizes in mm, solved in time", ["mm", "mm", "", "", ""]),
        ("sizes in mm; radius in mil; impedance in kohm", ["mil", "mm", "", "kohm", ""]),
        ("sizes in mm; dimensions in cm", ["", "", "", "", ""]),
        ("units: SI", ["m", "m", "hz", "", ""]),
        ("units: cm, GHz", ["cm", "cm", "ghz", "", ""]),
        ("units: cm, furlongs", ["", "", "", "", ""]),
        ("radius_unit: mil", ["mil", "", "", "", ""]),
        ("units.gap: um", ["", "um", "", "", ""]),
    ],
)
def test_units_that_are_stated_once(comment, units):
    sheet = read(f"# {comment}\nradius,gap,f,abs(Z),phase(Z)\n3,4,5,6,7")
    assert [column.meaning.unit for column in sorted(sheet.understood, key=lambda x: x.field.position)] == units
    assert ("line 1" in [use.place for use in sheet.account().used]) is ("furlongs" not in comment)


@pytest.mark.parametrize(
    ("heading", "name", "key", "unit"),
    [
        ("p (mm)", "gap", "gap", "mm"),
        ("p (mm)", "gap (cm)", "gap", "cm"),
        ("p (degrees)", "phase(S11)", "reflection.phase", "degrees"),
        ("p_radians", "phase(S11)", "reflection.phase", "radians"),
        ("p (dB)", "return loss", "reflection.loss", ""),
        ("p (dB)", "dB(Z)", "impedance.db", ""),
        ("p (first run)", "gap", "gap", ""),
        ("probe_v", "gap", "gap", ""),
    ],
)
def test_a_name_with_no_unit_keeps_that_of_its_heading(heading, name, key, unit):
    assert read(f"{heading},X\n3,4", f"{name},X").columns[key].meaning.unit == unit


def test_a_lone_letter_is_doubtful_unless_it_has_a_unit_of_frequency():
    assert [read(f"{name},ratio\n3,4").understood[-1].letter for name in ("f", "h (mm)")] == [True, True]
    assert not any(ADMITTANCES.meaning(heading).letter for heading in ("a (radius)", "radius a"))
    assert not read("f (MHz),ratio\n3,4").columns["frequency"].letter


def test_a_setting_is_in_the_rows_only_if_it_changes():
    sheet = read("# gap = 3; end = rod\nR,X\n3,4\n# gap = 5\n5,6")
    assert [sheet.columns[key].in_rows for key in ("gap", "end")] == [True, False]
    assert read("R,X\n3,4").columns["impedance.real"].in_rows


@pytest.mark.parametrize(
    ("heading", "meant"),
    [
        ("Z_i", ("impedance.imaginary", "")),
        ("i_Z", None),
        ("G_i", None),
        ("abs(S11) (dB)", ("reflection.db", "")),
        ("S11 deg", ("reflection.phase", "degrees")),
        ("phase(Z)", ("impedance.phase", "")),
        ("phase(Z) ohm", None),
        ("G mS uS", None),
        ("Z in", ("impedance", "")),
        ("wire radius", ("radius", "")),
        ("height h", ("length", "")),
        ("radius a", ("radius", "")),
        ("ka k0a", ("ka", "")),
        ("fghz", ("frequency", "ghz")),
        ("freqhz", ("frequency", "hz")),
        ("lengthmm", ("length", "mm")),
        ("lengthin", None),
        ("lengthm", None),
        ("outer radius", ("outer_radius", "")),
        ("cable impedance, coax impedance", ("cable_impedance", "")),
        ("mS", None),
    ],
)
def test_the_words_of_a_heading(heading, meant):
    meaning = ADMITTANCES.meaning(heading)
    assert (meaning and (meaning.key, meaning.unit)) == meant


@pytest.mark.parametrize(
    ("heading", "key"), [("length (furlongs)", "length"), ("Z in (feet)", "impedance"), ("Z (in)", "impedance")]
)
def test_a_known_name_with_a_strange_unit(heading, key):
    meaning = ADMITTANCES.meaning(heading)
    assert (meaning.key, meaning.strange) == (key, True)


def test_a_heading_is_not_understood_beyond_120_characters_or_12_words():
    assert [bool(ADMITTANCES.meaning("G" + "mS".rjust(length - 1, "_"))) for length in (120, 121)] == [True, False]
    assert ADMITTANCES.meaning("G" + "mS".rjust(119, "_")).unit == "ms"
    assert [bool(ADMITTANCES.meaning("input " * (count - 1) + "Z")) for count in (12, 13)] == [True, False]


def test_a_part_with_no_quantity():
    phase = lone_part("Phase (deg)")
    assert (phase.part, phase.unit, phase.letter) == ("phase", "degrees", False)
    assert [lone_part(heading) for heading in ("-phase", "", "i")] == [None, None, None]


def test_what_stands_where_a_unit_would():
    assert [written_unit(heading) for heading in ("p [in mm]", "p_GHz", "p in", "p")] == ["mm", "ghz", "", ""]
