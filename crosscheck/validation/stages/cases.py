"""What a live implementation of the 1968 report is asked: the graded cases, or the rows of a table.

`validate_solver` turns its argument `cases` into a list of `StageCase` here, and `runs` puts them to the solver. The
graded cases are the rows of the shipped "graded-" tables, from easy to cruel. Those tables also hold their true values,
which `graded_values` reads.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from reference.problem import FREE_SPACE_IMPEDANCE, InputError, choice, shown

from ...quantities.entries import REPORT_QUANTITIES, Cells, Result, number_in
from ...quantities.stages import STAGES, Argument, Element, StageCall, admittance_element, is_admittance
from ...quantities.truth import TrueValue
from ...readers import Text
from ...readers.claims import ReportRow
from ...readers.tables.report_rows import REPORT, listed_inputs, report_table
from ...readers.tables.sheet import Sheet
from ...tables import Table, graded, load_table
from ...tables.antenna_rows import problem_of
from ...tables.benchmarks import GRADES
from ...tables.catalogue import DIGITS, RECIPES
from ..live.cases import Cases, LiveCase, live_cases

_GRADED = [graded.table_name(quantity) for quantity in graded.ROWS_OF]


class StageCase(NamedTuple):
    """One row to put to the solver."""

    #: Where it came from, for messages, such as "line 7"; empty for a row of one of our own tables.
    place: str
    name: str
    #: Its quantity and its inputs, with no claims yet.
    row: ReportRow
    #: What it asks of the solver's functions; nothing if there is a `reason` why the row cannot be judged.
    asks: tuple[Result, ...]
    reason: str = ""


def stage_names(stages: str | Iterable[str] | None) -> list[str] | None:
    """The names in the argument `stages`, which is a list or a text with commas.

    None, given or returned, means every stage that the solver has. "all" gives None too.

    Raises:
        InputError: It names no stage, or one that does not exist.
    """
    if stages is None:
        return None
    words = stages.split(",") if isinstance(stages, str) else stages
    names = list(islice(words, 100)) if isinstance(words, Iterable) else []
    if not names:
        raise InputError(f"stages = {shown(stages)} names no stage")
    names = [choice("stages", x.strip() if isinstance(x, str) else x, ("all", *STAGES)) for x in names]
    return None if "all" in names else names


def as_sent(element: Element) -> Element:
    """The element with each exact argument rounded as the solver receives it.

    A solver is sent doubles, and is judged on the decimals that those print as.
    """

    def sent(value: Argument) -> Argument:
        return Fraction(repr(float(value))) if isinstance(value, Fraction) else value

    call = element.call
    keywords = tuple((name, sent(value)) for name, value in call.keywords)
    return element._replace(call=StageCall(call.stage, tuple(map(sent, call.arguments)), keywords))


def _asked(element: Element, name: str | None = None) -> Result:
    """The request for one number, as the solver will receive it, under the name of its kind of result."""
    return Result(name or ("admittance" if is_admittance(element) else "value"), (as_sent(element),))


def _of_quantity(place: str, name: str, quantity: str, cells: Cells, grade: str = "") -> StageCase:
    """The case for a row of one of the report's quantities, or one that gives the reason why it is out of range.

    A result that a table derives from several numbers is not asked for: each of those numbers is.
    """
    entry = REPORT_QUANTITIES[quantity]
    unsaid = ("form", *entry.unused(cells))  # A tail is judged in whichever form the solver has.
    row = ReportRow(quantity, {x: cells[x] for x in entry.inputs if x in cells and x not in unsaid}, grade=grade)
    try:
        results = entry.checked_results(row.cells)
        names = {result.needs[0]: result.name for result in results if result.formula is None}
        elements = dict.fromkeys(element for result in results for element in result.needs)
        asks = tuple(_asked(element, names.get(element)) for element in elements)
        for result in asks:  # Rounding may have closed the space between two radii.
            result.call.geometry()
    except InputError as error:
        return StageCase(place, name, row, (), str(error))
    return StageCase(place, name, row, asks)


def _of_antenna(task: LiveCase, grade: str = "") -> StageCase:
    """The case that asks for an antenna's admittance, or one that gives the reason why no stage has it."""
    try:
        result = _asked(admittance_element(task.antenna, task.method))
    except InputError as error:
        return StageCase(task.place, task.name, ReportRow("admittance", {}), (), str(error))
    call = result.call
    cells = dict(zip(("radius", "ratio", "length"), call.arguments, strict=True)) | dict(call.keywords)
    if call.stage == "tem_admittance":
        cells["method"] = "tem"
    texts = {name: value if isinstance(value, str) else shown(value) for name, value in cells.items()}
    return StageCase(task.place, task.name, ReportRow("admittance", texts, grade=grade), (result,))


def _of_row(quantity: str, row: Mapping[str, str]) -> StageCase:
    """The case for a row of one of our own tables, of a quantity of the report or of antennas."""
    name, grade = row.get("name", ""), row.get("grade", "")
    if quantity in REPORT_QUANTITIES:
        return _of_quantity("", name, quantity, row, grade)
    antenna, method = problem_of(row)
    return _of_antenna(LiveCase("", name, antenna, method), grade)


def _graded(grades: Sequence[str], method: str | None) -> Iterator[StageCase]:
    """The graded cases of these grades.

    The tables hold each finite monopole twice, as the coupled solution and as eq. [35]. The `method` "report" chooses
    eq. [35], and otherwise the coupled solution is taken.
    """
    if method == "tem":
        raise InputError("method = 'tem' does not go with the graded cases: Y_TEM is the stage tem_admittance")
    unwanted = "exact" if method == "report" else "report"
    for table in map(load_table, _GRADED):
        for row in table:
            if row["grade"] in grades and (row.get("method") != unwanted or row["length"] == "inf"):
                yield _of_row(table.quantity, row)


def _of_file(text: Text, columns: str | None) -> list[StageCase] | None:
    """The cases of a user's file; None if it is not a table of one of the report's quantities."""
    found = report_table(text, columns, with_results=False)
    if found is None:
        return None
    quantity, grid = found
    rows = listed_inputs(Sheet(grid, REPORT), quantity, {})
    cases = []
    for place, name, cells in rows:
        try:
            completed = REPORT_QUANTITIES[quantity].completed(cells)
        except InputError as error:
            raise text.error(error, place) from None
        cases += [_of_quantity(place, name, quantity, inputs) for inputs in completed]
        text.limit_rows(len(cases))
    return cases


def _words(cases: object) -> list[str]:
    """The words of `cases`, if it is a text with commas or a list of texts; otherwise none."""
    items = cases.split(",") if isinstance(cases, str) else cases
    if isinstance(items, list | tuple) and all(isinstance(item, str) for item in items):
        return [item.strip() for item in items]
    return []


def report_cases(cases: Cases | Text | None, columns: str | None) -> list[StageCase] | None:
    """The cases of a table of one of the report's quantities; None if `cases` is anything else.

    `cases` may be an opened file, a `Table`, or the names of shipped tables. `columns` names the columns of a file.

    Raises:
        InputError: The file cannot be used, or `columns` is given for what is not a file.
    """
    if isinstance(cases, Text):
        return _of_file(cases, columns)
    words = _words(cases)
    tables = [cases] if isinstance(cases, Table) else [load_table(word) for word in words if word in RECIPES]
    if len(tables) < len(words) or not any(table.quantity in REPORT_QUANTITIES for table in tables):
        return None
    if columns is not None:
        raise InputError("columns names those of a file, and cases is not one")
    return [_of_row(table.quantity, row) for table in tables for row in table]


def is_graded(cases: Cases | Text | None) -> bool:
    """Whether `cases` stands for graded cases: it is None, or holds nothing but grades, as "easy,hard" does."""
    words = _words(cases)
    return cases is None or (bool(words) and set(words) <= set(GRADES))


def stage_cases(cases: Cases | Text | None, zeta: Fraction, columns: str | None, method: str | None) -> list[StageCase]:
    """The cases for an argument `cases` that `report_cases` does not take: graded cases, or antennas.

    Args:
        cases: Grades, or None for all of them; or antennas, which try the stages that give admittances.
        zeta: The impedance of free space, in ohms.
        columns: The names of a file's columns; None to go by its header.
        method: That of each case that states none; None for the exact one.

    Raises:
        InputError: `cases` cannot be used, or does not go with `columns` or `method`.
    """
    if is_graded(cases) and columns is None:
        return list(_graded(_words(cases) or GRADES, method))
    return [_of_antenna(task) for task in live_cases(cases, zeta, False, columns, method)]


def graded_values(zeta: Fraction, digits: int) -> dict[Element, TrueValue]:
    """The true values of the graded cases that the shipped tables hold, which saves running the reference package.

    There are none if the tables have fewer than `digits` digits. Values that depend on the impedance of free space are
    left out unless `zeta`, in ohms, is the tables' own.
    """
    known = {}
    for table in map(load_table, _GRADED if digits <= DIGITS else ()):
        name = REPORT_QUANTITIES[table.quantity].gives[0] if table.quantity in REPORT_QUANTITIES else "admittance"
        for row in table:
            number = number_in(row, name)
            element = _of_row(table.quantity, row).asks[0].needs[0]
            if zeta == FREE_SPACE_IMPEDANCE or not STAGES[element.call.stage].in_ohms:
                error = float(abs(number)) * 10.0 ** (1 - DIGITS)
                known[element] = TrueValue(number, error)
    return known
