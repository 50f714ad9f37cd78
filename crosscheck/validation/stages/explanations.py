"""Why a stage is wrong: the simplest set of mistakes that, made on purpose, gives the solver's values.

An explanation is a set of `mistakes`, or else a constant factor, perhaps in the other time convention. It explains a
value if it leaves no more than the tolerance, or than a twentieth of the error. It holds if it explains more than half
of the values that fail, and spoils none that passes. Of those that hold, the one that leaves least is chosen, where
each further mistake must earn its place by leaving ten times less.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from fastpath.numerics.arrays import Array
from reference.problem import AccuracyError, InputError

from ...quantities.entries import Result
from ...quantities.stages import INTEGRALS
from ...quantities.truth import TrueValue
from ...runtime.wide import wide
from ..tolerances import FAIL, PASS
from .as_printed import NOTHING, AsPrinted
from .mistakes import MISTAKES, Figure, StageMistake
from .values import CheckedValue

#: The share of a value's error that an explanation may leave.
_LEFT = 0.05
#: What one more mistake, and a number that is fitted, must each divide the remainder by.
_PER_MISTAKE, _PER_FIGURE = 10, 20
#: The values that are tried, of those that fail and of those that pass; and those that a figure is fitted to.
_MOST_FAILED, _MOST_PASSED, _ANCHORS = 8, 4, 2
#: With fewer values than this, a fitted number could leave a twentieth by chance, and must meet the tolerance too.
_ENOUGH = 3
#: `as_printed` is good to this.
_FINEST = 1e-9


class StageExplanation(NamedTuple):
    """What may have been done to the true values. `figure` is that of the mistake which has one."""

    mistakes: tuple[StageMistake, ...]
    figure: float = math.nan
    conjugated: bool = False
    factor: complex | None = None

    @property
    def is_fitted(self) -> bool:
        return self.factor is not None or not math.isnan(self.figure)

    @property
    def cost(self) -> float:
        count = len(self.mistakes) + self.conjugated + (self.factor is not None)
        return float(_PER_MISTAKE**count * (_PER_FIGURE if self.is_fitted else 1))


class Match(NamedTuple):
    """An explanation that holds."""

    explanation: StageExplanation
    #: Of the values that were tried: those that it explains, and the most that it leaves of one of them.
    explained: int
    tried: int
    remainder: float
    #: The lower, the better.
    score: float
    #: Whether it leaves every value within the tolerance.
    complete: bool


def _spread(values: Sequence[CheckedValue], most: int) -> list[CheckedValue]:
    return [values[n * len(values) // most] for n in range(most)] if len(values) > most else list(values)


def _predicted(result: Result, implementation: AsPrinted, zeta: Fraction) -> complex:
    try:
        return complex(result.value(lambda element: TrueValue(wide.mpc(implementation(element)), 0), zeta).number)
    except (AccuracyError, InputError, ArithmeticError, ValueError):
        return NOTHING


class _Evidence:
    """Some values of one stage in one region, of which the first ones fail."""

    def __init__(self, values: Sequence[CheckedValue], zeta: Fraction) -> None:
        failed = _spread([value for value in values if value.verdict == FAIL], _MOST_FAILED)
        self.values = sorted(failed, key=lambda value: -value.error)
        # The rounding that a program leaves in a true 0 is no evidence against a mistake.
        passed = [value for value in values if value.verdict == PASS and value.true and value.true.number]
        self.values += _spread(passed, _MOST_PASSED)
        self.zeta, self.failed = zeta, np.arange(len(self.values)) < len(failed)
        self.yours = np.array([complex(value.claim.number) for value in self.values])
        self.true = np.array([complex(value.true.number) for value in self.values if value.true])
        self.errors = self._apart(self.yours, self.true)
        self.doubts = np.array([value.doubt + _FINEST for value in self.values])
        self.allowed = np.array([value.allowed for value in self.values]) + self.doubts

    @staticmethod
    def _apart(one: Array, other: Array) -> Array:
        """Relative to the larger, so that a wild value counts for no more than a wrong sign."""
        size = np.maximum(abs(one), abs(other))
        return np.nan_to_num(abs(one - other) / np.where(size > 0, size, 1), nan=math.inf)

    def predictions(self, mistakes: Sequence[StageMistake], figure: float, count: int | None = None) -> Array:
        """Of the first `count` values, or of all."""
        implementation = AsPrinted({mistake.key for mistake in mistakes}, self.zeta, figure)
        return np.array([_predicted(x.claim.result, implementation, self.zeta) for x in self.values[:count]])

    def fitted_figures(self, mistakes: Sequence[StageMistake], figure: Figure) -> Iterator[tuple[float, bool]]:
        """The figure that best gives the worst values; and that which best gives their conjugates."""
        count = min(_ANCHORS, int(self.failed.sum()))

        def miss(predicted: Array, yours: Array) -> float:
            return float(np.minimum(self._apart(yours[:count], predicted) / self.errors[:count], 1e6).sum())

        tried = [self.predictions(mistakes, trial, count) for trial in figure.trials]
        for conjugated in (False, True):
            yours = self.yours.conj() if conjugated else self.yours
            best = min(range(len(tried)), key=lambda n: miss(tried[n], yours))
            if conjugated and miss(tried[best], yours) > count / 2:  # It is not worth refining.
                continue
            if figure.whole:
                yield figure.trials[best], conjugated
                continue
            low, high = figure.trials[max(best - 1, 0)], figure.trials[min(best + 1, len(tried) - 1)]
            found = minimize_scalar(
                lambda x, yours=yours: miss(self.predictions(mistakes, math.exp(x), count), yours),
                bounds=(math.log(low), math.log(high)),
                method="bounded",
                options={"xatol": 1e-7, "maxiter": 40},
            )
            yield math.exp(found.x), conjugated

    def factor(self, conjugated: bool) -> complex:
        """The median of the ratios, so that one wild value does not move it."""
        ratios = (self.yours / (self.true.conj() if conjugated else self.true))[self.failed & (self.true != 0)]
        return complex(np.median(ratios.real), np.median(ratios.imag)) if len(ratios) else NOTHING

    def fit(self, explanation: StageExplanation, predicted: Array) -> Match | None:
        """How well an explanation does, given what its mistakes alone predict; None if it does not hold."""
        predicted = predicted.conj() if explanation.conjugated else predicted
        left = self._apart(self.yours, predicted * (1 if explanation.factor is None else explanation.factor))
        limit = np.maximum(self.allowed, _LEFT * self.errors)
        if explanation.is_fitted:  # A fitted number can always bring a small error within the tolerance.
            limit = _LEFT * self.errors + self.doubts
            limit = limit if self.failed.sum() >= _ENOUGH else np.minimum(limit, self.allowed)
        explained = np.where(self.failed, (left <= limit) & (left < self.errors / 2), left <= self.allowed)
        # Where an equation as printed diverges, a program may give anything.
        failures = (self.failed & np.isfinite(predicted)).sum()
        distinct = len(set(self.true[explained & self.failed]))
        if 2 * explained[self.failed].sum() <= failures or (explanation.is_fitted and distinct < 2):
            return None
        if (left > 2 * self.allowed)[~self.failed].any():
            return None
        # What it does not explain counts with the whole of its error.
        typical = math.exp(np.log(np.maximum(np.where(explained, left, self.errors), self.allowed))[self.failed].mean())
        remainder, complete = float(left[explained].max()), bool((left <= self.allowed).all())
        return Match(explanation, int(explained.sum()), len(left), remainder, typical * explanation.cost, complete)


def _sets(mistakes: Sequence[StageMistake]) -> Iterator[tuple[StageMistake, ...]]:
    """Those that can be made together, the smallest first. They share their figure, and a cut comes alone."""
    for count in range(len(mistakes) + 1):
        for chosen in combinations([x for x in mistakes if count == 1 or not x.key.startswith("cut ")], count):
            figures = [mistake.figure.name for mistake in chosen if mistake.figure]
            if len(set(figures)) <= 1 and (len(figures) <= 1 or "lambda_2" in figures):
                yield chosen


def _best(evidence: _Evidence, mistakes: Sequence[StageMistake], slips: bool) -> Match | None:
    """With `slips`, the other time convention and a constant factor are tried too."""
    conjugations = (False, True) if slips else (False,)
    found: list[Match | None] = []
    sets = list(_sets(mistakes))
    for chosen in (chosen for chosen in sets if not any(mistake.figure for mistake in chosen)):
        predicted = evidence.predictions(chosen, math.nan)
        found += [evidence.fit(StageExplanation(chosen, conjugated=x), predicted) for x in conjugations if chosen or x]
    for conjugated in conjugations if slips else ():
        factor = evidence.factor(conjugated)
        if factor:
            found.append(evidence.fit(StageExplanation((), conjugated=conjugated, factor=factor), evidence.true))
    for chosen in sets:
        figure = next((mistake.figure for mistake in chosen if mistake.figure), None)
        least_cost = StageExplanation(chosen, 0).cost
        if figure and not any(fit and fit.complete and fit.explanation.cost <= least_cost for fit in found):
            for value, conjugated in evidence.fitted_figures(chosen, figure):
                found.append(
                    evidence.fit(StageExplanation(chosen, value, conjugated), evidence.predictions(chosen, value))
                )
    return min(filter(None, found), key=lambda fit: fit.score, default=None)


def place_of(value: CheckedValue) -> str:
    """Its stage, and its region if it has one, as a mistake's `places` name them."""
    call = value.claim.result.call
    return f"{call.stage} {call.arguments[0]}" if call.stage in INTEGRALS else call.stage


def best_explanation(values: Sequence[CheckedValue], zeta: Fraction, errata_alone: bool = False) -> Match | None:
    """The best explanation of values that belong to one place."""
    places = {place_of(values[0]), *(element.call.stage for element in values[0].claim.result.needs[1:])}
    mistakes = [mistake for mistake in MISTAKES if places & set(mistake.places)]
    if errata_alone:
        mistakes = [mistake for mistake in mistakes if mistake.equation and not mistake.figure]
    with np.errstate(all="ignore"):  # Wild values turn into NaN, and match nothing.
        return _best(_Evidence(values, zeta), mistakes, slips=not errata_alone)
