"""A row states its antenna exactly."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crosscheck.tables.antenna_rows import ANTENNA_COLUMNS, CABLE_COLUMNS, Problem, cells_of, in_columns, problem_of
from crosscheck.tables.benchmarks import CABLE_BENCHMARKS, WIRE_BENCHMARKS
from reference import Circuit, Coax, Dipole, Frill, Gap, InputError, Load, Metal, Monopole

LONG = "0." + "123456789" * 20
ODD = [
    Monopole(LONG, 1, Coax("1" + LONG[1:], "2" + LONG[1:])),
    Monopole(0.01, "inf", Frill(2)),
    Dipole(0.01, "inf", Frill(2)),
    Dipole(0.001, 1, Gap(LONG, 0), loads=[Load((0, 0), 0.01, "-" + LONG)], wire_impedance=(LONG, 0)),
    Dipole(0.001, 1, Gap(0.01), loads=[Load(Circuit("1234.5", inductance=0), 0.01, 0)] * 2),
    Monopole(0.001, 1, Gap(0.01), loads=[Load(Circuit(1e9, capacitance="1e-12", parallel=True), 0.01, 0.5)]),
    Monopole(0.001, 1, Gap(0.01), wire_impedance=Metal("14.2e6", conductivity="3.77e7")),
]
PROBLEMS = [Problem(x.antenna) for x in CABLE_BENCHMARKS + WIRE_BENCHMARKS] + [Problem(antenna) for antenna in ODD]
PROBLEMS += [Problem(Monopole(0.01, 0.25, Coax(2)), "report")]


def test_every_antenna_comes_back_from_its_row_alone_or_among_the_others():
    cells = [cells_of(problem, 5) for problem in PROBLEMS]
    assert [problem_of(row) for row in in_columns(cells)[1]] == PROBLEMS
    assert [problem_of(in_columns([row])[1][0]) for row in cells] == PROBLEMS


def test_only_a_gap_or_a_dipole_widens_the_table():
    cable, frill, dipole = (cells_of(Problem(antenna), 5) for antenna in ODD[:3])
    quantity, rows = in_columns([cable, frill])
    assert (quantity, [row["method"] for row in rows]) == ("admittance", ["exact", "tem"])
    assert all(row.keys() == set(CABLE_COLUMNS) for row in rows)
    quantity, rows = in_columns([cable, dipole])
    assert (quantity, {tuple(row) for row in rows}) == ("antenna_admittance", {ANTENNA_COLUMNS})


@given(st.integers(10**8, 10**9), st.integers(5, 60))
def test_rounding_keeps_bands_that_touch_each_other_the_ground_and_the_limit_at_the_tip(hertz, digits):
    mm = Fraction(hertz, 299_792_458_000)
    loads = [Load((Fraction(1, 3), 0), width * mm, at * mm) for width, at in ((2, 1), (4, 4), (10, 11))]
    true = Monopole(mm / 7, 17 * mm, Gap(2 * mm, mm), loads=loads)
    stated = problem_of(cells := cells_of(Problem(true), digits)).antenna
    gap, (same, second, last) = stated.feed.band(True), (load.band for load in stated.loads)
    assert (gap.low, gap, gap.high, second.high) == (0, same, second.low, last.low)
    assert 10 * (stated.length - last.high) == last.width
    for ours, theirs in ((stated.radius, true.radius), (stated.loads[0].ohms.resistance, Fraction(1, 3))):
        assert abs(ours / theirs - 1) < Fraction(1, 10 ** (digits + 14))
    assert cells_of(Problem(stated), digits) == cells


def test_an_open_gap_at_its_resonance_is_refused_before_any_work():
    with pytest.raises(InputError, match="the open gap resonates"):
        cells_of(Problem(Dipole(0.38274, 1, Gap(0.05, open=True), end="rod")), 5)
    cells_of(Problem(Dipole(0.38274, 1, Gap(0.05), end="rod")), 5)
