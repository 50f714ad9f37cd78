"""The rows that options and lists ask for, and how early a bad request is refused."""

from fractions import Fraction

import pytest

from crosscheck.readers import read_sheet
from crosscheck.readers.text import decode
from crosscheck.tables import grid, report_requests
from crosscheck.tables.boxes import boxed_rows
from crosscheck.tables.grid import grid_rows
from crosscheck.tables.lists import listed_rows
from crosscheck.tables.report_requests import grid_of_quantity, list_of_quantity, listed_quantity
from reference import InputError

ZETA = Fraction(300)
TUBE = {"ratio": "1.1", "length": "1"}


def file(*lines):
    return decode("list.csv", "\n".join(lines).encode())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (TUBE | {"radius": "0.1,3,0.2"}, "radius = 3 is outside"),
        (TUBE | {"radius": "0.1,1e-9,0.2"}, "radius = 1e-9 is outside"),
        (TUBE | {"radius": "0.1", "end": "rod,cone"}, "'cone'"),
        (TUBE | {"radius": "1mm", "gap_position": "0:0.1:3,1mm"}, "has sizes with a unit and sizes without"),
        (TUBE | {"radius": "1mm,0.1", "frequency": "1GHz"}, "has sizes with a unit and sizes without"),
        # The middle point of each of these is the first resonance, at a radius of 0.38274 wavelengths.
        (TUBE | {"radius": "0.28274:0.48274:3"}, "zero of J0"),
        (TUBE | {"radius": "0.19137:0.76548:3:log"}, "zero of J0"),
        (TUBE | {"diameter": "0.1,0.76548,0.9"}, "zero of J0"),
        ({"radius": "0.1m,0.19137m,0.3m", "ratio": "1.1", "length": "1m", "frequency": "599584916Hz"}, "zero of J0"),
    ],
)
def test_a_bad_grid_is_refused_before_any_row_is_made(monkeypatch, options, message):
    monkeypatch.delattr(grid, "cells_of")
    with pytest.raises(InputError, match=message):
        grid_rows(options, 5)


def test_a_bare_zero_may_stand_among_sizes_with_units():
    options = {"radius": "1mm", "length": "1m", "dipole": "true", "gap": "1cm", "frequency": "299792458Hz"}
    rows = grid_rows(options | {"gap_position": "0,3cm"}, 5)
    assert [row["name"].split()[3] for row in rows] == ["gap_position=0", "gap_position=30mm"]


def test_a_grid_may_reach_its_limits_but_not_pass_them(monkeypatch):
    monkeypatch.setattr(grid, "MOST_ROWS", 12)
    monkeypatch.setattr(grid, "_MOST_SPANS", 3)
    options = {"radius": "0.01,0.02,0.03", "ratio": "2"}
    assert len(grid_rows(options | {"length": "1:3:3,inf"}, 5)) == 12
    with pytest.raises(InputError, match=r"^the ranges give 15 rows, above the limit of 12$"):
        grid_rows(options | {"length": "1:4:4,inf"}, 5)
    with pytest.raises(InputError, match=r"^--length lists more than the limit of 3 values; use a range, or a file$"):
        grid_rows(options | {"length": "1,2,3,4"}, 5)


def test_a_list_has_its_methods_from_a_column_or_from_the_option():
    with_column = file("radius,ratio,length,method", "0.01,2,1,Report", "0.01,2,1,")
    assert [row["method"] for row in listed_rows(with_column, {}, 5, ZETA)[0]] == ["report", "exact"]
    (row,), _ = listed_rows(file("radius,length", "0.01,1"), {"ratio": "3", "method": "report"}, 5, ZETA)
    assert (row["ratio"], row["method"]) == ("3", "report")
    with pytest.raises(InputError, match=r"^list\.csv: the column method and --method each set the method"):
        listed_rows(with_column, {"method": "report"}, 5, ZETA)


@pytest.mark.parametrize(
    ("comment", "notes"),
    [
        ("free_space_impedance: 377", ["give --free-space-impedance 377."]),
        ("free_space_impedance: 300", []),
        ("free_space_impedance: unknown", []),
        ("row_count: 377", []),
    ],
)
def test_only_another_impedance_in_the_header_is_noted(comment, notes):
    _, found = listed_rows(file(f"# {comment}", "radius,ratio,length", "0.01,2,1"), {}, 5, ZETA)
    assert found == [f"The file's free_space_impedance is not used; to keep it, {note}" for note in notes]


def boxed(header, lines, options=()):
    """The cells that boxes vouch for, by row. The one row of each box that is built is taken as it is written."""
    sheet = read_sheet(file(header, *lines), None)
    names = [name.split()[0] for name in header.split(",")]
    return boxed_rows(sheet, options, lambda row: dict(zip(names, lines[row].split(","), strict=True)))


def test_a_box_writes_each_size_as_a_table_does():
    lines = ["0.01,2,3,rod", *["1.50e-2,2.0,20,rod"] * 99, "0.01,2,3,tube"]
    found = boxed("radius,ratio,length,end", lines)
    assert sorted(found) == list(range(100))
    assert found[99] == {"radius": "0.015", "ratio": "2", "length": "20", "end": "rod"}


@pytest.mark.parametrize(
    ("header", "lines", "options", "count"),
    [
        ("radius,ratio,length", ["0.01,2,inf"] * 100, (), 100),
        ("radius,ratio,length", ["0.01,2,inf"] * 99 + ["0.01,2,3"] * 100, (), 100),
        ("radius,ratio,length", ["0.38,1.1,3"] * 100, (), 100),
        ("radius,ratio,length", ["0.38,1.1,3"] * 99 + ["0.39,1.1,3"], (), 0),
        ("radius,ratio,length", ["0.01,2,3"] * 99 + ["1e-9,2,3"], (), 0),
        ("radius,ratio,length", ["0.01,2,3"] * 100, ("radius",), 0),
        ("radius,ratio,length", ["0.01,2,3"] * 100, ("frequency",), 0),
        ("radius (mm),ratio,length", ["0.01,2,3"] * 100, (), 0),
        ("radius,ratio,length", ["0.01,2.0,3"] * 100, (), 0),
    ],
)
def test_a_box_vouches_only_for_many_plain_rows_below_the_first_resonance(header, lines, options, count):
    assert len(boxed(header, lines, options)) == count


def test_a_box_that_is_out_of_range_is_halved_along_each_size_in_turn():
    """Only the thick wire in the wide cable is out of range, and the rows of the four kinds alternate."""
    kinds = ["0.01,1.5", "0.2,5", "0.2,1.5", "0.01,5"]
    assert sorted(boxed("radius,ratio", kinds * 100)) == [row for row in range(400) if row % 4 != 1]


@pytest.mark.parametrize(
    ("option", "text", "cells"),
    [
        ("mode", "7:4, 40", "7 6 5 4 40"),
        ("mode", "3:9:3", "3 6 9"),
        ("ratio", "2:3:4", "2 2.33333333333333 2.66666666666667 3"),
        ("ratio", "2:2.000000000000000002:3", "2 2.000000000000000001 2.000000000000000002"),
    ],
)
def test_the_points_of_an_input_of_a_quantity(option, text, cells):
    rows = grid_of_quantity("modal_root", {"ratio": "3", "mode": "5", option: text})
    assert [row[option] for row in rows] == cells.split()


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("modal_root", {"ratio": "3", "mode": "1:10"}, "^the request has 10 rows or more, above the limit of 9$"),
        ("modal_root", {"ratio": "3", "mode": "1:6,1:5,x"}, "^the request has 11 rows"),
        ("modal_root", {"ratio": "3,4,5", "mode": "1:4"}, "^the request has 12 rows"),
        ("collocation_matrix", {"radius": "0.01", "ratio": "3", "steps": "2,1"}, "steps = 1: the request has 13 rows"),
        ("modal_root", {"ratio": "3,0.5,4", "mode": "7"}, "^at ratio = 0.5, mode = 7: ratio = 0.5 is outside"),
        ("modal_root", {"ratio": "3", "mode": "1:4:3"}, "^in --mode = '1:4:3', mode = 2.5 is not a whole number$"),
        ("modal_root", {"ratio": "3"}, "^--mode is missing for --quantity modal_root, which takes --ratio, --mode$"),
        ("modal_root", {"ratio": "3", "mode": "1", "kz": "1"}, "^--kz does not go with --quantity modal_root, which"),
    ],
)
def test_a_bad_request_for_a_quantity_says_where(monkeypatch, name, options, message):
    monkeypatch.setattr(report_requests, "MOST_ROWS", 9)
    assert len(grid_of_quantity("modal_root", {"ratio": "3", "mode": "1:9"})) == 9
    with pytest.raises(InputError, match=message):
        grid_of_quantity(name, options)


@pytest.mark.parametrize("given", [None, "modal_root"])
def test_a_list_of_a_quantity_keeps_its_names_and_takes_the_rest_from_the_options(given):
    name, sheet = listed_quantity(file("mode,name", "3,third  one", "7,b"), given, {"ratio": "2.50"}, None)
    assert list_of_quantity(name, sheet, {"ratio": "2.50"}) == [
        {"ratio": "2.5", "mode": "3", "name": "third one"},
        {"ratio": "2.5", "mode": "7", "name": "b"},
    ]
