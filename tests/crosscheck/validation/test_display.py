"""A report on a terminal: within 80 columns, in colour, short, and with users' text kept as text."""

import io
import json
import pickle
import random
import re
from pathlib import Path

import pytest
from solver_files import words

from crosscheck import validate_file, validate_solver
from crosscheck.cli import main
from crosscheck.validation.diagnosis.causes import Diagnosis
from crosscheck.validation.findings import short_percent
from reference.problem import InputError

HEADER = "name,radius,ratio,G,B\n"
#: Row 1 of MANY_DIGITS in tests/support/expected.py, which names its generator.
G, B = "7.3529827117612626794688484929057e-3", "4.7849491912002448781341898864203e-3"
NAME = "the-feed-alone with-a-rather-long-name and-some-more-words"


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("options", [{"rtol": 1e-3}, {"rtol": 1e-12}, {"tolerance": 1e-3, "s11_tolerance": 1e-3}])
def test_lines_fit_80_columns_and_no_word_is_broken(options):
    Path("run.csv").write_text(f"{HEADER}{NAME},0.0159,2,{G},{B}\nshort,0.0159,2,-7.46e-3,-{B}\nnan,0.0159,2,NaN,1")
    text = str(validate_file("run.csv", **options))
    assert max(map(len, text.splitlines())) <= 80
    assert all(word in text for word in NAME.split())


def test_sixty_digits_fit_too():
    answer = [f"{x[:-3]}{'1' * 30}e-3" for x in (G, B)]
    text = str(validate_solver(["echo", *answer], cases=["infinite"], rtol=1e-25))
    assert max(map(len, text.splitlines())) <= 80 and text.endswith("PASS: 1 passed")


def test_colour_is_for_a_terminal_alone(terminal, monkeypatch):
    Path("run.csv").write_text(f"{HEADER}x,0.0159,2,1,1")
    for stream in (terminal, io.StringIO()):
        monkeypatch.setattr("sys.stdout", stream)
        main(["validate", "run.csv"])
        assert bool(re.search(r"\x1b\[[0-9;]*31mFAIL", stream.getvalue())) == stream.isatty()


def test_no_escape_in_a_name_or_a_cell_comes_out_raw():
    name = "a\x1b[2J\x9b.csv"
    Path(name).write_text("name,radius,ratio,G,B,\x1b]0;x\x07\nb\x1b[2J,0.0159,2,1,1,1\n", encoding="utf-8")
    report = validate_file(name, name)
    with pytest.raises(InputError) as caught:
        validate_file(name, band="1GHz:2GHz")
    said = validate_solver(["printf", r"skip \033[2J"], cases="infinite")
    for text in (str(report), repr(validate_file(name)), report.to_html(), str(caught.value), str(said)):
        assert "\\x1b[2J" in text and not re.search("[\x1b\x9b\x07]", text)


def test_what_a_listing_leaves_out_is_counted():
    meshes = [f"{n},0.0159,{2 + n / 100},{1 + h},1,{h}" for n in range(9) for h in (0.1, 0.2, 0.4)]
    resonant = [f"r{n},0.38273987478,1.{n + 1},1,1,0.1,0.5" for n in range(5)]
    rows = [f"{row},inf" for row in meshes] + resonant
    Path("run.csv").write_text("name,radius,ratio,G,B,mesh_size,length\n" + "\n".join(rows))
    text = words(validate_file("run.csv"))
    assert "the worst 6 of 9 series" in text and "the worst 5 of 27" in text
    assert "Skipped: 5 rows, from line 29, r0: radius" in text
    assert "9 failed, 5 skipped; 18 on coarser meshes not counted" in text


@pytest.mark.slow
@pytest.mark.filterwarnings("error", "ignore::DeprecationWarning")
@pytest.mark.parametrize("seed", range(8))
def test_a_series_of_shorts_opens_and_huge_values_is_still_reported(seed, monkeypatch):
    monkeypatch.setattr("crosscheck.validation.outcome.likely_causes", lambda *_: Diagnosis([]))
    pick, wild = random.Random(seed).choice, ["0", "-0.02", "1e99", "-1e99", "1e-99", "nan", "0.01", "-0.003"]
    rows = [f"{f},{mesh},{pick(wild)},{pick(wild)}" for f in (1, 3, 5, 7) for mesh in (1, 0.5, 0.25)]
    Path("run.csv").write_text("frequency (GHz),mesh_size,G,B\n" + "\n".join(rows))
    options = [{"rtol": 0.1}, {"tolerance": 0.1, "s11_tolerance": 0.1}][seed % 2]
    report = validate_file("run.csv", radius="1mm", length="20mm", gap="1mm", **options)
    assert json.loads(json.dumps(report.to_dict(), allow_nan=False))["verdict"] == "fail"
    assert max(map(len, str(report).splitlines())) <= 80
    assert str(pickle.loads(pickle.dumps(report))) == str(report)


@pytest.mark.parametrize(
    ("error", "text"),
    [
        (9.9e-5, "9.9e-05"),
        (1e-4, "0.01%"),
        (0.01234, "1.2%"),
        (0.994, "99%"),
        (0.996, "1.0e+00"),
        (1, "100%"),
        (12.34, "1234%"),
    ],
)
def test_an_error_is_a_percentage_unless_it_is_tiny_or_would_read_as_all(error, text):
    assert short_percent(error) == text


def test_one_undecided_row_among_good_ones_gets_a_tolerance_that_passes():
    Path("run.csv").write_text(f"{HEADER}long,0.0159,2,{G},{B}\nshort,0.0159,2,{float(G):.1e},{float(B):.1e}")
    advised = re.search(r"everything passes at --rtol (\S+)\. ", " ".join(str(validate_file("run.csv")).split()))
    assert validate_file("run.csv", rtol=advised[1]).passed
    assert not validate_file("run.csv", rtol=float(advised[1]) / 3).passed
