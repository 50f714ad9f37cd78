"""Which lines around a table count as rows, as remarks or as settings."""

import pytest

from crosscheck.readers.tables.layout import Header
from crosscheck.readers.tables.naming import Naming
from crosscheck.readers.tables.settings import setting_beside, settings_in, settings_in_cells, without_settings
from crosscheck.readers.tables.shape import RowShape
from crosscheck.readers.tables.vocabulary import ADMITTANCES

NAMING = Naming([ADMITTANCES], None)


def shape_of(header, number=1, naming=NAMING):
    separator = "," if "," in header else " "
    return RowShape(Header(2, number, separator, header.split(separator)), naming)


def pairs(settings):
    return [(setting.heading, *setting.cells) for setting in settings if setting]


@pytest.mark.parametrize(
    ("header", "least", "probe", "margin"),
    [
        ("name,end,f,R,X,note,,", 5, 2, [6, 7]),
        (",R,,X", 4, 1, [2]),
        ("name f R X note", 5, 1, []),
        ("one,two,three", 3, 0, []),
    ],
)
def test_the_cells_that_a_row_needs_and_its_margin(header, least, probe, margin):
    shape = shape_of(header)
    assert (shape.least, shape.probe, shape.margin) == (least, probe, margin)


def test_a_table_with_no_header_has_no_margin_and_any_line_that_fits_is_a_row():
    shape = shape_of(",,", number=0, naming=Naming([ADMITTANCES], "name,G,-"))
    assert shape.margin == []
    assert shape.is_row("first,3.5,good")
    assert not shape_of("name,G,note").is_row("first,3.5,good")
    assert [shape_of("f,R,X").is_row(line) for line in ("3,4", "3,", "3,4,a,b,c")] == [True, False, False]


@pytest.mark.parametrize(
    ("header", "damaged", "others"),
    [
        ("name,R,X", ["a,nan,", "a,nan,nan", "a,3.5 4.5", "a,3.5*****"], ["a,,", "radius,0.5", "a,3.5,ohms"]),
        ("f,R,X", ["1,2,3", "100,36.5", "100,diverged"], ["101,3", "100,points"]),
    ],
)
def test_what_is_left_of_a_damaged_row(header, damaged, others):
    assert list(filter(shape_of(header).is_damaged_row, damaged + others)) == damaged


@pytest.mark.parametrize(
    ("header", "rows", "comments"),
    [
        ("name,R,X", ["#2,3.5,high", "# 2,3.5,nan"], ["#2,3.5", "#2,low,high", "# 2,3.5,high"]),
        ("name,R,X,note", ["# 2,3.5,4.5,a"], ["# 2,nan,nan,7"]),
        ("f,R,X", ["#N/A,3.5,4.5", "#DIV/0!,3.5,4.5"], ["#100,3.5,4.5", "# 100,3.5,4.5"]),
    ],
)
def test_a_line_that_starts_as_a_comment_does_may_be_a_row(header, rows, comments):
    assert list(filter(shape_of(header).is_labelled_row, rows + comments)) == rows


@pytest.mark.parametrize(
    ("header", "like_rows", "others"),
    [
        (
            "f,R,X,G",
            ["# 1 2 3", "old 1 2 3", "old 36.5 21.3", "a b c 1 2 3.5", "100 36-21j", "100 nan nan", "1,2,3,a b c d e"],
            ["a b c d 1 2 3.5", "old 100 21.3", "grid size: 40 40 80", "old 100 nan nan", "1,2.5,a,b", "nan nan nan"],
        ),
        (
            "R,X",
            ["# 36 21", "old 36 21.5", "was 36.5-21j", "36.5 nan"],
            ["Run 3, 2020", "# 36.5", "old 36.5 nan", "a b c 36 21.5"],
        ),
        ("name,R,X", ["a long name for it,36.5,21"], ["a long name for it,36.5,high"]),
        ("G,note", ["36 21.5"], ["36.5"]),
    ],
)
def test_a_comment_with_the_numbers_of_a_row_may_hold_results(header, like_rows, others):
    assert list(filter(shape_of(header).resembles_row, like_rows + others)) == like_rows


@pytest.mark.parametrize(
    ("header", "remarks", "others"),
    [
        (
            "name f R X",
            ["all done", "now run 3", "the run has now ended"],
            ["done", "3 more runs", "run 3 done", "these are four words", "so we did 3 of 4 runs", "run failed"],
        ),
        ("f,R,X,note,", [",,,fine,", ",,,,7", "all done"], [",,,7,", "done", "all done,7", "a,b"]),
        ("R,X,note", ["all done,,", ",,this is one sentence"], [",,fine", "done,,", "all done,by now,"]),
        ("name,f,R,X", ["a short,line of words"], ["all done,7"]),
        ("re(Z0),VSWR,note", [], [",,fine"]),
        ("name,f,R", ["this is one sentence,,", ",all done,"], ["a long label,,"]),
    ],
)
def test_a_line_among_the_rows_is_a_remark_only_if_no_result_can_be_lost(header, remarks, others):
    shape = shape_of(header)
    assert [line for line in remarks + others if shape.is_remark(shape.cells(line))] == remarks


def test_a_setting_may_follow_a_topic_but_loads_are_kept_whole():
    assert pairs(settings_in("wire: radius = 1 mm")) == [("radius", "1 mm")]
    assert pairs(settings_in("loads: R=50,at=0.1; C=3pF")) == [("loads", "R=50,at=0.1; C=3pF")]
    assert settings_in("radius = 1 mm;" + "x" * 20_000) == []


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("radius:||0.64|mm", [("radius", "0.64 mm")]),
        ("radius|0.64|mm|measured", [("radius", "0.64 mm")]),
        ("radius|0.64|wavelengths", [("radius", "0.64 wavelengths")]),
        ("radius|0.64|by a caliper", [("radius", "0.64")]),
        ("radius|0.64|0.65|0.66|0.67", []),
        ("made|by|hand", []),
    ],
)
def test_a_key_its_value_and_its_unit_may_each_have_a_cell(cells, expected):
    assert pairs(settings_in_cells(cells.split("|"))) == expected


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("radius|0.64|mm", [("radius", "0.64 mm")]),
        ("a = 0.64", [("a", "0.64")]),
        ("radius|0.64|by a caliper", []),
        ("radius|0.64|mm|mm", []),
        ("$radius = 0.64", []),
        ("radius = 0.64|length = 30", []),
        ("name|first", []),
        ("R|36.5", []),
        ("seconds|12", []),
    ],
)
def test_a_margin_gives_a_setting_only_if_it_is_of_the_antenna_and_takes_every_cell(cells, expected):
    assert pairs([setting_beside(cells.split("|"), NAMING)]) == expected


@pytest.mark.parametrize(
    ("header", "kept", "expected"),
    [
        ("R,X,,radius,2mm", "R,X,,,", [("radius", "2mm")]),
        (",R,X,,,end,Rod", ",R,X,,,,", [("end", "Rod")]),
        ("R,X,,radius,length", "R,X,,radius,length", []),
        ("R,X,end,rod", "R,X,end,rod", []),
    ],
)
def test_a_setting_may_stand_beyond_a_gap_in_the_header(header, kept, expected):
    headings, setting = without_settings(header.split(","), NAMING)
    assert (",".join(headings), pairs([setting])) == (kept, expected)
