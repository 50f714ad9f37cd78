"""Whatever a file holds, the answer is a report or an `InputError`."""

import json
import re
from contextlib import suppress

import pytest
import wire_codes
from hypothesis import given, settings
from hypothesis import strategies as st

from crosscheck.readers.formats import read_results
from crosscheck.readers.options import ReadingOptions
from crosscheck.readers.text import decode
from crosscheck.validation.display.document import as_csv
from crosscheck.validation.judging import Rules
from crosscheck.validation.report import Report
from crosscheck.validation.tolerances import Tolerance
from reference.problem import InputError

WIRES = vars(wire_codes)
ANTENNA = {"radius": "1mm", "ratio": "2", "length": "25mm"}
SEEDS = [
    ("name,radius,ratio,length,G (mS),B\na,0.01,2,0.25,1.5,2.5\nb,0.01,2,0.3,1.5,2.5\nc,0.01,2,0.4,1.5,2.5", {}),
    ("f (GHz);R;X;segments\n2,5;30,5;4,5;10\n2,5;31,5;4,1;20\n2,5;31,75;4,0;40", ANTENNA),
    ('{"ratio": 2, "rows": [{"radius": 0.01, "cable_impedance": 50, "R": 1.5, "X": "2", "mesh_size": 1}]}', {}),
    ("# GHz S DB R 50\n1 -3.5 40\n2 -4.5 20\n3 -5.5 10", ANTENNA),
    ("[Version] 2.0\n# GHz Z MA\n[Reference] 50\n1 30.5 40\n[End]", ANTENNA),
    ("# GHz S RI\n1 0.5 0.25\n! Port Impedance 30 1", ANTENNA),
    *((WIRES[name], {}) for name in ("NEC4", "NEC5", "MININEC")),
]
EXTREMES = ["0", "-1", "1", "0.0", "1e-100", "9e99", "-9.0E+99", "0e999", "0e-999", "1e-300", "nan", "inf", "9" * 200]
PIECES = st.sampled_from([*EXTREMES, *'\n\t ,;"#![]{}().-', "", "null", "\N{SUPERSCRIPT TWO}"]) | st.text(max_size=3)


@st.composite
def damaged(draw, pattern, pieces):
    content, options = draw(st.sampled_from(SEEDS))
    for _ in range(draw(st.integers(1, 3))):
        spans = [match.span() for match in re.finditer(pattern, content)] or [(0, 0)]
        start, end = draw(st.sampled_from(spans))
        content = content[:start] + draw(pieces) + content[end:]
    return content, options


def validate(content, options):
    report = Report.of(read_results(decode("file", content.encode()), ReadingOptions(options)), Rules(Tolerance()))
    assert not report.passed  # None of the seeds is right.
    assert json.loads(json.dumps(report.to_dict(), allow_nan=False))["verdict"] == report.verdict
    assert str(report) and as_csv(report)
    return report


@settings(max_examples=200)
@given(damaged(r"[\w.+-]+|\s+|\W", PIECES))
def test_damaged_text(seed):
    with suppress(InputError):
        assert read_results(decode("file", seed[0].encode()), ReadingOptions(seed[1])).samples


@given(st.binary(max_size=60))
def test_bytes(data):
    with pytest.raises(InputError):
        read_results(decode("file", data), ReadingOptions())


@pytest.mark.slow
@settings(max_examples=150)
@given(damaged(r"-?[0-9.][0-9.,]*(?:E[+-][0-9]+)?(?<!,)", st.sampled_from(EXTREMES)))
def test_extreme_numbers_reach_a_report(seed):
    with suppress(InputError):
        validate(*seed)


def test_a_zero_with_a_huge_exponent():
    """Found by the test above: the rounding of 0e999 overflowed."""
    assert validate(WIRES["MININEC"].replace("( 40 ,", "( 0e999 ,"), {}).verdict == "undecided"
