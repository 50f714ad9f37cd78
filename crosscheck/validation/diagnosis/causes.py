"""The likely causes of a failure, as the assessment states them.

`likely_causes` is the way into the diagnosis, and `Outcome.of` calls it. It picks the rows to try, and asks `choice`
for the best explanation and its close rivals. A mistake is named as a cause only if all of those contain it.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...readers.samples import Results
from ..comparisons import Case
from ..findings import Finding
from ..series import Series
from ..tolerances import FAIL
from .choice import MESH_ERROR, contenders, contributions_of
from .evidence import Evidence, has_susceptance, spread_rows
from .explanations import Explanation
from .ground import ground_approximation
from .mistakes import FoundMistake
from .sizes import describe_size
from .symptoms import short_segments, unstable

#: Causes are tried on this many rows, spread over the file.
_ROWS = 32


class Cause(NamedTuple):
    """One mistake that the solver is likely to have made."""

    #: What programs know it by, such as "time_convention".
    name: str
    #: What is wrong and what to do about it, in whole sentences.
    message: str
    #: How many rows it accounts for, of those that it was tried on. Both are 0 if the run shows it with no fit.
    explained: int
    tried: int
    #: The largest relative error of Y that it leaves in those rows, or of G where that alone is judged.
    #: It is NaN if nothing was fitted. For a stage of the 1968 report it is the error of that stage's values.
    remainder: float
    #: The values that were fitted, for the JSON.
    figures: Mapping[str, float | str] = {}


class Diagnosis(NamedTuple):
    """What is known of why a run failed."""

    causes: Sequence[Cause] = ()
    #: A hint that the rows cannot tell some causes apart, if that is so.
    findings: Sequence[Finding] = ()
    #: For each row that the causes account for: G + jB in siemens, as it would be without them.
    mended: Sequence[tuple[Case, complex]] = ()


def _descriptions(explanation: Explanation) -> list[FoundMistake]:
    """Describe each part of an explanation: its mistakes in their order, its other antenna, and its effective size."""
    left = explanation.remainder.left
    left_at_stated_size = explanation.at_stated_size().remainder.left
    # The better the fit, the more digits its figures are given to: from 3 to 6.
    digits = -math.floor(math.log10(np.clip(left_at_stated_size, 1e-6, 1e-3)))
    found = [mistake.describe(figures, digits) for mistake, figures in explanation.made]
    if explanation.solved.other:
        found.append(explanation.solved.other.description)
    if explanation.size is not None:
        found.append(describe_size(explanation.evidence, explanation.size, left_at_stated_size, left))
    return found


def _notable(explanation: Explanation) -> list[FoundMistake]:
    """The descriptions of those parts of an explanation that are worth naming.

    A lone part always is. Of several, the largest mistake is named, and so is any that changes the values as much as an
    ordinary mesh does. An effective size is never named beside a mistake: `contributions_of` has no entry for it.
    """
    found = _descriptions(explanation)
    if len(found) < 2:
        return found
    effects = [part.effect for part in contributions_of(explanation)]
    least = min(max(effects), MESH_ERROR)
    return [description for description, effect in zip(found, effects, strict=False) if effect >= least]


def _message(description: FoundMistake, results: Results) -> str:
    """A mistake's words, followed by the options that allow for it if the results came from a file.

    Options are no use for a live solver, which is told its antennas and has to be mended.
    """
    if description.options and results.account.used:
        return f"{description.words} To allow for it, give {description.options}."
    return description.words


def _rivalry(rivals: Sequence[list[FoundMistake]], agreed: set[str], results: Results) -> list[Finding]:
    """A hint that there is surely one more cause, though the rows cannot tell which; or else nothing.

    That is so if every one of the `rivals` has a mistake besides those whose names are `agreed` among them all.
    """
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
    """Name the parts of the best explanation that its close rivals have too."""
    explanations = contenders(evidence)
    rivals = [_notable(explanation) for explanation in explanations]
    agreed = set.intersection(*({found.name for found in rival} for rival in rivals))
    findings = _rivalry(rivals, agreed, evidence.results)
    if not agreed:
        return Diagnosis(findings=findings)

    # One name may stand for several mistakes. So the words are those of a rival that needs no other, if there is one.
    whole = (index for index, rival in enumerate(rivals) if {found.name for found in rival} == agreed)
    chosen = next(whole, 0)
    # Drop the parts that are not named, so that the stated remainder is what the named causes alone leave.
    best = explanations[chosen]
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
        for found in rivals[chosen]
        if found.name in agreed
    ]
    mended = [(evidence.cases[row], complex(evidence.true[row] * ratios[row])) for row in rows]
    return Diagnosis(causes, findings, mended)


def _symptom_as_cause(description: FoundMistake) -> Cause:
    return Cause(
        description.name, description.words, explained=0, tried=0, remainder=math.nan, figures=description.figures
    )


def likely_causes(results: Results, cases: Sequence[Case], series: Sequence[Series]) -> Diagnosis:
    """Diagnose the rows that fail. It is better to name no cause than a wrong one, so the answer may be empty.

    `cases` are the judged rows of `results`, and `series` are the series of meshes among them. Rows that a finer mesh
    supersedes are left out of the fit, and so are rows of G alone if most rows have a B.
    """
    symptom = unstable(cases) or short_segments(cases, series) or ground_approximation(results, cases)
    if symptom:
        return Diagnosis([_symptom_as_cause(symptom)])
    cases = [case for case in cases if case.parts and case.truth and not case.coarse]
    if 2 * sum(map(has_susceptance, cases)) > len(cases):
        cases = list(filter(has_susceptance, cases))
    cases = spread_rows(cases, _ROWS)
    if all(case.verdict != FAIL for case in cases):
        return Diagnosis()
    with np.errstate(all="ignore"):  # Wild values and rows without a prediction turn into NaN, and match nothing.
        return _diagnosis(Evidence(cases, results))
