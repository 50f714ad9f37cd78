"""A mistake made on purpose gives the value of the manual's implementation with that mistake written into it."""

import cmath
import math
from fractions import Fraction
from types import ModuleType

import numpy as np
import pytest
from report_mistakes import planted
from scipy import integrate, special

import fastpath
from crosscheck.quantities.stages import Element, StageCall
from crosscheck.validation.stages.as_printed import AsPrinted
from reference.problem import FREE_SPACE_IMPEDANCE, PI

A, NEAR, FAR, B = 0.4, 0.55, 0.85, 1.3
FEED = 0.02, 3.0
EDGE, BETA, MU = (A, B, NEAR), (A, B, NEAR, FAR), (A, B, FAR, NEAR)
TAILS = [("beta_tail", *BETA, 3.0), ("mu_tail", *MU, 3.0), ("mu_tail", A, B, FAR, FAR, 3.0)]
TEM_TAIL = ("tem_tail", A, B, 3.0)
SERIES = [("beta", "coax", *BETA), ("mu", "coax", *MU)]
#: With b - a below a, where FEED and the radii above have it larger.
NARROW = 0.05, 1.4


def printed(keys, stage, *arguments, figure=math.nan, place=0, zeta=FREE_SPACE_IMPEDANCE, **keywords):
    if stage.endswith("admittance") and len(arguments) == 2:
        arguments += (math.inf,)
    exact = tuple(Fraction(str(x)) if isinstance(x, float) and x < math.inf else x for x in arguments)
    return AsPrinted(keys, zeta, figure)(Element(StageCall(stage, exact, tuple(keywords.items())), place))


@pytest.fixture
def example(tmp_path):
    """Loads the manual's implementation with these mistakes, and then sets some of its constants."""

    def load(*names, **constants):
        mine = ModuleType("mine")
        exec(planted(tmp_path, *names).read_text(encoding="utf-8"), vars(mine))
        vars(mine).update({"MODES": 400} | constants)
        return vars(mine)

    return load


def assert_alike(mine, keys, calls, figure=math.nan, rel=1e-6):
    for stage, *arguments in calls:
        assert printed(keys, stage, *arguments, figure=figure) == pytest.approx(mine[stage](*arguments), rel=rel), stage


@pytest.mark.parametrize(
    ("names", "keys", "calls"),
    [
        (["4"], {"4"}, [("collocation", *FEED, 1)]),
        (["11"], {"11"}, [("kernel", "coax", *BETA), ("kernel", "exterior", *BETA)]),
        (["12"], {"12"}, [("edge_term", "exterior", *EDGE), ("edge_term", "coax", *EDGE)]),
        (["25", "31"], {"25", "31"}, [("mu", "exterior", *MU), ("mu", "coax", *MU)]),
        (["29"], {"29"}, SERIES[:1]),
        (["29"], {"29 in one sum"}, SERIES[1:]),
        (["30 derivative"], {"30"}, SERIES),
        (["30 derivative", "31"], {"30", "31"}, SERIES[1:]),
        (["33"], {"33"}, [("tem_admittance", *FEED)]),
        (["A-7"], {"A-7"}, [("modal_current", *FEED, 3, 0.03), ("modal_current", 0.1, 2.5, 2, 9.0)]),
        (["B-1"], {"B-1"}, [*TAILS, TEM_TAIL]),
        (["B-2 factor"], {"tail factor"}, TAILS),
        (["B-2 lambda"], {"tail lambda"}, TAILS),
        (["B-2 halves"], {"tail halves"}, TAILS),
        (["B-4 factors"], {"B-4 factors"}, [TEM_TAIL]),
        (["B-4 sign"], {"B-4 sign"}, [TEM_TAIL]),
        (["B-4 asinh"], {"B-4 asinh"}, [TEM_TAIL]),
        (["120 pi"], {"120 pi"}, [("tem_admittance", *FEED)]),
    ],
)
def test_a_mistake_with_no_figure(example, names, keys, calls):
    assert_alike(example(*names), keys, calls)


@pytest.mark.parametrize(
    ("name", "constants", "key", "figure", "calls"),
    [
        ("27", {}, "27", 1e-5, [("beta", "exterior", *BETA)]),
        ("27 from 2", {}, "27 from 2", 1e-5, [("beta", "exterior", *BETA)]),
        ("28", {}, "28", 1e-5, [("mu", "exterior", *MU)]),
        ("34", {}, "34", 1e-5, [("tem_admittance", *FEED)]),
        ("30 tail", {"MODES": 7}, "30 tail", 7, SERIES),
        ("no series tail", {"MODES": 7}, "no series tail", 7, SERIES),
        ("no series tail", {"MODES": 450}, "no series tail", 450, [("beta", "coax", A, B, 0.401, 0.401)]),
        ("no tail", {"REACH": 3}, "cut axis A", 3, [("beta", "exterior", *BETA), ("mu", "exterior", A, B, FAR, FAR)]),
        ("no C3", {"REACH": 3}, "cut axis gap", 3, [("tem_admittance", *NARROW)]),
        ("no C3", {"REACH": 3}, "cut axis fixed", 3 / (math.tau * 0.02), [("tem_admittance", *FEED)]),
        (
            "ray cut short",
            {},
            "cut ray fixed",
            150,
            [("kernel", "coax", A, B, NEAR, 0.56), ("edge_term", "exterior", A, B, 1.29), ("kernel", "coax", *BETA)],
        ),
    ],
)
def test_a_mistake_that_depends_on_the_programmers_own_number(example, name, constants, key, figure, calls):
    assert_alike(example(name, **constants), {key}, calls, figure)


def test_the_usual_exponential_integral_in_the_tails(example):
    mine = example(_decay=lambda s, R, cut: R ** (s - 1) * special.expn(s, cut * R))
    assert_alike(mine, {"B-1 usual"}, [*TAILS, TEM_TAIL])


def test_y_tem_cut_off_on_the_ray_is_the_integral_of_33_that_far():
    def integrand(t):
        xi = cmath.sqrt(1 + 1j * t**2)  # lambda = t exp(-i pi/4)
        ka = math.tau * 0.02
        return (1 - special.hankel1(0, xi * 3 * ka) / special.hankel1(0, xi * ka)) / xi**2 * (1 - 1j) / math.sqrt(2)

    integral, _ = integrate.quad(integrand, 0, 7, complex_func=True)
    found = printed({"cut ray fixed"}, "tem_admittance", *FEED, figure=7, zeta=Fraction(300))
    assert found == pytest.approx(4j / (300 * math.log(3)) * integral)


def test_a_coarse_lambda_2_shows_in_the_terms_that_28_leaves_out(example):
    """On the wire ln(X_L/A) is 0, so the terms in lambda_2^2 of T do not count."""
    right, wrong = (example(*names, LAMBDA_2=0.4)["mu"]("exterior", A, B, A, A) for names in ([], ["28"]))
    change = printed({"28"}, "mu", "exterior", A, B, A, A, figure=0.4) - fastpath.mu("exterior", A, B, A, A)
    assert change == pytest.approx(wrong - right)


def test_12_spoils_the_matrix_and_all_that_is_solved_from_it(example):
    mine = example("12")
    matrix = mine["collocation_matrix"](*FEED, 2)
    assert [printed({"12"}, "collocation_matrix", *FEED, 2, place=n) for n in range(9)] == pytest.approx(
        list(matrix.flat), rel=1e-5
    )
    # The points of matching are at r/a = 1.5, 2.5 and 3.
    f = np.linalg.solve(matrix, mine["ZETA"] / math.tau * np.log([1.5, 2.5, 3]))
    y = 2 / f[-1] - math.tau / (mine["ZETA"] * math.log(3))
    assert [printed({"12"}, "collocation", *FEED, 2, place=n) for n in range(4)] == pytest.approx([y, *f], rel=1e-5)
    assert printed({"12", "few steps"}, "admittance", *FEED, figure=2) == pytest.approx(y, rel=1e-5)


@pytest.mark.parametrize(
    ("key", "call"),
    [
        ("11", ("kernel", "coax", A, B, FAR, 1.0)),
        ("11", ("kernel", "coax", 0.5, B, 0.75, 1.0)),
        ("27", ("beta", "exterior", A, B, A, FAR)),
    ],
)
def test_an_equation_that_diverges_as_printed_has_no_value(key, call):
    assert cmath.isnan(printed({key}, *call, figure=1e-5))


@pytest.mark.parametrize(
    "call",
    [("modal_roots", 3.5, 1), *TAILS[:2], TEM_TAIL, ("modal_current", *FEED, 3, 0.03), *SERIES],
    ids=lambda call: call[0],
)
def test_with_no_mistake_a_value_is_the_true_one(call):
    assert printed(set(), *call) == pytest.approx(getattr(fastpath, call[0])(*call[1:]), rel=1e-10)


def y(*sizes, function=fastpath.admittance, **keywords):
    return function(*FEED, *sizes, **keywords).to_complex("physics")


def test_120_pi_is_a_mistake_either_way_round():
    assert printed({"120 pi"}, "admittance", *FEED, zeta=120 * PI) == pytest.approx(y())


def test_35_and_the_coupled_solution_are_confused_either_way_round():
    assert printed({"35"}, "admittance", *FEED, 0.1) == pytest.approx(y(0.1, method="report"))
    assert printed({"35"}, "admittance", *FEED, 0.1, method="report") == pytest.approx(y(0.1))


def test_35_inherits_the_mistakes_of_both_infinite_admittances():
    finite, infinite = (y(length, function=fastpath.tem_admittance) for length in (0.1, math.inf))
    by_steps = fastpath.collocation(*FEED, 3).admittance.to_complex("physics")
    found = printed({"33", "few steps"}, "admittance", *FEED, 0.1, figure=3, method="report")
    assert found == pytest.approx(finite + by_steps - infinite / 2j)


def test_4_moves_the_converged_admittance_as_it_moves_that_of_any_steps():
    right, wrong = (printed(keys, "collocation", *FEED, 3) for keys in (set(), {"4"}))
    assert printed({"4", "33"}, "admittance", *FEED) - y() == pytest.approx(wrong - right)
    assert printed({"4"}, "collocation", *FEED, 3, place=2) == fastpath.collocation(*FEED, 3).potential[1]


def test_the_errata_of_the_infinite_tube_in_air_touch_nothing_else():
    keys = {"4", "33"}
    assert printed(keys, "admittance", *FEED, 0.1) == pytest.approx(y(0.1))
    assert printed(keys, "admittance", *FEED, permittivity=3) == pytest.approx(y(permittivity=3))
    assert printed(keys, "tem_admittance", *FEED, 0.1) == pytest.approx(y(0.1, function=fastpath.tem_admittance))
