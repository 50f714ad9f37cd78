"""Plane waves, charges and near fields in real runs of nec2c and pymininec, and in the layouts of NEC-4 and NEC-5."""

import math
import re

import numpy as np
import pytest
from wire_codes import NEC4, NEC5, TEN_METRES, failures, nec2c, pymininec, read, unjudged

import fastpath
from reference.problem import InputError

DIPOLE = f"GW 1 25 0 0 -2.5 0 0 2.5 0.01;GE 0;{TEN_METRES}"
#: It lies along (3, 0, 4), far from the origin, and is drawn downwards.
TILTED = f"GW 1 25 9 3 5 6 3 1 0.01;GE 0;{TEN_METRES}"
MONOPOLE = f"GW 1 12 2 1 0 2 1 2.5 0.01;GE 1;GN 1;{TEN_METRES}"
RAISED = f"GW 1 25 2 1 0.5 2 1 5.5 0.01;GE 1;GN 2 0 0 0 13 0.005;{TEN_METRES}"
CENTRE, OFFSET = "EX 0 1 13 0 1 0", "EX 0 1 5 0 3 -4"
SHORT = f"GW 1 3 0 0 -2.5 0 0 2.5 0.01;GE 0;{TEN_METRES}"
GRID = "0 2 2 2 4 2.5 0.5 3 1 2"


def whole(content, **options):
    results = read(content, **options)
    assert not failures(results) and "not understood" not in [x.why for x in results.account.left_out]
    return results


def miss(values, truth):
    return abs(np.array(values) - truth).max() / abs(np.array(truth)).max()


def curve_error(sample, quantity):
    (curve,) = (curve for curve in sample.fields.curves if curve.quantity == quantity)
    z, values, *_ = map(np.array, zip(*curve.spots, strict=True))
    solution = fastpath.solve(sample.antenna)
    return miss(values, solution.charge(z) if quantity == "charge" else solution.received_current(z, curve.wave_angle))


def map_errors(sample):
    solution = fastpath.solve(sample.antenna)
    errors = {}
    for field in sample.fields.maps:
        r, z, parts, *_ = map(np.array, zip(*field.points, strict=True))
        e_r, e_z, h_phi = solution.field(r, z)
        errors[field.quantity] = miss(parts.T, [e_r, 0 * r, e_z] if field.quantity == "E" else [0 * r, h_phi, 0 * r])
    return errors


@pytest.mark.parametrize(
    "deck",
    [
        f"{DIPOLE};LD 4 1 13 13 50;LD 4 1 5 5 0 90;EX 1 2 1 0 -40 20 150 170",
        f"{TILTED};EX 1 1 2 0 70 30 55 0 100",
        f"{MONOPOLE};EX 1 2 1 0 -50 20 30 140",
        f"{RAISED};EX 1 1 2 0 65 20 30 0 110",
        f"{TILTED};PT 2 1 7 7;EX 1 1 2 0 70 30 55 0 100",
    ],
    ids=range(5),
)
def test_the_current_under_a_plane_wave(deck):
    samples = whole(nec2c(f"{deck};XQ")).samples
    assert len({sample.series_key for sample in samples}) == 2
    for sample in samples:
        assert (sample.parts, sample.fault) == ((), "")
        assert curve_error(sample, "received current") < 0.03
        assert all(spot.slack < 1e-3 * abs(spot.value) for spot in sample.fields.curves[0].spots)


def test_a_receiving_pattern_holds_the_same_currents():
    table, pattern = (whole(nec2c(f"{SHORT};PT {mode} 1 2 3;EX 1 2 2 0 30 0 10 15 25;XQ")).samples for mode in (0, 1))
    assert [sample.name for sample in table] == [sample.name for sample in pattern] and len(table) == 4
    for one, other in zip(table, pattern, strict=True):
        values = [[spot.value for spot in sample.fields.curves[0].spots] for sample in (one, other)]
        assert miss(*values) < 2e-4


@pytest.mark.parametrize(
    ("deck", "reason"),
    [
        (f"{SHORT};EX 1 1 1 0 0", "no electric field along the wire"),
        (f"{SHORT};EX 1 1 1 0 60 0 90", "no electric field along the wire"),
        (f"{SHORT};EX 2 1 1 0 60 0 0 0 0 0.5", "elliptically polarised"),
        (f"{SHORT};EX 4 0 0 0 1 1 1 0 0 1", "no plane wave"),
        (f"{SHORT};PT -1;EX 1 1 1 0 60", "no current is printed"),
        (f"{SHORT};PT 3 1 2 2;EX 1 2 1 0 60 0 0 10", "only a normalised receiving pattern"),
        (f"{MONOPOLE};EX 1 1 1 0 120", "from below the ground"),
        (f"GW 1 5 0 0 2 5 0 2 0.01;GE 1;GN 1;{TEN_METRES};EX 1 1 1 0 30", "only for one wire"),
        (f"GW 1 5 1 0 0 1 0 5 0.01;GX 1 100;GE 0;{TEN_METRES};EX 1 1 1 0 30", "only for one wire"),
    ],
    ids=lambda text: "" if ";" in text else text,
)
def test_a_wave_that_is_not_judged(deck, reason):
    (sample,) = whole(nec2c(f"{deck};XQ")).samples
    assert sample.skipped and reason in sample.fault, sample.fault


def test_what_a_plane_wave_scatters_is_named():
    results = whole(nec2c(f"{SHORT};PQ 0;EX 1 1 1 0 60;NE 0 1 1 1 1 1 1;RP 0 2 1 1000 40 0 10"))
    assert len(results.samples[0].fields.curves) == 1 and not results.samples[0].fields.maps
    assert unjudged(results) == ["charges and scattered fields under a plane wave"]


@pytest.mark.parametrize("deck", [f"{TILTED};{OFFSET}", f"{MONOPOLE};EX 0 1 1 0 0 2"], ids=["dipole", "monopole"])
def test_charges_and_near_fields_of_nec(deck):
    results = whole(nec2c(f"{deck};PQ 0;NE {GRID};NH 1 2 2 2 4 10 30 3 40 30"))
    (sample,) = results.samples
    assert [len(field.points) for field in sample.fields.maps] == [8, 8]
    assert curve_error(sample, "charge") < 0.03 and max(map_errors(sample).values()) < 0.03


def test_charges_beside_an_edge_are_left_out_and_named():
    results = whole(nec2c(f"{DIPOLE};{OFFSET};LD 4 1 20 20 50;PQ 0;XQ"))
    segments = [round(spot.where / 0.02) + 13 for spot in results.samples[0].fields.curves[1].spots]
    assert sorted(set(range(1, 26)) - set(segments)) == [1, 4, 5, 6, 19, 20, 21, 25]
    assert [why[:20] for why in unjudged(results)] == ["charges on segments "]


@pytest.mark.parametrize("power", ["", "--nf-power 100"])
def test_near_fields_of_mininec_are_those_of_one_volt(power):
    wire = "-f 29.98 -w 20,9,3,5,6,3,1,0.01 --excitation-pulse=5 --excitation-voltage 3+4j"
    results = whole(pymininec(f"{wire} --near-field 4,2.5,0.5,3,1,2,2,2,2 {power}"))
    errors = map_errors(results.samples[0])
    assert list(errors) == ["E", "H"] and max(errors.values()) < 0.12 and not unjudged(results)


def test_a_point_has_the_digits_of_its_card():
    (sample,) = whole(nec2c(f"{DIPOLE};{CENTRE};NE 0 2 1 1 0.01 0 1.23456 0.00123")).samples
    wall, beside = sample.fields.maps[0].points
    assert (wall.r, beside.r, beside.z) == pytest.approx((0.001, 0.001123, 0.123456), rel=1e-9)
    assert beside.place_slack < 2e-6


@pytest.mark.parametrize(
    ("deck", "why", "kept"),
    [
        (f"{DIPOLE};{CENTRE};NE 0 1 1 2 0 0 1 0 0 2", "inside the wire", 1),
        (f"{DIPOLE};{CENTRE};NH 0 1 1 2 0.01 0 0.1 0 0 1.2", "is infinite on", 1),
        (f"{DIPOLE};{CENTRE};NE 0 2 1 1 900 0 0 200", "more than 100 wavelengths", 1),
        (f"{MONOPOLE};EX 0 1 1 0 1;NE 0 1 1 3 1 0 -1 0 0 1", "below the ground", 2),
        (f"{DIPOLE};EX 5 1 13 0 1;NE 0 2 1 1 0.1 0 -0.1 0.2", "a source of no width", 1),
        (f"GW 1 3 0 0 1 0 0 6 0.01;GE 1;GN 1;EX 0 1 2 0 1;{TEN_METRES};NE 0 1 1 1 1 1 1", "over ground", 0),
    ],
    ids=range(6),
)
def test_points_with_no_true_value_are_left_out_and_named(deck, why, kept):
    results = whole(nec2c(deck))
    (named,) = unjudged(results)
    assert why in named and sum(len(field.points) for field in results.samples[0].fields.maps) == kept


def test_the_lines_of_a_point_of_mininec_are_left_out_together():
    results = whole(pymininec("-f 30 -w 4,0,0,1,0,0,6,0.01 --excitation-pulse=2 --near-field 0,0,2,1,1,1,2,1,1"))
    assert [len(omission.lines) for omission in results.account.left_out if omission.results] == [8, 8]
    assert [len(field.points) for field in results.samples[0].fields.maps] == [1, 1]


@pytest.mark.parametrize(
    ("cards", "lost", "fault"),
    [
        ("EX 0 1 2 0 1;NE 0 1 1 2 1 1 1 0 0 1", r" +1\.0000 +1\.0000 +2\.0000 .*\n", "1 of 2 points"),
        ("EX 0 1 2 0 1;FR 0 2 0 0 20 1;NH 0 1 1 1 1 1 1;XQ", r"(?s)-+ NEAR MAG(?!.*NEAR MAG).*", "0 of 1 points"),
        ("EX 0 1 2 0 1;PQ 0;XQ", r" +3 +1 .*E-11.*\n", "charges has 2 of 3 segments"),
        ("EX 1 3 1 0 30 0 0 10;XQ", r"(?s)-+ EXCITATION -+\s+PLANE WAVE - THETA: +50.*", "2 of the EX card's 3"),
        ("EX 1 2 1 0 30 0 0 10;XQ", r"(?s)-+ CURRENTS AND(?!.*CURRENTS AND).*", "currents has 0 of 3"),
        ("PT 1 1 2 3;EX 1 2 1 0 30 0 0 10;XQ", r" +30\.00 +0\.00 .* 3\n", "currents has 1 of 2"),
        ("PT 1 1 2 2;EX 1 2 1 0 30 0 0 10;XQ", r" +40\.00 +0\.00 .*\n", "1 of the EX card's 2"),
    ],
    ids=range(7),
)
def test_a_table_of_nec_that_is_short_fails(cards, lost, fault):
    content = nec2c(f"{SHORT};{cards}")
    whole(content)
    (missing,) = failures(read(re.sub(lost, "\n", content)))
    assert fault in missing.fault


@pytest.mark.parametrize(
    ("cards", "old", "new"),
    [
        ("EX 0 1 2 0 1;NE 0 1 1 1 1 1 1", r"(1\.0000 +1\.0000 +1\.0000) +\S+", r"\1"),
        ("EX 0 1 2 0 1;NE 0 1 1 1 1 1 1", r"(1\.0000 +1\.0000 +1\.0000 +\S+)E-0.", r"\1"),
        ("EX 0 1 2 0 1;PQ 0;XQ", r"(E-11 +\S+E-11 +\S+E-11) .*", r"\1"),
        ("PT 1 1 2 2;EX 1 1 1 0 30;XQ", r"(30\.00 +0\.00 +\S+) +\S+", r"\1"),
    ],
    ids=range(4),
)
def test_a_damaged_row_of_nec_is_refused(cards, old, new):
    with pytest.raises(InputError, match="cut short or damaged"):
        read(re.sub(old, new, nec2c(f"{SHORT};{cards}")))


def test_a_direction_that_the_card_does_not_ask_for_is_not_read():
    (sample,) = read(nec2c(f"{SHORT};EX 1 1 1 0 30;XQ").replace("THETA:   30.00", "THETA:   80.00")).samples
    assert "does not match an EX card" in sample.fault


def test_near_fields_of_mininec_that_are_short_or_damaged():
    content = pymininec("-f 30 -w 4,0,0,1,0,0,6,0.01 --excitation-pulse=2 --near-field 1,0,2,1,1,1,2,1,1")
    (missing,) = failures(read(content[: content.rindex("   Z ")]))
    assert "3 of 4 points" in missing.fault
    (missing,) = failures(read(content[: content.rindex("    NEAR FIELDS")].rstrip("*")))
    assert "near magnetic fields" in missing.fault
    with pytest.raises(InputError, match="row is cut short or damaged"):
        read(re.sub(r"\n   Y  .*", "", content))


NEC4_CHARGES = """ - - - CHARGE DENSITIES - - -
  NO.   NO.     X        Y        Z      LENGTH     REAL        IMAG.       MAG.        PHASE
     4    1    .0000    .0000    .1750   .05000   3.0000E-11 -4.0000E-11  5.0000E-11  -53.130
     5E   1    .0000    .0000    .2500   .05000   6.0000E-11 -8.0000E-11  1.0000E-10  -53.130
"""
NEC5_CHARGES = """ - - - Wire Charge Densities - - -
   No.   No.     X            Y            Z          Length        Mag.         Phase
      4    1  0.00000E+00  0.00000E+00  1.75000E-01  5.00000E-02  5.00000E-11  -53.1301
"""


@pytest.mark.parametrize("content", [NEC4 + NEC4_CHARGES, NEC5 + NEC5_CHARGES], ids=["NEC-4", "NEC-5"])
def test_charges_in_fortrans_layouts(content):
    ((spot,),) = (curve.spots for curve in read(content).samples[0].fields.curves)
    assert (spot.where, spot.value) == pytest.approx((0.175, math.tau * 29.98e6 * 10 * (3e-11 + 4e-11j)))
