"""One case of the survey, measured."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import fastpath
import reference
from fastpath.numerics.accuracy import ANYWHERE, EVERYDAY
from fastpath.solver.model import CONDUCTANCE
from reference.admittances import admittance_of
from reference.problem import FREE_SPACE_IMPEDANCE, AccuracyError, Admittance, Geometry
from reference.problem.antennas import coax_fed

from ..runtime.output import write_whole
from ..runtime.wide import number, wide
from .sample import Case

#: The reference's digits when it judges the fast path. Its finer rule is good to about two more.
JUDGING_DIGITS = 15


@dataclass(frozen=True)
class Measurement:
    case: Case
    #: Relative to abs(Y), or to the quantity's own scale; for the reference, to each of G and B.
    error: float
    limit: float
    #: The true error over `.error`, and that of G over G; 0 for a result that is not an admittance.
    over_estimate: float = 0.0
    conductance_error: float = 0.0

    @property
    def passed(self) -> bool:
        return self.error <= self.limit and self.over_estimate <= 1 and self.conductance_error <= CONDUCTANCE


def _reference(case: Case, digits: int) -> Any:
    if digits <= 60:
        return getattr(reference, case.function)(*case.arguments, **case.options, digits=digits)
    g = Geometry.of(*case.arguments, **case.options)  # Beyond what the public functions offer.
    return admittance_of(
        coax_fed(g.radius, g.ratio, g.length or "inf", g.permittivity, g.end), FREE_SPACE_IMPEDANCE, digits
    )


def _truth(case: Case, digits: int, cache: Path | None) -> tuple[Any, float]:
    """The reference's value, and its `.error` if it has one."""
    key = hashlib.sha256(repr((case.function, case.arguments, case.options, digits)).encode()).hexdigest()
    if cache and (cache / key).exists():
        real, imag, error = json.loads((cache / key).read_text())
        return wide.mpc(real, imag), error
    result = _reference(case, digits)
    value, error = number(result), float(getattr(result, "error", 0))
    if cache:
        write_whole(cache / key, json.dumps([str(value.real), str(value.imag), error]))
    return value, error


def _scale(case: Case) -> float:
    """What a quantity with zeros is measured against: f(b), the current at the base, the mean field."""
    if case.function == "current":
        return float(abs(fastpath.tem_admittance(*case.arguments[:3], **case.options).to_complex("physics")))
    if case.function == "far_field":
        power = fastpath.radiated_power(*case.arguments[:3], **case.options, free_space_impedance=1)
        return float(wide.sqrt(power / wide.pi))
    return 1.0 if case.function in ("gap_potential", "directivity") else 0.0


def fast_against_reference(case: Case, cache: Path | None = None) -> Measurement:
    limit = EVERYDAY if case.everyday else ANYWHERE
    try:
        truth, _ = _truth(case, JUDGING_DIGITS, cache)
        result = getattr(fastpath, case.function)(*case.arguments, **case.options)
    except AccuracyError:
        return Measurement(case, float("inf"), limit)
    miss = number(result) - truth
    error = float(abs(miss) / max(abs(truth), _scale(case)))
    if not isinstance(result, Admittance):
        return Measurement(case, error, limit)
    over = max(abs(miss) / result.error, abs(miss.real) / result.conductance_error)
    return Measurement(case, error, limit, float(over), float(abs(miss.real / truth.real)))


def reference_against_itself(case: Case, digits: int, cache: Path | None = None) -> Measurement:
    """At `digits`, against six digits more."""
    limit = 0.5 * 10.0**-digits
    try:
        (value, estimate), (truth, _) = _truth(case, digits, cache), _truth(case, digits + 6, cache)
    except AccuracyError:
        return Measurement(case, float("inf"), limit)
    miss = value - truth
    if not estimate:
        return Measurement(case, float(abs(miss / truth)), limit)
    error = max(abs(miss.real / truth.real), abs(miss.imag / truth.imag))
    return Measurement(case, float(error), limit, float(abs(miss) / estimate), float(abs(miss.real / truth.real)))
