"""The mesh of the finite-element model in `fem`: quadrilaterals that fill the (r, z) half-plane, in wavelengths.

The mesh is a grid whose lines crowd towards the conductors. The cells that touch an edge of a conductor or of a band
are then cut into rings that shrink geometrically towards it, as the singular field there requires. So are those at a
point where the current is read: the value there then converges as fast as an admittance, at twice the usual order.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise, product
from typing import Literal, NamedTuple, TypeAlias

from reference.problem import FREE_SPACE_IMPEDANCE, Antenna, Coax, Gap, Ground, Impedance, InputError

#: "inside" is the air within a tube, or between the faces of an open gap. "soil" is a ground that is no conductor.
Region: TypeAlias = Literal["air", "cable", "inside", "soil"]
#: A "sheet" of the wall has air on both sides, and a "face" on the outside only. The antenna's flat metal is a "floor"
#: if the air is above it, and a "ceiling" if the air is below.
Boundary: TypeAlias = Literal["axis", "port", "sheet", "face", "floor", "ceiling"]


class Point(NamedTuple):
    """A point of the half-plane, in wavelengths. z = 0 is the ground plane, or a dipole's middle."""

    r: float
    z: float


class Cell(NamedTuple):
    """One quadrilateral, and the region that it lies in."""

    #: In anticlockwise order.
    corners: tuple[Point, ...]
    region: Region

    def miss(self, point: Point) -> float:
        """How far a point is beyond the line of any side, in wavelengths; 0 in the cell and on its border."""
        sides = pairwise((*self.corners, self.corners[0]))
        beyond = (((q.z - p.z) * (point.r - p.r) - (q.r - p.r) * (point.z - p.z)) / math.dist(p, q) for p, q in sides)
        return max(0, *beyond)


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
#: The rings around a point where the current is read, and the field is smooth.
PROBE_RINGS = 2


@dataclass(frozen=True)
class Mesh:
    """The cells around one antenna, and the places that `maxwell` needs in order to set its conditions."""

    cells: list[Cell]
    #: The z of the port, where the meshed length of cable ends below the ground; -inf with no cable.
    port: float
    #: The r and the z beyond which the absorbing layer lies, ...
    absorber: Point
    #: ... and the z below which it lies too. Over a `Ground` that is the surface: all the soil absorbs downwards.
    bottom: float
    #: The r of the antenna's wall, and the z of its upper tip.
    radius: float
    arm: float
    #: The points of the wall at which the inside opens on to the outside.
    rims: list[Point]

    def boundaries(self) -> dict[tuple[Point, Point], Boundary]:
        """The sides of cells that carry a condition or a source, each by its two ends, with the kind of boundary."""
        sides = dict.fromkeys(side for cell in self.cells for side in pairwise((*cell.corners, cell.corners[0])))
        found: dict[tuple[Point, Point], Boundary] = {}
        for p, q in sides:
            if p.r == q.r == 0:
                found[p, q] = "axis"
            elif p.z == q.z == self.port:
                found[p, q] = "port"
            elif max(p.r, q.r) > self.radius or max(abs(p.z), abs(q.z)) > self.arm:
                continue
            elif p.r == q.r == self.radius and p.z > q.z:
                found[p, q] = "sheet" if (q, p) in sides else "face"
            elif p.z == q.z and (q, p) not in sides:
                found[p, q] = "floor" if p.r < q.r else "ceiling"
        return found

    def cell_at(self, point: Point, region: Region = "air") -> int:
        """The number of a cell that holds a point. On the border of `region`, it is a cell of that region."""
        ranks = [(cell.miss(point), cell.region != region) for cell in self.cells]
        return ranks.index(min(ranks))

    def cells_around(self, points: Sequence[Point]) -> list[int]:
        """The numbers of the cells that hold the points, and of all that touch those."""
        corners = {corner for point in points for corner in self.cells[self.cell_at(point)].corners}
        return [number for number, cell in enumerate(self.cells) if corners.intersection(cell.corners)]


def _steps(span: float, first: float, widest: float) -> list[float]:
    """Distances from 0 to `span`, without it. The steps grow from `first` up to `widest`."""
    marks = [0.0]
    step = min(first, widest)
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


def _depths(first: float, reach: float) -> list[float]:
    """Depths in the absorbing layer, doubling from `first` or less. Waves from `reach` away graze it, and need more."""
    depth = ABSORBER + math.sqrt(2 * ABSORBER * reach)
    return [depth / 2**n for n in range(math.ceil(math.log2(depth / first)), -1, -1)]


def _outwards(start: float, first: float, layer: float, reach: float, index: float = 1) -> list[float]:
    """Grid lines from the antenna through the absorbing layer at `layer`, for waves of this refractive `index`."""
    clear = _between(start, layer, first, math.inf, WIDEST / index)
    return [*clear, layer, *(layer + depth for depth in _depths(CLEARANCE / index, reach))]


def permittivity_of(ground: Ground) -> complex | None:
    """The complex relative permittivity of a ground, with the time factor exp(-i w t); None for a perfect one."""
    if ground.permittivity is None:
        return None
    return complex(ground.permittivity, ground.loss_with(FREE_SPACE_IMPEDANCE))


def _downwards(ground: Ground, tip: float, first: float, reach: float) -> list[float]:
    """Grid lines from the depths of a ground up to a dipole's lower `tip`, without it. There a cell is `first` high."""
    surface = -float(ground.height)
    in_air = _between(surface, tip, math.inf, first)
    eps = permittivity_of(ground)
    if eps is None:
        return in_air
    index = math.sqrt(abs(eps))
    depths = _depths(min(CLEARANCE, (tip - surface) * index), reach)
    return [*(surface - depth / index for depth in reversed(depths)), *in_air]


def _rings(cell: Cell, edges: dict[Point, int]) -> list[Cell]:
    """The cell itself or, if it touches one of `edges`, that edge's number of rings, of two cells each, and a core."""
    corner = next((i for i, point in enumerate(cell.corners) if point in edges), None)
    if corner is None:
        return [cell]
    apex, *outer = cell.corners[corner:] + cell.corners[:corner]
    cells: list[Cell] = []
    for _ in range(edges[apex]):
        inner = [Point(apex.r + RING * (r - apex.r), apex.z + RING * (z - apex.z)) for r, z in outer]
        cells += [Cell((inner[i], outer[i], outer[i + 1], inner[i + 1]), cell.region) for i in (0, 1)]
        outer = inner
    return [*cells, Cell((apex, *outer), cell.region)]


def _rings_that_fit(edge: Point, wanted: int, cell: float) -> int:
    """The `wanted` number of rings in a cell of size `cell` at `edge`, or fewer if they would pass `FINEST`."""
    return min(wanted, int(math.log(FINEST * max(edge.r, abs(edge.z)) / cell, RING)))


def _graded_heights(antenna: Antenna, probes: Sequence[Fraction], rings: int) -> dict[float, int]:
    """The heights on the wall towards which the mesh is graded, and the rings around each.

    At the edge of a band the field goes as x ln x, which is twice as smooth as the square root at a rim.
    """
    marks = dict.fromkeys(probes, PROBE_RINGS)
    if isinstance(antenna.feed, Gap):
        bands = [antenna.feed.band(antenna.grounded), *(load.band for load in antenna.loads)]
        for band in bands:
            # A band that stands on the ground joins its image there, and so has no edge at z = 0.
            marks |= {z: (rings + 1) // 2 for z in band if z or not antenna.grounded}
    h = antenna.arm
    if h:
        marks |= dict.fromkeys([h] if antenna.grounded else [-h, h], rings)
    return {float(z): count for z, count in marks.items()}


def _slowness(antenna: Antenna) -> float:
    """Roughly how much shorter than the wavelength a wire's impedance makes the wave along it."""
    if not isinstance(antenna.wire_impedance, Impedance):
        return 1.0
    load = math.hypot(*antenna.wire_impedance) / float(FREE_SPACE_IMPEDANCE)
    return math.sqrt(1 + load) + 2 * math.tau * float(antenna.radius) * load


def _region(antenna: Antenna, outer: float, low: Point) -> Region | None:
    """The region of the cell whose lower left corner is `low`, or None in metal. `outer` is the cable's radius b."""
    a, h = float(antenna.radius), float(antenna.arm or math.inf)
    feed = antenna.feed
    if low.z < 0 and antenna.grounded:
        return "cable" if a <= low.r < outer else None
    if isinstance(antenna.surroundings, Ground) and low.z < -float(antenna.surroundings.height):
        return "soil"
    if low.r >= a or not -h <= low.z < h:
        return "air"
    if isinstance(feed, Gap) and feed.open:
        band = feed.band(antenna.grounded)
        return "inside" if float(band.low) <= low.z < float(band.high) else None
    return "inside" if antenna.end == "tube" and antenna.arm else None


def build(
    antenna: Antenna, probes: Sequence[Fraction], rings: int, most_cells: int, points: Sequence[Point] = ()
) -> Mesh:
    """The mesh around an antenna on a cable or a gap, which is alone or upright over a `Ground`.

    Args:
        antenna: With its sizes in wavelengths.
        probes: The heights, in wavelengths, at which the wall must have a vertex so that the current can be read.
        rings: The layers of shrinking cells around a tip and around the cable's outer edge. A band's edges get half.
        most_cells: The largest mesh to allow.
        points: Where the field will be read. The absorbing layer keeps clear of them.

    Raises:
        InputError: The antenna needs more than `most_cells`, or cells that are too slender.
    """
    a = float(antenna.radius)
    marks = _graded_heights(antenna, probes, rings)
    cable = antenna.feed if isinstance(antenna.feed, Coax) else None
    if cable:
        w = float(antenna.radius * (cable.ratio - 1))  # The aperture's width, b - a.
        b = a + w
        eps = float(cable.permittivity)
    else:
        w = math.inf
        b = a
        eps = 1.0
    widest = WIDEST / math.sqrt(eps)
    # The heights that must be grid lines.
    stops = sorted({*marks, 0.0} if antenna.grounded else marks)

    # The sizes of the cells at the aperture, and at the marks on the wall. They are about square, and clear of the next
    # feature.
    spans = [high - low for low, high in pairwise(stops)]
    at_aperture = min(w / 2, *(span / 2 for span in spans[:1]), widest) if cable else math.inf
    rim = min(a / 2, w / 2, *(span / 2 for span in spans), widest) if marks else math.inf
    if 0 in marks:
        at_aperture = min(at_aperture, rim)
    if MOST_SLENDER * min(at_aperture, rim, a) < WIDEST:
        raise InputError(f"the finite-element model cannot mesh a feature below {WIDEST / MOST_SLENDER:g} wavelengths")
    size = {z: rim if z in marks else at_aperture for z in stops}
    top = stops[-1]

    # The box that holds the antenna and the points, and the ground if there is one. The absorbing layer is around it.
    ground = antenna.surroundings if isinstance(antenna.surroundings, Ground) else None
    far = Point(max([b, *(point.r for point in points)]), max([top, *(abs(point.z) for point in points)]))
    absorber = Point(far.r + CLEARANCE, far.z + CLEARANCE)
    lowest = -float(ground.height) if ground else 0 if antenna.grounded else -far.z
    # A ground's loss shortens its waves too, but damps them within a few of their own lengths.
    index = math.sqrt(ground.permittivity or 1) if ground else 1

    # The grid lines: in r from the axis or the wall outwards, and in z from the bottom up.
    rs = _between(0, a, math.inf, rim) if antenna.arm else []
    zs = []
    port = -math.inf
    if cable:
        port = -PORT_DECAY / math.sqrt((LOWEST_CUT_OFF / w) ** 2 - eps * math.tau**2)
        rs += _between(a, b, min(rim, at_aperture, a), at_aperture, widest)
        zs += _between(port, 0, math.inf, size[0], widest)
    rs += _outwards(b, at_aperture if cable else rim, absorber.r, far.z - lowest, index)
    above = _outwards(top, size[top], absorber.z, far.r)
    if ground:
        zs += _downwards(ground, -top, size[top], far.r)
    elif not antenna.grounded:
        zs += [-z for z in reversed(above[1:])]
    for low, high in pairwise(stops):
        zs += _between(low, high, size[low], size[high], WIDEST / _slowness(antenna))
    zs += above

    # The points that get rings, and how many each gets. Then the cells, leaving out those in metal.
    edges = {Point(a, z): _rings_that_fit(Point(a, z), count, rim) for z, count in marks.items()}
    if cable:
        edges[Point(b, 0)] = _rings_that_fit(Point(b, 0), rings, at_aperture)
    cells: list[Cell] = []
    for (z0, z1), (r0, r1) in product(pairwise(zs), pairwise(rs)):
        region = _region(antenna, b, Point(r0, z0))
        if region:
            cells += _rings(Cell((Point(r0, z0), Point(r1, z0), Point(r1, z1), Point(r0, z1)), region), edges)
        if len(cells) > most_cells:
            raise InputError(f"the finite-element model needs more than its limit of {most_cells} cells at this order")
    h = float(antenna.arm or math.inf)
    rims = [Point(a, z) for z in marks if abs(z) == h]
    return Mesh(cells, port, absorber, lowest if ground else -absorber.z, a, h, rims)
