"""Recognises a table of one of the 1968 report's quantities, and reads the inputs of each row.

`report_table` tells from the columns which entry of `REPORT_QUANTITIES` a file holds, and `listed_inputs` reads its
rows. They serve both for a list of values that are wanted, as `monopole table` takes, and for a file of results, whose
values `report_values` then reads.
"""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from reference.problem import InputError
from reference.problem.exact import is_infinite

from ...description.properties import option
from ...quantities.columns import INPUTS, cell_of
from ...quantities.entries import REPORT_QUANTITIES, RESULT_COLUMNS, Cells, ReportQuantity
from ..text import Text
from .grid import Grid, Origin, quoted_headings
from .headings import ColumnQuantity, Part, Vocabulary, words_of
from .naming import columns_advice
from .sheet import Sheet
from .tabular import read_grid
from .vocabulary import ADMITTANCES, ANTENNA, PORT, SIEMENS

#: So many characters at the start of a file, or of each sheet, are searched for a `_TELLTALE`.
_HEAD = 100_000


def _admittance_named(name: str, *labels: str) -> ColumnQuantity:
    """An admittance whose headings have a label before or after the symbol: tem_conductance, "B TEM" or re(Y_TEM)."""

    def spellings(*symbols: str) -> list[str]:
        found = []
        for label in labels:
            for symbol in symbols:
                found += [label + symbol, symbol + label]
        return found

    parts: dict[str, Part] = dict.fromkeys(spellings("conductance", "g"), "real")
    parts |= dict.fromkeys(spellings("susceptance", "b"), "imaginary")
    return ColumnQuantity(name, (*spellings("y", "admittance"),), SIEMENS, phasor=True, part_names=parts)


#: The inputs, and then the results, that no table of antennas has.
_OWN_INPUTS = [name for name in INPUTS if name not in ADMITTANCES.quantities]
_OWN_RESULTS = [name for name in RESULT_COLUMNS if name not in ADMITTANCES.quantities]
_PARTS: dict[str, Part] = {"real": "real", "re": "real", **dict.fromkeys(("imaginary", "imag", "im"), "imaginary")}
#: The vocabulary of these tables. It knows an antenna's columns too, so that none of them is passed over as unknown.
REPORT = Vocabulary(
    *(ColumnQuantity(name, INPUTS[name].headings, word=bool(INPUTS[name].words)) for name in _OWN_INPUTS),
    ColumnQuantity("value", ("result",), phasor=True, part_names=_PARTS),
    ColumnQuantity("root", ("kna",)),
    _admittance_named("tem_admittance", "tem", "teminf"),
    _admittance_named("correction", "correction"),
    ColumnQuantity("digits"),
    ColumnQuantity("grade", word=True),
    *PORT,
    *ANTENNA,
)
#: These may stand beside any quantity, and change no value of it.
_LABELS = {"name", "grade", "digits", "method", "mesh_size", "segments", "free_space_impedance"}
#: A list that has no other inputs than these is one of antennas, unless --quantity says otherwise.
_OF_ANTENNAS = {"radius", "ratio", "length", "height", "ka", "steps"}
#: A file that has none of these words cannot be such a table, which saves most files from being parsed twice.
_TELLTALES = (*_OWN_INPUTS, *(x for name in _OWN_INPUTS for x in INPUTS[name].headings), "root", "kna")
_TELLTALE = re.compile(rf"(?<![a-z])(?:{'|'.join(_TELLTALES)})(?![a-z])|tem|correction", re.IGNORECASE)


class ListedRow(NamedTuple):
    """The inputs of one row."""

    #: Where it is, for messages: "line 7".
    place: str
    #: Its label; empty if the table has no column of names.
    name: str
    #: The text of each input by its name. Sizes are in wavelengths.
    cells: Cells


def _named(grid: Grid, origins: Collection[Origin] = tuple(Origin)) -> set[str]:
    """The names of the quantities that the grid's fields of these origins hold."""
    meanings = (REPORT.meaning(x.named or x.heading) for x in grid.fields if x.origin in origins)
    return {meaning.quantity.name for meaning in meanings if meaning and not meaning.strange}


def _needed(quantity: ReportQuantity, with_results: bool) -> set[str]:
    """The inputs that a file must give. A list that has no results may also leave out those with usual values."""
    return set(quantity.inputs) - set(quantity.optional) - (set() if with_results else set(quantity.usual))


def _fits(quantity: ReportQuantity, present: set[str], columns: set[str], with_results: bool) -> bool:
    """Whether a file can be a table of the quantity.

    `columns` names the quantities of its columns, and `present` those of its settings and the options too. A file with
    only G and B for results, or with none, may be about antennas. So it fits only if it has nothing that the quantity
    does not take.
    """
    if "correction" in quantity.gives:  # Its antenna may be described in any way.
        return bool(columns & {"tem_admittance", "correction"})
    if not _needed(quantity, with_results) <= present:
        return False
    if columns & set(quantity.gives) & set(_OWN_RESULTS):
        return True
    if present - set(quantity.inputs) - set(quantity.gives) - _LABELS:
        return False
    if with_results:
        return bool(columns & set(quantity.gives))
    return bool(present - _LABELS - _OF_ANTENNAS)


def _quantity_of(grid: Grid, given: Collection[str], with_results: bool) -> str | None:
    """The name of the quantity that fits the grid best; None if none fits.

    Raises `InputError` if the grid is plainly such a table, and lacks an input.
    """
    columns = _named(grid, [Origin.COLUMN])
    present = _named(grid) | set(given)
    if "length" in given and "value" in columns and not present & {"pieces", "height"}:  # It was given as --height.
        present = present - {"length"} | {"height"}
    stated = [name for name in REPORT_QUANTITIES if f"quantity: {name}" in grid.comments]
    names = [name for name, entry in REPORT_QUANTITIES.items() if _fits(entry, present, columns, with_results)]

    def misfit(name: str) -> tuple[int, bool, int]:
        """The best has the fewest names left over, then a comment that states it, then the fewest inputs lacking."""
        inputs = set(REPORT_QUANTITIES[name].inputs)
        return len(present - inputs), name not in stated, len(inputs - present)

    all_known = all(REPORT.meaning(x.named or x.heading) for x in grid.fields if x.origin is Origin.COLUMN)
    if not names and all_known and columns & {"value", "root"} and columns & set(_OWN_INPUTS):
        nearest = min((x for x in REPORT_QUANTITIES if columns & set(REPORT_QUANTITIES[x].gives)), key=misfit)
        lacking = [x for x in REPORT_QUANTITIES[nearest].inputs if x in _needed(REPORT_QUANTITIES[nearest], True)]
        raise grid.text.error(
            f"this looks like a table of {nearest}, which needs the columns {', '.join(lacking)}; "
            f"those found are {quoted_headings(grid.headings)}",
            grid.place,
        )
    return min(names, key=misfit, default=None)


def report_table(
    text: Text, columns: str | None, given: Collection[str] = (), *, with_results: bool
) -> tuple[str, Grid] | None:
    """The name of the 1968 report's quantity that a file holds, and its grid; None for any other kind of file.

    Args:
        text: The file.
        columns: The text of --columns; None if the option is not given.
        given: The names of the options that describe what was computed.
        with_results: Whether it must have results, or may be just a list of what is wanted.

    Raises:
        InputError: It is plainly a table of such a quantity, and lacks an input.
    """
    heads = [columns or "", *given, *(page[:_HEAD] for page in (text.content, *text.sheets.values()))]
    if not any(_TELLTALE.search(head) for head in heads):
        return None
    # The second reading is more lenient with columns that it does not know, and must not pass them over for that.
    for vocabulary in (REPORT, ADMITTANCES):
        grid = None
        with suppress(InputError):
            grid = read_grid(text, [vocabulary], columns)
        if grid:
            quantity = _quantity_of(grid, given, with_results)
            return (quantity, grid) if quantity else None
    return None


def as_inputs(name: str, options: Mapping[str, Any]) -> dict[str, Any]:
    """Options by the names of the inputs of the quantity `name`. The option --height is stored as --length is."""
    has_height = "height" in REPORT_QUANTITIES[name].inputs
    return {"height" if key == "length" and has_height else key: value for key, value in options.items()}


def _refuse_others(sheet: Sheet, name: str, given: Collection[str]) -> None:
    """Refuse any column or option that the quantity `name` does not take, since it may have changed the values.

    A size with a unit, an input that is given twice, and an unknown column that looks like a result are refused too.
    """
    quantity = REPORT_QUANTITIES[name]
    takes = f"a table of {name}, whose inputs are {', '.join(quantity.inputs)}"
    for column in sheet.understood:
        if column.quantity not in (*quantity.inputs, *quantity.gives, *_LABELS):
            raise sheet.error(f"{column} has no meaning in {takes}; {columns_advice(column.heading)}")
        if column.quantity in quantity.inputs and column.scale is not None:
            raise sheet.error(f"{column} has a unit; the sizes of the report's quantities are in wavelengths")
        if column.quantity in given and column.in_rows:
            raise sheet.error(f"{column} and {option(column.quantity)} each set it: give only one of them")
    for other in given:
        if other not in quantity.inputs:
            raise sheet.error(f"{option(other)} does not go with {takes}")
    for field, _ in sheet.strangers:
        if field.origin is Origin.COLUMN and set(words_of(field.heading)) & {"real", "imag", "imaginary", "re", "im"}:
            raise sheet.error(f"{field} looks like a result, and is not understood; {columns_advice(field.heading)}")


def _cells(sheet: Sheet, quantity: ReportQuantity, given: Cells, row: int) -> dict[str, Any]:
    """The inputs of one row, from the options `given` or else its cells, as words and exact numbers.

    Empty cells are left out, and so are the inputs that the row's function does not take.
    """
    values: dict[str, Any] = {}
    for name in quantity.inputs:
        column = sheet.columns.get(name)
        if name in given:
            values[name] = given[name]
        elif column and column.cells[row] and name not in quantity.unused(values | dict.fromkeys(("ka", "kb"), "")):
            sheet.use(column)
            is_word = INPUTS[name].words or is_infinite(column.cells[row])
            values[name] = column.cells[row].lower() if is_word else sheet.number(column, row).value
    return values


def listed_inputs(sheet: Sheet, name: str, given: Mapping[str, Any]) -> list[ListedRow]:
    """The inputs of each row of a table of the quantity `name`, with the options `given` for what it lacks.

    A cell that its column cannot hold raises `InputError`: a misspelt word must not take a wrong row out of the
    verdict. So does a column or an option that the quantity does not take. Ranges are not checked here.
    """
    _refuse_others(sheet, name, given)
    quantity = REPORT_QUANTITIES[name]
    options = {key: cell_of(key, value) for key, value in given.items()}
    labels = sheet.cells("name") if "name" in sheet.columns else [""] * len(sheet.places)
    rows = []
    for row, (place, label) in enumerate(zip(sheet.places, labels, strict=True)):
        values = _cells(sheet, quantity, options, row)
        try:
            rows.append(ListedRow(place, label, {key: cell_of(key, value) for key, value in values.items()}))
        except InputError as error:
            raise sheet.error(error, row) from None
    return rows
