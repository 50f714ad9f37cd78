"""What docs/reference/report.md says of the report's claims holds, and each check of it can fail."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import fastpath
import reference
from crosscheck.checks import claims
from crosscheck.runtime.wide import relative
from fastpath.report.approximation import ApproximateModel
from fastpath.solver.cable import CoaxModel

OF_35 = claims._error_of_35, claims._error_in_thick_tubes, claims._narrowing_aperture, claims._inside_the_tube
RECORDED = {region.worst: region.miss for region in claims.REGIONS} | claims.WAVEGUIDES


def verdicts(*jobs):
    return {check.verdict for job in jobs for check in job()}


def test_the_laws_hold_and_the_misses_are_the_known_ones():
    assert verdicts(*claims.jobs(False)) == {"pass", "known"}


@pytest.mark.parametrize("factor", [-1000, 1.01])
def test_every_line_on_a_spoiled_approximation_fails(monkeypatch, factor):
    original = ApproximateModel.admittance
    monkeypatch.setattr(ApproximateModel, "admittance", lambda model, E: factor * original(model, E))
    assert verdicts(*OF_35) == {"FAIL"}


def test_an_error_of_first_order_in_the_gap_fails_the_square_law(monkeypatch):
    original = CoaxModel.admittance
    monkeypatch.setattr(CoaxModel, "admittance", lambda model, E: original(model, E) + 1e-4 * model.cable.annulus.w)
    assert {check.verdict for check in claims._narrowing_aperture() if "square" in check.name} == {"FAIL"}


@pytest.mark.parametrize("region", claims.REGIONS, ids=str)
def test_a_worst_antenna_is_in_its_region(region):
    radius, ratio, length, _ = region.worst
    assert region.thinnest <= radius <= region.thickest
    assert radius * (ratio - 1) <= region.widest
    assert length >= claims.LEAST_H_OVER_B * radius * ratio


@pytest.mark.parametrize("region", claims.REGIONS, ids=str)
def test_the_corners_of_a_region_are_supported_and_no_worse(region):
    for corner in np.ndindex(2, 2, 2):
        assert region.case(np.array(corner, float)).error() <= abs(region.miss) * (1 + claims._NEAR_PEAK)


def test_the_correction_is_largest_at_the_corner_of_the_rule_of_thumb():
    radii, ratios = np.geomspace(1e-8, 0.01, 7)[:, None], [1 + Fraction(1, 10**9), 1.001, 1.1, 2, 4, 10]
    share = fastpath.tem_admittance(radii, ratios).susceptance / fastpath.admittance(radii, ratios).susceptance - 1
    assert (share > 0).all()
    assert share.max() == share[-1, -1]


@pytest.mark.slow
@pytest.mark.parametrize("region", claims.REGIONS, ids=str)
def test_the_search_finds_the_recorded_worst_error(region):
    assert [check.verdict for check in claims._none_is_worse(region)] == ["pass"]


@pytest.mark.slow
def test_the_search_refutes_a_region_that_is_drawn_too_wide():
    (check,) = claims._none_is_worse(replace(claims.REGIONS[3], thickest=0.37))
    assert check.verdict == "FAIL"
    assert check.measured > 1


@pytest.mark.slow
@pytest.mark.parametrize("case", RECORDED, ids=str)
def test_the_reference_confirms_a_recorded_error(case):
    by_35, exact = (reference.admittance(*case[:3], end=case.end, method=m, digits=9) for m in ("report", "exact"))
    assert relative(by_35, exact) == pytest.approx(abs(RECORDED[case]), rel=1e-5)
