"""The nodes in lam of one integral for a near field, with the Bessel functions that carry its waves across the radius.

A field is the sum over the nodes of weight * spectrum * kernel(r) * exp(i lam rise), over 2 pi. Outside the cylinder
the kernel of E_z is K0(kappa r), and inside it, or on a ray, I0(kappa r). What divides it is part of the weight.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np
from scipy import special

from ..numerics.arrays import Array
from ..numerics.bessel import scaled_i, scaled_k
from ..numerics.contour import kappa_of
from ..numerics.polyline import polyline, ray
from ..solver.tip import STEEP, Tip
from ..solver.wire import free_wave
from .troughs import Trough, decaying, outermost

#: Which field an integral gives: that outside the cylinder, that inside it, or only the part of the field inside that
#: comes from the wire's impedance.
Region: TypeAlias = Literal["outside", "inside", "loss"]


def waves_at(offset: Array, rises: Sequence[Fraction]) -> Array:
    """exp(i lam rise) at lam = 1 + offset, with a row for each rise in wavelengths."""
    exponent = np.outer([1j * math.tau * float(rise) for rise in rises], offset)
    return decaying(exponent) * np.array([free_wave(rise) for rise in rises])[:, None]


def bessel_kernels(lam: Array, kappa: Array, r: Array, away: Array, regular: bool) -> Array:
    """The kernels of E_r, E_z and zeta H_phi, each with a row for each r in radians and a column for each node.

    That of E_z is the scaled I0(kappa r) if `regular`, and otherwise the scaled K0, times exp(-kappa away).
    """
    fall = decaying(-np.outer(away, kappa))
    alive = fall != 0
    z = np.outer(r, kappa)[alive]
    bessel, sign = (scaled_i, -1j) if regular else (scaled_k, 1j)
    e_z, h_phi = fall.copy(), fall * (sign / kappa)
    e_z[alive] *= bessel(0, z)
    h_phi[alive] *= bessel(1, z)
    return np.array([lam * h_phi, e_z, h_phi])


class Nodes:
    """Nodes at lam = 1 + offset for the cylinder of `tip`. Its maker then sets `weight`.

    `regular` says whether the kernel is I0. The first `count` nodes are on a contour, and the rest are poles, at which
    `pole_waves` gives exp(i lam rise) and `pole_plus` holds P+.
    """

    def __init__(self, tip: Tip, offset: Array, regular: bool) -> None:
        self.tip, self.offset, self.regular = tip, offset, regular
        self.lam, self.kappa = 1 + offset, kappa_of(offset)
        self.count = len(offset)
        self.pole_waves: Callable[[Fraction], Array] = lambda rise: offset[:0]
        self.pole_plus = offset[:0]
        self.weight = np.ones_like(offset)

    @cached_property
    def bessel(self) -> tuple[Array, Array]:
        """The scaled I0(kappa a) and K0(kappa a)."""
        return self.tip.wire.interior.bessel(self.lam, self.kappa)

    @cached_property
    def product(self) -> Array:
        """P, with the wire's impedance in it."""
        i0a, k0a = self.bessel
        return self.kappa**2 * i0a * k0a + self.tip.wire.shift

    @cached_property
    def plus(self) -> Array:
        """P+."""
        path = slice(self.count)
        return np.append(self.tip.factor.visible(self.lam[path], self.kappa[path]), self.pole_plus)

    def waves(self, rises: Sequence[Fraction], wanted: Array | bool = True) -> Array:
        """exp(i lam rise), with a row for each rise in wavelengths. On the contour it is right only where `wanted`."""
        on_path = waves_at(self.offset[: self.count] * wanted, rises)
        if self.count == len(self.lam):
            return on_path
        return np.concatenate((on_path, [self.pole_waves(rise) for rise in rises]), axis=1)

    def divide_by_wall(self, region: Region) -> None:
        """Make the weights of the contour's nodes those of a field in `region`, per unit of the spectrum S.

        On a wire with an impedance, E_z along the wall has the spectrum S (P - shift) / P.
        """
        i0a, k0a = self.bessel
        path = slice(self.count)
        if self.tip.wire.shift:
            share = -self.tip.wire.shift if region == "loss" else (self.kappa**2 * i0a * k0a)[path]
            self.weight[path] *= share / self.product[path]
        self.weight /= i0a if self.regular else k0a


def in_trough(tip: Tip, r: Array, away: Array, rise: Array, region: Region) -> Nodes:
    """The nodes of a `Trough` for these points, and those of the surface waves that it passes above."""
    wire = tip.wire
    poles, latest = np.empty(0), 1.0
    if region != "outside" or wire.shift:  # A wire's impedance lets the modes leak out.
        # They lie above the contour. The later ones stand for the whole imaginary axis.
        _, modes = wire.interior.lowest(12)
        poles = np.concatenate((modes, -modes, modes[-1] * 1.15 ** np.arange(1, 125)))
        latest = float(np.abs(modes).min()) / 3
    surface = wire.surface.offset if wire.surface else np.empty(0, complex)
    trough = Trough(r + wire.a, away, rise, STEEP, tip.E, np.append(poles, 1 + surface), latest)
    offset, weight = trough.rule
    passed = trough.passes_above(surface)
    nodes = Nodes(tip, np.append(offset, surface[passed]), regular=region != "outside")
    nodes.count, nodes.weight[: len(weight)] = len(offset), weight
    if wire.surface:
        waves = wire.surface
        nodes.weight[nodes.count :] = -1j * math.tau * wire.shift * waves.residue[passed]
        nodes.pole_waves = lambda rise: waves.phase(rise)[passed]
        nodes.pole_plus = tip.plus[len(tip.path.lam) :][passed]
    nodes.divide_by_wall(region)
    return nodes


def of_modes(tip: Tip, nearest: float) -> Nodes:
    """The modes of a perfect tube, as the poles of 1/I0(kappa a), for points `nearest` radii or more above a source."""
    interior, a = tip.wire.interior, tip.wire.a
    j, mu = interior.lowest(math.ceil(((tip.E + 4) / nearest + a) / math.pi) + 2)
    nodes = Nodes(tip, mu - 1, regular=True)
    nodes.lam, nodes.kappa, nodes.count = mu, -1j * j / a, 0
    nodes.pole_waves, nodes.pole_plus = lambda rise: interior.phase(mu, rise), tip.factor(mu)
    nodes.weight = 1j * math.tau * j * np.exp(-1j * j) / (a * a * special.j1(j) * mu)
    return nodes


def along_ray(tip: Tip, r: Array, rise: Array) -> Nodes:
    """The nodes of a ray from lam = 1, for points near the axis beyond a tip. The spectrum that goes with them is Phi.

    The points' r and their `rise` above the source are in radians.
    """
    a = tip.wire.a
    width, rise = outermost(r + a, rise)
    longest = float(rise.max()) + 2 * math.tau * float(tip.length)

    def growth(lam: Array, kappa: Array) -> Array:
        nearest = (np.abs(kappa.real[..., None]) * width - lam.imag[..., None] * rise).max(axis=-1)
        return np.maximum(nearest, nearest - longest * lam.imag)

    corners = ray(0, STEEP, min(1, 10 / longest), 4 * (tip.E + 10) / float(rise.min()), tip.E)
    offset, weight = polyline(corners, np.empty(0), growth, tip.E)
    nodes = Nodes(tip, offset, regular=True)
    nodes.weight = -1j * math.tau * nodes.kappa**2 * weight * np.exp(nodes.kappa * a)
    return nodes
