"""SymPy derives the identities that the code relies on, and the code is then held to what it derived."""

from fractions import Fraction

import pytest

import reference
from reference.numerics.precision import mp, working
from reference.report.radial import Radial
from reference.solver.annulus import Annulus, Waves
from reference.solver.modes import Mode

sp = pytest.importorskip("sympy")
pytestmark = pytest.mark.slow

r, a, b, kappa, xi, x = sp.symbols("r a b kappa xi x", positive=True)
I0, I1 = (sp.Lambda(x, sp.besseli(n, kappa * x)) for n in (0, 1))
K0, K1 = (sp.Lambda(x, sp.besselk(n, kappa * x)) for n in (0, 1))

#: The wave that is 0 at a, and the two that are 1 there.
U = I0(r) * K0(a) - K0(r) * I0(a)
D, TAU = U.subs(r, b), K0(b) / K0(a)
W = {"exterior": K0(r) / K0(a), "coax": (I0(b) * K0(r) - K0(b) * I0(r)) / D}
POINT = {a: 1, b: 2, r: sp.Rational(3, 2), kappa: sp.Rational(3, 4) - sp.I / 2}


def reduced(expression):
    """With order 2 lowered by the recurrences, and I1 removed by the Wronskian."""
    lowered = expression.replace(
        sp.besseli, lambda n, z: sp.besseli(0, z) - 2 * sp.besseli(1, z) / z if n == 2 else sp.besseli(n, z)
    )
    lowered = lowered.replace(
        sp.besselk, lambda n, z: sp.besselk(0, z) + 2 * sp.besselk(1, z) / z if n == 2 else sp.besselk(n, z)
    )
    return sp.cancel(lowered.subs({I1(X): (1 / (kappa * X) - I0(X) * K1(X)) / K0(X) for X in (r, a, b)}))


def agrees(value, expression, point=POINT, tolerance=1e-25):
    expected = mp.mpmathify(expression.subs(point).evalf(40)._to_mpmath(130))
    return abs(value - expected) < tolerance * abs(expected)


def test_the_wronskian_of_i_and_k():
    wronskian = x * (sp.besseli(0, x) * sp.besselk(1, x) + sp.besseli(1, x) * sp.besselk(0, x))
    assert sp.simplify(sp.expand_func(wronskian.diff(x))) == 0
    assert sp.limit(wronskian, x, 0) == 1


@pytest.mark.parametrize("region", W)
def test_the_steps_from_eq_17_to_eq_22(region):
    P, Q = r * U.diff(r), -r * W[region].diff(r)
    # So the integral of K R' over a step is a difference of mu below R, and of beta above it.
    assert reduced(P.diff(r) - kappa**2 * r * U) == 0
    assert reduced(Q.diff(r) + kappa**2 * r * W[region]) == 0
    # So mu - beta = -(i/pi) Int_G dlam / kappa^2 where XL = XK.
    assert reduced(U * Q + W[region] * P) == 1
    with working(120):
        waves, half = Radial(Annulus(mp.one, mp.one), mp.mpc(0.75, -0.5)), mp.mpf(0.5)
        for order, inner, outer in ((0, U, W[region]), (1, P, Q)):
            assert agrees(waves.inner(order, half) / waves.fall(half), inner)
            assert agrees(waves.outer(region, order, half, half) * waves.fall(half), outer)


def test_that_integral_makes_the_jump_one_half():
    """On the ray lam = -i t, to which G can be turned."""
    assert -sp.I / sp.pi * sp.integrate(-sp.I / ((-sp.I * x) ** 2 - 1), (x, 0, sp.oo)) == sp.Rational(1, 2)


def test_eq_13_is_eq_19_on_the_outer_wall():
    assert reduced((-r * W["coax"].diff(r)).subs(r, b) - 1 / D) == 0


def test_the_exterior_is_the_cable_plus_a_term_of_rank_one():
    assert reduced(W["exterior"] - W["coax"] - TAU * U / D) == 0
    rho = kappa**2 * b * (I0(b) * K0(b) - K0(b) ** 2 * I0(a) / K0(a))
    assert reduced(rho - b * kappa**2 * TAU * D) == 0
    with working(120):
        waves = Waves(Annulus(mp.one, mp.one), mp.mpc(0.75, -0.5))
        assert agrees(waves.tau, TAU)
        assert agrees(waves.cross * mp.exp(waves.kappa), D)
        assert agrees(waves.coupling, rho / (b * kappa**2))


def test_the_projections_on_a_mode():
    """F is any wave, and Z a mode: 0 on both walls, with the field Z'. f and z stand for r F' and r Z'."""
    F, f, Z, z = sp.symbols("F f Z z")

    def derivative(expression):
        rates = {r: 1, F: f / r, f: kappa**2 * r * F, Z: z / r, z: -(xi**2) * r * Z}
        return sum(expression.diff(symbol) * rate for symbol, rate in rates.items())

    overlap, norm = (kappa**2 * F * z + xi**2 * f * Z) / (kappa**2 + xi**2), Z * z + (z**2 + xi**2 * r**2 * Z**2) / 2
    assert sp.simplify(derivative(overlap) - f * z / r) == 0
    assert sp.simplify(derivative(norm) - z**2 / r) == 0

    eta, theta, d, tau, other, eta2 = sp.symbols("eta theta d tau other eta2", positive=True)

    def across(antiderivative, F_a, F_b, size=eta, root=xi):
        """eta is sqrt(b) Z'(b), and theta is the ratio of r Z' on the two walls."""
        at_walls, outer = antiderivative.subs({Z: 0, xi: root}), sp.sqrt(b) * size
        return at_walls.subs({F: F_b, z: outer}) - at_walls.subs({F: F_a, z: outer / theta})

    # The term of rank one in the field's Green's function, U' U' tau / (kappa^2 D), gives the aperture's M_nm.
    M = across(overlap, 0, d) * across(overlap, 0, d, eta2, other) * tau / (kappa**2 * d)
    assert sp.simplify(M - eta * eta2 * b * kappa**2 * tau * d / ((xi**2 + kappa**2) * (other**2 + kappa**2))) == 0
    # The exterior's W gives the source T_n.
    assert (
        sp.simplify(-across(overlap, 1, tau) / kappa**2 - sp.sqrt(b) * eta * (1 / theta - tau) / (xi**2 + kappa**2))
        == 0
    )
    # The norm gives eta.
    (square,) = sp.solve(across(norm, 0, 0).subs(eta, sp.sqrt(x)) - 1, x)
    assert sp.simplify(square - 2 * theta**2 / (b * (theta**2 - 1))) == 0
    with working(120):
        mode = Mode(Annulus(mp.one, mp.one), 3)
        ratio = mp.besselj(0, mode.xi) / mp.besselj(0, 2 * mode.xi)
        assert abs(ratio * mode.inverse_theta - 1) < 1e-25
        assert agrees(mode.eta**2, square, {b: 2, theta: sp.Float(str(ratio), 40)})


def hankel_series(order, sign, z):
    """sqrt(z) exp(-sign z) times a solution of the modified Bessel equation, to two terms, from the equation."""
    c, y = sp.symbols("c y")
    trial = sp.exp(sign * x) / sp.sqrt(x) * (1 + c / x)
    residual = (trial.diff(x, 2) + trial.diff(x) / x - (1 + order**2 / x**2) * trial) * sp.sqrt(x) * sp.exp(-sign * x)
    (coefficient,) = sp.solve(sp.expand(sp.expand(residual).subs(x, 1 / y)).coeff(y, 2), c)
    return 1 + coefficient / z


def large_i(order, z):
    return sp.exp(z) / sp.sqrt(2 * sp.pi * z) * hankel_series(order, 1, z)


def large_k(order, z):
    return sp.exp(-z) * sp.sqrt(sp.pi / (2 * z)) * hankel_series(order, -1, z)


XL, XK, cut = sp.symbols("XL XK cut", positive=True)


def two_terms(term, distance):
    """The coefficients of exp(-x distance) / x^2 and / x^3 in `term`, and their integral from `cut` on."""
    y = sp.Symbol("y", positive=True)
    series = sp.simplify((sp.powsimp(term * sp.exp(x * distance)) * x**2).subs(x, 1 / y))
    first, second = series.subs(y, 0), series.diff(y).subs(y, 0)
    integral = first * sp.expint(2, cut * distance) / cut + second * sp.expint(3, cut * distance) / cut**2
    return sp.simplify(first), sp.simplify(second / first), integral


@pytest.mark.parametrize("name", ["beta_tail", "mu_tail"])
def test_the_coefficients_of_c1_and_c2(name):
    front, reflection = 2 * sp.I / (sp.pi * sp.sqrt(1 + x**2)), large_i(0, x * a) / large_k(0, x * a)
    sign, point = (-1, {XL: "1.05", XK: "1.2"}) if name == "beta_tail" else (1, {XL: "1.2", XK: "1.05"})
    waves = large_k(1, x * XK) * large_i(0, x * XL) if sign < 0 else -large_k(0, x * XL) * large_i(1, x * XK)
    direct = two_terms(front * waves, sign * (XL - XK))
    image = two_terms(-front * reflection * large_k(0, x * XL) * large_k(1, x * XK), XL + XK - 2 * a)

    factor = -2 * sp.I / (sp.pi * sp.sqrt(4 * XL * XK))
    assert (sp.simplify(image[0] - factor), sp.simplify(direct[0] - sign * factor)) == (0, 0)
    assert sp.simplify(image[1] - (3 / (8 * XK) + 1 / (4 * a) - 1 / (8 * XL))) == 0
    assert sp.simplify(direct[1] + sign * (3 / (8 * XK) + 1 / (8 * XL))) == 0
    value = getattr(reference, name)(1, 2, point[XL], point[XK], 7, form="asymptotic")
    with working(120):
        exact = {symbol: sp.Rational(Fraction(text)) for symbol, text in point.items()}
        assert agrees(mp.mpc(value), direct[2] + image[2], {**exact, a: 1, cut: 7})


def test_the_coefficients_of_c3():
    measure = 1 / (x * sp.sqrt(1 + x**2))
    first, second, integral = two_terms(measure * large_k(0, x * b) / large_k(0, x * a), b - a)
    assert (sp.simplify(first - sp.sqrt(a / b)), sp.simplify(second - (1 / a - 1 / b) / 8)) == (0, 0)
    assert sp.simplify(sp.asinh(1 / x).diff(x) + measure) == 0
    value = reference.tem_tail(1, 1.25, 7, form="asymptotic")
    with working(120):
        assert agrees(mp.mpc(value), integral - sp.asinh(1 / cut), {a: 1, b: sp.Rational(5, 4), cut: 7})


def test_the_edge_exponent():
    """The static potential near r = b. The angle runs from the ground plane through air, then through the cable."""
    angle, nu, eps, c = sp.symbols("angle nu eps c", positive=True)
    air, cable = r**nu * sp.sin(nu * angle), r**nu * sp.sin(nu * (3 * sp.pi / 2 - angle))
    for potential in (air, cable):
        assert sp.simplify((r * potential.diff(r)).diff(r) * r + potential.diff(angle, 2)) == 0
    matching = sp.Matrix([[air, cable], [air.diff(angle), eps * cable.diff(angle)]]).subs({angle: sp.pi, r: 1})
    determinant = sp.expand_trig(matching.det().subs(nu, 2 * x / sp.pi))
    (cosine,) = sp.solve(
        sp.cancel(determinant / (x * sp.sin(x))).subs(sp.cos(x), c).subs(sp.sin(x), sp.sqrt(1 - c**2)), c
    )
    assert sp.simplify(cosine - 1 / sp.sqrt(2 * (1 + eps))) == 0
    assert 2 / sp.pi * sp.acos(cosine.subs(eps, 1)) == sp.Rational(2, 3)
