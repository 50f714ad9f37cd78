"""Tables of near fields, charges, received currents and patterns with an azimuth, from the file to the verdict."""

import numpy as np
import pytest
from solver_files import LIGHT, words

import fastpath
from crosscheck import validate_file
from reference.problem import Dipole, Gap, Ground, InputError, Twin

#: The wavelength is 2 m, so that a unit that is confused with it shows.
HERTZ = LIGHT / 2
WIRE = {"dipole": True, "radius": "4mm", "length": "1m", "gap": "40mm", "frequency": HERTZ}
LOW = {"above_ground": "0.6m", "ground_permittivity": 13, "ground_conductivity": 0.005}


def solved(surroundings=None):
    dipole = Dipole("4mm", "1m", Gap("40mm"), surroundings=surroundings)
    return fastpath.solve(dipole, frequency=HERTZ, convention="engineering")


def metres(values):
    return [f"{x!r}m" for x in values.tolist()]


X, Y, Z = np.array([[0.03, -0.04, 0.1], [-0.2, 0, -0.3], [0, 0, 0.8], [0.3, 0.4, 0.55], [-0.06, -0.08, 0.2]]).T
R = np.hypot(X, Y).round(12)
COS, SIN = np.divide([X, Y], np.maximum(R, 1e-9))
E_R, E_Z, H = solved().field(metres(R), metres(Z))
RZ, XYZ = {"r (m)": R, "z (m)": Z}, {"x [mm]": 1000 * X, "y [mm]": 1000 * Y, "z [mm]": 1000 * Z}


def parts(name, values, unit=""):
    return {f"Re({name}){unit}": values.real, f"Im({name}){unit}": values.imag}


def polar(name, values):
    return {f"{name}_mag": abs(values), f"{name}_phase_deg": np.angle(values, deg=True)}


@pytest.fixture
def validate(tmp_path):
    def run(columns, head="", form=".9e", **options):
        rows = (",".join(f"{x:{form}}" for x in row) for row in zip(*columns.values(), strict=True))
        (tmp_path / "run.csv").write_text("\n".join([head + ",".join(columns), *rows, ""]))
        return validate_file(tmp_path / "run.csv", **{**WIRE, "tolerance": 1e-6, **options})

    return run


FORMS = [
    RZ | parts("Er", E_R, " [V/m]") | parts("Ez", E_Z, " [V/m]") | parts("Hphi", H, " [A/m]"),
    {"rho (wavelengths)": R / 2, "z/h": 2 * Z} | parts("E_z", 2 * E_Z, " (V/wavelength)"),
    RZ | polar("E_rho", E_R) | {"|Ez| (mV/cm)": 10 * abs(E_Z)},
    XYZ | parts("Ex", E_R * COS) | parts("Ey", E_R * SIN) | parts("Ez", E_Z),
    XYZ | parts("Hz", 0 * H) | parts("Hy", H * COS) | parts("Hx", -H * SIN),
    XYZ | {"Hy (mA/m)": 1000 * abs(H * COS), "Hx (mA/m)": 1000 * abs(H * SIN)},
    XYZ | parts("Er", E_R),
    RZ | {"phi (deg)": np.degrees(np.arctan2(Y, X))} | parts("Ey", E_R * SIN),
    XYZ | {"emw.normE (V/m)": np.hypot(abs(E_R), abs(E_Z))},
    RZ | {"H (A/m)": abs(H)},
]


@pytest.mark.parametrize("columns", FORMS, ids=",".join)
def test_each_form_of_a_field_passes_and_fails_once_it_is_spoilt(validate, columns):
    report = validate(columns)
    assert (report.verdict, list(report.cautions), report.results.kind) == ("pass", [], "table of a near field")
    last = list(columns)[-1]
    assert validate(columns | {last: columns[last] * [1.001, 1, 1, 1, 1]}).verdict == "fail"


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"z (m)": Z} | parts("Ez", E_Z), "needs r and z, or x, y and z"),
        (RZ | {"Re(Ez)": E_Z.real}, "both its real and its imaginary part"),
        (RZ | parts("Ez", E_Z, " (m V/m)"), "no unit such as V/m"),
        (RZ | parts("Ex", E_R), "needs both x and y"),
        ({"r": R, "z": Z} | parts("Ez", E_Z), "no unit, but there is a frequency"),
        (RZ | {"Re(Ez) (V/m)": E_Z.real, "Im(Ez) (V/mm)": E_Z.imag}, "not per the same length"),
    ],
)
def test_a_doubtful_field_is_refused(validate, columns, message):
    with pytest.raises(InputError, match=message):
        validate(columns)


def test_a_setting_is_no_part_of_a_field_and_surroundings_have_none(validate):
    with pytest.raises(InputError, match=r"'er'.* looks like a material"):
        validate(RZ | parts("Ez", E_Z), head="# er = 2.1\n")
    with pytest.raises(InputError, match="a near field is not supported with surroundings"):
        validate(FORMS[0], **LOW)


def test_a_point_with_no_true_value_is_skipped_and_nan_elsewhere_fails(validate):
    r, z = np.append(R, [0.004, 0.001]), np.append(Z, [0.5, 0.3])
    rod = fastpath.solve(Dipole(0.002, 0.5, Gap(0.02), end="rod")).field(R / 2, Z / 2).e_z / 2
    report = validate({"r (m)": r, "z (m)": z, "|Ez|": np.append(abs(rod), [1e9, np.nan])}, end="rod")
    assert (report.verdict, report.counts["skipped"]) == ("pass", 2)
    assert "infinite on the rim of a tip" in words(report)
    assert "inside the metal" in words(report)
    assert validate(RZ | {"|Ez|": abs(E_Z) * [1, np.nan, 1, 1, 1]}).verdict == "fail"


def test_rounded_points_leave_a_field_undecided(validate):
    r = np.arange(1, 6) / 30
    field = {"|Hphi| (uA/m)": 1e6 * abs(solved().field(metres(r), "0.1m").h_phi)}
    columns = {"r (m)": r, "z (m)": 0 * r + 0.1} | field
    assert [validate(columns, form=".3f", tolerance=x).verdict for x in (1e-3, 0.03)] == ["undecided", "pass"]


def test_a_short_number_among_long_ones_excuses_nothing(validate):
    r = np.array([0.1, 0.1234567, 0.2])
    columns = {"r (m)": r, "z (m)": 0 * r, "|Hphi|": abs(solved().field(metres(r), "0m").h_phi) * [1.01, 1, 1]}
    assert validate(columns, form=".7g", tolerance=1e-3).verdict == "fail"


def test_a_charge_is_in_coulombs_per_metre(validate):
    z = np.array([-0.4, -0.1, 0.25, 0.49])
    # The equation of continuity, in exp(+j w t).
    above, below = (solved().current(metres(z + step)) for step in (1e-5, -1e-5))
    charge = -(above - below) / 2e-5 / (2j * np.pi * HERTZ)
    for columns in (parts("charge", charge), parts("q", 1e12 * charge, " (pC/m)")):
        assert validate({"z (m)": z} | columns, tolerance=1e-5).verdict == "pass"
    assert "opposite sign of time" in words(validate({"z (m)": z} | parts("charge", charge.conj())))


def test_each_plane_wave_is_a_case_of_its_own(validate):
    z, angles = np.array([-0.2, 0.3, -0.2, 0.3, 0.3]), np.array([30, 30, 70, 70, 120])
    ground = Ground("0.6m", permittivity=13, conductivity=0.005)
    current = solved(ground).received_current(metres(z), np.minimum(angles, 90))
    columns = {"z (m)": z, "plane_wave (deg)": angles} | parts("I", current)
    assert validate(columns, **LOW).counts == {"pass": 2, "fail": 0, "undecided": 0, "skipped": 1}
    assert validate(columns).counts["fail"] == 3
    with pytest.raises(InputError, match="not supported for a horizontal dipole"):
        validate(columns, horizontal=True, **LOW)


THETA, PHI = np.array([10, 50, 50, 75, -40]), np.array([0, 90, 30, -140, 20])
ANGLES = {"theta (deg)": THETA, "phi (deg)": PHI}
LEVEL = solved(Ground("0.6m", "horizontal", permittivity=13, conductivity=0.005))
#: A negative theta is the opposite azimuth, with both unit vectors reversed.
DIRECTIONS = abs(THETA), np.where(THETA < 0, PHI + 180, PHI)
E_THETA, E_PHI = (np.sign(THETA) * LEVEL.far_field(*DIRECTIONS, part) for part in ("theta", "phi"))
GAIN = LEVEL.gain(*DIRECTIONS)
SHARE = abs(E_PHI) ** 2 / (abs(E_THETA) ** 2 + abs(E_PHI) ** 2)


@pytest.mark.parametrize(
    "columns",
    [
        parts("E_theta", E_THETA, " (V)") | parts("E_phi", E_PHI, " (V)"),
        {"gain (ratio)": GAIN, "gain_theta (ratio)": GAIN * (1 - SHARE), "gain_phi (ratio)": GAIN * SHARE},
        {"E_total (V)": np.hypot(abs(E_THETA), abs(E_PHI))},
        {"E_theta (V/m)": abs(E_THETA) / 70, "E_phi (V/m)": abs(E_PHI) / 70},
    ],
    ids=",".join,
)
def test_both_parts_of_a_horizontal_dipoles_pattern_are_judged(validate, columns):
    report = validate(ANGLES | columns, head="# horizontal: true\n", **LOW)
    assert (report.verdict, list(report.cautions)) == ("pass", [])
    last = list(columns)[-1]
    report = validate(ANGLES | columns | {last: columns[last] * [1, 1, 1.01, 1, 1]}, horizontal=True, **LOW)
    assert report.verdict == "fail"
    assert "50 degrees from the zenith, at azimuth 30" in words(report)


def test_a_twins_pattern_needs_its_azimuth(validate):
    gain = {"gain (ratio)": solved(Twin("0.4m")).gain(*DIRECTIONS)}
    assert validate(ANGLES | gain, twin="0.4m").verdict == "pass"
    assert validate(ANGLES | gain | {"phi (deg)": PHI + 180}, twin="0.4m").verdict == "fail"
    with pytest.raises(InputError, match="needs phi"):
        validate({"theta (deg)": THETA} | gain, twin="0.4m")


@pytest.mark.slow
def test_the_near_field_of_a_real_solver(validate):
    nec = pytest.importorskip("PyNEC").nec_context()
    nec.get_geometry().wire(1, 25, 0, 0, -0.5, 0, 0, 0.5, 0.004, 1, 1)
    nec.geometry_complete(0)
    nec.fr_card(0, 1, 149.9, 0)
    nec.ex_card(0, 1, 13, 0, 1, 0, 0, 0, 0, 0)
    for card in (nec.ne_card, nec.nh_card):
        card(0, 5, 2, 9, -0.45, 0.1, -1, 0.25, 0.3, 0.25)
    columns = {}
    for index, name in enumerate("EH"):
        found = nec.get_near_field_pattern(index)
        columns |= {"x (m)": found.get_x(), "y (m)": found.get_y(), "z (m)": found.get_z()}
        for axis in "xyz":
            columns |= parts(name + axis, getattr(found, f"get_field_{axis}")())
    report = validate(columns, reading="centre", tolerance=0.05)
    assert report.verdict == "pass"
    assert all(0.003 < report.to_dict()[name]["error"] < 0.05 for name in ("electric_field", "magnetic_field"))
    assert "Electric field" in report.to_html()
