"""A column or a setting that is not understood refuses the file if it could describe the antenna."""

import pytest

from crosscheck.readers.tables.leftovers import refuse_leftovers
from crosscheck.readers.tables.naming import columns_advice
from crosscheck.readers.tables.tabular import read_sheet
from crosscheck.readers.text import Text
from reference.problem import InputError


def with_column(heading, cells):
    return read_sheet(Text("file", f"R,X,{heading}" + "".join(f"\n3,4,{cell}" for cell in cells.split(","))))


def with_comment(comment):
    return read_sheet(Text("file", f"# {comment}\nR,X\n3,4"))


@pytest.mark.parametrize(
    ("heading", "cells", "default", "why", "name"),
    [
        ("coating", "3", "", "looks like a material", "NAME"),
        ("p (S/m)", "3", "", "looks like a material", "NAME"),
        ("stuff", "copper", "", "looks like a material", "NAME"),
        ("mu", "3", "", "looks like a material", "NAME"),
        ("coating 0", "3", "", "looks like a material", "NAME"),
        ("filling", "PTFE", "permittivity", "looks like a material", "permittivity"),
        ("filling", "PTFE,2.1", "", "looks like a material", "permittivity"),
        ("heigth", "3", "length", "may be the length", "length"),
        ("total lenght", ",3", "length", "may be the length", "length"),
        ("arm", "3", "length", "may be the length", "length"),
        ("resonant len", "3", "length", "may be the length", "length"),
        ("ends", "flat", "end", "may be the end", "end"),
        ("tip", "rod,solid,tube,hollow,", "end", "may be the end", "end"),
        ("shape", "Dipole", "dipole", "speaks of a dipole", "antenna"),
        ("type", "fat dipole,whip", "dipole", "speaks of a dipole", "antenna"),
        ("p (rad/s)", "3", "", "has a unit of frequency", "NAME"),
        ("p", "3 nH", "", "has a unit of a circuit part", "NAME"),
        ("taper", "3", "", "could describe the antenna", "NAME"),
        ("reading", "peak", "", "could describe the antenna", "NAME"),
    ],
)
def test_a_suspect_column_is_refused(heading, cells, default, why, name):
    with pytest.raises(InputError) as caught:
        refuse_leftovers(with_column(heading, cells), {default})
    assert str(caught.value) == (
        f"file, line 1: the column {heading!r} is not understood, and {why}; {columns_advice(heading, name)}"
    )


@pytest.mark.parametrize(
    ("heading", "cells", "default"),
    [
        ("note", "copper", ""),
        ("coating", "none,air", ""),
        ("filling", "1,1.0", "permittivity"),
        ("filling", "PTFE", ""),
        ("pml sigma", "3", ""),
        ("mu0", "1.26e-6", ""),
        ("lenght", "", "length"),
        ("mesh len", "3", "length"),
        ("resonance (MHz)", "3", "frequency"),
        ("end time", "noon", "end"),
        ("ends", "30", "end"),
        ("arm", "0", "end"),
        ("shape", "dipole", ""),
        ("shape", "fat dipole", "dipole"),
        ("type", "whip", "dipole"),
        ("taper", "0,none", ""),
    ],
)
def test_a_harmless_column_is_passed_over(heading, cells, default):
    sheet = with_column(heading, cells)
    refuse_leftovers(sheet, {default})
    whys = [omission.why for omission in sheet.account().left_out if heading in omission.place]
    assert whys == ["not understood" if cells else "empty"]


@pytest.mark.parametrize("comment", ["stuff: copper", "type: fat dipole", "name: copper coating", "method: 3 mm"])
def test_a_comment_may_speak_of_other_things(comment):
    sheet = with_comment(comment)
    refuse_leftovers(sheet, {"dipole", "wire"})
    assert not any("and" in omission.why.split() for omission in sheet.account().left_out)


def test_a_size_in_a_comment_is_refused_only_if_it_could_be_the_length():
    sheet = with_comment("board = 30 mm")
    refuse_leftovers(sheet, {"end"})
    assert "not understood, and has a unit of length" in [omission.why for omission in sheet.account().left_out]
    with pytest.raises(InputError, match="the setting 'board' is not understood, and has a unit of length"):
        refuse_leftovers(sheet, {"length"})


def test_a_suspect_column_with_no_heading_is_known_by_its_position():
    with pytest.raises(InputError, match="line 1: column 3 has no heading, and looks like a material; give it one"):
        refuse_leftovers(with_column("", "copper"), ())
