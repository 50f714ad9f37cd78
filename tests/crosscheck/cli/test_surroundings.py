"""A ground and a twin reach every command. The true values are those of antennas that are built in Python."""

import csv
import json
import math
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import crosscheck
import fastpath
from crosscheck.cli import main
from fastpath import Dipole, Gap
from reference.problem import Ground, Twin

HALF_WAVE = "--dipole --radius 0.001 --length 0.5 --gap 0.02"
WIRE = "--dipole --radius 1mm --length 1m --gap 2cm"
MUTUAL_KEYS = {"mutual_impedance_real": "mutual_resistance", "mutual_impedance_imaginary": "mutual_reactance"}
SOIL = "--above-ground 0.7m --ground-permittivity 13 --ground-conductivity 0.02"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(capsys):
    def run(line):
        assert main([*line.split(), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def half_wave(surroundings, length=0.5, gap=0.02):
    return fastpath.solve(Dipole(0.001, length, Gap(gap), surroundings=surroundings), convention="engineering")


def over_soil(hertz):
    """`WIRE` over `SOIL`, in wavelengths and with the loss that its conductivity gives at this frequency."""
    k = hertz / 299792458
    ground = Ground(0.7 * k, permittivity=13, loss=0.02 / (math.tau * hertz * 8.8541878188e-12))
    return fastpath.solve(Dipole(0.001 * k, k, Gap(0.02 * k), surroundings=ground), convention="engineering")


def admittance(record, prefix=""):
    return complex(float(record[f"{prefix}conductance"]), float(record[f"{prefix}susceptance"]))


@pytest.mark.parametrize(
    ("options", "surroundings", "lossy"),
    [
        ("--above-ground 0.3", Ground(0.3), False),
        ("--above-ground 0.3 --horizontal --ground-permittivity 4", Ground(0.3, "horizontal", permittivity=4), True),
        ("--twin 0.3 --twin-termination 0,-40", Twin(0.3, (0, -40)), False),
        ("--twin 0.3 --twin-termination 50", Twin(0.3, (50, 0)), True),
    ],
)
def test_admittance_and_efficiency(run, options, surroundings, lossy):
    record, true = run(f"admittance {HALF_WAVE} {options}"), half_wave(surroundings)
    assert admittance(record) == pytest.approx(1 / true.impedance, rel=1e-9)
    assert ("efficiency" in record) == lossy == (true.efficiency < 0.999)
    assert float(record.get("efficiency", 1)) == pytest.approx(true.efficiency, rel=1e-4)


def test_the_mutual_terms_predict_a_terminated_pair(run):
    shorted, ended = (run(f"admittance {HALF_WAVE} --twin 0.5 --twin-termination {ohms}") for ohms in (0, "50,20"))
    y11, y21 = admittance(shorted), admittance(ended, "mutual_")
    assert admittance(ended) == pytest.approx(y11 - y21**2 / (y11 + 1 / (50 + 20j)), rel=1e-9)
    z21 = complex(float(ended["mutual_resistance"]), float(ended["mutual_reactance"]))
    assert z21 == pytest.approx(np.linalg.inv([[y11, y21], [y21, y11]])[1, 0], rel=1e-9)
    assert abs(z21 - (-12.5 - 29.9j)) < 10  # The textbooks' value for sinusoidal currents: Kraus, Antennas.


@pytest.mark.parametrize(
    ("table", "command", "options", "renamed"),
    [
        ("near-fields", "field", "--r {r_wavelengths} --z {z_wavelengths}", {}),
        ("received-currents", "current", "--plane-wave {plane_wave_deg} --z {z_wavelengths}", {}),
        ("mutual-impedances", "admittance", "--twin {twin}", MUTUAL_KEYS),
    ],
)
def test_every_printed_digit_is_that_of_the_shipped_table(run, table, command, options, renamed):
    rows = [row for row in crosscheck.load_table(table) if row["length"] == "0.5" and not row["loads"]]
    for row in rows[0], rows[-1]:
        document = run(f"{command} {HALF_WAVE} {options.format(**row)}")
        (record,) = document.get("rows", [document])
        for column in (name for name in row if name.endswith(("_real", "_imaginary"))):
            printed = Decimal(record[renamed.get(column, column)])
            assert abs(printed - Decimal(row[column])) <= Decimal(10) ** printed.as_tuple().exponent, column


def test_a_delta_gap_keeps_its_surroundings(run, capsys):
    wire = "admittance --dipole --radius 0.001 --length 0.5 --delta-gap"
    true = half_wave(Ground(0.3), gap=1e-4).admittance.conductance
    assert float(run(f"{wire} --above-ground 0.3")["conductance"]) == pytest.approx(true, rel=1e-6)
    assert main(f"{wire} --twin 0.3 --twin-termination 50".split()) == 2
    assert "--twin-termination needs --gap" in capsys.readouterr().err


def test_a_conductivity_follows_the_frequency_and_a_loss_does_not(run):
    for row in run(f"sweep {WIRE} {SOIL} --frequency 100:200MHz:2")["rows"]:
        true = over_soil(float(row["frequency_hz"]))
        assert admittance(row) == pytest.approx(1 / true.impedance, rel=1e-8)
        assert float(row["efficiency"]) == pytest.approx(true.efficiency, rel=1e-4)
        assert float(row["above_ground"]) == pytest.approx(0.7 * float(row["length"]), rel=1e-14)
    fixed = "--above-ground 0.7m --ground-permittivity 13 --ground-loss 3"
    _, last = run(f"sweep {WIRE} {fixed} --frequency 100:299.792458MHz:2")["rows"]
    true = half_wave(Ground(0.7, permittivity=13, loss=3), length=1)
    assert admittance(last) == pytest.approx(1 / true.impedance, rel=1e-8)


@pytest.mark.parametrize(
    "line",
    [
        f"sweep {WIRE} {SOIL} --frequency 100:200MHz:2 -o out.s1p",
        f"sweep {WIRE} {SOIL} --frequency 145MHz --length 0.9:1.398m:2 -o out.csv".replace("--length 1m ", ""),
        pytest.param(
            f"sweep {WIRE} --twin 4cm --twin-termination 50,-9 --frequency 101:203MHz:2 -o out.csv",
            marks=pytest.mark.slow,
        ),
        f"current {WIRE} {SOIL} --frequency 145MHz -o out.csv",
        pytest.param(f"table {WIRE} {SOIL} --frequency 145MHz --digits 8 -o out.csv", marks=pytest.mark.slow),
    ],
)
def test_the_validator_reads_the_surroundings_back(line):
    """Two of the sweeps lie on a limit: the tip clears the ground by a radius, and the twin is length/25 away."""
    assert main(line.split()) == 0
    report = crosscheck.validate_file(line.split()[-1])
    assert report.passed and not report.counts.get("skipped")


def test_a_resonance_over_ground():
    ground = Ground(0.3)
    (found,) = crosscheck.resonances(Dipole(0.001, 0.5, Gap(0.02), surroundings=ground), length=(0.45, 0.49))
    assert half_wave(ground, found.length).impedance == pytest.approx(found.resistance, rel=1e-6)


def test_the_search_for_resonances_counts_the_distance_to_the_ground(capsys):
    assert main(f"resonances {WIRE} --above-ground 500m --frequency 100:200MHz".split()) == 2
    assert "with the distance to its surroundings, grows by 166.9" in capsys.readouterr().err


def test_the_pattern_of_a_horizontal_dipole_has_both_components(run):
    rows = run(f"pattern {HALF_WAVE} --above-ground 0.3 --horizontal --angle 50 --azimuth -30:90:2")["rows"]
    true = half_wave(Ground(0.3, "horizontal"))
    assert [*rows[0]][:2] == ["angle_deg", "azimuth_deg"]
    for row, azimuth in zip(rows, (-30, 90), strict=True):
        for name, component in (("far_field", "theta"), ("far_field_phi", "phi")):
            field = complex(float(row[f"{name}_real"]), float(row[f"{name}_imaginary"]))
            assert field == pytest.approx(true.far_field(50, azimuth, component), abs=1e-9)
        assert float(row["directivity"]) == pytest.approx(true.directivity(50, azimuth), rel=1e-7)


def test_the_usual_directions(run):
    upright = run(f"pattern {HALF_WAVE} --above-ground 0.3")["rows"]
    assert upright[-1]["angle_deg"] == "90" and "azimuth_deg" not in upright[0]
    pair = run(f"pattern {HALF_WAVE} --twin 0.15 --angle 90")["rows"]
    assert [row["azimuth_deg"] for row in pair] == ["0", "90", "180"] and "far_field_phi_real" not in pair[0]
    assert float(pair[2]["gain_dbi"]) > float(pair[0]["gain_dbi"]) + 6  # The twin is a reflector.


@pytest.mark.slow
def test_the_echo_of_a_pulse_comes_back_on_time(run):
    """Until light has gone from the lower tip to the ground and back, 16.7 ns, the dipole is in free space."""
    line = f"pulse {WIRE} --gaussian 1.5ns --time -5ns:60ns:66"
    alone, above = (
        np.array([float(row["reflected"]) for row in run(f"{line} {options}")["rows"]])
        for options in ("", "--above-ground 3m --ground-permittivity 13 --ground-conductivity 0.005")
    )
    assert abs(above - alone)[:12].max() < 1e-8 and abs(above - alone)[22:].max() > 1e-4


def test_a_table_has_the_columns_of_surroundings_only_if_a_row_needs_them(monkeypatch):
    monkeypatch.setattr("crosscheck.tables.making.compute_row", lambda *_: ["1e+00", "1e+00"])
    Path("list.csv").write_text('name,above_ground (m),twin (m),twin_termination\na,,,\nb,0.501,,\nc,,0.04,"50,-9"\n')
    assert main(f"table list.csv {WIRE} --frequency 145MHz --workers 1 -o table.csv".split()) == 0
    table = crosscheck.load_table("table.csv")
    _, lowest, nearest = table
    assert table.quantity == "surroundings_admittance" and nearest["twin_termination"] == "50,-9"
    assert Fraction(lowest["above_ground"]) / Fraction(lowest["radius"]) == 501
    assert main(["table", "--export", "table.csv", "--plain", "-o", "plain.txt"]) == 0
    rows = list(csv.DictReader(Path("plain.txt").read_text()[2:].splitlines(), delimiter=" "))
    assert [(row["twin_resistance"], row["twin_reactance"]) for row in rows] == [("0", "0"), ("0", "0"), ("50", "-9")]
    assert main(f"table {HALF_WAVE} --workers 1 -o alone.csv".split()) == 0
    assert "twin" not in Path("alone.csv").read_text()


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"pattern {HALF_WAVE} --above-ground 0.3 --angle 91", "--angle = 91 is outside"),
        (f"pattern {HALF_WAVE} --above-ground 0.3 --azimuth 0", "--azimuth needs --horizontal or --twin"),
        (f"pattern {HALF_WAVE} --twin 0.3 --azimuth 400", "--azimuth = 400 is outside"),
        (f"pattern {HALF_WAVE} --twin 0.3 --azimuth 0:9:9999", "give 369963 points, above the limit"),
        (f"current {HALF_WAVE} --twin 0.3 --plane-wave 90", "--plane-wave is not supported for a dipole with a twin"),
        (f"field {HALF_WAVE} --twin 0.3", "the near field is not supported with surroundings"),
        (f"plot field {HALF_WAVE} --above-ground 0.3", "the picture field is not supported with surroundings"),
        (f"sweep {WIRE} {SOIL} --frequency 1GHz --length 1:2m".replace("--length 1m ", ""), "below the ground"),
        (f"table {HALF_WAVE} --twin 0.3 --quantity antenna_admittance", "holds no ground and no twin"),
        (f"table {HALF_WAVE} --quantity near_field", "only in a shipped table"),
        (
            f"pulse {WIRE} --twin 1m --twin-termination 1,1 --gaussian 1ns --time 0:1ns",
            "--twin-termination with a fixed X",
        ),
        (
            f"pulse {WIRE} --above-ground 1m --ground-permittivity 4 --ground-loss 1 --gaussian 1ns --time 0:1ns",
            "a fixed --ground-loss has no meaning in time",
        ),
    ],
)
def test_refusals(capsys, line, cause):
    assert main(line.split()) == 2
    assert cause in " ".join(capsys.readouterr().err.split())
