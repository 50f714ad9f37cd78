"""The nodes in lam of one integral for a near field, with the Bessel functions that carry its waves across the radius.

A field is the sum over the nodes of weight * spectrum * kernel(r) * exp(i lam rise), over 2 pi. Outside the cylinder
the kernel of E_z is K0(kappa r), and inside it I0(kappa r). What divides it is part of the weight.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.bessel import scaled
from ..numerics.contour import kappa_of
from ..numerics.linear import Vector, times
from ..solver.interior import zero
from ..solver.tip import STEEP, Tip
from .troughs import Trough

#: Which field an integral gives: that outside the cylinder, that inside it, or only the part of the field inside that
#: comes from the wire's impedance.
Region: TypeAlias = Literal["outside", "inside", "loss"]


def carried(kappa: Vector, density: Vector, signed: Vector, r: Real, away: Real, regular: bool) -> list[Complex]:
    """E_r, E_z and zeta H_phi at the radius r, of the waves whose E_z is `density` times its kernel.

    That is the scaled I0(kappa r) if `regular`, and otherwise the scaled K0, times exp(-kappa away). `signed` is the
    density with each wave times its lam, which is negative for one that runs down.
    """
    falls = [mp.exp(-k * away) for k in kappa]
    if not r:
        return [mp.mpc(0), mp.fdot(density, falls), mp.mpc(0)]
    which, factor = (0, -1j) if regular else (1, 1j)
    e_z = [scaled(0, k * r)[which] * fall for k, fall in zip(kappa, falls, strict=True)]
    h_phi = [scaled(1, k * r)[which] * fall / k for k, fall in zip(kappa, falls, strict=True)]
    return [factor * mp.fdot(signed, h_phi), mp.fdot(density, e_z), factor * mp.fdot(density, h_phi)]


@dataclass(frozen=True)
class Nodes:
    """The nodes of one integral, with what the sources' spectra need at each."""

    lam: Vector
    kappa: Vector
    weight: Vector
    #: P+, and the scaled I0a and K0a.
    plus: Vector
    bessel: Sequence[tuple[Complex, Complex]]
    #: The first so many are on a contour, and the rest are poles.
    count: int


def _per_wall(tip: Tip, kappa: Vector, bessel: Sequence[tuple[Complex, Complex]], region: Region) -> list[Complex]:
    """What turns the spectrum S into the factor of the kernel in `region`, at points that are no poles."""
    shift = tip.wire.shift
    factors = []
    for k, (i0, k0) in zip(kappa, bessel, strict=True):
        product = k * k * i0 * k0
        on_wall = (-shift if region == "loss" else product) / (product + shift) if shift else 1
        factors.append(on_wall / (k0 if region == "outside" else i0))
    return factors


def in_trough(tip: Tip, r: float, away: float, rises: Sequence[float], region: Region) -> Nodes:
    """The nodes of a `Trough` for this point, and those of the surface waves that it passes above."""
    wire, surface = tip.wire, tip.wire.surface
    poles, latest = [0j], 1.0  # The edge of a band has a pole at 0.
    if region != "outside" or wire.shift:  # A wire's impedance lets the modes leak out.
        # They lie above the contour. The later ones stand for the whole imaginary axis.
        modes = [complex(wire.interior.pole(p)) for p in range(1, 9)]
        poles += [*modes, *(-mu for mu in modes), *(modes[-1] * 1.15**n for n in range(1, 135))]
        latest = min(map(abs, modes)) / 3
    zeros = surface.offset if surface else []
    trough = Trough(
        r + float(wire.a), away, rises, STEEP, tip.E, poles + [1 + complex(offset) for offset in zeros], latest
    )
    passed = [n for n, offset in enumerate(zeros) if trough.passes_above(offset)]
    count, offsets = len(trough.offsets), trough.offsets + [zeros[n] for n in passed]
    lam, kappa = [1 + offset for offset in offsets], [kappa_of(offset) for offset in offsets]
    bessel = [scaled(0, k * wire.a) for k in kappa]
    weight = times(trough.weights, _per_wall(tip, kappa[:count], bessel[:count], region))
    plus = tip.factor.visible(lam[:count], kappa[:count], bessel[:count])
    for n, (i0, k0) in zip(passed, bessel[count:], strict=True):
        assert surface
        weight.append(-2j * mp.pi * wire.shift * surface.residue[n] / (k0 if region == "outside" else i0))
        plus.append(tip.plus[len(tip.path.lam) + n])
    return Nodes(lam, kappa, weight, plus, bessel, count)


def at_origin(tip: Tip, region: Region) -> Nodes:
    """The one node lam = 0, for a field that is uniform along the wall. It has no P+."""
    kappa = [mp.mpc(0, -1)]
    bessel = [scaled(0, kappa[0] * tip.wire.a)]
    return Nodes([mp.mpc(0)], kappa, [2 * mp.pi * _per_wall(tip, kappa, bessel, region)[0]], [], bessel, 0)


def of_modes(tip: Tip, nearest: float) -> Nodes:
    """The modes of a perfect tube, as the poles of 1/I0a, for a point `nearest` radians or more above every source."""
    a = tip.wire.a
    numbers = range(1, math.ceil(float(a) * ((tip.E + 4) / nearest + 1) / math.pi) + 3)
    mu, kappa = [tip.wire.interior.pole(p) for p in numbers], [mp.mpc(0, -zero(p) / a) for p in numbers]
    weight = [2j * mp.pi * k / (a * scaled(1, k * a)[0] * z) for k, z in zip(kappa, mu, strict=True)]
    return Nodes(mu, kappa, weight, tip.factor(mu), [], 0)
