"""Kernels, moments, their computing forms and their tails, in both packages."""

import cmath
import math
from fractions import Fraction
from functools import cache, partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, special

import fastpath
import reference
from crosscheck.runtime.wide import relative
from reference.problem import PI

A = 2 * math.pi * 0.0159
PACKAGES = pytest.mark.parametrize(
    ("package", "options"), [(fastpath, {}), (reference, {"digits": 11})], ids=["fast", "ref"]
)

#: Radii in units of A, for a/lambda = 0.0159 and b/a = 2.
SPOTS = [
    ("kernel", (1.25, 1.5)),
    ("edge_term", (1.25,)),
    *((name, radii) for name, apart in (("beta", (1.25, 1.5)), ("mu", (1.5, 1.25))) for radii in (apart, (1.25, 1.25))),
]


@cache
def on_a_ray(name, region, radii):
    """The printed integral by SciPy's adaptive rule, with scaled Bessel functions, along lam = t exp(-i pi/4)."""
    B, near, far = 2 * A, A * min(radii), 2 * A if name == "edge_term" else A * max(radii)
    ray = cmath.exp(-0.25j * math.pi)

    def integrand(u):
        lam = ray * math.sinh(u)
        kappa = cmath.sqrt(-1j * (lam + 1)) * cmath.sqrt(1j * (lam - 1))

        def cross(wall, order, r):
            """I_order(r) K0(wall) -+ K_order(r) I0(wall), times exp(-kappa abs(r - wall))."""
            i, k = (special.ive(n, kappa * x) * cmath.exp(-1j * kappa.imag * x) for n, x in ((order, r), (0, wall)))
            up, down = (cmath.exp(kappa * (sign * (r - wall) - abs(r - wall))) for sign in (1, -1))
            return i * special.kve(0, kappa * wall) * up - (-1) ** order * special.kve(order, kappa * r) * k * down

        def outer(order):
            if region == "exterior":
                return special.kve(order, kappa * far) / special.kve(0, kappa * A)
            return (-1) ** order * cross(B, order, far) / cross(B, 0, A)

        if name == "kernel":
            value = -1j * cross(A, 0, near) * outer(0)
        elif name == "mu":
            value = -1j * near * cross(A, 1, near) * outer(0) / kappa
        else:
            value = (1j if name == "beta" else -1j) * far * cross(A, 0, near) * outer(1) / kappa
        return value * cmath.exp(-kappa * (far - near)) * ray * math.cosh(u) / math.pi

    # On the diagonal the integrand falls as the inverse square, and the rest of it is its last value.
    return integrate.quad(integrand, 0, 20, complex_func=True, epsabs=1e-13, epsrel=1e-12, limit=200)[0] + integrand(20)


@PACKAGES
@pytest.mark.parametrize("region", ["exterior", "coax"])
@pytest.mark.parametrize(("name", "radii"), SPOTS)
def test_spot_values(package, options, name, region, radii):
    expected = on_a_ray(name, region, radii)
    for form in [{}, {"form": "report"}] if name in ("beta", "mu") else [{}]:
        value = getattr(package, name)(region, A, 2 * A, *(A * x for x in radii), **form, **options)
        assert relative(value, expected) < 6e-11


@PACKAGES
def test_eq_34(package, options):
    y = package.split_tem_admittance(0.0159, 2, **options)
    assert relative(y, fastpath.tem_admittance(0.0159, 2)) < 1e-11
    scaled = package.split_tem_admittance(0.0159, 2, free_space_impedance="120pi", **options)
    assert relative(scaled.conductance * 120 * math.pi, y.conductance * 376.730313412) < 1e-11


@PACKAGES
def test_values_on_the_walls(package, options):
    call = lambda name, *arguments: complex(getattr(package, name)(*arguments, **options))  # noqa: E731
    for region in ("exterior", "coax"):
        assert call("kernel", region, 1, 2, 1.5, 1) == call("edge_term", region, 1, 2, 1) == 0
        assert call("mu", region, 1, 2, 1, 1) == pytest.approx(0.5, abs=1e-11)
    assert call("kernel", "coax", 1, 2, 2, 1.5) == call("mu", "coax", 1, 2, 2, 1.5) == 0
    assert call("beta_tail", 1, 2, 1, 1.5, 20) == 0
    assert call("edge_term", "coax", 1, 2, 2) == pytest.approx(0.5, abs=1e-11)
    assert call("kernel", "coax", 1, 2, 1.2, 1.5).real == 0


@pytest.mark.parametrize("region", ["exterior", "coax"])
def test_the_moments_integrate_the_kernel(region):
    """Eq. [17] against eq. [22], on either side of the singularity."""
    t, weight = np.polynomial.legendre.leggauss(24)
    for centre, moment in ((1.9, fastpath.beta), (1.1, fastpath.mu)):
        R = centre + t / 10
        integral = (weight / 10 * R) @ fastpath.kernel(region, 1, 2.1, 1.5, R)
        assert integral == pytest.approx(
            np.diff(moment(region, 1, 2.1, 1.5, [centre - 0.1, centre + 0.1]))[0], rel=1e-11
        )


def test_the_kernel_is_logarithmic_down_to_the_limit():
    near, nearer = (fastpath.kernel("exterior", 1, 2, 1.5, Fraction(3, 2) + Fraction(1, 10**k)) for k in (30, 60))
    assert nearer - near == pytest.approx(-1j * math.log(1e30) / (2 * math.pi * 1.5), rel=1e-11)


def defining_integrand(name, x, a, b, XL, XK):
    """Appendix B's integrands as printed, in SciPy's Bessel functions."""
    i, k = special.iv, special.kv
    if name == "tem_tail":
        return (k(0, x * b) / k(0, x * a) - 1) / (x * math.hypot(1, x))
    if name == "beta_tail":
        waves = k(1, x * XK) * (k(0, x * a) * i(0, x * XL) - i(0, x * a) * k(0, x * XL))
    else:
        waves = -k(0, x * XL) * (k(0, x * a) * i(1, x * XK) + i(0, x * a) * k(1, x * XK))
    return 2 / math.pi * waves / (math.hypot(1, x) * k(0, x * a))


@PACKAGES
@pytest.mark.parametrize(("name", "radii"), [("beta_tail", (1.1, 1.5)), ("mu_tail", (1.5, 1.1)), ("tem_tail", ())])
@pytest.mark.parametrize("cut", [0.01, 20])
def test_tails_against_adaptive_quadrature(package, options, name, radii, cut):
    arguments = (1, 2, *(radii or (0, 0)))
    integral = integrate.quad(
        lambda x: defining_integrand(name, x, *arguments), cut, 200, epsabs=0, epsrel=1e-13, limit=200
    )[0]
    expected = 1j * integral if radii else integral - math.asinh(1 / 200)
    assert relative(getattr(package, name)(1, 2, *radii, cut, **options), expected) < 1e-11


@st.composite
def radii(draw):
    """A <= near <= far <= B over the whole range, often on a wall, beside one, or beside each other."""
    radius = Fraction(f"{1e-8 * 2e8 ** draw(st.floats(0, 1)):.4g}")
    excess = min(Fraction(f"{1e-9 * 9.999e12 ** draw(st.floats(0, 1)):.4g}"), Fraction("0.35") / radius)
    tiny = st.integers(1, 50).map(lambda k: Fraction(1, 10**k))
    position = st.one_of(st.fractions(0, 1, max_denominator=100), tiny, tiny.map(lambda x: 1 - x))
    first = draw(position)
    second = draw(st.one_of(position, st.just(first), tiny.map(lambda x: min(1, first + x))))
    a = 2 * round(PI, 20) * radius
    return a, a * (1 + excess), *sorted(a * (1 + excess * x) for x in (first, second))


REGION = st.sampled_from(["exterior", "coax"])


@settings(max_examples=25)
@given(REGION, radii())
def test_the_fast_routes_agree(region, drawn):
    a, b, near, far = drawn
    for moment in (partial(fastpath.beta, region, a, b, near, far), partial(fastpath.mu, region, a, b, far, near)):
        assert relative(moment(form="report"), moment()) < 1e-12
    assert abs(fastpath.mu(region, a, b, far, far) - fastpath.beta(region, a, b, far, far) - 0.5) < 1e-12


@pytest.mark.slow
@settings(max_examples=15)
@given(REGION, radii(), st.sampled_from(["kernel", "edge_term", "beta", "mu"]), st.sampled_from(["contour", "report"]))
def test_the_packages_agree_on_moments(region, drawn, name, form):
    a, b, near, far = drawn
    if name == "edge_term" or (name == "kernel" and near == far):
        name, points = "edge_term", (near,)
    else:
        points = (far, near) if name == "mu" else (near, far)
    options = {"form": form} if name in ("beta", "mu") else {}
    truth = getattr(reference, name)(region, a, b, *points, **options, digits=13)
    assert relative(getattr(fastpath, name)(region, a, b, *points), truth) < 1e-12


@settings(max_examples=10)
@given(
    radii(),
    st.sampled_from(["beta_tail", "mu_tail", "tem_tail"]),
    st.sampled_from(["exact", "asymptotic"]),
    st.integers(1, 300),
)
def test_the_packages_agree_on_tails(drawn, name, form, size):
    a, b, near, far = drawn
    far = min(far, near + a)
    points = {"beta_tail": (near, far), "mu_tail": (far, near), "tem_tail": ()}[name]
    truth = getattr(reference, name)(a, b, *points, size / a, form=form, digits=13)
    assert relative(getattr(fastpath, name)(a, b, *points, size / a, form=form), truth) < 1e-12


def test_the_fast_path_broadcasts():
    table = fastpath.beta([["exterior"], ["coax"]], 1, 2, [1, 1.2, 1.5], "1.5")
    assert table.shape == (2, 3)
    assert table[1, 1] == fastpath.beta("coax", 1, 2, 1.2, 1.5)
    assert fastpath.tem_tail(1, 2, [10, 20])[1] == fastpath.tem_tail(1, 2, 20)
    assert fastpath.split_tem_admittance([0.01, 0.02], [[2], [3]]).conductance.shape == (2, 2)


@pytest.mark.parametrize(
    ("radius", "ratio"), [(1e-8, 1.000000001), (2, 1.000000001), (2, 1.175), (3.5e-5, 1e4), (0.1, 4.5)]
)
def test_the_limits_of_the_range_survive_the_rounding_of_floats(radius, ratio):
    a = 2 * math.pi * radius
    for b in (a * ratio, 2 * math.pi * (radius * ratio)):
        assert fastpath.edge_term("coax", a, b, b) == pytest.approx(0.5, abs=1e-12)


@pytest.mark.parametrize("package", [fastpath, reference])
@pytest.mark.parametrize(
    ("name", "arguments", "options", "message"),
    [
        ("kernel", ("coax", 1, 2, 1.5, "1.50"), {}, "R1 = 1.5 and R2 = '1.50' must differ"),
        (
            "kernel",
            ("coax", 1, 2, 1.5, "1.5" + "0" * 60 + "1"),
            {},
            "R1 = 1.5 and R2 = .* differ by less than the limit",
        ),
        ("kernel", ("inside", 1, 2, 1.2, 1.5), {}, "region = 'inside' is not one of 'exterior', 'coax'"),
        ("beta", ("coax", 1, 2, 1.5, 1.2), {}, "XL = 1.5 is above the limit XK = 1.2: .* diverges"),
        ("mu", ("exterior", 1, 2, 1.2, 1.5), {}, "XL = 1.2 is below the limit XK = 1.5: .* diverges"),
        ("mu", ("coax", 1, 2, 1.5, 1.2), {"form": "split"}, "form = 'split' is not one of 'contour', 'report'"),
        ("edge_term", ("coax", 1, 2, 2.1), {}, "R = 2.1 is outside the supported range, A = 1 to B = 2"),
        ("edge_term", ("coax", 1, 2, "1." + "0" * 60 + "1"), {}, "R = .* is nearer to A or B than the limit"),
        ("edge_term", ("coax", 12.567, 13, 13), {}, "A = 12.567 .* 2 pi times 1e-8 to 2"),
        ("edge_term", ("coax", 6.28e-8, 1e-7, 1e-7), {}, "A = 6.28e-08 .* 2 pi times 1e-8 to 2"),
        ("edge_term", ("coax", 1, 1.0000000009, 1), {}, "B = 1.0000000009 .* 1.000000001 to 10000 times A = 1"),
        ("edge_term", ("coax", 1e-5, 0.1001, 0.1), {}, "B = 0.1001 .* 1.000000001 to 10000 times A"),
        ("edge_term", ("coax", 1, 3.2, 2), {}, "B = 3.2 is above the limit, A = 1 plus 2 pi times 0.35"),
        ("tem_tail", (0.1, 0.2, 0), {}, "cut = 0 is outside the supported range"),
        ("tem_tail", (0.1, 0.2, 9), {"form": "asymptotic"}, "cut = 9 is below the asymptotic form's limit 1/A = 10"),
        ("beta_tail", (1, 2, 1.25, 1.5, 1601), {}, r"cut = 1601 is above the limit 400/abs\(XK - XL\) = 1600"),
        ("mu_tail", (1, 2, 1.25, 1.5, 20), {}, "XL = 1.25 is below the limit XK = 1.5"),
    ],
)
def test_refusals(package, name, arguments, options, message):
    with pytest.raises(reference.InputError, match=message):
        getattr(package, name)(*arguments, **options)


@given(st.lists(st.one_of(st.floats(), st.floats(1, 2), st.text(max_size=4)), min_size=4, max_size=4))
def test_any_radii_give_a_finite_value_or_a_refusal(arguments):
    try:
        assert np.isfinite(fastpath.beta("coax", *arguments))
    except reference.InputError as error:
        assert str(error).split()[0] in ("A", "B", "XL", "XK")


def test_a_series_whose_terms_miss_the_roots_is_not_returned(monkeypatch):
    """Each rule keeps another number of terms, so the terms are confirmed against the tail."""
    monkeypatch.setattr(fastpath.report.residues, "roots", lambda gap, n: fastpath.solver.modes.roots(gap, n + 0.3))
    with pytest.raises(fastpath.AccuracyError, match="beta: two rules"):
        fastpath.beta("coax", 1, 2, 1.3, 1.3, form="report")
