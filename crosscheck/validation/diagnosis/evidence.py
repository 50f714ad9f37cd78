"""Whether a prediction explains a solver's errors, or only happens to lie near them."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fastpath.numerics.arrays import Array

from ..comparison import Case
from ..tolerances import FAIL

#: An explanation leaves at most the first share of the error. It has the size of its effect right to the second
#: share, or to the scatter of the rows. A gross slip, such as a factor of 2, may be seen through more noise.
_SUBTLE, _GROSS = (0.1, 0.03), (0.2, 0.05)
#: Of ten rows or more, one in five may be wrong for reasons of its own, as the cruel benchmarks often are.
_MANY, _SPARED = 10, 5
#: Antennas whose sizes differ by less than this, in logarithm or in wavelengths, are one witness and not several.
_ALIKE, _ALIKE_LENGTH = 0.3, 0.05
#: The predictions are made in doubles.
_DOUBLE = 1e-14


class Match(NamedTuple):
    #: The rows that the prediction accounts for.
    rows: Array
    #: The root mean square of what it leaves, relative to abs(Y), and never less than their rounding.
    left: float
    #: Minus the logarithm of the chance that unrelated errors of this size would have come so near.
    weight: float
    #: The largest relative error that it leaves in G or in B.
    worst: float


def _rms(values: Array) -> float:
    return math.sqrt(np.mean(values**2))


class Evidence:
    """A solver's values and the true ones, as G + jB, or as G alone if the solver has no cable."""

    def __init__(self, cases: Sequence[Case]) -> None:
        self.cases, self.whole = cases, len(cases[0].parts) == 2
        self.seen, self.true, self.slack = (
            np.array([complex(*map(float, map(field, case.parts))) for case in cases])
            for field in (lambda p: p.reading.value, lambda p: p.truth, lambda p: min(p.slack + p.truth_error, 1e100))
        )
        self.failed = np.array([case.verdict == FAIL for case in cases])
        self._allowed = np.array([min(part.allowed for part in case.parts) for case in cases]) / abs(self.true)
        self._kinds = [
            (
                round(math.log(g.radius) / _ALIKE),
                round(math.log(g.ratio - 1) / _ALIKE),
                g.length and round(g.length / _ALIKE_LENGTH),
            )
            for g in (case.sample.model.geometry for case in cases)
        ]

    def misfit(self, predicted: Array) -> Array:
        """What a prediction leaves of each row, relative to abs(Y); NaN where there is no prediction."""
        predicted = predicted if self.whole else predicted.real
        return abs(self.seen - predicted) / abs(predicted)

    def best_rows(self, predicted: Array) -> Array:
        """The rows that have a prediction, without the few that it fits worst."""
        misfit = self.misfit(predicted)
        rows = np.argsort(misfit, kind="stable")[: np.isfinite(misfit).sum()]
        if len(rows) < _MANY:
            return rows
        kept = len(rows) - len(rows) // _SPARED
        floor = max(misfit[rows[kept - 1]], np.median(abs(self.slack / self.seen)[rows]))
        return rows[(misfit <= 3 * floor + self._allowed)[rows]]

    def left(self, predicted: Array, rows: Array) -> float:
        size = abs(predicted if self.whole else predicted.real)
        return max(_rms(np.maximum(self.misfit(predicted), abs(self.slack) / size)[rows]), _DOUBLE)

    def match(self, predicted: Array, gross: bool = False) -> Match | None:
        """How well `predicted` explains the errors; None if it does not."""
        predicted = predicted if self.whole else predicted.real + 0j
        misfit, rows = self.misfit(predicted), self.best_rows(predicted)
        if 2 * len(rows) <= len(misfit) or not self.failed[rows].any():
            return None
        size = abs(predicted)
        error, effect = (self.seen - self.true) / size, (predicted - self.true) / size
        signal, left = np.minimum(abs(error), 1), self.left(predicted, rows)
        most_left, leeway = _GROSS if gross else _SUBTLE
        if not left <= most_left * _rms(signal[rows]):
            return None
        share = np.vdot(effect[rows], error[rows]).real / np.vdot(effect[rows], effect[rows]).real
        scatter = _rms(abs(error - share * effect)[rows]) / _rms(abs(effect)[rows])
        # A row that is nearer to the true value than to the prediction, by more than the noise, refutes it.
        refuted = (misfit > 3 * abs(error) + 5 * left + abs(self.slack) / size).any()
        if not abs(share - 1) <= max(leeway, scatter) or refuted or self._spoils_conductance(predicted, rows):
            return None
        witnesses = {self._kinds[row]: signal[row] for row in rows[np.argsort(signal[rows])]}
        weight = sum(math.log10(s / left) for s in witnesses.values() if s * most_left >= left)
        gap = (self.seen - predicted)[rows]
        parts = [abs(gap.real / predicted.real[rows])] + [abs(gap.imag / predicted.imag[rows])] * self.whole
        return Match(rows, left, weight, float(np.nanmax(parts)))

    def _spoils_conductance(self, predicted: Array, rows: Array) -> bool:
        """A small G hides in abs(Y), so look at it alone."""
        seen, true, slack = self.seen.real[rows], self.true.real[rows], self.slack.real[rows]
        return bool(np.median(abs(seen - predicted.real[rows]) / (abs(seen - true) + slack + 1e-12 * true)) > 10)
