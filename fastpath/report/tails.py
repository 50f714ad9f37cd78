"""The tails C1, C2 and C3 of the 1968 report's Appendix B: its real-axis integrals from lambda_3, or `cut`, onwards.

`splits` adds the exact tails to its integrals. The public functions give either `form`: "exact", the defining integral,
or "asymptotic", the report's two terms as corrected in docs/reference/report.md. The asymptotic forms are integrated
numerically too, because their exponential integrals cancel next to a wall.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from reference.problem import Number, choice
from reference.problem.radii import TAIL_FORMS, Radii, TailForm

from ..numerics.accuracy import confirmed, tolerance_for
from ..numerics.arrays import Broadcast, Numbers
from ..numerics.panels import half_line
from ..numerics.settings import own_settings
from ..solver.annulus import Annulus, Waves
from .radial import Product


def moment_tail(radii: Radii, cut: float, E: float) -> complex:
    """The exact C1 for a beta, or C2 for a mu, as `radii` names it, under the rule E."""
    product = Product("exterior", radii)
    x, weight = half_line(cut, product.apart, float(radii.finest), E)
    return complex(0, 2 / (math.pi * float(radii.XK)) * (weight / (x * np.hypot(1, x)) @ product(x + 0j).real))


def admittance_tail(annulus: Annulus, cut: float, E: float) -> complex:
    """The exact C3, the tail of eq. [34], under the rule E."""
    x, weight = half_line(cut, 0, annulus.w, E)
    return complex(-weight / (x * np.hypot(1, x)) @ Waves(annulus, x + 0j).drop.real)


def _asymptotic_moment(radii: Radii, cut: float, E: float) -> complex:
    """The asymptotic C1 of eq. [B-2], or C2 of eq. [B-3]."""
    A, XL, XK = float(radii.A), float(radii.XL), float(radii.XK)
    inside, apart = float(radii.near - radii.A), float(radii.far - radii.near)
    x, weight = half_line(cut, apart, float(radii.finest), E)
    image = 1 + (3 / (8 * XK) + 1 / (4 * A) - 1 / (8 * XL)) / x
    if radii.kind == "beta":
        terms = np.expm1(-2 * inside * x) * image + inside / (4 * A * XL * x)
    else:
        terms = np.exp(-2 * inside * x) * image + 1 - (3 / (8 * XK) + 1 / (8 * XL)) / x
    return complex(0, -(weight / x**2) @ (terms * np.exp(-apart * x)) / (math.pi * math.sqrt(XL * XK)))


def _asymptotic_admittance(annulus: Annulus, cut: float, E: float) -> complex:
    """The asymptotic C3 of eq. [B-4]."""
    x, weight = half_line(cut, 0, annulus.w, E)
    exponent = -annulus.L / 2 - annulus.w * x
    root = np.hypot(1, x)
    second = annulus.w / (8 * annulus.a * annulus.b * x) * np.exp(exponent)
    return complex(weight / x**2 @ (np.expm1(exponent) + second + 1 / (root * (root + x))))


def _tail(what: str, call: Broadcast, check: Callable[..., Radii], form: str) -> Any:
    """The confirmed tail for each row of `call`: a cut and then the radii, which `check` turns into `Radii`."""
    exact = choice("form", form, TAIL_FORMS) == "exact"

    def row(cut: Number, *arguments: Number) -> tuple[Radii, float]:
        radii = check(*arguments)
        return radii, float(radii.cut(cut, form))

    values = []
    for radii, cut in call.checked(row):
        if radii.kind == "gap":
            annulus = Annulus(float(radii.A), float(radii.B - radii.A))
            compute = partial(admittance_tail if exact else _asymptotic_admittance, annulus, cut)
        elif radii.vanishes("exterior"):
            values.append(0j)
            continue
        else:
            compute = partial(moment_tail if exact else _asymptotic_moment, radii, cut)
        # Eq. [B-4] passes through 0 in a thin aperture, where its error outgrows C3; its scale is then that error.
        scale = 1 / cut - math.asinh(1 / cut) if radii.kind == "gap" and not exact else 0.0
        values.append(confirmed(compute, tolerance_for(radii.geometry), what, scale)[0])
    return call.pack(values)


@own_settings
def beta_tail(A: Numbers, B: Numbers, XL: Numbers, XK: Numbers, cut: Numbers, *, form: TailForm = "exact") -> Any:
    """The tail C1 of the 1968 report's eq. [B-2], for `XL <= XK`.

    XK/2 times it is what the integral beyond `cut` adds to beta in eq. [27].

    Args:
        A: The inner radius times the wavenumber, k a, in radians.
        B: The outer radius times the wavenumber, k b, in radians.
        XL: k r at the point where the equation is matched, in radians, from A to B.
        XK: k r at the edge of a step, in radians, from A to B.
        cut: Where the tail starts: the report's lambda_3, a wavenumber in units of k.
        form: "exact" for the defining integral, or "asymptotic" for the report's two terms.

    Returns:
        A complex number without a unit, in the convention exp(-i w t), or an array of them.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    return _tail("beta_tail", Broadcast(cut=cut, A=A, B=B, XL=XL, XK=XK), partial(Radii.of_moment, "beta"), form)


@own_settings
def mu_tail(A: Numbers, B: Numbers, XL: Numbers, XK: Numbers, cut: Numbers, *, form: TailForm = "exact") -> Any:
    """The tail C2 of the 1968 report's eq. [B-3], for `XL >= XK`.

    XK/2 times it is what the integral beyond `cut` adds to mu in eq. [28].

    Args:
        A: The inner radius times the wavenumber, k a, in radians.
        B: The outer radius times the wavenumber, k b, in radians.
        XL: k r at the point where the equation is matched, in radians, from A to B.
        XK: k r at the edge of a step, in radians, from A to B.
        cut: Where the tail starts: the report's lambda_3, a wavenumber in units of k.
        form: "exact" for the defining integral, or "asymptotic" for the report's two terms.

    Returns:
        A complex number without a unit, in the convention exp(-i w t), or an array of them.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    return _tail("mu_tail", Broadcast(cut=cut, A=A, B=B, XL=XL, XK=XK), partial(Radii.of_moment, "mu"), form)


@own_settings
def tem_tail(A: Numbers, B: Numbers, cut: Numbers, *, form: TailForm = "exact") -> Any:
    """The tail C3 of the 1968 report's eq. [B-4], which belongs to the admittance of eq. [34].

    It is the integral of `(K0(x B)/K0(x A) - 1) / (x sqrt(1 + x^2))` from `cut` to infinity.

    Args:
        A: The inner radius times the wavenumber, k a, in radians.
        B: The outer radius times the wavenumber, k b, in radians.
        cut: Where the tail starts: the report's lambda_3, a wavenumber in units of k.
        form: "exact" for the defining integral, or "asymptotic" for the report's two terms.

    Returns:
        A complex number without a unit, whose imaginary part is 0, or an array of them.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> round(tem_tail(0.1, 0.2, 20).real, 12)
        -0.0486268328
    """
    return _tail("tem_tail", Broadcast(cut=cut, A=A, B=B), Radii.of_gap, form)
