"""What each line of a Touchstone file is taken for, and how a file that breaks the specification is refused."""

import pytest

from crosscheck.readers import text as texts
from crosscheck.readers.account import Ledger
from crosscheck.readers.text import Text
from crosscheck.readers.touchstone.syntax import scan
from reference.problem import InputError

V1 = "# GHz S RI R 50\n"
V2 = "[Version] 2.0\n# GHz S RI\n"


def scanned(content, name="a.s1p"):
    text = Text(name, content)
    ledger = Ledger(text)
    return scan(text, ledger), ledger.account()


def test_every_line_is_entered_for_what_it_is():
    lines = [
        ("! a whip", "a comment", False),
        ("[Version] 2.1", "keywords", None),
        ("# GHz S RI ! first", "the option line", None),
        ("[Begin Information]", "a block of information", False),
        ("3 0.1 0.2", "a block of information", True),
        ("[End Information]", "a block of information", False),
        ("[Reference]", "keywords", None),
        ("75", "keywords", None),
        ("[Network Data] 3 0.1 0.2", "numbers beside a keyword", True),
        ("4 0.3 0.4", "rows", None),
        ("# 5 0.1 0.2", "a row in a comment", True),
        ("# remark", "a comment", False),
        ("4.5 0 0 ! too late to be kept", "rows", None),
        ("6 0.5 0.6 ! 7 0.1 0.2", "a row in a comment", True),
        ("[End]", "keywords", None),
        ("8 0.7 0.8", "after [End]", True),
    ]
    network, account = scanned("".join(f"{line}\n" for line, *_ in lines))
    entries = {number: (use.meaning, None) for use in account.used for number in use.lines}
    entries |= {number: (each.why, each.results) for each in account.left_out for number in each.lines}
    assert [(line, *entries[number]) for number, (line, *_) in enumerate(lines, 1)] == lines
    assert (network.words[::3], network.reference) == (["4", "4.5", "6"], 75)
    assert network.comments == ["a whip", "first"]


@pytest.mark.parametrize("content", [V1 + "3,0.25,-0.5", V1 + "3;0.25;-0.5", V2 + "3\n0.25 -0.5", V2 + "3 0.25\n-0.5"])
def test_a_row_may_have_commas_or_in_version_2_run_over_lines(content):
    assert scanned(content + "\n")[0].words == ["3", "0.25", "-0.5"]


@pytest.mark.parametrize(("word", "ohms"), [("0.5", 0.5), ("49,125", 49.125), ("49.125", 49.125), ("(50-3j)", 50 - 3j)])
def test_the_reference_resistance(word, ohms):
    assert scanned(f"# R {word} S\n3 0 0\n")[0].reference == ohms


NO_PLACE = "has no place in an option line, which looks like '# GHz S RI R 50'"
THREE = "line 2: a one-port has 3 numbers on a line, and this is"
MORE = "; this network has more ports than one"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("# THz S RI", f"line 1: 'thz' {NO_PLACE}"),
        ("# GHz S RI MHz", f"line 1: 'mhz' {NO_PLACE}"),
        ("[Version] 3.0", "line 1: version '3.0' is not 1.0, 1.1, 2.0 or 2.1"),
        (V1 + "[Reference] 75", "line 2: the keyword 'reference' needs [Version] 2.0 before it"),
        (V2 + "[Noise Data]", "line 3: the keyword 'noise data' has no place in a one-port"),
        (V2 + "[Reference]\n[Network Data]", "line 4: [Reference] has no value"),
        (V2 + "[Reference] 50 100", "line 3: a one-port has one reference resistance, and this is '50 100'"),
        (V2 + "[Reference]\n3 0 0\n4 0 0", "line 4: a one-port has one reference resistance, and this is '3 0 0'"),
        (V1 + "3 0", f"{THREE} '3 0'"),
        (V1 + "3 0 0 4", f"{THREE} '3 0 0 4'"),
        (V1 + "3,0,0,0", f"{THREE} '3,0,0,0'"),
        (V1 + "3 0 0 0 0 0 0", f"{THREE} '3 0 0 0 0 0 0'{MORE}"),
        (V1 + "3 0 0 0 0 0 0 0 0", f"{THREE} '3 0 0 0 0 0 0 0 0'{MORE}"),
        (V2 + "3\n0\n0\n4", "line 6: the data are missing or cut short"),
    ],
)
def test_refusals(content, message):
    with pytest.raises(InputError) as refusal:
        scanned(content + "\n")
    assert str(refusal.value) == f"a.s1p, {message}"


def test_a_name_that_counts_more_ports_is_refused():
    with pytest.raises(InputError, match=r"^a\.S12P: this network has 12 ports, and an antenna has one$"):
        scanned(V1 + "3 0 0\n", "a.S12P")


@pytest.mark.parametrize("line", ["3 0 0\n", "! Port Impedance 50 0\n"])
def test_rows_and_port_impedances_are_limited(line, monkeypatch):
    monkeypatch.setattr(texts, "MOST_ROWS", 5)
    scanned(V1 + "3 0 0\n" * 5)
    with pytest.raises(InputError, match="more than the limit of 5 rows"):
        scanned(V1 + line * 6)


@pytest.mark.parametrize(
    ("data", "cut"),
    [
        ("3 0 0.5\n4 0", True),
        ("3 0 0.5\n4 0 0.5e-", True),
        ("3,0,0.5\n4,0,0.5", False),
        # Three decimals fewer than any other.
        ("3 0 0.12345\n4 0 0.1234567\n5 0 0.12", True),
        ("3 0 0.1234567\n4 0 0.12345\n5 0 0.123", False),
        ("3 0 0.1234567\n4 0 0.123456\n5 0 7", False),
        ("3 0 0.1234567\n4 0 0.12345678\n5 0 1.e-5", False),
        # A column of a fixed format, with more than three decimals.
        ("3 0.5 0.1230\n4 0.5 0.123", True),
        ("3 0.5 1.2345e-01\n4 0.5 1.2345", True),
        ("3 0.5 0.1230\n4 0.5 0.12345", False),
        ("3 0.5 0.120\n4 0.5 0.12", False),
    ],
)
def test_a_last_line_with_no_end_is_broken_off_if_it_is_less_than_the_others(data, cut):
    network, account = scanned(V1 + data)
    assert bool(network.shortfall) == cut
    assert [omission.why for omission in account.left_out] == ["a line that is broken off"] * cut


@pytest.mark.parametrize(
    ("data", "rows"), [("3\n0 0\n4 0 0\n5 0", 2), ("3 0 0\n4\n0 0\n5\n0 0", 3), ("3 0 0\n4 0 0\n5 0 0\n6 0", 3)]
)
def test_in_version_2_a_short_last_line_is_broken_off_only_after_a_row_on_one_line(data, rows):
    assert len(scanned(V2 + data)[0].words) == 3 * rows


@pytest.mark.parametrize(
    "content", [V2 + "3 0 0\n4\n0 0\n5 0", V2 + "3 0 0\n4 0\n0\n5 0", V1 + "3 0 0\n4 0 0 0"], ids=repr
)
def test_any_other_last_line_of_the_wrong_length_is_refused(content):
    with pytest.raises(InputError, match=r"missing or cut short|has 3 numbers on a line"):
        scanned(content)
