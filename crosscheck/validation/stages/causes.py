"""The likely causes of wrong stages, as the assessment states them.

`stage_causes` splits each wrong stage's values into groups, asks `explanations` for the best explanation of each, and
merges those that name the same mistake. `errata_of_antennas` does the same for plain admittances, in which some errata
of the 1968 report show too. `Outcome.of` uses both.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from reference.problem import InputError

from ...quantities.entries import Result
from ...quantities.stages import admittance_element
from ...quantities.truth import TrueValue
from ...readers.claims import Claim
from ..comparisons import Case
from ..diagnosis.causes import Cause
from ..tolerances import FAIL, PASS
from .explanations import Match, StageExplanation, best_explanation, place_of
from .values import CheckedValue
from .verdicts import StageVerdict


class _Description(NamedTuple):
    """What a `Cause` is to say of one part of an explanation."""

    name: str
    words: str
    figures: dict[str, Any]


class _Occurrence(NamedTuple):
    """One place where a cause shows."""

    #: A stage, and its region if it has one, as in "beta coax".
    place: str
    match: Match
    description: _Description


def _factor_text(factor: complex) -> str:
    """A complex factor as text, without a negligible part, and with enough digits to tell it from 1."""
    real, imaginary = (part if abs(part) > 1e-5 * abs(factor) else 0 for part in (factor.real, factor.imag))
    digits = 3 + max(2, math.ceil(-math.log10(abs(factor - 1) or 1)))
    if real and imaginary:
        return f"({real:.{digits}g} {'-' if imaginary < 0 else '+'} {abs(imaginary):.{digits}g}i)"
    return f"{real:.{digits}g}" if real else f"{imaginary:.{digits}g}i"


def _descriptions(explanation: StageExplanation) -> Iterator[_Description]:
    """Describe each cause in an explanation. The faults of one equation are one cause."""
    by_equation = defaultdict(list)
    for mistake in explanation.mistakes:
        by_equation[mistake.equation or mistake.key].append(mistake)
    for mistakes in by_equation.values():
        first = mistakes[0]
        figures = {mistake.figure.name: explanation.figure for mistake in mistakes if mistake.figure}
        words = "; and ".join(mistake.words.format(figure=f"{explanation.figure:.4g}") for mistake in mistakes)
        if first.equation:
            message = f"This is equation [{first.equation}] as printed, and {words}."
            yield _Description(first.cause, message, {"equation": first.equation, **figures})
        else:
            yield _Description(first.cause, words, figures)
    if explanation.conjugated:
        words = "The values are conjugated, as under exp(+j w t). The report has exp(-i w t), where Y = G - iB."
        yield _Description("time_convention", words, {})
    if explanation.factor is not None:
        factor = explanation.factor
        words = f"The values are {_factor_text(factor)} times the true ones."
        yield _Description("factor", words, {"real": factor.real, "imaginary": factor.imag})


def _causes(matches: Sequence[tuple[str, Match]]) -> list[Cause]:
    """Each cause once, with all the places where it shows. `matches` holds places with their best explanations."""
    alike = defaultdict(list)
    for place, match in matches:
        for description in _descriptions(match.explanation):
            key = description.name, description.figures.get("equation", description.words)
            alike[key].append(_Occurrence(place, match, description))
    causes = []
    for occurrences in alike.values():
        places = list(dict.fromkeys(occurrence.place for occurrence in occurrences))
        name, words, figures = occurrences[0].description
        # "beta coax" is written as "beta (coax)".
        where = ", ".join(f"{place.replace(' ', ' (')})" if " " in place else place for place in places)
        causes.append(
            Cause(
                name,
                f"{words} It shows in {where}.",
                explained=sum(occurrence.match.explained for occurrence in occurrences),
                tried=sum(occurrence.match.tried for occurrence in occurrences),
                remainder=max(occurrence.match.remainder for occurrence in occurrences),
                figures={**figures, "stage": places[0].split()[0]},
            )
        )
    return causes


def _failing_groups(stage: StageVerdict) -> Iterator[list[CheckedValue]]:
    """The groups of a stage's values that have a failure, each of which one explanation must serve.

    A group has one region and one kind of result, and its antennas are all infinite or all finite. Of graded cases only
    those up to the easiest grade that fails are used: in a corner, rounding may hide the cause.
    """
    groups = defaultdict(list)
    for row in stage.values:
        result = row.value.claim.result
        judged_as_antenna = row.case.parts and result.name == "admittance"
        if row.value.true and not judged_as_antenna:
            infinite = result.call.arguments[-1] == math.inf
            groups[place_of(row.value), result.name, infinite].append(row)
    for rows in groups.values():
        failed = [row.rank for row in rows if row.value.verdict == FAIL]
        if failed:
            yield [row.value for row in rows if row.rank <= min(failed)]


def stage_causes(stages: Sequence[StageVerdict], zeta: Fraction) -> list[Cause]:
    """The causes that explain the wrong ones among `stages`, in the report's order. `zeta` is in ohms."""
    found = []
    for stage in stages:
        for values in _failing_groups(stage):
            match = best_explanation(values, zeta)
            if match:
                is_imaginary = all(value.true and not value.true.number.real for value in values)
                found.append((place_of(values[0]), match, is_imaginary))
    # An imaginary value's conjugate is its negative. That is the time convention only if another stage shows so.
    surely_conjugated = any(match.explanation.conjugated and not is_imaginary for _, match, is_imaginary in found)
    matches = []
    for place, match, _ in found:
        if match.explanation.conjugated and not surely_conjugated:
            match = match._replace(explanation=match.explanation._replace(conjugated=False, factor=-1 + 0j))
        matches.append((place, match))
    return _causes(matches)


def _as_value(case: Case) -> CheckedValue | None:
    """An antenna's admittance as a value of a stage, G - iB, if it rests on the infinite monopole's; otherwise None.

    That holds for an infinite monopole on a cable or a frill, and for a finite one by eq. [35].
    """
    sample = case.sample
    y = case.deviation
    if not y or len(case.parts) < 2 or sample.widthless or case.coarse:
        return None
    if sample.model.arm is not None and sample.method != "report":
        return None
    try:
        result = Result("admittance", (admittance_element(sample.model, sample.method),))
    except InputError:
        return None
    whole = case.measures[0]  # The error of Y.
    allowed = max(part.allowed for part in case.parts) / abs(y.true)
    verdict = FAIL if case.verdict == FAIL and whole.error > allowed else PASS
    claim = Claim(result, y.yours.conjugate())
    true = TrueValue(y.true.conjugate(), 0)
    return CheckedValue(claim, verdict, true, error=whole.error, slack=whole.doubt, allowed=allowed)


def errata_of_antennas(cases: Sequence[Case], zeta: Fraction) -> list[Cause]:
    """The errata of the 1968 report that explain the failures among rows of plain admittances; most often none.

    Such rows are judged as an antenna's, with no stage before them. `zeta` is the impedance of free space, in ohms.
    """
    if all(case.verdict != FAIL for case in cases):
        return []
    groups = defaultdict(list)
    for value in filter(None, map(_as_value, cases)):
        groups[value.stage].append(value)
    matches = []
    for stage, values in groups.items():
        if any(value.verdict == FAIL for value in values):
            match = best_explanation(values, zeta, errata_alone=True)
            if match:
                matches.append((stage, match))
    return _causes(matches)
