"""Tables of dipoles, gaps, loads and lossy wire: from options and from lists, and read back."""

from fractions import Fraction
from pathlib import Path

import pytest

import fastpath
from crosscheck import load_table, validate_file
from crosscheck.cli import main
from crosscheck.tables import files, making
from crosscheck.tables.antenna_rows import problem_of
from reference import Circuit, Coax, Dipole, Frill, Gap, Load, Metal, Monopole

#: The wavelength is a metre.
HERTZ = 299_792_458
COPPER = Metal(HERTZ, conductivity=5.8e7)
TRAP = Circuit(HERTZ, inductance=1e-7, capacitance=3e-12, parallel=True)


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def made_up(monkeypatch):
    monkeypatch.setattr(making, "compute_row", lambda *_: ["1e-03", "-2e-03"])


def made(options):
    assert main(["table", *options.split(), "--workers", "1", "-o", "t.csv"]) == 0
    return load_table("t.csv")


def antennas(table):
    return [problem_of(row).antenna for row in table]


def remakes_itself():
    saved = Path("t.csv").rename("saved.csv")
    made(load_table(saved).command.replace("THIS_FILE", "saved.csv").removeprefix("monopole table"))
    return Path("t.csv").read_bytes() == saved.read_bytes()


@pytest.mark.parametrize(
    ("options", "wanted"),
    [
        (
            "--dipole --frill --radius 0.01 --ratio 2 --length 0.5,inf",
            [Dipole(0.01, h, Frill(2)) for h in (0.5, "inf")],
        ),
        (
            "--dipole --radius 0.01 --length 1 --gap 0.02 --gap-position -0.1:0.1:2 --reading mean,centre",
            [Dipole(0.01, 1, Gap(0.02, z, reading=word)) for z in (-0.1, 0.1) for word in ("mean", "centre")],
        ),
        (
            "--diameter 0.02 --height 1 --gap 0.01,0.02 --open-gap --end rod",
            [Monopole(0.01, 1, Gap(width, open=True), end="rod") for width in (0.01, 0.02)],
        ),
        (
            "--radius 0.01 --length 1 --gap 0.02 --load R=5,X=-7 --load X=9,at=0.5 --wire-impedance 1,2",
            [
                Monopole(
                    0.01,
                    1,
                    Gap(0.02),
                    loads=[Load((5, -7), 0.02, 0.01), Load((0, 9), 0.02, 0.5)],
                    wire_impedance=(1, 2),
                )
            ],
        ),
        (
            f"--radius 1mm --length 1m --gap 1cm --load L=100nH,C=3pF,parallel,at=50cm --conductivity 5.8e7 "
            f"--frequency {HERTZ}Hz:{3 * HERTZ}Hz:3",
            [
                Monopole(0.001, 1, Gap(0.01), loads=[Load(TRAP, 0.01, 0.5)], wire_impedance=COPPER).scaled(k)
                for k in (1, 2, 3)
            ],
        ),
        (
            f"--radius 1 mm --outer-diameter 4mm,6mm --length 25cm --frequency {HERTZ}Hz",
            [Monopole(0.001, 0.25, Coax(ratio)) for ratio in (2, 3)],
        ),
    ],
)
def test_options_give_their_antennas_and_the_table_is_its_own_list(made_up, options, wanted):
    assert antennas(made(options)) == wanted
    assert remakes_itself()


def test_a_cable_with_units_and_a_frill_keep_the_columns_of_the_first_release(made_up):
    released = ("radius", "ratio", "length", "permittivity", "end", "method", "conductance", "susceptance", "digits")
    table = made("--radius 0.64mm --cable-impedance 50ohm,75 --frequency 2.4GHz --free-space-impedance 377ohm")
    assert (table.quantity, table.columns, table.free_space_impedance) == ("admittance", (*released, "name"), "377")
    assert abs(Fraction(table.rows[0]["radius"]) / Fraction(640 * 2400, HERTZ) - 1) < 1e-44
    assert made("--radius 0.01 --ratio 2 --frill") == made("--radius 0.01 --ratio 2 --method tem")


def test_a_list_mixes_feeds_and_takes_what_it_lacks_from_the_options(made_up):
    Path("list.csv").write_text(
        "name,radius (mm),length (m),ratio,gap (mm),dipole,loads,conductivity\n"
        "cable,1,0.25,2,,,,\n"
        'trap,1,1,,10,yes,"L=100nH,C=3pF,parallel,at=0.25m",5.8e7\n'
    )
    table = made(f"list.csv --frequency {HERTZ}Hz")
    trap = Dipole(0.001, 1, Gap(0.01), loads=[Load(TRAP, 0.01, 0.25)], wire_impedance=COPPER)
    assert antennas(table) == [Monopole(0.001, 0.25, Coax(2)), trap]
    assert remakes_itself()
    Path("list.csv").write_text("0.001,0.5\n0.002,0.4\n")
    table = made("list.csv --columns radius,length --dipole --gap 0.02")
    assert antennas(table) == [Dipole(0.001, 0.5, Gap(0.02)), Dipole(0.002, 0.4, Gap(0.02))]


def test_frequencies_may_differ_where_the_sizes_in_wavelengths_do_not(made_up):
    Path("list.csv").write_text(
        "radius (m),length (m),gap (m),conductivity,frequency (Hz)\n"
        f"0.001,0.5,0.02,5.8e7,{HERTZ}\n0.0005,0.25,0.01,5.8e7,{2 * HERTZ}\n"
    )
    assert made("list.csv").column("radius") == ["0.001", "0.001"]
    assert remakes_itself()


def test_no_table_is_made_that_would_be_too_large_to_load(monkeypatch, capsys):
    monkeypatch.setattr(making, "compute_row", lambda *_: [f"-{1:.59e}"] * 2)
    request = "table --radius 1mm --length 1m --gap 1cm --frequency 1GHz:2GHz:200 --digits 60 --workers 1 -o t.json"
    assert main(request.split()) == 0
    monkeypatch.setattr(files, "_HEAD", 1000)
    monkeypatch.setattr(files, "MOST_BYTES", Path("t.json").stat().st_size - 1)
    assert main(request.split()) == 2
    assert "make several tables" in capsys.readouterr().err


def test_a_real_row_is_the_fast_paths_and_is_validated():
    options = "--radius 1mm --length 15cm --gap 5mm --load R=5,L=10nH,at=5cm --conductivity 5.8e7 --frequency 1GHz"
    (row,) = made(f"{options} --digits 7")
    mm = Fraction(10**6, HERTZ)
    load = Load(Circuit(1e9, resistance=5, inductance=1e-8), 5 * mm, 50 * mm)
    antenna = Monopole(mm, 150 * mm, Gap(5 * mm), loads=[load], wire_impedance=Metal(1e9, conductivity=5.8e7))
    y = fastpath.solve(antenna).admittance
    assert [row["conductance"], row["susceptance"]] == [f"{y.conductance:.6e}", f"{y.susceptance:.6e}"]
    assert validate_file("t.csv").passed


@pytest.mark.parametrize("name", ["t.csv", "t.json"])
def test_the_shipped_table_is_read_back_as_a_list_and_as_results(made_up, name):
    assert main(["table", "--export", "wire-benchmarks", "-o", f"shipped-{name}"]) == 0
    assert antennas(made(f"shipped-{name}")) == antennas(load_table("wire-benchmarks"))
    report = validate_file(f"shipped-{name}", rtol=1e-5).to_dict()
    assert (report["verdict"], report["counts"]["pass"], report["susceptance"]["verdict"]) == ("pass", 24, "pass")
