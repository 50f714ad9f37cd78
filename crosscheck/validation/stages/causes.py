"""The likely causes of wrong stages, in words."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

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


def _factor_text(factor: complex) -> str:
    real, imaginary = (part if abs(part) > 1e-5 * abs(factor) else 0 for part in (factor.real, factor.imag))
    digits = 3 + max(2, math.ceil(-math.log10(abs(factor - 1) or 1)))
    if real and imaginary:
        return f"({real:.{digits}g} {'-' if imaginary < 0 else '+'} {abs(imaginary):.{digits}g}i)"
    return f"{real:.{digits}g}" if real else f"{imaginary:.{digits}g}i"


def _findings(explanation: StageExplanation) -> Iterator[tuple[str, str, dict[str, Any]]]:
    """The name, the words and the figures of each cause. The faults of one equation are one cause."""
    by_equation = defaultdict(list)
    for mistake in explanation.mistakes:
        by_equation[mistake.equation or mistake.key].append(mistake)
    for mistakes in by_equation.values():
        first = mistakes[0]
        figures = {mistake.figure.name: explanation.figure for mistake in mistakes if mistake.figure}
        words = "; and ".join(mistake.words.format(figure=f"{explanation.figure:.4g}") for mistake in mistakes)
        if first.equation:
            message = f"This is equation [{first.equation}] as printed, and {words}."
            yield first.cause, message, {"equation": first.equation, **figures}
        else:
            yield first.cause, words, figures
    if explanation.conjugated:
        words = "The values are conjugated, as under exp(+j w t). The report has exp(-i w t), where Y = G - iB."
        yield "time_convention", words, {}
    if explanation.factor is not None:
        factor = explanation.factor
        words = f"The values are {_factor_text(factor)} times the true ones."
        yield "factor", words, {"real": factor.real, "imaginary": factor.imag}


def _causes(matches: Sequence[tuple[str, Match]]) -> list[Cause]:
    """Each cause once, with all the places where it shows."""
    alike = defaultdict(list)
    for place, match in matches:
        for name, words, figures in _findings(match.explanation):
            alike[name, figures.get("equation", words)].append((place, match, words, figures))
    causes = []
    for (name, _), found in alike.items():
        places = list(dict.fromkeys(place for place, *_ in found))
        _, _, words, figures = found[0]
        where = ", ".join(f"{place.replace(' ', ' (')})" if " " in place else place for place in places)
        causes.append(
            Cause(
                name,
                f"{words} It shows in {where}.",
                sum(match.explained for _, match, *_ in found),
                sum(match.tried for _, match, *_ in found),
                max(match.remainder for _, match, *_ in found),
                {**figures, "stage": places[0].split()[0]},
            )
        )
    return causes


def _failing_groups(stage: StageVerdict) -> Iterator[list[CheckedValue]]:
    """Values that one explanation must serve: those of one region and one result, of infinite antennas or of finite.

    Of graded cases only those up to the easiest grade that fails are used: in a corner, rounding may hide the cause.
    """
    groups = defaultdict(list)
    for row in stage.values:
        result = row.value.claim.result
        judged_as_antenna = row.case.parts and result.name == "admittance"
        if row.value.true and not judged_as_antenna:
            groups[place_of(row.value), result.name, result.call.arguments[-1] == math.inf].append(row)
    for rows in groups.values():
        failed = [row.rank for row in rows if row.value.verdict == FAIL]
        if failed:
            yield [row.value for row in rows if row.rank <= min(failed)]


def stage_causes(stages: Sequence[StageVerdict], zeta: Fraction) -> list[Cause]:
    """What explains each wrong stage, in the report's order."""
    found = []
    for values in (values for stage in stages for values in _failing_groups(stage)):
        match = best_explanation(values, zeta)
        if match:
            is_imaginary = all(value.true and not value.true.number.real for value in values)
            found.append((place_of(values[0]), match, is_imaginary))
    # An imaginary value's conjugate is its negative. That is the time convention only if another stage shows so.
    shown = any(match.explanation.conjugated and not is_imaginary for _, match, is_imaginary in found)
    matches = []
    for place, match, _ in found:
        if match.explanation.conjugated and not shown:
            match = match._replace(explanation=match.explanation._replace(conjugated=False, factor=-1 + 0j))
        matches.append((place, match))
    return _causes(matches)


def _as_value(case: Case) -> CheckedValue | None:
    """The admittance of one of the report's own antennas, where it rests on the infinite monopole's."""
    sample, y = case.sample, case.deviation
    if not y or len(case.parts) < 2 or sample.widthless or case.coarse:
        return None
    if sample.model.arm is not None and sample.method != "report":
        return None
    try:
        result = Result("admittance", (admittance_element(sample.model, sample.method),))
    except InputError:
        return None
    whole, allowed = case.measures[0], max(part.allowed for part in case.parts) / abs(y.true)
    verdict = FAIL if case.verdict == FAIL and whole.error > allowed else PASS
    claim, true = Claim(result, y.yours.conjugate()), TrueValue(y.true.conjugate(), 0)
    return CheckedValue(claim, verdict, true, error=whole.error, slack=whole.doubt, allowed=allowed)


def errata_of_antennas(cases: Sequence[Case], zeta: Fraction) -> list[Cause]:
    """The errata that explain admittances which were judged as an antenna's, with no stage before them."""
    if all(case.verdict != FAIL for case in cases):
        return []
    groups = defaultdict(list)
    for value in filter(None, map(_as_value, cases)):
        groups[value.stage].append(value)
    matches = []
    for stage, values in groups.items():
        match = any(value.verdict == FAIL for value in values) and best_explanation(values, zeta, errata_alone=True)
        if match:
            matches.append((stage, match))
    return _causes(matches)
