"""Every claim beside its true value: the fast path's, unless the verdict needs the reference."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from statistics import median
from typing import Any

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


def _parts(elements: Sequence[Element], zeta: Fraction, digits: int | None) -> list[tuple[Any, ...]]:
    """Each that the package can confirm, with its two parts and its error. A `wide` number would not pickle."""
    found = []
    for element in elements:
        with suppress(AccuracyError, InputError):
            number, error = true_value(element, zeta, digits)
            found.append((element, exact("value", number.real), exact("value", number.imag), error))
    return found


def true_values(
    elements: Iterable[Element], zeta: Fraction, digits: int | None = None, workers: int = 1
) -> dict[Element, TrueValue]:
    """From the reference to so many `digits`, or else from the fast path. One that it cannot confirm is left out."""
    of_call: dict[StageCall, list[Element]] = defaultdict(list)
    for element in dict.fromkeys(elements):
        of_call[element.call].append(element)
    jobs = [partial(_parts, alike, zeta, digits) for alike in of_call.values()]
    found: dict[Element, TrueValue] = {}
    with Progress("true values" if digits is None else f"reference, {digits} digits", len(jobs)) as progress:
        for parts in (job() for job in jobs) if digits is None else (x for _, x in run_jobs(jobs, workers)):
            for element, real, imaginary, error in parts:
                found[element] = TrueValue(wide.mpc(widened(real), widened(imaginary)), error)
            progress.advance()
    return found


def _claims(samples: Iterable[Sample]) -> list[Claim]:
    return [claim for sample in samples if sample.of_report for claim in sample.of_report.claims]


def _two_terms(claim: Claim) -> Element:
    return Element(claim.result.call.with_keyword("form", "asymptotic"))


def _is_open_tail(sample: Sample) -> bool:
    """Whether it is a tail that does not say which form it is."""
    return bool(sample.of_report and sample.of_report.quantity == "tail" and "form" not in sample.of_report.cells)


def with_forms_settled(results: Results) -> Results:
    """The results, with each tail that names no form held to the form that its stage has been programmed in.

    The report gives two terms of an expansion for its tails. Those, corrected, are as right as the integral itself.
    """
    claims = [claim for claim in _claims(filter(_is_open_tail, results.samples)) if claim.number is not None]
    true = true_values((x for claim in claims for x in (claim.result.needs[0], _two_terms(claim))), results.zeta)
    changed: dict[int, Claim] = {}
    apart = {}
    for stage in TAILS:
        rows = [
            (claim, true[claim.result.needs[0]].number, true[_two_terms(claim)].number)
            for claim in claims
            if claim.result.call.stage == stage and claim.result.needs[0] in true and _two_terms(claim) in true
        ]
        rows = [(claim, whole, terms) for claim, whole, terms in rows if whole and whole != terms]
        # Where the forms agree to the rounding of a double, a value says nothing of which it is.
        telling = [row for row in rows if abs(row[2] / row[1] - 1) > 1e-12]
        shares = [abs(claim.number - terms) / (abs(claim.number - whole) or 1e-300) for claim, whole, terms in telling]
        if shares and _NEARER * median(shares) < 1:
            changed |= {id(x): x._replace(result=x.result._replace(needs=(_two_terms(x),))) for x, *_ in rows}
            apart[stage] = float(max(abs(terms / whole - 1) for _, whole, terms in rows))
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
    """The row's verdict is the worst of its values', and of its antenna's if it has one."""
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
        known: Values of the reference that need no computing.
        digits: What to ask of the reference, where the fast path cannot decide.
        workers: Processes for the reference.
    """
    claims = [claim for claim in _claims(case.sample for case in cases) if claim.number is not None]
    fast = true_values((x for claim in claims for x in claim.result.needs if x not in known), zeta)
    slow = dict(known)

    def checked(claim: Claim) -> CheckedValue:
        if claim.number is None:
            return CheckedValue.without_number(claim)
        needs = claim.result.needs
        if all(element in slow for element in needs):
            return CheckedValue.of(claim, claim.result.value(slow.__getitem__, zeta), "reference", tolerance)
        if all(element in slow or element in fast for element in needs):
            true = claim.result.value(lambda element: slow.get(element) or fast[element], zeta)
            return CheckedValue.of(claim, true, "fastpath", tolerance)
        return CheckedValue.without_number(claim._replace(fault="no true value could be confirmed", skipped=True))

    found = {id(claim): checked(claim) for claim in claims}
    close = [x for x in claims if not found[id(x)].true or found[id(x)].needs_better_truth]
    slow |= true_values((x for claim in close for x in claim.result.needs if x not in slow), zeta, digits, workers)
    found |= {id(claim): checked(claim) for claim in close}
    judged = []
    for case in cases:
        values = tuple(found.get(id(claim)) or checked(claim) for claim in _claims([case.sample]))
        judged.append(_case_with(case, values) if values else case)
    return judged
