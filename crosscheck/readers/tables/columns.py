"""The `Column`: a field whose heading was understood, with its unit.

A file may give the unit in the heading, in each cell ("30 mm") or once for the whole file ("# sizes are in mm").
`Sheet` calls `column_of` for each field that has a meaning, which looks in those places in turn.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property, partial

from ..numerals import decimal_marks
from .grid import Field, Grid, Origin
from .headings import Meaning, Vocabulary, folded, unit_word, words_of, written_unit

#: A cell such as "30 mm": its number, and its unit.
_WITH_UNIT = re.compile(r"([^\W_]?[-+0-9.,eE]{0,100}[0-9.]) ?\[?([^\W\d_]{1,12}0?(?:/m)?)\]?")
#: The key of a setting that states a unit, such as "units", "length_unit" or "units.length".
_UNIT_KEY = re.compile(r"(?:(\w+)[ _.])?units?(?:[ _.](\w+))?$")
#: A phrase such as "sizes are in mm": its subject, and its unit.
_UNIT_PHRASE = re.compile(r"(?:^|[;,.(])([^;,.(]{1,100}?) in ([^\W\d_]{1,12})\b")
#: A unit that is stated for one of these holds for every column that it fits.
_EVERYTHING = frozenset({"length", "lengths", "size", "sizes", "dimension", "dimensions", "unit", "units", "geometry"})
_DECIBELS = frozenset({"db", "logmag"})
#: What is plainly a unit of some quantity, if not of the one in hand.
_ANY_UNIT = re.compile(r"[pnumckgt]?(?:ohms?|\u03c9|s|hz|m|a|v|w)|db\w{0,3}|%|rad/s")
#: The lengths that a field's unit may be divided by, as in "V/m" or "mA per wavelength".
DIVISORS = ("m", "cm", "mm", "um", "wavelength", "lambda", "\u03bb")
_DIVISOR = re.compile(rf"(?:/|per|(?<![a-z])[kmu]?[va])[ _]*({'|'.join(DIVISORS)})(?![a-z])")


@dataclass(frozen=True, eq=False)
class Column:
    """A column or a setting that was understood. A setting is repeated, so that it too has a cell for each row."""

    field: Field
    meaning: Meaning
    #: One for each row, without any unit.
    cells: Sequence[str]

    def __str__(self) -> str:
        return str(self.field)

    @property
    def heading(self) -> str:
        """The heading as the file has it, for messages."""
        return self.field.heading

    @property
    def quantity(self) -> str:
        """The name of its quantity, without the part: "impedance" for a column of R."""
        return self.meaning.quantity.name

    @cached_property
    def scale(self) -> Fraction | None:
        """The factor to its SI unit, such as metres, hertz or ohms; None for wavelengths, and for no unit."""
        factor = self.meaning.quantity.units.get(self.meaning.unit)
        return None if factor is None else Fraction(factor)

    @cached_property
    def divisor(self) -> str:
        """The length that a field's or a charge's unit is divided by, such as "m"; empty if its heading names none."""
        matches = (_DIVISOR.search(folded(heading)) for heading in (self.field.named or "", self.heading))
        return next((match[1] for match in matches if match), "")

    @property
    def bare(self) -> bool:
        """Whether the file leaves the unit unsaid."""
        return not self.meaning.unit

    @property
    def letter(self) -> bool:
        """Whether one letter is all that names it, so that it may be something else.

        A name from --columns leaves no doubt, and nor does a unit of frequency.
        """
        return self.meaning.letter and self.field.named is None and (self.bare or self.quantity != "frequency")

    @property
    def in_rows(self) -> bool:
        """Whether it is given row by row, and not once for the file."""
        return self.field.origin is Origin.COLUMN or len(self.field.cells) > 1


def cell_unit(cell: str) -> str:
    """The unit after the number in a cell such as "30 mm", or COMSOL's "30[mm]"; empty if there is none."""
    match = _WITH_UNIT.fullmatch(cell)
    return unit_word(match[2]) if match else ""


def _marks_in(grid: Grid) -> set[str]:
    """The decimal marks that a file uses beyond doubt, in numbers with or without a unit."""
    cells = (cell for field in grid.fields if field.origin is Origin.COLUMN for cell in field.cells)
    matches = ((cell, _WITH_UNIT.fullmatch(cell)) for cell in cells)
    return decimal_marks(match[1] if match else cell for cell, match in matches) or ({"."} if grid.point else set())


def _without_units(meaning: Meaning, cells: Sequence[str], grid: Grid) -> tuple[Meaning, Sequence[str]]:
    """Move the unit from cells such as "30 mm" into the meaning, and return that with the plain numbers.

    A cell in another unit is converted if the two differ by a power of ten, which keeps its digits. A cell that cannot
    be converted keeps its unit, and so is refused when it is read as a number. So does one whose mark may group
    thousands, as in "1,500 MHz" below "2.4 GHz".
    """
    units = meaning.quantity.units
    first = cell_unit(next((cell for cell in cells if cell and cell.lower() != "inf"), ""))
    if first not in units or meaning.part == "phase":
        return meaning, cells
    unit = meaning.unit or first
    factors = {name: factor for name, factor in units.items() if factor}  # Wavelengths have none.
    marks = cache(partial(_marks_in, grid))
    plain = []
    for cell in cells:
        match = _WITH_UNIT.fullmatch(cell)
        own = unit_word(match[2]) if match else ""
        if match and own in units and units[own] == units[unit]:
            cell = match[1]
        elif match and own in factors and unit in factors:
            number = match[1]
            ratio = Fraction(factors[own]) / factors[unit]
            is_power_of_ten = set(str(max(ratio, 1 / ratio))[1:]) == {"0"}
            if is_power_of_ten and re.fullmatch(r"[0-9]*[.,]?[0-9]+", number):
                mark = set(number) & set(".,")
                if mark == decimal_marks([number]) or mark == marks():
                    # With an exponent, it cannot be taken for a number whose thousands are grouped.
                    cell = f"{number}e{len(str(ratio.numerator)) - len(str(ratio.denominator))}"
        elif not meaning.unit and cell[-1:].isdigit():  # A bare number among others with units.
            return meaning, cells
        plain.append(cell)
    return replace(meaning, unit=unit), plain


class StatedUnits:
    """Units that a file gives apart from its headings: {"units": "mm"}, or "# sizes are in wavelengths"."""

    def __init__(self, vocabulary: Vocabulary, fields: Iterable[Field], comments: Iterable[str]) -> None:
        self._vocabulary = vocabulary
        #: The stated units by the name of their quantity. Those under "" hold wherever they fit.
        self._units: dict[str, list[str]] = {}
        #: The settings that state a unit, and nothing else.
        self.fields = [field for field in fields if self._read_setting(field)]
        #: The comments that state a unit.
        self.comments = [comment for comment in dict.fromkeys(comments) if self._read_comment(comment)]

    def _read_comment(self, comment: str) -> bool:
        """Record the unit of each phrase such as "sizes are in mm", and return whether there was any."""
        if " in " not in comment or len(comment) >= 1000:
            return False
        said = _UNIT_PHRASE.findall(folded_line(comment))
        stated = [self._record(words_of(subject[-100:]), [unit]) for subject, unit in said]
        return any(stated)

    def _record(self, subjects: list[str], units: list[str]) -> bool:
        """Record units for the quantities that the words in `subjects` name, and return whether both were known."""
        if not units or not all(unit in self._vocabulary.units for unit in units):
            return False
        names = [""] if _EVERYTHING.intersection(subjects) else []
        meanings = (self._vocabulary.meaning(word) for word in subjects if word != "a")
        names += [meaning.quantity.name for meaning in meanings if meaning]
        for name in names:
            self._units.setdefault(name, []).extend(set(units) - set(self._units.get(name, ())))
        return bool(names)

    def _read_setting(self, field: Field) -> bool:
        """Record the units of a setting such as "length_unit: mm" or "units: SI", and return whether it is one."""
        key = _UNIT_KEY.search(folded(field.heading))
        if not key or field.varies:
            return False
        text = folded(field.cells[0])
        units = ["m", "hz"] if text == "si" else [unit_word(unit) for unit in re.split(r"[,; ]+", text)]
        subject = next((word for word in (key[2], key[1]) if word and self._vocabulary.meaning(word)), "units")
        return self._record([subject], units)

    def unit_of(self, meaning: Meaning) -> str:
        """The unit that the file states for a meaning; empty for a phase, or if it states none or two that differ."""
        known = meaning.quantity.units
        for name in (meaning.quantity.name, ""):
            units = [unit for unit in self._units.get(name, ()) if unit in known]
            if units:
                return units[0] if len({known[unit] for unit in units}) == 1 and meaning.part != "phase" else ""
        return ""


def folded_line(line: str) -> str:
    """A whole line in lower case and singly spaced, with u for the sign of micro."""
    return " ".join(line.lower().replace("\N{MICRO SIGN}", "u").replace("\u03bc", "u").split())


def _with_heading_unit(field: Field, meaning: Meaning) -> Meaning:
    """The meaning of a name from --columns that has no unit, with the unit of the file's own heading.

    The result is marked `strange` if that heading ends in a unit that the quantity cannot have.
    """
    written = written_unit(field.heading)
    unit = unit_word(written)
    if meaning.part == "phase":
        return replace(meaning, unit={"deg": "degrees", "rad": "radians"}.get(unit[:3], ""))
    if unit in meaning.quantity.units:
        return replace(meaning, unit=unit)
    if meaning.part in ("db", "loss"):
        return meaning
    if (
        meaning.quantity.phasor
        and meaning.part in ("", "magnitude")
        and _DECIBELS.intersection(words_of(field.heading))
    ):
        return replace(meaning, part="db")
    foreign = field.heading.endswith((")", "]")) and _ANY_UNIT.fullmatch(written)
    return replace(meaning, strange=True) if foreign and meaning.quantity.units else meaning


def column_of(field: Field, meaning: Meaning, grid: Grid, stated: StatedUnits) -> Column:
    """The column of a field of the `grid` that has this meaning.

    Its unit is that of its name, or else of the heading that --columns replaced, or else of its cells, or else the one
    that the file has `stated`.
    """
    if not meaning.unit and field.named is not None:
        meaning = _with_heading_unit(field, meaning)
    cells = field.cells
    if meaning.quantity.units:
        meaning, cells = _without_units(meaning, cells, grid)
    if not meaning.unit:
        meaning = replace(meaning, unit=stated.unit_of(meaning))
    rows = len(grid.places)
    return Column(field, meaning, cells if len(cells) == rows else [cells[0]] * rows)
