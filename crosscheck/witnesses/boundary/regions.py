"""Green's identity in each homogeneous region, collocated at Gauss's nodes, and its solution.

`models` states the regions of an antenna, `layers` and `distant` supply the integrals, and `solve` gives the field on
the borders.

H is H_phi. Its flux is g = d(r H)/dn / (eps r), with n along +r or +z: a multiple of the tangential electric field,
which is zero on a perfect conductor and continuous through an opening. At a node on a region's border,

    H / 2 = Sum over the panels of  outward * Int (eps G g - H d(r' G)/dn' / r') r' ds.

g is unbounded at a corner, so the unknown polynomial is q = g ds/dt.

The regions are the cable, the open air and the inside of a tube. The electric field is given on a gap. A short length
of cable is meshed, and its modes close it without reflection (port.py).
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from typing import Literal, NamedTuple

import numpy as np
from flint import acb, acb_mat, arb
from scipy.linalg import lu_factor, lu_solve

from reference.problem import AccuracyError

from ..balls import ball
from .arrays import Array, array
from .distant import distant_integrals, well_apart
from .kernel import Ring
from .layers import Integrals, Layers
from .panels import Panel

#: Each round of refinement gains ten digits or so.
_ROUNDS = 12


@dataclass(frozen=True, eq=False)
class Unknown:
    """A polynomial on a panel, by its values at the nodes. Borders that share one are joined."""

    panel: Panel


@dataclass(frozen=True)
class Border:
    """A panel as one region sees it. q is `impressed` plus the terms of `flux`, and zero if it has neither."""

    #: +1 if +r or +z leads out of the region, and otherwise -1.
    outward: Literal[1, -1]
    #: H on the panel.
    field: Unknown
    #: The unknowns that q depends on, each with its factor: q itself on an opening, the field at the port, and the
    #: fields on both faces of a wall that has an impedance.
    flux: tuple[tuple[Unknown, acb_mat | int], ...] = ()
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


def _integrals(target: Panel, source: Panel, permittivity: Fraction, grounded: bool, digits: int) -> Integrals:
    """The integrals over `source` at the nodes of `target`. If `grounded`, they include those at the nodes' images."""
    points = (target.start, target.end, source.start, source.end)
    heights = [point.z for point in points]
    reach = math.hypot(2 * max(point.r for point in points), max(heights) - min(heights))
    ring = Ring(2 * arb.pi() * ball(permittivity).sqrt(), reach, digits)
    if well_apart(target, source):
        direct = distant_integrals(target, source, ring, digits)
    else:
        direct = Layers(source, ring, digits).at(target)
    if not grounded or target == target.mirrored():
        return direct
    image = _integrals(target.mirrored(), source, permittivity, False, digits)
    return Integrals(direct.single + image.single, direct.double + image.double)


def _blocks(region: Region, first: int, integrals: Callable[..., Integrals]) -> Iterator[_Block]:
    """The region's equations, in the rows from `first` on. `integrals` is `_integrals`, with its digits given."""
    eps = ball(region.permittivity)
    for target in region.borders:
        size = target.field.panel.size
        rows = slice(first, first + size)
        first = rows.stop
        for source in region.borders:
            single, double = integrals(target.field.panel, source.field.panel, region.permittivity, region.grounded)
            double = double * source.outward
            if source is target:
                for node in range(size):
                    double[node, node] += 0.5
            yield _Block(rows, source.field, double)
            for unknown, factor in source.flux:
                yield _Block(rows, unknown, single * factor * (-eps * source.outward))
            if source.impressed is not None:
                yield _Block(rows, None, single * source.impressed * (eps * source.outward))


def solve(regions: list[Region], digits: int) -> dict[Unknown, Array]:
    """Every unknown's values at its nodes, with the equations of all the `regions` solved together to `digits`.

    The matrix is factorised in doubles, and the solution refined in Arb. Raises `AccuracyError` if that does not
    settle.
    """
    # The air inside a tube has the same panels as that outside, and so the same integrals.
    integrals = cache(partial(_integrals, digits=digits))
    blocks: list[_Block] = []
    for region in regions:
        blocks += _blocks(region, blocks[-1].rows.stop if blocks else 0, integrals)
    integrals.cache_clear()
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
