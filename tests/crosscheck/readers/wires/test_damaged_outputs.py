"""Whatever a wire code's output holds, the answer is a report or an `InputError`. Harmless changes change nothing."""

import json
import random
import re
from contextlib import suppress

import pytest
from wire_codes import MININEC, NEC4, NEC5, TEN_METRES, nec2c, pymininec, read

from crosscheck import validate_file
from crosscheck.readers.wires import runs
from reference.problem import InputError

NUMBER = r"-?[0-9]*\.?[0-9]+(?:E[+-][0-9]+)?"
EXTREMES = [
    "0",
    "-1",
    "1",
    "2",
    "5",
    "0.0",
    "1.0E-99",
    "9.0E+99",
    "-9.0E+99",
    "0E999",
    "1E999",
    "1.0-300",
    "NAN",
    "INF",
]
PIECES = [
    *EXTREMES,
    "9" * 200,
    "*******",
    "",
    ".",
    "-",
    "\n",
    " ",
    "J",
    "\N{SUPERSCRIPT TWO}",
    "\N{ARABIC-INDIC DIGIT TWO}",
]
SEEDS = {
    "nec4": lambda: NEC4,
    "nec5": lambda: NEC5,
    "basic": lambda: MININEC,
    "nec2c": lambda: nec2c(
        "GW 1 3 0 0 0 0 0 2500000 10000;GS 0 0 1e-6;GX 1 001;GE 0;LD 0 1 2 2 10 1e-7 1e-9;LD 5 0 0 0 1e6;LD 3 0 0 0 5;"
        f"EX 0 1 1 0 1 0;{TEN_METRES};RP 0 3 1 1000 0 0 40"
    ),
    "ground": lambda: nec2c(
        f"GW 1 3 0 -2 2 0 2 2 0.01;GE 1;GN 0 0 0 0 13 -3;EX 0 1 2 0 1 0;{TEN_METRES};PQ 0;RP 0 2 2 1000 0 0 40 30"
    ),
    "twin": lambda: nec2c(f"GW 1 3 1 0 -2 1 0 2 0.01;GX 1 100;GE 0;LD 4 1 2 2 9;EX 0 1 2 0 1;{TEN_METRES};XQ"),
    "fields": lambda: nec2c(
        f"GW 1 3 0 0 -2 0 0 2 0.01;GE 0;EX 0 1 2 0 1;{TEN_METRES};NE 0 2 1 2 1 1 1 1 0 1;EX 1 1 1 0 40;XQ;"
        "PT 1 1 2 2;EX 1 2 1 0 40 0 0 10;XQ"
    ),
    "near": lambda: pymininec(
        "-f 30 -w 3,0,0,-2,0,0,2,0.01 --excitation-pulse=1 --near-field 1,1,1,1,1,1,1,1,1 --nf-power 2"
    ),
    "pymininec": lambda: pymininec(
        "-f 30 -w 3,0,0,0,0,0,1,0.01 -w 2,0,0,2,0,0,1,0.01 --medium=0,0,0 --excitation-pulse=1 --rlc-load 5,1e-7,1e-9 "
        "--attach-load 1,2 --skin-effect-conductivity 1e6 --theta 0,40,3 --phi 0,0,1 --option far-field "
        "--option far-field-absolute"
    ),
}


def damaged(content, seed, pieces):
    chance = random.Random(seed)
    for _ in range(chance.randint(1, 3)):
        pattern = chance.choice([NUMBER] * 6 + [r"\S+|\s+", r".*\n", r"(?s)\n.*"]) if pieces is PIECES else NUMBER
        start, end = chance.choice([match.span() for match in re.finditer(pattern, content)] or [(0, 0)])
        content = content[:start] + chance.choice(pieces) + content[end:]
    return content


@pytest.mark.parametrize("name", SEEDS)
def test_damaged_text(name, count=120):
    for seed in range(count):
        with suppress(InputError):
            for sample in read(damaged(SEEDS[name](), seed, PIECES)).samples:
                assert bool(sample.fault) != bool(sample.parts or sample.fields), seed
                assert sample.antenna or sample.skipped or "the run stopped" in sample.fault, seed


@pytest.mark.slow
@pytest.mark.parametrize("name", SEEDS)
def test_extreme_numbers_reach_a_report(name, tmp_path, count=20):
    for seed in range(count):
        (tmp_path / "out").write_text(damaged(SEEDS[name](), seed, EXTREMES))
        with suppress(InputError):
            report = validate_file(tmp_path / "out", tolerance=1e-3)
            assert not report.passed, seed  # None of the seeds is as good as that.
            assert json.loads(json.dumps(report.to_dict(), allow_nan=False))["verdict"] == report.verdict
            assert str(report)


@pytest.mark.parametrize("name", ["nec2c", "pymininec"])
def test_a_file_that_is_cut_short_never_gives_other_values(name):
    content = SEEDS[name]()
    (whole,) = read(content).samples
    spots = {spot for curve in whole.fields.curves for spot in curve.spots}
    for end in range(len(content) // 2, len(content), 13):
        with suppress(InputError):
            sample = read(content[:end]).samples[0]
            assert (sample.antenna, sample.parts) == (whole.antenna, whole.parts)
            assert not sample.fields or {spot for curve in sample.fields.curves for spot in curve.spots} <= spots
            assert not sample.fields or sample.fields.efficiency in (None, whole.fields.efficiency)


@pytest.mark.parametrize("name", SEEDS)
@pytest.mark.parametrize(("old", "new"), [("\n", "\r\n"), (" +", " "), ("  +", "\t"), ("\n", " \n\n"), ("\n", "\n\f")])
def test_spacing_does_not_count(name, old, new):
    one, other = (read(content).samples[0] for content in (SEEDS[name](), re.sub(old, new, SEEDS[name]())))
    assert one.parts and (one.antenna, one.parts, one.fields) == (other.antenna, other.parts, other.fields)


def test_the_work_on_loads_is_limited(monkeypatch):
    monkeypatch.setattr(runs, "MOST_WORK", 30)
    assert read(SEEDS["nec2c"]()).samples[0].parts
    with pytest.raises(InputError, match="more than the limit of 30 loaded segments"):
        read(SEEDS["nec2c"]() * 2)
