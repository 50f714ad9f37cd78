"""What tables, paragraphs, the line of progress and JUnit files look like."""

import re
import sys
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

from crosscheck.runtime import progress
from crosscheck.runtime.junit import JunitTest, as_junit
from crosscheck.runtime.progress import Progress
from crosscheck.runtime.terminal import GOOD, Styled, TerminalColumn, as_text, paragraph, show, table, tell


def test_blocks_are_indented_and_aligned_with_no_spaces_at_the_ends():
    columns = [TerminalColumn("name"), TerminalColumn("G", "right"), TerminalColumn(width=5), TerminalColumn()]
    rows = [["a", "12.5", "x", Styled("ok", GOOD)], ["longer", "3", "", ["n", "o"]]]
    blocks = (
        paragraph("one two three four five six", 3),
        "",
        table(columns, rows, 1),
        table([TerminalColumn()], [["z"]]),
    )
    *above, heading, first, second, bare, end = as_text(*blocks, paragraph("end"), width=26).split("\n")
    assert (above, bare, end) == (["   one two three four five", "   six", ""], "z", "end")
    # Releases of rich differ by one space after the first column.
    assert re.fullmatch(r" name {7,8}G\n a {7,8}12\.5  x {6}ok\n longer {5,6}3 {9}no", f"{heading}\n{first}\n{second}")


def test_a_table_that_is_too_wide_wraps_only_between_words_and_loses_nothing():
    block = table([TerminalColumn(), TerminalColumn(wraps=True)], [["12 345 678", "resonance of it"]])
    assert re.fullmatch(r"12 345 678 +resonance\n +of it", as_text(block, width=16))


def test_text_is_as_wide_as_the_terminal_or_else_80_columns(terminal, monkeypatch, capsys):
    monkeypatch.setenv("COLUMNS", "60")
    show("a " * 45, "b" * 81)
    assert capsys.readouterr().out == f"{'a ' * 39}a\na a a a a\n{'b' * 80}\nb\n"
    monkeypatch.setattr(sys, "stderr", terminal)
    tell("7 " * 32)
    assert terminal.getvalue() == f"{'7 ' * 29}7\n7 7\n"


def drawn(line, terminal):
    """The words that one turn of a line's thread draws, without the spinner and the bar."""
    start, turns = len(terminal.getvalue()), iter([False, True])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(line, "_ended", SimpleNamespace(wait=lambda _: next(turns)))
        line._tick()
    last = re.sub(r"\x1b\[[0-9;?]*[a-zA-Z]", "", terminal.getvalue()[start:].rpartition("\r")[2])
    return re.findall(r"[][\w.]+(?:/\d+)?", last)


def test_only_the_innermost_progress_is_drawn_and_not_while_it_is_cleared(terminal, monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: 100)
    monkeypatch.setattr(progress, "time", clock)
    monkeypatch.setattr(progress, "_FIRST_DELAY", 600)
    monkeypatch.setattr(sys, "stderr", terminal)
    with Progress("[b]rows", 9, done=3) as outer:
        clock.monotonic = lambda: 107
        outer.advance()
        assert drawn(outer, terminal) == ["[b]rows", "4/9", "7.0", "s"] and sys.stderr is terminal
        assert terminal.getvalue().rfind("\x1b[?25h") > terminal.getvalue().rfind("\x1b[?25l")  # The cursor shows.
        for total, count in ((None, []), (1, []), (2, ["0/2"])):
            with Progress("inner", total) as inner:
                assert terminal.getvalue().endswith("\x1b[2K") and drawn(outer, terminal) == []
                assert drawn(inner, terminal) == ["inner", *count, "0.0", "s"]
        outer.clear()
        assert drawn(outer, terminal) == []
        outer.advance(3)
        assert drawn(outer, terminal) == ["[b]rows", "7/9", "7.0", "s"]
    assert terminal.getvalue().endswith("\x1b[2K")


def test_junit_counts_the_outcomes_and_numbers_a_repeated_name():
    tests = [
        JunitTest("g", "a", "passed", "fine"),
        JunitTest("g", "a", "failure", "off\n", "one\ntwo\x1b"),
        JunitTest("h", "a", "skipped"),
        JunitTest("g", "a", "passed"),
    ]
    text = as_junit("suite", iter(tests), {"version": "3"})
    root = ElementTree.fromstring(text)
    counts = {"tests": "4", "failures": "1", "errors": "0", "skipped": "1"}
    assert (root.attrib, root[0].attrib) == (counts, {"name": "suite", **counts})
    assert '\n      <property name="version" value="3" />\n' in text
    assert [(*x.attrib.values(), [(y.tag, y.get("message"), y.text) for y in x]) for x in root.iter("testcase")] == [
        ("g", "a", [("system-out", None, "fine")]),
        ("g", "a (2)", [("failure", "off\\n", "one\ntwo\\x1b")]),
        ("h", "a", [("skipped", "", None)]),
        ("g", "a (3)", []),
    ]
