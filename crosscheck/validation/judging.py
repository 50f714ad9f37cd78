"""Every row beside its true value, which is computed no more finely than the verdict needs."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal

from reference.problem import Coax, Frill, Gap, InputError
from reference.problem.geometry import DIGITS

from ..description.thin_gap import THIN_GAP
from ..quantities.stages import Element
from ..quantities.truth import TrueValue
from ..readers.samples import Reading, Results, Sample
from .comparisons import Case, Comparison, Deviation
from .fields.measures import CurveMeasure, field_measures
from .reflection import magnitude_error, reference_ohms, s11_error
from .rows import require_rows
from .stages.judging import with_values
from .swept_truth import interpolated
from .tolerances import UNDECIDED, Measure, Tolerance, could_decide
from .truth import Answer, Question, Truth, fastpath_answers, input_rounding_errors, reference_answers

#: The reference is asked for this many digits beyond the tolerance, and never for fewer than a double has.
_SPARE_DIGITS, _FEWEST_DIGITS = 4, 16
#: Below this tolerance, too many of an interpolated sweep's rows would have to be solved after all.
_INTERPOLATED = 1e-8


def digits_for(tolerance: Tolerance) -> int:
    return min(max(math.ceil(-math.log10(tolerance.finest)) + _SPARE_DIGITS, _FEWEST_DIGITS), DIGITS[1])


def _vanishing(question: Question) -> Question:
    """The same antenna on a feed of no width, if it is a bare wire that is fed at its base or its centre."""
    antenna = question.antenna
    if not isinstance(gap := antenna.feed, Gap) or antenna.loads or antenna.wire_impedance:
        return question
    band = gap.band(antenna.grounded)
    if band.low if antenna.grounded else band.middle:
        return question
    return Question(replace(antenna, feed=Coax(THIN_GAP) if antenna.grounded else Frill(THIN_GAP)))


def whole_measures(y: Deviation, count: int, tolerance: Tolerance) -> tuple[Measure, Measure]:
    """The errors of Y and of S11, for a row of which so many parts are judged: both, or G alone."""
    size = abs(y.true)
    return (
        Measure("admittance", "Y" if count == 2 else "G", abs(y.miss) / size, y.doubt / size, tolerance.whole),
        Measure("s11", "S11", *s11_error(y.true, y.miss, y.doubt, y.ohms), tolerance.s11, relative=False),
    )


@dataclass(frozen=True)
class Rules:
    """How rows are judged."""

    tolerance: Tolerance
    #: Processes for the reference.
    workers: int = 1
    #: What S11 is to be referred to.
    reference: Fraction | Literal["cable"] | None = None
    #: Values of the reference that need no computing.
    known: Mapping[Question, Truth] = field(default_factory=dict)
    known_of_stages: Mapping[Element, TrueValue] = field(default_factory=dict)


class _RowJudge:
    def __init__(self, results: Results, rules: Rules) -> None:
        self.samples, self.zeta, self.rules, self.tolerance = results.samples, results.zeta, rules, rules.tolerance
        #: Whether `rtol` judges G alone.
        self.g_alone = results.delta_gap and self.tolerance.by_parts
        #: Each row's question, and after it that for G alone if it differs. Both are places in `questions`.
        self.asked: dict[int, range] = {}
        self.questions: list[Question] = []
        for row, sample in enumerate(self.samples):
            if sample.parts or (sample.s11_magnitude and not sample.fault):
                start, question = len(self.questions), Question.of(sample)
                other = _vanishing(question) if self.g_alone else question
                self.questions += [question] if other is question else [question, other]
                self.asked[row] = range(start, len(self.questions))
        self.answers: dict[int, Answer] = {}
        self.blurs: dict[int, tuple[float, float]] = {}
        self.fields: dict[int, tuple[Measure, ...]] = {}

    def _solve(self, places: Iterable[int]) -> None:
        places = list(places)
        found = fastpath_answers(
            [self.questions[place] for place in places], self.zeta, stand_in=digits_for(self.tolerance)
        )
        self.answers.update(zip(places, found, strict=True))

    def _ask_reference(self, places: list[int]) -> None:
        questions = [self.questions[place] for place in places]
        found = (
            reference_answers(questions, self.zeta, digits_for(self.tolerance), self.rules.workers) if places else []
        )
        for place, answer in zip(places, found, strict=True):
            if isinstance(answer, Truth):
                self.answers[place] = answer

    def _truths(self, row: int) -> list[Truth]:
        """The answers to a row's questions; none if either is refused."""
        truths = [answer for place in self.asked[row] if isinstance(answer := self.answers[place], Truth)]
        return truths if len(truths) == len(self.asked[row]) else []

    def _fields(self, row: int) -> tuple[Measure, ...]:
        if row not in self.fields:
            sample, tolerance = self.samples[row], self.tolerance
            allowed = tolerance.whole or (None if sample.parts else tolerance.rtol)
            self.fields[row] = field_measures(sample, self.zeta, allowed) if sample.fields else ()
        return self.fields[row]

    def _of_fields(self, row: int) -> Case:
        """A row that has no admittance. One whose curves show nothing of the solver is skipped."""
        sample, measures = self.samples[row], self._fields(row)
        idle = [measure.idle for measure in measures if isinstance(measure, CurveMeasure) and measure.idle]
        if idle and len(idle) == len(measures):
            return Case.of(replace(sample, skipped=True, fault=idle[0]))
        return Case.of(sample, measures=measures)

    def _of_magnitude(self, sample: Sample, printed: Reading, truth: Truth) -> tuple[Case, bool]:
        """`_case` for a row that gives abs(S11) alone."""
        allowed = self.tolerance.s11
        if allowed is None:
            raise InputError(
                "the table gives abs(S11) alone, from which neither G nor B follows; give --s11-tolerance, "
                "such as 0.01, to judge that, or export the phase too"
            )
        measure = magnitude_error(sample, printed, truth, allowed)
        doubted = could_decide(measure.error, printed.slack, measure.doubt - printed.slack, allowed)
        return Case.of(sample, truth, measures=(measure,)), doubted

    def _case(self, row: int) -> tuple[Case, bool]:
        """The row judged, and whether a better true value could change its verdict."""
        sample, tolerance = self.samples[row], self.tolerance
        if row not in self.asked:
            if sample.of_report and not sample.fault and tolerance.s11 and not tolerance.whole:
                raise InputError("the report's stages have no S11; judge them by --rtol or --tolerance")
            if not sample.fault and tolerance.s11 and not tolerance.whole:
                sample = replace(sample, skipped=True, fault="it has no S11; --tolerance judges currents and patterns")
            return Case.of(sample) if sample.fault else self._of_fields(row), False
        if not (truths := self._truths(row)):
            refusal = next(x for place in self.asked[row] if isinstance(x := self.answers[place], Exception))
            return Case.of(replace(sample, parts=(), skipped=True, fault=str(refusal))), False
        if sample.s11_magnitude:
            return self._of_magnitude(sample, sample.s11_magnitude, truths[0])
        truth, blur, count = truths[0], self.blurs.get(row, (0, 0)), 1 if sample.widthless else len(sample.parts)
        size = abs(complex(truth)) if count == 2 else abs(complex(truth).real)
        parts = tuple(
            Comparison.of(sample.parts[n], truth.values[n], truth.errors[n], blur[n], tolerance, size)
            for n in range(count)
        )
        deviation = Deviation.of(parts, reference_ohms(sample, self.zeta, self.rules.reference))
        whole, ours = whole_measures(deviation, count, tolerance), math.hypot(*(part.truth_error for part in parts))
        if self.g_alone:
            of_g = tolerance._replace(atol=tolerance.atol / 2) if sample.by_image else tolerance
            parts = (Comparison.of(sample.parts[0], truths[-1].values[0], truths[-1].errors[0], blur[0], of_g),)
        measures, question = whole + self._fields(row), self.questions[self.asked[row][-1]]
        case = Case.of(sample, truth, parts, measures, deviation, question)
        if case.verdict != UNDECIDED:
            return case, False
        if sample.faint:
            return Case.of(replace(sample, parts=(), skipped=True, fault=sample.faint)), False
        if tolerance.by_parts:
            return case, any(could_decide(part.miss, part.slack, part.truth_error, part.allowed) for part in parts)
        share = ours / deviation.doubt if deviation.doubt else 0
        return case, any(
            could_decide(m.error, m.doubt * (1 - share), m.doubt * share, m.allowed) for m in whole if m.allowed
        )

    def cases(self) -> list[Case]:
        if known := self.rules.known:
            self.answers.update({n: known[question] for n, question in enumerate(self.questions) if question in known})
        if self.tolerance.finest >= _INTERPOLATED:
            self.answers = interpolated(self.questions, self.zeta) | self.answers
        self._solve(place for place in range(len(self.questions)) if place not in self.answers)
        hazy = [row for row in self.asked if self.samples[row].perturbed_antennas and self._truths(row)]
        shifts = input_rounding_errors(
            [self.samples[row] for row in hazy], [self._truths(row)[0] for row in hazy], self.zeta
        )
        self.blurs = dict(zip(hazy, shifts, strict=True))
        found = [self._case(row) for row in range(len(self.samples))]
        for reference in (False, True):
            close = [row for row, (_, doubted) in enumerate(found) if doubted]
            truths = {place: x for row in close for place, x in zip(self.asked[row], self._truths(row), strict=True)}
            if reference:
                self._ask_reference([place for place, truth in truths.items() if truth.source == "fastpath"])
            else:
                self._solve(place for place, truth in truths.items() if truth.interpolated)
            for row in close:
                found[row] = self._case(row)
        return [case for case, _ in found]


def judged(results: Results, rules: Rules) -> list[Case]:
    """A case for each sample. One whose antenna the packages refuse is skipped, unless that leaves nothing."""
    try:
        cases = _RowJudge(results, rules).cases()
        if any(sample.of_report for sample in results.samples):
            digits = digits_for(rules.tolerance)
            cases = with_values(cases, results.zeta, rules.tolerance, rules.known_of_stages, digits, rules.workers)
    except InputError as error:
        raise InputError(f"{results.source}: {error}") from None
    if not all(sample.skipped for sample in results.samples):
        require_rows(results.source, [case.sample for case in cases])
    return cases
