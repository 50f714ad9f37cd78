"""A table beyond a limit is refused by that limit's name. The large limits are lowered, to keep the files small."""

import json

import pytest

from crosscheck.readers.tables.layout import WIDEST
from crosscheck.readers.tables.tabular import read_grid
from crosscheck.readers.text import Text
from reference.problem import InputError


def read(content):
    return read_grid(Text("file", content))


def keys(count):
    return {f"p{number}": 3 for number in range(count)}


#: For each limit, its lowered value, a file that grows with a count, the greatest count that is read, and the refusal.
LOWERED = [
    ("text.MOST_ROWS", 6, lambda n: "R,X" + "\n3,4" * n, 6, "6 rows"),
    (
        "text.MOST_ROWS",
        6,
        lambda n: "R [] - h='3',X [] - h='3',R [] - h='5',X [] - h='5'" + "\n3,4,5,6" * n,
        3,
        "6 rows",
    ),
    ("tables.delimited.MOST_VALUES", 6, lambda n: "R,X,p" + "\n3,4,5" * n, 4, "12 cells"),
    (
        "tables.delimited._MOST_SETTINGS",
        3,
        lambda n: "".join(f"# p{k}=a\n" for k in range(n)) + "R,X\n3,4",
        3,
        "3 sett",
    ),
    (
        "tables.delimited._MOST_SETTINGS",
        3,
        lambda n: "R,X\n3,4" + "".join(f"\n# p{k}=a" for k in range(n)),
        3,
        "3 sett",
    ),
    ("tables.delimited.MOST_VALUES", 6, lambda n: "R,X" + "\n# p=a; q=b\n3,4" * n, 3, "5000 settings"),
    ("tables.delimited.MOST_VALUES", 6, lambda n: "R,X" + "\n# p=a\n3,4" * n + "\n# q=b", 3, "5000 settings"),
    ("tables.grid.MOST_VALUES", 6, lambda n: "R,X" + "\n# p=a; q=b\n3,4" * n, 3, "6 values"),
    ("tables.comments._MOST_LINES", 4, lambda n: "# a\n" * n + "R,X\n3,4", 4, "10 MB or 4 lines of comments"),
    ("tables.comments._MOST_CHARACTERS", 6, lambda n: "# ab\n" * n + "R,X\n3,4", 3, "0 MB or 300000 lines"),
    ("tables.json_rows.MOST_COLUMNS", 6, lambda n: json.dumps({"rows": [{"R": 3, "X": 4}], **keys(n)}), 4, "6 differ"),
    ("tables.json_rows.MOST_VALUES", 9, lambda n: json.dumps([{"R": 3, "X": 4, "p": 5}] + [{}] * n), 5, ".* 9 values"),
]


@pytest.mark.parametrize(("name", "limit", "file", "most", "message"), LOWERED)
def test_a_file_may_reach_a_limit_but_not_pass_it(monkeypatch, name, limit, file, most, message):
    monkeypatch.setattr(f"crosscheck.readers.{name}", limit)
    assert read(file(most)).places
    with pytest.raises(InputError, match=f"more than the limit of {message}"):
        read(file(most + 1))


@pytest.mark.parametrize("content", ["[[" + "," * 3_000_001, "[{" * 200_001], ids=["values", "objects"])
def test_huge_json_is_refused_before_it_is_parsed(content):
    with pytest.raises(InputError, match="more than the limit of 100000 rows"):
        read(content)


@pytest.mark.parametrize(("depth", "rows"), [(3, 2), (4, 1)])
def test_rows_are_sought_three_objects_deep(depth, rows):
    assert len(read('{"p": ' * depth + '{"rows": [{"R": 3}, {"R": 5}]}' + "}" * depth).places) == rows


@pytest.mark.parametrize(("depth", "cell"), [(7, "3"), (8, "{'gap': '3'}")])
def test_a_value_is_sought_eight_keys_deep(depth, cell):
    (field,) = read("[" + '{"p": ' * depth + '{"gap": 3}' + "}" * depth + "]").fields
    assert list(field.cells) == [cell]


def test_prose_between_the_rows_counts_once_however_often_it_repeats(monkeypatch):
    monkeypatch.setattr("crosscheck.readers.tables.delimited._MOST_BETWEEN", 200)
    log = read("R,X" + "".join(f"\n3,4\nstep{number} was solved" for number in range(20)))
    assert (len(log.places), len(log.comments)) == (20, 20)
    with pytest.raises(InputError, match="more than the limit of 200 characters of text between the rows"):
        read("R,X" + "".join(f"\n3,4\nstep {letter} was solved" for letter in "cdefghijk"))


def test_only_known_settings_are_kept_from_a_long_log(monkeypatch):
    monkeypatch.setattr("crosscheck.readers.tables.comments._MANY_SETTINGS", 2)
    grid = read("# p = 3\n# q = 4\n# u = 5\n# gap = 6\nR,X\n3,4")
    assert [field.heading for field in grid.fields] == ["R", "X", "p", "q", "gap"]


def test_a_line_that_is_too_long_is_left_out_above_the_header_and_refused_below_it():
    assert len(read("R,X\n" + "3,4".ljust(WIDEST)).places) == 1
    long = "3,4".ljust(WIDEST + 1)
    (omission,) = read(f"{long}\nR,X\n3,4").ledgers[""].account().left_out
    assert (omission.place, omission.why, omission.results) == ("line 1", "too long to be read", True)
    with pytest.raises(InputError, match="line 3: longer than the limit of 20000 characters"):
        read(f"R,X\n3,4\n{long}")
    with pytest.raises(InputError, match="no header was found, and it has lines that are longer than the limit"):
        read(f"{long}\n")


def test_the_search_for_a_header_passes_any_comments_but_not_any_prose(monkeypatch):
    monkeypatch.setattr("crosscheck.readers.tables.layout._SEARCHED", 50)
    assert read("# a comment\n" * 30 + "# R,X\n3,4").place == "line 31"
    assert read("some prose\n" * 9 + "R,X\n3,4").place == "line 10"
    with pytest.raises(InputError, match="no header was found"):
        read("some prose\n" * 10 + "R,X\n3,4")
