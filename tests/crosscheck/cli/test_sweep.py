import csv
import json
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import skrf
from expected import MANY_DIGITS

import fastpath
from crosscheck.cli import main

#: At 2.99792458 GHz this is the published antenna: a = 0.0159 and h = 0.25 wavelengths.
ANTENNA = "--radius 1.59mm --ratio 2 --length 25mm"
BAND = "--frequency 2.99792458GHz:5.99584916GHz"
G, B = next(row[3:] for row in MANY_DIGITS if row[:3] == ("admittance", "0.25", "tube"))


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def sweep(capsys):
    def run(options):
        assert main(["sweep", *options.split()]) == 0
        return capsys.readouterr()

    return run


def table(text):
    return list(csv.DictReader(line for line in text.splitlines() if not line.startswith("#")))


def off_by(text, truth):
    """In units of the last digit of `text`."""
    return abs(Fraction(text) - Fraction(truth)) / Fraction(10) ** Decimal(text).as_tuple().exponent


def test_each_row_of_an_interpolated_sweep_is_right_for_its_own_cells(sweep):
    rows = table(sweep(f"{ANTENNA} {BAND}:100 --end rod --permittivity 2.1").out)
    assert len(rows) == 100 and (rows[0]["frequency_hz"], rows[-1]["length"]) == ("2997924580", "0.5")
    for row in rows[::7]:
        y = fastpath.admittance(*(row[key] for key in ("radius", "ratio", "length")), permittivity=2.1, end=row["end"])
        for key in ("conductance", "susceptance"):
            assert off_by(row[key], getattr(y, key)) <= 1.1 and abs(float(row[key]) - getattr(y, key)) < 1e-11
        assert abs(Fraction(row["frequency_hz"]) / 299792458 / 40 / Fraction(row["length"]) - 1) < 5e-15
        assert float(row["reactance"]) == pytest.approx(y.impedance("engineering").imag, abs=1e-6)


@pytest.mark.parametrize(
    ("options", "column", "points"),
    [
        ("--radius 0.0159 --length 0.25:1:4", "length", ["0.25", "0.5", "0.75", "1"]),
        ("--radius 0.0159 --length 0.25:1:3:log", "length", ["0.25", "0.5", "1"]),
        ("--radius 1.59mm --length 25mm:1in:3 --frequency 2.99792458GHz", "height_m", ["0.025", "0.0252", "0.0254"]),
    ],
)
def test_a_sweep_of_length(sweep, tmp_path, options, column, points):
    assert sweep(f"{options} --ratio 2 --output y.csv").out == ""
    rows = table((tmp_path / "y.csv").read_text())
    assert [row[column] for row in rows] == points
    assert off_by(rows[0]["conductance"], G) <= 1 and off_by(rows[0]["susceptance"], B) <= 1


@pytest.mark.parametrize(("option", "ohms"), [("", 41.56005939767657), ("--reference-impedance 75ohm", 75)])
def test_scikit_rf_reads_back_the_same_values(sweep, option, ohms):
    sweep(f"{ANTENNA} {BAND}:5 --output y.s1p {option}")
    network, factors = skrf.Network("y.s1p"), np.linspace(1, 2, 5)
    y = fastpath.admittance(0.0159 * factors, 2, 0.25 * factors)
    np.testing.assert_allclose(network.f, 2997924580 * factors, rtol=1e-15)
    np.testing.assert_allclose(network.z0, ohms, rtol=1e-15)
    np.testing.assert_allclose(network.y[:, 0, 0], y.to_complex("engineering"), rtol=1e-12)
    assert network.y[0, 0, 0] == pytest.approx(complex(float(G), float(B)), rel=1e-12)


def test_a_conductance_that_s11_cannot_hold_is_warned_of(sweep):
    assert "digits of G" in sweep("--radius 1mm --ratio 2 --length 1m --frequency 50kHz:1MHz:2 --format touchstone").err
    assert sweep(f"{ANTENNA} {BAND}:2 --format touchstone").err == ""


def test_te11_is_judged_at_the_top_of_the_band(sweep):
    assert "TE11" in sweep("--radius 1.59mm --ratio 2 --frequency 1GHz:21GHz:2").err


def test_json(sweep, tmp_path):
    rows = json.loads(sweep(f"{ANTENNA} {BAND}:2 --json --output y.csv").out)["rows"]
    assert off_by(rows[0]["susceptance"], B) <= 1
    row = table((tmp_path / "y.csv").read_text())[1]
    keys = {"s11_real": "reflection_real", "s11_imaginary": "reflection_imaginary"}
    assert row.pop("s11_db") == "-" + rows[1]["return_loss"]
    assert row.pop("reference_impedance") == rows[1]["cable_impedance"]
    assert {keys.get(key, key): cell for key, cell in row.items()}.items() <= rows[1].items()


@pytest.mark.slow
def test_the_reference_on_two_workers(sweep):
    options = "--radius 0.0159 --ratio 2 --length 0.05:0.25:5 --digits 18"
    rows = table(sweep(f"{options} --workers 2").out)
    assert [len(Decimal(row["susceptance"]).as_tuple().digits) for row in rows] == [18] * 5
    assert off_by(rows[-1]["conductance"], G) <= 1 and off_by(rows[-1]["susceptance"], B) <= 1
    fast = fastpath.admittance(0.0159, 2, [row["length"] for row in rows])
    np.testing.assert_allclose([float(row["susceptance"]) for row in rows], fast.susceptance, rtol=1e-11)


def test_touchstone_keeps_the_digits_of_the_reference(sweep, monkeypatch):
    """The results are pickled as a worker's are, which rounds an mpf to a double in mpmath 1.4."""

    def pickled(jobs, _):
        return enumerate(pickle.loads(pickle.dumps(job())) for job in jobs)

    monkeypatch.setattr("crosscheck.analysis.sweeps.run_jobs", pickled)
    lines = sweep(f"--radius 1.59mm --ratio 2 {BAND}:2 --digits 20 --format touchstone").out.splitlines()
    ohms, (real, imaginary) = Fraction(lines[-3].split()[-1]), map(Fraction, lines[-2].split()[1:])
    g, b = (x / ((1 + real) ** 2 + imaginary**2) / ohms for x in (1 - real**2 - imaginary**2, -2 * imaginary))
    truth = next(row[3:] for row in MANY_DIGITS if row[:2] == ("admittance", "inf"))
    assert max(abs(x / Fraction(true) - 1) for x, true in zip((g, b), truth, strict=True)) < 1e-20


@pytest.mark.parametrize(
    ("sweep_options", "validate_options"),
    [
        (f"{ANTENNA} {BAND}:3 --end rod --permittivity 2.1 --output y.csv", "y.csv"),
        ("--radius 1mm --cable-impedance 50 --length 1cm:3cm:3 --frequency 3GHz --output y.csv", "y.csv"),
        (f"{ANTENNA} {BAND}:3 --output y.s1p", f"y.s1p {ANTENNA}"),
    ],
)
def test_the_validator_passes_what_is_written(sweep, sweep_options, validate_options):
    sweep(sweep_options)
    assert main(["validate", *validate_options.split(), "--rtol", "1e-9"]) == 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--length 1cm --frequency 1GHz", "nothing to sweep"),
        ("--length 1cm:2cm --frequency 1GHz:2GHz", "both ranges"),
        ("--frequency 2GHz:1GHz", "does not rise"),
        ("--frequency 1GHz:1GHz", "does not rise"),
        ("--frequency 1GHz:2", "needs a unit"),
        ("--frequency 900:1.2GHz", "does not rise: STOP must be above START, which is in GHz too"),
        ("--frequency 1GHz:", "not a decimal number"),
        ("--frequency 1GHz:2GHz:1", "2 to 100000"),
        ("--frequency 1GHz:2GHz:1e999999999", "COUNT"),
        ("--frequency 1GHz:2GHz:10001 --digits 5", "2 to 10000"),
        ("--frequency 1GHz:2GHz:3:lin", "START:STOP:COUNT:log"),
        ("--frequency 1GHz:1.00000000000001GHz", "steps below"),
        ("--frequency 1GHz:200GHz:100000", "at 200 GHz"),
        ("--frequency 1GHz --length 1cm:inf", "not finite"),
        ("--frequency 1GHz --length 1cm:0.5", "has no unit"),
        ("--frequency 1GHz --length 1cm:2cm --output y.s1p", "not of --length"),
        ("--frequency 1GHz:2GHz --output y.txt", "--format"),
        ("--frequency 1GHz:2GHz --output y.s1p --format csv", "contradicts"),
        ("--frequency 1GHz:2GHz --json --format csv", "--format and --json"),
        ("--frequency 1GHz:2GHz --output missing/y.csv", "no folder"),
        ("--frequency 1GHz:2GHz --reference-impedance 0", "not above 0"),
        ("--frequency 1GHz:2GHz --output y.s1p --reference-impedance 1e99", "--reference-impedance = "),
        ("--frequency 1GHz:2GHz --workers 0", "--workers"),
    ],
)
def test_refusals_spoil_no_file(capsys, tmp_path, options, cause):
    (tmp_path / "y.s1p").write_text("kept")
    assert main(["sweep", "--radius", "1mm", "--ratio", "2", *options.split()]) == 2
    assert cause in capsys.readouterr().err
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"y.s1p": "kept"}


def test_a_resonance_is_refused_before_the_reference_starts(capsys, monkeypatch):
    monkeypatch.setattr("crosscheck.analysis.sweeps.run_jobs", None)
    options = "--radius 38.273987mm --ratio 1.1 --length 1cm --frequency 1GHz:2.99792458GHz:50 --digits 30"
    assert main(["sweep", *options.split()]) == 2
    assert "zero of J0" in capsys.readouterr().err


@pytest.mark.parametrize("wire", ["--conductivity 1e6", "--wire-impedance 40,30"])
def test_each_row_of_a_lossy_loaded_dipole_is_that_antenna_at_its_frequency(sweep, capsys, wire):
    dipole = f"--dipole --radius 0.1mm --length 15cm --gap 2mm --load R=5,L=20nH,C=2pF,at=-3cm {wire}"
    rows = table(sweep(f"{dipole} --frequency 0.8GHz:1.2GHz:120").out)
    for row in rows[5::37]:
        assert main(["admittance", *dipole.split(), "--frequency", f"{row['frequency_hz']}Hz", "--json"]) == 0
        alone = json.loads(capsys.readouterr().out)
        assert max(off_by(row[key], alone[key]) for key in ("resistance", "reactance", "vswr", "efficiency")) <= 1.1
        swept, single = ([float(part.partition("=")[2]) for part in x["loads"].split(",")] for x in (row, alone))
        assert swept == pytest.approx(single, rel=1e-14, abs=0)


def test_a_point_that_the_fast_path_cannot_confirm_comes_from_the_reference(sweep, monkeypatch):
    swept = fastpath.sweeps.swept

    def spoilt(problem, values, *settings):
        if Fraction(1, 4) in values:
            raise fastpath.AccuracyError("too sharp")
        return swept(problem, values, *settings)

    monkeypatch.setattr("fastpath.sweeps.swept", spoilt)
    rows = table(sweep("--radius 0.0159 --ratio 2 --length 0.15:0.3:4").out)
    assert len(rows) == 4 and off_by(rows[2]["conductance"], G) <= 1


def test_touchstone_names_a_dipole_and_is_on_50_ohms(sweep):
    text = sweep("--dipole --radius 1mm --length 15cm --gap 2mm --frequency 1GHz:2GHz:2 --format touchstone").out
    assert {"! radius: 0.001m", "! dipole: true", "! gap: 0.002m", "# Hz S RI R 50"} <= set(text.splitlines())
