"""A stage's true value is the right one of its call's numbers, with the error that the manual promises."""

import math
from fractions import Fraction

import numpy as np
import pytest

import fastpath
import reference
from crosscheck.quantities import truth
from crosscheck.quantities.stages import Element, StageCall
from crosscheck.quantities.truth import true_value
from crosscheck.tables import quantities
from reference import Admittance, Coax, Frill, Monopole

ZETA = Fraction(300)
FEED = Fraction("0.02"), Fraction(3)
ASYMPTOTIC = (("form", "asymptotic"),)


@pytest.fixture(autouse=True)
def _no_answer_outlives_its_test():
    truth.forget()
    yield
    truth.forget()


def found(call, count=1, digits=None):
    """The first numbers of a call, and their errors."""
    values = [true_value(Element(StageCall(*call), place), ZETA, digits) for place in range(count)]
    return [complex(value.number) for value in values], [value.error for value in values]


def near(values):
    return pytest.approx(values, rel=1e-5, abs=0)


@pytest.mark.parametrize(
    ("call", "answer", "errors"),
    [
        (("kernel", ("coax", 0.1, 0.3, 0.15, 0.2)), 0.03 - 0.04j, [0.05e-12]),
        (("kernel", ("coax", 0.001, 0.3, 0.15, 0.2)), 0.03 - 0.04j, [0.05e-10]),  # b/a = 300 is not everyday.
        (("feed_function", (1e-6, 300, 0.1)), 0.03 - 0.04j, [0.05e-12]),
        (("gap_potential", (*FEED, 0.1)), 0.03 - 0.04j, [1e-12]),
        (("ring_kernel", (1, 5)), 0.03 - 0.04j, [0.5e-12]),
        (("ring_kernel", (1, 5)), 3 - 4j, [5e-12]),
        (("tem_tail", (0.1, 0.3, Fraction(100))), 1e-9, [1e-21]),
        # x - asinh(x) is x^3/6 - 3 x^5/40 + ...
        (("tem_tail", (0.1, 0.3, Fraction(1000)), ASYMPTOTIC), 1e-11, [1e-21 / 6]),
        (("beta_tail", (0.1, 0.3, 0.15, 0.2, 100), ASYMPTOTIC), 1e-9, [1e-21]),
        (("collocation_matrix", (*FEED, 2)), [[1, 2, 30], [-7, 3, 10], [4, 5, 20]], [7e-12, 7e-12, 30e-12] * 3),
        (("collocation_matrix", (*FEED, 2)), [[10, 20, 3], [30, 70, 1], [40, 50, -6]], [70e-12, 70e-12, 6e-12] * 3),
    ],
)
def test_the_error_of_the_fast_path_is_relative_to_the_scale_of_the_stage(monkeypatch, call, answer, errors):
    monkeypatch.setattr(fastpath, call[0], lambda *arguments, **keywords: answer)
    assert found(call, len(errors)) == (list(np.ravel(answer)), near(errors))


def test_a_collocation_gives_y_with_its_own_error_and_then_f():
    solved = fastpath.collocation(*FEED, 3, free_space_impedance=300)
    numbers, errors = found(("collocation", (*FEED, 3)), 5)
    assert numbers == [solved.admittance.to_complex("physics"), *solved.potential]
    assert errors == near([solved.admittance.error, *[1e-12 * abs(solved.potential).max()] * 4])


@pytest.mark.parametrize(("rounding", "error"), [(1e-15, 5e-12), (3e-11, 3e-11)])
def test_every_node_has_the_error_of_the_largest_current_or_of_the_rounding(monkeypatch, rounding, error):
    class Solved:
        current, admittance = (1j, 3 + 4j, 0), Admittance(0, -1, rounding, rounding)

    monkeypatch.setattr(fastpath, "piecewise_linear", lambda *arguments, free_space_impedance: Solved)
    assert found(("piecewise_linear", (*FEED, 0.25, 2)), 3) == ([1j, 3 + 4j, 0], near([error] * 3))


def test_a_list_of_roots_is_computed_in_counts_that_double_until_it_is_forgotten(monkeypatch):
    counts = []
    monkeypatch.setattr(fastpath, "modal_roots", lambda ratio, count: counts.append(count) or range(1, count + 1))
    monkeypatch.setattr(truth, "MOST_MODES", 11)
    for _ in range(2):
        for mode in range(1, 11):
            root = true_value(Element(StageCall("modal_roots", (Fraction(300), mode)), mode - 1), ZETA)
            assert root == (mode, near(mode * 1e-12))
        quantities.forget()
    assert counts == [1, 2, 4, 8, 11] * 2


def test_a_value_of_the_reference_has_the_error_of_its_digits(monkeypatch):
    monkeypatch.setattr(reference, "ring_kernel", lambda radius, distance, digits: complex(-3 * digits, 4 * digits))
    monkeypatch.setattr(truth, "confirmed_roots", lambda ratio, modes, digits: [ratio * modes[0]])
    assert found(("ring_kernel", FEED), digits=7) == ([-21 + 28j], near([35e-7]))
    assert found(("modal_roots", (2.5, 3)), 3, digits=7) == ([2.5, 5, 7.5], near([2.5e-7, 5e-7, 7.5e-7]))


@pytest.mark.parametrize(
    ("stage", "length", "keywords", "antenna", "method"),
    [
        ("admittance", 0.25, {"permittivity": 4, "end": "rod"}, Monopole(0.02, 0.25, Coax(3, 4), end="rod"), "exact"),
        ("admittance", 0.25, {"method": "report"}, Monopole(0.02, 0.25, Coax(3)), "report"),
        ("tem_admittance", math.inf, {}, Monopole(0.02, "inf", Frill(3)), "exact"),
    ],
)
def test_an_admittance_of_the_reference_may_have_more_digits_than_a_user_can_ask(
    monkeypatch, stage, length, keywords, antenna, method
):
    asked = []
    monkeypatch.setattr(truth, "admittance_of", lambda *given: asked.append(given) or Admittance(3, 4, 7e-90, 0))
    assert found((stage, (*FEED, length), tuple(keywords.items())), digits=80) == ([3 - 4j], [7e-90])
    assert asked == [(antenna, 300, 80, method)]
