"""The lines that a reader says nothing of, and the note that sums up what is left out."""

import pytest

from crosscheck.readers.account import Ledger, Omission, Use, excerpt, looks_like_results
from crosscheck.readers.left_out import left_out_notes
from crosscheck.readers.text import Text

ALL = "`monopole read` lists them all"


def test_a_line_that_is_not_entered_is_left_out_as_not_understood():
    ledger = Ledger(Text("a", "f R X\n3 4 5\n6 7 8\n,,\nsome  words\n9 10 11\n"))
    ledger.use([1, 2, 3], "rows")
    assert ledger.account() == (
        (Use("lines 1 to 3", "rows", lines=range(1, 4)),),
        (
            Omission("line 5", "not understood", "some words", False, range(5, 6)),
            Omission("line 6", "not understood", "9 10 11", True, range(6, 7)),
        ),
    )


def test_an_excerpt_has_sixty_characters_at_most():
    assert (excerpt("x" * 60), excerpt("x" * 61)) == ("x" * 60, "x" * 57 + "...")


@pytest.mark.parametrize(("line", "results"), [("R 31.5 X -12", True), ("R 31.5 and X -12", False), ("31.5", False)])
def test_results_have_two_numbers_that_are_half_of_the_words(line, results):
    assert looks_like_results(line) == results


def comments(count):
    return [Omission(f"line {n}", "a comment", lines=range(n, n + 1)) for n in range(1, count + 1)]


def columns(names, why="unknown"):
    return [Omission(name, why) for name in names]


@pytest.mark.parametrize(
    ("omissions", "note"),
    [
        (comments(2), "line 1, line 2 (a comment)"),
        (comments(3), f"comments, titles and the like, in 3 places; {ALL}"),
        (comments(1) + columns("abcd"), "a, b, c, d (unknown); line 1 (a comment)"),
        (comments(1) + columns("abcde"), f"a, b, c, d and 1 more (unknown); line 1 (a comment); {ALL}"),
        (columns("abc", "a title"), "a, b, c (a title)"),  # A column is no prose.
        ([Omission(x, x.upper()) for x in "abcdefg"], f"a (A); b (B); c (C); d (D); e (E); and 2 more; {ALL}"),
    ],
)
def test_the_note_names_four_places_for_each_of_five_reasons(omissions, note):
    assert left_out_notes(omissions) == [f"Left out: {note}."]
