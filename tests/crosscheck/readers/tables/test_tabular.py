"""From a file to its grid: the option --columns, our own files and their plain layout, remarks and workbooks."""

import pytest

from crosscheck.description.writing import FIELDS_ALONE
from crosscheck.readers.tables.currents import CURRENTS
from crosscheck.readers.tables.naming import Naming, columns_advice
from crosscheck.readers.tables.plain import in_words
from crosscheck.readers.tables.tabular import read_grid
from crosscheck.readers.tables.vocabulary import ADMITTANCES
from crosscheck.readers.text import Text
from reference.problem import InputError

OURS = "# written by: monopole-admittance 1\n"


def grid_of(content="", **sheets):
    return read_grid(Text("t", content, sheets=sheets))


def cells(grid):
    return {field.heading: list(field.cells) for field in grid.fields}


@pytest.mark.parametrize(
    ("columns", "listed", "renamed"),
    [
        ("f (GHz),re(S(1,1)),skip,", ["f (GHz)", "re(S(1,1))", "", ""], {}),
        ("-,-", ["", ""], {}),
        ('h=length (mm), "board"=-,', [], {"h": "length (mm)", "board": ""}),
        ("R,-,X,h=length", ["R", "", "X"], {"h": "length"}),
    ],
)
def test_columns_is_a_list_or_pairs_or_both(columns, listed, renamed):
    naming = Naming([ADMITTANCES], columns)
    assert (naming.listed, naming.renamed) == (listed, renamed)


@pytest.mark.parametrize("columns", [" ", ["R", "X"], "R," * 10_001], ids=["blank", "no text", "too long"])
def test_anything_else_is_refused(columns):
    with pytest.raises(InputError, match="is not a list of names, as in --columns"):
        Naming([ADMITTANCES], columns)


def test_a_heading_means_what_its_unit_fits():
    naming = Naming([ADMITTANCES, CURRENTS], None)
    assert [naming.meaning(heading).key for heading in ("z (mm)", "z (ohm)", "z")] == ["z", "impedance", "impedance"]


@pytest.mark.parametrize(("heading", "quoted"), [("h", "h"), ("a\tb", "HEADING"), ("h" * 60, "HEADING")])
def test_advice_quotes_a_heading_that_can_be_typed(heading, quoted):
    advice = f'say what it is with --columns "{quoted}=length", or leave it out with --columns "{quoted}=-"'
    assert columns_advice(heading, "length") == advice


@pytest.mark.parametrize(
    ("plain", "decoded"),
    [
        (
            "# end length gap gap_position conductance\n2 -1 0 0 0\n\n# more\n1.0e+00 0.5 0.1 0 -1\n1 0.5 0 0.2 3",
            "end,length,gap,gap_position,conductance\nrod,inf,,,0\n\n# more\ntube,0.5,0.1,0,-1\ntube,0.5,,0.2,3\n",
        ),
        ("# end ratio\n1 2\nrdo two", "end,ratio\ntube,2\nrdo,two\n"),
        ("# end wire_resistance wire_reactance\n1 0 0\n1 0 -3", 'end,wire_impedance\ntube,\ntube,"0,-3"\n'),
        (
            "# end loads\n1 0\n1 2 3 4 5 6 7 8 9 10",
            'end,loads\ntube,\ntube,"R=3,X=4,width=5,at=6;R=7,X=8,width=9,at=10"\n',
        ),
    ],
)
def test_the_codes_of_a_plain_table_become_words_on_the_same_lines(plain, decoded):
    assert in_words(Text("t", plain)).content == decoded


@pytest.mark.parametrize("content", ["# end steps\nrod 3", "# end mine\n1 3", "end steps\n1 3", "# ratio gap\n2 0"])
def test_any_other_table_is_not_decoded(content):
    assert in_words(Text("t", content)).content == content


@pytest.mark.parametrize(
    ("last", "row", "count"),
    [("ratio", "1", 1), ("ratio", "1 2 3", 3), ("loads", "1 2 3 4 5 6", 6), ("loads", "1 1 3 4 5 6 7", 7)],
)
def test_a_plain_row_of_the_wrong_length_is_refused(last, row, count):
    with pytest.raises(InputError) as refusal:
        in_words(Text("t", f"# end {last}\n1 0\n{row}"))
    more = ", and then four for each load" if last == "loads" else ""
    assert str(refusal.value) == f"t, line 3: {count} number{'s' * (count > 1)}, but the header names 2{more}"


def test_in_our_own_file_only_a_whole_comment_gives_a_property_and_names_lose_their_marks():
    comments = "# ratio: 2\n# frequency_hz: 3e8\n# digits: 5\n# about: length = 0.25\n"
    grid = grid_of(f"{OURS}{comments}name,R,X\n'-10%,3,'-4")
    assert cells(grid) == {"name": ["-10%"], "R": ["3"], "X": ["'-4"], "ratio": ["2"], "frequency_hz": ["3e8"]}
    assert grid.comments[-1] == "sizes in wavelengths"
    assert "ratio" not in cells(grid_of(f"{OURS}R,X\n# ratio: 2\n3,4\n# about: ratio = 3\n5,6"))


def test_a_name_keeps_its_apostrophe_in_a_workbook_or_another_program_s_file():
    for grid in grid_of("name,R,X\n'-10%,3,4"), grid_of(only=f"{OURS}name\tR\tX\n'-10%\t3\t4"):
        assert cells(grid)["name"] == ["'-10%"]


@pytest.mark.parametrize(("above", "assumed"), [("", True), ("# mine\n", True), ("# mine\n# sizes in mm\n", False)])
def test_our_columns_count_wavelengths_unless_a_comment_says_otherwise(above, assumed):
    grid = grid_of(above + ",".join(FIELDS_ALONE) + "\n" + ",".join("3" * len(FIELDS_ALONE)))
    assert ("sizes in wavelengths" in grid.comments) == assumed


@pytest.mark.parametrize("unit", ["m", "wavelengths"])
def test_the_reference_plane_is_a_used_setting_and_no_field(unit):
    key = f"reference_plane_{unit}"
    grid = grid_of(f"# {key}: 0.25\nR,X\n3,4")
    assert list(cells(grid)) == ["R", "X"]
    assert [use[:3] for use in grid.settled.used] == [(f"the setting '{key}'", "reference plane", unit)]
    assert grid.ledgers[""].account().used[0][:2] == ("line 1", "settings")


def test_over_five_remarks_are_listed_as_one_but_never_one_with_numbers():
    def listed(count):
        rows = "".join(f"3,4 # remark {letter}\n" for letter in "abcdef"[:count])
        return [omission[:4] for omission in grid_of(f"R,X\n{rows}3,4 # 3.1 4.2").settled.left_out]

    assert [place for place, *_ in listed(5)] == [f"the end of line {number}" for number in (7, 2, 3, 4, 5, 6)]
    assert listed(6) == [
        ("the end of line 8", "a remark", "# 3.1 4.2", True),
        ("the end of line 2 and of 5 more", "remarks", "# remark a", False),
    ]


@pytest.mark.parametrize(("others", "sheet"), [({}, ""), ({"setup": "radius\tthin\n3\t4"}, "sheet 'run', ")])
def test_places_in_a_workbook_name_their_sheet_if_there_are_several(others, sheet):
    grid = grid_of(**others, run="R\tX\n3\t4 # rough\n")
    assert (grid.place, grid.places) == (f"{sheet}row 1", [f"{sheet}row 2"])
    assert [omission.place for omission in grid.settled.left_out] == [f"{sheet}the end of row 2"]
    assert list(grid.ledgers) == (["sheet 'setup'", "sheet 'run'"] if others else [""])


def test_a_workbook_with_no_clear_table_is_read_from_its_first_sheet():
    assert grid_of(first="G\tmine\n3\t4", second="G\tmine\n5\t6").places == ["sheet 'first', row 2"]
