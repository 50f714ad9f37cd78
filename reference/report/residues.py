"""The cable's moments as sums over its modes: the 1968 report's eqs. [30] and [31].

`moments` takes this route for `form="report"` in the region "coax". The equations are used as corrected in
docs/reference/report.md. Their terms fall only as 1/p^2, and the report's tail is their leading part. The tail here is
exact: the modes beyond the last one kept are the residues of one integral, along the line Re xi = const between two
roots.
"""

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.panels import half_line, panel
from ..numerics.precision import real
from ..problem.radii import Radii
from ..solver.modes import root
from .radial import Product, Radial

#: E / _PER_MODE modes are summed one by one. Two rules differ in E by more than this, so the finer one sums a mode that
#: the other leaves to its tail, and their agreement checks the terms against the tail.
_PER_MODE = 3


def _term(product: Product, xi: Real) -> Real:
    """The term of the mode whose root is `xi`, divided by i.

    Lommel's integral gives dD/dxi = (P(B)^2 - 1) / (xi P(B)).
    """
    waves = Radial(product.annulus, -1j * xi)
    inner, outer = product.orders
    w = product.annulus.w
    shape = waves.inner(inner, product.near) * waves.returning(outer, product.far, product.outside)
    slope = (waves.inner(1, w) / waves.fall(w)).real
    value = (shape / waves.fall(product.near + product.outside)).real
    return (-value if inner else value) * slope / ((slope**2 - 1) * mp.sqrt(xi**2 - 1))


def series_moment(radii: Radii, E: float) -> Complex:
    """The cable's beta by eq. [30], or its mu by eq. [31], as `radii` names it, under the rule E."""
    product = Product("coax", radii)
    kept = int(E / _PER_MODE)
    annulus = product.annulus
    modes = mp.fsum(_term(product, root(annulus, p)) for p in range(1, kept + 1))
    # The tail's line starts half-way between two roots, and so about `spacing` from each.
    start = root(annulus, kept + mp.mpf(0.5))
    spacing = mp.pi / (2 * annulus.w)
    rule = panel(mp.zero, spacing, E) + half_line(spacing, product.apart, real(radii.finest), E)
    line = [(mp.mpc(start, t), weight) for t, weight in rule]
    tail = mp.fdot((weight, (product(-1j * xi) / (xi * mp.sqrt(xi**2 - 1))).real) for xi, weight in line)
    # The TEM mode: -ln(XL/A) for beta and ln(B/XL) for mu, over 2 ln(B/A).
    tem = -mp.log1p(real(radii.XL / (radii.A if radii.kind == "beta" else radii.B) - 1)) / (2 * annulus.L)
    return mp.mpc(tem, modes - tail / mp.pi)
