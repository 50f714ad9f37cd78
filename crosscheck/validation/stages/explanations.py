"""Why a stage is wrong: the simplest set of mistakes that, made on purpose, gives the solver's values.

An explanation is a set of `mistakes`, or else a constant factor, perhaps in the other time convention. It explains a
value if it leaves no more than the tolerance, or than a twentieth of the error. It holds if it explains more than half
of the values that fail, and spoils none that passes. Of those that hold, the one that leaves least is chosen, where
each further mistake must earn its place by leaving ten times less. `causes` calls `best_explanation` for each group of
values that has a failure.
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
from .as_printed import NO_VALUE, AsPrinted
from .mistakes import MISTAKES, FreeFigure, StageMistake
from .values import CheckedValue

#: The share of a value's error that an explanation may leave.
_LEFT = 0.05
#: To be chosen, an explanation with one more mistake must leave this many times less.
_PER_MISTAKE = 10
#: One with a fitted number must leave this many times less.
_PER_FIGURE = 20
#: At most so many of the values that fail are tried.
_MOST_FAILED = 8
#: At most so many of the values that pass are tried.
_MOST_PASSED = 4
#: A figure is fitted to so many of the worst values.
_FITTED_TO = 2
#: With fewer values than this, a fitted number could leave a twentieth by chance, and must meet the tolerance too.
_ENOUGH = 3
#: The relative accuracy of `as_printed`.
_FINEST = 1e-9


class StageExplanation(NamedTuple):
    """What a solver may have done to the true values of a stage."""

    mistakes: tuple[StageMistake, ...]
    #: The fitted number that some of the mistakes depend on; NaN if none does.
    figure: float = math.nan
    #: Whether the values are then conjugated, as in the other time convention.
    conjugated: bool = False
    #: A constant that they are then multiplied by, if there is one.
    factor: complex | None = None

    @property
    def is_fitted(self) -> bool:
        """Whether it has a number that was chosen to suit the values: a figure or a factor."""
        return self.factor is not None or not math.isnan(self.figure)

    @property
    def cost(self) -> float:
        """The penalty for its complexity, which multiplies the error that it leaves to give its score."""
        count = len(self.mistakes)
        if self.conjugated:
            count += 1
        if self.factor is not None:
            count += 1
        return float(_PER_MISTAKE**count * (_PER_FIGURE if self.is_fitted else 1))


class Match(NamedTuple):
    """An explanation that holds."""

    explanation: StageExplanation
    #: How many values it explains, of those that were tried.
    explained: int
    tried: int
    #: The largest relative error that it leaves in a value that it explains.
    remainder: float
    #: The geometric mean of what it leaves in the values that fail, times its cost. The lower, the better.
    score: float
    #: Whether it leaves every value within the tolerance.
    complete: bool


def _spread(values: Sequence[CheckedValue], most: int) -> list[CheckedValue]:
    """At most `most` of the values, at even steps through them."""
    return [values[n * len(values) // most] for n in range(most)] if len(values) > most else list(values)


def _predicted(result: Result, implementation: AsPrinted, zeta: Fraction) -> complex:
    """The value that a mistaken implementation gives for this result; NaN if it has none."""
    try:
        return complex(result.value(lambda element: TrueValue(wide.mpc(implementation(element)), 0), zeta).number)
    except (AccuracyError, InputError, ArithmeticError, ValueError):
        return NO_VALUE


class _TriedValues:
    """The values of one stage in one region that explanations are tried on, as arrays.

    Those that fail come first, by falling error, and then some that pass.
    """

    def __init__(self, values: Sequence[CheckedValue], zeta: Fraction) -> None:
        failed = _spread([value for value in values if value.verdict == FAIL], _MOST_FAILED)
        self.values = sorted(failed, key=lambda value: -value.error)
        # The rounding that a program leaves in a true 0 is no evidence against a mistake.
        passed = [value for value in values if value.verdict == PASS and value.true and value.true.number]
        self.values += _spread(passed, _MOST_PASSED)
        self.zeta = zeta
        self.failed = np.arange(len(self.values)) < len(failed)
        self.yours = np.array([complex(value.claim.number) for value in self.values])
        self.true = np.array([complex(value.true.number) for value in self.values if value.true])
        self.errors = self._apart(self.yours, self.true)
        self.doubts = np.array([value.doubt + _FINEST for value in self.values])
        self.allowed = np.array([value.allowed for value in self.values]) + self.doubts

    @staticmethod
    def _apart(one: Array, other: Array) -> Array:
        """The difference relative to the larger value, so that a wild one counts for no more than a wrong sign."""
        size = np.maximum(abs(one), abs(other))
        return np.nan_to_num(abs(one - other) / np.where(size > 0, size, 1), nan=math.inf)

    def predictions(self, mistakes: Sequence[StageMistake], figure: float, count: int | None = None) -> Array:
        """What these mistakes, with this figure, make of the first `count` values, or with None of all."""
        implementation = AsPrinted({mistake.key for mistake in mistakes}, self.zeta, figure)
        return np.array([_predicted(x.claim.result, implementation, self.zeta) for x in self.values[:count]])

    def fitted_figures(self, mistakes: Sequence[StageMistake], figure: FreeFigure) -> Iterator[tuple[float, bool]]:
        """The figure that best reproduces the worst values, with False; then that for their conjugates, with True.

        The second is left out if it fits badly.
        """
        count = min(_FITTED_TO, int(self.failed.sum()))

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
        """The constant that takes the true values, or their conjugates, to those that fail; NaN if all those are 0.

        It is the median of the ratios, so that one wild value does not move it.
        """
        ratios = (self.yours / (self.true.conj() if conjugated else self.true))[self.failed & (self.true != 0)]
        return complex(np.median(ratios.real), np.median(ratios.imag)) if len(ratios) else NO_VALUE

    def fit(self, explanation: StageExplanation, predicted: Array) -> Match | None:
        """How well an explanation does, given what its mistakes alone predict; None if it does not hold."""
        predicted = predicted.conj() if explanation.conjugated else predicted
        left = self._apart(self.yours, predicted * (1 if explanation.factor is None else explanation.factor))
        limit = np.maximum(self.allowed, _LEFT * self.errors)
        if explanation.is_fitted:  # A fitted number can always bring a small error within the tolerance.
            limit = _LEFT * self.errors + self.doubts
            if self.failed.sum() < _ENOUGH:
                limit = np.minimum(limit, self.allowed)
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
        remainder = float(left[explained].max())
        complete = bool((left <= self.allowed).all())
        return Match(explanation, int(explained.sum()), len(left), remainder, typical * explanation.cost, complete)


def _sets(mistakes: Sequence[StageMistake]) -> Iterator[tuple[StageMistake, ...]]:
    """The sets of these mistakes that can be made together, from the empty one to the largest.

    A set has at most one figure, which only the mistakes with lambda_2 may share. A cut always comes alone.
    """
    for count in range(len(mistakes) + 1):
        candidates = [mistake for mistake in mistakes if count == 1 or not mistake.key.startswith("cut ")]
        for chosen in combinations(candidates, count):
            figures = [mistake.figure.name for mistake in chosen if mistake.figure]
            if len(set(figures)) <= 1 and (len(figures) <= 1 or "lambda_2" in figures):
                yield chosen


def _best(evidence: _TriedValues, mistakes: Sequence[StageMistake], slips: bool) -> Match | None:
    """The explanation that holds with the lowest score; None if none holds.

    With `slips`, the other time convention and a constant factor are tried too.
    """
    conjugations = (False, True) if slips else (False,)
    found: list[Match | None] = []
    sets = list(_sets(mistakes))
    for chosen in sets:
        if any(mistake.figure for mistake in chosen):
            continue
        predicted = evidence.predictions(chosen, math.nan)
        for conjugated in conjugations:
            if chosen or conjugated:
                found.append(evidence.fit(StageExplanation(chosen, conjugated=conjugated), predicted))
    if slips:
        for conjugated in conjugations:
            factor = evidence.factor(conjugated)
            if factor:
                found.append(evidence.fit(StageExplanation((), conjugated=conjugated, factor=factor), evidence.true))
    # Fitting a figure is slow. It is spared if an explanation that costs no more leaves nothing to explain.
    for chosen in sets:
        figure = next((mistake.figure for mistake in chosen if mistake.figure), None)
        least_cost = StageExplanation(chosen, figure=0).cost
        if figure and not any(fit and fit.complete and fit.explanation.cost <= least_cost for fit in found):
            for value, conjugated in evidence.fitted_figures(chosen, figure):
                explanation = StageExplanation(chosen, value, conjugated)
                found.append(evidence.fit(explanation, evidence.predictions(chosen, value)))
    return min(filter(None, found), key=lambda fit: fit.score, default=None)


def place_of(value: CheckedValue) -> str:
    """A value's stage, and its region if it has one, as a mistake's `places` name them: "beta coax", or "tem_tail"."""
    call = value.claim.result.call
    return f"{call.stage} {call.arguments[0]}" if call.stage in INTEGRALS else call.stage


def best_explanation(values: Sequence[CheckedValue], zeta: Fraction, errata_alone: bool = False) -> Match | None:
    """The best explanation of some values that belong to one place; None if no explanation holds.

    Every value must have a true one, and at least one must fail. `zeta` is the impedance of free space, in ohms. With
    `errata_alone`, only the errata that have no figure are tried.
    """
    places = {place_of(values[0]), *(element.call.stage for element in values[0].claim.result.needs[1:])}
    mistakes = [mistake for mistake in MISTAKES if places & set(mistake.places)]
    if errata_alone:
        mistakes = [mistake for mistake in mistakes if mistake.equation and not mistake.figure]
    with np.errstate(all="ignore"):  # Wild values turn into NaN, and match nothing.
        return _best(_TriedValues(values, zeta), mistakes, slips=not errata_alone)
