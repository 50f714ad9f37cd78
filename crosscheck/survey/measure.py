"""The measurement of one case of the survey: its worst error, against the limit that the package promises.

The fast path is compared with `reference`, and `reference` with itself at more digits. The values of `reference` are
slow to compute, so they can be kept in a folder between runs.
"""

import hashlib
import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from fastpath.near.field import tolerances_at
from fastpath.near.points import Points
from fastpath.numerics.accuracy import tolerance_for
from fastpath.solver.model import CONDUCTANCE
from reference.admittances import admittance_of
from reference.problem import FREE_SPACE_IMPEDANCE, AccuracyError, Admittance
from reference.problem.geometry import DIGITS

from ..checks.agreement import error_over_estimate
from ..checks.packages import FAST, OF_FIELD, Answers, Package, SolutionQuantity, SolutionQuestion
from ..runtime.output import write_whole
from ..runtime.wide import number, relative, wide
from .case import SurveyCase

#: The digits of `reference` when it judges the fast path. Its finer rule is good to about two more.
JUDGING_DIGITS = 15
#: These are promised only as G is. In free space they are held to the tolerance of Y all the same, since they meet it.
_AS_G = SolutionQuantity.GAIN, SolutionQuantity.EFFICIENCY


@dataclass(frozen=True)
class Measurement:
    """The errors found on one case."""

    case: SurveyCase
    #: The worst error of its questions. It is relative to abs(Y), or to the quantity's own scale; for `reference`, to
    #: each of G and B. It is infinite where a package refused.
    error: float
    limit: float
    #: The quantity with that error, or why it was refused.
    note: str = ""
    #: The admittance's true error over the one that it states; 0 where no admittance was asked for.
    over_estimate: float = 0.0
    #: The relative error of G, or with surroundings of the gain or the efficiency if that is worse. It is 0 where no
    #: admittance was asked for.
    conductance_error: float = 0.0

    @property
    def passed(self) -> bool:
        """Whether the error is within its limit, the admittance's stated error covers its true one, and G is right."""
        return self.error <= self.limit and self.over_estimate <= 1 and self.conductance_error <= CONDUCTANCE


class _Truth(NamedTuple):
    """One answer of `reference`, as a `wide` number, in the form that the cache keeps."""

    value: Any
    #: `.error` of an admittance, or else 0.
    estimate: float


def _reference(case: SurveyCase, digits: int) -> list[Any]:
    """The answers of `reference` at `digits`. Beyond its public limit of digits, only the admittance is given."""
    if digits > DIGITS[1]:  # Beyond what the public functions offer.
        return [admittance_of(case.antenna, FREE_SPACE_IMPEDANCE, digits)]
    return list(map(Answers(Package(digits), case.antenna), case.questions))


def _truths(case: SurveyCase, digits: int, cache: Path | None) -> list[_Truth]:
    """The answer of `reference` to each question: from the folder `cache` if it is there, and else added to it."""
    key = hashlib.sha256(repr((case.antenna, case.questions, digits)).encode()).hexdigest()
    if cache and (cache / key).exists():
        return [_Truth(wide.mpc(real, imag), error) for real, imag, error in json.loads((cache / key).read_text())]
    found = [_Truth(number(x), float(x.error) if isinstance(x, Admittance) else 0) for x in _reference(case, digits)]
    if cache:
        write_whole(cache / key, json.dumps([[str(x.real), str(x.imag), error] for x, error in found]))
    return found


def _worst(errors: dict[SolutionQuestion, float]) -> tuple[float, str]:
    """The largest error, and the name of the quantity that has it."""
    return max((error, question.quantity.value) for question, error in errors.items())


def fast_against_reference(case: SurveyCase, cache: Path | None = None) -> Measurement:
    """Measure the fast path's error on `case`. `cache` is a folder for the values of `reference`, or None.

    An `AccuracyError` from either package is recorded as an infinite error.
    """
    fast = Answers(FAST, case.antenna)
    limit = tolerance_for(case.antenna)
    if case.questions[0].quantity in OF_FIELD:
        r, z = case.questions[0].point
        limit = float(tolerances_at(case.antenna, Points.along(r, [z]))[0])
    errors = {}
    over_estimate = conductance_error = 0.0
    try:
        for question, (truth, _) in zip(case.questions, _truths(case, JUDGING_DIGITS, cache), strict=True):
            value = fast(question)
            error = relative(value, truth, fast.scale(question))
            if case.antenna.surroundings and question.quantity in _AS_G:
                conductance_error = max(conductance_error, error)
            else:
                errors[question] = error
            if isinstance(value, Admittance):
                over_estimate = max(over_estimate, error_over_estimate(value, truth))
            if question.quantity is SolutionQuantity.ADMITTANCE:
                conductance_error = max(conductance_error, relative(value.conductance, truth.real))
    except AccuracyError as refusal:
        return Measurement(case, math.inf, limit, str(refusal))
    error, note = _worst(errors)
    return Measurement(case, error, limit, note, over_estimate, conductance_error)


def reference_against_itself(case: SurveyCase, digits: int, cache: Path | None = None) -> Measurement:
    """Measure the error of `reference` at `digits`, against six digits more. It may be half of 10^-digits.

    `cache` is a folder for its values, or None. An `AccuracyError` is recorded as an infinite error.
    """
    limit = 0.5 * 10.0**-digits
    errors = {}
    over_estimate = conductance_error = 0.0
    try:
        rows = zip(case.questions, _truths(case, digits, cache), _truths(case, digits + 6, cache), strict=True)
    except AccuracyError as refusal:
        return Measurement(case, math.inf, limit, str(refusal))
    fast = Answers(FAST, case.antenna)
    for question, (value, estimate), (truth, _) in rows:
        # The digits of a near field count from its largest part, and those of a charge may count from the current.
        shared = question.quantity in (*OF_FIELD, SolutionQuantity.CHARGE)
        errors[question] = relative(value, truth, fast.scale(question) if shared else 0)
        if estimate:  # Only an admittance has one. Its G and B are each held to the digits.
            over_estimate = float(abs(value - truth) / estimate)
            conductance_error = relative(value.real, truth.real)
            errors[question] = max(conductance_error, relative(value.imag, truth.imag))
    error, note = _worst(errors)
    return Measurement(case, error, limit, note, over_estimate, conductance_error)
