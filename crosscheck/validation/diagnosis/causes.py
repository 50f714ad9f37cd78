"""The likely cause of a failure: known mistakes that, made on purpose, give the solver's values."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from fastpath.numerics.arrays import Array

from ...readers.samples import Results
from ..comparisons import Case
from ..tolerances import FAIL
from . import sizes
from .evidence import MANY, Evidence, has_susceptance, rms
from .explanations import Explanation, Outcome
from .fits import Fit, fits
from .mistakes import Mistake, Problem, Slip, problems, slips
from .sizes import Resizable

#: A cause is tried on this many rows, spread over the file. One that needs new solutions is first tried on a few,
#: and only the best of those go on. Only the best explanations are tried with an effective size.
_ROWS, _FIRST_ROWS, _PROBLEMS, _RESIZED = 32, 6, 3, 12
#: These three are also found all together; any other mistake, with one more.
_TOGETHER = ["time_convention", "dipole", "millisiemens"]
#: The most that a mesh is taken to scale the admittance by.
_BIAS = 0.05
#: Explanations whose scores are within this factor cannot be told apart.
_TIE = 1.15
#: The most that an explanation may leave: in root mean square, and of the error that there was.
_MOST_LEFT = 0.2
#: An effective size needs this many rows, and makes the error this many times smaller on few rows and on many.
_FEWEST_FOR_SIZE, _SIZE_GAIN = 4, (10, 1.6)
#: Beside another cause, an effective size or a fit is named only where it is more than a fine mesh explains. A fit
#: may instead be this many times what is left.
_NOTABLE, _SHARP = 0.04, 10


class Cause(NamedTuple):
    name: str
    message: str
    #: How many rows it explains, of those that it was tried on.
    explained: int
    tried: int
    #: The largest relative error of Y that it leaves in those rows, or of G where that alone is judged.
    remainder: float
    #: The values that were fitted, for the JSON.
    figures: Mapping[str, float | str] = {}


def _spread(cases: Sequence[Case], most: int) -> list[Case]:
    """So many of the cases, with the worst among them. Even steps would let a far reference plane pass for a near."""
    if len(cases) <= most:
        return list(cases)
    rows = {int((n + (n * n * 0.618034) % 1) * len(cases) / (most - 1)) for n in range(most - 1)}
    return [cases[row] for row in sorted({*rows, max(range(len(cases)), key=lambda row: cases[row].excess)})]


def _explanations(evidence: Evidence, solved: Resizable, problem: Problem | None) -> Iterator[Explanation]:
    """This problem with every set of other mistakes that may go with it."""
    others: list[Slip | Fit] = [*slips(evidence), *fits(evidence)]
    sets = [chosen for count in range(2 if problem else 3) for chosen in combinations(others, count)]
    if not problem:
        sets += [chosen for chosen in combinations(others, 3) if [m.name for m in chosen] == _TOGETHER]
    for chosen in sets:
        names = [mistake.name for mistake in (*chosen, problem) if mistake]
        if len(set(names)) == len(names):
            fixed, free = (
                tuple(m for m in chosen if isinstance(m, Slip)),
                tuple(m for m in chosen if isinstance(m, Fit)),
            )
            yield Explanation(evidence, solved, problem, fixed, free)


def _solving(evidence: Evidence, problem: Problem | None) -> Resizable:
    if problem is None:
        return Resizable(evidence, evidence.questions)
    return Resizable(evidence, [problem.change(question) for question in evidence.questions], problem.factor)


def _promising(evidence: Evidence) -> list[Problem]:
    """The other problems that do better than the stated one on a few of the rows that fail."""
    failed = [case for case in evidence.cases if case.verdict == FAIL]
    few = Evidence(_spread(failed, _FIRST_ROWS), evidence.zeta)

    def best(problem: Problem | None) -> float:
        found = _explanations(few, _solving(few, problem), problem)
        return min(_typical(each.plain.remainder.errors) * 1.5 ** len(each.mistakes) for each in found)

    stated, scores = best(None), {problem: best(problem) for problem in problems(evidence)}
    least = min(scores.values(), default=math.inf)
    hopeful = [problem for problem, score in scores.items() if score < min(1.25 * stated, 2 * least)]
    return sorted(hopeful, key=scores.__getitem__)[:_PROBLEMS]


def _typical(errors: Array) -> float:
    """The root mean square of the better rows, since the few include the worst of all."""
    ordered = np.sort(np.nan_to_num(abs(errors), nan=math.inf))
    return rms(ordered[: len(ordered) - len(ordered) // 3]) + 1e-14


def _rivals(evidence: Evidence, errors: Array, true: Array, rows: Array, offsets: bool) -> Iterator[float]:
    """What free fits that mean nothing leave of `errors`. A fitted cause counts only where it does better."""
    true, seen = true[rows], (true * np.exp(errors))[rows]
    weight = abs(true) ** -2.0

    def slope(x: Array, y: Array) -> complex:
        return complex(np.vdot(weight * x, y) / np.vdot(weight * x, x))

    rivals = [true * slope(true, seen)]
    if evidence.whole:
        rivals.append(true.real * slope(true.real, seen.real) + 1j * true.imag * slope(true.imag, seen.imag))
    if offsets:
        rivals.append(true + slope(np.ones(len(rows)), seen - true))
    return (rms(np.log(seen / rival)) for rival in rivals)


def _is_needed(mistake: Mistake, explanation: Explanation, lesser: Explanation) -> bool:
    """Whether the rows show this mistake, against the `lesser` explanation that lacks it."""
    evidence, burden, after = explanation.evidence, mistake.burden, explanation.outcome.remainder
    before, rows = lesser.plain.remainder.errors, after.rows
    tries = math.prod(guess.tries for guess in explanation.outcome.guesses) if isinstance(mistake, Fit) else 1
    if evidence.weight(before, after) < burden.weight + math.log10(tries):
        return False
    # A row that is left out, and is nearer to the true value than to the prediction, refutes it.
    if (abs(after.errors) > 3 * abs(before) + 8 * after.left + evidence.rounding).any():
        return False
    if isinstance(mistake, Fit):
        if mistake.name == "reference_impedance":
            return True
        rivals = _rivals(evidence, before, lesser.plain.predicted, rows, offsets=mistake.name == "reference_plane")
        return not any(left < (3 if len(rows) < MANY else 1.5) * after.left for left in rivals)
    effect = (before - explanation.plain.remainder.errors)[rows]
    if explanation.outcome is not explanation.plain or not np.isfinite(effect).all():
        return True
    share = np.vdot(effect, before[rows]).real / np.vdot(effect, effect).real
    return bool(abs(share - 1) <= max(burden.leeway, rms(before[rows] - share * effect) / rms(effect)))


def _holds(explanation: Explanation, stated: Resizable) -> bool:
    evidence, outcome = explanation.evidence, explanation.outcome
    after, rows = outcome.remainder, outcome.remainder.rows
    if not after.left <= _MOST_LEFT or not evidence.failed[rows].any():
        return False
    mistakes = explanation.mistakes
    if evidence.weight(np.log(evidence.seen / evidence.true), after) < sum(m.burden.weight for m in mistakes):
        return False
    # A small G hides in abs(Y), so look at it alone.
    plain = explanation.plain
    was = abs(evidence.seen.real / evidence.true.real - 1) + evidence.rounding * abs(evidence.seen / evidence.true.real)
    if np.median((abs(explanation.undone(plain.guesses).real / plain.predicted.real - 1) / (was + 1e-12))[rows]) > 10:
        return False
    return all(_is_needed(mistake, explanation, explanation.without(mistake, stated)) for mistake in mistakes)


def _size_holds(explanation: Explanation) -> bool:
    evidence, before, after = explanation.evidence, explanation.plain.remainder, explanation.outcome.remainder
    few = min(1, max(0, MANY / len(after.rows) - 1))
    gain = _SIZE_GAIN[0] ** few * _SIZE_GAIN[1] ** (1 - few)
    if not gain * after.left < before.left or after.left > _MOST_LEFT or evidence.weight(before.errors, after) < 2:
        return False
    rivals = _rivals(evidence, before.errors, explanation.plain.predicted, after.rows, offsets=False)
    return not any(left < gain**0.5 * after.left for left in rivals)


def _cause(explanation: Explanation, outcome: Outcome, name: str, words: tuple[str, Mapping[str, float]]) -> Cause:
    rows = outcome.remainder.rows
    left = float(abs(np.expm1(outcome.remainder.errors[rows])).max())
    return Cause(name, words[0], len(rows), len(explanation.evidence.cases), left, words[1])


def _causes(explanation: Explanation) -> Iterator[Cause]:
    outcome = explanation.outcome
    before = explanation.unsized(outcome).left
    guesses = dict(zip(explanation.fits, outcome.guesses, strict=True))
    for mistake in explanation.mistakes:
        slight = min(_NOTABLE, _SHARP * outcome.remainder.left) * (len(explanation.mistakes) > 1)
        if isinstance(mistake, Fit) and explanation.effect(mistake, outcome) < slight:
            continue
        words = mistake.described(guesses[mistake]) if isinstance(mistake, Fit) else (mistake.message, {})
        yield _cause(explanation, outcome, mistake.name, words)
    if (before > _NOTABLE or not explanation.mistakes) and _size_holds(explanation):
        words = sizes.described(explanation.evidence, outcome.size, before, outcome.remainder.left)
        yield _cause(explanation, outcome, "effective_size", words)


def _is_distinct(explanation: Explanation) -> bool:
    """A fitted reference impedance that is a factor of 2 or of 1000, but for the solver's own error, is that slip.

    Nor can it be told from either when they are made together.
    """
    plain = explanation.plain
    for fit, guess in zip(explanation.fits, plain.guesses, strict=True):
        nearest = min(abs(abs(guess.value) - math.log(factor)) for factor in (2, 1000))
        scaled = any(slip.name in _TOGETHER[1:] for slip in explanation.slips)
        if fit.name == "reference_impedance" and (scaled or nearest < min(_BIAS, _SHARP * plain.remainder.left)):
            return False
    return explanation.score < math.inf


def _ranked(evidence: Evidence, stated: Resizable) -> list[Explanation]:
    """Every explanation, the best first."""
    found = [*_explanations(evidence, stated, None)]
    nothing = found[0]
    for problem in _promising(evidence):
        found += _explanations(evidence, _solving(evidence, problem), problem)
    found = sorted((each for each in found if each is nothing or _is_distinct(each)), key=lambda each: each.score)
    exact = found[0].plain.remainder.left <= 2 * rms(evidence.rounding)
    if exact or not evidence.one_antenna or len(set(evidence.antennas)) < _FEWEST_FOR_SIZE:
        return found
    worth = [each for each in found[:_RESIZED] if each is not nothing and each.score < 3 * found[0].score]
    for each in (found := [nothing, *worth]):
        each.estimate_size()
    # The first order can mislead either way, so the winner is always one whose size was settled.
    unsettled = list(found)
    while (best := min(found, key=lambda each: each.score)) and any(best is each for each in unsettled):
        for each in [each for each in unsettled if each is best or each is nothing]:
            unsettled = [other for other in unsettled if other is not each]
            if each.outcome is not each.plain and (each is best or each.score < 3 * best.score):
                each.settle_size()
    return sorted(found, key=lambda each: each.score)


def likely_causes(results: Results, cases: Sequence[Case]) -> list[Cause]:
    """The best explanation, and any other that the data cannot tell from it; nothing if none fits."""
    cases = [case for case in cases if case.parts and case.truth and not case.coarse]
    if 2 * sum(map(has_susceptance, cases)) > len(cases):
        cases = list(filter(has_susceptance, cases))
    cases = _spread(cases, _ROWS)
    if all(case.verdict != FAIL for case in cases):
        return []
    causes: dict[str, Cause] = {}
    held: list[set[str]] = []
    with np.errstate(all="ignore"):  # Wild values and rows without a prediction turn into NaN, and match nothing.
        evidence = Evidence(cases, results.zeta)
        stated = _solving(evidence, None)
        ranked = _ranked(evidence, stated)
        for explanation in ranked:
            if not explanation.score <= _TIE * ranked[0].score < math.inf:
                break
            names = {mistake.name for mistake in explanation.mistakes}
            if not any(names >= lesser for lesser in held) and _holds(explanation, stated):
                held.append(names)
                lead = "Or else, as these rows cannot tell them apart. " if causes else ""
                for cause in _causes(explanation):
                    causes.setdefault(cause.name, cause._replace(message=lead + cause.message))
    return list(causes.values())
