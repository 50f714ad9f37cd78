"""Finds series of meshes: runs of one antenna, or of one sweep, on finer and finer meshes.

`find_series` groups the judged cases into runs, and has `trends` say where the errors of Y, S11, G and B are heading.
`outcome` then lets the finest run carry the verdict, and fails a series that converges to a wrong value.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fastpath.numerics.arrays import Array
from reference.problem import Antenna
from reference.problem.sweeps import Variable

from ..readers.samples import Reading
from .comparisons import S11_MEASURE, Y_MEASURE, Case, Deviation
from .sweeps import ROUNDING, size_of, sweeps_among
from .tolerances import Tolerance
from .trends import FEWEST_RUNS, Errors, Trend, trend_of

#: Meshes that differ by less than this factor are one mesh.
_DISTINCT = 1.0001
#: A finer run also replaces the coarser rows that lie up to this far beyond its ends, in steps of its sweep.
_REACH = 0.9


class Run(NamedTuple):
    """The rows of one mesh, in the order of their sweep."""

    #: The size of the mesh, as `Sample.mesh` has it: smaller is finer.
    mesh: float
    cases: tuple[Case, ...]

    @property
    def valued(self) -> "Run":
        """The same run without its rows of NaN."""
        return Run(self.mesh, tuple(case for case in self.cases if case.parts))

    @property
    def points(self) -> Array:
        """Where each row lies along the sweep: its `size_of`, in wavelengths."""
        return np.array([size_of(case.sample.model) for case in self.cases])

    def errors(self, measure: int = Y_MEASURE) -> Array:
        """Each row's relative error of Y, or with `S11_MEASURE` its absolute error of S11."""
        return np.array([case.measures[measure].error for case in self.cases])

    @property
    def rms(self) -> float:
        """The root mean square of the relative errors of Y."""
        errors = self.errors().tolist()
        return min(math.hypot(*errors) / math.sqrt(len(errors)), max(errors))


@dataclass(frozen=True)
class Series:
    """The runs of one antenna or one sweep on three meshes or more, and the trends of their errors."""

    #: The runs that have values, without their rows of NaN, from the coarsest mesh to the finest.
    runs: tuple[Run, ...]
    #: The runs in which every row is NaN.
    lost: tuple[Run, ...]
    #: What each run sweeps; None if it is one row.
    variable: Variable | None
    #: The trend of the complex Y.
    whole: Trend
    #: The trend of S11.
    reflection: Trend
    #: The trends of G and of B, or of G alone.
    parts: tuple[Trend, ...]
    #: Whether a quantity that is judged is surely heading for a value outside its tolerance.
    misses: bool

    @property
    def cases(self) -> list[Case]:
        """The cases that have values, from the coarsest mesh to the finest."""
        return [case for run in self.runs for case in run.cases]

    def judged_trends(self, tolerance: Tolerance) -> list[Trend]:
        """The trends that decide the series' verdict: those of the quantities that `tolerance` judges."""
        if tolerance.by_parts:
            return list(self.parts)
        limits = [(self.whole, tolerance.whole), (self.reflection, tolerance.s11)]
        return [trend for trend, limit in limits if limit]

    def coarse(self) -> Iterator[Case]:
        """The cases that do not count towards the verdict, because a finer run covers their point of the sweep."""
        low, high = math.inf, -math.inf  # The range that the finer runs cover, which is empty at first.
        for run in reversed(self.runs):
            points = run.points if self.variable else np.ones(1)
            for case, point in zip(run.cases, points, strict=True):
                # The band that is taken from a record in time is our own choice, and differs from mesh to mesh.
                if low <= point <= high or (case.sample.waves and run is not self.runs[-1]):
                    yield case
            # Each mesh may have its own points, so a run covers what lies less than a step beyond its ends.
            below, above = _REACH * np.diff(points)[[0, -1]] if len(points) > 1 else (0, 0)
            low = min(low, points[0] * (1 - ROUNDING) - below)
            high = max(high, points[-1] * (1 + ROUNDING) + above)


class _Row(NamedTuple):
    """One row's entry in each array of `Errors`. Admittances are given as shares of the true abs(Y)."""

    miss: complex
    rounding: float
    doubt: float
    allowed: float
    scale: float
    yours: float


def _shared_points(points: Sequence[Array]) -> Array:
    """Those of the finest run's points that lie within the range of every run. The finest run is the last."""
    low = max(x[0] for x in points) * (1 - ROUNDING)
    high = min(x[-1] for x in points) * (1 + ROUNDING)
    finest = points[-1]
    return finest[(low <= finest) & (finest <= high)]


def _trend(runs: Sequence[Run], row: Callable[[Case, Deviation], _Row]) -> Trend:
    """The trend of the quantity whose error `row` takes from each case.

    Coarser runs of a sweep are interpolated to the finest one's points, over the range where they all have values.
    """
    # Each run's table is complex, with a line for each field of `_Row` and a column for each case.
    tables = [np.array([row(case, case.deviation) for case in run.cases if case.deviation]).T for run in runs]
    if any(len(run.cases) > 1 for run in runs):
        points = [run.points for run in runs]
        shared = _shared_points(points)
        tables = [np.array([np.interp(shared, x, line) for line in t]) for x, t in zip(points, tables, strict=True)]
    misses = np.array([miss for miss, *_ in tables])
    roundings = np.array([rounding.real for _, rounding, *_ in tables])
    _, _, doubt, allowed, scale, yours = tables[-1].real
    return trend_of(Errors([run.mesh for run in runs], misses, roundings, doubt, allowed, scale, yours))


def _compared(case: Case) -> Sequence[Reading]:
    """The printed values that a row's error of Y is made from: G alone if its source has no width."""
    return case.sample.parts[:1] if case.sample.widthless else case.sample.parts


def series_of(runs: Sequence[Run], variable: Variable | None, tolerance: Tolerance) -> Series:
    """The series that these runs make, with its trends.

    `runs` go from the coarsest mesh to the finest, and at least two must have values. `variable` is what each sweeps,
    or None if each is one row.
    """
    without_nan = [run.valued for run in runs]
    valued = tuple(run for run in without_nan if run.cases)

    def y_row(case: Case, y: Deviation) -> _Row:
        size = abs(y.true)
        rounding = math.hypot(*(part.slack for part in _compared(case)))
        if tolerance.by_parts:
            allowed = tolerance.finest + tolerance.atol / size
        else:
            allowed = tolerance.whole or tolerance.finest
        return _Row(y.miss / size, rounding / size, y.doubt / size, allowed, scale=1, yours=abs(y.yours) / size)

    def s11_row(case: Case, y: Deviation) -> _Row:
        doubt = min(case.measures[S11_MEASURE].doubt, 1e100)
        # The solver's S11 less the true one.
        miss = -2 * y.ohms * y.miss / (1 + y.ohms * y.true) / (1 + y.ohms * y.yours or 1e-100)
        return _Row(miss, rounding=doubt, doubt=doubt, allowed=tolerance.s11 or tolerance.finest, scale=1, yours=1)

    def part_row(index: int) -> Callable[[Case, Deviation], _Row]:
        """The same for G (index 0) or for B (1)."""

        def row(case: Case, y: Deviation) -> _Row:
            part = case.parts[index]
            size = abs(y.true)
            return _Row(
                miss=part.difference / size,
                rounding=part.reading.slack / size,
                doubt=(part.slack + part.truth_error) / size,
                allowed=part.allowed / size,
                scale=abs(float(part.truth)) / size,
                yours=abs(float(part.reading.value)) / size,
            )

        return row

    count = min(len(case.parts) for run in valued for case in run.cases)
    whole = _trend(valued, y_row)
    reflection = _trend(valued, s11_row)
    parts = tuple(_trend(valued, part_row(n)) for n in range(count))
    lost = tuple(run for run in runs if not run.valued.cases)
    series = Series(valued, lost, variable, whole, reflection, parts, misses=False)
    return replace(series, misses=any(trend.misses for trend in series.judged_trends(tolerance)))


def _runs(cases: Sequence[Case]) -> list[Run] | None:
    """The cases as runs, from coarse to fine; None unless there are enough meshes, none with the same point twice."""
    meshes = defaultdict(list)
    for case in cases:
        meshes[case.sample.mesh or 0].append(case)
    runs = [Run(mesh, tuple(meshes[mesh])) for mesh in sorted(meshes, reverse=True)]
    enough = len(runs) >= FEWEST_RUNS and sum(bool(run.valued.cases) for run in runs) >= 2
    if not enough or any(coarse.mesh <= _DISTINCT * fine.mesh for coarse, fine in pairwise(runs)):
        return None
    return runs if all((np.diff(run.points) > 0).all() for run in runs) else None


def _overlap(runs: Sequence[Run]) -> bool:
    """Whether the runs sweep much the same range, rather than each a stretch of its own."""
    valued = [run.valued for run in runs]
    points = [run.points for run in valued if run.cases]
    shared = len(_shared_points(points))
    fewest = min(map(len, points))
    return 2 * shared > fewest > 1


def _key(case: Case) -> Hashable:
    """What the rows of one problem have in common, whatever their mesh."""
    return case.sample.series_key or case.sample.antenna, case.sample.method


def find_series(cases: Sequence[Case], tolerance: Tolerance) -> list[Series]:
    """Every sweep, and every other antenna, that was solved on three meshes or more, and only once on each."""
    meshed = [case for case in cases if case.sample.mesh and (case.parts or _is_nan(case))]
    if len({case.sample.mesh for case in meshed}) < FEWEST_RUNS:
        return []
    # A wire code's gap shrinks with its segments: the antenna on the finest mesh stands for all those of its key.
    keys = [_key(case) for case in meshed]
    coarse_to_fine = sorted(range(len(meshed)), key=lambda row: -(meshed[row].sample.mesh or 0))
    antennas: dict[Hashable, Antenna] = {keys[row]: meshed[row].sample.model for row in coarse_to_fine}
    found = []
    taken = set()
    for variable, rows in sweeps_among([antennas[key] for key in keys], [case.sample.method for case in meshed], 2):
        runs = _runs([meshed[row] for row in rows])
        if runs and _overlap(runs):
            found.append(series_of(runs, variable, tolerance))
            taken.update(rows)
    # What is in no series of sweeps may still be a series of single rows.
    groups = defaultdict(list)
    for row, case in enumerate(meshed):
        if row not in taken:
            groups[keys[row]].append(case)
    for group in groups.values():
        runs = _runs(group)
        if runs and len(runs) == len(group):
            found.append(series_of(runs, None, tolerance))
    return found


def _is_nan(case: Case) -> bool:
    """Whether the solver was run on the row's antenna and gave no number: NaN, say, or a crash."""
    return bool(case.sample.antenna and case.sample.fault and not case.sample.skipped)


def with_coarse_marked(cases: Sequence[Case], series: Sequence[Series]) -> list[Case]:
    """The cases, with `coarse` set on each that a finer run of its series replaces in the verdict."""
    coarse = {id(case) for runs in series for case in runs.coarse()}
    return [replace(case, coarse=True) if id(case) in coarse else case for case in cases]
