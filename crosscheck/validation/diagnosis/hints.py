"""What is worth saying short of a cause: where to look, a B that seems conjugated, and the error of a recorded wave."""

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
from .evidence import rms, spread

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: An error that falls with a lower order than this is not the mesh's.
_STALLED = 0.5
#: Causes that say what the error looks like, rather than what was done wrong.
_AT_THE_PORT = {"effective_size", "shunt_capacitance"}
_SUSPECTS = {
    "boundaries": "the boundaries (move the absorber further off, and thicken it)",
    "run_length": "the run length (run until the port has rung down)",
    "port": "the port (its size, its plane and its impedance)",
}
_OF_A_WIRE_CODE = "the kernel, the quadrature of the self term, the condition at the tips and the model of the source"
#: A source with no width is compared with a gap of this share of the arm, as a segment might be, on so many rows.
_SEGMENT, _ROWS = 20, 8


def _suspect(run: Run, causes: Sequence[Cause]) -> tuple[str, str] | None:
    """The likeliest of the suspects, and why."""
    if any(case.sample.waves and case.sample.waves.cut_short for case in run.cases):
        return "run_length", "The record was cut short"
    errors, half = run.errors(), len(run.cases) // 2
    if half > 2 and rms(errors[:half]) > 2 * rms(errors[half:]):
        return "boundaries", "It is largest at long wavelengths, where an absorber is weakest"
    return ("port", "It looks like a change of size or of capacitance") if causes else None


def _advice(run: Run, causes: Sequence[Cause]) -> tuple[str | None, str]:
    """The likeliest suspect, and where to look. A wire code has no absorber, and does not model a cable."""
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
    trend, finest = series.whole, series.runs[-1]
    failed = series.misses or any(case.verdict == FAIL for case in finest.cases)
    stuck = trend.verdict == ELSEWHERE or (trend.order is not None and trend.order < _STALLED)
    if not failed or not stuck or trend.verdict == CONVERGES or finest.cases[0].sample.segments:
        return
    # An extrapolation is itself in doubt by a good share of its leap.
    if trend.limit_rms is not None and trend.limit_rms < finest.rms / 2:
        return
    likeliest, advice = _advice(finest, causes)
    message = (
        f"Refinement does not remove this error: the root mean square error of {finest.cases[0].measures[0].label} is "
        f"{100 * series.runs[-2].rms:.2g}% and then {100 * finest.rms:.2g}% on the two finest meshes. {advice}"
    )
    yield Finding("refinement", "Hint", message, {"likeliest": likeliest})


def _on_a_segment(sample: Sample) -> Question | None:
    antenna = sample.model
    try:
        return Question(replace(antenna, feed=Gap(antenna.finite_arm() / _SEGMENT)))
    except InputError:
        return None


def _conjugated(results: Results, cases: Sequence[Case]) -> Iterator[Finding]:
    """A source with no width has no true B to be judged by. Still, any narrow gap's B is much like its own."""
    unjudged = [case for case in cases if case.parts and case.sample.widthless and len(case.sample.parts) == 2]
    asked = [(case.sample, _on_a_segment(case.sample)) for case in spread(unjudged, _ROWS)]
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
    from ...plots.style import BLUE, GREY, RED, new_figure

    figure, peak = new_figure(8, 5), abs(waves.incident).max()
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
    if (true := true_reflection(waves)) is not None:
        error = float(np.max(abs(waves.reflected - true)) / abs(waves.incident).max())
        message = f"The reflected wave is within {max(100 * error, 0.02):.2g}% of the incident peak of the true one."
        picture = Picture("The reflected wave", partial(_wave_figure, waves, true))
        yield Finding("reflected_wave", "In time", message, {"error": error}, [picture])


def hints(results: Results, cases: Sequence[Case], series: Sequence[Series], causes: Sequence[Cause]) -> list[Finding]:
    """At most one of each kind: for the first series that stalls, and for the last record that counts."""
    found = list(_conjugated(results, [case for case in cases if not case.coarse]))
    if {cause.name for cause in causes} <= _AT_THE_PORT:
        found += [finding for runs in series for finding in _stalled(runs, causes)][:1]
    samples = [case.sample for case in cases if case.parts and not case.coarse and not case.sample.widthless]
    if recorded := [sample for sample in samples if sample.waves]:
        waves = min(reversed(recorded), key=lambda sample: sample.mesh or 0).waves
        found += _in_time(waves) if waves else ()
    return found
