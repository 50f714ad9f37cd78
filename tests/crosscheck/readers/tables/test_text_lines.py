"""How the lines of a text table are sorted into a header, rows, settings and remarks, and its blocks are joined."""

import pytest

from crosscheck.readers.tables.grid import Origin, quoted_headings
from crosscheck.readers.tables.layout import cells_of, mostly_numbers
from crosscheck.readers.tables.tabular import read_grid
from crosscheck.readers.text import Text
from reference.problem import InputError


def read(content, columns=None):
    return read_grid(Text("file", content), columns=columns)


def fields(grid):
    return {field.heading: " ".join(field.cells) for field in grid.fields}


def lines(grid):
    """What each line is taken for. One that may hold results, and is left out, has an exclamation mark."""
    account = grid.ledgers[""].account()
    found = {number: use.meaning for use in account.used for number in use.lines}
    found |= {number: x.why + "!" * x.results for x in account.left_out for number in x.lines}
    return [found[number] for number in sorted(found)]


@pytest.mark.parametrize(
    ("line", "separator", "cells"),
    [
        ('"fat rod" 3', " ", ["fat rod", "3"]),
        ("3 (4, -5)", " ", ["3", "(4, -5)"]),
        ("3 4 - 5j", " ", ["3", "4 - 5j"]),
        ('3, "a, b"', ",", ["3", "a, b"]),
        ("3,4  # coarse", ",", ["3", "4"]),
        ('3,"run 4 # coarse"', ",", ["3", "run 4 # coarse"]),
    ],
)
def test_cells(line, separator, cells):
    assert cells_of(line, separator) == cells


@pytest.mark.parametrize(
    ("line", "expected"), [("3,a", True), ("3,a,b", False), ("3,a,,NaN", True), (",NaN", False), ("3,4,a,b,c", False)]
)
def test_numbers_must_fill_half_of_the_cells_that_hold_anything(line, expected):
    assert mostly_numbers(line.split(",")) is expected


@pytest.mark.parametrize(
    ("content", "headings", "place"),
    [
        ("re(S(1,1)),im(S(1,1))\n3,4", ["re(S(1,1))", "im(S(1,1))"], "line 1"),
        ("R,X,S1,1 [Re]\n3,4,5", ["R", "X", "S1,1 [Re]"], "line 1"),
        ("R;X;Z0;2nd\n3;4;5;6", ["R", "X", "Z0", "2nd"], "line 1"),
        ("R|X\n3|4", ["R", "X"], "line 1"),
        ('/"R";"X"/\n3;4', ["R", "X"], "line 1"),
        ("% R X\n3,4", ["R", "X"], "line 1"),
        # The line that names the most columns is taken, or else the last such line.
        ("# R,X,gap\n# R,X,p\n3,4,5", ["R", "X", "gap"], "line 1"),
        ("# G,B\n# R,X\n3,4", ["R", "X"], "line 2"),
        ("R,p\nq,s2\n3,4", ["q", "s2"], "line 2"),
        ("R,p\nohm,ohm\nq,s2\n3,4", ["q", "s2"], "line 3"),
        ("R,X,gap\np,q\n3,4", ["p", "q"], "line 2"),
        ("p,\n3,4", ["p", ""], "line 1"),
        # A row of units.
        ("R,X,ratio,p\n[kohm],(ohm),1,\n3,4,5,6", ["R (kohm)", "X (ohm)", "ratio (1)", "p"], "line 2"),
        ("R,X\nohm,ohm\nlatest,run\n3,4", ["R (ohm)", "X (ohm)"], "line 2"),
        ("R,X\nohm,run\n3,4", ["R", "X"], "line 1"),
        ("R,X\n# ohm\n3,4", ["R", "X"], "line 1"),
        ("R,X,p\n1,1,\n3,4,5", ["R", "X", "p"], "line 1"),
    ],
)
def test_the_header(content, headings, place):
    grid = read(content)
    assert (grid.headings, grid.place) == (headings, place)


@pytest.mark.parametrize(
    ("row", "place"),
    [("3,4,,rod,a,b", "line 1"), ("3,c,,rod,a,b", "line 3"), (",,,rod,a,b", "line 3")],
)
def test_a_line_that_is_mostly_words_is_a_row_if_its_known_columns_have_numbers(row, place):
    # A header that no row fits is a title, so the second header wins with its one more name.
    content = f"R,X,gap,end,p,q\n{row}\nR,X,gap,end,p,name\n5,6,7,rod,8,9"
    if place == "line 1":
        with pytest.raises(InputError, match="line 3: a second table starts here"):
            read(content)
    else:
        assert read(content).place == place


def test_two_known_columns_with_numbers_make_a_row_and_one_does_not():
    assert read("# R,X,p,q,u\n3,4,a,b,c").place == "line 1"
    with pytest.raises(InputError, match="no header was found"):
        read("# R,end,p,q,u\n3,rod,p,q,u")


@pytest.mark.parametrize(
    ("content", "columns", "expected"),
    [
        (
            "A study\nR,X\n-----\n3,4\nThe mesh was refined\n5,6\nR,X\n7,8\nG,B",
            None,
            "a title, the header, a rule, rows, a remark, rows, the header, rows, headings with no rows",
        ),
        ('R,X,name\n3,4,"two,\nlines"', None, "the header, rows, rows"),
        ("R,X\n3,4\n# G,B,p\n# R,X,p,q\n5,6", None, "the header, rows, a comment, a comment, rows"),
        ("R,X,p\n3,4,5\n# X,R,p\n5,6,7", None, "the header, rows, the header, rows"),
        ("R,X,p,q\n3,4,5,6\n# X,R,p,q\n5,6,7,8", None, "the header, rows, a comment, rows"),
        ("R,X\n3,4\nR,X", None, "the header, rows, the header"),
        ("NaN,NaN\nR,X\n3,4", None, "a title that looks like a row!, the header, rows"),
        ("7,8\nR,X\n3,4", None, "a title that looks like a row!, the header, rows"),
        ("# a=0.3, h=0.5\nR,X\n3,4", None, "a comment, the header, rows"),
        ("# a=0.3; 0.5 0.7\nR,X\n3,4", None, "a comment that looks like a row!, the header, rows"),
        ("# a=0.3; h=0.5 0.7 0.9\nR,X\n3,4", None, "a comment that looks like a row!, the header, rows"),
        ("p,q\n3,4", "R,X", "a title, or headings that --columns replaces, rows"),
        ("p (ohm),q\n3,4", "R,X", "the header, rows"),
        ("G,B\n3,4", "R,X", "the header, rows"),
        ("Results\n3,4", "R,X", "a title, rows"),
        ("3,4,,a,b,c,d\n5,6,7,8,9,3,4", "R,X,gap,name,-,-,-", "rows, rows"),
        ("run;3;4\n5,6,7", "gap,R,X", "a title, rows"),
    ],
)
def test_what_each_line_is_taken_for(content, columns, expected):
    assert ", ".join(lines(read(content, columns))) == expected


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("radius = 3 mm\nR X\n3 4", {"R": "3", "X": "4", "radius": "3 mm"}),
        ("Run one\nR,X\n3,4\n# gap = 5", {"R": "3", "X": "4", "gap": "5"}),
        ("# gap = 5\nR,X\n3,4\n# gap = 7", {"R": "3", "X": "4", "gap": "5"}),
        ("# gap = 5; a = 9\nR,X\n3,4\n# gap = 7\n5,6\n8,9", {"R": "3 5 8", "X": "4 6 9", "gap": "5 7 7", "a": "9"}),
        ("R,X,,end,rod\n3,4,,,", {"R": "3", "X": "4", "": "", "end": "rod"}),
        ("R,X,,,\n3,4\n5,6,gap=7\n,,,end,rod", {"R": "3 5", "X": "4 6", "": " ", "gap": "7", "end": "rod"}),
        ("gap,Z,p\n3,(4,-5),a", {"gap": "3", "Z": "(4,-5)", "p": "a"}),
        ("Y,Z\n(3,4),(5,6)", {"Y": "(3,4)", "Z": "(5,6)"}),
        ("gap,p,Z\n3,a,(4,-5)", {"gap": "3", "p": "a", "Z": "(4,-5)"}),
        ("R,X,p,q\n3,4,(a,b)", {"R": "3", "X": "4", "p": "(a", "q": "b)"}),
        # Further blocks may order and spell their columns otherwise, or add columns at the same points.
        ("R,X\n3,4\nreactance,resistance\n5,6", {"R": "3 6", "X": "4 5"}),
        ("gap,R\n3,4\n5,6\ngap,X\n3,7\n5,8", {"gap": "3 5", "R": "4 6", "X": "7 8"}),
        ("gap,a,\n3,4,5\nR,X\n6,7\n8,9", {"R": "6 8", "X": "7 9", "gap": "3", "a": "4", "": "5"}),
        ("gap,a\n3,4\n# p = 9\n5,6\n7,8", {"gap": "3 5 7", "a": "4 6 8", "p": " 9 9"}),
    ],
)
def test_columns_and_settings(content, expected):
    assert fields(read(content)) == expected


def test_a_table_of_one_row_is_a_block_of_settings():
    grid = read("gap,a\n3,4\nR,X\n6,7")
    assert [(field.heading, field.origin, field.grouped, field.position) for field in grid.fields] == [
        ("R", Origin.COLUMN, False, 1),
        ("X", Origin.COLUMN, False, 2),
        ("gap", Origin.KEY, True, 0),
        ("a", Origin.KEY, True, 0),
    ]


def test_hfss_runs_are_set_one_below_another():
    first, second = (f"R [] - h='{h}',X [] - h='{h}'" for h in ("3mm", "5mm"))
    grid = read(f"Freq [GHz],{first},{second}\n9,3,4,5,6")
    assert fields(grid) == {"Freq [GHz]": "9 9", "R []": "3 5", "X []": "4 6", "h": "3mm 5mm"}
    assert (grid.places, grid.fields[-1].grouped) == (["line 2, column 2", "line 2, column 4"], True)
    assert read(f"Freq [GHz],{first}\n9,3,4").places == ["line 2"]
    assert read(f"Freq [GHz],{first},{second}\n9,3,4,5,6", "f (GHz),-,-,R,X").places == ["line 2"]


def test_remarks_at_the_ends_of_lines_are_listed():
    grid = read('Run 7  # old\nR,X,p2  # new\n3,4,5  # coarse\n6,7,"run 8 # fine"')
    assert [(omission.place, omission.excerpt) for omission in grid.settled.left_out] == [
        ("the end of line 1", "# old"),
        ("the end of line 2", "# new"),
        ("the end of line 3", "# coarse"),
    ]


def test_only_semicolons_suggest_decimal_commas():
    assert [read(f"R{separator}X\n3{separator}4").point for separator in ";,\t"] == [False, True, True]
    assert read('{"R": 3, "X": 4}').point


@pytest.mark.parametrize(
    ("content", "columns", "message"),
    [
        ("R,X\n3,4\n5", None, ", line 3: 1 cell, but the header on line 1 has 2"),
        ("R;X\n3;4\n5;(6;7)", None, ", line 3: 3 cells, but the header on line 1 has 2"),
        ("3,4,5\n6,7", "R,X,gap", ", line 2: 2 cells, but the first whole row has 3"),
        ("3,4,5\nR,X,gap\n6,7,8", None, ", line 1: a row of numbers above the header, which is on line 2"),
        ('R,X,name\n3,4,"a\n5,6,b"', None, ", line 2: a quotation mark opens a cell that runs on into the next row"),
        ("3+4j", None, ': no header was found; name its 1 column in a first line, or as in --columns "f (GHz),R,X,-"'),
        ("3,4", "R,X,gap", ": --columns names 3 columns, and there are 2: '', ''; the name - leaves one out"),
        (
            "p,q\n3,4",
            "R,X,-",
            ", line 1: --columns names 3 columns, and there are 2: 'p', 'q'; the name - leaves one out",
        ),
        ("# p\nR,X", None, ", line 2: there are no rows under the header"),
        ("R,X\nR,X,gap\nG,B", None, ", line 2: there are no rows under the header"),
    ],
)
def test_refusals(content, columns, message):
    with pytest.raises(InputError) as caught:
        read(content, columns)
    assert str(caught.value) == f"file{message}"


def test_a_message_quotes_20_headings_of_under_60_characters():
    assert quoted_headings(["a" * 59, "b" * 60]) == f"'{'a' * 59}', '{'b' * 57}...'"
    twenty = ", ".join(["'R'"] * 20)
    assert (quoted_headings(["R"] * 20), quoted_headings(["R"] * 21)) == (twenty, twenty + ", ...")
