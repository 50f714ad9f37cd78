"""Finds the sweeps among a list of rows: those that are one antenna over a range of frequencies or of lengths.

Antennas are in wavelengths here. A sweep of the frequency ("factors") therefore scales every size alike, while a sweep
of "lengths" changes the length alone. Interpolated true values, series of meshes, resonances and plots all start from
these groups.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fastpath.numerics.arrays import Array
from reference.problem import Antenna, Coax, Gap, Twin
from reference.problem.surroundings import echo_distance
from reference.problem.sweeps import Variable

#: The proportions of one antenna differ by up to this much from row to row, if its sizes are printed to six digits.
ROUNDING = 3e-5


class SweepRows(NamedTuple):
    """The rows of one sweep."""

    #: "factors" if the frequency varies, or "lengths".
    variable: Variable
    #: Indices in the list of antennas, by rising size. One size may be there more than once.
    rows: list[int]


def size_of(antenna: Antenna) -> float:
    """What grows along a sweep of either kind: the length in wavelengths, or an infinite antenna's radius."""
    length = float(antenna.length)
    return length if length < math.inf else float(antenna.radius)


def distance_of(antenna: Antenna) -> float:
    """The height above the ground, or the spacing of the twin, in wavelengths; 0 with no surroundings."""
    return float(echo_distance(antenna.surroundings))


def surroundings_kind(antenna: Antenna) -> Hashable:
    """A key for all that a sweep leaves alone in the surroundings: everything but their distance."""
    beside = antenna.surroundings
    if beside is None:
        return None
    if isinstance(beside, Twin):
        return beside.termination
    return beside.orientation, beside.permittivity, beside.loss, beside.conductivity


def sizes_of(antenna: Antenna) -> tuple[float, float, float, float]:
    """The radius, a gap's width and position (0 for other feeds), and the `distance_of`, in wavelengths.

    These grow along a sweep of the frequency, and stay fixed along a sweep of the length.
    """
    feed = antenna.feed
    if isinstance(feed, Gap):
        return float(antenna.radius), float(feed.width), float(feed.position or 0), distance_of(antenna)
    return float(antenna.radius), 0, 0, 0


def _kind(antenna: Antenna) -> Hashable:
    """The properties that no sweep changes, as a key. Antennas with different keys are never in one sweep."""
    feed = antenna.feed
    is_infinite = isinstance(antenna.length, float)  # A finite length is a Fraction.
    common = (
        type(feed).__name__,
        antenna.grounded,
        antenna.end,
        is_infinite,
        len(antenna.loads),
        surroundings_kind(antenna),
    )
    if isinstance(feed, Gap):
        return common, feed.reading, feed.open, feed.position is None, antenna.wire_impedance is None
    return common, float(feed.ratio), float(feed.permittivity) if isinstance(feed, Coax) else None


def _alike(rows: Array, shapes: Array) -> Iterator[Array]:
    """Groups of `rows` in which each column of `shapes` is constant, but for rounding.

    The rows are sorted by the first column and split where it jumps. A group over which it drifts is dropped, and each
    of the others is split again by the remaining columns.
    """
    if len(rows) < 2 or not shapes.shape[1]:
        yield rows
        return
    rows = rows[np.argsort(shapes[rows, 0], kind="stable")]
    values = shapes[rows, 0]
    for group in np.split(rows, np.flatnonzero(np.diff(values) > ROUNDING * abs(values[1:])) + 1):
        first, last = shapes[group[[0, -1]], 0]
        if last - first <= ROUNDING * abs(first):
            yield from _alike(group, shapes[:, 1:])


def sweeps_among(antennas: Sequence[Antenna], labels: Sequence[Hashable], fewest: int) -> list[SweepRows]:
    """The sweeps among `antennas` that have at least `fewest` different sizes, in the order of their first rows.

    `labels` has a value for each antenna, such as its method, and rows whose labels differ are never in one sweep.
    A row that fits two sweeps is in the longer. Over frequency, loads and wire impedances are not compared.
    """
    size = np.array([size_of(antenna) for antenna in antennas])
    sizes = [sizes_of(antenna) for antenna in antennas]
    by_kind = defaultdict(list)
    by_kind_and_sizes = defaultdict(list)
    for row, (antenna, label) in enumerate(zip(antennas, labels, strict=True)):
        kind = label, _kind(antenna)
        by_kind[kind].append(row)
        by_kind_and_sizes[kind, sizes[row]].append(row)

    # In a sweep of the length, everything else is the same.
    candidates: list[tuple[Variable, Array]] = []
    for rows in by_kind_and_sizes.values():
        if len(rows) >= fewest:
            wires = defaultdict(list)
            for row in rows:
                wires[antennas[row].loads, antennas[row].wire_impedance, antennas[row].surroundings].append(row)
            candidates += [("lengths", np.array(group)) for group in wires.values()]

    # In a sweep of the frequency, the proportions are the same.
    shapes = np.array(sizes).reshape(-1, 4) / size[:, None]
    for rows in by_kind.values():
        candidates += [("factors", group) for group in _alike(np.array(rows), shapes)]

    def longest_first(candidate: tuple[Variable, Array]) -> int:
        _, group = candidate
        return -len(np.unique(size[group]))

    candidates = [(variable, group) for variable, group in candidates if len(group) >= fewest]
    free = np.ones(len(antennas), bool)
    found = []
    for variable, group in sorted(candidates, key=longest_first):
        left = np.sort(group[free[group]])
        if len(np.unique(size[left])) >= fewest:
            free[left] = False
            found.append(SweepRows(variable, left[np.argsort(size[left], kind="stable")].tolist()))
    return sorted(found, key=lambda swept: min(swept.rows))
