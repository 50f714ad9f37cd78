"""The records of one judged row.

A `Comparison` sets a printed G or B beside the true one, and counts the digits that agree. A `Deviation` does the same
for the complex admittance. A `Case` is the whole row with its verdict: `judging` makes one for each row, and all that
follows works from them.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from reference.problem.geometry import DIGITS

from ..readers.samples import Reading, Sample
from ..runtime.digits import right_digits, rounded
from .stages.values import CheckedValue
from .tolerances import FAIL, SKIPPED, Measure, Tolerance, Verdict, verdict_on, worst_of
from .truth import Question, Truth

#: The names and the symbols of a row's `parts`, in their order.
PARTS = ("conductance", "susceptance")
LETTERS = ("G", "B")
#: The indices in `Case.measures` of the errors of Y and of S11, for a case that has `parts`.
Y_MEASURE = 0
S11_MEASURE = 1


class Comparison(NamedTuple):
    """The solver's G or B in one row, beside the true one. All values are in siemens, with B > 0 capacitive."""

    #: The value as the solver printed it.
    reading: Reading
    truth: Fraction
    #: The most that `truth` can be wrong by.
    truth_error: float
    #: The most that the file's rounding, of the value and of the antenna's sizes, may have moved `difference`.
    slack: float
    #: The largest error that passes. If `verdict` is None, it is the finest tolerance times abs(Y).
    allowed: float
    #: The printed value less the true one.
    difference: float
    #: None if the verdict is on the complex value.
    verdict: Verdict | None

    @classmethod
    def of(
        cls,
        reading: Reading,
        truth: Fraction,
        error: float,
        input_rounding: float,
        tolerance: Tolerance,
        size: float = 0,
    ) -> "Comparison":
        """Compare a printed G or B with the true one, and judge it if `rtol` gives the verdict.

        Args:
            reading: The printed value, in siemens like the other numbers.
            truth: The true value.
            error: The most that `truth` can be wrong by.
            input_rounding: How far the rounding of the antenna's printed sizes may have moved the true value.
            tolerance: The user's tolerances.
            size: The true abs(Y), which a tolerance on the complex value is a share of.
        """
        # p/q - r/s is formed in integers, since a Fraction would spend its time on cancelling.
        p, q = reading.value.as_integer_ratio()
        r, s = truth.as_integer_ratio()
        slack = reading.slack + input_rounding
        difference = (p * s - r * q) / (q * s)
        if not tolerance.by_parts:
            return cls(reading, truth, error, slack, tolerance.finest * size, difference, None)
        allowed = tolerance.at(r / s)
        verdict = verdict_on(abs(difference), slack + error, allowed)
        return cls(reading, truth, error, slack, allowed, difference, verdict)

    def doubled(self) -> "Comparison":
        """The same comparison with every value doubled, which turns a dipole's into that of its image monopole."""
        reading = self.reading._replace(value=2 * self.reading.value, slack=2 * self.reading.slack)
        sizes = self.truth_error, self.slack, self.allowed, self.difference
        truth_error, slack, allowed, difference = (2 * size for size in sizes)
        return Comparison(reading, 2 * self.truth, truth_error, slack, allowed, difference, self.verdict)

    @property
    def miss(self) -> float:
        """The size of the error, in siemens."""
        return abs(self.difference)

    def relative(self, siemens: float) -> float:
        """So many siemens as a share of the true value's size; infinite if the true value is 0."""
        return siemens / abs(float(self.truth)) if self.truth else math.inf

    @property
    def error(self) -> float:
        """The size of the error, as a share of the true value's size."""
        return self.relative(self.miss)

    @property
    def known_digits(self) -> int:
        """How many digits of the true value are certain: at least 1, and at most what `reference` can give."""
        return max(1, min(right_digits(self.truth, self.truth_error), DIGITS[1]))

    @property
    def digits(self) -> int:
        """How many leading digits agree to within one unit of the last, as far as both values have them.

        So 1.9999 has four digits of 2.0000.
        """
        most = min(self.reading.digits, self.known_digits)
        if not self.miss:
            return most
        if not self.reading.value or self.miss >= abs(self.truth):
            return 0
        leading = math.floor(math.log10(abs(self.reading.value)))
        return max(0, min(most, leading - math.floor(math.log10(self.miss))))

    def marked(self, most: int = DIGITS[1]) -> tuple[str, str, str]:
        """The solver's value to at most `most` digits, cut in three around its first wrong digit.

        An example is ("2.3", "5", "22e-03"). The last two are empty if no digit is wrong. If the sign is wrong, the
        sign is what is marked.
        """
        text = rounded(self.reading.value, min(self.reading.digits, most))
        right = self.digits
        if right >= min(self.reading.digits, self.known_digits):
            return text, "", ""
        if text == "0" or (self.reading.value < 0) != (self.truth < 0):
            return ("", text[0], text[1:]) if text[0] in "-0" else ("", "+", text)
        at = right
        if right > 0:  # The decimal point follows the first digit.
            at += 1
        if text.startswith("-"):
            at += 1
        return text[:at], text[at], text[at + 1 :]

    @property
    def truth_text(self) -> str:
        """The true value in siemens, to the digits that are certain."""
        return rounded(self.truth, self.known_digits)


class Deviation(NamedTuple):
    """A row's admittance and its error as complex numbers, G + jB in siemens, or G alone if its source has no width."""

    true: complex
    #: The printed value less the true one.
    miss: complex
    #: How far the file's rounding and the error of `true` may have moved `miss`.
    doubt: float
    #: The reference impedance of S11.
    ohms: float

    @classmethod
    def of(cls, parts: Sequence[Comparison], ohms: float) -> "Deviation":
        """Combine the comparisons of G and B, or of G alone. `ohms` is the reference impedance of S11."""
        true = complex(*(float(x.truth) for x in parts))
        miss = complex(*(x.difference for x in parts))
        doubt = math.hypot(*(x.slack for x in parts)) + math.hypot(*(x.truth_error for x in parts))
        return cls(true, miss, doubt, ohms)

    @property
    def yours(self) -> complex:
        """The solver's admittance."""
        return self.true + self.miss


@dataclass(frozen=True)
class Case:
    """One row of the solver's results, with its errors and its verdict."""

    sample: Sample
    verdict: Verdict
    #: The true admittance of the antenna as the solver states it; None if none was needed, or none could be had.
    truth: Truth | None
    #: G and B; G alone if the source has no width, or if `rtol` judges a wire code.
    parts: tuple[Comparison, ...]
    #: The errors of Y and of S11, if there are `parts`, and then those of whatever else the row holds.
    measures: tuple[Measure, ...]
    #: None if there are no `parts`.
    deviation: Deviation | None
    #: The problem whose answer `parts` are compared with. Where G alone is judged, its feed may be a vanishing one.
    question: Question | None
    #: Whether a finer mesh of the same series carries the verdict, so that this row does not count.
    coarse: bool = False
    #: The values of the 1968 report's stages that the row holds, each judged.
    values: tuple[CheckedValue, ...] = ()

    @classmethod
    def of(
        cls,
        sample: Sample,
        truth: Truth | None = None,
        parts: tuple[Comparison, ...] = (),
        measures: tuple[Measure, ...] = (),
        deviation: Deviation | None = None,
        question: Question | None = None,
    ) -> "Case":
        """The case whose verdict is the worst of its `parts` and `measures`.

        A row that has neither fails, as a row of NaN does, unless its sample is marked as skipped.
        """
        if parts or measures:
            verdict = worst_of([*(part.verdict for part in parts), *(measure.verdict for measure in measures)])
        else:
            verdict = SKIPPED if sample.skipped else FAIL
        return cls(sample, verdict, truth, parts, measures, deviation, question)

    @property
    def label(self) -> str:
        """The row's place and its name, as in "line 7, short rod". Either may be missing."""
        return ", ".join(filter(None, (self.sample.place, self.sample.name)))

    @property
    def excess(self) -> float:
        """The largest error that is judged, as a multiple of what is allowed; infinite if none is judged."""
        shares = [part.miss / (part.allowed or 1e-300) for part in self.parts if part.verdict]
        shares += [measure.error / measure.allowed for measure in self.measures if measure.allowed]
        shares += [value.error / value.allowed for value in self.values if value.true]
        return max(shares, default=math.inf)
