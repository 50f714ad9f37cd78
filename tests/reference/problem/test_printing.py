"""A result prints the digits that were confirmed, and is otherwise an ordinary number of mpmath."""

import pickle

import mpmath
import pytest

import reference
from reference.problem.printing import showing

with mpmath.workdps(50):
    THIRD, TILTED = mpmath.mpf(1) / 300, mpmath.mpc(2, mpmath.mpf(-1) / 1000) / 3


@pytest.mark.parametrize("dps", [5, 15, 80])
def test_the_global_precision_does_not_decide(dps):
    with mpmath.workdps(dps):
        real, tilted = showing(THIRD, 30), showing(TILTED, 20)
        assert str(real) == f"{real}" == "0.00" + "3" * 30
        assert repr(real) == f"mpf('{real}')"
        assert str(tilted) == "(0.66666666666666666667 - 0.00033333333333333333j)"
        assert str(tilted.imag) == "-0.00033333333333333333"


def test_every_bit_is_kept_in_arithmetic_and_in_a_pickle():
    for value in THIRD, TILTED:
        shown = pickle.loads(pickle.dumps(showing(value, 7)))
        assert isinstance(shown, type(value))
        assert (shown, hash(shown), str(shown)) == (value, hash(value), str(showing(value, 7)))
        with mpmath.workdps(50):
            assert (mpmath.sqrt(shown), 3 * shown, mpmath.nstr(shown, 40)) == (
                mpmath.sqrt(value),
                3 * value,
                mpmath.nstr(value, 40),
            )


def test_an_admittance_prints_its_digits_and_a_small_reflection_fewer():
    y = reference.tem_admittance(0.0159, 2, digits=22)
    assert f"mpf('{mpmath.nstr(y.susceptance, 22)}')" in repr(y) == repr(pickle.loads(pickle.dumps(y)))
    assert y.impedance("physics").digits == 22
    matched = reference.Admittance(showing(mpmath.mpf("0.02001"), 12), showing(mpmath.mpf(0), 12), 0, 0, 12)
    assert str(matched.reflection(50, "physics").real) == "-0.000249937516"
