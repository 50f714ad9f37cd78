"""The tolerances on the complex value and on S11, the band, and the reference plane."""

import cmath
import math
from functools import cache

import numpy as np
import pytest
import skrf
from hypothesis import given, settings
from hypothesis import strategies as st
from solver_files import LIGHT, ROD, ROD_METRES, solved, words, write_sweep

import fastpath
from crosscheck import validate_file
from crosscheck.readers.samples import Reading, Results, Sample
from crosscheck.validation.judging import Rules, judged
from crosscheck.validation.reflection import s11_error
from crosscheck.validation.tolerances import Tolerance
from reference import Coax, Dipole, Gap, InputError, Monopole

HERTZ = np.array([1e9, 6e9, 9e9])
CABLE = 376.730313412 * math.log(2) / math.tau


@cache
def true():
    return solved(ROD_METRES, HERTZ)


@pytest.fixture
def judge(tmp_path):
    def judge(y, digits=13, **options):
        return validate_file(write_sweep(tmp_path / "run.csv", HERTZ, y, digits), **ROD, **options)

    return judge


def moved(step, ohms):
    """The true Y with `step` added to its S11."""
    s11 = (1 - ohms * true()) / (1 + ohms * true()) + step
    return (1 - s11) / (1 + s11) / ohms


@pytest.mark.parametrize(("size", "verdict"), [(0.0199, "pass"), (0.0201, "fail")])
def test_the_tolerance_is_on_the_complex_value(judge, size, verdict):
    report = judge(true() * (1 + size * cmath.exp(1j)), tolerance="2%").to_dict()
    assert (report["verdict"], report["admittance"]["verdict"], report["tolerance"]) == (verdict, verdict, 0.02)
    assert report["admittance"]["error"] == pytest.approx(size, rel=1e-8)
    assert report["conductance"]["error"] > 1 and report["conductance"]["verdict"] is None


@pytest.mark.parametrize(("option", "ohms"), [(None, CABLE), ("cable", CABLE), (75, 75)])
@pytest.mark.parametrize(("size", "verdict"), [(0.0099, "pass"), (0.0101, "fail")])
def test_the_s11_tolerance_is_against_the_reference_impedance(judge, option, ohms, size, verdict):
    report = judge(moved(size * 1j, ohms), s11_tolerance=0.01, reference_impedance=option).to_dict()
    assert (report["verdict"], report["s11"]["error"]) == (verdict, pytest.approx(size, rel=1e-8))
    assert report["cases"][0]["reference_impedance"] == pytest.approx(ohms)


def test_both_tolerances_must_hold_and_rtol_then_has_no_say(judge):
    y = true() * 1.01
    assert "--rtol and --atol are not used" in words(report := judge(y, tolerance=0.02, s11_tolerance=0.02, rtol=1e-9))
    assert report.passed
    assert not judge(y, tolerance=0.02, s11_tolerance=1e-4).passed
    assert not judge(y, tolerance=1e-4, s11_tolerance=0.02).passed


@pytest.mark.parametrize("option", ["tolerance", "s11_tolerance"])
def test_a_right_solver_with_few_digits_is_undecided_and_is_told_what_would_pass(judge, option):
    report = judge(true(), digits=3, **{option: 1e-7})
    assert report.to_dict()["counts"]["undecided"] == 3
    assert judge(true(), digits=3, **{option: report.to_dict()["notes"][-1].split()[-1].rstrip(".")}).passed


@settings(max_examples=200)
@given(*[st.complex_numbers(max_magnitude=0.1)] * 2, st.floats(0, 0.01), st.floats(0, 1), st.floats(0, 7))
def test_the_doubt_of_s11_covers_every_value_that_rounding_hides(true, miss, doubt, share, angle):
    def s11(y):
        return (1 - 50 * y) / (1 + 50 * y)

    true = complex(abs(true.real), true.imag)
    error, most = s11_error(true, miss, doubt, 50)
    if most < 1e6 and error < 1e6:
        step = doubt * cmath.exp(1j * angle)
        hidden = abs(s11(true + miss + share * step) - s11(true - (1 - share) * step))
        assert abs(hidden - error) <= most + 1e-9 * (1 + error) ** 2


def test_the_reference_settles_a_fine_tolerance_on_the_complex_value(tmp_path):
    """The values are row 1 of MANY_DIGITS in tests/support/expected.py."""
    (tmp_path / "run.csv").write_text("G,B\n7.352982711761262679468848e-3,4.784949191200244878134190e-3")
    (case,) = validate_file(tmp_path / "run.csv", radius=0.0159, ratio=2, tolerance=1e-15).to_dict()["cases"]
    assert (case["verdict"], case["truth"]) == ("pass", "reference")


def test_every_report_leads_with_the_errors_and_rtol_points_to_the_tolerance(judge):
    y = true() * (1 + 0.001j)
    report = judge(y, rtol=0.01)
    assert str(report).split("\n\n")[1].startswith("Y error: 0.10% at worst")
    assert not report.passed and "--tolerance judges the complex value instead: 0.0011 would" in words(report)
    assert judge(y, tolerance=0.0011).passed
    assert "--tolerance" not in words(judge(true() * 1.1, rtol=0.01))


def test_rows_outside_the_band_are_skipped_and_counted(judge):
    y = true() * [math.nan, 1, 1]
    report = judge(y, band="6GHz:9GHz")
    assert report.passed and report.to_dict()["counts"] == {"pass": 2, "fail": 0, "undecided": 0, "skipped": 1}
    assert "outside --band, 6 GHz to 9 GHz" in words(report)
    assert not judge(y, band=("0", "6GHz")).passed
    with pytest.raises(InputError, match=r"no row can be judged: .*outside --band"):
        judge(y, band="2GHz:3GHz")


@pytest.mark.parametrize("metres", [0.004, 0.25, -0.001])
def test_the_reference_plane_undoes_a_line_of_scikit_rf(tmp_path, metres):
    filled = Monopole("0.001", "0.01", Coax(2, 2.25), end="rod")
    y, ohms = solved(filled, HERTZ), CABLE / 1.5
    cable = skrf.media.DefinedGammaZ0(
        skrf.Frequency.from_f(HERTZ, unit="Hz"), z0=ohms, gamma=1.5j * math.tau * HERTZ / LIGHT
    )
    seen = cable.line(metres, "m") ** cable.load((1 - ohms * y) / (1 + ohms * y))
    path, options = write_sweep(tmp_path / "run.csv", HERTZ, seen.y[:, 0, 0]), ROD | {"permittivity": 2.25}
    assert validate_file(path, **options, reference_plane=f"{metres}m", tolerance=1e-9).passed
    assert not validate_file(path, **options, tolerance=0.01).passed
    write_sweep(path, HERTZ, seen.y[:, 0, 0], digits=3)
    assert validate_file(path, **options, reference_plane=f"{metres}m").verdict == "undecided"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"reference_plane": 4}, "needs a unit"),
        ({"reference_plane": "1e9m"}, "beyond the limit"),
        ({"reference_impedance": -50}, "reference-impedance"),
        ({"band": "1GHz"}, "START:STOP"),
        ({"band": "3GHz:1GHz"}, "below its start"),
        ({"band": 3}, "band"),
        ({"tolerance": 0}, "tolerance"),
        ({"tolerance": "x%"}, "tolerance"),
        ({"s11_tolerance": math.nan}, "s11_tolerance"),
        ({"mesh_sizes": ["1mm", "2", "3"]}, "every size a unit"),
    ],
)
def test_unusable_options_are_named(judge, options, message):
    with pytest.raises(InputError, match=message):
        judge(true(), **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"ratio": 2, "band": "1GHz:2GHz"}, "needs frequencies"),
        ({"ratio": 2, "reference_plane": "4mm"}, "needs a frequency"),
        ({"delta_gap": True, "reference_plane": 0.1}, "needs a cable"),
        ({"delta_gap": True, "reference_impedance": "cable"}, "cable"),
    ],
)
def test_options_that_the_rows_cannot_serve_are_refused(tmp_path, options, message):
    (tmp_path / "run.csv").write_text("radius,length,G,B\n0.01,0.25,0.01,0.01")
    with pytest.raises(InputError, match=message):
        validate_file(tmp_path / "run.csv", **options)


def test_delta_gap_keeps_g_against_a_vanishing_gap_until_a_tolerance_is_given(tmp_path):
    stated = fastpath.solve(Dipole(0.001, 0.5, Gap(0.04))).admittance
    (tmp_path / "run.csv").write_text(f"G,B\n{stated.conductance!r},{stated.susceptance!r}")
    options = {"radius": 0.001, "length": 0.5, "dipole": True, "gap": 0.04, "delta_gap": True}
    (case,) = validate_file(tmp_path / "run.csv", **options).to_dict()["cases"]
    limit = fastpath.admittance(0.001, "1.000001", 0.25).conductance / 2
    assert (case["verdict"], case["susceptance"]) == ("fail", None)
    assert float(case["conductance"]["true"]) == pytest.approx(limit, rel=1e-9)
    assert validate_file(tmp_path / "run.csv", **options, tolerance=1e-9).passed


def test_a_source_with_no_width_is_judged_on_g_under_every_tolerance(tmp_path):
    limit = fastpath.admittance(0.001, "1.000001", 0.25).conductance
    (tmp_path / "run.csv").write_text(f"G,B\n{1.01 * limit!r},5")
    s11 = abs((1 - 50 * limit) / (1 + 50 * limit) - (1 - 50.5 * limit) / (1 + 50.5 * limit))
    for name, error in (("tolerance", 0.01), ("s11_tolerance", s11)):
        for margin in (0.99, 1.01):
            options = {"radius": 0.001, "length": 0.25, "delta_gap": True, name: margin * error}
            assert validate_file(tmp_path / "run.csv", **options).passed == (margin > 1)


@pytest.mark.parametrize(("factor", "verdict"), [(1, "pass"), (1.02, "skipped"), (1.3, "fail")])
def test_a_faint_row_is_skipped_only_if_it_cannot_be_decided(factor, verdict):
    y, antenna = true()[1], ROD_METRES.scaled(HERTZ[1] / LIGHT)

    def row(value):
        parts = tuple(Reading.derived(x, 0.005 * abs(y)) for x in (value.real, value.imag))
        return Sample("", "", antenna, parts, faint="too weak")

    results = Results("", "", [row(y), row(y * factor)])
    assert judged(results, Rules(Tolerance(whole=0.02)))[1].verdict == verdict
