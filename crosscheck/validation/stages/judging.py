"""Judging each claim about a stage against its true value.

That value is the fast path's, unless the verdict needs the reference package. Before any row is judged,
`with_forms_settled` decides which form of Appendix B's tails the solver has programmed. `validation.judging` then calls
`with_values`, which adds a `CheckedValue` to the row's `Case` for each claim.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from statistics import median
from typing import Any, NamedTuple

from reference.problem import AccuracyError, InputError, exact

from ...quantities.stages import TAILS, Element, StageCall
from ...quantities.truth import TrueValue, true_value
from ...readers.claims import Claim
from ...readers.samples import Results, Sample
from ...runtime.progress import Progress
from ...runtime.wide import wide, widened
from ...runtime.workers import run_jobs
from ..comparisons import Case
from ..tolerances import SKIPPED, Tolerance, worst_of
from .values import CheckedValue

#: Tails are taken for Appendix B's two terms if they are this many times nearer to those than to the integral.
_NEARER = 10


class _TailRow(NamedTuple):
    """A claim about a tail, with the true value of each form that it may have, as `wide` numbers."""

    claim: Claim
    integral: Any
    two_terms: Any


def _true_parts(elements: Sequence[Element], zeta: Fraction, digits: int | None) -> list[tuple[Any, ...]]:
    """A job for a worker: (element, real part, imaginary part, error) for each element that can be confirmed.

    The parts are fractions, because a `wide` number would not pickle.
    """
    found = []
    for element in elements:
        with suppress(AccuracyError, InputError):
            number, error = true_value(element, zeta, digits)
            found.append((element, exact("value", number.real), exact("value", number.imag), error))
    return found


def true_values(
    elements: Iterable[Element], zeta: Fraction, digits: int | None = None, workers: int = 1
) -> dict[Element, TrueValue]:
    """The true value of each element. One that is out of range, or cannot be confirmed, is left out.

    Args:
        elements: The numbers that are wanted. Those of one call share its work.
        zeta: The impedance of free space, in ohms.
        digits: What to ask of the reference package; None for the fast path.
        workers: Processes for the reference package.
    """
    of_call: dict[StageCall, list[Element]] = defaultdict(list)
    for element in dict.fromkeys(elements):
        of_call[element.call].append(element)
    jobs = [partial(_true_parts, alike, zeta, digits) for alike in of_call.values()]
    found: dict[Element, TrueValue] = {}
    with Progress("true values" if digits is None else f"reference, {digits} digits", len(jobs)) as progress:
        answers = (job() for job in jobs) if digits is None else (answer for _, answer in run_jobs(jobs, workers))
        for parts in answers:
            for element, real, imaginary, error in parts:
                found[element] = TrueValue(wide.mpc(widened(real), widened(imaginary)), error)
            progress.advance()
    return found


def _claims(samples: Iterable[Sample]) -> list[Claim]:
    return [claim for sample in samples if sample.of_report for claim in sample.of_report.claims]


def _two_terms(claim: Claim) -> Element:
    """The same tail as the claim's, in the form of Appendix B's two terms."""
    return Element(claim.result.call.with_keyword("form", "asymptotic"))


def _is_open_tail(sample: Sample) -> bool:
    """Whether the row is a tail that does not say which form it has."""
    return bool(sample.of_report and sample.of_report.quantity == "tail" and "form" not in sample.of_report.cells)


def _tail_rows(stage: str, claims: Sequence[Claim], true: Mapping[Element, TrueValue]) -> list[_TailRow]:
    """Those of the claims about one tail whose two forms are both known and differ, and whose integral is not 0."""
    rows = [
        _TailRow(claim, true[claim.result.needs[0]].number, true[_two_terms(claim)].number)
        for claim in claims
        if claim.result.call.stage == stage and claim.result.needs[0] in true and _two_terms(claim) in true
    ]
    return [row for row in rows if row.integral and row.integral != row.two_terms]


def _follows_two_terms(rows: Sequence[_TailRow]) -> bool:
    """Whether the median claim is far nearer to the two terms than to the integral."""
    # Where the forms agree to the rounding of a double, a value says nothing of which it is.
    telling = [row for row in rows if abs(row.two_terms / row.integral - 1) > 1e-12]
    shares = [
        abs(claim.number - two_terms) / (abs(claim.number - integral) or 1e-300)
        for claim, integral, two_terms in telling
    ]
    return bool(shares) and _NEARER * median(shares) < 1


def with_forms_settled(results: Results) -> Results:
    """The results, with each tail that names no form held to the form that its stage has been programmed in.

    The 1968 report gives two terms of an expansion for its tails. Those, corrected, are as right as the integral
    itself. If a stage's values follow them, its claims are judged against them, and a note says so.
    """
    claims = [claim for claim in _claims(filter(_is_open_tail, results.samples)) if claim.number is not None]
    true = true_values((x for claim in claims for x in (claim.result.needs[0], _two_terms(claim))), results.zeta)
    changed: dict[int, Claim] = {}  # By the id of the claim that each replaces.
    apart = {}  # By stage: the largest relative difference between the two forms.
    for stage in TAILS:
        rows = _tail_rows(stage, claims, true)
        if _follows_two_terms(rows):
            for claim, _, _ in rows:
                changed[id(claim)] = claim._replace(result=claim.result._replace(needs=(_two_terms(claim),)))
            apart[stage] = float(max(abs(row.two_terms / row.integral - 1) for row in rows))
    if not changed:
        return results
    note = (
        f"Judged against Appendix B's two terms, as corrected, since your values follow those: {', '.join(apart)}. "
        f"The two terms are up to {max(apart.values()):.1e} from the integral itself."
    )

    def settled(sample: Sample) -> Sample:
        if not sample.of_report:
            return sample
        claims = tuple(changed.get(id(claim), claim) for claim in sample.of_report.claims)
        return replace(sample, of_report=sample.of_report._replace(claims=claims))

    return replace(results, samples=list(map(settled, results.samples)), notes=[*results.notes, note])


def _case_with(case: Case, values: tuple[CheckedValue, ...]) -> Case:
    """The case with these values. Its verdict is the worst of theirs, and of its antenna's if it has one."""
    sample = case.sample
    verdict = worst_of([case.verdict if sample.antenna else None, *(value.verdict for value in values)])
    if verdict == SKIPPED and not sample.skipped:
        sample = replace(sample, skipped=True, fault=values[0].claim.fault)
    return replace(case, sample=sample, verdict=verdict, values=values)


def with_values(
    cases: Sequence[Case],
    zeta: Fraction,
    tolerance: Tolerance,
    known: Mapping[Element, TrueValue],
    digits: int,
    workers: int,
) -> list[Case]:
    """The cases, with the claims of each judged.

    Args:
        cases: Those without claims stay as they are.
        zeta: The impedance of free space, in ohms.
        tolerance: On each value, against its modulus.
        known: Values of the reference package that need no computing.
        digits: What to ask of the reference package, where the fast path cannot decide.
        workers: Processes for the reference package.
    """
    claims = [claim for claim in _claims(case.sample for case in cases) if claim.number is not None]
    of_fastpath = true_values((x for claim in claims for x in claim.result.needs if x not in known), zeta)
    of_reference = dict(known)

    def checked(claim: Claim) -> CheckedValue:
        """The claim against the best true values that have been found so far."""
        if claim.number is None:
            return CheckedValue.without_number(claim)
        needs = claim.result.needs
        if all(element in of_reference for element in needs):
            return CheckedValue.of(claim, claim.result.value(of_reference.__getitem__, zeta), "reference", tolerance)
        if all(element in of_reference or element in of_fastpath for element in needs):
            true = claim.result.value(lambda element: of_reference.get(element) or of_fastpath[element], zeta)
            return CheckedValue.of(claim, true, "fastpath", tolerance)
        return CheckedValue.without_number(claim._replace(fault="no true value could be confirmed", skipped=True))

    found = {id(claim): checked(claim) for claim in claims}
    unsettled = [claim for claim in claims if not found[id(claim)].true or found[id(claim)].needs_better_truth]
    wanted = (element for claim in unsettled for element in claim.result.needs if element not in of_reference)
    of_reference |= true_values(wanted, zeta, digits, workers)
    found |= {id(claim): checked(claim) for claim in unsettled}
    judged = []
    for case in cases:
        values = tuple(found.get(id(claim)) or checked(claim) for claim in _claims([case.sample]))
        judged.append(_case_with(case, values) if values else case)
    return judged
