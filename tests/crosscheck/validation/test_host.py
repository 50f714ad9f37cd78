"""What a solver's function is called with, and what its answer becomes. Here the host runs in the test's process."""

import json
import math
from decimal import Decimal
from fractions import Fraction
from types import SimpleNamespace

import mpmath
import numpy as np
import pytest
from scipy import special

from crosscheck.validation.live import host

CABLE = {"radius": 0.01, "ratio": 2, "permittivity": 1}
ON_GAP = {"radius": 0.01, "gap": 0.02, "dipole": True}


def value(number):
    return Fraction(number["exact"]) if "exact" in number else number["text"]


def reply_to(result):
    return host.answer(lambda: result, {}, {}, {}, {})


@pytest.mark.parametrize(
    "result",
    [
        (0.375, -2),
        [Fraction(3, 8), np.int8(-2)],
        0.375 - 2j,
        np.array([0.375, -2], np.float32),
        np.array([0.375 - 2j]),
        np.clongdouble(0.375 - 2j),
        mpmath.mpc(0.375, -2),
        {"conductance": 0.375, "susceptance": -2},
        SimpleNamespace(conductance=0.375, susceptance=-2),
        SimpleNamespace(admittance=SimpleNamespace(conductance=0.375, susceptance=mpmath.mpf(-2))),
    ],
    ids=repr,
)
def test_g_and_b_come_from_every_kind_of_answer(result):
    assert list(map(value, reply_to(result)["parts"])) == [Fraction(3, 8), -2]


@pytest.mark.parametrize(
    ("result", "number"),
    [
        (0.375, {"exact": "3/8", "bits": "2"}),
        (np.array([-0.375]), {"exact": "-3/8", "bits": "2"}),
        (mpmath.mpf(-40), {"exact": "-40", "bits": "3"}),
        (mpmath.mpf(0), {"exact": "0", "bits": "0"}),
        (0.1, {"exact": str(Fraction(0.1)), "bits": "52"}),
        (np.array([7]), {"exact": "7", "bits": "200"}),
        (" 1.50e-3\n", {"text": "1.50e-3"}),
        (Decimal("1.50"), {"text": "1.50"}),
        (math.nan, {"text": "nan"}),
        (mpmath.mpf("-inf"), {"text": "-inf"}),
        (-1e100, {"text": "-1e+100"}),
        (9e99, {"exact": str(int(9e99)), "bits": "333"}),
    ],
    ids=repr,
)
def test_a_number_keeps_its_value_and_its_precision(result, number):
    assert reply_to(result) == {"parts": [number]}


@pytest.mark.parametrize("size", [Fraction(1, 10**200), Fraction(1), Fraction(10**50)], ids=["tiny", "one", "huge"])
def test_an_endless_fraction_keeps_more_digits_than_can_be_judged(size):
    (number,) = reply_to(size / 3)["parts"]
    assert 0 < abs(value(number) * 3 / size - 1) < Fraction(1, 10**119)


@pytest.mark.parametrize("result", [None, (), (1, 2, 3), True, (1j, 2), {"G": 1}, np.ones((2, 2))], ids=repr)
def test_any_other_answer_is_a_fault(result):
    assert reply_to(result) == {"fault": f"it returned {result!r}, which is not (G, B) or a complex number"}


@pytest.mark.parametrize(
    ("error", "reply"),
    [
        (NotImplementedError(), {"skipped": "not implemented"}),
        (NotImplementedError("x" * 999), {"skipped": "x" * 300}),
        (SystemExit(3), {"fault": "it raised SystemExit: 3"}),
        (ValueError("first\n" + "y" * 999), {"fault": "it raised " + "y" * 300}),
    ],
)
def test_an_exception_is_a_fault_or_a_skip(error, reply):
    def solver():
        raise error

    assert host.answer(solver, {}, {}, {}, {}) == reply


def called(parameters, arguments, offered=(), of_gap=()):
    """What a function with these parameters gets, or else the reason why it is not called."""
    seen = []
    function = eval(f"lambda {parameters}: seen.append(dict(locals())) or 1", {"seen": seen})
    reply = host.answer(function, arguments, {"permittivity": 1, "dipole": True}, dict(offered), dict(of_gap))
    return seen[0] if seen else "{}: {}".format(*reply.popitem())


@pytest.mark.parametrize(
    ("parameters", "arguments", "expected"),
    [
        ("radius, **rest", CABLE, {"radius": 0.01, "rest": {"ratio": 2, "permittivity": 1}}),
        ("radius, ratio", CABLE, {"radius": 0.01, "ratio": 2}),
        ("radius, ratio", CABLE | {"permittivity": 2}, "skipped: the function has no argument permittivity"),
        ("radius, ratio", ON_GAP, "skipped: the function has no argument gap"),
        ("radius, ratio", CABLE | {"frill": True}, "skipped: the function has no argument frill"),
        ("radius", ON_GAP, f"skipped: the function has no argument gap{host.NO_WIDTH}"),
        (
            "radius, gap",
            CABLE,
            "skipped: the function has no argument ratio; --cases wire-benchmarks has antennas on a gap",
        ),
        ("radius, gap, frill", ON_GAP | {"ratio": 2}, "skipped: the function has no argument ratio"),
        ("radius, gap", {"radius": 1}, "skipped: the function needs the argument gap, and this case has no gap"),
        ("radius, gap=5", {"radius": 1}, {"radius": 1, "gap": 5}),
        ("radius, gap, ratio", CABLE, {"radius": 0.01, "gap": None, "ratio": 2}),
        ("radius, gap, ratio, permittivity=3", ON_GAP, {"radius": 0.01, "gap": 0.02, "ratio": None, "permittivity": 3}),
        (
            "a, ratio",
            {"radius": 0.01, "ratio": 2},
            "unusable: it is called with the keywords radius, ratio, but: missing a required argument: 'a'",
        ),
    ],
)
def test_a_function_gets_the_keywords_that_it_can_take(parameters, arguments, expected):
    assert called(parameters, arguments) == expected


def test_what_is_offered_goes_only_to_a_function_that_names_it():
    offered, gap = {"method": "exact", "digits": 9}, {"gap": 0.02}
    assert called("digits=0, method='own'", {}, offered, gap) == {"digits": 9, "method": "own"}
    assert called("method, gap", {}, offered, gap) == {"method": "exact", "gap": 0.02}
    assert called("method='own'", {}, {"method": "tem"}) == {"method": "tem"}
    assert called("**rest", {}, offered, gap) == {"rest": gap}


@pytest.fixture
def stage(tmp_path):
    def stage(solver, name, *arguments, **keywords):
        host.answer_stages(solver, [[name, arguments, keywords, {}]], tmp_path / "reply")
        loaded, reply = map(json.loads, (tmp_path / "reply").read_text().splitlines())
        assert loaded == {}
        return [tuple(map(value, pair)) for pair in reply["numbers"]] if "numbers" in reply else reply

    return stage


Y = SimpleNamespace(conductance=1, susceptance=2)


@pytest.mark.parametrize(
    ("result", "numbers"),
    [
        (2.5, [(2.5, 0)]),
        ("2.50", [("2.50", 0)]),
        (mpmath.mpf(3), [(3, 0)]),
        (mpmath.mpc(1, 2), [(1, 2)]),
        (np.array([[1, 2j], [3, 4]]), [(1, 0), (0, 2), (3, 0), (4, 0)]),
        (Y, [(1, -2)]),
        (SimpleNamespace(conductance="1.0", susceptance="-2.0"), [("1.0", "2.0")]),
        (SimpleNamespace(conductance="1.0", susceptance="+2.0"), [("1.0", "-2.0")]),
        (SimpleNamespace(admittance=Y, potential=[5j]), [(1, -2), (0, 5)]),
        (SimpleNamespace(admittance=Y, current=[9, 8, 7]), [(1, -2), (8, 0), (7, 0)]),
        ({1: 2}, {"fault": "it returned {1: 2}, which is not a number or an array"}),
    ],
    ids=repr,
)
def test_a_stage_gives_its_numbers_in_the_convention_of_the_report(stage, result, numbers):
    assert stage(SimpleNamespace(beta=lambda: result), "beta") == numbers


def test_a_stage_that_is_missing_or_borrowed_or_lacks_a_keyword(stage):
    for module in (SimpleNamespace(), SimpleNamespace(beta=3), SimpleNamespace(beta=special.beta)):
        assert stage(module, "beta", 1, 2) == {"absent": "it has no function beta", "no_function": True}
    assert stage(lambda x: x, "beta", 1, form=2) == {"skipped": "beta has no argument form"}
    assert stage(lambda x, form: x + form, "beta", 1, form=2) == [(3, 0)]
    assert stage(lambda x, **rest: x + rest["form"], "beta", 1, form=2) == [(3, 0)]


@pytest.mark.parametrize("name", ["admittance", "tem_admittance"])
def test_the_length_goes_as_the_function_takes_it(stage, name):
    for function in (lambda a, b, h: h, lambda a, b, *, length=None: length, lambda a, b, length=0, /: length):
        assert stage(function, name, 1, 2, 3) == [(3, 0)]
    assert stage(lambda a, b, length=None: 4 if length is None else 5, name, 1, 2, math.inf) == [(4, 0)]
    assert stage(lambda a, b, length=7: length, name, 1, 2, math.inf) == [("inf", 0)]
    assert stage(lambda a, b, other=6: other, name, 1, 2, math.inf) == [(6, 0)]
    absent = {"absent": f"{name} has no parameter length, for a finite monopole"}
    assert stage(lambda a, b, other=6: other, name, 1, 2, 3) == absent
