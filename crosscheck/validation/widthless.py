"""The option --delta-gap: a source of no width takes the place of the feed that a file or a case states.

As a feed narrows, its G tends to a limit while its B grows without bound. So such a row is judged on G alone, against
the same antenna on a "vanishing" feed: one so narrow that its G is that limit. `reading` applies this to files, and
`live` to the cases of a solver that is run.
"""

from dataclasses import replace
from fractions import Fraction

from reference.problem import Antenna, Coax, Frill, Gap, InputError, Twin

from ..description.thin_gap import STAND_IN_RATIO, THIN_BAND
from ..readers.samples import Results, Sample

_LOAD_ON_SOURCE = "a load lies on the source, so G depends on B, which a source of no width does not have"
_TERMINATED_TWIN = "the twin's termination lies on a gap like the source's, so G depends on that gap's width"


def source_place(antenna: Antenna) -> Fraction:
    """The z, in the antenna's unit, at which its feed closes as it narrows.

    That is the middle of a gap, or 0 for a cable, a frill, or a gap that stands on the ground.
    """
    if not isinstance(antenna.feed, Gap):
        return Fraction(0)
    band = antenna.feed.band(antenna.grounded)
    return Fraction(0) if antenna.grounded and not band.low else band.middle


def narrowed(antenna: Antenna) -> Antenna:
    """The same antenna, in wavelengths, on a vanishing feed.

    That is a very thin cable or frill. It is a very narrow gap if the antenna's own gap is away from the base or the
    centre, or if there are loads, a wire impedance or surroundings.

    Raises:
        InputError: No such antenna has a true G, as when a load lies on the source.
    """
    gap = antenna.feed
    place = source_place(antenna)
    if isinstance(antenna.surroundings, Twin) and any(antenna.surroundings.termination):
        raise InputError(_TERMINATED_TWIN)
    if isinstance(gap, Gap) and (place or antenna.loads or antenna.wire_impedance or antenna.surroundings):
        if any(load.band == gap.band(antenna.grounded) for load in antenna.loads):
            raise InputError(_LOAD_ON_SOURCE)
        return replace(antenna, feed=Gap(min(THIN_BAND, gap.width), place or None))
    return replace(antenna, feed=Coax(STAND_IN_RATIO) if antenna.grounded else Frill(STAND_IN_RATIO))


def without_width(sample: Sample) -> Sample:
    """The row on a source of no width, or skipped with the reason why it cannot be."""
    try:
        return replace(sample, antenna=narrowed(sample.model), widthless=True)
    except InputError as error:
        return replace(sample, parts=(), skipped=True, fault=str(error))


def _states_gap(sample: Sample) -> bool:
    """Whether the row is an admittance (or NaN) on a gap that has a width, and is not skipped."""
    on_gap = sample.antenna is not None and isinstance(sample.antenna.feed, Gap)
    return on_gap and not sample.widthless and not sample.skipped and bool(sample.parts or sample.fault)


def without_gaps(results: Results) -> Results:
    """The results with every row's gap made a source of no width, so that B has no part in what is found from them."""
    if not any(map(_states_gap, results.samples)):
        return results
    samples = [without_width(sample) if _states_gap(sample) else sample for sample in results.samples]
    return replace(results, samples=samples, notes=[*results.notes, "With --delta-gap, the gap's width is not used."])
