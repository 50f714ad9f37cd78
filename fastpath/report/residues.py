"""The cable's moments as sums over its modes: the 1968 report's eqs. [30] and [31].

`moments` takes this route for `form="report"` in the region "coax". The equations are used as corrected in
docs/reference/report.md. Their terms fall only as 1/p^2, and the report's tail is their leading part. The tail here is
exact: the modes beyond the last one kept are the residues of one integral, along the line Re xi = const between two
roots.
"""

import math

import numpy as np

from reference.problem.radii import Radii

from ..numerics.arrays import Array
from ..numerics.bessel import scaled_i, scaled_k
from ..numerics.panels import half_line, joined, panels
from ..solver.modes import inverse_theta, roots
from .radial import Product, Radial

#: E divided by this is the number of modes that are summed one by one. Successive rules differ in E by more, so each
#: checks terms of the sum against the other's tail.
_PER_MODE = 3
#: Beyond this Re z, a multiple of K(z) is below the rounding of I(z).
_RECEDED = 20


def _incoming(order: int, z: Array) -> Array:
    """The second Hankel function, in the place of I for Im z < 0. Unlike I it has no phase to lose at large z."""
    value = np.empty_like(z)
    same = z.real > _RECEDED
    value[same] = scaled_i(order, z[same])
    value[~same] = 1j / math.pi * scaled_k(order, -z[~same])
    return value


def series_moment(radii: Radii, E: float) -> complex:
    """The cable's beta by eq. [30], or its mu by eq. [31], as `radii` names it, under the rule E."""
    product = Product("coax", radii)
    p = np.arange(1.0, E // _PER_MODE + 1)
    annulus = product.annulus
    inner, outer = product.orders
    between = roots(annulus, p[-1:] + 0.5)[0]
    spacing = math.pi / (2 * annulus.w)
    t, weight = joined(panels([0, spacing], E), half_line(spacing, product.apart, float(radii.finest), E))
    line = between + 1j * t
    tail = weight @ (product(-1j * line, _incoming) / (line * np.sqrt(line - 1) * np.sqrt(line + 1))).real

    xi, at_a, at_b = roots(annulus, p)
    waves = Radial(annulus, -1j * xi, _incoming)
    shape = waves.inner(waves.ring(inner, product.near), product.near)
    shape *= waves.returning(waves.ring(outer, product.far), product.outside)
    shape *= (-1) ** inner * np.exp(-1j * xi * (product.near + product.outside))
    # 1 / (xi dD/dxi), by Lommel's integral.
    a, b, w = annulus.a, annulus.b, annulus.w
    residue = inverse_theta(annulus, p, at_a, at_b) * b * (1 + at_b) / (w + b * at_b - a * at_a)
    modes = shape.real @ (residue / np.sqrt((xi - 1) * (xi + 1)))

    # The TEM mode: -ln(XL/A) for beta and ln(B/XL) for mu, over 2 ln(B/A).
    tem = -math.log1p(radii.XL / radii.A - 1) if outer else math.log1p(radii.B / radii.XL - 1)
    return complex(tem / (2 * annulus.L), modes - tail / math.pi)
