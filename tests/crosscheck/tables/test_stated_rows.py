"""The cells that state an antenna: how finely sizes are rounded, which columns hold them, and their plain numbers."""

from dataclasses import replace
from fractions import Fraction

import pytest

from crosscheck import load_table
from crosscheck.tables.antenna_rows import Problem, cells_of, in_columns, problem_of
from crosscheck.tables.figures import wavelengths
from crosscheck.tables.plain import to_plain
from reference import Coax, Dipole, Frill, Gap, Ground, InputError, Load, Monopole, Twin

THIRD = Fraction(1, 3)
#: A table of 5 digits states its sizes to 20.
THREES = "3" * 20


@pytest.mark.parametrize(
    ("antenna", "cells"),
    [
        (Monopole(THIRD / 10, "inf", Coax(3)), (f"0.0{THREES}", "3", "inf")),
        (Monopole(0.03, 0.7, Coax(10 * THIRD)), ("0.03", f"3.{THREES[1:]}", "0.7")),
        (Monopole(0.03, THIRD, Frill(3)), ("0.03", "3", f"0.{THREES}")),
        (Monopole(THIRD / 10, 0.7, Frill(f"3.{THREES}7")), (f"0.0{THREES}", f"3.{THREES}7", "0.7")),
    ],
)
def test_only_a_size_with_no_end_is_rounded_and_to_fifteen_more_digits(antenna, cells):
    row = cells_of(Problem(antenna), 5)
    assert (row["radius"], row["ratio"], row["length"]) == cells


@pytest.mark.parametrize(
    ("changes", "column"),
    [
        ({"surroundings": Twin(THIRD)}, "twin"),
        ({"surroundings": Ground(THIRD, "horizontal")}, "above_ground"),
        ({"feed": Gap(0.02, THIRD)}, "gap_position"),
    ],
)
def test_one_endless_size_scales_the_whole_dipole_by_a_factor_very_near_1(changes, column):
    row = cells_of(Problem(replace(Dipole(0.001, 1, Gap(0.02)), **changes)), 5)
    factor = Fraction(row["length"])
    assert 0 < abs(factor - 1) < 1e-20
    assert [Fraction(row[name]) / factor for name in ("radius", "gap", column)] == [
        *(Fraction("0.001"), Fraction("0.02"), THIRD)
    ]


def test_a_loads_ohms_are_rounded_where_no_size_needs_it():
    row = cells_of(Problem(Dipole(0.001, 1, Gap(0.02), loads=[Load((THIRD, -7), 0.02, 0.3)])), 5)
    assert problem_of(row).antenna == Dipole(0.001, 1, Gap(0.02), loads=[Load((f"0.{THREES}", -7), 0.02, 0.3)])


def test_a_number_too_long_to_read_back_is_refused():
    with pytest.raises(InputError, match="wire_impedance"):
        cells_of(Problem(Dipole(0.001, 1, Gap(0.02), wire_impedance=(f"1.{'3' * 900}e-200", 0))), 5)


KINDS = ["admittance", "antenna_admittance", "surroundings_admittance"]
CABLE = Monopole(0.03, 0.7, Coax(3))


@pytest.mark.parametrize(
    ("antenna", "first"),
    [
        (CABLE, 0),
        (Monopole(0.03, 0.7, Gap(0.02)), 1),
        (Dipole(0.001, 0.5, Gap(0.02), surroundings=Twin(0.3)), 2),
        (Dipole(0.001, 0.5, Gap(0.02), surroundings=Ground(0.7)), 2),
    ],
)
def test_a_table_may_be_wider_than_its_rows_need_but_not_narrower(antenna, first):
    cells = [cells_of(Problem(x), 5) for x in (CABLE, antenna)]
    assert in_columns(cells)[0] == KINDS[first]
    for kind in KINDS[first:]:
        quantity, rows = in_columns(cells, kind)
        assert (quantity, [problem_of(row).antenna for row in rows]) == (kind, [CABLE, antenna])
    for kind in KINDS[:first]:
        with pytest.raises(InputError, match=f"^--quantity {kind} holds no .*; give {KINDS[first]}, or leave it out$"):
            in_columns(cells, kind)


def plain_row(antenna, impedance="376.730313412"):
    (row,) = in_columns([cells_of(Problem(antenna), 5)], "surroundings_admittance")[1]
    row |= {"digits": "5", "name": "a name"}
    table = replace(load_table("table-ii"), columns=tuple(row), rows=(row,), free_space_impedance=impedance)
    header, line = to_plain(table).splitlines()
    names = header.split()[1:]
    return dict(zip(names, line.split(" ", len(names) - 1), strict=True))


@pytest.mark.parametrize(
    ("antenna", "numbers"),
    [
        (Monopole(0.001, 0.5, Gap(0.03)), ["0", "0", "0", "0", "0.015", "0"]),
        (
            Dipole(0.001, 0.5, Gap(0.02, -0.1), wire_impedance=(3, 40), loads=[Load((5, -6), 0.03, 0.15)]),
            ["3", "40", "0", "0", "-0.1", "1 5 -6 0.03 0.15"],
        ),
        (Dipole(0.001, 0.5, Gap(0.02), surroundings=Twin(0.3, (73, -42.5))), ["0", "0", "73", "-42.5", "0", "0"]),
    ],
)
def test_plain_gives_a_number_for_what_a_row_has_as_text_or_leaves_to_a_default(antenna, numbers):
    row = plain_row(antenna)
    names = "wire_resistance", "wire_reactance", "twin_resistance", "twin_reactance", "gap_position", "loads"
    assert [row[name] for name in names] == numbers
    assert list(row)[-2:] == ["digits", "loads"]


def test_plain_gives_120_pi_to_fifteen_more_digits():
    assert plain_row(CABLE, "120pi")["free_space_impedance"] == "376.99111843077518862"  # pi = 3.14159265358979323846


def test_two_pi_radians_are_a_wavelength():
    assert float(wavelengths("18.84955592153876")) == pytest.approx(3, rel=1e-15)
