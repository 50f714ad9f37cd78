from dataclasses import replace

import pytest

import fastpath
from crosscheck.survey import measure, sample, summary

CASE = sample.Case("test", "admittance", ("0.05", "2", "inf"), everyday=True)


@pytest.mark.slow
def test_the_sample_is_seeded_and_reaches_every_limit():
    cases = sample.cases(1)
    assert cases == sample.cases(1) != sample.cases(2)
    rows = [[float(x) for x in case.arguments] for case in cases if case.region == "corners"]
    assert [(min(column), max(column)) for column in zip(*rows, strict=True)][:2] == [(1e-8, 2), (1.000000001, 1e4)]
    zeros = [fastpath.admittance(*case.arguments, **case.options) for case in cases if case.region == "zeros of B"]
    assert max(abs(y.susceptance / y.conductance) for y in zeros) < 1e-6


@pytest.mark.parametrize("fault", [{"conductance": 1 + 1e-9}, {"error": 1e-6}])
def test_a_wrong_value_or_an_understated_error_is_a_miss(monkeypatch, tmp_path, fault):
    good = measure.fast_against_reference(CASE, tmp_path)
    assert good.passed
    y = fastpath.admittance(*CASE.arguments)
    spoiled = replace(y, **{name: getattr(y, name) * factor for name, factor in fault.items()})
    monkeypatch.setattr(fastpath, "admittance", lambda *_: spoiled)
    bad = measure.fast_against_reference(CASE, tmp_path)
    assert not bad.passed
    assert summary.table({"test": [good, bad]}).endswith("| 1 |")
    assert summary.picture({"test": [good, bad]}).startswith(b"\x89PNG")
