"""Finds the source of each part of the antenna: a column, a setting or an option.

A "part" is one thing to be known, such as the radius, which may be given in several ways, such as a radius, a diameter
or ka. `SheetAntennas` asks `Sources` what each row says of each part. Where a file gives a part twice,
`Sources.reconcile` checks that the two agree.
"""

import math
from collections import defaultdict
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from reference.problem import InputError, Metres, shown
from reference.problem.exact import is_infinite
from reference.problem.loads import metal_named
from reference.problem.units import METRES, SPEED_OF_LIGHT

from ...description import properties
from ...description.properties import FLAGS, SIZES, option, parsed
from ..numerals import Printed
from .columns import Column
from .grid import Origin
from .naming import columns_advice
from .sheet import Sheet

#: The quantities that can give each part, in the order that they are preferred. Tables have three that options lack:
#: the wavelength, the kind of antenna and the kind of feed.
PARTS = {
    **properties.PARTS,
    "frequency": ("frequency", "wavelength"),
    "dipole": ("dipole", "antenna"),
    "feed": ("feed",),
}
#: The greatest relative difference between two sources that their rounding can excuse.
_MOST_ROUNDING = 0.02
#: The further relative difference allowed where one had to be converted, as its writer may have taken c as 3e8.
_CONVERTED = 1e-3
#: The further relative difference allowed where both give the same quantity in the same kind of unit.
_SAME = 1e-6
#: The limit on the columns and settings that give one part.
_MOST_SOURCES = 10
#: Conductivities that mean a perfect conductor.
_NO_METAL = ("inf", "infinity", "pec")


class Stated(NamedTuple):
    """What one source says of a part, in one row."""

    quantity: str
    #: As `antenna_from` takes it: a size is in wavelengths unless it is `Metres`, and a frequency is in hertz.
    value: Any
    #: None for an option.
    column: Column | None = None
    #: The cell as printed, in the column's own unit; None for an option, a word or an infinite length.
    number: Printed | None = None

    def __str__(self) -> str:
        return str(self.column) if self.column else option(self.quantity)


class Sources:
    """The options, columns and settings that give each part of a sheet's antennas.

    `given` holds the options by their quantity. `part in sources` says whether anything gives a part. Making one raises
    `InputError` if two options give the same part, or if an option and a column do.
    """

    def __init__(self, sheet: Sheet, given: Mapping[str, Any]) -> None:
        self.sheet = sheet
        #: By part, the option that gives it.
        self.options: dict[str, Stated] = {}
        #: By part, the columns and settings that give it, the most trusted first.
        self.columns: dict[str, list[Column]] = {}
        #: The further sources that have agreed with the first in some row, and those that have not.
        self._agreed: set[Column] = set()
        self._differed: set[Column] = set()
        #: What each column's cells say, by their text, which many rows may share.
        self._read: dict[Column, dict[str, Stated | None]] = defaultdict(dict)
        for part, ways in PARTS.items():
            found = [c for c in sheet.understood if c.quantity in ways and (part == "length" or any(c.cells))]
            found.sort(key=lambda column: (column.letter, not column.in_rows, ways.index(column.quantity)))
            if len(found) > _MOST_SOURCES:
                raise sheet.error(f"more than the limit of {_MOST_SOURCES} columns and settings give the {part}")
            options = [way for way in ways if way in given]
            in_rows = [column for column in found if column.in_rows]
            if len(options) + bool(in_rows) > 1:
                in_file = [f"the file's {str(column)[4:]}" for column in in_rows[:1]]  # Less its "the ".
                both = " and ".join([*in_file, *map(option, options)])
                hint = f', or leave the column out with --columns "{in_rows[0].heading}=-"' if in_rows else ""
                raise sheet.error(f"{both} each set the {part}: give only one of them{hint}")
            if options:
                self.options[part] = Stated(options[0], parsed(options[0], given[options[0]]))
            if found:
                self.columns[part] = found
            for column in found:
                sheet.use(column)

    def __contains__(self, part: str) -> bool:
        return part in self.options or part in self.columns

    def name(self, quantity: str) -> str:
        """What a message calls a quantity: its heading, or else its option, or its own name if no option was given."""
        part = next(part for part, ways in PARTS.items() if quantity in ways)
        found = [] if part in self.options else [c for c in self.columns.get(part, ()) if c.quantity == quantity]
        if found:
            return found[0].heading
        return option(quantity) if self.options else quantity

    def stated(self, part: str, row: int) -> list[Stated]:
        """All that is said of a part in the row of this index: any option first, and then the most trusted column."""
        said = [self.options[part]] if part in self.options else []
        for column in self.columns.get(part, ()):
            cell = column.cells[row]
            read = self._read[column]
            if cell not in read:
                read[cell] = self._cell(column, row)
            stated = read[cell]
            if stated:
                said.append(stated)
        return said

    def _cell(self, column: Column, row: int) -> Stated | None:
        """What one cell says; None if it says nothing, as when it is empty. A wavelength is turned into a frequency."""
        cell, quantity = column.cells[row], column.quantity
        if quantity == "length" and (is_infinite(cell) or cell.lower() in ("infinite", "\N{INFINITY}")):
            return Stated(quantity, math.inf, column)
        if (not cell and quantity != "length") or (quantity == "conductivity" and cell.lower() in _NO_METAL):
            return None
        if column.meaning.quantity.word or (quantity == "conductivity" and metal_named(cell)):
            try:
                return _word(column, cell)
            except InputError as error:
                raise self.sheet.error(error, row) from None
        number = self.sheet.number(column, row)
        scale = column.scale
        value = number.value if scale is None else number.value * scale
        if quantity == "wavelength":
            hertz = SPEED_OF_LIGHT / value if value else value  # A zero is passed on, to be found out of range.
            return Stated("frequency", hertz, column, number)
        return Stated(quantity, Metres(value) if quantity in SIZES and scale is not None else value, column, number)

    def reconcile(self, part: str, said: list[Stated], row: int, context: "RowContext") -> None:
        """Check the further sources of a part against the first, in one row.

        One that differs is left out if it is plainly about something else: a single setting beside a sweep, or a column
        named by one letter beside a better one.

        Args:
            part: A key of `PARTS`.
            said: What `stated` gives for it.
            row: The index of the row.
            context: What else the row says.

        Raises:
            InputError: Two sources contradict each other, or agree in some rows only, or cannot be compared.
        """
        first = said[0]
        for other in said[1:]:
            column = other.column
            agreed = _agree(first, other, context)
            assert column is not None
            if agreed:
                self._agreed.add(column)
            else:
                self._differed.add(column)
            # A column that repeats the first in some rows means the same, whatever its heading.
            erratic = column.in_rows and column in self._agreed and column in self._differed
            if agreed and not erratic:
                continue
            trusted = first.column
            unit_bears_it_out = not column.bare and column.field.origin is not Origin.COMMENT
            swept = trusted is not None and not column.in_rows and (trusted.field.varies or part == "frequency")
            outranked = column.letter and not (trusted and trusted.letter) and not unit_bears_it_out
            outranked &= not column.in_rows or bool(trusted and trusted.in_rows)
            if erratic:
                problem = f"{first} and {other} both give the {part}, and agree in some rows only"
                raise self.sheet.error(f"{problem}; {columns_advice(column.heading)}", row)
            if swept or outranked or (agreed is None and not column.letter):
                self.sheet.leave_out(column, f"the {part} is taken from {first}")
                continue
            problem = "contradict each other" if agreed is False else "cannot be compared without a frequency"
            values = " and ".join(shown(s.column.cells[row]) if s.column else "the option" for s in (first, other))
            raise self.sheet.error(
                f"{first} and {other} both give the {part}, and {problem} ({values}); {columns_advice(column.heading)}",
                row,
            )


def _word(column: Column, cell: str) -> Stated | None:
    """What a cell of text says, such as "rod", "dipole" or "copper"; None if "none" or "-" leaves the part unset."""
    quantity, word = column.quantity, cell.lower()
    if quantity == "antenna":
        return Stated("dipole", word == "dipole", column)
    if quantity == "feed":
        return Stated(quantity, word.replace("cable", "coax"), column)
    if word in ("none", "-") and quantity != "end":
        return None
    flag = quantity in FLAGS
    return Stated(quantity, parsed(quantity, cell.removesuffix(".0") if flag else cell, column.heading), column)


class RowContext(NamedTuple):
    """What it takes to compare two ways of giving a part."""

    #: The row's frequency; None if it has none.
    hertz: Fraction | None
    #: The impedance of free space, in ohms.
    zeta: Fraction
    #: The first source of each part.
    chosen: Mapping[str, Stated]


def _comparable(stated: Stated, context: RowContext) -> tuple[float, bool]:
    """A value in the form that all ways of giving its part share, and whether that form still depends on metres.

    A diameter or ka becomes a radius, and kh a length. An outer size or a cable's impedance becomes b/a. Metres become
    wavelengths if there is a frequency.
    """
    quantity, value, chosen = stated.quantity, stated.value, context.chosen
    if quantity in ("ka", "kh"):
        arms = 2 if quantity == "kh" and "dipole" in chosen and chosen["dipole"].value else 1
        return arms * float(value) / math.tau, False
    if quantity == "cable_impedance":
        root = math.sqrt(abs(float(chosen["permittivity"].value))) if "permittivity" in chosen else 1
        return math.exp(min(math.tau * float(value) * root / float(context.zeta), 700)), False
    if quantity not in SIZES:
        return float(value), False
    size = float(value) / (2 if quantity.endswith("diameter") else 1)
    metres = isinstance(value, Metres)
    if metres and context.hertz:
        size, metres = size * float(context.hertz) / SPEED_OF_LIGHT, False
    if quantity.startswith("outer") and "radius" in chosen:
        inner, inner_metres = _comparable(chosen["radius"], context)
        return size / inner if inner else math.inf, metres != inner_metres
    return size, metres


def _agree(first: Stated, other: Stated, context: RowContext) -> bool | None:
    """Whether two sources say the same but for rounding; None if that depends on a frequency, and there is none."""
    if first.value == other.value and first.quantity == other.quantity:
        return True
    if not other.number and other.quantity not in ("length", "conductivity"):
        return False
    if first.quantity == "wire_impedance":
        return False
    readings = [other]
    if other.column and not other.column.in_rows and other.column.bare and other.quantity in SIZES and other.number:
        # CST's parameters are in the project's unit, which its exports do not name.
        readings += [other._replace(value=Metres(other.value * unit)) for unit in METRES.values()]
    elif other.column and other.column.bare and other.quantity == "frequency":  # It may be in kHz, MHz or GHz.
        readings += [other._replace(value=other.value * 1000**power) for power in (1, 2, 3)]
    rounding = sum(x.number.slack / abs(float(x.number.value)) for x in (first, other) if x.number and x.number.value)
    alike = first.quantity == other.quantity and (not other.column or other.column.quantity == other.quantity)
    alike &= isinstance(first.value, Metres) == isinstance(other.value, Metres)
    allowed = min(rounding, _MOST_ROUNDING) + (_SAME if alike else _CONVERTED)
    x, metres = _comparable(first, context)
    if "cable_impedance" in (first.quantity, other.quantity) and x > math.e:  # b/a is its exponential.
        allowed *= min(math.log(x), 10)
    converted = [_comparable(reading, context) for reading in readings]
    comparable = [y for y, other_metres in converted if other_metres == metres]
    return any(math.isclose(x, y, rel_tol=allowed) for y in comparable) if comparable else None
