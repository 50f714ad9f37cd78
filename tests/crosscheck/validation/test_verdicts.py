"""Verdicts, digits and mesh series. True values are the many-digit ones that finite elements confirmed."""

import math
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fastpath
from crosscheck import validate_file
from crosscheck.readers.numerals import printed
from crosscheck.readers.samples import Reading
from crosscheck.validation.comparisons import Comparison
from crosscheck.validation.tolerances import Tolerance
from reference.problem import AccuracyError, InputError

#: a = 0.0159, b/a = 2: the infinite monopole, and under TEM excitation.
#: Rows 0 and 1 of MANY_DIGITS in tests/support/expected.py, which names their generator.
G, B = Decimal("7.3529827117612626794688484929057e-3"), Decimal("4.7849491912002448781341898864203e-3")
TEM = "7.3572271861036e-3,5.0700440126754e-3"


@pytest.fixture
def judge(tmp_path):
    def judge(*rows, header="G,B", **options):
        (tmp_path / "run.csv").write_text("\n".join([header, *rows]))
        return validate_file(tmp_path / "run.csv", radius=0.0159, ratio=2, **options)

    return judge


def off(g=0, b=0, digits=14):
    return f"{G * (1 + Decimal(g)):.{digits}e},{B * (1 + Decimal(b)):.{digits}e}"


@pytest.mark.parametrize(
    ("row", "verdicts"),
    [
        (off(0.99e-6, -0.99e-6), ("pass", "pass")),
        (off(1.01e-6, 0), ("fail", "pass")),
        (off(0, -1.01e-6), ("pass", "fail")),
        (off(digits=3), ("undecided", "undecided")),
        (off(1e-3, 0, digits=3), ("fail", "undecided")),
    ],
)
def test_g_and_b_are_judged_separately(judge, row, verdicts):
    report = judge(row)
    document = report.to_dict()
    assert (document["conductance"]["verdict"], document["susceptance"]["verdict"]) == verdicts
    assert report.passed == bool(report) == (verdicts == ("pass", "pass"))


def test_too_few_digits_are_said_with_the_tolerance_that_they_allow(judge):
    report = judge(off(digits=3))
    assert report.verdict == "undecided"
    assert "Too few digits" in (note := report.to_dict()["notes"][-1])
    assert judge(off(digits=3), rtol=note.split("--rtol ")[1].rstrip(".")).passed


@given(st.floats(-3, 3), st.integers(0, 12), st.integers(1, 10))
def test_rounding_never_turns_a_verdict_round(multiple, digits, power):
    rtol = 10.0**-power
    value = G * (1 + Decimal(multiple * rtol))
    reading = Reading.of(printed("G", f"{value:.{digits}e}"))
    verdict = Comparison.of(reading, Fraction(G), 0, 0, Tolerance(rtol)).verdict
    assert verdict in ("undecided", "pass" if abs(multiple) <= 1 else "fail")


@pytest.mark.parametrize(
    ("value", "true", "marked", "digits"),
    [
        ("7.35398e-3", "7.35298e-3", "7.35[3]98e-03", 3),
        ("-7.3549", "-7.35298", "-7.35[4]9e+00", 3),
        ("1.99999", "2.000001", "1.9999[9]e+00", 5),
        ("7.353", "7.35298", "7.353[]e+00", 4),
        ("9.1", "7.3", "[9].1e+00", 0),
        ("-7.3", "7.3", "[-]7.3e+00", 0),
        ("7.3", "-7.3", "[+]7.3e+00", 0),
        ("73.5", "7.35", "[7].35e+01", 0),
        ("0.0735", "7.35", "[7].35e-02", 0),
    ],
)
def test_the_first_wrong_digit(value, true, marked, digits):
    part = Comparison.of(Reading.of(printed("G", value)), Fraction(true), 1e-20, 0, Tolerance(1e-6))
    before, wrong, after = part.marked()
    assert (f"{before}[{wrong}]{after}" if wrong else before, part.digits) == (marked.replace("[]", ""), digits)


def test_the_worst_case_is_named(judge):
    report = judge(off(1e-4), off(3e-4, 1e-9), off(0, 2e-9))
    assert [report.to_dict()[part]["worst_case"] for part in ("conductance", "susceptance")] == [1, 2]
    assert "G: FAIL; worst error 3.0e-04, 3 digits right, at line 3" in str(report)


def test_the_reference_is_used_only_when_the_fast_path_cannot_judge(judge):
    def sources(report):
        return [(case["verdict"], case["truth"]) for case in report.to_dict()["cases"]]

    rows = off(digits=25), off(2e-17, digits=25), off(1e-9, 1e-9, digits=25), off(digits=8)
    assert sources(judge(*rows, rtol=1e-17)) == [
        ("pass", "reference"),
        ("fail", "reference"),
        ("fail", "fastpath"),
        ("undecided", "fastpath"),
    ]
    assert sources(judge(rows[0], rtol=1e-10)) == [("pass", "fastpath")]


@pytest.mark.slow
def test_the_reference_stands_in_when_the_fast_path_gives_up(judge, monkeypatch):
    def give_up(*_, **__):
        raise AccuracyError("no")

    monkeypatch.setattr("fastpath.admittances.estimates", give_up)
    assert judge(off()).to_dict()["cases"][0]["truth"] == "reference"


def test_a_zero_of_b_is_pointed_out_and_atol_allows_for_it(judge):
    y = fastpath.admittance(0.0159, 2, 0.2222)
    assert abs(y.susceptance) < y.conductance / 10
    row = f"{y.conductance:.12e},{y.susceptance + 1e-8:.12e}"
    assert "B is near its zero" in str(judge(row, length=0.2222))
    assert judge(row, length=0.2222, atol=2e-8).passed


def test_only_our_own_column_of_methods_changes_what_is_true(judge):
    assert judge(f"{TEM},tem", f"{off()},exact", header="G,B,method").passed
    assert judge(f"{TEM},tem", f"{off()},FDTD", header="G,B,method").verdict == "fail"


def test_rounded_sizes_are_suspected(judge):
    y = fastpath.admittance(0.0159, 2, 1 / 3)
    assert "rounded for printing" in str(judge(f"{y.conductance!r},{y.susceptance!r},0.33333", header="G,B,length"))


def test_a_row_that_the_packages_refuse_is_skipped_unless_it_is_the_last(tmp_path):
    resonant = "radius,ratio,length,G,B\n0.38273987478,1.2,0.5,1,1"
    (tmp_path / "run.csv").write_text(f"{resonant}\n0.0159,2,inf,{off()}")
    report = validate_file(tmp_path / "run.csv")
    assert report.passed and report.to_dict()["counts"] == {"pass": 1, "fail": 0, "undecided": 0, "skipped": 1}
    assert "Skipped: line 2: radius" in str(report) and "resonates" in str(report)
    (tmp_path / "run.csv").write_text(resonant)
    with pytest.raises(InputError, match=r"line 2: .* resonates"):
        validate_file(tmp_path / "run.csv")


SIZES = 0.4, 0.25, 0.1, 0.05


@pytest.mark.parametrize(
    ("error", "verdict", "order"),
    [
        (lambda h: 0.1 * h**2, "converges", 2),
        (lambda h: -0.1 * h ** (4 / 3) + 0.02 * h**2, "converges", 4 / 3),
        (lambda h: 0.1 * h**3 * (-1) ** SIZES.index(h), "converges", 3),
        (lambda h: 0, "converges", None),
        (lambda h: 0.1 * h**2 + 1e-4, "converges elsewhere", None),
        (lambda h: 0.01, "converges elsewhere", None),
        (lambda h: 1e-3 / h, "diverges", -1),
        (lambda h: 1e-3 * math.sin(20 * h), "unclear", None),
    ],
)
def test_a_mesh_series(judge, error, verdict, order):
    report = judge(*(f"{off(error(h))},{h}" for h in reversed(SIZES)), header="G,B,mesh_size")
    (series,) = report.to_dict()["series"]
    assert (series["cases"], series["conductance"]["verdict"]) == ([3, 2, 1, 0], verdict)
    assert order is None or series["conductance"]["order"] == pytest.approx(order, abs=0.05)


def test_the_finest_run_carries_the_verdict(judge):
    rows = [f"{off(1e-3 / n**2)},{n}" for n in (10, 20, 40)]
    assert [judge(*rows, header="G,B,segments", rtol=rtol).passed for rtol in (1e-6, 1e-7)] == [True, False]
    assert not judge(*rows[1:], header="G,B,segments").passed  # Two runs are no series.


def test_a_series_that_passes_the_true_value_on_its_way_to_another_fails(judge):
    report = judge(*(f"{off(0.1 * (h**2 - 0.05**2))},{h}" for h in SIZES), header="G,B,mesh_size")
    assert (report.to_dict()["counts"]["pass"], report.verdict) == (1, "fail")
    assert report.to_dict()["series"][0]["conductance"]["limit_error"] == pytest.approx(2.5e-4)


def test_files_make_a_series(tmp_path):
    for h in SIZES:
        (tmp_path / f"{h}.csv").write_text(f"radius,ratio,G,B\n0.0159,2,{off(b=1e-4 * h**2)}")
    report = validate_file(*(tmp_path / f"{h}.csv" for h in SIZES), mesh_sizes=SIZES)
    assert report.passed
    assert report.to_dict()["series"][0]["susceptance"]["self_order"] == pytest.approx(2, abs=1e-3)
