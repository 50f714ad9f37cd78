"""The one fallback."""

import pytest

import fastpath
from crosscheck.analysis.values import Solver
from fastpath import AccuracyError, Coax, InputError, Monopole
from fastpath.solver.cable import CoaxModel
from reference.problem.sweeps import Sweep

LENGTHS = [0.2, 0.25, 0.3, 0.35, 0.4]
ANTENNAS = [Monopole(0.05, length, Coax(2)) for length in LENGTHS]


@pytest.fixture
def true(monkeypatch):
    """The conductances, after which the fast path gives up on the second antenna."""
    found, estimate = fastpath.admittance(0.05, 2, LENGTHS).conductance, CoaxModel.estimate

    def unless_second(model):
        if model.antenna == ANTENNAS[1]:
            raise AccuracyError("too sharp")
        return estimate(model)

    monkeypatch.setattr(CoaxModel, "estimate", unless_second)
    return found


@pytest.mark.parametrize(
    "ask",
    [lambda solver: solver.admittances(ANTENNAS), lambda solver: solver.sweep(Sweep(ANTENNAS[0], "lengths"), LENGTHS)],
)
def test_the_reference_answers_just_what_the_fast_path_cannot(true, ask):
    found = ask(Solver(stand_in=6))
    assert [y.digits for y in found] == [None, 6, None, None, None]
    assert [float(y.conductance) for y in found] == pytest.approx(true, rel=1e-6)
    with pytest.raises(AccuracyError, match="too sharp"):
        ask(Solver(stand_in=None))


def test_a_solution_falls_back_too(true):
    def conductance(solution):
        return solution.admittance.digits, float(solution.admittance.conductance)

    assert Solver(stand_in=6).from_solution(ANTENNAS[1], conductance, conductance) == (6, pytest.approx(true[1], 1e-6))


def test_one_refused_point_does_not_send_a_whole_map_to_the_reference():
    def fast(_, points):
        if 5 in points:
            raise AccuracyError("a corner")
        return ["fast" for _ in points]

    found = Solver(stand_in=6).at_places(ANTENNAS[0], range(7), fast, lambda _, points: ["slow" for _ in points])
    assert found == ["fast"] * 5 + ["slow", "fast"]


def test_a_refusal_does_not_take_the_others_with_it(true):
    resonant = Monopole("0.38273987478100624", 1, Coax(1.1))
    kinds = [type(answer) for answer in Solver(stand_in=None).answers([*ANTENNAS[:2], resonant])]
    assert kinds == [fastpath.Admittance, AccuracyError, InputError]
