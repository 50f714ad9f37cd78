"""Sets every row beside its true value, and gives it a verdict. `outcome` calls `judged`, which returns the `Case`s.

A true value is computed no more finely than the verdict needs. It is first taken from a shipped table, an interpolated
sweep or the fast path. If its own error leaves a row undecided, an interpolated value is solved directly, and if that
is not enough the reference package is asked.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal, NamedTuple

from reference.problem import Coax, Frill, Gap, InputError
from reference.problem.geometry import DIGITS

from ..description.thin_gap import STAND_IN_RATIO
from ..quantities.stages import Element
from ..quantities.truth import TrueValue
from ..readers.samples import Reading, Results, Sample
from .comparisons import Case, Comparison, Deviation
from .fields.measures import CurveMeasure, field_measures
from .fields.points import PointMeasure
from .reflection import magnitude_error, reference_ohms, s11_error
from .rows import require_rows
from .stages.judging import with_values
from .swept_truth import interpolated
from .tolerances import UNDECIDED, Measure, Tolerance, could_decide
from .truth import Answer, Question, Truth, fastpath_answers, input_rounding_errors, reference_answers

#: The reference package is asked for this many digits beyond the tolerance.
_SPARE_DIGITS = 4
#: It is never asked for fewer than a double has.
_FEWEST_DIGITS = 16
#: Below this tolerance, too many of an interpolated sweep's rows would have to be solved after all.
_FINEST_INTERPOLATED = 1e-8


def digits_for(tolerance: Tolerance) -> int:
    """How many digits the reference package is asked for, so that its own error is far below this tolerance."""
    return min(max(math.ceil(-math.log10(tolerance.finest)) + _SPARE_DIGITS, _FEWEST_DIGITS), DIGITS[1])


def _on_vanishing_feed(question: Question) -> Question:
    """The same antenna on a feed of no width, if it is a bare wire, alone, with a gap at its base or its centre.

    Any other question is returned itself.
    """
    antenna = question.antenna
    gap = antenna.feed
    if not isinstance(gap, Gap) or antenna.loads or antenna.wire_impedance or antenna.surroundings:
        return question
    band = gap.band(antenna.grounded)
    offset = band.low if antenna.grounded else band.middle
    if offset:
        return question
    return Question(replace(antenna, feed=Coax(STAND_IN_RATIO) if antenna.grounded else Frill(STAND_IN_RATIO)))


def whole_measures(y: Deviation, count: int, tolerance: Tolerance) -> tuple[Measure, Measure]:
    """The relative error of Y and the absolute error of S11. `count` is 2 if `y` holds G and B, and 1 for G alone."""
    size = abs(y.true)
    return (
        Measure("admittance", "Y" if count == 2 else "G", abs(y.miss) / size, y.doubt / size, tolerance.whole),
        Measure("s11", "S11", *s11_error(y.true, y.miss, y.doubt, y.ohms), tolerance.s11, relative=False),
    )


@dataclass(frozen=True)
class Rules:
    """How rows are judged: the tolerances, and where true values may come from."""

    tolerance: Tolerance
    #: How many processes the reference package may use.
    workers: int = 1
    #: That of S11: so many ohms, or the impedance of the cable. None leaves the choice to `reference_ohms`.
    reference_impedance: Fraction | Literal["cable"] | None = None
    #: True admittances from the shipped tables, which need no computing.
    known: Mapping[Question, Truth] = field(default_factory=dict)
    #: The same for the values of the 1968 report's stages.
    known_of_stages: Mapping[Element, TrueValue] = field(default_factory=dict)


class _JudgedRow(NamedTuple):
    """A row as it is judged by the true values that are at hand."""

    case: Case
    #: Whether the case is undecided, and a more accurate true value might decide it.
    needs_better_truth: bool = False


class _RowJudge:
    """Judges the rows of one `Results`, and keeps their true values so that it can refine some of them.

    A "row" is an index in `samples`, and a "place" is an index in `questions`.
    """

    def __init__(self, results: Results, rules: Rules) -> None:
        self.samples = results.samples
        self.zeta = results.zeta
        self.rules = rules
        self.tolerance = rules.tolerance
        #: Whether `rtol` judges G alone.
        self.g_alone = results.delta_gap and self.tolerance.by_parts
        #: For each row that needs a true admittance, the places of its questions: that of the antenna as the row
        #: states it, and then that for G alone if it differs.
        self.asked: dict[int, range] = {}
        self.questions: list[Question] = []
        for row, sample in enumerate(self.samples):
            if sample.parts or (sample.s11_magnitude and not sample.fault):
                start = len(self.questions)
                question = Question.of(sample)
                other = _on_vanishing_feed(question) if self.g_alone else question
                self.questions += [question] if other is question else [question, other]
                self.asked[row] = range(start, len(self.questions))
        #: By place, the best answer so far.
        self.answers: dict[int, Answer] = {}
        #: By row, how far the rounding of its inputs may have moved the true G and B, in siemens.
        self.input_rounding: dict[int, tuple[float, float]] = {}
        #: By row, the errors of its fields. They are kept, since a row may be judged more than once.
        self.fields: dict[int, tuple[Measure, ...]] = {}

    def _ask_fastpath(self, places: Iterable[int]) -> None:
        """Solve these questions one by one. The reference package stands in where the fast path gives up."""
        places = list(places)
        questions = [self.questions[place] for place in places]
        found = fastpath_answers(questions, self.zeta, stand_in=digits_for(self.tolerance))
        self.answers.update(zip(places, found, strict=True))

    def _ask_reference(self, places: list[int]) -> None:
        """Replace these answers with the reference package's. Where it refuses, the earlier answer stays."""
        if not places:
            return
        questions = [self.questions[place] for place in places]
        found = reference_answers(questions, self.zeta, digits_for(self.tolerance), self.rules.workers)
        for place, answer in zip(places, found, strict=True):
            if isinstance(answer, Truth):
                self.answers[place] = answer

    def _truths(self, row: int) -> list[Truth]:
        """The answers to a row's questions; none if either is refused."""
        truths = []
        for place in self.asked[row]:
            answer = self.answers[place]
            if not isinstance(answer, Truth):
                return []
            truths.append(answer)
        return truths

    def _field_measures(self, row: int) -> tuple[Measure, ...]:
        """The errors of all else that a row holds. `rtol` judges them only if it has no admittance."""
        if row not in self.fields:
            sample = self.samples[row]
            allowed = self.tolerance.whole
            if not allowed:
                allowed = None if sample.parts else self.tolerance.rtol
            self.fields[row] = field_measures(sample, self.zeta, allowed) if sample.fields else ()
        return self.fields[row]

    def _judge_fields(self, row: int) -> Case:
        """A row that holds fields alone. It is skipped if a wrong solver would pass on all its curves too."""
        sample = self.samples[row]
        measures = self._field_measures(row)
        idle = [x.idle for x in measures if isinstance(x, CurveMeasure | PointMeasure) and x.idle]
        if idle and len(idle) == len(measures):
            return Case.of(replace(sample, skipped=True, fault=idle[0]))
        return Case.of(sample, measures=measures)

    def _judge_without_admittance(self, row: int) -> Case:
        """A row that is skipped, is NaN, or holds only fields or stages. `judged` adds the stages' values later."""
        sample = self.samples[row]
        if not sample.fault and self.tolerance.s11 and not self.tolerance.whole:
            if sample.of_report:
                raise InputError("the report's stages have no S11; judge them by --rtol or --tolerance")
            sample = replace(sample, skipped=True, fault="it has no S11; --tolerance judges currents and patterns")
        return Case.of(sample) if sample.fault else self._judge_fields(row)

    def _judge_magnitude(self, sample: Sample, printed: Reading, truth: Truth) -> _JudgedRow:
        """A row that gives abs(S11) alone."""
        allowed = self.tolerance.s11
        if allowed is None:
            raise InputError(
                "the table gives abs(S11) alone, from which neither G nor B follows; give --s11-tolerance, "
                "such as 0.01, to judge that, or export the phase too"
            )
        measure = magnitude_error(sample, printed, truth, allowed)
        needs_better_truth = could_decide(measure.error, printed.slack, measure.doubt - printed.slack, allowed)
        return _JudgedRow(Case.of(sample, truth, measures=(measure,)), needs_better_truth)

    def _judge_admittance(self, row: int, truths: list[Truth]) -> _JudgedRow:
        """A row that gives G, and usually B. `truths` are the answers to its questions."""
        sample = self.samples[row]
        tolerance = self.tolerance
        truth = truths[0]
        rounding = self.input_rounding.get(row, (0, 0))
        count = 1 if sample.widthless else len(sample.parts)
        size = abs(complex(truth)) if count == 2 else abs(complex(truth).real)
        parts = tuple(
            Comparison.of(sample.parts[n], truth.values[n], truth.errors[n], rounding[n], tolerance, size)
            for n in range(count)
        )
        deviation = Deviation.of(parts, reference_ohms(sample, self.zeta, self.rules.reference_impedance))
        whole = whole_measures(deviation, count, tolerance)
        truth_error = math.hypot(*(part.truth_error for part in parts))
        if self.g_alone:
            # The errors of Y and S11 stay those on the stated feed, but the verdict is on G for the last question.
            # A dipole's G is half that of its image monopole, so an `atol` that is meant for the image is halved.
            of_g = tolerance._replace(atol=tolerance.atol / 2) if sample.by_image else tolerance
            parts = (Comparison.of(sample.parts[0], truths[-1].values[0], truths[-1].errors[0], rounding[0], of_g),)
        measures = whole + self._field_measures(row)
        question = self.questions[self.asked[row][-1]]
        case = Case.of(sample, truth, parts, measures, deviation, question)
        if case.verdict != UNDECIDED:
            return _JudgedRow(case)
        if sample.faint:
            return _JudgedRow(Case.of(replace(sample, parts=(), skipped=True, fault=sample.faint)))
        if tolerance.by_parts:
            return _JudgedRow(case, any(could_decide(x.miss, x.slack, x.truth_error, x.allowed) for x in parts))
        # The share of the doubt that is due to the true value. The rest is the file's rounding.
        share = truth_error / deviation.doubt if deviation.doubt else 0
        needs_better_truth = any(
            could_decide(m.error, m.doubt * (1 - share), m.doubt * share, m.allowed) for m in whole if m.allowed
        )
        return _JudgedRow(case, needs_better_truth)

    def _judge(self, row: int) -> _JudgedRow:
        """A row of any kind, by the answers that are at hand. It is skipped if its antenna was refused."""
        sample = self.samples[row]
        if row not in self.asked:
            return _JudgedRow(self._judge_without_admittance(row))
        truths = self._truths(row)
        if not truths:
            answers = (self.answers[place] for place in self.asked[row])
            refusal = next(answer for answer in answers if isinstance(answer, Exception))
            return _JudgedRow(Case.of(replace(sample, parts=(), skipped=True, fault=str(refusal))))
        if sample.s11_magnitude:
            return self._judge_magnitude(sample, sample.s11_magnitude, truths[0])
        return self._judge_admittance(row, truths)

    def _answer_quickly(self) -> None:
        """Answer every question in the cheapest way: from a shipped table, by interpolation, or by the fast path."""
        known = self.rules.known
        if known:
            self.answers.update({n: known[question] for n, question in enumerate(self.questions) if question in known})
        if self.tolerance.finest >= _FINEST_INTERPOLATED:
            self.answers = interpolated(self.questions, self.zeta) | self.answers
        self._ask_fastpath(place for place in range(len(self.questions)) if place not in self.answers)

    def _find_input_rounding(self) -> None:
        """Fill `input_rounding`, for the rows whose inputs the solver rounded for printing."""
        rows = [row for row in self.asked if self.samples[row].perturbed_antennas and self._truths(row)]
        samples = [self.samples[row] for row in rows]
        truths = [self._truths(row)[0] for row in rows]
        self.input_rounding = dict(zip(rows, input_rounding_errors(samples, truths, self.zeta), strict=True))

    def cases(self) -> list[Case]:
        """A case for each row. Those that need a better true value are judged again, at most twice."""
        self._answer_quickly()
        self._find_input_rounding()
        found = [self._judge(row) for row in range(len(self.samples))]
        for package in ("fastpath", "reference"):
            undecided = [row for row, judged_row in enumerate(found) if judged_row.needs_better_truth]
            truths: dict[int, Truth] = {}
            for row in undecided:
                truths.update(zip(self.asked[row], self._truths(row), strict=True))
            if package == "fastpath":
                self._ask_fastpath(place for place, truth in truths.items() if truth.interpolated)
            else:
                self._ask_reference([place for place, truth in truths.items() if truth.source == "fastpath"])
            for row in undecided:
                found[row] = self._judge(row)
        return [judged_row.case for judged_row in found]


def judged(results: Results, rules: Rules) -> list[Case]:
    """A case for each sample of `results`, in their order. A row whose antenna the packages refuse is skipped.

    Raises:
        InputError: The tolerances or the reference impedance do not suit the rows, or judging skips every row that was
            not skipped already.
    """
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
