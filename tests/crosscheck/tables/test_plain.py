"""`--plain` holds what the table does, and the manual's recipes read it. Names come back as they were given."""

import csv
import json
import math
import re
import subprocess
from dataclasses import replace
from pathlib import Path

import programs
import pytest

from crosscheck import load_table, table_names, validate_file
from crosscheck.cli import main
from crosscheck.tables import files
from crosscheck.tables.plain import to_plain
from reference import InputError

DOCS = Path(__file__).parents[3] / "docs"
MANUAL = (DOCS / "reference" / "tables.md").read_text(encoding="utf-8")


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def numbers(text):
    return [list(map(float, line.split())) for line in text.splitlines() if not line.startswith("#")]


def named_rows(name):
    header, *lines = to_plain(load_table(name)).splitlines()
    names = header.split()[1:]
    return [dict(zip(names, line.split(), strict=False)) | {"rest": line.split()[len(names) :]} for line in lines]


@pytest.mark.parametrize("name", table_names())
def test_every_cell_is_a_finite_number_and_results_keep_every_digit(name):
    table, text = load_table(name), to_plain(load_table(name))
    assert text.count("#") == 1 and all(math.isfinite(x) for row in numbers(text) for x in row)
    result = table.columns[table.columns.index("digits") - 1]
    for row, plain in zip(table, named_rows(name), strict=True):
        assert plain[result] == row[result] and len(plain["rest"]) == 4 * int(plain.get("loads", 0))


def test_the_codes_are_those_of_the_manual():
    codes = {word: int(code) for code, word in re.findall(r"\b([1-9]) ([a-z_]+)\b", MANUAL.partition("In place of")[2])}
    for name in ("wire-benchmarks", "graded-admittance", "graded-integral", "graded-tail"):
        for row, plain in zip(load_table(name), named_rows(name), strict=True):
            for column in row.keys() & {"end", "reading", "method", "function", "region", "form", "grade"}:
                assert int(plain[column]) == codes.get(row[column], 0) and (row[column] in codes or not row[column])
    assert named_rows("benchmarks")[5]["length"] == "-1"


def test_a_coil_is_written_as_its_ohms():
    row = next(row for row in named_rows("wire-benchmarks") if row["loads"] == "1")
    assert list(map(float, row["rest"])) == pytest.approx([2, math.tau * 299792458 * 220e-9, 0.005, 0.0625], rel=1e-14)


@pytest.mark.parametrize(("compiler", "source"), [("cc", "read_table.c"), ("gfortran", "read_table.f90")])
def test_the_manuals_recipe_reads_every_shipped_table(compiler, source):
    command = [compiler, "-Wall", "-Werror", DOCS / "examples" / source, "-o", "read"]
    subprocess.run(command, env=programs.need(compiler), check=True)
    for name in table_names():
        text = to_plain(load_table(name))
        read = subprocess.run(["./read"], input=text, capture_output=True, text=True, check=True)
        assert numbers(read.stdout) == numbers(text) and len(numbers(text)) == len(load_table(name)), name


def test_another_impedance_of_free_space_is_a_column_that_is_read_back():
    command = "table --radius 0.01 --ratio 2 --digits 8 --free-space-impedance 120pi --plain -o a.txt"
    assert main(command.split()) == 0
    assert numbers(Path("a.txt").read_text())[0][-1] == pytest.approx(120 * math.pi, rel=1e-15)
    assert validate_file("a.txt").passed


@pytest.mark.parametrize("words", ["--json", "-o a.json"])
def test_plain_is_not_json(words, capsys):
    assert main(f"table --export table-ii --plain {words}".split()) == 2
    assert "--plain cannot be combined" in capsys.readouterr().err


def test_a_plain_row_that_lacks_a_loads_numbers_is_refused():
    Path("a.txt").write_text(to_plain(load_table("wire-benchmarks")).replace(" 0.005 0.0625\n", " 0.005\n"))
    with pytest.raises(InputError, match=r"line 11: 24 numbers, .* four for each load"):
        validate_file("a.txt")


NAMES = ["-10%", "'-10%", "''=1", "=A1", "+5", "-10", "'-10", "@home", "'tis", 'a, "b"']


def test_a_name_comes_back_as_it_was_given():
    with open("list.csv", "w", newline="") as file:
        csv.writer(file).writerows([["ratio", "mode", "name"], *([2, 1, name] for name in NAMES)])
    for source, target in (("list.csv", "a.csv"), ("a.csv", "b.csv"), ("b.csv", "c.json")):
        assert main(["table", source, "--digits", "8", "--workers", "1", "-o", target]) == 0
        assert load_table(target).column("name") == NAMES
        assert [case["name"] for case in validate_file(target).to_dict()["cases"]] == NAMES
    assert "'-10%" in Path("a.csv").read_text() and ",=A1" not in Path("a.csv").read_text()


def test_a_table_of_an_earlier_release_with_a_marked_name_still_opens(monkeypatch):
    """Those releases marked a name only if it needed a mark, and their JSON of a CSV kept the mark."""
    table = load_table("benchmarks")
    table = replace(table, rows=tuple(row | {"name": "'-10%"} for row in table))
    signed = files._signed
    with monkeypatch.context() as patch:
        patch.setattr(files, "_signed", lambda table: signed(table, lambda cell: cell))
        old_csv, old_json = files.to_csv(table), files.to_json(table)
    assert files.parse(old_csv.encode(), "t").rows[0]["name"] == "-10%"
    assert files.parse(old_json.encode(), "t").rows == tuple(json.loads(old_json)["rows"])
