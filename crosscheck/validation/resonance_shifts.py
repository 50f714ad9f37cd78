"""Where the reactance of a sweep passes through zero, for the solver and in truth."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from reference.problem import InputError
from reference.problem.sweeps import Variable

from .comparisons import Case
from .sweeps import size_of, sweeps_among
from .truth import Question, Truth, fastpath_answers

#: So many resonances of one report are placed by new solutions. The others are interpolated between the rows.
_MOST_SOLVED = 12
#: A resonance is placed to this much of its frequency.
CLOSE = 1e-6
#: A solver's resonance is the true one shifted if it lies within this share of it.
_NEAR = 0.3
#: One row's antenna, scaled, is the next row's if their admittances agree to this, as rounded sizes still do.
_SAME = 1e-3


class ResonanceShift(NamedTuple):
    #: Whether B falls through zero, as it does at a quarter wave. If it rises, this is an antiresonance.
    series: bool
    #: What `true` and `yours` are: in hertz, or lengths in wavelengths.
    hertz: bool
    #: None if the sweep of the one has a resonance that the other's does not.
    true: float | None
    #: yours / true - 1.
    shift: float | None
    yours: float | None
    #: How far `shift` changes with the rows that are interpolated.
    uncertainty: float
    #: The row before it.
    case: Case


class _Zero(NamedTuple):
    row: int
    series: bool
    #: By the rows on either side, with each of the two next nearest.
    places: tuple[float, float]

    @property
    def place(self) -> float:
        return (self.places[0] + self.places[1]) / 2


def _bilinear(inputs: Sequence[complex], outputs: Sequence[complex]) -> Callable[[complex], complex]:
    """The function (a z + b)/(c z + d) through three points, or the straight line through two.

    Near a resonance, Y is such a function of the frequency. With a capacitance, a length of line or a shift of that
    resonance, a solver's Y is such a function of the true one.
    """
    (x0, x1, *x2), (y0, y1, *y2), bend = inputs, outputs, 0j
    if x2 and y2[0] != y0 and x2[0] != x1:
        t = (x2[0] - x0) / (x1 - x0)
        bend = (t * (y1 - y0) / (y2[0] - y0) - 1) / (t - 1)

    def through(x: complex) -> complex:
        u = (x - x0) / (x1 - x0)
        return y0 if x == x0 else y1 if x == x1 else y0 + u * (y1 - y0) / (1 + bend * (u - 1) or 1e-100)

    return through


def _triples(row: int, count: int) -> list[list[int]]:
    """The rows on either side of a zero, with each of the two next nearest."""
    near = sorted((n for n in range(row - 2, row + 4) if 0 <= n < count), key=lambda n: abs(n - row - 0.5))
    return [near[:2] + near[2:3], near[:2] + near[2:4][-1:]]


def _root(y: Callable[[float], complex], start: float, stop: float, rtol: float) -> float:
    """Where B is zero. Its share of abs(Y) is nearer to a straight line than B is."""
    return float(
        brentq(lambda x: (value := y(x)).imag / (abs(value) or 1), start, stop, xtol=1e-30, rtol=rtol, disp=False)
    )


def _zeros(x: list[float], y: list[complex]) -> list[_Zero]:
    found = []
    for row in (row for row in range(len(y) - 1) if (y[row].imag > 0) != (y[row + 1].imag > 0)):
        curves = (_bilinear([x[n] for n in rows], [y[n] for n in rows]) for rows in _triples(row, len(x)))
        first, second = (_root(curve, x[row], x[row + 1], 1e-14) for curve in curves)
        found.append(_Zero(row, y[row].imag > 0, (first, second)))
    return found


class _Sweep:
    """The rows of one run, by rising size."""

    def __init__(self, cases: Sequence[Case], variable: Variable, zeta: Fraction) -> None:
        self.cases, self.variable, self.zeta = cases, variable, zeta
        self.x = [size_of(case.sample.model) for case in cases]
        self.true = [case.deviation.true for case in cases if case.deviation]
        self.yours = [case.deviation.yours for case in cases if case.deviation]
        self.in_hertz = variable == "factors" and all(case.sample.hertz for case in cases)

    def _between(self, row: int) -> Callable[[float], complex]:
        """The true Y from one row to the next. It is a ValueError if the one does not turn into the other."""
        antenna, method = Question.of(self.cases[row].sample)

        def solved(size: float) -> complex:
            other = antenna.scaled(size / self.x[row]) if self.variable == "factors" else antenna.with_length(size)
            if not isinstance(answer := fastpath_answers([Question(other, method)], self.zeta)[0], Truth):
                raise InputError(str(answer))
            return complex(answer)

        if abs(solved(self.x[row + 1]) / self.true[row + 1] - 1) > _SAME:
            raise InputError("the loads or the wire do not follow the frequency")
        ends = {self.x[n]: self.true[n] for n in (row, row + 1)}
        return cache(lambda size: ends.get(size) or solved(size))

    def _solved(self, ours: _Zero, theirs: _Zero | None) -> tuple[_Zero, _Zero | None]:
        """The same zeros from new solutions. The solver's values are interpolated as a function of the true ones."""
        true = self._between(ours.row)
        place = _root(true, self.x[ours.row], self.x[ours.row + 1], CLOSE / 10)
        if theirs:
            true, places = true if theirs.row == ours.row else self._between(theirs.row), []
            for rows in _triples(theirs.row, len(self.x)):
                yours = _bilinear([self.true[n] for n in rows], [self.yours[n] for n in rows])
                places.append(_root(_composed(yours, true), self.x[theirs.row], self.x[theirs.row + 1], CLOSE / 10))
            theirs = theirs._replace(places=(places[0], places[1]))
        return ours._replace(places=(place, place)), theirs

    def _resonance(self, zero: _Zero, ours: _Zero | None, theirs: _Zero | None) -> ResonanceShift:
        case = self.cases[zero.row]
        unit = float(case.sample.hertz or 0) / self.x[zero.row] if self.in_hertz else 1
        true, yours = (x and x.place * unit for x in (ours, theirs))
        if not ours or not theirs:
            return ResonanceShift(zero.series, self.in_hertz, true, None, yours, 0, case)
        first, second = (one / other - 1 for one, other in zip(theirs.places, ours.places, strict=True))
        return ResonanceShift(zero.series, self.in_hertz, true, (first + second) / 2, yours, abs(first - second), case)

    def resonances(self, solve: int) -> Iterator[ResonanceShift]:
        """Up to `solve` of them are placed by new solutions, if the rows are too far apart."""
        ours, theirs = _zeros(self.x, self.true), _zeros(self.x, self.yours)
        places, kinds = np.array([zero.place for zero in theirs]), np.array([zero.series for zero in theirs], bool)
        free = np.ones(len(theirs), bool)
        for number, zero in enumerate(ours):
            # The solver's zero must be nearer to this one than to the next of its kind.
            others = (ours[n].place for n in (number - 2, number + 2) if 0 <= n < len(ours))
            reach = min([_NEAR * zero.place, *(abs(other - zero.place) / 2 for other in others)])
            distances, match = np.where(free & (kinds == zero.series), abs(places - zero.place), np.inf), None
            if distances.min(initial=np.inf) <= reach:
                match, free[distances.argmin()] = theirs[distances.argmin()], False
            if number < solve and (abs(zero.places[0] - zero.places[1]) > CLOSE * zero.place or len(self.x) <= 3):
                with suppress(ValueError):
                    zero, match = self._solved(zero, match)
            yield self._resonance(zero, zero, match)
        yield from (self._resonance(theirs[n], None, theirs[n]) for n in np.flatnonzero(free))


def _composed(outer: Callable[[complex], complex], inner: Callable[[float], complex]) -> Callable[[float], complex]:
    return lambda x: outer(inner(x))


def _runs(cases: Sequence[Case]) -> list[list[Case]]:
    """A sweep as the runs that made it: one, unless its files or its meshes cover the same ground."""
    runs: dict[object, dict[float, Case]] = defaultdict(dict)
    for case in cases:
        runs[case.sample.file, case.sample.mesh][size_of(case.sample.model)] = case
    spans = sorted((min(run), max(run)) for run in runs.values())
    if all(before[1] <= after[0] for before, after in pairwise(spans)) or max(map(len, runs.values())) < 3:
        runs = {None: {size_of(case.sample.model): case for case in cases}}
    return [list(run.values()) for run in runs.values()]


@np.errstate(all="ignore")
def find_resonances(cases: Sequence[Case], zeta: Fraction) -> list[ResonanceShift]:
    """Those of every sweep among `cases`: first the true ones, and then any that the solver alone has."""
    cases = [case for case in cases if case.deviation and not case.sample.widthless and len(case.sample.parts) == 2]
    labels = [case.sample.method for case in cases]
    found: list[ResonanceShift] = []
    for variable, rows in sweeps_among([case.sample.model for case in cases], labels, 3):
        for run in _runs([cases[row] for row in rows]):
            found += _Sweep(run, variable, zeta).resonances(_MOST_SOLVED - len(found))
    return found
