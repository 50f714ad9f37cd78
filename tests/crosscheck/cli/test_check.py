"""`monopole check`: what it prints, and how it ends."""

import json
import sys
from functools import partial

import pytest

import crosscheck.witnesses
import fastpath.numerics.contour
from crosscheck import checks
from crosscheck.checks.verdict import at_most, known
from crosscheck.cli import main

LONG = "the reflection coefficient of an uncharacteristically lengthy antenna " * 3


@pytest.fixture
def finding(monkeypatch):
    """Run one family whose jobs find these checks."""

    def run(*found):
        monkeypatch.setattr(checks, "jobs_of", lambda *_: [partial(list, [check]) for check in found])
        return main(["check", "--only", "thin-gap", "--workers", "1"])

    return run


def test_lines_break_between_words_at_80_columns(finding, capsys):
    assert finding(at_most("short", 0, 1), at_most(LONG, 0.5, 1, "why")) == 0
    text = capsys.readouterr().out
    assert max(map(len, text.splitlines())) <= 80
    assert f"pass 5.00e-01 1.00e+00 {LONG}: why" in " ".join(text.split())
    assert "\x1b" not in text
    assert "known" not in text


def test_the_summary_counts_and_explains(finding, capsys):
    assert finding(at_most("a", 0, 1), known("b", 2, 1, "", size=2)) == 0
    text = capsys.readouterr().out
    assert "\n1 check passed, 0 failed, 0 skipped; 1 known discrepancy in the report;" in text
    assert "\nknown: a printed value or claim" in text


def test_a_failure_is_red_on_a_terminal(finding, capsys, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert finding(at_most("a", 2, 1)) == 1
    assert "\x1b[1;31mFAIL" in capsys.readouterr().out


@pytest.mark.parametrize("name", ["thin-gap", "thin_gap"])
def test_a_family_has_either_spelling_and_keeps_its_name_in_json(monkeypatch, capsys, name):
    monkeypatch.setattr(checks, "jobs_of", lambda *_: [lambda: [at_most("a", float("nan"), 1)]])
    assert main(["check", "--only", name, "--json"]) == 1
    (record,) = json.loads(capsys.readouterr().out)["checks"]
    assert record == {"family": "thin_gap", "name": "a", "measured": None, "limit": 1, "verdict": "FAIL", "detail": ""}


@pytest.mark.slow
def test_the_command_prints_a_row_for_each_check_and_the_same_as_json(capsys):
    assert main(["check", "--only", "claims", "--workers", "2"]) == 0
    text = capsys.readouterr()
    assert main(["check", "--only", "claims", "--workers", "1", "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert document["passed"]
    assert not text.err
    for check in document["checks"]:
        row = f"{check['verdict']} {check['measured']:.2e} {check['limit']:.2e} {check['name']}"
        assert row in " ".join(text.out.split())


def test_the_command_exits_with_1_when_a_value_cannot_be_confirmed(monkeypatch, capsys):
    monkeypatch.setattr(fastpath.numerics.contour, "VEE", 2.0)
    monkeypatch.setattr(checks, "jobs_of", lambda *_: [partial(fastpath.admittance, 0.0159, 2, 0.25)])
    assert main(["check", "--only", "claims", "--workers", "1", "--json"]) == 1
    document = json.loads(capsys.readouterr().out)
    assert not document["passed"]
    assert "two rules differ" in document["checks"][0]["detail"]


def test_a_missing_extra_is_skipped_by_name(monkeypatch, capsys):
    for module in ("enclosures", "balls", "fem", "maxwell"):
        monkeypatch.delitem(sys.modules, f"crosscheck.witnesses.{module}", raising=False)
        monkeypatch.delattr(crosscheck.witnesses, module, raising=False)
    for package in ("flint", "ngsolve"):
        monkeypatch.setitem(sys.modules, package, None)
    assert main(["check", "--only", "witnesses", "--workers", "1"]) == 0
    _, arb, fem = capsys.readouterr().out.split("\nskipped")
    assert "[arb]" in arb
    assert "[fem]" in fem


@pytest.mark.parametrize("workers", ["0", "-1", "nan", "1e999999999", "1.5", ""])
def test_the_command_refuses_a_bad_count(workers, capsys):
    assert main(["check", f"--workers={workers}"]) == 2
    assert "--workers" in capsys.readouterr().err
