"""Files that hold the report's quantities. The values here are from a separate program, in SciPy."""

import csv
import io
import pickle
from pathlib import Path

import pytest

from crosscheck import load_table, table_names, validate_file
from crosscheck.cli import main
from crosscheck.tables import files
from crosscheck.tables.plain import to_plain
from reference import InputError

HEADER = "function,region,ka,kb,kr1,kr2,real,imaginary\n"
RIGHT = """\
kernel,exterior,0.11,0.21,0.13,0.17,4.007559065e-03,-7.682843730e-01
beta,exterior,0.11,0.21,0.13,0.17,-3.819838878e-02,2.310468789e-02
mu,exterior,0.11,0.21,0.17,0.13,4.004284489e-01,7.816794969e-02
kernel,coax,0.11,0.21,0.13,0.17,4.423544864e-17,-5.213692273e-01
edge_term,coax,0.11,0.21,0.13,,1.291734200e-01,5.585522295e-03
"""
BY_PRINTED_12 = """\
edge_term,exterior,0.11,0.21,0.13,,2.063686760e-02,1.446817469e-02
edge_term,exterior,0.11,0.21,0.18,,6.305381662e-02,4.263652817e-02
"""
TABLE_II = """\
radius,ratio,conductance,susceptance,tem_conductance,tem_susceptance
0.00926,1.71,6.106362209e-03,3.919292074e-03,-2.039200022e-03,3.053450201e-03
0.0159,2,7.352982712e-03,4.784949191e-03,-2.535022006e-03,3.678613593e-03
"""


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def judge(text, **options):
    Path("a.csv").write_text(text)
    return validate_file("a.csv", **options)


def equations(report):
    return [cause["figures"].get("equation") for cause in report.to_dict()["causes"]]


def test_integrals_with_12_as_printed():
    report = judge(HEADER + RIGHT + BY_PRINTED_12)
    document = report.to_dict()
    assert (report.counts["pass"], report.counts["fail"], document["first_wrong_stage"]) == (5, 2, "edge_term")
    assert [(x["name"], x["verdict"]) for x in document["stages"]] == [
        *[("kernel", "pass"), ("edge_term", "fail"), ("beta", "pass"), ("mu", "pass")]
    ]
    assert document["stages"][1]["equations"] == ["12", "13"] and document["stages"][2]["digits"] == 10
    assert equations(report) == ["12"] and "equation [12] as printed, and it needs H₁" in str(report)
    assert "First wrong stage" in report.to_html() and pickle.loads(pickle.dumps(report)).to_dict() == document


def test_a_true_zero_beside_them_does_not_hide_the_cause():
    assert equations(judge(f"{HEADER}{BY_PRINTED_12}edge_term,exterior,0.11,0.21,0.11,,1.2e-17,3.1e-18\n")) == ["12"]


def test_the_limits_of_29_taken_for_the_roots():
    assert equations(judge("ratio,mode,root\n1.25,1,12.5663706144\n2,1,3.1415926536\n2,2,6.2831853072\n")) == ["29"]


@pytest.mark.parametrize("kept", [(0, 1, 2, 3, 4, 5), (0, 1, 4, 5)], ids=["beside Y", "alone"])
def test_a_wrong_tem_admittance_fails(kept):
    report = judge("".join(",".join(line.split(",")[n] for n in kept) + "\n" for line in TABLE_II.splitlines()))
    assert (report.verdict, report.to_dict()["first_wrong_stage"], equations(report)) == (
        "fail",
        "tem_admittance",
        ["33"],
    )


def test_table_ii_keeps_the_keys_of_its_antennas():
    document = judge(TABLE_II).to_dict()
    assert (document["conductance"]["verdict"], document["cases"][1]["ratio"]) == ("pass", "2")


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        TABLE_II.replace("tem_conductance,tem_susceptance", "G TEM (S),B TEM (S)"),
        TABLE_II.replace("tem_", "correction_"),
        TABLE_II.replace(",-2.535022006e-03,3.678613593e-03", ""),
        TABLE_II.replace("-2.039200022e-03", "nan"),
        TABLE_II.replace(",", "\t"),
    ],
)
def test_no_layout_lets_it_pass(text):
    assert judge(text).verdict == "fail"


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (TABLE_II.replace("tem_susceptance", "time"), {}, "needs the columns tem_conductance and tem_susceptance"),
        (TABLE_II, {"length": 0.25}, "belongs to an infinite monopole on an air cable"),
        (HEADER.replace("kb,", "") + "kernel,coax,0.1,0.13,0.17,0,1\n", {}, "a table of integral, which needs"),
        (HEADER + RIGHT, {"radius": 0.1}, "--radius does not go with a table of integral"),
        (HEADER + RIGHT, {"s11_tolerance": 0.1}, "have no S11"),
        (HEADER + RIGHT.replace("0.11", "k a"), {}, "line 2: ka = 'k a'"),
        (HEADER + RIGHT + BY_PRINTED_12.replace("exterior", "outer"), {}, "line 7: region = 'outer' is not one of"),
        (HEADER + RIGHT + "beta,coax,0.11,0.21,0.13,,1,1\n", {}, "line 7: kr2 is missing"),
        ("ratio,mode,root,permittivity\n2,1,3.1,2\n", {}, "'permittivity' has no meaning"),
        ("radius (mm),distance,real,imaginary\n2,1,3.1,2\n", {}, "has a unit"),
        (HEADER.replace("\n", ",real B\n") + RIGHT.replace("\n", ",1\n"), {}, "'real B' looks like a result"),
        (HEADER + "beta,coax,0.11,0.21,0.17,0.13,1.5,1.5\n", {}, "the integral for beta diverges"),
    ],
)
def test_a_file_that_cannot_be_judged_says_why(text, options, message):
    with pytest.raises(InputError, match=message):
        judge(text, **options)


def test_a_row_with_no_true_value_is_named_and_one_with_no_number_fails():
    others = "beta,coax,0.11,0.21,0.17,0.13,1,1\nmu,coax,0.11,0.21,0.17,0.13,nan,nan\n"
    *_, swapped, lost = judge(HEADER + RIGHT + others).to_dict()["cases"]
    assert [case["verdict"] for case in (swapped, lost)] == ["skipped", "fail"]
    assert "XL = 0.17 is above the limit XK = 0.13" in swapped["fault"]


@pytest.mark.parametrize(
    ("row", "verdict"),
    [
        ("kernel,coax,0.11,0.21,0.13,0.17,0.0,-0.5213692273", "pass"),
        ("kernel,coax,0.11,0.21,0.13,0.17,0.00001,-0.5213692273", "fail"),
        ("edge_term,coax,0.11,0.21,0.21,,0.5,0", "pass"),
        ("edge_term,coax,0.11,0.21,0.2099,,0.5,0", "fail"),
        ("beta,exterior,0.11,0.21,0.11,0.17,1.3e-17,0", "pass"),
        ("beta,exterior,0.11,0.21,0.11,0.17,1.3e-4,0", "fail"),
        ("mu,exterior,0.11,0.21,0.17,0.13,4.004e-01,7.817e-02", "undecided"),
    ],
)
def test_zeros_and_short_numbers(row, verdict):
    assert judge(f"{HEADER}{RIGHT}{row}\n").to_dict()["cases"][-1]["verdict"] == verdict


@pytest.mark.parametrize("workers", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_the_reference_decides_a_thirtieth_digit(workers):
    rows = "ratio,mode,root\n2,1,3.12303091959569220507846574822\n2,2,6.27343571399218065320177829995\n"
    cases = judge(rows, rtol="1e-28", workers=workers).to_dict()["cases"]
    assert [(case["verdict"], case["truth"]) for case in cases] == [("pass", "reference"), ("fail", "reference")]


def test_a_tail_is_held_to_the_form_that_it_states():
    """The two terms are 3e-6 from the integral here."""
    header, row = "function,ka,kb,kr1,kr2,cut,real,imaginary", "beta_tail,0.1,0.2,0.15,0.15,100,0,2.1574252e-02"
    assert "Appendix B's two terms" in str(judge(f"{header}\n{row}\n")) and validate_file("a.csv").passed
    assert judge(f"{header},form\n{row},asymptotic\n").passed and not judge(f"{header},form\n{row},exact\n").passed


def test_an_option_or_a_comment_gives_an_input():
    assert (
        judge("mode,root\n1,3.1230309196\n", ratio=2).passed
        and judge("# ratio = 2\nmode,root\n1,3.1230309196\n").passed
    )


def test_steps_in_time_are_not_those_of_16():
    assert judge("radius,ratio,length,steps,G,B\n0.0159,2,0.25,6,1.68524437e-02,-5.44516650e-03\n").passed
    assert judge("radius,ratio,steps,G,B\n0.0159,2,6,7.3527843981e-03,4.7669943586e-03\n").passed


def test_the_csv_has_each_value_beside_the_true_one():
    Path("a.csv").write_text(HEADER + BY_PRINTED_12)
    assert main(["validate", "a.csv", "--csv", "out.csv"]) == 1
    row = next(csv.DictReader(io.StringIO(Path("out.csv").read_text())))
    assert (row["kr1"], row["real"], row["real_true"][:11], row["value_verdict"]) == (
        "0.13",
        "2.063686760e-02",
        "3.816003501",
        "fail",
    )


#: The figures are long and like the others. A mutual impedance is not judged.
NOT_TRIED = "figure-4", "figure-5", "figure-7", "mutual-impedances"


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in table_names() if name not in NOT_TRIED])
def test_whatever_table_writes_is_judged(name):
    table = load_table(name)
    whole = files.to_csv(table)
    for text in (whole, whole.split("\n", 10)[10], files.to_json(table), to_plain(table)):
        counts = judge(text).counts
        # The points of one antenna's near field are one case.
        assert counts["pass"] == sum(counts.values()) == (3 if name == "near-fields" else len(table))
