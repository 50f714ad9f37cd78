"""The two integrals of Green's identity over one panel, seen from any node of any panel.

The single layer integrates the kernel times the flux, and the double layer integrates the kernel's normal derivative
times the field. `regions` builds its equations from them. The panel is halved into cells until each is clear of the
kernel's singularities, and Gauss's rule is used on those; beside a target on the panel itself, a rule for the logarithm
is used. Lengths are in wavelengths.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from flint import acb, acb_mat, arb, arb_mat, ctx

from ..balls import Ball, ball
from .arrays import Array, matrix
from .kernel import Ring
from .panels import Panel, clearance
from .rules import Rule, chebyshev, coefficients, gauss, logarithmic

#: A cell is halved until its `clearance` is this.
_NEAR = 0.9
#: No more clearance than this is counted on, since the kernel grows.
_CLEAR = 2.0
#: Gauss's rules come in steps of this many nodes, so that targets share them.
_STEP = 4


class Integrals(NamedTuple):
    """Int G q r' dt and Int d(r' G)/dn' H ds over a source panel, as matrices that act on q and H at its nodes.

    Each has a row for each node of a target panel.
    """

    single: acb_mat
    double: acb_mat

    @classmethod
    def of(cls, parts: list[arb_mat]) -> "Integrals":
        """From the real and imaginary parts of the single layer, and then of the double layer."""
        single, double = (acb_mat(real) + acb_mat(imag) * acb(0, 1) for real, imag in (parts[:2], parts[2:]))
        return cls(single.mid(), double.mid())


class Samples(NamedTuple):
    """A quadrature rule on part of a panel, with what every target needs at its nodes."""

    #: Each node's signed distance from the panel's start, and its distance r' from the axis.
    along: Array
    radii: Array
    #: The weights of r' dt, and of r' ds.
    single: Array
    double: Array
    #: The panel's Chebyshev polynomials, with a row for each node.
    basis: arb_mat


def travel(panel: Panel, t: Ball) -> Ball:
    """The signed distance from the panel's start, in wavelengths, at the parameter `t`: one number or an array."""
    return t**panel.power * ball(panel.span)


def stretch(panel: Panel, t: Array) -> Array:
    """ds/dt: the length along the panel, in wavelengths, for each unit of its parameter."""
    return t ** (panel.power - 1) * ball(panel.power * abs(panel.span))


def radius(panel: Panel, t: Ball) -> Ball:
    """The distance from the axis, in wavelengths, at the parameter `t`: one number or an array."""
    slope = 0 if panel.upright else 1  # Multiplying by 0 keeps the shape of an array.
    return travel(panel, t) * slope + ball(panel.start.r)


class Layers:
    """The integrals over `panel` of each polynomial times the kernel, to `digits`."""

    def __init__(self, panel: Panel, ring: Ring, digits: int) -> None:
        self._panel, self._ring, self._digits = panel, ring, digits
        self._cells: dict[tuple[float, float, int], Samples] = {}

    def _samples(self, rule: Rule) -> Samples:
        panel = self._panel
        t, weights = rule
        radii = radius(panel, t)
        single = weights * radii
        return Samples(travel(panel, t), radii, single, single * stretch(panel, t), chebyshev(t, panel.size))

    def _waves(self, low: float, high: float) -> float:
        """How many zeros the highest polynomial has in a cell."""
        return self._panel.size * (math.acos(1 - 2 * high) - math.acos(1 - 2 * low)) / math.pi

    def _cell(self, low: float, high: float, gain: float) -> Samples:
        """Gauss's rule from t = `low` to `high`, cached, with the nodes that its clearance `gain` calls for."""
        nodes = (self._digits * math.log(10) / min(gain, _CLEAR) + self._waves(low, high)) / 2
        size = _STEP * math.ceil(nodes / _STEP)
        key = (low, high, size)
        if key not in self._cells:
            self._cells[key] = self._samples(gauss(size, ctx.prec).between(arb(low), arb(high)))
        return self._cells[key]

    def _cover(self, singularities: list[complex], own: arb | None) -> Iterator[Samples]:
        """Rules that together cover the whole panel. `own` is the target's parameter, if it lies on this panel."""
        pending = [(0.0, 1.0)]
        beside = []  # The ends of the cells around the target, which are left to the logarithmic rule.
        finest = 0.0  # A cell near the target is halved no further than this.
        if own is not None:
            t = float(own)
            room = min(abs(other - t) for other in singularities)
            finest = min(room / 4, 8 * math.sqrt(t * (1 - t)) / self._panel.size)
            singularities = [*singularities, t]
        while pending:
            low, high = pending.pop()
            gain = clearance(singularities, low, high)
            if gain >= _NEAR:
                yield self._cell(low, high, gain)
            elif high - low <= finest:
                beside += [low, high]
            else:
                pending += [(low, (low + high) / 2), ((low + high) / 2, high)]
        if own is not None:
            rule = logarithmic(self._digits // 2 + 4, ctx.prec)
            yield from (self._samples(rule.between(own, arb(edge))) for edge in (min(beside), max(beside)))

    def _moments(self, target: Panel, t: arb) -> arb_mat:
        """The integrals of each Chebyshev polynomial, a column to each, as the point t of `target` sees them.

        There are four rows: the real and imaginary parts of the single layer, and then of the double layer.
        """
        panel = self._panel
        # Offsets from the corners are exact, so that points 1e-50 from a corner keep their digits.
        along, across = map(ball, panel.offset(target.start))
        moved = travel(target, t)
        r = radius(target, t)
        if panel.upright == target.upright:
            along = along + moved
        else:
            across = across + moved
        own = t if target == panel else None
        singularities = panel.parameters(float(along), float(across))
        if own is not None:
            singularities = singularities[1:]  # The first is the target itself, which `_cover` treats apart.
        behind = (along, across - 2 * r) if panel.upright else (along - 2 * r, across)  # Beyond the axis.
        singularities += panel.parameters(*map(float, behind))
        cells = list(self._cover(singularities, own))
        apart = np.concatenate([cell.along for cell in cells]) - along
        radii = np.concatenate([cell.radii for cell in cells])
        single, double = self._ring.layers(r, radii, apart * apart + across * across, -across, panel.upright)
        total = arb_mat(4, panel.size)
        done = 0
        for cell in cells:
            part = slice(done, done + len(cell.along))
            done = part.stop
            total += matrix([*(single[:, part] * cell.single), *(double[:, part] * cell.double)]) * cell.basis
        return total

    def at(self, target: Panel) -> Integrals:
        """The integrals at every node of `target`, which may touch the panel, or be the panel itself."""
        rows = [self._moments(target, t).tolist() for t in gauss(target.size, ctx.prec).nodes]
        nodal = coefficients(self._panel.size, ctx.prec)
        return Integrals.of([matrix(row[i] for row in rows) * nodal for i in range(4)])
