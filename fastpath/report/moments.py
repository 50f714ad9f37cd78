"""The kernels and edge terms of the 1968 report's eqs. [10]-[14], and their moments, eqs. [18]-[21].

These public functions give the pieces of the integral equation for the infinite monopole, one value at a time. The
radii are normalised as in the report: A = k a, B = k b, R = k r. `region` is "exterior" or "coax". A moment's `form` is
"contour", or "report" for the report's own computing form: the same number by another route.

With U, W, P and Q of `radial`, and the trapezoid rule on the contour G,

    K = -(i/pi) Int_G U(R<) W(R>) dlam                  M(R) = -beta(R, B)
    beta = (i/pi) Int_G U(XL) Q(XK) dlam / kappa^2      mu = -(i/pi) Int_G W(XL) P(XK) dlam / kappa^2

The Wronskian makes mu - beta = 1/2 where XL = XK.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

from reference.problem import choice
from reference.problem.radii import FORMS, REGIONS, Form, Radii, Region

from ..numerics.accuracy import confirmed, tolerance_for
from ..numerics.arrays import Broadcast, Numbers
from ..numerics.contour import even_path
from ..numerics.panels import DEAD
from ..numerics.settings import own_settings
from .radial import Product
from .residues import series_moment
from .splits import split_moment


def on_contour(region: str, radii: Radii, E: float) -> complex:
    """The kernel or the moment that `radii` names, as an integral on G under the rule E.

    A moment's integrand falls at least as 1/lam^2. The kernel's falls only as exp(-kappa (R> - R<)).
    """
    product = Product(region, radii)
    path = even_path(E, E / product.apart if radii.kind == "kernel" else 4 / float(radii.reach), 1.0)
    alive = path.kappa.real * product.apart < E + DEAD
    kappa = path.kappa[alive]
    terms = path.weight[alive] * product(kappa) / math.pi
    if radii.kind != "kernel":
        return complex(1j * (terms / kappa**2).sum())
    # No mode of the cable propagates, so its kernel is imaginary.
    return complex(0, -terms.sum().real) if region == "coax" else complex(-1j * terms.sum())


def _route(region: str, form: str, radii: Radii) -> Callable[[float], complex]:
    """The function of E that computes a value in this region and by this form."""
    if form == "contour":
        return partial(on_contour, region, radii)
    return partial(series_moment if region == "coax" else split_moment, radii)


def _evaluate(what: str, call: Broadcast, check: Callable[..., Radii], form: str = "contour", sign: int = 1) -> Any:
    """The confirmed value, times `sign`, for each row of `call`.

    A row is a region and then the radii, which `check` turns into `Radii`. `what` names the value in an AccuracyError.
    """
    form = choice("form", form, FORMS)
    values = []
    for region, radii in call.checked(lambda region, *rest: (choice("region", region, REGIONS), check(*rest))):
        if radii.vanishes(region):
            values.append(0j)
        else:
            compute = _route(region, form, radii)
            values.append(sign * confirmed(compute, tolerance_for(radii.geometry), what)[0])
    return call.pack(values)


@own_settings
def kernel(region: Region, A: Numbers, B: Numbers, R1: Numbers, R2: Numbers) -> Any:
    """The kernel K(R1, R2) of the 1968 report's eq. [10] or [11], between two rings in the aperture.

    Args:
        region: "exterior" for the half space above the ground plane, or "coax" for the inside of the cable.
        A: The inner radius times the wavenumber, k a, in radians.
        B: The outer radius times the wavenumber, k b, in radians.
        R1: k r of one ring, in radians, from A to B.
        R2: k r of the other ring. It must differ from R1, where the kernel is infinite.

    Returns:
        A complex number without a unit, in the convention exp(-i w t), or an array of them.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> round(kernel("coax", 0.1, 0.2, 0.125, 0.15).imag, 10)
        -1.0354808286
    """
    return _evaluate("kernel", Broadcast(region=region, A=A, B=B, R1=R1, R2=R2), Radii.of_kernel)


@own_settings
def edge_term(region: Region, A: Numbers, B: Numbers, R: Numbers) -> Any:
    """The edge term M(R) of the 1968 report's eq. [12] or [13].

    The printed eq. [12] has H0 for H1; see docs/reference/report.md.

    Args:
        region: "exterior" for the half space above the ground plane, or "coax" for the inside of the cable.
        A: The inner radius times the wavenumber, k a, in radians.
        B: The outer radius times the wavenumber, k b, in radians.
        R: k r of a ring in the aperture, in radians, from A to B.

    Returns:
        A complex number without a unit, in the convention exp(-i w t), or an array of them.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> round(edge_term("coax", 0.1, 0.2, 0.2).real, 11)
        0.5
    """
    return _evaluate("edge_term", Broadcast(region=region, A=A, B=B, R=R), Radii.of_edge, sign=-1)


@own_settings
def beta(region: Region, A: Numbers, B: Numbers, XL: Numbers, XK: Numbers, *, form: Form = "contour") -> Any:
    """The moment beta of the 1968 report's eq. [18] or [19], for `XL <= XK`.

    It is `(i/pi) Int_G U(XL) Q(XK) dlam / kappa^2`. The report computes it by eq. [27] in the half space, and by
    eq. [30] in the cable.

    Args:
        region: "exterior" for the half space above the ground plane, or "coax" for the inside of the cable.
        A: The inner radius times the wavenumber, k a, in radians.
        B: The outer radius times the wavenumber, k b, in radians.
        XL: k r at the point where the equation is matched, in radians, from A to B.
        XK: k r at the edge of a step, in radians, from A to B.
        form: "contour" for the contour integral, or "report" for the same number by the report's own computing form.

    Returns:
        A complex number without a unit, in the convention exp(-i w t), or an array of them.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    return _evaluate("beta", Broadcast(region=region, A=A, B=B, XL=XL, XK=XK), partial(Radii.of_moment, "beta"), form)


@own_settings
def mu(region: Region, A: Numbers, B: Numbers, XL: Numbers, XK: Numbers, *, form: Form = "contour") -> Any:
    """The moment mu of the 1968 report's eq. [20] or [21], for `XL >= XK`.

    It is `-(i/pi) Int_G W(XL) P(XK) dlam / kappa^2`. The report computes it by eq. [28] in the half space, and by
    eq. [31] in the cable.

    Args:
        region: "exterior" for the half space above the ground plane, or "coax" for the inside of the cable.
        A: The inner radius times the wavenumber, k a, in radians.
        B: The outer radius times the wavenumber, k b, in radians.
        XL: k r at the point where the equation is matched, in radians, from A to B.
        XK: k r at the edge of a step, in radians, from A to B.
        form: "contour" for the contour integral, or "report" for the same number by the report's own computing form.

    Returns:
        A complex number without a unit, in the convention exp(-i w t), or an array of them.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    return _evaluate("mu", Broadcast(region=region, A=A, B=B, XL=XL, XK=XK), partial(Radii.of_moment, "mu"), form)
