"""The rows that causes are tried on, and how much error is left in them.

An error is ln(value / true), so that a few per cent and a factor of 1000 are on one scale.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fastpath.numerics.arrays import Array
from reference.problem import Coax, Gap
from reference.problem.lines import cable_impedance
from reference.problem.units import SPEED_OF_LIGHT

from ...readers.samples import Results
from ..comparisons import Case
from ..tolerances import FAIL
from ..truth import Question, Truth, fastpath_answers

#: Of ten rows or more, one in five may be wrong for reasons of its own, as the cruel benchmarks often are.
_MANY, _SPARED = 10, 5
#: Rows whose sizes and admittances differ by less than this, in logarithm or in wavelengths, say the same thing.
_ALIKE, _ALIKE_LENGTH = 0.3, 0.05
#: A mesh's error is smooth, so no sweep holds more independent numbers than this, however many rows it has.
_MOST_NUMBERS = 7
#: The predictions are made in doubles.
_DOUBLE = 1e-14
#: The proportions of one antenna differ by up to this much from row to row, if its sizes are printed to four digits.
_ROUNDING = 2e-3


class Remainder(NamedTuple):
    """The errors of some values."""

    #: The error of each row; NaN where there is no value.
    errors: Array
    #: The rows that count: all but the few that are far the worst.
    rows: Array
    #: The root mean square over those rows, and never less than their rounding. Infinite if they are too few.
    left: float


class Ruler(NamedTuple):
    """A length that is the same in every row, as a cable's length or a delay would be."""

    #: "metres", "wavelengths" or "radii".
    unit: str
    #: How many wavelengths one of that unit is, in each row. It is in proportion to the row's frequency.
    wavelengths: Array


def rms(values: Array) -> float:
    """The root mean square of real or complex values."""
    return math.sqrt(np.vdot(values, values).real / len(values))


def median(values: Array) -> float:
    """The median of the finite values, or 0 if there is none."""
    finite = values[np.isfinite(values)]
    return float(np.median(finite)) if len(finite) else 0.0


def has_susceptance(case: Case) -> bool:
    """Whether a row's B can be compared with a true one."""
    return len(case.sample.parts) == 2 and not case.sample.widthless


def spread(cases: Sequence[Case], most: int) -> list[Case]:
    """So many of the cases, with the worst among them. Even steps would let a far reference plane pass for a near."""
    if len(cases) <= most:
        return list(cases)
    rows = {int((n + (n * n * 0.618034) % 1) * len(cases) / (most - 1)) for n in range(most - 1)}
    worst = max(range(len(cases)), key=lambda row: cases[row].excess)
    return [cases[row] for row in sorted({*rows, worst})]


def _constant(values: Array) -> bool:
    return bool(np.isinf(values).all() or np.ptp(values) <= _ROUNDING * abs(values).max())


class Evidence:
    """A solver's values and the true ones, as G + jB in siemens, or as G alone if its source has no width."""

    def __init__(self, cases: Sequence[Case], results: Results) -> None:
        self.cases, self.results = cases, results
        #: Whether B is compared too.
        self.whole = all(map(has_susceptance, cases))
        self.samples = [case.sample for case in cases]
        self.questions = [Question.of(sample) for sample in self.samples]
        self.antennas = [sample.model for sample in self.samples]
        #: Whether they are a wire code's own output, which states the antenna and the form of its numbers itself.
        self.of_wire_code = all(sample.segments for sample in self.samples)

        #: The solver's values as it gave them, with a B that may not be judged; and as they are compared.
        self.given = np.array([complex(*(float(part.value) for part in s.parts)) for s in self.samples])
        self.seen = self.compared(self.given)
        self.true = self.compared(np.array([complex(case.truth or 0) for case in cases]))
        self.failed = np.array([case.verdict == FAIL for case in cases])
        slack = [math.hypot(*(min(part.slack + part.truth_error, 1e100) for part in case.parts)) for case in cases]
        #: The error that the rounding of each row may amount to.
        self.rounding = np.maximum(np.nan_to_num(slack / abs(self.seen)), _DOUBLE)
        self._allowed = np.array([min(part.allowed for part in case.parts) for case in cases]) / abs(self.true)

        #: In wavelengths.
        self.radii = np.array([float(antenna.radius) for antenna in self.antennas])
        self.lengths = np.array([float(antenna.length) for antenna in self.antennas])
        self._apertures = np.array([1 if isinstance(a.feed, Gap) else float(a.feed.ratio - 1) for a in self.antennas])
        hertz = np.array([float(sample.hertz or 0) for sample in self.samples])
        self.hertz = hertz if hertz.all() else None

        #: The ohms of each row's cable, if every row has one, and the cable's index of refraction.
        self.cable: Array | None = None
        self.index = np.ones(len(cases))
        cables = [antenna.feed for antenna in self.antennas if isinstance(antenna.feed, Coax)]
        if self.whole and len(cables) == len(cases):
            self.cable = np.array([float(cable_impedance(c.ratio, c.permittivity, results.zeta)) for c in cables])
            self.index = np.sqrt([float(cable.permittivity) for cable in cables])
        reference = np.array([(sample.reference or 0).real for sample in self.samples])
        #: The ohms that each row's S11 was converted with, if every row had an S11.
        self.reference = reference if reference.all() else None
        #: The radians of cable that each row has been de-embedded by.
        self.plane = np.array([sample.plane for sample in self.samples])

        logs = np.log([self.radii, self._apertures, abs(self.true)])
        places = np.vstack([logs / _ALIKE, np.angle(self.true) / _ALIKE, self.lengths / _ALIKE_LENGTH])
        unlike_rows = len(np.unique(places.round().T, axis=0))
        #: How many independent real numbers the rows hold.
        self.numbers = min(unlike_rows * (2 if self.whole else 1), _MOST_NUMBERS)

    def compared(self, admittances: Array) -> Array:
        """G + jB, or G alone."""
        return admittances if self.whole else admittances.real + 0j

    def solved(self, questions: Sequence[Question | None]) -> Array:
        """The true value of other problems, one for each row; NaN where there is none."""
        answers = iter(fastpath_answers([question for question in questions if question], self.results.zeta))
        found = [next(answers) if question else None for question in questions]
        return self.compared(np.array([complex(y) if isinstance(y, Truth) else math.nan for y in found], complex))

    @property
    def rulers(self) -> list[Ruler]:
        """A table in wavelengths does not say whether its rows share a frequency or a wire, so it has two."""
        if self.hertz is not None:
            return [Ruler("metres", self.hertz / SPEED_OF_LIGHT)]
        rulers = [Ruler("wavelengths", np.ones(len(self.radii)))]
        if np.ptp(self.radii):
            rulers.append(Ruler("radii", self.radii))
        return rulers

    @property
    def one_antenna(self) -> bool:
        """Whether the rows are one wire on one feed and one mesh, over frequency or over length."""
        kinds = {(a.grounded, a.end, type(a.feed), a.arm is None) for a in self.antennas}
        if len(kinds) > 1 or len({sample.mesh for sample in self.samples}) > 1 or not _constant(self._apertures):
            return False
        if self.hertz is not None:
            return _constant(self.radii / self.hertz)
        return _constant(self.radii) or _constant(self.lengths / self.radii)

    def remainder(self, values: Array, true: Array) -> Remainder:
        """The errors of `values` against `true`."""
        errors = np.log(values / true)
        sizes = abs(errors)
        rows = np.argsort(sizes, kind="stable")[: np.isfinite(sizes).sum()]
        if len(rows) >= _MANY:
            usual = max(sizes[rows[len(rows) - len(rows) // _SPARED - 1]], self.rounding.min())
            rows = rows[(sizes <= 3 * usual + np.minimum(self._allowed, usual))[rows]]
        if 2 * len(rows) <= len(errors):
            return Remainder(errors, rows, math.inf)
        return Remainder(errors, rows, rms(np.maximum(sizes, self.rounding)[rows]))
