"""The kernels and edge terms of eqs. [10]-[14], and their moments, eqs. [18]-[21].

The radii are normalised as in the report: A = k a, B = k b, R = k r. `region` is "exterior" or "coax".
A moment's `form` is "contour", or "report" for the report's own computing form: the same number by another route.

With U, W, P and Q of radial.py, and the trapezoid rule on the contour G,

    K = -(i/pi) Int_G U(R<) W(R>) dlam                  M(R) = -beta(R, B)
    beta = (i/pi) Int_G U(XL) Q(XK) dlam / kappa^2      mu = -(i/pi) Int_G W(XL) P(XK) dlam / kappa^2

The Wronskian makes mu - beta = 1/2 where XL = XK.
"""

from collections.abc import Callable
from functools import partial

from ..numerics.arithmetic import Complex, mp
from ..numerics.contour import even_path
from ..numerics.panels import DEAD
from ..numerics.precision import confirmed, digits_asked, export, real
from ..problem import Number, choice
from ..problem.radii import FORMS, REGIONS, Form, Radii, Region
from ..solver.annulus import thin_guard
from .radial import Product, cancellation
from .residues import series_moment
from .splits import split_moment


def on_contour(region: str, radii: Radii, E: float) -> Complex:
    """The integral on G. A moment's integrand falls as 1/lam^2 at least; the kernel's only as exp(-kappa apart)."""
    product = Product(region, radii)
    path = even_path(E, E / product.apart if radii.kind == "kernel" else 4 / real(radii.reach), 1.0)
    alive = [kappa for kappa in path.kappa if kappa.real * product.apart < E + DEAD]
    if radii.kind != "kernel":
        return 1j / mp.pi * mp.fdot(zip(path.weight, [product(k) / k**2 for k in alive], strict=False))
    total = mp.fdot(zip(path.weight, map(product, alive), strict=False))
    # No mode of the cable propagates, so its kernel is imaginary.
    return -1j / mp.pi * (total.real if region == "coax" else total)


def _route(region: str, form: str, radii: Radii) -> Callable[[float], Complex]:
    if form == "contour":
        return partial(on_contour, region, radii)
    return partial(series_moment if region == "coax" else split_moment, radii)


def _evaluate(what: str, region: str, radii: Radii, digits: Number, form: str = "contour", sign: int = 1) -> Complex:
    region, form, count = choice("region", region, REGIONS), choice("form", form, FORMS), digits_asked(digits)
    if radii.vanishes(region):
        return export(mp.mpc(0))
    route = _route(region, form, radii)
    # The residues divide by P(B)^2 - 1, after phases of the order of A / (B - A).
    guard = cancellation(radii) + (thin_guard(radii.B / radii.A) if (region, form) == ("coax", "report") else 0)
    return confirmed(lambda E: [sign * route(E)], count, what, guard=guard)[0][0]


def kernel(region: Region, A: Number, B: Number, R1: Number, R2: Number, *, digits: int = 30) -> Complex:
    """K(R1, R2) of eq. [10] or [11], for R1 != R2.

    Args:
        region: "exterior", the half space, or "coax", the cable.
        A: k a, in radians.
        B: k b, in radians.
        R1: k r of one ring, between A and B.
        R2: That of the other.
        digits: The significant digits to confirm; 5 to 60.

    Returns:
        A pure number, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    >>> import mpmath
    >>> mpmath.nstr(kernel("coax", 0.1, 0.2, 0.125, 0.15, digits=15).imag, 15)
    '-1.03548082861271'
    """
    return _evaluate("kernel", region, Radii.of_kernel(A, B, R1, R2), digits)


def edge_term(region: Region, A: Number, B: Number, R: Number, *, digits: int = 30) -> Complex:
    """M(R) of eq. [12] or [13]. The printed [12] has H0 for H1; see docs/reference/report.md.

    Args:
        region: "exterior", the half space, or "coax", the cable.
        A: k a, in radians.
        B: k b, in radians.
        R: k r, between A and B.
        digits: The significant digits to confirm; 5 to 60.

    Returns:
        A pure number, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    >>> import mpmath
    >>> mpmath.nstr(edge_term("coax", 0.1, 0.2, 0.2, digits=15).real, 15)
    '0.5'
    """
    return _evaluate("edge_term", region, Radii.of_edge(A, B, R), digits, sign=-1)


def beta(
    region: Region, A: Number, B: Number, XL: Number, XK: Number, *, form: Form = "contour", digits: int = 30
) -> Complex:
    """The moment of eq. [18] or [19], for XL <= XK: (i/pi) Int_G U(XL) Q(XK) / kappa^2.

    Its report's forms are eqs. [27] and [30].

    Args:
        region: "exterior", the half space, or "coax", the cable.
        A: k a, in radians.
        B: k b, in radians.
        XL: k r of the point of matching, between A and B.
        XK: k r of the step's edge, between A and B.
        form: "contour", or "report" for the same number by the report's own computing form.
        digits: The significant digits to confirm; 5 to 60.

    Returns:
        A pure number, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    return _evaluate("beta", region, Radii.of_moment("beta", A, B, XL, XK), digits, form)


def mu(
    region: Region, A: Number, B: Number, XL: Number, XK: Number, *, form: Form = "contour", digits: int = 30
) -> Complex:
    """The moment of eq. [20] or [21], for XL >= XK: -(i/pi) Int_G W(XL) P(XK) / kappa^2.

    Its report's forms are eqs. [28] and [31].

    Args:
        region: "exterior", the half space, or "coax", the cable.
        A: k a, in radians.
        B: k b, in radians.
        XL: k r of the point of matching, between A and B.
        XK: k r of the step's edge, between A and B.
        form: "contour", or "report" for the same number by the report's own computing form.
        digits: The significant digits to confirm; 5 to 60.

    Returns:
        A pure number, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    return _evaluate("mu", region, Radii.of_moment("mu", A, B, XL, XK), digits, form)
