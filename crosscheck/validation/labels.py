"""What rows are called in the assessment's tables, plots and messages, as in "run.csv, line 6, 11 GHz"."""

from collections.abc import Sequence
from typing import NamedTuple

from reference.problem.units import frequency_text

from ..readers.samples import Sample


class Labels(NamedTuple):
    """The labels of some rows, without what they all start or end with: their file, or their count of segments."""

    #: What was taken out of every label; empty if they share nothing.
    common: str
    #: What is left of each label, in the order of the rows.
    own: list[str]


def label(sample: Sample) -> str:
    """A row's place, followed by its name or else its frequency, as in "line 6, 11 GHz"."""
    name = sample.name
    if not name and sample.hertz:
        name = frequency_text(sample.hertz, 6)
    return ", ".join(filter(None, (sample.place, name)))


def labels(samples: Sequence[Sample]) -> Labels:
    """Short labels for rows that are shown together. No label is shortened to nothing."""
    pieces = [label(sample).split(", ") for sample in samples]
    common = []
    for end in (0, -1):  # The first piece of each label, and then the last.
        if len(pieces) > 1 and min(map(len, pieces)) > 1 and len({own[end] for own in pieces}) == 1:
            common.append(pieces[0][end])
            pieces = [own[1:] if end == 0 else own[:-1] for own in pieces]
    return Labels(", ".join(common), [", ".join(own) for own in pieces])
