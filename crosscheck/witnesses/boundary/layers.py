"""The single and the double layer on one panel, seen from any node of any panel."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from flint import acb, acb_mat, arb, arb_mat, ctx

from ..balls import Ball, ball
from .arrays import Array, matrix
from .kernel import Ring
from .panels import ExactPoint, Panel, clearance
from .rules import Rule, chebyshev, coefficients, gauss, logarithmic

#: A cell is halved until its `clearance` is this. No more than `_CLEAR` is counted on, since the kernel grows.
_NEAR, _CLEAR = 0.9, 2.0
#: Gauss's rules come in steps of this many nodes, so that targets share them.
_STEP = 4


class Target(NamedTuple):
    """The point at `t` on `panel`."""

    panel: Panel
    t: arb

    def mirrored(self) -> "Target":
        start, end = (ExactPoint(point.r, -point.z) for point in (self.panel.start, self.panel.end))
        return Target(Panel(start, end, self.panel.power), self.t)


class Samples(NamedTuple):
    """A rule on part of a panel, with what every target needs at its nodes."""

    along: Array
    radii: Array
    #: The weights of r' dt, and of r' ds.
    single: Array
    double: Array
    basis: arb_mat


def travel(panel: Panel, t: Ball) -> Ball:
    """The signed distance from the panel's start. Here and below, `t` is one number or an array."""
    return t**panel.power * ball(panel.span)


def stretch(panel: Panel, t: Array) -> Array:
    """ds/dt."""
    return t ** (panel.power - 1) * ball(panel.power * abs(panel.span))


def radius(panel: Panel, t: Ball) -> Ball:
    return travel(panel, t) * int(not panel.upright) + ball(panel.start.r)


class Layers:
    """The integrals over `panel` of each polynomial times the kernel, to `digits`."""

    def __init__(self, panel: Panel, ring: Ring, digits: int) -> None:
        self._panel, self._ring, self._digits = panel, ring, digits
        self._cells: dict[tuple[float, float, int], Samples] = {}

    def _samples(self, rule: Rule) -> Samples:
        panel, (t, weights) = self._panel, rule
        radii = radius(panel, t)
        single = weights * radii
        return Samples(travel(panel, t), radii, single, single * stretch(panel, t), chebyshev(t, panel.size))

    def _waves(self, low: float, high: float) -> float:
        """How many zeros the highest polynomial has in a cell."""
        return self._panel.size * (math.acos(1 - 2 * high) - math.acos(1 - 2 * low)) / math.pi

    def _cell(self, low: float, high: float, gain: float) -> Samples:
        nodes = (self._digits * math.log(10) / min(gain, _CLEAR) + self._waves(low, high)) / 2
        key = (low, high, _STEP * math.ceil(nodes / _STEP))
        if key not in self._cells:
            self._cells[key] = self._samples(gauss(key[2], ctx.prec).between(arb(low), arb(high)))
        return self._cells[key]

    def _cover(self, singularities: list[complex], own: arb | None) -> Iterator[Samples]:
        """Rules for the whole panel. `own` is the target's parameter, if it lies on this panel."""
        pending, beside, finest = [(0.0, 1.0)], [], 0.0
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

    def _moments(self, target: Target) -> arb_mat:
        """Four rows: the real and imaginary parts of the single layer, and then of the double layer."""
        panel = self._panel
        # Offsets from the corners are exact, so that points 1e-50 from a corner keep their digits.
        along, across = map(ball, panel.offset(target.panel.start))
        moved, r = travel(target.panel, target.t), radius(target.panel, target.t)
        along, across = (along + moved, across) if panel.upright == target.panel.upright else (along, across + moved)
        own = target.t if target.panel == panel else None
        singularities = panel.parameters(float(along), float(across))[own is not None :]
        behind = (along, across - 2 * r) if panel.upright else (along - 2 * r, across)  # Beyond the axis.
        singularities += panel.parameters(*map(float, behind))
        cells = list(self._cover(singularities, own))
        apart = np.concatenate([cell.along for cell in cells]) - along
        radii = np.concatenate([cell.radii for cell in cells])
        single, double = self._ring.layers(r, radii, apart * apart + across * across, -across, panel.upright)
        total, done = arb_mat(4, panel.size), 0
        for cell in cells:
            part = slice(done, done := done + len(cell.along))
            total += matrix([*(single[:, part] * cell.single), *(double[:, part] * cell.double)]) * cell.basis
        return total

    def at(self, targets: list[Target], mirror: bool) -> tuple[acb_mat, acb_mat]:
        """Int G q r' dt and Int d(r' G)/dn' H ds, as matrices that act on q and H at the nodes.

        With `mirror`, each target above z = 0 adds its image's integrals.
        """
        rows = []
        for target in targets:
            total = self._moments(target)
            if mirror and (target.panel.start.z or target.panel.end.z):
                total += self._moments(target.mirrored())
            rows.append(total.tolist())
        nodal = coefficients(self._panel.size, ctx.prec)
        parts = [acb_mat(matrix(row[i] for row in rows) * nodal) for i in range(4)]
        return parts[0] + parts[1] * acb(0, 1), parts[2] + parts[3] * acb(0, 1)
