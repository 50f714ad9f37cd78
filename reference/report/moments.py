"""The kernels and edge terms of the 1968 report's eqs. [10]-[14], and their moments, eqs. [18]-[21].

These public functions give the pieces of the integral equation for the infinite monopole, one value at a time. The
radii are normalised as in the report: A = k a, B = k b, R = k r. `region` is "exterior" or "coax". A moment's `form` is
"contour", or "report" for the report's own computing form: the same number by another route.

With U, W, P and Q of `radial`, and the trapezoid rule on the contour G,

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
    """The kernel or the moment that `radii` names, as an integral on G under the rule E.

    A moment's integrand falls at least as 1/lam^2. The kernel's falls only as exp(-kappa (R> - R<)).
    """
    product = Product(region, radii)
    path = even_path(E, E / product.apart if radii.kind == "kernel" else 4 / real(radii.reach), 1.0)
    alive = [kappa for kappa in path.kappa if kappa.real * product.apart < E + DEAD]
    if radii.kind != "kernel":
        return 1j / mp.pi * mp.fdot(zip(path.weight, [product(k) / k**2 for k in alive], strict=False))
    total = mp.fdot(zip(path.weight, map(product, alive), strict=False))
    # No mode of the cable propagates, so its kernel is imaginary.
    return -1j / mp.pi * (total.real if region == "coax" else total)


def _route(region: str, form: str, radii: Radii) -> Callable[[float], Complex]:
    """The function of E that computes a value in this region and by this form."""
    if form == "contour":
        return partial(on_contour, region, radii)
    if region == "coax":
        return partial(series_moment, radii)
    return partial(split_moment, radii)


def _evaluate(what: str, region: str, radii: Radii, digits: Number, form: str = "contour", sign: int = 1) -> Complex:
    """Check the remaining arguments, and give the confirmed value times `sign`. `what` names it in an AccuracyError."""
    region = choice("region", region, REGIONS)
    form = choice("form", form, FORMS)
    count = digits_asked(digits)
    if radii.vanishes(region):
        return export(mp.mpc(0))
    route = _route(region, form, radii)
    guard = cancellation(radii)
    if region == "coax" and form == "report":
        # The residues divide by P(B)^2 - 1, after phases of the order of A / (B - A).
        guard += thin_guard(radii.B / radii.A)
    (value,), _ = confirmed(lambda E: [sign * route(E)], count, what, guard=guard)
    return value


def kernel(region: Region, A: Number, B: Number, R1: Number, R2: Number, *, digits: int = 30) -> Complex:
    """The kernel K(R1, R2) of the 1968 report's eq. [10] or [11], between two rings in the aperture.

    Args:
        region: "exterior" for the half space above the ground plane, or "coax" for the inside of the cable.
        A: The inner radius times the wavenumber, k a, in radians.
        B: The outer radius times the wavenumber, k b, in radians.
        R1: k r of one ring, in radians, from A to B.
        R2: k r of the other ring. It must differ from R1, where the kernel is infinite.
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        A complex number without a unit, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> import mpmath
        >>> mpmath.nstr(kernel("coax", 0.1, 0.2, 0.125, 0.15, digits=15).imag, 15)
        '-1.03548082861271'
    """
    return _evaluate("kernel", region, Radii.of_kernel(A, B, R1, R2), digits)


def edge_term(region: Region, A: Number, B: Number, R: Number, *, digits: int = 30) -> Complex:
    """The edge term M(R) of the 1968 report's eq. [12] or [13].

    The printed eq. [12] has H0 for H1; see docs/reference/report.md.

    Args:
        region: "exterior" for the half space above the ground plane, or "coax" for the inside of the cable.
        A: The inner radius times the wavenumber, k a, in radians.
        B: The outer radius times the wavenumber, k b, in radians.
        R: k r of a ring in the aperture, in radians, from A to B.
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        A complex number without a unit, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> import mpmath
        >>> mpmath.nstr(edge_term("coax", 0.1, 0.2, 0.2, digits=15).real, 15)
        '0.5'
    """
    return _evaluate("edge_term", region, Radii.of_edge(A, B, R), digits, sign=-1)


def beta(
    region: Region, A: Number, B: Number, XL: Number, XK: Number, *, form: Form = "contour", digits: int = 30
) -> Complex:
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
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        A complex number without a unit, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    return _evaluate("beta", region, Radii.of_moment("beta", A, B, XL, XK), digits, form)


def mu(
    region: Region, A: Number, B: Number, XL: Number, XK: Number, *, form: Form = "contour", digits: int = 30
) -> Complex:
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
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        A complex number without a unit, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.
    """
    return _evaluate("mu", region, Radii.of_moment("mu", A, B, XL, XK), digits, form)
