"""`monopole current`, `pattern` and `field`: each printed digit against the other package, and read back."""

import csv
import json
import math
import re
from decimal import Decimal
from pathlib import Path

import mpmath
import pytest

import crosscheck
import reference
from crosscheck.cli import main
from reference import Circuit, Dipole, Gap, Load, Metal

mp = mpmath.MPContext()
mp.dps = 50
LOSSY = "--dipole --radius 1mm --length 1.2m --gap 1cm --gap-position 0.1m --load L=50nH,at=-0.3m --conductivity brass"
AT = "--frequency 145MHz"


@pytest.fixture
def rows(capsys):
    def run(line):
        assert main(line.split()) == 0
        return list(csv.DictReader(x for x in capsys.readouterr().out.splitlines() if not x.startswith("#")))

    return run


def lossy(digits):
    coil, brass = Load(Circuit(inductance="50nH"), "1cm", "-0.3m"), Metal(conductivity=1.5e7)
    antenna = Dipole("1mm", "1.2m", Gap("1cm", "0.1m"), loads=[coil], wire_impedance=brass)
    return reference.solve(antenna, frequency=145e6, digits=digits)


def parts(name, value):
    z = mp.mpc(value)
    return {
        f"{name}_real": z.real,
        f"{name}_imaginary": z.imag,
        f"{name}_magnitude": abs(z),
        f"{name}_phase_deg": mp.degrees(mp.arg(z)),
    }


def assert_right(row, truths, fewest):
    """Nor may there be many more than the `fewest` digits: those would be right by luck, and not by promise."""
    for key, true in truths.items():
        _, digits, exponent = Decimal(row[key]).as_tuple()
        assert abs(mp.mpf(row[key]) - true) <= mp.mpf(10) ** exponent and fewest <= len(digits) <= fewest + 3, key


@pytest.mark.parametrize(("digits", "fewest"), [("", 7), pytest.param("--digits 14", 11, marks=pytest.mark.slow)])
def test_every_digit_is_right(rows, digits, fewest):
    true = lossy(18 if digits else 12)
    (row,) = rows(f"current {LOSSY} {AT} --z -20cm {digits}")
    assert row["z_m"] == "-0.2"
    assert_right(row, parts("current", true.current("-0.2m")), fewest)
    (row,) = rows(f"pattern {LOSSY} {AT} --angle 60 {digits}")
    powers = {"directivity": mp.mpf(true.directivity(60)), "gain_dbi": 10 * mp.log10(true.gain(60))}
    assert_right(row, parts("far_field", true.far_field(60)) | powers, fewest)


def test_the_current_leads_on_a_short_antenna_and_the_pattern_is_3_sin_squared(rows):
    short = "--radius 1e-6 --length 0.001 --gap 1e-5"
    currents = rows(f"current {short}")
    assert (len(currents), currents[-1]["z_wavelengths"], currents[-1]["current_magnitude"]) == (41, "0.001", "0")
    assert float(currents[1]["current_phase_deg"]) == pytest.approx(90, abs=1e-3)
    pattern = rows(f"pattern {short} --angle 0:90deg:4")
    assert [float(row["directivity"]) for row in pattern] == pytest.approx([0, 0.75, 2.25, 3], abs=1e-4)
    assert pattern[0]["gain_dbi"] == "-inf"


@pytest.mark.parametrize("ending", ["csv", "json"])
@pytest.mark.parametrize(("command", "spoilt"), [("current", "current_real"), ("pattern", "directivity")])
@pytest.mark.parametrize(
    "antenna",
    [
        f"{LOSSY} {AT}",
        "--radius 0.0159 --ratio 2 --length 0.25 --end rod --free-space-impedance 120pi",
        "--radius 2mm --length 1m --gap 2cm --load R=5,X=7 --reading centre --wire-impedance 20,5 --frequency 70MHz",
    ],
)
def test_the_validator_reads_it_back(tmp_path, capsys, antenna, command, spoilt, ending):
    path = Path(tmp_path, f"out.{ending}")
    assert main([command, *antenna.split(), "-o", str(path)]) == 0
    report = crosscheck.validate_file(path)
    assert report.passed and not report.cautions
    assert main([command, *antenna.split(), "--json"]) == 0
    cell = json.loads(capsys.readouterr().out)["rows"][12][spoilt]
    path.write_text(path.read_text().replace(cell, f"{1.001 * float(cell):.10e}"))
    assert crosscheck.validate_file(path).verdict == "fail"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"current {LOSSY}", "need --frequency"),
        (f"current {LOSSY} {AT} --z 0.1", "--z = 0.1 has no unit"),
        (f"current {LOSSY} {AT} --z 0:0.7m", "--z = .* is outside the supported range, -0.6 to 0.6 m"),
        (f"current {LOSSY} --frequency 140:150MHz", "is a range, and this takes one value"),
        ("current --radius 0.01 --ratio 2", "give --z"),
        ("current --radius 0.01 --ratio 2 --length 1 --plane-wave 9", "--plane-wave needs a gap as the feed"),
        (f"current {LOSSY} {AT} --plane-wave 181", "--plane-wave = 181 is outside"),
        (f"current {LOSSY} {AT} --plane-wave 9 --charge", "--charge does not go with --plane-wave"),
        (f"current {LOSSY} {AT} --charge --z 0.6m", "is on the rim of a tip"),
        (f"field {LOSSY} {AT} --r 1mm --z 0:105mm:2", "is on an edge of the gap"),
        (f"field {LOSSY} {AT} --r 1", "--r = 1 has no unit"),
        (f"field {LOSSY} {AT} --r 1:2m:1000 --z 0:1m:1000", "give 1000000 points"),
        ("field --radius 0.01 --ratio 2 --end rod --r 0.005", "inside the metal"),
        ("field --radius 0.01 --ratio 2 --z -1", "--z = -1 is outside"),
        ("pattern --radius 0.01 --ratio 2", "finite --length"),
        ("pattern --radius 0.01 --ratio 2 --length 1 --angle 120", "--angle = 120 is outside"),
        ("pattern --radius 0.01 --ratio 2 --length 1 -o p.png", "this writes .csv or .json"),
    ],
)
def test_refusals(tmp_path, monkeypatch, capsys, line, cause):
    monkeypatch.chdir(tmp_path)
    assert main(line.split()) == 2
    assert re.search(cause, capsys.readouterr().err) and not list(tmp_path.iterdir())


def phasor(row, name):
    return complex(float(row[f"{name}_real"]), float(row[f"{name}_imaginary"]))


@pytest.mark.slow
@pytest.mark.parametrize(("digits", "fewest"), [("", 6), ("--digits 9", 6)])
def test_every_digit_of_a_field_a_charge_and_a_received_current_is_right(rows, digits, fewest):
    true = reference.solve(Dipole("1mm", "1.2m", Gap("1cm")), frequency=145e6, digits=12)
    wire = f"--dipole --radius 1mm --length 1.2m --gap 1cm {AT} --z -20cm {digits}"
    (row,) = rows(f"field {wire} --r 30cm")
    truths = {}
    for name, value in true.field("0.3m", "-0.2m")._asdict().items():
        truths |= parts(name, value)
    row |= rows(f"current {wire} --charge")[0] | rows(f"current {wire} --plane-wave 50")[0]
    truths |= parts("charge", true.charge("-0.2m")) | parts("current", true.received_current("-0.2m", 50))
    for key, value in truths.items():
        assert_right(row, {key: value}, max(fewest, min(len(Decimal(row[key]).as_tuple().digits), 8)))


def test_the_field_on_the_wire_is_that_of_its_current_and_its_charge(rows):
    """By the laws of Ampere and Gauss, in SI units. On a rod all of both is on the outer face."""
    wire = f"--dipole --radius 1mm --length 1.2m --gap 1cm --end rod {AT} --z 0.3m"
    (field,), (current,), (charge,) = (
        rows(f"field {wire} --r 1mm"),
        rows(f"current {wire}"),
        rows(f"current {wire} --charge"),
    )
    girth = math.tau * 0.001
    assert (field["r_m"], field["z_m"]) == ("0.001", "0.3")
    assert girth * phasor(field, "h_phi") == pytest.approx(phasor(current, "current"), rel=1e-6)
    assert girth * 8.8541878188e-12 * phasor(field, "e_r") == pytest.approx(phasor(charge, "charge"), rel=1e-6, abs=0)


def test_a_short_dipole_receives_by_its_effective_length(rows):
    """That is half of its length. The wave's E_z is -sin(angle), and the voltage that it induces drives I = V Y."""
    wire = "--dipole --radius 0.01mm --length 10cm --gap 1mm --frequency 10MHz --z 0"
    (sent,), (received,) = rows(f"current {wire}"), rows(f"current {wire} --plane-wave 30")
    assert received["plane_wave_deg"] == "30"
    assert phasor(received, "current") / phasor(sent, "current") == pytest.approx(-0.05 / 2, rel=0.1)


def test_the_usual_points_avoid_the_metal_and_the_edges(rows):
    rod = "--radius 0.0159 --ratio 2 --length 0.25 --end rod"
    assert len(rows(f"field {rod}")) == 11 * 21
    assert min(float(row["z_wavelengths"]) for row in rows(f"field {rod} --r 0")) > 0.25
    assert len(rows("current --dipole --radius 0.001 --length 0.5 --gap 0.025 --charge")) == 41 - 4
