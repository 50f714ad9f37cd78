"""The findings about currents, patterns, charges, near fields and sources of no width, besides their errors.

For the worst of each kind there is a plot, and a hint if a simple mistake accounts for the error: a constant factor,
the other sign of time, or a gain confused with a realised gain. For a source of no width there is the width of gap at
which its B would be right. `outcome` calls `field_findings`.
"""

import cmath
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import TypeVar

import numpy as np

from ...analysis.values import Solver
from ...readers.samples import Results, Sample
from ..comparisons import Case
from ..findings import Finding, Picture
from ..tolerances import FAIL
from .measures import CurveMeasure
from .pictures import curve_figure, points_figure
from .points import PointMeasure
from .true_curves import Values, accepted_share
from .width import equivalent_width

#: The equivalent width is found for so many rows, evenly spread: each takes some 20 solutions.
_MOST_WIDTHS = 12
#: A hint of a factor or of the sign of time needs an error above this share of the peak.
_LARGE = 0.1
#: It also needs a curve of so many values.
_FEWEST_SPOTS = 4
#: A mistake accounts for an error if undoing it leaves no more than this share of the error.
_LEFT = 0.2
_GAINS = ("gain", "realised gain", "directivity")
_Kind = TypeVar("_Kind", CurveMeasure, PointMeasure)


def _measures(cases: Sequence[Case], kind: type[_Kind]) -> Iterator[tuple[Case, _Kind]]:
    """Each measure of this class, with its case."""
    for case in cases:
        for measure in case.measures:
            if isinstance(measure, kind):
                yield case, measure


def _worst(cases: Sequence[Case], kind: type[_Kind]) -> list[tuple[Case, _Kind]]:
    """For each name, the measure of this class with the largest error. A coarser mesh's is the last resort."""
    pairs = sorted(_measures(cases, kind), key=lambda pair: (pair[0].coarse, -pair[1].error))
    names = sorted({measure.name for _, measure in pairs})
    return [next(pair for pair in pairs if pair[1].name == name) for name in names]


def _which_run(cases: Sequence[Case]) -> str:
    return ", in the run where its error is largest" if len(cases) > 1 else ""


def _curve_hint(measure: CurveMeasure) -> str:
    """The `_scale_hint` for a curve, if its error is large and it has values enough to tell; otherwise empty."""
    curve, truth = measure.curve, measure.truth
    if (
        not curve
        or truth is None
        or measure.across
        or len(truth) < _FEWEST_SPOTS
        or not _LARGE < measure.error < math.inf
    ):
        return ""
    return _scale_hint(curve.quantity, np.array([spot.value for spot in curve.spots], complex), truth, curve.phased)


def _scale_hint(quantity: str, values: Values, truth: Values, phased: bool) -> str:
    """A hint that a constant factor, or the other sign of time, accounts for an error; empty if neither does."""
    enough = _LEFT * np.abs(values - truth).max()
    if phased and np.abs(values.conj() - truth).max() < enough:
        return f"The {quantity} fits with the opposite sign of time. Its phases are read in exp(+j w t)."
    if not truth.any():
        return ""
    factor = complex(np.vdot(truth, values) / np.vdot(truth, truth))  # The best fit, by least squares.
    if not factor:
        return ""
    if np.abs(values / factor - truth).max() > min(enough, _LARGE * np.abs(truth).max()):
        return ""
    if quantity in _GAINS:
        return f"The pattern has the right shape, but is {20 * math.log10(abs(factor)):+.2f} dB from the true one."
    phase = f" at {-math.degrees(cmath.phase(factor)):z.0f} degrees" if phased else ""
    source = "a wavelength of the wave's E_theta" if quantity == "received current" else "at the feed"
    return (
        f"The {quantity} has the right shape, but is {abs(factor):.3g} times the true one{phase}. "
        f"It is compared for one volt {source}."
    )


def _mismatch_hint(sample: Sample, measure: CurveMeasure, zeta: Fraction) -> Finding | None:
    """A hint that a realised gain is headed as a gain, or the reverse; None unless that explains a failure."""
    curve, truth = measure.curve, measure.truth
    line = sample.reference
    if not curve or curve.quantity not in _GAINS or truth is None or not line:
        return None
    if measure.verdict != FAIL or not math.isfinite(measure.error) or measure.across:
        return None
    share = accepted_share(Solver(zeta).fast_solution(sample.model), line)
    realised = curve.quantity == "realised gain"
    values = np.array([spot.value for spot in curve.spots])
    # The true curve of the other kind, and the error that is left against it.
    other = truth / math.sqrt(share) if realised else truth * math.sqrt(share)
    left = float(measure.error * np.abs(values - other).max() / np.abs(values - truth).max())
    within_tolerance = left <= (measure.allowed or 0) and left < measure.error / 2
    if left >= _LEFT * measure.error and not within_tolerance:
        return None
    decibels = -10 * math.log10(share)
    fit = f"the mismatch to {line.real:.4g} ohms, which is {decibels:.2f} dB, to within {100 * left:.2g}% of the peak"
    if realised:
        message = f"The realised gain fits the true one without {fit}. If it is a gain, name it so"
    else:
        message = f"The {curve.quantity} fits the true one less {fit}. If it is a realised gain, name it so"
    figures = {"reference_impedance": line.real, "decibels": decibels, "remainder": left}
    return Finding("mismatch", "Hint", f"{message}, in its heading or with --columns.", figures)


def _curve_findings(cases: Sequence[Case], zeta: Fraction) -> Iterator[Finding]:
    """A note with plots of the worst curves, one on curves that could not be wrong, and any hints."""
    worst = _worst(cases, CurveMeasure)
    pictures = [
        Picture(
            f"{measure.label}{_which_run(cases)}",
            partial(curve_figure, measure.curve, measure.truth, case.sample.model, zeta, case.sample.reference),
        )
        for case, measure in worst
        if measure.curve and measure.truth is not None
    ]
    if worst:
        what = " or ".join(f"a {measure.label.lower()}" for _, measure in worst)
        message = f"The error of {what} is a share of its true peak."
        if any(measure.name == "pattern" for _, measure in worst):
            message += " A pattern is compared as a field strength, so 1% is 0.09 dB at the peak."
        yield Finding("fields", "Note", message, pictures=pictures)
    idle = [measure for _, measure in _measures(cases, CurveMeasure) if measure.idle]
    if idle:
        yield Finding("idle_curve", "Note", f"A {idle[0].label.lower()} has no part in the verdict: {idle[0].idle}.")
    for case, measure in worst:
        if case.sample.parts:  # A wire code's conventions are known.
            continue
        mismatch = _mismatch_hint(case.sample, measure, zeta)
        hint = _curve_hint(measure)
        if mismatch:
            yield mismatch
        elif hint:
            yield Finding(f"{measure.name}_scale", "Hint", hint)


def _point_findings(cases: Sequence[Case]) -> Iterator[Finding]:
    """A note with plots of the worst near fields and charges, notes on what is not judged of them, and any hints."""
    worst = _worst(cases, PointMeasure)
    if not worst:
        return
    pictures = [
        Picture(f"{measure.label}{_which_run(cases)}", partial(points_figure, measure.name, measure.compared))
        for _, measure in worst
        if measure.compared
    ]
    names = {measure.name for _, measure in worst}
    sentences = []
    if names - {"charge"}:
        sentences.append(
            "The error of a near field is a share of the true E, or H, at the same point. Near a null it is a share of "
            "a tenth of that field's largest size as far from the wire."
        )
    if "charge" in names:
        sentences.append(
            "The error of a charge is a share of the true charge at the same place, or of its median along the wire if "
            "that is more."
        )
    yield Finding("near_fields", "Note", " ".join(sentences), pictures=pictures)
    measures = [measure for _, measure in _measures(cases, PointMeasure)]
    left_out = sum((measure.left_out for measure in measures), Counter[str]())
    if left_out:
        listed = "; ".join(f"{count} where {reason}" for reason, count in left_out.items())
        yield Finding("points_left_out", "Note", f"Values that have no true one are left out: {listed}.", left_out)
    for measure in [measure for measure in measures if measure.idle][:1]:
        message = f"The {measure.label.lower()} has no part in the verdict: {measure.idle}."
        yield Finding("idle_points", "Note", message)
    for case, measure in worst:
        points = measure.compared
        if points and not case.sample.parts:
            yours, truth = ((parts / points.scale[:, None]).ravel() for parts in (points.yours, points.truth))
            enough_points = len(points.scale) >= _FEWEST_SPOTS and measure.error > _LARGE
            hint = _scale_hint(measure.label.lower(), yours, truth, points.phased) if enough_points else ""
            if hint:
                yield Finding(f"{measure.name}_scale", "Hint", hint)


def _in_segments(sample: Sample, width: float) -> float | None:
    """A width in wavelengths as a number of a wire code's segments; None for a row that has no segments.

    A wire code's `mesh` is the length of its mean segment, as a share of an arm.
    """
    return width / (sample.mesh * float(sample.model.finite_arm())) if sample.series_key and sample.mesh else None


def _range_text(values: Sequence[float]) -> str:
    """The least and the greatest value, as in "0.01 to 0.02", or one number if they print alike."""
    return " to ".join(dict.fromkeys(f"{x:.3g}" for x in (min(values), max(values))))


def _width_findings(cases: Sequence[Case], zeta: Fraction) -> Iterator[Finding]:
    """One finding on the equivalent width, if any finite antenna has a B on a source of no width."""
    rows = [c for c in cases if c.sample.widthless and len(c.sample.parts) == 2 and c.sample.model.arm is not None]
    if not rows:
        return
    evenly_spread = np.linspace(0, len(rows) - 1, _MOST_WIDTHS).round().astype(int).tolist()
    tried = [rows[i] for i in dict.fromkeys(evenly_spread)]
    widths = [equivalent_width(case.sample.model, float(case.sample.parts[1].value), zeta) for case in tried]
    segments = [
        None if width is None else _in_segments(case.sample, width) for case, width in zip(tried, widths, strict=True)
    ]
    found = [width for width in widths if width]
    if found:
        counted = [count for count in segments if count]
        message = f"B would be right for a gap whose width is {_range_text(found)} wavelengths"
        message += f" ({_range_text(counted)} segments)" if counted else ""
        message += ", read at its centre."
        if len(found) < len(tried):
            message += f" No width makes it right in {len(tried) - len(found)} of the runs."
    else:
        message = "No width of gap that fits on the wire would make B right, so its error has another cause."
    if len(tried) < len(rows):
        message += f" This is from {len(tried)} of the {len(rows)} runs, evenly spread."
    runs = [
        {"case": case.label, "wavelengths": width, "segments": count}
        for case, width, count in zip(tried, widths, segments, strict=True)
    ]
    yield Finding("equivalent_width", "Equivalent width", message, {"runs": runs})


def field_findings(results: Results, cases: Sequence[Case]) -> list[Finding]:
    """The equivalent width of sources that have none, plots of the worst curves, and hints on their errors."""
    return [*_width_findings(cases, results.zeta), *_curve_findings(cases, results.zeta), *_point_findings(cases)]
