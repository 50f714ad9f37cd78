"""Rows over ground or beside a twin: that none loses its surroundings, their own part of Z, and their cause."""

import cmath
from dataclasses import replace

import numpy as np
import pytest
from solver_files import LIGHT, words
from wire_codes import TEN_METRES, nec2c, pymininec

import fastpath
from crosscheck import validate_file
from crosscheck.validation.sweeps import sweeps_among
from reference.problem import Dipole, Gap, Ground, InputError, Twin

BARE = Dipole(0.002, 0.47, Gap(0.02))
SIZES = {"dipole": True, "radius": 0.002, "length": 0.47, "gap": 0.02}
IN_METRES = {"dipole": True, "radius": "2mm", "length": "0.47m", "gap": "20mm"}


def impedance(surroundings=None, antenna=BARE):
    y = fastpath.solve(replace(antenna, surroundings=surroundings)).admittance
    return 1 / complex(y.conductance, y.susceptance)


@pytest.fixture
def validate(tmp_path):
    def run(headings, rows, options=SIZES, **more):
        lines = [",".join([*map(str, cells), f"{z.real:.10e}", f"{z.imag:.10e}"]) for *cells, z in rows]
        (tmp_path / "run.csv").write_text("\n".join([f"{headings},R,X".lstrip(","), *lines, ""]))
        return validate_file(tmp_path / "run.csv", **options, **more)

    return run


def causes(report):
    return [cause.name for cause in report.causes]


def findings(report):
    return {finding["name"]: finding["figures"] for finding in report.to_dict()["findings"]}


def test_the_ground_follows_a_sweep_in_a_table_and_in_touchstone(validate, tmp_path):
    ground = {"above_ground": "0.3m", "ground_permittivity": 13, "ground_conductivity": 0.5}
    antenna = Dipole("2mm", "0.47m", Gap("20mm"), surroundings=Ground("0.3m", permittivity=13, conductivity=0.5))
    rows = [(f, fastpath.solve(antenna, frequency=f, convention="engineering").impedance) for f in (3e8, 3.1e8, 3.2e8)]
    assert validate("f (Hz)", rows, IN_METRES, **ground).verdict == "pass"
    comments = "".join(f"! {key}: {value}\n" for key, value in ground.items())
    data = "# Hz Z RI R 1\n" + "".join(f"{f} {z.real:.10e} {z.imag:.10e}\n" for f, z in rows)
    (tmp_path / "run.s1p").write_text(comments + data)
    assert validate_file(tmp_path / "run.s1p", **IN_METRES).verdict == "pass"
    (tmp_path / "run.s1p").write_text("! above_ground: 0.3\n" + data)
    with pytest.raises(InputError, match="has no unit"):
        validate_file(tmp_path / "run.s1p", **IN_METRES)


def test_a_sweep_that_leaves_the_range_of_the_surroundings_is_skipped_there(validate):
    rows = [(k * LIGHT, impedance(Twin(190 * k), BARE.scaled(k))) for k in (1, 1.01)]
    report = validate("f (Hz)", [*rows, (1.1 * LIGHT, 1j)], IN_METRES, twin="190m")
    assert (report.counts["pass"], report.counts["skipped"]) == (2, 1)


def test_rows_that_differ_in_their_surroundings_are_no_series_and_no_sweep(validate):
    rows = [(height, count, impedance(Ground(height))) for height, count in ((0.3, 10), (0.4, 20), (0.5, 40))]
    report = validate("above_ground,segments", rows)
    assert (report.counts["pass"], list(report.series)) == (3, [])
    assert [case["above_ground"] for case in report.to_dict()["cases"]] == ["0.3", "0.4", "0.5"]
    pairs = ((0.44, 0.2), (0.47, 0.3), (0.5, 0.4))
    rows = [(length, twin, impedance(Twin(twin), BARE.with_length(length))) for length, twin in pairs]
    assert not validate("length,twin", rows, {"dipole": True, "radius": 0.002, "gap": 0.02}).resonances
    for stretch, is_sweep in ((1, True), (0, False)):  # The height follows the frequency, or stays in wavelengths.
        antennas = [replace(BARE.scaled(k), surroundings=Ground(0.4 * k**stretch)) for k in (0.9, 1, 1.1)]
        assert bool(sweeps_among(antennas, [None] * 3, 3)) == is_sweep


def test_a_source_of_no_width_keeps_the_ground_and_refuses_a_terminated_twin(validate):
    z = impedance(Ground(0.3), replace(BARE, feed=Gap(1e-5)))
    assert validate("gap", [(0.02, z)], SIZES | {"gap": None}, above_ground=0.3, delta_gap=True, rtol=1e-4).passed
    with pytest.raises(InputError, match="the twin's termination"):
        validate("gap", [(0.02, z)], SIZES | {"gap": None}, twin=0.3, twin_termination="50,0", delta_gap=True)


@pytest.mark.parametrize(("name", "column", "kind"), [("ground", "above_ground", Ground), ("twin", "twin", Twin)])
def test_the_own_part_shows_an_error_that_the_mesh_hides(validate, name, column, kind):
    free, part = impedance(), impedance(kind(3)) - impedance()
    rows = [("", 10, free + 1j), (3, 10, free + 1j + 1.2 * part), (3, 20, free + 1j + 1.1 * part)]
    report = validate(f"{column},segments", rows, tolerance=0.03)
    (run,) = findings(report)[f"{name}_part"]["runs"]
    assert (report.verdict, run["error"], run["free_space_case"]) == ("pass", pytest.approx(0.2), "line 2")
    assert (run["true"], run["uncertainty"] < 1e-5) == (pytest.approx([part.real, part.imag]), True)
    assert "an error of 20%" in words(report)


SOIL = Ground(0.12, "horizontal", permittivity=5, loss=1)
OVER_SOIL = {"above_ground": 0.12, "horizontal": True, "ground_permittivity": 5, "ground_loss": 1, "tolerance": 0.01}


@pytest.mark.slow
def test_the_approximation_is_named_on_evidence(validate):
    free, perfect, true = impedance(), impedance(Ground(0.12, "horizontal")), impedance(SOIL)
    fresnel = free + (cmath.sqrt(5 - 1j) - 1) / (cmath.sqrt(5 - 1j) + 1) * (perfect - free)
    for z, said in ((perfect, "Perfect ground in place"), (fresnel + 0.3, "Reflection coefficients in place")):
        report = validate("", [(z,)], **OVER_SOIL)
        assert (causes(report), said in words(report)) == (["ground_approximation"], True)
    assert "ground_approximation" not in causes(validate("", [(2 * true - fresnel,)], **OVER_SOIL))
    assert causes(validate("", [(np.conj(true),)], **OVER_SOIL)) != ["ground_approximation"]


@pytest.mark.parametrize(
    ("card", "height", "count", "named"), [(0, 0.4, 21, True), (0, 12, 5, False), (2, 0.4, 5, False)]
)
def test_nec_is_blamed_for_gn_0_only_where_that_matters(tmp_path, card, height, count, named):
    wire = f"GW 1 {count} -2.35 0 {height} 2.35 0 {height} 0.005;GE 0"
    deck = f"{wire};GN {card} 0 0 0 5 0.001;{TEN_METRES};EX 0 1 {count // 2 + 1} 0 1 0;PT -1;XQ"
    (tmp_path / "run.out").write_text(nec2c(deck))
    report = validate_file(tmp_path / "run.out", tolerance=0.02)
    assert (report.verdict, "ground_approximation" in causes(report)) == ("fail", named)


@pytest.mark.slow
def test_mininec_is_blamed_for_its_perfect_ground(tmp_path):
    options = "-f 29.98 -w 20,-2.35,0,1.2,2.35,0,1.2,0.005 --excitation-pulse=10 --medium=13,0.005,0 --option=none"
    (tmp_path / "run.out").write_text(pymininec(options))
    report = validate_file(tmp_path / "run.out", tolerance=0.05)
    assert (causes(report), "MININEC always" in words(report)) == (["ground_approximation"], True)
    assert "its middle" in report.to_html()
