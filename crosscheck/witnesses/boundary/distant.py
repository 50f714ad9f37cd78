"""The integrals of `layers` between two panels that are well apart, at a small part of the cost.

The kernel is then a smooth function of the distances along both panels, however they are graded. So it is computed on a
small grid, and the polynomial through those values is integrated exactly. Lengths are in wavelengths.
"""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cache

from flint import arb_mat, ctx

from ..balls import ball, precision
from .arrays import Array, matrix
from .kernel import Ring
from .layers import Integrals, radius, travel
from .panels import Panel, clearance, terms_needed
from .rules import gauss, interpolation

#: Panels are well apart if each has at least this `clearance` from the other.
_APART = 0.7
#: The grids come in steps of this many nodes, so that pairs of panels share their matrices.
_STEP = 4


def _clearance(panel: Panel, other: Panel) -> float:
    """The `clearance` of a panel, without its grading, from the nearest point of the `other`."""
    plain = replace(panel, power=1)
    along, across = plain.offset(other.nearest(plain.at(Fraction(1, 2))))
    return clearance(plain.parameters(float(along), float(across)))


def well_apart(target: Panel, source: Panel) -> bool:
    """Whether `distant_integrals` serves these two panels."""
    return min(_clearance(target, source), _clearance(source, target)) >= _APART


def _grid(panel: Panel, other: Panel, ring: Ring, digits: int) -> Array:
    """The places at which the kernel is computed, as shares of the panel's length."""
    terms = terms_needed(digits, _clearance(panel, other), ring.wavenumber * float(abs(panel.span)))
    return gauss(_STEP * math.ceil(terms / _STEP), ctx.prec).nodes


@cache
def _to_nodes(count: int, power: int, size: int, bits: int) -> arb_mat:
    """The matrix that takes values on a grid of `count` places to those at a panel's own nodes."""
    with precision(bits):
        return interpolation(count, gauss(size, bits).nodes ** power)


@cache
def _weights(count: int, power: int, size: int, bits: int) -> tuple[arb_mat, arb_mat]:
    """Matrices W for which Int f q dt = f W q, and Int f H d(t^power) = f W H.

    f holds values on a grid of `count` places, and q and H those at the nodes of a panel of this `power` and `size`.
    """
    with precision(bits):
        t, weights = gauss((power * count + size) // 2 + 1, bits)
        kernel, field = interpolation(count, t**power).transpose(), interpolation(size, t).tolist()
        single, double = (
            kernel * matrix([x * weight for x in row] for row, weight in zip(field, column, strict=True))
            for column in (weights, weights * t ** (power - 1) * power)
        )
        return single, double


def distant_integrals(target: Panel, source: Panel, ring: Ring, digits: int) -> Integrals:
    """What `Layers(source).at(target)` gives, for panels that are `well_apart`."""
    plain_target, plain_source = replace(target, power=1), replace(source, power=1)
    places, shares = _grid(target, source, ring, digits), _grid(source, target, ring, digits)
    radii, travelled = radius(plain_source, shares), travel(plain_source, shares)
    rows = []
    for place in places:
        along, across = map(ball, source.offset(target.start))
        if source.upright == target.upright:
            along += travel(plain_target, place)
        else:
            across += travel(plain_target, place)
        apart = travelled - along
        squared = apart * apart + across * across
        single, double = ring.layers(radius(plain_target, place), radii, squared, -across, source.upright)
        rows.append([*(single * radii), *(double * radii * ball(abs(source.span)))])
    to_nodes = _to_nodes(len(places), target.power, target.size, ctx.prec)
    on_flux, on_field = _weights(len(shares), source.power, source.size, ctx.prec)
    weights = on_flux, on_flux, on_field, on_field
    return Integrals.of([to_nodes * matrix(row[i] for row in rows) * weights[i] for i in range(4)])
