"""The manual's implementation of the 1968 report is right, and each mistake can be planted in it."""

import itertools
import math
import runpy

import numpy as np
import pytest
from report_mistakes import EXAMPLE, MISTAKES, planted

import fastpath

RADIUS, RATIO = 0.0159, 2
A = math.tau * RADIUS
B = RATIO * A
NEAR, FAR = 1.25 * A, 1.75 * A
REGIONS = ("exterior", "coax")

CALLS = [
    ("modal_roots", (RATIO, 400)),
    *[("kernel", (region, A, B, FAR, NEAR)) for region in REGIONS],
    *[("edge_term", (region, A, B, R)) for region in REGIONS for R in (NEAR, B)],
    *[("beta", (region, A, B, NEAR, XK)) for region in REGIONS for XK in (NEAR, FAR, B)],
    *[("mu", (region, A, B, FAR, XK)) for region in REGIONS for XK in (A, NEAR, FAR)],
    *[("beta_tail", (A, B, NEAR, XK, 40)) for XK in (NEAR, FAR)],
    *[("mu_tail", (A, B, FAR, XK, 40)) for XK in (NEAR, FAR)],
    ("tem_tail", (A, B, 40)),
    ("collocation", (RADIUS, RATIO, 2)),
    *[("ring_kernel", (RADIUS, distance)) for distance in (1e-4, 0.3)],
    *[("feed_function", (RADIUS, RATIO, height)) for height in (0, 0.3)],
    *[("tem_admittance", sizes) for sizes in ((RADIUS, RATIO), (0.001, 10), (0.1, 1.05))],
    *[("modal_current", (RADIUS, RATIO, mode, height)) for mode, height in ((1, 0.004), (3, 0.15))],
]


def truth(name, arguments):
    """The fast path's value, as a plain number in exp(-i w t)."""
    keywords = {"form": "asymptotic"} if name.endswith("_tail") else {}
    value = getattr(fastpath, name)(*arguments, **keywords)
    if name == "collocation":
        value = value.admittance
    return value.to_complex("physics") if name in ("collocation", "tem_admittance") else value


def values(path):
    """What the implementation in `path` gives for each of the calls."""
    functions = runpy.run_path(str(path))
    return np.hstack([functions[name](*arguments) for name, arguments in CALLS])


@pytest.fixture(scope="module")
def example():
    return runpy.run_path(str(EXAMPLE))


@pytest.fixture(scope="module")
def correct():
    return values(EXAMPLE)


@pytest.mark.parametrize(("name", "arguments"), CALLS, ids=[name for name, _ in CALLS])
def test_the_example_agrees_with_the_fast_path(example, name, arguments):
    np.testing.assert_allclose(example[name](*arguments), truth(name, arguments), rtol=1e-7)


def test_the_matrix_of_one_step_is_that_of_22(example):
    middle = (A + B) / 2
    expected = np.zeros((2, 2), complex)
    for region in REGIONS:
        inner = fastpath.mu(region, A, B, middle, middle) - fastpath.mu(region, A, B, middle, A)
        outer = fastpath.beta(region, A, B, middle, B) - fastpath.beta(region, A, B, middle, middle)
        expected[:, 0] += inner + outer, fastpath.mu(region, A, B, B, B) - fastpath.mu(region, A, B, B, A)
        expected[:, 1] += fastpath.edge_term(region, A, B, [middle, B])
    np.testing.assert_allclose(example["collocation_matrix"](RADIUS, RATIO, 1), expected, rtol=1e-7)


@pytest.mark.parametrize("sizes", [(1e-5, 2), (0.5, 1.1), (0.01, 1.001), (0.001, 100), (0.1, 5)])
def test_the_example_declines_a_cable_beyond_its_range(example, sizes):
    with pytest.raises(NotImplementedError):
        example["tem_admittance"](*sizes)


@pytest.mark.parametrize("name", MISTAKES)
def test_a_mistake_changes_some_value(tmp_path, correct, name):
    assert not np.allclose(values(planted(tmp_path, name)), correct, rtol=1e-6, atol=0)


def test_the_other_convention_conjugates_every_value(tmp_path, correct):
    np.testing.assert_allclose(values(planted(tmp_path, "convention")), correct.conjugate(), rtol=1e-13)


def test_mistakes_combine_in_either_order(tmp_path):
    for names in itertools.permutations(MISTAKES, 2):
        planted(tmp_path, *names)
    compile(planted(tmp_path, *MISTAKES).read_text(encoding="utf-8"), "mine.py", "exec")
