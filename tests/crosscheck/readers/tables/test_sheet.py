"""The meanings, units and numbers that a sheet gives to the columns and settings of a table."""

import math
import re
from fractions import Fraction

import pytest

from crosscheck.readers.tables.tabular import read_sheet
from crosscheck.readers.text import Text
from reference.problem import InputError


def sheet_of(content, columns=None, **text):
    return read_sheet(Text("t", content, **text), columns)


def headed(headings, above=""):
    return sheet_of(f"{above}{headings},case\n" + "3," * len(headings.split(",")) + "a")


def keys(sheet):
    """By its heading, the key of each column and setting that is understood."""
    return {column.heading: column.meaning.key for column in sheet.understood}


@pytest.mark.parametrize(
    ("heading", "key", "scale"),
    [
        ("MHz", "frequency", 10**6),
        ("Re (kohm)", "impedance.real", 1000),
        ("Im (millisiemens)", "admittance.imaginary", Fraction(1, 1000)),
        ("G (micromhos)", "admittance.real", Fraction(1, 10**6)),
        ("B (S)", "admittance.imaginary", 1),
        ("re(Z0) (ohm)", "reference_impedance.real", 1),
    ],
)
def test_a_unit_scales_its_column_and_may_name_it(heading, key, scale):
    assert headed(f"ratio,{heading}").columns[key].scale == scale


@pytest.mark.parametrize(
    ("headings", "letter", "key"),
    [
        ("G,b", "b", "admittance.imaginary"),
        ("r,X,abs(Z)", "r", "impedance.real"),
        ("R,X,b", "b", "outer_radius"),
        ("G,B,r", "r", "radius"),
        ("G,B,b", "b", "outer_radius"),
        ("r,resistance,X", "r", "radius"),
        ("R,X,B", "B", "admittance.imaginary"),
        ("a,b,G", "b", "outer_radius"),
        ("a,b,g", "b", "admittance.imaginary"),
        ("a,ratio,b,G", "b", "admittance.imaginary"),
        ("a,G,B,r,X", "r", "impedance.real"),
    ],
)
def test_a_small_b_or_r_is_a_radius_unless_a_result_needs_it(headings, letter, key):
    (column,) = (column for column in headed(headings).understood if column.heading == letter)
    assert (column.meaning.key, column.letter) == (key, True)


def test_a_setting_b_is_always_a_radius():
    assert keys(headed("G,ratio", "# b = 0.002\n"))["b"] == "outer_radius"


@pytest.mark.parametrize(
    ("headings", "key"),
    [
        ("abs(Z),dB(S11),Phase (deg)", "reflection.phase"),
        ("dB(S11),abs(Z),Phase (deg)", "impedance.phase"),
        ("Phase (deg),abs(Z),ratio,other", "impedance.phase"),
        ("abs(Z),re(S11),Phase (deg)", "impedance.phase"),
        ("abs(Y),abs(Z),arg(Z),Phase (deg)", "admittance.phase"),
        ("Phase (deg),abs(Z),dB(S11)", None),
        ("abs(Z),ratio,Phase (deg),Angle", None),
        ("abs(Z),arg(Z),Phase (deg)", None),
    ],
)
def test_a_phase_alone_belongs_to_the_magnitude_before_it_or_to_the_only_one(headings, key):
    assert keys(headed(headings)).get("Phase (deg)") == key


def test_no_other_part_is_adopted_and_no_setting():
    assert set(keys(headed("ratio,abs(Z),Real"))) == set(keys(headed("ratio,abs(Z)", "# phase: 30\n")))


@pytest.mark.parametrize(
    ("headings", "scales", "noted"),
    [
        ("G,B (mS),R,X,abs(Y)", {"G": 1e-3, "R": None, "abs(Y)": None}, ["G", "B (mS)"]),
        ("R (kohm),X", {"X": 1000}, ["X", "R (kohm)"]),
        ("G (uS),B (mS)", {"G (uS)": 1e-6, "B (mS)": 1e-3}, None),
        ("G,B (S)", {"G": None}, None),
        ("G,B (mS),susceptance (uS)", {"G": None}, None),
        ("G,conductance (mS)", {"G": None}, None),
    ],
)
def test_a_unit_that_is_written_once_holds_for_both_parts(headings, scales, noted):
    sheet = headed(headings)
    assert {c.heading: c.scale and float(c.scale) for c in sheet.understood if c.heading in scales} == scales
    note = "The column '{}' has no unit, and is read in that of the column '{}'."
    assert sheet.notes == ([note.format(*noted)] if noted else [])


@pytest.mark.parametrize(
    ("headings", "above", "key", "trusted"),
    [
        ("a,radius", "", "radius", "radius"),
        ("a,ratio", "# radius: 3\n", "radius", "radius"),
        ("radius (mm),ratio", "# radius: 3\n", "radius", "radius (mm)"),
        ("radius (mm),radius (wavelengths)", "", "radius", "radius (wavelengths)"),
        ("freq (GHz),frequency", "", "frequency", "freq (GHz)"),
    ],
)
def test_the_most_trusted_of_two_columns(headings, above, key, trusted):
    assert headed(headings, above).columns[key].heading == trusted


@pytest.mark.parametrize(
    ("name", "value", "prose"),
    [
        ("end", "Rod", "of the run"),
        ("method", "tem", "FDTD"),
        ("feed", "gap", "SMA"),
        ("type", "dipole", "sweep"),
        ("dipole", "yes", "thin"),
        ("loads", "R=50,at=0.1", "two coils"),
        ("conductivity", "copper", "high"),
        ("radius", "0.001", "copper"),
    ],
)
def test_a_comment_is_a_setting_only_if_every_value_suits_its_name(name, value, prose):
    assert name in keys(sheet_of(f"# {name}: {value}\nR,X\n3,4"))
    assert name not in keys(sheet_of(f"# {name}: {prose}\nR,X\n3,4"))
    assert name not in keys(sheet_of(f"R,X\n# {name}: {value}\n3,4\n# {name}: {prose}\n5,6"))


@pytest.mark.parametrize(
    ("content", "columns", "heading", "understood"),
    [
        ("R,X,end\n3,4,rdo", None, "end", True),  # So that the slip is refused, and not passed over.
        ("# wire_impedance: 3,4\nR,X\n3,4", None, "wire_impedance", True),
        ("# wire_impedance: see below\nR,X\n3,4", None, "wire_impedance", False),
        ("R,X,loads\n3,4,none", None, "loads", True),
        ("R,X,reading\n3,4,second", None, "reading", False),
        ("R,X,reading\n3,4,mean\n3,4,centre\n3,4,center", None, "reading", True),
        ("R,X,cells (millions)\n3,4,5", None, "cells (millions)", False),
        ("R,X,SWR(75)\n3,4,5", None, "SWR(75)", False),
        ("# radius (furlongs): 3\nR,X\n3,4", None, "radius (furlongs)", False),
        ("# impedance: 50\nG,B\n3,4", None, "impedance", False),
        ("# impedance: 50\nG,B\n3,4", "impedance=R", "impedance", True),
        ('{"name": "mine", "rows": [{"R": 3, "X": 4}]}', None, "name", False),
    ],
)
def test_which_fields_are_understood(content, columns, heading, understood):
    assert (heading in keys(sheet_of(content, columns))) == understood


@pytest.mark.parametrize("heading", ["name", "method", "feed", "type", "free_space_impedance"])
def test_a_column_of_words_may_have_a_remark_in_brackets(heading):
    word = {"feed": "gap", "type": "dipole"}.get(heading, "exact")
    assert f"{heading} (mine)" in keys(sheet_of(f"R,X,{heading} (mine)\n3,4,{word}"))


def test_two_columns_that_nothing_compares_must_be_the_same():
    assert sheet_of("Z0,Zref,R\n50,50,3").floats("reference_impedance") == [50]
    for content in "Z0,Zref,R\n50,75,3", "Z0 (ohm),Zref (kohm),R\n50,50,3":
        with pytest.raises(InputError, match=r"'Z0.*' and the column 'Zref.*' both mean reference_impedance; say"):
            sheet_of(content)


def test_a_column_of_the_impedance_of_space_is_passed_on_as_a_comment():
    sheet = sheet_of("R,X,free_space_impedance\n3,4,120pi\n5,6,120pi")
    assert sheet.comments == ["free_space_impedance: 120pi"]
    assert sheet.account().used[-1].place == "the column 'free_space_impedance'"


def test_a_guessed_code_page_is_noted_only_if_a_name_depends_on_it():
    note = "The file is not UTF-8, so its names were read as Windows-1252. No number depends on that."
    cases = [("name,R\n\u00e9,3", True), ("name,R\n\u00e9,3", False), ("name,R\ne,3", True), ("R,X\n3,4", True)]
    assert [sheet_of(content, legacy=legacy).notes for content, legacy in cases] == [[note], [], [], []]


@pytest.mark.parametrize(
    ("content", "key", "values"),
    [
        ("R,X\n1.234,4\nnan,5\n,6", "impedance.real", [1.234, math.nan, math.nan]),
        ("R;X\n1,234;4,5", "impedance.real", [1.234]),
        ('R,X\n"1,234",4\n"36,5",5', "impedance.real", [1.234, 36.5]),
        ("name;R;X\n2.5;1,234;4,5", "impedance.real", [1.234]),
        ("# ratio: 2.5\nR;X\n1,234;4,5", "impedance.real", [1.234]),
        ("# ratio: 2.125\nR;X\n3;4", "ratio", [2.125]),
        ("# ratio: 2,125\nR;X\n3;4,5", "ratio", [2.125]),
        ('R,Z\n1.234,"(3,4)"', "impedance.real", [1.234]),
        ('R,X\n900,1.234\n"1,000",4', "impedance.real", [900, 1000]),
        ('f (MHz),X\n"1,500",4.5', "frequency", [1.5e9]),
        ("R;X\n900;4,5\n1.000;4,5", "impedance.real", [900, 1000]),
        ("R,X\n(3.5e+01+0.0e+00j),4", "impedance.real", [35]),
    ],
)
def test_the_decimal_mark_is_settled_by_the_columns_of_numbers(content, key, values):
    assert sheet_of(content).floats(key) == pytest.approx(values, nan_ok=True)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("R;X\n1.234;4", "R = '1.234' is ambiguous"),
        ('R,X\n900,3\n"1,000",4', "R = '1,000' is ambiguous"),
        ('R,X\n90,3.5\n"1,000",4', "R = '1,000' is ambiguous"),
        ('R,f (GHz)\n3.5,"1,500"', "f (GHz) = '1,500' is ambiguous"),
        ('R,X,G\n900,"1,234",1.234\n"1,000",4,5', "R = '1,000' is ambiguous"),
        ("R,X\n1_000,4.5", "R = '1_000'"),
        ("R,X\n1e101,4.5", "R = '1e101' is outside the limits"),
        ("R,X\n-1e-101,4.5", "R = '-1e-101' is outside the limits"),
    ],
)
def test_a_number_in_doubt_is_refused(content, message):
    sheet = sheet_of(content)
    with pytest.raises(InputError, match=re.escape(message)):
        sheet.floats("frequency" if "GHz" in content else "impedance.real")
