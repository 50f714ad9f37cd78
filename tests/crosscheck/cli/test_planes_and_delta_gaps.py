"""`sweep --reference-plane` against scikit-rf's own line, and `admittance --delta-gap` against narrowing gaps."""

import csv
import json
import math
from decimal import Decimal

import mpmath
import numpy as np
import openpyxl
import pytest
import skrf

import crosscheck
import fastpath
import reference
from crosscheck.cli import main
from fastpath import Dipole, Gap, Monopole

ROD = "--diameter 1.28mm --length 30mm --cable-impedance 50 --permittivity 2.1 --end rod --frequency 1:3GHz:5"
DIPOLE = "--dipole --radius 1mm --length 150mm --gap 5mm"
mp = mpmath.MPContext()
mp.dps = 60


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def document(capsys):
    def run(line):
        assert main([*line.split(), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.mark.parametrize(
    ("antenna", "index", "line"), [(ROD, 2.1**0.5, 50), (f"{DIPOLE} --frequency 0.8:1.2GHz:5", 1, 75)]
)
def test_the_plane_is_a_length_of_line(antenna, index, line):
    for name, plane in (("feed.s1p", "0"), ("far.s1p", "37mm"), ("far.csv", "37mm")):
        assert main(f"sweep {antenna} --reference-impedance 75 --reference-plane {plane} -o {name}".split()) == 0
    feed = skrf.Network("feed.s1p")
    medium = skrf.media.DefinedGammaZ0(feed.frequency, 75, z0=line, gamma=2j * np.pi * feed.f * index / 299792458)
    expected = (medium.line(0.037, "m") ** feed).s[:, 0, 0]
    assert skrf.Network("far.s1p").s[:, 0, 0] == pytest.approx(expected, abs=1e-9)
    with open("far.csv") as file:
        rows = list(csv.DictReader(text for text in file if not text.startswith("#")))
    assert [complex(float(x["s11_real"]), float(x["s11_imaginary"])) for x in rows] == pytest.approx(expected, abs=1e-9)
    assert [float(x["s11_db"]) for x in rows] == pytest.approx(20 * np.log10(abs(expected)), abs=1e-8)
    assert all(crosscheck.validate_file(name).passed for name in ("far.s1p", "far.csv"))


@pytest.mark.parametrize("digits", ["", pytest.param("--digits 20 --workers 1", marks=pytest.mark.slow)])
@pytest.mark.parametrize("plane", ["0.1", "0.25", "98765.4321"])
def test_every_digit_at_a_plane_is_right(document, digits, plane):
    """The shorter antenna has a G of 1e-9 of its B."""
    found = document(f"sweep --radius 1e-4 --ratio 3 --length 0.001:0.25:2 --reference-plane {plane} {digits}")
    ohms, tangent = (
        mp.mpf("376.730313412") * mp.log(3) / (2 * mp.pi),
        mp.tan(2 * mp.pi * (mp.mpf(plane) + mp.mpf("1e-40"))),
    )
    for row in found["rows"]:
        z = mp.mpc(reference.admittance("1e-4", 3, row["length"], digits=26 if digits else 16).impedance("engineering"))
        y = (ohms + 1j * z * tangent) / (z + 1j * ohms * tangent) / ohms
        for key, true in (("conductance", y.real), ("susceptance", y.imag), ("resistance", (1 / y).real)):
            _, kept, exponent = Decimal(row[key]).as_tuple()
            assert abs(mp.mpf(row[key]) - true) <= mp.mpf(10) ** exponent and len(kept) >= (17 if digits else 5), key
    with open("far.json", "w") as file:
        json.dump(found, file)
    assert crosscheck.validate_file("far.json", tolerance=1e-4).passed


def test_a_spreadsheet_does_not_lose_the_plane():
    assert (
        main(f"sweep {DIPOLE} --frequency 1:2GHz:3 --reference-impedance 75 --reference-plane 3cm -o far.csv".split())
        == 0
    )
    book = openpyxl.Workbook()
    with open("far.csv") as file, open("saved.csv", "w", newline="") as saved:
        for row in csv.reader(file):
            csv.writer(saved, quoting=csv.QUOTE_ALL).writerow(row)
            book.active.append(row)
    book.save("saved.xlsx")
    assert crosscheck.validate_file("saved.csv").passed and crosscheck.validate_file("saved.xlsx").passed


@pytest.mark.slow
def test_a_pulse_that_was_taken_down_the_line_is_read_back():
    pulse = f"pulse {DIPOLE} --load R=100 --gaussian 0.3ns --time -2:12ns:281 --reference-plane 5cm -o p.csv"
    assert main(pulse.split()) == 0
    assert main(f"validate p.csv {DIPOLE} --load R=100 --tolerance 1e-3 --band 0.5:1GHz".split()) == 0


@pytest.mark.parametrize(
    "feed", ["", "--load R=3,L=1uH", "--gap-position 1.5cm", "--load R=3,at=4.5cm --conductivity gold"]
)
def test_a_sweep_in_millimetres_is_short_and_reads_back_though_its_bands_touch(feed):
    assert main(f"sweep --radius 2mm --length 1m --gap 3cm {feed} --frequency 40:60MHz:31 -o s.csv".split()) == 0
    with open("s.csv") as file:
        rows = list(csv.DictReader(text for text in file if not text.startswith("#")))
    assert max(len(Decimal(row[key]).as_tuple().digits) for row in rows for key in ("radius", "length", "gap")) <= 16
    assert crosscheck.validate_file("s.csv").to_dict()["counts"]["pass"] == 31


@pytest.mark.parametrize(
    ("options", "antenna"),
    [
        ("--radius 0.001 --length 0.25", lambda width: Monopole(0.001, 0.25, Gap(width))),
        ("--dipole --radius 0.01 --length 0.5 --end rod", lambda width: Dipole(0.01, 0.5, Gap(width), end="rod")),
        (
            "--dipole --radius 2mm --length 1m --gap-position 0.2m --wire-impedance 50 --frequency 149.896229MHz",
            lambda width: Dipole(0.001, 0.5, Gap(width, 0.1), wire_impedance=(50, 0)),
        ),
    ],
)
def test_a_delta_gap_has_the_limit_of_g_and_nothing_else(document, options, antenna):
    found = document(f"admittance {options} --delta-gap")
    limit = fastpath.solve(antenna(2e-8)).admittance
    _, kept, exponent = Decimal(found["conductance"]).as_tuple()
    assert abs(float(found["conductance"]) - limit.conductance) <= 10.0**exponent + limit.conductance_error
    assert len(kept) >= 8 and found["delta_gap"] and not {"susceptance", "resistance", "gap", "ratio"} & set(found)
    assert not math.isclose(fastpath.solve(antenna(0.01)).admittance.conductance, limit.conductance, rel_tol=1e-6)


@pytest.mark.slow
def test_digits_that_the_limit_cannot_have_are_not_printed(capsys):
    assert (
        main(
            [
                "admittance",
                "--dipole",
                "--radius",
                "0.01",
                "--length",
                "0.5",
                "--gap-position",
                "0.1",
                "--delta-gap",
                "--digits",
                "20",
            ]
        )
        == 0
    )
    out, err = capsys.readouterr()
    assert "gives only" in err and len(out.split()[-2]) < 14


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("admittance --radius 0.001 --length 0.25 --delta-gap --gap 0.01", "--gap does not go with --delta-gap"),
        ("admittance --radius 0.001 --length 0.25 --delta-gap --ratio 2", "--ratio does not go with --delta-gap"),
        ("admittance --radius 0.001 --length 0.25 --delta-gap --load R=5", "a load needs --gap"),
        ("admittance --radius 1mm --length 1m --delta-gap --conductivity gold", "need --frequency"),
        (f"sweep {ROD} --reference-plane 0.1", "needs a unit"),
        (f"sweep {ROD} --reference-plane -1mm", "outside the supported range"),
        ("sweep --radius 0.01 --ratio 2 --length 1:2 --reference-plane 1mm", "has a unit"),
    ],
)
def test_refusals(capsys, line, cause):
    assert main(line.split()) == 2 and cause in capsys.readouterr().err
