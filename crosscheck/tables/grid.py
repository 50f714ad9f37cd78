"""Ranges given as options: every combination of their values."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple

import numpy as np

from reference.problem import FREE_SPACE_IMPEDANCE, InputError, exact, shown, whole
from reference.problem.exact import is_infinite
from reference.problem.loads import SPEED_OF_LIGHT

from ..engineering.cavity import cavity_of, require_off_resonance
from ..engineering.named_quantities import design_from, option, parsed
from ..engineering.units import HERTZ, METRES, Size, unit_for
from ..runtime.progress import Progress
from ..runtime.spacing import POINT_DIGITS, between
from .antenna_rows import Problem, cells_of, problem
from .rounding import decimal_text

#: About a month of one core's work at 30 digits. The command holds 2 to 5 kB for each row.
MOST_ROWS = 1_000_000
_MOST_SPANS = 10_000
#: The options that take a list. The later ones vary faster.
AXES = (
    *("radius", "diameter", "ratio", "outer_radius", "outer_diameter", "cable_impedance", "length", "permittivity"),
    *("end", "gap", "gap_position", "reading", "conductivity", "frequency", "method"),
)
_WORDS = ("end", "reading", "method")
_METRIC = {unit: METRES[unit] for unit in ("mm", "m")}


class _Span(NamedTuple):
    """START:STOP:COUNT, or one number. With `units` the ends are in metres or in hertz."""

    start: Fraction
    stop: Fraction
    units: Mapping[str, Fraction]
    size: int = 1
    geometric: bool = False

    def doubles(self) -> np.ndarray:
        """The points roughly, and at once."""
        return (np.geomspace if self.geometric else np.linspace)(float(self.start), float(self.stop), self.size)

    def text(self, point: Fraction) -> str:
        """A point as an option gives it."""
        if not self.units:
            return decimal_text(point)
        unit = unit_for(abs(point), self.units)
        return decimal_text(point / self.units[unit]) + unit

    def points(self) -> Iterator[str]:
        yield self.text(self.start)
        if self.size > 1:
            typed = (len(Decimal(decimal_text(end)).as_tuple().digits) for end in (self.start, self.stop))
            for point in between(self.start, self.stop, self.size, self.geometric, max(POINT_DIGITS, *typed)):
                yield self.text(Fraction(point))
            yield self.text(self.stop)


def _end(axis: str, text: str) -> tuple[Fraction, Mapping[str, Fraction]]:
    value = parsed(axis, text)
    if value is None:
        raise InputError(f"{option(axis)} has a range with an end that is not finite")
    if isinstance(value, Size):
        return value.value, _METRIC if value.physical else {}
    return exact(option(axis), value), HERTZ if axis == "frequency" else {}


def _span(axis: str, text: str) -> _Span:
    name, parts = f"{option(axis)} = {shown(text)}", text.split(":")
    if len(parts) not in (1, 3) and parts[3:] != ["log"]:
        raise InputError(f"{name} is not a number, START:STOP:COUNT or START:STOP:COUNT:log")
    start, units = _end(axis, parts[0])
    if len(parts) == 1:
        return _Span(start, start, units)
    stop, stop_units = _end(axis, parts[1])
    if start and stop and units != stop_units:
        raise InputError(f"{name} has a unit at one end only")
    if len(parts) == 4 and start * stop <= 0:
        raise InputError(f"{name} has equal factors for steps, and so cannot reach or cross 0")
    count = whole(f"in {option(axis)} START:STOP:COUNT, COUNT", parts[2], 2, MOST_ROWS)
    return _Span(start, stop, units if start else stop_units, count, geometric=len(parts) == 4)


class _Axis:
    """The list that one option gives. Its items are spans, or words such as "rod" and "inf"."""

    def __init__(self, name: str, text: str) -> None:
        if text.count(",") >= _MOST_SPANS:
            raise InputError(
                f"{option(name)} lists more than the limit of {_MOST_SPANS} values; use a range, or a file"
            )
        self._items = [
            item if name in _WORDS else "inf" if name == "length" and is_infinite(item) else _span(name, item)
            for item in map(str.strip, text.split(","))
        ]
        self._spans = [item for item in self._items if isinstance(item, _Span)]
        if len({bool(span.units) for span in self._spans if span.start or span.stop}) > 1:
            raise InputError(f"{option(name)} = {shown(text)} has sizes with a unit and sizes without")
        self.has_units = any(span.units for span in self._spans)
        self.size = sum(item.size if isinstance(item, _Span) else 1 for item in self._items)

    def points(self) -> list[str]:
        return [point for item in self._items for point in (item.points() if isinstance(item, _Span) else [item])]

    def extremes(self) -> list[str]:
        """The least and the greatest number, and every word."""
        ends = sorted((end, span.text(end)) for span in self._spans for end in (span.start, span.stop))
        words = [item for item in self._items if isinstance(item, str)]
        return list(dict.fromkeys([text for _, text in ends[:1] + ends[-1:]] + words))

    def doubles(self) -> np.ndarray:
        return np.concatenate([span.doubles() for span in self._spans])


def _radii(axes: Mapping[str, _Axis]) -> np.ndarray:
    """Every radius in wavelengths, roughly."""
    radii = axes["radius"].doubles() if "radius" in axes else axes["diameter"].doubles() / 2
    return np.outer(radii, axes["frequency"].doubles() / SPEED_OF_LIGHT).ravel() if "frequency" in axes else radii


def grid_rows(options: Mapping[str, str], digits: int, zeta: Fraction = FREE_SPACE_IMPEDANCE) -> list[dict[str, str]]:
    """The cells of each row, all checked, for the text of each option by its quantity. Those of `AXES` are lists.

    The cells are in wavelengths, so a row that was given with units has them as its `name`.

    >>> [row["length"] for row in grid_rows({"radius": "0.01", "ratio": "2", "length": "0.1:0.2:3,inf"}, 30)]
    ['0.1', '0.15', '0.2', 'inf']
    """
    axes = {name: _Axis(name, options[name]) for name in AXES if name in options}
    if (count := prod(axis.size for axis in axes.values())) > MOST_ROWS:
        raise InputError(f"the ranges give {count} rows, above the limit of {MOST_ROWS}")

    def at(point: Mapping[str, str]) -> Problem:
        given = {**options, **point}
        method = given.pop("method", "exact")
        return problem(design_from({**given, "free_space_impedance": zeta}).antenna(), method)

    # Most faults show at a corner, and are refused before the points are made.
    corners = product(*(axis.extremes() for axis in axes.values()))
    for cavity in {cavity_of(at(dict(zip(axes, corner, strict=True))).antenna) for corner in corners}:
        if cavity:
            require_off_resonance(_radii(axes), cavity)
    rows = []
    with Progress("checking rows", count) as progress:
        for values in product(*(axis.points() for axis in axes.values())):
            point = dict(zip(axes, values, strict=True))
            rows.append(cells_of(at(point), digits))
            if "frequency" in axes:
                rows[-1]["name"] = " ".join(f"{name}={point[name]}" for name, axis in axes.items() if axis.has_units)
            progress.advance()
    return rows
