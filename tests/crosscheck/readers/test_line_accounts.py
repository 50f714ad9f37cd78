"""Every line of a wire code's output and of a Touchstone file is used, is named as left out, or refuses the file."""

import random
import re

import pytest
import whip
from wire_codes import MININEC, NEC4, NEC5, ROW, nec2c, pymininec, read, unjudged

from reference.problem import InputError

MAST = "GW 1 3 0 0 0 0 0 2.5 0.01;GM 1 0 0 0 90;GE 1;GN 1;LD 4 2 2 2 5;EX 0 2 1 0 1 0;FR 0 2 0 0 30 1"
WHIP = "-f 30 -w 3,0,0,0,0,0,2.5,0.01 --medium=0,0,0 --excitation-pulse=1 --theta 20,30,3 --phi 0,0,1"
DATA = whip.rows("{f} {sre} {sim}")
VERSION_1 = f"! a whip\n# GHz S RI R 50\n{DATA}\n"
VERSION_2 = (
    "[Version] 2.0\n# GHz S RI\n[Number of Ports] 1\n[Begin Information]\nby hand\n[End Information]\n"
    f"[Reference]\n50\n[Network Data]\n{DATA}\n[End]\n"
)
#: Each file, its reader, and what its rows of results look like.
FILES = {
    "nec2c": (lambda: nec2c(f"{MAST};RP 0 3 1 1000 20 0 30"), read, r"^ +[0-9.]+ .*E-0|EFFICIENCY"),
    "pymininec": (lambda: pymininec(WHIP), read, r"IMPEDANCE|^ [1-3] .*E-0|-999"),
    "touchstone 1": (lambda: VERSION_1, whip.read, r"^[0-9]\."),
    "touchstone 2": (lambda: VERSION_2, whip.read, r"^[0-9]\."),
}


def attempt(reader, lines):
    """None if the file is refused."""
    try:
        return reader("\n".join(lines))
    except InputError:
        return None


def values(results):
    return [(sample.antenna, sample.parts, sample.fields, sample.fault) for sample in results.samples]


def is_cautioned(results, number):
    return any(number in omission.lines for omission in results.account.left_out if omission.results)


def halved(match):
    """A number with the same digits after the point, but half the size."""
    return f"{float(match[0]) / 2:.{len(match[1])}f}"


@pytest.mark.parametrize("name", FILES)
def test_an_added_row_of_results_is_never_quiet(name):
    make, reader, row = FILES[name]
    lines, chance = make().split("\n"), random.Random(1)
    whole, rows = attempt(reader, lines), [line for line in lines if re.search(row, line)]
    assert len(rows) >= 3 and not unjudged(whole)
    for place in range(len(lines)):
        added = re.sub(r"(?<![0-9])[0-9]*\.([0-9]+)", halved, chance.choice(rows))
        if name.startswith("touchstone"):
            added = chance.choice(["", "", "! ", "# "]) + added
        elif place <= whole.account.left_out[0].lines.stop and added.strip()[0].isalpha():
            continue  # Words among the user's comments are a comment.
        results = attempt(reader, [*lines[:place], added, *lines[place:]])
        assert not results or values(results) != values(whole) or is_cautioned(results, place + 1), (place, added)


@pytest.mark.parametrize("name", FILES)
def test_a_changed_line_is_refused_or_changes_a_value_or_is_named(name):
    make, reader, _ = FILES[name]
    lines, chance = make().split("\n"), random.Random(2)
    whole = attempt(reader, lines)
    for index in (index for index, line in enumerate(lines) if line.strip()):
        changed = chance.choice(["some words", "1.5 2.5", f"x{lines[index]}", lines[index][:-3] + "7"])
        results = attempt(reader, [*lines[:index], changed, *lines[index + 1 :]])
        if results and values(results) == values(whole):
            entries = [
                entry for entry in (*results.account.used, *results.account.left_out) if index + 1 in entry.lines
            ]
            assert len(entries) == 1, (index, changed)
            if changed == "1.5 2.5" and not is_cautioned(results, index + 1):
                assert entries[0].why in ("the banner and comments", "a block of information"), index


@pytest.mark.parametrize(
    ("name", "row", "columns"),
    [
        ("nec2c", r"^ +2 +1 +1\.0000E", range(8)),
        ("nec2c", r"^ +2 +2 +0\.0000 .*E-0", [4, 5]),
        ("nec2c", r"^ +50\.00", [0, 4]),
        ("nec2c", "EFFICIENCY", [0]),
        ("pymininec", "CURRENT =|IMPEDANCE", [0, 1]),
        ("pymininec", r"^ 2 .*E-0", [0, 1]),
        ("touchstone 2", r"^[0-9]\.", range(3)),
    ],
)
def test_a_changed_result_changes_a_value_or_is_named_beside_the_verdict(name, row, columns):
    make, reader, _ = FILES[name]
    lines = make().split("\n")
    whole, indices = attempt(reader, lines), [index for index, line in enumerate(lines) if re.search(row, line)]
    assert indices
    for index in indices:
        for column in columns:
            number = list(re.finditer(r"[0-9]*\.[0-9]+", lines[index]))[column]
            changed = f"{lines[index][: number.start()]}0.0123{lines[index][number.end() :]}"
            results = attempt(reader, [*lines[:index], changed, *lines[index + 1 :]])
            assert not results or values(results) != values(whole) or unjudged(results), changed


@pytest.mark.parametrize(
    ("cards", "why"),
    [
        ("RP 1 2 1 0 1 0 1 0 500", "fields near the ground"),
        ("RP 0 3 3 1002 0 0 10 10", "the average gain"),
    ],
)
def test_tables_of_nec_that_are_not_judged_are_named(cards, why):
    assert unjudged(read(nec2c(f"{MAST};{cards}"))) == [why]


def test_the_date_under_the_banner_of_mininec_is_no_row():
    assert not unjudged(read(MININEC.replace("CODE", "CODE\n 05-06-2024   10:11:12")))


@pytest.mark.parametrize("content", [NEC4, NEC5], ids=["NEC-4", "NEC-5"])
def test_the_fortran_layouts_are_understood(content):
    timing = (
        " APPROXIMATE INTEGRATION EMPLOYED FOR SEGMENTS MORE THAN 1.000 WAVELENGTHS APART\n - - - MATRIX TIMING - - -"
    )
    content = content.replace("NOT LOADED", f"NOT LOADED\n{timing}\n FILL= 0.016 SEC., FACTOR= 0.000 SEC.")
    account = read(f"{content} ***** INPUT LINE 2 EN 0 0 0 0\n RUN TIME = 0.031").account
    assert {(x.why, x.results) for x in account.left_out} == {
        ("the banner and comments", False),
        ("timings and remarks", False),
    }


def test_a_table_that_is_not_known_is_named_beside_the_verdict():
    results = read(f"{NEC4} - - - OTHER IMPEDANCES - - -\n{ROW}\n")
    assert is_cautioned(results, NEC4.count("\n") + 2) and len(results.samples) == 1
    assert not unjudged(read(MININEC)) and unjudged(read(f"{MININEC}GAIN = 5.16\n")) == ["not understood"]


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (f"{VERSION_2}3.3 0.1 0.2\n", "after [End]"),
        (f"{VERSION_1}!3.3 0.1 0.2 looks wrong\n", "a row in a comment"),
        (f"{VERSION_1}# MHz S MA R 75\n", "another option line, where only the first holds"),
    ],
)
def test_what_touchstone_leaves_out(content, why):
    results = whip.read(content)
    whip.assert_whip(results)
    assert unjudged(results) == [why]


def test_comments_that_are_acted_on_are_used():
    ports = whip.rows("{f} {sre} {sim}\n! Gamma 0 61.5\n! Port Impedance 50 0")
    account = whip.read(f"! 2024-05-06 10:11:12\n! length: 25mm\n# GHz S RI\n{ports}", whip.without("length")).account
    assert [use.meaning for use in account.used[:4]] == ["a setting", "the option line", "rows", "port impedances"]
    assert {(omission.why, omission.results) for omission in account.left_out} == {("a comment", False)}
