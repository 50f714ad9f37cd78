"""The family of witnesses says aloud which extra it lacks."""

import sys

from crosscheck.cli import main


def test_a_missing_extra_is_skipped_by_name(monkeypatch, capsys):
    for module in ("enclosures", "fem"):
        monkeypatch.delitem(sys.modules, f"crosscheck.witnesses.{module}", raising=False)
    for package in ("flint", "ngsolve"):
        monkeypatch.setitem(sys.modules, package, None)
    assert main(["check", "--only", "witnesses", "--workers", "1"]) == 0
    lines = [line for line in capsys.readouterr().out.splitlines() if line.startswith("skipped")]
    assert [extra in line for extra, line in zip(("[arb]", "[fem]"), lines, strict=True)] == [True, True]
