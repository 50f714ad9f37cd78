"""Records in time, from end to end: our own pulse, and real runs of the guide's Meep model."""

import meep_model
import numpy as np
import pytest
from meep_model import ROD

from crosscheck import validate_file
from crosscheck.cli import main

DIPOLE = {"dipole": True, "radius": "10mm", "length": "1m", "gap": "20mm"}


def wave_error(report):
    (finding,) = (finding for finding in report.findings if finding.name == "reflected_wave")
    return finding.figures["error"]


def written(capsys, path, antenna, options):
    words = [f"--{name.replace('_', '-')}" + f"={value}" * (value is not True) for name, value in antenna.items()]
    assert main(["pulse", *words, *options.split()]) == 0
    path.write_text(capsys.readouterr().out)
    return path


@pytest.mark.parametrize(
    ("antenna", "options", "plane"),
    [
        (ROD, "--gaussian 40ps --time -300ps:2200ps:251 --reference-impedance 50 --reference-plane 4mm", "4mm"),
        pytest.param(DIPOLE, "--gaussian 1.5ns --time -12ns:120ns:331", None, marks=pytest.mark.slow),
    ],
)
def test_the_true_pulse_passes(capsys, tmp_path, antenna, options, plane):
    path = written(capsys, tmp_path / "pulse.csv", antenna, options)
    report = validate_file(path, **antenna, reference_plane=plane, tolerance=1e-5)
    assert report.passed, report
    assert wave_error(report) < 2e-4


def test_a_true_pulse_that_is_cut_short_does_not_fail(capsys, tmp_path):
    path = written(capsys, tmp_path / "pulse.csv", ROD, "--gaussian 40ps --time -300ps:250ps:56")
    report = validate_file(path, **ROD, tolerance=0.01)
    assert report.verdict == "undecided"
    assert "cut short" in " ".join(report.notes)


def test_the_weak_edge_of_a_band_is_skipped_only_where_it_is_undecided(capsys, tmp_path):
    """A small offset at the end leaves the lowest frequencies in doubt. A slow bump then spoils those alone."""
    path = written(capsys, tmp_path / "pulse.csv", ROD, "--gaussian 40ps --time -300ps:4700ps:251")
    times, incident, reflected = np.loadtxt(path, delimiter=",", skiprows=8).T
    counts = []
    for bump in (0, 0.02):
        spoilt = reflected + 2e-4 * (times > 4e-9) + bump * np.exp(-(((times - 2e-9) / 5e-10) ** 2) / 2)
        np.savetxt(path, np.c_[times, incident, spoilt], delimiter=",", header="time_s,incident,reflected")
        counts.append(validate_file(path, **ROD, tolerance=0.02).counts)
    assert (counts[0]["fail"], counts[0]["undecided"]) == (0, 0)
    assert counts[1]["fail"] > 0
    assert counts[0]["skipped"] > counts[1]["skipped"]


@pytest.mark.slow
def test_meep_runs_as_it_did_and_is_judged_in_time(tmp_path):
    path = meep_model.run(3, tmp_path)
    assert abs(meep_model.admittances(path) / meep_model.stored(3) - 1).max() < 1e-3
    report = validate_file(path, **ROD, reference_plane="4mm", tolerance=0.03)
    found = {float(case.sample.hertz): case.deviation.yours for case in report.cases if case.parts}
    plain = dict(zip(meep_model.HERTZ, meep_model.admittances(path), strict=True))
    assert len(found) > 50
    assert np.array([y / plain[hertz] for hertz, y in found.items()]) == pytest.approx(1, abs=1e-8)
    assert [cause.name for cause in report.causes] == ["effective_size"]
    assert 0.005 < wave_error(report) < 0.015
    assert "The reflected wave" in report.to_html()
