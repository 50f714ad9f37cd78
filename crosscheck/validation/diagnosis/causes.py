"""The likely causes of a failure, as a report gives them."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...readers.samples import Results
from ..comparisons import Case
from ..findings import Finding
from ..series import Series
from ..tolerances import FAIL
from .choice import MESH_ERROR, contenders, shares_of
from .evidence import Evidence, has_susceptance, spread
from .explanations import Explanation
from .mistakes import FoundMistake
from .sizes import describe_size
from .symptoms import short_segments, unstable

#: Causes are tried on this many rows, spread over the file.
_ROWS = 32


class Cause(NamedTuple):
    """One mistake that the solver is likely to have made."""

    name: str
    message: str
    #: How many rows it accounts for, of those that it was tried on. Both are 0 if the run shows it with no fit.
    explained: int
    tried: int
    #: The largest relative error of Y that it leaves in those rows, or of G where that alone is judged.
    remainder: float
    #: The values that were fitted, for the JSON.
    figures: Mapping[str, float | str] = {}


class Diagnosis(NamedTuple):
    """What is known of why a run failed."""

    causes: Sequence[Cause] = ()
    #: That the rows cannot tell some causes apart, if that is so.
    findings: Sequence[Finding] = ()
    #: For each row that the causes account for: G + jB in siemens, as it would be without them.
    mended: Sequence[tuple[Case, complex]] = ()


def _descriptions(explanation: Explanation) -> list[FoundMistake]:
    """Of its mistakes in their order, of its other antenna, and of its effective size."""
    left, unsized = explanation.remainder.left, explanation.at_stated_size().remainder.left
    digits = -math.floor(math.log10(np.clip(unsized, 1e-6, 1e-3)))
    found = [mistake.describe(figures, digits) for mistake, figures in explanation.made]
    if explanation.solved.other:
        found.append(explanation.solved.other.description)
    if explanation.size is not None:
        found.append(describe_size(explanation.evidence, explanation.size, unsized, left))
    return found


def _notable(explanation: Explanation) -> list[FoundMistake]:
    """Beside the largest mistake, no effective size is named, nor whatever does no more than an ordinary mesh."""
    found = _descriptions(explanation)
    if len(found) < 2:
        return found
    effects = [share.effect for share in shares_of(explanation)]
    least = min(max(effects), MESH_ERROR)
    return [description for description, effect in zip(found, effects, strict=False) if effect >= least]


def _message(description: FoundMistake, results: Results) -> str:
    """Options help only one who has given a file. A live solver is told its antennas, and has to be mended."""
    if description.options and results.account.used:
        return f"{description.words} To allow for it, give {description.options}."
    return description.words


def _rivalry(rivals: Sequence[list[FoundMistake]], agreed: set[str], results: Results) -> list[Finding]:
    """Says so if there is surely one more cause, though the rows cannot tell which."""
    doubtful = [[found for found in rival if found.name not in agreed] for rival in rivals]
    if not all(doubtful):
        return []
    by_name: dict[str, FoundMistake] = {}
    for rival in doubtful:
        by_name.setdefault(rival[0].name, rival[0])
    listed = " Or else: ".join(_message(found, results) for found in list(by_name.values())[:3])
    message = f"These rows cannot tell which of these is the cause; a wider sweep may. {listed}"
    return [Finding("rival_causes", "Hint", message, {"causes": list(by_name)})]


def _diagnosis(evidence: Evidence) -> Diagnosis:
    """From the explanation that is best, as far as its close rivals agree with it."""
    explanations = contenders(evidence)
    rivals = [_notable(explanation) for explanation in explanations]
    agreed = set.intersection(*({found.name for found in rival} for rival in rivals))
    findings = _rivalry(rivals, agreed, evidence.results)
    if not agreed:
        return Diagnosis(findings=findings)

    # What is left is that of the causes which are named, and of no others.
    best = explanations[0]
    named = best if "effective_size" in agreed else best.at_stated_size()
    for made, description in zip(best.made, _descriptions(best), strict=False):
        if description.name not in agreed:
            named = named.without(made)
    if best.solved.other and best.solved.other.description.name not in agreed:
        named = named.on_stated_antenna()
    ratios = named.undone / named.true
    rows = np.sort(best.remainder.rows)
    left = float(abs(ratios[rows] - 1).max())
    causes = [
        Cause(found.name, _message(found, evidence.results), len(rows), len(evidence.cases), left, found.figures)
        for found in rivals[0]
        if found.name in agreed
    ]
    return Diagnosis(
        causes, findings, [(evidence.cases[row], complex(evidence.true[row] * ratios[row])) for row in rows]
    )


def _shown(description: FoundMistake) -> Cause:
    return Cause(description.name, description.words, 0, 0, math.nan, description.figures)


def likely_causes(results: Results, cases: Sequence[Case], series: Sequence[Series]) -> Diagnosis:
    """The causes of the rows that fail. It is better to name none than a wrong one."""
    symptom = unstable(cases) or short_segments(cases, series)
    if symptom:
        return Diagnosis([_shown(symptom)])
    cases = [case for case in cases if case.parts and case.truth and not case.coarse]
    if 2 * sum(map(has_susceptance, cases)) > len(cases):
        cases = list(filter(has_susceptance, cases))
    cases = spread(cases, _ROWS)
    if all(case.verdict != FAIL for case in cases):
        return Diagnosis()
    with np.errstate(all="ignore"):  # Wild values and rows without a prediction turn into NaN, and match nothing.
        return _diagnosis(Evidence(cases, results))
