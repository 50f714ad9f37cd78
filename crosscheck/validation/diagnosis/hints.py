"""Where to look when no finer mesh will help, and how far a recorded wave is from the true one."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ...analysis.pulses.rational import Reals
from ...analysis.pulses.response import true_reflection
from ...analysis.pulses.waves import Waves
from ..comparisons import Case
from ..findings import Finding, Picture
from ..series import Run, Series
from ..tolerances import FAIL
from ..trends import CONVERGES, ELSEWHERE
from .causes import Cause
from .evidence import rms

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


def _suspect(run: Run, causes: Sequence[Cause]) -> tuple[str, str] | None:
    """The likeliest of the suspects, and why."""
    if any(case.sample.waves and case.sample.waves.cut_short for case in run.cases):
        return "run_length", "The record was cut short"
    errors, half = run.errors(), len(run.cases) // 2
    if half > 2 and rms(errors[:half]) > 2 * rms(errors[half:]):
        return "boundaries", "It is largest at long wavelengths, where an absorber is weakest"
    return ("port", "It looks like a change of size or of capacitance") if causes else None


def _stalled(series: Series, causes: Sequence[Cause]) -> Iterator[Finding]:
    trend, finest = series.whole, series.runs[-1]
    failed = series.misses or any(case.verdict == FAIL for case in finest.cases)
    stuck = trend.verdict == ELSEWHERE or (trend.order is not None and trend.order < _STALLED)
    if not failed or not stuck or trend.verdict == CONVERGES or finest.cases[0].sample.series_key:
        return
    # An extrapolation is itself in doubt by a good share of its leap.
    if trend.limit_rms is not None and trend.limit_rms < finest.rms / 2:
        return
    first, why = _suspect(finest, causes) or ("", "")
    suspects = [_SUSPECTS[name] for name in sorted(_SUSPECTS, key=lambda name: name != first)]
    message = (
        f"Refinement does not remove this error: the root mean square error of Y is {100 * series.runs[-2].rms:.2g}% "
        f"and then {100 * finest.rms:.2g}% on the two finest meshes. {f'{why}, so look first' if why else 'Look'} at "
        f"{suspects[0]}, {'then ' * bool(why)}at {suspects[1]} and at {suspects[2]}."
    )
    yield Finding("refinement", "Hint", message, {"likeliest": first or None})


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


def hints(cases: Sequence[Case], series: Sequence[Series], causes: Sequence[Cause]) -> list[Finding]:
    """At most one of each kind: for the first series that stalls, and for the last record that counts."""
    found: list[Finding] = []
    if {cause.name for cause in causes} <= _AT_THE_PORT:
        found += [finding for runs in series for finding in _stalled(runs, causes)][:1]
    samples = [case.sample for case in cases if case.parts and not case.coarse and not case.sample.widthless]
    if recorded := [sample for sample in samples if sample.waves]:
        waves = min(reversed(recorded), key=lambda sample: sample.mesh or 0).waves
        found += _in_time(waves) if waves else ()
    return found
