"""What `table` and `plot` leave on the disk, and what they say of it. Nothing is solved or drawn."""

import io
import os
import sys
from pathlib import Path

import pytest

from crosscheck import load_table
from crosscheck.cli import main
from crosscheck.tables import making
from reference import AccuracyError

TABLE = "table --radius 0.01 --digits 5 --workers 1"


@pytest.fixture(autouse=True)
def _made_up(tmp_path, monkeypatch):
    def compute(_, row, *settings):
        if row["ratio"] == "9":
            raise AccuracyError("two rules disagree")
        return ["1e-03", "2e-03"]

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(making, "compute_row", compute)


@pytest.mark.parametrize(
    ("options", "command"),
    [
        ("--digits 60", "--digits 60"),
        ("--digits 7 --quantity admittance", "--quantity admittance --digits 7"),
        ("--digits 7 --free-space-impedance 377", "--digits 7 --free-space-impedance 377"),
    ],
)
def test_a_table_records_the_options_that_its_rows_do_not_tell(capsys, options, command):
    assert main(f"table --radius 0.01 --ratio 2 --workers 1 {options} -o t.csv".split()) == 0
    assert load_table("t.csv").command == f"monopole table THIS_FILE {command}"
    assert capsys.readouterr() == ("", "") and os.listdir() == ["t.csv"]


def test_a_run_says_which_rows_it_keeps_and_which_it_finds(capsys):
    assert main(f"{TABLE} --ratio 2,3,4,9 -o t.csv".split()) == 1
    assert capsys.readouterr().err.startswith("monopole table: t.csv.resume keeps 3 finished rows for the next run\n")
    assert main(f"{TABLE} --ratio 2,5 -o t.csv".split()) == 0
    assert capsys.readouterr().err.splitlines() == [
        "monopole table: 1 of 2 rows are already in t.csv.resume",
        "monopole table: t.csv.resume is kept for 2 rows of another request",
    ]


def test_a_folder_with_no_room_gets_no_resume_file(monkeypatch, capsys):
    monkeypatch.setattr("crosscheck.cli.table.has_room", lambda _: False)
    assert main(f"{TABLE} --ratio 2,9 -o t.csv".split()) == 1
    assert "t.csv is read-only, so this run cannot be resumed" in capsys.readouterr().err and os.listdir() == []


def test_a_printed_table_has_the_bytes_of_its_file_in_any_terminal(monkeypatch):
    Path("list.csv").write_text("name,ratio\nfür,2\n", encoding="utf-8")
    assert main(f"{TABLE} list.csv -o t.csv".split()) == 0
    terminal = io.TextIOWrapper(io.BytesIO(), encoding="cp1252", newline="\r\n")
    monkeypatch.setattr(sys, "stdout", terminal)
    assert main(f"{TABLE} list.csv".split()) == 0
    assert terminal.buffer.getvalue() == Path("t.csv").read_bytes()


def test_a_picture_goes_into_a_new_folder_only_if_the_name_ends_in_a_slash(monkeypatch, capsys):
    monkeypatch.setattr("crosscheck.plots.report.admittance_figure", str)
    monkeypatch.setattr("crosscheck.plots.style.save", lambda number, path: path.write_text(number))
    assert main(["plot", "figure5", "-o", "new/"]) == main(["plot", "figure3"]) == 0
    assert [Path(line).read_text() for line in capsys.readouterr().out.splitlines()] == ["5", "3"]
    assert (os.listdir("new"), sorted(os.listdir())) == (["figure5.png"], ["figure3.png", "new"])
    Path("notes").touch()
    assert main(["plot", "figure5", "-o", "notes/"]) == 2
    assert "--output notes names a file, and this needs a folder" in capsys.readouterr().err
