"""The survey reaches the corners that it names, and sees a miss."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise

import pytest

import fastpath
from crosscheck.checks.packages import OF_SOLUTION, SolutionQuestion, bands_of
from crosscheck.survey import cables, gaps, measure, near_fields, summary, surroundings
from crosscheck.survey.case import SurveyCase
from reference.problem import AccuracyError, Coax, Gap, Monopole
from reference.problem.points import Outline
from reference.problem.surroundings import parallel_distance

CASE = SurveyCase("test", Monopole("0.05", "inf", Coax(2)))


def extremes(values):
    return tuple(float(f(values)) for f in (min, max))


@pytest.mark.slow
def test_the_cables_are_seeded_and_reach_every_limit():
    cases = cables.cases(1)
    assert cases == cables.cases(1) != cables.cases(2)
    corners = [case.antenna for case in cases if case.region == "corners"]
    assert extremes([antenna.radius for antenna in corners]) == (1e-8, 2)
    assert extremes([antenna.feed.ratio for antenna in corners]) == (1.000000001, 1e4)
    zeros = [fastpath.solve(case.antenna).admittance for case in cases if case.region == "zeros of B"]
    assert max(abs(y.susceptance / y.conductance) for y in zeros) < 1e-6


def test_the_gaps_are_seeded_and_reach_every_limit():
    cases, found = gaps.cases(1968), defaultdict(list)
    assert cases == gaps.cases(1968) != gaps.cases(2)
    for case in cases:
        found[case.region].append(case.antenna)
    corners = found["gaps, corners"]
    assert extremes([antenna.radius for antenna in corners]) == (1e-8, 2)
    assert extremes([antenna.arm for antenna in corners]) == (1e-4, 1e4)
    assert extremes([antenna.feed.width for antenna in corners]) == (1e-8, 1)
    assert {len(set(bands_of(antenna))) for antenna in found["16 bands"]} == {16}
    for antenna in found["bands that touch"]:
        assert all(low.high == high.low for low, high in pairwise(sorted(set(bands_of(antenna)))))
    for antenna in found["a band near a tip"]:
        assert antenna.arm - max(map(abs, bands_of(antenna)[0])) == antenna.feed.width * Fraction(1, 10)
    wires = [antenna.wire_impedance for antenna in found["wire, whole range"] + found["wire, thick and lossy"]]
    assert extremes([R for R, _ in wires]) == extremes([X for _, X in wires]) == (0, 1e4)


def by_region(module):
    cases, found = module.cases(1968), defaultdict(list)
    assert cases == module.cases(1968) != module.cases(2)
    for case in cases:
        found[case.region].append(case)
    return found


@pytest.mark.slow
def test_the_surroundings_and_the_fields_are_seeded_and_reach_their_limits():
    found = {name: [case.antenna for case in cases] for name, cases in by_region(surroundings).items()}
    assert all(x.surroundings.height == x.arm + x.radius for x in found["vertical, lowest"])
    for x in found["horizontal, lowest"] + found["twins, closest"]:
        assert parallel_distance(x.surroundings) == max(20 * x.radius, x.length / 25)
    assert all(x.surroundings.permittivity + x.surroundings.loss < 1.02 for x in found["ground that is nearly air"])
    assert {x.surroundings.orientation for x in found["sea water"]} == {"vertical", "horizontal"}
    for case in by_region(near_fields)["fields beside an edge"]:
        r, z = case.questions[0].point
        assert any((r - e.r) ** 2 + (z - e.z) ** 2 < (10 * e.limit) ** 2 for e in Outline(case.antenna, None).edges)


@pytest.mark.parametrize("fault", [{"conductance": 1 + 1e-9}, {"error": 1e-6}, {"conductance_error": 1e-9}])
def test_a_wrong_value_or_an_understated_error_is_a_miss(monkeypatch, tmp_path, fault):
    good = measure.fast_against_reference(CASE, tmp_path)
    assert good.passed
    y = fastpath.solve(CASE.antenna).admittance
    spoiled = replace(y, **{name: getattr(y, name) * factor for name, factor in fault.items()})
    monkeypatch.setattr(fastpath.Solution, "admittance", spoiled)
    bad = measure.fast_against_reference(CASE, tmp_path)
    assert not bad.passed
    assert summary.table({"test": [good, bad]}).endswith("| 1 |")


@pytest.mark.slow
def test_so_is_any_other_quantity_or_a_refusal(monkeypatch, tmp_path):
    case = SurveyCase("test", Monopole("0.01", "0.25", Gap("0.02")), tuple(map(SolutionQuestion, OF_SOLUTION)))
    good = measure.fast_against_reference(case, tmp_path)
    assert good.passed
    current = fastpath.Solution.current
    monkeypatch.setattr(fastpath.Solution, "current", lambda *arguments: current(*arguments) * (1 + 1e-11))
    bad = measure.fast_against_reference(case, tmp_path)
    assert (bad.passed, bad.note) == (False, "current")
    assert summary.picture({"test": [good, bad]}).startswith(b"\x89PNG")

    def refuse(*_):
        raise AccuracyError("no")

    monkeypatch.setattr(fastpath.Solution, "gain", refuse)
    assert not measure.fast_against_reference(case, tmp_path).passed
