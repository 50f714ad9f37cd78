"""A sweep on several meshes is one series."""

import math
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from solver_files import ROD, ROD_METRES, solved, words, write_sweep

from crosscheck import validate_file

MEEP = np.genfromtxt(Path(__file__).with_name("meep_rod.csv"), delimiter=",", skip_header=2, names=True)
HERTZ = MEEP["GHz"] * 1e9


@cache
def true():
    return solved(ROD_METRES, HERTZ)


def meep(name):
    return 1e-3 * (MEEP[f"G{name}"] + 1j * MEEP[f"B{name}"])


@pytest.fixture
def judge(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def judge(runs, **options):
        """`runs` has each mesh's values, or its frequencies and its values."""
        sweeps = (run if isinstance(run, tuple) else (HERTZ, run) for run in runs.values())
        paths = [write_sweep(Path(f"run{n}.csv"), *sweep) for n, sweep in enumerate(sweeps)]
        return validate_file(*paths, mesh_sizes=list(runs), **ROD, **options)

    return judge


def test_meep_converges_at_the_order_of_its_corners(judge):
    report = judge({f"{1 / n}mm": meep(n) for n in (2, 4, 8)}, tolerance=0.02)
    (series,) = report.to_dict()["series"]
    assert report.passed and len(str(report).splitlines()) < 50
    worst = [max(abs(meep(n) / true() - 1)) for n in (2, 4, 8)]
    assert [mesh["error"] for mesh in series["meshes"]] == pytest.approx(worst, rel=1e-8)
    assert (series["admittance"]["verdict"], series["admittance"]["order"]) == (
        "converges",
        pytest.approx(4 / 3, abs=0.15),
    )
    assert "0.125 mm (run2.csv) 1.9%" in words(report)
    assert report.to_html().count("<img") == 3


@pytest.mark.slow
def test_an_absorber_that_is_too_near_converges_elsewhere(judge):
    report = judge({1 / n: meep(f"near{n}") for n in (2, 4, 8)}, tolerance=0.02).to_dict()
    trend = report["series"][0]["admittance"]
    assert (report["verdict"], trend["verdict"]) == ("fail", "converges elsewhere")
    assert trend["limit_error"] == pytest.approx(0.3, abs=0.03)


def spoiled(mesh, hertz=HERTZ, y=None, floor=0.0):
    return (true() if y is None else y) * (1 + floor + 0.01 * mesh**2 * np.exp(1j * hertz / 1e10))


def test_the_order_and_the_limit_are_those_that_were_planted(judge):
    (series,) = judge({h: spoiled(h, floor=1e-4) for h in (1, 0.6, 0.25)}, tolerance=0.01).to_dict()["series"]
    assert series["admittance"]["self_order"] == pytest.approx(2, abs=1e-6)
    assert series["admittance"]["limit_error"] == pytest.approx(1e-4, rel=1e-4)


def test_a_run_of_nan_is_named_and_the_rest_are_a_series(judge):
    report = judge({1: spoiled(1), 0.5: true() * math.nan, 0.25: spoiled(0.25)}, tolerance=0.02)
    (series,) = report.to_dict()["series"]
    assert [mesh["error"] is None for mesh in series["meshes"]] == [False, True, False]
    assert series["admittance"]["order"] == pytest.approx(2)
    assert "the run on mesh 0.5 (run1.csv) has none" in words(report)
    assert report.to_dict()["counts"] == {"pass": len(HERTZ), "fail": len(HERTZ), "undecided": 0, "skipped": 0}


def test_each_mesh_may_have_frequencies_of_its_own(judge):
    grids = {h: np.linspace(2e9 + h * 1e7, 9e9, count) for h, count in ((1, 5), (0.5, 6), (0.25, 7))}
    report = judge({h: (f, spoiled(h, f, solved(ROD_METRES, f))) for h, f in grids.items()}, tolerance=1e-3)
    assert report.passed
    assert report.to_dict()["series"][0]["admittance"]["self_order"] == pytest.approx(2, abs=0.02)


def test_a_coarse_row_counts_where_no_finer_run_reaches(judge):
    runs = {1: spoiled(1), 0.5: spoiled(0.5), 0.25: (HERTZ[:-2], spoiled(0.25)[:-2])}
    assert judge(runs, tolerance=1e-3).to_dict()["counts"] == {"pass": 12, "fail": 2, "undecided": 0, "skipped": 0}


def test_a_mesh_that_follows_the_frequency_is_no_series(tmp_path):
    rows = (f"{f},{y.real},{y.imag},{10 + n // 3}\n" for n, (f, y) in enumerate(zip(HERTZ, true(), strict=True)))
    (tmp_path / "run.csv").write_text("frequency (Hz),G,B,segments\n" + "".join(rows))
    report = validate_file(tmp_path / "run.csv", **ROD).to_dict()
    assert (report["series"], report["counts"]["pass"]) == ([], len(HERTZ))


@pytest.mark.parametrize(
    ("limits", "passes"),
    [
        ({"s11_tolerance": 1e-4}, False),
        ({"s11_tolerance": 1e-4, "tolerance": 2e-3}, False),
        ({"s11_tolerance": 2e-3, "tolerance": 1e-4}, False),
        ({"tolerance": 1e-4}, False),
        ({"rtol": 1e-4}, False),
        ({"s11_tolerance": 2e-3}, True),
        ({"tolerance": 2e-3}, True),
    ],
)
def test_a_series_is_judged_on_each_quantity_that_has_a_limit(judge, limits, passes):
    """The finest run is exact by luck. The runs head for a Y that is 1e-3 too high, and an S11 up to 1e-3 off."""
    runs = {h: true() * (1.001 - 0.001 * (h / 0.7) ** 2) for h in (1, 0.9, 0.8, 0.7)}
    assert judge(runs, **limits).passed == passes


def test_a_sweep_diverges_though_its_finest_run_has_two_digits_and_the_verdict_s_line_says_so(tmp_path):
    runs = {4: (1.003, 8), 2: (1.06, 8), 1: (1.14, 8), 0.5: (1.22, 2)}
    paths = [write_sweep(tmp_path / f"{h}.csv", HERTZ, true() * factor, digits) for h, (factor, digits) in runs.items()]
    report = validate_file(*paths, mesh_sizes=list(runs), **ROD, tolerance=0.4)
    assert report.to_dict()["series"][0]["admittance"]["verdict"] == "diverges"
    assert report.passed and words(report).endswith("; 1 series diverging")


def test_the_table_of_meshes_has_each_runs_errors_of_y_and_of_s11(judge):
    report = judge({h: true() * (1 + 0.08 * h * h) for h in (1, 0.5, 0.25)}, tolerance=0.03)
    y = true() * 376.730313412 * math.log(2) / math.tau
    worst = max(abs((1 - 1.08 * y) / (1 + 1.08 * y) - (1 - y) / (1 + y)))
    assert "mesh worst Y error rms worst S11 error" in words(report)
    assert f"1 (run0.csv) 8.0% 8.0% {worst:.2g}" in words(report)
