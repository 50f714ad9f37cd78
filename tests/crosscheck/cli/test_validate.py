"""`monopole validate`: exit statuses, and its JSON, CSV and HTML."""

import csv
import json
import os
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import programs
import pytest

from crosscheck.cli import main

LABELS = '=HYPERLINK("x")', "<script>document.title='ran'</script><img src=x>", "\x1b[2Jcleared"
#: This and the longer rows below are rows 0 and 1 of MANY_DIGITS in tests/support/expected.py.
RIGHT = "0.0159,2,inf,7.3529827118e-3,4.7849491912e-3"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("good.csv").write_text(f"radius,ratio,length,G,B\n{RIGHT}")
    with open("bad.csv", "w", newline="") as file:
        rows = [[label, *RIGHT.replace("7.35", "7.36").split(",")] for label in LABELS]
        rows[-1][-1] = "NaN"
        csv.writer(file).writerows([["name", "radius", "ratio", "length", "G", "B"], *rows])


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


@pytest.mark.parametrize(
    ("words", "status"), [("good.csv", 0), ("bad.csv", 1), ("good.csv bad.csv", 1), ("good.csv --rtol 1e-11", 1)]
)
def test_the_exit_status_agrees_with_the_json(words, status, capsys):
    assert main(["validate", *words.split(), "--json"]) == status
    assert json.loads(capsys.readouterr().out, parse_constant=pytest.fail)["passed"] == (status == 0)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "give one of FILE, --solver and --program"),
        ("good.csv --solver a:b", "not FILE and --solver"),
        ("good.csv --timeout 3", "--timeout does not go with FILE"),
        ("--solver a:b --radius 1", "--radius does not go with --solver"),
        ("--program '", "no closing quotation"),
        ("absent.csv", "cannot read absent.csv"),
        ("good.csv --rtol nan", "rtol = 'nan' is not finite"),
        ("good.csv --rtol -1", "rtol = '-1' is outside"),
        ("good.csv --rtol 1e999999999", "more than 1000 digits"),
        ("good.csv --mesh-sizes 1,2,3", "one for each file"),
        ("good.csv --delta-gap --ratio 2", "--ratio"),
        ("good.csv --csv ./good.csv", "would overwrite"),
        ("good.csv --csv out --html out", "would overwrite"),
        ("good.csv --html nowhere/page.html", "there is no folder"),
    ],
)
def test_unusable_input(words, message, capsys):
    assert main(["validate", *words.split()]) == 2
    out, err = capsys.readouterr()
    assert not out and message in err
    assert Path("good.csv").read_text().endswith(RIGHT)


def test_users_text_stays_text(capsys):
    assert main(["validate", "bad.csv", "--html", "page.html", "--csv", "out.csv"]) == 1
    assert "\x1b" not in (out := capsys.readouterr().out)
    assert "7.3[6]30e-03" in out
    with open("out.csv", newline="") as file:
        assert [row["name"] for row in csv.DictReader(file)] == ["'" + LABELS[0], LABELS[1], r"\x1b[2Jcleared"]
    page = Page(Path("page.html").read_text(encoding="utf-8"))
    assert LABELS[1] in page.text
    assert not {tag for tag, _ in page.tags} & {"script", "link", "a", "iframe"}
    assert [attributes["src"][:11] for _, attributes in page.tags if "src" in attributes] == ["data:image/"] * 2


@pytest.mark.slow
def test_the_page_in_a_browser(tmp_path):
    environment = programs.need("chromium")
    main(["validate", "bad.csv", "--html", "page.html"])
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
    flags += f" disable-sync dump-dom user-data-dir={tmp_path / 'profile'}"
    flags += " no-sandbox" if hasattr(os, "geteuid") and os.geteuid() == 0 else ""
    command = ["chromium", *(f"--{flag}" for flag in flags.split()), (tmp_path / "page.html").as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, env=environment, timeout=120, check=True).stdout
    assert "<title>Validation of bad.csv</title>" in dom
    assert "<mark>6</mark>" in dom and "<script" not in dom


ANTENNA = ["--radius", "0.64mm", "--outer-radius", "2.1mm", "--permittivity", "2.1", "--length", "30mm", "--end", "rod"]


@pytest.mark.parametrize(("name", "options"), [("sweep.csv", []), ("sweep.s1p", ANTENNA)])
def test_our_own_sweeps_pass(name, options):
    made = ["sweep", *ANTENNA, "--frequency", "1GHz:3GHz:3", "--free-space-impedance", "120pi", "--output", name]
    assert main(made) == 0
    assert main(["validate", name, *options, "--rtol", "1e-8"]) == 0


@pytest.mark.slow
@pytest.mark.parametrize("name", ["table.csv", "table.json"])
def test_our_own_tables_pass(name):
    Path("list.csv").write_text("radius,ratio,method\n0.0159,2,exact\n0.0159,2,tem")
    made = [
        "table",
        "list.csv",
        "--output",
        name,
        "--digits",
        "12",
        "--workers",
        "1",
        "--free-space-impedance",
        "120pi",
    ]
    assert main(made) == 0
    assert main(["validate", name, "--rtol", "1e-10"]) == 0


@pytest.mark.slow
def test_the_command_in_a_folder_with_a_reference_of_its_own():
    """At this tolerance the reference is needed, in worker processes too."""
    Path("reference.py").write_text("raise SystemExit('the wrong reference')")
    Path("run.csv").write_text(
        "radius,ratio,method,G,B\n0.0159,2,exact,7.35298271176126267947e-3,4.78494919120024487813e-3\n"
        "0.0159,2,tem,7.35722718610361076793e-3,5.07004401267540830821e-3"
    )
    command = shutil.which("monopole", path=Path(sys.executable).parent) or "monopole"
    done = subprocess.run([command, "validate", "run.csv", "--rtol", "1e-15", "--workers", "2"], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"the reference's" in done.stdout
