"""--at-least, --order, --baseline and --junit; and the grid convergence index."""

import json
import pickle
from pathlib import Path
from xml.etree import ElementTree

import pytest
from wire_codes import nec2c

import crosscheck
import fastpath
from crosscheck import assert_solver, validate_file, validate_solver
from crosscheck.cli import main
from reference import InputError

TRUE = {h: fastpath.admittance(0.0159, 2, h).to_complex("engineering") for h in (0.2, 0.25, 0.3)}


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(rows, name="a.csv", digits=15):
    """Rows of a length, its relative error, and its mesh or its name."""
    column = "name" if isinstance(rows[0][2], str) else "mesh_size"
    values = ((h, TRUE.get(h, 1) * (1 + error), last) for h, error, last in rows)
    lines = (f"0.0159,2,{h},{y.real:.{digits}e},{y.imag:.{digits}e},{last}\n" for h, y, last in values)
    Path(name).write_text(f"radius,ratio,length,G,B,{column}\n{''.join(lines)}")
    return name


def gates(report):
    return {gate["name"]: gate["verdict"] for gate in report.to_dict()["gates"]}


def test_at_least_counts_the_cases_that_were_judged(capsys):
    path = written([(0.2, 0, "a"), (0.25, 0, "b"), (1e9, 0, "out of range")])
    assert [main(["validate", path, "--at-least", n]) for n in "23"] == [0, 1]
    assert "FAIL: 2 passed, 1 skipped; --at-least is not met" in capsys.readouterr().out
    with pytest.raises(AssertionError, match="2 cases judged"):
        assert_solver(fastpath.admittance, cases=["stub", "infinite", "half-wave-dipole"], at_least=3)


def series(errors, **options):
    return validate_file(written([(0.25, x, 2.0**-n) for n, x in enumerate(errors)]), tolerance=0.01, **options)


@pytest.mark.parametrize(
    ("errors", "order", "met"),
    [
        ([0.016, 0.004, 0.001], 2, True),
        ([0.016, 0.004, 0.001], 2.1, False),
        ([0.004, 0.002, 0.001], 1.5, False),
        ([1e-3, 1e-8, 0], 4, True),
        ([0, 0, 0], 1, False),
        ([0.002, 0.001], 0.5, False),
    ],
)
def test_order(errors, order, met):
    assert series(errors).passed
    report = series(errors, order=order)
    assert (report.passed, gates(report)) == (met, {"order": "pass" if met else "fail"})


def test_the_grid_convergence_index_stands_beside_the_true_error():
    """Roache's formula, at order 2 and a ratio of 2. The second series has an offset that no mesh shows."""
    report = series([0.016, 0.004, 0.001])
    trend = report.to_dict()["series"][0]["admittance"]
    assert (trend["gci"], trend["error"], trend["gci_covers"]) == pytest.approx((1.25 * 0.003 / 3 / 1.001, 0.001, 1))
    assert "Grid convergence index of Y: 0.12%; true error 0.10%, so the index can be" in str(report)
    report = series([0.019, 0.007, 0.004])
    assert report.to_dict()["series"][0]["admittance"]["gci_covers"] == 0 and "too hopeful" in " ".join(
        str(report).split()
    )
    assert "no grid convergence index" in str(series([0.004, -0.002, 0.001]))


def test_an_index_within_the_doubt_of_the_true_error_is_neither_trusted_nor_blamed():
    """The index is 0.25% and the error 0.25%, of values that are rounded by about 0.003%."""
    path = written([(0.25, x, 2.0**-n) for n, x in enumerate([0.0325, 0.0085, 0.0025])], digits=4)
    report = validate_file(path, tolerance=0.01)
    trend = report.to_dict()["series"][0]["admittance"]
    assert (trend["gci_covers"], trend["gci_fails"]) == (0, 0) and "too close to tell" in " ".join(str(report).split())


def test_a_bound_on_the_order_is_not_called_the_order():
    path = written([(0.25, x, 2.0**-n) for n, x in enumerate([0.0016, 0.0004, 0.0001])], digits=3)
    (gate,) = validate_file(path, tolerance=0.01, order=2).to_dict()["gates"]
    assert gate["verdict"] == "fail" and "the digits show no more than that the order is at least" in gate["message"]


def test_nec_has_its_own_order_where_the_true_g_is_in_doubt():
    """G of a vanishing gap is too doubtful to give an order from the last error. The runs alone give about 1."""
    paths = [Path(f"{segments}.out") for segments in (15, 31, 63)]
    for path, n in zip(paths, (15, 31, 63), strict=True):
        cards = f"GW 1 {n} 0 0 -1.43 0 0 1.43 0.0004;GE 0;EX 0 1 {(n + 1) // 2} 0 1 0"
        path.write_text(nec2c(f"{cards};FR 0 1 0 0 50.3 0;XQ"))
    reports = [validate_file(*paths, rtol=0.01, order=order) for order in (0.8, 1.5)]
    assert [gates(report)["order"] for report in reports] == ["pass", "fail"]
    assert "can be trusted" not in " ".join(str(reports[0]).split())


def test_a_sweep_says_which_order_and_how_many_rows_are_meant():
    """The series shows the order of Y, and the gate judges that of G. The index is in doubt on one row of three."""
    paths = [Path(f"{segments}.out") for segments in (10, 20, 40)]
    for path in paths:
        cards = f"GW 1 {path.stem} 0 0 0 0 0 0.61 0.0007;GE 1;GN 1;EX 0 1 1 0 1 0"
        path.write_text(nec2c(f"{cards};FR 0 3 0 0 110 8;XQ"))
    words = " ".join(str(validate_file(*paths, rtol=0.03, order=0.8)).split())
    assert "G has order 0.68 from the runs alone" in words and "too close to tell on 34% of the rows" in words


BEFORE = [(0.2, 1e-4, "a"), (0.25, 1e-3, "b")]


@pytest.mark.parametrize(
    ("after", "message"),
    [
        ([(0.3, 5e-3, "new"), (0.25, 1.9e-3, "renamed"), (0.2, -1.9e-4, "a")], None),
        ([(0.2, 2.1e-4, "a"), (0.25, 0, "b")], "line 2, a: the error of its admittance went from 0.0001 to 0.00021"),
        ([(0.2, 1e-4, "a")], "line 3, b: it is no longer judged"),
        ([(0.2, 1e-4, "a"), (1e9, 1e-3, "b")], "line 3, b: it is no longer judged"),
    ],
)
def test_baseline(after, message):
    assert main(["validate", written(BEFORE), "--tolerance", "0.01", "-o", "old.json"]) == 0
    report = validate_file(written(after), tolerance=0.01, baseline="old.json")
    assert report.passed == (message is None) and (message or "none") in report.to_dict()["gates"][0]["message"]


def test_an_error_within_the_doubt_or_the_rounding_of_doubles_has_not_doubled():
    old = validate_file(written([(0.2, 1e-6, "a")], digits=3), tolerance=0.01)
    assert validate_file(written([(0.2, 3e-4, "a")]), tolerance=0.01, baseline=old).passed
    old, worse = (lambda *x, by=by: fastpath.ring_kernel(*x) * (1 + by) for by in (0, 5e-14))
    options = {"stages": "ring_kernel", "cases": "easy"}
    assert validate_solver(worse, baseline=validate_solver(old, **options), **options).passed
    options["rtol"] = 1e-12
    assert (
        gates(validate_solver(worse, baseline=validate_solver(old, **options).to_dict(), **options))["baseline"]
        == "fail"
    )


def test_a_report_of_the_first_release_is_a_baseline():
    old = json.loads((Path(__file__).parents[2] / "released" / "0.1.0" / "reports.json").read_text())["live"]
    assert validate_solver(fastpath.admittance, cases="quarter-wave-tube", baseline=old).passed
    assert not validate_solver(fastpath.admittance, cases="stub", baseline=old).passed


@pytest.mark.parametrize("content", ["radius,G", "[]", '{"cases": [{}]}', '{"cases": []}', '{"cases": [1]}', "null"])
def test_what_is_no_baseline_is_refused(content):
    Path("old.json").write_text(content)
    with pytest.raises(InputError, match=r"old\.json"):
        validate_file(written(BEFORE), baseline="old.json")


def outcomes(path):
    suite = ElementTree.parse(path).find("testsuite")
    found = {x.get("name"): next((y.tag for y in x if y.tag != "system-out"), "passed") for x in suite.iter("testcase")}
    counts = [len(found), *(list(found.values()).count(tag) for tag in ("failure", "skipped"))]
    assert [int(suite.get(key)) for key in ("tests", "failures", "skipped")] == counts
    return found


@pytest.mark.parametrize("option", ["--junit", "-o"])
def test_junit_has_a_test_for_each_case_and_each_gate(option):
    path = written([(0.2, 0, "<a&\x1b>"), (0.25, 0.1, "b"), (1e9, 0, "c")])
    assert main(["validate", path, "--at-least", "1", option, "run.xml"]) == 1
    expected = {"line 2, <a&\\x1b>": "passed", "line 3, b": "failure", "line 4, c": "skipped", "at_least": "passed"}
    assert outcomes("run.xml") == expected


def test_junit_fails_whenever_the_run_does():
    def nothing(**_):
        raise NotImplementedError

    report = validate_solver(nothing, cases="stub", junit="run.xml")
    assert outcomes("run.xml") == {"stub": "skipped", "verdict": "failure"}
    assert pickle.loads(pickle.dumps(report)).to_junit() == Path("run.xml").read_text()
    validate_file(written([(0.2, 0, "a")], digits=2), junit=Path("run.xml"))
    assert outcomes("run.xml") == {"line 2, a": "failure"}


def test_junit_never_replaces_an_input():
    with pytest.raises(InputError, match="would overwrite"):
        validate_file(written(BEFORE), junit="a.csv")
    assert main(["validate", "a.csv", "--junit", "a.csv"]) == 2 and Path("a.csv").read_text().startswith("radius")


def test_check_writes_junit_and_others_refuse_xml(monkeypatch, capsys):
    from crosscheck import checks
    from crosscheck.checks.verdict import at_most, known, skipped

    found = [at_most("same", 0, 1), at_most("same", 2, 1), skipped("extra", "absent"), known("old", 2, 1, "", size=2)]
    monkeypatch.setattr(checks, "jobs_of", lambda *_: [lambda: found])
    assert main(["check", "--only", "edge", "--workers", "1", "--json", "-o", "run.xml"]) == 1
    assert outcomes("run.xml") == {"same": "passed", "same (2)": "failure", "extra": "skipped", "old": "passed"}
    assert json.loads(capsys.readouterr().out)["version"] == crosscheck.__version__
    assert main(["admittance", "--radius", "0.01", "--ratio", "2", "-o", "y.xml"]) == 2 and not Path("y.xml").exists()


def test_the_json_has_our_version():
    assert validate_file(written(BEFORE)).to_dict()["version"] == crosscheck.__version__
