"""What every subcommand has in common."""

import json
import shlex
import subprocess
import sys
from importlib import import_module

import pytest

import crosscheck
import reference
from crosscheck.cli import COMMANDS, main, parser_of

DIPOLE = "--dipole --radius 0.001 --length 0.5 --gap 0.02"


@pytest.fixture
def refused(capsys):
    def run(words):
        with pytest.raises(SystemExit, match="2"):
            main(shlex.split(words))
        return capsys.readouterr().err

    return run


def test_the_package_names():
    assert (crosscheck.InputError, crosscheck.AccuracyError) == (reference.InputError, reference.AccuracyError)
    assert all(name in dir(crosscheck) and hasattr(crosscheck, name) for name in crosscheck.__all__)
    assert not hasattr(crosscheck, "valdate_file")
    printed = subprocess.check_output([sys.executable, "-m", "crosscheck", "--version"], text=True)
    assert printed == f"{crosscheck.__version__}\n"


def test_the_list_of_commands_loads_no_library():
    printed = subprocess.run([sys.executable, "-X", "importtime", "-m", "crosscheck"], capture_output=True, text=True)
    assert printed.returncode == 2 and all(f"\n  {name} " in printed.stderr for name in COMMANDS)
    assert not {"numpy", "mpmath", "rich"} & set(printed.stderr.split())


@pytest.mark.parametrize("name", COMMANDS)
def test_every_help_fits_and_has_examples_that_parse(name, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    parser, examples = parser_of(name), import_module(f"crosscheck.cli.{name}").EXAMPLES
    text = parser.format_help()
    assert max(map(len, text.splitlines())) <= 80 and "-o" in text.replace(",", " ").split()
    printed = text.split("\nexamples:\n")[1].replace("\\\n", "").splitlines()
    lines = [words for line in printed if (words := shlex.split(line, comments=True))]
    assert lines == [shlex.split(line) for line in examples.values()] != []
    for words in lines:
        assert words[:2] == ["monopole", name] and parser.parse_words(words[2:]).command == name


@pytest.mark.slow
@pytest.mark.parametrize("name", ["admittance", "sweep", "resonances", "plot"])
def test_the_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in import_module(f"crosscheck.cli.{name}").EXAMPLES.values():
        assert "--digits" in line or main(shlex.split(line)[1:]) == 0


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("sweep --radus 1mm", "usage: monopole sweep [options]|did you mean --radius?"),
        ("plot --freq=1GHz", "usage: monopole plot PICTURE|did you mean --frequency?"),
        ("admittance -radius 1", "did you mean --radius?"),
        ("plot patern", "did you mean pattern?"),
        ("resonance", "did you mean resonances?"),
        ("--radius 1", "a COMMAND comes first"),
        ("admittance --length 1 --height 1", "given twice"),
        ("admittance --radius 1 furlong", "usage: monopole admittance|furlong"),
        ("admittance '\x1b[2J'", r"\x1b[2J"),
    ],
)
def test_a_slip_gets_a_hint(refused, words, said):
    error = refused(words)
    assert all(part in error for part in said.split("|")) and "\x1b" not in error


def test_a_unit_may_be_a_word_of_its_own(tmp_path, monkeypatch):
    words = "--radius=0.64 mm --height 3 cm --frequency 1 GHz:3 GHz:5 --gap-position -1 in --load L=2 nH,at=1 cm"
    args = parser_of("sweep").parse_words([*words.split(), "--load", "R=5"])
    assert (args.radius, args.length, args.frequency) == ("0.64mm", "3cm", "1GHz:3GHz:5")
    assert (args.gap_position, args.loads) == ("-1in", "L=2nH,at=1cm;R=5")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in").touch()
    args = parser_of("validate").parse_words(["--radius", "1", "mm", "--rtol", "0.1", "in"])
    assert (args.radius, args.rtol, args.files) == ("1mm", "0.1", ["in"])


def test_output_takes_what_would_be_printed(tmp_path, capsys):
    assert main(["admittance", *DIPOLE.split()]) == 0
    printed = capsys.readouterr().out
    for name in "y.txt", "y.json":
        assert main(["admittance", *DIPOLE.split(), "-o", str(tmp_path / name)]) == 0
    assert capsys.readouterr().out == "" and (tmp_path / "y.txt").read_text() == printed
    assert json.loads((tmp_path / "y.json").read_text())["gap"] == "0.02"


@pytest.mark.parametrize("words", ["validate kept -o ./kept", "admittance -o kept", f"admittance {DIPOLE} -o y.s1p"])
def test_output_spoils_nothing(tmp_path, monkeypatch, words):
    monkeypatch.chdir(tmp_path)
    kept = "radius,ratio,conductance,susceptance\n0.0159,2,0.00735,0.00478\n"
    (tmp_path / "kept").write_text(kept)
    assert main(words.split()) == 2
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"kept": kept}


def test_a_files_name_cannot_drive_the_terminal(capsys):
    assert main(["sweep", "--radius", "0.01", "--ratio", "2", "--length", "1:2", "-o", "\x1b[2J\n/y.csv"]) == 2
    error = capsys.readouterr().err
    assert r"\x1b[2J\n" in error and error[:-1].isprintable()
