"""The notes at the end of the assessment: how the verdict was reached, and what to try next.

They say what was assumed about the feed and the end, where the true values came from, why rows are undecided, and when
another kind of tolerance would suit the failures better. `outcome` calls `notes_on`. No note changes the verdict.
"""

from collections import Counter
from collections.abc import Sequence

from reference.problem import FREE_SPACE_IMPEDANCE, PI, shown

from ..readers.left_out import besides_skipped, left_out_notes
from ..readers.samples import Results
from .comparisons import Y_MEASURE, Case
from .conductance import conductance_notes
from .tolerances import FAIL, PASS, RTOL, UNDECIDED, Measure, Tolerance
from .truth import Question, Truth, fastpath_answers, other_end

#: How much a relative change of an input is magnified in G or B, near a resonance.
_MAGNIFIED = 100
#: A row is close as a complex number if its relative error of Y is below this.
_CLOSE = 0.5
#: That error must also be this many times smaller than the larger of those of G and B.
_CLOSER = 3
_APPROXIMATIONS = {"tem": "the admittance under TEM excitation", "report": "the report's approximation [35]"}


def _tolerance_above(error: float) -> str:
    """A tolerance to suggest, as text: `error` to two digits, after a margin that keeps it from being rounded down."""
    return f"{error * 1.06:.2g}"


def _feed_notes(cases: Sequence[Case], tolerance: Tolerance) -> list[str]:
    """Notes on the rows whose G alone is judged: those on a source of no width, and a wire code's under `rtol`."""
    valued = [case for case in cases if case.parts]
    notes = []
    if any(case.sample.widthless for case in valued):
        note = (
            "A source with no width has no true susceptance, so its conductance alone is judged, against the limit "
            "of a vanishing gap."
        )
        if tolerance.s11:
            note += " Its S11 is taken with B tuned out."
        notes.append(note)
    stated = [case for case in valued if len(case.parts) == 1 and not case.sample.widthless]
    if stated:
        on_other_feed = any(case.question != Question.of(case.sample) for case in stated)
        against = ", against the limit of a vanishing gap" if on_other_feed else ""
        notes.append(
            f"--rtol judges G alone here{against}. "
            "--tolerance judges the complex value, on the feed that the solver states."
        )
    return notes


def _end_notes(results: Results, cases: Sequence[Case], tolerance: Tolerance) -> list[str]:
    """A note on how far a solid rod would move the worst row's true value, if the end was only assumed to be a tube.

    It is given if a finite antenna fails, or if `rtol` judges G alone.
    """
    finite = [case for case in cases if case.parts and case.sample.model.arm is not None]
    may_matter = (results.delta_gap and tolerance.by_parts) or any(case.verdict == FAIL for case in finite)
    if not (finite and results.end_assumed and may_matter):
        return []
    case = max(finite, key=lambda case: case.excess)
    question = Question.of(case.sample)
    rod = other_end(question.antenna)
    if not rod or not case.truth:
        return []
    (other,) = fastpath_answers([question._replace(antenna=rod)], results.zeta)
    if not isinstance(other, Truth):
        return []
    by_g = tolerance.by_parts or case.sample.widthless
    ratio = complex(other).real / complex(case.truth).real if by_g else complex(other) / complex(case.truth)
    note = "The end is assumed to be an open tube."
    note += f" A solid rod (--end rod) moves the true {'G' if by_g else 'Y'} by {abs(ratio - 1):.1e}"
    return [note + (" at the largest error." if len(finite) > 1 else ".")]


def _is_by_reference(case: Case) -> bool:
    """Whether any of the case's true values came from the reference package."""
    sources = [value.source for value in case.values] + ([case.truth.source] if case.truth else [])
    return "reference" in sources


def _truth_notes(results: Results, cases: Sequence[Case]) -> list[str]:
    """Notes on what the true values are: their free-space impedance, their method, and the package that gave them."""
    notes = []
    if results.zeta != FREE_SPACE_IMPEDANCE:
        ohms = "120 pi" if results.zeta == 120 * PI else shown(results.zeta)
        notes.append(f"The free-space impedance is {ohms} ohms.")
    for method, count in Counter(case.sample.method for case in cases).items():
        if method in _APPROXIMATIONS:
            notes.append(f"Rows whose method is {method} ({count}) are judged against {_APPROXIMATIONS[method]}.")
    by_reference = sum(map(_is_by_reference, cases))
    if by_reference:
        with_truth = sum(bool(case.truth) or any(value.true for value in case.values) for case in cases)
        notes.append(
            f"The true values of {by_reference} of the rows are the reference's, and the rest the fast path's."
            if by_reference < with_truth
            else "The true values are the reference's."
        )
    if all(case.sample.skipped for case in cases):
        notes.append("The solver skipped every case, so nothing was judged.")
    return notes


def _option_for(measure: Measure, tolerance: Tolerance) -> str:
    """The option that sets the error which this measure is allowed."""
    if measure.name.startswith("s11"):
        return "--s11-tolerance"
    return "--tolerance" if tolerance.whole else "--rtol"


def _undecided_notes(results: Results, cases: Sequence[Case], tolerance: Tolerance) -> list[str]:
    """A note on why some values are undecided, and, if nothing fails, on the tolerances at which all would pass."""
    if all(case.verdict == PASS for case in cases):
        return []
    parts = [part for case in cases for part in case.parts if part.verdict]
    measures = [measure for case in cases for measure in case.measures if measure.verdict]
    unsure = sum(x.verdict == UNDECIDED for x in parts) + sum(x.verdict == UNDECIDED for x in measures)
    if not unsure:
        return []
    if results.doubt:
        return [results.doubt]
    sizes = " and of the geometry" if any(case.sample.perturbed_antennas for case in cases) else ""
    note = f"Too few digits to decide {unsure} of the values, given the rounding of the results{sizes}."
    least: dict[str, float] = {}  # For each option, the least value that passes everything.
    needs = [("--rtol", part.relative(part.miss + part.slack + part.truth_error)) for part in parts]
    needs += [(_option_for(measure, tolerance), measure.error + measure.doubt) for measure in measures]
    for option, need in needs:
        least[option] = max(least.get(option, 0), need)
    if max(least.values()) < 0.5 and all(case.verdict != FAIL for case in cases):
        options = " ".join(f"{option} {_tolerance_above(need)}" for option, need in least.items())
        note += f" Print more digits; as it stands, everything passes at {options}."
    return [note]


def _failure_notes(cases: Sequence[Case], tolerance: Tolerance) -> list[str]:
    """Notes on failures that may not be the solver's fault: a small G or B under `rtol`, or sizes that were rounded."""
    failed = [(case, case.deviation) for case in cases if case.verdict == FAIL and case.deviation]
    notes = []
    if tolerance.by_parts:
        close = 0
        near_zero = 0
        for case, y in failed:
            if len(case.parts) != 2:
                continue
            g, b = case.parts
            size = abs(y.true)
            if case.measures[Y_MEASURE].error < min(_CLOSE, max(g.error, b.error) / _CLOSER):
                close += 1
            if g.verdict == PASS and b.miss <= tolerance.rtol * size and abs(b.truth) < size / 10:
                near_zero += 1
        if close:
            of_y = [case.measures[Y_MEASURE] for case in cases if case.parts]
            worst = max(measure.error + measure.doubt for measure in of_y)
            note = (
                f"--rtol holds G and B each to its own size, and in {close} of the failures one of them is small "
                "beside the other. --tolerance judges the complex value instead"
            )
            if worst < _CLOSE:
                note += f": {_tolerance_above(worst)} would hold every value of Y"
            notes.append(f"{note}.")
        if near_zero:
            notes.append(
                f"In {near_zero} of the failures B is near its zero, and is within rtol of abs(Y). "
                "--atol allows an error in siemens there."
            )
    if failed and all(
        max(part.miss for part in case.parts) < _MAGNIFIED * case.sample.largest_rounding * abs(y.true)
        for case, y in failed
    ):
        notes.append(
            "Sizes and frequencies count as exact. If they were rounded for printing, that alone could cause "
            "errors of this size: print them in full."
        )
    return notes


def notes_on(results: Results, cases: Sequence[Case], tolerance: Tolerance) -> list[str]:
    """All the notes on the judged `cases`, in the order that they are printed. The readers' own come first."""
    counted = [case for case in cases if not case.coarse]
    notes = [*results.notes, *left_out_notes(besides_skipped(results))]
    notes += _feed_notes(counted, tolerance)
    notes += _end_notes(results, counted, tolerance)
    notes += _truth_notes(results, cases)
    if not tolerance.by_parts and (tolerance.rtol != RTOL or tolerance.atol):
        notes.append("--rtol and --atol are not used beside --tolerance or --s11-tolerance.")
    notes += conductance_notes(counted, tolerance)
    return notes + _undecided_notes(results, counted, tolerance) + _failure_notes(counted, tolerance)
