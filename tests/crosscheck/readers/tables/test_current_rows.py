"""The heights, values and slacks that are read from a table of currents or charges, and the rows that have none."""

import math

import pytest
from solver_files import LIGHT

from crosscheck.description.writing import FIELDS_ALONE
from crosscheck.readers.formats import read_results
from crosscheck.readers.options import ReadingOptions
from crosscheck.readers.text import Text
from reference.problem import InputError

WHIP = {"radius": "0.001", "gap": "0.01", "length": "0.25"}
DIPOLE = WHIP | {"dipole": "true"}
#: The same whip at a wavelength of 4 m.
IN_METRES = {"radius": "4mm", "gap": "40mm", "length": "1m", "frequency": f"{LIGHT / 4}Hz"}
DRIVEN = "The current is taken to be for one volt at the feed"


def read(content, antenna=WHIP, **options):
    return read_results(Text("file", content), ReadingOptions(antenna, **options))


def spots(results):
    (curve,) = results.samples[0].fields.curves
    return curve.spots


def faults(results):
    return [(sample.place, sample.fault, sample.skipped) for sample in results.samples if sample.fault]


def left_out(results):
    return [(omission.place, omission.why, omission.results) for omission in results.account.left_out]


@pytest.mark.parametrize(
    ("columns", "cells", "value", "slack"),
    [
        ("abs(I) (mA)", "12.5", 12.5, 0.05),
        ("abs(I) (mA)", "0.3", 0.3, 0.05),
        ("abs(I) (mA)", "4.0e-2", 0.04, 0.0005),
        # A zero is exact, unless it is one of a column of fixed decimals.
        ("abs(I) (mA)", "0", 0, 0),
        ("abs(I) (mA)", "0.0", 0, 0),
        ("abs(I) (mA)", "0.000E+00", 0, 0),
        ("abs(I) (mA)", "0.00", 0, 0.005),
        ("abs(I) (mA)", "-inf", math.nan, 0),
        ("dB(I) (mA)", "40", 100, 5.92537),  # Half a decibel is a factor of 1.0592537.
        ("dB(I) (mA)", "-Inf", 0, 0),
        ("dB(I) (mA)", "NaN", math.nan, 0),
        # The phase is reversed, and the slacks of the two parts add up.
        ("re(I) (mA),im(I) (mA)", "3.1,-4.25", 3.1 + 4.25j, 0.055),
        ("re(I) (mA),im(I) (mA)", "3.25,4.1", 3.25 - 4.1j, 0.055),
        # A part of zero is no coarser than the other part.
        ("re(I) (mA),im(I) (mA)", "0,4.25", -4.25j, 0.01),
        ("re(I) (mA),im(I) (mA)", "3.25,0", 3.25, 0.01),
        ("re(I) (mA),im(I) (mA)", "0,0", 0, 0),
        ("re(I) (mA),im(I) (mA)", "3.1,NaN", math.nan, 0),
        # But a phase of zero is: 0.5 rad moves 4 by up to 2 sideways, and by 4 * 0.5**2 / 2 inwards.
        ("abs(I) (mA),phase(I) (rad)", "4.000000,0", 4, 2.5),
    ],
)
def test_a_current_and_its_slack_in_milliamperes(columns, cells, value, slack):
    (spot,) = spots(read(f"z,{columns}\n0.1,{cells}"))
    assert (spot.where, 1000 * spot.value, 1000 * spot.slack) == pytest.approx((0.1, value, slack), nan_ok=True)


@pytest.mark.parametrize(
    ("columns", "notes"),
    [
        ("abs(I) (A),phase(I) (deg)", [f"{DRIVEN}, in exp(+j w t)."]),
        ("abs(I),phase(I) (deg)", ["The current has no unit, and is read in amperes.", f"{DRIVEN}, in exp(+j w t)."]),
        ("dB(I),colour", [f"{DRIVEN}."]),
    ],
)
def test_what_is_assumed_of_a_current_is_said(columns, notes):
    results = read(f"z,{columns}\n0.1,3,40")
    assert (results.kind, results.notes) == ("table of currents", notes)


def test_one_part_beside_a_magnitude_is_left_out_and_is_nothing_alone():
    assert left_out(read("z,abs(I),re(I)\n0.1,5,3")) == [("the column 're(I)'", "one part alone", True)]
    with pytest.raises(InputError, match=r"line 1: the current needs both of its parts, .* are 'z', 're\(I\)'; name"):
        read("z,re(I)\n0.1,3")


def test_a_negative_magnitude_is_refused():
    with pytest.raises(InputError, match=r'line 3: I = -0.5 is negative, so it is no magnitude; .*"I=current \(dB\)"'):
        read("z,I\n0.1,3\n0.2,-0.5")


@pytest.mark.parametrize(
    ("content", "antenna", "value", "unit"),
    [
        # Omega q times the wavelength is 2 pi c q.
        ("z,charge (pC/m)\n0.1,3", WHIP, 2 * math.pi * LIGHT * 3e-12, ""),
        ("z,abs(charge) (nC/m),phase(charge) (deg)\n0.1,3,0", WHIP, 2 * math.pi * LIGHT * 3e-9, ""),
        ("z (m),charge\n0.4,3e-12", IN_METRES, 2 * math.pi * LIGHT * 3e-12, "coulombs per metre"),
        ("z,charge\n0.1,3", WHIP, 3, "omega times the charge per wavelength"),
    ],
)
def test_a_charge(content, antenna, value, unit):
    results = read(content, antenna)
    assert (results.kind, spots(results)[0][:2]) == ("table of charges", pytest.approx((0.1, value)))
    assert results.notes[1:] == ([f"The charge has no unit, and is read as {unit}."] if unit else [])


def test_the_tip_has_no_charge_but_has_a_current():
    ((place, fault, skipped),) = faults(read("z,charge\n0.1,3\n0.25,4"))
    assert (place, fault.startswith("the charge is infinite on"), skipped) == ("line 3", True, True)
    both = read("z,I,charge\n0.1,5,3\n0.25,0,4")
    assert (both.kind, faults(both)) == ("table of currents", [])
    assert [curve.quantity for curve in both.samples[0].fields.curves] == ["current", "charge"]


def test_a_setting_is_no_charge():
    assert [spot.value for spot in spots(read("# charge = 7\nz,I\n0.1,5"))] == [5]


@pytest.mark.parametrize(
    ("columns", "antenna", "value", "unit"),
    [
        ("z (m)", IN_METRES, 0.75, "metre"),  # One volt a wavelength is a quarter of one volt a metre.
        ("z (wavelengths)", IN_METRES, 3, "wavelength"),
        ("z", WHIP, 3, "wavelength"),
    ],
)
def test_each_plane_wave_is_a_case(columns, antenna, value, unit):
    results = read(f"{columns},I (A),plane_wave (deg)\n0.1,3,0\n0.1,3,90", antenna)
    curves = [curve for sample in results.samples for curve in sample.fields.curves]
    assert [(x.quantity, x.wave_angle, x.spots[0].value) for x in curves] == [
        ("received current", angle, value) for angle in (0, 90)
    ]
    assert results.notes == [
        "The received current is taken to be with the gap shorted.",
        f"The wave's E_theta is taken to be one volt a {unit}.",
    ]


def test_a_wave_needs_an_angle_above_the_ground():
    assert faults(read("z,I,plane_wave (deg)\n0.1,3,91\n0.1,3,-1\n0.1,3,NaN")) == [
        ("line 2", "the wave's angle is not between 0 and 90 degrees", True),
        ("line 3", "the wave's angle is not between 0 and 90 degrees", True),
        ("line 4", "the wave's angle is no number", False),
    ]


@pytest.mark.parametrize(
    ("length", "z", "where"),
    [
        ("0.4999", "0.250", 0.24995),
        ("0.4999", "-0.250", -0.24995),
        ("0.4999", "0.24996", None),  # Its rounding does not reach the tip.
        ("0.4993", "-0.250", None),  # It does, but the tip is over a thousandth of the arm away.
        ("0.5", "0.25000000000001", 0.25),
    ],
)
def test_a_height_just_beyond_the_tip_is_the_tip(length, z, where):
    results = read(f"z,I\n{z},3", DIPOLE | {"length": length})
    if where is None:
        assert faults(results) == [("line 2", "z is not on the wire: it is measured from the middle", True)]
    else:
        assert spots(results)[0].where == where


def test_a_monopole_starts_at_the_ground():
    results = read("z,I\n0,3\n-0.1,3\nNaN,3\n0.25,0")
    assert [spot.where for spot in spots(results)] == [0, 0.25]
    assert faults(results) == [
        ("line 3", "z is not on the wire: it is measured from the ground", True),
        ("line 4", "z is no number", False),
    ]


@pytest.mark.parametrize(("rows", "most"), [(4, 1), (10, 2)])
def test_a_fifth_of_the_rows_may_be_off_the_wire_or_else_one(rows, most):
    def table(stray):
        return "z,I" + "\n0.3,3" * stray + "\n0.1,3" * (rows - stray)

    assert len(faults(read(table(most)))) == most
    with pytest.raises(InputError, match=f"line 2: in {most + 1} of the {rows} rows, z is not on the wire"):
        read(table(most + 1))


@pytest.mark.parametrize("quantity", ["current", "charge"])
def test_a_source_of_no_width_has_no_value_where_it_is(quantity):
    wire = {"radius": "0.001", "length": "0.5", "dipole": "true", "gap_position": "0.1"}
    results = read(f"z,{quantity}\n-0.1,3\n0,3\n0.1,3", wire, delta_gap=True)
    assert faults(results) == [("line 4", f"the {quantity} at a source of no width has no true value", True)]


def test_a_long_height_is_taken_to_be_rounded_except_in_our_own_tables():
    table = "z (wavelengths),charge\n0.12345,3"
    assert spots(read(table))[0].place_slack == pytest.approx(5e-6)
    assert spots(read("# written by: monopole-admittance 1\n" + table))[0].place_slack == 0
    cells = {"radius": "0.001", "gap": "0.01", "length": "0.25"}
    ours = ",".join(FIELDS_ALONE) + ",z,charge\n" + ",".join(cells.get(name, "") for name in FIELDS_ALONE)
    assert spots(read(ours + ",0.12345,3", {}))[0].place_slack == 0


def test_an_antenna_with_no_length_is_infinite_and_is_read_up_to_10000_wavelengths():
    results = read("z,I (A)\n1.001,3\n10000,3\n10001,3", {"radius": "0.001", "ratio": "3"})
    assert [spot.where for spot in spots(results)] == [1.001, 10000]
    assert results.notes == [f"{DRIVEN}.", "No length is given, so the antenna is taken to be infinite."]
