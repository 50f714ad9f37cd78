"""The columns, settings and places that are made of a table in JSON, however it is laid out and nested."""

import json

import pytest

from crosscheck.readers.tables.grid import Origin
from crosscheck.readers.tables.tabular import read_grid
from crosscheck.readers.text import Text
from reference.problem import InputError

ROWS = [{"R": 30, "X": 4}, {"R": 50, "X": -6}]
COLUMNS = {"R": ["30", "50"], "X": ["4", "-6"]}


def read(document):
    return read_grid(Text("file", document if isinstance(document, str) else json.dumps(document)))


def columns(grid):
    return {field.heading: list(field.cells) for field in grid.fields if field.origin is Origin.COLUMN}


def settings(grid):
    return {field.heading: field.cells[0] for field in grid.fields if field.origin is not Origin.COLUMN}


@pytest.mark.parametrize(
    ("document", "beside", "unneeded"),
    [
        ([["R", "X"], [30, 4], [50, -6]], {}, []),
        ({"R": [30, 50], "X": [4, -6], "tags": ["a", "b", "c"]}, {"tags": "['a', 'b', 'c']"}, []),
        ({"R": [30, 50], "X": [4, -6], "loads": [{"R": 5}, {"X": 7}]}, {"loads": "R=5;X=7"}, []),
        ({"R": [30, 50], "X": [4, -6], "radius": {"value": 3}, "gap": {"value": 5}}, {"radius": "3", "gap": "5"}, []),
        ({"R": [30, 50], "X": [4, -6], "by": {"who": "me", "7": "h"}}, {"by.who": "me", "by.7": "h"}, []),
        ({"R": {"7": 30, "9": 50}, "X": [4, -6]}, {}, [("the keys of the rows", "7, 9")]),
        ({"R": {"a": 30, "thin": 50}, "X": {"a": 4, "thin": -6}}, {}, [("the keys of the rows", "a, thin")]),
        ({"7": ROWS[0], "9": ROWS[1]}, {}, [("the keys of the rows", "7, 9")]),
        (
            {"columns": ["R", "X"], "index": [7, 9], "data": [[30, 4], [50, -6]]},
            {},
            [("the key 'index'", "['7', '9']")],
        ),
        ({"one": {"two": {"three": {"rows": ROWS}}}, "gap": 5}, {"gap": "5"}, []),
        ({"run": {"gap": 5, "rows": ROWS}}, {"gap": "5"}, []),
        ({"run": {"gap": 5, "R": [30, 50], "X": [4, -6]}}, {"gap": "5"}, []),
        ([{"type": "setup", "gap": 5}, *ROWS], {"type": "setup", "gap": "5"}, []),
    ],
)
def test_layouts(document, beside, unneeded):
    grid = read(document)
    assert columns(grid) == COLUMNS
    assert settings(grid) == beside
    assert [(omission.place, omission.excerpt) for omission in grid.settled.left_out] == unneeded


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        ([[30, 4]], {"column 1": ["30"], "column 2": ["4"]}),
        ([["thin", 4], ["fat", 6]], {"column 1": ["thin", "fat"], "column 2": ["4", "6"]}),
        ({"runs": [{"p": 3}, {"p": 5}]}, {"p": ["3", "5"]}),
        ({"one": {"R": 3, "p": 4}, "two": {"R": 5, "p": 6}}, {"R": ["3", "5"], "p": ["4", "6"]}),
        ({"Z": {"re": [30, 50], "im": [4, -6]}}, {"Z.re": ["30", "50"], "Z.im": ["4", "-6"]}),
        ({"Z": [30, 50], "gap": [3, 5]}, {"Z": ["30", "50"], "gap": ["3", "5"]}),
        ({"Z": [30, 50, 70]}, {"Z": ["30", "50", "70"]}),
        ([{"gap": 5}, {"R": 30, "p": 4}], {"R": ["30"], "p": ["4"]}),
        # The first object is a row if it has results, or shares a key with the next.
        ([{"G": 5, "p": 3}, {"R": 30}], {"G": ["5", ""], "p": ["3", ""], "R": ["", "30"]}),
        ([{"gap": 5}, {"gap": 7, "R": 30}], {"gap": ["5", "7"], "R": ["", "30"]}),
        # A key that a row lacks is infinite for a length, unless it stands beside the rows.
        ([{"length": 3, "R": 5}, {"length": None}, {"R": None}], {"length": ["3", "inf", "inf"], "R": ["5", "", ""]}),
        ({"length": 7, "rows": [{"length": 3, "R": 5}, {"R": 6}]}, {"length": ["3", "7"], "R": ["5", "6"]}),
        # Each of these is one row.
        ({"Z": [30, -4], "gap": 5}, {"Z": ["(30,-4)"], "gap": ["5"]}),
        (
            {"Z": {"re": 3, "im": 4}, "Y": {"re": 5, "im": 6}},
            {"Z.re": ["3"], "Z.im": ["4"], "Y.re": ["5"], "Y.im": ["6"]},
        ),
        ({"Z": {"re": 30, "im": 40}}, {"Z.re": ["30"], "Z.im": ["40"]}),
        ({"Z": {"re": [3], "im": [4, 5]}}, {"Z.re": ["3"], "Z.im": ["4; 5"]}),
        ({"R": 30, "runs": [{"p": 3}]}, {"R": ["30"], "runs": ["[{'p': '3'}]"]}),
    ],
)
def test_which_values_make_a_row(document, expected):
    assert columns(read(document)) == expected


@pytest.mark.parametrize(
    ("beside", "expected"),
    [
        ({"params": {"radius": " 3 mm ", "colour": "red"}}, {"radius": "3 mm", "params.colour": "red"}),
        ({"mesh": {"radius": 3, "dx": 5}}, {"mesh.radius": "3", "dx": "5"}),
        ({"coax": {"length": 3, "a": 5, "end": "rod"}}, {"coax.length": "3", "a": "5", "end": "rod"}),
        ({"gap": {"value": 3, "unit": "mm"}}, {"gap": "3 mm"}),
        (
            {"gap": {"description": "wide", "units": "", "unit": "mm", "value": 3}},
            {"gap.description": "'wide'", "gap": "3 mm"},
        ),
        (
            {"set": [{"name": "gap", "value": 3, "unit": "mm"}, {"name": "end", "value": "rod", "by": "me"}]},
            {"gap": "3 mm", "set.end.description": "{'by': 'me'}", "end": "rod"},
        ),
        ({"set": [{"name": "p", "value": 3}, "q"]}, {"set": "[{'name': 'p', 'value': '3'}, 'q']"}),
        ({"dipole": True, "frill": False, "gap": None}, {"dipole": "true", "frill": "false", "gap": ""}),
        ({"loads": {"R": 50, "at": 0.1, "L": None, "parallel": True, "x": False}}, {"loads": "R=50,at=0.1,parallel"}),
        ({"loads": ["R=50,at=0.1", {"R": [3]}, None]}, {"loads": "R=50,at=0.1;R=['3'];None"}),
        ({"wire_impedance": [3, 5], "tags": ["a", "b"]}, {"wire_impedance": "3,5", "tags": "a; b"}),
        ({"Z0": [50, "open"], "tags": ["a", None]}, {"Z0": "50; open", "tags": "['a', None]"}),
        ({"Z0": [50, "inf"], "re(Z0)": [3, 5]}, {"Z0": "50; inf", "re(Z0)": "3; 5"}),
        ({"Z0": {"re": [3], "im": [4, 5]}}, {"Z0.re": "3", "Z0.im": "4; 5"}),
    ],
)
def test_a_nested_value_becomes_a_heading_and_a_cell(beside, expected):
    assert settings(read({"rows": ROWS, **beside})) == expected


def test_a_key_is_grouped_only_inside_an_object_of_its_own():
    grid = read({"rows": ROWS, "colour": "red", "params": {"gap": 3}})
    assert [field.heading for field in grid.fields if field.grouped] == ["gap"]


@pytest.mark.parametrize(
    ("key", "value", "may_hold_results"),
    [
        ("old", [{"p": 3, "R": 5}], True),
        ("old", [{"R2": 5}], True),
        ("old", [{"p": 3}], False),
        ("old", [["p", "q"], [3, 5]], True),
        ("old", [["p", 5]], False),
        ("old", [3, 5, 7], False),
        ("R_fine", [3, 5, 7], True),
        ("Z", [3, 5, 7], True),
        ("R_fine", [], False),
    ],
)
def test_a_second_list_that_may_hold_results_is_marked(key, value, may_hold_results):
    assert read({"rows": ROWS, key: value}).fields[-1].holds_results is may_hold_results


@pytest.mark.parametrize(
    ("content", "places"),
    [
        ('[\n{"R": 3},\n\n{"R": 5}]', ["line 2", "line 4"]),
        ('[\n{"R": 3}, {"R": 5}]', ["row 1", "row 2"]),
        ('{"R": [3]}', ["row 1"]),
    ],
)
def test_a_row_is_known_by_its_line_if_it_has_one_to_itself(content, places):
    assert read(content).places == places


def test_a_row_that_is_commented_out_may_hold_results():
    grid = read('// {"R": 3, "name": "a", "X": 5, "end": "rod"}\n{"R": 3}\n// "old version": 3')
    account = grid.ledgers[""].account()
    assert [(use.place, use.meaning) for use in account.used] == [("line 2", "JSON")]
    assert [(omission.place, omission.results) for omission in account.left_out] == [
        ("line 1", True),
        ("line 3", False),
    ]


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (["begun", *ROWS], ", row 1: 'begun' is not an object with named values"),
        ([*ROWS, "done"], ", row 3: 'done' is not an object with named values"),
        ([["R", "X"], [3, 4], [5]], ", row 2: not a list of 2 values, one for each column"),
        ([["R", "X"], "ab"], ", row 1: not a list of 2 values, one for each column"),
        ([["R", "X", "X"], [3, 4, 5]], ": the column 'X' appears twice"),
        ([{"R": 3, "gap": 5, "params": {"gap": 7}}], ", line 1: 'gap' is given twice"),
        ({"rows": ROWS, "set": [{"name": "p", "value": 3}] * 2}, ": the setting 'p' is given twice"),
        ({"R": {"0": 3, "1": 5}, "X": {"1": 4, "0": 6}}, ": the columns do not list the same rows in the same order"),
        ({"rows": []}, ": there are no rows under the header"),
    ],
)
def test_refusals(document, message):
    with pytest.raises(InputError) as caught:
        read(document)
    assert str(caught.value) == f"file{message}"


@pytest.mark.parametrize("legacy", [False, True])
def test_broken_json_in_a_code_page_gets_a_hint(legacy):
    with pytest.raises(InputError, match="line 2: not valid JSON at column 6") as caught:
        read_grid(Text("file", '{\n"R": ?}', legacy))
    assert str(caught.value).endswith("; JSON should be saved as UTF-8") is legacy
