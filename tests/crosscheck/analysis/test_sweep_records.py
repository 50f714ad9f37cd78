"""A sweep from its arguments to its files, mostly with admittances that are made up."""

import math
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction as F
from types import SimpleNamespace

import pytest

from crosscheck.analysis import sweep_files
from crosscheck.analysis.cavity import cavity_of, interior_zeros
from crosscheck.analysis.records import Solved, solved, wavelength_fields
from crosscheck.analysis.sweep_files import SolvedSpan
from crosscheck.analysis.sweeps import at_plane, solve_span, span_of
from crosscheck.analysis.values import Solver, lossy, reach
from reference import Admittance, Coax, Dipole, Gap, Ground, InputError, Load, Metal, Monopole, Twin
from reference.problem import PI

C = 299792458
WHIP = Monopole("1mm", "3cm", Coax(2, permittivity=4))
METRIC = Dipole("1mm", "1m", Gap("1cm"))
RESISTOR = Load((30, 0), 0.01, 0)


def dipole(**more):
    return Dipole(0.001, 0.5, Gap(0.01), **more)


@pytest.mark.parametrize(
    ("antenna", "loses", "distance"),
    [
        (Monopole(0.01, math.inf, Coax(2)), False, 0),
        (dipole(loads=[Load((0, 30), 0.01, 0.1)], wire_impedance=(0, 5)), False, 0.25),
        (dipole(loads=[Load((0, 30), 0.01, 0.1), RESISTOR]), True, 0.25),
        (dipole(wire_impedance=(5, 0)), True, 0.25),
        (dipole(wire_impedance=Metal(1e8, conductivity="copper")), True, 0.25),
        (dipole(surroundings=Ground(3)), False, 3.25),
        (dipole(surroundings=Ground(3, permittivity=4)), True, 3.25),
        (dipole(surroundings=Twin(5, (0, 50))), False, 5.25),
        (dipole(surroundings=Twin(5, (50, 0))), True, 5.25),
    ],
)
def test_what_is_lossy_and_how_far_a_wave_reaches(antenna, loses, distance):
    assert (lossy(antenna), reach(antenna)) == (loses, distance)


def test_the_cavities_and_their_resonances():
    antennas = (
        WHIP,
        Dipole(0.001, 0.5, Gap(0.01, open=True), end="rod"),
        dipole(end="rod"),
        Monopole(0.01, math.inf, Coax(2)),
    )
    assert list(map(cavity_of, antennas)) == ["tube", "open gap", None, None]
    assert interior_zeros() == pytest.approx([2.404826, 5.520078, 8.653728, 11.791534])  # All below ka = 4 pi.


def test_a_span_has_one_range_and_both_its_ends_are_supported():
    for frequency, cause in (("1:2GHz", "frequency and length are both ranges"), (C, "length")):
        with pytest.raises(InputError, match=cause):
            span_of(METRIC, frequency, "1:1e5m")


def test_digits_of_the_modulus_come_in_siemens_with_b_for_engineers(monkeypatch):
    model = SimpleNamespace(confirmed=lambda *_: ([6 + 8j], None), estimate=lambda digits: digits)
    monkeypatch.setattr("crosscheck.analysis.values.Models", lambda *_: lambda _: model)
    y = Solver(F(400), digits=7, by_modulus=True).admittance(dipole())
    assert (y.conductance, y.susceptance, y.error * 10**7) == (F("0.015"), F("-0.02"), pytest.approx(0.025))
    assert Solver(digits=7).admittance(dipole()) == 7


@dataclass(frozen=True)
class Ruler(Solver):
    """Its admittance is the antenna's length, and its efficiency 1/(1 + length)."""

    asked: list = field(default_factory=list)

    def sweep(self, sweep, points):
        return [sweep.at(point).length for point in points]

    def from_solution(self, antenna, fast, slow):
        self.asked.append(antenna)
        solution = SimpleNamespace(admittance=antenna.length, efficiency=1 / float(1 + antenna.length))
        return (slow if self.digits else fast)(solution)


@pytest.mark.parametrize(("lengths", "most_solves"), [("0.5:0.7m:101", 40), ("0.1:4m:60:log", 60)])
def test_the_efficiency_is_fitted_along_close_points_and_has_five_right_digits(lengths, most_solves):
    solver = Ruler()
    span = span_of(Dipole("1mm", "1m", Gap("1cm"), wire_impedance=(5, 0)), C, lengths)
    found = solve_span(span, solver, efficiency=True)
    assert found == [(x, Decimal(f"{1 / float(1 + x):.5f}")) for x in map(F, span.points)]
    assert len(solver.asked) <= most_solves
    assert solved(dipole(loads=[RESISTOR]), solver) == (0.5, Decimal("0.66667")) and not solve_span(span, solver)[0][1]


@pytest.mark.parametrize("antenna", [Monopole(0.01, 1, Coax(2)), dipole(loads=[RESISTOR])])
def test_a_sweep_by_the_reference_has_every_point_once_and_in_order(antenna):
    found = solve_span(span_of(antenna, None, "1:9:9"), Ruler(digits=7), 1, efficiency=True)
    assert found == [(n, Decimal(f"{1 / (1 + n):.7f}") if antenna.loads else None) for n in range(1, 10)]


@pytest.mark.parametrize(
    ("antenna", "frequency", "length", "plane", "ohms"),
    [
        (WHIP, (3 * C, 9 * C, 2), None, F(1, 24), 30 * math.log(2)),
        (METRIC, 3 * C, "1:2m:2", F(1, 12), 75),
        (dipole(), None, "1:2:2", F(1, 4), 75),
    ],
)
def test_an_odd_number_of_quarter_waves_inverts_the_admittance(antenna, frequency, length, plane, ohms):
    feed = [Solved(Admittance(0.03, 0.04, 0, 0), Decimal("0.7"))] * 2
    moved = at_plane(span_of(antenna, frequency, length), feed, plane, 120 * PI, F(75))
    expected = pytest.approx(1 / (0.03 + 0.04j) / ohms**2), Decimal("0.7")
    assert [(y.to_complex("engineering"), share) for y, share in moved] == [expected] * 2


@pytest.mark.parametrize(("metres", "digits", "threes"), [(1, None, 15), (10, None, 15), (1000, None, 17), (1, 20, 30)])
def test_sizes_in_wavelengths_have_more_digits_on_a_long_arm_and_beside_the_reference(metres, digits, threes):
    (row,) = wavelength_fields(METRIC, [(F(C, 3), METRIC.with_length(f"{metres}m").length)], digits)
    assert row["radius"] == "0.000" + "3" * threes


@pytest.mark.parametrize(
    ("feed", "more"),
    [
        (Gap("1cm", "7cm"), {}),
        (Gap("1cm"), {"surroundings": Twin("1m")}),
        (Gap("1cm"), {"loads": [Load((5, 0), "1cm", 0)]}),
    ],
)
def test_sizes_that_might_touch_keep_their_exact_proportions(feed, more):
    antenna = Dipole("1mm", "0.7m", feed, wire_impedance=(6, 0), **more)
    for row, ohms in zip(
        wavelength_fields(antenna, [(F(n * C, 3), antenna.length) for n in (1, 2)], None), (18, 9), strict=True
    ):
        assert F(row["length"]) == 700 * F(row["radius"]) and row["wire_impedance"].startswith(str(ohms))


def result_of(antenna, frequency, length, digits=None, plane=0):
    """On 50 ohms, 10 + 20j ohms reflect (-1 + j)/2; -25 ohms reflect -3; and a match reflects nothing."""
    found = [Admittance(g, b, 3.04e-8, 3e-9, digits) for g, b in ((0.02, -0.04), (-0.04, 0.0), (0.02, 0.0))]
    span = span_of(antenna, frequency, length)
    return SolvedSpan(
        span, Solver(F(377), digits=digits), [Solved(y, Decimal("0.750")) for y in found], F(50), F(plane)
    )


def test_a_csv_file_says_what_was_solved_and_has_only_the_right_digits():
    lines = sweep_files.csv_text(result_of(METRIC, C, "1:3m:3", plane="0.25")).splitlines()
    assert lines[1].startswith("# antenna: dipole, open tube, a = 1 mm at 299.792458 MHz; gap of 10 mm")
    assert lines[2:6] + lines[7:10] == [
        "# solver: fast path; method exact",
        "# free_space_impedance: 377",
        "# reference_impedance: 50",
        "# reference_plane_m: 0.25",
        "# frequency_hz: 299792458",
        "# units: radius, length and the sizes of gap and loads in wavelengths; G and B in siemens; R and X in ohms",
        "length_m,radius,length,end,dipole,gap,reading,method,conductance,susceptance,resistance,"
        "reactance,vswr,efficiency,s11_real,s11_imaginary,s11_db,reference_impedance",
    ]
    assert lines[10] == (
        "1,0.001,1,tube,true,0.01,mean,exact,2.000000e-02,-4.00000e-02,1.00000e+01,2.00000e+01,5.8284e+00,"
        "7.50e-01,-5.00000e-01,5.000000e-01,-3.01030e+00,50"
    )
    assert [line.split(",")[-2] for line in lines[11:]] == ["9.54243e+00", ""]  # 20 log 3.
    assert [line.split(",")[2] for line in lines[11:]] == ["2", "3"]


@pytest.mark.parametrize(("digits", "written"), [(None, 17), (20, 37)])
def test_the_errors_are_rounded_up_and_s11_has_spare_digits_in_a_touchstone_file(digits, written):
    result = result_of(WHIP, "1:3GHz:3", None, digits)
    *_, accuracy, options, first, _, _ = sweep_files.touchstone_text(result).splitlines()
    half = f"5.{'0' * (written - 1)}e-01"
    assert (options, first) == ("# Hz S RI R 50", f"1000000000 -{half} {half}")
    assert "Y is within 1.6e-06 of" in accuracy and sweep_files.rows(result)[0]["error"] == "3.2e-08"


@pytest.mark.parametrize(("g", "b", "share"), [(0.06, -0.08, 3 / 8), (-0.06, 0, 3)])
def test_the_share_of_the_power_that_is_not_reflected(g, b, share):
    assert sweep_files.conductance_share(Admittance(g, b, 0, 0), F(50)) == pytest.approx(share)
