"""Where the reactance of a sweep passes through zero, for the solver and in truth."""

import cmath
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from fastpath.numerics.arrays import Array
from reference.problem import InputError
from reference.problem.sweeps import Variable

from .comparison import Case
from .sweeps import size_of, sweeps_among
from .truth import Question, Truth, quick

#: So many resonances of one report are placed by new solutions. The others are interpolated between the rows.
_MOST_SOLVED = 12
#: A resonance is placed to this much of its frequency.
_CLOSE = 1e-6
#: A solver's resonance is the true one shifted if it lies within this share of it.
_NEAR = 0.3


class Resonance(NamedTuple):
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
    #: By the rows on either side and the one before them, and by those two and the one after.
    places: tuple[float, float]

    @property
    def place(self) -> float:
        return (self.places[0] + self.places[1]) / 2


def _zero(x: Array, y: Array, row: int, third: int) -> float:
    """The zero of B between `row` and the next, from a bilinear function through three rows: one resonant circuit."""
    (x0, x1), (y0, y1) = x[row : row + 2].tolist(), y[row : row + 2].tolist()
    straight = float(x0 + (x1 - x0) * y0.imag / (y0.imag - y1.imag))
    if not 0 <= third < len(x) or y[third] == y0:
        return straight
    t, y2 = float(x[third] - x0) / (x1 - x0), complex(y[third])
    bend = (t * (y1 - y0) / (y2 - y0) - 1) / (t - 1)
    if not cmath.isfinite(bend) or abs(bend.imag) < 1e-9 * abs(bend):
        return straight

    def susceptance(u: float) -> float:
        return float((y0 + u * (y1 - y0) / (1 + bend * (u - 1))).imag if 0 < u < 1 else (y1 if u else y0).imag)

    return float(x0 + (x1 - x0) * brentq(susceptance, 0, 1, disp=False))


def _zeros(x: Array, y: Array) -> list[_Zero]:
    capacitive, found = y.imag > 0, []
    for row in np.flatnonzero(capacitive[:-1] != capacitive[1:]).tolist():
        found.append(_Zero(row, bool(capacitive[row]), (_zero(x, y, row, row - 1), _zero(x, y, row, row + 2))))
    return found


def _solved(case: Case, after: Case, variable: Variable, zeta: Fraction) -> float | None:
    """The size at which the true B is zero between two rows; None if the one does not turn into the other."""
    question, (start, stop) = Question.of(case.sample), (size_of(x.sample.model) for x in (case, after))

    def true(size: float) -> complex:
        antenna = question.antenna
        antenna = antenna.scaled(size / start) if variable == "factors" else antenna.with_length(size)
        if not isinstance(answer := quick([question._replace(antenna=antenna)], zeta)[0], Truth):
            raise InputError(str(answer))
        return complex(answer)

    try:
        if not after.deviation or abs(true(stop) / after.deviation.true - 1) > 1e-3:
            return None
        return float(brentq(lambda size: cmath.phase(true(size)), start, stop, rtol=_CLOSE / 10))
    except ValueError:  # Out of range, or the zero lies on a row.
        return None


def _of_sweep(cases: Sequence[Case], variable: Variable, zeta: Fraction, solve: int) -> list[Resonance]:
    x = np.array([size_of(case.sample.model) for case in cases])
    true, yours = np.array([(y.true, y.yours) for case in cases if (y := case.deviation)]).T
    ours, theirs = _zeros(x, true), _zeros(x, yours)
    in_hertz = variable == "factors" and all(case.sample.hertz for case in cases)
    places, free, found = np.array([zero.place for zero in theirs]), np.ones(len(theirs), bool), []
    kinds = np.array([zero.series for zero in theirs], bool)

    def unit(row: int) -> float:
        return float(cases[row].sample.hertz or 0) / float(x[row]) if in_hertz else 1

    for number, zero in enumerate(ours):
        row, place = zero.row, zero.place
        rough = abs(zero.places[0] - zero.places[1]) > _CLOSE * place or len(x) == 2
        if rough and number < solve:
            place = _solved(cases[row], cases[row + 1], variable, zeta) or place
        # The solver's zero must be nearer to this one than to the next of its kind.
        others = (ours[n].place for n in (number - 2, number + 2) if 0 <= n < len(ours))
        reach = min([_NEAR * place, *(abs(other - place) / 2 for other in others)])
        distances = np.where(free & (kinds == zero.series), abs(places - zero.place), np.inf)
        if not distances.min(initial=np.inf) <= reach:
            found.append(Resonance(zero.series, in_hertz, place * unit(row), None, None, 0, cases[row]))
            continue
        free[nearest := int(distances.argmin())] = False
        # Both are interpolated in one way, so that what the interpolation gets wrong cancels.
        shifts = [one / other - 1 for one, other in zip(theirs[nearest].places, zero.places, strict=True)]
        shift, at = sum(shifts) / 2, place * unit(row)
        found.append(
            Resonance(zero.series, in_hertz, at, shift, at * (1 + shift), abs(shifts[0] - shifts[1]), cases[row])
        )
    for zero in (zero for zero, unmatched in zip(theirs, free, strict=True) if unmatched):
        found.append(Resonance(zero.series, in_hertz, None, None, zero.place * unit(zero.row), 0, cases[zero.row]))
    return found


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
def find_resonances(cases: Sequence[Case], zeta: Fraction) -> list[Resonance]:
    """Those of every sweep among `cases`: first the true ones, and then any that the solver alone has."""
    cases = [case for case in cases if case.deviation and not case.sample.widthless and len(case.sample.parts) == 2]
    labels = [case.sample.method for case in cases]
    found: list[Resonance] = []
    for variable, rows in sweeps_among([case.sample.model for case in cases], labels, 3):
        for run in _runs([cases[row] for row in rows]):
            found += _of_sweep(run, variable, zeta, _MOST_SOLVED - len(found))
    return found
