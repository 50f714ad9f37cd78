"""Whatever a file holds, the answer is a report or an `InputError`."""

import io
import json
import re
import zipfile
from contextlib import suppress

import pytest
import wire_codes
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from crosscheck.readers.formats import read_results
from crosscheck.readers.options import ReadingOptions
from crosscheck.readers.text import decode
from crosscheck.validation.display.document import as_csv
from crosscheck.validation.judging import Rules
from crosscheck.validation.reports import Report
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
    ("! gap: 1mm\n! radius: 1mm\n! length: 25mm\n# GHz Y MA R (50+0j)\n0 1 0\n1 0.5 25\n# Hz", {}),
    ('#Parameters = {h=25; k=2}\n#"f / GHz"\t"S1,1 [dB]"\n1\t-3\n#"f / GHz"\t"S1,1 [Phase]"\n1\t40', ANTENNA),
    ('"Freq [GHz]","Z(1,1) [] - h=\'25mm\'",Z0,|Y|,RL\n1,30.5 - 4.5i,50,0.03,12\n2,(31,4),50,0.03,12', ANTENNA),
    ("% eps = 2\nradius,1,mm\n% f   S11   phase   Z0\n% GHz dB rad ohm\n1 -3 1 50", {"ratio": "2"}),
    ("# in wavelengths\na,ka,b,ratio,L,kh,f_Hz,lambda_m,Z\n0.01,0.063,0.02,2,0.25,1.57,3e8,1,30\u22204", {}),
    (
        '{"units": "mm", "params": {"radius": 1, "length": {"value": 50}, "feed": {"width": 1}, "dipole": true, '
        '"loads": [{"R": 5, "at": "9mm"}]}, "data": {"f_GHz": [1, 2], "Z": [[30, 4], [31, 5]]}}',
        {},
    ),
    *((WIRES[name], {}) for name in ("NEC4", "NEC5", "MININEC")),
]
EXTREMES = ["0", "-1", "1", "0.0", "1e-100", "9e99", "-9.0E+99", "0e999", "0e-999", "1e-300", "nan", "inf", "9" * 200]
NAMES = ["f", "R", "X", "Z", "S11", "re", "dB", "phase", "h", "b", "gap", "Z0", "mm", "GHz", "units", "name", "dipole"]
PIECES = st.sampled_from([*EXTREMES, *NAMES, *'\n\t ,;"#![]{}().-', "", "null", "\N{SUPERSCRIPT TWO}"]) | st.text(
    max_size=3
)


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


@settings(max_examples=300)
@given(damaged(r"[\w.+-]+|\s+|\W", PIECES))
def test_damaged_text(seed):
    with suppress(InputError):
        assert read_results(decode("file", seed[0].encode()), ReadingOptions(seed[1])).samples


@settings(max_examples=100)
@given(st.sampled_from(SEEDS[:-3]), st.lists(st.sampled_from([*NAMES, *"=,,,()[]-"]), max_size=12))
def test_any_naming_of_columns(seed, words):
    with suppress(InputError):
        assert read_results(decode("file", seed[0].encode()), ReadingOptions(seed[1], columns="".join(words))).samples


@pytest.fixture(scope="module")
def workbook():
    book = Workbook()
    for row in (["radius", 0.01], ["ratio", "Z", "end"], [2, "30+4i", "rod"]):
        book.active.append(row)
    book.save(file := io.BytesIO())
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


@given(st.data())
def test_damaged_workbooks(workbook, data):
    name = data.draw(st.sampled_from([name for name in workbook if re.search("sheet|book|Strings", name)]))
    start, end = data.draw(st.sampled_from([match.span() for match in re.finditer(r"[\w.]+", workbook[name])]))
    parts = workbook | {name: workbook[name][:start] + data.draw(PIECES) + workbook[name][end:]}
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, xml in parts.items():
            archive.writestr(name, xml.encode(errors="replace"))
    with suppress(InputError):
        assert read_results(decode("file", file.getvalue()), ReadingOptions()).samples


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


ROW = {"radius": 0.01, "ratio": 2, "G": 0.5, "B": 0.25}
JSON_LAYOUTS = {
    "rows": {"rows": [ROW], "columns": list(ROW), "schema": {"fields": []}},
    "lists of values": {"columns": list(ROW), "index": [0], "data": [list(ROW.values())]},
    "no rows": {"columns": list(ROW), "data": []},
    "columns": {key: [value] for key, value in ROW.items()},
    "columns by index": {key: {"0": value} for key, value in ROW.items()},
    "rows by index": {"0": ROW, "1": ROW},
    "nested": {"units": "wavelengths", "run": {"loads": [{"R": 5, "at": 0.1}], "rows": [ROW]}},
}


def with_one_value_replaced(document, value):
    yield value
    if isinstance(document, dict):
        for key in document:
            yield from (document | {key: inner} for inner in with_one_value_replaced(document[key], value))
    elif isinstance(document, list):
        for index, item in enumerate(document):
            for inner in with_one_value_replaced(item, value):
                yield [*document[:index], inner, *document[index + 1 :]]


@pytest.mark.parametrize("layout", JSON_LAYOUTS)
def test_json_with_a_value_of_any_other_type(layout):
    for value in (None, True, False, 0, 1.5, "", "text", [], [1], [[]], [{}], {}, {"x": 1}):
        for document in with_one_value_replaced(JSON_LAYOUTS[layout], value):
            with suppress(InputError):
                results = read_results(decode("file", json.dumps(document).encode()), ReadingOptions({}))
                assert results.samples
