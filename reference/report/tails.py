"""The tails C1, C2 and C3 of the 1968 report's Appendix B: its real-axis integrals from lambda_3, or `cut`, onwards.

`splits` adds the exact tails to its integrals. The public functions give either `form`: "exact", the defining integral,
or "asymptotic", the report's two terms as corrected in docs/reference/report.md. The first is taken on Gauss panels out
to infinity, and the second from exponential integrals.
"""

import math
from fractions import Fraction

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.panels import half_line
from ..numerics.precision import confirmed, digits_asked, export, log_inverse, real
from ..problem import Number, choice
from ..problem.radii import DEEPEST_CUT, TAIL_FORMS, Radii, TailForm
from ..solver.annulus import Annulus, Waves
from .radial import Product, cancellation


def moment_tail(radii: Radii, cut: Real, E: float) -> Complex:
    """The exact C1 for a beta, or C2 for a mu, as `radii` names it, from `cut` on and under the rule E."""
    product = Product("exterior", radii)
    rule = half_line(cut, product.apart, real(radii.finest), E)
    total = mp.fdot((weight / (x * mp.hypot(1, x)), product(x).real) for x, weight in rule)
    return 2j * total / (mp.pi * real(radii.XK))


def admittance_tail(annulus: Annulus, cut: Real, E: float) -> Real:
    """The exact C3, the tail of eq. [34], from `cut` on and under the rule E."""
    rule = half_line(cut, mp.zero, annulus.w, E)
    return mp.fdot((weight / (x * mp.hypot(1, x)), Waves(annulus, x).tau.real - 1) for x, weight in rule)


def _two_terms(distance: Fraction, second: Fraction, cut: Real) -> Real:
    """The integral from `cut` on of exp(-x distance) (1/x^2 + second/x^3)."""
    z = cut * real(distance)
    e2, e3 = (mp.expint(s, z) if z else mp.one / (s - 1) for s in (2, 3))
    return (e2 + real(second) * e3 / cut) / cut


def _asymptotic(radii: Radii, cut: Real) -> Complex:
    """The asymptotic C1 of eq. [B-2], C2 of eq. [B-3] or C3 of eq. [B-4], by the kind of `radii`."""
    A, B, XL, XK = radii.A, radii.B, radii.XL, radii.XK
    if radii.kind == "gap":
        return mp.sqrt(real(A / B)) * _two_terms(B - A, (1 / A - 1 / B) / 8, cut) - mp.asinh(1 / cut)
    image = _two_terms(XL + XK - 2 * A, 3 / (8 * XK) + 1 / (4 * A) - 1 / (8 * XL), cut)
    sign = 1 if radii.kind == "mu" else -1
    direct = _two_terms(abs(XL - XK), -sign * (3 / (8 * XK) + 1 / (8 * XL)), cut)
    return -1j * (image + sign * direct) / (mp.pi * mp.sqrt(real(XL * XK)))


def _tail(what: str, radii: Radii, cut: Number, form: str, digits: Number) -> Complex:
    """Check the remaining arguments, and give the confirmed tail. `what` names it in an AccuracyError."""
    form = choice("form", form, TAIL_FORMS)
    count = digits_asked(digits)
    start = radii.cut(cut, form)
    if radii.kind == "beta" and radii.vanishes("exterior"):
        return export(mp.mpc(0))

    def compute(E: float) -> list[Complex]:
        if form == "asymptotic":
            return [mp.mpc(_asymptotic(radii, real(start)))]
        if radii.kind == "gap":
            return [mp.mpc(admittance_tail(Annulus(real(radii.A), real(radii.B - radii.A)), real(start), E))]
        return [moment_tail(radii, real(start), E)]

    guard = cancellation(radii) + log_inverse(start * radii.A) + math.log(DEEPEST_CUT)
    (value,), _ = confirmed(compute, count, what, guard=guard)
    return value


def beta_tail(
    A: Number, B: Number, XL: Number, XK: Number, cut: Number, *, form: TailForm = "exact", digits: int = 30
) -> Complex:
    """The tail C1 of the 1968 report's eq. [B-2], for `XL <= XK`.

    XK/2 times it is what the integral beyond `cut` adds to beta in eq. [27].

    Args:
        A: The inner radius times the wavenumber, k a, in radians.
        B: The outer radius times the wavenumber, k b, in radians.
        XL: k r at the point where the equation is matched, in radians, from A to B.
        XK: k r at the edge of a step, in radians, from A to B.
        cut: Where the tail starts: the report's lambda_3, a wavenumber in units of k.
        form: "exact" for the defining integral, or "asymptotic" for the report's two terms.
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        A complex number without a unit, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    return _tail("beta_tail", Radii.of_moment("beta", A, B, XL, XK), cut, form, digits)


def mu_tail(
    A: Number, B: Number, XL: Number, XK: Number, cut: Number, *, form: TailForm = "exact", digits: int = 30
) -> Complex:
    """The tail C2 of the 1968 report's eq. [B-3], for `XL >= XK`.

    XK/2 times it is what the integral beyond `cut` adds to mu in eq. [28].

    Args:
        A: The inner radius times the wavenumber, k a, in radians.
        B: The outer radius times the wavenumber, k b, in radians.
        XL: k r at the point where the equation is matched, in radians, from A to B.
        XK: k r at the edge of a step, in radians, from A to B.
        cut: Where the tail starts: the report's lambda_3, a wavenumber in units of k.
        form: "exact" for the defining integral, or "asymptotic" for the report's two terms.
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        A complex number without a unit, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    return _tail("mu_tail", Radii.of_moment("mu", A, B, XL, XK), cut, form, digits)


def tem_tail(A: Number, B: Number, cut: Number, *, form: TailForm = "exact", digits: int = 30) -> Complex:
    """The tail C3 of the 1968 report's eq. [B-4], which belongs to the admittance of eq. [34].

    It is the integral of `(K0(x B)/K0(x A) - 1) / (x sqrt(1 + x^2))` from `cut` to infinity.

    Args:
        A: The inner radius times the wavenumber, k a, in radians.
        B: The outer radius times the wavenumber, k b, in radians.
        cut: Where the tail starts: the report's lambda_3, a wavenumber in units of k.
        form: "exact" for the defining integral, or "asymptotic" for the report's two terms.
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        A complex number without a unit, whose imaginary part is 0.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> import mpmath
        >>> mpmath.nstr(tem_tail(0.1, 0.2, 20, digits=15).real, 15)
        '-0.0486268328000234'
    """
    return _tail("tem_tail", Radii.of_gap(A, B), cut, form, digits)
