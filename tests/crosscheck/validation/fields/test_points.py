"""The errors of near fields and of charges, on planted ones."""

import json
from dataclasses import replace

import numpy as np
import pytest

import fastpath
from crosscheck.readers.fields import Curve, FieldMap, FieldPoint, Fields, Spot
from crosscheck.readers.places import Space
from crosscheck.readers.samples import Results, Sample
from crosscheck.validation import Report
from crosscheck.validation.fields.measures import field_measures
from crosscheck.validation.judging import Rules
from crosscheck.validation.tolerances import Tolerance
from reference.problem import FREE_SPACE_IMPEDANCE as ZETA
from reference.problem import Dipole, Gap, Monopole

TUBE = Dipole(0.002, 0.5, Gap(0.02))
SOLUTION = fastpath.solve(TUBE)
#: Beside the rim, on the wall, in the open, on the axis, and in the dark inside.
R, Z = np.array([[0.002, 0.250001], [0.002, 0.1], [0.2, 0.1], [0, 0.4], [0.001, 0.15]]).T
E_R, E_Z, H = SOLUTION.field(R, Z)
ZERO = 0 * H


def field_map(quantity, *parts, r=R, z=Z, place_slack=0):
    triples = zip(r.tolist(), z.tolist(), zip(*parts, strict=True), strict=True)
    return FieldMap(quantity, tuple(FieldPoint(*triple, 0, place_slack) for triple in triples))


def sample(printed, perturbed=()):
    fields = Fields(maps=(printed,)) if isinstance(printed, FieldMap) else Fields((printed,))
    return Sample("run", "", TUBE, fields=fields, perturbed_antennas=perturbed)


def measured(printed, perturbed=()):
    (found,) = field_measures(sample(printed, perturbed), ZETA, 0.01)
    return found


def test_each_point_is_held_to_its_own_size_however_large_another_is():
    assert abs(E_Z[0]) > 1000 * abs(E_Z[2])
    assert measured(field_map("E", E_R, ZERO, E_Z)).error < 1e-9
    scale = np.array([1, 1, 1.03, 1, 1])
    found = measured(field_map("E", E_R * scale, ZERO, E_Z * scale))
    assert (found.error, found.where) == (pytest.approx(0.03), "r = 0.2, z = 0.1 wavelengths")


def test_a_wrong_h_does_not_hide_behind_a_large_e():
    assert abs(E_R[0]) > 10 * float(ZETA) * abs(H[0])
    assert measured(field_map("H", ZERO, H * [1.03, 1, 1, 1, 1], ZERO)).error == pytest.approx(0.03)


def test_a_part_that_is_truly_zero_counts():
    assert measured(field_map("H", ZERO, H, H * [0, 0, 0.02, 0, 0])).error == pytest.approx(0.02)


@pytest.mark.parametrize("null", [3, 4])
def test_a_null_allows_noise_and_no_more(null):
    noise = abs(H[2]) * (np.arange(5) == null)
    assert [measured(field_map("H", ZERO, H + x * noise, ZERO)).verdict for x in (1e-4, 1e-2)] == ["pass", "fail"]


def test_a_field_that_could_not_be_wrong_is_not_passed():
    found = measured(field_map("H", ZERO[:1], ZERO[:1], ZERO[:1], r=R[3:4], z=Z[3:4]))
    assert (found.verdict, "only zeros would pass" in found.idle) == (None, True)


def test_the_rounding_of_a_point_or_of_the_radius_excuses_only_its_own_error():
    r, z = np.array([0.0021, 0.2]), np.array([0.2499, 0.1])
    e_r, e_z, _ = SOLUTION.field(r, z + np.array([2e-5, 0]))
    assert measured(field_map("E", e_r, ZERO[:2], e_z, r=r, z=z)).verdict == "fail"
    assert measured(field_map("E", e_r, ZERO[:2], e_z, r=r, z=z, place_slack=2e-5)).verdict == "undecided"
    wrong = field_map("E", e_r * [1, 1.02], ZERO[:2], e_z * [1, 1.02], r=r, z=z, place_slack=2e-5)
    assert measured(wrong).verdict == "fail"
    thicker = replace(TUBE, radius=0.00202)
    e_r, e_z, _ = fastpath.solve(thicker).field(r, z)
    printed = field_map("E", e_r, ZERO[:2], e_z, r=r, z=z)
    assert [measured(printed, perturbed).verdict for perturbed in ((), (thicker,))] == ["fail", "undecided"]


def test_a_point_that_is_rounded_into_the_wall_lies_on_it():
    on_wall = field_map("H", ZERO[:1], H[1:2], ZERO[:1], r=R[1:2] - 1e-7, z=Z[1:2], place_slack=2e-7)
    assert measured(on_wall).verdict == "pass"


def test_a_charge_beside_a_tip_does_not_excuse_the_rest():
    z = np.array([0, 0.2, 0.249999])
    charge = SOLUTION.charge(z)
    assert abs(charge[2]) > 10 * abs(charge[1])
    for factor, verdict in ((1, "pass"), (1.02, "fail")):
        spots = map(Spot, [*z, 0.25], [1e-6, factor * charge[1], charge[2], np.inf], [0] * 4)
        found = measured(Curve.of("charge", spots, phased=True))
        assert (found.verdict, found.left_out) == (verdict, {"the charge is infinite on the rim of a tip": 1})


def test_every_display_says_where_and_what_is_left_out():
    r, z = np.append(R, 0.002), np.append(Z, 0.25)
    parts = (np.append(part, 0) * 0.5 for part in (E_R, ZERO, E_Z))
    results = Results("run", "table", [sample(field_map("E", *parts, r=r, z=z))])
    report = Report.of(results, Rules(Tolerance(whole=0.01)))
    document = json.loads(json.dumps(report.to_dict()))
    where = document["cases"][0]["electric_field"]["where"]
    assert document["electric_field"]["error"] == pytest.approx(0.5)
    assert where in " ".join(str(report).split())
    assert where in report.to_junit()
    findings = {finding["name"]: finding["message"] for finding in document["findings"]}
    assert "1 where the field is infinite on the rim" in findings["points_left_out"]
    assert "is 0.5 times the true one" in findings["electric_field_scale"]


def test_a_charge_off_the_wire_or_on_an_edge_has_no_true_value():
    places = Space(TUBE)
    assert [places.why_no_charge(z) for z in (0.26, -0.26, -0.1)] == ["the place is not on the wire"] * 2 + [""]
    assert "infinite" in places.why_no_charge(0.01)
    assert Space(Monopole(0.002, 0.25, Gap(0.01))).why_no_charge(-0.1) == "the place is not on the wire"
