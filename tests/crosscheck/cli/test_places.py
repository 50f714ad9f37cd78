"""The points that `current`, `pattern` and `field` choose, and those that they refuse."""

import json
from collections import defaultdict
from fractions import Fraction

import pytest

from crosscheck.cli import main

#: A wavelength is 2 m.
AT = "--frequency 149.896229MHz"
DIPOLE = "--dipole --radius 0.001 --length 0.5 --gap 0.02"


@pytest.fixture
def places(monkeypatch, capsys):
    """The distinct values in each column of coordinates. Nothing is solved."""
    for name in "field.field_rows", "current.charge_rows", "pattern.pattern_rows":
        monkeypatch.setattr(f"crosscheck.cli.{name}", lambda antenna, solver, points, *_: [{}] * len(points))

    def run(line):
        assert main([*line.split(), "--json"]) == 0
        columns = defaultdict(set)
        for row in json.loads(capsys.readouterr().out)["rows"]:
            for key, cell in row.items():
                columns[key].add(Fraction(cell))
        return [sorted(map(float, column)) for column in columns.values()]

    return run


@pytest.mark.parametrize(
    ("antenna", "distances", "heights"),
    [
        # From twice the radius of the wire or the aperture, for an arm or a wavelength, and half of that past the tip.
        ("--radius 0.01 --ratio 3 --length 0.3", [0.06, 0.36], [0, 0.45]),
        ("--radius 0.01 --ratio 3", [0.06, 1.06], [0, 1.5]),
        ("--dipole --radius 0.01 --gap 0.02 --length 6", [0.02, 1.02], [-3.5, 3.5]),
        ("--radius 0.1 --ratio 3 --length 0.2", [0.6, 1.2], [0, 0.3]),
        (f"--dipole --radius 3mm --gap 2cm --length 987mm {AT}", [0.006, 0.5], [-0.74, 0.74]),
    ],
)
def test_the_usual_grid_surrounds_the_antenna_in_round_numbers(places, antenna, distances, heights):
    r, z = places(f"field {antenna}")
    assert ([r[0], r[-1]], [z[0], z[-1]], len(r), len(z)) == (distances, heights, 11, 21)


def test_a_grid_may_have_just_as_many_points_as_the_limit(places):
    assert list(map(len, places(f"field {DIPOLE} --r 1:2:100 --z 0:1:100 --digits 5"))) == [100, 100]


def test_a_usual_height_is_left_out_if_any_of_its_points_is_in_the_metal(places):
    """The heights go up to 0.6 m in steps of 0.03 m."""
    _, z = places(f"field --radius 1cm --length 0.4m --ratio 2 --end rod {AT} --r 8:30mm:2")
    assert z == [0.42, 0.45, 0.48, 0.51, 0.54, 0.57, 0.6]


def test_the_usual_charges_in_metres_leave_out_the_tips_and_the_edges_of_the_gap(places):
    (z,) = places(f"current --dipole --radius 1mm --length 4m --gap 0.2m {AT} --charge")
    assert z == [n / 10 for n in range(-19, 20) if abs(n) != 1]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (
            f"field {DIPOLE} --r 1:2:73 --z 0:1:137 --digits 5",
            "--r and --z give 10001 points, above the limit of 10000",
        ),
        (f"field {DIPOLE} --r 1:2:477 --digits 5", "--r and --z give 10017 points, above the limit of 10000"),
        (f"pattern {DIPOLE} --angle 0:9:10001 --digits 5", "outside the supported range, 2 to 10000"),
        ("field --radius 0.01 --ratio 3 --length 1 --r 0.030000001 --z 0", "is on the aperture's outer edge"),
        ("sweep --radius 0.01 --gap 0.02 --length 1:2 --method report", "which needs a cable as the feed"),
        ("sweep --radius 1mm --ratio 2 --length 1:2cm", "sizes with units need --frequency"),
        ("plot current --radius 1mm --ratio 2 --length 2cm", "sizes with units need --frequency"),
        (
            f"plot impedance {DIPOLE} --reference-impedance 75",
            "does not apply to the picture impedance, which has no line",
        ),
        ("pulse --radius 1mm --ratio 2 --gaussian 1ns --time 2:1ns", "pulse: --time = '2:1ns' does not rise"),
    ],
)
def test_refusals(places, capsys, line, cause):
    assert main(line.split()) == 2
    assert cause in capsys.readouterr().err
