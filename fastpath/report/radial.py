"""The two radial waves whose products are the integrands of the 1968 report's eqs. [10]-[13] and [18]-[21].

    U(X) = I0(kappa X) K0(kappa A) - K0(kappa X) I0(kappa A)        is 0 at A;
    W(X) is 1 at A, and is 0 at infinity (exterior) or at B (coax).

Order 0 means U or W, and order 1 means P = X U' or Q = -X W'. The Wronskian is U Q + W P = 1. Radii are multiplied by
k. Next to a wall the waves would cancel, and come from power series.

Both routes to a moment share this code, so the tests hold it to SymPy and to quadrature of the printed integrands.
"""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from reference.problem.radii import Radii

from ..numerics.arrays import Array
from ..numerics.bessel import scaled_i, scaled_k
from ..solver.annulus import RADIAL_SERIES, Annulus

#: exp(-z) I_order(z), or any solution that differs from it by a multiple of K: that cancels in U and W.
Growing = Callable[[int, Array], Array]


def departure(first: int, y: Any, z: Array, slope: bool = False) -> Array:
    """How far a radial wave has left its static form y^first, from a power series: wave / y^first - 1.

    Args:
        first: 0 for the wave that leaves the radius X0 as 1, and 1 for the wave that leaves it as y.
        y: ln(X / X0) >= 0, as a number or a column. abs(kappa) (X - X0) must be below 1.
        z: kappa X0.
        slope: Whether to give instead y^(1 - first) times d(wave - y^first)/dy.
    """
    terms = np.arange(int(20 + 36 * np.max(y)))
    table = RADIAL_SERIES[first, :, : len(terms)]
    if slope:
        table = table * (first + 2 * np.arange(1, len(table) + 1)[:, None] + terms)
    square = (z * y) ** 2
    total = 0
    for coefficient in (table @ (np.ravel(y) / 10) ** terms[:, None])[::-1]:
        total = (total + coefficient.reshape(np.shape(y))) * square
    return np.asarray(total)


class Ring:
    """The scaled Bessel functions `i` and `k` of one order at z = kappa X, for one radius X or a column of them."""

    def __init__(self, order: int, radius: Any, kappa: Array, growing: Growing) -> None:
        self.order, self.radius, self.z, self._growing = order, radius, kappa * radius, growing
        self.k = scaled_k(order, self.z)

    @cached_property
    def i(self) -> Array:
        """The solution that grows with the radius, scaled by exp(-z). It is computed only if it is needed."""
        return self._growing(self.order, self.z)


class Radial:
    """The waves U, W, P and Q at many kappa, scaled so that none overflows.

    A point is given by its distances `inside`, from A, and `outside`, from B, which never cancel.
    """

    def __init__(self, annulus: Annulus, kappa: Array, growing: Growing = scaled_i) -> None:
        self.annulus, self.kappa, self._growing = annulus, kappa, growing
        self.at_a = self.ring(0, 0.0)

    def ring(self, order: int, inside: Any) -> Ring:
        """The Bessel functions of this order at X = A + `inside`."""
        return Ring(order, self.annulus.a + inside, self.kappa, self._growing)

    @cached_property
    def at_b(self) -> Ring:
        """The Bessel functions of order 0 on the outer wall."""
        return self.ring(0, self.annulus.w)

    @cached_property
    def across(self) -> Array:
        """U(B), times exp(-kappa (B - A))."""
        return self.inner(self.at_b, self.annulus.w)

    def _cross(self, low: Ring, high: Ring, width: Any) -> Array:
        """The cross product of two rings, times exp(-kappa width), and times kappa X if one has order 1."""
        direct, image = high.i * low.k, high.k * low.i * np.exp(-2 * width * self.kappa)
        if low.order or high.order:
            return (low if low.order else high).z * (direct + image)
        cross = direct - image
        if np.ndim(width) == 0:  # A single point needs all its own digits, however near it is to the wall.
            close = np.abs(self.kappa) * width < 1
            y = math.log1p(width / low.radius)
            cross[close] = y * (1 + departure(1, y, low.z[close])) * np.exp(-width * self.kappa[close])
        return cross

    def inner(self, ring: Ring, inside: Any) -> Array:
        """U or P, by the order of `ring`, at X = A + `inside`, times exp(-kappa inside)."""
        return self._cross(self.at_a, ring, inside)

    def returning(self, ring: Ring, outside: Any) -> Array:
        """The cable's W or Q, times U(B) exp(-kappa outside), at X = B - `outside`."""
        return self._cross(ring, self.at_b, outside)

    def outer(self, region: str, ring: Ring, outside: Any) -> Array:
        """W or Q of `region`, by the order of `ring`, at X = B - `outside`, times exp(kappa (X - A))."""
        if region == "coax":
            return self.returning(ring, outside) / self.across
        return (ring.z * ring.k if ring.order else ring.k) / self.at_a.k


class Product:
    """What the kernel, beta and mu integrate: U W, U Q or -P W, with U or P at the nearer radius."""

    def __init__(self, region: str, radii: Radii) -> None:
        self.region, self.orders = region, radii.orders
        self.annulus = Annulus(float(radii.A), float(radii.B - radii.A))
        #: The distances of the two radii from A.
        self.near, self.far = float(radii.near - radii.A), float(radii.far - radii.A)
        #: The distance between the two radii, and that from the farther one to B.
        self.apart, self.outside = float(radii.far - radii.near), float(radii.B - radii.far)

    def __call__(self, kappa: Array, growing: Growing = scaled_i) -> Array:
        """The product at each kappa, unscaled."""
        waves = Radial(self.annulus, kappa, growing)
        inner, outer = self.orders
        value = waves.inner(waves.ring(inner, self.near), self.near) * np.exp(-self.apart * kappa)
        return (-value if inner else value) * waves.outer(self.region, waves.ring(outer, self.far), self.outside)
