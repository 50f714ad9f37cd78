"""The corrections and the checks on a long sweep's true values, with a formula in place of the solver."""

from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import pytest
from made_rows import truth

from crosscheck.validation import swept_truth
from crosscheck.validation.sweeps import sizes_of
from crosscheck.validation.truth import Question
from reference import Dipole, Gap, InputError
from reference.problem import FREE_SPACE_IMPEDANCE as ZETA
from reference.problem import Admittance

WIRE = Dipole("0.001", "0.5", Gap("0.02", "0.1"))


def law(radius, width, position):
    return complex(3000 * radius + 100 * width + 10 * position, -4000 * radius - 50 * width + 30 * position)


@pytest.fixture
def interpolated(monkeypatch):
    """The true values of 200 antennas. The direct solution of any row in `wrong` is that, and not the formula's."""

    def sweep(swept, points):
        y = law(*sizes_of(swept.antenna)[:3])
        return [Admittance(y.real * k, y.imag * k, 7e-13, 3e-13) for k in points]

    def interpolated(antennas, wrong=()):
        def direct(questions, _):
            answers = {antennas[row]: answer for row, answer in dict(wrong).items()} if wrong else {}
            return [answers.get(x.antenna, truth(law(*sizes_of(x.antenna)[:3]))) for x in questions]

        monkeypatch.setattr(swept_truth, "Solver", lambda *_, **__: SimpleNamespace(sweep=sweep))
        monkeypatch.setattr(swept_truth, "fastpath_answers", direct)
        return swept_truth.interpolated(list(map(Question, antennas)), ZETA)

    return interpolated


@cache
def in_proportion():
    return tuple(WIRE.scaled(1 + n / 256) for n in range(200))


def rounded(radius=0, width=0, position=0):
    """Row 60 has its sizes off by these shares, and row 90 by half as much the other way."""
    antennas = list(in_proportion())
    for row, share in ((60, 1), (90, -0.5)):
        wire = antennas[row]
        gap = Gap(wire.feed.width * (1 + share * width), wire.feed.position * (1 + share * position))
        antennas[row] = replace(wire, radius=wire.radius * (1 + share * radius), feed=gap)
    return antennas


def test_a_sweep_needs_two_hundred_rows_and_has_the_errors_of_its_solutions(interpolated):
    found = interpolated(in_proportion())
    assert (len(found), complex(found[128])) == (200, pytest.approx(1.5 * (6 - 2j)))
    assert found[128][1:] == ((3e-13, 7e-13), "fastpath", True)
    assert interpolated(in_proportion()[1:]) == {}


@pytest.mark.parametrize(("size", "term"), [("radius", 3 - 4j), ("width", 2 - 1j), ("position", 1 + 3j)])
@pytest.mark.parametrize("share", [1e-5, -1e-5])
def test_each_rounded_size_is_corrected_for_and_what_that_neglects_is_bounded(interpolated, size, term, share):
    found, k = interpolated(rounded(**{size: share})), 1 + 90 / 256
    assert complex(found[90]) == pytest.approx(k * (6 - 2j - term * share / 2), rel=1e-11)
    # Three times the errors of a solution, and 100 times the square of the share in this size's term.
    bounds = 9e-13 + 1e-8 * k * term.real, 21e-13 + 1e-8 * k * abs(term)
    assert found[90].errors == pytest.approx(bounds, rel=1e-6, abs=0)


@pytest.mark.parametrize(("row", "answer"), [(60, truth(1j)), (90, truth(1j)), (199, InputError("refused"))])
def test_a_sweep_is_dropped_if_a_direct_solution_disagrees(interpolated, row, answer):
    assert interpolated(rounded(radius=-1e-5), {row: answer}) == {}
