"""An assessment as JSON, CSV and JUnit XML."""

import csv
import math
from dataclasses import replace
from fractions import Fraction
from xml.etree import ElementTree

import pytest
from outcomes import BY_PARTS, WHOLE, bare_row, meshes, outcome, row, series, stage_row, value

from crosscheck.readers.claims import ReportRow
from crosscheck.validation.diagnosis.causes import Cause
from crosscheck.validation.display.document import as_csv, as_document
from crosscheck.validation.display.junit import junit_of
from crosscheck.validation.fields.points import PointMeasure
from crosscheck.validation.findings import Finding
from crosscheck.validation.outcome import Gate
from crosscheck.validation.resonance_shifts import ResonanceShift
from crosscheck.validation.trends import UNCLEAR, Trend
from reference.problem import Coax, Dipole, Frill, Gap, Ground, Monopole

#: G is 2% high, and B is right. Their true values are known to four digits.
ROW = row(0, BY_PARTS, yours=("1.224e-2", "-1.6000e-2"), within=(1e-6, 1.5e-6), hertz=Fraction(3e8), mesh=0.5, ohms=75)
CHARGE = PointMeasure("charge", "Charge", 0.03, 0.001, 0.01, where="z = 3")


def near(**entry):
    return {key: pytest.approx(x, rel=1e-3) if isinstance(x, float) else x for key, x in entry.items()}


def picked(entry, keys):
    return [entry[key] for key in keys.split()]


def test_a_case_has_its_antenna_and_its_values():
    document = as_document(outcome(bare_row(fault="thick", skipped=True, antenna=None), ROW, tolerance=BY_PARTS))
    skipped, case = document["cases"]
    texts = {"value": "1.224e-02", "marked": "1.2[2]4e-02", "true": "1.200e-02"}
    assert case["conductance"] == near(**texts, error=0.02, uncertainty=6e-6 / 0.012, digits=2, verdict="fail")
    assert case["susceptance"]["marked"] == "-1.6000e-02"
    assert case["admittance"] == near(error=0.012, uncertainty=(5.025e-6 + 1.803e-6) / 0.02, verdict=None)
    keys = "radius length ratio end dipole frill gap frequency mesh_size reference_impedance counted fault truth"
    assert picked(case, keys) == [
        "0.001",
        "0.5",
        None,
        "tube",
        True,
        False,
        "0.02",
        3e8,
        0.5,
        75,
        True,
        None,
        "fastpath",
    ]
    assert picked(skipped, keys) == [None] * 4 + [False] * 2 + [None] * 4 + [True, "thick", None]
    assert document["conductance"] == near(verdict="fail", worst_case=1, error=0.02, digits=2)
    assert document["admittance"] == near(verdict=None, worst_case=1, error=0.012, rms_error=0.012)
    assert picked(document, "format_version first_wrong_stage") == [1, None] and "above_ground" not in case


@pytest.mark.parametrize(
    ("antenna", "tolerance", "widthless", "listed"),
    [
        (Dipole(0.001, 0.5, Gap(0.02)), BY_PARTS, False, [False, "0.25", None, "0.01", "2.40000000e-02"]),
        (Dipole(0.001, 0.5, Gap(2e-6)), BY_PARTS, True, [False, "0.25", None, None, "2.40000000e-02"]),
        (Dipole(0.001, 0.5, Frill(3)), BY_PARTS, False, [False, "0.25", "3", None, "2.40000000e-02"]),
        (Dipole(0.001, 0.5, Frill(3)), WHOLE, True, [True, "0.5", None, None, "1.20000000e-02"]),
        (
            Dipole(0.001, 0.5, Gap(0.02), surroundings=Ground(3)),
            BY_PARTS,
            False,
            [True, "0.5", None, "0.02", "1.20000000e-02"],
        ),
    ],
)
def test_under_rtol_a_wire_codes_plain_dipole_is_listed_as_its_monopole(antenna, tolerance, widthless, listed):
    report = outcome(row(0, tolerance, antenna=antenna, by_image=True, widthless=widthless), tolerance=tolerance)
    (case,) = as_document(report)["cases"]
    assert [*picked(case, "dipole length ratio gap"), case["conductance"]["value"]] == listed
    assert case.get("above_ground") == ("3" if antenna.surroundings else None)


def test_series_resonances_and_causes_point_to_their_cases_and_hold_only_finite_numbers():
    one = series(*meshes(0.25, 0), lost=[[bare_row(fault="NaN", mesh=0.3)]], whole=Trend(UNCLEAR, math.inf, 1.5))
    swept = series([row(0.001, mesh=3), row(0.007, mesh=3)])
    found = [ResonanceShift(x, x, 4.0, 0.25, 5.0, math.nan, swept.cases[1]) for x in (True, False)]
    more = {"causes": [Cause("a", "A.", 0, 0, math.nan)], "findings": [Finding("b", "", "B.", {"x": (1.5, math.inf)})]}
    document = as_document(outcome(series=[one, swept], resonances=found, **more))
    first, second = document["series"]
    assert [first["cases"], second["cases"], picked(first["admittance"], "order self_order")] == [
        [0, 1],
        [3, 4],
        [None, 1.5],
    ]
    assert [picked(mesh, "mesh_size error") for mesh in first["meshes"]] == [[0.4, 0.25], [0.3, None], [0.2, 0]]
    s11 = 100 * (50 - 50 / 1.007) / abs((80 + 40j) * (50 + (30 + 40j) / 1.007))
    assert second["meshes"] == [near(mesh_size=3, rows=2, error=0.007, rms_error=0.005, s11_error=s11)]
    figures = {"true": 4, "value": 5, "shift": 0.25, "uncertainty": None, "after_case": 4}
    kinds = [{"kind": "series", "variable": "frequency"}, {"kind": "parallel", "variable": "length"}]
    assert document["resonances"] == [kind | figures for kind in kinds]
    assert document["causes"][0]["remainder"] is None and document["findings"][0]["figures"] == {"x": [1.5, None]}


def test_the_values_of_stages():
    rows = (
        stage_row(value("mu", 4.05 + 3j, 4 + 3j, digits=4, within=2e-4), grade="easy"),
        stage_row(value("beta", 0, fault="no", skipped=True)),
    )
    document = as_document(outcome(*rows))
    wrong, declined = document["cases"]
    assert picked(wrong, "quantity inputs grade truth") == ["mu", {"ratio": "3"}, "easy", "reference"]
    texts = [["4.050e+00", "3.000e+00"], ["4.000e+00", "3.000e+00"]]
    keys = "value true error uncertainty digits verdict"
    assert picked(wrong["values"][0], keys) == [*texts, pytest.approx(0.01), pytest.approx(7e-4 / 5), 1, "fail"]
    assert picked(declined["values"][0], keys) == [None] * 5 + ["skipped"] and declined["grade"] is None
    stages = [picked(stage, "name equations verdict digits") for stage in document["stages"]]
    assert stages == [["beta", ["18", "19"], "skipped", None], ["mu", ["20", "21"], "fail", 1]]
    assert document["first_wrong_stage"] == "mu"


def test_the_csv_has_the_columns_that_some_row_fills():
    of_antenna = value("admittance", 5, name="admittance"), value("tem_admittance", 5, digits=2, name="tem_admittance")
    inputs = ReportRow("admittance", {"radius": "1e-3"})
    cable = replace(row(0.25, antenna=Monopole(0.001, 0.25, Coax(3)), name="=A1", of_report=inputs), values=of_antenna)
    rows = cable, stage_row(value("modal_roots", 2.5, 2, digits=2, within=1e-3, name="root")), bare_row(CHARGE)
    first, root, charge = csv.DictReader(as_csv(outcome(*rows)).splitlines())
    keys = "name fault conductance conductance_error conductance_digits admittance_error tem_conductance dipole"
    assert picked(first, keys) == ["'=A1", "", "1.50000000e-02", "0.25", "1", "0.25", "5.0e+00", ""]
    assert picked(root, "quantity ratio root root_true root_error") == [
        "modal_roots",
        "3",
        "2.5e+00",
        "2.00e+00",
        "0.25",
    ]
    assert picked(charge, "charge_error dipole gap conductance") == ["0.03", "True", "0.02", ""]
    assert not {"frill", "admittance_stage"} & set(first) and picked(first, "quantity radius") == ["", "0.001"]
    assert len(as_csv(outcome(ROW)).splitlines()) == 2


def junit(report):
    suite = ElementTree.fromstring(junit_of(as_document(report)))[0]
    return [
        (*test.attrib.values(), *(x for y in test for x in (y.tag, y.get("message"), y.text) if x))
        for test in suite[1:]
    ]


def test_junit_has_a_test_for_each_case_gate_and_caution():
    rows = [
        row(0.004, name="stub"),
        row(0.25, coarse=True, place=""),
        bare_row(fault="thick", skipped=True, place="line 4"),
        bare_row(CHARGE, place="line 5"),
        stage_row(value("mu", 5, 4)),
    ]
    gates = [Gate("order", True, "enough"), Gate("at_least", False, "too few")]
    assert junit(outcome(*rows, gates=gates, cautions=["take care"], causes=[Cause("", "A sign.", 0, 0, 0)])) == [
        ("run.csv", "line 2, stub", "system-out", "error of admittance 4.00e-03"),
        ("run.csv", "case 2", "skipped", "a finer mesh of its series carries the verdict"),
        ("run.csv", "line 4", "skipped", "thick"),
        ("run.csv", "line 5", "failure", "fail: error of charge 3.00e-02 at z = 3", "Likely cause: A sign."),
        ("mu", "line 2", "failure", "fail: error of mu value 2.50e-01", "Likely cause: A sign."),
        ("gates", "order", "system-out", "enough"),
        ("gates", "at_least", "failure", "too few"),
        ("cautions", "caution", "skipped", "take care"),
    ]


@pytest.mark.parametrize(
    ("report", "reasons"),
    [
        (outcome(row()), []),
        (outcome(bare_row(fault="thick", skipped=True)), ["nothing was judged"]),
        (outcome(series=[series(*meshes(0.2, 0), misses=True)]), ["a series is heading for a wrong value"]),
    ],
)
def test_junit_fails_a_run_that_did_not_pass_though_no_case_fails(report, reasons):
    assert [test[3] for test in junit(report) if test[1:3] == ("verdict", "failure")] == reasons
