import re
import sys
import time

import pytest

from crosscheck.runtime.progress import Progress
from crosscheck.runtime.terminal import BAD, Styled, TerminalColumn, as_text, paragraph, show, table, tell, visible


def test_nothing_that_a_terminal_obeys_gets_through():
    assert visible("a\x1b]0;x\x07\r\n\x9b\u202e\udcff é Ω") == r"a\x1b]0;x\x07\r\n\x9b\u202e\udcff é Ω"
    assert visible("a\nb\r", lines=True) == "a\nb\\r"
    assert as_text(table([TerminalColumn("[b]")], [["[red]:smile:\x1b[2J"]])).split() == ["[b]", r"[red]:smile:\x1b[2J"]


def test_lines_break_between_words_and_numbers_stay_whole():
    words, number = [f"word-{n}" for n in range(40)], "1." + "2" * 50
    for block in (
        paragraph(" ".join(words), 4),
        table([TerminalColumn(), TerminalColumn(wraps=True)], [[number, " ".join(words)]]),
    ):
        text = as_text(block)
        assert max(map(len, text.splitlines())) <= 80 and [x for x in text.split() if x != number] == words


def test_colour_is_for_terminals_that_want_it(terminal, monkeypatch, capsys):
    show(Styled("FAIL", BAD))
    assert capsys.readouterr().out == "FAIL\n"
    show(Styled("FAIL", BAD), stream=terminal)
    assert "31m" in terminal.getvalue()
    monkeypatch.setenv("NO_COLOR", "1")
    start = len(terminal.getvalue())
    show(Styled("FAIL", BAD), stream=terminal)
    assert "31m" not in terminal.getvalue()[start:]


def test_a_message_is_one_line_in_a_log(capsys):
    tell("word " * 40 + "\n")
    assert capsys.readouterr().err == "word " * 40 + "\\n\n"


def test_progress_moves_while_nothing_finishes(terminal, monkeypatch):
    monkeypatch.setattr(sys, "stderr", terminal)
    with Progress("solving", 1) as progress:
        for _ in range(2000):
            if len(set(re.findall(r"([0-9.]+) s", terminal.getvalue()))) >= 3:
                break
            time.sleep(0.01)
        else:
            pytest.fail("the clock stands still")
        progress.clear()
        wiped = terminal.getvalue()
        time.sleep(0.3)
    assert "0/1" not in wiped and terminal.getvalue() == wiped and wiped.endswith("\x1b[2K")
