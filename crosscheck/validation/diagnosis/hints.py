"""Findings that are worth stating though they fall short of a cause.

There are three: that a B which is not judged seems to have the wrong sign; where to look when refining the mesh does
not remove an error; and how far a wave that was recorded in time is from the true one. `Outcome.of` calls `hints` once
the causes are known.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from reference.problem import Coax, Gap, InputError

from ...analysis.pulses.rational import Reals
from ...analysis.pulses.response import true_reflection
from ...analysis.pulses.waves import Waves
from ...readers.samples import Results, Sample
from ..comparisons import Case
from ..findings import Finding, Picture
from ..series import Run, Series
from ..tolerances import FAIL
from ..trends import CONVERGES, ELSEWHERE
from ..truth import Question, Truth, fastpath_answers
from .causes import Cause
from .evidence import rms, spread_rows

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: An error that falls with a lower order than this is not the mesh's.
_STALLED = 0.5
#: Causes that say what the error looks like, rather than what was done wrong.
_AT_THE_PORT = {"effective_size", "shunt_capacitance"}
#: Where a solver that meshes the space may be at fault, by the key that the JSON gives as "likeliest".
_SUSPECTS = {
    "boundaries": "the boundaries (move the absorber further off, and thicken it)",
    "run_length": "the run length (run until the port has rung down)",
    "port": "the port (its size, its plane and its impedance)",
}
_OF_A_WIRE_CODE = "the kernel, the quadrature of the self term, the condition at the tips and the model of the source"
#: To find the sign of its B, a source with no width is compared with a gap: one of so many segments of the arm.
_SEGMENTS = 20
#: That is done on at most so many rows.
_ROWS = 8


def _suspect(run: Run, causes: Sequence[Cause]) -> tuple[str, str] | None:
    """The key in `_SUSPECTS` of the likeliest one for this run, and the reason; None if nothing points to any."""
    if any(case.sample.waves and case.sample.waves.cut_short for case in run.cases):
        return "run_length", "The record was cut short"
    errors = run.errors()
    half = len(run.cases) // 2
    if half > 2 and rms(errors[:half]) > 2 * rms(errors[half:]):
        return "boundaries", "It is largest at long wavelengths, where an absorber is weakest"
    return ("port", "It looks like a change of size or of capacitance") if causes else None


def _advice(run: Run, causes: Sequence[Cause]) -> tuple[str | None, str]:
    """The key of the likeliest suspect, or None, and a sentence on where to look.

    The advice depends on the kind of solver. A record in time or a cable points to one that meshes the space: a wire
    code has no absorber, and does not model a cable.
    """
    sample = run.cases[0].sample
    feed = sample.model.feed
    if not sample.waves and (sample.widthless or (isinstance(feed, Gap) and feed.reading == "centre")):
        return None, f"Look at {_OF_A_WIRE_CODE}."
    first, why = _suspect(run, causes) or (None, "")
    one, two, three = (_SUSPECTS[name] for name in sorted(_SUSPECTS, key=lambda name: name != first))
    if not sample.waves and not isinstance(feed, Coax):
        return first, f"If your solver meshes the space, look at {one}, at {two} and at {three}. " + (
            f"If it is a wire code, look at {_OF_A_WIRE_CODE}."
        )
    if first:
        return first, f"{why}, so look first at {one}, then at {two} and at {three}."
    return None, f"Look at {one}, at {two} and at {three}."


def _stalled(series: Series, causes: Sequence[Cause]) -> Iterator[Finding]:
    """A hint if the series fails, and its error hardly falls or is heading for a value other than zero.

    There is none for a wire code's own output.
    """
    trend = series.whole
    finest = series.runs[-1]
    failed = series.misses or any(case.verdict == FAIL for case in finest.cases)
    stuck = trend.verdict == ELSEWHERE or (trend.order is not None and trend.order < _STALLED)
    if not failed or not stuck or trend.verdict == CONVERGES or finest.cases[0].sample.segments:
        return
    # If extrapolation removes over half of the error, what it leaves may be the extrapolation's own.
    if trend.limit_rms is not None and trend.limit_rms < finest.rms / 2:
        return
    likeliest, advice = _advice(finest, causes)
    message = (
        f"Refinement does not remove this error: the root mean square error of {finest.cases[0].measures[0].label} is "
        f"{100 * series.runs[-2].rms:.2g}% and then {100 * finest.rms:.2g}% on the two finest meshes. {advice}"
    )
    yield Finding("refinement", "Hint", message, {"likeliest": likeliest})


def _on_a_segment(sample: Sample) -> Question | None:
    """The row's antenna, fed by a gap as wide as a segment might be; None if that is out of range."""
    antenna = sample.model
    try:
        return Question(replace(antenna, feed=Gap(antenna.finite_arm() / _SEGMENTS)))
    except InputError:
        return None


def _conjugated(results: Results, cases: Sequence[Case]) -> Iterator[Finding]:
    """A hint if the B of a source with no width seems to have the wrong sign.

    Such a source has no true B to be judged by. Still, any narrow gap's B is much like its own.
    """
    unjudged = [case for case in cases if case.parts and case.sample.widthless and len(case.sample.parts) == 2]
    asked = [(case.sample, _on_a_segment(case.sample)) for case in spread_rows(unjudged, _ROWS)]
    rows = [(sample, question) for sample, question in asked if question]
    as_given, conjugated = [], []
    for (sample, _), true in zip(rows, fastpath_answers([question for _, question in rows], results.zeta), strict=True):
        if isinstance(true, Truth):
            yours = complex(*(float(part.value) for part in sample.parts))
            as_given.append(abs(yours / complex(true) - 1))
            conjugated.append(abs(yours.conjugate() / complex(true) - 1))
    if as_given and np.median(as_given) > max(3 * np.median(conjugated), 1) and np.median(conjugated) < 0.5:
        message = (
            "B is not judged, but it seems to have the wrong sign: negated, it is near that of a narrow gap. That is "
            "the opposite time convention. Here B > 0 and X < 0 are capacitive."
        )
        yield Finding("time_convention", "Hint", message)


def _wave_figure(waves: Waves, true: Reals) -> "Figure":
    """Plot the incident wave and both reflected ones against time, with the error below. Old pickles name this."""
    from ...plots.style import BLUE, GREY, RED, new_figure

    figure = new_figure(8, 5)
    peak = abs(waves.incident).max()
    upper, lower = figure.subplots(2, sharex=True, height_ratios=(2, 1))
    unit, factor = ("ps", 1e12) if abs(waves.times).max() < 2e-9 else ("ns", 1e9)
    times = waves.times * factor
    upper.plot(times, waves.incident / peak, color=GREY, linewidth=1, label="incident")
    upper.plot(times, true / peak, color=BLUE, label="reflected, true")
    upper.plot(times, waves.reflected / peak, "--", color=RED, label="reflected, yours")
    upper.set_ylabel("share of the incident peak")
    upper.legend()
    lower.plot(times, 100 * (waves.reflected - true) / peak, color=RED)
    lower.set(xlabel=f"time ({unit})", ylabel="error (%)")
    return figure


def _in_time(waves: Waves) -> Iterator[Finding]:
    """The largest error of the reflected wave, with a picture; nothing if the true wave cannot be computed."""
    true = true_reflection(waves)
    if true is not None:
        error = float(np.max(abs(waves.reflected - true)) / abs(waves.incident).max())
        message = f"The reflected wave is within {max(100 * error, 0.02):.2g}% of the incident peak of the true one."
        picture = Picture("The reflected wave", partial(_wave_figure, waves, true))
        yield Finding("reflected_wave", "In time", message, {"error": error}, [picture])


def hints(results: Results, cases: Sequence[Case], series: Sequence[Series], causes: Sequence[Cause]) -> list[Finding]:
    """The hints for these judged rows and their series of meshes, at most one of each kind.

    The hint on refinement is for the first series that stalls, and is left out if one of `causes` already says what was
    done wrong. The error in time is that of the record with the finest mesh, or of the last among equals.
    """
    found = list(_conjugated(results, [case for case in cases if not case.coarse]))
    if {cause.name for cause in causes} <= _AT_THE_PORT:
        found += [finding for runs in series for finding in _stalled(runs, causes)][:1]
    samples = [case.sample for case in cases if case.parts and not case.coarse and not case.sample.widthless]
    recorded = [sample for sample in samples if sample.waves]
    if recorded:
        waves = min(reversed(recorded), key=lambda sample: sample.mesh or 0).waves
        if waves:
            found += _in_time(waves)
    return found
