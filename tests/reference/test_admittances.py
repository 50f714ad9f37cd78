import pickle
import threading
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest
from expected import FINITE_ELEMENTS, MANY_DIGITS, MID_GAP

import reference
from crosscheck.runtime.wide import number, relative, wide
from reference.numerics import contour, precision
from reference.solver import aperture


@pytest.mark.parametrize(("function", "length", "end", "g", "b"), MANY_DIGITS)
def test_many_digit_values(function, length, end, g, b):
    digits = 22 if end == "rod" else 30
    y = getattr(reference, function)("0.0159", 2, length, end=end, digits=digits)
    assert relative(y.conductance, wide.mpf(g)) < 10.0**-digits
    assert relative(y.susceptance, wide.mpf(b)) < 10.0**-digits
    assert 0 < y.error < abs(y.susceptance) * 10.0**-digits


@pytest.mark.slow
@pytest.mark.parametrize(("radius", "ratio", "length", "end", "g", "b"), FINITE_ELEMENTS)
def test_finite_element_values(radius, ratio, length, end, g, b):
    y = reference.admittance(radius, ratio, length, end=end, digits=11)
    assert float(y.conductance) == pytest.approx(g, rel=1e-10, abs=0)
    assert float(y.susceptance) == pytest.approx(b, rel=1e-10, abs=0)


def test_potential_at_mid_gap():
    assert relative(reference.gap_potential("0.0159", 2, "0.5"), wide.mpc(*MID_GAP)) < 1e-30


@pytest.mark.parametrize("digits", [12, pytest.param(30, marks=pytest.mark.slow)])
def test_modal_current_against_eq_a7_on_the_real_axis(digits):
    with mpmath.workdps(digits + 4):
        a, z = 2 * mpmath.pi * mpmath.mpf("0.05"), 2 * mpmath.pi * mpmath.mpf("0.125")

        def cross(x):
            return mpmath.bessely(0, a * x) * mpmath.j0(2 * a * x) - mpmath.bessely(0, 2 * a * x) * mpmath.j0(a * x)

        def Q(x):
            return cross(x) / (mpmath.j0(a * x) ** 2 + mpmath.bessely(0, a * x) ** 2)

        g2 = mpmath.findroot(cross, 3.12 / a) ** 2 - 1
        visible = mpmath.quad(
            lambda t: Q(mpmath.sin(t)) * mpmath.expj(z * mpmath.cos(t)) * mpmath.sin(t) / (mpmath.cos(t) ** 2 + g2),
            [0, mpmath.pi / 2],
        )
        hidden = mpmath.quad(
            lambda x: Q(mpmath.hypot(1, x)) * mpmath.exp(-x * z) / (x * x - g2),
            [0, 2, 7, 15, 40, 3 * digits + 5],
            method="gauss-legendre",
        )
        true = visible + 1j * hidden
    assert relative(reference.modal_current("0.05", 2, 1, "0.125", digits=digits), true) < 10**-digits


def test_every_type_of_number_means_the_same():
    spellings = ["0.125", 0.125, Fraction(1, 8), Decimal("1.25e-1"), mpmath.mpf(0.125)]
    assert len({reference.tem_admittance(x, 2, digits=5) for x in spellings}) == 1


def test_a_float_means_the_decimal_that_it_prints_as():
    thin = reference.tem_admittance(0.1, 1.000000001, digits=20)
    assert thin == reference.tem_admittance("0.1", "1.000000001", digits=20)
    assert relative(thin, reference.tem_admittance("0.1", Fraction(1.000000001), digits=20)) > 1e-10


def test_the_impedance_of_free_space_only_scales():
    usual, old = (reference.tem_admittance(0.1, 2, free_space_impedance=z) for z in ("376.730313412", "120pi"))
    assert relative(number(usual) * wide.mpf("376.730313412"), number(old) * 120 * wide.pi) < 1e-30


def test_conversions_keep_the_digits_and_name_the_convention():
    y = pickle.loads(pickle.dumps(reference.tem_admittance("0.0159", 2)))
    truth = wide.mpc(*MANY_DIGITS[0][3:])
    assert relative(y.to_complex("engineering"), truth) < 1e-30
    assert relative(y.impedance("physics"), 1 / truth.conjugate()) < 1e-30
    assert relative(y.reflection(50, "engineering"), (1 / truth - 50) / (1 / truth + 50)) < 1e-30
    with pytest.raises(ValueError, match="convention"):
        y.to_complex("usual")


def test_threads_disturb_neither_each_other_nor_the_caller():
    found = {}

    def work(digits):
        found[digits] = reference.tem_admittance("0.0159", 2, digits=digits)

    threads = [threading.Thread(target=work, args=(digits,)) for digits in (5, 30, 12, 21)]
    with mpmath.workprec(11):
        for thread in threads:
            thread.start()
        while any(thread.is_alive() for thread in threads):
            assert mpmath.mp.prec == 11
            assert mpmath.mpf(1) / 3 == 1365 / 4096
            threads[0].join(0.001)
    assert found == {digits: reference.tem_admittance("0.0159", 2, digits=digits) for digits in (5, 30, 12, 21)}


def test_precision_rises_by_itself_at_a_zero_of_b():
    length = "0.2252437"
    coarse, fine = (reference.admittance("0.0159", 2, length, digits=digits) for digits in (5, 9))
    assert abs(fine.susceptance) < 1e-5 * fine.conductance
    assert relative(coarse.susceptance, fine.susceptance) < 1e-5


def test_a_rule_that_is_too_coarse_is_refined(monkeypatch, request):
    precision._cached_rule.cache_clear()
    request.addfinalizer(precision._cached_rule.cache_clear)
    monkeypatch.setattr(contour, "BEND", 0.7)
    y = reference.tem_admittance("0.0159", 2, digits=20)
    assert relative(y, wide.mpc(*MANY_DIGITS[0][3:]).conjugate()) < 1e-20


def test_a_stray_float_raises(monkeypatch):
    def rounded_path(*arguments, **options):
        path = contour.even_path(*arguments, **options)
        return contour.Path(path.lam, path.kappa, [precision.mp.mpc(complex(w)) for w in path.weight])

    monkeypatch.setattr(aperture, "even_path", rounded_path)
    with pytest.raises(ArithmeticError, match=r"agree to 1\d digits only, and 22 were asked"):
        reference.tem_admittance("0.0159", 2, digits=22)


def test_a_sweep_gives_what_single_calls_give():
    lengths = [0.3, "inf"]
    assert reference.length_sweep(0.05, 2, lengths, digits=5) == [
        reference.admittance(0.05, 2, h, digits=5) for h in lengths
    ]
    assert reference.frequency_sweep(0.025, 2, "inf", [2], digits=5) == [reference.admittance(0.05, 2, digits=5)]
