"""The shift of each resonance. An antenna that is too large by a factor has every resonance low by just that factor."""

import numpy as np
import pytest
from scipy.optimize import brentq
from solver_files import solved, words, write_sweep

import fastpath
from crosscheck import validate_file
from reference import Coax, Monopole

WIRE = Monopole("0.001", "0.25", Coax(3))
OPTIONS = {"radius": "1mm", "ratio": 3, "length": "250mm", "tolerance": 1}


@pytest.mark.parametrize(("rows", "share"), [(9, 0.1), (41, 0.01)])
def test_the_shifts_of_an_antenna_that_is_too_large(tmp_path, rows, share):
    hertz = np.linspace(2e8, 1e9, rows)
    report = validate_file(write_sweep(tmp_path / "run.csv", hertz, solved(WIRE, hertz * 1.01)), **OPTIONS)
    found = report.to_dict()["resonances"]
    assert [x["kind"] for x in found] == ["series", "parallel", "series"]
    assert [x["shift"] for x in found] == pytest.approx([1 / 1.01 - 1] * 3, rel=share)
    first = brentq(lambda f: solved(WIRE, [f])[0].imag, 2.5e8, 3.2e8, rtol=1e-9)
    assert found[0]["true"] == pytest.approx(first, rel=2e-6)
    assert f"Resonance: {first / 1e6:.5g} MHz; yours is" in words(report) and "% low" in words(report)


def test_a_right_solver_has_no_shift_however_coarse_its_sweep(tmp_path):
    hertz = np.array([2e8, 4e8, 7e8])
    found = validate_file(write_sweep(tmp_path / "run.csv", hertz, solved(WIRE, hertz)), **OPTIONS).to_dict()
    assert [x["shift"] for x in found["resonances"]] == pytest.approx([0, 0], abs=2e-7)


def test_a_resonance_that_only_one_side_has_is_said(tmp_path):
    hertz = np.linspace(2e8, 4e8, 5)
    y = solved(WIRE, hertz)
    assert "your sweep has none" in words(validate_file(write_sweep(tmp_path / "a.csv", hertz, y + 1j), **OPTIONS))
    extra = np.append(y[:-1], y[-1].conjugate())
    assert "true antenna has none" in words(validate_file(write_sweep(tmp_path / "a.csv", hertz, extra), **OPTIONS))


def test_a_sweep_of_lengths(tmp_path):
    lengths = np.linspace(0.2, 0.3, 11).round(2)
    y = fastpath.admittance(0.001, 3, lengths + 0.002)
    rows = (f"{h},{g},{b}\n" for h, g, b in zip(lengths, y.conductance, y.susceptance, strict=True))
    (tmp_path / "run.csv").write_text("length,G,B\n" + "".join(rows))
    (found,) = validate_file(tmp_path / "run.csv", radius=0.001, ratio=3, tolerance=1).to_dict()["resonances"]
    assert (found["variable"], found["value"] - found["true"]) == ("length", pytest.approx(-0.002, rel=0.01))
