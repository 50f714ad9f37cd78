"""The reference's kernels and moments, to many digits."""

from fractions import Fraction
from functools import cache

import mpmath
import pytest

import reference
from crosscheck.runtime.wide import relative
from reference.numerics.precision import mp, working
from reference.problem.radii import Radii
from reference.report import residues
from reference.report.radial import Product
from reference.solver.modes import root

plain = mpmath.MPContext()
plain.dps = 22
A, B, NEAR, FAR = 1, 2.5, 1.25, 2.25


@cache
def bessels(order, z):
    """J and H. The Hankel function of mpmath 1.3 loses its digits far from the real axis."""
    return plain.besselj(order, z), 2 / plain.pi * (-1j) ** (order + 1) * plain.besselk(order, -1j * z)


def printed_integrand(name, region, lam):
    """Eqs. [10]-[13] and [18]-[21] in the report's own functions."""
    xi = 1j * plain.sqrt(-1j * (lam + 1)) * plain.sqrt(1j * (lam - 1))

    def H(n, X):
        return bessels(n, xi * X)[1]

    def cross(wall, n, X):
        return H(0, wall) * bessels(n, xi * X)[0] - bessels(0, xi * wall)[0] * H(n, X)

    def outer(n, X):
        return H(n, X) / H(0, A) if region == "exterior" else cross(B, n, X) / cross(B, 0, A)

    if name == "kernel":
        return cross(A, 0, NEAR) * outer(0, FAR) / 4
    if name == "beta":
        return FAR * outer(1, FAR) * cross(A, 0, NEAR) / (4 * xi)
    if name == "mu":
        return NEAR * outer(0, FAR) * cross(A, 1, NEAR) / (4 * xi)
    if region == "exterior":
        return -B * outer(1, B) * cross(A, 0, NEAR) / (4 * xi)
    return -1j * cross(A, 0, NEAR) / (2 * plain.pi * xi**2 * cross(B, 0, A))


@pytest.mark.slow
@pytest.mark.parametrize("region", ["exterior", "coax"])
@pytest.mark.parametrize(
    ("name", "radii"), [("kernel", (NEAR, FAR)), ("edge_term", (NEAR,)), ("beta", (NEAR, FAR)), ("mu", (FAR, NEAR))]
)
def test_against_plain_quadrature_on_a_ray(name, radii, region):
    ray = plain.expjpi(-0.25)
    pieces = [0, 0.7, 2, 6, 20, 70]
    integral = plain.quad(
        lambda t: printed_integrand(name, region, t * ray), pieces, method="gauss-legendre", maxdegree=4
    )
    assert relative(getattr(reference, name)(region, A, B, *radii, digits=20), 2 * ray * integral) < 1e-19


@pytest.mark.slow
@pytest.mark.parametrize(("name", "region"), [("beta", "exterior"), ("mu", "coax")])
def test_two_routes_agree_to_60_digits_in_a_thin_gap(name, region):
    radii = ("12.000000003", "12.000000011")[:: 1 if name == "beta" else -1]
    values = [
        getattr(reference, name)(region, 12, "12.00000002", *radii, form=form, digits=60)
        for form in ("contour", "report")
    ]
    assert relative(*values) < 1e-60


@pytest.mark.parametrize("form", ["contour", "report"])
def test_five_digits_beside_a_wall(form):
    """There beta is proportional to XL - A, and the cable's real part is known."""
    value = reference.beta("coax", 1, 2, 1 + Fraction(1, 10**40), 1.5, form=form, digits=5)
    assert value.real * 2 * mpmath.log(2) * 1e40 == pytest.approx(-1, rel=1e-5)


def test_a_late_term_of_eq_30_is_that_of_the_corrected_tail():
    p, XL, XK = 10_001, Fraction(5, 4), Fraction(8, 5)
    with working(100):
        product = Product("coax", Radii.of_moment("beta", 1, 2, XL, XK))
        term = residues._term(product, root(product.annulus, p))
        leading = mp.sqrt(1.6 / 1.25) * mp.cospi(p * 0.6) * mp.sinpi(p * 0.25) / (mp.pi * p) ** 2
    assert term == pytest.approx(leading, rel=1e-3)


def test_the_callers_precision_is_neither_read_nor_changed():
    calls = [
        lambda: reference.beta("exterior", 1, 2, 1.2, 1.5, form="report", digits=5),
        lambda: reference.beta_tail(1, 2, 1.2, 1.5, 20, form="asymptotic", digits=5),
        lambda: reference.collocation(0.1, 2, 1, digits=5),
    ]
    expected = [call() for call in calls]
    with mpmath.workdps(3):
        assert [call() for call in calls] == expected
        assert mpmath.mp.dps == 3
