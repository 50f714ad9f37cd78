"""How a table is told to hold a pattern, and the directions, values and reference impedances that are read from it."""

import math
from fractions import Fraction

import pytest

from crosscheck.readers.formats import read_results
from crosscheck.readers.options import ReadingOptions
from crosscheck.readers.ports import REFERENCE_ADVICE
from crosscheck.readers.text import Text
from reference.problem import InputError

WIRE = {"radius": "0.001", "length": "0.25"}
WHIP = WIRE | {"gap": "0.01"}
DIPOLE = WHIP | {"dipole": "true"}
TWIN = DIPOLE | {"twin": "0.3"}


def read(content, antenna=WHIP, **options):
    return read_results(Text("file", content), ReadingOptions(antenna, **options))


def curves(results):
    return results.samples[0].fields.curves


def left_out(results):
    return [(omission.place, omission.why, omission.results) for omission in results.account.left_out]


@pytest.mark.parametrize(
    ("headings", "kind"),
    [
        ("theta (deg),gain (dBi),colour", "table of a pattern"),
        ("theta (deg),gain (dBi),segments", "table of a pattern"),
        ("theta (deg),gain (dBi),VSWR", "table of a pattern"),
        ("theta (deg),gain (dBi),resistance", "table of a pattern"),
        ("theta (deg),gain (dBi),re(Z0),im(Z0)", "table of a pattern"),
        ("theta (deg),gain (dBi),R,X", "table"),
        ("theta (deg),VSWR", "table"),
        ("gain (dBi),VSWR", "table"),
        ("theta (deg),E,VSWR", "table"),
        ("theta (deg),segments,VSWR", "table"),
        ("r (wavelengths),z (wavelengths),abs(Ez)", "table of a near field"),
        ("r,z (wavelengths),abs(Ez),G", "table of a near field"),
        ("z,abs(Ez),conductance,susceptance", "table"),
        ("z (wavelengths),abs(Ez),I", "table of currents"),
    ],
)
def test_the_headings_tell_the_kind_of_table(headings, kind):
    cells = ["0.1" if "wavelengths" in heading else "3" for heading in headings.split(",")]
    assert read(f"{headings}\n{','.join(cells)}").kind == kind


def test_one_complex_number_makes_z_an_impedance():
    assert read("z,I\n50,3\n30+40j,3").kind == "table"


@pytest.mark.parametrize(
    ("headings", "antenna", "message"),
    [
        ("gain (dBi),segments", WHIP, "a pattern needs theta, .* among 'gain \\(dBi\\)', 'segments'; add a column"),
        ("theta (deg),segments", WHIP, "a pattern needs a gain"),
        ("angle (deg),segments", WHIP, "the results need the columns G and B"),
        ("theta (deg),gain (dBi)", TWIN, "the pattern of a horizontal dipole or a twin needs phi"),
    ],
)
def test_a_refusal_says_what_a_pattern_lacks(headings, antenna, message):
    with pytest.raises(InputError, match=f"^file, line 1: {message}"):
        read(f"{headings}\n30,5", antenna)


@pytest.mark.parametrize(
    ("columns", "cells", "quantity", "value", "slack"),
    [
        ("gain (ratio)", "9", "gain", 3, 3 - math.sqrt(8.5)),
        ("gain (dBd)", "17.85", "gain", 10, 10 * (10 ** (0.005 / 20) - 1)),  # 20 dBi.
        ("E_theta (mV)", "7.5", "far field", 0.0075, 5e-5),
        ("re(E_theta) (V/m),im(E_theta) (V/m)", "-3.0,4.0", "shape", 5, 0.1),
        ("E_theta (V/m)", "-3.0+4.0j", "shape", 5, 0.1),
        ("abs(E_theta) (V/m),phase(E_theta) (deg)", "5.0,30", "shape", 5, 0.05),
    ],
)
def test_a_value_and_its_slack(columns, cells, quantity, value, slack):
    (curve,) = curves(read(f"theta (deg),{columns}\n30,{cells}"))
    assert (curve.quantity, curve.phased) == (quantity, False)
    assert curve.spots == (pytest.approx((30, value, slack, 0, 0)),)


def test_what_is_assumed_of_a_field_is_said():
    results = read("theta (deg),abs(E_theta) (V/m),phase(E_theta) (deg)\n30,5,40")
    assert results.notes == ["A field in V/m depends on the distance, so only its shape is judged."]
    why = "only the magnitude beside it has a true value"
    assert left_out(results) == [("the column 'phase(E_theta) (deg)'", why, False)]
    assert read("theta (deg),E_theta\n30,5").notes == [
        "The far field has no unit, and is read in volts.",
        "The far field is taken to be for one volt at the feed.",
    ]


@pytest.mark.parametrize(
    ("antenna", "angle", "cells", "theta", "phi", "sign"),
    [
        (DIPOLE, "elevation", "-25,70", 115, 0, 1),
        (DIPOLE, "theta", "0,70", 0, 0, 1),
        (DIPOLE, "theta", "0.5,70", 0.5, 0, 1),
        (TWIN, "theta", "30,-70", 30, 290, 1),
        # Past the axis, the unit vector along theta points the other way.
        (DIPOLE, "theta", "-30,70", 30, 0, -1),
        (DIPOLE, "theta", "200,70", 160, 0, -1),
        (TWIN, "theta", "-30,250", 30, 70, -1),
    ],
)
def test_a_direction(antenna, angle, cells, theta, phi, sign):
    (curve,) = curves(read(f"{angle} (deg),phi (deg),E_theta (V)\n{cells},3+4j", antenna))
    assert [(spot.where, spot.azimuth, spot.value) for spot in curve.spots] == [(theta, phi, sign * (3 - 4j))]


def test_a_magnitude_keeps_its_sign_past_the_axis_and_an_upright_wire_needs_no_azimuth():
    results = read("theta (deg),phi (deg),E_theta (V)\n-30,70,5")
    assert curves(results)[0].spots[0].value == 5
    assert left_out(results) == [("the column 'phi (deg)'", "the true pattern is the same at every azimuth", False)]


def test_only_the_rows_with_a_twin_keep_their_azimuth():
    results = read("twin,theta (deg),phi (deg),gain (dBi)\n0.3,30,70,2\n,30,70,2\n0.3,30,NaN,2", DIPOLE)
    twin, alone, spoilt = results.samples
    assert [sample.fields.curves[0].spots[0].azimuth for sample in (twin, alone)] == [70, 0]
    assert (spoilt.fault, spoilt.skipped) == ("the angle is no number", False)


def test_directions_that_have_no_true_value():
    results = read("length,theta (deg),gain (dBi)\n0.25,90,2\n0.25,-91,2\ninf,30,2", {"radius": "0.001", "ratio": "3"})
    assert [(sample.fault, sample.skipped) for sample in results.samples] == [
        ("", False),
        ("the direction is below the ground", True),
        ("an infinite antenna has no pattern; give its length", True),
    ]


@pytest.mark.parametrize(
    ("setting", "options"),
    [("", {"horizontal": "true"}), ("# horizontal = true\n", {})],
)
def test_each_part_of_a_horizontal_dipoles_pattern_is_a_curve(setting, options):
    table = "theta (deg),phi (deg),gain_theta (ratio),gain_phi (ratio)\n30,70,9,16"
    results = read(setting + table, DIPOLE | {"above_ground": "0.3"} | options)
    assert [(curve.part, curve.spots[0].value) for curve in curves(results)] == [("theta", 3), ("phi", 4)]
    assert results.samples[0].antenna.surroundings.orientation == "horizontal"


def test_a_flag_called_horizontal_is_no_part_of_a_pattern():
    with pytest.raises(InputError, match="the results need the columns G and B"):
        read("horizontal,segments\ntrue,5")


def test_the_phi_part_of_an_upright_wire_is_cross_polar():
    (curve,) = curves(read("theta (deg),gain_theta (ratio),gain_phi (ratio)\n30,9,16"))
    assert (curve.spots[0].value, curve.cross[0].value) == (3, 4)


@pytest.mark.parametrize(
    ("feed", "column", "option", "ohms", "line"),
    [
        ({"gap": "0.01"}, "colour", None, 50, "a line of 50 ohms"),
        ({"cable_impedance": "75"}, "colour", None, 75, "the antenna's own cable"),
        ({"cable_impedance": "75"}, "Z0", None, 0.5, ""),
        ({"cable_impedance": "75"}, "Z0", Fraction(30), 30, ""),
    ],
)
def test_the_line_of_a_realised_gain(feed, column, option, ohms, line):
    content = f"length,theta (deg),gain (dBi),realised gain (dBi),{column}\n0.25,30,3,2,0.5\n-1,30,3,2,0"
    results = read(content, {"radius": "0.001"} | feed, reference_impedance=option)
    assert results.samples[0].reference == pytest.approx(ohms)
    assumed = [f"The realised gain is assumed to be for {line}. If it is not, give {REFERENCE_ADVICE}."]
    assert [note for note in results.notes if "assumed" in note] == (assumed if line else [])


def test_a_plain_gain_takes_its_line_only_from_the_option():
    table = "theta (deg),gain (dBi),Z0\n30,3,75"
    assert read(table).samples[0].reference == 50
    assert read(table, reference_impedance=Fraction(30)).samples[0].reference == 30


def test_a_realised_gain_needs_a_line_that_carries_power():
    with pytest.raises(InputError, match="line 3: the reference impedance has no positive real part"):
        read("theta (deg),realised gain (dBi),Z0\n30,3,75\n60,3,0")


def test_one_source_of_no_width_rules_out_the_realised_gain():
    results = read("gap,theta (deg),gain (dBi),realised gain (dBi)\n0.01,30,3,2\n,30,3,2", WIRE, delta_gap=True)
    assert [curve.quantity for curve in curves(results)] == ["gain"]
    why = "a source with no width has no true mismatch"
    assert left_out(results) == [("the column 'realised gain (dBi)'", why, True)]
