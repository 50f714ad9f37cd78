"""One printed value against the true one, and the verdict on each row."""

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

PARTS = ("conductance", "susceptance")
LETTERS = ("G", "B")


class Comparison(NamedTuple):
    """G or B of one row."""

    reading: Reading
    truth: Fraction
    #: The error of `truth`, and the rounding of the file (its value's and its geometry's), in siemens.
    truth_error: float
    slack: float
    allowed: float
    #: The printed value less the true one.
    difference: float
    #: None if the verdict is on the complex value.
    verdict: Verdict | None

    @classmethod
    def of(
        cls, reading: Reading, truth: Fraction, error: float, blur: float, tolerance: Tolerance, size: float = 0
    ) -> "Comparison":
        """`size` is abs(Y), which a tolerance on the complex value is a share of."""
        (p, q), (r, s), slack = reading.value.as_integer_ratio(), truth.as_integer_ratio(), reading.slack + blur
        difference = (p * s - r * q) / (q * s)  # A Fraction would spend its time on cancelling.
        if not tolerance.by_parts:
            return cls(reading, truth, error, slack, tolerance.finest * size, difference, None)
        allowed = tolerance.at(r / s)
        return cls(
            reading, truth, error, slack, allowed, difference, verdict_on(abs(difference), slack + error, allowed)
        )

    def doubled(self) -> "Comparison":
        """The same comparison, of twice the value."""
        reading = self.reading._replace(value=2 * self.reading.value, slack=2 * self.reading.slack)
        sizes = self.truth_error, self.slack, self.allowed, self.difference
        truth_error, slack, allowed, difference = (2 * size for size in sizes)
        return Comparison(reading, 2 * self.truth, truth_error, slack, allowed, difference, self.verdict)

    @property
    def miss(self) -> float:
        return abs(self.difference)

    def relative(self, siemens: float) -> float:
        return siemens / abs(float(self.truth)) if self.truth else math.inf

    @property
    def error(self) -> float:
        return self.relative(self.miss)

    @property
    def known_digits(self) -> int:
        return max(1, min(right_digits(self.truth, self.truth_error), DIGITS[1]))

    @property
    def digits(self) -> int:
        """The leading digits that agree to within one unit of the last, as far as both values have them."""
        most = min(self.reading.digits, self.known_digits)
        if not self.miss:
            return most
        if not self.reading.value or self.miss >= abs(self.truth):
            return 0
        leading = math.floor(math.log10(abs(self.reading.value)))
        return max(0, min(most, leading - math.floor(math.log10(self.miss))))

    def marked(self, most: int = DIGITS[1]) -> tuple[str, str, str]:
        """The value to at most so many digits: the text before its first wrong digit, that digit, and the rest."""
        text, right = rounded(self.reading.value, min(self.reading.digits, most)), self.digits
        if right >= min(self.reading.digits, self.known_digits):
            return text, "", ""
        if text == "0" or (self.reading.value < 0) != (self.truth < 0):
            return ("", text[0], text[1:]) if text[0] in "-0" else ("", "+", text)
        at = right + (right > 0) + text.startswith("-")
        return text[:at], text[at], text[at + 1 :]

    @property
    def truth_text(self) -> str:
        return rounded(self.truth, self.known_digits)


class Deviation(NamedTuple):
    """A row as complex numbers, G + jB in siemens. If its source has no width, they are G alone."""

    true: complex
    #: The printed value less the true one.
    miss: complex
    #: How far rounding may have moved `miss`.
    doubt: float
    #: What S11 is referred to.
    ohms: float

    @classmethod
    def of(cls, parts: Sequence[Comparison], ohms: float) -> "Deviation":
        """From G and B, or from G alone."""
        true, miss = complex(*(float(x.truth) for x in parts)), complex(*(x.difference for x in parts))
        doubt = math.hypot(*(x.slack for x in parts)) + math.hypot(*(x.truth_error for x in parts))
        return cls(true, miss, doubt, ohms)

    @property
    def yours(self) -> complex:
        return self.true + self.miss


@dataclass(frozen=True)
class Case:
    """One row, judged."""

    sample: Sample
    verdict: Verdict
    #: Of the antenna as the solver states it.
    truth: Truth | None
    #: G and B; G alone if the source has no width, or if `rtol` judges a wire code.
    parts: tuple[Comparison, ...]
    #: The errors of Y and of S11, if there are `parts`, and then those of whatever else the row holds.
    measures: tuple[Measure, ...]
    deviation: Deviation | None
    #: What `parts` are compared with.
    question: Question | None
    #: Whether a finer mesh of the same series carries the verdict.
    coarse: bool = False
    #: Those of the report's stages that the row holds.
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
        if parts or measures:
            verdict = worst_of([*(part.verdict for part in parts), *(measure.verdict for measure in measures)])
        else:
            verdict = SKIPPED if sample.skipped else FAIL
        return cls(sample, verdict, truth, parts, measures, deviation, question)

    @property
    def label(self) -> str:
        return ", ".join(filter(None, (self.sample.place, self.sample.name)))

    @property
    def excess(self) -> float:
        """The largest error that is judged, as a multiple of what is allowed."""
        shares = [part.miss / (part.allowed or 1e-300) for part in self.parts if part.verdict]
        shares += [measure.error / measure.allowed for measure in self.measures if measure.allowed]
        shares += [value.error / value.allowed for value in self.values if value.true]
        return max(shares, default=math.inf)
