"""Causes that a run shows by itself: an unstable record in time, and segments too short for a thin-wire kernel.

`causes.likely_causes` looks for these first. Nothing is fitted, and no other cause is looked for beside them.
"""

from collections.abc import Sequence

from reference.problem import Coax
from reference.problem.units import SPEED_OF_LIGHT

from ...readers.samples import Sample
from ...readers.signals.growth import GROWS
from ..comparisons import Case
from ..series import Series
from ..tolerances import FAIL
from ..trends import DIVERGES
from .mistakes import FoundMistake

#: In radii. The reduced kernel has no solution to converge to, and fails on segments that are shorter than this.
_SHORTEST = 2
#: A smaller error than this is one that a wire code makes on segments of any length.
_USUAL_ERROR = 0.03


def unstable(cases: Sequence[Case]) -> FoundMistake | None:
    """The cause "unstable", if any row comes from a record in time that grows after its pulse; otherwise None."""
    if all(case.sample.fault != GROWS for case in cases):
        return None
    words = (
        "The run is unstable: a passive antenna rings down, and this record grows. A longer run will not help. Try a "
        "shorter time step; if it still grows, look at the absorber and at any lumped element."
    )
    return FoundMistake("unstable", words)


def _cell_in_radii(sample: Sample) -> float | None:
    """The length of the shortest segment, or the size of a cell, in radii of the wire; None if that is not known."""
    if sample.segments:
        return sample.segments.shortest
    if sample.cell and sample.hertz:
        return sample.cell * float(sample.hertz / SPEED_OF_LIGHT / sample.model.radius)
    return None


def _breaks_down(series: Series) -> float | None:
    """The finest segments in radii, if the series worsens as they become shorter than the wire is thick; else None.

    This is for a wire code that does not state its segments. A record in time or a cable is taken to show another kind
    of solver.
    """
    first, last = (run.cases[0].sample for run in (series.runs[0], series.runs[-1]))
    on_cable = isinstance(last.model.feed, Coax) and not last.widthless
    worsens = series.whole.verdict == DIVERGES or series.runs[-1].rms > max(series.runs[-2].rms, _USUAL_ERROR)
    if not worsens or last.waves or last.segments or on_cable:
        return None
    coarsest, finest = _cell_in_radii(first), _cell_in_radii(last)
    # A mesh of the space around the wire is finer than the wire from the start.
    return finest if coarsest and finest and coarsest > 0.99 and finest < _SHORTEST else None


def short_segments(cases: Sequence[Case], series: Sequence[Series]) -> FoundMistake | None:
    """The cause "short_segments", if rows fail because a reduced kernel was used on them; otherwise None.

    Either a wire code's own output states such segments, or one of `series` behaves as if it had them.
    """
    failed = [case for case in cases if case.verdict == FAIL and case.parts and not case.coarse]
    wrong = [case.sample.segments for case in failed if case.measures[0].error > _USUAL_ERROR]
    stated = [segments.shortest for segments in wrong if segments and segments.reduced_kernel]
    lengths = [length for length in (*stated, *map(_breaks_down, series)) if length and length < _SHORTEST]
    if not failed or not lengths:
        return None
    words = (
        f"Short segments: they are {min(lengths):.2g} radii long, and a reduced (thin-wire) kernel fails below about "
        f"{_SHORTEST}. More segments make it worse. Use fewer, or an exact kernel."
    )
    return FoundMistake("short_segments", words, {"segment_radii": min(lengths)})
