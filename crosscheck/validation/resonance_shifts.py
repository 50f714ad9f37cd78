"""The resonances of each sweep, for the solver and in truth, and how far the solver has shifted them.

A resonance is where B, and with it the reactance, passes through zero. It is first placed by interpolating between the
rows. Where those are too far apart, the true antenna is solved between them. `outcome` calls `find_resonances`; the
shifts are shown, and have no part in the verdict.
"""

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

#: At most so many resonances of one assessment are placed by further solutions. The others are interpolated.
_MOST_SOLVED = 12
#: A resonance is placed to within this share of its frequency, or of its length.
PLACED_WITHIN = 1e-6
#: A solver's resonance is the true one shifted if it lies within this share of it.
_NEAR = 0.3
#: One row's antenna, scaled, is the next row's if their admittances agree to this, as rounded sizes still do.
_SAME = 1e-3


class ResonanceShift(NamedTuple):
    """A resonance of a sweep: where it truly is, and where the solver has it."""

    #: Whether B falls through zero, as it does at a quarter wave. If it rises, this is an antiresonance.
    series: bool
    #: Whether `true` and `yours` are in hertz. Otherwise they are lengths in wavelengths.
    hertz: bool
    #: None if the solver alone has this resonance.
    true: float | None
    #: yours / true - 1; None if either is.
    shift: float | None
    #: None if the solver lacks this resonance.
    yours: float | None
    #: How far `shift` changes with the choice of the rows that are interpolated.
    uncertainty: float
    #: The row before it.
    case: Case


class _Zero(NamedTuple):
    """A zero of B along a sweep."""

    #: It lies between this row and the next.
    row: int
    #: Whether B falls through zero.
    series: bool
    #: Two estimates of its `size_of` in wavelengths, one from each of the `_triples`.
    places: tuple[float, float]

    @property
    def place(self) -> float:
        """The mean of the two estimates."""
        return (self.places[0] + self.places[1]) / 2


def _bilinear(inputs: Sequence[complex], outputs: Sequence[complex]) -> Callable[[complex], complex]:
    """The function (a z + b)/(c z + d) through three points, or the straight line through two.

    Near a resonance, Y is such a function of the frequency. With a capacitance, a length of line or a shift of that
    resonance, a solver's Y is such a function of the true one.
    """
    x0, x1 = inputs[:2]
    y0, y1 = outputs[:2]
    bend = 0j  # This gives the straight line.
    if len(inputs) > 2 and outputs[2] != y0 and inputs[2] != x1:
        t = (inputs[2] - x0) / (x1 - x0)
        bend = (t * (y1 - y0) / (outputs[2] - y0) - 1) / (t - 1)

    def through(x: complex) -> complex:
        u = (x - x0) / (x1 - x0)
        if x == x0:
            return y0
        if x == x1:
            return y1
        return y0 + u * (y1 - y0) / (1 + bend * (u - 1) or 1e-100)

    return through


def _triples(row: int, count: int) -> list[list[int]]:
    """Two sets of rows to interpolate through: `row` and the next, with each in turn of the two next nearest.

    `count` is how many rows the sweep has. With three the sets are the same, and with two they are only pairs.
    """
    near = sorted((n for n in range(row - 2, row + 4) if 0 <= n < count), key=lambda n: abs(n - row - 0.5))
    return [near[:2] + near[2:3], near[:2] + near[2:4][-1:]]


def _root(y: Callable[[float], complex], start: float, stop: float, rtol: float) -> float:
    """Where the B of the admittance y(x) is zero, between `start` and `stop`."""

    def share_of_b(x: float) -> float:
        """B / abs(Y), which is nearer to a straight line than B is."""
        value = y(x)
        return value.imag / (abs(value) or 1)

    return float(brentq(share_of_b, start, stop, xtol=1e-30, rtol=rtol, disp=False))


def _zeros(x: list[float], y: list[complex]) -> list[_Zero]:
    """Every change of sign of B along the admittances `y`, placed by interpolation in `x`."""
    found = []
    for row in range(len(y) - 1):
        capacitive = y[row].imag > 0
        if capacitive != (y[row + 1].imag > 0):
            curves = (_bilinear([x[n] for n in rows], [y[n] for n in rows]) for rows in _triples(row, len(x)))
            first, second = (_root(curve, x[row], x[row + 1], 1e-14) for curve in curves)
            found.append(_Zero(row, capacitive, (first, second)))
    return found


class _Sweep:
    """The rows of one run, by rising size `x`, with their true admittances and the solver's."""

    def __init__(self, cases: Sequence[Case], variable: Variable, zeta: Fraction) -> None:
        self.cases, self.variable, self.zeta = cases, variable, zeta
        self.x = [size_of(case.sample.model) for case in cases]
        self.true = [case.deviation.true for case in cases if case.deviation]
        self.yours = [case.deviation.yours for case in cases if case.deviation]
        self.in_hertz = variable == "factors" and all(case.sample.hertz for case in cases)

    def _between(self, row: int) -> Callable[[float], complex]:
        """The true Y as a function of size, from this row to the next.

        It raises InputError, which is a ValueError, if the sweep does not turn the one row's antenna into the other's.
        """
        antenna, method = Question.of(self.cases[row].sample)

        def solved(size: float) -> complex:
            other = antenna.scaled(size / self.x[row]) if self.variable == "factors" else antenna.with_length(size)
            (answer,) = fastpath_answers([Question(other, method)], self.zeta)
            if not isinstance(answer, Truth):
                raise InputError(str(answer))
            return complex(answer)

        if abs(solved(self.x[row + 1]) / self.true[row + 1] - 1) > _SAME:
            raise InputError("the loads or the wire do not follow the frequency")
        ends = {self.x[n]: self.true[n] for n in (row, row + 1)}
        return cache(lambda size: ends.get(size) or solved(size))

    def _solved(self, true_zero: _Zero, your_zero: _Zero | None) -> tuple[_Zero, _Zero | None]:
        """The same zeros, placed by solving the true antenna between the rows.

        The solver cannot be run again, so its values are interpolated as a function of the true ones.
        """
        true = self._between(true_zero.row)
        place = _root(true, self.x[true_zero.row], self.x[true_zero.row + 1], PLACED_WITHIN / 10)
        if your_zero:
            row = your_zero.row
            if row != true_zero.row:
                true = self._between(row)
            places = []
            for rows in _triples(row, len(self.x)):
                yours = _bilinear([self.true[n] for n in rows], [self.yours[n] for n in rows])
                places.append(_root(_composed(yours, true), self.x[row], self.x[row + 1], PLACED_WITHIN / 10))
            your_zero = your_zero._replace(places=(places[0], places[1]))
        return true_zero._replace(places=(place, place)), your_zero

    def _resonance(self, zero: _Zero, true_zero: _Zero | None, your_zero: _Zero | None) -> ResonanceShift:
        """The shift between two zeros, of which one may be missing. `zero` is the true one, or else the solver's."""
        case = self.cases[zero.row]
        unit = float(case.sample.hertz or 0) / self.x[zero.row] if self.in_hertz else 1
        true = true_zero.place * unit if true_zero else None
        yours = your_zero.place * unit if your_zero else None
        if not true_zero or not your_zero:
            return ResonanceShift(zero.series, self.in_hertz, true, None, yours, 0, case)
        first, second = (one / other - 1 for one, other in zip(your_zero.places, true_zero.places, strict=True))
        return ResonanceShift(zero.series, self.in_hertz, true, (first + second) / 2, yours, abs(first - second), case)

    def resonances(self, solve: int) -> Iterator[ResonanceShift]:
        """Each true resonance with the solver's nearest of the same kind, and then those that the solver alone has.

        The first `solve` true ones are placed by further solutions, if the rows are too far apart.
        """
        true_zeros = _zeros(self.x, self.true)
        your_zeros = _zeros(self.x, self.yours)
        places = np.array([zero.place for zero in your_zeros])
        kinds = np.array([zero.series for zero in your_zeros], bool)
        unmatched = np.ones(len(your_zeros), bool)
        for number, zero in enumerate(true_zeros):
            # The solver's zero must be nearer to this one than to the next of its kind. The two kinds alternate.
            others = (true_zeros[n].place for n in (number - 2, number + 2) if 0 <= n < len(true_zeros))
            reach = min([_NEAR * zero.place, *(abs(other - zero.place) / 2 for other in others)])
            distances = np.where(unmatched & (kinds == zero.series), abs(places - zero.place), np.inf)
            match = None
            if distances.min(initial=np.inf) <= reach:
                nearest = distances.argmin()
                match = your_zeros[nearest]
                unmatched[nearest] = False
            # With only three rows the two estimates are the same, so their agreement shows nothing.
            if number < solve and (
                abs(zero.places[0] - zero.places[1]) > PLACED_WITHIN * zero.place or len(self.x) <= 3
            ):
                with suppress(ValueError):
                    zero, match = self._solved(zero, match)
            yield self._resonance(zero, zero, match)
        for n in np.flatnonzero(unmatched):
            yield self._resonance(your_zeros[n], None, your_zeros[n])


def _composed(outer: Callable[[complex], complex], inner: Callable[[float], complex]) -> Callable[[float], complex]:
    return lambda x: outer(inner(x))


def _runs(cases: Sequence[Case]) -> list[list[Case]]:
    """A sweep's cases, split by file and mesh if those overlap in range, and otherwise as one run.

    Each run has one case for each size. Runs that are all shorter than three rows are taken as one too.
    """
    runs: dict[object, dict[float, Case]] = defaultdict(dict)
    for case in cases:
        runs[case.sample.file, case.sample.mesh][size_of(case.sample.model)] = case
    spans = sorted((min(run), max(run)) for run in runs.values())
    if all(before[1] <= after[0] for before, after in pairwise(spans)) or max(map(len, runs.values())) < 3:
        runs = {None: {size_of(case.sample.model): case for case in cases}}
    return [list(run.values()) for run in runs.values()]


@np.errstate(all="ignore")
def find_resonances(cases: Sequence[Case], zeta: Fraction) -> list[ResonanceShift]:
    """The resonances of every sweep among `cases`. For each, the true ones come before any that the solver alone has.

    Only rows that have both G and B, on a source with a width, are used. `zeta` is the impedance of free space in ohms.
    """
    cases = [case for case in cases if case.deviation and not case.sample.widthless and len(case.sample.parts) == 2]
    labels = [case.sample.method for case in cases]
    found: list[ResonanceShift] = []
    for variable, rows in sweeps_among([case.sample.model for case in cases], labels, 3):
        for run in _runs([cases[row] for row in rows]):
            found += _Sweep(run, variable, zeta).resonances(_MOST_SOLVED - len(found))
    return found
