"""Green's identity in each homogeneous region, collocated at Gauss's nodes, and its solution.

`models` states the regions of an antenna, `layers` supplies the integrals, and `solve` gives the field on the borders.

H is H_phi. Its flux is g = d(r H)/dn / (eps r), with n along +r or +z: a multiple of the tangential electric field,
which is zero on metal and continuous through an opening. At a node on a region's border,

    H / 2 = Sum over the panels of  outward * Int (eps G g - H d(r' G)/dn' / r') r' ds.

g is unbounded at a corner, so the unknown polynomial is q = g ds/dt.

The regions are the cable, the open air and the inside of a tube. The electric field is given on a gap. A short length
of cable is meshed, and its modes close it without reflection (port.py).
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple

import numpy as np
from flint import acb, acb_mat, arb, ctx
from scipy.linalg import lu_factor, lu_solve

from reference.problem import AccuracyError

from ..balls import ball
from .arrays import Array, array
from .kernel import Ring
from .layers import Layers, Target
from .panels import Panel
from .rules import gauss

#: Each round of refinement gains ten digits or so.
_ROUNDS = 12


@dataclass(frozen=True, eq=False)
class Unknown:
    """A polynomial on a panel, by its values at the nodes. Borders that share one are joined."""

    panel: Panel


@dataclass(frozen=True)
class Border:
    """A panel as one region sees it. q is `impressed` + `response` * `flux`, where a missing part is zero."""

    #: +1 if +r or +z leads out of the region, and otherwise -1.
    outward: Literal[1, -1]
    #: H on the panel.
    field: Unknown
    #: The unknown that q depends on: its own on an opening, the field at the port, and None on metal.
    flux: Unknown | None = None
    response: acb_mat | int = 1
    #: The part of q that a source sets, as a column of its values at the nodes.
    impressed: acb_mat | None = None


@dataclass(frozen=True)
class Region:
    """A space of one medium, given by its borders. `permittivity` is relative."""

    borders: list[Border]
    permittivity: Fraction = Fraction(1)
    #: Whether z = 0 is metal wherever no border lies on it.
    grounded: bool = False


class _Block(NamedTuple):
    """One block of the equations: the `matrix` that multiplies `unknown` in these `rows`."""

    rows: slice
    #: None for a block of the right-hand side.
    unknown: Unknown | None
    matrix: acb_mat


def _reach(region: Region) -> float:
    """The greatest distance between two points of the region's borders, or their images."""
    points = [point for border in region.borders for point in (border.field.panel.start, border.field.panel.end)]
    heights = [point.z for point in points] + [-point.z for point in points if region.grounded]
    return math.hypot(2 * max(point.r for point in points), max(heights) - min(heights))


def _blocks(region: Region, first: int, digits: int) -> Iterator[_Block]:
    """The region's equations, in the rows from `first` on."""
    eps = ball(region.permittivity)
    ring = Ring(2 * arb.pi() * eps.sqrt(), _reach(region), digits)
    panels = [border.field.panel for border in region.borders]
    targets = [Target(panel, t) for panel in panels for t in gauss(panel.size, ctx.prec).nodes]
    rows = slice(first, first + len(targets))
    own = 0  # Where the targets that lie on the panel in hand begin. They get the term H / 2.
    for border, panel in zip(region.borders, panels, strict=True):
        single, double = Layers(panel, ring, digits).at(targets, region.grounded)
        single, double = single * (eps * border.outward), double * border.outward
        for node in range(panel.size):
            double[own + node, node] += 0.5
        own += panel.size
        yield _Block(rows, border.field, double)
        if border.flux is not None:
            yield _Block(rows, border.flux, -single * border.response)
        if border.impressed is not None:
            yield _Block(rows, None, single * border.impressed)


def solve(regions: list[Region], digits: int) -> dict[Unknown, Array]:
    """Every unknown's values at its nodes, with the equations of all the `regions` solved together to `digits`.

    The matrix is factorised in doubles, and the solution refined in Arb. Raises `AccuracyError` if that does not
    settle.
    """
    blocks: list[_Block] = []
    for region in regions:
        blocks += _blocks(region, blocks[-1].rows.stop if blocks else 0, digits)
    columns = {}
    size = 0
    for each in dict.fromkeys(block.unknown for block in blocks if block.unknown):
        columns[each] = slice(size, size + each.panel.size)
        size += each.panel.size
    rounded = np.zeros((size, size), complex)
    for rows, unknown, matrix in blocks:
        if unknown:
            rounded[rows, columns[unknown]] += array(matrix.entries()).astype(complex).reshape(-1, matrix.ncols())
    factors = lu_factor(rounded)
    x = array([acb(0)] * size)
    for _ in range(_ROUNDS):
        residual = 0 * x
        for rows, unknown, matrix in blocks:
            term = -(matrix * acb_mat([[v] for v in x[columns[unknown]]])) if unknown else matrix
            residual[rows] += array(term.entries())
        change = lu_solve(factors, residual.astype(complex))
        x = array((old + acb(step)).mid() for old, step in zip(x, change.tolist(), strict=True))
        if np.abs(change).max() < 10.0**-digits * np.abs(x.astype(complex)).max():
            return {unknown: x[place] for unknown, place in columns.items()}
    raise AccuracyError("the boundary elements' equations are too ill conditioned to refine")
