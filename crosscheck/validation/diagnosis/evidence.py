"""The rows that a cause is tried on, and how much of their error is left by an explanation.

An error is ln(seen / true), so that a few per cent and a factor of 1000 are on one scale.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fastpath.numerics.arrays import Array
from reference.problem import Coax, Gap
from reference.problem.lines import cable_impedance

from ..comparisons import Case
from ..tolerances import FAIL
from ..truth import Question, Truth, quick

#: Of ten rows or more, one in five may be wrong for reasons of its own, as the cruel benchmarks often are.
MANY, _SPARED = 10, 5
#: Rows whose sizes and admittances differ by less than this, in logarithm or in wavelengths, are one witness.
_ALIKE, _ALIKE_LENGTH = 0.3, 0.05
#: The predictions are made in doubles.
_DOUBLE = 1e-14
#: The proportions of one antenna differ by up to this much from row to row, if its sizes are printed to four digits.
_ROUNDING = 2e-3


class Remainder(NamedTuple):
    """What an explanation leaves."""

    #: The error of each row; NaN where there is no prediction.
    errors: Array
    #: The rows that it accounts for.
    rows: Array
    #: The root mean square over those rows, and never less than their rounding. Infinite if they are too few.
    left: float


def rms(values: Array) -> float:
    return math.sqrt(np.vdot(values, values).real / len(values))


def has_susceptance(case: Case) -> bool:
    return len(case.sample.parts) == 2 and not case.sample.widthless


def _constant(values: Array) -> bool:
    return bool(np.isinf(values).all() or np.ptp(values) <= _ROUNDING * abs(values).max())


class Evidence:
    """A solver's values and the true ones, as G + jB, or as G alone if its source has no width."""

    def __init__(self, cases: Sequence[Case], zeta: Fraction) -> None:
        self.cases, self.zeta, self.whole = cases, zeta, all(map(has_susceptance, cases))
        self.samples = [case.sample for case in cases]
        self.questions = [Question.of(sample) for sample in self.samples]
        self.antennas = [sample.model for sample in self.samples]
        self.seen = self._kept(np.array([complex(*(float(p.value) for p in s.parts)) for s in self.samples]))
        self.true = self._kept(np.array([complex(case.truth or 0) for case in cases]))
        self.failed = np.array([case.verdict == FAIL for case in cases])
        slack = [math.hypot(*(min(part.slack + part.truth_error, 1e100) for part in case.parts)) for case in cases]
        self.rounding = np.maximum(np.nan_to_num(slack / abs(self.seen)), _DOUBLE)
        self._allowed = np.array([min(part.allowed for part in case.parts) for case in cases]) / abs(self.true)
        #: In wavelengths.
        self.radii = np.array([float(antenna.radius) for antenna in self.antennas])
        self.lengths = np.array([float(antenna.length) for antenna in self.antennas])
        hertz = np.array([float(sample.hertz or 0) for sample in self.samples])
        self.hertz = hertz if hertz.all() else None
        cables = [antenna.feed for antenna in self.antennas if isinstance(antenna.feed, Coax)]
        cabled = self.whole and len(cables) == len(cases)
        #: The ohms of each row's cable, and of the reference of its S11, if every row has one.
        self.cable = (
            np.array([float(cable_impedance(c.ratio, c.permittivity, zeta)) for c in cables]) if cabled else None
        )
        self.index = np.sqrt([float(cable.permittivity) for cable in cables]) if cabled else np.ones(len(cases))
        reference = np.array([(sample.reference or 0).real for sample in self.samples])
        self.reference = reference if self.whole and reference.all() else None
        #: The radians of cable that each row has been de-embedded by.
        self.plane = np.array([sample.plane for sample in self.samples])
        self._ratios = np.array([1 if isinstance(a.feed, Gap) else float(a.feed.ratio - 1) for a in self.antennas])
        logs = np.log([self.radii, self._ratios, abs(self.true)])
        places = np.vstack([logs / _ALIKE, np.angle(self.true) / _ALIKE, self.lengths / _ALIKE_LENGTH])
        #: Rows with one label are one witness, and not several.
        self.labels = np.unique(places.round().T, axis=0, return_inverse=True)[1].ravel()

    def _kept(self, admittances: Array) -> Array:
        return admittances if self.whole else admittances.real + 0j

    def solved(self, questions: Sequence[Question | None]) -> Array:
        """The true value of other problems, one for each row; NaN where there is none."""
        answers = iter(quick([question for question in questions if question], self.zeta))
        found = [next(answers) if question else None for question in questions]
        return self._kept(np.array([complex(y) if isinstance(y, Truth) else math.nan for y in found], complex))

    @property
    def one_antenna(self) -> bool:
        """Whether the rows are one wire on one feed and one mesh, over frequency or over length."""
        kinds = {(a.grounded, a.end, type(a.feed), a.arm is None) for a in self.antennas}
        if len(kinds) > 1 or len({sample.mesh for sample in self.samples}) > 1 or not _constant(self._ratios):
            return False
        if self.hertz is not None:
            return _constant(self.radii / self.hertz)
        return _constant(self.radii) or _constant(self.lengths / self.radii)

    def remainder(self, errors: Array) -> Remainder:
        """These errors without the few that are far the worst."""
        sizes = abs(errors)
        rows = np.argsort(sizes, kind="stable")[: np.isfinite(sizes).sum()]
        if len(rows) >= MANY:
            floor = max(sizes[rows[len(rows) - len(rows) // _SPARED - 1]], self.rounding.min())
            rows = rows[(sizes <= 3 * floor + np.minimum(self._allowed, floor))[rows]]
        if 2 * len(rows) <= len(errors):
            return Remainder(errors, rows, math.inf)
        return Remainder(errors, rows, rms(np.maximum(sizes, self.rounding)[rows]))

    def weight(self, before: Array, after: Remainder) -> float:
        """Minus the logarithm of the chance that unrelated errors as large as `before` would have come so near."""
        signal = np.minimum(np.nan_to_num(abs(before), nan=1), 1)
        witnesses = {self.labels[row]: signal[row] for row in after.rows[np.argsort(signal[after.rows])]}
        return sum(math.log10(s / after.left) for s in witnesses.values() if s > after.left)
