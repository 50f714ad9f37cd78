"""What a reader should know about how the verdict was reached, and what to try next."""

from collections import Counter
from collections.abc import Sequence

from reference.problem import FREE_SPACE_IMPEDANCE, PI, shown

from ..readers.left_out import besides_skipped, left_out_notes
from ..readers.samples import Results
from .comparisons import Case
from .conductance import conductance_notes
from .tolerances import FAIL, PASS, RTOL, UNDECIDED, Tolerance
from .truth import Question, Truth, fastpath_answers, other_end

#: How much a relative change of an input is magnified in G or B, near a resonance.
_MAGNIFIED = 100
#: A row is close as a complex number if its error is below this, and this many times below that of G or B.
_CLOSE, _CLOSER = 0.5, 3
_APPROXIMATIONS = {"tem": "the admittance under TEM excitation", "report": "the report's approximation [35]"}


def _above(error: float) -> str:
    """A tolerance of two digits that `error` is within."""
    return f"{error * 1.06:.2g}"


def _feed_notes(results: Results, cases: Sequence[Case], tolerance: Tolerance) -> list[str]:
    valued, notes = [case for case in cases if case.parts], []
    if any(case.sample.widthless for case in valued):
        notes.append(
            "A source with no width has no true susceptance, so its conductance alone is judged, against the limit "
            "of a vanishing gap." + " Its S11 is taken with B tuned out." * bool(tolerance.s11)
        )
    if stated := [case for case in valued if len(case.parts) == 1 and not case.sample.widthless]:
        limit = any(case.question != Question.of(case.sample) for case in stated)
        notes.append(
            f"--rtol judges G alone here{', against the limit of a vanishing gap' * limit}. "
            "--tolerance judges the complex value, on the feed that the solver states."
        )
    finite = [case for case in valued if case.sample.model.arm is not None]
    doubted = (results.delta_gap and tolerance.by_parts) or any(case.verdict == FAIL for case in finite)
    if finite and results.end_assumed and doubted:
        case = max(finite, key=lambda case: case.excess)
        question, note = Question.of(case.sample), "The end is assumed to be an open tube."
        rod = other_end(question.antenna)
        if (
            rod
            and case.truth
            and isinstance(other := fastpath_answers([question._replace(antenna=rod)], results.zeta)[0], Truth)
        ):
            by_g = tolerance.by_parts or case.sample.widthless
            ratio = complex(other).real / complex(case.truth).real if by_g else complex(other) / complex(case.truth)
            note += f" A solid rod (--end rod) moves the true {'G' if by_g else 'Y'} by {abs(ratio - 1):.1e}"
            notes.append(note + (" at the largest error." if len(finite) > 1 else "."))
    return notes


def _is_by_reference(case: Case) -> bool:
    sources = [value.source for value in case.values] + ([case.truth.source] if case.truth else [])
    return "reference" in sources


def _truth_notes(results: Results, cases: Sequence[Case]) -> list[str]:
    notes = []
    if results.zeta != FREE_SPACE_IMPEDANCE:
        ohms = "120 pi" if results.zeta == 120 * PI else shown(results.zeta)
        notes.append(f"The free-space impedance is {ohms} ohms.")
    for method, count in Counter(case.sample.method for case in cases).items():
        if method in _APPROXIMATIONS:
            notes.append(f"Rows whose method is {method} ({count}) are judged against {_APPROXIMATIONS[method]}.")
    if count := sum(map(_is_by_reference, cases)):
        notes.append(
            f"The true values of {count} of the rows are the reference's, and the rest the fast path's."
            if count < sum(bool(case.truth) or any(value.true for value in case.values) for case in cases)
            else "The true values are the reference's."
        )
    if all(case.sample.skipped for case in cases):
        notes.append("The solver skipped every case, so nothing was judged.")
    return notes


def _undecided_notes(results: Results, cases: Sequence[Case], tolerance: Tolerance) -> list[str]:
    if all(case.verdict == PASS for case in cases):
        return []
    parts = [part for case in cases for part in case.parts if part.verdict]
    measures = [measure for case in cases for measure in case.measures if measure.verdict]
    if not (unsure := sum(x.verdict == UNDECIDED for x in parts) + sum(x.verdict == UNDECIDED for x in measures)):
        return []
    if results.doubt:
        return [results.doubt]
    sizes = " and of the geometry" if any(case.sample.perturbed_antennas for case in cases) else ""
    note = f"Too few digits to decide {unsure} of the values, given the rounding of the results{sizes}."
    least: dict[str, float] = {}
    needs = [("--rtol", part.relative(part.miss + part.slack + part.truth_error)) for part in parts]
    for measure in measures:
        option = "--s11-tolerance" if measure.name.startswith("s11") else "--tolerance" if tolerance.whole else "--rtol"
        needs.append((option, measure.error + measure.doubt))
    for option, need in needs:
        least[option] = max(least.get(option, 0), need)
    if max(least.values()) < 0.5 and all(case.verdict != FAIL for case in cases):
        options = " ".join(f"{option} {_above(need)}" for option, need in least.items())
        note += f" Print more digits; as it stands, everything passes at {options}."
    return [note]


def _failure_notes(cases: Sequence[Case], tolerance: Tolerance) -> list[str]:
    failed, notes = [(case, case.deviation) for case in cases if case.verdict == FAIL and case.deviation], []
    if tolerance.by_parts:
        both = [(case, abs(y.true), *case.parts) for case, y in failed if len(case.parts) == 2]
        close = sum(case.measures[0].error < min(_CLOSE, max(g.error, b.error) / _CLOSER) for case, _, g, b in both)
        if close:
            worst = max(m.error + m.doubt for case in cases if case.parts for m in case.measures[:1])
            note = (
                f"--rtol holds G and B each to its own size, and in {close} of the failures one of them is small "
                "beside the other. --tolerance judges the complex value instead"
            )
            notes.append(f"{note}: {_above(worst)} would hold every value of Y." if worst < _CLOSE else f"{note}.")
        near_zero = sum(
            g.verdict == PASS and b.miss <= tolerance.rtol * size and abs(b.truth) < size / 10 for _, size, g, b in both
        )
        if near_zero:
            notes.append(
                f"In {near_zero} of the failures B is near its zero, and is within rtol of abs(Y). "
                "--atol allows an error in siemens there."
            )
    if failed and all(
        max(part.miss for part in case.parts) < _MAGNIFIED * case.sample.grain * abs(y.true) for case, y in failed
    ):
        notes.append(
            "Sizes and frequencies count as exact. If they were rounded for printing, that alone could cause "
            "errors of this size: print them in full."
        )
    return notes


def notes_on(results: Results, cases: Sequence[Case], tolerance: Tolerance) -> list[str]:
    counted = [case for case in cases if not case.coarse]
    notes = [*results.notes, *left_out_notes(besides_skipped(results))]
    notes += [*_feed_notes(results, counted, tolerance), *_truth_notes(results, cases)]
    if not tolerance.by_parts and (tolerance.rtol != RTOL or tolerance.atol):
        notes.append("--rtol and --atol are not used beside --tolerance or --s11-tolerance.")
    notes += conductance_notes(counted, tolerance)
    return notes + _undecided_notes(results, counted, tolerance) + _failure_notes(counted, tolerance)
