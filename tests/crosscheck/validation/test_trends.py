"""Where the errors of one row are heading. Each threshold is tried just inside and just outside."""

import cmath
import math
import random

import numpy as np
import pytest

from crosscheck.validation.trends import Errors, trend_of


def trend(errors, meshes=None, allowed=0.02, rounding=1e-12):
    """Of one row that has these errors, on meshes that halve unless they are given."""
    misses, one = np.array(errors, complex)[:, None], np.ones(1)
    sizes = meshes or [0.5**n for n in range(len(errors))]
    return trend_of(Errors(sizes, misses, np.full(misses.shape, rounding), rounding * one, allowed * one, one, 2 * one))


def heading(*arguments, **options):
    return trend(*arguments, **options).verdict


@pytest.mark.parametrize("allowed", [1e-6, 0.02, 0.3])
@pytest.mark.parametrize(
    "errors", [(0.003, 0.06, 0.14, 0.21), (0.02, -0.06, 0.18), (0.3, 0.02, 0.06, 0.18), (0.01, 0.005, 40)]
)
def test_errors_that_grow_diverge(errors, allowed):
    assert heading(errors, allowed=allowed, rounding=0.001) == "diverges"


def test_errors_that_are_tiny_or_at_a_floor_do_not_diverge():
    assert heading([1e-7, 1e-6, 1e-5]) == "converges"
    assert heading([1e-3, 1e-6, 1e-9, 3e-9, 9e-9], allowed=1e-12) == "unclear"
    assert heading([0.01, 0.0101, 0.0103]) == "converges"
    assert heading([0.01, 0.02, 0.04], rounding=0.01) == "unclear"


def test_a_correct_solver_whose_error_crosses_zero_never_diverges():
    chance, growing = random.Random(0), 0
    for _ in range(2000):
        order, ratio = chance.choice([2 / 3, 1, 2]), chance.choice([1.1, 1.25, 1.5, 2])
        start = chance.uniform(0.5, 3)
        meshes = [start / ratio**n for n in range(chance.randint(3, 5))]
        errors = [0.1 * (h**order - h ** (order + 1)) for h in meshes]
        growing += abs(errors[-3]) < abs(errors[-2]) < abs(errors[-1])
        assert heading(errors, meshes, allowed=10 ** chance.uniform(-6, -1)) != "diverges"
    assert growing > 200


@pytest.mark.parametrize(("left", "verdict"), [(0.24, "converges"), (0.26, "unclear")])
def test_extrapolation_must_remove_three_quarters_of_the_error(left, verdict):
    assert heading([0.1 * (left + (1 - left) * size) for size in (16, 4, 1)], allowed=1e-3) == verdict


@pytest.mark.parametrize(("left", "verdict"), [(0.66, "unclear"), (0.68, "converges elsewhere")])
def test_a_limit_of_three_runs_is_no_surer_than_twice_its_leap(left, verdict):
    assert heading([0.1 * (left + (1 - left) * size) for size in (16, 4, 1)], allowed=1e-3) == verdict


@pytest.mark.parametrize(("degrees", "order"), [(0, 2), (59, 2), (-59, 2), (61, None), (110, None), (180, None)])
def test_only_changes_within_sixty_degrees_are_extrapolated(degrees, order):
    assert trend([4 + cmath.rect(12, math.radians(degrees)), 4, 1]).self_order == pytest.approx(order)


@pytest.mark.parametrize(("order", "found"), [(0.19, False), (0.21, True), (29.5, True), (30.5, False)])
def test_the_orders_that_are_extrapolated(order, found):
    meshes = [1, 0.9, 0.8]
    assert trend([h**order for h in meshes], meshes).self_order == pytest.approx(order if found else None)


@pytest.mark.parametrize(("rounding", "order"), [(0.37, 2), (0.38, None)])
def test_a_change_must_be_four_times_what_rounding_two_runs_can_make(rounding, order):
    assert trend([16, 4, 1], rounding=rounding).self_order == pytest.approx(order)


@pytest.mark.parametrize(("limit", "covered"), [(0.24, 1), (0.26, 0)])
def test_the_index_is_roaches_with_his_factor_of_safety(limit, covered):
    found = trend([limit + size for size in (16, 4, 1)])
    assert (found.gci, found.gci_covers, found.gci_fails) == pytest.approx((1.25 / 2, covered, 1 - covered))


@pytest.mark.parametrize(
    ("diverging", "not_diverging"),
    [
        (((0.001, 0.01, 0.1), 0.39), ((0.001, 0.01, 0.1), 0.41)),
        (((1, 1.03, 1.115), 2), ((1, 1.03, 1.105), 2)),
        (((0.01, 0.11, 0.166), 0.15), ((0.01, 0.11, 0.164), 0.15)),
        (((0.01, 0.005, 0.021), 0.03), ((0.01, 0.005, 0.019), 0.03)),
    ],
    ids=["a quarter of the tolerance", "grown by a tenth", "a slope up by a tenth", "abruptly doubled"],
)
def test_where_divergence_begins(diverging, not_diverging):
    first, second = (heading(errors, allowed=allowed) for errors, allowed in (diverging, not_diverging))
    assert first == "diverges" != second


@pytest.mark.parametrize(("order", "verdict"), [(1.1, "converges"), (0.9, "unclear")])
def test_errors_that_change_sign_must_keep_half_their_order(order, verdict):
    assert heading([4, -1, 0.5**order]) == verdict


@pytest.mark.parametrize(("last", "verdict"), [(1.0049, "converges elsewhere"), (1.0051, "unclear")])
def test_values_that_settle_in_zigzag_must_halve_their_step(last, verdict):
    assert heading([1.01, 1, last]) == verdict


@pytest.mark.parametrize(
    ("errors", "verdict"),
    [
        ([[0.1, 0.1], [0.01, 0.01]], "converges"),
        ([[0.1, 0.1], [0.01, 0.03]], "unclear"),
        ([[0.001, 0.001], [0.01, 0.01]], "converges"),
        ([[0.001, 0.021], [0.019, 0.019]], "unclear"),
        ([[0.16, 1.16], [0.04, 1.04], [0.01, 1.01]], "converges elsewhere"),
        ([[0.16, 0.2], [0.04, 0.08], [0.01, 0.05]], "unclear"),
        ([[0, 1.01], [0, 1], [0, 1.004]], "converges elsewhere"),
        ([[0, 0.001], [0, 0.01], [0, 0.1]], "diverges"),
    ],
)
def test_one_bad_row_of_a_sweep_decides(errors, verdict):
    misses, one = np.array(errors), np.ones(2)
    sizes = [1, 0.5, 0.25][: len(errors)]
    assert trend_of(Errors(sizes, misses, 0 * misses, 0 * one, 0.02 * one, one, one)).verdict == verdict
