"""The rows of a table of antennas that the options of `monopole table` ask for.

Each option may be a list of values and ranges, such as `--length 0.1:0.2:3,inf`, and every combination of them is a
row. All the rows are counted and checked before any is computed.
"""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import product
from math import prod

import numpy as np

from reference.problem import FREE_SPACE_IMPEDANCE, InputError, shown
from reference.problem.units import SHOWN_HERTZ, SHOWN_METRES, SPEED_OF_LIGHT, Units, unit_for

from ..analysis.cavity import cavity_of, require_off_resonance
from ..description.building import antenna_at_its_frequency
from ..description.properties import BY_NAME, OPTION_PROPERTIES, option, parsed
from ..description.ranges import POINT_DIGITS, Range, is_range, parse_range
from ..runtime.digits import decimal_text
from ..runtime.progress import Progress
from .antenna_rows import Problem, cells_of, problem

#: The most rows in a table. They are about a month of one core's work at 30 digits. The command holds 2 to 5 kB for
#: each row.
MOST_ROWS = 1_000_000
#: The most values and ranges that one option may list.
_MOST_SPANS = 10_000
#: The options that take a list. The later ones vary faster.
AXES = (*(entry.name for entry in OPTION_PROPERTIES if entry.codec.kind not in ("flag", "text")), "method")


def _item(axis: str, text: str) -> Range | str:
    """One item of a list: a range, a number as a range of one point, or a word such as "rod" or "inf"."""
    if axis == "method" or BY_NAME[axis].codec.kind == "word":
        return text
    if is_range(text):
        return parse_range(option(axis), text, BY_NAME[axis].codec.parse, most=MOST_ROWS, rising=False)
    value = parsed(axis, text)
    return Range(value, value) if isinstance(value, Fraction) else "inf"


class _Axis:
    """The values and ranges that one option lists. They can be counted and bounded before the points are made."""

    def __init__(self, name: str, text: str) -> None:
        if text.count(",") >= _MOST_SPANS:
            raise InputError(
                f"{option(name)} lists more than the limit of {_MOST_SPANS} values; use a range, or a file"
            )
        self._items = [_item(name, item.strip()) for item in text.split(",")]
        self._ranges = [item for item in self._items if isinstance(item, Range)]
        if len({item.in_metres for item in self._ranges if item.start or item.stop}) > 1:
            raise InputError(f"{option(name)} = {shown(text)} has sizes with a unit and sizes without")
        #: The units that its values are written in, if they are sizes in metres or frequencies.
        self.units: Units = SHOWN_HERTZ if name == "frequency" else {}
        if any(item.in_metres for item in self._ranges):
            self.units = SHOWN_METRES
        #: The number of its points.
        self.size = sum(item.count if isinstance(item, Range) else 1 for item in self._items)

    def _text(self, point: Fraction, item: Range) -> str:
        """A point of one item as an option gives it. A bare 0 among sizes with units stays bare."""
        if not self.units or (self.units is SHOWN_METRES and not item.in_metres):
            return decimal_text(point)
        unit = unit_for(point, self.units)
        return decimal_text(point / self.units[unit]) + unit

    def _texts(self, item: Range | str) -> list[str]:
        """The points of one item. Those inside a range have as many digits as its ends, if that is more than usual."""
        if isinstance(item, str):
            return [item]
        typed = (len(Decimal(decimal_text(end)).as_tuple().digits) for end in (item.start, item.stop))
        return [self._text(point, item) for point in item.points(max(POINT_DIGITS, *typed))]

    def points(self) -> list[str]:
        """Every value, as the text that the option would take for it alone."""
        return [text for item in self._items for text in self._texts(item)]

    def extremes(self) -> list[str]:
        """The least and the greatest number, and every word, as text."""
        ends = sorted((end, self._text(end, item)) for item in self._ranges for end in (item.start, item.stop))
        words = [item for item in self._items if isinstance(item, str)]
        return list(dict.fromkeys([text for _, text in ends[:1] + ends[-1:]] + words))

    def doubles(self) -> np.ndarray:
        """Every number as a double, which is far quicker than making the exact `points`."""
        spaced = []
        for item in self._ranges:
            ends = float(item.start), float(item.stop)
            spaced.append(np.geomspace(*ends, item.count) if item.logarithmic else np.linspace(*ends, item.count))
        return np.concatenate(spaced)


def _radii(axes: Mapping[str, _Axis]) -> np.ndarray:
    """Every radius in wavelengths, as doubles, for finding one that is too near a resonance."""
    radii = axes["radius"].doubles() if "radius" in axes else axes["diameter"].doubles() / 2
    return np.outer(radii, axes["frequency"].doubles() / SPEED_OF_LIGHT).ravel() if "frequency" in axes else radii


def grid_rows(options: Mapping[str, str], digits: int, zeta: Fraction = FREE_SPACE_IMPEDANCE) -> list[dict[str, str]]:
    """The cells of a row for each combination of the options' values, all checked.

    The cells are in wavelengths, so a row that was given with units keeps them in its `name`.

    Args:
        options: The text of each option, by the name of its property. Those in `AXES` may be lists.
        digits: The digits of the table, which decide how finely a size is rounded.
        zeta: The impedance of free space, in ohms.

    Raises:
        InputError: An option cannot be read, there are more than `MOST_ROWS` rows, or one is out of range.

    >>> [row["length"] for row in grid_rows({"radius": "0.01", "ratio": "2", "length": "0.1:0.2:3,inf"}, 30)]
    ['0.1', '0.15', '0.2', 'inf']
    """
    axes = {name: _Axis(name, options[name]) for name in AXES if name in options}
    count = prod(axis.size for axis in axes.values())
    if count > MOST_ROWS:
        raise InputError(f"the ranges give {count} rows, above the limit of {MOST_ROWS}")

    def at(point: Mapping[str, str]) -> Problem:
        given = {**options, **point}
        method = given.pop("method", "exact")
        return problem(antenna_at_its_frequency(given, zeta), method)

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
                rows[-1]["name"] = " ".join(f"{name}={point[name]}" for name, axis in axes.items() if axis.units)
            progress.advance()
    return rows
