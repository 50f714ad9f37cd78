"""A run that stopped short of what it was asked does not pass, and one that is whole is not taken for such a run."""

import re

import pytest
from wire_codes import NEC4, failures, nec2c, pymininec, read, unjudged

from crosscheck import validate_file
from reference.problem import InputError

DIPOLE = "GW 1 11 0 0 -5 0 0 5 0.02;GE 0;EX 0 1 6 0 1 0"
MONOPOLE = "GW 1 5 0 0 0 0 0 5 0.02;GE 1;GN 1;EX 0 1 1 0 1 0"
SWEEP = f"{DIPOLE};FR 0 4 0 0 10 2;XQ"
PATTERN = "RP 0 4 2 1000 0 0 30 90"
WHIP = "-f 10 -w 4,0,0,0,0,0,5,0.02 --medium=0,0,0 --excitation-pulse=1 --theta 0,30,4 --phi 0,90,2"
WHIP_SWEEP = f"{WHIP} --frequency-increment 2 --frequency-steps 2"


def before(content, words, count=1):
    """The output up to the line in which `words` stand for the `count`th time."""
    start = [match.start() for match in re.finditer(words, content)][count - 1]
    return content[: content.rindex("\n", 0, start) + 1]


def without(content, words, count=1):
    """The output less that line."""
    head = before(content, words, count)
    return head + content[len(head) :].partition("\n")[2]


@pytest.mark.parametrize(
    "cards",
    [
        "XQ",
        "FR 0 0 0 0 12;XQ 3",
        "FR 0 3 0 0 10 1;FR 1 3 0 0 10 1.1;XQ;FR 0 2 0 0 14 -1;XQ;FR 0 9 0 0 20 1",
        f"FR 0 3 0 0 10 1;XQ;{PATTERN};RP 0 19 1 1001 -90 0 10;XQ",
        f"FR 0 2 0 0 10 1;{PATTERN};LD 4 1 2 2 10;{PATTERN};EX 0 1 3 0 1;XQ",
        "FR 0 1 0 0 10;RP 0 9 2 1000 180 0 -22.5 45;RP 0 0 0 0 45",
        "FR 0 1 0 0 10;PT -1;XQ;PT 0 1 2 3;EK;XQ;PT -2;EK -1;XQ",
        f"FR 0 2 0 0 10 1;XQ;NX;CE;{MONOPOLE};FR 0 2 0 0 12 1;{PATTERN}",
    ],
)
@pytest.mark.parametrize("antenna", [DIPOLE, MONOPOLE], ids=["dipole", "monopole"])
def test_a_whole_run_of_nec_lacks_nothing(antenna, cards):
    results = read(nec2c(f"{antenna};{cards}"))
    assert (failures(results), unjudged(results)) == ([], [])
    assert "not understood" not in [omission.why for omission in results.account.left_out]


@pytest.mark.parametrize(
    ("words", "count", "megahertz"),
    [("- FREQUENCY -", 2, [12, 14, 16]), ("MATRIX TIMING", 3, [14, 16]), ("CURRENTS AND", 4, [16])],
)
def test_each_frequency_that_is_missing_fails(words, count, megahertz):
    missing = failures(read(before(nec2c(SWEEP), words, count)))
    assert [sample.hertz / 10**6 for sample in missing] == megahertz
    assert all("the run stopped" in sample.fault for sample in missing)


def test_a_frequency_that_is_missing_from_the_middle():
    content = nec2c(SWEEP)
    second, third = (len(before(content, "- FREQUENCY -", count)) for count in (2, 3))
    assert [sample.hertz for sample in failures(read(content[:second] + content[third:]))] == [12 * 10**6]


def test_a_stopped_run_passes_only_in_a_band_that_it_finished(tmp_path):
    (tmp_path / "out").write_text(before(nec2c(SWEEP), "MATRIX TIMING", 3))
    assert not validate_file(tmp_path / "out", tolerance=0.2).passed
    assert not validate_file(tmp_path / "out", tolerance=0.2, band="11MHz:14MHz").passed
    assert validate_file(tmp_path / "out", tolerance=0.2, band="10MHz:13MHz").passed


@pytest.mark.parametrize(
    ("spoil", "words", "count", "fault"),
    [
        (before, "RADIATION PATTERNS", 1, "has 0 of 8 directions"),
        (before, "LINEAR", 6, "has 7 of 8 directions"),
        (without, "LINEAR", 2, "has 7 of 8 directions"),
        (without, r" 0\.03336 ", 3, "has 4 of 5 segments"),
    ],
)
def test_a_table_of_nec_that_is_short(spoil, words, count, fault):
    found = failures(read(spoil(nec2c(f"{MONOPOLE};FR 0 1 0 0 10;XQ;{PATTERN}"), words, count)))
    assert len(found) == 1
    (missing,) = found
    assert fault in missing.fault and missing.hertz == 10**7


def test_a_second_solution_that_never_came():
    content = before(nec2c(f"{MONOPOLE};FR 0 1 0 0 10;XQ;EX 0 1 2 0 1;XQ"), "INPUT PARAMETERS", 2)
    assert [sample.fault for sample in failures(read(content))] == ["the run stopped before the input parameters"]


def test_an_output_with_no_en_card_is_named_beside_the_verdict():
    results = read(NEC4)
    assert (failures(results), unjudged(results)) == ([], ["the output ends before an EN card"])


@pytest.mark.parametrize(
    ("spoil", "words", "count", "fault"),
    [
        (before, "SOURCE DATA", 2, "before its impedance"),
        (before, "CURRENT DATA", 2, "CURRENT DATA section is missing"),
        (before, "FAR FIELD", 2, "FAR FIELD section is missing"),
        (before, "PATTERN DATA", 2, "has 0 of 8 directions"),
        (without, "(?m)^ 60 +90 ", 2, "has 7 of 8 directions"),
        (without, "(?m)^ 3 .*E-0", 2, "has 3 of 4 pulses"),
    ],
)
def test_a_sweep_of_pymininec_that_is_short(spoil, words, count, fault):
    (missing,) = failures(read(spoil(pymininec(WHIP_SWEEP), words, count)))
    assert fault in missing.fault and missing.hertz == 12 * 10**6


@pytest.mark.parametrize(
    "options",
    [
        WHIP,
        f"{WHIP_SWEEP} --option far-field --option far-field-absolute --ff-power 5 --ff-distance 100",
        f"{WHIP_SWEEP} --option none --rlc-load 5,1e-7,1e-9 --attach-load 1,2",
        "-f 10 -w 3,0,0,-1,0,0,-5,0.01 -w 1,0,0,-1,0,0,0,0.01 -w 4,0,0,5,0,0,0,0.01 --excitation-pulse=3",
        "-f 10 -w 1,0,0,-5,0,0,-4,0.01 -w 6,0,0,-4,1e-9,0,2,0.01 --excitation-pulse=3",
        "-f 10 -w 8,-1,2,-1,2,2,3,0.01 --excitation-pulse=4 --theta 10,20,3 --phi 20,0,1",
    ],
)
def test_a_whole_run_of_pymininec_lacks_nothing(options):
    for content in (pymininec(options), pymininec(options).rstrip()):
        results = read(content)
        assert (failures(results), unjudged(results)) == ([], [])
        assert {omission.why for omission in results.account.left_out} == {"the banner and comments"}


def passes(content):
    try:
        return not failures(read(content))
    except InputError:
        return False


def test_nec_cut_anywhere_before_its_last_number_is_no_pass():
    content = nec2c(f"GW 1 3 0 0 0 0 0 5 0.02;GE 1;GN 1;EX 0 1 1 0 1 0;FR 0 2 0 0 10 1;{PATTERN}")
    last = len(before(content, " EN ").rstrip())
    assert passes(content)
    assert [end for end in [*range(content.index(" RP "), last, 41), last - 1] if passes(content[:end])] == []


def test_mininec_cut_anywhere_in_its_last_frequency_is_no_pass():
    content = pymininec(WHIP_SWEEP).rstrip()
    ends = [*range(content.rindex("FREQUENCY") + 1, len(content) - 2, 19), len(content) - 2]
    assert [end for end in ends if passes(content[:end])] == []
