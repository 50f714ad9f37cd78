"""What rows are called in a report."""

from collections.abc import Sequence
from typing import NamedTuple

from reference.problem.units import frequency_text

from ..readers.samples import Sample


class Labels(NamedTuple):
    """Some rows' labels, without what they all start or end with: their file, or their count of segments."""

    common: str
    own: list[str]


def label(sample: Sample) -> str:
    """Its place, and its name or else its frequency."""
    return ", ".join(
        filter(None, (sample.place, sample.name or (frequency_text(sample.hertz, 6) if sample.hertz else "")))
    )


def labels(samples: Sequence[Sample]) -> Labels:
    pieces, common = [label(sample).split(", ") for sample in samples], []
    for end in (0, -1):
        if len(pieces) > 1 and min(map(len, pieces)) > 1 and len({own[end] for own in pieces}) == 1:
            common.append(pieces[0][end])
            pieces = [own[:-1] if end else own[1:] for own in pieces]
    return Labels(", ".join(common), [", ".join(own) for own in pieces])
