"""One printed value against the true one, and the verdict on each row."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from reference.problem import AccuracyError, InputError
from reference.problem.geometry import DIGITS

from ..readers.samples import Reading, Results, Sample
from ..runtime.digits import right_digits, rounded
from .tolerances import FAIL, SKIPPED, UNDECIDED, Measure, Tolerance, Verdict, verdict_on, worst_of
from .truth import Question, Truth, blurred, careful, quick

PARTS = ("conductance", "susceptance")
LETTERS = ("G", "B")
#: The reference is asked for this many digits beyond the tolerance, and never for fewer than a double has.
_SPARE_DIGITS, _FEWEST_DIGITS = 4, 16


@dataclass(frozen=True)
class Comparison:
    """G or B of one row."""

    reading: Reading
    truth: Fraction
    #: The error of `truth`, and the rounding of the file (its value's and its geometry's), in siemens.
    truth_error: float
    slack: float
    allowed: float
    miss: float

    @classmethod
    def of(cls, reading: Reading, truth: Fraction, error: float, blur: float, tolerance: Tolerance) -> "Comparison":
        return cls(reading, truth, error, reading.slack + blur, tolerance.at(truth), float(abs(reading.value - truth)))

    @property
    def verdict(self) -> Verdict:
        return verdict_on(self.miss, self.slack + self.truth_error, self.allowed)

    @property
    def wants_better_truth(self) -> bool:
        could_pass = max(0, self.miss - self.truth_error) + self.slack <= self.allowed
        could_fail = self.miss + self.truth_error - self.slack > self.allowed
        return self.verdict == UNDECIDED and (could_pass or could_fail)

    def relative(self, siemens: float) -> float:
        return siemens / abs(self.truth) if self.truth else math.inf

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


@dataclass(frozen=True)
class Case:
    """One row, judged."""

    sample: Sample
    truth: Truth | None = None
    parts: tuple[Comparison, ...] = ()
    #: Whether a finer mesh of the same series carries the verdict.
    coarse: bool = False
    #: The errors of Y, of S11, and of whatever else the row holds.
    measures: tuple[Measure, ...] = ()

    @property
    def verdict(self) -> Verdict:
        if not self.parts:
            return SKIPPED if self.sample.skipped else FAIL
        return worst_of(part.verdict for part in self.parts)

    @property
    def label(self) -> str:
        return ", ".join(filter(None, (self.sample.place, self.sample.name)))

    @property
    def excess(self) -> float:
        """The larger error, as a multiple of what is allowed."""
        return max((part.miss / (part.allowed or 1e-300) for part in self.parts), default=math.inf)


def _case(sample: Sample, truth: Truth, blur: tuple[float, float], tolerance: Tolerance) -> Case:
    parts = zip(sample.parts[: 1 if sample.widthless else 2], truth.values, truth.errors, blur, strict=False)
    return Case(sample, truth, tuple(Comparison.of(*part, tolerance) for part in parts))


def digits_for(tolerance: Tolerance) -> int:
    return min(max(math.ceil(-math.log10(tolerance.rtol)) + _SPARE_DIGITS, _FEWEST_DIGITS), DIGITS[1])


def judged(
    results: Results, tolerance: Tolerance, workers: int | None, known: Mapping[Question, Truth] | None = None
) -> list[Case]:
    """Every sample beside its true value. `known` holds values of the reference that need no computing."""
    samples, zeta = results.samples, results.zeta
    questions = {row: Question.of(sample) for row, sample in enumerate(samples) if sample.parts}
    truths: dict[int, Truth] = {}

    def ask_reference(rows: Sequence[int]) -> None:
        found = careful([questions[row] for row in rows], zeta, digits_for(tolerance), workers) if rows else []
        truths.update(zip(rows, found, strict=True))

    answers = dict(zip(questions, quick(list(questions.values()), zeta), strict=True))
    for row, answer in answers.items():
        if isinstance(answer, InputError):
            raise InputError(f"{samples[row].place or samples[row].name}: {answer}")
        if isinstance(answer, Truth):
            truths[row] = known.get(questions[row], answer) if known else answer
    ask_reference([row for row, answer in answers.items() if isinstance(answer, AccuracyError)])
    hazy = [row for row in questions if samples[row].blur]
    shifts = blurred([samples[row] for row in hazy], [truths[row] for row in hazy], zeta)
    blurs = dict(zip(hazy, shifts, strict=True))

    def case(row: int) -> Case:
        return (
            _case(samples[row], truths[row], blurs.get(row, (0, 0)), tolerance) if row in truths else Case(samples[row])
        )

    cases = [case(row) for row in range(len(samples))]
    close = [row for row, found in enumerate(cases) if any(part.wants_better_truth for part in found.parts)]
    ask_reference(close)
    for row in close:
        cases[row] = case(row)
    return cases
