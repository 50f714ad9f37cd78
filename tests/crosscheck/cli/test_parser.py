"""The command line itself: its help, its hints, and the files that --output may name."""

import os
import sys
from pathlib import Path

import pytest

import crosscheck
from crosscheck.cli import COMMANDS, main, parser_of
from crosscheck.cli.parser import Parser, suggestion

DIPOLE = "--dipole --radius 0.001 --length 0.5 --gap 0.02"


def test_the_words_come_from_the_process_and_the_version_ignores_the_rest(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["monopole", "--version", "sweep"])
    with pytest.raises(SystemExit, match="0"):
        main()
    assert capsys.readouterr() == (f"{crosscheck.__version__}\n", "")


def test_the_help_is_printed_when_asked_for_and_is_an_error_when_not(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--help"])
    asked = capsys.readouterr().out
    with pytest.raises(SystemExit, match="2"):
        main([])
    assert capsys.readouterr() == ("", asked) and asked.startswith("usage: monopole COMMAND [options]\n")


@pytest.mark.parametrize(
    ("words", "usage", "error"),
    [
        ("--json", "monopole COMMAND", f"a COMMAND comes first: one of {', '.join(COMMANDS)}"),
        ("read a.csv --qqq=3", "monopole read FILE ...", "there is no option --qqq"),
        ("validate --qqq", "monopole validate [FILE ...]", "there is no option --qqq"),
        ("table --load ;", "monopole table [GEOMETRIES]", "--load is empty"),
    ],
)
def test_an_error_is_the_usage_the_cause_and_a_pointer_to_the_help(capsys, words, usage, error):
    with pytest.raises(SystemExit, match="2"):
        main(words.split())
    name = " ".join(word for word in usage.split() if word.islower())
    assert capsys.readouterr().err == f"usage: {usage} [options]\n{name}: error: {error}\nTry '{name} --help'.\n"


@pytest.mark.parametrize(
    ("word", "hint"),
    [
        ("PERM", "; did you mean permittivity or permeability?"),
        ("per", ""),
        ("permitivity", "; did you mean permittivity?"),
        ("radios", "; did you mean radius?"),
    ],
)
def test_a_suggestion_needs_four_letters_of_a_name_or_nearly_its_spelling(word, hint):
    assert suggestion(word, ["permittivity", "permeability", "radius", "radix"]) == hint


def test_after_two_dashes_every_word_is_a_file():
    args = parser_of("read").parse_words(["--", "--qqq", "--radius", "1", "mm"])
    assert (args.files, args.radius) == (["--qqq", "--radius", "1", "mm"], None)


def test_a_unit_joins_only_the_value_of_an_option():
    parse = parser_of("read").parse_words
    assert parse(["run1", "mm"]).files == parse(["--json", "run1", "mm"]).files == ["run1", "mm"]


def test_a_file_with_the_name_of_a_unit_is_nothing_to_a_command_that_reads_none(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mm").touch()
    assert parser_of("sweep").parse_words(["--radius", "3", "mm"]).radius == "3mm"


def test_the_help_keeps_words_whole_and_breaks_an_example_only_before_an_option(monkeypatch):
    monkeypatch.setenv("COLUMNS", "24")
    parser = Parser(prog="p", epilog=f"one two three --gap-position {'w' * 30}\n  an  indented line is left as it is")
    parser.add_argument("--output")
    # Between "  p --a 1 --b " and " \", 62 letters fill the 78 columns.
    parser.finish({"fits": f"p --a 1 --b {'x' * 62}", "long": f"p --a 1 --b {'y' * 63} --c 3"})
    assert parser.format_help().splitlines()[-12:] == [
        *("one two three", "--gap-position", "w" * 30, "  an  indented line is left as it is", "", "examples:"),
        *("  # fits", f"  p --a 1 --b {'x' * 62}"),
        *("  # long", "  p --a 1 \\", f"      --b {'y' * 63} \\", "      --c 3"),
    ]


@pytest.mark.parametrize(
    ("name", "phrases"),
    [
        ("admittance", ["antenna: Every SIZE is a bare number", "for 5 to 60 digits of G and B"]),
        ("sweep", ["Give --frequency or --length as a range."]),
        ("table", ["significant digits, 5 to 60", "--function WORD", "--mode N ", "--kr1 NUMBER"]),
    ],
)
def test_the_help_states_limits_and_kinds_of_value(name, phrases):
    text = " ".join(parser_of(name).format_help().split())
    assert [text.count(phrase) for phrase in phrases] == [1] * len(phrases)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"admittance {DIPOLE} -o y.csv", "--output y.csv asks for .csv, and this writes text or .json"),
        (f"pattern {DIPOLE} --json -o y.csv", "--output y.csv asks for .csv, and this writes text or .json"),
        ("admittance -o no/y.txt", "cannot write no/y.txt: there is no folder no"),
        ("check --workers 1 --only claims --junit no/y.xml", "cannot write no/y.xml: there is no folder no"),
        ("validate --solver a.py:f -o a.py", "--output a.py would overwrite a file that this command reads or writes"),
        ("validate --solver a.py:f --csv a.py", "--csv a.py would overwrite a file that this command reads or writes"),
        ("validate --program a.py --html a.py", "--html a.py would overwrite a file that this command reads or writes"),
        ("validate --program=", "--program is empty"),
        ("validate a.py --timeout 3", "--timeout does not go with FILE"),
        (
            "validate --solver a.py --radius 1",
            "--radius does not go with --solver; list your own antennas in a table, and give it as --cases",
        ),
        ("table a.py --list", "--list cannot be combined with GEOMETRIES"),
        ("table", "give a file of GEOMETRIES, or the options of an antenna, or one of --list, --export, --remake"),
        (
            "table --quantity tem-admittance",
            "--quantity tem_admittance is a method: give --quantity admittance --method tem",
        ),
    ],
)
def test_a_refusal_comes_before_any_work_under_the_commands_name(tmp_path, monkeypatch, capsys, line, message):
    monkeypatch.chdir(tmp_path)
    Path("a.py").touch()
    assert main(line.split()) == 2
    assert capsys.readouterr() == ("", f"monopole {line.split()[0]}: {message}\n")


@pytest.mark.skipif(os.name == "nt", reason="Windows has other rules of quoting")
def test_a_program_is_split_as_a_shell_would_and_its_solver_gets_the_impedance_of_free_space(monkeypatch):
    calls = []

    def record(program, **options):
        calls.append((program, options["free_space_impedance"]))
        raise crosscheck.InputError("that is all")

    monkeypatch.setattr("crosscheck.validation.validate_solver", record)
    assert main(["validate", "--program", r"""my\ solver 'a b' '"c"'""", "--free-space-impedance", "120pi"]) == 2
    assert calls == [(["my solver", "a b", '"c"'], "120pi")]
