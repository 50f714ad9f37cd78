"""Results that are made by hand: the digits that they print, and the bits that their pickles keep."""

import pickle

import mpmath
import numpy as np
import pytest

from reference.problem import FREE_SPACE_IMPEDANCE, Admittance, Dipole, Gap, InputError
from reference.problem.printing import showing
from reference.problem.solved import SolvedAntenna
from reference.problem.steps import Collocation

with mpmath.workdps(50):
    THIRD, TILTED = mpmath.mpf(1) / 300, mpmath.mpc(2, mpmath.mpf(-1) / 1000) / 3


def confirmed(g, b=0, digits=8):
    return Admittance(mpmath.mpf(g), mpmath.mpf(b), mpmath.mpf(0), mpmath.mpf(0), digits)


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [
        (mpmath.mpf(0.5), 4, "0.5000"),
        (mpmath.mpf(0), 4, "0.0"),
        (mpmath.mpf("2.5e-5"), 2, "0.000025"),
        (mpmath.mpf("2.5e-6"), 2, "2.5e-6"),
        (TILTED, 4, "(0.6667 - 0.0003j)"),
        (TILTED, 3, "(0.667 + 0.0j)"),
    ],
)
def test_a_number_prints_its_confirmed_zeros_and_no_part_that_has_no_digit(value, digits, text):
    assert str(showing(value, digits)) == text


def test_the_source_of_a_complex_number_has_the_same_digits():
    assert repr(showing(TILTED, 5)) == "mpc(real='0.66667', imag='-0.00033')"


def test_a_pickle_keeps_every_bit_of_plain_numbers_and_gives_an_admittance_its_digits():
    with mpmath.workdps(50):
        result = Collocation(Admittance(THIRD, -THIRD, THIRD, THIRD, 6), [-THIRD], (TILTED, showing(TILTED, 5)))
    loaded = pickle.loads(pickle.dumps(result))
    assert loaded == result and str(loaded.potential[1]) == "(0.66667 - 0.00033j)"
    assert list(map(str, vars(loaded.admittance).values())) == ["0.00333333", "-0.00333333", "0.0033", "0.0033", "6"]
    fast = Admittance(0.01, -0.02, 1e-14, 1e-15)
    assert pickle.loads(pickle.dumps(fast)) == fast


@pytest.mark.parametrize(
    ("g", "s11", "digits"), [(0.04, -0.2, 8), (0.027, -1 / 161, 6), (0.0268, -1 / 401, 6), (0.0267, -1 / 1601, 5)]
)
def test_a_reflection_loses_a_digit_for_each_decade_that_it_is_below_a_half(g, s11, digits):
    """A relative change in Y moves a small S11 by half as much. The digits are rounded: 7.6, 6.1, 5.7 and 5.1."""
    found = confirmed(g).reflection(37.5, "physics")
    assert (complex(found), found.digits) == (pytest.approx(s11), digits)


def test_a_perfect_match_has_no_digit():
    assert confirmed(0.25).reflection(4, "physics").digits == 0


@pytest.mark.parametrize(
    ("g", "ohms", "cause"), [(np.array([0.01, 0.0]), 50, "there is no VSWR"), (0.01, 2e30, r"1e-30 to 1\.0*e\+30 ohms")]
)
def test_a_vswr_needs_every_conductance_positive_and_a_line_in_range(g, ohms, cause):
    with pytest.raises(InputError, match=cause):
        Admittance(g, 0.0, 0.0, 0.0).vswr(ohms)


@pytest.mark.parametrize(("error", "reactance"), [(4e-7, "0.12"), (6e-7, "0.1"), (4e-9, "0.1235")])
def test_a_fast_solution_prints_the_places_of_x_that_twice_its_error_leaves(error, reactance):
    """Z is about 100 ohms, so its error is 1e4 times that of Y."""
    y = 1 / (100 + 0.123456j)

    class Solved(SolvedAntenna):
        admittance = Admittance(y.real, y.imag, error, error)

    solution = Solved(Dipole(0.001, 0.5, Gap(0.02)), FREE_SPACE_IMPEDANCE, None, None)
    assert repr(solution).endswith(f": Z = 100 + j{reactance} ohm, for exp(+j w t)>")
