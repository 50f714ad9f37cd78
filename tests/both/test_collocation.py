"""The step-function collocation, eqs. [15]-[17], in both packages."""

import dataclasses
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import antennas

import fastpath
import reference
from crosscheck.runtime.wide import number, relative
from reference.problem import PI

ZETA = 376.730313412


def by_the_letter(radius, ratio, N):
    """f from eqs. [16] and [22] as printed, with the moments in the report's computing forms."""
    A = 2 * math.pi * radius
    X = np.linspace(A, A * ratio, 2 * N + 1)

    def moment(function, L, K):
        return function(["exterior", "coax"], A, X[-1], X[L], X[K], form="report").sum()

    def alpha(L, n):
        if n > N:
            return -moment(fastpath.beta, L, 2 * N)
        low, high = 2 * n - 2, 2 * n
        split = min(max(L, low), high)
        below = moment(fastpath.mu, L, split) - moment(fastpath.mu, L, low) if split > low else 0
        return below + (moment(fastpath.beta, L, high) - moment(fastpath.beta, L, split) if split < high else 0)

    samples = [*range(1, 2 * N, 2), 2 * N]
    matrix = [[alpha(L, n) for n in range(1, N + 2)] for L in samples]
    return np.linalg.solve(matrix, ZETA / (2 * math.pi) * np.log(X[samples] / A))


@pytest.mark.parametrize("case", [(0.0159, 2, 3), (0.3, 1.8, 1), (0.001, 200, 2)])
def test_both_packages_solve_the_printed_system(case):
    f = by_the_letter(*case)
    y = 2 / f[-1] - 2 * math.pi / (ZETA * math.log(case[1]))
    for solution in (fastpath.collocation(*case), reference.collocation(*case, digits=12)):
        assert [complex(x) for x in solution.potential] == pytest.approx(list(f), rel=1e-11)
        assert relative(solution.admittance, y) < 1e-11


@pytest.mark.parametrize("case", [(0.0159, 2, 6), pytest.param((0.00926, 3.43, 12), marks=pytest.mark.slow)])
def test_the_fast_path_solves_it_with_as_many_steps_as_the_report(case):
    assert list(fastpath.collocation(*case).potential) == pytest.approx(list(by_the_letter(*case)), rel=1e-10)


def test_the_potential_tends_to_the_converged_one():
    solution = fastpath.collocation(0.0159, 2, 384)
    true = fastpath.gap_potential(0.0159, 2, solution.positions[:-1:64])
    assert np.abs(solution.potential[:-1:64] / solution.potential[-1] - true).max() < 5e-5


@pytest.mark.slow
@settings(max_examples=5)
@given(antennas(finite=False), st.integers(1, 5))
def test_the_packages_agree(antenna, steps):
    case = antenna["radius"], antenna["ratio"], steps
    fast, slow = fastpath.collocation(*case), reference.collocation(*case, digits=14)
    assert abs(number(fast.admittance) - number(slow.admittance)) <= fast.admittance.error
    assert relative(fast.admittance, slow.admittance) < 1e-12
    assert max(map(relative, fast.potential, slow.potential)) < 1e-12


@settings(max_examples=15)
@given(antennas(finite=False), st.integers(1, 40))
def test_it_is_passive_and_f_rises(antenna, steps):
    solution = fastpath.collocation(antenna["radius"], antenna["ratio"], steps)
    assert solution.admittance.conductance > 0
    assert (np.diff(np.abs(solution.potential)) > 0).all()


@pytest.mark.slow
@pytest.mark.parametrize("case", [(0.0035, 100), (1e-5, 1.01), (0.2, 2.75), (1e-8, 1.000000001)])
def test_the_most_steps_are_confirmed(case):
    assert relative(fastpath.collocation(*case, 512).admittance, fastpath.admittance(*case)) < 1e-4


@pytest.mark.slow
def test_the_reference_gives_the_digits_asked_and_owns_to_its_error():
    case = "1e-4", "1.0001", 2
    coarse, fine = (reference.collocation(*case, digits=digits) for digits in (20, 30))
    assert abs(number(coarse.admittance) - number(fine.admittance)) <= coarse.admittance.error
    assert coarse.admittance.error < 1e-20 * coarse.admittance.conductance
    assert max(map(relative, coarse.potential, fine.potential)) < 1e-20


def test_the_result():
    slow = reference.collocation(0.0159, 2, 2, free_space_impedance="120pi", digits=5)
    fast = fastpath.collocation([0.01, 0.0159], [[3], [2], [4]], 2, free_space_impedance="120pi")
    assert slow.positions == (Fraction(1, 4), Fraction(3, 4), 1)
    assert fast.positions.tolist() == [0.25, 0.75, 1]
    assert (fast.potential.shape, fast.admittance.error.shape) == ((3, 2, 3), (3, 2))
    assert max(map(relative, fast.potential[1, 1], slow.potential)) < 1e-5
    assert fast.potential[1, 1] == pytest.approx(fastpath.collocation(0.0159, 2, 2).potential * 120 * math.pi / ZETA)
    with pytest.raises(dataclasses.FrozenInstanceError):
        slow.potential = ()


@pytest.mark.parametrize("package", [fastpath, reference])
@pytest.mark.parametrize(("steps", "message"), [(0, "1 to 512"), (513, "1 to 512"), (2.5, "not a whole number")])
def test_refusals(package, steps, message):
    with pytest.raises(reference.InputError, match=f"steps = {steps} .*{message}"):
        package.collocation(0.0159, 2, steps)


@pytest.mark.parametrize("package", [fastpath, pytest.param(reference, marks=pytest.mark.slow)])
def test_the_matrix_is_that_of_22_assembled_from_the_moments(package):
    """To 30 digits in the reference, where each moment is by the report's own form: another route."""
    options, limit = ({}, 1e-12) if package is fastpath else ({"digits": 30}, 1e-28)
    A, B = 2 * PI * Fraction("0.02"), 2 * PI * Fraction("0.05")
    middle = (A + B) / 2

    def both(name, *radii):
        values = (getattr(package, name)(x, A, B, *radii, form="report", **options) for x in ("exterior", "coax"))
        return sum(map(number, values))

    diagonal = 1 - both("mu", middle, A) + both("beta", middle, B)
    expected = [[diagonal, -both("beta", middle, B)], [1 + both("beta", B, B) - both("mu", B, A), -both("beta", B, B)]]
    matrix = package.collocation_matrix("0.02", "2.5", 1, **options)
    assert max(relative(matrix[m][n], expected[m][n]) for m in (0, 1) for n in (0, 1)) < limit
