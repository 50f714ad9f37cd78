"""Which rows are one antenna over a range of frequencies or of lengths."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fastpath.numerics.arrays import Array
from reference.problem import Antenna, Coax, Gap
from reference.problem.sweeps import Variable

#: The proportions of one antenna differ by up to this much from row to row, if its sizes are printed to six digits.
ROUNDING = 3e-5


class SweepRows(NamedTuple):
    variable: Variable
    #: Places in the list of antennas, by rising size. One size may be there more than once.
    rows: list[int]


def size_of(antenna: Antenna) -> float:
    """What grows along a sweep of either kind: the length in wavelengths, or an infinite antenna's radius."""
    return length if (length := float(antenna.length)) < math.inf else float(antenna.radius)


def sizes_of(antenna: Antenna) -> tuple[float, float, float]:
    """The radius, and a gap's width and position. Each follows the frequency, but not the length."""
    if isinstance(feed := antenna.feed, Gap):
        return float(antenna.radius), float(feed.width), float(feed.position or 0)
    return float(antenna.radius), 0, 0


def _kind(antenna: Antenna) -> Hashable:
    """What no sweep changes."""
    feed = antenna.feed
    common = type(feed).__name__, antenna.grounded, antenna.end, isinstance(antenna.length, float), len(antenna.loads)
    if isinstance(feed, Gap):
        return common, feed.reading, feed.open, feed.position is None, antenna.wire_impedance is None
    return common, float(feed.ratio), float(feed.permittivity) if isinstance(feed, Coax) else None


def _alike(rows: Array, shapes: Array) -> Iterator[Array]:
    """Groups of `rows` in which each column of `shapes` is constant, but for rounding."""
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
    """The sweeps that have at least `fewest` different sizes. Rows whose `labels` differ are never in one sweep.

    A row that fits two sweeps is in the longer. Over frequency, loads and wire impedances are not compared.
    """
    size, sizes = np.array([size_of(antenna) for antenna in antennas]), [sizes_of(antenna) for antenna in antennas]
    kinds, feeds = defaultdict(list), defaultdict(list)
    for row, (antenna, label) in enumerate(zip(antennas, labels, strict=True)):
        kinds[kind := (label, _kind(antenna))].append(row)
        feeds[kind, sizes[row]].append(row)
    candidates: list[tuple[Variable, Array]] = []
    for rows in (rows for rows in feeds.values() if len(rows) >= fewest):
        wires = defaultdict(list)
        for row in rows:
            wires[antennas[row].loads, antennas[row].wire_impedance].append(row)
        candidates += [("lengths", np.array(group)) for group in wires.values()]
    shapes = np.array(sizes).reshape(-1, 3) / size[:, None]
    candidates += [("factors", group) for rows in kinds.values() for group in _alike(np.array(rows), shapes)]
    candidates = [candidate for candidate in candidates if len(candidate[1]) >= fewest]
    free, found = np.ones(len(antennas), bool), []
    for variable, group in sorted(candidates, key=lambda candidate: -len(np.unique(size[candidate[1]]))):
        if len(np.unique(size[group := np.sort(group[free[group]])])) >= fewest:
            free[group] = False
            found.append(SweepRows(variable, group[np.argsort(size[group], kind="stable")].tolist()))
    return sorted(found, key=lambda swept: min(swept.rows))
