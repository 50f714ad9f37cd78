"""Whatever a run holds, its report has no "inf", no rms above the worst, and values that show their errors."""

import random
import re
from decimal import Decimal, localcontext
from functools import cache

import pytest
from solver_files import ROD, ROD_METRES, solved, words, write_sweep

import fastpath
from crosscheck import load_table, validate_file, validate_solver
from crosscheck.validation.diagnosis.causes import Diagnosis
from crosscheck.validation.truth import fastpath_answers

HERTZ = (1e9, 6e9, 7e9, 9e9)
NUMBER = r"[0-9.]+(?:e[-+][0-9]+)?"
OHMS = rf"(-?{NUMBER})([-+])j({NUMBER})"
ERROR = rf"({NUMBER}%?)"
TOLERANCES = [{"tolerance": 0.02}, {"tolerance": 1e-7, "s11_tolerance": 0.01}, {"rtol": 1e-3}, {"rtol": 1e-8}]


@cache
def true():
    return solved(ROD_METRES, HERTZ).tolist()


@cache
def known(questions, zeta):
    return fastpath_answers(questions, zeta)


@pytest.fixture
def remembered_answers(monkeypatch):
    """Each antenna is solved once, and neither causes nor resonances are sought."""
    monkeypatch.setattr(
        "crosscheck.validation.judging.fastpath_answers", lambda asked, zeta, **_: known(tuple(asked), zeta)
    )
    monkeypatch.setattr("crosscheck.validation.outcome.find_resonances", lambda *_: [])
    monkeypatch.setattr("crosscheck.validation.outcome.errata_of_antennas", lambda *_: [])
    monkeypatch.setattr("crosscheck.validation.outcome.likely_causes", lambda *_: Diagnosis([]))


def share(text):
    return float(text[:-1]) / 100 if text.endswith("%") else float(text)


def random_run(path, chance, wild):
    """Rows of R and X or of G and B, each with its own error and digits; on three meshes if they are `wild`."""
    by_z, rows = chance.random() < 0.5, []
    for mesh in (1, 0.5, 0.25) if wild else (1,):
        for hertz, y in zip(HERTZ, true(), strict=True):
            error = complex(chance.gauss(0, 1), chance.gauss(0, 1)) * 10 ** chance.uniform(-11, -1)
            value, digits = (1 / y if by_z else y) * (1 + error), chance.choice([0, 1, 3, 5, 8, 14])
            cells = [f"{part:.{digits}e}" for part in (value.real, value.imag)]
            if wild and chance.random() < 0.3:
                cells = [chance.choice(["0", "0.0000000", "-0.02406", "1e99", "1e-99", "1"]) for _ in cells]
            rows.append(f"{hertz},{mesh},{','.join(cells)}\n")
    path.write_text(f"frequency (Hz),mesh_size,{'R,X' if by_z else 'G,B'}\n" + "".join(rows))
    return path


def shown_errors(text):
    """For each value in a report's table: the error between the two numbers as printed, and the error beside them."""
    for r, sign, x, true_r, true_sign, true_x, error in re.findall(rf"{OHMS} +{OHMS} +{ERROR} ", text):
        yours = complex(float(r), float(sign + x))
        yield abs(complex(float(true_r), float(true_sign + true_x)) / yours - 1), share(error)
    for r, sign, x, error, true_r, true_sign, true_x in re.findall(rf"{OHMS} +{ERROR} .*\n +{OHMS}\n", text):
        yours = complex(float(r), float(sign + x))
        yield abs(complex(float(true_r), float(true_sign + true_x)) / yours - 1), share(error)
    for yours, truth, error in re.findall(rf"G (-?{NUMBER}) mS +G ({NUMBER}) mS +{ERROR} ", text):
        yield abs(float(yours) / float(truth) - 1), share(error)
    for yours, truth, error in re.findall(rf" [GB] +(-?{NUMBER}) +(-?{NUMBER}) +{ERROR} ", re.sub(r"[][]", "", text)):
        yield abs(float(yours) / float(truth) - 1), share(error)


@pytest.mark.parametrize("tolerance", TOLERANCES)
def test_the_printed_values_differ_by_their_printed_error(tmp_path, tolerance, remembered_answers):
    chance, pairs = random.Random(str(tolerance)), []
    for _ in range(12):
        text = str(validate_file(random_run(tmp_path / "run.csv", chance, wild=False), **ROD, **tolerance))
        assert max(map(len, text.splitlines())) <= 80
        pairs += shown_errors(text)
    assert len(pairs) > 40
    assert [seen for seen, _ in pairs] == pytest.approx([said for _, said in pairs], rel=0.35, abs=0)


@pytest.mark.parametrize("tolerance", TOLERANCES)
def test_no_summary_is_infinite_or_has_an_rms_above_its_worst(tmp_path, tolerance, remembered_answers):
    chance, pairs = random.Random(str(tolerance)), []
    for _ in range(8):
        report = validate_file(random_run(tmp_path / "run.csv", chance, wild=True), **ROD, **tolerance)
        assert not re.search(r"\b(inf|nan)\b", str(report))
        pairs += re.findall(rf"{ERROR} at worst(?: \([^)]*\))?, {ERROR} rms", words(report))
        document = report.to_dict()
        counted = [case["admittance"] for case in document["cases"] if case["counted"] and case["admittance"]]
        assert document["admittance"]["rms_error"] <= document["admittance"]["error"]
        assert document["admittance"]["error"] == max(measure["error"] for measure in counted)
    assert len(pairs) > 2 and all(share(rms) <= share(worst) for worst, rms in pairs)


def test_a_summary_keeps_the_verdict_of_a_row_that_is_not_its_worst(tmp_path):
    first, second = 1.03 * true()[1], 1.5 * true()[2]
    rows = f"6,{first.real:.8e},{first.imag:.8e}\n7,{second.real:.0e},{second.imag:.0e}\n"
    (tmp_path / "run.csv").write_text("f (GHz),G,B\n" + rows.replace("3e-02", "0e-01"))
    report = validate_file(tmp_path / "run.csv", **ROD, tolerance=0.02)
    document = report.to_dict()
    assert "at worst (line 3, 7 GHz)" in words(report) and "another row's (line 2, 6 GHz)" in words(report)
    assert [case["verdict"] for case in document["cases"]] == ["fail", "undecided"]
    assert (document["admittance"]["verdict"], document["admittance"]["worst_case"]) == ("fail", 1)


def test_a_conductance_and_a_resonance_show_a_small_error(tmp_path):
    g = fastpath.admittance(0.001, "1.000001", 0.25).conductance
    (tmp_path / "g.csv").write_text(f"G,B\n{g * (1 + 3e-8)!r},1")
    text = str(validate_file(tmp_path / "g.csv", radius=0.001, length=0.25, delta_gap=True, tolerance=0.01))
    assert list(shown_errors(text)) == [pytest.approx((3e-8, 3e-8), rel=0.2)]
    hertz = [6.6e9, 6.65e9, 6.7e9, 6.75e9]
    path = write_sweep(tmp_path / "run.csv", hertz, solved(ROD_METRES, [f * (1 + 2e-5) for f in hertz]))
    assert re.search(r"Resonance: 6\.657\d\d GHz; yours is 0\.0020% low", str(validate_file(path, **ROD)))


def test_an_error_in_the_twenty_fifth_digit_shows_within_80_columns():
    row = next(iter(load_table("benchmarks")))
    with localcontext(prec=40):
        answer = [str(Decimal(str(row[name])) * (1 + Decimal("1e-24"))) for name in ("conductance", "susceptance")]
    text = str(validate_solver(["echo", *answer], cases=row["name"], tolerance=1e-25))
    yours, truth = re.findall(r"\S+j\S+", text)
    assert yours != truth and "1.0e-24" in text and max(map(len, text.splitlines())) <= 80


def test_a_magnitude_shows_a_small_error(tmp_path):
    magnitude = abs((1 - 50 * true()[1]) / (1 + 50 * true()[1])) + 1e-8
    (tmp_path / "run.csv").write_text(f"f (GHz),abs(S11)\n6,{magnitude:.12f}")
    text = words(validate_file(tmp_path / "run.csv", **ROD, reference_impedance=50, s11_tolerance=0.01))
    yours, truth = re.search(rf"({NUMBER}) against ({NUMBER}),", text).groups()
    assert float(yours) - float(truth) == pytest.approx(1e-8, rel=0.2)
