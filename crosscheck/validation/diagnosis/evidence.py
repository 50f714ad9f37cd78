"""The rows that causes are tried on, as arrays, and the measure of how much error is left in them.

`causes` makes one `Evidence` from the judged rows, and every mistake is fitted to it. Throughout the diagnosis an error
is the complex ln(value / true), so that a few per cent and a factor of 1000 are on one scale.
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
from ..sweeps import distance_of, surroundings_kind
from ..tolerances import FAIL
from ..truth import Question, Truth, fastpath_answers

#: With this many rows or more, some may be outliers: wrong for reasons of their own, as the cruel benchmarks often are.
_FEWEST_FOR_OUTLIERS = 10
#: At most one row in so many is set aside as an outlier.
_ROWS_PER_OUTLIER = 5
#: Rows say the same thing if their radii, apertures and admittances agree to about this, in logarithm,
_ALIKE = 0.3
#: and their lengths to about this, in wavelengths.
_ALIKE_LENGTH = 0.05
#: A mesh's error is smooth, so no sweep holds more independent numbers than this, however many rows it has.
_MOST_NUMBERS = 7
#: The least error that rounding is taken to leave, since the predictions are made in doubles.
_DOUBLE = 1e-14
#: The proportions of one antenna differ by up to this much from row to row, if its sizes are printed to four digits.
_ROUNDING = 2e-3


class Remainder(NamedTuple):
    """The error that is left in some values, row by row and as one number."""

    #: The error of each row; NaN where there is no value.
    errors: Array
    #: The indices of the rows that count, by rising error: all that have a value, but for the outliers.
    rows: Array
    #: The root mean square over those rows, and never less than their rounding. Infinite unless they are a majority.
    left: float


class LengthUnit(NamedTuple):
    """A unit in which a length could be the same in every row, as a cable's length or a delay would be."""

    #: "metres", "wavelengths" or "radii".
    name: str
    #: How many wavelengths the unit is, in each row. It is in proportion to the row's frequency.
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


def spread_rows(cases: Sequence[Case], most: int) -> list[Case]:
    """At most `most` of the cases, spread over them and in their order, with the worst one among them.

    The steps are made uneven by the golden ratio. At even steps of frequency, a far reference plane could pass for a
    near one.
    """
    if len(cases) <= most:
        return list(cases)
    rows = {int((n + (n * n * 0.618034) % 1) * len(cases) / (most - 1)) for n in range(most - 1)}
    worst = max(range(len(cases)), key=lambda row: cases[row].excess)
    return [cases[row] for row in sorted({*rows, worst})]


def _constant(values: Array) -> bool:
    """Whether the values are all infinite, or all equal but for the rounding of printed sizes."""
    return bool(np.isinf(values).all() or np.ptp(values) <= _ROUNDING * abs(values).max())


class Evidence:
    """A solver's admittances beside the true ones, with all that the mistakes need to know of each row.

    Each array has an entry for each of `cases`, which must all have a value and a true value. Admittances are G + jB in
    siemens, with B > 0 capacitive. They are compared as G alone unless every row has a B that can be judged.
    """

    def __init__(self, cases: Sequence[Case], results: Results) -> None:
        self.cases, self.results = cases, results
        #: Whether B is compared too.
        self.with_susceptance = all(map(has_susceptance, cases))
        self.samples = [case.sample for case in cases]
        self.questions = [Question.of(sample) for sample in self.samples]
        self.antennas = [sample.model for sample in self.samples]
        #: Whether they are a wire code's own output, which states the antenna and the form of its numbers itself.
        self.of_wire_code = all(sample.segments for sample in self.samples)
        #: Whether no row has surroundings.
        self.alone = not any(antenna.surroundings for antenna in self.antennas)

        #: The solver's values as it gave them, with a B that may not be judged.
        self.given = np.array([complex(*(float(part.value) for part in s.parts)) for s in self.samples])
        #: The solver's values and the true ones, as they are compared.
        self.seen = self.compared(self.given)
        self.true = self.compared(np.array([complex(case.truth or 0) for case in cases]))
        self.failed = np.array([case.verdict == FAIL for case in cases])
        slack = [math.hypot(*(min(part.slack + part.truth_error, 1e100) for part in case.parts)) for case in cases]
        #: The error that the rounding of each row may amount to.
        self.rounding = np.maximum(np.nan_to_num(slack / abs(self.seen)), _DOUBLE)
        #: The tolerance of each row, as a share of its true value.
        self._allowed = np.array([min(part.allowed for part in case.parts) for case in cases]) / abs(self.true)

        #: In wavelengths.
        self.radii = np.array([float(antenna.radius) for antenna in self.antennas])
        self.lengths = np.array([float(antenna.length) for antenna in self.antennas])
        #: (b - a)/a, or 1 for a `Gap`.
        self._apertures = np.array([1 if isinstance(a.feed, Gap) else float(a.feed.ratio - 1) for a in self.antennas])
        hertz = np.array([float(sample.hertz or 0) for sample in self.samples])
        #: The frequencies; None unless every row has one.
        self.hertz = hertz if hertz.all() else None

        #: The ohms of each row's cable; None unless every row has one, and B is compared.
        self.cable: Array | None = None
        #: The index of refraction in that cable, or else 1.
        self.index = np.ones(len(cases))
        cables = [antenna.feed for antenna in self.antennas if isinstance(antenna.feed, Coax)]
        if self.with_susceptance and len(cables) == len(cases):
            self.cable = np.array([float(cable_impedance(c.ratio, c.permittivity, results.zeta)) for c in cables])
            self.index = np.sqrt([float(cable.permittivity) for cable in cables])
        reference = np.array([(sample.reference or 0).real for sample in self.samples])
        #: The reference impedance in ohms that each row's S11, or normalised Z or Y, was converted with; else None.
        self.reference = reference if reference.all() else None
        #: The radians of cable that each row has been de-embedded by.
        self.plane = np.array([sample.plane for sample in self.samples])

        # Put the rows on a coarse grid of sizes and admittances, and count the cells that they fill.
        logs = np.log([self.radii, self._apertures, abs(self.true)])
        places = np.vstack([logs / _ALIKE, np.angle(self.true) / _ALIKE, self.lengths / _ALIKE_LENGTH])
        unlike_rows = len(np.unique(places.round().T, axis=0))
        #: How many independent real numbers the rows hold.
        self.numbers = min(unlike_rows * (2 if self.with_susceptance else 1), _MOST_NUMBERS)

    def compared(self, admittances: Array) -> Array:
        """The part of these admittances that is compared: G + jB, or else G alone, still as a complex array."""
        return admittances if self.with_susceptance else admittances.real + 0j

    def solved(self, questions: Sequence[Question | None]) -> Array:
        """The fast path's admittances for other problems, one for each row, as they are compared.

        The value is NaN where the question is None, or where the fast path refuses it.
        """
        answers = iter(fastpath_answers([question for question in questions if question], self.results.zeta))
        found = [next(answers) if question else None for question in questions]
        return self.compared(np.array([complex(y) if isinstance(y, Truth) else math.nan for y in found], complex))

    @property
    def length_units(self) -> list[LengthUnit]:
        """The units to try for a length that all rows share: metres, if the frequencies are known.

        A table in wavelengths does not say whether its rows share a frequency or a wire. So it is tried in wavelengths,
        and also in radii if those vary.
        """
        if self.hertz is not None:
            return [LengthUnit("metres", self.hertz / SPEED_OF_LIGHT)]
        length_units = [LengthUnit("wavelengths", np.ones(len(self.radii)))]
        if np.ptp(self.radii):
            length_units.append(LengthUnit("radii", self.radii))
        return length_units

    @property
    def one_antenna(self) -> bool:
        """Whether the rows are one wire on one feed and one mesh, over frequency or over length."""
        kinds = {(a.grounded, a.end, type(a.feed), a.arm is None, surroundings_kind(a)) for a in self.antennas}
        if len(kinds) > 1 or len({sample.mesh for sample in self.samples}) > 1 or not _constant(self._apertures):
            return False
        if not _constant(np.array([distance_of(antenna) for antenna in self.antennas]) / self.radii):
            return False
        if self.hertz is not None:
            return _constant(self.radii / self.hertz)
        return _constant(self.radii) or _constant(self.lengths / self.radii)

    def remainder(self, values: Array, true: Array) -> Remainder:
        """The errors ln(values / true), the rows that count, and the root mean square over those.

        Of ten rows or more, the worst fifth may be set aside as outliers. A row is, if its error is over three times
        the largest of the other four fifths, by more than its tolerance or than that largest error again.
        """
        errors = np.log(values / true)
        sizes = abs(errors)
        rows = np.argsort(sizes, kind="stable")[: np.isfinite(sizes).sum()]
        if len(rows) >= _FEWEST_FOR_OUTLIERS:
            usual = max(sizes[rows[len(rows) - len(rows) // _ROWS_PER_OUTLIER - 1]], self.rounding.min())
            rows = rows[(sizes <= 3 * usual + np.minimum(self._allowed, usual))[rows]]
        if 2 * len(rows) <= len(errors):
            return Remainder(errors, rows, math.inf)
        return Remainder(errors, rows, rms(np.maximum(sizes, self.rounding)[rows]))
