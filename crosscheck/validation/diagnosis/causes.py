"""The likely cause of a failure: a known mistake that, made on purpose, gives the solver's values."""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from typing import NamedTuple

import numpy as np

from fastpath.numerics.arrays import Array
from reference.problem import FREE_SPACE_IMPEDANCE, PI

from ...readers.samples import Results
from ..comparison import Case
from ..tolerances import FAIL
from ..truth import Question, Truth, other_end, quick, resized
from .evidence import Evidence, Match
from .fits import Fit, rivals, shifts, shunts

#: A cause is tried on this many rows, spread over the file; one that needs new solutions, first on the worst few.
_ROWS, _FIRST_ROWS = 60, 5
#: The least `Match.weight`: for a gross slip seen in both G and B, for any other fixed cause, and for a fit.
_GROSS, _SUBTLE, _FITTED = 1.5, 2, 3
#: A fit needs this many different antennas.
_FEWEST_FOR_FIT = 3
#: One explanation is better than another when it leaves this many times less.
_BETTER = 3
_HALF = Fraction(1, 2)

_CONVENTION = "time_convention", "The opposite time convention: B has the wrong sign. Here B > 0 is capacitive."
_IMAGES = {
    0.5: ("dipole", "A dipole's factor of 2: these are the dipole's admittances, and the monopole's are twice them."),
    2: ("dipole", "A dipole's factor of 2, applied once too often: the admittances are twice the true ones."),
}
_UNITS = {
    1000: ("millisiemens", "mS for S: the values are 1000 times too large. Say which unit they are in: 'G (mS)'."),
    0.001: ("millisiemens", "S for mS: the values are 1000 times too small. Check the unit in the header."),
}
#: The factors on a and on b/a that a mix-up of radius and diameter gives.
_DIAMETERS: dict[tuple[Fraction | int, Fraction | int], str] = {
    (2, 1): "both radii twice as large",
    (_HALF, 1): "both radii half as large",
    (2, _HALF): "twice the inner radius",
    (_HALF, 2): "half the inner radius",
    (1, 2): "twice the outer radius",
    (1, _HALF): "half the outer radius",
}


class Cause(NamedTuple):
    name: str
    message: str
    #: How many rows it explains, of those that it was tried on.
    explained: int
    tried: int
    #: The largest relative error in G or B that it leaves in those rows.
    remainder: float


class _Finding(NamedTuple):
    #: One cause, or gross slips that were made together.
    causes: tuple[tuple[str, str], ...]
    match: Match
    fitted: bool = False


def _slips(evidence: Evidence) -> Iterator[_Finding]:
    for flipped, image, unit in product((False, True)[: 1 + evidence.whole], (1, *_IMAGES), (1, *_UNITS)):
        causes = tuple(filter(None, (_CONVENTION if flipped else None, _IMAGES.get(image), _UNITS.get(unit))))
        plain = evidence.true * image * unit
        match = evidence.match(plain.conj() if flipped else plain, gross=True) if causes else None
        # A small B, or one lost in the noise, cannot show its sign beside another slip.
        if match and flipped and not _BETTER * match.left < evidence.left(plain, match.rows):
            continue
        if match and match.weight >= (_GROSS if evidence.whole else _SUBTLE):
            yield _Finding(causes, match)


def _other_problems(evidence: Evidence) -> Iterator[tuple[str, str, Callable[[Question], Question | None]]]:
    """Each problem that the solver may have solved instead."""
    samples = [case.sample for case in evidence.cases]
    if ends := {sample.model.end for sample in samples if sample.model.arm is not None}:
        words = {"tube": "A rod for a tube", "rod": "A tube for a rod"}[min(ends)] if len(ends) == 1 else "Ends swapped"
        message = f"{words}: the values are those of the other end. Give the right one, by --end or a column end."
        yield "other_end", message, lambda q: q._replace(antenna=other) if (other := other_end(q.antenna)) else None
    if evidence.whole and any(sample.method == "exact" for sample in samples):
        message = (
            "TEM-only excitation: the aperture holds the TEM field alone (a magnetic frill), with no higher modes."
        )
        yield "tem_excitation", message, Question.on_frill
        if ends:
            message = "The report's approximation [35]: Y_TEM with the infinite monopole's correction added."
            yield "equation_35", message, lambda q: q._replace(method="report")
    for (radius, ratio), words in _DIAMETERS.items():
        if not samples[0].blur and (evidence.whole or ratio == 1):  # A wire code states its own radius.

            def mistaken(
                q: Question, radius: Fraction | int = radius, ratio: Fraction | int = ratio
            ) -> Question | None:
                return q._replace(antenna=antenna) if (antenna := resized(q.antenna, radius, ratio)) else None

            words = words if evidence.whole else words.replace("both radii", "a wire")
            yield "diameter", f"A diameter for a radius: the values are those of {words}.", mistaken


def _solved(cases: Sequence[Case], change: Callable[[Question], Question | None], zeta: Fraction) -> Array:
    questions = [change(Question.of(case.sample)) for case in cases]
    answers = iter(quick([question for question in questions if question], zeta))
    found = [next(answers) if question else None for question in questions]
    return np.array([complex(answer) if isinstance(answer, Truth) else math.nan for answer in found])


def _fixed(evidence: Evidence, zeta: Fraction) -> Iterator[_Finding]:
    other, words = (FREE_SPACE_IMPEDANCE, "376.730313412") if zeta == 120 * PI else (120 * PI, "120pi")
    message = f"A free-space impedance of {words} ohms. If that is meant, give --free-space-impedance {words}."
    predictions = [("free_space_impedance", message, evidence.true * float(zeta / other))]
    error = abs(evidence.seen / evidence.true - 1)
    failed = np.flatnonzero(evidence.failed)[np.argsort(-error[evidence.failed])]
    first = Evidence([evidence.cases[row] for row in failed[:: -(-len(failed) // _FIRST_ROWS)]])
    for name, message, change in _other_problems(evidence):
        if (first.misfit(_solved(first.cases, change, zeta)) < first.misfit(first.true) / _BETTER).any():
            predictions.append((name, message, _solved(evidence.cases, change, zeta)))
    for name, message, predicted in predictions:
        if (match := evidence.match(predicted)) and match.weight >= _SUBTLE:
            yield _Finding(((name, message),), match)


def _fitted(evidence: Evidence, zeta: Fraction) -> Iterator[_Finding]:
    if not evidence.whole or len({case.sample.antenna for case in evidence.cases}) < _FEWEST_FOR_FIT:
        return
    fits: list[Fit] = [*shunts(evidence), *shifts(evidence, zeta)]
    for name, message, predicted, tries in fits:
        if (match := evidence.match(predicted)) and match.weight >= _FITTED + math.log10(tries):
            free = rivals(evidence, match.rows, offsets=name == "reference_plane")
            if all(evidence.left(rival, match.rows) > _BETTER * match.left for rival in free):
                yield _Finding(((name, message),), match, fitted=True)


def _spread(cases: Sequence[Case]) -> list[Case]:
    """At most _ROWS of the cases, evenly spread, with the worst among them."""
    if len(cases) <= _ROWS:
        return list(cases)
    rows = {round(n * (len(cases) - 1) / (_ROWS - 2)) for n in range(_ROWS - 1)}
    return [cases[row] for row in sorted({*rows, max(range(len(cases)), key=lambda row: cases[row].excess)})]


def likely_causes(results: Results, cases: Sequence[Case]) -> list[Cause]:
    """The best explanation, and any other that the data cannot tell from it; nothing if none fits."""
    cases = _spread([case for case in cases if case.parts and not case.coarse])
    if all(case.verdict != FAIL for case in cases):
        return []
    with np.errstate(all="ignore"):  # Wild values and rows without a prediction turn into NaN, and match nothing.
        evidence = Evidence(cases)
        findings = [*_slips(evidence), *_fixed(evidence, results.zeta), *_fitted(evidence, results.zeta)]
    if not findings:
        return []
    findings.sort(key=lambda finding: finding.match.left * (_BETTER if finding.fitted else 1))
    best = findings[0]
    causes: dict[str, Cause] = {}
    for finding in findings:
        if finding.match.left < _BETTER / 2 * best.match.left and finding.fitted <= best.fitted:
            for name, message in finding.causes:
                message = message if finding is best else f"Or else, as these rows cannot tell them apart. {message}"
                causes.setdefault(name, Cause(name, message, len(finding.match.rows), len(cases), finding.match.worst))
    return list(causes.values())
