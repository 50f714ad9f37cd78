"""Warnings about rows whose G is negative, or wrong by a factor of two or more.

Where B is much larger than G, as on a short antenna, such a row can pass a tolerance on the complex admittance or on
S11. So `cautions` puts each warning on the verdict's own line, and `notes` explains it.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..runtime.digits import rounded
from .comparisons import Case, Comparison
from .labels import label
from .tolerances import FAIL, Tolerance


class Alarm(NamedTuple):
    """Something that is wrong with G on some rows."""

    #: A short phrase for the verdict's own line.
    caution: str
    #: What it means, with the worst row as an example.
    explanation: str


def _is_negative(g: Comparison) -> bool:
    """Whether G is negative beyond its rounding, while the true G is positive.

    The true G always is, except in the approximation of the 1968 report's eq. [35].
    """
    return g.reading.value < -g.reading.slack and g.truth > g.truth_error


def _is_far_off(g: Comparison) -> bool:
    """Whether the error is surely as large as the smaller of the two values. A negative G has its own alarm."""
    doubt = g.slack + g.truth_error
    smaller = min(abs(float(g.truth)), abs(float(g.reading.value)))
    return g.miss - doubt > smaller + doubt and not _is_negative(g)


def _rows_where(cases: Sequence[Case], is_so: Callable[[Comparison], bool]) -> list[Case]:
    """The counted cases whose G satisfies `is_so`.

    Either alarm needs a relative error of a half or more. That is tested first, as it is quick in a long sweep.
    """
    suspects = (case for case in cases if case.parts and not case.coarse and case.parts[0].error >= 0.5)
    return [case for case in suspects if is_so(case.parts[0])]


def _alarm(rows: Sequence[Case], fault: str, meaning: str) -> Alarm:
    """The alarm "G is `fault` in so many rows", with the worst of `rows` as its example."""
    caution = f"G is {fault} in {len(rows)} {'row' if len(rows) == 1 else 'rows'}"
    worst = max(rows, key=lambda case: case.parts[0].error)
    g = worst.parts[0]
    example = f"At {label(worst.sample)} it is {rounded(g.reading.value, 3)} S, for a true {rounded(g.truth, 3)} S."
    return Alarm(caution, f"{caution}. {example} {meaning}")


def alarms(cases: Sequence[Case]) -> list[Alarm]:
    """An alarm if any G is negative, and one if any G is far off, unless all the rows that are far off fail anyway."""
    found = []
    negative = _rows_where(cases, _is_negative)
    far_off = _rows_where(cases, _is_far_off)
    if negative:
        meaning = "R is then negative too: the antenna would give out power, which no passive one does."
        found.append(_alarm(negative, "negative", meaning))
    if any(case.verdict != FAIL for case in far_off):
        meaning = "The power that the antenna takes in is then off by a factor of two or more."
        found.append(_alarm(far_off, "wrong by its own size", meaning))
    return found


def conductance_notes(cases: Sequence[Case], tolerance: Tolerance) -> list[str]:
    """The explanation of each alarm. If such a row does not fail, the last one says which tolerance would catch it."""
    notes = [alarm.explanation for alarm in alarms(cases)]
    if any(case.verdict != FAIL for case in _rows_where(cases, _is_negative) + _rows_where(cases, _is_far_off)):
        if tolerance.by_parts:
            notes[-1] += " The tolerance allows this. To hold G to its own size, give a small --rtol and no --atol."
        else:
            notes[-1] += (
                " A tolerance on Y or on S11 hardly sees G where it is small. "
                "To hold G to its own size, give --rtol in place of that tolerance."
            )
    return notes
