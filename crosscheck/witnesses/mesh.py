"""Quadrilaterals that fill the (r, z) half-plane around the antenna. Lengths are in wavelengths.

The mesh is a grid whose lines crowd towards the conductors. The cells that touch an edge of a conductor are then
cut into rings that shrink geometrically towards it, as the singular field there requires.
"""

import math
from dataclasses import dataclass
from itertools import pairwise, product
from typing import TypeAlias

from reference.problem import Geometry, InputError

#: r, z, and whether the point is on the inner face of the tube, which is a slit in the mesh.
Vertex: TypeAlias = tuple[float, float, bool]
#: Anticlockwise.
Cell: TypeAlias = tuple[Vertex, ...]

#: The widest cell, in wavelengths of its own medium. A cell this small has no resonance of its own.
WIDEST = 0.35
#: Neighbouring grid cells differ in size by at most this, ...
GROWTH = 3.0
#: ... and neighbouring rings by this.
RING = 0.25
#: The smallest ring, over its coordinates. Doubles could not tell the corners of a much smaller one apart.
FINEST = 1e-14
#: Clear space between the antenna and the absorbing layer.
CLEARANCE = 0.25
#: The depth of that layer, in wavelengths: the echo of its back wall is below 1e-14.
ABSORBER = 3.2
#: The cable is long enough for its higher modes to fall by exp(-this) on their way to the port, and again back.
PORT_DECAY = 14
#: No TM mode of a cable has a cut-off wavenumber below this over b - a: the limit of a thin inner conductor.
LOWEST_CUT_OFF = 2.404
#: Rounding in cells much longer than they are wide would spoil the answer.
MOST_SLENDER = 1e8


@dataclass(frozen=True)
class Mesh:
    cells: list[Cell]
    #: The z of the port.
    port: float
    #: The r and the z at which the absorbing layer starts.
    absorber: tuple[float, float]


def _steps(span: float, first: float, widest: float) -> list[float]:
    """Distances from 0 to `span`, without it. The steps grow from `first` up to `widest`."""
    marks, step = [0.0], min(first, widest)
    while marks[-1] < span * (1 - 1e-9):
        marks.append(marks[-1] + step)
        step = min(widest, max(first, (GROWTH - 1) * marks[-1]))
    return [mark * span / marks[-1] for mark in marks[:-1]]


def _between(low: float, high: float, at_low: float, at_high: float, widest: float = WIDEST) -> list[float]:
    """Grid lines from `low` to `high`, without it. `at_low` and `at_high` are the sizes of the cells at the ends."""
    span = high - low
    if span <= min(at_low, at_high, widest) * (1 + 1e-9):
        return [low]
    if at_high >= min(span, widest):
        return [low + x for x in _steps(span, at_low, widest)]
    if at_low >= min(span, widest):
        return [low, *(high - x for x in reversed(_steps(span, at_high, widest)[1:]))]
    middle = (low + high) / 2
    return _between(low, middle, at_low, math.inf, widest) + _between(middle, high, math.inf, at_high, widest)


def _outwards(start: float, first: float, reach: float) -> list[float]:
    """Grid lines from the antenna through the absorbing layer. Waves from `reach` away graze it, and need more."""
    depth = ABSORBER + math.sqrt(2 * ABSORBER * reach)
    layer = start + CLEARANCE
    doublings = math.ceil(math.log2(depth / CLEARANCE))
    return [*_between(start, layer, first, math.inf), layer, *(layer + depth / 2**n for n in range(doublings, -1, -1))]


def _rings(cell: Cell, edges: dict[tuple[float, float], int]) -> list[Cell]:
    """The cell itself or, if it touches one of `edges`, that edge's number of rings, of two cells each, and a core."""
    corner = next((i for i, vertex in enumerate(cell) if vertex[:2] in edges), None)
    if corner is None:
        return [cell]
    apex, *outer = cell[corner:] + cell[:corner]
    cells: list[Cell] = []
    for _ in range(edges[apex[:2]]):
        inner = [(apex[0] + RING * (r - apex[0]), apex[1] + RING * (z - apex[1]), face) for r, z, face in outer]
        cells += [(inner[i], outer[i], outer[i + 1], inner[i + 1]) for i in (0, 1)]
        outer = inner
    return [*cells, (apex, *outer)]


def build(geometry: Geometry, rings: int, most_cells: int) -> Mesh:
    """The mesh, or an `InputError` if the antenna needs more than `most_cells`, or cells too slender."""
    a, w, eps = float(geometry.radius), float(geometry.gap), float(geometry.permittivity)
    b, h = a + w, float(geometry.length or math.inf)
    finite, widest = h < math.inf, WIDEST / math.sqrt(eps)
    # Cells at an edge are about square, and clear of the next feature.
    mouth, rim = min(w / 2, h / 2, widest), min(a / 2, w / 2, h / 2, widest) if finite else math.inf
    if WIDEST / min(mouth, rim, a) > MOST_SLENDER:
        raise InputError(f"the finite-element model cannot mesh a feature below {WIDEST / MOST_SLENDER:g} wavelengths")
    depth = PORT_DECAY / math.sqrt((LOWEST_CUT_OFF / w) ** 2 - eps * math.tau**2)
    top = h if finite else 0.0

    rs = _between(0, a, math.inf, rim) if finite else []
    rs += _between(a, b, min(rim, mouth, a), mouth, widest) + _outwards(b, mouth, top)
    zs = _between(-depth, 0, math.inf, mouth, widest)
    zs += _between(0, h, mouth, rim) + _outwards(h, rim, b) if finite else _outwards(0, mouth, b)
    hollow = finite and geometry.end == "tube"

    def is_open(r: float, z: float) -> bool:
        """Whether the cell with this lower left corner holds no metal."""
        return a <= r < b if z < 0 else r >= a or z >= h or hollow

    sizes = {(b, 0.0): mouth, (a, h): rim} if finite else {(b, 0.0): mouth}
    edges = {edge: min(rings, int(math.log(FINEST * max(edge) / size, RING))) for edge, size in sizes.items()}
    cells: list[Cell] = []
    for (z0, z1), (r0, r1) in product(pairwise(zs), pairwise(rs)):
        if is_open(r0, z0):
            corners = (r0, z0), (r1, z0), (r1, z1), (r0, z1)
            cells += _rings(tuple((r, z, r0 < r == a and z < h) for r, z in corners), edges)
        if len(cells) > most_cells:
            raise InputError(f"the finite-element model needs more than its limit of {most_cells} cells at this order")
    return Mesh(cells, -depth, (b + CLEARANCE, top + CLEARANCE))
