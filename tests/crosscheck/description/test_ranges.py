"""One syntax for ranges, and one list of units, in every command."""

import json
from fractions import Fraction

import pytest

import crosscheck
from crosscheck.cli import main
from crosscheck.description.ranges import parse_range
from crosscheck.tables.grid import grid_rows
from reference import InputError, metres
from reference.problem.loads import parse_conductivity
from reference.problem.units import METRES, parse_size


@pytest.mark.parametrize(
    ("given", "points"),
    [
        ("1:3mm:3", metres([0.001, 0.002, 0.003])),
        (" -1 : 1 cm : 3 ", metres([-0.01, 0, 0.01])),
        ("0:1m:2", metres([0, 1])),
        ("5mm:1cm:2", metres([0.005, 0.01])),
        ("1e-2:1:3:log", [Fraction(1, 100), Fraction(1, 10), 1]),
        (("1", "3mm", 3), metres([0.001, 0.002, 0.003])),
        ([0.5, 1, 2], [0.5, 1]),
    ],
)
def test_points(given, points):
    assert parse_range("x", given, parse_size).points() == list(points)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("1", "is not START:STOP"),
        ("1:2:3:lin", "is not START:STOP"),
        ("1:2:3:log:5", "is not START:STOP"),
        ("1mm:2", "a unit at one end only"),
        ((1, "2mm"), "a unit at one end only"),
        (":2mm", "not a decimal number"),
        ("1:2:1", "COUNT"),
        ("2:1", "does not rise"),
        ("0:1:3:log", "cannot reach or cross 0"),
        ("1:1.0000000000001", "steps below the limit"),
    ],
)
def test_refusals(given, cause):
    with pytest.raises(InputError, match=cause):
        parse_range("x", given, parse_size)


def test_bare_siemens_take_no_unit_from_the_other_end():
    assert parse_range("x", "1e6:58MS/m:2", parse_conductivity).points() == [10**6, 58 * 10**6]


def test_a_table_and_a_sweep_have_the_same_points(capsys):
    assert main(["sweep", "--radius", "0.01", "--ratio", "2", "--length", "0.4:0.5", "--json"]) == 0
    swept = [row["length"] for row in json.loads(capsys.readouterr().out)["rows"]]
    assert [row["length"] for row in grid_rows({"radius": "0.01", "ratio": "2", "length": "0.4:0.5"}, 5)] == swept
    assert len(swept) == 201


def test_a_table_may_fall_and_may_name_metals():
    wire = {"radius": "1mm", "length": "1m", "gap": "1cm", "conductivity": "gold,1e6", "frequency": "80MHz:70MHz:2"}
    rows = [(row["conductivity"], row["frequency_hz"]) for row in grid_rows(wire, 5)]
    assert rows == [(metal, hertz) for metal in ("41000000", "1000000") for hertz in ("80000000", "70000000")]


@pytest.mark.parametrize("unit", [*METRES, "inches", "Millimeters"])
def test_an_option_and_a_column_take_the_same_units(tmp_path, capsys, unit):
    hertz = f"{float(3e6 / parse_size('x', f'1{unit}')) / 10:.6e}"
    antenna = f"--radius 1{unit} --length 250{unit} --ratio 2 --frequency {hertz}Hz"
    assert main(["admittance", *antenna.split(), "--json"]) == 0
    y = json.loads(capsys.readouterr().out)
    assert float(y["length"]) == pytest.approx(0.25, rel=1e-3)
    path, header = tmp_path / "run.csv", f"radius ({unit}),length ({unit}),ratio,f (Hz),G (S),B (S)"
    path.write_text(f"{header}\n1,250,2,{hertz},{y['conductance']},{y['susceptance']}")
    assert crosscheck.validate_file(path).passed


@pytest.mark.parametrize("layout", ["conductivity,G (S),B (S)\nCopper,{}", "# conductivity: copper\nG (S),B (S)\n{}"])
def test_a_file_may_name_its_metal(tmp_path, capsys, layout):
    wire = {"radius": "0.1mm", "length": "1m", "gap": "1cm", "frequency": "70MHz"}
    assert main(["admittance", *(f"--{k}={v}" for k, v in wire.items()), "--conductivity", "5.8e7", "--json"]) == 0
    y = json.loads(capsys.readouterr().out)
    (tmp_path / "run.csv").write_text(layout.format(f"{y['conductance']},{y['susceptance']}"))
    assert crosscheck.validate_file(tmp_path / "run.csv", **wire).passed
