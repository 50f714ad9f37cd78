"""The shipped values are confirmed ones, the packages meet them, and a spoilt package does not."""

import json
from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import pytest

import fastpath
import reference
from crosscheck.checks import second_method
from crosscheck.runtime.wide import wide
from crosscheck.witnesses.boundary import table
from reference.solver.interior import Interior

ROWS = {row.name: row for row in table.rows()}
ROD = ROWS["a rod on a PTFE-filled cable"]


def verdicts(jobs):
    return [check.verdict for job in jobs for check in job()]


def answering(part, factor, convert):
    """In place of `solve`: the table's own values, with one `part` of each multiplied by `factor`."""

    def solve(antenna, **_):
        row = next(row for row in ROWS.values() if row.antenna == antenna)
        y = reference.Admittance(convert(row.conductance), convert(row.susceptance), 0, 0)
        currents = {at.z: convert(at.real) + 1j * convert(at.imaginary) for at in row.currents}
        if part == "current":
            return SimpleNamespace(admittance=y, current=lambda z: currents[z] * factor)
        return SimpleNamespace(admittance=replace(y, **{part: getattr(y, part) * factor}), current=currents.get)

    return solve


def test_two_discretisations_confirm_every_shipped_digit():
    shipped = json.loads(table.SHIPPED.read_text(encoding="utf-8"))
    assert shipped["free_space_impedance"] == table.IMPEDANCE
    assert {name.partition(", ")[0] for name in ROWS} == table.ANTENNAS.keys()
    for row in shipped["rows"]:
        coarse, fine = row["discretisations"].values()
        assert all(coarse[key] != fine[key] for key in fine)
        for value in (row, *row["currents"]):
            assert value["digits"] >= 30
            for part in value["fine"]:
                mantissa, exponent = value[part].split("e")
                assert len(mantissa.lstrip("-")) == value["digits"] + 1
                unit = Fraction(10) ** (int(exponent) + 1 - value["digits"])
                assert abs(Fraction(value["fine"][part]) - Fraction(value["coarse"][part])) <= unit / 2
                assert abs(Fraction(value["fine"][part]) - Fraction(value[part])) <= unit / 2


@pytest.mark.parametrize("part", ["conductance", "susceptance", "current"])
@pytest.mark.parametrize("full", [False, True])
@pytest.mark.parametrize(("off", "verdict"), [("0", "pass"), ("1e-24", "FAIL"), ("2e-29", "FAIL"), ("nan", "FAIL")])
def test_every_row_notices_a_spoilt_digit_in_any_part(monkeypatch, part, full, off, verdict):
    monkeypatch.setattr(reference, "solve", answering(part, 1 + wide.mpf(off), wide.mpf))
    checks = [check for job in second_method.jobs(full)[:-1] for check in job()]
    assert {check.verdict for check in checks if ("current" in check.name) == (part == "current")} == {verdict}


def test_the_default_run_notices_the_36th_digit(monkeypatch):
    monkeypatch.setattr(reference, "solve", answering("susceptance", 1 + wide.mpf("1e-36"), wide.mpf))
    assert "FAIL" in verdicts(second_method.jobs(False)[:-1])


def test_the_fast_path_is_held_to_its_tolerance(monkeypatch):
    job = second_method.jobs(False)[-1]
    assert verdicts([job]) == ["pass"] * len(ROWS)
    failed = {}
    for part in ("conductance", "susceptance", "current"):
        monkeypatch.setattr(fastpath, "solve", answering(part, 1 + 2e-12, float))
        failed[part] = {name for name, verdict in zip(ROWS, verdicts([job]), strict=True) if verdict == "FAIL"}
    # The error is relative to abs(Y), so it shows in the larger part.
    assert failed["conductance"] | failed["susceptance"] == ROWS.keys()
    assert ROD.name in failed["susceptance"] & failed["current"]


@pytest.mark.slow
def test_the_true_rod_passes():
    """Its current is held to 30 digits on the rim, and beside the aperture, where the cable's higher modes live."""
    arm = ROD.antenna.arm
    assert {0, arm / 50, arm} < {at.z for at in ROD.currents}
    assert [check.verdict for check in second_method.against_reference(ROD, second_method.USUAL_DIGITS)] == ["pass"] * 5


@pytest.mark.slow
def test_an_end_face_spoilt_at_the_24th_digit_fails(monkeypatch):
    true = Interior.summed_poles

    def spoilt(*arguments):
        poles, weights = true(*arguments)
        return poles, [weight + weight / 10**24 for weight in weights]

    monkeypatch.setattr(Interior, "summed_poles", spoilt)
    [check] = second_method.against_reference(ROD._replace(currents=[]), second_method.USUAL_DIGITS)
    assert check.verdict == "FAIL"
    assert 1e3 < check.measured < 1e7  # Units of the 30th digit.
