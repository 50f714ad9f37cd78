"""Rigorous enclosures of the modal roots, of Y_TEM_inf and of the moments. Each function states its proof.

An enclosure is a ball of Arb's that is certain to hold the true value. `checks.arb_enclosures` measures the values of
`reference` against them.

The 1968 report's integrands are written in kappa = -i xi, with I and K in place of J and H. `digits` sets the
width that is aimed at; the enclosure is true whatever width is reached.

The bounds on the tails use, for real x: I0 rises, I1 < I0, K0 < K1, exp(x) K(x) falls for either order, and, by the
Wronskian, I0(x) K1(x) < 1/x.
"""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from flint import acb, arb

from reference.problem import FREE_SPACE_IMPEDANCE, AccuracyError, InputError, exact
from reference.problem.radii import Region

from .balls import Ball, ball, bessel_j_y, enlarged, precision, scaled_bessel

#: Bits beyond the goal, for rounding and for the cancellation in the cross products.
_SPARE_BITS = 30
_SECANT_STEPS = 20
#: Arb stops refining after this many calls of the integrand, and returns a wider ball.
_MOST_CALLS = 50_000


class _BesselPair(NamedTuple):
    """exp(-z) I(z) and exp(z) K(z), of one order and at one z."""

    I: Ball
    K: Ball


def _bits(digits: int) -> int:
    """The bits that a result needs in order to have `digits` decimal digits, with some to spare."""
    return math.ceil(digits * math.log2(10)) + _SPARE_BITS


def _working_bits(digits: int) -> int:
    """The precision for the nodes of an integral, which need more bits than its result.

    The power series for K magnifies a node's radius, by up to 1.5 times as many bits as the result has.
    """
    return 3 * _bits(digits)


def greatest_error(value: Any, enclosure: Ball) -> float:
    """A bound on the relative error of an mpf or mpc, given a ball that holds the truth."""
    with precision(_working_bits(100)):
        claimed = acb(*(ball(exact("value", part)) for part in (value.real, value.imag)))
        bound = ((claimed - enclosure) / enclosure).abs_upper()
    return math.nextafter(float(bound), math.inf) if bound.is_finite() else math.inf


def _cross_product(x: Ball, ratio: Fraction, digits: int) -> Ball:
    """The left side of eq. [A-2], with x = k_n a. It cancels as b/a nears 1, and so takes more bits."""
    bits = _bits(digits) + math.ceil(math.log2(ratio / (ratio - 1)))
    (j_a, y_a), (j_b, y_b) = (bessel_j_y(z, bits) for z in (x, x * ball(ratio)))
    return j_a * y_b - y_a * j_b


def prove_root(ratio: Fraction, n: int, low: Ball, high: Ball, digits: int) -> Ball:
    """The ball from `low` to `high`, once it is proved to hold root number `n` of eq. [A-2].

    A change of sign proves a root. With J0 + i Y0 = M exp(i theta) and c = `ratio`, the equation is sin Phi(x) = 0,
    where Phi(x) = theta(c x) - theta(x). By Nicholson's integral M^2 falls and x M^2 rises to 2/pi, and the Wronskian
    gives theta' = 2 / (pi x M^2). So Phi rises from 0, and root n is where it crosses n pi. Also theta(x) - x rises
    from -pi/2 to -pi/4, so Phi(x) - (c - 1) x lies between 0 and pi/4. Root n therefore lies between n - 1/4 and n
    times pi / (c - 1), and a root within 1/2 of n, in that unit, can be no other.
    """
    if not _cross_product(low, ratio, digits) * _cross_product(high, ratio, digits) < 0:
        raise AccuracyError(f"eq. [A-2] does not provably change sign around root {n}")
    enclosure = low.union(high)
    if not abs(enclosure * ball(ratio - 1) / arb.pi() - n) < 0.5:
        raise AccuracyError(f"the root near {enclosure.str(8)} is not root {n}")
    return enclosure


def modal_root(ratio: Fraction, n: int, digits: int) -> Ball:
    """A ball that holds k_n a, root number `n` of eq. [A-2] for b/a = `ratio`, to about `digits`.

    The secant method only proposes the root. `prove_root` proves it, or raises `AccuracyError`.
    """
    with precision(_working_bits(digits)):
        spacing = arb.pi() / ball(ratio - 1)
        width = arb(10) ** -digits
        previous, x = ((n - 0.25) * spacing).mid(), (n * spacing).mid()
        at_previous = _cross_product(previous, ratio, digits)
        for _ in range(_SECANT_STEPS):
            if abs(x - previous) < width * x:
                break
            at_x = _cross_product(x, ratio, digits)
            following = (x - at_x * (x - previous) / (at_x - at_previous)).mid()
            previous, at_previous = x, at_x
            x = following
        return prove_root(ratio, n, (x * (1 - width)).mid(), (x * (1 + width)).mid(), digits)


def tail_bound(start: Ball, decay: Ball) -> Ball:
    """A bound on the integral of exp(-kappa decay) / (kappa^2 (1 - exp(-kappa decay))) from lam = `start` > 1 on.

    The integrand falls with kappa, and kappa > lam - 1.
    """
    kappa = start - 1
    return 1 / (decay * kappa**2 * (kappa * decay).expm1())


def half_contour(spectrum: Callable[[Ball], Ball], decay: Ball, size: Ball, digits: int) -> Ball:
    """The integral of `spectrum`(kappa) over lam, from 0 to infinity and below the branch point at 1.

    For real kappa the spectrum must be at most `size` times the integrand of `tail_bound`. Wherever it is not
    analytic it must return a ball that is not finite, as division and `scaled_bessel` do.
    """

    def integrand(lam: Ball, analytic: bool) -> Ball:
        # The cuts run up from 1 and down from -1. With `analytic`, a ball that meets one gives no finite root.
        kappa = (-1j * (lam + 1)).sqrt(analytic=analytic) * (1j * (lam - 1)).sqrt(analytic=analytic)
        return spectrum(kappa)

    tolerance = arb(10) ** -digits
    corners = [acb(0), acb(1, -1), acb(2)]
    tail = size * tail_bound(corners[-1].real, decay)
    while not tail < tolerance:
        corners.append(2 * corners[-1])
        tail = size * tail_bound(corners[-1].real, decay)
    total = acb(0)
    for start, stop in pairwise(corners):
        total += acb.integral(integrand, start, stop, rel_tol=tolerance, abs_tol=tolerance, eval_limit=_MOST_CALLS)
    return enlarged(total, tail)


def tem_admittance(radius: Fraction, ratio: Fraction, digits: int) -> tuple[Ball, Ball]:
    """Balls that hold G and B of Y_TEM_inf = G - iB, eq. [33], in siemens, for a in wavelengths and b/a.

    The term 1/xi^2 integrates to -i pi along C. The other, K0(B) / (kappa^2 K0(A)), is below
    exp(-kappa (B - A)) / kappa^2 for real kappa.
    """
    digits += math.ceil(math.log10(ratio / (ratio - 1)))  # The two terms cancel as b/a nears 1.
    bits = _bits(digits)
    with precision(_working_bits(digits)):
        a = 2 * arb.pi() * ball(radius)
        b, w = a * ball(ratio), a * ball(ratio - 1)

        def spectrum(kappa: Ball) -> Ball:
            scaled = scaled_bessel("K", 0, kappa * b, bits) / scaled_bessel("K", 0, kappa * a, bits)
            return scaled * (-kappa * w).exp() / kappa / kappa

        integral = half_contour(spectrum, w, arb(1), digits)
        y = (2 * arb.pi() + 4j * integral) / (ball(FREE_SPACE_IMPEDANCE) * ball(ratio).log())
        return y.real, -y.imag


def moment(
    name: Literal["beta", "mu"], region: Region, A: Fraction, B: Fraction, XL: Fraction, XK: Fraction, digits: int
) -> Ball:
    """A ball that holds the moment "beta" or "mu" of eqs. [18] to [21], in the region "exterior" or "coax".

    A, B, XL and XK are radii times k. Beta needs XL < XK and mu needs XK < XL, both from A to B; anything else, even
    XL = XK, is an `InputError`.

    Each integrand is a radial wave that vanishes at A, taken at the smaller radius p, times one that meets the
    outer boundary condition, taken at the larger radius q. The wave at XK is differentiated. Apart from a factor of
    modulus XK / pi, and with I and K at kappa times the radius shown, they are

        beta:  [K0(A) I0(p) - I0(A) K0(p)] W1(q) / (kappa W0(A))
        mu:    [K0(A) I1(p) + I0(A) K1(p)] W0(q) / (kappa W0(A))

    In the exterior W is K. In the coax W0 = I0(B) K0 - K0(B) I0 and W1 = I0(B) K1 + K0(B) I1, so that for real kappa
    and d = q - p, W0(q) < I0(B) K0(q), W1(q) < 2 I0(B) K1(q) and W0(A) > I0(B) K0(A) (1 - exp(-kappa d)). The exterior
    obeys the same with 1 for I0(B). Each term that is left is below I0(p) K1(p) exp(-kappa d), so both integrands are
    below 2/p times that of `tail_bound`.
    """
    smaller, larger = (XL, XK) if name == "beta" else (XK, XL)
    inner_order = 0 if name == "beta" else 1
    if not 0 < A <= smaller < larger <= B:
        raise InputError("the tail is bounded only for A <= XL < XK <= B in beta, and A <= XK < XL <= B in mu")
    bits = _bits(digits)
    with precision(_working_bits(digits)):
        a, b, p, q = map(ball, (A, B, smaller, larger))

        def spectrum(kappa: Ball) -> Ball:
            def pair(order: int, r: Ball) -> _BesselPair:
                return _BesselPair(
                    scaled_bessel("I", order, kappa * r, bits), scaled_bessel("K", order, kappa * r, bits)
                )

            def cross(lower: _BesselPair, upper: _BesselPair, distance: Ball, order: int) -> Ball:
                """K(lower) I(upper) -+ I(lower) K(upper), over exp(kappa distance)."""
                return lower.K * upper.I - (-1) ** order * lower.I * upper.K * (-2 * kappa * distance).exp()

            at_a = pair(0, a)
            inner = cross(at_a, pair(inner_order, p), p - a, inner_order)
            if region == "exterior":
                outer = scaled_bessel("K", 1 - inner_order, kappa * q, bits) / at_a.K
            else:
                at_b = pair(0, b)
                outer = cross(pair(1 - inner_order, q), at_b, b - q, 1 - inner_order) / cross(at_a, at_b, b - a, 0)
            return inner * outer * (-kappa * (q - p)).exp() / kappa

        return acb(0, (-1) ** inner_order) * ball(XK) / arb.pi() * half_contour(spectrum, q - p, 2 / p, digits)
