"""Columns and cells that a table seldom has: each is read, or is refused or named, and none is lost in silence."""

import json

import numpy as np
import pytest
import whip
from solver_files import words

import fastpath
from crosscheck import InputError, validate_file
from reference import Dipole, Gap

DIPOLE = {"dipole": True, "radius": 0.001, "length": 0.5, "gap": 0.02}
SOLUTION = fastpath.solve(Dipole(0.001, 0.5, Gap(0.02)), convention="engineering")
Z, THETA = np.array([0.05, 0.1, 0.15, 0.2]), np.array([30.0, 60, 90, 130])


@pytest.fixture
def judged(tmp_path):
    def judged(columns, **options):
        rows = (",".join(f"{x:.9e}" for x in row) for row in zip(*np.broadcast_arrays(*columns.values()), strict=True))
        (tmp_path / "run.csv").write_text("\n".join([",".join(columns), *rows]))
        return validate_file(tmp_path / "run.csv", **DIPOLE, tolerance=1e-3, **options)

    return judged


@pytest.mark.parametrize("cell", ["(nan,1)", "(1,nan)", "(nan,nan)"])
def test_a_pair_that_lacks_either_part_has_no_value(cell):
    first, second = whip.read(f'f (GHz),Z\n2.2,"{cell}"\n2.4,"(4,3)"').samples
    assert first.fault and not first.parts and not second.fault


def test_a_reference_impedance_in_two_columns_is_complex():
    """S11 is 0, so the antenna is the reference impedance, or its conjugate if the waves are power waves."""
    (sample,) = whip.read("f (GHz),re S11,im S11,re Z0,im Z0\n2.2,0.000000,0.000000,40.00000,30.00000").samples
    assert sample.parts[0].value == pytest.approx(40 / 2500)
    assert abs(sample.parts[1].value) + sample.parts[1].slack >= 30 / 2500


def test_the_option_overrules_a_column_of_reference_impedances_and_says_so():
    results = whip.read("f (GHz),re S11,im S11,Z0\n" + whip.rows("{f},{sre},{sim},50", 75), reference_impedance=75)
    whip.assert_whip(results)
    assert "--reference-impedance is used in place of" in whip.notes(results)


def test_two_lists_of_rows_in_one_document_must_be_told_apart():
    rows = [{"f (GHz)": float(ghz), "R": z.real, "X": z.imag} for ghz, z in zip(whip.GHZ, whip.OHMS, strict=True)]
    with pytest.raises(InputError, match="both 'coarse' and 'fine' hold rows"):
        whip.read(json.dumps({"coarse": rows[:1], "fine": rows}))
    whip.assert_whip(whip.read(json.dumps({"coarse": rows[:1], "rows": rows})))


@pytest.mark.parametrize(
    ("columns", "reason"),
    [
        ({"theta (deg)": THETA, "gain": SOLUTION.gain(THETA), "E": 7}, "one letter may be anything"),
        ({"z": Z, "abs current": abs(SOLUTION.current(Z)), "Q": 7}, "one letter may be anything"),
        (
            {"z": Z, "plane_wave": 60, "abs current": abs(SOLUTION.received_current(Z, 60)), "abs charge": 7},
            "the charge under a plane wave has no true value here",
        ),
    ],
)
def test_a_result_that_is_not_judged_is_named_beside_the_verdict(judged, columns, reason):
    report = judged(columns)
    assert report.passed and report.cautions and reason in words(report)


def test_a_gain_beside_an_impedance_is_named_too(judged):
    z = SOLUTION.admittance.impedance("engineering")
    report = judged({"R": [z.real], "X": z.imag, "gain (dBi)": 2.2})
    assert report.passed and report.cautions and "gain (dBi)" in words(report)


def test_and_so_is_a_vswr_beside_a_gain(judged):
    report = judged({"theta (deg)": THETA, "gain": SOLUTION.gain(THETA), "VSWR": 7})
    assert report.cautions and "VSWR" in words(report)


@pytest.mark.parametrize(("heading", "factor"), [("A", 1), ("amps", 1), ("mA", 1e3), ("uA", 1e6)])
def test_a_current_in_each_unit(judged, heading, factor):
    assert judged({"z": Z, f"abs current ({heading})": factor * abs(SOLUTION.current(Z))}).passed


def test_a_table_may_have_500_columns_and_no_more():
    def table(count):
        others = range(count - 3)
        return (
            ",".join(["f (GHz),R,X", *(f"note{n}" for n in others)])
            + "\n"
            + whip.rows("{f},{zre},{zim}" + ",0" * len(others))
        )

    whip.assert_whip(whip.read(table(500)))
    with pytest.raises(InputError, match="500"):
        whip.read(table(501))
