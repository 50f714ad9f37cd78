"""The kernels and edge terms of eqs. [10]-[14], and their moments, eqs. [18]-[21].

The radii are normalised as in the report: A = k a, B = k b, R = k r. `region` is "exterior" or "coax".
A moment's `form` is "contour", or "report" for the report's own computing form: the same number by another route.

With U, W, P and Q of radial.py, and the trapezoid rule on the contour G,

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
    """The integral on G. A moment's integrand falls as 1/lam^2 at least; the kernel's only as exp(-kappa apart)."""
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
    if form == "contour":
        return partial(on_contour, region, radii)
    return partial(series_moment if region == "coax" else split_moment, radii)


def _evaluate(what: str, call: Broadcast, check: Callable[..., Radii], form: str = "contour", sign: int = 1) -> Any:
    form, values = choice("form", form, FORMS), []
    for region, radii in call.checked(lambda region, *rest: (choice("region", region, REGIONS), check(*rest))):
        if radii.vanishes(region):
            values.append(0j)
        else:
            compute = _route(region, form, radii)
            values.append(sign * confirmed(compute, tolerance_for(radii.geometry), what)[0])
    return call.pack(values)


@own_settings
def kernel(region: Region, A: Numbers, B: Numbers, R1: Numbers, R2: Numbers) -> Any:
    """K(R1, R2) of eq. [10] or [11], for R1 != R2.

    Args:
        region: "exterior", the half space, or "coax", the cable.
        A: k a, in radians.
        B: k b, in radians.
        R1: k r of one ring, between A and B.
        R2: That of the other.

    Returns:
        A pure number, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    >>> round(kernel("coax", 0.1, 0.2, 0.125, 0.15).imag, 10)
    -1.0354808286
    """
    return _evaluate("kernel", Broadcast(region=region, A=A, B=B, R1=R1, R2=R2), Radii.of_kernel)


@own_settings
def edge_term(region: Region, A: Numbers, B: Numbers, R: Numbers) -> Any:
    """M(R) of eq. [12] or [13]. The printed [12] has H0 for H1; see docs/reference/report.md.

    Args:
        region: "exterior", the half space, or "coax", the cable.
        A: k a, in radians.
        B: k b, in radians.
        R: k r, between A and B.

    Returns:
        A pure number, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    >>> round(edge_term("coax", 0.1, 0.2, 0.2).real, 11)
    0.5
    """
    return _evaluate("edge_term", Broadcast(region=region, A=A, B=B, R=R), Radii.of_edge, sign=-1)


@own_settings
def beta(region: Region, A: Numbers, B: Numbers, XL: Numbers, XK: Numbers, *, form: Form = "contour") -> Any:
    """The moment of eq. [18] or [19], for XL <= XK: (i/pi) Int_G U(XL) Q(XK) / kappa^2.

    Its report's forms are eqs. [27] and [30].

    Args:
        region: "exterior", the half space, or "coax", the cable.
        A: k a, in radians.
        B: k b, in radians.
        XL: k r of the point of matching, between A and B.
        XK: k r of the step's edge, between A and B.
        form: "contour", or "report" for the same number by the report's own computing form.

    Returns:
        A pure number, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    return _evaluate("beta", Broadcast(region=region, A=A, B=B, XL=XL, XK=XK), partial(Radii.of_moment, "beta"), form)


@own_settings
def mu(region: Region, A: Numbers, B: Numbers, XL: Numbers, XK: Numbers, *, form: Form = "contour") -> Any:
    """The moment of eq. [20] or [21], for XL >= XK: -(i/pi) Int_G W(XL) P(XK) / kappa^2.

    Its report's forms are eqs. [28] and [31].

    Args:
        region: "exterior", the half space, or "coax", the cable.
        A: k a, in radians.
        B: k b, in radians.
        XL: k r of the point of matching, between A and B.
        XK: k r of the step's edge, between A and B.
        form: "contour", or "report" for the same number by the report's own computing form.

    Returns:
        A pure number, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    return _evaluate("mu", Broadcast(region=region, A=A, B=B, XL=XL, XK=XK), partial(Radii.of_moment, "mu"), form)
