from decimal import Decimal
from fractions import Fraction
from itertools import product
from types import SimpleNamespace

import mpmath
from hypothesis import example, given
from hypothesis import strategies as st

from crosscheck.analysis.port_figures import readings
from reference import Admittance

mp = mpmath.MPContext()
mp.dps = 120
SIZES = st.floats(-20, 0).map(lambda power: 10**power)


def read(y, ohms=50):
    found = readings([y], Fraction(ohms), y.digits)
    return SimpleNamespace(**{name: text and Decimal(text) for name, (text,) in found.items()})


def textbook(g, b, ohms):
    z = 1 / mp.mpc(g, b)
    gamma = (z - ohms) / (z + ohms)
    size = abs(gamma)
    return g, b, z.real, z.imag, gamma.real, gamma.imag, size, -20 * mp.log10(size), (1 + size) / (1 - size)


@given(SIZES, SIZES | SIZES.map(lambda x: -x), st.floats(-14, -8), st.sampled_from([1, 50, 300]))
@example(6e-18, 1.3e-6, -11, 50)  # A very short monopole: abs(Gamma) is 1 in doubles.
@example(0.02, 1e-16, -12, 50)  # Matched within the error.
@example(0.016, 0.008, -12, 50)  # Gamma is imaginary.
def test_every_digit_holds_wherever_the_truth_lies(g, b, power, ohms):
    error = abs(complex(g, b)) * 10**power
    g_error = min(error, 1e-7 * g)
    found = vars(read(Admittance(g, b, error, g_error), ohms))
    for up, right in product((-1, 0.1, 1), repeat=2):
        truths = textbook(mp.mpf(str(g)) + up * g_error, mp.mpf(str(b)) + right * error, ohms)
        for (name, value), truth in zip(found.items(), truths, strict=True):
            if value is not None:
                assert abs(mp.mpf(str(value)) - truth) <= mp.mpf(10) ** value.as_tuple().exponent, name


def test_few_digits_are_given_away():
    found = read(Admittance(0.016, -0.005, 2e-15, 2e-15))
    assert min(len(value.as_tuple().digits) for value in vars(found).values()) >= 11


def test_a_tiny_conductance_keeps_its_digits_in_the_vswr():
    found = read(Admittance(1e-18, 0.02, 1e-14, 1e-25))
    assert found.vswr == Decimal("4e16") and len(found.vswr.as_tuple().digits) >= 6


def test_a_value_below_its_error_is_a_zero_that_bounds_it():
    found = read(Admittance(0.01, 3e-16, 2e-15, 2e-15))
    assert (str(found.susceptance), str(found.reactance)) == ("0E-14", "0E-10")


def test_what_has_no_value_is_none():
    assert read(Admittance(0.02, 0.0, 1e-15, 1e-15)).return_loss is None
    active = read(Admittance(-1e-3, 0.01, 1e-15, 1e-15))
    assert active.vswr is None and active.return_loss < 0
