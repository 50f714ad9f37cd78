"""One case of the survey, measured."""

import hashlib
import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from fastpath.numerics.accuracy import tolerance_for
from fastpath.solver.model import CONDUCTANCE
from reference.admittances import admittance_of
from reference.problem import FREE_SPACE_IMPEDANCE, AccuracyError, Admittance
from reference.problem.geometry import DIGITS

from ..checks.agreement import over_estimate
from ..checks.packages import FAST, Answers, Package, SolutionQuestion
from ..runtime.output import write_whole
from ..runtime.wide import number, relative, wide
from .case import SurveyCase

#: The reference's digits when it judges the fast path. Its finer rule is good to about two more.
JUDGING_DIGITS = 15


@dataclass(frozen=True)
class Measurement:
    case: SurveyCase
    #: The worst of its questions: relative to abs(Y), or to the quantity's own scale; for the reference, to each of G
    #: and B. It is infinite where a package refused.
    error: float
    limit: float
    #: The quantity with that error, or why it was refused.
    note: str = ""
    #: The true error over `.error`, and that of G over G; 0 where no admittance was asked for.
    over_estimate: float = 0.0
    conductance_error: float = 0.0

    @property
    def passed(self) -> bool:
        return self.error <= self.limit and self.over_estimate <= 1 and self.conductance_error <= CONDUCTANCE


class _Truth(NamedTuple):
    value: Any
    #: `.error` of an admittance, or else 0.
    estimate: float


def _reference(case: SurveyCase, digits: int) -> list[Any]:
    if digits > DIGITS[1]:  # Beyond what the public functions offer.
        return [admittance_of(case.antenna, FREE_SPACE_IMPEDANCE, digits)]
    return list(map(Answers(Package(digits), case.antenna), case.questions))


def _truths(case: SurveyCase, digits: int, cache: Path | None) -> list[_Truth]:
    """The reference's answer to each question."""
    key = hashlib.sha256(repr((case.antenna, case.questions, digits)).encode()).hexdigest()
    if cache and (cache / key).exists():
        return [_Truth(wide.mpc(real, imag), error) for real, imag, error in json.loads((cache / key).read_text())]
    found = [_Truth(number(x), float(x.error) if isinstance(x, Admittance) else 0) for x in _reference(case, digits)]
    if cache:
        write_whole(cache / key, json.dumps([[str(x.real), str(x.imag), error] for x, error in found]))
    return found


def _worst(errors: dict[SolutionQuestion, float]) -> tuple[float, str]:
    return max((error, question.quantity.value) for question, error in errors.items())


def fast_against_reference(case: SurveyCase, cache: Path | None = None) -> Measurement:
    fast, limit, errors, over, of_g = Answers(FAST, case.antenna), tolerance_for(case.antenna), {}, 0.0, 0.0
    try:
        for question, (truth, _) in zip(case.questions, _truths(case, JUDGING_DIGITS, cache), strict=True):
            errors[question] = relative(value := fast(question), truth, fast.scale(question.quantity))
            if isinstance(value, Admittance):
                over, of_g = over_estimate(value, truth), relative(value.conductance, truth.real)
    except AccuracyError as refusal:
        return Measurement(case, math.inf, limit, str(refusal))
    error, note = _worst(errors)
    return Measurement(case, error, limit, note, over, of_g)


def reference_against_itself(case: SurveyCase, digits: int, cache: Path | None = None) -> Measurement:
    """At `digits`, against six digits more."""
    limit, errors, over, of_g = 0.5 * 10.0**-digits, {}, 0.0, 0.0
    try:
        rows = zip(case.questions, _truths(case, digits, cache), _truths(case, digits + 6, cache), strict=True)
    except AccuracyError as refusal:
        return Measurement(case, math.inf, limit, str(refusal))
    for question, (value, estimate), (truth, _) in rows:
        errors[question] = relative(value, truth)
        if estimate:
            over, of_g = float(abs(value - truth) / estimate), relative(value.real, truth.real)
            errors[question] = max(of_g, relative(value.imag, truth.imag))
    error, note = _worst(errors)
    return Measurement(case, error, limit, note, over, of_g)
