"""The survey's command, on two cheap cases in place of its hundreds."""

import math
import sys

import pytest

from crosscheck.runtime.wide import wide
from crosscheck.survey import __main__ as command
from crosscheck.survey import measure
from crosscheck.survey.case import SurveyCase
from reference import Admittance, Frill, Monopole

CASES = [SurveyCase(region, Monopole(radius, "inf", Frill(2))) for region, radius in (("thin", "0.01"), ("fat", "0.1"))]


@pytest.fixture
def survey(monkeypatch, tmp_path, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(command, "_PARTS", {"cables": lambda _: CASES[:1], "gaps": lambda _: CASES[1:]})
    monkeypatch.setattr(command, "_SIXTY", CASES[1])

    def survey(words):
        monkeypatch.setattr(sys, "argv", ["survey", "--workers", "1", *words.split()])
        return command.main(), capsys.readouterr().out

    return survey


@pytest.mark.slow
def test_it_prints_both_tables_draws_and_keeps_its_values(survey, tmp_path):
    status, out = survey("--plot survey.png --cache kept/values")
    first, second = out.split("The reference at 30 digits")
    assert status == 0 and "MISS" not in out and first.index("thin") < first.index("fat") and "thin" in second
    assert (tmp_path / "survey.png").read_bytes().startswith(b"\x89PNG")
    assert len(list(tmp_path.glob("kept/values/*"))) == 6


def test_a_miss_fails_the_part_that_was_chosen(survey, monkeypatch):
    monkeypatch.setattr(command, "fast_against_reference", lambda case, _: measure.Measurement(case, 2e-12, 1e-12))
    status, out = survey("--fast-only --only gaps")
    assert (status, out.count("MISS")) == (1, 1) and "thin" not in out and "30 digits" not in out


def test_a_picture_that_cannot_be_written_is_refused_before_the_work(survey):
    assert survey("--plot absent/survey.png") == (2, "")


@pytest.mark.parametrize(("g_off", "b_off"), [("3e-30", "0"), ("0", "-3e-30"), ("1e-31", "2e-31")])
def test_the_reference_is_held_to_half_a_unit_in_each_of_g_and_b(monkeypatch, g_off, b_off):
    g_off, b_off = wide.mpf(g_off), wide.mpf(b_off)

    def answers(_, digits):
        return [Admittance(1 + g_off * (digits == 30), 100 * (1 + b_off * (digits == 30)), 1e-28, 1e-28)]

    monkeypatch.setattr(measure, "_reference", answers)
    found = measure.reference_against_itself(CASES[0], 30)
    assert found.error / float(max(abs(g_off), abs(b_off))) == pytest.approx(1)
    assert found.over_estimate == pytest.approx(math.hypot(g_off, 100 * b_off) / 1e-28)
    assert found.passed == (found.error < 5e-31)
