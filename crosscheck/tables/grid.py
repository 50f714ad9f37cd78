"""Ranges given as options: every combination of their values."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple

import numpy as np

from reference.problem import Geometry, InputError, choice, exact, shown, whole
from reference.problem.exact import is_infinite
from reference.problem.geometry import ENDS

from ..engineering.cavity import require_off_resonance
from ..runtime.spacing import POINT_DIGITS, between
from .quantities import METHODS, Row, require_method
from .rounding import decimal_text

#: About a month of one core's work at 30 digits. The command holds some 2 kB for each row.
MOST_ROWS = 1_000_000
_MOST_SPANS = 10_000
_NUMBERS = ("radius", "ratio", "length", "permittivity")
_WORDS = {"end": ENDS, "method": METHODS}
DEFAULTS = {"length": "inf", "permittivity": "1", "end": "tube", "method": "exact"}
AXES = (*_NUMBERS, *_WORDS)


class _Span(NamedTuple):
    """START:STOP:COUNT, or one value."""

    start: str
    stop: str
    size: int = 1
    geometric: bool = False

    def doubles(self) -> np.ndarray:
        """The points roughly, and at once."""
        return (np.geomspace if self.geometric else np.linspace)(float(self.start), float(self.stop), self.size)

    def points(self) -> Iterator[str]:
        yield self.start
        if self.size > 1:
            digits = max(POINT_DIGITS, *(len(Decimal(end).as_tuple().digits) for end in (self.start, self.stop)))
            for point in between(Fraction(self.start), Fraction(self.stop), self.size, self.geometric, digits):
                yield f"{point:f}"
            yield self.stop


def _span(axis: str, text: str) -> _Span:
    option, parts = f"--{axis}", text.strip().split(":")
    if axis in _WORDS:
        word = choice(option, text.strip(), _WORDS[axis])
        return _Span(word, word)
    if axis == "length" and is_infinite(text):
        return _Span("inf", "inf")
    if len(parts) not in (1, 3) and parts[3:] != ["log"]:
        raise InputError(f"{option} = {shown(text)} is not a number, START:STOP:COUNT or START:STOP:COUNT:log")
    ends = [decimal_text(exact(option, part)) for part in parts[:2]]
    if len(parts) == 1:
        return _Span(ends[0], ends[0])
    count = whole(f"in {option} START:STOP:COUNT, COUNT", parts[2], 2, MOST_ROWS)
    return _Span(ends[0], ends[1], count, geometric=len(parts) == 4)


def _spans(axis: str, text: str) -> list[_Span]:
    if text.count(",") >= _MOST_SPANS:
        raise InputError(f"--{axis} lists more than the limit of {_MOST_SPANS} values; use a range, or a file")
    return [_span(axis, part) for part in text.split(",")]


def _extremes(spans: list[_Span]) -> list[str]:
    finite = sorted({end for span in spans for end in (span.start, span.stop)} - {"inf"}, key=Fraction)
    return [finite[0], finite[-1]] if finite else ["inf"]


def grid_rows(options: Mapping[str, str]) -> list[Row]:
    """The rows for the text of each of `AXES`. The last axis varies fastest.

    >>> [row["length"] for row in grid_rows({"radius": "0.01", "ratio": "2", "length": "0.1:0.2:3,inf"})]
    ['0.1', '0.15', '0.2', 'inf']
    """
    given = {**DEFAULTS, **options}
    if missing := [f"--{axis}" for axis in AXES if axis not in given]:
        raise InputError(f"ranges need {' and '.join(missing)} as well")
    spans = {axis: _spans(axis, given[axis]) for axis in AXES}
    if (count := prod(sum(span.size for span in axis) for axis in spans.values())) > MOST_ROWS:
        raise InputError(f"the ranges give {count} rows, above the limit of {MOST_ROWS}")
    # Every limit of the range is monotonic in each argument, so the corners speak for the whole grid.
    for radius, ratio, length, permittivity in product(*(_extremes(spans[axis]) for axis in _NUMBERS)):
        Geometry.of(radius, ratio, length, permittivity)
    for method in spans["method"]:
        require_method(method.start, _extremes(spans["permittivity"])[-1])
    if _extremes(spans["length"]) != ["inf"] and any(span.start == "tube" for span in spans["end"]):
        require_off_resonance(np.concatenate([span.doubles() for span in spans["radius"]]))
    values = {axis: [point for span in spans[axis] for point in span.points()] for axis in AXES}
    return [dict(zip(AXES, cells, strict=True)) for cells in product(*values.values())]
